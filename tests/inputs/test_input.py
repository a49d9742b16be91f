"""Input as people type it works, and wrong input is refused with its cause."""

import math
import tracemalloc
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy import interpolate

import freetrans_nb as ft
from freetrans_nb.examples import INTERVAL, SQUARE

LINE = ft.examples.two_phases()
PLANE = ft.examples.isaacs_2d()
SYMPY_EXPRESSION = SimpleNamespace(free_symbols={"x"})  # SymPy is not a dependency
FLAT_HESSIAN = ft.manufacture(PLANE.F1, PLANE.F2, PLANE.g, lambda x, y: [0, 1, 0], SQUARE)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (2, lambda x: 2 + 0 * x),
        (np.float32(2), lambda x: 2 + 0 * x),
        (lambda x: np.array([x]), lambda x: x),
        (interpolate.CubicSpline([-1, 0, 1], [1, 0, 1]), np.square),
        (interpolate.RegularGridInterpolator([[-1, 0, 1]], np.array([1.0, 0, 1])), np.abs),
        (np.poly1d([1, 0, 0]), np.square),
        (lambda x: 2, lambda x: 2 + 0 * x),
        (math.sin, np.sin),
        (lambda x: 1 if x > 0 else -1, lambda x: np.where(x > 0, 1.0, -1.0)),
        (lambda x: max(x, 0), lambda x: np.maximum(x, 0)),
        (lambda x: np.linalg.norm([x]), np.abs),
        (lambda x: x > 0, lambda x: 1.0 * (x > 0)),
    ],
)
def test_data_as_typed(typed, meant):
    first, second = (
        ft.solve(replace(LINE, f=d, g=d), 21, guess=d, quiet=True) for d in (typed, meant)
    )
    assert first.u == approx(second.u)


def test_scipy_interpolators_serve_as_data():
    def plane(x, y):
        return 1 + x + 2 * y

    axis = np.linspace(-1, 1, 5)
    x, y = np.meshgrid(axis, axis, indexing="ij")
    points, values = np.column_stack([x.ravel(), y.ravel()]), plane(x, y)
    spline = interpolate.RectBivariateSpline(axis, axis, values)
    meant = ft.solve(replace(PLANE, f=plane, g=plane), 12).u
    for data in (
        interpolate.RegularGridInterpolator([axis, axis], values),
        interpolate.LinearNDInterpolator(points, values.ravel()),
        interpolate.RBFInterpolator(points, values.ravel()),
        spline,
        lambda x, y: spline(x, y),
    ):
        assert ft.solve(replace(PLANE, f=data, g=data), 12).u == approx(meant)


def test_single_precision_matrices_and_mesh_sizes():
    for angle in np.linspace(0, np.pi, 100, dtype=np.float32):
        R = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        F = ft.linear(-R @ np.diag(np.float32([1, 7])) @ R.T)
        assert (F.lam, F.Lam) == approx((1, 7), rel=1e-5)
    assert ft.linear(-np.float32([[0.9, 0.3, 0.6], [0.3, 1, 0], [0.6, 0, 1]])).dim == 3
    for cells in range(2, 300):
        grid = ft.Grid(INTERVAL, h=np.float32(2 / cells))
        assert (grid.shape, grid.h) == ((cells + 1,), 2 / cells)


def test_nested_lists_and_integers():
    problem = ft.Problem(ft.Isaacs([[[[-2, 1], [1, -2]]]]), PLANE.F2, 1, 0, ft.Box([-1, 1], [0, 1]))
    floats = replace(problem, F1=ft.linear(-np.array([[2.0, -1], [-1, 2]])), f=1.0, g=0.0)
    typed = ft.solve(problem, np.int64(9), guess=[[0] * 5] * 9, eps="auto")
    assert typed.u == approx(ft.solve(floats, 9, eps="auto").u)


