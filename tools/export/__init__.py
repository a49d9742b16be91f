"""The static pages. Start with site.py."""

from .command import main
from .site import export, pages

__all__ = ["export", "main", "pages"]
