"""Find a student's name in the name of a file or a folder."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from ..course.layout import course_notebooks

# The prefixes that course platforms put before the name of a student's file.
PLATFORMS = (
    ("Moodle", r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_([a-z]+_?)?"),
    ("Blackboard", r"(?P<titled>.+?_.+?)_attempt_(?P<date>\d{4}(-\d\d)+)_?"),
    ("Brightspace", r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- (?P<date>((?!- ).)*\b20\d\d\b.*?)( - |$)"),
    ("Canvas", r"(late_)?(?P<name>anon_[^_]+)_(\d+_|(?=(text|link)\.html))"),
    ("Canvas", r"(?P<name>.+?)_(late_)?(?P<id>\d{3,})_(\d{3,}_|(?=(text|link)\.html))"),
)
# The forms of an upload's date and time, for `strptime`: Blackboard's, then Brightspace's.
DATES = ["%Y-%m-%d-%H-%M-%S"] + [
    day + clock for day in ("%b %d %Y", "%d %b %Y") for clock in (" %I:%M%p", " %H:%M", "")
]
# "Copy of" in several languages, which is no part of a student's name.
COPY = r"(?<![^\W_])(copy[ _]of|copie[ _]de|c[oó]pia[ _]d[ei]|kopie[ _]v[ao]n)[ _]"
SEPARATORS = " _-–."


class Label(NamedTuple):
    """What a course platform's prefix says about a file or a folder."""

    student: str
    id: str = ""  # the platform's number for the student, which tells two of one name apart
    rest: str = ""  # what follows the prefix: the file's name as the student chose it
    sent: str = ""  # the date and time of the upload, in ISO format
    platform: str = ""

    @property
    def numbered(self) -> str:
        return f"{self.student} ({self.id})" if self.id else self.student


def from_platform(names: set[str]) -> dict[str, Label]:
    """Read the prefix of each file or folder name that has one from a course platform."""
    found = {
        name: (platform, match)
        for name in names
        for platform, pattern in reversed(PLATFORMS)  # so that the first which fits is kept
        if (match := re.match(pattern, name, re.I))
    }
    # Blackboard writes TITLE_USER, and both may contain "_". The title is what all files share.
    titled = [match["titled"] for platform, match in found.values() if platform == "Blackboard"]
    title = "_".join(common_start([text.split("_")[:-1] for text in titled]))
    labels = {}
    for name, (platform, match) in found.items():
        told = match.groupdict("")
        student = told.get("name") or told["titled"].removeprefix(title).partition("_")[2]
        rest, sent = name[match.end() :], _time(told.get("date", ""))
        labels[name] = Label(student, told.get("id", ""), rest, sent, platform)
    return labels


def in_front(file_name: str) -> str:
    """The student in a file name such as "Ada_02_monotonicity.ipynb", or else ""."""
    match = _lessons().search(file_name) or re.search(r"(?<=[ _-])\d\d_[a-z]", file_name)
    front = file_name[: match.start()] if match else ""
    return re.sub(COPY, "", front, flags=re.I).rstrip(SEPARATORS)


def anywhere(file_name: str) -> str:
    """The student of a file in a class's folder: the file's name, less the lesson's name."""
    stem = re.sub(r"\.ipynb(?=\.\w+$)|(\.tar)?\.\w+$", "", file_name, flags=re.I)
    rest = re.sub(COPY, "", _lessons().sub("", stem), flags=re.I).strip(SEPARATORS)
    return in_front(file_name) or (rest if re.match(r"\w", rest) else file_name)


def lesson_named(file_name: str) -> int | None:
    """The lesson whose own name, such as 02_monotonicity, is in the name of a file."""
    match = _lessons().search(file_name)
    return int(match[0][:2]) if match else None


def words(path: str) -> Counter[str]:
    """The words of a notebook's path that could be a student's name."""
    own = re.sub(
        rf"{_lessons().pattern}|{COPY}|-Copy\d+|-checkpoint|\.ipynb", " ", path, flags=re.I
    )
    return Counter(re.findall(r"[^\W_]+", own))


def common_start(sequences: Sequence[Sequence[str]]) -> tuple[str, ...]:
    """The items with which all the sequences begin."""
    columns = takewhile(lambda column: len(set(column)) == 1, zip(*sequences, strict=False))
    return tuple(column[0] for column in columns)


def _time(text: str) -> str:
    """ISO format for 2026-03-09-13-05-00, "Mar 9, 2026 105 PM" or "9 March 2026 1305", or ""."""
    text = re.sub(r",|(?<=[a-z]{3})[a-z]+", "", text, flags=re.I)  # "Sept" becomes "Sep"
    text = re.sub(r"(?<=20\d\d )(\d\d?)\D?(\d\d)\s?", r"\1:\2", text)  # "105 " becomes "1:05"
    for form in DATES:
        with suppress(ValueError):
            return datetime.strptime(text, form).isoformat()
    return ""


@cache
def _lessons() -> re.Pattern[str]:
    """A pattern that matches the name of any lesson, such as 02_monotonicity."""
    return re.compile("|".join(p.stem.replace("_", "[ _-]") for p in course_notebooks()), re.I)
