"""Add the exercise in one file to its lesson: python run.py exercise FILE.

docs/homework.md has a complete file to start from.
"""

import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import jupytext
import numpy as np
from nbformat import NotebookNode

import freetrans_nb as ft
from freetrans_nb.course.console import say
from freetrans_nb.exercises import grade
from freetrans_nb.exercises.catalogue import EXERCISES, Exercise

from .blocks import FRAMES, framed
from .pairs import Conflict, chosen, synchronise

ROOT = Path(__file__).resolve().parents[1]


def add(path: Path) -> Exercise:
    """Put the cells after the lesson's last exercise, and the check in the package."""
    cells = jupytext.reads(path.read_text(encoding="utf-8-sig"), fmt="py:percent").cells
    _only(cells, "exercise")
    check = _only(cells, "check")
    cells = [cell for cell in cells if cell is not check]
    entry = _entered(check.source)
    _try_out(entry, cells)

    module = ROOT / "freetrans_nb" / "exercises" / f"{entry.name}.py"
    if module.exists():
        raise ValueError(f"there is a file {module.name} already; give the function another name")
    ipynb, text = chosen([str(entry.lesson)], ROOT / "notebooks")[0]
    synchronise(ipynb, text)
    lesson = jupytext.read(text)
    if any(_states(cell, entry.number) for cell in lesson.cells):
        raise ValueError(f"{ipynb.name} has an Exercise {entry.number}; take the next number")
    ends = [k + 1 for k, cell in enumerate(lesson.cells) if "solution" in _tags(cell)]
    if not ends:
        raise ValueError(f"{ipynb.name} has no exercises to put this one after")

    for cell in cells:
        for tag in FRAMES.keys() & _tags(cell):
            cell.source = framed(cell.source, tag)
    lesson.cells[ends[-1] : ends[-1]] = cells
    jupytext.write(lesson, text, fmt="py:percent")
    title = f'"""The check of Exercise {entry.number}."""'
    module.write_text(f"{title}\n\n{check.source}\n", encoding="utf-8", newline="\n")
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", module, text], check=False)
    return entry


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def _states(cell: NotebookNode, number: str) -> bool:
    return cell.source.startswith(f"### Exercise {number} ")


def _only(cells: list[NotebookNode], tag: str) -> NotebookNode:
    found = [cell for cell in cells if tag in _tags(cell)]
    if len(found) != 1:
        raise ValueError(f'the file needs one cell with tags=["{tag}"], and has {len(found)}')
    return found[0]


def _entered(source: str) -> Exercise:
    """Run the cell that defines the check, and return the exercise that it registers."""
    known = set(EXERCISES)
    exec(source, {})
    new = [entry for name, entry in EXERCISES.items() if name not in known]
    if len(new) != 1:
        raise ValueError("the check cell needs one function with @exercise, and a new name")
    return new[0]


def _try_out(entry: Exercise, cells: list[NotebookNode]) -> None:
    """Raise ValueError unless the statement, the stub, the solution and the check agree."""
    name, call = entry.name, f'check("{entry.name}", {entry.name})'
    if not _states(_only(cells, "exercise"), entry.number):
        raise ValueError(f'the statement must start with "### Exercise {entry.number} · Title"')
    if not any(cell.cell_type == "code" and call in cell.source for cell in cells):
        raise ValueError(f"a code cell must hold the stub and {call}")
    namespace: dict[str, Any] = {"np": np, "ft": ft}
    for code in re.findall(r"```python\n(.*?)```", _only(cells, "solution").source, re.S):
        exec(code, namespace)
    if name not in namespace:
        raise ValueError(f"the solution needs a python block that defines {name}")
    if (verdict := grade(name, namespace[name])).outcome != "correct":
        raise ValueError(f"the worked solution does not pass its check.\n{verdict}")


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        sys.exit(__doc__)
    try:
        entry = add(Path(arguments[0]))
    except (OSError, ValueError, Conflict) as error:
        sys.exit(f"The exercise was not added: {error}")
    say(f"Added Exercise {entry.number}, and freetrans_nb/exercises/{entry.name}.py.")
    sys.exit(subprocess.call([sys.executable, "-m", "tools.build", str(entry.lesson)], cwd=ROOT))


if __name__ == "__main__":
    main(sys.argv[1:])
