"""Export the stored notebooks as static pages that need no kernel, no script and no network."""

from .site import export, pages

__all__ = ["export", "pages"]
