"""Copy the notebooks to a student's folder without ever replacing a file."""

import json
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from .contents import NOTEBOOK_PATTERN, lessons

PACKAGE = Path(__file__).resolve().parents[1]
# This file marks a hand-out: a folder of notebooks without worked solutions. Its name does not
# start with a dot, since hidden files get lost in zips and uploads.
HAND_OUT_MARKER = "no-solutions.txt"
HAND_OUT_NOTE = b"This folder is a hand-out without worked solutions; freetrans-nb keeps it so.\n"


def course_notebooks() -> list[Path]:
    """The lessons in course order: inside the package if installed, beside it in a checkout."""
    for folder in (PACKAGE / "notebooks", PACKAGE.parent / "notebooks"):
        if notebooks := [path for path in lessons(folder) if path.exists()]:
            return notebooks
    raise FileNotFoundError("this installation holds no notebooks; reinstall freetrans-nb")


def is_solution(cell: dict[str, Any]) -> bool:
    """Whether a cell holds a worked solution."""
    return "solution" in cell["metadata"].get("tags", [])


def student_copy(notebook: Path, solutions: bool) -> bytes:
    """The contents of a student's copy of a notebook, with or without the worked solutions.

    The copy is not paired with a jupytext text file, which could overwrite the student's work.
    """
    content = json.loads(notebook.read_bytes())
    metadata = content["metadata"].items()
    content["metadata"] = {k: v for k, v in metadata if k in ("kernelspec", "language_info")}
    # This checksum changes with each correction to the course, but not when a student saves.
    sources = json.dumps(["".join(cell["source"]) for cell in content["cells"]])
    content["metadata"]["course_version"] = f"{zlib.crc32(sources.encode()):08x}"
    content["cells"] = [cell for cell in content["cells"] if solutions or not is_solution(cell)]
    return (json.dumps(content, indent=1, ensure_ascii=False) + "\n").encode()


def is_hand_out(folder: Path) -> bool:
    """Whether a folder was made with --no-solutions, going by its marker file or its notebooks."""
    if (folder / HAND_OUT_MARKER).exists():
        return True
    tags = _tags_in(folder)
    return "exercise" in tags and "solution" not in tags


def lay_out(folder: Path, solutions: bool = True) -> Iterator[tuple[str, str]]:
    """Write each notebook that `folder` lacks, and yield every notebook's name and outcome.

    The outcome is "written" for a new file. For a file that was there already, it is
    - "unchanged" if the file is just what would have been written;
    - "other edition" if it differs only in having, or lacking, the worked solutions;
    - "kept" if it was copied from the course's current notebook, and has been saved since;
    - "other version" otherwise, as when an upgrade has corrected the course's notebook.
    """
    folder.mkdir(parents=True, exist_ok=True)
    if not solutions and "solution" not in _tags_in(folder):
        # A read-only folder must still open. `is_hand_out` can do without the marker file.
        with suppress(OSError):
            _create(folder / HAND_OUT_MARKER, HAND_OUT_NOTE)
    for notebook in course_notebooks():
        target, content = folder / notebook.name, student_copy(notebook, solutions)
        try:
            _create(target, content)
            outcome = "written"
        except FileExistsError:
            found = target.read_bytes() if target.is_file() else b""
            editions = {
                student_copy(notebook, not solutions): "other edition",
                content: "unchanged",
            }
            current = json.loads(content)["metadata"]["course_version"].encode() in found
            outcome = editions.get(found, "kept" if current else "other version")
        yield notebook.name, outcome


def _tags_in(folder: Path) -> set[str]:
    """All the cell tags in a folder's lessons. A file that is not a valid notebook is skipped."""
    tags: set[str] = set()
    for notebook in folder.glob(NOTEBOOK_PATTERN):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            for cell in json.loads(notebook.read_bytes())["cells"]:
                tags.update(cell["metadata"].get("tags", []))
    return tags


def _create(target: Path, content: bytes) -> None:
    """Write a new file whole or not at all. Raise FileExistsError if there is one already."""
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()  # or the next run would take half a notebook for the student's work
        raise
