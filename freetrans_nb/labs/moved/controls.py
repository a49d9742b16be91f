"""The import path `freetrans_nb.labs.controls`."""

from freetrans_nb.labs.machinery.controls import *  # noqa: F403
