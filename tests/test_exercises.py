"""Each worked solution passes its check, straight from the notebook; stubs and slips do not."""

import re

import numpy as np
import pytest
from scipy.optimize import brentq

import freetrans_nb as ft
from freetrans_nb.exercises import CHECKS, check, grade

from .lessons import NOTEBOOKS, tagged

CELLS = [cell for notebook in NOTEBOOKS.values() for cell in notebook.cells]
STUBS = {
    match[1]: cell.source
    for cell in CELLS
    if cell.cell_type == "code" and (match := re.search(r'^check\("(\w+)"', cell.source, re.M))
}
SOLUTIONS = {
    match[2]: match[1]
    for notebook in NOTEBOOKS.values()
    for cell in tagged(notebook, "solution")
    if (match := re.search(r"```python\n(def (\w+).*?)```", cell.source, re.S))
}

# An exercise, an edit that spoils its worked solution, and what the verdict must then say.
SLIPS = [
    ("smooth_switch", "np.sin(np.pi * t / 2)", "t", "plain ramp"),
    ("smooth_switch", "1 + np.sin", "1 - np.sin", "wrong sign"),
    ("smooth_switch", "np.sin(np.pi * t / 2)", "np.tanh(3 * t) / np.tanh(3)", "slope of H jumps"),
    ("pucci_max", "lam, Lam) * mu", "Lam, lam) * mu", "swapped"),
    ("pucci_max", "np.linalg.eigvalsh(M)", "np.diag(M)", "diagonal of M"),
    ("second_difference", " / h**2", "", "missing h²"),
    ("second_difference", "return (", "return -(", "wrong sign"),
    ("trace_term", "delta(1, s)", "delta(1, -s)", "wrong diagonal"),
    ("trace_term", "delta(1, s)", "delta(1, 1)", "wrong diagonal"),
    ("trace_term", " / h**2", "", "missing h²"),
    ("trace_term", "(a - abs(b))", "a", "not reduced"),
    (
        "trace_term",
        "abs(b) * delta(1, s)",
        "abs(b) * (delta(1, 0) + delta(0, 1)) + b * (delta(1, 1) - delta(1, -1)) / 2",
        "four-corner",
    ),
    ("upper_barrier", "g_max + f_max", "g_max - f_max", "wrong sign"),
    ("upper_barrier", "(2 * lam)", "2", "missing λ"),
    ("upper_barrier", "(x - a) * (b - x)", "(max(a**2, b**2) - x**2)", "above the allowed"),
    ("distance_bound", "max(2 * lam, eps)", "eps", "constant barrier"),
    ("distance_bound", "max(2 * lam, eps)", "(8 * lam)", "you promise"),
    ("euler_step", "u - rho", "u + rho", "wrong sign"),
    ("euler_step", " / h**2", "", "missing h²"),
    ("euler_step", "eps * u[1:-1] ", "", "missing ε u"),
    (
        "euler_step",
        "return u - rho * np.pad(G, 1)",
        "for i in range(1, len(u) - 1):"
        " u[i] -= rho * (eps * u[i] - a[i] * np.diff(u, 2)[i - 1] / h**2 - f[i])\n    return u",
        "Gauss–Seidel",
    ),
    ("cfl_bound", " - abs(B[0, 1])", "", "Tr B"),
    ("cfl_bound", "2 * heaviest", "heaviest", "factor 2"),
    ("cfl_bound", "max(", "min(", "weakest"),
    ("damped_iteration", "theta * (T", "(1 - theta) * (T", "swapped"),
    ("damped_iteration", "range(steps)", "iter(int, 1)", "had not stopped"),
    ("fixed_point", "range(60)", "range(5)", "above 1e-8"),
    ("fixed_point", "range(60)", "iter(int, 1)", "had not stopped"),
    ("observed_order", "np.log(h), np.log(errors)", "np.log(errors), np.log(h)", "against"),
    ("richardson", "2**p", "4", "order 2 alone"),
    ("free_boundary", "x[i] - u[i] *", "x[i] + 0.5 * (u[i + 1] - u[i]) *", "middle of the cell"),
    ("free_boundary", "i = np.flatnonzero", "i = 0 # np.flatnonzero", "the zero should be"),
    ("second_root", "(np.sqrt", "(-np.sqrt", "other root"),
    ("wave_source", "3, 1)", "2, 2)", "min in place of max"),
    ("wave_source", " * np.pi**2", "", "missing π²"),
    ("steps_needed", "np.pi**2 / 2", "np.pi**2 / 4", "an interval"),
    ("interface_positions", " and 0 < s.real < 1", "", "not between 0 and 1"),
    ("interface_positions", "in roots if", "in roots[:1] if", "you found 1"),
    (
        "interface_positions",
        "s.real for s in roots if s.imag == 0",
        "s for s in roots if 1",
        "complex",
    ),
    ("spectral_radius", "abs(np.linalg", "np.real(np.linalg", "modulus"),
    ("diffusion_matrix", "return -(", "return (", "wrong sign"),
    ("diffusion_matrix", "np.sin(angle)", "-np.sin(angle)", "wrong way round"),
    ("manufactured_source", "2 * b * u_xy", "b * u_xy", "counted once"),
    ("manufactured_source", "F1, F2)", "F2, F1)", "swapped"),
]


