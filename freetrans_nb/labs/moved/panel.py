"""The import path `freetrans_nb.labs.panel`."""

from freetrans_nb.labs.machinery.page import PANEL_CSS
from freetrans_nb.labs.machinery.panel import *  # noqa: F403

CSS = f"<style>{PANEL_CSS}</style>"
