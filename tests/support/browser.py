"""Start JupyterLab on loopback as the course does, and drive it with Chromium."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import expect, sync_playwright

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "google-chrome", "chromium-browser"))), None
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]
LAUNCHER = "freetrans_nb.course.launch"
ONE_DOCUMENT = set()  # the addresses of the servers that are Notebook 7
PATIENCE = 120  # seconds; only a failure waits this long
expect.set_options(timeout=1000 * PATIENCE)

# Set these to try another front end, as docs/testing.md shows.
PLAIN = {"app": os.environ.get("FREETRANS_APP", "jupyterlab")}
if "FREETRANS_PYTHON" in os.environ:
    PLAIN["python"] = os.environ["FREETRANS_PYTHON"]


@contextmanager
def jupyterlab(folder, home, *more, app=LAUNCHER, python=sys.executable):
    """Serve `folder`, with Jupyter's own files under `home`. Yields the address and the token.

    The `app` "jupyterlab" is a server with none of the course's settings.
    """
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, token = f"http://127.0.0.1:{port}", secrets.token_hex(16)
    private = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--port-retries=0",
        "--LabApp.expose_app_in_browser=True",
        "--JupyterNotebookApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    server = subprocess.Popen(
        [python, "-m", app, folder, *options, *more],
        env=os.environ | private | {"JUPYTER_TOKEN": token},
    )
    try:
        wait_for(server, address)
        if app == "notebook":
            ONE_DOCUMENT.add(address)
        yield address, token
    finally:
        server.terminate()
        try:
            server.wait(PATIENCE)
        finally:
            server.kill()


def wait_for(server, address):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        try:
            return direct.open(f"{address}/api", timeout=PATIENCE).close()
        except OSError:
            time.sleep(0.2)
    raise RuntimeError("JupyterLab did not start; its log is above.")


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=QUIET)


@contextmanager
def scratch_notebook(*cells, **window):
    """A notebook of these code cells, not yet run, with a server and a browser of its own."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        content = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
        content.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(content, Path(folder, "scratch.ipynb"))
        with jupyterlab(folder, Path(folder), "--log-level=ERROR") as server:
            notebook = Notebook(browser, server, "scratch.ipynb", **window)
            yield notebook
            notebook.close()


def drag(cell, control, *stops):
    """Take a slider's handle through these fractions of its length."""
    slider, mouse = cell.locator(f".lab-control-{control}"), cell.page.mouse
    slider.locator(".noUi-handle").hover()
    track = slider.locator(".noUi-base").bounding_box()
    mouse.down()
    for stop in stops:
        mouse.move(track["x"] + stop * track["width"], track["y"], steps=12)
    mouse.up()


class Notebook:
    """One notebook, open in a projector-sized window."""

    def __init__(self, browser, server, name=None, **window):
        address, token = server
        self.page = browser.new_page(**{"viewport": {"width": 1280, "height": 720}, **window})
        self.page.set_default_timeout(1000 * PATIENCE)
        # A workspace of its own keeps the tabs of an earlier visit closed.
        path = f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}" if name else ""
        if name and address in ONE_DOCUMENT:
            path = f"notebooks/{name}"
        self.page.goto(f"{address}/{path}?token={token}")
        self._wait_for_kernel()

    def _wait_for_kernel(self):
        session = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session"
        self.page.wait_for_function(f"{session}?.kernel?.status == 'idle'")

    def reload(self):
        self.page.reload()
        self._wait_for_kernel()

    def evaluate(self, expression):
        """The text of a Python expression's value in the kernel."""
        script = """async code => {
            const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
            const request = {code: "", silent: true, user_expressions: {code}};
            const {data, evalue} = (await kernel.requestExecute(request).done)
                .content.user_expressions.code;
            return data ? data["text/plain"] : evalue;
        }"""
        return self.page.evaluate(script, expression)

    def run_all(self):
        self.command("notebook:run-all-cells")
        self._wait_for_kernel()
        self.page.wait_for_timeout(1000)  # JupyterLab now scrolls to the end; let it finish

    def ask(self, expression):
        """Evaluate JavaScript in which `panel` is this notebook."""
        return self.page.evaluate(f"(panel => {expression})(jupyterapp.shell.currentWidget)")

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def choose(self, path):
        """Click through the menus, as in "Kernel ▸ Shut Down Kernel"."""
        menu, item = path.split(" ▸ ")
        self.page.locator(".lm-MenuBar").get_by_text(menu, exact=True).click()
        self.page.locator(".lm-Menu").get_by_text(item).click()

    def cell(self, containing):
        """Scroll to the first cell whose source holds this text, and return it."""
        sources = self.ask("[...panel.content.model.cells].map(c => c.sharedModel.getSource())")
        index = next(i for i, source in enumerate(sources) if containing in source)
        self.ask(f"panel.content.scrollToItem({index}, 'start')")
        if self.ask("panel.content.notebookConfig.windowingMode") == "full":  # as in JupyterLab 4.4
            self.page.wait_for_timeout(1000)  # cells that are rendered late push this one away
            self.ask(f"panel.content.scrollToItem({index}, 'start')")
        cell = self.page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')
        cell.evaluate("cell => cell.scrollIntoView()")  # the first scroll went by estimated heights
        return cell

    def close(self):
        self.ask("panel.sessionContext.shutdown()")
        self.page.close()
