"""Fast linear algebra. Nothing here changes an answer, so a first reading can skip this file.

Every linear system has the form

    shift_i x_i + Σ_k weights_ki (2x_i − x_{i+e_k} − x_{i−e_k}) = b_i,

with x = 0 on the boundary, and with Shortley and Weller's factors where an arm is cut (arms.py).
A matrix with a narrow band is solved by banded LU. The others go to a Krylov iteration with a
multigrid preconditioner, and to sparse LU if that stalls.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgbsv
from scipy.sparse.linalg import splu

from ..grid.arms import Arms
from ..inputs.aliases import Array

Matrix: TypeAlias = sparse.csr_array | sparse.dia_array
BANDED_WORK = 6e6  # unknowns × bandwidth² up to which banded LU is the faster way
COARSEST = 300  # multigrid solves a grid with at most this many unknowns by LU
LARGEST_ENTRY = 1e30  # rows are scaled to stay below this, lest single precision overflow
SPARSE_LU_LIMIT = {1: np.inf, 2: 300_000, 3: 30_000}  # the most unknowns that fit, by dimension


class LinearSolver:
    """Solves the linear systems of one grid, and reuses its multigrid while that still works.

    `solves` counts the systems solved. `is_direct` says that they are solved by banded LU.
    """

    def __init__(self, arms: Arms, inside: np.ndarray) -> None:
        self.solves = 0
        self._arms, self._inside = arms, inside
        self._size = size = arms.neighbours.shape[-1]
        own = np.arange(size, dtype=np.int32)
        table = np.vstack([own, *arms.neighbours], dtype=np.int32, casting="same_kind")
        # A neighbour on the boundary adds 0 to the diagonal, so all rows have equally many entries.
        self._to_boundary = np.nonzero(size <= table)
        steps = np.where(table < size, table - own, 0)
        self._columns = np.asfortranarray(own + steps)
        self._bandwidth = int(np.abs(steps).max())
        # On a box, each direction is one diagonal of the matrix. Storing it so is much faster.
        offsets = steps.max(axis=1) + steps.min(axis=1)
        regular = ((steps == offsets[:, None]) | (steps == 0)).all()
        self._offsets = offsets if regular and len(set(offsets)) == len(offsets) else None
        self.is_direct = self._bandwidth <= 1 or size * self._bandwidth**2 <= BANDED_WORK
        self._multigrid: Multigrid | None = None

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_multigrid": None}  # its LU factors cannot be pickled

    def matrix(self, weights: Array, shift: Array | float) -> sparse.csr_array:
        """The sparse matrix of the system with these weights and this shift."""
        entries = self._entries(weights, shift + self._arms.diagonal(weights))
        matrix = sparse.csr_array(self._sparse(entries), copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        return matrix

    def solve(self, weights: Array, shift: Array | float, b: Array, rtol: float) -> Array:
        """Solve for x: exactly if `is_direct`, and else to the relative residual `rtol`."""
        self.solves += 1
        diagonal = self._arms.diagonal(weights)
        if self.is_direct:
            # LU picks its pivots by size, so rows of very different sizes would cost it digits.
            row_size = diagonal + np.abs(shift)
            entries = self._entries(weights, shift + diagonal) / row_size
            return self._solve_banded(entries, b / row_size)
        # With a tiny ε, rows on the ramp have a huge shift and would dominate the residual's norm.
        # One Jacobi step on those rows removes most of their residual first.
        first: Array | float = 0.0
        if (stiff := shift > diagonal / 2).any():
            first = np.where(stiff, b, 0) / np.maximum(diagonal + shift, diagonal)
            b = b - self._sparse(self._entries(weights, shift + diagonal)) @ first
        # With each row divided by its diagonal, the systems are alike, and can share a multigrid.
        # Single precision is enough, because every caller recomputes its residual in double.
        scale = 1 / np.maximum(diagonal, np.abs(shift) / LARGEST_ENTRY)
        A = self._sparse(self._entries(weights * scale, (diagonal + shift) * scale, np.float32))
        scaled = b * scale
        size = np.abs(scaled).max() or 1.0
        rhs: Array = (scaled / size).astype(np.float32)
        reached = False
        if self._multigrid is not None:
            x, reached = _minimal_residual(A, rhs, self._multigrid, rtol, steps=15)
        if not reached:
            self._multigrid = Multigrid(A, self._inside)
            x, reached = _minimal_residual(A, rhs, self._multigrid, rtol, steps=40)
        if reached or self._size > SPARSE_LU_LIMIT[self._inside.ndim]:
            return first + size * x.astype(float)
        return first + _factorise(self.matrix(weights, shift))(b)

    def _entries(self, weights: Array, diagonal: Array, dtype: type = float) -> Array:
        """The matrix's entries, a column for each equation: its diagonal, then its neighbours."""
        entries: Array = np.vstack([diagonal, *[-weights] * 2], dtype=dtype, casting="same_kind")
        k, i = self._arms.uneven
        entries[[1 + k, 1 + k + len(weights)], i] *= self._arms.factors
        entries[self._to_boundary] = 0
        return entries

    def _sparse(self, entries: Array) -> Matrix:
        """The sparse matrix with these `_entries`, stored by diagonals if the grid allows it."""
        shape = (self._size, self._size)
        if self._offsets is not None:
            diagonals = [np.roll(*pair) for pair in zip(entries, self._offsets, strict=True)]
            return sparse.dia_array((diagonals, self._offsets), shape=shape)
        starts = np.arange(0, entries.size + 1, len(entries), dtype=np.int32)
        return sparse.csr_array((entries.T.ravel(), self._columns.T.ravel(), starts), shape=shape)

    def _solve_banded(self, entries: Array, b: Array) -> Array:
        """Banded LU. It calls LAPACK directly: in 1D, SciPy's checks cost more than the solve."""
        band, size = self._bandwidth, self._size
        places = self._columns * 3 * band + 2 * band + np.arange(size)
        flat = np.bincount(places.ravel(), entries.ravel(), (3 * band + 1) * size)
        banded = flat.reshape(size, -1).T
        *_, x, singular = dgbsv(band, band, banded, b, overwrite_ab=True)
        if singular:
            raise np.linalg.LinAlgError("singular matrix")
        return x


