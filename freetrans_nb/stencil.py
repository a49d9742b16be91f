"""Monotone stencils: Tr(B D²u) as a sum of second differences with non-negative weights.

If B = Σ w_e e eᵀ over integer directions e, then Tr(B D²u) ≈ Σ w_e δ_e u, where
δ_e u = (u(x + he) − 2u(x) + u(x − he)) / h². The sum is monotone when every w_e ≥ 0.
"""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from .grid import Direction

Stencil = dict[Direction, float]
ROUND_OFF = 1e-14  # weights below this fraction of Tr B are noise from rotating a matrix
SINGLE_PRECISION = 2e-6  # the same for a matrix that was computed in float32


def nearest_neighbour_stencil(B: ArrayLike) -> Stencil:
    """Weights on the axes and diagonals: non-negative exactly if B is diagonally dominant."""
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
    """Three directions with non-negative weights, for any positive definite 2×2 matrix B.

    Selling's reduction improves a triple with e0 + e1 + e2 = 0 until every pair makes an obtuse
    angle in the metric of B. Each pair then weighs the direction perpendicular to the third.
    """
    b = np.asarray(B, dtype=float)
    if b.shape != (2, 2) or not np.linalg.eigvalsh(b)[0] > 0:
        raise ValueError("Selling's reduction needs a positive definite 2×2 matrix; pass B = -A.")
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
    """The narrowest stencil with positive weights for a positive definite matrix B."""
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
    """e and −e give the same second difference: keep the one whose first entry is positive."""
    return max(tuple(vector.tolist()), tuple((-vector).tolist()))
