"""The import path `freetrans_nb.labs.canvas`."""

from freetrans_nb.labs.machinery.canvas import *  # noqa: F403
from freetrans_nb.labs.machinery.pictures import to_png, with_caption  # noqa: F401
