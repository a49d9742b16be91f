"""The fast way to make a frame: reuse one figure, and paint only what the frame adds to it.

Axes and text are the slow part of a picture, so they are kept as a bitmap, the *backdrop*. This
notices only such changes as the course's labs make, and a test compares it with the plain way.
"""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg

from .canvas import Canvas
from .snapshot import Snapshot


class FastCanvas(Canvas):
    """A canvas that undoes each frame, and paints the next over a copy of the backdrop."""

    drawn_astray = False  # there is only the one figure

    def call(self, draw: Callable[[], Any]) -> Any:
        return draw()

    def freeze(self, owner: object = None) -> None:
        self._agg = FigureCanvasAgg(self.figure)
        self._snapshots = {ax: Snapshot(ax) for ax in self.figure.findobj(Axes)}
        self._permanent = set(self._children())
        self._bitmaps: deque[tuple[object, Any]] = deque(maxlen=4)  # each with what it shows
        self._legend: Artist | None = None
        self._legend_shows: list[object] = []
        self.clear()  # fail now, if this version of matplotlib does not suit Snapshot

    def clear(self) -> None:
        for artist in reversed(self._added()):  # a colour bar goes before its image
            artist.remove()
        for snapshot in self._snapshots.values():
            snapshot.restore()

    def paint(self) -> None:
        foreground = [
            artist
            for artist in (*self._animated, *self._added())
            if artist.get_visible() and (artist.axes or artist).get_visible()
        ]
        axes, legend = self._describe_axes(), self._update_legend()
        if not self._recall([axes, legend]):
            if not self._recall([axes]):
                self._paint_all_but([*foreground, self._legend] if self._legend else foreground)
                self._remember([axes])
            if self._legend:
                self.figure.draw_artist(self._legend)
            self._remember([axes, legend])
        for artist in sorted(foreground, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
        self._pixels = np.asarray(self._agg.buffer_rgba())

    def _remember(self, description: object) -> None:
        """Keep a bitmap of the picture as it stands."""
        self._bitmaps.append((description, self._agg.copy_from_bbox(self.figure.bbox)))

    def _recall(self, description: object) -> bool:
        """Put back the bitmap that has this description. Return whether there is one."""
        for shows, bitmap in self._bitmaps:
            if shows == description:
                self._agg.restore_region(bitmap)
                return True
        return False

    def _paint_all_but(self, artists: list[Artist]) -> None:
        """Paint the figure afresh, without these artists."""
        if not self._bitmaps:  # lay it out only once, or the axes would jump about
            self.figure.draw_without_rendering()
            self.figure.set_layout_engine("none")
        for artist in artists:
            artist.set_visible(False)
        self._agg.draw()
        for artist in artists:
            artist.set_visible(True)

    def _update_legend(self) -> list[object]:
        """Make the legend again if its entries have changed. Return a description of them."""
        shows: list[object] = [
            (label, _looks(handle)) for label, handle in self._legend_entries().items()
        ]
        if shows != self._legend_shows:
            if self._legend:
                self._legend.remove()
            self._legend, self._legend_shows = self.add_legend(), shows
        return shows

    def _describe_axes(self) -> list[object]:
        """All that a frame may change in the backdrop's axes: their ticks, labels and titles."""
        return [
            (ax, ax.get_aspect(), _marks(part) if isinstance(part, Axis) else ax.get_title())
            for ax in filter(Axes.get_visible, self._snapshots)
            for part in (ax.xaxis, ax.yaxis, ax.title)
            if part not in self._animated
        ]

    def _children(self) -> list[Any]:
        """All that is drawn on the figure or on its axes."""
        parents = (*self._snapshots, self.figure)
        return [artist for parent in parents for artist in parent.get_children()]

    def _added(self) -> list[Any]:
        """What this frame has added to them."""
        return [a for a in self._children() if a not in self._permanent and a is not self._legend]


def _marks(axis: Any) -> tuple[object, ...]:
    """What an axis shows. Ticks are read only if they do not follow from its scale and limits."""
    chosen = hasattr(axis.get_major_locator(), "locs") or axis.have_units()
    ticks = axis.get_majorticklocs() if chosen else []
    labels = axis.get_major_formatter().format_ticks(ticks) if len(ticks) else []
    return (axis.get_scale(), axis.get_label_text(), *axis.get_view_interval(), *ticks, *labels)


def _looks(handle: Any) -> list[object]:
    """The colours and the line of a legend's sample. A group of bars looks like its first."""
    first = handle[0] if isinstance(handle, tuple) and handle else handle
    names = ("get_color", "get_facecolor", "get_linestyle", "get_marker")
    return [np.array(getattr(first, name, str)(), dtype=object).tolist() for name in names]
