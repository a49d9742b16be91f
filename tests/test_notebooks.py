"""The stored notebooks are complete, and readable without a kernel. nbval runs them."""

import re

import pytest

from tools.pairs import agree, pairs

from .lessons import NOTEBOOKS, ROOT

pytestmark = pytest.mark.parametrize("name", NOTEBOOKS)


def test_the_text_source_agrees(name):
    (pair,) = [pair for pair in pairs() if pair[0].name == name]
    assert agree(*pair), f"run: python run.py build {name[:2]}"


def test_every_cell_was_run_in_order(name):
    """nbval does not compare a cell that has no execution count."""
    counts = [cell.execution_count for cell in NOTEBOOKS[name].cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), f"run: python run.py build {name[:2]}"


def test_outputs_are_described_pictures_and_plain_text(name):
    notebook = NOTEBOOKS[name]
    assert "widgets" not in notebook.metadata and notebook.metadata.kernelspec.name == "python3"
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            assert output.output_type != "error" and output.get("name") != "stderr"
            data = output.get("data", {})
            assert set(data) <= {"image/png", "text/plain"}
            assert "image/png" not in data or output.metadata["image/png"]["alt"]
            assert not re.search(r"(^|\s)(/\w+/|[A-Z]:\\)", output.get("text", ""))  # a path
    assert (ROOT / "notebooks" / name).stat().st_size < 1_000_000


def test_anatomy(name):
    text = "\n".join(cell.source for cell in NOTEBOOKS[name].cells)
    parts = ("**Time:**", "**In the paper:**", "**Predict.**", "Lab()", "Break it", "## Summary")
    assert [part for part in parts if part not in text] == []

    names = list(NOTEBOOKS)
    place = names.index(name)
    neighbours = {*names[max(place - 1, 0) : place + 2]} - {name}
    links = set(re.findall(r"\]\((\S+?\.ipynb)\)", text))
    assert neighbours <= links <= set(names)
