"""Where a lesson invites a change, a reader can make it and Run All."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import freetrans_nb as ft
from freetrans_nb import labs
from tests.support.edits import run_edited

OUR_F1 = "F1 = ft.Isaacs([[A(2, 1, 2), A(1, 0, 3)], [A(2, -1, 2), A(3, 0, 1)]])"
OUR_DISC = "\ndisc = ft.Region(lambda x, y: x**2 + y**2 < 1, square)"
OUR_DATA = "f=lambda x, y: 20 * x, g=lambda x, y: x * y + 0.25"
OUR_SQUARE = "np.linspace(-1, 1, N, retstep=True)\n    return"
ORDERS = "the orders are 1, 2 and 2"
AGREES = "the page and ft agree at every node"

# Edits that only save time: coarser grids, and fewer of them.
QUICK_10 = (
    ("mine, n=129", "mine, n=33"),
    ("[17, 33, 65, 129, 257]", "[17, 33]"),
    ("g=0.0), n=129", "g=0.0), n=17"),
    ("[25, 33, 47, 65, 91, 129, 181]", "[25]"),
    ('"n_max": 60', '"n_max": 2'),
)
QUICK_14 = (
    ("problem, 65, quiet", "problem, 9, quiet"),
    ("    N = 65\n", "    N = 17\n"),
    ("for N in (11, 21, 41)]", "for N in (11,)]"),
)


@pytest.fixture(autouse=True)
def quick_figures(monkeypatch, tmp_path):
    """Figures are drawn but not rendered, and what a lesson saves goes to a scratch folder."""
    monkeypatch.setattr(labs, "show", lambda fig, alt: plt.close(fig))
    monkeypatch.chdir(tmp_path)


def new_square(low, high):
    return OUR_SQUARE, OUR_SQUARE.replace("-1, 1", f"{low}, {high}")


@pytest.mark.parametrize(
    "edit",
    [
        ("f=2.0,", "f=lambda x: 10 * np.sin(3 * x),"),
        ("ft.linear(-4),", "ft.linear(-0.01),"),
        ("g=lambda x: x,", "g=0,"),
        ("ft.Box((-1, 1)),", "ft.Box((0, 3)),"),
        ("s = ft.solve(problem, n=101)", "s = ft.solve(problem, n=11, eps=0.01)"),
    ],
    ids=["source", "contrast", "constant g", "interval", "grid"],
)
def test_lesson_00_checks_the_first_solve_by_hand_whatever_its_numbers(edit):
    lesson = run_edited("00", edit)
    assert lesson.s.converged and abs(lesson.G).max() < 1e-6 and not lesson.differs


def test_lesson_10_takes_an_ellipse_and_constant_data_and_keeps_the_result(tmp_path):
    lesson = run_edited(
        "10",
        *QUICK_10,
        (OUR_DISC, OUR_DISC.replace("y**2", "2 * y**2")),
        (OUR_DATA, "f=5, g=-0.2"),
        ('choice = "auto"', "choice = None"),
        ("KEEP = False", "KEEP = True"),
    )
    assert lesson.solution.converged and set(lesson.differs) <= {ORDERS}
    assert lesson.faint.f(np.zeros(1), np.zeros(1)) == pytest.approx(0.05)
    for cause in ("rivals the diffusion", "blurs the phases"):  # as section 4's answer says
        assert any(cause in warning for warning in lesson.warned)
    (file,) = tmp_path.glob("results-*/solution.npz")
    with np.load(file) as saved:
        x, y = np.meshgrid(saved["x"], saved["y"], indexing="ij")
        assert (saved["inside"] == (x**2 + 2 * y**2 < 1)).all()


def test_lesson_10_takes_other_operators_on_a_box_away_from_the_origin():
    """A linear g with no source is the solution, for any operators."""
    lesson = run_edited(
        "10",
        *QUICK_10,
        (OUR_F1, "F1 = ft.linear(A(1, 2, 5))"),
        (OUR_DATA, "f=0, g=lambda x, y: x - 2 if y > 0 else 0"),
        (OUR_DISC, "\ndisc = ft.Box((1, 3), (3, 4))"),
    )
    x, _ = lesson.solution.grid.coords
    assert np.allclose(lesson.solution.u, x - 2, atol=1e-4)
    assert np.allclose(100 * lesson.runs[1].interpolate([1.5, 2.5], 3.5), [-0.5, 0.5], atol=1e-4)
    assert lesson.printed.count("• ") == len(lesson.attempts)


@pytest.mark.parametrize(("exact", "true"), [("x - y**2 - 0.3", True), ("x + y**2", False)])
def test_lesson_10_measures_the_order_for_another_solution_or_says_that_it_fails(exact, true):
    """The second `exact` is not the function whose Hessian the lesson has."""
    lesson = run_edited(
        "10",
        *QUICK_10,
        ("* (x - y**2 + 0.2)", f"* ({exact})"),
        ("y**2, x - y**2 + 0.2", "y**2, x - y**2 - 0.3"),
    )
    assert (lesson.orders["cut, g = 0"] > 1.7) == true
    assert true or ORDERS in lesson.differs


def test_lesson_10_slices_a_readers_own_solid():
    lesson = run_edited(
        "10", ("domain=ball,", "domain=ft.Box((0, 1), (0, 1), (2, 3)),"), ("3d, n=41", "3d, n=11")
    )
    assert lesson.solid.converged and np.allclose(lesson.heights, [2.35, 2.65])


def test_lesson_11_compares_the_gap_with_a_cell_on_other_grids():
    lesson = run_edited("11", ("for n in (29, 33, 65, 73):", "for n in (21,):"))
    assert lesson.gaps[0] < lesson.change
    assert lesson.differs[-1] == "a finer grid can have a larger gap"  # one grid cannot show it


@pytest.mark.parametrize(
    ("edits", "differs"),
    [
        ([new_square(0, 10), ("self.eps = 1.2 * h if", "self.eps = 1e-5 if")], set()),
        ([("REACH = 1 ", "REACH = 2 ")], {AGREES}),
    ],
    ids=["large square and thin ramp", "reach"],
)
def test_lesson_14_runs_to_its_end_with_a_changed_page(edits, differs):
    lesson = run_edited("14", *QUICK_14, *edits)
    assert {claim for claim in lesson.differs if "cycle" not in claim} == differs
    # The wind blows on the reader's square: the arch is on its right side, and u rises to it.
    middle = lesson.in_a_wind(0, 11)[:, 5]
    assert (middle[0], middle[-1]) == (0, 1) and (np.diff(middle[1:-1]) > 0).all()


def test_lesson_14_takes_a_hole_a_disc_with_constant_data_and_algorithm_1():
    """−Δu = 4 on a disc of radius 1/2 has u(0) = 1/4. The paper's boundary rule adds a little."""
    hole = ("exact, N)\n", "exact, N, inside=x**2 + y**2 > 1/4)\n")
    disc = (
        "isaacs = replace(ft.examples.isaacs_2d(), domain=square)",
        "laplace = ft.linear(-np.eye(2))\n"
        "disc = ft.Region(lambda x, y: x**2 + y**2 < 0.25, square)\n"
        "isaacs = ft.Problem(laplace, laplace, 4, 0, disc)",
    )
    lesson = run_edited("14", *QUICK_14, hole, disc)
    u = lesson.fixed_point(lesson.on_the_page(lesson.isaacs, 41).T, np.zeros(41**2))
    assert 0.25 < u.max() < 0.27 and not lesson.differs

    # Section 2 gives Algorithm 1 in terms of the `scheme` and the `h` that its cells leave.
    u = v = np.zeros(17**2)
    for _ in range(30):
        u = lesson.scheme.S(u, v, rho=0.05 * lesson.h**2)
    run = ft.solve(lesson.isaacs, 17, method="euler", guess=0, n_max=1, m_max=30, quiet=True)
    assert np.allclose(u, run.u.ravel())
