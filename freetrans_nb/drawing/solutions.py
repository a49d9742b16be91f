"""What `Solution.plot` draws."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from .plots import draw_phase_map, draw_phases
from .style import RED


def plot_solution(
    solution: Any, ax: Axes | None = None, z: float | None = None, surface: bool = False
) -> Axes:
    """What `Solution.plot` does."""
    grid = solution.grid
    u, inside = solution.u, grid.inside
    title = f"h = {grid.h:.3g}, ε = {solution.eps:.3g}"
    if z is not None and (grid.dim != 3 or not grid.axes[2][0] <= z <= grid.axes[2][-1]):
        raise ValueError(f"z = {z} is not a height in a 3D box; leave it out for the default view.")
    if grid.dim == 3:
        k = len(grid.axes[2]) // 2 if z is None else int(np.abs(grid.axes[2] - z).argmin())
        u, inside, title = u[:, :, k], inside[:, :, k], f"z = {grid.axes[2][k]:.3g}, {title}"
    if ax is None:
        ax = plt.subplots(layout="constrained")[1]

    if grid.dim == 1:
        beside = np.convolve(inside, [1, 1, 1], "same") > 0
        draw_phases(ax, grid.axes[0], np.where(beside, u, np.nan))
        ax.set(xlabel="x", ylabel="u")
    else:
        limit = np.abs(solution.u[grid.inside]).max()  # one scale for all the slices of a solid
        image = draw_phase_map(ax, grid, np.where(inside, u, np.nan), limit)
        ax.figure.colorbar(image, ax=ax, label="u")
        ax.set(xlabel="x", ylabel="y", facecolor="#DDDDDD")
    if solution.converged:
        ax.set_title(title)
    else:
        ax.set_title(f"NOT CONVERGED: {title}", color=RED)
    return ax
