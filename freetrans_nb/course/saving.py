"""Keep saved notebooks readable: a slider dies with its kernel, but its picture does not."""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def drop_live_widgets(notebook: dict[str, Any]) -> None:
    """Leave only the picture of each lab, which otherwise reopens as "model not found"."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(WIDGET_VIEW, None)


def before_save(model: dict[str, Any], **_: Any) -> None:
    """A `pre_save_hook` for the Jupyter server."""
    if model["type"] == "notebook":
        drop_live_widgets(model["content"])
