"""Barriers: paraboloids that lie above and below every solution of the scheme (notebook 03).

`Barriers` are the paper's own (Propositions 3 and 4), centred on the origin. The solvers start from
`barrier`, which is centred on the domain and so lies closer to the solutions.
"""

from typing import Any

import numpy as np

from .inputs.aliases import Array
from .scheme import Scheme
from .scheme.system import System, max_norm


def paraboloid(x: Any, L: float, curvature: float) -> Any:
    """The function curvature × (L² − |x|²), where x holds one array for each coordinate.

    Second differences are exact on it, so adding it to u raises Tr(A D²_h u) by exactly
    2 × curvature × Tr(−A).
    """
    return curvature * (L**2 - sum(coordinate**2 for coordinate in x))


class Barriers:
    """The paper's barriers: upper = C1 − C2 |x|² / (2 λ d), and lower = −upper.

    Here λ is the lower ellipticity constant and d the dimension. With the default C2,
    G^v(lower) ≤ 0 ≤ G^v(upper) for every v, so every solution lies between them. See notebook 03.

    Parameters
    ----------
    scheme : Scheme
        The problem on its grid.
    C2 : float, optional
        Sets the curvature; ‖f‖∞ by default. A smaller value may give no barrier.

    Attributes
    ----------
    upper, lower : callable
        The barriers, as functions of the coordinates.
    L : float
        The distance from the origin to the furthest point at which g is read.
    C1, C2 : float
        The constants. C1 is chosen so that upper ≥ ‖g‖∞ wherever |x| ≤ L.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> scheme = ft.Scheme(ft.examples.two_phases(), n=11)
    >>> barriers = ft.Barriers(scheme)
    >>> barriers
    Barriers(C1 = 2, C2 = 2, L = 1)
    >>> bool((scheme.G(barriers.upper, v=0) >= 0).all())
    True
    """

    def __init__(self, scheme: Scheme, C2: float | None = None) -> None:
        if not isinstance(scheme, Scheme):
            raise TypeError(
                f"scheme is of type {type(scheme).__name__}, but barriers depend on the grid; "
                "pass Scheme(problem, n=65), say, or solution.scheme."
            )
        grid, system = scheme.grid, scheme.system
        self.C2 = max_norm(system.f) if C2 is None else float(C2)
        self.L = max_norm(np.linalg.norm(grid.points(system.boundary), axis=0))
        self._curvature = self.C2 / (2 * scheme.problem.lam * grid.dim)
        self.C1 = max_norm(system.g) + self._curvature * self.L**2

    def upper(self, *x: Any) -> Any:
        """The upper barrier, a supersolution, at the points with the coordinates x, y, ..."""
        return self.C1 + paraboloid(x, 0, self._curvature)

    def lower(self, *x: Any) -> Any:
        """The lower barrier, a subsolution, at the points with the coordinates x, y, ..."""
        return -self.upper(*x)

    def __repr__(self) -> str:
        return f"Barriers(C1 = {self.C1:.4g}, C2 = {self.C2:.4g}, L = {self.L:.4g})"


def dome(system: System) -> Array:
    """The paraboloid φ = (L² − |x − x₀|²) / (2 min Tr(−A)), at the unknowns (notebook 11).

    x₀ is the domain's centre, L its distance from the furthest point at which g is read, and the
    min is over both operators' matrices. So φ ≥ 0, and for any c ≥ 0, adding c φ to u raises
    F1(D²_h u) and F2(D²_h u) by at least c. By comparison, |G^v(u)| ≤ c implies |u − T v| ≤ c φ.
    """
    grid, ends = system.grid, np.array(system.grid.points(system.boundary))
    centre = (ends.min(axis=1, keepdims=True) + ends.max(axis=1, keepdims=True)) / 2
    weights = np.vstack([system.table1.weights, system.table2.weights])
    least_trace = grid.h**2 * (weights @ np.square(system.directions).sum(axis=1)).min()
    L = max_norm(np.linalg.norm(ends - centre, axis=0))
    return paraboloid(np.array(grid.at(grid.inside)) - centre, L, 1 / (2 * least_trace))


def barrier(system: System, side: int) -> Array:
    """The solvers' upper barrier (side = 1) or lower barrier (side = −1), at the unknowns.

    It is side × (‖g‖ + ‖f‖ φ), with φ from `dome`. Every solution lies between the two.
    """
    return side * (max_norm(system.g) + max_norm(system.f) * dome(system))
