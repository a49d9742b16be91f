"""One operator dwarfs the other: no digit is lost, and no large error is silent."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import freetrans_nb as ft
from freetrans_nb.examples import INTERVAL, SQUARE
from tests.support.hard_problems import stiff_phase
from tests.support.independent import relative_residual


def flat_bottom(contrast, g, sign):
    """u″ = 4 where u > 0, and 4 / contrast where u < 0; or, with sign = −1, its mirror image."""

    def parabolas(x, zero):
        beyond = np.maximum(abs(x) - zero, 0)
        return 2 * (x**2 - zero**2) / contrast + 2 * (1 - 1 / contrast) * beyond**2

    zero = brentq(lambda zero: parabolas(1, zero) - g, 0, 1)
    F1, F2 = (ft.linear(-1), ft.linear(-contrast))[::sign]
    return ft.Problem(F1, F2, -4 * sign, g * sign, INTERVAL, lambda x: sign * parabolas(x, zero))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("contrast", "g", "n"),
    [(1e3, 0.3, 51), (1e4, 0.1, 101), (300, 0.2, 41), (1e6, 0.5, 33), (1e5, 0.05, 201)],
)
def test_a_phase_that_the_ramp_hides_is_reported_at_its_true_size(contrast, g, n, sign):
    problem = flat_bottom(contrast, g, sign)
    with pytest.warns(ft.AccuracyWarning, match="blurs the phases.*eps='auto'"):
        s = ft.solve(problem, n)
    assert s.eps_error == approx(s.error / np.ptp(s.u), rel=0.05)
    assert ft.solve(problem, n, eps="auto").error < 0.01 * g


@pytest.mark.parametrize(("dim", "n", "count"), [(1, 51, 40), (2, 21, 16), (3, 9, 6)])
def test_no_large_error_from_eps_is_silent(dim, n, count):
    large = 0
    for seed in range(count):
        s = ft.solve(stiff_phase(seed, dim), n, quiet=True)
        sharp = ft.solve(s.scheme.problem, n, eps="auto", guess=s, quiet=True)
        error = abs(s.u - sharp.u)[s.grid.inside].max() / np.ptp(
            [*s.u[s.grid.inside], *s.scheme.system.g]
        )
        assert error < 0.1 or s.notes, seed
        assert error > 0.01 or s.eps_error < 0.05, seed
        large += error >= 0.1
    assert large >= 2


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("contrast", [1e6, 1e9])
def test_the_weak_operator_keeps_its_digits(contrast, order):
    F1, F2 = (ft.linear(-np.eye(2)), ft.linear(-contrast * np.array([[5, 12], [12, 30]])))[::order]
    problem = ft.Problem(F1, F2, lambda x, y: 50 * np.sin(5 * x + 1) * np.cos(4 * y), 0, SQUARE)
    s = ft.solve(problem, 33, eps="auto", quiet=True)
    assert s.converged and s.linear_solves < 100
    # On the ramp, the last digit of H multiplies the large operator.
    assert relative_residual(problem, s) < 1e-14 * contrast


def test_where_the_switch_is_one_the_other_operator_plays_no_part():
    def residual(contrast):
        problem = ft.Problem(ft.linear(-1), ft.linear(-contrast), 1, 2, INTERVAL)
        return ft.Scheme(problem, 33).G(lambda x: 2 + np.sin(3 * x) * (1 - x**2))

    assert (residual(1e15) == residual(1)).all()
