"""The lab of notebook 06 §4: the half-relaxed limits of a family of grid functions u_h.

They are the lim sup and the lim inf of u_h(y) as h → 0 and y → x. They exist for every bounded
family, and agree if it converges uniformly.
"""

from collections.abc import Callable

import numpy as np
from scipy.ndimage import maximum_filter1d

from ..drawing import INK
from ..drawing.brackets import draw_band
from ..inputs.aliases import Array
from .machinery import Lab, h_slider, menu

FINEST = 2049
SIZES = [2**k + 1 for k in range(3, 12)]
X = np.linspace(-1, 1, FINEST)
EDGES = ("inf: rises to the lower limit", "sup: falls to the upper limit")
# Each family is u_h as a function of the nodes x and of h, with a sentence on its two limits.
FAMILIES = {
    "a spike beside 0": (
        lambda x, h: np.isclose(x, h) - x**2 / 2,
        "The limits differ at 0 alone, by 1.",
    ),
    "a steepening front": (
        lambda x, h: np.tanh(x / h) / 2,
        "Both limits jump at 0, where they differ by 1.",
    ),
    "a ripple that stays": (
        lambda x, h: np.cos(np.pi * x / h) / 4 + x / 2,
        "The limits differ everywhere, by 0.5.",
    ),
    "a ripple that fades": (
        lambda x, h: h * np.cos(np.pi * x / h) + x / 2,
        "The limits agree: this family converges.",
    ),
}


def highest_nearby(values: Callable[[Array, float], Array], n: int) -> Array:
    """At each point x of X, the largest value of u_h within one mesh size of x.

    The mesh size is that of the grid with n nodes. The maximum is over that grid and all finer
    ones, and `values(x, h)` gives u_h at the nodes x.
    """
    highest = np.full(FINEST, -np.inf)
    for size in SIZES[SIZES.index(n) :]:
        nodes = slice(None, None, (FINEST - 1) // (size - 1))
        highest[nodes] = np.maximum(highest[nodes], values(X[nodes], 2 / (size - 1)))
    return maximum_filter1d(highest, 2 * (FINEST - 1) // (n - 1) + 1, mode="nearest")


class HalfLimitsLab(Lab, fast=True):
    """One grid function u_h, and the band that holds it and those of all finer grids."""

    alt = (
        "Left: a grid function with a small ripple. Right: the narrow band that holds it and all "
        "finer members of its family."
    )
    controls = (h_slider(SIZES[:-2], 33), menu("family", "family", sorted(FAMILIES)))

    def setup(self) -> None:
        titles = ("One grid function", "All values within h, on this and finer grids")
        for ax, title in zip(self.axes, titles, strict=True):
            ax.set(xlim=(-1, 1), ylim=(-0.9, 1.1), xlabel="x", ylabel="u", title=title)

    def draw(self, n: int, family: str) -> str:
        left, right = self.axes
        values, limits = FAMILIES[family]
        x, h = np.linspace(-1, 1, n), 2 / (n - 1)
        upper = highest_nearby(values, n)
        lower = -highest_nearby(lambda x, h: -values(x, h), n)

        left.plot(x, values(x, h), ".-" if n < 100 else "-", color=INK, lw=0.8)
        draw_band(right, X, lower, upper, EDGES)
        gap = upper - lower
        return (
            f"The band is {gap[FINEST // 2]:.2f} thick at x = 0 and {gap[FINEST // 4]:.2f} at "
            f"x = −0.5. {limits}"
        )
