"""The scheme written a second way, from its formulas alone, and seeded random problems for it."""

from functools import cache
from itertools import combinations, product

import numpy as np

import freetrans_nb as ft

REACH = 5  # nodes; enough for the anisotropy of `skewed_matrix`


def is_dominant(A):
    """Whether each diagonal entry outweighs the rest of its row."""
    return (2 * np.abs(A.diagonal()) >= np.abs(A).sum(axis=1) * (1 - 1e-12)).all()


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


def wide_trace_term(A, u, grid, g):
    """Tr(A D²_h u) for any 2×2 matrix A. An arm that would leave the box ends on its side."""

    def slope(e):
        length = np.ones(u.shape)
        for index, size, step in zip(np.indices(u.shape), u.shape, e, strict=True):
            if step:
                length = np.minimum(length, (size - 1 - index if step > 0 else index) / abs(step))
        ends = [x + length * grid.h * step for x, step in zip(grid.coords, e, strict=True)]
        end = np.where(length < 1, values(g, ends), np.roll(u, -e, (0, 1)))
        length[~grid.inside] = 1
        return (end - u) / length, length

    total = 0
    for weight, e in split(-A):
        (ahead, a), (behind, b) = slope(e), slope(-e)
        total = total - weight * (ahead + behind) / ((a + b) / 2)
    return total / grid.h**2


def split(B):
    """B = Σ w e eᵀ with w ≥ 0 over p, q and p + q, by trying every short basis (p, q) of Z²."""
    for triple, to_weights in short_bases():
        weights = to_weights @ B[[0, 0, 1], [0, 1, 1]]
        if (weights >= -1e-12 * B.trace()).all():
            return zip(weights, triple, strict=True)
    raise ValueError(f"{B} needs a stencil that reaches more than {REACH} nodes.")


@cache
def short_bases():
    """Each triple, with the matrix that takes (b11, b12, b22) to its weights."""
    vectors = np.array(list(product(range(REACH + 1), range(-REACH, REACH + 1))))
    triples = [
        np.array([p, q, p + q])
        for p, q in combinations(vectors, 2)
        if abs(p[0] * q[1] - p[1] * q[0]) == 1 and np.abs(p + q).max() <= REACH
    ]
    return [(e, np.linalg.inv((e[:, [0, 0, 1]] * e[:, [0, 1, 1]]).T)) for e in triples]


def residual(problem, grid, eps, u, v=None, width=None):
    """G^v(u) at the unknowns, or G^u(u) if v is left out. The ramp's `width` is ε by default."""

    def term(A):
        if is_dominant(A):
            return trace_term(A, u, grid.h)
        return wide_trace_term(A, u, grid, problem.g)

    F1, F2 = (
        np.max([np.min([term(A) for A in row], axis=0) for row in F.rows], axis=0)
        for F in (problem.F1, problem.F2)
    )
    H = np.interp(u if v is None else v, np.multiply([-1, 1], width or eps), [0, 1])
    f = values(problem.source(eps), grid.coords)
    return (eps * u + H * F1 + (1 - H) * F2 - f)[grid.inside]


def values(data, coords):
    """A number or a function, at every node."""
    return np.zeros_like(coords[0]) + (data(*coords) if callable(data) else data)


def relative_residual(problem, solution):
    """‖G^u(u)‖∞, boundary included, over the size of the data."""
    grid, u = solution.grid, solution.u
    g = values(problem.g, grid.coords)
    inside = np.abs(residual(problem, grid, solution.eps, u, width=solution.scheme.width)).max()
    boundary = np.abs(u - g)[~grid.inside].max()
    return max(inside, boundary) / (np.abs(values(problem.f, grid.coords)).max() + np.abs(g).max())


def solves_the_scheme(problem, solution):
    """Whether the residual is below 10⁻⁷ of the data, or within the round-off of the stencil."""
    grid, u = solution.grid, solution.u
    data = sum(np.abs(values(part, grid.coords)).max() for part in (problem.f, problem.g))
    stiffness = 2 * grid.dim * max(problem.F1.Lam, problem.F2.Lam) / grid.h**2
    round_off = 2e-15 * stiffness * np.abs(u).max()
    small = relative_residual(problem, solution) < 1e-7 + round_off / data
    return bool(solution.converged and small)


def dominant_matrix(rng, dim):
    """A random negative definite, diagonally dominant matrix with mixed terms of either sign."""
    mixed = np.triu(rng.uniform(-1, 1, (dim, dim)), 1)
    mixed = mixed + mixed.T
    return -(mixed + np.diag(np.abs(mixed).sum(axis=1) + rng.uniform(0.1, 2, dim)))


def skewed_matrix(rng, dim):
    """In 2D, a turned matrix with eigenvalues up to thirtyfold apart, and so seldom dominant."""
    if dim != 2:
        return dominant_matrix(rng, dim)
    angle = rng.uniform(0, np.pi)
    axis = np.array([np.cos(angle), np.sin(angle)])
    return -rng.uniform(0.1, 0.5) * (np.eye(2) + rng.uniform(4, 29) * np.outer(axis, axis))


def random_operator(rng, dim, size=1.0, matrix=dominant_matrix):
    """One to three rows of one to three matrices."""
    lengths = rng.integers(1, 4, rng.integers(1, 4))
    return ft.Isaacs([[size * matrix(rng, dim) for _ in range(k)] for k in lengths])


def random_wave(rng, dim, amplitude):
    """A constant plus three plane waves: smooth, and as a rule of changing sign."""
    offset, heights = rng.uniform(-1, 1), rng.uniform(-1, 1, 3)
    wavevectors, phases = rng.uniform(-5, 5, (3, dim)), rng.uniform(0, 2 * np.pi, 3)

    def wave(*x):
        angles = np.stack(x, axis=-1) @ wavevectors.T + phases
        return amplitude * (offset + np.sin(angles) @ heights)

    return wave


def random_problem(seed, dim, harsh=False):
    """Max–min operators up to tenfold apart; beyond 1D, one domain in three is a ball.

    A harsh problem has operators up to a thousandfold apart, and in 2D skewed matrices.
    """
    rng = np.random.default_rng([seed, dim])
    contrast = (1000 if harsh else 10) ** rng.uniform(-1, 1)
    matrix = skewed_matrix if harsh else dominant_matrix
    F1 = random_operator(rng, dim, max(contrast, 1), matrix)
    F2 = random_operator(rng, dim, max(1 / contrast, 1), matrix)
    f = random_wave(rng, dim, 10 ** rng.uniform(0, 1.5))
    g = random_wave(rng, dim, 10 ** rng.uniform(-1, 0))
    domain = ft.Box(*[(-1, 1)] * dim)
    if dim > 1 and rng.random() < 1 / 3:
        domain = ft.Region(lambda *x: sum(c**2 for c in x) < 1, domain)
    return ft.Problem(F1, F2, f, g, domain)


def random_size(seed, dim, harsh=False):
    """A number of nodes a side to go with `random_problem`."""
    low, high = {1: (11, 2000), 2: (9, 65 if harsh else 130), 3: (7, 17 if harsh else 26)}[dim]
    return round(low * (high / low) ** np.random.default_rng([seed, dim, 1]).random())
