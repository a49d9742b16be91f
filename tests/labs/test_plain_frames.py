"""A lab of one's own shows what the same calls show on a new figure, and keeps what it holds."""

import threading
from dataclasses import dataclass
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pytest

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing.style import TICKS, course_style

pytestmark = pytest.mark.filterwarnings("error:This lab cannot")
X = np.linspace(1, 2, 5)
SOLUTION = ft.solve(ft.examples.example2(), 9, quiet=True)


def nothing(lab, ax):
    pass


def a_line(lab, ax):
    (lab.line,) = ax.plot(X, X, zorder=5)


def a_map(lab, ax):
    lab.map = ax.imshow(np.eye(3))
    lab.bar = ax.figure.colorbar(lab.map)


def two_scales(lab, ax):
    twin = ax.twinx()
    ax.callbacks.connect("ylim_changed", lambda ax: twin.set_ylim(np.multiply(2, ax.get_ylim())))


def in_space(lab, ax):
    ax.remove()
    lab.space = plt.gcf().add_subplot(projection="3d")


def by_pyplot(lab, ax, k):
    plt.colorbar(plt.scatter(X, X**k, c=k * X))
    plt.xlabel(f"k = {k}")


# What `setup` does, and what `draw` does.
CASES = {
    "titles": (
        nothing,
        lambda lab, ax, k: (ax.set_title(k, loc="left"), ax.figure.suptitle(k)),
    ),
    "a line from setup": (a_line, lambda lab, ax, k: lab.line.set_ydata(X / k + 0.5)),
    "a line removed": (a_line, lambda lab, ax, k: k == 2 and lab.line.remove()),
    "an image under a line": (a_line, lambda lab, ax, k: ax.imshow(np.eye(k + 1))),
    "cleared axes": (a_line, lambda lab, ax, k: (ax.clear(), ax.plot(X, X**k))),
    "a cleared figure": (a_line, lambda lab, ax, k: (plt.clf(), plt.polar(X, X**k))),
    "a solution": (nothing, lambda lab, ax, k: SOLUTION.plot(ax).set_xlabel(k)),
    "a surface": (nothing, lambda lab, ax, k: SOLUTION.plot(ax, surface=True).view_init(9 * k)),
    "3D axes from setup": (in_space, lambda lab, ax, k: lab.space.plot(X, X, X**k)),
    "a colour bar from setup": (a_map, lambda lab, ax, k: lab.map.set_clim(0, k)),
    "a second axis": (a_line, lambda lab, ax, k: ax.twinx().semilogy(X, X ** (9 * k))),
    "a callback": (two_scales, lambda lab, ax, k: ax.set_ylim(0, k)),
    "an inset": (a_line, lambda lab, ax, k: ax.inset_axes((0.2 * k, 0.5, 0.3, 0.3)).grid()),
    "a legend": (a_line, lambda lab, ax, k: (ax.plot(X, k * X, label=k), ax.legend())),
    "a lambda": (
        lambda lab, ax: ax.xaxis.set_major_formatter(lambda x, _: f"{lab.k * x:g} m"),
        lambda lab, ax, k: setattr(lab, "k", k),
    ),
    "pyplot": (lambda lab, ax: plt.title("From setup"), by_pyplot),
}


class Trial(labs.Lab):
    alt, panels, height = "A trial.", 1, 2
    controls = (labs.slider("k", "k", [1, 2, 3], 1),)


@pytest.mark.parametrize("case", CASES)
def test_a_frame_is_what_matplotlib_draws_on_a_new_figure(case, monkeypatch):
    monkeypatch.setattr("freetrans_nb.drawing.surface.FACETS", 20)  # to be quick
    setup, draw = CASES[case]

    class Own(Trial):
        def setup(self):
            setup(self, self.axes[0])

        def draw(self, k):
            draw(self, self.axes[0], k)

    lab = Own(k=2)
    before = lab.canvas.painted().copy()
    lab.set(k=1)
    with course_style():
        figure, ax = plt.subplots(figsize=(9, 2), dpi=200, layout="constrained")
        ax.locator_params(nbins=TICKS)
        setup(holder := SimpleNamespace(), ax)
        draw(holder, ax, 1)
        figure.canvas.draw()
    expected = np.array(figure.canvas.buffer_rgba())
    assert np.array_equal(lab.canvas.painted(), expected) and not np.array_equal(before, expected)


