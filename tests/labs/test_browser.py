"""The course in a real JupyterLab, in a real browser: on our server, and on a plain one."""

import os
import re
import shutil
import time

import pytest
from playwright.sync_api import expect

from freetrans_nb.labs.machinery.still import ADVICE
from tests.support.browser import PLAIN, Notebook, drag, jupyterlab
from tests.support.lessons import ROOT

OWN_FIGURES = """
import io, time
from matplotlib.figure import Figure

def own_figure():
    figure, png = Figure(), io.BytesIO()
    figure.subplots().plot([[1, 2, 3, 4, 5, 6], [6, 5, 4, 3, 2, 1]])
    time.sleep(0.1)
    figure.savefig(png)
    return png.getvalue()

before = own_figure()
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A copy of the checkout's notebooks, with their text sources and the pairing."""
    return shutil.copytree(ROOT / "notebooks", tmp_path_factory.mktemp("course") / "aulas práticas")


@pytest.fixture(scope="module")
def open_notebook(browser, folder, tmp_path_factory):
    with jupyterlab(folder, tmp_path_factory.mktemp("jupyter")) as server:
        yield lambda name=None: Notebook(browser, server, name)


def expect_one_picture(cell, live):
    expect(cell.locator(".lab-panel:visible")).to_have_count(int(live))
    expect(cell.locator("img:visible")).to_have_count(1)
    expect(cell.locator("img:visible")).to_have_js_property("naturalWidth", 1800)
    assert cell.locator("img:visible").bounding_box()["width"] <= 900
    expect(cell.get_by_text("Error displaying widget").locator("visible=true")).to_have_count(0)


def follow_the_stills_advice(notebook):
    asks = notebook.ask("panel.sessionContext.session?.kernel != null")
    notebook.choose(ADVICE.split("choose ")[1].rstrip("."))
    if asks:
        notebook.page.locator(".jp-Dialog .jp-mod-accept").click()


def test_the_course_opens_on_a_surface_and_has_pictures_of_its_labs(open_notebook):
    notebook = open_notebook()
    assert notebook.ask("panel.context.path") == "00_start_here.ipynb"
    expect(notebook.page.locator(".jp-OutputArea img").first).to_be_in_viewport(ratio=0.9)
    expect_one_picture(notebook.cell("Example1Lab()"), live=False)
    expect_one_picture(notebook.cell("Example2Lab()"), live=False)
    notebook.close()


def test_sliders_drive_both_examples_up_to_the_papers_size(open_notebook):
    notebook = open_notebook("00_start_here.ipynb")
    notebook.run_all()
    for lab, error in (("Example1Lab()", "0.184"), ("Example2Lab()", "0.00071")):
        cell = notebook.cell(lab)
        status, picture = cell.locator(".lab-status"), cell.locator(".lab-panel img")
        expect(status).to_contain_text("Converged")
        first_status = status.inner_text()
        for control, stop, outcome in (
            ("eps", 1.05, re.compile(f"^(?!{re.escape(first_status)})Converged")),
            ("n", -0.05, re.compile(f"Not converged yet: running, .* {error} from")),
            ("rho", 1.05, "Blew up"),
        ):
            source = picture.get_attribute("src")
            drag(cell, control, stop)
            expect(status).to_contain_text(outcome)
            expect(picture).not_to_have_attribute("src", source)
            expect_one_picture(cell, live=True)
            cell.get_by_role("button", name="Reset").click()
            expect(status).to_have_text(first_status, use_inner_text=True)

    drag(cell, "rho", 1.05, 0.2, 1.05, 0.2, 1.05, -0.05)
    line = status.locator(".lab-line")
    expect(line).to_have_attribute("data-settings", re.compile("0.005 h"))
    expect(status).to_contain_text("Converged")
    assert "0.005 h" in line.get_attribute("data-settings")  # no stale frame came meanwhile

    notebook.ask("panel.context.save()")
    notebook.reload()
    cell = notebook.cell("Example2Lab()")
    drag(cell, "rho", 1.05)
    expect(cell.locator(".lab-status")).to_contain_text("Blew up")

    for _ in range(2):  # the second time, the page's address already ends in the link's target
        notebook.cell("Top of this").get_by_role("link", name="Top of this lesson").click()
        expect(notebook.page.get_by_role("heading", name="00 · Start here")).to_be_in_viewport()
        notebook.page.wait_for_timeout(1000)  # JupyterLab goes on adjusting the scroll for a moment
    notebook.close()


def test_saved_work_survives_a_newer_text_source(open_notebook, folder):
    name = "01_free_transmission.ipynb"
    notebook = open_notebook(name)
    notebook.cell("def smooth_switch").locator(".cm-content").click()
    notebook.page.keyboard.press("ControlOrMeta+End")
    notebook.page.keyboard.type("  # my answer")
    notebook.ask("panel.context.save()")
    notebook.close()

    later = time.time() + 60  # as after a `git pull`
    os.utime(folder / "src" / "01_free_transmission.py", (later, later))
    notebook = open_notebook(name)
    expect(notebook.cell("def smooth_switch")).to_contain_text("# my answer")
    expect_one_picture(notebook.cell("SwitchLab()"), live=False)

    solution = notebook.cell("Worked solution")
    expect(solution.locator("details pre")).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("details pre")).to_be_visible()
    notebook.close()