@pytest.mark.parametrize("log", [np.log, math.log])
def test_data_may_be_singular_where_it_is_not_read(log):
    annulus = ft.Region(lambda x, y: 0.25 < x**2 + y**2 < 1, SQUARE)
    F = ft.linear(-np.eye(2))

    def harmonic(x, y):
        return log(x**2 + y**2)

    problem = ft.Problem(F, F, lambda x, y: 0 * harmonic(x, y), harmonic, annulus, harmonic)
    assert ft.solve(problem, 41, eps=1e-9).error < 2e-3
    assert ft.solve(replace(LINE, f=lambda x: log(1 - x**2), g=lambda x: 1 / x), 21).converged


@pytest.mark.parametrize(
    ("problem", "note"),
    [
        (replace(LINE, domain=ft.Box((0, 100))), "rivals the diffusion"),
        (replace(LINE, F1=ft.linear(-1e-4)), "rivals the diffusion"),
        (replace(LINE, f=1e-3, g=0), "blurs the phases"),
    ],
)
def test_the_summary_notes_an_eps_that_does_not_suit(problem, note):
    assert note in repr(ft.solve(problem, 41, quiet=True))
    assert ft.solve(LINE, 41).notes == ft.solve(PLANE, 41).notes == []


def solve(n=9, **options):
    return lambda: ft.solve(LINE, n, **options)


def solve_with(**data):
    return lambda: ft.solve(replace(PLANE, **data), 5)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: ft.linear(np.eye(2)), "positive definite.*sign convention"),
        (lambda: ft.linear([[-1, 0], [0, 1]]), "indefinite"),
        (lambda: ft.linear([[-1, 0], [0, 0]]), "semi-definite"),
        (lambda: ft.linear([[-2, 1], [0, -2]]), "not symmetric"),
        (lambda: ft.linear(-np.eye(4)), "shape"),
        (lambda: ft.linear([[-1, 0], [0]]), "brackets"),
        (lambda: ft.linear(np.nan), "NaN"),
        (lambda: ft.linear(-1j), "complex"),
        (lambda: ft.linear([[-3, 1, 1], [1, -1.5, 1], [1, 1, -3]]), "row 2 .*not diagonally"),
        (lambda: ft.Isaacs([]), "empty"),
        (lambda: ft.Isaacs([[-1], []]), "Row 1 is empty"),
        (lambda: ft.Isaacs([-1, -2]), "list of rows"),
        (lambda: ft.Isaacs([[-1, -np.eye(2)]]), "different sizes"),
        (lambda: ft.linear(lambda x, y: -np.eye(2)), "must be constant"),
        (lambda: ft.bellman(-np.eye(2), -2 * np.eye(2)), "one list"),
        (lambda: ft.bellman(-np.eye(2)), "brackets"),
        (lambda: ft.pucci(3, 1), "smaller constant first"),
        (lambda: ft.Box(-1, 1), "pair"),
        (lambda: ft.Box((1, -1)), "low < high"),
        (lambda: ft.Box(*[(0, 1)] * 4), "one to three"),
        (lambda: ft.Region(SQUARE, lambda x, y: x > 0), "condition and then a Box"),
        (lambda: ft.solve(ft.examples.example1, 9), "brackets"),
        (solve_with(domain=INTERVAL), "2×2 matrices but the domain has dimension 1"),
        (solve_with(domain=ft.Region(lambda x, y: x > 5, SQUARE)), "empty"),
        (solve_with(domain=ft.Region(lambda x, y: x + y, SQUARE)), "True and False"),
        (solve_with(F1=lambda M: -M), "not an operator"),
        (solve_with(f=lambda x: x), "f must take 2 arguments"),
        (solve_with(g=np.sin), "g must take 2 arguments"),
        (solve_with(f=lambda x, y: np.sqrt(x)), "f is nan at x = -0.5, y = -0.5"),
        (solve_with(g=lambda x, y: 1j * x), "g fails at x = -1, y = -1.*complex"),
        (solve_with(f=lambda x, y: None), "return"),
        (solve_with(f=math.nan), "finite"),
        (solve_with(f=lambda x, y: np.ma.log(x)), "f is nan at x = -0.5.*unmasked"),
        (solve_with(f=lambda x, y: np.ma.masked if x > 0 else 1), "f is nan at x = 0.5"),
        (solve_with(g=lambda x, y: np.ma.masked_less(x, 0)), "g is nan at x = -1"),
        (solve_with(g=np.ma.masked), "finite"),
        (solve(guess=np.ma.masked_less(np.arange(9), 3)), "guess is nan at x = -0.75"),
        (lambda: ft.Barriers(LINE), r"pass Scheme\(problem"),
        (lambda: ft.Grid(LINE, 9), "problem.domain"),
        (lambda: ft.Scheme(LINE, 9).interpolate(np.zeros(8), ([0.1],)), r"shape \(8,\)"),
        (lambda: ft.Scheme(PLANE, 5).interpolate(np.zeros(25), ([0], [0])), r"shape \(25,\)"),
        (solve_with(f="x*y"), "real numbers"),
        (solve_with(f=None), "f is of type NoneType"),
        (solve_with(f=np.ones((5, 5))), r"RegularGridInterpolator\(\[x, y\], values\)"),
        (solve_with(g=SYMPY_EXPRESSION), r"sympy.lambdify\(\[x, y\], expression\)"),
        (lambda: ft.Region(SYMPY_EXPRESSION, SQUARE), "sympy.lambdify"),
        (lambda: ft.pucci(1, 1e9), "limit is 10,000"),
        (solve(eps="small"), "'auto' or a positive number"),
        (solve(boundary="exact"), "'extended' or 'cut'"),
        (solve(2), "at least 3"),
        (solve(10.5), "whole number"),
        (solve("9"), "not a number"),
        (solve(None), "exactly one of n and h"),
        (solve(9, h=0.1), "exactly one of n and h"),
        (solve(None, h=-1), "h is -1"),
        (solve(None, h=5), "finer grid"),
        (solve(eps=0), "eps is 0"),
        (solve(eps=math.nan), "eps is nan"),
        (solve(method="euler", rho=-1), "rho is -1"),
        (solve(rho=0.1), "method='euler'"),
        (solve(method="Newton"), "choose 'auto'"),
        (solve(n_max=0), "n_max"),
        (solve(guess=np.zeros(4)), r"shape \(4,\) but the grid has shape \(9,\)"),
        (solve(guess=np.full(9, np.nan)), "guess is nan at x = -0.75"),
        (solve_with(f=FLAT_HESSIAN.f), r"hessian returns the shape \(3,\)"),
        (lambda: ft.solve(PLANE, 5, quiet=True).interpolate([0, 0]), "one array for each"),
        (lambda: ft.solve(LINE, 9, guess=ft.solve(PLANE, 5, quiet=True)), "same dimension"),
    ],
)
def test_wrong_input_names_its_cause(attempt, cause):
    with pytest.raises((ValueError, TypeError), match=cause) as refusal:
        attempt()
    assert "; " in str(refusal.value)  # the remedy follows the cause