class Multigrid:
    """A preconditioner for A: calling it on b gives an approximate A⁻¹ b, by one V-cycle.

    Each coarse matrix is Pᵀ A P, where P interpolates from the coarse grid to the fine one. That
    choice, Galerkin's, fits a domain of any shape.
    """

    def __init__(self, A: Matrix, inside: np.ndarray) -> None:
        self._levels = []
        while A.shape[0] > COARSEST:
            coarse = inside[(slice(None, None, 2),) * inside.ndim]
            if not coarse.any():
                break
            spread = _interpolation(inside, coarse)
            gather = spread.T.tocsr()
            # The smoother is Jacobi's, divided by each row's absolute sum so that it is stable.
            rows = A.tocsr()
            row_sums = np.add.reduceat(np.abs(rows.data), rows.indptr[:-1])
            self._levels.append((A, 1.6 / row_sums, spread, gather))
            A, inside = gather @ (rows @ spread), coarse
        # In single precision, rows with a huge shift can leave A singular: enlarge its diagonal.
        cushion = sparse.dia_array((1e-6 * np.abs(A.diagonal()), 0), shape=A.shape)
        self._solve_coarsest = _factorise(A + cushion)

    def __call__(self, b: Array, depth: int = 0) -> Array:
        if depth == len(self._levels):
            return self._solve_coarsest(b)
        A, step, spread, gather = self._levels[depth]
        x = step * b
        x += spread @ self(gather @ (b - A @ x), depth + 1)
        x += step * (b - A @ x)
        return x


def _interpolation(inside: np.ndarray, coarse: np.ndarray) -> sparse.csr_array:
    """Linear interpolation from the coarse unknowns to the fine ones."""
    number = np.full(np.add(coarse.shape, 1), -1, dtype=np.int32)
    number[np.nonzero(coarse)] = np.arange(coarse.sum())
    corners = [number]  # for each fine node, the corners of its coarse cell; some may coincide
    for axis, size in enumerate(inside.shape):
        corners = [c.take((np.arange(size) + up) // 2, axis) for c in corners for up in (0, 1)]
    columns = np.column_stack([corner[inside] for corner in corners])
    starts = np.arange(0, columns.size + 1, len(corners), dtype=np.int32)
    shares = (columns.ravel() >= 0).astype(np.float32) / len(corners)
    spread = sparse.csr_array(
        (shares, columns.ravel().clip(0), starts), shape=(len(columns), coarse.sum())
    )
    spread.sum_duplicates()
    spread.eliminate_zeros()
    return spread


def _factorise(A: Matrix) -> Callable[[Array], Array]:
    """A function that solves A x = b for any b, by sparse LU."""
    C = A.tocsc()
    C.indices, C.indptr = C.indices.astype(np.intc), C.indptr.astype(np.intc)  # for SciPy 1.11
    try:
        return splu(C, permc_spec="MMD_AT_PLUS_A").solve
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None


@np.errstate(over="ignore", invalid="ignore")  # an overflow ends it, as a failure
def _minimal_residual(
    A: Matrix, b: Array, precondition: Multigrid, rtol: float, steps: int
) -> tuple[Array, bool]:
    """Solve A x = b in at most `steps` steps. Return x, and whether it has reached `rtol`.

    The method is GCR, a form of GMRES. SciPy's GMRES would spend five V-cycles where this needs
    three.
    """
    x, residual = np.zeros_like(b), b.copy()
    goal = rtol * np.linalg.norm(b)
    searched: list[tuple[Array, Array]] = []
    while np.linalg.norm(residual) > goal:
        if len(searched) == steps:
            return x, False
        direction = precondition(residual)
        image = A @ direction
        for old_direction, old_image in searched:
            overlap = old_image @ image
            image -= overlap * old_image
            direction -= overlap * old_direction
        length = np.linalg.norm(image)
        if not 0 < length < np.inf:
            return x, False
        direction /= length
        image /= length
        searched.append((direction, image))
        amount = image @ residual
        x += amount * direction
        residual -= amount * image
    return x, True
