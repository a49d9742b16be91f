"""A function of x and y as a shaded surface, with its free boundary drawn on it."""

from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LightSource
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import Axes3D  # type: ignore[import-untyped]
from mpl_toolkits.mplot3d.art3d import Line3D, Poly3DCollection  # type: ignore[import-untyped]
from scipy.interpolate import RegularGridInterpolator
from scipy.spatial import KDTree

from .. import Grid, Region
from ..grid.interpolation import fill_gaps
from ..grid.zeros import zero_lines
from ..inputs.aliases import Array
from .maps import label_sides, phase_colours
from .outline import outline
from .style import INK, CourseAxes, course_style, styled

FACETS = 160  # the surface is made of this many small quadrilaterals along each side
RELIEF = 0.5  # the height of the 3D axes, divided by their longest side


@styled
class CourseAxes3D(Axes3D):
    """3D axes in the course's style."""


@course_style()  # the facets and the curves read matplotlib's settings when they are made
def draw_surface(ax: Any, grid: Grid, u: Array, limit: float | None = None) -> Any:
    """Draw u as a surface over its 2D domain, coloured by its sign, with its free boundary.

    Notebook 08 uses it.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw. Ordinary axes are removed, and 3D axes take their place.
    grid : Grid
        The nodes, such as `solution.grid`.
    u : ndarray
        The values at the nodes.
    limit : float, optional
        The colours span −limit to limit. By default they are fitted to u.

    Returns
    -------
    mpl_toolkits.mplot3d.Axes3D
        The 3D axes. Use these from here on, for example to turn the view.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> from freetrans_nb import labs
    >>> solution = ft.solve(ft.examples.example2(), n=21, quiet=True)
    >>> fig, ax = labs.subplots(height=4.8)
    >>> ax = labs.draw_surface(ax, solution.grid, solution.u)
    >>> ax.view_init(elev=20, azim=-40)
    >>> ax.name
    '3d'
    """
    if ax.name != "3d":
        figure, place = ax.figure, ax.get_subplotspec()
        kind = CourseAxes3D if isinstance(ax, CourseAxes) else Axes3D
        ax.remove()
        ax = figure.add_subplot(place, axes_class=kind, elev=38, azim=-66)
    landscape = _Landscape(grid, u)
    sides, lengths = grid.domain.box.sides, grid.domain.box.lengths
    colours = ScalarMappable(**phase_colours(u, limit))
    for axis, prune in ((ax.xaxis, "upper"), (ax.yaxis, None), (ax.zaxis, None)):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune=prune))
        axis.set_pane_color((0.97, 0.97, 0.97, 1))
        axis.set_tick_params(pad=1)
    shape = np.append(label_sides(ax, grid, ticks=4), RELIEF)

    corners = landscape.facets()
    low, high = float(corners[..., 2].min()), float(corners[..., 2].max())
    if high - low <= 1e-8 * max(-low, high):  # a constant, up to round-off
        low, high = colours.get_clim()
    shades = colours.to_rgba(corners[..., 2].mean(axis=1))[:, :3]
    shades *= _brightness(corners * shape / [*lengths, high - low])[:, None]
    # Anti-aliasing leaves thin gaps between the facets. An edge in each facet's colour fills them.
    ax.add_collection3d(Poly3DCollection(corners, facecolors=shades, edgecolors=shades, lw=0.4))
    for curves, colour, width in ((landscape.rim, "#555555", 0.8), (landscape.zeros(), INK, 1.8)):
        for curve in curves:
            ax.add_line(_LineOnSurface(curve, landscape, color=colour, lw=width, zorder=3))

    ax.computed_zorder = False
    ax.set(xlim=sides[0], ylim=sides[1], zlim=(low, high), zlabel="u", proj_type="ortho")
    ax.set_box_aspect(shape, zoom=1.06)
    return ax


def _brightness(corners: Array) -> Array:
    """How bright each facet (a small quadrilateral) is: 0.72 in shadow, and 1 facing the light."""
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    normals *= np.where(normals[:, 2:] < 0, -1, 1)
    return 0.72 + 0.28 * np.clip(normals @ LightSource(200, 60).direction, 0, 1)


class _Landscape:
    """The graph of u over the whole domain, also between the nodes.

    `height(points)` interpolates u, and `rim` lists the closed curves of the domain's edge.
    """

    def __init__(self, grid: Grid, u: Array) -> None:
        self.grid, u = grid, fill_gaps(u)
        self.height = RegularGridInterpolator(grid.axes, u, bounds_error=False, fill_value=None)
        self.low, self.high = np.transpose(grid.domain.box.sides)
        whole = Region(lambda x, y: np.isfinite(x), grid.domain.box)
        region = grid.domain if isinstance(grid.domain, Region) else whole
        self.rim: list[Any] = outline(region).to_polygons()

    def contains(self, points: Array) -> np.ndarray:
        """Whether each of these (x, y) lies in the domain."""
        indices = self.grid.locate(tuple(points.reshape(-1, 2).T))
        return self.grid.contains(indices).reshape(points.shape[:-1])

    def facets(self) -> Array:
        """The small quadrilaterals that make up the surface, each as four corners (x, y, u).

        A corner outside the domain is moved to the nearest point of its edge.
        """
        lines = np.linspace(self.low, self.high, FACETS + 1).T
        points = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
        inside, rim = self.contains(points), np.vstack(self.rim)
        sides = self.high - self.low
        points[~inside] = rim[KDTree(rim / sides).query(points[~inside] / sides)[1]]
        points = np.dstack([points, self.height(points)])
        around = [np.s_[:-1, :-1], np.s_[1:, :-1], np.s_[1:, 1:], np.s_[:-1, 1:]]
        meets = np.any([inside[corner] for corner in around], axis=0)
        return np.stack([points[corner][meets] for corner in around], axis=1)

    def zeros(self) -> list[Array]:
        """The free boundary, with NaN where a curve leaves the domain."""
        lines = np.linspace(self.low, self.high, 2 * FACETS + 1).T
        fine = self.height(tuple(np.meshgrid(*lines, indexing="ij")))
        curves = zero_lines(lines[0], lines[1], fine)
        return [np.where(self.contains(curve)[:, None], curve, np.nan) for curve in curves]


class _LineOnSurface(Line3D):
    """A curve on the surface. The parts behind a hill are left out, from any point of view."""

    def __init__(self, curve: Array, landscape: _Landscape, **style: Any) -> None:
        self._points = np.column_stack([curve, landscape.height(curve)])
        self._landscape = landscape
        super().__init__(*self._points.T, solid_capstyle="round", marker="", ls="-", **style)

    def draw(self, renderer: Any) -> None:
        ax, landscape = self.axes, self._landscape
        up, around = np.radians([ax.elev, ax.azim])
        to_eye = np.array([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])
        spans = np.ptp([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()], axis=1)
        units = spans / ax.get_box_aspect()
        # Walk from each point towards the eye: it is hidden if the walk passes through the surface.
        rays = self._points[:, None] + np.linspace(0.01, 1.6, 160)[:, None] * to_eye * units
        above = np.sign(rays[..., 2] - landscape.height(rays[..., :2]))
        above *= landscape.contains(rays[..., :2])
        hidden = (above[:, 1:] * above[:, :-1] < 0).any(axis=1)
        self.set_data_3d(*np.where(hidden[:, None], np.nan, self._points).T)
        super().draw(renderer)
