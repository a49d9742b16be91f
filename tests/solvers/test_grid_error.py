"""The estimate of the grid's error, against closed forms."""

import re
import warnings

import numpy as np
import pytest
from pytest import approx

import freetrans_nb as ft
from freetrans_nb import examples
from freetrans_nb.examples import INTERVAL, SQUARE
from freetrans_nb.scheme.linalg import LinearSolver
from freetrans_nb.scheme.system import System
from freetrans_nb.solvers import accuracy
from tests.support.hard_problems import ARC, high_contrast, spheres, wave_front
from tests.support.independent import random_problem

L = ft.linear(-np.eye(2))
BEST = {"eps": "auto", "boundary": "cut"}
DISC = ft.Region(lambda x, y: np.hypot(x, y) < 1, SQUARE)
pytestmark = pytest.mark.filterwarnings("error")


def test_the_papers_rule_is_named_where_it_is_the_cause():
    def exact(x, y):
        return 1 - x**2 - y**2 - 0.91 * np.log(np.hypot(x, y)) / np.log(0.3)

    annulus = ft.Region(lambda x, y: (np.hypot(x, y) > 0.3) & (np.hypot(x, y) < 1), SQUARE)
    problem = ft.Problem(L, L, 4, 0, annulus, exact)
    with pytest.warns(ft.AccuracyWarning, match="the grid may have moved.*boundary='cut'"):
        s = ft.solve(problem, 65)
    assert s.grid_error == approx(s.error / np.ptp(s.u), rel=0.3)
    assert f"error from the grid: about {100 * s.grid_error:.1f} %" in repr(s)
    assert ft.solve(problem, 65, boundary="cut").error < 0.01 * np.ptp(s.u)


def test_a_source_that_the_grid_does_not_resolve_warns_until_it_does():
    def source(x, y):
        return np.exp(-(x**2 + y**2) / 2e-4) / (2e-4 * np.pi)

    problem = ft.Problem(L, L, source, 0, DISC)
    for n in (64, 65):
        with pytest.warns(ft.AccuracyWarning, match="the grid may have moved.*finer grid"):
            ft.solve(problem, n, **BEST)
    assert ft.solve(problem, 321, **BEST).interpolate(0.5, 0) == approx(0.1103, abs=1e-4)


@pytest.mark.parametrize("n", [*range(33, 41), 64, 65])
def test_example_2_is_within_its_estimate_and_does_not_warn(n):
    s = ft.solve(examples.example2(), n)
    assert 1 < s.grid_error / (s.error / 2) < 6


@pytest.mark.parametrize("n", [17, 64, 200])
def test_a_jump_in_g_at_a_corner_is_no_alarm(n):
    lid = ft.Problem(L, L, 0, lambda x, y: y == 1, SQUARE)
    assert ft.solve(lid, n, eps="auto").grid_error < 0.05


def test_a_finer_grid_overrules_a_coarse_one_that_sees_too_little():
    problem = random_problem(143, 2)
    s, fine = (ft.solve(problem, n, **BEST) for n in (30, 117))
    assert abs(s.u - fine.u[::4, ::4])[s.grid.inside].max() < 0.01 * np.ptp(s.u)
    coarse = ft.solve(problem, 15, eps=s.eps, boundary="cut", guess=s, quiet=True)
    difference = (coarse.u - s.interpolate(*coarse.grid.coords))[coarse.grid.inside]
    assert abs(difference).max() > 0.05 * np.ptp(s.u) and s.grid_error < 0.05


@pytest.mark.parametrize(("problem", "n"), [(random_problem(16, 2), 17), (high_contrast(0), 40)])
def test_the_finer_grid_gets_a_start_from_which_it_can_call_an_alarm_off(problem, n):
    """From the kinks of plain interpolation, its solve stalls or strays, and the alarm stands."""
    s = ft.solve(problem, n, eps="auto")
    fine = ft.solve(problem, 3 * n - 2, eps=s.eps, boundary="cut", guess=s, quiet=True)
    error = abs(s.u - fine.u[::3, ::3])[s.grid.inside].max() / np.ptp(s.u)
    assert error < 0.02 and error < s.grid_error < 0.05


