"""Computers that someone else has set up: Binder's hub, and a CI container with no home."""

import json
import os
import shutil
import subprocess
import sys

import nbformat
from jupyter_server.serverapp import ServerApp

from freetrans_nb.course.server import ANNOUNCEMENTS
from tests.support.lessons import ROOT


def test_our_settings_for_binder_add_to_those_of_its_hub(tmp_path, monkeypatch):
    headers = {"Content-Security-Policy": "frame-ancestors *"}
    hubs = {"tornado_settings": {"headers": headers}, "jpserver_extensions": {"theirs": True}}
    for folder in ("hub", "home"):
        (tmp_path / folder).mkdir()
    (tmp_path / "hub/jupyter_server_config.json").write_text(json.dumps({"ServerApp": hubs}))
    shutil.copy(ROOT / "binder/server_config.py", tmp_path / "home/jupyter_server_config.py")
    monkeypatch.setattr(ServerApp, "config_file_paths", [f"{tmp_path}/home", f"{tmp_path}/hub"])

    server = ServerApp()
    server.load_config_file()
    assert server.tornado_settings["headers"] == headers and server.jpserver_extensions["theirs"]
    page = server.tornado_settings["page_config_hook"](None, {})
    assert page == {"disabledExtensions": [ANNOUNCEMENTS]}


def test_nbval_passes_without_a_home_folder_and_shows_a_real_complaint(tmp_path):
    sources = ["import freetrans_nb.labs", "import sys; print('dis' + 'k full', file=sys.stderr)"]
    cells = [nbformat.v4.new_code_cell(source, execution_count=1) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "lesson.ipynb")
    home = tmp_path / "lesson.ipynb" / "home"  # not even root can make a folder inside a file
    own_folders = ("MPL", "XDG_", "IPYTHON", "JUPYTER", "PYTEST")
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(own_folders)}
    ran = subprocess.run(
        [sys.executable, "-m", "pytest", f"--config-file={ROOT / 'pyproject.toml'}", tmp_path],
        env=inherited | {"HOME": str(home), "USERPROFILE": str(home)},
        capture_output=True,
        text=True,
    )
    assert "1 failed, 1 passed" in ran.stdout and "disk full" in ran.stdout, ran.stdout
