"""The import path `freetrans_nb.labs.style`."""

from freetrans_nb.drawing.style import *  # noqa: F403
