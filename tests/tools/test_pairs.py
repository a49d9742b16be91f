"""Bringing a notebook and its text source into step never loses an edit."""

import os

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from tools.build import build
from tools.pairs import Conflict, agree, synchronise


@pytest.fixture
def pair(tmp_path):
    ipynb, text = tmp_path / "01_lesson.ipynb", tmp_path / "01_lesson.py"
    text.write_text("# %%\nprint('first')\n")
    synchronise(ipynb, text)
    return ipynb, text


def edit(path, new):
    path.write_text(path.read_text().replace("first", new))


@pytest.mark.parametrize("edited", [0, 1], ids=["notebook", "text"])
def test_an_edit_wins_even_if_the_other_file_is_newer(pair, edited):
    edit(pair[edited], "second")
    os.utime(pair[edited], (0, 0))
    assert not agree(*pair)
    synchronise(*pair)
    assert agree(*pair) and all("second" in path.read_text() for path in pair)


def test_two_edits_are_both_left_alone(pair):
    edit(pair[0], "mine")
    edit(pair[1], "yours")
    with pytest.raises(Conflict):
        synchronise(*pair)
    assert "mine" in pair[0].read_text() and "yours" in pair[1].read_text()


def test_a_new_order_of_cells_is_an_edit(pair):
    pair[1].write_text("# %%\nfirst = 1\n\n# %%\nb = 2\n\n# %%\nc = 3\n")
    synchronise(*pair)
    notebook = nbformat.read(pair[0], 4)
    notebook.cells.reverse()
    nbformat.write(notebook, pair[0])
    edit(pair[1], "yours")
    with pytest.raises(Conflict):
        synchronise(*pair)


@pytest.mark.parametrize("edited", [0, 1], ids=["notebook", "text"])
def test_a_pair_of_release_1_0_takes_an_edit_and_todays_metadata(pair, edited):
    notebook = nbformat.read(pair[0], 4)
    del notebook.metadata["jupytext"], notebook.metadata["cell_digests"]
    nbformat.write(notebook, pair[0])
    edit(pair[edited], "second")
    synchronise(*pair)
    assert all("second" in path.read_text() for path in pair)
    assert "jupytext" in nbformat.read(pair[0], 4).metadata


def test_what_only_the_notebook_holds_outlives_an_edit_of_the_text(pair):
    notebook = nbformat.read(pair[0], 4)
    notebook.cells[0].metadata.slideshow = {"slide_type": "slide"}
    pasted = {"image.png": {"image/png": "AAAA"}}
    cell = nbformat.v4.new_markdown_cell("![first](attachment:image.png)", attachments=pasted)
    notebook.cells.append(cell)
    nbformat.write(notebook, pair[0])
    synchronise(*pair)
    pair[1].write_text(pair[1].read_text().replace("![first", "New.\n\n# %% [markdown]\n# ![other"))
    synchronise(*pair)
    code, _, picture = nbformat.read(pair[0], 4).cells
    assert code.metadata.slideshow and picture.attachments == pasted


def test_a_changed_tag_counts_as_drift(pair):
    pair[1].write_text(pair[1].read_text().replace("# %%", '# %% tags=["solution"]'))
    assert not agree(*pair)


def test_build_stores_outputs_and_keeps_them_if_a_cell_fails(pair):
    build(*pair)
    pair[1].write_text(pair[1].read_text() + "\n# %%\n1 / 0\n")
    with pytest.raises(CellExecutionError):
        build(*pair)
    assert nbformat.read(pair[0], 4).cells[0].outputs[0].text == "first\n"
