"""A frame depends on the controls alone: not on earlier frames, nor on the reader's settings."""

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest

import freetrans_nb as ft
from freetrans_nb import drawing, labs
from freetrans_nb.drawing import display

FRAMES = {
    "a plain curve": lambda ax, k: ax.plot([0, k], [0, k * k]),
    "bars": lambda ax, k: ax.bar([0, 1], [1, k], label=f"k = {k}"),
    "bars of one name": lambda ax, k: ax.bar([0, 1], [1, 2], color=f"C{k}", label="bars"),
    "dots": lambda ax, k: ax.scatter([0, k], [k, 1]),
    "error bars": lambda ax, k: ax.errorbar([0, 1], [1, k], 0.1, label="data"),
    "an image": lambda ax, k: ax.imshow(np.eye(k + 1)),
    "contours": lambda ax, k: ax.contourf(np.eye(k + 2)),
    "names": lambda ax, k: ax.bar(list("abcd"[:k]), range(k)),
    "a title at times": lambda ax, k: k > 1 and ax.set(title="high", xlabel="x", ylim=(0, 9)),
    "a scale at times": lambda ax, k: (ax.semilogy if k > 1 else ax.plot)([1, 10, 100]),
    "ticks": lambda ax, k: ax.set_xticks([0, 1 / k], ["0", f"1/{k}"]),
    "its own legend": lambda ax, k: k > 1 and ax.legend(ax.plot([0, 1]), ["line"]),
    "an inset": lambda ax, k: ax.inset_axes((0.1 * k, 0.5, 0.3, 0.3)).plot([0, k]),
    "a second axis": lambda ax, k: ax.figure.axes[1].plot([0, k]),
    "text on the figure": lambda ax, k: ax.figure.text(0.1 * k, 0.5, "here"),
}
HOSTILE = {
    "text.usetex": True,
    "font.family": "serif",
    "axes.grid": True,
    "lines.marker": "x",
    "patch.force_edgecolor": True,
    "image.cmap": "jet",
    "xtick.direction": "in",
    "axes.labelsize": 30,
    "savefig.bbox": "tight",
    "savefig.transparent": True,
}


@pytest.mark.parametrize("frame", FRAMES)
def test_a_frame_of_the_fast_path_leaves_no_trace_in_the_next(frame):
    class Own(labs.Lab, fast=True):
        alt, panels, height = "A trial.", 1, 2
        controls = (labs.slider("k", "k", [1, 2, 3], 1),)

        def setup(self):
            if frame == "a plain curve":
                self.axes[0].plot([0, 1], [1, 0])
            if frame == "a second axis":
                self.axes[0].twinx()

        def draw(self, k):
            FRAMES[frame](self.axes[0], k)
            return ""

    lab, seen = Own(), {}
    for k in (1, 3, 2, 1, 2, 3):
        lab.set(k=k)
        assert seen.setdefault(k, bytes(lab.image.value)) == bytes(lab.image.value), k
        assert len(lab.canvas.figure.legends) <= 1
    assert seen[1] != seen[3]


def test_figures_and_labs_look_the_same_whatever_the_readers_settings(monkeypatch):
    s = ft.solve(ft.examples.example2(), 9, quiet=True)
    ends = ft.bracket(ft.examples.three_solutions(), 21, quiet=True)

    def pictures():
        shown = []
        monkeypatch.setattr(display, "display", lambda data, **_: shown.append(data))
        fig, (a, b, c) = labs.subplots(3)
        a.bar([0, 1], [1, 2], label="bars")
        a.set(xlabel="x", yscale="log", title="A title")
        fig.colorbar(labs.draw_phase_map(b, s.grid, s.u), ax=b).set_label("u")
        drawing.draw_surface(c, s.grid, s.u).set(zlabel="u*", title="A surface")
        fig.legend()
        for figure in (fig, s.plot().figure, ends.plot()[0].figure):
            labs.show(figure, "A figure.")
        lab = labs.Example1Lab(rho=0.26)
        still = lab._repr_mimebundle_()[0]["image/png"]
        return [data["text/html"] for data in shown] + [bytes(lab.image.value), still]

    plain = pictures()
    with plt.style.context(["dark_background", HOSTILE]):
        before = dict(mpl.rcParams)
        assert [a == b for a, b in zip(pictures(), plain, strict=True)] == [True] * 5
        assert dict(mpl.rcParams) == before


def test_a_count_that_arrives_after_reset_does_not_move_the_film():
    lab = labs.PlayerLab()
    playing = "playing" if lab.play.has_trait("playing") else "_playing"
    lab.play.set_state({playing: True, "value": 6})  # as the browser sends it
    assert lab.values["step"] == 7
    lab.reset()
    lab.play.set_state({"value": 7})
    assert lab.values["step"] == 2 and lab.play.value == 1 and lab.status.startswith("Step 2:")
    lab.play.set_state({"value": 0})  # the stop button
    assert lab.values["step"] == 1