@pytest.mark.parametrize(
    ("n", "waves", "height", "remedy"),
    [
        (21, 8, 1, "boundary='cut'"),  # the edge's error is under 5 %, but much of the whole
        (21, 12, 3, "boundary='cut'"),  # it is a small part of the whole, but over 5 %
        (33, 12, 3, "use a finer grid"),
        (41, 20, 3, "use a finer grid"),
    ],
)
def test_cut_arms_are_advised_where_they_would_change_much(n, waves, height, remedy):
    def ripple(x, y):
        return height * np.sin(waves * x) * np.sin(waves * y)

    problem = ft.Problem(L, L, lambda x, y: 4 + 2 * waves**2 * ripple(x, y), ripple, DISC)
    s, cut = (ft.solve(problem, n, quiet=True, **options) for options in ({"eps": "auto"}, BEST))
    change = abs(s.u - cut.u)[s.grid.inside].max() / np.ptp(s.u[s.grid.inside])
    assert s.notes[0].endswith(remedy)
    assert ("cut" in remedy) == (change > 0.05 or change > s.grid_error / 3)


def test_a_finer_grid_does_not_talk_a_real_error_down():
    """The finer grid has an error too, so its distance from u is less than u's error."""

    def exact(x, y):
        return np.sin(3 * np.pi * x) * np.sin(3 * np.pi * y)

    problem = ft.Problem(L, L, lambda x, y: 18 * np.pi**2 * exact(x, y), 0, SQUARE, exact)
    with pytest.warns(ft.AccuracyWarning, match="most of all near [^;]*; use a finer grid"):
        s = ft.solve(problem, 19, eps="auto")
    fine = ft.solve(problem, 37, eps=s.eps, quiet=True)
    distance = abs(s.u - fine.u[::2, ::2]).max() / np.ptp(s.u)
    assert distance < 0.05 and s.grid_error == approx(3 * distance, rel=0.01)
    assert s.grid_error > s.error / np.ptp(s.u)


@pytest.mark.parametrize("least_radius", [0, 1e-12, 1e-4])
def test_data_that_are_singular_at_the_centre_do_not_leave_a_false_alarm_standing(least_radius):
    """No node of this grid is at the centre, but one of a grid twice as fine would be."""
    s = ft.solve(wave_front(least_radius), 64, eps="auto")
    assert s.error / np.ptp(s.u) == approx(0.019, abs=1e-3) and 0.019 < s.grid_error < 0.05


@pytest.mark.parametrize(
    ("inner", "dim", "n"), [(0.2, 3, 37), (0.3, 3, 21), (0.1, 2, 39), (0.2, 2, 46), (0.5, 2, 32)]
)
def test_the_error_of_the_papers_rule_is_never_missed(inner, dim, n):
    with pytest.warns(ft.AccuracyWarning, match="the grid may have moved.*boundary='cut'"):
        s = ft.solve(spheres(inner, dim), n)
    assert s.error > 0.05 and s.grid_error > 2 / 3 * s.error


@pytest.mark.parametrize("n", [49, 57, 64, 65])
def test_a_hole_that_the_coarse_grid_misses_does_not_inflate_the_estimate(n):
    with pytest.warns(ft.AccuracyWarning, match="the grid may have moved.*boundary='cut'"):
        s = ft.solve(spheres(inner=0.04, dim=2), n)
    assert s.grid_error == approx(s.error, rel=0.25)


def test_the_estimate_does_without_cut_arms_if_g_has_no_value_on_the_edge():
    def g(x, y):
        return np.where(abs(np.hypot(x, y) - 0.9) < 1e-9, np.nan, x * y)

    problem = ft.Problem(L, L, 0, g, ft.Region(lambda x, y: np.hypot(x, y) < 0.9, SQUARE))
    with pytest.raises(ValueError, match="g is nan"):
        ft.solve(problem, 34, boundary="cut")
    assert ft.solve(problem, 34, eps="auto").grid_error < 0.01


@pytest.mark.parametrize("boundary", ["cut", "extended"])
@pytest.mark.parametrize("n", [41, 101])
def test_a_jump_in_g_is_located_and_said_to_be_local(n, boundary):
    with pytest.warns(ft.AccuracyWarning, match=r"at only \d+ of .*no grid cures a jump in g"):
        s = ft.solve(ARC, n, eps="auto", boundary=boundary)
    x, y = map(float, re.search(r"near x = (\S+), y = (\S+);", s.notes[0]).groups())
    assert np.hypot(x - 0.3, abs(y) - np.sqrt(0.91)) < 3 * s.grid.h


