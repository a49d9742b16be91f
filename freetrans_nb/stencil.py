"""Monotone stencils: Tr(B D²u) as a sum of second differences with non-negative weights.

Here B = −A is positive definite. If B = Σ w_e e eᵀ over integer directions e, then
Tr(B D²u) ≈ Σ w_e δ_e u, where δ_e u = (u(x + he) − 2u(x) + u(x − he)) / h². A *stencil* is the
dictionary {e: w_e}. It is monotone if every w_e ≥ 0: raising a neighbour never lowers the sum.
"""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from .grid import Direction

Stencil = dict[Direction, float]
ROUND_OFF = 1e-14  # weights below this fraction of Tr B are noise from rotating a matrix
SINGLE_PRECISION = 2e-6  # the relative error allowed in a matrix that was computed in float32


def nearest_neighbour_stencil(B: ArrayLike) -> Stencil:
    """Write B as a weighted sum of e eᵀ over the grid's axes and diagonals e.

    The weights are all non-negative if, and only if, B is diagonally dominant: each diagonal entry
    is at least the sum of the sizes of the other entries in its row. See notebook 02.

    Parameters
    ----------
    B : array_like
        A symmetric matrix. For an operator's matrix A, pass B = −A.

    Returns
    -------
    dict
        ``{e: weight}`` with B = Σ weight · e eᵀ. Zero and negative weights are included.
        Of the diagonals (1, 1) and (1, −1), only one appears: (1, 1) if B₁₂ ≥ 0. Likewise in 3D.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> ft.nearest_neighbour_stencil([[3, 1], [1, 2]])
    {(1, 0): 2.0, (0, 1): 1.0, (1, 1): 1.0}
    """
    b = np.atleast_2d(np.asarray(B, dtype=float))
    axes = np.eye(len(b), dtype=int)
    stencil = {}
    for j, row in enumerate(b):
        stencil[_direction(axes[j])] = float(row[j] - np.abs(np.delete(row, j)).sum())
    for j, k in combinations(range(len(b)), 2):
        diagonal = axes[j] + axes[k] if b[j, k] >= 0 else axes[j] - axes[k]
        stencil[_direction(diagonal)] = float(abs(b[j, k]))
    return stencil


def selling_stencil(B: ArrayLike) -> Stencil:
    """Write any positive definite 2×2 matrix B as a sum of three e eᵀ with non-negative weights.

    Selling's reduction starts from three integer vectors with e0 + e1 + e2 = 0, and changes them
    until eᵢᵀ B eⱼ ≤ 0 for every pair. The weight −eᵢᵀ B eⱼ then goes to the direction perpendicular
    to the third vector. The directions may be longer than a diagonal. See notebook 02.

    Parameters
    ----------
    B : array_like
        A symmetric, positive definite 2×2 matrix. For an operator's matrix A, pass B = −A.

    Returns
    -------
    dict
        ``{e: weight}`` with B = Σ weight · e eᵀ.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> sorted(ft.selling_stencil([[7, 3], [3, 2]]).items())
    [((1, 0), 2.0), ((1, 1), 1.0), ((2, 1), 1.0)]
    """
    b = np.asarray(B, dtype=float)
    if b.shape != (2, 2) or not np.linalg.eigvalsh(b)[0] > 0:
        raise ValueError(
            "Selling's reduction needs a positive definite 2×2 matrix; "
            "pass B = -A, and check that both of its eigenvalues are above 0."
        )
    e = [np.array([1, 0]), np.array([0, 1]), np.array([-1, -1])]
    triples = [(0, 1, 2), (0, 2, 1), (1, 2, 0)]
    noise = ROUND_OFF * np.trace(b)
    while acute := [(i, j, k) for i, j, k in triples if e[i] @ b @ e[j] > noise]:
        i, j, k = acute[0]
        e[i], e[k] = -e[i], e[i] - e[j]
    return {
        _direction(np.array([-e[k][1], e[k][0]])): max(0.0, float(-e[i] @ b @ e[j]))
        for i, j, k in triples
    }


def monotone_stencil(B: ArrayLike) -> Stencil:
    """The stencil that the scheme uses for Tr(B D²u). All its weights are positive.

    It is `nearest_neighbour_stencil` if B is diagonally dominant, and otherwise, in 2D,
    `selling_stencil`. Directions with no weight are left out. See notebook 02.

    Parameters
    ----------
    B : array_like
        A symmetric, positive definite matrix. For an operator's matrix A, pass B = −A.

    Returns
    -------
    dict
        ``{e: weight}`` with B = Σ weight · e eᵀ.

    Raises
    ------
    ValueError
        If B is 3×3 and not diagonally dominant.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> ft.monotone_stencil([[1, 0], [0, 1]])  # the five-point Laplacian
    {(1, 0): 1.0, (0, 1): 1.0}
    """
    b = np.atleast_2d(np.asarray(B, dtype=float))
    noise = ROUND_OFF * np.trace(b)
    stencil = nearest_neighbour_stencil(b)
    slack = noise if len(b) == 2 else SINGLE_PRECISION * b.diagonal().min()
    failing = [e for e, weight in stencil.items() if weight < -slack]
    if failing and len(b) != 2:
        row = failing[0].index(1)
        raise ValueError(
            f"row {row + 1} (index {row}) is not diagonally dominant, since its diagonal entry is "
            f"{-stencil[failing[0]]:.3g} short of the sum of the others in size, and in 3D the "
            "stencil needs dominance; enlarge that entry or shrink the mixed terms"
        )
    if failing:
        stencil = selling_stencil(b)
    return {e: weight for e, weight in stencil.items() if weight > noise}


def _direction(vector: np.ndarray) -> Direction:
    """Of e and −e, which give the same difference, the one whose first non-zero entry is > 0."""
    return max(tuple(vector.tolist()), tuple((-vector).tolist()))
