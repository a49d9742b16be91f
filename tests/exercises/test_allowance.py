"""A check ends an endless loop and cuts a flood of output short, with no thread or signal."""

import sys
import threading

import pytest

from freetrans_nb.exercises import grade
from freetrans_nb.exercises.allowance import MAX_PRINTED
from tests.support.answers import defined

LOOPS = [
    "while True: pass",
    "while True:\n        k = np.cos(k)",
    "while True:\n        try: k = [n for n in range(1000)]\n        except Exception: pass",
    "while True:\n        try:\n            while True: pass\n        except: pass",
    "seen = []\n    while True:\n        try:\n            while True: k += 1\n"
    "        except BaseException as error: seen.append(error)",
    "return (n for n in iter(int, 1))",
    "import time\n    while True: time.sleep(0.01)",
]


@pytest.mark.parametrize("loop", LOOPS)
def test_an_endless_loop_is_ended(loop):
    before = sys.gettrace()
    verdict = grade(
        "second_root", defined("second_root", f"def second_root(k):\n    {loop}"), 1, 0.1
    )
    # On a very busy machine, even a loop that computes meets the limit by the clock first.
    limits = ("1 s.",) if "sleep" in loop else ("0.1 s of processor time.", "1 s.")
    assert verdict.outcome == "wrong"
    assert verdict.detail.partition("had not stopped after ")[2] in limits
    assert sys.gettrace() is before


def test_an_answer_may_tidy_up_when_its_time_is_over():
    lock = threading.Lock()

    def endless(k):
        with lock:
            while True:
                k += 1

    assert grade("second_root", endless, 1, 0.1).outcome == "wrong" and not lock.locked()


def test_a_flood_is_cut_short_but_its_start_is_shown(capsys):
    def noisy(k):
        for _ in range(MAX_PRINTED):
            print("k is", k)

    grade("second_root", noisy)
    shown = capsys.readouterr().out
    assert shown.startswith("k is 2.0\n") and shown.endswith("left out.]\n")
    assert len(shown) < MAX_PRINTED + 100


def test_endless_recursion_and_exit_are_errors():
    def deep(k):
        return deep(k)

    assert "RecursionError" in grade("second_root", deep).detail
    assert grade("second_root", sys.exit).outcome == "error"
