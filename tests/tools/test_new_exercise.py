"""The guide's example of a new exercise, added to a copy of the project."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from freetrans_nb.exercises.catalogue import EXERCISES
from tests.support.lessons import ROOT
from tools import exercise

GUIDE = (ROOT / "docs" / "homework.md").read_text(encoding="utf-8")
(EXAMPLE,) = re.findall(r"````py\n(.*?)````", GUIDE, re.S)

pytestmark = pytest.mark.skipif("upwind" in EXERCISES, reason="the example has been added already")


def test_one_command_adds_it_and_the_tests_of_the_lesson_pass(tmp_path):
    for folder in ("freetrans_nb", "notebooks", "tests", "tools"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    (tmp_path / "upwind.py").write_text(EXAMPLE, encoding="utf-8")

    def python(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    python("tools.exercise", "upwind.py")
    python("ruff", "check", "freetrans_nb/exercises", "notebooks/src/02_monotonicity.py")
    files = [
        "tests/exercises/test_exercises.py",
        "tests/exercises/test_slips.py",
        "tests/notebooks/test_notebooks.py",
        "tests/marking/test_lessons.py",
    ]
    shown = python("pytest", "-v", *files, "-k", "upwind or 02_monotonicity")
    assert "test_every_slip_is_refused[upwind] PASSED" in shown


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('tags=["check"]', "", "one cell with tags"),
        ("Exercise 2.4", "Exercise 2.5", "must start with"),
        ("2.4", "2.2", "is trace_term already"),
        ("2.4", "2.3", "take the next number"),
        ("2.4", "77.1", "no lesson 77"),
        ('check("upwind", upwind)', "", "must hold the stub"),
        ("np.diff(u) / h", "np.diff(u)", "does not pass its check"),
    ],
)
def test_parts_that_do_not_fit_are_explained(tmp_path, monkeypatch, old, new, cause):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    monkeypatch.setattr(exercise, "ROOT", tmp_path)
    (tmp_path / "upwind.py").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
    try:
        with pytest.raises(SystemExit, match=cause):
            exercise.main([str(tmp_path / "upwind.py")])
    finally:
        EXERCISES.pop("upwind", None)
