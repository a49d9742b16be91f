"""Hand a picture to Jupyter: sharp, described in words, and in the colours of the theme."""

import base64
import html
from io import BytesIO
from typing import Any

import matplotlib.pyplot as plt
from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image  # comes with matplotlib

from .style import SHARPNESS, STYLE

# The kernel cannot know the theme. So the browser turns light into dark, and keeps each hue.
THEME = """
:is([data-jp-theme-light="false"], html[theme="dark"], .vscode-dark) .lab-picture {
  filter: invert(0.948) hue-rotate(180deg) brightness(1.3) }
img.lab-picture { max-width: 100%; height: auto }
"""
Bundle = tuple[dict[str, Any], dict[str, Any]]  # an output's data and its metadata


def show(figure: Figure, alt: str) -> None:
    """Display a finished figure, with a description for readers who cannot see it."""
    from IPython.display import display  # only now, so that a script can plot without IPython

    png = BytesIO()
    with rc_context(STYLE):
        figure.savefig(png, format="png", dpi=SHARPNESS * figure.dpi, metadata={"Software": None})
    plt.close(figure)
    data, metadata = picture_bundle(png.getvalue(), alt, SHARPNESS)
    display(data, metadata=metadata, raw=True)


def picture_bundle(png: bytes, alt: str, scale: int = 1, kind: str = "", css: str = "") -> Bundle:
    """A picture with `scale` pixels for each of the page's, in the forms that Jupyter shows.

    Only the HTML form can have a class `kind`, the rules `css` and an alt text that is used.
    """
    encoded = base64.b64encode(png).decode()
    width, height = (size // scale for size in Image.open(BytesIO(png)).size)
    page = (
        f'<style>{THEME}{css}</style><img class="lab-picture {kind}" alt="{html.escape(alt)}" '
        f'width="{width}" height="{height}" src="data:image/png;base64,{encoded}">'
    )
    data = {"text/html": page, "image/png": encoded, "text/plain": alt}
    return data, {"image/png": {"alt": alt, "width": width}}
