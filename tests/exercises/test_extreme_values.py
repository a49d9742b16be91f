"""Exercise 11.3 against exact arithmetic, on the inputs where floating point is in doubt."""

from decimal import Decimal, localcontext
from functools import partial
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve, minimize_scalar

from freetrans_nb.exercises import grade
from tests.support.answers import SOLUTIONS, defined

worked = defined("extreme_values", SOLUTIONS["extreme_values"])


def exact(*data):
    """Each formula's roots where it holds, to sixty digits, for the data as they are printed."""
    with localcontext(prec=60):
        a1, a2, f, g, eps = (Decimal(str(value)) for value in data)
        below, above = ((f + 2 * a * g) / (eps + 2 * a) for a in (a2, a1))
        found = [below] * (below <= -eps) + [above] * (above >= eps)
        A, B, C = a1 - a2, eps * (eps + a1 + a2) - (a1 - a2) * g, -eps * (f + (a1 + a2) * g)
        if (square := B * B - 4 * A * C) >= 0:
            roots = [(sign * square.sqrt() - B) / (2 * A) for sign in (-1, 1)]
            found += [u for u in roots if abs(u) <= eps]
        return float(min(found)), float(max(found))


def by_pieces(a1, a2, f, g, eps):
    """An earlier release's worked solution. It is right but for round-off where u = ±ε."""
    k = (a1 - a2) / eps
    roots = np.roots([k, eps + a1 + a2 - k * g, -f - (a1 + a2) * g])
    below, above = ((f + 2 * a * g) / (eps + 2 * a) for a in (a2, a1))
    found = [u.real for u in roots if u.imag == 0 and abs(u) < eps]
    found += [below] * (below <= -eps) + [above] * (above >= eps)
    return min(found), max(found)


def residual(u, a1, a2, f, g, eps):
    return eps * u + 2 * np.interp(u, [-eps, eps], [a2, a1]) * (u - g) - f


def by_fsolve(*data):
    return [fsolve(residual, start, data)[0] for start in (-100, 100)]


def by_scan(*data, points=2001):
    return between(np.r_[-1e7, np.linspace(-data[-1], data[-1], points), 1e7], data)


def by_turning_point(*data):
    """Right: the residual is monotone between the ramp's ends and its one turning point."""
    a1, a2, *_, eps = data
    turn = minimize_scalar(lambda u: (a1 - a2) * residual(u, *data), bounds=(-eps, eps)).x
    return between(np.array([-1e7, -eps, turn, eps, 1e7]), data)


def between(u, data):
    cells = np.flatnonzero(np.diff(residual(u, *data) > 0))
    return [brentq(residual, u[k], u[k + 1], data) for k in cells[[0, -1]]]


def test_the_worked_solution_finds_a_root_on_a_corner():
    assert worked(1, 4, 0.24, 0.1, 0.2) == pytest.approx((0.2, 0.2))
    for a1, a2, g, eps, side in product(
        (1, 1.5, 6), (0.3, 2.5, 4), (0.1, -0.25, -0.5, 7), (0.001, 0.1, 0.2, 0.3), (-1, 1)
    ):
        f = round(side * eps**2 + 2 * (a1 if side > 0 else a2) * (side * eps - g), 10)
        assert worked(a1, a2, f, g, eps) == pytest.approx(exact(a1, a2, f, g, eps), rel=1e-6)


def test_the_worked_solution_holds_over_many_scales():
    rng = np.random.default_rng(0)
    for _ in range(2000):
        a1, a2, size, eps = (10 ** rng.uniform((-2, -2, -3, -6), (2, 2, 3, 1))).tolist()
        g = size * rng.normal()
        f = -2 * g * (a1 + (a2 - a1) * rng.uniform(-0.5, 1.5))  # so that often some |u| < ε
        assert worked(a1, a2, f, g, eps) == pytest.approx(exact(a1, a2, f, g, eps), rel=1e-6)


def six_significant_digits(*data):
    return [float(f"{u:.6g}") for u in exact(*data)]


@pytest.mark.parametrize("function", [exact, by_pieces, by_turning_point, six_significant_digits])
def test_right_answers_pass(function):
    assert {grade("extreme_values", function, seed).outcome for seed in range(10)} == {"correct"}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("function", [by_fsolve, by_scan, lambda *data: np.round(exact(*data), 6)])
def test_the_fixed_inputs_refuse_what_is_right_only_as_a_rule(function):
    assert grade("extreme_values", function, seed=0).outcome == "wrong"


@pytest.mark.parametrize("points", [10_001, 100_000, 100_001, 120_001, 1_000_001])
def test_no_scan_is_fine_enough(points):
    verdict = grade("extreme_values", partial(by_scan, points=points), seed=0)
    assert verdict.outcome == "wrong" and "solution should be" in verdict.detail


def test_rescaled_data_keep_the_solutions_that_the_check_expects():
    scales = set()

    def recorded(*data):
        scales.add(data[-1])
        return exact(*data)

    assert {grade("extreme_values", recorded, seed).outcome for seed in range(15)} == {"correct"}
    assert len(scales) > 25