def defined(name, source):
    namespace = {"np": np, "ft": ft, "check": check}
    exec(source, namespace)
    return namespace[name]


def test_every_check_has_a_stub_and_a_solution():
    assert set(CHECKS) == set(STUBS) == set(SOLUTIONS)


@pytest.mark.parametrize("name", CHECKS)
def test_the_solution_passes_and_the_stub_does_not(name):
    verdict = grade(name, defined(name, SOLUTIONS[name]))
    assert verdict.outcome == "correct", verdict
    assert grade(name, defined(name, STUBS[name])).outcome == "not attempted"


@pytest.mark.parametrize(("name", "right", "wrong", "diagnosis"), SLIPS)
def test_a_slip_gets_a_counterexample_and_a_hint(name, right, wrong, diagnosis):
    assert right in SOLUTIONS[name]
    verdict = grade(name, defined(name, SOLUTIONS[name].replace(right, wrong)))
    assert verdict.outcome == "wrong" and verdict.detail.startswith("For ") and verdict.hint
    assert diagnosis in str(verdict)


@pytest.mark.parametrize("name", CHECKS)
@pytest.mark.parametrize("junk", [None, "text", np.nan, 0, [], [[1], [2, 3]], {}, 1j, np.ones(50)])
def test_junk_is_rejected_without_an_exception(name, junk):
    assert grade(name, lambda *_: junk).outcome == "wrong"


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("smooth_switch", lambda v, eps: np.polyval([-1, 0, 3, 2], np.clip(v / eps, -1, 1)) / 4),
        ("smooth_switch", lambda v, eps: np.sin(np.pi / 2 * np.clip(5 * v / eps, 0, 1)) ** 2),
        ("second_difference", lambda u, h: list(np.diff(u, 2) / h / h)),
        ("distance_bound", lambda residual, lam, eps: residual / lam),
        ("fixed_point", lambda T, low, high: brentq(lambda v: T(v) - v, low, high, xtol=1e-14)),
        ("observed_order", lambda h, e: np.log(e[0] / e[-1]) / np.log(h[0] / h[-1])),
    ],
)
def test_other_correct_answers_pass(name, function):
    assert grade(name, function).outcome == "correct"


def test_an_exception_is_shown_with_its_line(capsys):
    def broken(u, h):
        return u[99]

    check("second_difference", broken)
    shown = capsys.readouterr().out
    assert "IndexError" in shown and "return u[99]" in shown and "answer.py" not in shown


@pytest.mark.parametrize("name", list(NOTEBOOKS)[1:])
def test_each_lesson_has_graded_exercises_with_folded_help(name):
    exercises, hints, solutions = (
        tagged(NOTEBOOKS[name], tag) for tag in ("exercise", "hint", "solution")
    )
    assert len(exercises) == len(hints) == len(solutions) >= 3
    assert all("<details" in cell.source for cell in hints + solutions)
