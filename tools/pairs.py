"""Keep each notebook and its text source in step; `python -m tools.pairs` checks them.

jupytext's own sync trusts file dates, which a clone or a pull makes meaningless. Here the notebook
records a fingerprint of the cells that both files last shared, which tells which one was edited.
"""

import hashlib
import json
import sys
from pathlib import Path

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs
from nbformat import NotebookNode

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
FINGERPRINT = "paired_cells"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
# A text source holds cells and their tags alone. notebooks/jupytext.toml says the same.
TEXT_FORMAT = {"notebook_metadata_filter": "-all", "cell_metadata_filter": "tags,-all"}


class Conflict(Exception):
    """Both files of a pair were edited."""


def pairs(folder: Path = NOTEBOOKS) -> list[tuple[Path, Path]]:
    """(notebook, text source) for every lesson, even if one of the two is missing."""
    found = [*folder.glob("[0-9][0-9]_*.ipynb"), *folder.glob("src/[0-9][0-9]_*.py")]
    stems = sorted({path.stem for path in found})
    return [(folder / f"{stem}.ipynb", folder / "src" / f"{stem}.py") for stem in stems]


def fingerprint(notebook: NotebookNode) -> str:
    """A digest of every cell's type, source and tags."""
    cells = [(c.cell_type, c.source.strip(), c.metadata.get("tags", [])) for c in notebook.cells]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def agree(ipynb: Path, text: Path) -> bool:
    """Whether both files exist and hold the same cells."""
    if not (ipynb.exists() and text.exists()):
        return False
    return fingerprint(jupytext.read(ipynb)) == fingerprint(jupytext.read(text))


def save(notebook: NotebookNode, ipynb: Path) -> None:
    """Write a notebook without anything that is particular to this computer or this run."""
    notebook.metadata = nbformat.from_dict({**METADATA, FINGERPRINT: fingerprint(notebook)})
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
        if "drawing" in cell.metadata.get("tags", []):
            cell.metadata["jupyter"] = {"source_hidden": True}  # JupyterLab folds the code
    _replace(ipynb, nbformat.writes(notebook) + "\n")


def synchronise(ipynb: Path, text: Path) -> None:
    """Carry the edits of one file to the other. If both were edited, touch neither."""
    notebook = jupytext.read(ipynb) if ipynb.exists() else None
    source = jupytext.read(text) if text.exists() else None
    shared = notebook.metadata.get(FINGERPRINT) if notebook else None
    if notebook and source and fingerprint(notebook) == fingerprint(source):
        if shared != fingerprint(notebook):
            save(notebook, ipynb)
    elif source and (notebook is None or fingerprint(notebook) == shared):
        save(combine_inputs_with_outputs(source, notebook) if notebook else source, ipynb)
    elif notebook and (source is None or fingerprint(source) == shared):
        save(notebook, ipynb)
        notebook.metadata["jupytext"] = dict(TEXT_FORMAT)
        _replace(text, jupytext.writes(notebook, fmt="py:percent"))
    else:
        raise Conflict(
            f"{ipynb.name} and src/{text.name} were both edited, so neither was changed; "
            "copy what you need into one of them, delete the other, and run this again."
        )


def _replace(path: Path, content: str) -> None:
    """Write beside the file and then rename, so that a failure leaves the old one whole."""
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text(content, encoding="utf-8", newline="\n")
    draft.replace(path)


def main() -> None:
    apart = [(ipynb, text) for ipynb, text in pairs() if not agree(ipynb, text)]
    if apart:
        names = " ".join(ipynb.name[:2] for ipynb, _ in apart)
        sys.exit(f"Notebook and text source differ; run: python run.py build {names}")


if __name__ == "__main__":
    main()
