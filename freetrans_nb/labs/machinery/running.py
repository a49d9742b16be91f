"""A lab whose computation goes on, in short bursts, while the sliders rest."""

import time
from typing import Any

import ipywidgets as widgets

from .kernel import CELLS, QUIET_SECONDS
from .panel import Lab, weakly
from .view import button

BURST_SECONDS = 0.03  # the longest that a cell or a slider waits, but for one frame or one step
BREATH_SECONDS = 0.004  # between bursts, for the kernel to read its messages
FRAME_SECONDS = 0.25
STILL_SECONDS = 3.0


class RunningLab(Lab):
    """`draw` starts a computation, `step` takes it further, and `draw_progress` shows it.

    The bursts change the picture and the line under it, but not `status`, which therefore never
    depends on the clock.
    """

    def __init__(self, **start: Any) -> None:
        self._paused = self._ahead = False
        self._frame_due = self._still_due = 0.0
        super().__init__(**start)

    @property
    def finished(self) -> bool:
        """Whether there is nothing left to compute."""
        raise NotImplementedError

    def step(self) -> None:
        """Compute for a moment."""
        raise NotImplementedError

    def draw_progress(self) -> str:
        """Add a frame of the computation as it stands. Return the status."""
        raise NotImplementedError

    def finish(self) -> None:
        """Compute to the end at once, with or without a browser, and update `status`."""
        self._redraw()
        self._ahead = True
        while not self.finished:
            self.step()
        self.status = self._show(self.draw_progress)
        self._after_frame()
        self._save_still()

    def extra_widgets(self) -> list[widgets.Widget]:
        self.pause_button = button("Pause")
        self.pause_button.on_click(weakly(self._pause_clicked))
        return [self.pause_button]

    def _move(self, values: dict[str, Any]) -> None:
        if self._ahead:  # start again, so that the same call always gives the same frame
            self._drawn = {}
        super()._move(values)

    def _redraw(self) -> None:
        if self.values != self._drawn:
            self._paused = self._ahead = False
        super()._redraw()

    def _pause_clicked(self) -> None:
        self._frames.soon(self._toggle)

    def _toggle(self) -> None:
        if self._drawn and not self._pending:
            self._paused = not self._paused
            self._show(self.draw_progress)
            self._after_frame()

    @property
    def _may_run(self) -> bool:
        stopped = self._paused or self._pending or self.error or not self._view.is_open
        return not stopped and not self.finished

    def _after_frame(self) -> None:
        self.pause_button.description = "Resume" if self._paused else "Pause"
        self.pause_button.disabled = bool(self.error) or self.finished
        self._frame_due = time.monotonic() + FRAME_SECONDS
        if self._may_run:
            self._frames.after(BURST_SECONDS, self._burst)  # let the picture get on its way

    def _burst(self) -> None:
        if not self._may_run:
            return
        if CELLS.are_running:
            self._frames.after(QUIET_SECONDS, self._burst)
        elif self._ahead and time.monotonic() > self._frame_due:
            self._show_progress()
        else:
            self._ahead, end = True, time.monotonic() + BURST_SECONDS
            while time.monotonic() < end and not self.finished:
                self.step()
            if self.finished:
                self._show_progress()
            else:
                self._frames.after(BREATH_SECONDS, self._burst)

    def _show_progress(self) -> None:
        self._show(self.draw_progress)
        if time.monotonic() > self._still_due:  # else a long run would never rest enough
            self._saving.after(BREATH_SECONDS, self._save_still)
            self._still_due = time.monotonic() + STILL_SECONDS
        self._after_frame()
