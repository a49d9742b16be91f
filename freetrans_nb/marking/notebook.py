"""Read a notebook that a student has handed in, and find the answers in it."""

import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from ..course.layout import course_notebooks
from ..exercises.catalogue import EXERCISES, Exercise, by_number
from .files import Entry, Unreadable, entries, is_notebook
from .names import lesson_named

# Why a file is no notebook, by a pattern for the start of its text. The last one fits any text.
CAUSES = {
    "$": "it is empty",
    "%PDF": "it looks like a PDF",
    "<": "it looks like a web page",
    "PK": "it looks like an archive or an office document",
    "": "it is not JSON, or is cut short ({error})",
}
# An exercise's cell as it is handed out, before the student writes an answer.
STUB = re.compile(r'def (\w+)\([^()]*\):\s+raise NotImplementedError\s+check\("\1", \1\)')


class Notebook:
    """The code cells of a file. Tags, outputs and metadata play no part in a mark."""

    def __init__(self, entry: Entry, code: list[str], prose: list[str]) -> None:
        self.entry, self.code, self.text = entry, code, "\n".join(code)
        checks = set(re.findall(r"""^\s*[\w.]*\bcheck\(\s*["'](\w+)""", self.text, re.M))
        self.unknown = sorted(checks - EXERCISES.keys())  # such as a lecturer's own exercises
        # Students rename files, so the file's name decides the lesson only if the content does not.
        stated = re.findall(r"^#+ Exercise (\d{1,3})\.\d", "\n".join(prose), re.M)
        checked, defined = (
            _lessons_of(checks),
            _lessons_of(re.findall(r"^def (\w+)", self.text, re.M)),
        )
        known, named = _lessons_of(EXERCISES), {lesson_named(entry.parts[-1])}
        self.lessons = known & {*map(int, stated), *checked} or defined or known & named
        # `own_lessons` leaves out an earlier lesson whose answer is only checked here once more.
        done = {n for n in self.lessons if self.attempts(n) == len(self.tasks(n))}
        self.own_lessons = (
            self.lessons & named
            or self.lessons & {*map(int, stated)}
            or done | {max(self.lessons, default=0)}
        )

    def tasks(self, lesson: int) -> list[Exercise]:
        """The exercises of a lesson, each in the edition that this notebook has."""
        words = re.findall(r"\w+", self.text)
        return [task for task in by_number(words).values() if task.lesson == lesson]

    def attempts(self, lesson: int) -> int:
        """How many of a lesson's exercises the code mentions, apart from cells as handed out."""
        words = re.findall(r"\w+", STUB.sub("", self.text))
        return sum(task.name in words for task in self.tasks(lesson))

    def is_untouched(self) -> bool:
        """Whether the code is exactly that of a published lesson, so that it need not run."""
        written = [cell for cell in self.code if cell.strip()]
        return written in _published() and not any(map(self.attempts, self.lessons))


def read_notebook(entry: Entry) -> Notebook:
    """The notebook in a file. Raise `Unreadable` if the file holds none."""
    if not entry.flaw and not is_notebook(entry.parts[-1]):
        raise Unreadable("was not read: it is no .ipynb file")
    try:
        cells = [
            (cell.get("cell_type"), re.sub(r"\r\n?", "\n", "".join(cell.get("source") or "")))
            for cell in _parsed(entry.read())["cells"]
        ]
    except (AttributeError, KeyError, TypeError):
        raise Unreadable("is no notebook: it has no list of cells that hold text") from None
    code = [text.removeprefix("\ufeff") for kind, text in cells if kind == "code"]
    return Notebook(entry, code, [text for kind, text in cells if kind != "code"])


def _parsed(data: bytes) -> Any:
    # Guessing the wrong code page spoils only letters outside ASCII, which code seldom needs.
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    text = text.strip("\ufeff\x00\x1a \t\r\n")
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        cause = next(cause for start, cause in CAUSES.items() if re.match(start, text))
        raise Unreadable(f"is no notebook: {cause.format(error=error)}") from None


@cache
def _published() -> list[list[str]]:
    """The code cells of each lesson of the installed course."""
    return [read_notebook(entry).code for path in course_notebooks() for entry in entries(path)]


def _lessons_of(names: Iterable[str]) -> set[int]:
    return {EXERCISES[name].lesson for name in names if name in EXERCISES}
