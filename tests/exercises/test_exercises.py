"""Worked solutions and other right answers pass their checks. Wrong answers are told why not."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve
from scipy.sparse.linalg import LinearOperator, eigs

from freetrans_nb.exercises import CHECKS, check, exercise, grade, grading, progress
from freetrans_nb.exercises.catalogue import EXERCISES, by_number
from tests.support.answers import RETIRED, SOLUTIONS, STUBS, defined
from tests.support.lessons import NOTEBOOKS, tagged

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
    ("trace_term", "(a - abs(b))", "a", "along x not reduced"),
    ("trace_term", " - abs(b))", ")", "axis weights not reduced"),
    ("trace_term", "(a, b), (_, c) = B", "(c, b), (_, a) = B", "swapped axes"),
    ("trace_term", "/ h**2", "/ -h**2", "wrong sign"),
    (
        "trace_term",
        "    s = 1 if b >= 0 else -1",
        "    s, abs = 1, float",
        "(1, 1) for either sign",
    ),
    ("second_difference", "h**2", "h", "division by h"),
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
    ("interface_positions", " and 0 < s.real < 1", "", "kept although it lies outside"),
    ("interface_positions", "in roots if", "in roots[:1] if", "you found 1"),
    (
        "interface_positions",
        "s.real for s in roots if s.imag == 0",
        "s for s in roots if 1",
        "complex",
    ),
    ("spectral_radius", "abs(np.linalg", "np.real(np.linalg", "modulus"),
    (
        "settled_phase",
        "low >= eps, 1, np.where(high <=",
        "low > eps, 1, np.where(high <",
        "two ends",
    ),
    ("extreme_values", "min(found), max(found)", "max(found), min(found)", "in place of"),
    ("varying_trace", "-A\n", "-A\n    b = -b\n", "wrong diagonal"),
    (
        "drift",
        "@ backward + diags(np.minimum(speed, 0)) @ forward",
        "@ forward + diags(np.minimum(speed, 0)) @ backward",
        "downwind",
    ),
    ("sharp_bound", "8 * lam", "16 * lam", "you promise"),
    ("sharp_bound", "8 * lam", "4 * lam", "not the smallest"),
    ("sharp_bound", " * length**2 / (8 * lam)", "", "residual taken for the error"),
    ("damped_solve", "> tol", "> tol / theta", "damped step"),
    ("damped_solve", "abs(T", "(T", "missing absolute value"),
    ("damped_solve", "return v", "return v + theta * (T(v) - v)", "one step too many"),
    ("safe_bound", "w + c", "w - c", "subtracted"),
    ("safe_bound", "max(0, -Phi.min())", "abs(Phi).max()", "a positive residual needs none"),
    ("holder_quotient", "np.triu_indices(len(x), 1)", "np.s_[:-1], np.s_[1:]", "neighbouring"),
    ("damped_solve", "abs(T(v) - v).max()", "np.linalg.norm(T(v) - v)", "2-norm"),
    ("estimated_order", "np.log(ratio)", "np.log(2)", "halved"),
    ("fibre_matrix", " / np.dot(direction, direction)", "", "unit vector"),
    ("diffusion_matrix", "return -(", "return (", "wrong sign"),
    ("diffusion_matrix", "np.sin(angle)", "-np.sin(angle)", "wrong way round"),
    ("manufactured_source", "2 * b * u_xy", "b * u_xy", "counted once"),
    ("manufactured_source", "F1, F2)", "F2, F1)", "swapped"),
]


def solution(name, old="", new=""):
    assert old in SOLUTIONS[name]
    return defined(name, SOLUTIONS[name].replace(old, new))


@pytest.mark.parametrize("name", sorted({*CHECKS, *STUBS} - {*RETIRED}))
def test_an_exercise_has_a_check_a_stub_and_a_solution(name):
    assert name in CHECKS, f"No function {name} in freetrans_nb/exercises/ has @exercise."
    assert name in STUBS, f'No cell of a built notebook calls check("{name}", {name}).'
    assert name in SOLUTIONS, f"No cell tagged solution has a python block that defines {name}."
    number, stub = STUBS[name]
    assert number == EXERCISES[name].number, "The heading and @exercise give different numbers."
    assert grade(name, defined(name, stub)).outcome == "not attempted"


def test_a_retired_check_has_a_successor_and_is_no_longer_set():
    assert {name for name, entry in EXERCISES.items() if entry.retired} == set(RETIRED)
    assert not any(entry.retired for entry in by_number().values())
    assert not RETIRED.keys() & STUBS.keys()


@pytest.mark.parametrize("name", SOLUTIONS)
def test_the_solution_passes_whatever_the_seed(name):
    for seed in range(1, 6):
        verdict = grade(name, solution(name), seed)
        assert verdict.outcome == "correct", verdict


@pytest.mark.parametrize(("name", "right", "wrong", "diagnosis"), SLIPS)
def test_a_usual_slip_gets_a_counterexample_and_its_name(name, right, wrong, diagnosis):
    verdict = grade(name, solution(name, right, wrong), seed=1)
    assert verdict.outcome == "wrong" and verdict.detail.startswith("For ")
    assert diagnosis in str(verdict)


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("safe_bound", "max(0, -Phi.min())", "abs(Phi.min())"),
        ("holder_quotient", "triu_indices(len(x)", "triu_indices(len(x) - 1"),
        ("second_root", "return (", "return -k + 0 * ("),
        ("interface_positions", "return [", "return [-3] + ["),
        ("sharp_bound", "residual * length**2 / (8 * lam)", "residual**2"),
        ("upper_barrier", "(2 * lam)", "(2 + 9 * (lam < 1))"),
        ("second_difference", "/ h**2", "/ (10 * h**2)"),
        ("estimated_order", "np.log(ratio)", "np.log(2) * (ratio - 1) ** 0.5"),
    ],
)
def test_a_slip_that_fits_only_some_inputs_is_not_named(name, right, wrong):
    verdict = grade(name, solution(name, right, wrong))
    assert (verdict.outcome, verdict.slip) == ("wrong", "")


def test_testing_a_slip_changes_neither_the_counterexample_nor_what_is_printed(capsys):
    def fails_later(u, h):
        print(len(u))
        return np.diff(u, 2) if len(u) < 10 else u[99]

    verdict = grade("second_difference", fails_later)
    assert (verdict.outcome, verdict.slip) == ("wrong", "") and "7 nodes" in verdict.detail
    assert capsys.readouterr().out == "7\n"


def by_halving(T, low, high):
    """Bisection with a fault: it loses a fixed point that a midpoint hits exactly."""
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if (T(low) - low) * (T(middle) - middle) < 0 else (middle, high)
    return low


def by_cross_products(direction, along, across):
    """A wrong answer to 10.1: its cross product vanishes for fibres along the first axis."""
    e = np.pad(direction, (0, 3 - len(direction))) / np.linalg.norm(direction)
    f = np.cross(e, [1, 0, 0] if len(direction) == 3 else [0, 0, 1])
    R = np.array([e, f, np.cross(e, f)]) / [[1], [np.linalg.norm(f)], [np.linalg.norm(f)]]
    return -(R.T @ np.diag([along, across, across]) @ R)[: len(direction), : len(direction)]


@pytest.mark.parametrize(
    ("name", "function", "case"),
    [
        (
            "fixed_point",
            lambda T, *ends: next((v for v in ends if T(v) == v), by_halving(T, *ends)),
            "the middle",
        ),
        ("fibre_matrix", by_cross_products, "[4.0, 0.0, 0.0]"),
        (
            "steepest_slope",
            lambda r, K, L, n: abs(r / L + np.sign(r) * K * L * (n - 2) / (n - 1) / 2),
            "rise = 0",
        ),
    ],
)
def test_an_answer_that_fails_only_in_a_borderline_case_meets_that_case(name, function, case):
    verdict = grade(name, function, seed=0)
    assert verdict.outcome == "wrong" and case in verdict.detail


@pytest.mark.parametrize("name", CHECKS)
def test_junk_is_rejected_without_an_exception(name):
    for junk in (None, "1.5", np.nan, 0, [], [[1], [2, 3]], {}, 1j, np.ones(50), 10**999, object()):
        assert grade(name, lambda *_, junk=junk: junk, seed=1).outcome == "wrong", junk


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("free_boundary", lambda x, u: np.interp(0, np.sort(u), x[np.argsort(u)])),
        ("second_difference", lambda u, h: np.full(len(u) - 2, np.diff(u, 2)[0] / h**2)),
        ("smooth_switch", lambda v, eps: (1 + np.tanh(40 * v / eps) + 1e-3 * (v > 0.3 * eps)) / 2),
        ("smooth_switch", lambda v, eps: np.sin(np.pi / 2 * np.clip(v / eps, 0, 1)) ** 2 * (v < 9)),
        (
            "smooth_switch",
            lambda v, eps: np.sin(np.pi / 2 * np.clip(v / eps - 0.123, 0, 1 / 3) * 3),
        ),
    ],
)
def test_answers_that_hold_on_special_data_fail(name, function):
    assert grade(name, function, seed=1).outcome == "wrong"


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("pucci_max", "eigvalsh(M)", "eigvalsh(M)[[0, -1]]"),
        ("pucci_max", "eigvalsh(M)", "eigvalsh(M[:2, :2])"),
        ("trace_term", "/ h**2", "[::-1] / h**2"),
        ("trace_term", "/ h**2", ".mean() / h**2 + 0 * shifted(0, 0)"),
        ("euler_step", "* M", "* M[::-1]"),
        ("cfl_bound", "in matrices", "in [max(matrices, key=np.trace)]"),
        ("spectral_radius", ".max()", "[0]"),
        ("spectral_radius", "np.linalg.eigvals", "np.diag"),
        ("spectral_radius", "1e-6", "0.1"),
        ("steps_needed", "(n - 1)", "n"),
    ],
)
def test_slips_that_special_data_would_hide_fail(name, right, wrong):
    assert grade(name, solution(name, right, wrong), seed=1).outcome == "wrong"


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("damped_solve", "> tol", ">= tol"),
        ("interface_positions", "0 < s.real", "0 <= s.real"),
        ("settled_phase", "low >= eps", "low > eps"),
        ("settled_phase", "high <= -eps", "high < -eps"),
    ],
)
def test_the_fixed_inputs_hold_the_case_of_equality(name, right, wrong):
    assert grade(name, solution(name, right, wrong), seed=0).outcome == "wrong"


def test_a_table_of_learnt_targets_fails():
    learnt, formula = {}, solution("steps_needed")
    verdict = grade("steps_needed", lambda *case: learnt.setdefault(case, formula(*case)))
    assert verdict.outcome == "correct"
    assert grade("steps_needed", lambda *case: learnt.get(case, 0)).outcome == "wrong"


def test_trying_again_never_changes_a_verdict():
    """These answers are right on the fixed inputs, and on a part of the others."""
    formula, verdicts = solution("steepest_slope"), set()
    fixed = set()
    grade("steepest_slope", lambda *case: fixed.add(case) or formula(*case), seed=0)
    for limit in np.linspace(2.2, 5, 15):
        source = f"lambda *case: formula(*case) * (case in fixed or case[2] < {limit})"
        tries = {
            grade("steepest_slope", eval(source, {"formula": formula, "fixed": fixed}))
            for _ in range(4)
        }
        assert len(tries) == 1
        verdicts.add(tries.pop().outcome)
    assert verdicts == {"correct", "wrong"}


def by_arnoldi(T, u):
    product = LinearOperator((len(u),) * 2, lambda d: (T(u + 1e-7 * d) - u) / 1e-7, dtype=float)
    return abs(eigs(product, return_eigenvectors=False, v0=np.cos(u), tol=1e-5)).max()


def by_powers(T, u):
    d, growth = np.cos(u), []
    for _ in range(1000):
        d = (T(list(u + 1e-7 * d / np.linalg.norm(d))) - u) / 1e-7
        growth.append(np.log(np.linalg.norm(d)))
    return np.exp(np.mean(growth[100:]))


def by_complex_step(T, u):
    return max(abs(np.linalg.eigvals([T(u + 1e-20j * e).imag * 1e20 for e in np.eye(len(u))])))


def on_a_table(x, y, k):
    rows, columns = x.shape
    return solution("wave_source")(x, y, k).reshape(rows, columns)


class Symbolic:
    """Like a number of SymPy's or mpmath's: of its own type, but with a float in it."""

    def __init__(self, value):
        self.value = value

    def __float__(self):
        return float(self.value)


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("smooth_switch", lambda v, eps: np.polyval([-1, 0, 3, 2], np.clip(v / eps, -1, 1)) / 4),
        ("smooth_switch", lambda v, eps: np.sin(np.pi / 2 * np.clip(5 * v / eps, 0, 1)) ** 2),
        ("smooth_switch", lambda v, eps: (1 - np.clip(-v / eps, 0, 1) ** 1.5) ** 1.5),
        ("second_difference", lambda u, h: (bend / h / h for bend in np.diff(u, 2))),
        ("second_difference", lambda u, h: np.diff(u, 2)[:, None] / h / h),
        ("distance_bound", lambda residual, lam, eps: residual / lam),
        ("fixed_point", lambda T, low, high: brentq(lambda v: T(v) - v, low, high)),
        ("observed_order", lambda h, e: np.log(e[0] / e[-1]) / np.log(h[0] / h[-1])),
        ("spectral_radius", by_arnoldi),
        ("spectral_radius", by_powers),
        ("spectral_radius", by_complex_step),
        ("wave_source", on_a_table),
    ],
)
def test_other_right_answers_pass(name, function):
    verdict = grade(name, function, seed=1)
    assert verdict.outcome == "correct", verdict


@pytest.mark.parametrize("name", ["wave_source", "manufactured_source"])
def test_a_source_may_loop_over_its_points(name):
    source = solution(name)

    def looped(x, y, k):
        return [source(float(a), float(b), k) for a, b in zip(x, y, strict=True)]

    assert grade(name, looped, seed=1).outcome == "correct"


@pytest.mark.parametrize("kind", [Symbolic, Fraction, Decimal, complex, np.longdouble])
def test_any_kind_of_real_number_will_do(kind):
    root, positions = solution("second_root"), solution("interface_positions")
    assert grade("second_root", lambda k: kind(root(k)), seed=1).outcome == "correct"
    verdict = grade("interface_positions", lambda g, k: set(map(kind, positions(g, k))), seed=1)
    assert verdict.outcome == "correct"


@pytest.mark.parametrize(("result", "kind"), [("0.5", "str"), ({1: 2}, "dict"), ([len], "builtin")])
def test_a_result_that_is_no_number_is_named(result, kind):
    assert f"of type {kind}" in grade("second_root", lambda k: result).detail


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_fsolve_is_judged_on_its_result():
    verdict = grade("fixed_point", lambda T, low, high: fsolve(lambda v: T(v) - v, low), seed=1)
    assert verdict.outcome == "wrong" and "your v = " in verdict.detail


def test_a_near_miss_is_printed_with_enough_digits():
    near = solution("fixed_point", "return low", "return low + 1.01e-8 / (1 + np.sin(low))")
    assert "= 1.01e-08, which is above 1e-8" in grade("fixed_point", near).detail


def test_an_exception_is_shown_with_its_line(capsys):
    def broken(u, h):
        return u[99]

    check("second_difference", broken)
    shown = capsys.readouterr().out
    assert "IndexError" in shown and "return u[99]" in shown and "answer.py" not in shown


def test_the_hint_waits_for_the_second_wrong_try(capsys):
    grading._wrong_tries.clear()
    for hinted in (False, True):
        check("second_difference", lambda u, h: u[2:])
        shown = capsys.readouterr().out
        assert "should be 6" in shown and ("Hint" in shown) == hinted


def test_progress_lists_every_exercise_and_grades_those_at_hand(capsys):
    namespace = {"progress": progress, "np": np, "euler_step": 3}
    exec(f"{RETIRED['observed_order']}\nrichardson = lambda *_: 0\nprogress()", namespace)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert len(lines) == len(by_number()) + 1 and lines[-1] == "In this notebook: 1 of 2 correct."
    assert {
        "4.1 euler_step in notebook 04",
        "6.1 observed_order ✓ correct",
        "6.2 richardson ✗ wrong",
    } <= set(lines)


def test_an_unknown_exercise_points_to_an_old_install():
    with pytest.raises(ValueError, match="no exercise 'new'.*older.*--force-reinstall.*drift"):
        check("new", len)


def test_a_clash_or_a_bad_number_is_explained():
    with pytest.raises(ValueError, match="2.1 is second_difference already"):
        exercise("2.1")(by_powers)
    with pytest.raises(ValueError, match="6.2 is called richardson already"):
        exercise("2.9")(CHECKS["richardson"])
    with pytest.raises(ValueError, match="as text"):
        exercise(2.4)


@pytest.mark.parametrize("name", list(NOTEBOOKS)[1:])
def test_each_exercise_has_a_solution_and_all_help_is_folded(name):
    exercises, hints, solutions = (
        tagged(NOTEBOOKS[name], tag) for tag in ("exercise", "hint", "solution")
    )
    assert len(exercises) == len(solutions), "Each exercise needs a cell tagged solution."
    assert len(exercises) >= 3 or int(name[:2]) > 14  # a lesson that a lecturer adds needs none
    for cell in hints + solutions:
        assert cell.source.startswith("<details"), f"Fold this in <details>: {cell.source[:60]}"
