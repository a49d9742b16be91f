"""A caption stands in for matplotlib's text."""

import numpy as np
import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from freetrans_nb.labs.machinery.canvas import Canvas
from freetrans_nb.labs.machinery.caption import write


def picture(draw, **style):
    canvas = Canvas(Figure(dpi=200), 1)
    canvas.axes[0].set_axis_off()
    draw(canvas.axes[0], 0, 0, "ρ = 0.05 h²", size=18, **style)
    canvas.paint()
    return canvas.painted()[..., :3]


@pytest.mark.parametrize("ha", ["left", "center", "right"])
@pytest.mark.parametrize("va", ["baseline", "top", "bottom"])
def test_a_caption_lands_where_matplotlib_would_write_it(ha, va):
    def inked(draw):
        rows, columns = np.nonzero(picture(draw, color="red", ha=ha, va=va)[..., 1] < 100)
        return [rows.min(), rows.max(), columns.min(), columns.max(), rows.mean()]

    assert inked(write) == pytest.approx(inked(Axes.text), abs=10)  # a fifth of the type's size


@pytest.mark.parametrize(("colour", "rgb"), [("#C1121F", (193, 18, 31)), ("teal", (0, 128, 128))])
def test_a_caption_has_its_colour_and_fades_into_the_paper_with_no_fringe(colour, rgb):
    ink = 255.0 - picture(write, color=colour).reshape(-1, 3)
    full = np.subtract(255, rgb)
    assert (ink == full).all(axis=1).sum() > 500
    cover = ink @ full / (full @ full)
    assert np.abs(ink - np.outer(cover, full)).max() < 2
