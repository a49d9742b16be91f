"""The import path `freetrans_nb.labs.canvas`."""

from freetrans_nb.labs.machinery.canvas import *  # noqa: F403
