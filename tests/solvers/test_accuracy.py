"""No silent wrong answer: ε in any units, its estimated error, and Pucci's sampling."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import freetrans_nb as ft
from freetrans_nb import examples
from freetrans_nb.examples import INTERVAL, SQUARE
from tests.support.independent import random_problem, random_size, residual

L = ft.linear(-np.eye(2))
UNIT_SQUARE = ft.Box((0, 1), (0, 1))
LINE = examples.two_phases()


def in_units(problem, x=1.0, u=1.0, F=1.0):
    """The same problem on a box, with lengths, values and diffusions multiplied by these."""

    def scaled(data, factor):
        return lambda *p: (
            factor * (data(*(c / x for c in p)) if callable(data) else data + 0 * p[0])
        )

    F1, F2 = (ft.Isaacs([[F * A for A in r] for r in G.rows]) for G in (problem.F1, problem.F2))
    box = ft.Box(*(x * np.array(problem.domain.box.sides)))
    return ft.Problem(F1, F2, scaled(problem.f, F * u / x**2), scaled(problem.g, u), box)


def trap(contrast):
    def bump(x, y):
        return 0.2 * np.exp(-50 * x**2) * (y == 1)

    return ft.Problem(L, ft.linear(-contrast * np.eye(2)), 2, bump, SQUARE)


SLOW = ft.Problem(ft.linear(-1e-9), ft.linear(-1e-9), 0, 1, INTERVAL)
SPOILT = {  # the problem, n, a bad eps, the cause, and the right value at the centre
    "warm plate": (ft.Problem(L, L, 0, 293, ft.Box((0, 5), (0, 5))), 65, None, "rivals", 293),
    "slow diffusion": (SLOW, 101, 1e-6, "rivals", 1),
    "no diffusion to speak of": (SLOW, 101, 1.0, "rivals", 1),
    "small data": (in_units(LINE, u=0.03), 101, None, "blurs", 0.03 * LINE.exact(0.0)),
    "caught on the ramp": (trap(300), 33, None, "blurs", 0.599),
    "caught deep on the ramp": (trap(10_000), 33, None, "blurs", 0.599),
}


@pytest.mark.parametrize(("problem", "n", "eps", "cause", "centre"), SPOILT.values(), ids=SPOILT)
def test_a_bad_eps_warns_with_a_fair_estimate_and_auto_mends_it(problem, n, eps, cause, centre):
    with pytest.warns(ft.AccuracyWarning, match=f"{cause}.*eps='auto'"):
        bad = ft.solve(problem, n, eps=eps)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        good = ft.solve(problem, n, eps="auto")
        assert cause in repr(ft.solve(problem, n, eps=eps, quiet=True))
    assert good.u[(n // 2,) * good.u.ndim] == approx(centre, rel=2e-3)
    assert bad.eps_error == approx(abs(bad.u - good.u).max() / np.ptp(bad.u), rel=0.3)


@pytest.mark.parametrize(("length", "cause"), [(2, "blurs"), (4, "rivals")])
def test_where_both_jobs_of_eps_do_harm_the_note_names_the_greater(length, cause):
    """The term ε u is about 0.4 ε length² times the diffusion: a fifth of it, or more than all."""
    problem = ft.Problem(ft.linear(-1), ft.linear(-10), 0.1, 0, ft.Box((-length, length)))
    assert cause in ft.solve(problem, 41, quiet=True).notes[0]


@pytest.mark.parametrize("method", ["euler", "picard", "newton", "lowest", "highest"])
def test_every_method_warns_and_takes_auto(method):
    problem = ft.Problem(L, L, 0, 293, ft.Box((0, 5), (0, 5)))
    with pytest.warns(ft.AccuracyWarning):
        ft.solve(problem, 9, method=method, stop_early=True)
    s = ft.solve(problem, 9, eps="auto", method=method, stop_early=True)
    assert s.u == approx(293, rel=2e-4)


@pytest.mark.parametrize(("dim", "n"), [(1, 201), (2, 25), (3, 9)])
def test_auto_gives_one_answer_in_any_units(dim, n):
    problem = {1: LINE, 2: examples.isaacs_2d(), 3: replace(random_problem(0, 3), f=9.0)}[dim]
    s = ft.solve(in_units(problem), n, eps="auto", quiet=True)
    unit, unit_error = s.u, s.grid_error
    for x, u, F in 10.0 ** np.random.default_rng(dim).uniform(-9, 9, (8, 3)):
        s = ft.solve(in_units(problem, x, u, F), n, eps="auto", quiet=True)
        assert abs(s.u / u - unit).max() < abs(unit).max() / (n - 1) ** 2
        assert s.eps_error < 1e-3 and s.grid_error == approx(unit_error, abs=2e-3)


@pytest.mark.parametrize(("dim", "n", "count"), [(1, 101, 16), (2, 17, 8), (3, 7, 3)])
def test_units_change_neither_the_answer_of_auto_nor_its_work(dim, n, count):
    rng = np.random.default_rng(dim)
    for seed in range(count):
        problem = random_problem(seed, dim)
        unit = ft.solve(in_units(problem), n, eps="auto", quiet=True)
        for x, u, F in 10.0 ** rng.uniform(-9, 9, (3, 3)):
            s = ft.solve(in_units(problem, x, u, F), n, eps="auto", quiet=True)
            assert s.converged and s.linear_solves <= 1.5 * unit.linear_solves, seed
            assert abs(s.u / u - unit.u).max() < 0.1 * np.ptp(unit.u) / (n - 1) ** 2, seed


def test_a_problem_in_si_units_is_as_quick_as_one_of_size_one():
    def source(x, y):
        return np.sin(5 * x + 1) * np.cos(4 * y)

    small = ft.Problem(L, ft.linear(-0.01 * np.eye(2)), source, 0, SQUARE)
    large = in_units(small, x=1000, u=1e6, F=1e-4)
    one, si = (ft.solve(problem, 33, eps="auto", quiet=True) for problem in (small, large))
    assert si.linear_solves <= one.linear_solves + 2 and si.u == approx(1e6 * one.u, abs=100)
    assert si.scheme.width > 1e6 * np.spacing(abs(si.u).max())


@pytest.mark.parametrize("eps", [None, 1e-17, 3.0])
def test_a_number_for_eps_is_both_the_rate_and_the_width(eps):
    scheme = ft.Scheme(in_units(LINE, x=1000, u=1e6, F=1e-4), 33, eps=eps)
    assert scheme.width == scheme.eps == (eps or 1.2 * scheme.grid.h)


def test_the_thin_ramp_of_auto_is_solved_on_random_problems():
    for seed in range(40):
        problem = in_units(random_problem(seed, 1), F=1e-9 if seed % 2 else 1)
        s = ft.solve(problem, random_size(seed, 1), eps="auto", quiet=True)
        size = abs(problem.f(*s.grid.coords)).max()
        left = residual(problem, s.grid, s.eps, s.u, width=s.scheme.width)
        assert abs(left).max() < 1e-6 * size, seed


def test_auto_keeps_second_order():
    coarse, fine = (ft.solve(examples.example2(), n, eps="auto").error for n in (33, 129))
    assert np.log(coarse / fine) / np.log(4) == approx(2, abs=0.05)


def test_auto_copes_with_no_data_at_all():
    s = ft.solve(ft.Problem(L, L, 0, 0, SQUARE), 9, eps="auto")
    assert s.eps > 0 and s.eps_error == 0 and not s.u.any()


@pytest.mark.parametrize(
    "problem",
    [examples.example1(), examples.example1("regularised"), LINE, examples.three_solutions()]
    + [examples.example2(), examples.isaacs_2d()],
)
def test_the_examples_do_not_warn(problem):
    for n in (41, 51, 65, 101, 250, 401) if problem.domain.dim == 1 else (33, 50, 65):
        assert ft.solve(problem, n).notes == []


@pytest.mark.parametrize("n", [41, 51, 65, 101, 250, 401])
def test_the_cycling_example_warns_just_where_it_is_over_5_percent_off(n):
    s = ft.solve(examples.cycling(), n, quiet=True)
    assert bool(s.notes) == (s.error > 0.05 * np.ptp(s.u)) == (n < 65)


@pytest.mark.parametrize("offset", [0, 293, 101_325, -1e7, 1e9, 1e11])
def test_auto_is_right_whatever_the_offset(offset):
    s = ft.solve(ft.Problem(L, L, 1, offset, UNIT_SQUARE), 65, eps="auto")
    assert s.u[32, 32] - offset == approx(0.07367, rel=1e-3, abs=50 * np.spacing(abs(offset)))
    assert not s.notes


@pytest.mark.parametrize(
    ("offset", "eps", "cause"),
    [(293, None, "rivals"), (101_325, 1e-5, "rivals"), (1e14, "auto", "huge offset")],
)
def test_an_offset_hides_no_error(offset, eps, cause):
    with pytest.warns(ft.AccuracyWarning, match=cause):
        s = ft.solve(ft.Problem(L, L, 1, offset, UNIT_SQUARE), 65, eps=eps)
    assert abs(s.u[32, 32] - offset - 0.07367) > 0.05 * 0.07367


@pytest.mark.parametrize(("dim", "n"), [(1, 5), (1, 20_001), (2, 9), (2, 90), (3, 12)])
@pytest.mark.parametrize("value", [293.15, -1e-7])
def test_a_constant_solution_does_not_warn(dim, n, value):
    F = ft.linear(-np.eye(dim))
    s = ft.solve(ft.Problem(F, F, 0, value, ft.Box(*[(0, 5)] * dim)), n, eps="auto")
    assert s.u == approx(value, rel=1e-8) and not s.notes


def test_a_quiet_solve_leaves_the_estimate_until_it_is_asked_for():
    s = ft.solve(LINE, 101, quiet=True)
    assert s.scheme.system.linear.solves == s.linear_solves and "grid_error" not in vars(s)
    assert "estimated error from eps: about" in repr(s)
    assert s.scheme.system.linear.solves == s.linear_solves + 1


@pytest.mark.parametrize("ratio", [2, 3, 10, 30])
@pytest.mark.parametrize("kind", ["max", "min"])
def test_pucci_is_within_one_per_cent_at_its_worst_angle(ratio, kind):
    F = ft.pucci(1, ratio, kind)
    angle = np.pi / (2 * (sum(map(len, F.rows)) - 2))

    def axes(x, y):
        return x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)

    def u(x, y):
        a, b = axes(x, y)
        return (a**2 - b**2 / ratio) * (1 if kind == "max" else -1)

    slim = ft.Region(lambda x, y: ratio * axes(x, y)[0] ** 2 + axes(x, y)[1] ** 2 < 1, SQUARE)
    for domain in (SQUARE, slim):
        s = ft.solve(ft.Problem(F, F, 0, u, domain, u), 25, eps="auto", boundary="cut")
        assert 0 < s.error < 0.0105 * abs(s.u).max()
