"""What the marker tells the process that runs a notebook, and what it gets back."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

STEP = "\0"  # in the log, comes before the name of each cell, statement or check that starts


class Mark(NamedTuple):
    """A student's result in one exercise."""

    outcome: str  # one of `grade`'s, or "missing" or "unreadable"
    reason: str = ""
    slip: str = ""  # the name of a common mistake that fits the answer, such as "a wrong sign"


@dataclass
class Job:
    """One run of a notebook."""

    cells: list[str]
    names: list[str]  # of the exercises to mark
    seconds: float  # of processor time, for one call of an answer
    fatal: dict[str, str]  # each statement or check that hung or crashed an earlier run, and how
    handed_in: Path  # the submissions, which must not change
    scratch: Path  # a temporary folder for this run
    folder: Path  # the working folder, in a copy of the student's files

    def __post_init__(self) -> None:
        self.patience = 6 * self.seconds  # the same for one statement, such as a whole check
        self.log, self.result = self.scratch / "log", self.scratch / "result"