def count_work(monkeypatch):
    """A list that gains the number of unknowns of each linear solve from now on."""
    sizes, solve = [], LinearSolver.solve

    def counted(self, weights, shift, b, rtol):
        sizes.append(b.size)
        return solve(self, weights, shift, b, rtol)

    monkeypatch.setattr(LinearSolver, "solve", counted)
    return sizes


def test_a_high_contrast_gets_a_cheap_estimate_from_a_solve_that_has_settled(monkeypatch):
    s = ft.solve(high_contrast(), 138, eps="auto", quiet=True)
    sizes = count_work(monkeypatch)
    assert not s.notes and 0.003 < s.grid_error < 0.012  # twice as fine a grid is 0.3 % away
    assert sum(sizes) < s.linear_solves * s.grid.inside.sum() / 4


def test_a_solve_that_does_not_settle_is_stopped_by_the_budget_and_not_used(monkeypatch):
    s = ft.solve(examples.isaacs_2d(), 129, quiet=True)
    monkeypatch.setattr(System, "is_zero", lambda *args, **options: False)
    sizes = count_work(monkeypatch)
    assert s.grid_error is None and "error from the grid: unknown" in repr(s)
    assert 0 < sum(sizes) < s.linear_solves * s.grid.inside.sum()


@pytest.mark.parametrize("estimate", ["check_eps", "check_grid", "wall_notes"])
def test_an_interrupt_during_the_estimates_returns_the_solution(monkeypatch, estimate):
    def interrupt(*args):
        raise KeyboardInterrupt

    expected = ft.solve(examples.example2(), 33)
    monkeypatch.setattr(accuracy, estimate, interrupt)
    with pytest.warns(ft.AccuracyWarning, match="estimates of its error were interrupted"):
        s = ft.solve(examples.example2(), 33)
    assert s.converged and s.interrupted and (s.u == expected.u).all()
    assert s.grid_error is None and "interrupted" in repr(s)
    with pytest.warns((ft.ConvergenceWarning, ft.AccuracyWarning), match="interrupted"):
        assert ft.bracket(examples.three_solutions(), 41).interrupted


@pytest.mark.parametrize("eps", [None, "auto"])
@pytest.mark.parametrize("branch", examples.three_solutions_exact())
def test_the_coarse_solve_stays_on_the_branch(branch, eps):
    s = ft.solve(examples.three_solutions(), 401, eps=eps, method="newton", guess=branch)
    assert s.u[200] == approx(branch(0.0), abs=0.01) and s.grid_error < 0.02


@pytest.mark.parametrize("n", [127, 348, 400, 452])
def test_a_repelling_branch_is_kept_with_no_coarse_node_on_the_ramp(n):
    middle = examples.three_solutions_exact()[1]
    s = ft.solve(examples.three_solutions(), n, eps="auto", method="newton", guess=middle)
    assert s.u.max() == approx(middle(0.0), abs=0.005) and s.grid_error < 0.05


def test_a_tiny_grid_has_no_estimate_and_says_so():
    s = ft.solve(examples.three_solutions(), 3, eps="auto")
    assert s.grid_error is None and "error from the grid: unknown" in repr(s)


def test_a_run_that_did_not_converge_has_no_estimate():
    assert ft.solve(examples.two_phases(), 51, n_max=1, quiet=True).grid_error is None


def test_trouble_on_the_coarse_grid_is_no_error():
    F, nodes = ft.linear(-1), np.linspace(-1, 1, 21).round(9)
    table = dict(zip(nodes, np.cos(nodes), strict=True))
    known_at_nodes = ft.Problem(F, F, lambda x: table[round(x, 9)], 0, INTERVAL)
    assert ft.solve(known_at_nodes, 21, eps="auto").grid_error is None

    singular_at_0 = ft.Problem(F, F, lambda x: abs(x) ** -0.1, 0, INTERVAL)
    assert ft.solve(singular_at_0, 22, eps="auto").grid_error < 0.05

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ft.AccuracyWarning)
        one_row = ft.solve(ft.Problem(L, L, 1, 0, ft.Box((0, 10), (0, 1))), 21)
    assert one_row.converged and one_row.grid_error is not None
