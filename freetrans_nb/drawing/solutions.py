"""What `Solution.plot` draws."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.ndimage import maximum_filter

from .. import Solution
from ..inputs.aliases import Array
from .curves import draw_phases
from .maps import draw_phase_map, frame_map, phase_colours
from .style import RED, TICKS, subplots
from .surface import draw_surface


def plot_solution(
    solution: Solution, ax: Any = None, z: float | None = None, surface: bool = False
) -> Axes:
    """Draw u as a curve, a map or a surface; in 3D, its slice nearest to the height z."""
    grid = solution.grid
    section, z, title = cross_section(solution, z)
    surface = surface or getattr(ax, "name", "") == "3d"
    if surface and grid.dim != 2:
        raise ValueError(f"A surface needs a 2D solution, not {grid.dim}D; leave `surface` out.")
    if ax is None:
        ax = subplots(height=4.8)[1]

    u = near_unknowns(solution)
    if grid.dim == 1:
        _draw_curve(ax, grid.axes[0], u)
    elif surface:
        ax = draw_surface(ax, grid, u)
    else:  # the colours come from the whole of u, so that all slices of a 3D solution share them
        image = draw_phase_map(ax, grid, u[section], z=z, **phase_colours(u))
        # A narrow map would move up to its colour bar, and push its title off the picture.
        ax.figure.colorbar(image, ax=ax, label="u", panchor=False)
        frame_map(ax, grid, TICKS)

    if not solution.converged:
        ax.set_title(f"NOT CONVERGED: {title}", color=RED)
    elif solution.notes:
        ax.set_title(f"INACCURATE, see the notes: {title}", color=RED)
    else:
        ax.set_title(title)
    return ax


def near_unknowns(solution: Solution) -> Array:
    """u at the unknowns and the nodes next to them, and NaN elsewhere.

    Further out, the array holds only values of g, which would distort the picture's scale.
    """
    return np.where(maximum_filter(solution.grid.inside, size=3), solution.u, np.nan)


def cross_section(solution: Solution, z: float | None) -> tuple[Any, float | None, str]:
    """What to draw of a solution: an index into u, the height of that slice, and a title.

    In 3D the slice is the one nearest to z, or the middle one. In 1D and 2D it is the whole of u,
    and the height is None.
    """
    grid, title = solution.grid, f"h = {solution.grid.h:.3g}, ε = {solution.eps:.3g}"
    if z is not None and (grid.dim != 3 or not grid.axes[2][0] <= z <= grid.axes[2][-1]):
        raise ValueError(f"z = {z} is not a height in a 3D box; leave it out for the default view.")
    if grid.dim < 3:
        return ..., None, title
    k = len(grid.axes[2]) // 2 if z is None else int(np.abs(grid.axes[2] - z).argmin())
    return np.s_[:, :, k], float(grid.axes[2][k]), f"z = {grid.axes[2][k]:.3g}, {title}"


def _draw_curve(ax: Axes, x: Array, u: Array) -> None:
    """Draw a 1D solution. If it has one sign and the axes were empty, fit them to its range."""
    alone = not ax.has_data()
    draw_phases(ax, x, u)
    ax.set(xlabel="x", ylabel="u")
    if alone and np.nanmin(u) * np.nanmax(u) > 0:  # the shading would stretch the axis down to 0
        norm = phase_colours(u)["norm"]
        ax.dataLim.intervaly = norm.vmin, norm.vmax
        ax.autoscale_view()
