"""The plain way to make a frame: draw on a fresh copy of the figure, and paint all of it."""

from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ...drawing.style import TICKS
from .copier import Copier
from .png import PngWriter

LEGEND_CHARACTERS = 112  # in one row, where a sample of a line counts as eight


class Canvas:
    """A figure with a row of axes. What is on it at `freeze` stays; anything later lasts one frame.

    `panels` is the number of axes, or a layout such as "AB;AC" for `Figure.subplot_mosaic`.
    """

    def __init__(self, figure: Figure, panels: int | str) -> None:
        self.figure, self._png = figure, PngWriter()
        layout: Any = panels if isinstance(panels, str) else [range(panels)]
        self.axes = [ax for _, ax in sorted(figure.subplot_mosaic(layout).items())]
        for ax in self.axes:
            ax.locator_params(nbins=TICKS)
        self._animated: list[Artist] = []

    def animate(self, *parts: Artist) -> None:
        """Say that these change with each frame. Only a `FastCanvas` needs to know."""
        self._animated += parts

    def call(self, draw: Callable[[], Any]) -> Any:
        """Call `draw` while this is pyplot's current figure, so that `plt.plot` finds it."""
        # A bare manager, since the reader's backend would open a window or add an output.
        FigureManagerBase(FigureCanvasAgg(self.figure), max(plt.get_fignums(), default=0) + 1)
        try:
            plt.figure(self.figure)
            return draw()
        finally:
            plt.close(self.figure)

    def freeze(self, owner: object = None) -> None:
        """Keep the figure as it is. Whatever `owner` holds of it will follow to each copy."""
        self._copier, self._original = Copier((self.figure, self.axes), owner), self.figure
        self.figure.stale = False  # matplotlib sets this again at any change

    def clear(self) -> None:
        """Go back to the figure as it was at `freeze`."""
        self.figure, self.axes = self._copier.copy()

    @property
    def drawn_astray(self) -> bool:
        """Whether a frame went to the original figure, by a name that did not follow the copy."""
        return self._original.stale

    def paint(self) -> None:
        """Bring the picture up to date with the figure."""
        if not self.figure.legends:
            self.add_legend()
        agg = FigureCanvasAgg(self.figure)
        agg.draw()
        self._pixels = np.asarray(agg.buffer_rgba())

    def painted(self) -> np.ndarray:
        """The picture as it was last painted, as an RGBA array."""
        return self._pixels

    def png(self) -> bytes:
        """The picture as a PNG file."""
        return self._png.write(self._pixels)

    def add_legend(self) -> Artist | None:
        """Put one legend beneath the axes, if anything needs it."""
        if not (entries := self._legend_entries()):
            return None
        fits = sum(len(label) + 8 for label in entries) <= LEGEND_CHARACTERS
        columns = len(entries) if fits else (len(entries) + 1) // 2
        return self.figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns
        )

    def _legend_entries(self) -> dict[str, Artist]:
        """Everything that has a label, unless its axes have a legend of their own."""
        return {
            label: handle
            for ax in self.figure.axes
            if not ax.get_legend()
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
        }
