"""Notebook 00 of the JupyterLite site in Chromium, on the runtime in FREETRANS_PYODIDE."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.browser import chromium
from tests.lite import RUNTIME, LiteNotebook, hosted_site, move_a_slider


@contextmanager
def timed(step: str) -> Iterator[None]:
    start = time.perf_counter()
    yield
    print(f"{step}: {time.perf_counter() - start:.1f} s", flush=True)


def main() -> None:
    if not RUNTIME:
        print("Skipped: FREETRANS_PYODIDE is not set.")
        return
    with (
        tempfile.TemporaryDirectory() as root,
        hosted_site(Path(root)) as url,
        chromium() as browser,
    ):
        with timed("Open the site and start the kernel"):
            notebook = LiteNotebook(browser, url)
            notebook.ask(
                "panel.sessionContext.session.kernel.requestExecute({code: ''}).done.then(() => 0)"
            )
        with timed("Run All"):
            notebook.run_all()
        for lab in ("Example1Lab()", "Example2Lab()"):
            cell = notebook.cell(lab)
            for _ in range(3):
                with timed(f"From a click to a new picture, {lab}"):
                    move_a_slider(cell)


if __name__ == "__main__":
    main()
