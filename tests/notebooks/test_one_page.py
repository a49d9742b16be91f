"""Notebook 14's page stands alone, agrees with the package, and is safe to change."""

import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import freetrans_nb as ft
from tests.support.answers import PAGE, PAGE_SOURCE, SOLUTIONS, defined

page = SimpleNamespace(**PAGE)
AXIS = "np.linspace(-1, 1, N, retstep=True)"
MIXED = -np.array([[2, 0.5], [0.5, 1]])
MASKS = {
    "hole": lambda x, y: x**2 + y**2 > 0.2,
    "L": lambda x, y: (x < 0) | (y < 0),
    "disc": lambda x, y: x**2 + y**2 < 0.9,
    "rectangle": lambda x, y: abs(y) < 0.5,
}


def changed(*edits):
    """The page after a reader's edits, each a pair of the old text and the new."""
    source, names = PAGE_SOURCE, {"__name__": "page"}
    for old, new in edits:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    exec(source, names)
    return SimpleNamespace(**names)


def quadratic(page, N, L, A, **options):
    """A scheme with F₁ = L and F₂ = 3 L, and the quadratic of both signs that solves it exactly.

    L must stand for Tr(A D²u). The values of g at the unknowns are spoilt, since none may be read.
    """
    x, y, h = page.grid(N)
    u = x**2 - 3 * x * y + 2 * y**2 + x
    u -= u.mean()
    F1, switch = np.trace(A @ np.array([[2, -3], [-3, 4]])), np.clip(u / (2.4 * h) + 0.5, 0, 1)
    scheme = page.Scheme([[L]], [[3 * L]], 1.2 * h * u + (3 - 2 * switch) * F1, u, N, **options)
    scheme.g[scheme.unknown()] = 99
    return scheme, u


