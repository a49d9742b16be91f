"""Every lab at the ends of its controls."""

from itertools import product

import pytest

from freetrans_nb import labs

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
    moved = labs.TouchingLab(curvature=-4)
    assert isinstance(moved.status, labs.Alert)
    moved.set(**passing)
    assert bytes(moved.image.value) == bytes(labs.TouchingLab(**passing).image.value)


def test_hysteresis_remembers_where_it_came_from():
    lab = labs.HysteresisLab()
    assert "upper branch" in lab.status
    for depth, branch in ((0.35, "lower"), (0.25, "lower"), (0.05, "upper"), (0.25, "upper")):
        lab.set(depth=depth)
        assert f"{branch} branch" in lab.status


@pytest.mark.parametrize("domain", ["disc", "square", "L-shape"])
def test_the_domain_labs_colour_bar_holds_every_value(domain):
    lab = labs.DomainLab(n=25, stretch=1, domain=domain)
    (image,) = lab.axes[0].images
    largest, end = abs(image.get_array()).max(), image.get_clim()[1]
    assert 0.8 < largest <= end < largest + 0.1
    assert {text.get_text() for text in lab._bar.texts} == {f"{end:g}", f"−{end:g}"}


def test_a_band_of_no_width_is_not_said_to_be_narrowing():
    lab = labs.BracketLab(depth=0.1, diffusion="strong: a₁ = 4, a₂ = 1")
    assert lab.status.startswith("The band is 0.000 wide. At step 1 the bounds have met")
    lab.set(step=0)
    assert lab.status.endswith("It is still narrowing.")
