"""The lab of notebook 06 §5: how the error depends on the mesh size h and on ε."""

from functools import cache

import numpy as np
from matplotlib.colors import LogNorm

from .. import solve
from ..drawing import GREY, INK, PURPLE
from ..examples import two_phases
from ..scheme.scheme import EPS_OVER_H
from .machinery import Lab, chosen_eps, eps_slider, h_slider, menu

SIZES = [2**k + 1 for k in range(3, 13)]
EPSILONS = [0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5]


@cache
def _errors() -> list[list[float | None]]:
    """The error ‖u − exact‖, with one row for each of EPSILONS and one column for each of SIZES."""
    return [[solve(two_phases(), n, eps=eps, quiet=True).error for n in SIZES] for eps in EPSILONS]


class LimitsLab(Lab, fast=True):
    """A map of the error over h and ε, and the error at each node for the chosen h and ε."""

    alt = (
        "Left: the plane of h and epsilon, with a marker on the line epsilon equals 1.2 h. "
        "Right: the pointwise error at the marked spot."
    )
    controls = (
        h_slider(SIZES, 65),
        eps_slider(EPSILONS),
        menu("errors", "map", ["hidden", "shown"]),
    )
    height = 3.7

    def setup(self) -> None:
        left, right = self.axes
        h = 2 / (np.array(SIZES) - 1)
        levels = 10 ** np.arange(-5, -0.4, 0.5)
        bands = left.contourf(h, EPSILONS, _errors(), levels, norm=LogNorm(), cmap="Greens")
        self.canvas.figure.colorbar(bands, ax=left, ticks=levels[::2])
        left.set(
            xscale="log",
            yscale="log",
            xlim=(h[-1], h[0]),
            ylim=(EPSILONS[0], EPSILONS[-1]),
            xlabel="h",
            ylabel="ε",
            title="The error ‖u − exact‖",
        )
        right.set(
            xlim=(-1, 1),
            yscale="log",
            ylim=(1e-7, 1),
            xlabel="x",
            ylabel="|u − exact|",
            title="Pointwise error at the marker",
        )
        right.minorticks_off()

    def draw(self, n: int, eps: float | str, errors: str) -> str:
        left, right = self.axes
        solution = solve(two_phases(), n, eps=chosen_eps(eps), quiet=True)
        scheme, h = solution.scheme, solution.grid.h
        x, u = solution.grid.axes[0][1:-1], solution.u[1:-1]
        if errors == "hidden":
            left.axhspan(*left.get_ylim(), facecolor="#EEEEEE", edgecolor=INK)
        left.axline((1, EPS_OVER_H), (0.1, EPS_OVER_H / 10), ls="--", c=INK, label="ε = 1.2 h")
        left.plot(h, solution.eps, "o", color=PURPLE, mec=INK, markersize=11, clip_on=False)
        right.plot(x, np.abs(u - scheme.unknowns(scheme.problem.exact)), color=INK)
        layer = x[np.abs(u) < solution.eps]
        spaced = layer[:: 1 + round(0.004 / h)]  # lines less than 0.004 apart would merge
        right.vlines(spaced, 1e-7, 1, color=GREY, lw=1, zorder=1, label="nodes with |u| < ε")
        return (
            f"Converged at outer step {solution.steps}. h = {h:.3g}, ε = {solution.eps:.3g}: the "
            f"error is {solution.error:.2e}. Nodes in the layer |u| < ε: {len(layer)}."
        )