def test_a_lab_leaves_the_readers_current_figure_alone():
    class Own(Trial):
        def draw(self, k):
            plt.plot(1 / (k - 2))

    theirs, open_before = plt.figure(), plt.get_fignums()
    lab = Own()
    with pytest.raises(ZeroDivisionError):
        lab.set(k=2)
    assert plt.gcf() is theirs and not theirs.axes and plt.get_fignums() == open_before


@pytest.mark.parametrize(("returned", "status"), [(None, ""), (0, "0"), (0.25, "0.25")])
def test_draw_need_not_return_text(returned, status):
    lab = type("Own", (Trial,), {"draw": lambda self, k: returned})()
    assert lab.status == status and lab._repr_mimebundle_()[0]["image/png"]


def test_setup_runs_once_and_what_it_began_goes_on():
    @dataclass
    class Tracker:
        ax: object
        visits: int = 0

    class Own(Trial):
        def setup(self):
            runs.append("setup")
            ax = self.axes[0]
            self.runs, self.count, self.tracker = runs, 0, Tracker(ax)
            self.state = {"seen": [], "lines": (ax.plot([0])[0], ax.plot([0])[0])}
            self.grid, self.plot, self.mark = np.array([[ax]]), ax.plot, lambda: ax.plot(0)
            self.canvas.animate(ax.yaxis, ax.title)

        def draw(self, k):
            self.runs.append(k)
            self.count += 1
            self.tracker.visits += 1
            self.state["seen"].append(k)
            self.state["lines"][1].set_data(self.state["seen"], self.state["seen"])
            self.tracker.ax.plot(0), self.grid[0, 0].plot(0), self.plot(0), self.mark()

    runs = []
    lab = Own()
    for k in (3, 2):
        lab.set(k=k)
    assert lab.runs is runs and runs == ["setup", 1, 3, 2] and lab.count == lab.tracker.visits == 3
    assert len(lab.axes[0].lines) == 6 and list(lab.axes[0].lines[1].get_xdata()) == [1, 3, 2]


@pytest.mark.parametrize("obstacle", ["a name out of reach", "a figure that cannot be copied"])
def test_a_lab_that_cannot_have_copies_says_so_and_reuses_its_figure(obstacle):
    class Own(Trial):
        def setup(self):
            Own.ax = self.axes[0]
            if obstacle == "a figure that cannot be copied":
                Own.ax.lock = threading.Lock()

        def draw(self, k):
            Own.ax.plot(X, X**k)

    with pytest.warns(UserWarning, match="reuses one") as said:
        lab = Own()
        lab.set(k=2)
    (line,) = lab.axes[0].lines
    assert len(said) == 1 and line.get_ydata()[-1] == 4


def test_a_subclass_of_a_course_lab_takes_any_matplotlib_and_keeps_its_memory():
    class Titled(labs.HysteresisLab):
        def draw(self, depth):
            self.axes[1].clear()
            self.canvas.figure.suptitle(f"depth {depth}")
            return super().draw(depth)

    lab = Titled()
    for depth in (0.35, 0.25):
        lab.set(depth=depth)
    assert "lower branch" in lab.status and lab.canvas.figure.get_suptitle() == "depth 0.25"


def test_the_legend_has_the_labels_of_a_second_axis_too():
    class Own(Trial):
        def draw(self, k):
            self.axes[0].plot(X, label="left")
            self.axes[0].twinx().plot(X, label="right")

    (legend,) = Own().canvas.figure.legends
    assert [text.get_text() for text in legend.get_texts()] == ["left", "right"]
