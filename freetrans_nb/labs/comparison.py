"""The lab of notebook 03 §2: the proof of the comparison principle, as a picture."""

import numpy as np

from .. import Barriers, Scheme
from ..drawing import GREEN, GREY, INK, RED
from .barriers import PROBLEM
from .machinery import Alert, Lab, menu, slider, steps

# The height of a bump that is added to the true solution. With one, u only claims to be a solution.
BUMPS = {"impostor": 0.8, "true solution": 0.0}


class ComparisonLab(Lab, fast=True):
    """The upper barrier, lifted by t, is lowered until it first touches a grid function u.

    If it touches at some t > 0, then Gᵛ(u) > 0 at that node, so u does not solve the scheme.
    """

    alt = (
        "Left: the lifted barrier hangs above an impostor, which pokes through the barrier itself. "
        "Right: G is positive on the lifted barrier."
    )
    controls = (
        slider("lift", "lift t", steps(-0.3, 1, 0.05), 0.8),
        menu("candidate", "candidate u", BUMPS),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(
            xlim=(-1.05, 1.05),
            ylim=(-0.4, 2.4),
            xlabel="x",
            ylabel="u",
            title="Lower it until it touches",
        )
        right.set(
            xlim=(-1.05, 1.05),
            ylim=(-8, 14),
            xlabel="x",
            ylabel="Gᵛ",
            title="Gᵛ, compared at the contact",
        )
        right.axhline(0, color=GREY, lw=0.8)

    def draw(self, lift: float, candidate: str) -> str:
        left, right = self.axes
        scheme, v = Scheme(PROBLEM, n=21), 1.0
        x = scheme.grid.axes[0]
        upper = Barriers(scheme).upper(x)
        u = scheme.T(v) + BUMPS[candidate] * (1 - x**2) * np.exp(-6 * (x + 0.2) ** 2)
        k = int(np.argmax(u - upper))
        contact = u[k] - upper[k]
        lifted = upper + max(lift, contact)
        G_u, G_lifted = scheme.G(u, v), scheme.G(lifted, v)

        left.plot(x, upper, ":", color=GREEN, label="barrier")
        left.plot(x, lifted, color=GREEN, label="barrier + t")
        left.plot(x, u, ".-", color=INK, label="candidate u")
        right.plot(x[1:-1], G_lifted[1:-1], color=GREEN)
        if lift > contact + 1e-12:
            return f"No contact yet: the gap is {lift - contact:.2f}. Lower t."
        right.plot(x[1:-1], G_u[1:-1], ".-", color=INK)
        for ax, y in ((left, u[k]), (right, G_u[k])):
            ax.plot(x[k], y, "o", color=RED, markersize=13, mfc="none", mew=2, label="contact")
        if contact > 1e-12:
            return Alert(
                f"Stopped at t = {contact:.2f} > 0. At the contact, Gᵛ(u) = {G_u[k]:.2f} ≥ "
                f"Gᵛ(barrier + t) = {G_lifted[k]:.2f} > 0, so u cannot be a solution."
            )
        return (
            f"Stopped at t = {contact:.2f}, at x = {x[k]:g}. No contact at any t > 0: u lies "
            "below the barrier."
        )
