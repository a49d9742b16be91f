"""The import path `freetrans_nb.labs.euler_budget`."""

from freetrans_nb.labs.machinery.euler_budget import *  # noqa: F403
