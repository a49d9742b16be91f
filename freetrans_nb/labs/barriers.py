"""The lab of notebook 03 §5: T v lies between the barriers, unless C₂ is too small."""

import numpy as np

from .. import Barriers, Problem, Scheme, linear
from ..drawing import GREEN, GREY, PURPLE, RED
from ..examples import INTERVAL
from .machinery import Alert, Lab, chosen_eps, eps_slider, h_slider, slider, steps

PROBLEM = Problem(linear(-1), linear(-3), lambda x: 2 * np.cos(x), lambda x: x / 4, INTERVAL)


class BarrierLab(Lab, fast=True):
    """The solutions T v for ten frozen functions v, and the sign of Gᵛ on the two barriers.

    The proof that the barriers enclose every T v needs Gᵛ ≥ 0 on the upper one and Gᵛ ≤ 0 on the
    lower one. The last slider scales the barriers' constant C₂, until that test fails.
    """

    alt = (
        "Left: ten solutions lie between an upper and a lower parabola. Right: G is positive on "
        "the upper barrier and negative on the lower one."
    )
    controls = (
        h_slider([5, 9, 17, 33, 65, 129, 257], 33),
        eps_slider([0.001, 0.01, 0.1, 0.3, 1.0]),
        slider("draw_number", "random v no.", range(1, 21), 1),
        slider("share", "C₂ / ‖f‖", steps(0, 1.5, 0.05), 1.3),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(xlim=(-1, 1), ylim=(-1.9, 1.9), xlabel="x", ylabel="u", title="Solutions T v")
        right.set(xlim=(-1, 1), ylim=(-13, 10), xlabel="x", ylabel="Gᵛ", title="Gᵛ on the barriers")
        right.axhline(0, color=GREY, lw=0.8)

    def draw(self, n: int, eps: float | str, draw_number: int, share: float) -> str:
        left, right = self.axes
        scheme = Scheme(PROBLEM, n, eps=chosen_eps(eps))
        barriers = Barriers(scheme, C2=share * Barriers(scheme).C2)
        x = scheme.grid.axes[0]
        upper = barriers.upper(x)
        waves = np.random.default_rng(draw_number).uniform(-1, 1, (8, 3))
        vs = [2.0, -2.0, *(a + np.sin(6 * k * x + 3 * phase) for a, k, phase in waves)]
        solutions = np.array([scheme.T(v) for v in vs])
        above, below = (np.array([scheme.G(w, v)[1:-1] for v in vs]) for w in (upper, -upper))

        left.plot(x, solutions.T, color=GREY, lw=1)
        for sign, G, colour, line, name in (
            (1, above, GREEN, "-", "upper"),
            (-1, below, PURPLE, "--", "lower"),
        ):
            left.plot(x, sign * upper, line, color=colour, lw=2.5, label=f"{name} barrier")
            right.fill_between(
                x[1:-1], G.min(axis=0), G.max(axis=0), color=colour, alpha=0.35, ls=line
            )
        escaped = np.abs(solutions) > upper + 1e-9
        wrong = above.min(axis=0) < -1e-9
        left.plot(np.broadcast_to(x, escaped.shape)[escaped], solutions[escaped], "x", color=RED)
        right.plot(x[1:-1][wrong], above.min(axis=0)[wrong], "x", color=RED, label="failure")

        facts = (
            f"C₁ = {barriers.C1:.3g}, C₂ = {barriers.C2:.3g}; the least value of Gᵛ on the upper "
            f"barrier is {above.min():.2g}."
        )
        fails = f"{facts} The sign test fails"
        if escaped.any():
            return Alert(
                f"{fails}. Solutions that escape: {escaped.any(axis=1).sum()} of {len(vs)}."
            )
        if wrong.any():
            return Alert(f"{fails}: no solution escapes yet, but the proof is gone.")
        return f"{facts} The sign test holds, and all {len(vs)} solutions are trapped."
