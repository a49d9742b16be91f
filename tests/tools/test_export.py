"""The static pages are whole, and link to each other."""

import base64
import re
from functools import cache
from io import BytesIO

import pytest
from bs4 import BeautifulSoup
from PIL import Image

from tests.support.browser import BROWSER, chromium
from tests.support.lessons import NOTEBOOKS, tagged
from tools.export import export

FOLDED = ("answer", "hint", "solution", "summary", "drawing", "check")
EVERY_NOTEBOOK = pytest.mark.parametrize("name", NOTEBOOKS)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert export(folder) == []
    return folder


def read_page(site, name):
    return parsed((site / name).with_suffix(".html"))


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def pixels(png):
    return Image.open(BytesIO(base64.b64decode(png))).size


@EVERY_NOTEBOOK
def test_formulas_are_typeset(site, name):
    page = read_page(site, name)
    assert page("math") and not page("script")
    assert not page("mi", mathvariant="script"), r"browsers need \mathcal{G}, with braces"
    assert all(bar.get("lspace") == "0" for bar in page("mo", string="‖"))
    assert all(mi.get("mathvariant") for mi in page("mi", string=re.compile("^[Γ-Ω]$")))
    prose = [text for text in page.main.strings if not text.find_parent(["pre", "code"])]
    assert not [text for text in prose if "\\" in text], "a formula was not typeset"


@EVERY_NOTEBOOK
def test_the_menu_names_every_lesson_and_links_work(site, name):
    page = read_page(site, name)
    titles = [other.cells[0].source.split("\n")[0][2:] for other in NOTEBOOKS.values()]
    assert [link.get_text() for link in page.nav("a")][1:] == titles
    assert [link.get_text() for link in page.select("[aria-current]")] == [page.h1.contents[0]]
    for link in page("a", href=re.compile("^[^:]*$")):
        path, _, anchor = link["href"].partition("#")
        target = read_page(site, path or name)
        assert not anchor or target.find(id=anchor)


@EVERY_NOTEBOOK
def test_pictures_keep_their_display_size_and_lose_the_strip_about_sliders(site, name):
    outputs = [output for cell in NOTEBOOKS[name].cells for output in cell.get("outputs", [])]
    stored = [output for output in outputs if "image/png" in output.get("data", {})]
    assert stored
    for image, output in zip(read_page(site, name).select(".output_png img"), stored, strict=True):
        (width, height), about = pixels(output.data["image/png"]), output.metadata["image/png"]
        assert image["alt"] and int(image["width"]) == about.get("width", width)
        assert pixels(image["src"].partition(",")[2]) == (width, height - about.get("live_rows", 0))


@EVERY_NOTEBOOK
def test_spoilers_are_folded_and_nothing_asks_for_a_kernel(site, name):
    page = read_page(site, name)
    folds = [tagged(NOTEBOOKS[name], tag) for tag in FOLDED]
    assert len(page.select("details:not([open])")) == sum(map(len, folds))
    assert not page.select("details .output"), "a figure is folded with its code"
    orders = r"run all|run (the|this|that|each) cell|shift.enter|press play"
    assert not re.findall(orders, page.main.get_text(), re.IGNORECASE), 'mark it as "live"'


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_paper_gets_the_summary_and_only_the_folds_that_are_open(site):
    with chromium() as browser:
        page = browser.new_page()
        page.goto((site / "03_barriers.html").as_uri())
        summary, answer = "That is stability.", "the lemma forbids an escape"
        assert summary not in page.inner_text("body")
        page.get_by_text("Hint").first.click()
        page.emulate_media(media="print")
        printed = page.inner_text("body")
    assert printed.count(summary) == printed.count("Hint") == 1 and "Exercise 3.3" in printed
    assert not [text for text in (answer, "Worked solution", "Start here") if text in printed]


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_a_phone_with_no_network_opens_on_the_lesson_and_never_scrolls_sideways(site):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 390, "height": 700}, offline=True)
        needed = []
        page.on("requestfailed", lambda request: needed.append(request.url))
        for name in NOTEBOOKS:
            page.goto((site / name).with_suffix(".html").as_uri())
            page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
            assert page.evaluate("document.documentElement.scrollWidth") == 390, name
            assert page.locator("h1").bounding_box()["y"] < 150, name
    assert needed == []
