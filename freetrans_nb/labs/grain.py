"""The opening lab of notebook 00: how the free boundary depends on the operators.

The negative phase diffuses best in one direction, its "grain", which the slider turns.
"""

from functools import cache

import numpy as np
from matplotlib.colors import TwoSlopeNorm
from matplotlib.patches import Ellipse

from .. import Problem, Solution, linear, solve
from ..drawing import NEGATIVE, PHASES, POSITIVE, draw_phase_map
from ..examples import SQUARE
from ..inputs.aliases import Array
from .machinery import Alert, Lab, slider, steps

# The diffusion of F2 along and across its best direction. Their mean is 1, as for F1 = −Δ.
ALONG, ACROSS = 5 / 3, 1 / 3
COLOURS = TwoSlopeNorm(0, -3, 1.5)  # the hollows are far deeper than the hills are high


def chequerboard(x: Array, y: Array) -> Array:
    """The source f, whose sign alternates like the squares of a chequerboard."""
    return 8 * np.pi**2 * np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y)


@cache
def grained(angle: float, n: int = 65) -> Solution:
    """The solution on n × n nodes, if the negative phase diffuses best at `angle` degrees."""
    e = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    B = ACROSS * np.eye(2) + (ALONG - ACROSS) * np.outer(e, e)
    return solve(Problem(linear(-np.eye(2)), linear(-B), chequerboard, 0.0, SQUARE), n, quiet=True)


class GrainLab(Lab, fast=True):
    """The shape into which each phase would spread a drop of ink, and a map of the solution."""

    alt = "Left: an orange circle and a tilted blue ellipse. Right: orange islands in a blue sea."
    controls = (slider("angle", "grain", steps(0, 175, 5), 30, "{:g}°"),)
    height = 3.7

    def setup(self) -> None:
        left, right = self.axes
        left.set(xlim=(-3, 3), ylim=(-2, 2), aspect="equal", title="How each phase spreads a spot")
        left.set_axis_off()
        left.add_patch(Ellipse((-1.5, 0), 2, 2, color=POSITIVE))
        left.text(-1.5, -1.8, "where u > 0", ha="center")
        left.text(1.5, -1.8, "where u < 0", ha="center")
        right.set(xlabel="x", ylabel="y", title="The solution u, and the curves u = 0")

    def draw(self, angle: float) -> str:
        left, right = self.axes
        length, width = 2 * np.sqrt([ALONG, ACROSS])
        left.add_patch(Ellipse((1.5, 0), length, width, angle=angle, color=NEGATIVE))
        s = grained(angle)
        draw_phase_map(right, s.grid, s.u, cmap=PHASES, norm=COLOURS, interpolation="bilinear")
        status = f"Converged on {len(s.u)} nodes a side; {s.u.min():.2f} ≤ u ≤ {s.u.max():.2f}."
        return status if s.converged else Alert(s.reason)
