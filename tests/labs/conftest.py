"""The browser, and a server without the course's settings, for the tests that need them."""

import os

import nbformat
import pytest

from tests.support.browser import BROWSER, PLAIN, Notebook, chromium, jupyterlab


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        stop = pytest.fail if os.environ.get("FREETRANS_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium or Chrome on PATH; install one to test the sliders in a browser")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def open_plain(browser, tmp_path_factory):
    """Opens a notebook on a server without our settings. Given cells, it writes and runs one."""
    folder = tmp_path_factory.mktemp("plain")

    def opened(name, *cells, **window):
        if cells:
            sources = ("from freetrans_nb import labs", *cells)
            content = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
            content.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(content, folder / name)
        notebook = Notebook(browser, server, name, **window)
        if cells:
            notebook.run_all()
        return notebook

    with jupyterlab(folder, tmp_path_factory.mktemp("jupyter"), **PLAIN) as server:
        yield opened
