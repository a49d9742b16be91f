"""A lab has the keyboard while the reader is in it: real presses, in a real browser."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import drag

OWN_LAB = """
import ipywidgets as widgets
import numpy as np

class OwnLab(labs.Lab):
    alt = "Empty axes."
    controls = (labs.slider("a", "speed", np.linspace(0, 1, 11), 0.3, "{:g} m/s"),)
    panels, height = 1, 1

    def setup(self):
        pass

    def extra_widgets(self):
        return [widgets.Text(), widgets.Checkbox(description="tick"), widgets.IntSlider()]

    def draw(self, a):
        return "Drawn."

OwnLab()
"""
# As shortcuts, these delete, cut, add and convert cells, restart the kernel and leave the lab.
SHORTCUTS = ["d", "d", "x", "a", "m", "0", "0", "Shift+M", "ArrowLeft", "ArrowUp"]
RECORD_COMMANDS = """() => {
    window.ran = [];
    jupyterapp.commands.commandExecuted.connect((_, {id}) => ran.push(id));
}"""


@pytest.fixture(scope="module")
def notebook(open_plain):
    cells = ("answer = 1", "labs.Example1Lab(n=10)", OWN_LAB, "# the end")
    notebook = open_plain("keys.ipynb", *cells, viewport={"width": 1280, "height": 1000})
    expect(notebook.cell("OwnLab()").locator(".lab-line")).to_be_visible()
    notebook.page.evaluate(RECORD_COMMANDS)
    yield notebook
    notebook.close()


@pytest.fixture
def lab(notebook):
    """Example 1's lab at its start. The reader comes to it from editing an answer."""
    cell = notebook.cell("Example1Lab(")
    cell.get_by_role("button", name="Reset").click()
    for control, text in (("eps", "1.2 h (tied)"), ("n", "0.222 (N = 10)"), ("rho", "0.05 h²")):
        expect_position(cell, control, text)
    notebook.cell("answer =").locator(".cm-content").click()
    notebook.page.evaluate("ran.length = 0")
    return cell


def read_out(cell, control):
    return cell.locator(f".lab-control-{control} .widget-readout")


def expect_position(cell, control, text):
    """Wait until the slider shows this text, and the kernel has drawn its frame."""
    expect(read_out(cell, control)).to_have_text(text)
    drawn = re.compile(re.escape(json.dumps(text)))
    expect(cell.locator(".lab-line")).to_have_attribute("data-settings", drawn)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def enter(cell, control, text, last_key="Enter"):
    read_out(cell, control).click()
    cell.page.keyboard.type(text)
    cell.page.keyboard.press(last_key)


def commands_before_a_save(page):
    """Press Ctrl+S. Jupyter takes keys in order, so any shortcut before it has run by then."""
    page.keyboard.press("ControlOrMeta+s")
    page.wait_for_function("ran.includes('docmanager:save')")
    return page.evaluate("ran.splice(0).filter(id => /^(notebook|\\w+menu):/.test(id))")


def test_after_a_press_anywhere_in_a_control_its_slider_has_the_keys(lab):
    control = lab.locator(".lab-control-n")
    control.locator(".noUi-base").click()  # the middle of the track, far from the handle
    expect_position(lab, "n", "0.0513 (N = 40)")
    press(lab.page, "ArrowLeft", "ArrowLeft")
    expect_position(lab, "n", "0.029 (N = 70)")
    lab.page.keyboard.type("0.005")
    for part, text in (("label", "0.0408 (N = 50)"), (".widget-readout", "0.0513 (N = 40)")):
        lab.locator(".lab-line").click()
        control.locator(part).click()
        press(lab.page, "ArrowRight")
        expect_position(lab, "n", text)
    assert commands_before_a_save(lab.page) == []


def test_a_menu_has_the_keys_after_a_press_on_its_label(lab):
    lab.locator(".lab-control-source label").click()
    press(lab.page, "ArrowDown")
    expect(lab.locator(".lab-line")).to_have_attribute("data-settings", re.compile("sharp"))
    assert commands_before_a_save(lab.page) == []


def test_no_bare_key_is_a_shortcut_anywhere_in_a_lab(notebook, lab):
    own = notebook.cell("OwnLab()")
    for part in (
        lab.get_by_role("button", name="Reset"),
        lab.locator(".lab-panel img"),
        lab.locator(".lab-line"),
        lab.locator(".lab-control-source label"),
        lab.locator(".lab-control-rho .noUi-handle"),
        read_out(lab, "eps"),
        own.locator("input[type=text]"),
        own.locator("input[type=checkbox]"),
        own.locator(".widget-vbox > .widget-slider .noUi-base").last,
    ):
        part.click()
        press(notebook.page, *SHORTCUTS)
        assert commands_before_a_save(notebook.page) == [], part
    assert notebook.ask("panel.content.model.cells.length") == 5


