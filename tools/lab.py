"""Open JupyterLab on this clone's notebooks, and update a text source on each save."""

import sys
from pathlib import Path
from typing import Any

import jupytext
import nbformat

from freetrans_nb.course.launch import launch
from freetrans_nb.course.server import CourseServer

from .pairs import (
    CELL_DIGESTS,
    FINGERPRINT,
    NOTEBOOKS,
    complete_list,
    fingerprint,
    stamps,
    text_source,
    write_text,
)

# The fingerprint (see pairs.py) that we last wrote into each notebook. The browser never learns of
# it, and goes on sending the one that the notebook had when it was opened.
recorded: dict[Path, str] = {}


def before_save(model: dict[str, Any], path: str, contents_manager: Any, **_: Any) -> None:
    """When a notebook is saved, write its text source too, unless that was edited separately."""
    ipynb = Path(contents_manager.root_dir, path.strip("/"))
    text = text_source(ipynb)
    if model["type"] != "notebook" or not (ipynb.exists() and text.exists()):
        return
    stored, metadata = jupytext.read(ipynb), model["content"]["metadata"]
    shared = stored.metadata.get(FINGERPRINT)
    if shared not in (metadata.get(FINGERPRINT), recorded.get(ipynb)):
        return  # a build or a pull has changed the files since the notebook was opened
    source = fingerprint(jupytext.read(text))
    if source in (shared, fingerprint(stored)):
        notebook = nbformat.from_dict(model["content"])
        if fingerprint(notebook) != source:
            write_text(notebook, text)
        stored.metadata.update(stamps(jupytext.read(text)))
        recorded[ipynb] = stored.metadata[FINGERPRINT]
    metadata.update((k, v) for k, v in stored.metadata.items() if k in (FINGERPRINT, CELL_DIGESTS))


class PairingServer(CourseServer):
    def init_configurables(self) -> None:
        super().init_configurables()
        self.contents_manager.register_pre_save_hook(before_save)


if __name__ == "__main__":
    complete_list()
    launch(NOTEBOOKS, sys.argv[1:], PairingServer)
