"""Which files are the course's lessons: those that notebooks/lessons.txt lists.

The wheel's build runs this file too, so it imports nothing but the standard library.
"""

from pathlib import Path

LIST = "lessons.txt"
NOTEBOOK_PATTERN = "[0-9][0-9]_*.ipynb"


def listed(folder: Path) -> set[str]:
    """The file names in a folder's list. A wheel has no list, since it holds lessons alone."""
    if not (folder / LIST).exists():
        return {path.name for path in folder.glob("*.ipynb")}
    lines = map(str.strip, (folder / LIST).read_text("utf-8-sig", "replace").splitlines())
    return {f"{line.removesuffix('.ipynb')}.ipynb" for line in lines if line and line[0] != "#"}


def lessons(folder: Path) -> list[Path]:
    """The lessons in course order, even those whose file is missing.

    Release 1.0 had no list, so a lesson that it built counts too, if its number is still free.
    """
    names = listed(folder)
    for path in sorted(folder.glob(NOTEBOOK_PATTERN), key=lambda path: (len(path.name), path)):
        if path.name[:3] not in {name[:3] for name in names} and _built_without_a_list(path):
            names.add(path.name)
    return [folder / name for name in sorted(names)]


def omissions(folder: Path, pattern: str = "[!.]*.*") -> list[str]:
    """A sentence on each lesson that is missing, and on each other file that fits the pattern."""
    return [
        f"Left out {path.name}: it is not one of the lessons in notebooks/{LIST}."
        if path.exists()
        else f"{path.name} is in notebooks/{LIST}, but there is no such file."
        for path in sorted({*lessons(folder)} ^ {*folder.glob(pattern)})
        if path.name not in (LIST, "jupytext.toml")
    ]


def _built_without_a_list(notebook: Path) -> bool:
    """Whether a notebook has a text source, and the metadata of a build by release 1.0."""
    source = notebook.parent / "src" / f"{notebook.stem}.py"
    stored = notebook.read_bytes() if source.exists() else b""
    return b'"paired_cells"' in stored and b'"cell_digests"' not in stored
