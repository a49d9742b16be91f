"""The scheme written a second way, from its formulas alone, and seeded random problems for it."""

from itertools import combinations

import numpy as np

import freetrans_nb as ft


def trace_term(A, u, h):
    """Tr(A D²_h u) for a dominant A, through a discrete Hessian whose mixed terms follow A."""
    axes = range(u.ndim)

    def at(*moves):
        shift = [-sum(step for axis, step in moves if axis == j) for j in axes]
        return np.roll(u, shift, tuple(axes))

    pure = [at((j, 1)) - 2 * u + at((j, -1)) for j in axes]
    total = sum(A[j, j] * pure[j] for j in axes)
    for j, k in combinations(axes, 2):
        if A[j, k]:
            s = -1 if A[j, k] > 0 else 1
            along = at((j, 1), (k, s)) - 2 * u + at((j, -1), (k, -s))
            total = total + A[j, k] * s * (along - pure[j] - pure[k])
    return total / h**2


def residual(problem, grid, eps, u, v=None):
    """G^v(u) at the unknowns, or G^u(u) if v is left out."""
    F1, F2 = (
        np.max([np.min([trace_term(A, u, grid.h) for A in row], axis=0) for row in F.rows], axis=0)
        for F in (problem.F1, problem.F2)
    )
    H = np.interp(u if v is None else v, [-eps, eps], [0, 1])
    f = problem.source(eps)
    f = f(*grid.coords) if callable(f) else f
    return (eps * u + H * F1 + (1 - H) * F2 - f)[grid.inside]


def relative_residual(problem, solution):
    """‖G^u(u)‖∞, boundary included, over the size of the data."""
    grid, u = solution.grid, solution.u
    g = problem.g(*grid.coords)
    inside = np.abs(residual(problem, grid, solution.eps, u)).max()
    boundary = np.abs(u - g)[~grid.inside].max()
    return max(inside, boundary) / (np.abs(problem.f(*grid.coords)).max() + np.abs(g).max())


def dominant_matrix(rng, dim):
    """A random negative definite, diagonally dominant matrix with mixed terms of either sign."""
    mixed = np.triu(rng.uniform(-1, 1, (dim, dim)), 1)
    mixed = mixed + mixed.T
    return -(mixed + np.diag(np.abs(mixed).sum(axis=1) + rng.uniform(0.1, 2, dim)))


def random_operator(rng, dim, size=1.0):
    """One to three rows of one to three matrices."""
    lengths = rng.integers(1, 4, rng.integers(1, 4))
    return ft.Isaacs([[size * dominant_matrix(rng, dim) for _ in range(k)] for k in lengths])


def random_wave(rng, dim, amplitude):
    """A constant plus three plane waves: smooth, and as a rule of changing sign."""
    offset, heights = rng.uniform(-1, 1), rng.uniform(-1, 1, 3)
    wavevectors, phases = rng.uniform(-5, 5, (3, dim)), rng.uniform(0, 2 * np.pi, 3)

    def wave(*x):
        angles = np.stack(x, axis=-1) @ wavevectors.T + phases
        return amplitude * (offset + np.sin(angles) @ heights)

    return wave


def random_problem(seed, dim):
    """Max–min operators up to tenfold apart; beyond 1D, one domain in three is a ball."""
    rng = np.random.default_rng([seed, dim])
    contrast = 10 ** rng.uniform(-1, 1)
    F1 = random_operator(rng, dim, max(contrast, 1))
    F2 = random_operator(rng, dim, max(1 / contrast, 1))
    f = random_wave(rng, dim, 10 ** rng.uniform(0, 1.5))
    g = random_wave(rng, dim, 10 ** rng.uniform(-1, 0))
    domain = ft.Box(*[(-1, 1)] * dim)
    if dim > 1 and rng.random() < 1 / 3:
        domain = ft.Region(lambda *x: sum(c**2 for c in x) < 1, domain)
    return ft.Problem(F1, F2, f, g, domain)


def random_size(seed, dim):
    """A number of nodes a side to go with `random_problem`."""
    low, high = {1: (11, 2000), 2: (9, 130), 3: (7, 26)}[dim]
    return round(low * (high / low) ** np.random.default_rng([seed, dim, 1]).random())
