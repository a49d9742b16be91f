"""The import path `freetrans_nb.labs.panel`."""

from freetrans_nb.labs.machinery.panel import *  # noqa: F403
