"""The uniform grid: which nodes are unknowns, and which nodes their stencils read."""

import math
from collections.abc import Sequence

import numpy as np

from .arguments import positive_number, whole_number
from .domain import Domain, Region
from .sampling import Array, Indices, Points, sample

MAX_NODES = 2_200_000  # admits 1483² and 130³
Direction = tuple[int, ...]


class Grid:
    """Nodes a distance h apart that cover a domain's box, with `n` on its longest side.

    If h does not divide a side, the last node on that axis lies just beyond the box.
    """

    def __init__(self, domain: Domain, n: int | None = None, h: float | None = None) -> None:
        self.domain = domain
        self.dim = domain.dim
        self.h = _mesh_size(max(domain.box.lengths), n, h)
        self._cells = [_snap(length / self.h) for length in domain.box.lengths]
        self.shape = tuple(math.ceil(cells) + 1 for cells in self._cells)
        _refuse_past_limit(math.prod(self.shape))
        self.axes = self.points([np.arange(size) for size in self.shape])
        self.coords = tuple(np.meshgrid(*self.axes, indexing="ij"))

        self.inside = np.zeros(self.shape, dtype=bool)
        self.inside[(slice(1, -1),) * self.dim] = True
        if isinstance(domain, Region):
            self.inside[self.inside] = _membership(domain, self.at(self.inside))
        if not self.inside.any():
            raise ValueError(
                f"No node lies inside the domain at h = {self.h:g}, so it is empty on this grid; "
                "use a finer grid, or check the box and the region's condition."
            )

    def at(self, mask: np.ndarray) -> Points:
        """The coordinates of the nodes where `mask` is true."""
        return tuple(x[mask] for x in self.coords)

    def points(self, indices: Sequence[Indices]) -> Points:
        """The coordinates of the nodes with these indices, which may lie beyond the box."""
        # A weighted mean of the ends puts the middle of [-1, 1] at exactly 0; low + i h may not.
        return tuple(
            np.select([i == 0, i == cells], [low, high], (low * (cells - i) + high * i) / cells)
            for i, (low, high), cells in zip(
                indices, self.domain.box.sides, self._cells, strict=True
            )
        )

    def flatten(self, directions: Sequence[Direction]) -> tuple[np.ndarray, Indices]:
        """Widen the grid to hold every stencil, and lay its nodes out in one row.

        Returns the widened `inside`, and how far along the row a step in each direction goes.
        """
        margin = int(np.abs(directions).max()) - 1
        if math.prod(size + 2 * margin for size in self.shape) > MAX_NODES:
            raise ValueError(
                f"The stencil reaches {margin + 1} nodes away, which takes the grid past its limit "
                f"of {MAX_NODES:,} nodes; use less anisotropic matrices or a smaller n."
            )
        inside = np.pad(self.inside, margin)
        strides = [math.prod(inside.shape[axis + 1 :]) for axis in range(self.dim)]
        return inside, np.array(directions) @ strides

    def connect(self, directions: Sequence[Direction]) -> tuple[Indices, list[Indices]]:
        """Number the unknowns, then the boundary nodes that they reach along ± each direction.

        Returns `neighbours`, where neighbours[0, k, i] and neighbours[1, k, i] are the numbers
        of x_i + h e_k and x_i − h e_k, and the grid indices of the boundary nodes.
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
        return f"Grid({' × '.join(map(str, self.shape))} nodes, h = {self.h:.4g})"


def _mesh_size(longest: float, n: int | None, h: float | None) -> float:
    if (n is None) == (h is None):
        raise ValueError("The grid needs exactly one of n and h; pass n=65 or h=0.05, say.")
    if h is None:
        n = whole_number(n, "n", least=3, example=65)
        _refuse_past_limit(n)
        return longest / (n - 1)
    h = positive_number(h, "h", "0.05")
    _refuse_past_limit(longest / h)
    return h


def _snap(cells: float) -> float:
    """Keep round-off in length / h from adding a row of nodes."""
    return round(cells) if math.isclose(cells, round(cells), rel_tol=1e-10) else cells


def _refuse_past_limit(nodes: float) -> None:
    if nodes > MAX_NODES:
        raise ValueError(
            f"This grid is too large: the limit is {MAX_NODES:,} nodes (1483² or 130³); "
            "use a smaller n or a larger h."
        )


def _membership(region: Region, points: Points) -> Array:
    answers = sample(region.inside, points, "The region's condition")
    if not np.isin(answers, (0, 1)).all():
        raise ValueError(
            "The region's condition returns numbers other than True and False; "
            "write a comparison, such as x**2 + y**2 < 1."
        )
    return answers
