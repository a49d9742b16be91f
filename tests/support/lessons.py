"""The stored notebooks, as several test files read them."""

from pathlib import Path

import nbformat

from freetrans_nb.course.contents import lessons

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = {path.name: nbformat.read(path, 4) for path in lessons(ROOT / "notebooks")}


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]
