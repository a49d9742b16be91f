"""In lessons 00 to 08 a reader can change the data and Run All, and is told where the text ends.

Edits that only make a lesson quicker are named QUICK.
"""

import numpy as np
import pytest

from freetrans_nb import drawing, labs
from tests.support.edits import run_edited

QUICK_04 = (
    ("n = 41\n", "n = 21\n"),
    ("range(8000)", "range(10)"),
    ("range(1000)", "range(100)"),
    ("[11, 21, 41, 81]", "[5, 9]"),
)
QUICK_06 = (
    ("FINE = 2**14 + 1\nsizes = 2 ** np.arange(4, 12)", "FINE = 129\nsizes = 2 ** np.arange(4, 6)"),
    ("np.arange(7)", "np.arange(2)"),
    ("np.logspace(-4, -0.5, 11)", "np.logspace(-2, -1, 2)"),
    ("np.arange(3, 12) + 1", "np.arange(3, 5) + 1"),
    ('((1, "o"), (4, "s"), (7, "^"))', '((1, "o"),)'),
)
GRIDS_OF_07 = (
    "[100, 120, 140, 160, 170, 172, 190, 210, 230, 250, 260, 262, 300, 400, 500, 600, 700, 1000]"
)


@pytest.fixture
def unrendered(monkeypatch):
    """Build the figures but do not render them, which takes most of a short lesson's time."""
    for module in (drawing, labs):
        monkeypatch.setattr(module, "show", lambda fig, alt: None)


def test_00_converges_when_its_broken_solve_is_given_more_steps():
    assert "'auto': converged" in run_edited("00", ("n_max=2,", "n_max=50,")).printed


@pytest.mark.usefixtures("unrendered")
def test_01_recognises_a_fixed_point():
    lesson = run_edited("01", ("v = x  #", "v = ft.solve(problem, n, eps=eps).u  #"))
    assert "this v is a fixed point" in lesson.printed and not lesson.differs


def test_02_says_that_the_mixed_difference_is_not_exact_on_a_wave():
    row = '("xy", lambda x, y: x * y, 1),'
    lesson = run_edited("02", (row, '("wave", lambda x, y: np.sin(x) * np.sin(y), 1),'))
    assert lesson.differs == ["the corrected formula is exact on wave"]


@pytest.mark.parametrize("B", [[[2, 1], [1, 2]], [[1, -5], [-5, 26]]])
def test_02_reduces_a_matrix_with_no_swap_or_with_many(B):
    lesson = run_edited("02", ("[[3, 7], [7, 19]]", str(B)))
    last = lesson.steps[-1]
    assert min(last.values()) >= 0 and np.allclose(lesson.matrix_of(last), B)


@pytest.mark.usefixtures("unrendered")
def test_02_heats_the_middle_of_a_plate_with_an_even_side():
    lesson = run_edited("02", ("m = 19 ", "m = 20 "), ("b = 0.99", "b = -0.9"))
    hottest = np.array(lesson.grid.at(lesson.monotone == 1))
    assert abs(hottest).max() < lesson.grid.h and not lesson.differs


@pytest.mark.parametrize("factor, sign", [(0.5, "wrong"), (2, "right")])
def test_03_reports_the_sign_on_a_flatter_and_a_steeper_barrier(factor, sign):
    lesson = run_edited("03", ("C2 = abs(f).max()", f"C2 = {factor} * abs(f).max()"))
    assert f"G has the {sign} sign" in lesson.printed
    assert len(lesson.differs) == (2 if sign == "wrong" else 1)


@pytest.mark.usefixtures("unrendered")
def test_04_measures_the_rate_of_a_run_that_would_reach_round_off():
    source = "ft.examples.example1(), ft.examples.u_star"
    lesson = run_edited("04", *QUICK_04, (source, source.replace("()", "('regularised')")))
    assert lesson.observed == pytest.approx(lesson.rho * lesson.mu, rel=0.01)
    assert lesson.outcome(lesson.x / 2, 0.02 * lesson.h**2) == "converges"


@pytest.mark.usefixtures("unrendered")
def test_04_ends_and_says_so_when_the_problem_and_the_step_no_longer_fit_its_lines():
    lesson = run_edited(
        "04",
        *QUICK_04,
        ("ft.examples.example1(), ft", "ft.examples.two_phases(), ft"),
        ("cfl = 1 / (eps + 2 * 3 / h**2)", "cfl = 0.3 * h**2"),
    )
    claims = {"S is the Euler map of `problem`", "these lines find T v"}
    assert claims | {"S contracts and preserves order"} <= set(lesson.differs)
    assert lesson.passed < 100


def test_05_draws_a_single_outer_step():
    lesson = run_edited("05", ("101, 10", "101, 1"), ("[33, 129, 513, 2049]", "[33, 129]"))
    assert len(lesson.iterates) == 2 and lesson.differs == ["the iterates settle"]


@pytest.mark.usefixtures("unrendered")
def test_05_counts_a_slow_run_as_settling():
    lesson = run_edited("05", ("in (101, 401)", "in (101,)"), ("(1, 0.2, 0.1)", "(0.5, 0.02)"))
    assert lesson.runs[101][0.02][-1] > 1e-3 and not lesson.differs


@pytest.mark.usefixtures("unrendered")
def test_06_notices_a_test_function_with_another_second_derivative():
    lesson = run_edited("06", *QUICK_06, ("np.sin(k * x)  #", "x**4  #"))
    assert "the truncation error is at most Λh²k⁴/12" in lesson.differs


@pytest.mark.usefixtures("unrendered")
def test_06_notices_a_family_that_converges():
    lesson = run_edited("06", ("guess=(-1) ** k", "guess=1"), ("arange(5, 13)", "arange(5, 9)"))
    assert lesson.differs == ["the family alternates between two solutions"]


def test_07_brackets_the_readers_own_grids():
    lesson = run_edited("07", (GRIDS_OF_07, "[50, 101, 200]"))
    assert [n for n, ends in lesson.brackets.items() if ends.unique] == [200]
    assert lesson.left.get_xlim()[0] < 50 and not lesson.differs


@pytest.mark.usefixtures("unrendered")
def test_08_reports_a_step_past_the_bound():
    lesson = run_edited("08", ("n = 33\n", "n = 17\n"), ("0.05 * h**2, 60,", "0.12 * h**2, 2,"))
    assert "blew up" in lesson.printed and "the fast solver ends there too" in lesson.differs


@pytest.mark.usefixtures("unrendered")
def test_08_says_that_coarse_grids_do_not_show_the_first_order():
    lesson = run_edited(
        "08", ("[17, 33, 65, 129, 250]", "[17, 33]"), ("[129, 257, 513, 1025]", "[129, 257]")
    )
    assert lesson.orders(lesson.tied)[-1] > 1.5
    assert "the first column tends to the order 1" in lesson.differs
