"""Each inequality in the proofs of notebook 13 holds, on coefficients as rough as A3 allows."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy import sparse
from scipy.ndimage import binary_dilation
from scipy.sparse.linalg import spsolve

import freetrans_nb as ft
from freetrans_nb.labs import CrossingLab, crossing

STEPS = np.array([(1, 0), (0, 1), (1, 1), (1, -1)])


class Rough:
    """A new matrix at each node of a square, most with no weight on one axis."""

    def __init__(self, rng, half, h):
        self.x, self.y = (np.indices((2 * half + 1,) * 2) - half) * h
        self.ring = np.rint(np.maximum(abs(self.x), abs(self.y)) / h)
        self.inner, self.h = self.ring < half, h
        axis, diagonal = rng.integers(2, size=(2, *self.x.shape))
        spare = rng.random(self.x.shape) * (rng.random(self.x.shape) < 0.2)
        slant = rng.uniform(0.45, 0.55, self.x.shape)
        self.b = np.array(
            [np.where(axis == i, 1, spare) for i in (0, 1)]
            + [slant * (diagonal == i) for i in (0, 1)]
        )
        self.B = np.einsum("exy,ei,ej->xyij", self.b, STEPS, STEPS)
        eigenvalues = np.linalg.eigvalsh(self.B)
        self.lam, self.Lam = eigenvalues.min(), eigenvalues.max()

    def L(self, u):
        deltas = [np.roll(u, e, (0, 1)) - 2 * u + np.roll(u, -e, (0, 1)) for e in STEPS]
        return (self.b * deltas).sum(axis=0) / self.h**2

    def solve(self, unknown, source, g):
        matrix = sparse.diags(1.0 * ~unknown.ravel())
        for b, step in zip(self.b, STEPS @ (len(g), 1), strict=True):
            delta = sparse.diags([1.0, -2.0, 1.0], [-step, 0, step], matrix.shape)
            matrix += sparse.diags((b * unknown).ravel()) @ delta
        right = np.where(unknown, source * self.h**2, g)
        return spsolve(matrix.tocsc(), right.ravel()).reshape(g.shape)


def any_way_down(rng, z, node, inner):
    path = [node]
    while inner[node]:
        around = [tuple(node + e) for e in (*STEPS, *-STEPS)]
        lower = [near for near in around if z[near] < z[node]]
        path.append(node := lower[rng.integers(len(lower))])
    return path


def test_the_lemma_on_steep_exponentials():
    rng = np.random.default_rng(1)
    for _ in range(40):
        field, root = Rough(rng, 8, 1 / 8), rng.normal(size=(2, 2))
        P, slope, x = root @ root.T, rng.normal(size=2), np.dstack([field.x, field.y])
        k = rng.choice([0.1, 1]) / (2 * field.h**2 * max(e @ P @ e for e in STEPS))
        steep = np.exp(k * (x @ slope - (x @ P * x).sum(axis=2)))
        gain = k * field.lam * ((slope - 2 * x @ P) ** 2).sum(axis=2) / 2
        loss = 2 * np.einsum("xyij,ji->xy", field.B, P)
        assert (field.L(steep) >= k * steep * (gain - loss))[field.inner].all()


def test_the_high_and_the_low_path_cross():
    rng, on_diagonals = np.random.default_rng(2), 0
    for K in (1e-6, 0.05, 5) * 10:
        field = Rough(rng, 27, 1 / 9)
        x, y, inner, small = field.x, field.y, field.inner, field.ring <= 9
        k = 5 * field.Lam / field.lam
        C = np.expm1(6 * k) / np.expm1(k)
        assert k * field.h**2 <= 1 / 2 and field.b[:2].max(axis=0).min() >= field.lam
        source = field.lam * K * rng.choice([-0.99, 0.99], x.shape, p=rng.dirichlet([0.3, 0.3]))
        u = field.solve(inner, source, rng.normal(size=x.shape))
        q = K * (18 - x**2 - y**2) / 4
        above, below = u.max() - u + q, u - u.min() + q

        paths, starts = [], []
        for w, sign, along, across in ((above, -1, x, y), (below, 1, y, x)):
            assert w.min() >= -1e-12 and (field.L(w) <= 0)[inner].all()
            start = np.unravel_index(np.where(small, sign * u, np.inf).argmin(), u.shape)
            halves = []
            for ahead in (-along, along):
                psi = np.expm1(k * (ahead + 3 - across**2))
                assert (field.L(psi + 1) >= 0)[inner].all()  # far behind, round-off leaves 0
                halves.append(any_way_down(rng, w - w[start] / psi[start] * psi, start, inner))
                assert np.isclose(ahead[halves[-1][-1]], 3)
                assert max(w[node] for node in halves[-1]) <= C * w[start]
            paths.append(halves[0][:0:-1] + halves[1])
            starts.append(w[start])

        high, low = paths
        meetings = set(high) & set(low)
        low_steps = [set(step) for step in pairwise(low)]
        for (i, j), (m, n) in pairwise(high):
            if i != m and j != n and {(i, n), (m, j)} in low_steps:
                (i, j), (m, n) = sorted([(i, j), (m, n)], key=lambda node: not inner[node])
                near = (m, j) if field.b[0, i, j] >= field.lam else (i, n)
                assert field.lam * above[near] <= 4 * field.Lam * above[i, j]
                meetings.add(near)
                on_diagonals += 1
        assert meetings and all(above[node] + below[node] >= np.ptp(u) for node in meetings)
        assert sum(starts) <= np.ptp(u) - np.ptp(u[small]) + 9 * K
    assert on_diagonals >= 3


@pytest.mark.parametrize(("opening", "K"), [(180, 1e-6), (180, 0.1), (270, 1e-6), (270, 0.1)])
def test_the_barrier_at_a_notch_lies_above_the_solution(opening, K):
    """Lengths are in units of r, with x₀ = 0 and a = (−1, 0)."""
    rng, kappa = np.random.default_rng(opening), np.sin(np.radians(180 - opening / 2))
    field = Rough(rng, 56, 1 / 11)
    x, y, k = field.x, field.y, 2 * field.Lam / (field.lam * kappa**2)
    assert 2 * field.h * np.sqrt(k) <= 1
    unknown = field.inner & (abs(np.degrees(np.arctan2(y, x))) < opening / 2) & (x**2 + y**2 > 0)
    to_x0, to_a = np.hypot(x, y), np.hypot(x + 1, y)
    g = np.where(field.inner, rng.uniform(-0.01, 0, x.shape), 1)  # so γ = 0 will do
    u = field.solve(unknown, -field.lam * K, g)
    s1, s5 = (u[to_x0 <= r].max() for r in (1, 5))

    hump = np.exp(-k * to_a**2)
    psi = hump - np.exp(-9 * k)
    W = s5 * (1 - psi) + K * (25 - to_x0**2)
    near = unknown & (to_a < 3)
    assert to_a[unknown].min() >= kappa and (field.L(hump) > 0)[near].all()
    assert (field.L(W) < field.L(u))[near].all() and (u <= W)[near].all()
    c = np.exp(-4 * k) - np.exp(-9 * k)
    assert psi[to_x0 <= 1].min() >= c * (1 - 1e-9) and 0 < s1 <= (1 - c) * s5 + 25 * K
    assert s1 + 25 * K <= (1 - c) * (s5 + 25 * K * 5**2)  # Φ(r) ≤ (1 − c) Φ(5r)
    assert to_x0[binary_dilation(near, np.ones((3, 3)))].max() < 5  # where a walk can end


@pytest.mark.parametrize(("n", "eps"), [(9, 0.1), (13, 0.1), (12, 0.01), (13, 1e-6)])
def test_in_three_dimensions_a_solution_jumps_from_node_to_node(n, eps):
    """The scheme of section 9 is written out here, and solved without the package."""
    h, index = 2 / (n - 1), np.indices((n, n, n)).reshape(3, -1)
    x, inside, even = h * index - 1, (index % (n - 1) > 0).all(axis=0), index.sum(axis=0) % 2 == 0
    steps = [-n * n - n, -n * n - 1, -n - 1, n + 1, n * n + 1, n * n + n]
    F1 = sparse.diags([6.0] + [-1.0] * 6, [0, *steps], (n**3, n**3)) / h**2

    def frozen(v):
        """The matrix and the right side of the scheme with the switch frozen at v."""
        diffusion = inside * np.interp(v, [-eps, eps], [250, 1])
        matrix = sparse.diags(np.where(inside, eps, 1)) + sparse.diags(diffusion) @ F1
        return matrix.tocsc(), np.where(inside, 500.0, -1)

    def G(u):
        matrix, right = frozen(u)
        return matrix @ u - right

    V = -1 + 0.17 * (3 - (x**2).sum(axis=0))
    U = 10 * np.exp(-8 * (x**2).sum(axis=0) + 2 * x.sum(axis=0) ** 2) - 1.2
    assert G(V).min() > -1e-12 and G(U).max() < 0

    u = np.where(even, U, V)
    for _ in range(10):
        u = spsolve(*frozen(u))
    assert abs(G(u)).max() < 1e-7
    assert (u >= U)[even].all() and u[even].max() > 8.8 and u[~even].max() <= -0.49

    B = np.eye(3) + 1
    cube = ft.Problem(ft.linear(-B), ft.linear(-250 * B), 500.0, -1.0, ft.Box(*[(-1, 1)] * 3))
    assert abs(ft.Scheme(cube, n, eps=eps).G(u.reshape(n, n, n))).max() < 1e-7


def test_under_A3_as_printed_every_axis_has_weight():
    rng = np.random.default_rng(4)
    for _ in range(100):
        upper = np.triu(rng.normal(size=(3, 3)) * (rng.random((3, 3)) < 0.7), 1)
        off_diagonal = upper + upper.T
        B = off_diagonal + np.diag(abs(off_diagonal).sum() + rng.choice([1e-3, 1], 3))
        stencil = ft.monotone_stencil(B)
        axis_weights = [stencil[axis] for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
        assert min(axis_weights) >= np.linalg.eigvalsh(B).min() / 2


def test_the_papers_diagonal_gives_the_stencil_of_section_9():
    """The paper's Hessian, with the sign of the two diagonal neighbours corrected, for h = 1."""
    u, axes = np.random.default_rng(5).normal(size=(3, 3, 3)), np.eye(3, dtype=int)

    def pair(e):
        return u[tuple(1 + e)] + u[tuple(1 - e)]

    def entry(a, b):
        if a @ b:
            return pair(a) - 2 * u[1, 1, 1]
        return (pair(a) + pair(b) - pair(a - b) - 2 * u[1, 1, 1]) / 2

    hessian = [[entry(a, b) for a in axes] for b in axes]
    on_axes = sum(pair(a) - 2 * u[1, 1, 1] for a in axes)
    on_diagonals = sum(pair(a - b) - 2 * u[1, 1, 1] for a, b in combinations(axes, 2))
    assert np.trace((np.eye(3) + 1) @ hessian) == pytest.approx(4 * on_axes - on_diagonals)


