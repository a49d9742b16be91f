"""The import path `freetrans_nb.labs.plots`."""

from freetrans_nb.drawing import *  # noqa: F403
from freetrans_nb.drawing.solutions import plot_solution  # noqa: F401
