"""The style rules and the script that travel with each lab, so that no server needs settings."""

from importlib.resources import files

from ...drawing.display import THEME
from ...drawing.style import GREY, RED

PANEL_CSS = """
.lab-panel { container-type: inline-size; max-width: 910px }
.lab-top .lab-controls { flex: 1 1 280px; flex-flow: row wrap; align-content: start }
.lab-top > .widget-vbox { flex: none; align-items: end; margin-left: 6px }
.lab-controls .lab-control { flex: 1 1 345px; width: auto; min-width: 0; max-width: 402px }
.lab-controls .lab-control .widget-label { width: 100px; flex: none }
.lab-controls .widget-readout { min-width: 112px; text-align: left; flex: none }
.lab-top .lab-button { width: 68px; padding: 0 }
.lab-top .lab-seen { display: none }
@container (max-width: 470px) {
  .lab-controls .lab-control { flex-wrap: wrap; height: auto; justify-content: space-between }
  .lab-controls .lab-control .widget-label { text-align: left }
  .lab-controls .widget-readout { min-width: 0; order: 1 }
  .lab-controls .lab-control .slider-container { flex: 1 0 80%; order: 2; height: 28px }
}
.lab-panel:focus-within { position: relative; outline: none }
.lab-panel:focus-within::after { content: ""; position: absolute; inset: 0; pointer-events: none;
  border: 1px solid var(--jp-brand-color1, GREY) }
.lab-controls .widget-readout[aria-invalid] { outline: 2px solid RED; outline-offset: -2px }
.lab-refusal:not(:empty) { position: absolute; top: 0; padding: 4px 14px; color: white;
  background: RED; border-radius: 4px; overflow-wrap: anywhere }
.lab-panel .lab-frame { position: relative; overflow-x: auto }
.lab-panel .lab-picture { width: 100%; min-width: 540px; max-width: 900px; margin: 0 }
@container (max-width: 530px) {
  .lab-status::after { content: "The picture scrolls sideways."; font-style: italic }
  .lab-panel .lab-status { flex-direction: column }
}
.lab-line { border-left: 4px solid GREY; padding-left: 8px; line-height: 1.45; min-height: 2.9em }
.lab-alert { border-color: RED }
.lab-panel .lab-status { position: relative; overflow: visible }
.lab-status::before { content: "Working on it…"; position: absolute; top: -3em; left: 42%;
  padding: 2px 14px; color: white; background: #555; border-radius: 4px; visibility: hidden }
:is(.lab-pending, .lab-behind) .lab-status::before { visibility: visible; transition: 0s 0.2s }
:is(.lab-pending, .lab-behind) :is(.lab-picture, .lab-line) { opacity: 0.4; transition: 0s 0.2s }
""".replace("GREY", GREY).replace("RED", RED)
NO_KERNEL = """.jp-NotebookPanel:has(.jp-Notebook-ExecutionIndicator:is(
  [data-status="unknown"], [data-status="dead"], [data-status="disconnected"]))"""

# A saved panel reopens as an error, "model not found", just above its still picture.
STILL_CSS = """
.jp-OutputArea-child:has(+ .jp-OutputArea-child .lab-still):not(:has(.lab-panel)) { display: none }
"""

# What the kernel cannot do for a lab is done by this script, in the page.
SCRIPT = "\n".join(
    files(__package__).joinpath(part).read_text(encoding="utf-8")
    for part in ("page.js", "numbers.js", "keys.js")
)


def panel_css(name: str) -> str:
    """All the rules for the lab whose panel has the class `name`.

    Beside a live panel, its still picture is hidden. Once the kernel has gone, it is the reverse.
    """
    return f"""{THEME}{PANEL_CSS}
.{name}.jupyter-widgets-disconnected, {NO_KERNEL} .{name} {{ display: none }}
body:has(.{name}:not(.jupyter-widgets-disconnected)) .{name}-still {{ display: none }}
body {NO_KERNEL} .{name}-still {{ display: inline }}
"""
