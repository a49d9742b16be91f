"""List the files of a folder or a zip archive. Archives are read in place, never unpacked."""

import io
import os
import re
import time
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

MAX_ARCHIVE = 10**9  # bytes once unpacked, with any archives inside it
MAX_MEMBERS = 50_000
MAX_FILE = 10**8
CLUTTER = {"__MACOSX", "__pycache__", "site-packages", "node_modules"}


class Refused(Exception):
    """Nothing can be marked. The text gives the cause and the remedy."""


class Unreadable(Exception):
    """One file cannot be used. The text ends a sentence that starts with its name."""


@dataclass(frozen=True)
class Entry:
    """A file, or a folder if it has no `load`. An archive counts as a folder."""

    parts: tuple[str, ...]
    size: int = 0
    modified: float = 0.0
    load: Callable[[], bytes] | None = None

    @property
    def path(self) -> str:
        return "/".join(self.parts)

    def read(self) -> bytes:
        assert self.load is not None
        if self.size > MAX_FILE:
            raise Unreadable(f"is larger than {MAX_FILE // 10**6} MB")
        try:
            return self.load()
        except Exception as error:  # each compression method has errors of its own
            locked = "password" in str(error)
            raise Unreadable("needs a password" if locked else f"cannot be read: {error}") from None

    def one_level_down(self) -> "Entry":
        return replace(self, parts=self.parts[1:])


def entries(path: Path, notes: list[str]) -> list[Entry]:
    """All that `path` holds. Whatever has to be left out is named in `notes`."""
    if path.is_dir():
        found = []
        for entry in _walk(path, notes):
            found += _opened(entry, _Budget(entry.path), notes)
        return found
    if not path.is_file():
        raise Refused(f"There is no folder or file {path}.")
    if is_notebook(path.name):
        return [_on_disk(path, (path.name,))]
    try:
        return list(_members(zipfile.ZipFile(path), (), _Budget(path.name), notes))
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise Refused(
            f"{path} cannot be read as a zip archive ({error}). "
            "Name a folder, a notebook or a complete zip file."
        ) from None


def is_notebook(name: str) -> bool:
    """Whether a file claims to be a notebook. Browsers add an ending of their own to some."""
    return bool(re.search(r"\.ipynb( ?\(\d+\))?(\.txt|\.json)?$", name, re.I))


class _Budget:
    """What one archive may still unpack to. `zipfile` never reads past a declared size."""

    def __init__(self, name: str) -> None:
        self._name, self._bytes, self._members = name, MAX_ARCHIVE, MAX_MEMBERS

    def spend(self, members: list[zipfile.ZipInfo]) -> None:
        self._bytes -= sum(member.file_size for member in members)
        self._members -= len(members)
        if self._bytes < 0 or self._members < 0:
            raise Refused(
                f"{self._name} is too large: an archive may unpack to {MAX_ARCHIVE / 10**9:g} GB "
                f"and {MAX_MEMBERS:,} files. If you trust it, unpack it and name the folder."
            )


def _walk(root: Path, notes: list[str]) -> Iterator[Entry]:
    def complain(error: OSError) -> None:
        notes.append(f"{error.filename} cannot be read: {error.strerror}.")

    for folder, folders, names in os.walk(root, onerror=complain):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        for name in [*folders, *sorted(name for name in names if not _is_clutter(name))]:
            path = Path(folder, name)
            parts = tuple(unicodedata.normalize("NFC", p) for p in path.relative_to(root).parts)
            if name in folders:
                yield Entry(parts)
                if path.is_symlink():
                    notes.append(f"{'/'.join(parts)} is a link to a folder, and was not followed.")
            elif os.path.isfile(path):
                yield _on_disk(path, parts)
            elif is_notebook(name):
                notes.append(f"{'/'.join(parts)} is a broken link, or no ordinary file.")


def _on_disk(path: Path, parts: tuple[str, ...]) -> Entry:
    status = path.stat()
    return Entry(parts, status.st_size, status.st_mtime, path.read_bytes)


def _opened(entry: Entry, budget: _Budget, notes: list[str]) -> list[Entry]:
    """The entry itself or, if it is a student's archive, a folder with its members."""
    if entry.load is None or not entry.path.lower().endswith(".zip"):
        return [entry]
    folder = Entry((*entry.parts[:-1], entry.parts[-1][:-4]))
    try:
        archive = zipfile.ZipFile(io.BytesIO(entry.read()))
        return [folder, *_members(archive, folder.parts, budget, notes)]
    except (Unreadable, zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        notes.append(f"{entry.path} cannot be read as a zip archive ({error}).")
    except Refused as refusal:
        notes.append(str(refusal))
    return [folder]


def _members(
    archive: zipfile.ZipFile, folder: tuple[str, ...], budget: _Budget, notes: list[str]
) -> Iterator[Entry]:
    budget.spend(archive.infolist())
    for member in archive.infolist():
        name = _decoded(member).replace("\\", "/")
        parts = tuple(part for part in name.split("/") if part not in ("", "."))
        if ".." in parts or re.match(r"/|[A-Za-z]:", name):
            notes.append(f"{name} points outside its archive, and was left out.")
        elif not parts or any(map(_is_clutter, parts)):
            continue
        elif name.endswith("/"):
            yield Entry(folder + parts)
        else:
            modified = time.mktime((*member.date_time, 0, 0, -1))
            entry = Entry(
                folder + parts, member.file_size, modified, partial(_read, archive, member)
            )
            # One archive inside another is usual. Any deeper, it stays shut.
            yield from [entry] if folder else _opened(entry, budget, notes)
            budget.spend([])  # an inner archive may have used it up


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # The other methods unpack a whole block at once, whatever size the archive declares.
        raise ValueError("it is compressed in an unusual way; unpack the archive yourself")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def _decoded(member: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without setting the flag that says so."""
    name = member.filename
    if not member.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return unicodedata.normalize("NFC", name)


def _is_clutter(name: str) -> bool:
    return name.startswith(".") or name in CLUTTER
