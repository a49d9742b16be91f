"""The course's labs take the fast path, whose frames are those of the plain one."""

import io
import re
import zlib

import numpy as np
import pytest
from PIL import Image, ImageChops

from freetrans_nb import labs
from freetrans_nb.labs.machinery import snapshot
from freetrans_nb.labs.machinery.canvas import Canvas
from freetrans_nb.labs.machinery.fast_canvas import FastCanvas
from freetrans_nb.labs.machinery.png import PngWriter

from .test_labs import EVERY_LAB

# Moves that change a legend, a label or a whole panel. Other labs move every control one step.
MOVES = {
    labs.CobwebLab: {"damping": 0.5},
    labs.ComparisonLab: {"lift": 0},
    labs.EulerLab: {"rho": 0.24},
    labs.Example1Lab: {"rho": 0.24, "source": "sharp"},
    labs.Example2Lab: {"rho": 0.09},
    labs.TouchingLab: {"curvature": -4},
}


def one_step(control):
    values = list(control.options.values())
    return values[abs(values.index(control.default) - 1)]


def assert_alike(fast, plain):
    """The pictures agree, but where the fast frame lies over an axis or a line from `setup`."""
    a, b = (Image.fromarray(canvas.painted()).convert("RGB") for canvas in (fast, plain))
    differ = np.maximum.reduce([*map(np.array, ImageChops.difference(a, b).split())])[::-1]
    for ax in fast.figure.axes:
        left, bottom, right, top = ax.bbox.extents.round().astype(int)
        differ[bottom - 2 : top + 2, left - 2 : left + 2] = 0
        differ[bottom - 2 : bottom + 2, left - 2 : right + 2] = 0
    assert (differ > 80).sum() < 50  # a single digit has over 100
    assert (differ > 8).mean() < 0.005


@EVERY_LAB
def test_a_fast_frame_is_the_plain_one(kind):
    fast = kind()

    class Plain(kind):
        def setup(self):
            super().setup()
            figure = self.canvas.figure  # the fast path keeps its first frame's layout
            figure.set_layout_engine("none")
            for ours, theirs in zip(figure.axes, fast.canvas.figure.axes, strict=True):
                ours.set_position(theirs.get_position(original=True))
                ours.set_anchor(theirs.get_anchor())

    plain = Plain()
    assert (type(fast.canvas), type(plain.canvas)) == (FastCanvas, Canvas)
    move = MOVES.get(kind) or {control.name: one_step(control) for control in kind.controls}
    fast.set(**move), plain.set(**move)
    assert fast.status == plain.status
    assert_alike(fast.canvas, plain.canvas)


def test_a_lab_takes_the_plain_path_if_matplotlib_renames_a_private_name(monkeypatch):
    expected = labs.SwitchLab().canvas
    names = [name.replace("_get_lines", "_renamed") for name in snapshot.RANGE_AND_COLOURS]
    monkeypatch.setattr(snapshot, "RANGE_AND_COLOURS", names)
    lab = labs.SwitchLab(eps=0.1)
    lab.set(eps=0.3)
    assert type(lab.canvas) is Canvas
    assert_alike(expected, lab.canvas)


@pytest.mark.parametrize("fast", [True, False])
def test_a_frame_is_saved_as_vectors_and_the_lab_goes_on(fast, tmp_path):
    lab = type("Saved", (labs.Example1Lab,), {}, fast=fast)(rho=0.26)
    before = lab.canvas.painted().copy()
    for name in ("frame.pdf", "frame.svg"):
        lab.canvas.figure.savefig(tmp_path / name)
    lab.canvas.figure.savefig(tmp_path / "frame.png", dpi=30)
    assert not re.search(rb"/Subtype\s*/Image", (tmp_path / "frame.pdf").read_bytes())
    assert "Blew up" in (tmp_path / "frame.svg").read_text(encoding="utf-8")
    assert np.array_equal(lab.canvas.painted(), before)
    lab.set()
    assert np.array_equal(lab.canvas.painted(), before)


@pytest.mark.parametrize("height", [1, 16, 50])
def test_a_png_holds_its_picture_whatever_came_before(height):
    rng, writer = np.random.default_rng(0), PngWriter()
    pixels = np.full((height, 70, 4), 255, np.uint8)
    for row in rng.integers(height, size=8):
        pixels[row, :, :3] = rng.integers(256, size=(70, 3))
        png = writer.write(pixels)
        assert np.array_equal(Image.open(io.BytesIO(png)), pixels[..., :3])
        assert png == PngWriter().write(pixels)
    zlib.decompress(png[41:-16])  # unlike Pillow, this insists on the stream's end and checksum