def test_tab_goes_through_the_controls_and_each_keeps_its_keys(lab):
    lab.get_by_role("slider").first.click()
    for part in (
        *lab.get_by_role("slider").all()[1:],
        lab.locator("select"),
        *lab.locator(".lab-button:visible").all(),
    ):
        press(lab.page, "Tab")
        expect(part).to_be_focused()
        press(lab.page, "d", "d")
    press(lab.page, "Shift+Tab", "d", "d")
    assert commands_before_a_save(lab.page) == []


def test_ctrl_s_after_a_drag_writes_the_answer_to_the_file(notebook, lab):
    press(lab.page, "End", "7", "3")
    drag(lab, "rho", -0.05)
    press(lab.page, "ArrowRight")
    expect_position(lab, "rho", "0.01 h²")
    with lab.page.expect_response(
        lambda response: response.request.method == "PUT" and "/contents/keys.ipynb" in response.url
    ):
        press(lab.page, "ControlOrMeta+s")
    on_disk = notebook.evaluate("__import__('pathlib').Path('keys.ipynb').read_text('utf-8')")
    assert "answer = 173" in on_disk


def test_typing_replaces_the_read_out_each_time_and_the_arrows_go_on_from_there(lab):
    for control, typed, last_key, expected in (
        ("rho", "0.24", "Enter", "0.24 h²"),
        ("rho", "0.26", "Enter", "0.26 h²"),
        ("eps", "0,04", "Tab", "0.05"),
        ("eps", "0.5", "Escape", "0.05"),
        ("eps", " ", "Enter", "0.05"),
        ("eps", "1.2h", "Enter", "1.2 h (tied)"),
        ("rho", "0.1*h**2", "Enter", "0.1 h²"),
        ("n", "N = 19", "Enter", "0.105 (N = 20)"),
    ):
        enter(lab, control, typed, last_key)
        expect_position(lab, control, expected)
        expect(lab.get_by_role("alert")).to_be_empty()
    press(lab.page, "ArrowRight", "5")
    expect_position(lab, "n", "0.154 (N = 14)")

    read_out(lab, "rho").dblclick()
    lab.page.keyboard.type("0.02")
    lab.locator(".lab-panel img").click()
    expect_position(lab, "rho", "0.02 h²")
    assert commands_before_a_save(lab.page) == []


def test_text_that_cannot_be_read_is_shown_as_refused(lab):
    for last_key in ("Tab", "Enter"):
        enter(lab, "rho", "<b>add", last_key)
        expect(lab.get_by_role("alert")).to_have_text(
            "Cannot read “<b>add” as Euler step ρ. Type a value such as 0.05 h²."
        )
        expect(read_out(lab, "rho")).to_have_attribute("aria-invalid", "true")
        expect_position(lab, "rho", "0.05 h²")
    press(lab.page, ".", "1", "Enter")  # a second try needs no click
    expect_position(lab, "rho", "0.1 h²")
    expect(lab.get_by_role("alert")).to_be_empty()
    expect(lab.locator("[aria-invalid]")).to_have_count(0)


def test_escape_or_a_click_outside_gives_the_keys_back(notebook, lab):
    for leave in (lambda: press(lab.page, "Escape"), lab.locator(".jp-InputPrompt").click):
        for part in (lab.get_by_role("slider").first, read_out(lab, "eps")):
            part.click()
            leave()
            press(lab.page, "c")
            assert commands_before_a_save(lab.page) == ["notebook:copy-cell"]


def test_shift_enter_goes_on_from_a_lab_of_ones_own(notebook):
    for part in (".lab-control .noUi-handle", ".lab-control .widget-readout", ".lab-button"):
        cell = notebook.cell("OwnLab()")
        expect_position(cell, "a", "0.3 m/s")
        enter(cell, "a", "0.7m/s")
        expect_position(cell, "a", "0.7 m/s")
        count = cell.locator(".jp-InputPrompt").inner_text()
        cell.locator(part).click()
        press(cell.page, "Shift+Enter")
        expect(cell.locator(".jp-InputPrompt")).to_have_text(
            re.compile(rf"^(?!{re.escape(count)})\[\d")
        )
        assert notebook.ask("panel.content.activeCellIndex") == 4
