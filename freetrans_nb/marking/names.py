"""Find a student's name in the name of a file or a folder."""

import re
from functools import cache
from typing import NamedTuple

from ..course.layout import course_notebooks

PLATFORMS = (
    r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_",  # Moodle
    r".+_(?P<name>[^_]+)_attempt_\d{4}-\d\d-\d\d(?P<id>)",  # Blackboard
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- \w+ \d",  # Brightspace
    r"(?P<name>.+?)_(?:late_)?(?P<id>\d{3,})_\d{3,}_",  # Canvas
)
COPY = r"(?<![^\W_])(copy[ _]of|copie[ _]de|c[oó]pia[ _]d[ei]|kopie[ _]v[ao]n)[ _]"
SEPARATORS = " _-–."


class Student(NamedTuple):
    name: str
    id: str = ""  # a platform's number, which tells namesakes apart


def from_platform(name: str) -> Student | None:
    """The student, if a course platform gave this name to a file or a folder."""
    for pattern in PLATFORMS:
        if match := re.match(pattern, name, re.I):
            return Student(match["name"], match["id"])
    return None


def in_front(file_name: str) -> Student | None:
    """The student whose name stands in front of a lesson's."""
    if student := from_platform(file_name):
        return student
    match = lesson_in(file_name) or re.search(r"(?<=[ _-])\d\d_[a-z]", file_name)
    front = re.sub(COPY, "", file_name[: match.start()], flags=re.I) if match else ""
    return Student(name) if (name := front.rstrip(SEPARATORS)) else None


def anywhere(file_name: str) -> Student:
    """The student, for a file that must be somebody's: whatever is not the name of a lesson."""
    stem = re.sub(r"( ?\(\d+\))?\.ipynb.*", "", file_name, flags=re.I)
    rest = re.sub(COPY, "", _lessons().sub("", stem), flags=re.I).strip(SEPARATORS)
    return in_front(file_name) or Student(rest or stem)


def lesson_in(file_name: str) -> re.Match[str] | None:
    """The place of a lesson's own name, such as 02_monotonicity, in the name of a file."""
    return _lessons().search(file_name)


@cache
def _lessons() -> re.Pattern[str]:
    return re.compile("|".join(p.stem.replace("_", "[ _-]") for p in course_notebooks()), re.I)
