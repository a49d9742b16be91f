"""A lab's default frame (solve, draw, encode) against the same frame through `interact`."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

from .timing import median_seconds


def compare(kind) -> None:
    """Runs in a kernel, so that both ways pay for their messages to the browser."""
    import ipywidgets
    import matplotlib.pyplot as plt
    from freetrans_nb.labs.canvas import Canvas
    from freetrans_nb.labs.style import STYLE, WIDTH

    lab, twin = kind(), kind()

    def inline_frame(tick):
        with plt.rc_context(STYLE):
            figure = plt.figure(figsize=(WIDTH, kind.height), layout="constrained")
            twin.canvas = Canvas(figure, kind.panels)
            twin.axes = twin.canvas.axes
            twin.setup()
            print(twin.draw(**twin.values))
            twin.canvas.add_legend()
            plt.show()

    inline_frame(0)  # `interactive` would swallow an exception, and look fast
    slider = ipywidgets.interactive(inline_frame, tick=(0, 1000)).children[0]

    def move():
        slider.value += 1

    fast, slow = median_seconds(lab.reset, move, rounds=9)
    ROWS.append(f"{kind.__name__:16}{1e3 * fast:7.0f}{1e3 * slow:14.0f}{slow / fast:8.1f}")


ROWS: list[str] = []
PROGRAM = """
%matplotlib inline
from benchmarks.frames import ROWS, compare
from freetrans_nb.labs import Lab

for kind in Lab.__subclasses__():
    compare(kind)
"""


def main() -> None:
    cells = [nbformat.v4.new_code_cell(code) for code in (PROGRAM, "print(*ROWS, sep='\\n')")]
    folder = {"metadata": {"path": Path(__file__).parents[1]}}
    notebook = nbformat.v4.new_notebook(cells=cells)
    NotebookClient(notebook, resources=folder, coalesce_streams=True).execute()
    print("lab             ours/ms   interact/ms   ratio")
    print(notebook.cells[1].outputs[0].text, end="")
