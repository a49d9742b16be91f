"""One student's files, and which notebook counts for each lesson."""

import re
from collections.abc import Iterator
from itertools import permutations

from ..exercises.catalogue import by_number
from . import names
from .files import Entry, Unreadable, is_notebook
from .job import Mark
from .notebook import Notebook, read_notebook

DOCUMENT = re.compile(r"\.(7z|rar|zip|tar|t?gz|bz2|xz|pdf|html?|docx?|odt)$", re.I)


class Submission:
    """One student's files, and the notebook that counts for each of the `wanted` lessons.

    `notes` tells the lecturer of files that could not be used, and of choices between notebooks.
    """

    def __init__(self, student: str, files: list[Entry], wanted: set[int]) -> None:
        self.student, self.files, self._wanted = student, files, wanted
        self.label = names.Label("")  # from a course platform, if it gave the student a number
        self.guess = ""  # if nothing decided whose work this is, the names that it could bear
        self.marks: dict[str, Mark] = {}  # by the exercise's number; empty until it is marked
        self.notes: list[str] = []
        self.unread: set[int] = set()  # the lessons that may be in a file that could not be read
        notebooks = self._notebooks = list(self._read_notebooks())
        held = {lesson for notebook in notebooks for lesson in notebook.lessons}
        self.lessons = {
            lesson: self._choose(lesson, [n for n in notebooks if lesson in n.lessons])
            for lesson in sorted(held & wanted)
        }
        self.tasks = [task for n, notebook in self.lessons.items() for task in notebook.tasks(n)]
        if earlier := ", ".join(task.number for task in self.tasks if task.retired):
            self.notes.append(f"Marked on an earlier release's task: {earlier}.")

    def record(self, marks: dict[Notebook, dict[str, Mark]]) -> None:
        """Fill in `self.marks` from the notebooks' `marks`, unless one of them is unmarked."""
        if all(notebook in marks for notebook in self.lessons.values()):
            self.marks = {
                number: marks[self.lessons[task.lesson]][number]
                if task.lesson in self.lessons
                else Mark("unreadable" if task.lesson in self.unread else "missing")
                for number, task in by_number().items()
                if task.lesson in self._wanted
            }

    def is_from_another_lesson(self, number: str) -> bool:
        """Whether an exercise, such as "2.1", is marked in the notebook of some other lesson."""
        lesson = int(number.partition(".")[0])
        return lesson in self.lessons and lesson not in self.lessons[lesson].own_lessons

    def may_be_several(self) -> bool:
        """Whether there is a sign of a second student: a lesson twice, or a stray document."""
        held = [lesson for book in self._notebooks for lesson in book.lessons & self._wanted]
        strays = any(DOCUMENT.search(entry.path) and not is_work(entry) for entry in self.files)
        return strays or len(held) > len(self.lessons)

    def rivals(self) -> Iterator[str]:
        """Name each pair of notebooks for one lesson that could be from two different students.

        A copy only adds words to a path, as old/hw.ipynb does to hw.ipynb. Two students' paths
        each have a word that the other lacks, as Mon/Ada/hw.ipynb and Mon/Bo/hw.ipynb do.
        """
        # Leave out the files whose path had a course platform's prefix, which names the student.
        unsure = [n for n in self._notebooks if n.entry.path == "/".join(n.entry.parts)]
        for one, other in permutations(unsure, 2):
            x, y = names.words(one.entry.path), names.words(other.entry.path)
            if x - y and y - x and any(map(one.attempts, one.own_lessons & other.own_lessons)):
                yield f"{one.entry.path} and {other.entry.path}"

    def _read_notebooks(self) -> Iterator[Notebook]:
        """Read each file that may hold answers, and add a note for each that cannot be used."""
        has_none = not any(is_notebook(entry.parts[-1]) for entry in self.files)
        for entry in self.files:
            named = names.lesson_named(entry.parts[-1])
            may_be_work = has_none or is_work(entry) or DOCUMENT.search(entry.parts[-1])
            if entry.flaw or entry.load and may_be_work:
                try:
                    yield (notebook := read_notebook(entry))
                    if notebook.unknown and (named is None or named in self._wanted):
                        self.notes.append(
                            f"{entry.path} checks {', '.join(notebook.unknown)}, which is not "
                            "marked: this installation has no such exercise."
                        )
                    elif not notebook.lessons and named != 0:
                        self.notes.append(f"{entry.path} holds no exercise of the course.")
                except Unreadable as flaw:
                    if lessons := self._wanted if named is None else self._wanted & {named}:
                        self.notes.append(f"{entry.path} {flaw}.")
                        self.unread |= lessons

    def _choose(self, lesson: int, notebooks: list[Notebook]) -> Notebook:
        """The notebook that counts for a lesson: the best by the criteria of `merits`, in order."""
        if len(notebooks) == 1:
            return notebooks[0]
        dated = all(notebook.entry.sent for notebook in notebooks)

        def merits(notebook: Notebook) -> dict[str, object]:
            entry, attempts = notebook.entry, notebook.attempts(lesson)
            return {
                "it alone has answers": attempts > 0,
                "it is that lesson's own notebook": lesson in notebook.own_lessons,
                "it was handed in last": dated and entry.sent,
                "it has the most answers": attempts,
                "it is no checkpoint": "-checkpoint" not in entry.path,
                "it was saved last": entry.modified,
                "nothing tells which is later. To choose another, remove this one": entry.path,
            }

        chosen, *others = sorted(notebooks, key=lambda n: [*merits(n).values()], reverse=True)
        reasons = (why for why, merit in merits(chosen).items() if merit != merits(others[0])[why])
        self.notes.append(
            f"Lesson {lesson:02} has {len(notebooks)} candidates. Marked {chosen.entry.path}, not "
            f"{' or '.join(other.entry.path for other in others)}: {next(reasons, 'it is first')}."
        )
        return chosen


def is_work(entry: Entry) -> bool:
    """Whether a file is a notebook, is named after a lesson, or is a document from a platform."""
    name = entry.parts[-1]
    sent = DOCUMENT.search(name) and names.from_platform({name})
    return not entry.is_folder and bool(is_notebook(name) or names.lesson_named(name) or sent)
