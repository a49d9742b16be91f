"""The uniform grid: which nodes are unknowns, and which nodes their stencils read (notebook 02).

An *unknown* is a node inside the domain. A *direction* e is a vector of integers, such as (1, −1);
the second difference along it reads u at x ± h e. An *index* gives a position in cells, counted
from the box's lowest corner, so a node has whole indices.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..inputs.aliases import Array, Indices, Points
from ..inputs.arguments import positive_number, whole_number
from ..inputs.sampling import sample, sample_where_defined
from .domain import Domain, Region

MAX_NODES = 2_200_000  # enough for a square of 1483² nodes, or a cube of 130³
MAX_DIFFERENCES = 9 * MAX_NODES  # the limit on nodes × directions; a 3D stencil has up to nine
TOUCHING = 1e-9  # a point within this many cells of the boundary is on it
Direction = tuple[int, ...]
Position = Sequence[np.ndarray] | np.ndarray  # indices of points, with one row for each axis


class Grid:
    """Nodes a distance h apart that cover a domain's box.

    If h does not divide a side, the last cell on that axis is shorter. Notebook 02 teaches the
    grid. Every solution has one, as ``solution.grid``.

    Parameters
    ----------
    domain : Box or Region
        Where the problem is posed.
    n : int, optional
        The number of nodes on the longest side, ends included.
    h : float, optional
        The mesh size. Give exactly one of `n` and `h`.
    boundary : {"extended", "cut"}
        The rule at a Region's edge, as in `solve`.
    directions : sequence of tuples, optional
        The stencil's directions. They serve only to refuse a grid that would need too much memory.

    Attributes
    ----------
    h, dim, shape
        The mesh size, the dimension, and the number of nodes along each axis.
    axes : tuple of ndarray
        The nodes' coordinates along each axis.
    coords : tuple of ndarray
        x, y, ... at every node, each shaped like the grid: ``[i, j]`` is for (xᵢ, yⱼ).
    inside : ndarray of bool
        True at the unknowns, which are the nodes strictly inside the domain.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> grid = ft.Grid(ft.Box((0, 1)), n=5)
    >>> grid
    Grid(5 nodes, h = 0.25)
    >>> (x,) = grid.at(grid.inside)
    >>> x.tolist()
    [0.25, 0.5, 0.75]
    """

    def __init__(
        self,
        domain: Domain,
        n: int | None = None,
        h: float | None = None,
        boundary: str = "extended",
        directions: Sequence[Direction] = (),
    ) -> None:
        if not isinstance(domain, Domain):
            raise TypeError(
                f"domain is of type {type(domain).__name__}; "
                "pass a Box or a Region, such as problem.domain."
            )
        if not isinstance(boundary, str) or boundary not in ("extended", "cut"):
            raise ValueError(f"boundary is {boundary!r}; choose 'extended' or 'cut'.")
        self.domain, self.dim = domain, domain.dim
        self.cuts_at_edge = boundary == "cut" and isinstance(domain, Region)
        self.h = _mesh_size(max(domain.box.lengths), n, h)
        # The length of each side in cells, which need not be a whole number.
        self.cells = np.array([_snap(length / self.h) for length in domain.box.lengths], float)
        self.shape = tuple(math.ceil(cells) + 1 for cells in self.cells)
        _refuse_past_limit(self.shape, directions)
        self.axes = self.points([np.append(np.arange(cells), cells) for cells in self.cells])
        self.coords = tuple(np.meshgrid(*self.axes, indexing="ij"))

        self.inside = np.zeros(self.shape, dtype=bool)
        self.inside[(slice(1, -1),) * self.dim] = True
        if isinstance(domain, Region):
            self.inside[self.inside] = _membership(domain, self.at(self.inside))
        if self.cuts_at_edge:
            # Drop nodes that are inside only by round-off, such as (0.6, 0.8) in the unit disc.
            # With boundary="cut", second differences divide by the distance to the edge, here ≈ 0.
            nodes = np.array(np.nonzero(self.inside))
            self.inside[self.inside] = self.contains_nudged(nodes).all(axis=0)
        if not self.inside.any():
            raise ValueError(
                f"No node lies inside the domain at h = {self.h:g}, so it is empty on this grid; "
                "use a finer grid, or check the box and the region's condition."
            )

    @property
    def span(self) -> int:
        """The sum of the numbers of nodes along the axes: 130 for a grid of 65 × 65.

        The solvers add it to their limits on the number of steps, because a free boundary may have
        to cross the whole grid at one node per step.
        """
        return sum(self.shape)

    def at(self, mask: np.ndarray) -> Points:
        """The coordinates of the nodes where `mask` is true: one flat array for each axis."""
        return tuple(x[mask] for x in self.coords)

    def points(self, indices: Position) -> Points:
        """Convert indices to coordinates. The indices may be fractions, or lie beyond the box."""
        points = []
        for i, (low, high), cells in zip(indices, self.domain.box.sides, self.cells, strict=True):
            # A weighted mean puts the middle of [-1, 1] at exactly 0; low + i h may not.
            x = (low * (cells - i) + high * i) / cells
            x[i == 0], x[i == cells] = low, high
            points.append(x)
        return tuple(points)

    def locate(self, points: Points) -> Array:
        """Convert coordinates to fractional indices. Points beyond the box are moved on to it."""
        each = zip(points, self.domain.box.sides, self.cells, strict=True)
        return np.array([np.interp(x, side, (0, cells)) for x, side, cells in each])

    def contains(self, indices: np.ndarray) -> np.ndarray:
        """Whether each point lies strictly inside the domain. `indices` has a column per point."""
        inside = np.logical_and.reduce((indices > 0) & (indices < self.cells[:, None]))
        if isinstance(self.domain, Region):
            points = self.points(indices.compress(inside, axis=1))
            inside[inside] = sample_where_defined(self.domain.inside, points, "inside") != 0
        return inside

    def contains_nudged(self, indices: np.ndarray) -> np.ndarray:
        """Whether each point lies inside the domain after a tiny shift along an axis.

        There is one row of answers for each of the 2 × dim shifts. A point is safely inside if all
        its answers are true, and on the boundary, up to round-off, if they differ.
        """
        nudges = TOUCHING * np.vstack([np.eye(self.dim), -np.eye(self.dim)])[:, :, None]
        return np.array([self.contains(indices + nudge) for nudge in nudges])

    def flatten(self, directions: Sequence[Direction]) -> tuple[np.ndarray, Indices]:
        """Prepare to find neighbours in a flattened array, by adding a constant to an index.

        Returns
        -------
        inside : ndarray of bool
            `self.inside`, padded with enough False on all sides that no stencil leaves the array.
        shifts : ndarray of int
            If x is entry i of ``inside.ravel()``, then x + h e_k is entry i + shifts[k].
        """
        inside = np.pad(self.inside, reach(directions) - 1)
        strides = [math.prod(inside.shape[axis + 1 :]) for axis in range(self.dim)]
        return inside, np.array(directions) @ strides

    def connect(self, directions: Sequence[Direction]) -> tuple[Indices, list[Indices]]:
        """Build the table of each unknown's neighbours along the directions e_k.

        The unknowns are numbered first, from 0. The boundary nodes follow: those are the other
        nodes that some stencil reads, and a wide stencil can put them beyond the box.

        Returns
        -------
        neighbours : ndarray of int
            ``neighbours[0, k, i]`` is the number of x_i + h e_k, and ``neighbours[1, k, i]`` that
            of x_i − h e_k.
        boundary : list of ndarray
            The grid indices of the boundary nodes, one array for each axis.
        """
        inside, shifts = self.flatten(directions)
        margin = (len(inside) - len(self.inside)) // 2
        unknowns = np.flatnonzero(inside)
        reached = unknowns + np.array([shifts, -shifts])[:, :, None]

        is_read = np.zeros(inside.size, dtype=bool)
        is_read[reached] = True
        boundary = np.flatnonzero(is_read & ~inside.ravel())
        number = np.empty(inside.size, dtype=np.intp)
        number[np.concatenate([unknowns, boundary])] = np.arange(unknowns.size + boundary.size)
        return number[reached], [i - margin for i in np.unravel_index(boundary, inside.shape)]

    def __repr__(self) -> str:
        return f"Grid({' x '.join(map(str, self.shape))} nodes, h = {self.h:.4g})"


def reach(directions: Sequence[Direction]) -> int:
    """The most cells that any direction covers along one axis: 2 for the direction (2, −1)."""
    return int(np.abs(directions).max(initial=1))


def _mesh_size(longest: float, n: int | None, h: float | None) -> float:
    """The mesh size: longest / (n − 1), or the given h. `longest` is the box's longest side.

    An h that very nearly divides that side, such as 0.33333333 for 1, is adjusted to divide it.
    """
    if (n is None) == (h is None):
        raise ValueError("The grid needs exactly one of n and h; pass n=65 or h=0.05, say.")
    if h is None:
        n = whole_number(n, "n", least=3, example=65)
        _refuse_past_limit([n])
        return longest / (n - 1)
    h = positive_number(h, "h", "0.05")
    _refuse_past_limit([longest / h])
    cells = _snap(longest / h)
    return h if math.isclose(cells * h, longest, rel_tol=1e-14) else longest / cells


def _snap(cells: float) -> float:
    """Round a number of cells that is nearly whole, so that round-off adds no row of nodes."""
    return round(cells) if math.isclose(cells, round(cells), rel_tol=2e-7) else cells


def _refuse_past_limit(shape: Sequence[float], directions: Sequence[Direction] = ()) -> None:
    """Raise ValueError if a grid of this shape, with these directions, needs too much memory."""
    if math.prod(shape) > MAX_NODES:
        raise ValueError(
            f"This grid is too large: the limit is {MAX_NODES:,} nodes (1483² or 130³); "
            "use a smaller n or a larger h."
        )
    limit = min(MAX_NODES, MAX_DIFFERENCES // max(1, len(directions)))
    if math.prod(size + 2 * (reach(directions) - 1) for size in shape) > limit:
        raise ValueError(
            f"This grid is too large for a stencil that has {len(directions)} directions and "
            f"reaches {reach(directions)} nodes away: the limit is {limit:,} nodes, with that "
            "margin; use a smaller n, fewer angles or less anisotropic matrices."
        )


def _membership(region: Region, points: Points) -> Array:
    """The region's condition at the points, after checking that it gives only True and False."""
    answers = sample(region.inside, points, "The region's condition")
    if not np.isin(answers, (0, 1)).all():
        raise ValueError(
            "The region's condition returns numbers other than True and False; "
            "write a comparison, such as x**2 + y**2 < 1."
        )
    return answers
