"""The lab of notebook 05 §3: on a grid with one unknown, the map T is a function of one number."""

import numpy as np

from .. import Scheme
from ..drawing import GREEN, GREY, INK, PURPLE
from ..examples import cycling, three_solutions
from .machinery import Alert, Lab, menu, slider, steps

PROBLEMS = {"a₁ = 4, a₂ = 1, g = −0.45": cycling(), "a₁ = 1, a₂ = 4, g = −0.25": three_solutions()}
STEPS = 40
LIMIT = 0.45  # the largest |v| that the picture shows


class CobwebLab(Lab, fast=True):
    """The graph of T, and the iteration v ← (1 − θ) v + θ T v drawn on it as a cobweb diagram.

    The fixed points are where the graph crosses the diagonal.
    """

    alt = (
        "Left: the graph of T crosses the diagonal once, and the cobweb spirals into the crossing. "
        "Right: the iterates settle."
    )
    controls = (
        slider("eps", "ε", [0.02, 0.05, 0.08, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.6], 0.4),
        slider("start", "first guess", steps(-0.4, 0.4, 0.02), -0.4),
        slider("damping", "damping θ", steps(0.05, 1, 0.05), 1),
        menu("problem", "problem", PROBLEMS),
    )

    def setup(self) -> None:
        left, right = self.axes
        limits = (-LIMIT, LIMIT)
        left.set(xlim=limits, ylim=limits, xlabel="v", ylabel="T v", title="Cobweb", aspect="equal")
        left.plot(limits, limits, color=GREY, lw=1, label="diagonal")
        right.set(xlim=(0, STEPS), ylim=limits, xlabel="step n", ylabel="vₙ", title="Iterates")

    def draw(self, eps: float, start: float, damping: float, problem: str) -> str:
        left, right = self.axes
        scheme = Scheme(PROBLEMS[problem], n=3, eps=eps)
        T = np.vectorize(lambda v: scheme.T(v)[1], otypes=[float])
        v = np.array([-2, *np.linspace(-eps, eps, 61), 2])  # T is constant where |v| > ε
        Tv, path = T(v), [start]
        for _ in range(STEPS):
            path.append((1 - damping) * path[-1] + damping * T(path[-1]))
        gap = Tv - v
        k = np.flatnonzero((gap[:-1] > 0) != (gap[1:] > 0))
        fixed = v[k] - gap[k] * np.diff(v)[k] / np.diff(gap)[k]
        slopes = np.round(np.diff(Tv)[k] / np.diff(v)[k], 1) + 0.0  # + 0.0 turns −0.0 into 0.0

        left.plot(v, Tv, color=GREEN, lw=2.5, label="T")
        if damping < 1:
            left.plot(v, v + damping * gap, "--", color=GREEN, lw=1, label="damped T")
        corners = np.repeat(path, 2)
        left.plot(corners[:-1], corners[1:], color=INK, lw=0.9, label="iteration")
        left.plot(fixed, fixed, "o", color=PURPLE, markersize=8, label="fixed point")
        right.hlines(fixed, 0, STEPS, color=PURPLE, linestyles=":")
        right.plot(path, ".-", color=INK, lw=0.9)

        points = "; ".join(
            f"{u:.3f} (slope of T about {s:g})" for u, s in zip(fixed, slopes, strict=True)
        )
        miss = abs(path[-1] - path[-2]) / damping
        if miss < 1e-4:
            return f"Settled on {path[-1]:.3f}. Fixed at: {points}."
        return Alert(
            f"Not settled after {STEPS} steps: |T v − v| = {miss:.2g}. Fixed at: {points}."
        )
