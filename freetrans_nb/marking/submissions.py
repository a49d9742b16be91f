"""Decide whose files are whose, and which notebook counts for each lesson."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from . import names
from .files import Entry, Refused, Unreadable, entries, is_notebook
from .names import Student
from .notebook import Notebook, read_notebook

COURSE_FOLDERS = {"notebooks", "freetrans-course", "freetrans-nb"}  # these are nobody's name


@dataclass
class Submission:
    """One student's notebook for each lesson, their other files, and what was amiss."""

    student: str
    lessons: dict[int, Notebook] = field(default_factory=dict)
    other_files: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def collect(
    path: Path, notes: list[str], layout: str | None = None
) -> tuple[str, list[Submission]]:
    """The layout, "student" or "class", and the submissions. Notes on no student go to `notes`."""
    found = entries(path, notes)
    if not any(map(_is_work, found)):
        causes = "".join(f"\n{note}" for note in notes)
        raise Refused(f"{path} holds no notebook. Name a folder with .ipynb files in it.{causes}")
    name = path.resolve().stem if path.is_file() else path.resolve().name
    while wrapper := _wrapper(found, layout):
        name = name if wrapper in COURSE_FOLDERS else wrapper
        found = [e.one_level_down() for e in found if e.parts[0] == wrapper and e.parts[1:]]

    if (layout or _layout(found)) == "student":
        owners = {names.in_front(entry.parts[-1]) for entry in found if _is_work(entry)}
        owner = owners.pop() if len(owners) == 1 else None
        student = owner or names.from_platform(name) or Student(name)
        submission = _submission(student.name, found)
        if not layout and any(" candidates. " in note for note in submission.notes):
            submission.notes.append("If these files are from several students, add: --as class")
        return "student", [submission]

    groups = _by_student(found, notes)
    namesakes = Counter(student.name for student in groups)
    return "class", [
        _submission(f"{s.name} ({s.id})" if namesakes[s.name] > 1 and s.id else s.name, groups[s])
        for s in sorted(groups, key=lambda student: (student.name.casefold(), student))
    ]


def _is_work(entry: Entry) -> bool:
    """Whether a file is a notebook, or is named after a lesson."""
    name = entry.parts[-1]
    return entry.load is not None and (is_notebook(name) or bool(names.lesson_in(name)))


def _in_folder(entry: Entry) -> bool:
    return len(entry.parts) > 1 or entry.load is None


def _wrapper(found: list[Entry], layout: str | None) -> str | None:
    """The one folder that merely wraps all the work, if there is one."""
    work = [entry for entry in found if _is_work(entry)]
    tops = {entry.parts[0] for entry in work}
    if len(tops) > 1 or not all(map(_in_folder, work)):
        return None
    if layout == "class" and all(len(entry.parts) == 2 for entry in work):
        inside = [entry.one_level_down() for entry in work]
        if _layout(inside) == "student":
            return None
    alone = tops == {entry.parts[0] for entry in found if _in_folder(entry)}
    return tops.pop() if alone or tops <= COURSE_FOLDERS else None


def _layout(found: list[Entry]) -> str:
    work = [entry for entry in found if _is_work(entry)]
    loose = [entry.parts[0] for entry in work if not _in_folder(entry)]
    folders = {entry.parts[0] for entry in work if _in_folder(entry)}
    owners = [owner for name in loose if (owner := names.in_front(name))]
    unowned = len(loose) - len(owners)
    # A student may keep copies in folders, or under other names, but they are the lesser part.
    several = len({*owners, *folders}) > 1 and len(work) - unowned > unowned
    return "class" if several or not loose else "student"


def _by_student(found: list[Entry], notes: list[str]) -> dict[Student, list[Entry]]:
    groups: dict[Student, list[Entry]] = defaultdict(list)
    strays = []
    for entry in found:
        top = entry.parts[0]
        if _in_folder(entry):
            groups[names.from_platform(top) or Student(top)].append(entry)
        elif student := names.in_front(top) if _is_work(entry) else names.from_platform(top):
            groups[student].append(entry)
        elif _is_work(entry):
            strays.append(entry)
    for entry in strays:
        student = names.anywhere(entry.path)
        known = [s for s in groups if any(student.name.startswith(s.name + c) for c in " _-")]
        if names.lesson_in(student.name):
            notes.append(f"{entry.path} bears no student's name, and was not marked.")
        else:
            groups[max(known, key=lambda s: len(s.name), default=student)].append(entry)
    return groups


def _submission(student: str, found: list[Entry]) -> Submission:
    submission = Submission(student)
    candidates: dict[int, list[Notebook]] = defaultdict(list)
    for entry in found:
        if entry.load is not None and not is_notebook(entry.parts[-1]):
            submission.other_files.append(entry)
        elif entry.load is not None:
            try:
                notebook = read_notebook(entry)
            except Unreadable as flaw:
                submission.notes.append(f"{entry.path} {flaw}.")
                continue
            for lesson in notebook.lessons:
                candidates[lesson].append(notebook)
            if not notebook.lessons and _lesson_named(entry) != 0:
                submission.notes.append(f"{entry.path} holds no exercise of the course.")

    for lesson, notebooks in sorted(candidates.items()):
        submission.lessons[lesson] = _choose(lesson, notebooks, submission.notes)
    others = submission.other_files
    instead = [entry for entry in others if _lesson_named(entry) not in (None, 0, *candidates)]
    for entry in instead or ([] if candidates else others[:5]):
        submission.notes.append(f"{entry.path} is no notebook; only .ipynb files are marked.")
    return submission


def _lesson_named(entry: Entry) -> int | None:
    match = names.lesson_in(entry.parts[-1])
    return int(match[0][:2]) if match else None


def _choose(lesson: int, notebooks: list[Notebook], notes: list[str]) -> Notebook:
    if len(notebooks) == 1:
        return notebooks[0]

    def merit(notebook: Notebook) -> tuple[object, ...]:
        entry = notebook.entry
        return (
            notebook.attempts(lesson),
            "-checkpoint" not in entry.path,
            entry.modified,
            entry.path,
        )

    chosen, *others = sorted(notebooks, key=merit, reverse=True)
    if all(other.code == chosen.code for other in others):
        reason = "they all hold the same code"
    elif chosen.attempts(lesson) > others[0].attempts(lesson):
        reason = "it has the most answers"
    else:
        reason = "none has more answers or was saved later. To choose another, remove this one"
    notes.append(
        f"Lesson {lesson:02} has {len(notebooks)} candidates. Marked {chosen.entry.path}, "
        f"not {' or '.join(other.entry.path for other in others)}: {reason}."
    )
    return chosen
