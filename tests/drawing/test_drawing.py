"""Still pictures: their ranges, outlines and surfaces, and what they leave alone."""

import subprocess
import sys

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing.outline import outline
from freetrans_nb.grid.zeros import zero_lines

SQUARE = ft.examples.SQUARE
RING = ft.Region(lambda x, y: (x**2 + y**2 > 0.3**2) & (x**2 + y**2 < 0.9**2), SQUARE)


def harmonic(g, domain=SQUARE):
    F = ft.linear(-np.eye(domain.dim))
    return ft.solve(ft.Problem(F, F, 0.0, g, domain), n=21, eps=1e-12, quiet=True)


def test_figures_and_labs_leave_the_readers_settings_alone():
    before = dict(mpl.rcParams)
    figure, ax = labs.subplots()
    (ours,) = ax.plot([0, 1])
    assert ours.get_linewidth() == 1.8 and not ax.legend(["a"]).get_frame_on()
    assert len({line.get_color() for line in plt.figure().gca().plot(np.eye(6))}) == 6
    labs.show(figure, "A line.")
    labs.SwitchLab()
    assert dict(mpl.rcParams) == before


def test_a_plot_loads_neither_widgets_nor_labs():
    program = (
        "import sys, freetrans_nb as ft; ft.solve(ft.examples.example2(), 9).plot();"
        "sys.exit('ipywidgets' in sys.modules or 'freetrans_nb.labs' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("level", [300, -300])
def test_a_solution_of_one_sign_gets_its_own_range(level):
    image = harmonic(lambda x, y: level + x).plot().images[0]
    assert image.get_clim() == pytest.approx((level - 1, level + 1))
    low, high = harmonic(lambda x: level + x, ft.examples.INTERVAL).plot().get_ylim()
    assert level - 1.5 < low <= level - 1 and level + 1 <= high < level + 1.5


@pytest.mark.parametrize("surface", [False, True])
@pytest.mark.parametrize("level", [0.0, 293.0])
def test_a_constant_is_not_drawn_as_its_round_off(level, surface):
    ax = harmonic(level).plot(surface=surface)
    low, high = ax.get_zlim() if surface else ax.images[0].get_clim()
    assert low < level < high and high - low > 1


def test_an_outline_follows_the_true_edge():
    radius = np.hypot(*outline(RING).vertices.T)
    assert np.minimum(abs(radius - 0.3), abs(radius - 0.9)).max() < 1e-4
    ball = ft.Region(lambda x, y, z: x**2 + y**2 + z**2 < 1, ft.Box(*[(-1, 1)] * 3))
    assert np.allclose(np.hypot(*outline(ball, 0.6).vertices.T), 0.8, atol=1e-4)


def test_an_edge_on_which_u_is_zero_is_no_free_boundary():
    grid = ft.Grid(SQUARE, n=20)
    x, y = grid.coords
    (line,) = zero_lines(*grid.axes, x * (1 - x**2) * (1 - y**2))
    assert np.abs(line[:, 0]).max() < 1e-9


@pytest.mark.parametrize(
    "panel", [{"xscale": "log"}, {"yscale": "symlog"}, {"xscale": "logit"}, {"projection": "polar"}]
)
def test_a_panel_may_have_any_scale(panel):
    figure, ax = labs.subplots(subplot_kw=panel)
    ax.plot([0.1, 0.9], [0.1, 0.9])
    figure.canvas.draw()
    made = {"xscale": ax.get_xscale(), "yscale": ax.get_yscale(), "projection": ax.name}
    assert panel.items() <= made.items()


def test_a_3d_panel_has_as_few_ticks_on_its_third_axis():
    _, ax = labs.subplots(subplot_kw={"projection": "3d"})
    ax.set(xlim=(0, 8), ylim=(0, 8), zlim=(0, 8))
    assert list(ax.get_zticks()) == list(ax.get_xticks()) == [0, 2, 4, 6, 8]


def test_a_surface_carries_its_free_boundary_and_keeps_to_its_domain():
    figure, flat = labs.subplots()
    ax = harmonic(lambda x, y: x - 0.5, RING).plot(flat, surface=True)
    figure.canvas.draw()
    assert figure.axes == [ax] and ax.name == "3d"
    x, y, z = ax.lines[-1].get_data_3d()
    assert np.nanmax(abs(x - 0.5)) < 1e-6 and np.nanmax(abs(z)) < 1e-6
    assert np.nanmax(abs(y)) == pytest.approx(np.sqrt(0.9**2 - 0.5**2), abs=0.01)


def test_a_hill_hides_the_free_boundary_behind_it():
    grid = ft.Grid(SQUARE, n=41)
    x, y = grid.coords
    ax = labs.draw_surface(labs.subplots()[1], grid, np.exp(-8 * (x**2 + y**2)) - 0.1)
    for azimuth, side in ((0, 1), (180, -1)):
        ax.view_init(elev=20, azim=azimuth)
        ax.figure.canvas.draw()
        seen = side * ax.lines[-1].get_data_3d()[0]
        radius = np.sqrt(np.log(10) / 8)
        assert (
            np.nanmax(seen) == pytest.approx(radius, abs=0.01) and np.nanmin(seen) > -0.9 * radius
        )


def test_a_surface_needs_two_dimensions():
    with pytest.raises(ValueError, match="needs a 2D solution"):
        harmonic(1.0, ft.examples.INTERVAL).plot(surface=True)


@pytest.mark.parametrize("surface", [False, True])
def test_edges_and_free_boundaries_ignore_the_readers_line_settings(surface):
    solution = harmonic(lambda x, y: x - 0.5, RING)

    def pixels():
        figure = solution.plot(surface=surface).figure
        figure.canvas.draw()
        return np.array(figure.canvas.buffer_rgba())

    plain = pixels()
    theirs = {"lines.antialiased": False, "patch.antialiased": False, "path.sketch": (3, 20, 2)}
    with mpl.rc_context(theirs):
        assert np.array_equal(pixels(), plain)


@pytest.mark.parametrize("sides", [(20, 1), (1, 20), (300, 7), (2, 1), (1, 2)])
@pytest.mark.parametrize("kind", ["map", "bracket"])
def test_no_tick_of_a_thin_box_lies_on_another(sides, kind):
    F, box = ft.linear(-np.eye(2)), ft.Box((0, sides[0]), (0, sides[1]))
    problem = ft.Problem(F, F, 0.0, lambda x, y: x - y, box)
    if kind == "map":
        ax = ft.solve(problem, 101, quiet=True).plot()
    else:
        ax = ft.bracket(problem, 101, quiet=True).plot()[0]
    ax.figure.draw_without_rendering()
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
        boxes = [label.get_window_extent() for at, label in ticks if low <= at <= high]
        assert len(boxes) >= 2 and all(box.count_overlaps(boxes) == 1 for box in boxes)
    said = "stretched" in ax.get_xlabel() + ax.get_ylabel()
    assert said == (ax.get_aspect() != pytest.approx(1)) == (max(sides) > 2)
