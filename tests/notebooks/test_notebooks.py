"""The stored notebooks are complete, and readable without a kernel. nbval runs them."""

import re

import pytest

from freetrans_nb.labs.claims import DIFFERS
from tests.support.lessons import NOTEBOOKS, ROOT, tagged
from tools.blocks import FRAMES, framed
from tools.pairs import agree, pairs

pytestmark = pytest.mark.parametrize("name", NOTEBOOKS)

FIRST_WORDS = {
    "predict": r"\*\*Predict\.\*\*",
    "definition": r"\*\*(Definition|A[1-4],)[^*]*\.\*\*",
    "theorem": r"\*\*(Theorem|Lemma|Proposition|Corollary)[^*]*\.\*\*",
    "proof": r"\*(Proof|Sketch of proof)\.\*",
    "exercise": r"### Exercise ",
}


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
            assert not re.search("widget-view|lab-picture", str(data)), "run: python run.py build"
            assert "image/png" not in data or output.metadata.get("image/png", {}).get("alt"), (
                f'end this cell with labs.show(fig, "what it shows"):\n{cell.source}'
            )
            assert not re.search(r"(^|\s)(/\w+/|[A-Z]:\\)", output.get("text", ""))  # a path
    assert (ROOT / "notebooks" / name).stat().st_size < 1_000_000


def test_every_claim_holds_for_the_lessons_own_data(name):
    """A claim that fails prints a line. None is stored, so nbval fails on any that appears."""
    outputs = [output for cell in NOTEBOOKS[name].cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if DIFFERS in output.get("text", "")] == []


def test_anatomy(name):
    text = "\n".join(cell.source for cell in NOTEBOOKS[name].cells)
    parts = ("**Time:**", "**In the paper:**", "**Predict.**", "Lab()", "Break it", "## Summary")
    assert [part for part in parts if part not in text] == []

    names = list(NOTEBOOKS)
    place = names.index(name)
    neighbours = {*names[max(place - 1, 0) : place + 2]} - {name}
    links = set(re.findall(r"\]\(([^\s:]+?\.ipynb)\)", text))
    assert neighbours <= links <= set(names), "link to the lessons before and after, by file name"


def test_the_lesson_opens_on_a_picture(name):
    """A title of 600 characters and the picture fill a projector's first screen."""
    title, opening = NOTEBOOKS[name].cells[:2]
    assert len(title.source) < 600 and opening in tagged(NOTEBOOKS[name], "drawing")
    assert [list(output.data) for output in opening.outputs] == [["image/png", "text/plain"]]


def test_each_block_has_its_tag_its_frame_and_its_first_words(name):
    for cell in NOTEBOOKS[name].cells:
        kinds = FRAMES.keys() & cell.metadata.get("tags", [])
        found = {
            kind for kind, words in FIRST_WORDS.items() if re.search(f"^{words}", cell.source, re.M)
        }
        assert found == kinds & FIRST_WORDS.keys(), cell.source
        assert not re.search(r"^(\*\*Explain\.|\*Why\.)", cell.source, re.M), cell.source
        for kind in kinds:
            assert cell.source == framed(cell.source, kind), (
                f"run: python -m tools.blocks {name[:2]}"
            )
        if "proof" in kinds:
            assert "∎" in cell.source.split("\n\n")[-2], cell.source


def test_each_prediction_is_followed_by_a_folded_answer(name):
    tags = [tag for cell in NOTEBOOKS[name].cells for tag in cell.metadata.get("tags", [])]
    turns = [tag for tag in tags if tag in ("predict", "answer")]
    assert turns == ["predict", "answer"] * turns.count("predict")


def test_run_all_ends_on_a_folded_summary_and_a_link_to_the_top(name):
    summary, links = NOTEBOOKS[name].cells[-2:]
    assert tagged(NOTEBOOKS[name], "summary") == [summary] and "\n" not in links.source
    # JupyterLab cannot follow a link to a heading with a "·" in it, so this names the first cell.
    assert f"](#cell-id={NOTEBOOKS[name].cells[0].id})" in links.source


def test_code_that_only_draws_or_checks_is_folded_under_a_line_that_says_so(name):
    drawing, checks = tagged(NOTEBOOKS[name], "drawing"), tagged(NOTEBOOKS[name], "check")
    for cell in NOTEBOOKS[name].cells:
        folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        shows = cell.cell_type == "code" and re.search(r"(labs|drawing)\.show\(", cell.source)
        assert cell in drawing or not shows, f'give this cell the tag "drawing":\n{cell.source}'
        assert folded == (cell in drawing + checks), f"run: python run.py build {name[:2]}"
        if cell in drawing:
            assert re.match(r"# Draw (?!the figure\.)", cell.source), cell.source
        elif folded:
            assert re.match(r"# (Check|Tabulate) ", cell.source), cell.source


def test_no_formula_stands_in_a_span(name):
    """VS Code would show it raw."""
    text = "\n".join(cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == "markdown")
    assert [span for span in re.findall(r"<span.*?</span>", text, re.S) if "$" in span] == []
