"""From a key press on a slider to the new picture, in Chromium on a local JupyterLab."""

from statistics import median

from tests.support.browser import scratch_notebook

IMPORTS = "from fractions import Fraction\nfrom freetrans_nb.labs import *"
# Resolves once the status line has other settings and the picture has been decoded and painted.
TIMER = """panel => { window.elapsed = new Promise(done => {
    const settings = () => panel.querySelector(".lab-line").dataset.settings;
    const before = settings();
    document.addEventListener("keydown", key => {
        const watcher = new MutationObserver(async () => {
            if (settings() == before) return;
            watcher.disconnect();
            await panel.querySelector("img").decode().catch(() => {});
            requestAnimationFrame(() => done(performance.now() - key.timeStamp));
        });
        watcher.observe(panel, {subtree: true, childList: true});
    }, {capture: true, once: true});
}) }"""


def press(notebook, panel, key) -> float:
    panel.evaluate(TIMER)
    notebook.page.keyboard.press(key)
    return notebook.page.evaluate("window.elapsed")


def milliseconds_to_return(notebook, panel, label="") -> float:
    """Step a slider away and back, and give the median time of the way back."""
    handle = panel.get_by_role("slider", name=label).first
    handle.focus()
    keys = ["ArrowLeft", "ArrowRight"]
    if float(handle.get_attribute("aria-valuenow")) == 0:
        keys.reverse()
    rounds = []
    for key in keys * 7:
        notebook.page.wait_for_timeout(150)
        rounds.append(press(notebook, panel, key))
    return median(rounds[1::2])


def key_to_picture(positions: list, label: str = "", first_cell: str = IMPORTS) -> list:
    """Milliseconds to reach each (lab's name, position) from one step of a slider away.

    The slider is the first whose label contains `label`.
    """
    cells = [f"{name}(**{position})  # {k}." for k, (name, position) in enumerate(positions)]
    times = []
    with scratch_notebook(first_cell, *cells, device_scale_factor=2) as notebook:
        notebook.command("notebook:run-cell")
        for index, source in enumerate(cells, start=1):
            notebook.ask(f"panel.content.activeCellIndex = {index}")
            notebook.command("notebook:run-cell")
            panel = notebook.cell(source).locator(".lab-panel")
            times.append(milliseconds_to_return(notebook, panel, label))
            notebook.command("notebook:clear-all-cell-outputs")
    return times
