"""Where the arms of the stencils end.

An arm runs from an unknown x to x ± he. If it would leave the box, it is cut on the box's side.
With boundary="cut" it is also cut at a Region's edge. With the paper's rule, "extended", it runs
on to a node outside the region. Either way, g is read where it ends.

Arms cut to the shares θ₊ and θ₋ of their length give Shortley and Weller's difference,

    h² δ_e u = c₊ (u₊ − u) + c₋ (u₋ − u),    c± = 2 / (θ± (θ₊ + θ₋)),

which is still monotone and exact on quadratics. Whole arms have c± = 1.
"""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import maximum_filter

from .domain import Region
from .grid import TOUCHING, Direction, Grid, reach
from .sampling import Array, Indices

SAMPLES = 8  # looks at the region's condition in each cell that an arm crosses
BISECTIONS = 50


class Arms:
    """The table of neighbours, as in `Grid.connect`, with the cut ends as boundary points.

    Few pairs of arms are uneven, so only those are listed: `uneven` holds their directions k and
    their unknowns i, and `factors` their c₊ and c₋.
    """

    def __init__(self, grid: Grid, directions: Sequence[Direction]) -> None:
        self.neighbours, whole_ends = grid.connect(directions)
        size = self.neighbours.shape[-1]
        doubtful = self.neighbours >= size
        if grid.cuts_at_edge:
            doubtful |= _near_edge(grid, reach(directions), SAMPLES)
        side, k, i = np.nonzero(doubtful)
        start = np.array(np.unravel_index(np.flatnonzero(grid.inside)[i], grid.shape))
        arm = np.array(directions)[k].T * (1 - 2 * side)

        theta = _share_in_box(grid, start, arm)
        if grid.cuts_at_edge:
            in_region = _share_in_region(grid, start, arm)
            theta = np.where(in_region < theta - TOUCHING, in_region, theta)
        cut = theta < 1
        side, k, i, theta = side[cut], k[cut], i[cut], theta[cut]
        cut_ends = start[:, cut] + theta * arm[:, cut]
        for wall in (0, grid.cells[:, None]):  # exactly, since g may ask whether y == 0.7
            cut_ends = np.where(np.abs(cut_ends - wall) < TOUCHING, wall, cut_ends)

        # Number the cut ends after the others, and drop the nodes that no arm reaches any more.
        self.neighbours[side, k, i] = size + len(whole_ends[0]) + np.arange(len(i))
        outer = self.neighbours >= size
        kept, number = np.unique(self.neighbours[outer], return_inverse=True)
        self.neighbours[outer] = size + number
        self.ends = list(np.hstack([whole_ends, cut_ends])[:, kept - size])

        pairs, pair = np.unique(k * size + i, return_inverse=True)
        self.uneven = np.divmod(pairs, size)
        shares = np.ones((2, len(pairs)))
        shares[side, pair] = theta
        self.factors = 2 / (shares * shares.sum(axis=0))

    def differences(self, values: Array) -> Array:
        """h² δ_e u, one row for each direction, from u at the unknowns and then at the ends."""
        u = values[: self.neighbours.shape[-1]]
        differences = values[self.neighbours[0]]
        differences += values[self.neighbours[1]]
        differences -= 2 * u
        k, i = self.uneven
        if i.size:
            differences[k, i] = (self.factors * (values[self.neighbours[:, k, i]] - u[i])).sum(0)
        return differences

    def diagonal(self, weights: Array) -> Array:
        """The weight on u(x) itself in −Σ weights h² δ_e u."""
        diagonal = 2 * weights.sum(axis=0)
        k, i = self.uneven
        if i.size:
            np.add.at(diagonal, i, weights[k, i] * (self.factors.sum(axis=0) - 2))
        return diagonal

    def largest_diagonal(self, stencils: Array) -> Array:
        """At each unknown, the largest such weight that any of these stencils gives."""
        rows, row = np.unique(self.uneven[1], return_inverse=True)
        totals = np.full((stencils.shape[1], len(rows)), 2.0)
        totals[self.uneven[0], row] = self.factors.sum(axis=0)
        largest = np.full(self.neighbours.shape[-1], 2 * stencils.sum(axis=1).max())
        largest[rows] = (stencils @ totals).max(axis=0)
        return largest


