"""The import path `freetrans_nb.labs.style`."""

from freetrans_nb.drawing.display import picture_bundle, show  # noqa: F401
from freetrans_nb.drawing.style import *  # noqa: F403
