"""Functions of two coordinates as coloured maps."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.image import AxesImage
from matplotlib.patches import PathPatch

from .. import Grid, Region
from ..grid.interpolation import fill_gaps
from ..grid.zeros import zero_lines
from ..inputs.aliases import Array
from .outline import outline
from .style import GREY, INK, NEGATIVE, PHASES, POSITIVE, course_style

ABOVE_ZERO = LinearSegmentedColormap.from_list("above zero", ["#FDF3DC", POSITIVE, "#7A4A00"])
BELOW_ZERO = LinearSegmentedColormap.from_list("below zero", ["#00304D", NEGATIVE, "#DDEEF8"])
THINNEST = 0.35  # a picture's short side over its long one: any less leaves no room for two ticks


def draw_map(ax: Axes, grid: Grid, values: Array, **options: Any) -> AxesImage:
    """Draw a function of x and y as one coloured cell for each node.

    Notebook 02 uses it.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    grid : Grid
        The nodes, such as `solution.grid`.
    values : ndarray
        `values[i, j]` belongs to the i-th x and the j-th y. A NaN leaves its cell empty.
    **options
        Options of `ax.imshow`, such as `cmap`, `vmin` and `vmax`.

    Returns
    -------
    matplotlib.image.AxesImage
        The image, which `fig.colorbar` takes.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> from freetrans_nb import labs
    >>> fig, ax = labs.subplots()
    >>> grid = ft.Grid(ft.examples.SQUARE, n=5)
    >>> x, y = grid.coords
    >>> image = labs.draw_map(ax, grid, x * y, cmap="Greens")
    >>> print(*image.get_extent())  # half a cell beyond the outer nodes
    -1.25 1.25 -1.25 1.25
    """
    (x, y, *_), h = grid.axes, grid.h
    extent = (x[0] - h / 2, x[0] + h * (len(x) - 0.5), y[0] - h / 2, y[0] + h * (len(y) - 0.5))
    options = {"interpolation": "nearest", **options}
    return ax.imshow(values.swapaxes(0, 1), origin="lower", extent=extent, **options)


@course_style()  # the edge and the free boundary read matplotlib's settings when they are made
def draw_phase_map(
    ax: Axes,
    grid: Grid,
    u: Array,
    limit: float | None = None,
    z: float | None = None,
    **options: Any,
) -> AxesImage:
    """Draw a map of u: orange where u > 0, blue where u < 0, and the free boundary as a line.

    On a `Region`, the map is cut off at the region's edge. Notebook 08 uses it.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    grid : Grid
        The nodes, such as `solution.grid`.
    u : ndarray
        The values at the nodes; in 3D, those of one horizontal slice. They may be NaN outside
        the domain.
    limit : float, optional
        The colours span −limit to limit. By default they are fitted to u.
    z : float, optional
        In 3D, the height of the slice, at which to find the region's edge.
    **options
        Options of `ax.imshow`.

    Returns
    -------
    matplotlib.image.AxesImage
        The image, which `fig.colorbar` takes.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> from freetrans_nb import labs
    >>> solution = ft.solve(ft.examples.example2(), n=21, quiet=True)
    >>> fig, ax = labs.subplots()
    >>> image = labs.draw_phase_map(ax, solution.grid, solution.u, limit=1.5)
    >>> print(*image.get_clim())
    -1.5 1.5
    """
    options = {**phase_colours(u, limit), **options}
    edge = None
    if isinstance(grid.domain, Region) and (grid.dim == 2 or z is not None):
        edge = PathPatch(outline(grid.domain, z), fill=False, color=GREY, lw=1, clip_on=False)
        ax.add_artist(edge)
        u, options = fill_gaps(u), {"interpolation": "bilinear", **options}
    image = draw_map(ax, grid, u, **options)
    lines = LineCollection(zero_lines(grid.axes[0], grid.axes[1], u), colors=INK, linewidths=1.3)
    ax.add_collection(lines, autolim=False)
    if edge:
        image.set_clip_path(edge)
        lines.set_clip_path(edge)
    return image


def label_sides(ax: Any, grid: Grid, ticks: int) -> Array:
    """Name x and y, and give the shorter side its share of the longer one's `ticks` intervals.

    Return the proportions at which to draw the two sides. A very short one is stretched.
    """
    lengths = np.array(grid.domain.box.lengths[:2])
    shares = np.maximum(lengths / lengths.max(), THINNEST)
    for axis, name, share in zip((ax.xaxis, ax.yaxis), "xy", shares, strict=True):
        axis.set_label_text(name if share > THINNEST else f"{name}, stretched")
        if share < 1:
            ax.locator_params(name, nbins=round(ticks * share))
    return shares


def frame_map(ax: Axes, grid: Grid, ticks: int) -> None:
    """Give a map its labels, its ticks and its proportions."""
    x_scale, y_scale = label_sides(ax, grid, ticks) / grid.domain.box.lengths[:2]
    ax.set_aspect(y_scale / x_scale)


def phase_colours(u: Array, limit: float | None = None) -> dict[str, Any]:
    """The options `cmap` and `norm` that colour u by its sign, with white at 0.

    If u has only one sign and no `limit` is given, the shades of that sign's colour span the range
    from min u to max u instead.
    """
    seen = u[np.isfinite(u)]
    low, high = (seen.min(), seen.max()) if seen.size else (0.0, 0.0)
    size = limit or max(-low, high) or 1.0
    if limit or low < 0 < high or low == high == 0:
        return {"cmap": PHASES, "norm": Normalize(-size, size)}
    margin = 0.01 * size if high - low < 1e-8 * size else 0  # do not magnify round-off
    shades = ABOVE_ZERO if high > 0 else BELOW_ZERO
    return {"cmap": shades, "norm": Normalize(low - margin, high + margin)}
