"""The lab of notebook 01 §4: is a function a viscosity solution? Test it with parabolas."""

import numpy as np

from ..drawing import GREEN, GREY, RED, draw_phases
from .machinery import Alert, Lab, menu, slider, steps

# The equation is −u″ = 2 where u > 0 and −4u″ = 2 where u < 0. Each candidate solves it on both
# sides of x = 0; they differ in their slopes to the left and to the right of that point.
SOURCE = 2
DIFFUSIONS = np.array([4, 1])  # for x < 0, where u < 0, and for x > 0
SLOPES = {"peak at 0": (1.7, 0.9), "no kink": (1.3, 1.3), "valley at 0": (0.9, 1.7)}


class TouchingLab(Lab, fast=True):
    """A parabola φ through a point of a candidate u, and whether u passes that test."""

    alt = (
        "Left: a candidate with a peak at its free boundary and a parabola through the peak. "
        "Right: near the peak the parabola lies above the candidate."
    )
    controls = (
        slider("x0", "point x₀", steps(-0.5, 0.5, 0.1), 0),
        slider("curvature", "curvature φ″", steps(-6, 6, 0.5), 2),
        menu("candidate", "candidate u", SLOPES),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(
            xlim=(-0.8, 0.8), ylim=(-1.6, 1), xlabel="x", ylabel="u", title="Candidate and parabola"
        )
        right.set(
            xlim=(-0.1, 0.1),
            ylim=(-0.03, 0.03),
            xticks=[-0.1, -0.05, 0, 0.05, 0.1],
            xlabel="x − x₀",
            ylabel="φ − u",
            title="The gap, close up",
        )
        right.axhline(0, color=GREY, lw=0.8)

    def draw(self, x0: float, curvature: float, candidate: str) -> str:
        left, right = self.axes
        slopes, bends = np.array(SLOPES[candidate]), -SOURCE / DIFFUSIONS

        def u(x: np.ndarray) -> np.ndarray:
            side = (x > 0).astype(int)
            return slopes[side] * x + bends[side] * x**2 / 2

        sides = [0, 1] if x0 == 0 else [int(x0 > 0)]
        one_sided = slopes[sides] + bends[sides] * x0

        def phi(x: np.ndarray) -> np.ndarray:
            return u(np.array(x0)) + one_sided.mean() * (x - x0) + curvature * (x - x0) ** 2 / 2

        verdict = _verdict(one_sided[-1] - one_sided[0], curvature, DIFFUSIONS[sides])
        colour = RED if isinstance(verdict, Alert) else GREEN
        x, near = np.linspace(-0.8, 0.8, 161), np.linspace(-0.1, 0.1, 81)
        draw_phases(left, x, u(x), "candidate u")
        left.plot(x, phi(x), "--", color=colour, label="test parabola φ")
        left.plot(x0, u(np.array(x0)), "o", color=colour, zorder=5)
        right.plot(near, phi(x0 + near) - u(x0 + near), "--", color=colour)
        return verdict


def _verdict(kink: float, curvature: float, diffusions: np.ndarray) -> str:
    """The status line: whether a parabola with φ″ = `curvature` touches u, and if so, the result.

    `kink` is the jump in the slope of u at the point. `diffusions` holds the coefficient of each
    phase there, so it has two entries on the free boundary and one elsewhere.
    """
    F = -diffusions * curvature + 0.0  # + 0.0 turns −0.0 into 0.0
    bends = -SOURCE / diffusions
    if kink < 0 or (kink == 0 and curvature >= bends.max()):
        side, value, sign, passed = "above", F.min(), "≤", F.min() <= SOURCE
    elif kink > 0 or curvature <= bends.min():
        side, value, sign, passed = "below", F.max(), "≥", F.max() >= SOURCE
    else:
        return "φ crosses u at x₀ instead of touching it, so it is no test."
    name = "F(φ″)" if len(F) == 1 else f"{'min' if side == 'above' else 'max'}(F₁, F₂)(φ″)"
    test = f"φ touches u from {side}, so we need {name} {sign} f = {SOURCE}. It is {value:g}"
    return f"{test}: passed." if passed else Alert(f"{test}: u is not a viscosity solution.")
