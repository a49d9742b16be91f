"""One reused figure that repaints only what a frame adds, since axes and text are the slow part."""

import textwrap
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image  # comes with matplotlib

from ...drawing.style import TICKS, WIDTH


class Canvas:
    """A row of axes. What is on them at `freeze` stays; anything later lasts for one frame."""

    def __init__(self, figure: Figure, panels: int) -> None:
        self.figure = figure
        self.axes = list(figure.subplots(1, panels, squeeze=False)[0])
        for ax in self.axes:
            ax.locator_params(nbins=TICKS)
        self._agg = FigureCanvasAgg(figure)
        self._permanent: set[Artist] = set()
        self._backdrop: Any = None
        self._backdrop_shows: object = None

    def freeze(self) -> None:
        """Make everything drawn so far permanent."""
        self._permanent.update(self._frame_artists())

    def clear(self) -> None:
        """Remove the last frame."""
        for artist in self._frame_artists():
            artist.remove()

    def add_legend(self) -> None:
        """One legend beneath the axes, for everything that has a label."""
        entries = self._legend_entries()
        self.figure.legends.clear()
        if entries:
            columns = len(entries) if len(entries) <= 5 else (len(entries) + 1) // 2
            self.figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)

    def pixels(self) -> np.ndarray:
        """The frame as an RGB array."""
        artists = sorted(self._frame_artists(), key=Artist.get_zorder)
        shows = [(ax.axis(), ax.get_title(), ax.get_ylabel()) for ax in self.axes]
        legend = [
            (label, handle.get_color() if isinstance(handle, Line2D) else None)
            for label, handle in self._legend_entries().items()
        ]
        shows_now = (shows, legend)
        if shows_now != self._backdrop_shows:
            self._paint_backdrop(artists)
            self._backdrop_shows = shows_now
        self._agg.restore_region(self._backdrop)
        for artist in artists:
            self.figure.draw_artist(artist)
        return np.asarray(self._agg.buffer_rgba())[..., :3].copy()

    def _paint_backdrop(self, artists: list[Artist]) -> None:
        self.add_legend()
        for artist in artists:
            artist.set_visible(False)
        self._agg.draw()
        self.figure.set_layout_engine("none")  # lay out once, or the axes would jump about
        self._backdrop = self._agg.copy_from_bbox(self.figure.bbox)
        for artist in artists:
            artist.set_visible(True)

    def _frame_artists(self) -> list[Artist]:
        return [
            artist
            for ax in self.axes
            for artist in (*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts)
            if artist not in self._permanent
        ]

    def _legend_entries(self) -> dict[str, Artist]:
        return {
            label: handle
            for ax in self.axes
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
        }


def to_png(pixels: np.ndarray, compression: int) -> bytes:
    """Encode an RGB array; compression runs from 1 (fast) to 9 (small)."""
    png = BytesIO()
    Image.fromarray(pixels).save(png, format="png", compress_level=compression)
    return png.getvalue()


def with_caption(pixels: np.ndarray, paragraphs: list[str]) -> np.ndarray:
    """The picture with a strip of text beneath it."""
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 118)]
    strip = Figure(figsize=(WIDTH, 0.19 * len(lines) + 0.12), dpi=100, facecolor="#F1F1F1")
    strip.text(0.012, 0.5, "\n".join(lines), fontsize=9.5, va="center", linespacing=1.35)
    agg = FigureCanvasAgg(strip)
    agg.draw()
    return np.vstack([pixels, np.asarray(agg.buffer_rgba())[..., :3]])
