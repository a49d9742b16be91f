"""The same scheme, solved by the package agd (GPL; only this benchmark needs it)."""

from dataclasses import replace
from functools import partial, reduce

import numpy as np
from agd import AutomaticDifferentiation as ad
from agd import Domain

import freetrans_nb as ft

from .timing import median_seconds

N = 250
DISC = ft.Region(lambda x, y: x**2 + y**2 < 1, ft.examples.SQUARE)
CASES = {
    "Example 2": ft.examples.example2(),
    "Isaacs case": ft.examples.isaacs_2d(),
    "Example 2 on a disc": replace(ft.examples.example2(), domain=DISC),
}


def solve_with_agd(problem: ft.Problem, n: int) -> np.ndarray:
    """Newton's method from the guess 0, with agd's default solver and tolerance."""
    scheme = ft.Scheme(problem, n)
    grid, eps = scheme.grid, scheme.eps
    boundary = Domain.MockDirichlet(scheme.extend(np.nan), grid.h)
    f = np.zeros(grid.shape)
    f[grid.inside] = scheme.system.f
    operators = (problem.F1, problem.F2)

    def residual(u):
        delta = {e: boundary.Diff2(u, e) for e in scheme.system.directions}
        traces = {}  # both phases may hold the same matrix: charge agd for it once

        def trace(stencil):
            key = tuple(stencil.items())
            if key not in traces:
                traces[key] = reduce(np.add, [-weight * delta[e] for e, weight in key])
            return traces[key]

        F1, F2 = (
            reduce(np.maximum, [reduce(np.minimum, map(trace, row)) for row in F.stencils])
            for F in operators
        )
        H = np.minimum(np.maximum((u + eps) / (2 * eps), 0.0), 1.0)
        G = eps * u + H * F1 + (1 - H) * F2 - f
        return np.where(boundary.interior, G, u - boundary.grid_values)

    return ad.Optimization.newton_root(residual, scheme.extend(0.0), stop={"verbosity": 0})


def main() -> None:
    print(f"N = {N}               ours/s    agd/s   ratio   largest difference")
    for name, problem in CASES.items():
        ours, theirs = partial(ft.solve, problem, N), partial(solve_with_agd, problem, N)
        difference = abs(ours().u - theirs()).max()
        fast, slow = median_seconds(ours, theirs, rounds=5)
        print(f"{name:20}{fast:8.3f}{slow:9.2f}{slow / fast:8.0f}{difference:21.0e}")
