"""A verdict depends on the answer alone: not on the machine, the settings or the lesson's names."""

import ast
import time
import warnings

import numpy as np
import pytest

from freetrans_nb.exercises import EXERCISES, allowance, grade, progress
from freetrans_nb.exercises.catalogue import is_lessons_own
from tests.support.answers import PAGE, SOLUTIONS, defined, stubs
from tests.support.lessons import NOTEBOOKS

second_root = defined("second_root", SOLUTIONS["second_root"])


@pytest.fixture
def spend(monkeypatch):
    """A function that makes so much processor time, and so much time by the clock, pass."""
    now = {"processor": 0.0, "clock": 0.0}
    monkeypatch.setattr(allowance, "processor_time", lambda: now["processor"])
    monkeypatch.setattr(time, "monotonic", lambda: now["clock"])
    return lambda **seconds: now.update({kind: now[kind] + s for kind, s in seconds.items()})


@pytest.mark.parametrize(
    ("processor", "clock", "said"),
    [
        (9, 9, "passed"),
        (2, 95, "passed"),  # a busy machine
        (80, 5, "passed"),  # a library that computes on many cores
        (11, 11, "had not stopped after 10 s of processor time."),
        (11, 60, "had not stopped after 10 s of processor time."),
        (0, 101, "had not stopped after 100 s."),
    ],
)
def test_a_call_is_limited_in_processor_time_and_far_later_by_the_clock(
    spend, processor, clock, said
):
    def slow(k):
        for _ in range(20):
            spend(processor=processor / 20, clock=clock / 20)
        return second_root(k)

    assert said in grade("second_root", slow).detail


def test_waiting_is_no_computing():
    naps = [0.3]

    def sleepy(k):
        time.sleep(naps.pop() if naps else 0)
        return second_root(k)

    assert grade("second_root", sleepy, seconds=0.25).outcome == "correct"


@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_notebook_that_raises_at_every_warning_gets_the_same_verdicts(name):
    right = defined(name, SOLUTIONS[name])
    answers = [right, *(lambda *a, c=c: c * np.array(right(*a)) for c in (1e-310, 1e307))]
    with warnings.catch_warnings(action="ignore"):
        usual = [grade(name, answer, seed=1) for answer in answers[1:]]
    with np.errstate(all="raise"), warnings.catch_warnings(action="error"):
        strict = [grade(name, answer, seed=1) for answer in answers]
        assert np.geterr()["under"] == "raise" and warnings.filters[0][0] == "error"
    assert strict[0].outcome == "correct" and strict[1:] == usual


def test_a_right_answer_may_warn():
    def warns(k):
        warnings.warn("slow progress", RuntimeWarning, stacklevel=1)
        return second_root(k)

    with warnings.catch_warnings(action="ignore"):
        warnings.simplefilter("error", RuntimeWarning)
        assert grade("second_root", warns).outcome == "correct"


@pytest.mark.parametrize(
    ("test", "outcome"),
    [
        ("np.allclose(T(v), v, atol=tol)", "wrong"),
        ("np.isclose(v, T(v), atol=tol).all()", "wrong"),
        ("np.allclose(T(v), v, rtol=tol, atol=0)", "wrong"),
        ("np.allclose(T(v), v, rtol=0, atol=tol)", "correct"),
        ("np.allclose(T(v) - v, 0, atol=tol)", "correct"),
        ("np.linalg.norm(v - T(v), np.inf) <= tol", "correct"),
        ("all(abs(a - b) <= tol for a, b in zip(T(list(v)), v))", "correct"),
    ],
)
def test_the_stopping_rule_of_a_damped_iteration_is_absolute(test, outcome):
    source = f"""
def damped_solve(T, v, theta, tol):
    while not {test}:
        v = (1 - theta) * v + theta * T(v)
    return v
"""
    verdicts = [grade("damped_solve", defined("damped_solve", source), seed) for seed in range(10)]
    assert {verdict.outcome for verdict in verdicts} == {outcome}
    if test == "np.allclose(T(v), v, atol=tol)":
        assert "np.allclose" in verdicts[0].slip


def test_the_pages_loop_is_no_answer_to_the_exercise_of_its_name(capsys):
    assert grade("fixed_point", PAGE["fixed_point"]).outcome == "not attempted"
    exec("progress()", PAGE | {"progress": progress})
    exec(SOLUTIONS["fixed_point"] + "\nprogress()", PAGE | {"progress": progress, "np": np})
    lines = [line.split()[2:] for line in capsys.readouterr().out.splitlines() if "5.3" in line]
    assert lines == [["in", "notebook", "05"], ["✓", "correct"]]


def test_a_lessons_matrix_is_no_answer_but_a_result_is_a_wrong_one():
    assert grade("second_difference", np.eye(41)[1:-1]).outcome == "not attempted"
    assert "without calling it" in grade("second_difference", np.ones(5)).detail


@pytest.mark.parametrize("lesson", NOTEBOOKS)
def test_every_other_use_of_an_exercises_name_in_a_lesson_is_known(lesson):
    book = NOTEBOOKS[lesson]
    cells = [c.source for c in book.cells if c.cell_type == "code" and "\n%" not in f"\n{c.source}"]
    for source in cells:
        for node in ast.parse(source).body:
            targets = [t for target in getattr(node, "targets", []) for t in ast.walk(target)]
            names = {getattr(node, "name", ""), *(getattr(t, "id", "") for t in targets)}
            for name in names & EXERCISES.keys() - stubs(book).keys():
                code = ast.get_source_segment(source, node)
                is_matrix = code.startswith("second_difference = (np.eye(")
                assert is_matrix or is_lessons_own(name, defined(name, code)), f"Rename {name}."
