"""Keep each notebook and its text source in step; `python -m tools.pairs` checks them.

jupytext's own sync trusts file dates, which a clone or a pull makes meaningless. Here the notebook
stores a fingerprint: a hash of the cells as they were when the two files last agreed. A file whose
cells do not have that hash has been edited.
"""

import hashlib
import json
import sys
from pathlib import Path

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs
from nbformat import NotebookNode

from freetrans_nb.course.console import say
from freetrans_nb.course.contents import LIST, lessons, listed, omissions

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
FINGERPRINT, CELL_DIGESTS = "paired_cells", "cell_digests"
METADATA = {
    # A text source holds cells and their tags alone, as notebooks/jupytext.toml says. The notebook
    # must say so too, or `jupytext --sync` deletes the rest of its cells' metadata.
    "jupytext": {"cell_metadata_filter": "tags,-all", "notebook_metadata_filter": "-all"},
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
# Cell metadata that only records a run, or how someone last looked at the cell.
PASSING = {"collapsed", "execution", "ExecuteTime", "jupyter", "scrolled", "trusted"}
# The tags of cells whose code is collapsed: it only draws, checks the text or prints a table.
FOLDED = {"drawing", "check"}


class Conflict(Exception):
    """A notebook and its text source were both edited."""


def text_source(ipynb: Path) -> Path:
    return ipynb.parent / "src" / f"{ipynb.stem}.py"


def pairs(folder: Path = NOTEBOOKS) -> list[tuple[Path, Path]]:
    """(notebook, text source) for every lesson, even if one of the two is missing."""
    return [(ipynb, text_source(ipynb)) for ipynb in lessons(folder)]


def complete_list(folder: Path = NOTEBOOKS) -> None:
    """List each lesson that counts only because release 1.0 built it, before its stamps change."""
    for name in sorted({ipynb.name for ipynb in lessons(folder)} - listed(folder)):
        _replace(folder / LIST, f"{(folder / LIST).read_text('utf-8').rstrip()}\n{name}\n")
        say(f"Added your lesson {name} to notebooks/{LIST}.")


def chosen(wanted: list[str], folder: Path = NOTEBOOKS) -> list[tuple[Path, Path]]:
    """The pairs that a command was given, each by its number or its file name; by default, all."""
    complete_list(folder)
    there = [(ipynb, text) for ipynb, text in pairs(folder) if ipynb.exists() or text.exists()]
    found = []
    for name in [Path(name).name.removesuffix(".ipynb").removesuffix(".py") for name in wanted]:
        fits = [pair for pair in there if f"{pair[0].stem}_".startswith(f"{name.zfill(2)}_")]
        if not fits:
            sys.exit(f"There is no lesson {name}. To add one, list its file in notebooks/{LIST}.")
        found += fits
    return found or there


def fingerprint(notebook: NotebookNode) -> str:
    """A digest of every cell's type, source and tags."""
    return _digest(notebook.cells)


def stamps(notebook: NotebookNode) -> dict[str, str]:
    """The metadata which records that both files of a pair hold this notebook's cells."""
    return {FINGERPRINT: fingerprint(notebook), CELL_DIGESTS: " ".join(_cell_digests(notebook))}


def agree(ipynb: Path, text: Path) -> bool:
    """Whether both files exist and hold the same cells."""
    if not (ipynb.exists() and text.exists()):
        return False
    return fingerprint(jupytext.read(ipynb)) == fingerprint(jupytext.read(text))


def save(notebook: NotebookNode, ipynb: Path) -> None:
    """Write a notebook without anything that is particular to this computer or this run."""
    notebook.metadata = nbformat.from_dict(METADATA | stamps(notebook))
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {k: v for k, v in cell.metadata.items() if k not in PASSING and v != []}
        if FOLDED & {*cell.metadata.get("tags", [])}:
            cell.metadata["jupyter"] = {"source_hidden": True}  # JupyterLab folds the code
    _replace(ipynb, nbformat.writes(notebook) + "\n")


def synchronise(ipynb: Path, text: Path) -> None:
    """Carry the edits of one file to the other. If each has edits of its own, touch neither."""
    source = jupytext.read(text) if text.exists() else None
    notebook = jupytext.read(ipynb if ipynb.exists() else text)
    if source is None or not _has_every_edit(source, notebook, notebook.metadata):
        if source is not None and not _has_every_edit(notebook, source, notebook.metadata):
            raise Conflict(
                f"{ipynb.name} and src/{text.name} were both edited, so neither was changed. "
                "Copy what you need into one of them, and save that one last. Then this command, "
                f'which is in .venv, carries it to the other: jupytext --sync "{ipynb}"'
            )
        write_text(notebook, text)
    save(_with_cells_of(text, notebook), ipynb)


def write_text(notebook: NotebookNode, text: Path) -> None:
    """Write a notebook's cells as a text source."""
    bare = nbformat.from_dict({**notebook, "metadata": METADATA})
    _replace(text, jupytext.writes(bare, fmt="py:percent"))


def _digest(cells: list[NotebookNode]) -> str:
    contents = [(c.cell_type, c.source.strip(), c.metadata.get("tags", [])) for c in cells]
    return hashlib.sha256(json.dumps(contents).encode()).hexdigest()[:16]


def _cell_digests(notebook: NotebookNode) -> list[str]:
    return [_digest([cell])[:8] for cell in notebook.cells]


def _has_every_edit(ahead: NotebookNode, behind: NotebookNode, stored: NotebookNode) -> bool:
    """Whether `ahead` holds all that was done to `behind` since the `stored` stamps were made."""
    if fingerprint(behind) in (stored.get(FINGERPRINT), fingerprint(ahead)):
        return True
    # jupytext carries an edit to both files, but leaves the stamps. So compare cell by cell: each
    # cell that came to `behind` or left it must have done the same in `ahead`.
    before = set(stored.get(CELL_DIGESTS, "").split())
    first, second = _cell_digests(ahead), _cell_digests(behind)
    same_order = [d for d in first if d in second] == [d for d in second if d in first]
    return bool(before) and same_order and before ^ {*second} <= before ^ {*first}


def _with_cells_of(text: Path, notebook: NotebookNode) -> NotebookNode:
    """The cells of a text source, with the notebook's outputs, metadata and pasted pictures."""
    pasted = {k: v for cell in notebook.cells for k, v in cell.get("attachments", {}).items()}
    notebook = nbformat.from_dict({**notebook, "metadata": METADATA})
    combined = combine_inputs_with_outputs(jupytext.read(text), notebook)
    for cell in combined.cells:  # jupytext cannot follow a cell that was both moved and edited
        used = {name: pasted[name] for name in pasted if f"attachment:{name}" in cell.source}
        if used and cell.cell_type == "markdown":
            cell.attachments = used | cell.get("attachments", {})
    return combined


def _replace(path: Path, content: str) -> None:
    """Write beside the file and then rename, so that a failure leaves the old one whole."""
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text(content, encoding="utf-8", newline="\n")
    draft.replace(path)


def name_omissions(pattern: str = "*.ipynb") -> None:
    """Say which files a command leaves out of the course."""
    for sentence in omissions(NOTEBOOKS, pattern):
        say(sentence)


def main() -> None:
    name_omissions()
    apart = [(ipynb, text) for ipynb, text in pairs() if not agree(ipynb, text)]
    if apart:
        names = " ".join(ipynb.stem for ipynb, _ in apart)
        sys.exit(f"Notebook and text source differ; run: python run.py build {names}")


if __name__ == "__main__":
    main()
