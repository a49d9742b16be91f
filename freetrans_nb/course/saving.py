"""Keep stored notebooks readable: a slider dies with its kernel, but its picture does not."""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def drop_live_widgets(notebook: dict[str, Any]) -> None:
    """Leave only the PNG of each lab and figure. Their other forms need a trusted notebook."""
    for cell in notebook["cells"]:
        outputs = cell.get("outputs", [])
        outputs[:] = [output for output in outputs if list(output.get("data", {})) != [WIDGET_VIEW]]
        for output in outputs:
            if "image/png" in output.get("data", {}):
                output["data"].pop(WIDGET_VIEW, None)
                if "lab-picture" in "".join(output["data"].get("text/html", "")):
                    del output["data"]["text/html"]


def before_save(model: dict[str, Any], **_: Any) -> None:
    """A `pre_save_hook` for a Jupyter server that is to store plain pictures only."""
    if model["type"] == "notebook":
        drop_live_widgets(model["content"])
