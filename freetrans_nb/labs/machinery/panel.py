"""The base class of all labs. It draws a new picture, a *frame*, whenever a control moves.

It also keeps a *still*, which is a plain image of the last frame for the saved notebook, and
frees the lab's memory when its output is closed.
"""

import warnings
import weakref
from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar

import ipywidgets as widgets
from IPython.display import display
from matplotlib.figure import Figure

from ...drawing.display import Bundle
from ...drawing.style import SHARPNESS, STYLE, WIDTH, course_style
from .canvas import Canvas
from .controls import Control
from .fast_canvas import FastCanvas
from .kernel import CELLS, Timer
from .still import WIDGET_VIEW, still
from .view import Alert, View, button, close_widgets

GATHER_SECONDS = 0.005  # long enough for the kernel to read a backlog of slider moves
REST_SECONDS = 0.8  # with no new frame for this long, the still is brought up to date
GRACE_SECONDS = 1.0  # before closing, since dragging a cell closes its output for a moment
REUSED = (
    "This lab cannot have a fresh copy of its figure for each frame, so it reuses one, "
    "where a change to what `setup` drew may not show."
)
ASTRAY = (
    "`draw` reaches the figure by a name that the lab cannot follow, such as a global variable. "
    "Keep each part of the figure on `self`, as in `self.line`."
)
_SHOWN: set["Lab"] = set()  # keeps a lab on the screen alive, even if no variable refers to it


def weakly(method: Callable[[], object]) -> Callable[..., None]:
    """A widget's callback that does not keep the method's lab alive."""
    reference = weakref.WeakMethod(method)

    def callback(*_: object) -> None:
        if alive := reference():
            alive()

    return callback


