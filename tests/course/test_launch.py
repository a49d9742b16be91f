"""The launcher keeps the user's own Jupyter settings."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from urllib.error import HTTPError

import pytest
from jupyter_server.auth import passwd

from freetrans_nb.course.server import ANNOUNCEMENTS
from tests.support.browser import wait_for
from tests.support.lessons import NOTEBOOKS

SETTINGS = """
c.ServerApp.port = {port}
c.PasswordIdentityProvider.hashed_password = {password!r}
c.ServerApp.tornado_settings = {{"page_config_hook": lambda _, page: page | {{"mine": "kept"}}}}
"""
FIRST, SECOND = list(NOTEBOOKS)[:2]
PATIENCE = 120  # seconds; only a failure waits this long


@contextmanager
def launched(folder, *options):
    """Run `freetrans-nb` in `folder`, and yield the server and what it says of itself."""
    private = {f"JUPYTER_{kind}_DIR": str(folder / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "freetrans_nb", "--"]
    local = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--LabApp.extension_manager=readonly",
    ]
    server = subprocess.Popen([*command, *local, *options], cwd=folder, env=os.environ | private)
    try:
        deadline = time.monotonic() + PATIENCE
        while not list(folder.glob("RUNTIME/*-open.html")):  # written after the .json
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.2)
        yield server, json.loads(next(folder.glob("RUNTIME/jpserver-*.json")).read_text())
    finally:
        server.kill()
        server.wait()


@pytest.mark.parametrize(
    ("file", "options", "lesson"),
    [
        ("CONFIG/jupyter_server_config.py", [], FIRST),
        ("mine.py", ["--config=mine.py", f"--LabApp.default_url=/lab/tree/{SECOND}"], SECOND),
    ],
    ids=["usual file", "named file"],
)
def test_the_users_port_password_and_hook_hold(tmp_path, file, options, lesson):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (tmp_path / "CONFIG").mkdir()
    (tmp_path / file).write_text(SETTINGS.format(port=port, password=passwd("sesame")))
    visitor = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
    )

    with launched(tmp_path, *options) as (process, server):
        assert server["port"] == port
        wait_for(process, f"http://127.0.0.1:{port}")  # it writes its files before it listens

        def visit(path, form=None):
            return visitor.open(f"http://127.0.0.1:{port}/{path}", form, timeout=PATIENCE)

        with pytest.raises(HTTPError, match="403"):
            visit("api/contents")
        xsrf = visit("login").read().decode().split('name="_xsrf" value="')[1].partition('"')[0]
        visit("login", f"password=sesame&_xsrf={xsrf}".encode())
        page = visit("")
        assert page.url.rstrip("?").endswith(lesson)
        text = page.read().decode()
        assert '"mine": "kept"' in text and ANNOUNCEMENTS in text
