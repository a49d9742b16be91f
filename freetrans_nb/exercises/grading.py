"""`check`, `grade` and `progress`: the functions that a student calls in a notebook."""

import sys
import warnings
import zlib
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from io import StringIO

import numpy as np

from .. import __version__
from .answer import HEADINGS, SECONDS, Answer, Diagnosis, Rejected, Verdict
from .catalogue import EXERCISES, by_number, is_lessons_own

_wrong_tries: Counter[str] = Counter()


def grade(
    name: str, function: object, seed: int | None = None, seconds: float = SECONDS
) -> Verdict:
    """Test an answer to an exercise as `check` does, but return the verdict and print nothing.

    The function is tried on two sets of inputs. The first set is the same for everyone, so a
    counterexample stays the same while you work on it. The second set is random, so an answer
    that has only memorised the first results fails.

    Parameters
    ----------
    name : str
        The exercise's name, which is the name of the function that it asks for.
    function : callable
        The answer. Pass the function itself, without calling it.
    seed : int, optional
        The seed of the random inputs. By default it is computed from the function's code, so
        the same code always gets the same verdict.
    seconds : float, default 10
        The processor time for each call. By the clock, a call may take ten times as long.

    Returns
    -------
    Verdict
        Its `outcome` is "correct", "wrong", "error" or "not attempted", and its `detail` says why.

    Notes
    -----
    Notebook 00 introduces the exercises, and docs/homework.md explains marking.

    Examples
    --------
    >>> from freetrans_nb.exercises import grade
    >>> verdict = grade("second_difference", lambda u, h: u)
    >>> verdict.outcome
    'wrong'
    >>> print(verdict.detail)
    For u = 3x² + x + 2 on 7 nodes ..., the result should have shape (5,) but has shape (7,).
    """
    if name not in EXERCISES:
        names = ", ".join(entry.name for entry in by_number().values())
        raise ValueError(
            f"There is no exercise {name!r} in freetrans-nb {__version__}. If that name came with "
            "your notebook, this install is probably older than the notebook: install the course "
            "again with `pip install --force-reinstall --no-deps` and the address or file that you "
            f"were given, and restart the kernel. The exercises here are {names}."
        )
    if is_lessons_own(name, function):
        where = f"Exercise {EXERCISES[name].number} is in notebook {EXERCISES[name].lesson:02}"
        return Verdict("not attempted", f"This {name} is a lesson's own, not your answer. {where}.")
    if not callable(function):
        found = f"This is of type {type(function).__name__}."
        return Verdict("wrong", f"{found} Pass the function itself to `check`, without calling it.")
    if seed is None:
        seed = 1 + zlib.crc32(function.__code__.co_code if hasattr(function, "__code__") else b"")
    answer = Answer(function, EXERCISES[name].hint, seconds)
    try:
        _run_check(name, answer, seed)
    except Rejected as rejection:
        if answer.suspects:
            # Name a usual mistake only if it explains the results on all the inputs; if none does,
            # this second run raises. Hide its output, which would bury that of the failing input.
            with redirect_stdout(StringIO()), redirect_stderr(StringIO()), suppress(Exception):
                diagnosis = Diagnosis(function, seconds=seconds)
                diagnosis.suspects = answer.suspects
                _run_check(name, diagnosis, seed)
                return replace(rejection.verdict, slip=", or ".join(diagnosis.suspects))
        return rejection.verdict
    return Verdict("correct", f"Your function passed on all {answer.calls} inputs.")


def _run_check(name: str, answer: Answer, seed: int) -> None:
    """Run an exercise's check on the inputs that everyone gets, then on those drawn from `seed`."""
    # A notebook may have turned NumPy's faults or Python's warnings into errors. Not in here.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filters = [rule for rule in warnings.filters if rule[0] != "error"]
        for round_seed in (0, seed):
            answer.rng = np.random.default_rng(round_seed)
            EXERCISES[name].test(answer)


def check(name: str, function: object) -> None:
    """Test your answer to an exercise on many inputs, and print whether it is correct.

    A wrong answer gets a counterexample, and from the second wrong try also a hint. If your
    function raises an exception, you see the line that raised it. In either case the cell ends
    normally, so Run All goes on. A call of your function gets 10 seconds of processor time.

    Parameters
    ----------
    name : str
        The exercise's name, which is the name of the function that it asks for.
    function : callable
        Your answer. Pass the function itself, without calling it.

    Returns
    -------
    None
        The verdict is printed. `grade` returns it instead, and `progress` lists every exercise.

    Notes
    -----
    Notebook 00 introduces the exercises. This example is Exercise 2.1.

    Examples
    --------
    >>> from freetrans_nb.exercises import check
    >>> def second_difference(u, h):
    ...     return 0 * u[1:-1]  # the right shape, but the wrong values
    >>> check("second_difference", second_difference)
    ✗ Not yet. For u = 3x² + x + 2 on 7 nodes and h = 0.1, ... should be 6 but is 0.
    """
    verdict = grade(name, function)
    _wrong_tries[name] += verdict.outcome == "wrong"
    print(verdict if _wrong_tries[name] > 1 else replace(verdict, hint=""))


def progress() -> None:
    """Print a list of the course's computer exercises, with a verdict on those answered here.

    An exercise counts as answered if this notebook has defined a function with its name, so run
    the cells of your answers first. For each other exercise, the list says which notebook has it.

    Examples
    --------
    >>> from freetrans_nb.exercises import progress
    >>> def smooth_switch(v, eps):
    ...     return v
    >>> progress()
      1.1  smooth_switch           ✗ wrong
    ...
      2.1  second_difference         in notebook 02
    ...
    In this notebook: 0 of 1 correct.
    """
    defined = {
        name: value
        for name, value in sys._getframe(1).f_globals.items()
        if callable(value) and not is_lessons_own(name, value)
    }
    outcomes = []
    for number, entry in by_number(defined).items():
        state = f"  in notebook {entry.lesson:02}"
        if entry.name in defined:
            outcomes.append(grade(entry.name, defined[entry.name]).outcome)
            state = f"{HEADINGS[outcomes[-1]][0]} {outcomes[-1]}"
        print(f"{number:>5}  {entry.name:24}{state}")
    if outcomes:
        print(f"In this notebook: {outcomes.count('correct')} of {len(outcomes)} correct.")
    else:
        print("No exercise is defined here yet. Run the cells of your answers first.")
