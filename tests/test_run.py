"""run.py: what it says when it cannot start, and what it hands to a command."""

import os
import subprocess
import sys

import pytest

import run

from .lessons import ROOT


def test_run_py_explains_a_wrong_command_with_the_standard_library_alone():
    ran = subprocess.run([sys.executable, "-S", ROOT / "run.py", "tset"], capture_output=True)
    assert ran.returncode == 1 and b"no command 'tset'" in ran.stderr


@pytest.mark.parametrize(
    ("limited", "longest", "message"),
    [
        (True, 1, "too long for Windows.*Move the folder"),
        (True, len(str(ROOT)), "Could not make"),
        (False, 1, "Could not make"),
    ],
)
def test_a_long_path_is_blamed_only_where_it_is_the_cause(
    tmp_path, monkeypatch, limited, longest, message
):
    monkeypatch.setattr(run, "paths_are_limited", lambda: limited)
    monkeypatch.setattr(run, "LONGEST_ROOT_ON_WINDOWS", longest)
    monkeypatch.setattr(run, "call", lambda *_: 1)
    with pytest.raises(SystemExit, match=message):
        run.prepare(tmp_path / "venv", "requirements.txt")


def test_a_command_prints_into_a_narrow_pipe_and_sees_the_callers_folder(tmp_path):
    script = (
        "import pathlib, sys, run\n"
        "run.prepare = lambda *_: pathlib.Path(sys.executable)\n"
        "run.COMMANDS['exercise'] = [['cProfile']]\n"
        "sys.exit(run.main(['exercise', 'mine.py']))"
    )
    (tmp_path / "mine.py").write_text("print('ε')", encoding="utf-8")
    narrow = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(ROOT)}
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=narrow, capture_output=True
    )
    assert ran.returncode == 0 and ran.stdout.startswith(rb"\u03b5")
