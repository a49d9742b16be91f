"""Text for a lab's frames. Drawn by matplotlib, a dozen captions would take half of a frame."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib import colors, font_manager, text
from matplotlib.backends.backend_agg import RendererAgg
from PIL import Image, ImageDraw, ImageFont

# Pillow's letters for matplotlib's horizontal and vertical alignments.
ANCHORS = {"left": "l", "center": "m", "right": "r", "baseline": "s", "top": "a", "bottom": "d"}


def write(ax: Any, x: float, y: float, words: str, **style: Any) -> None:
    """Like `ax.text`, for horizontal text without formulas. The default size is 12 points."""
    ax.add_artist(_Caption(x, y, words, clip_on=False, **{"size": 12, **style}))


class _Caption(text.Text):
    """Text that is drawn as a ready-made image."""

    def draw(self, renderer: Any) -> None:
        if not isinstance(renderer, RendererAgg):  # a PDF or an SVG file gets true text
            super().draw(renderer)
        elif self.get_visible():
            image, left, bottom = _image_of(
                self.get_text(),
                font_manager.findfont(self.get_fontproperties()),
                round(renderer.points_to_pixels(self.get_fontsize())),
                colors.to_hex(self.get_color()),
                ANCHORS[self.get_horizontalalignment()] + ANCHORS[self.get_verticalalignment()],
            )
            x, y = self.get_transform().transform(self.get_position()).round()
            renderer.draw_image(renderer.new_gc(), x + left, y - bottom, image)


@lru_cache(maxsize=64)
def _image_of(words: str, file: str, pixels: int, colour: str, anchor: str) -> tuple[Any, ...]:
    """The words as an RGBA array, and how far its left and lower edges lie from the anchor."""
    look: dict[str, Any] = {"font": ImageFont.truetype(file, pixels), "anchor": anchor}
    left, top, right, bottom = ImageDraw.Draw(Image.new("L", (1, 1))).textbbox(
        (0, 0), words, **look
    )
    image = Image.new("RGBA", (round(right - left), round(bottom - top)), f"{colour}00")
    ImageDraw.Draw(image).text((-left, -top), words, colour, **look)
    return np.array(image)[::-1], left, bottom
