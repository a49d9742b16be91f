"""Every lab at the ends of its controls, and the panel that they share."""

import asyncio
from itertools import product

import pytest

from freetrans_nb import labs
from freetrans_nb.course.saving import WIDGET_VIEW

LABS = [getattr(labs, name) for name in labs.__all__ if name.endswith("Lab") and name != "Lab"]
EVERY_LAB = pytest.mark.parametrize("kind", LABS, ids=lambda kind: kind.__name__)


def ends(control):
    values = list(control.options.values())
    if not control.is_slider:
        return values
    return [values[0], values[1], values[-1]] if control.name == "eps" else [values[0], values[-1]]


@EVERY_LAB
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_every_corner_of_the_controls_gives_a_picture_and_a_status(kind):
    lab, pictures = kind(), set()
    for corner in product(*map(ends, lab.controls)):
        lab.set(**dict(zip(lab.widgets, corner, strict=True)))
        assert lab.status and "nan" not in lab.status.split()
        assert bytes(lab.image.value).startswith(b"\x89PNG")
        pictures.add(bytes(lab.image.value))
    assert len(pictures) > 1


@EVERY_LAB
def test_each_control_matters_and_reset_leaves_no_trace(kind):
    lab = kind()
    start = (bytes(lab.image.value), lab.status)
    for control in lab.controls:
        frames = set()
        for value in ends(control):
            lab.widgets[control.name].value = value
            frames.add(bytes(lab.image.value))
        assert lab.error is None and frames != {start[0]}, control.name
        lab.reset_button.click()
        assert (bytes(lab.image.value), lab.status) == start


@pytest.mark.parametrize("kind", [labs.Example1Lab, labs.Example2Lab])
def test_example_labs_report_each_outcome(kind):
    lab = kind()
    assert lab.status.startswith("Converged") and "within the CFL bound" in lab.status
    finest, longest = (ends(control)[-1] for control in lab.controls[1:3])
    lab.set(rho=longest)
    assert lab.status.startswith("Blew up") and "above the CFL bound" in lab.status
    lab.set(rho=0.05, n=finest)
    assert isinstance(lab.status, labs.Alert) and "budget" in lab.status
    lab.set(eps=0.5)
    assert "ε = 0.5," in lab.status


def test_touching_catches_only_the_kinks():
    lab = labs.TouchingLab()
    for candidate, guilty in (("peak at 0", True), ("valley at 0", True), ("no kink", False)):
        verdicts = []
        for x0, curvature in product((-0.3, 0, 0.3), (-6, -2, -1, -0.5, 6)):
            lab.set(candidate=candidate, x0=x0, curvature=curvature)
            verdicts.append(isinstance(lab.status, labs.Alert))
        assert any(verdicts) == guilty


def test_the_legend_follows_a_curve_that_changes_colour():
    passing = {"candidate": "valley at 0", "x0": 0.2, "curvature": 2.5}
    moved = labs.TouchingLab()
    assert isinstance(moved.status, labs.Alert)
    moved.set(**passing)
    assert bytes(moved.image.value) == bytes(labs.TouchingLab(**passing).image.value)


def test_hysteresis_remembers_where_it_came_from():
    lab = labs.HysteresisLab()
    assert "upper branch" in lab.status
    for depth, branch in ((0.35, "lower"), (0.25, "lower"), (0.05, "upper"), (0.25, "upper")):
        lab.set(depth=depth)
        assert f"{branch} branch" in lab.status


class Probe(labs.Lab):
    alt = "A dot."
    controls = (labs.slider("x", "x", range(10), 1),)
    panels = 1

    def setup(self):
        self.drawn = []

    def draw(self, x):
        self.drawn.append(x)
        return f"1/x = {1 / x:.2f}"


def test_a_failed_frame_is_shown_and_recovered_from():
    lab = Probe()
    lab.widgets["x"].value = 0
    assert isinstance(lab.error, ZeroDivisionError) and "ZeroDivisionError" in lab.status_line.value
    lab.widgets["x"].value = 2
    assert lab.error is None and "0.50" in lab.status_line.value
    with pytest.raises(ZeroDivisionError):
        lab.set(x=0)


def test_a_fast_drag_draws_only_its_last_position():
    async def drag():
        lab = Probe()
        for x in range(2, 10):
            lab.widgets["x"].value = x
        while len(lab.drawn) < 2:
            await asyncio.sleep(0.05)
        return lab.drawn

    assert asyncio.run(asyncio.wait_for(drag(), 30)) == [1, 9]


def test_one_display_holds_the_widget_a_picture_and_a_fixed_text():
    data, _ = Probe()._repr_mimebundle_()
    assert set(data) == {WIDGET_VIEW, "image/png", "text/plain"} and data["text/plain"] == "A dot."


def test_a_wrong_starting_position_lists_the_right_ones():
    with pytest.raises(ValueError, match="choose from"):
        Probe(x=0.5)
    with pytest.raises(TypeError, match="no control 'y'"):
        Probe(y=1)
