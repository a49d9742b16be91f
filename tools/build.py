"""Sync notebooks with their text sources, run them and store the outputs: python run.py build."""

import base64
import os
import re
import sys
import time
from io import BytesIO
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from PIL import Image

from freetrans_nb.course.console import say
from freetrans_nb.drawing.style import SHARPNESS
from freetrans_nb.labs.machinery.still import WIDGET_VIEW

from .pairs import Conflict, chosen, name_omissions, save, synchronise
from .palette import small_png

WAS_A_WIDGET = "was_a_widget"  # marks an output of which only a widget's text is left
SHARP_PICTURE = re.compile(r'<img class="lab-picture[^>]*;base64,([^"]+)"')


def build(ipynb: Path, text: Path) -> None:
    """Rebuild one notebook. If a cell fails, no new output is stored."""
    synchronise(ipynb, text)
    notebook = nbformat.read(ipynb, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": ipynb.parent}},
    ).execute()
    drop_live_widgets(notebook)
    save(notebook, ipynb)


def drop_live_widgets(notebook: NotebookNode) -> None:
    """Replace each lab's and figure's output by one high-resolution PNG, which any viewer shows."""
    for cell in notebook["cells"]:
        outputs = cell.get("outputs", [])
        outputs[:] = [output for output in outputs if list(output.get("data", {})) != [WIDGET_VIEW]]
        for output in outputs:
            data = output.get("data", {})
            if data.pop(WIDGET_VIEW, None):  # or it would reopen as "model not found"
                output["metadata"][WAS_A_WIDGET] = True
            if sharp := SHARP_PICTURE.search("".join(data.get("text/html", ""))):
                png = small_png(Image.open(BytesIO(base64.b64decode(sharp[1]))))
                data["image/png"] = base64.b64encode(png).decode()
                del data["text/html"]
                if "live_rows" in (about := output["metadata"]["image/png"]):
                    about["live_rows"] *= SHARPNESS


def main(wanted: list[str]) -> None:
    os.environ.update(TQDM_DISABLE="1", OPENBLAS_NUM_THREADS="1")
    for ipynb, text in chosen(wanted):
        start = time.perf_counter()
        try:
            build(ipynb, text)
        except (Conflict, CellExecutionError) as error:
            sys.exit(f"{ipynb.name} was not built: {error}")
        say(f"{ipynb.name}: {time.perf_counter() - start:.0f} s, {ipynb.stat().st_size // 1000} kB")
    name_omissions()


if __name__ == "__main__":
    main(sys.argv[1:])