def test_the_lab_solves_its_equation_and_its_paths_keep_to_their_colours():
    ratios, disorders, samples = (list(c.options.values()) for c in CrossingLab.controls)
    X, Y = crossing.X, crossing.Y
    for (ratio, disorder), sample in zip(product(ratios, disorders), samples * 3, strict=False):
        b, u = crossing.saddle(ratio, disorder, sample)
        B = np.einsum("exy,ei,ej->xyij", b, STEPS, STEPS)
        assert np.allclose(np.linalg.eigvalsh(B), [1, ratio])
        deltas = [np.roll(u, e, (0, 1)) - 2 * u + np.roll(u, -e, (0, 1)) for e in STEPS]
        assert np.allclose((b * deltas).sum(axis=0)[1:-1, 1:-1], 0)
        for w, along, across in ((1 - u, X, Y), (1 - u, -X, Y), (u + 1, Y, X), (u + 1, -Y, X)):
            path = crossing.steer(w, along, across, 5 * ratio)
            assert along[path[-1]] == 3 and w[path[-1]] == pytest.approx(0, abs=1e-9)
            assert max(w[node] for node in path) < 1.25  # w = 1 is white, and 2 the other colour


def test_the_striped_medium_has_the_numbers_that_earlier_copies_of_the_lesson_assert():
    inner = crossing.RING <= 1
    assert max(np.ptp(crossing.medium(16, 1, n)[1][inner]) for n in range(1, 10)) / 2 < 0.3
    assert round(np.ptp(crossing.medium(16, 0, 1)[1][inner]) / 2, 2) == 0.78
