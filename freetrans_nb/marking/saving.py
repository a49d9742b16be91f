"""Write the table of marks and the feedback, so that nothing written earlier is lost."""

import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import count
from pathlib import Path

from .files import Entry, Refused, Unreadable
from .report import for_student, printable
from .submissions import Submission
from .table import Table

# What is unsafe in a file's name: most signs, a dot in front, and the names of Windows's devices.
UNFIT = re.compile(r"[^\w ()@+,'.-]|^(?=\.|(con|prn|aux|nul|com\d|lpt\d)\b)", re.I)
# The last line of a feedback file. Its checksum tells whether the file has been edited.
SIGNATURE = "\n\nFrom freetrans-mark, which replaces this file unless it is edited ({:08x}).\n"


def save(
    submissions: list[Submission], table: Path | None, folder: Path | None, messages: list[str]
) -> None:
    """Enter the marks in `table`, and write each student's feedback in `folder`.

    Nothing is written for a student who has no marks yet, but a file that is in the way is
    refused even then. What is done to earlier files is told in lines added to `messages`.
    """
    if folder:  # first, as the table may lie in it
        with suppress(OSError):  # the first file will say what is wrong
            folder.mkdir(parents=True, exist_ok=True)
    if table:
        with _opened(table) as earlier:
            data = (book := Table(earlier or b"", submissions)).updated()
            if any(submission.marks for submission in submissions):
                copy = _replace(table, data, keep=bool(book.changes))
                lines = [f"  {line}" for line in book.changes + book.notes]
                messages += ["", f"In {table}:", *lines, *copy] if lines else []
    if folder:
        for submission, name in zip(submissions, _file_names(submissions), strict=True):
            with _opened(folder / name) as earlier:
                _require_feedback(earlier)
                if submission.marks:
                    data = _signed("\n".join(map(printable, for_student(submission, length=5000))))
                    messages += _replace(folder / name, data, keep=earlier not in (None, data))


def read_table(path: Path | None, words: Iterable[str]) -> Table:
    """The table as it stands, or an empty one. `words` help to tell its encoding."""
    with _opened(path) if path and path.exists() else nullcontext() as data:
        return Table(data or b"", [], words)


def without_our_own(found: list[Entry]) -> list[Entry]:
    """The entries, less any table of marks, class list or feedback that lies among them."""
    readers = {".csv": lambda data: Table(data, []), ".txt": _require_feedback}
    ours = set()
    for entry in found:
        with suppress(KeyError, Unreadable):
            if entry.size:
                readers[Path(entry.path).suffix](entry.read())
                ours |= {entry.parts, entry.parts[:-1]}
    return [entry for entry in found if entry.parts not in ours]


def _file_names(submissions: list[Submission]) -> Iterator[str]:
    """A name for each student's feedback. They differ even where a disk ignores capitals."""
    taken = []
    for submission in submissions:
        taken.append((name := UNFIT.sub("_", submission.student)[:60]).casefold())
        yield f"{name} #{k}.txt" if (k := taken.count(taken[-1])) > 1 else f"{name}.txt"


@contextmanager
def _opened(path: Path) -> Iterator[bytes | None]:
    """Give the content of a file that may be written, or None if it is new. Explain any failure."""
    try:
        tempfile.TemporaryFile(dir=path.resolve().parent).close()  # `_replace` needs a file there
        if path.is_file():
            path.open("r+b").close()
        elif os.path.lexists(path):
            raise Unreadable("is no ordinary file")
        yield path.read_bytes() if path.exists() else None
    except Unreadable as flaw:
        raise Refused(
            f"{path} {flaw}, and so is not replaced. Mend it, move it, or name another place."
        ) from None
    except OSError as error:
        raise Refused(
            f"Cannot write {path}: {error.strerror}. "
            "Name another place or, if the file is open in a spreadsheet, close it."
        ) from None


def _replace(path: Path, data: bytes, keep: bool) -> list[str]:
    """Write a file whole or not at all. With `keep`, copy the earlier one first and say where."""
    copies = (path.with_stem(f"{path.stem}.earlier-{k}") for k in count(1))
    copy = next(copy for copy in copies if not os.path.lexists(copy))
    draft = path.resolve().with_name(f".freetrans-mark-{os.getpid()}")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        if keep:
            shutil.copy2(path, copy)
        draft.replace(path.resolve())
    finally:
        draft.unlink(missing_ok=True)
    return [f"The earlier {path.name} is kept as {copy}."] if keep else []


def _require_feedback(data: bytes | None) -> None:
    """Raise `Unreadable` unless there is no file, or it is feedback as this command wrote it."""
    end = -len(SIGNATURE.format(0))
    if data is not None and _signed(data.decode(errors="replace")[:end]) != data:
        raise Unreadable("was not written by this command, or has been edited since")


def _signed(text: str) -> bytes:
    return (text + SIGNATURE.format(zlib.crc32(text.encode()))).encode()
