"""Only the listed notebooks are lessons, and whatever is left out is named."""

import json
import shutil
import subprocess
import sys

import pytest

from freetrans_nb.course import layout
from freetrans_nb.course.command import main
from freetrans_nb.course.contents import LIST, lessons, omissions
from tests.support.lessons import NOTEBOOKS, ROOT
from tools.pairs import chosen, synchronise, text_source

COPIES = [
    "00_start_here copy",
    "02_monotonicity-Copy1",
    "05_fixed_point_old",
    "98_solved",
    "Untitled",
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "PACKAGE", tmp_path)
    return shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")


def add_pair(folder, stem, by_release_1_0=False):
    ipynb = folder / f"{stem}.ipynb"
    text_source(ipynb).write_text("# %%\nanswer = 1\n")
    synchronise(ipynb, text_source(ipynb))
    if by_release_1_0:
        content = json.loads(ipynb.read_bytes())
        del content["metadata"]["jupytext"], content["metadata"]["cell_digests"]
        ipynb.write_text(json.dumps(content))


def hand_out(folder):
    main([str(folder.parent / "out"), "--no-launch", "--no-solutions"])
    return sorted(path.name for path in folder.parent.glob("out/*.ipynb"))


def test_copies_are_named_and_neither_handed_out_nor_built(folder, capsys):
    for stem in COPIES:
        add_pair(folder, stem)
    (folder / "sketch.png").touch()
    assert hand_out(folder) == list(NOTEBOOKS)
    said = capsys.readouterr().out
    assert all(f"Left out {stem}." in said for stem in [*COPIES, "sketch"]) and "toml" not in said
    assert [ipynb.name for ipynb, _ in chosen(["5"], folder)] == ["05_fixed_point.ipynb"]
    with pytest.raises(SystemExit, match=LIST):
        chosen(["notebooks/05_fixed_point_old.ipynb"], folder)


@pytest.mark.parametrize("line", ["97_mine.ipynb", " 97_mine \r\n\r\n# 98_solved"])
def test_a_line_in_the_list_adds_a_lesson(folder, line):
    add_pair(folder, "97_mine")
    (folder / LIST).write_text((folder / LIST).read_text() + line, encoding="utf-8-sig")
    assert hand_out(folder) == sorted([*NOTEBOOKS, "97_mine.ipynb"])
    assert not [sentence for sentence in omissions(folder) if "_mine" in sentence]


def test_a_renamed_lesson_is_missed_and_its_new_name_is_no_lesson(folder, capsys):
    (folder / "05_fixed_point.ipynb").rename(folder / "05_fixed_point_old.ipynb")
    assert not [name for name in hand_out(folder) if name.startswith("05_fixed")]
    assert "05_fixed_point.ipynb is in notebooks/lessons.txt, but" in capsys.readouterr().out


def test_a_lesson_added_to_release_1_0_stays_in_the_course(folder):
    for stem in ("97_mine", "97_mine-Copy1", "05_fixed_point_old"):
        add_pair(folder, stem, by_release_1_0=True)
    course = sorted([*NOTEBOOKS, "97_mine.ipynb"])
    assert hand_out(folder) == course
    synchronise(*chosen(["97"], folder)[0])
    assert [path.name for path in lessons(folder)] == course


def test_nbval_runs_no_copy(folder):
    add_pair(folder, "02_monotonicity-Copy1")
    shutil.copy(ROOT / "pyproject.toml", folder.parent)
    command = [sys.executable, "-m", "pytest", "--collect-only", "-o", f"pythonpath='{ROOT}'"]
    shown = subprocess.check_output([*command, "notebooks"], cwd=folder.parent, encoding="utf-8")
    assert "Left out 02_monotonicity-Copy1" in shown and shown.count("Copy1") == 1
    assert "02_monotonicity.ipynb" in shown