def test_the_page_runs_as_a_file_without_the_package(tmp_path):
    script = tmp_path / "page.py"
    script.write_text(f"import sys; sys.modules['freetrans_nb'] = None\n{PAGE_SOURCE}", "utf-8")
    run = subprocess.run([sys.executable, "-W", "error", script], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("The error is 0.002130.\n", "")


@pytest.mark.parametrize("seed", range(6))
def test_the_page_has_the_packages_scheme_in_any_units(seed):
    rng, N, unit = np.random.default_rng(seed), 8 + seed, 10.0 ** (3 * seed - 6)

    def matrix():
        a, c = rng.uniform(0.2, 5, 2)
        b = rng.uniform(-1, 1) * min(a, c)
        return -unit * np.array([[a, b], [b, c]])

    operators = [[[matrix() for _ in range(size)] for size in (2, 3, 1)] for _ in range(2)]
    data = (lambda x, y: 20 * unit * np.sin(4 * x + y)), (lambda x, y: x * y)
    problem = ft.Problem(*map(ft.Isaacs, operators), *data, ft.Box((-1, 1), (-1, 1)))
    helper, (x, y, _) = ft.Scheme(problem, N), page.grid(N)
    F1, F2 = ([[page.trace(A, N) for A in row] for row in rows] for rows in operators)
    scheme = page.Scheme(F1, F2, *(function(x, y) for function in data), N)

    v = rng.normal(0, scheme.eps, N**2)
    Tv = scheme.T(v)
    assert np.allclose(Tv, helper.T(v.reshape(N, N)).ravel(), rtol=0, atol=1e-7)
    assert np.allclose(scheme.S(Tv, v), Tv, rtol=0, atol=1e-12)
    lower, upper = scheme.barriers(problem.lam)
    assert np.allclose(upper, ft.Barriers(helper).upper(x, y))
    assert (scheme.G(lower, v) <= 1e-12).all() and (scheme.G(upper, v) >= -1e-12).all()


@pytest.mark.parametrize("A", [[[1, 0], [0, 1]], [[-1, -2], [-2, -5]]])
def test_the_page_refuses_a_matrix_that_would_not_be_monotone(A):
    with pytest.raises(ValueError, match="negative definite and diagonally dominant"):
        page.trace(A, 5)


@pytest.mark.parametrize("mask", MASKS.values(), ids=MASKS)
def test_a_mask_gives_the_packages_answer_however_it_is_set(mask):
    N, (x, y, _) = 17, page.grid(17)
    data = (lambda x, y: 5 * x), (lambda x, y: x * y + y)
    domain = ft.Region(mask, ft.Box((-1, 1), (-1, 1)))
    expected = ft.Scheme(ft.Problem(ft.linear(MIXED), ft.linear(3 * MIXED), *data, domain), N)
    L = page.trace(MIXED, N)
    arguments = [[L]], [[3 * L]], *(function(x, y) for function in data), N
    given, assigned = page.Scheme(*arguments, inside=mask(x, y)), page.Scheme(*arguments)
    assigned.inside = 1 * mask(x, y)
    edited = changed(("np.full(N**2, inside)", "mask(self.x, self.y)"))
    edited.grid.__globals__["mask"] = mask

    unknown, Tv = expected.grid.inside.ravel(), expected.T(x.reshape(N, N)).ravel()
    for scheme in (given, assigned, edited.Scheme(*arguments)):
        u = scheme.T(x)
        assert (scheme.unknown() == unknown).all()
        assert np.allclose(u[unknown], Tv[unknown], rtol=0, atol=1e-7)
        assert np.allclose(scheme.G(u, x), 0) and np.allclose(scheme.S(u, x), u)


@pytest.mark.parametrize("N", [12, 13])
@pytest.mark.parametrize("ends", ["0, 1", "-5, 5", "10, 12", "0, 0.3"])
def test_the_scheme_is_exact_on_quadratics_on_any_square(ends, N):
    moved = changed((AXIS, AXIS.replace("-1, 1", ends)))
    scheme, u = quadratic(moved, N, moved.trace(MIXED, N), MIXED)
    assert scheme.unknown().sum() == (N - 2) ** 2
    assert np.allclose(scheme.T(u), u, rtol=0, atol=1e-9)
    lower, upper = scheme.barriers(lam=np.linalg.eigvalsh(-MIXED).min())
    assert (scheme.G(lower, u) <= 1e-9).all() and (scheme.G(upper, u) >= -1e-9).all()


@pytest.mark.parametrize(
    "edit",
    [
        ("np.tile(axis, N)", "np.tile(axis / 2, N)"),
        ("np.repeat(axis, N), np.tile(axis, N)", "np.repeat(axis**3, N), np.tile(axis**3, N)"),
        ("np.repeat(axis, N), np.tile(axis, N)", "np.tile(axis, N), np.repeat(axis, N)"),
        (AXIS, "np.linspace(0, 1, N), 2 / (N - 1)"),
    ],
    ids=["rectangle", "graded", "axes swapped", "stale h"],
)
def test_a_grid_without_the_step_h_is_refused(edit):
    with pytest.raises(ValueError, match="must both have the step h"):
        changed(edit).trace(MIXED, 9)


@pytest.mark.parametrize("e", [(1, 2), (2, -1), (0, 2), (-3, 1)])
def test_a_long_step_is_refused_until_the_reach_is_raised(e):
    with pytest.raises(ValueError, match="Raise REACH"):
        page.delta(e, 13)
    wide = changed(("REACH = 1", f"REACH = {np.abs(e).max()}"))
    L = wide.trace(MIXED, 13) - wide.delta(e, 13)
    scheme, u = quadratic(wide, 13, L, MIXED - np.outer(e, e))
    assert scheme.unknown().any() and np.allclose(scheme.T(u), u, rtol=0, atol=1e-9)


@pytest.mark.parametrize("A", [[[-2, -1], [0, -1]], [[-2, 0], [1.5, -1]], [[-1, -5], [5, -1]]])
def test_an_unsymmetric_matrix_is_read_whole(A):
    scheme, u = quadratic(page, 9, page.trace(A, 9), A)
    assert np.allclose(scheme.T(u), u, rtol=0, atol=1e-9)


def test_a_reaction_term_and_another_eps_can_be_added():
    x, y, _ = page.grid(9)
    u, L = x**2 + y, page.trace(-np.eye(2), 9) + 5 * page.identity(81)
    scheme = page.Scheme([[L]], [[L]], -2 + 5.01 * u, u, 9)
    scheme.eps = 0.01
    assert np.allclose(scheme.T(0 * u), u, rtol=0, atol=1e-9)


def test_data_may_be_numbers_but_must_be_finite_and_flat():
    L, zero = page.trace(MIXED, 5), np.zeros(25)
    numbers, arrays = (page.Scheme([[L]], [[L]], 3 + pad, 1 + pad, 5) for pad in (0, zero))
    assert np.array_equal(numbers.T(zero), arrays.T(zero))
    assert np.array_equal(numbers.barriers(0.5), arrays.barriers(0.5))
    with pytest.raises(ValueError, match="infs or NaNs"):
        page.Scheme([[L]], [[L]], 0, np.where(np.arange(25) == 2, -np.inf, 0), 5)
    for wrong in ({"g": zero.reshape(5, 5)}, {"inside": zero.reshape(5, 5) == 0}):
        with pytest.raises(ValueError, match="broadcast"):
            page.Scheme([[L]], [[L]], **{"f": 0, "g": 0, "N": 5} | wrong)


@pytest.mark.parametrize("eps", [0, -0.1])
def test_a_ramp_without_a_width_is_refused(eps):
    page = changed(("1.2 * h", str(eps)))
    L = page.trace(-np.eye(2), 5)
    with pytest.raises(ValueError, match="eps must be positive"):
        page.Scheme([[L]], [[L]], 1, 0, 5).T(np.zeros(25))


@pytest.mark.parametrize("weights", [(-1, -1, 0), (2, -1, 0), (-1e-6, 9, 0), (3, 3, -1)])
@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_a_second_difference_with_the_wrong_sign_is_refused(weights, unit):
    steps = [page.delta(e, 5) for e in ((1, 0), (0, 1), (1, 1))]
    wrong = -unit * sum(w * step for w, step in zip(weights, steps, strict=True))
    L = page.trace(-np.eye(2), 5)
    with pytest.raises(ValueError, match="Mind the sign"):
        page.Scheme([[L]], [[L], [L, wrong]], 1, 0, 5)


def test_only_the_signs_in_the_rows_of_the_unknowns_count_and_round_off_does_not():
    x, y, _ = page.grid(9)
    along_x = page.delta((1, 0), 9)
    nearly_none = (0.1 + 0.2) * along_x - 0.3 * along_x
    L = page.diags(np.where(x < 0.4, 1.0, -1.0)) @ (nearly_none - page.delta((0, 1), 9))
    scheme = page.Scheme([[L]], [[L]], 0.1 * y**2 - 2, y**2, 9, inside=x < 0.4, eps=0.1)
    assert np.allclose(scheme.T(0 * x), y**2, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "wrong", [-np.eye(2), [[-1, 0], [0, -1]], -1, page.trace(MIXED, 6), np.eye(25)]
)
def test_what_is_no_L_for_this_grid_is_told_so(wrong):
    with pytest.raises(ValueError, match=r"N² by N².*trace\(A, N\)"):
        page.Scheme([[wrong]], [[page.trace(MIXED, 5)]], 1, 0, 5)


def test_the_data_need_no_value_where_nothing_reads_them():
    """1/r² is the source of u = −(log r)²/2. The hole's centre is a node."""
    x, y, _ = page.grid(33)
    r, L = np.hypot(x, y), page.trace(-np.eye(2), 33)
    with np.errstate(divide="ignore"):
        f, u = 1 / r**2, -(np.log(r) ** 2) / 2
    g = np.where((abs(x) == 1) & (abs(y) == 1), np.nan, u)  # −Δ does not read the corners
    scheme = page.Scheme([[L]], [[L]], f, g, 33, inside=r > 0.3, eps=1e-9)
    assert abs(scheme.T(0 * x) - u)[scheme.unknown()].max() < 0.01 * np.ptp(u[r > 0.3])
    assert np.isfinite(scheme.barriers(1)).all()
    for source, inside in ((0, r > 0), (f, True)):
        with pytest.raises(ValueError, match="infs or NaNs"):
            page.Scheme([[L]], [[L]], source, g, 33, inside)


def test_a_large_square_needs_a_smaller_eps():
    large = changed((AXIS, AXIS.replace("-1, 1", "0, 10")))
    x, L = large.grid(65)[0], large.trace(-np.eye(2), 65)
    for eps, centre in ((None, 1.70), (1e-5, 5.00)):
        u = large.fixed_point(large.Scheme([[L]], [[L]], 0, x, 65, eps=eps).T, 0 * x)
        assert u[65**2 // 2] == pytest.approx(centre, abs=0.005)


def test_euler_steps_in_the_place_of_T_are_algorithm_1():
    (x, y, h), L, problem = page.grid(9), page.trace(-np.eye(2), 9), ft.examples.example2()
    scheme = page.Scheme([[3 * L], [2 * L]], [[L], [2 * L]], problem.f(x, y), problem.g(x, y), 9)
    u = np.where(scheme.unknown(), 0, scheme.g)
    for _ in range(3):
        v = u
        for _ in range(10):
            u = scheme.S(u, v, rho=0.05 * h**2)
    expected = ft.solve(problem, 9, method="euler", guess=0, n_max=3, m_max=10, quiet=True)
    assert np.allclose(u, expected.u.ravel(), rtol=0, atol=1e-12)


@pytest.mark.parametrize("seed", range(4))
def test_the_damping_that_the_error_names_ends_a_cycle(seed):
    """The strong diffusion is above zero, and u only just gets there, as in notebook 05."""
    rng, N = np.random.default_rng(seed), 11
    contrast, f, depth = rng.uniform((3, 10, 0.17), (4, 20, 0.2))
    L, zero = page.trace(-np.eye(2), N), np.zeros(N**2)
    scheme = page.Scheme([[contrast * L]], [[L]], f, -depth * f, N)
    with pytest.raises(RuntimeError, match=r"Still moving.*theta=0\.2"):
        page.fixed_point(scheme.T, zero, n_max=20)
    u = page.fixed_point(scheme.T, zero, theta=0.2)

    F1, F2 = ft.linear(-contrast * np.eye(2)), ft.linear(-np.eye(2))
    problem = ft.Problem(F1, F2, f, -depth * f, ft.Box((-1, 1), (-1, 1)))
    assert np.allclose(u, ft.solve(problem, N, quiet=True).u.ravel(), rtol=0, atol=1e-6)


def test_short_damped_steps_are_not_taken_for_convergence():
    assert page.fixed_point(np.cos, np.zeros(1), theta=0.01) == pytest.approx(0.7390851332, 1e-9)
    with pytest.raises(RuntimeError, match=r"theta=0\.04"):
        page.fixed_point(lambda u: u + 1, np.zeros(1), theta=0.2)


def test_the_exercises_solve_a_manufactured_problem_to_first_order():
    varying_trace, drift = (defined(name, SOLUTIONS[name]) for name in ("varying_trace", "drift"))
    errors = []
    for N in (17, 33):
        x, y, _ = page.grid(N)
        u, gradient = np.sin(x + 2 * y), np.outer([1, 2], np.cos(x + 2 * y))
        A, b = -np.array([[2 + x, x * y], [x * y, 2 - y]]), np.array([-3 * y, 3 * x])
        L = varying_trace(A, N) + drift(b, N)
        F = -(A[0, 0] + 4 * A[0, 1] + 4 * A[1, 1]) * u + (b * gradient).sum(axis=0)
        scheme = page.Scheme([[L]], [[L]], F, u, N)
        errors.append(abs(scheme.T(u) - u).max())
    assert errors[1] < 0.03 and 1.7 < errors[0] / errors[1] < 2.3