def test_a_mask_does_no_harm_where_nothing_is_read():
    problem = replace(LINE, f=lambda x: np.ma.log(1 - x**2), g=lambda x: np.ma.sqrt(x**2 - 0.5))
    bare = replace(LINE, f=lambda x: np.log(1 - x**2), g=0.5**0.5)
    assert ft.solve(problem, 9, quiet=True).u == approx(ft.solve(bare, 9, quiet=True).u)


@pytest.mark.parametrize("kind", [int, np.uint8, list])
def test_whole_numbers_are_interpolated_as_real_ones(kind):
    u = list(range(5)) if kind is list else np.arange(5, dtype=kind)
    assert ft.Scheme(LINE, 5).interpolate(u, ([-0.25, 0.125],)) == approx([1.5, 2.25])


@pytest.mark.parametrize(
    ("F", "size", "cause"),
    [
        (PLANE.F1, {"n": 1484}, "limit is 2,200,000 nodes"),
        (PLANE.F1, {"n": 10**12}, "limit is 2,200,000 nodes"),
        (PLANE.F1, {"h": 1e-300}, "limit is 2,200,000 nodes"),
        (ft.pucci(1, 1000, angles=256), {"n": 1025}, "stencil that has 112 directions"),
    ],
)
def test_a_huge_grid_is_refused_before_it_is_allocated(F, size, cause):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=cause):
            ft.solve(replace(PLANE, F1=F), **size)
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()
