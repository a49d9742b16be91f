"""A clone's pairs, under jupytext's command, a server with jupytext, and the course's server."""

import os
import shutil
import time

import nbformat
import pytest
from jupyter_server.services.contents.filemanager import FileContentsManager
from jupytext import TextFileContentsManager
from jupytext.cli import jupytext

from tests.support.lessons import NOTEBOOKS, ROOT
from tools.lab import before_save
from tools.pairs import Conflict, agree, synchronise, text_source

NAME = list(NOTEBOOKS)[1]
EITHER_FILE = pytest.mark.parametrize("side", [0, 1], ids=["notebook", "text"])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))  # for the notebooks' signatures
    folder = shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    synchronise(folder / NAME, text_source(folder / NAME))
    return folder


@pytest.fixture
def pair(folder):
    return folder / NAME, text_source(folder / NAME)


@pytest.fixture
def habitual(folder):
    return TextFileContentsManager(root_dir=str(folder))


@pytest.fixture
def launcher(folder):
    server = FileContentsManager(root_dir=str(folder))
    server.register_pre_save_hook(before_save)
    return server


@pytest.fixture(params=["habitual", "launcher"])
def either(request):
    return request.getfixturevalue(request.param)


def read(path):
    return path.read_text(encoding="utf-8")


def touch(path):
    os.utime(path, (time.time() + 60,) * 2)


def save_with_cell(server, model, source):
    """As a browser does it: the server gets a copy, and the model in the page stays as it is."""
    model["content"].cells.append(nbformat.v4.new_code_cell(source))
    server.save({"type": "notebook", "content": nbformat.from_dict(model["content"])}, NAME)


def append_to_text(text, source):
    text.write_text(f"{read(text)}\n# %%\n{source}\n", encoding="utf-8")
    touch(text)


@pytest.mark.parametrize("side", [lambda ipynb: ipynb, text_source], ids=["notebook", "text"])
def test_every_notebook_opens_whole_after_a_touch(folder, habitual, side):
    for name, stored in NOTEBOOKS.items():
        touch(side(folder / name))
        opened = habitual.get(name)["content"]
        for cell in opened.cells:
            cell.metadata.pop("trusted", None)
        assert opened.cells == stored.cells, "run: python run.py build"


@EITHER_FILE
def test_a_save_without_an_edit_changes_no_byte(pair, either, side):
    before = [path.read_bytes() for path in pair]
    touch(pair[side])
    either.save(either.get(NAME), NAME)
    assert [path.read_bytes() for path in pair] == before


@EITHER_FILE
@pytest.mark.parametrize("named", [0, 1], ids=["by notebook", "by text"])
def test_a_sync_without_an_edit_changes_no_byte(pair, side, named):
    before = [path.read_bytes() for path in pair]
    touch(pair[side])
    assert jupytext(["--sync", str(pair[named])]) == 0
    assert [path.read_bytes() for path in pair] == before


@EITHER_FILE
def test_a_sync_carries_an_edit_and_changes_nothing_else(pair, side):
    wanted = [read(path).replace("# Draw ", "# Draw, once more, ") for path in pair]
    assert wanted[side] != read(pair[side]) and "source_hidden" in wanted[0]
    pair[side].write_text(wanted[side], encoding="utf-8")
    touch(pair[side])
    jupytext(["--sync", str(pair[0])])
    assert [read(path) for path in pair] == wanted


def test_saved_edits_reach_the_text_and_open_after_a_stash(pair, either, habitual):
    model = either.get(NAME)
    save_with_cell(either, model, "first = 1")
    save_with_cell(either, model, "second = 2")
    assert agree(*pair) and "second = 2" in read(pair[1])
    touch(pair[0])
    assert habitual.get(NAME)["content"].cells[-1].source == "second = 2"


def test_an_edit_of_the_text_reaches_the_notebook(pair, habitual):
    append_to_text(pair[1], "from_text = 1")
    habitual.save(habitual.get(NAME), NAME)
    assert agree(*pair) and "from_text = 1" in read(pair[0])


def test_a_build_follows_a_save_and_then_an_edit_of_the_text(pair, either):
    save_with_cell(either, either.get(NAME), "from_lab = 1")
    append_to_text(pair[1], "from_text = 1")
    synchronise(*pair)
    assert agree(*pair) and "from_lab" in read(pair[0]) and "from_text" in read(pair[0])


def test_a_build_follows_a_sync_and_then_an_edit_of_the_notebook(pair):
    append_to_text(pair[1], "from_text = 1")
    jupytext(["--sync", str(pair[0])])
    pair[0].write_text(read(pair[0]).replace("# Draw ", "# Sketch "), encoding="utf-8")
    synchronise(*pair)
    assert agree(*pair) and "from_text" in read(pair[1]) and "# Sketch " in read(pair[1])


def test_two_versions_of_a_cell_stop_the_build_and_its_remedy_works(pair, habitual):
    save_with_cell(habitual, habitual.get(NAME), "answer = 1")
    pair[0].write_text(read(pair[0]).replace("answer = 1", "answer = 2"), encoding="utf-8")
    append_to_text(pair[1], "from_text = 1")
    with pytest.raises(Conflict, match="jupytext --sync"):
        synchronise(*pair)
    assert "answer = 2" in read(pair[0]) and "answer = 1" in read(pair[1])
    jupytext(["--sync", str(pair[0])])
    synchronise(*pair)
    assert "from_text" in read(pair[0])


@pytest.mark.parametrize("built", [False, True])
def test_the_launcher_spares_a_text_that_was_edited_meanwhile(pair, launcher, built):
    model = launcher.get(NAME)
    save_with_cell(launcher, model, "first = 1")
    append_to_text(pair[1], "from_text = 1")
    if built:
        synchronise(*pair)
    save_with_cell(launcher, model, "second = 2")
    with pytest.raises(Conflict):
        synchronise(*pair)
    assert "second = 2" in read(pair[0]) and "from_text" in read(pair[1])