class Lab:
    """A picture with sliders. Subclass it to make a lab of your own, as notebook 14 does.

    List the `controls`, prepare `self.axes` in `setup`, and draw in `draw`. That method gets each
    control's value by name, and may return a line of text to go under the picture. Each call gets
    a fresh copy of the figure that `setup` made, and may do to it whatever matplotlib can. As the
    last line of a cell, a lab shows itself.

    Parameters
    ----------
    **start
        Starting positions of the controls, by name. Reset returns to them.

    Attributes
    ----------
    controls : tuple
        Set by the subclass, from `labs.slider` and `labs.menu`.
    alt : str
        Set by the subclass. It describes the first picture to a screen reader.
    panels : int or str, default 2
        The number of panels, or a layout such as "AB;AC".
    height : float, default 3.4
        In inches.
    values : dict
        The present value of each control. `set(name=value)` moves one.
    status : str
        What `draw` last returned.
    canvas.figure : matplotlib.figure.Figure
        The present frame. Save it with `lab.canvas.figure.savefig("frame.pdf")`.

    Examples
    --------
    >>> import numpy as np
    >>> from freetrans_nb import labs
    >>> class PowerLab(labs.Lab):
    ...     alt = "The graph of a power of x."
    ...     controls = (labs.slider("p", "power p", [1, 2, 3], 2),)
    ...     panels = 1
    ...
    ...     def setup(self):
    ...         self.axes[0].set(xlim=(0, 1), ylim=(0, 1), xlabel="x")
    ...
    ...     def draw(self, p):
    ...         x = np.linspace(0, 1)
    ...         self.axes[0].plot(x, x**p)
    ...         return f"The area is 1/{p + 1}."
    >>> PowerLab(p=3).status
    'The area is 1/4.'
    """

    alt: ClassVar[str]  # describes the default frame
    controls: ClassVar[tuple[Control, ...]]
    panels: ClassVar[int | str] = 2
    height: ClassVar[float] = 3.4
    _fast = False

    def __init_subclass__(cls, fast: bool = False, **options: Any) -> None:
        """`fast=True` gives a class a `FastCanvas`. Its subclasses must ask for themselves."""
        super().__init_subclass__(**options)
        cls._fast = fast

    def __init__(self, **start: Any) -> None:
        self.error: Exception | None = None
        self.status = self._line = ""
        self.widgets = {control.name: control.widget() for control in self.controls}
        self._start = {control.name: control.default for control in self.controls} | start
        self._drawn: dict[str, Any] = {}
        self._pending = False  # a frame is already scheduled, and will show any further move too
        self._frames, self._saving, self._closing = Timer(), Timer(), Timer()
        self._stills: list[tuple[object, Any]] = []  # a cell, and the handle of its output

        self.canvas  # noqa: B018 (runs `setup`, on which `extra_widgets` may rely)
        self.reset_button = button("Reset", self._on_main_thread(self.reset))
        buttons = [*self.extra_widgets(), self.reset_button]
        self._view = View(self.widgets.values(), buttons, self.alt)
        self.image, self.status_line = self._view.image, self._view.status_line
        weakref.finalize(self, close_widgets, self._view.box).atexit = False
        if self._view.box.has_trait("_view_count"):  # ipywidgets calls it experimental
            self._view.box._view_count = 0  # the front end counts its copies once this is a number
            self._view.box.observe(self._on_main_thread(self._opened_or_closed), "_view_count")
        for widget in self.widgets.values():
            widget.observe(weakly(self._control_moved), "value")
        self.set(**self._start)

    def setup(self) -> None:
        """Give `self.axes` their labels, their limits and whatever never changes. It runs once."""

    def draw(self, *args: Any, **kwargs: Any) -> str | None:
        """Add a frame to `self.axes`, given each control's value by name. Return the status."""
        raise NotImplementedError

    def extra_widgets(self) -> list[widgets.Widget]:
        """Widgets to put beside the Reset button. A subclass may add some."""
        return []

    @cached_property
    def canvas(self) -> Canvas:
        """The figure, which is made afresh if the lab was closed."""
        with course_style():
            dpi = SHARPNESS * STYLE["figure.dpi"]
            figure = Figure(figsize=(WIDTH, self.height), dpi=dpi, layout="constrained")
            self.canvas = (FastCanvas if self._fast else Canvas)(figure, self.panels)
            self.canvas.call(self.setup)
            try:
                self.canvas.freeze(self)
            except Exception as error:
                self._change_canvas(error)
        return self.canvas

    @property
    def axes(self) -> list[Any]:
        """The panels of the picture."""
        return self.canvas.axes

    @property
    def view(self) -> widgets.Widget:
        """The live panel alone, to put into a layout of your own."""
        _SHOWN.add(self)
        return self._view.box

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

    def close(self) -> None:
        """Stop, and free the picture's memory. Showing or moving the lab brings it back."""
        for timer in (self._frames, self._saving, self._closing):
            timer.cancel()
        vars(self).pop("canvas", None)
        self._drawn, self._pending = {}, False
        _SHOWN.discard(self)

    def forget_cell(self, cell: object) -> None:
        """Forget the output in `cell`, which is being run again. Close if it was the last one."""
        if any(place == cell for place, _ in self._stills):
            self._stills = [(place, output) for place, output in self._stills if place != cell]
            if not self._stills:
                self.close()

    def _move(self, values: dict[str, Any]) -> None:
        """Check the values, move the controls to them, and draw one frame."""
        controls = {control.name: control for control in self.controls}
        if unknown := [name for name in values if name not in controls]:
            raise TypeError(f"This lab has no control {unknown[0]!r}; choose from {[*controls]}.")
        values = {name: controls[name].option(value) for name, value in values.items()}
        self._pending = True
        try:
            for name, value in values.items():
                self.widgets[name].value = value
        finally:
            self._redraw()
        self._save_still()

    def _on_main_thread(self, method: Callable[[], object]) -> Callable[..., None]:
        """A widget's callback that calls `method` on the thread that runs the cells."""
        timer, call = self._frames, weakly(method)
        return lambda *_: timer.soon(call)

    def _control_moved(self) -> None:
        """Draw soon rather than now, so that all the moves of a fast drag make one frame."""
        if self._pending:
            return
        if not self._frames.works:
            self._redraw()
            return
        self._pending = True
        self._view.box.add_class("lab-pending")
        self._frames.soon(lambda: self._frames.after(GATHER_SECONDS, self._answer_move))

    def _answer_move(self) -> None:
        """Draw the frame for a move that the reader made, as opposed to one made by code."""
        self._redraw()

    def _opened_or_closed(self) -> None:
        """Wake up if the page shows the lab somewhere, and otherwise close soon."""
        if self._view.box._view_count > 0:
            self._closing.cancel()
            _SHOWN.add(self)
            self._redraw()
        else:
            self._closing.after(GRACE_SECONDS, self.close)

    def _redraw(self) -> None:
        """Draw a frame, unless the controls are where they were for the last one."""
        self._pending = False
        values = self.values
        if values != self._drawn:
            self._drawn = values
            self.status = self._show(lambda: self.draw(**values))
        self._view.box.remove_class("lab-pending")
        self._after_frame()

    def _show(self, draw: Callable[[], str | None]) -> str:
        """Put a frame on the screen, and return its status."""
        try:
            self._line = self._paint(draw)
            self.image.value = self.canvas.png()
            self.error = None
        except Exception as error:  # Jupyter would swallow it and leave a stale picture
            self.error = error
            self._line = Alert(f"The picture is out of date, as this frame failed: {error!r}")
        self._view.say(self._line, self._read_outs())
        self._saving.after(REST_SECONDS, self._save_still)
        return self._line

    @course_style()
    def _paint(self, draw: Callable[[], str | None]) -> str:
        """Replace the canvas's last frame by a new one, and return its status."""
        self.canvas.clear()
        status = self.canvas.call(draw)
        if self.canvas.drawn_astray:
            self._change_canvas(RuntimeError(ASTRAY))
            return self._paint(draw)
        self.canvas.paint()
        return "" if status is None else status if isinstance(status, str) else str(status)

    def _change_canvas(self, reason: Exception) -> None:
        """Take the other kind of canvas, as this one cannot work. If neither can, give up."""
        if self._fast != type(self)._fast:
            raise reason
        if not self._fast:
            warnings.warn(f"{REUSED} The cause: {reason}", stacklevel=1)
        self._fast = not self._fast
        del self.canvas

    def _after_frame(self) -> None:
        """Called after each frame, so that a subclass can go on computing."""

    def _read_outs(self) -> list[str]:
        return [control.read_out(self._drawn[control.name]) for control in self.controls]

    def _save_still(self) -> None:
        """Replace the still picture in each cell that shows this lab with the present frame."""
        self._saving.cancel()
        if self._stills:
            data, metadata = self._repr_mimebundle_()
            for _, output in self._stills:
                output.update(data, metadata=metadata, raw=True)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        """A picture of the present frame, for readers without a kernel."""
        if not self._drawn:
            self._redraw()
        read_outs = zip(self.controls, self._read_outs(), strict=True)
        settings = ";  ".join(f"{control.label}: {text}" for control, text in read_outs)
        return still(self.canvas.painted(), [self._line, settings], self.alt, self._view.name)

    def _ipython_display_(self) -> None:
        """Show the widget and the still picture, as two outputs.

        In a reopened notebook the widget is an error message, which would hide a picture that
        shared its output.
        """
        data, metadata = self._repr_mimebundle_()
        self._closing.cancel()
        model = {"version_major": 2, "version_minor": 0, "model_id": self.view.model_id}
        display({WIDGET_VIEW: model}, raw=True)
        output = display(data, metadata=metadata, raw=True, display_id=True)
        self._stills.append((CELLS.current, output))
        CELLS.listeners.add(self)