def _share_in_box(grid: Grid, start: Indices, arm: Indices) -> Array:
    room = np.where(arm > 0, grid.cells[:, None] - start, start)
    with np.errstate(divide="ignore"):
        return np.minimum(1, (room / np.abs(arm)).min(axis=0))


def _share_in_region(grid: Grid, start: Indices, arm: Indices) -> Array:
    """Bisect between the first sample that is outside and the one before it."""
    theta = _first_outside(grid, start, arm, SAMPLES)
    leaves = np.isfinite(theta)
    start, arm, high = start[:, leaves], arm[:, leaves], theta[leaves]
    low = np.maximum(0, high - 1 / (SAMPLES * np.abs(arm).max(axis=0)))
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        inside = grid.contains(start + middle * arm)
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    theta[leaves] = high
    return theta


def _first_outside(grid: Grid, start: Indices, arm: Indices, samples: int) -> Array:
    """The share of each arm at which sampling first finds it outside, or ∞ if it never does."""
    first = np.full(start.shape[1], np.inf)
    # Sampling axis by axis hits every grid line, where even a slit of no width can be found.
    for count in samples * np.abs(arm):
        for j in range(1, count.max(initial=0) + 1):
            todo = np.flatnonzero((j <= count) & (j / np.maximum(count, 1) < first))
            outside = todo[~grid.contains(start[:, todo] + j * arm[:, todo] / count[todo])]
            first[outside] = j / count[outside]
    return first


def _near_edge(grid: Grid, distance: int, samples: int) -> np.ndarray:
    """Which unknowns are within this many nodes of an edge, even of one between the nodes."""
    nodes = np.array(np.nonzero(grid.inside), dtype=float)
    clear = np.ones(nodes.shape[1], dtype=bool)
    for axis in np.eye(grid.dim)[:, :, None]:
        for j in range(1, samples):
            clear &= grid.contains(nodes + j / samples * axis)
    edge = ~grid.inside
    edge[grid.inside] = ~clear
    return maximum_filter(edge, 2 * distance + 1)[grid.inside]


def leaks(grid: Grid, directions: Sequence[Direction], arms: Arms) -> Array:
    """The indices of points at which an arm steps over a wall, from one unknown to another."""
    if not isinstance(grid.domain, Region):
        return np.empty((grid.dim, 0))
    samples = SAMPLES + 2  # new places, to catch a wall that cutting has found only in part
    distance = reach(directions)
    joins_unknowns = arms.neighbours[0] < arms.neighbours.shape[-1]
    k, i = np.nonzero(joins_unknowns & _near_edge(grid, distance, samples))
    start, arm = np.array(np.nonzero(grid.inside))[:, i], np.array(directions)[k].T
    theta = _first_outside(grid, start, arm, samples)
    blocked = np.isfinite(theta)
    start, arm, theta = start[:, blocked], arm[:, blocked], theta[blocked]

    # An arm that only clips a corner or a hole has a way round. That is no excuse if the hole
    # holds no node, for then the scheme does not know of it.
    way_round = np.zeros(len(theta), dtype=bool)
    for axis in np.vstack([np.eye(grid.dim, dtype=int), -np.eye(grid.dim, dtype=int)]):
        aside = axis[:, None] * np.abs(arm).max(axis=0, initial=0)
        legs = np.hstack([start, start + aside, start + arm]), np.hstack([aside, arm, aside])
        way_round |= np.isinf(_first_outside(grid, *legs, samples)).reshape(3, -1).all(axis=0)
    known = maximum_filter(~grid.inside, 2 * distance + 1)[tuple(start)] | grid.cuts_at_edge
    return (start + theta * arm)[:, ~(way_round & known)]
