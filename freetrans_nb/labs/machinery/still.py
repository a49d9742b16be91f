"""The picture that a saved notebook keeps, since a live panel dies with its kernel."""

import textwrap

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ...drawing.display import Bundle, picture_bundle
from ...drawing.style import INK, SHARPNESS, WIDTH, course_style
from .page import STILL_CSS

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
# With no kernel, a plain Run All Cells would start one, run one cell and clear all other outputs.
ADVICE = "This is a still picture. For the sliders, choose Run ▸ Restart Kernel and Run All Cells."


def still(pixels: np.ndarray, caption: list[str], alt: str, name: str) -> Bundle:
    """A cell's output that shows `pixels` over a caption. `name` is the CSS class of their lab."""
    # A still is seen only once its kernel has gone, and then nothing is running.
    caption = [line.replace(": running,", ": pictured in mid-run,") for line in caption]
    captioned = _with_caption(pixels, caption)
    whole = _with_caption(captioned, [ADVICE])
    kind = f"lab-still {name}-still"
    data, metadata = picture_bundle(Image.fromarray(whole), alt, kind, STILL_CSS)
    # The export to static pages cuts off this many rows, as no kernel can follow the advice there.
    metadata["image/png"]["live_rows"] = (len(whole) - len(captioned) + 1) // SHARPNESS
    return data, metadata


@course_style()
def _with_caption(pixels: np.ndarray, paragraphs: list[str]) -> np.ndarray:
    """The picture with a strip of text beneath it."""
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 118)]
    size, dpi = (WIDTH, 0.19 * len(lines) + 0.08), pixels.shape[1] / WIDTH
    strip = Figure(figsize=size, dpi=dpi, facecolor="#F1F1F1")
    strip.text(0.012, 0.5, "\n".join(lines), size=9.5, color=INK, va="center", linespacing=1.35)
    agg = FigureCanvasAgg(strip)
    agg.draw()
    return np.vstack([pixels[..., :3], np.asarray(agg.buffer_rgba())[..., :3]])
