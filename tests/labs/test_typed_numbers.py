"""Which position of a slider a typed text stands for, by the page's own script in a browser."""

from importlib.resources import files

import pytest

from freetrans_nb import labs

EPS = ["1.2 h (tied)", "0.001", "0.002", "0.05", "0.1", "1"]
RHO = ["0.005 h²", "0.1 h²", "0.25 h²", "0.4 h²"]
H = ["0.0202 (N = 100)", "0.0408 (N = 50)", "0.105 (N = 20)", "0.222 (N = 10)"]
SIGNED = ["-1", "-0.3", "0", "0.3"]


@pytest.fixture(scope="module")
def chosen(browser):
    """Gives the read-out that each of some texts chooses, or None."""
    page = browser.new_page()
    page.add_script_tag(
        content=files("freetrans_nb.labs.machinery").joinpath("numbers.js").read_text("utf-8")
    )
    script = "([texts, readOuts]) => texts.map(text => readOuts[positionOf(text, readOuts)])"
    return lambda texts, read_outs: page.evaluate(script, [texts, read_outs])


@pytest.mark.parametrize(
    ("read_outs", "expected", "texts"),
    [
        (EPS, "1.2 h (tied)", ["tied", "Tied", "1.2h", "1.2 h", "1.2*h", "1,20 h", "ε = 1.2·h"]),
        (EPS, "0.001", ["1e-3", "1E-3", ".001", "10^-3", "10**(-3)", "10⁻³", "1/1000", "0", "-1"]),
        (EPS, "0.002", ["2*10^-3", "2 × 10⁻³", "eps=0.002", "0,0021", "+0.002"]),
        (EPS, "1", ["1.2", "1.", "1e300"]),
        (
            EPS,
            None,
            ["add", "3 apples", "2h", "h", "1.2h^2", "0.1.2", "1/0", "1-2", "1e", "-", "="],
        ),
        (RHO, "0.1 h²", ["0.1", "0.1h^2", "0.1*h**2", "0.1 h²", "0.1*h*h", "h^2/10", "rho=.11h^2"]),
        (RHO, None, ["0.1h", "0.1h^3", "0.1/h^2", "0.24 h²0.25", "0.1 0.2", "0.1*", "*0.1"]),
        (H, "0.0408 (N = 50)", ["50", "N = 48", "n=50", "0.04", "h = 0.04", "h=1/25", "2/49"]),
        (H, "0.222 (N = 10)", ["2e-1", "N = 0.02", "h = 50"]),
        (SIGNED, "-0.3", ["-.3", "−0.3", "-1/3", "g = -0.25"]),
        (["1/3", "1/2", "2/3"], "2/3", ["2/3", "0.67", "4/6"]),
        (["0°", "45°", "90°"], "45°", ["45", "45°", "40 deg", "50 degrees"]),
        (["0%", "25%", "50%"], "25%", ["25", "30 %"]),
        (["order 1", "order 2"], "order 2", ["2", "order 2", "Order 3"]),
        (["a = 1", "a = 2"], "a = 2", ["2", "a=2.1", "alpha = 2"]),
        (["2^-1", "2^-2", "2^-3"], "2^-2", ["0.25", "2**-2", "1/4"]),
        (["low", "high"], "high", ["high", "HIGH"]),
        (["low", "high"], None, ["1", "middle"]),
        (["1 mm", "1 Mm"], "1 Mm", ["1 Mm"]),
    ],
)
def test_a_text_chooses_the_nearest_position_or_none(chosen, read_outs, expected, texts):
    assert dict(zip(texts, chosen(texts, read_outs), strict=True)) == dict.fromkeys(texts, expected)


def test_every_position_of_every_lab_answers_to_its_text_and_to_its_value(chosen):
    kinds = [getattr(labs, name) for name in labs.__all__ if name.endswith("Lab") and name != "Lab"]
    sliders = [control for kind in kinds for control in kind.controls if control.is_slider]
    assert len(sliders) > 40
    for slider in sliders:
        read_outs = list(slider.options)
        assert chosen(read_outs, read_outs) == read_outs
        scale = 100 if read_outs[0].endswith("%") else 1
        values = [str(scale * value) for value in slider.options.values()]
        assert chosen(values, read_outs) == read_outs
