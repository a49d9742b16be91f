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
    """Tr(A D²_h u); for a dominant A, through a discrete Hessian whose mixed terms follow A."""
    axes = range(u.ndim)

    def at(*moves):
        shift = [-sum(step for axis, step in moves if axis == j) for j in axes]
        return np.roll(u, shift, tuple(axes))

    if not is_dominant(A):
        second = [w * (at(*enumerate(e)) - 2 * u + at(*enumerate(-e))) for w, e in split(-A)]
        return -sum(second) / h**2
    pure = [at((j, 1)) - 2 * u + at((j, -1)) for j in axes]
    total = sum(A[j, j] * pure[j] for j in axes)
    for j, k in combinations(axes, 2):
        if A[j, k]:
            s = -1 if A[j, k] > 0 else 1
            along = at((j, 1), (k, s)) - 2 * u + at((j, -1), (k, -s))
            total = total + A[j, k] * s * (along - pure[j] - pure[k])
    return total / h**2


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


def residual(problem, grid, eps, u, v=None):
    """G^v(u) at the unknowns, or G^u(u) if v is left out."""
    operators, wide, core = (problem.F1, problem.F2), u, ...
    if not all(is_dominant(A) for F in operators for row in F.rows for A in row):
        axes = [a[0] + grid.h * np.arange(-REACH, len(a) + REACH) for a in grid.axes]
        core = (slice(REACH, -REACH),) * u.ndim
        wide = values(problem.g, np.meshgrid(*axes, indexing="ij"))
        wide[core] = u
    F1, F2 = (
        np.max([np.min([trace_term(A, wide, grid.h) for A in row], axis=0) for row in F.rows], 0)
        for F in operators
    )
    H = np.interp(u if v is None else v, [-eps, eps], [0, 1])
    f = values(problem.source(eps), grid.coords)
    return (eps * u + H * F1[core] + (1 - H) * F2[core] - f)[grid.inside]


def values(data, coords):
    """A number or a function, at every node."""
    return np.zeros_like(coords[0]) + (data(*coords) if callable(data) else data)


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


def random_size(seed, dim):
    """A number of nodes a side to go with `random_problem`."""
    low, high = {1: (11, 2000), 2: (9, 130), 3: (7, 26)}[dim]
    return round(low * (high / low) ** np.random.default_rng([seed, dim, 1]).random())
