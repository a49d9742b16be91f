"""Each lab's slowest frame against that of the commit FREETRANS_BASELINE, timed in turns."""

import importlib
import os
import tempfile
import time
from pathlib import Path

import numpy as np

from freetrans_nb.course.console import say
from tests.support.lessons import ROOT

from .baseline import load
from .frames import LABS, frame_seconds, fresh, slowest
from .key_presses import IMPORTS, key_to_picture

ROUNDS, VISITS = 5, 3  # in the kernel, and in the browser


def worst_frames(rivals) -> list[tuple[float, dict]]:
    """Each rival's longest processor time, with its position. All try the slowest of each."""
    clock = time.process_time
    positions = [slowest(fresh(kind), clock)[0] for kind in rivals]
    rounds = [
        [[frame_seconds(fresh(kind), position, clock) for kind in rivals] for position in positions]
        for _ in range(ROUNDS)
    ]
    return [(times.max(), positions[times.argmax()]) for times in np.median(rounds, axis=0).T]


def main(*names) -> None:
    if not (commit := os.environ.get("FREETRANS_BASELINE")):
        say("Skipped: FREETRANS_BASELINE is not set.")
        return
    kinds = {kind.__name__: kind for kind in LABS if not names or kind.__name__ in names}
    with tempfile.TemporaryDirectory() as folder:
        load(commit, Path(folder))
        old = importlib.import_module("baseline.labs")
        kernel, visits = [], []
        for name, kind in kinds.items():
            (ours, here), (theirs, there) = worst_frames([kind, getattr(old, name)])
            kernel.append([1e3 * ours, 1e3 * theirs])
            visits += [(name, here), (f"old.{name}", there)]
        first_cell = (
            f"{IMPORTS}\nimport pathlib, sys\nsys.path.insert(0, {str(ROOT)!r})\n"
            f"from benchmarks.baseline import load\nload({commit!r}, pathlib.Path({folder!r}))\n"
            "import baseline.labs as old"
        )
        # A visit lasts seconds, so one busy spell can spoil all its key presses.
        rounds = key_to_picture(VISITS * visits, first_cell=first_cell)
        browser = np.median(np.reshape(rounds, (VISITS, -1, 2)), axis=0)

    say("lab              kernel/ms  baseline  ratio   key to picture/ms  baseline  ratio")
    for name, (a, b), (c, d) in zip(kinds, kernel, browser, strict=True):
        say(f"{name:16}{a:10.0f}{b:10.0f}{a / b:7.2f}{c:20.0f}{d:10.0f}{c / d:7.2f}")
    medians = [np.median(np.divide(*np.transpose(times))) for times in (kernel, browser)]
    say(f"{'median':36}{medians[0]:7.2f}{medians[1]:37.2f}")
