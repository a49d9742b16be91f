"""Pictures of grid functions, with each phase in its colour."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from ..grid import Grid
from ..sampling import Array
from ..solution import Solution
from .style import GREY, INK, NEGATIVE, PHASES, POSITIVE, RED


def draw_phases(ax: Axes, x: Array, u: Array, label: str | None = None, **line: Any) -> None:
    """A curve, shaded by its sign, with dots on its free boundary."""
    for where, colour in ((u > 0, POSITIVE), (u < 0, NEGATIVE)):
        ax.fill_between(x, u, where=where.tolist(), interpolate=True, color=colour, alpha=0.3, lw=0)
    ax.plot(x, u, **{"color": INK, "label": label, **line})
    k = np.flatnonzero((u[:-1] >= 0) != (u[1:] >= 0))
    zeros = x[k] - u[k] * (x[k + 1] - x[k]) / (u[k + 1] - u[k])
    ax.plot(zeros, np.zeros_like(zeros), "o", color=INK, markerfacecolor="white", zorder=4)


def draw_map(ax: Axes, grid: Grid, values: Array, **options: Any) -> AxesImage:
    """A function of the first two coordinates, one coloured cell for each node."""
    (x, y, *_), half = grid.axes, grid.h / 2
    extent = (x[0] - half, x[-1] + half, y[0] - half, y[-1] + half)
    return ax.imshow(values.T, origin="lower", extent=extent, interpolation="nearest", **options)


def draw_phase_map(ax: Axes, grid: Grid, u: Array, limit: float | None = None) -> AxesImage:
    """A map of u in the colours of the phases, with the free boundary as a black line."""
    seen = u[np.isfinite(u)]
    limit = limit or float(np.abs(seen).max(initial=0.0)) or 1.0
    image = draw_map(ax, grid, u, cmap=PHASES, vmin=-limit, vmax=limit)
    # Where u is zero up to round-off, as along an edge with g = 0, the contour would be noise.
    u = np.where(np.abs(u) < 1e-12 * limit, 0.0, u)
    for edge in (u[0], u[-1], u[:, 0], u[:, -1]):
        if not np.nan_to_num(edge).any():
            edge[:] = np.nan
    if (u < 0).any() and (u > 0).any():
        ax.contour(grid.axes[0], grid.axes[1], u.T, levels=[0], colors=INK, linewidths=1.3)
    return image


def draw_slope(ax: Axes, x: Any, through: float, order: float, label: str) -> None:
    """A reference line of slope `order` on log–log axes, with the value `through` at x[-1]."""
    x = np.asarray(x, dtype=float)
    y = through * (x / x[-1]) ** order
    ax.plot(x, y, ":", color=GREY)
    middle = (np.sqrt(x[0] * x[-1]), np.sqrt(y[0] * y[-1]))
    side = -1 if order > 0 else 1
    ax.annotate(
        label,
        middle,
        xytext=(5, 9 * side),
        textcoords="offset points",
        color="#555555",
        va="center",
    )


def label_log_ticks(ax: Axes, x: Any) -> None:
    """Tick a logarithmic x-axis at the data alone, where the default labels would collide."""
    ax.set_xticks(x, [f"{value:.3g}" for value in x])
    ax.set_xticks([], minor=True)


def plot_solution(solution: Solution, ax: Axes | None = None, z: float | None = None) -> Axes:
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
