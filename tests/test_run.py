"""run.py: what it says when it cannot start, and what it hands to a command."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import run
from tests.support.lessons import ROOT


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
        run.prepare(tmp_path / "venv", "-e", ".")


def test_an_environment_that_cannot_start_is_not_blamed_on_the_venv_module(tmp_path):
    venv.create(tmp_path)
    packages = sysconfig.get_path("purelib", "venv", {"base": tmp_path})
    Path(packages, "broken.pth").write_text("import sys; sys.exit('a broken path file')")
    with pytest.raises(SystemExit, match="a broken path file\nDelete") as stop:
        run.prepare(tmp_path, "-e", ".")
    assert "python3-venv" not in str(stop.value)


def test_a_missing_venv_module_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SystemExit, match="install python3-venv"):
        run.prepare(tmp_path, "-e", ".")


def test_the_lint_checks_the_types_on_windows_too():
    checks = [command for command in run.COMMANDS["lint"] if command[0] == "mypy"]
    assert ["--platform=win32" in command for command in checks] == [True, False]


@pytest.mark.parametrize("command", run.COMMANDS)
def test_a_relative_folder_is_the_callers(tmp_path, monkeypatch, command):
    assert folders(tmp_path, monkeypatch, command, "mine")[-1] == tmp_path


@pytest.mark.parametrize("command", run.CHECKS)
def test_a_check_without_a_path_covers_the_project(tmp_path, monkeypatch, command):
    assert set(folders(tmp_path, monkeypatch, command, "-q")) == {ROOT}


def folders(here, monkeypatch, *arguments):
    """Where each program of a command runs."""
    seen = []
    (here / "mine").mkdir()
    monkeypatch.chdir(here)
    monkeypatch.setattr(run.os, "environ", {})
    monkeypatch.setattr(run, "prepare", lambda *_: here / "python")
    monkeypatch.setattr(run, "call", lambda *_, folder=ROOT: seen.append(folder))
    run.main(list(arguments))
    return seen


def test_options_without_a_command_go_to_jupyterlab_as_the_help_says(monkeypatch, capsys):
    run.main(["--help"])
    assert "--port=9000 and --no-browser, go to JupyterLab" in capsys.readouterr().out
    calls = []
    monkeypatch.setattr(run.os, "environ", {})
    monkeypatch.setattr(run, "prepare", lambda *_: Path("python"))
    monkeypatch.setattr(run, "call", lambda *arguments, folder: calls.append(arguments))
    run.main(["--port=9000", "--no-browser"])
    assert calls[-1][-3:] == ("tools.lab", "--port=9000", "--no-browser")