def test_a_plain_server_keeps_the_readers_frame_and_never_a_dead_panel(open_plain):
    notebook = open_plain("saved.ipynb", "labs.SwitchLab()")
    cell = notebook.cell("Lab()")
    still = cell.locator(".lab-still")
    default = still.get_attribute("src")
    drag(cell, "eps", -0.05)
    expect(cell.locator(".lab-status")).to_contain_text("width 0.005")
    notebook.page.wait_for_timeout(1500)
    notebook.evaluate("0")
    expect(still).not_to_have_attribute("src", default)
    expect_one_picture(cell, live=True)
    experiment = still.get_attribute("src")
    notebook.ask("panel.context.save()")
    notebook.ask("panel.sessionContext.restartKernel()")
    expect_one_picture(cell, live=False)
    notebook.close()

    notebook = open_plain("saved.ipynb")
    cell = notebook.cell("Lab()")
    expect(cell.get_by_text("model not found")).to_be_attached()
    expect_one_picture(cell, live=False)
    expect(cell.locator("img")).to_have_attribute("src", experiment)
    follow_the_stills_advice(notebook)  # with a kernel that has run nothing
    expect_one_picture(notebook.cell("Lab()"), live=True)
    notebook.choose("Kernel ▸ Shut Down Kernel")
    expect_one_picture(cell, live=False)
    follow_the_stills_advice(notebook)  # with no kernel
    expect_one_picture(notebook.cell("Lab()"), live=True)
    notebook.close()


def test_a_run_waits_to_be_asked_and_stops_when_interrupted_unwatched_or_cleared(open_plain):
    lab = "lab = labs.Example1Lab(n=250, rho=0.005)\nlab"
    notebook = open_plain("running.ipynb", OWN_FIGURES + 40 * "\n#", lab, "labs.PlayerLab()")
    player = notebook.cell("PlayerLab()")
    player.locator(".widget-play .fa-play").click()
    expect(player.locator(".lab-status")).not_to_contain_text("Step 2:")
    assert notebook.evaluate("all(own_figure() == before for _ in range(8))") == "True"
    player.get_by_role("button", name="Reset").click()
    expect(player.locator(".widget-play .fa-play")).to_have_count(1)
    expect(player.locator(".lab-status")).to_contain_text("Step 2:")

    cell = notebook.cell("Example1Lab(")
    status = cell.locator(".lab-status")
    for stop in (
        cell.get_by_role("button", name="Pause").click,
        lambda: notebook.command("notebook:interrupt-kernel"),
        lambda: notebook.cell("def own_figure"),  # scrolls the lab out of sight
    ):
        expect(status).to_contain_text("paused")
        cell.get_by_role("button", name="Run").click()
        expect(status).to_contain_text("running")
        stop()
        expect(status).to_contain_text("paused", timeout=30_000)  # well before a blind run would
    notebook.cell("Example1Lab(")  # back in sight, so the run goes on by itself
    expect(status).to_contain_text("running")
    notebook.page.wait_for_timeout(6000)  # twice as long as a run lasts unwatched
    assert "running" in status.inner_text()

    assert notebook.evaluate("lab.finished") == "False"
    notebook.command("notebook:clear-all-cell-outputs")
    deadline = time.monotonic() + 60
    while notebook.evaluate("'canvas' in vars(lab)") == "True":
        assert time.monotonic() < deadline
        notebook.page.wait_for_timeout(300)
    assert notebook.evaluate("lab.finished") == "True"
    notebook.close()


def test_sliders_speak_fit_a_phone_and_follow_the_theme(open_plain):
    notebook = open_plain("phone.ipynb", "labs.Example1Lab()")
    cell, page = notebook.cell("Lab()"), notebook.page
    panel, slider = cell.locator(".lab-panel"), cell.get_by_role("slider", name="mesh size h")
    expect(slider).to_have_attribute("aria-valuetext", "0.105 (N = 20)")

    # A busy kernel cannot answer, so the page itself must mark the frame as old.
    busy = {"code": "import time; time.sleep(3)"}
    notebook.ask(f"void panel.sessionContext.session.kernel.requestExecute({busy})")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "0.154 (N = 14)")
    expect(panel.locator("img")).to_have_css("opacity", "0.4")
    expect(panel.locator("img")).to_have_css("opacity", "1")
    expect(cell.locator(".lab-line")).to_have_attribute("data-settings", re.compile("N = 14"))

    slider.press("Tab")
    expect(cell.get_by_role("slider", name="Euler step")).to_be_focused()

    rows = panel.locator(".lab-top").bounding_box()["height"] / 32
    assert round(rows) == 2  # four controls and two buttons

    expect(panel.locator("img")).to_have_css("filter", "none")
    page.evaluate("document.body.dataset.jpThemeLight = 'false'")
    expect(panel.locator("img")).to_have_css("filter", re.compile("invert"))

    if PLAIN["app"] == "jupyterlab":
        notebook.command("application:toggle-left-area")
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("document.querySelector('.lab-panel').offsetWidth < 390")
    assert all(track.bounding_box()["width"] >= 120 for track in cell.locator(".noUi-base").all())
    notebook.close()
