"""Settings that the tests and the notebooks' kernels inherit. pyproject.toml loads them."""

import importlib
import json
import os

import pytest

# A progress bar appears only on a slow machine, where nbval would take it for a changed output.
os.environ["TQDM_DISABLE"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# matplotlib complains if it cannot write to the home folder, or is slow to list the fonts. Let that
# happen here and not in a notebook's first cell. It hands its makeshift folder on in MPLCONFIGDIR.
importlib.import_module("matplotlib.font_manager")

LARGEST_SAVE = 1_000_000  # bytes; a proxy in front of a hub may refuse more


def pytest_collectstart(collector):
    """A live picture has a twin in HTML, which the stored notebooks leave out."""
    if hasattr(collector, "skip_compare"):  # nbval's
        collector.skip_compare += ("text/html",)
        collector.saved_bytes = 0


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(item, call):
    """nbval reports a cell's unexpected stderr without its text, so add the text."""
    if call.when == "call":
        outputs = getattr(item, "test_outputs", None) or []
        text = "".join(output.text for output in outputs if output.get("name") == "stderr")
        item.add_report_section("call", "stderr", text)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Fail the cell with which a notebook, saved after Run All, becomes too large."""
    result = yield
    if hasattr(item, "test_outputs"):  # a cell that nbval has just run
        notebook = item.parent
        if not notebook.saved_bytes:
            notebook.saved_bytes = len(json.dumps([c | {"outputs": []} for c in notebook.nb.cells]))
        notebook.saved_bytes += len(json.dumps(item.test_outputs))
        assert notebook.saved_bytes < LARGEST_SAVE, "use fewer or smaller figures"
    return result
