"""The table of marks: read it as a spreadsheet may have saved it, and enter a run's marks."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Iterable
from itertools import combinations, zip_longest

from ..exercises.catalogue import by_number
from .files import Unreadable
from .report import printable, total
from .submissions import Submission

# An outcome replaces only one of the same rank or lower, so that no attempt is ever wiped out.
RANKS = {"missing": 1, "unreadable": 2, "not attempted": 3, "error": 4, "wrong": 4, "correct": 4}
VERDICT = RANKS["not attempted"]  # outcomes of this rank or higher are verdicts of `check`
# The encodings, other than Unicode, in which spreadsheets save CSV files.
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1254", "mac_roman", "cp850", "gbk", "cp932")
# The heading "student". The delimiter beside it depends on the spreadsheet's language.
STUDENT = re.compile(r'(?:([,;\t|])|^|\r)[ "]*student[ "]*(?:([,;\t|])|\r|$)', re.I | re.M)
NO_TABLE = "is no CSV table with a column headed 'student'"
# The heading of the column that says whose work a row holds, where its name alone might not. An
# entry is a platform's number, "Canvas: liwei (1111)", or a guess, "guess: hw or Cy, in late".
ORIGIN, GUESS = "handed in as", "guess:"
# What a spreadsheet may make of the heading 2.1: "02. Jan", "2-Jan", "02.01" or "02.01.2026".
DATE = re.compile(r"\d+\W+(jan|feb|m\w?r|apr)\w*\.?|\d+\W\d+\W\d*|0\d\W\d+|\d+\W0\d", re.I)

# "student", "total", ORIGIN, (2, 1) for Exercise 2.1, or the position of a lecturer's own column.
Column = str | tuple[int, ...] | int
Row = dict[Column, str]


class Table:
    """A CSV file with a row for each student and a column for each exercise.

    Any other row or column is the lecturer's, and stays as it is. `data` is the file's content:
    empty for a new table, or perhaps a class list. Any other file raises `Unreadable`. `words` are
    likely to occur in the file, as the students' names are, and help to tell its encoding.
    """

    def __init__(
        self, data: bytes, submissions: list[Submission], words: Iterable[str] = ()
    ) -> None:
        self.changes: list[str] = []  # what the earlier file holds and the new one will not
        self.notes: list[str] = []  # whatever else the lecturer should know
        self._submissions, self._names = submissions, {_cell(s.student) for s in submissions}
        text = self._decoded(data or b"student,total", {*words, *self._names})
        self._delimiter, self._columns, self._rows = _parsed(text)
        self._head = next(row for row in self._rows if _plain(row["student"]) == "student")
        below = self._rows[self._rows.index(self._head) + 1 :]
        self._body = [row for row in below if _plain(row["student"])]
        for column, heading in self._head.items():
            if DATE.fullmatch(_plain(heading)) and any(row[column] in RANKS for row in self._rows):
                raise Unreadable(f"has a date, '{heading}', in place of an exercise's number")
        ours: list[Column] = ["total", *map(_number, by_number())]
        if not any(map(_has_marks, self._rows)) and any(r.get(c) for r in self._body for c in ours):
            raise Unreadable("holds marks of another kind: it has no outcome, such as 'correct'")
        self._known = {_plain(row["student"]) for row in self._body if not _is_guessed(row)}

    def has_row(self, name: str) -> bool:
        """Whether a student of this name has a row. One whose name was a guess does not count."""
        return _plain(name) in self._known

    def updated(self) -> bytes:
        """Enter the submissions' marks, count the totals afresh, and return the new content."""
        self._look_over()
        rows = {submission: self._row(submission) for submission in self._submissions}
        for (one, row), (other, its_row) in combinations(rows.items(), 2):
            if row is its_row:
                raise Unreadable(f"has one row for both {one.student} and {other.student}")
        if unsure := [row["student"] for s, row in rows.items() if _may_be_anothers(row, s)]:
            self.notes.append(
                f"No mark is replaced for {', '.join(unsure)}: the row could be someone else's, "
                "as the name is a guess or Moodle's number is new. If a mark must change, mark "
                f"again with --student NAME or, for Moodle, with the column '{ORIGIN}' emptied."
            )
        for submission, row in rows.items():
            if submission.label.id:  # the report and the feedback need a name that is theirs alone
                submission.student = row["student"]
            if submission.marks:
                self._enter(submission, row)
        for row in filter(_has_marks, self._rows):
            row[self._column("total")] = _total(row)
        writer = csv.writer(text := io.StringIO(), delimiter=self._delimiter, quoting=csv.QUOTE_ALL)
        writer.writerows([row.get(column, "") for column in self._columns] for row in self._rows)
        return text.getvalue().encode("utf-8-sig")  # a spreadsheet needs the byte-order mark

    def _look_over(self) -> None:
        """Point out a total that does not match its row, and cells that count for nothing."""
        rows = list(filter(_has_marks, self._rows))
        self.changes += [
            f"{row['student']}, total: '{row['total']}' is counted afresh."
            for row in rows
            if row.get("total", "").strip() not in ("", _total(row))
        ]
        idle = [
            f"{row['student']}, {self._head[column].strip()}: '{cell}' adds 0 to the total."
            for row in rows
            for column, cell in _exercises(row).items()
            if cell.strip() and not _outcome(cell)
        ]
        self.notes += [f"{idle[0]} {len(idle)} cells are like that."] if idle[1:] else idle

    def _row(self, submission: Submission) -> Row:
        """A student's row: the one with their number, or else their name, or else a new one."""
        name, label = _cell(submission.student), submission.label
        rows = [row for row in self._body if label.id and _is_from(row, submission)]
        rows = rows or self._named(_cell(label.numbered)) or self._named(name)
        if len(rows) > 1:
            raise Unreadable(f"has {len(rows)} rows for {name}")
        # Moodle numbers its students afresh for each assignment, so a new number proves nothing.
        if rows and _has_another_number(rows[0], submission) and label.platform != "Moodle":
            return {"student": _cell(label.numbered)}
        return rows[0] if rows else {"student": name}

    def _named(self, name: str) -> list[Row]:
        """The rows with this name or, failing that, with a spelling of it that is nobody else's."""
        return [row for row in self._body if row["student"] == name] or [
            row
            for row in self._body
            if _plain(row["student"]) == _plain(name) and row["student"] not in self._names
        ]

    def _enter(self, submission: Submission, row: Row) -> None:
        """Put a student's marks in their row, and note there where the marks came from."""
        if is_new := row not in self._body:
            self._rows.append(row)
            # It may be a known student, spelt another way.
            self.notes += [f"{row['student']} gets a new row."] if self._body else []
        is_unsure, notes = _may_be_anothers(row, submission), []
        for number, mark in submission.marks.items():
            # Nor does a mark taken from another lesson's notebook replace that of an attempt.
            is_weak = is_unsure or submission.is_from_another_lesson(number)
            notes += self._put(row, number, mark.outcome, VERDICT if is_weak else RANKS["correct"])
        self.notes += notes
        # A number is kept unless its marks were in dispute. A guess is kept until a name is sure.
        is_numbered = submission.label.id and not (is_unsure and notes)
        if is_numbered or (is_new if submission.guess else _is_guessed(row)):
            row[self._column(ORIGIN)] = _origin(submission)

    def _put(self, row: Row, number: str, new: str, limit: int) -> list[str]:
        """Put the outcome `new` in a row's cell for Exercise `number`, or return a note why not.

        The old entry stays if the lecturer typed it, or if its rank is above `new`'s or `limit`.
        """
        old = row.get(column := self._column(number), "").strip()
        if not old or old in RANKS and RANKS[old] <= min(RANKS[new], limit):
            row[column] = new
            if RANKS.get(old, 0) >= VERDICT and old != new:
                self.changes.append(f"{row['student']}, {number}: '{old}' becomes '{new}'.")
        elif RANKS[new] >= VERDICT and new != _outcome(old):
            return [f"{row['student']}, {number}: '{old}' stays; this run gave '{new}'."]
        return []

    def _column(self, heading: str) -> Column:
        """The column with this heading. It is added if need be, in the course's order."""
        if (new := _number(heading) or heading) not in self._columns:
            # After the last of our columns that comes before it, or else before the first of ours.
            places = {k: _place(old) for k, old in enumerate(self._columns) if _place(old)}
            before = [k + 1 for k, place in places.items() if place < _place(new)]
            self._columns.insert(max(before, default=min(places, default=len(self._columns))), new)
            self._head[new] = heading
        return new

    def _decoded(self, data: bytes, words: set[str]) -> str:
        """The text. If it is not Unicode, take the code page in which most `words` are found."""
        try:
            return data.decode(json.detect_encoding(data))
        except UnicodeDecodeError:
            texts = {page: data.decode(page, "replace") for page in CODE_PAGES}
            page = max(texts, key=lambda page: sum(word in texts[page] for word in words))
            self.changes.append(f"It was not UTF-8, and was read as {page}. Look at the accents.")
            return texts[page]


