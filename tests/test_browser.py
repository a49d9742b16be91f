"""The course in a real JupyterLab, in a real browser."""

import os
import shutil
import time

import pytest
from playwright.sync_api import expect

from .browser import BROWSER, Notebook, chromium, jupyterlab
from .lessons import ROOT


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A copy of the checkout's notebooks, with their text sources and the pairing."""
    return shutil.copytree(ROOT / "notebooks", tmp_path_factory.mktemp("course") / "aulas práticas")


@pytest.fixture(scope="module")
def open_notebook(folder, tmp_path_factory):
    if BROWSER is None:
        stop = pytest.fail if os.environ.get("FREETRANS_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium or Chrome on PATH; install one to test the sliders in a browser")
    with jupyterlab(folder, tmp_path_factory.mktemp("jupyter")) as server, chromium() as browser:
        yield lambda name=None: Notebook(browser, server, name)


def expect_one_picture(cell):
    expect(cell.locator("img")).to_have_count(1)
    expect(cell.locator("img")).to_have_js_property("naturalWidth", 900)


def expect_still_lab(notebook, lab):
    cell = notebook.cell(lab)
    expect_one_picture(cell)
    expect(cell.locator(".lab-panel")).to_have_count(0)
    expect(notebook.page.get_by_text("Error displaying widget")).to_have_count(0)


def test_the_course_opens_on_notebook_00_with_pictures(open_notebook):
    notebook = open_notebook()
    assert notebook.ask("panel.context.path") == "00_start_here.ipynb"
    expect_still_lab(notebook, "Example1Lab()")
    expect_still_lab(notebook, "Example2Lab()")
    notebook.close()


@pytest.mark.parametrize("name", ["07_example_1.ipynb", "08_example_2.ipynb"])
def test_sliders_drive_the_example(open_notebook, name):
    notebook = open_notebook(name)
    notebook.run_all()
    page, cell = notebook.page, notebook.cell("Lab()")
    status, picture = cell.locator(".lab-status"), cell.locator("img")
    expect(status).to_contain_text("Converged")

    def pixels():
        return picture.evaluate(
            """async image => {
                await image.decode();
                const canvas = document.createElement("canvas");
                [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
                canvas.getContext("2d").drawImage(image, 0, 0);
                return canvas.toDataURL();
            }"""
        )

    def drag(control, *stops):
        """Take a slider's handle through these fractions of its length."""
        slider = cell.locator(f".lab-control-{control}")
        slider.locator(".noUi-handle").hover()
        track = slider.locator(".noUi-base").bounding_box()
        page.mouse.down()
        for stop in stops:
            page.mouse.move(track["x"] + stop * track["width"], track["y"], steps=12)
        page.mouse.up()

    first_status, first_pixels = status.inner_text(), pixels()
    for control, outcome in (("eps", "ε = 1,"), ("n", "ran out"), ("rho", "Blew up")):
        drag(control, 1.05)
        expect(status).to_contain_text(outcome)
        expect_one_picture(cell)
        assert pixels() != first_pixels
        cell.get_by_role("button", name="Reset").click()
        expect(status).to_have_text(first_status, use_inner_text=True)

    drag("rho", 1.05, 0.2, 1.05, 0.2, 1.05, -0.05)
    expect(status).to_contain_text("ρ = 0.005 h²")
    notebook.ask(
        "panel.sessionContext.session.kernel.requestExecute({code: ''}).done.then(() => 0)"
    )
    page.wait_for_timeout(1000)  # time for a stale frame to arrive, if there were one
    assert "ρ = 0.005 h²" in status.inner_text()
    expect_one_picture(cell)
    notebook.close()


def test_the_player_plays_until_it_is_reset(open_notebook):
    notebook = open_notebook("05_fixed_point.ipynb")
    notebook.run_all()
    cell = notebook.cell("PlayerLab()")
    status = cell.locator(".lab-status")
    expect(status).to_contain_text("Step 3:")
    cell.locator(".widget-play .fa-play").click()
    expect(status).not_to_contain_text("Step 3:")
    expect(cell.locator(".widget-play .fa-pause")).to_have_count(1)
    cell.get_by_role("button", name="Reset").click()
    expect(cell.locator(".widget-play .fa-play")).to_have_count(1)
    notebook.close()


def test_saved_work_survives_a_newer_text_source(open_notebook, folder):
    name = "01_free_transmission.ipynb"
    notebook = open_notebook(name)
    notebook.run_all()
    notebook.cell("def smooth_switch").locator(".cm-content").click()
    notebook.page.keyboard.press("ControlOrMeta+End")
    notebook.page.keyboard.type("  # my answer")
    notebook.ask("panel.context.save()")
    notebook.close()

    later = time.time() + 60  # as after a `git pull`
    os.utime(folder / "src" / "01_free_transmission.py", (later, later))
    notebook = open_notebook(name)
    expect(notebook.cell("def smooth_switch")).to_contain_text("# my answer")
    expect_still_lab(notebook, "SwitchLab()")
    notebook.close()


def test_solutions_are_folded_until_asked_for(open_notebook):
    notebook = open_notebook("02_monotonicity.ipynb")
    solution = notebook.cell("Worked solution")
    expect(solution.locator("summary")).to_be_visible()
    expect(solution.locator("details pre")).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("details pre")).to_be_visible()
    notebook.close()
