"""The `freetrans-nb` command, the wheel that carries it, and run.py."""

import errno
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from freetrans_nb.course.command import main

from .lessons import NOTEBOOKS, ROOT, tagged

FIRST, SECOND = list(NOTEBOOKS)[:2]


def lay_out(folder, *options):
    main([str(folder), "--no-launch", *options])


def test_a_folder_with_spaces_and_accents_gets_valid_unpaired_notebooks(tmp_path):
    folder = tmp_path / "Análise numérica" / "1º ano"
    lay_out(folder)
    assert sorted(path.name for path in folder.iterdir()) == list(NOTEBOOKS)
    for name, original in NOTEBOOKS.items():
        copy = nbformat.read(folder / name, 4)
        nbformat.validate(copy)
        assert copy.cells == original.cells and "jupytext" not in copy.metadata


def test_a_second_run_keeps_edits_and_restores_what_is_missing(tmp_path, capsys):
    lay_out(tmp_path)
    (tmp_path / FIRST).write_text("my work")
    (tmp_path / SECOND).unlink()
    lay_out(tmp_path)
    assert (tmp_path / FIRST).read_text() == "my work" and (tmp_path / SECOND).exists()
    assert f"Kept your {FIRST}" in capsys.readouterr().out


def test_a_hand_out_has_exercises_and_hints_but_no_solutions(tmp_path):
    lay_out(tmp_path, "--no-solutions")
    for name, original in NOTEBOOKS.items():
        copy = nbformat.read(tmp_path / name, 4)
        assert copy.cells == [c for c in original.cells if c not in tagged(original, "solution")]
        assert "Worked solution" not in (tmp_path / name).read_text(encoding="utf-8")


def test_a_hand_out_over_a_full_copy_says_that_solutions_remain(tmp_path, capsys):
    lay_out(tmp_path)
    lay_out(tmp_path, "--no-solutions")
    assert f"Kept your {SECOND}: it is the edition with solutions" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("code", "cause"),
    [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only"), (errno.EACCES, "no permission")],
)
def test_a_failed_write_is_explained_and_leaves_no_half_file(tmp_path, monkeypatch, code, cause):
    real_open = Path.open

    def failing_open(path, mode="r", *args, **kwargs):
        file = real_open(path, mode, *args, **kwargs)
        if mode == "xb":

            def write(_):
                raise OSError(code, os.strerror(code))

            file.write = write
        return file

    monkeypatch.setattr(Path, "open", failing_open)
    with pytest.raises(SystemExit, match=cause):
        lay_out(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_a_file_in_place_of_the_folder_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(SystemExit, match="a file, not a folder"):
        lay_out(tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "mine"


def test_the_wheel_carries_the_course(tmp_path):
    source, unpacked = tmp_path / "source", tmp_path / "unpacked"
    litter = shutil.ignore_patterns(".*", "*venv*", "build", "site", "*.egg-info", "__pycache__")
    shutil.copytree(ROOT, source, ignore=litter)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        wheel.extractall(unpacked)
    assert sorted(p.name for p in unpacked.glob("freetrans_nb/notebooks/*")) == list(NOTEBOOKS)

    command = [sys.executable, "-m", "freetrans_nb.course.command", "out", "--no-launch"]
    subprocess.run(command, cwd=unpacked, check=True)
    assert sorted(path.name for path in unpacked.glob("out/*")) == list(NOTEBOOKS)


def test_run_py_explains_a_wrong_command_with_the_standard_library_alone():
    run = subprocess.run([sys.executable, "-S", ROOT / "run.py", "tset"], capture_output=True)
    assert run.returncode == 1 and b"no command 'tset'" in run.stderr
