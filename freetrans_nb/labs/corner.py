"""The lab of notebook 13 §1: the solution near a corner that points into the domain.

There the slope grows without bound as h → 0, but the Hölder quotient |u(x) − u(y)| / |x − y|^α
stays bounded if α is small enough.
"""

from fractions import Fraction
from functools import cache

import numpy as np

from .. import Grid, Problem, Region, linear, solve
from ..drawing import GREY, INK, PURPLE, draw_phase_map, label_log_ticks
from ..examples import SQUARE
from ..inputs.aliases import Array
from .machinery import Alert, Lab, slider

SIZES = (17, 33, 65, 129)
MESH = 2 / (np.array(SIZES) - 1)  # the mesh size h of each grid
OPENINGS = (180, 225, 270, 315)  # multiples of 45°, so that both edges run through nodes
EXPONENTS = [Fraction(p) for p in ("1/3", "1/2", "4/7", "2/3", "3/4", "4/5", "9/10", "1")]
ON_EDGE = 1e-9  # a node this close to an edge counts as on it, whatever the round-off


@cache
def _measure(opening: int, n: int) -> tuple[Grid, Array, Array]:
    """Solve with n nodes a side, on a notched square with the inner angle `opening` in degrees.

    Return the grid, u (NaN in the notch), and an array whose entry k − 1 is the largest
    difference of u between two nodes that are k steps apart along an axis.
    """
    half = np.radians(opening) / 2
    power = 180 / opening

    def theta(x: Array, y: Array) -> Array:
        """The angle from the line that halves the sector, one of whose edges points down."""
        return np.angle((x + 1j * y) * np.exp(1j * (np.pi / 2 - half)))

    def harmonic(x: Array, y: Array) -> Array:
        """The boundary values: a harmonic function that is −0.5 on both edges of the sector."""
        return np.hypot(x, y) ** power * np.cos(power * theta(x, y)) - 0.5

    def room(x: Array, y: Array) -> Array:
        """Positive in the sector, zero on its edges and negative beyond."""
        return np.hypot(x, y) * (half - np.abs(theta(x, y)))

    sector = Region(lambda x, y: room(x, y) > ON_EDGE, SQUARE)
    problem = Problem(linear(-np.eye(2)), linear(-4 * np.eye(2)), 0.0, harmonic, sector)
    solution = solve(problem, n, quiet=True)
    u = np.where(room(*solution.grid.coords) > -ON_EDGE, solution.u, np.nan)
    both = np.hstack([u, u.T])
    changes = [np.nanmax(np.abs(both[k:] - both[:-k])) for k in range(1, n)]
    return solution.grid, u, np.array(changes)


class CornerLab(Lab, fast=True):
    """The solution on a square with a notch, and its Hölder quotient on finer and finer grids."""

    alt = (
        "Left: the solution on an L-shape. Right: as the grid is refined, its steepest slope "
        "grows, while its Hölder quotient with the exponent one third stays level."
    )
    controls = (
        slider("alpha", "exponent α", EXPONENTS, Fraction(1, 3), "{}"),
        slider("opening", "opening ω", OPENINGS, 270, "{}°"),
    )
    height = 3.6

    def setup(self) -> None:
        left, right = self.axes
        for opening in OPENINGS:  # fill the cache, so that no slider has to wait for a solve
            for n in SIZES:
                _measure(opening, n)
        left.set(
            xlim=(-1, 1),
            ylim=(-1, 1),
            aspect="equal",
            xlabel="x",
            ylabel="y",
            title=f"The solution at N = {SIZES[-1]}",
        )
        right.set(
            xscale="log",
            yscale="log",
            xlim=(0.14, 0.014),
            ylim=(0.7, 6.5),
            xlabel="h (finer to the right)",
            ylabel="largest quotient",
            title="The Hölder quotient along the axes",
        )
        right.set_yticks([1, 2, 4], ["1", "2", "4"])
        right.minorticks_off()
        label_log_ticks(right, MESH)

    def draw(self, alpha: Fraction, opening: int) -> str:
        left, right = self.axes
        runs = [_measure(opening, n) for n in SIZES]
        slopes, quotients = (
            [
                np.max(changes / (grid.h * np.arange(1, len(u))) ** power)
                for grid, u, changes in runs
            ]
            for power in (1, float(alpha))
        )
        draw_phase_map(left, *runs[-1][:2], limit=0.8)
        left.plot(0, 0, "o", color=INK)
        right.plot(MESH, slopes, "s--", color=GREY, label="slope (α = 1)")
        right.plot(MESH, quotients, "o-", color=PURPLE, label="your α")

        growth = quotients[-1] / quotients[-2]
        status = (
            f"With α = {alpha} the quotient is {quotients[-1]:.2f} on the finest grid. The last "
            f"halving of h multiplied it by {growth:.2f}, and the slope by "
            f"{slopes[-1] / slopes[-2]:.2f}."
        )
        return Alert(f"{status} It is still growing.") if growth > 1.01 else status
