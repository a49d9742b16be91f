"""The settings of one panel, remembered so that a `FastCanvas` can undo a frame's changes.

Only this file reads private names of matplotlib's. If they fail, a lab takes the plain canvas.
"""

from copy import deepcopy
from typing import Any

# Each name stands for a pair of matplotlib's methods, such as get_xlim and set_xlim.
SETTINGS = ("visible", "xscale", "yscale", "xlim", "ylim", "aspect", "xlabel", "ylabel", "title")
# These have no such methods: the range of the data so far, and the next colours of lines and bars.
RANGE_AND_COLOURS = ("dataLim", "_get_lines", "_get_patches_for_fill")


class Snapshot:
    """The scales, limits, ticks, labels and title of the axes `ax`, as they are now."""

    def __init__(self, ax: Any) -> None:
        self._ax, self._bars = ax, list(ax.containers)
        self._settings = {name: getattr(ax, f"get_{name}")() for name in SETTINGS}
        self._attributes = deepcopy({name: getattr(ax, name) for name in RANGE_AND_COLOURS})
        # An axis knows its units, whether its limits follow the data, and how to place its ticks.
        parts = [part for axis in (ax.xaxis, ax.yaxis) for part in (axis, axis.major, axis.minor)]
        self._parts = [(part, dict(vars(part))) for part in parts]

    def restore(self) -> None:
        """Put back whatever has changed."""
        for name, value in (deepcopy(self._attributes) | {"containers": list(self._bars)}).items():
            setattr(self._ax, name, value)
        for name, value in self._settings.items():
            if getattr(self._ax, f"get_{name}")() != value:
                self._ax.set(**{name: value})
        for part, attributes in self._parts:
            vars(part).update(attributes)