def _parsed(text: str) -> tuple[str, list[Column], list[Row]]:
    """The delimiter, the columns and the rows, which include the headings and any title."""
    if not (found := STUDENT.search(text)):
        raise Unreadable(NO_TABLE)
    # A list of bare names shows no delimiter. An unquoted "Li, Ada" in it is one name.
    delimiter = found[2] or found[1] or (";" if re.search(r'^[^"\n]*,', text, re.M) else ",")
    lines = io.StringIO(re.sub(r"^sep=.\s*", "", text).rstrip("\x1a\r\n"), newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows = list(reader)
    except csv.Error:
        raise Unreadable(
            f"has a stray quotation mark in or before line {reader.line_num}"
        ) from None
    if not (head := next((row for row in rows if "student" in map(_plain, row)), None)):
        raise Unreadable(NO_TABLE)
    columns: list[Column] = [
        _number(cell) or (_plain(cell) if _plain(cell) in ("student", "total", ORIGIN) else k)
        for k, cell in zip_longest(range(max(map(len, rows))), head, fillvalue="")
    ]
    if twice := [head[k] for k, column in enumerate(columns) if column in columns[:k]]:
        raise Unreadable(f"has two columns {twice[0]}")
    return delimiter, columns, [dict(zip_longest(columns, row, fillvalue="")) for row in rows]


def _cell(name: str) -> str:
    """A name as the table has it. A spreadsheet would take one such as "=1+1" for a formula."""
    return re.sub(r"^(?=\s*[=+\-@])", "'", printable(name))


def _origin(submission: Submission) -> str:
    """A submission's entry in the column ORIGIN, or "" if its name says all."""
    label, guess = submission.label, submission.guess and f"{GUESS} {submission.guess}"
    return printable(f"{label.platform}: {label.numbered}" if label.id else guess)


def _is_from(row: Row, submission: Submission) -> bool:
    return _plain(row.get(ORIGIN, "")) == _plain(_origin(submission))


def _is_guessed(row: Row) -> bool:
    return _plain(row.get(ORIGIN, "")).startswith(_plain(f"{GUESS} {row['student']} or"))


def _has_another_number(row: Row, submission: Submission) -> bool:
    """Whether the row has a number from the submission's platform, but not the submission's."""
    platform = _plain(f"{submission.label.platform}:")
    return _plain(row.get(ORIGIN, "")).startswith(platform) and not _is_from(row, submission)


def _may_be_anothers(row: Row, submission: Submission) -> bool:
    """Whether a row that was found by its name could hold the marks of someone else."""
    is_new_guess = bool(submission.guess) and not _is_from(row, submission)
    return _has_marks(row) and (is_new_guess or _has_another_number(row, submission))


def _place(column: Column) -> tuple[int, ...]:
    """A key that orders the exercises, then "total", then ORIGIN. Other columns have none."""
    return (
        (0, *column)
        if isinstance(column, tuple)
        else {"total": (1,), ORIGIN: (2,)}.get(str(column), ())
    )


def _exercises(row: Row) -> Row:
    return {column: cell for column, cell in row.items() if isinstance(column, tuple)}


def _has_marks(row: Row) -> bool:
    return any(map(_outcome, _exercises(row).values()))


def _total(row: Row) -> str:
    return total([_outcome(cell) for cell in _exercises(row).values()])


def _number(heading: str) -> tuple[int, ...]:
    """(2, 1) for "2.1", even with a decimal comma, and () for a heading that is no exercise's."""
    match = re.fullmatch(r"([1-9]\d*)[.,]([1-9]\d*)", _plain(heading))
    return tuple(map(int, match.groups())) if match else ()


def _outcome(cell: str) -> str:
    """The outcome with which a cell starts, as in "Correct (regraded)", or else ""."""
    return next((word for word in RANKS if re.match(rf"{word}\b", _plain(cell))), "")


def _plain(cell: str) -> str:
    """A cell without what a spreadsheet or a typist may change: case, spaces, leading zeros."""
    text = unicodedata.normalize("NFKC", cell).casefold().replace("’", "'")
    return re.sub(r"^'|^0+(?=\d+$)", "", " ".join(text.split()))
