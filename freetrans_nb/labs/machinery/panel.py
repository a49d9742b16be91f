"""The panel that every lab shares: controls, a reset button, a status line and one picture."""

import asyncio
import html
from typing import Any, ClassVar

import ipywidgets as widgets
from matplotlib import rc_context
from matplotlib.figure import Figure

from ...drawing.style import GREY, RED, STYLE, WIDTH, picture_bundle
from .canvas import Canvas, to_png, with_caption
from .controls import Control

GATHER_SECONDS = 0.02  # long enough for the kernel to read a backlog of slider moves
CSS = "<style>.lab-panel .widget-readout {min-width: 118px; text-align: left}</style>"


class Alert(str):
    """A status line that reports a failure, and is marked as one."""


class Lab:
    """A subclass lists its `controls`, prepares the axes in `setup` and adds a frame in `draw`.

    Keyword arguments choose other starting positions, which Reset then returns to.
    """

    alt: ClassVar[str]  # describes the default frame
    controls: ClassVar[tuple[Control, ...]]
    panels: ClassVar[int] = 2
    height: ClassVar[float] = 3.4

    def __init__(self, **start: Any) -> None:
        self.error: Exception | None = None
        self.status = ""
        self.widgets = {control.name: control.widget() for control in self.controls}
        self._start = {control.name: control.default for control in self.controls} | start
        self._drawn: dict[str, Any] = {}
        self._moving = False
        self._pending = False

        with rc_context(STYLE):
            figure = Figure(figsize=(WIDTH, self.height), layout="constrained")
            self.canvas = Canvas(figure, self.panels)
            self.axes = self.canvas.axes
            self.setup()
        self.canvas.freeze()
        self.view = self._assemble()
        self.set(**self._start)

    def setup(self) -> None:
        """Give `self.axes` their labels, their limits and whatever never changes."""
        raise NotImplementedError

    def draw(self, *args: Any, **kwargs: Any) -> str:
        """Add a frame to `self.axes`, given each control's value by name. Return the status."""
        raise NotImplementedError

    def extra_widgets(self) -> list[widgets.Widget]:
        """Whatever else belongs beside the controls."""
        return []

    @property
    def values(self) -> dict[str, Any]:
        """The present value of each control."""
        return {name: widget.value for name, widget in self.widgets.items()}

    def set(self, **values: Any) -> None:
        """Move controls from code and redraw at once. Unlike a slider, this lets errors through."""
        self._move(values)
        if self.error:
            raise self.error

    def reset(self) -> None:
        """Go back to the starting positions."""
        self._drawn = {}
        self._move(self._start)

    def _move(self, values: dict[str, Any]) -> None:
        controls = {control.name: control for control in self.controls}
        for name, value in values.items():
            if name not in controls:
                raise TypeError(f"This lab has no control {name!r}; choose from {[*controls]}.")
            controls[name].read_out(value)
        self._moving = True
        try:
            for name, value in values.items():
                self.widgets[name].value = value
        finally:
            self._moving = False
        self._redraw()

    def _assemble(self) -> widgets.Widget:
        self.image = widgets.Image(layout={"width": "100%", "max_width": "900px", "margin": "0"})
        # An Image takes no alt text, and a tooltip stops it from showing at all.
        alt = f'{CSS}<span role="img" aria-label="{html.escape(self.alt)}"></span>'
        description = widgets.HTML(alt, layout={"height": "0", "margin": "0"})
        self.status_line = widgets.HTML(layout={"max_width": "900px"}).add_class("lab-status")
        self.reset_button = widgets.Button(description="Reset", layout={"width": "70px"})
        self.reset_button.on_click(lambda _: self.reset())
        for widget in self.widgets.values():
            widget.observe(self._request_frame, "value")
        controls = widgets.Box(
            [*self.widgets.values(), *self.extra_widgets(), self.reset_button],
            layout={"flex_flow": "row wrap", "max_width": "910px"},
        )
        parts = [controls, description, self.image, self.status_line]
        return widgets.VBox(parts).add_class("lab-panel")

    def _request_frame(self, _change: object) -> None:
        """Draw soon rather than now, so that all the moves of a fast drag make one frame."""
        if self._moving or self._pending:
            return
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:  # no kernel, so no backlog
            self._redraw()
        else:
            self._pending = True
            loop.call_later(GATHER_SECONDS, self._redraw)

    def _redraw(self) -> None:
        self._pending = False
        values = self.values
        if values == self._drawn:
            return
        try:
            with rc_context(STYLE):
                self.canvas.clear()
                self.status = self.draw(**values)
                self._pixels = self.canvas.pixels()
            self.image.value = to_png(self._pixels, compression=1)
            self.error = None
        except Exception as error:  # Jupyter would swallow it and leave a stale picture
            self.error = error
            self.status = Alert(f"The picture is out of date, as this frame failed: {error!r}")
        self._drawn = values
        mark, colour = ("⚠ ", RED) if isinstance(self.status, Alert) else ("", GREY)
        self.status_line.value = (
            f'<div role="status" style="border-left: 4px solid {colour}; padding-left: 8px; '
            f'line-height: 1.45; min-height: 2.9em">{mark}{html.escape(self.status)}</div>'
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live panel, and for readers without a kernel a picture of the present frame."""
        settings = ";  ".join(
            f"{c.label}: {c.read_out(self.values[c.name])}" for c in self.controls
        )
        caption = [self.status, f"Run this cell to get the controls.  {settings}"]
        data, metadata = picture_bundle(to_png(with_caption(self._pixels, caption), 6), self.alt)
        return self.view._repr_mimebundle_() | data, metadata
