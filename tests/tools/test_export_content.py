"""A lecturer's own cells reach the static pages, or are named with their lesson and cell."""

import base64
from io import BytesIO

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell
from PIL import Image

from freetrans_nb.course import layout
from freetrans_nb.labs.machinery.still import WIDGET_VIEW
from tests.support.browser import BROWSER, chromium
from tools.export import export, main, pages
from tools.export.formulas import typeset


def picture(width, form="png"):
    file = BytesIO()
    Image.new("RGB", (width, 2)).save(file, form)
    return base64.b64encode(file.getvalue()).decode()


def widths(page):
    contents = [base64.b64decode(image["src"].partition(",")[2]) for image in page("img")]
    return [Image.open(BytesIO(content)).width for content in contents]


def showing(data):
    output = new_output("display_data", {"text/plain": "<an object>", **data})
    return new_code_cell("it", execution_count=1, outputs=[output])


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Make a course of two lessons, the first of which has these cells under its title."""
    monkeypatch.setattr(layout, "PACKAGE", tmp_path)
    (tmp_path / "notebooks").mkdir()

    def write(*cells):
        mine, other = [new_markdown_cell("# Mine"), *cells], [new_markdown_cell("## 2. Why ε?")]
        for name, content in {"01_mine": mine, "02_other": other}.items():
            nbformat.write(new_notebook(cells=content), tmp_path / f"notebooks/{name}.ipynb")

    return write


@pytest.fixture
def convert(write):
    def convert(*cells):
        write(*cells)
        faults = []
        page = pages(faults=faults)["01_mine.html"]
        return BeautifulSoup(page, "html.parser").main, faults

    return convert


def test_pictures_of_every_origin_are_inside_the_page(convert, tmp_path):
    (tmp_path / "notebooks/my sketch.png").write_bytes(base64.b64decode(picture(3)))
    page, faults = convert(
        showing({"image/png": picture(1)}),
        new_markdown_cell(
            '![pasted](attachment:a.png) ![file](my%20sketch.png) <img src="attachment:b.jpg">',
            attachments={
                "a.png": {"image/png": picture(2)},
                "b.jpg": {"image/jpeg": picture(4, "jpeg")},
            },
        ),
        new_markdown_cell('<details>\n\n<img src="my sketch.png" width="90">\n\n</details>'),
        showing({"image/gif": picture(5, "gif")}),
    )
    assert widths(page) == [1, 2, 3, 4, 3, 5] and page.details.img and faults == []


def test_rich_outputs_are_shown_and_code_is_left_alone(convert):
    page, faults = convert(
        showing({"text/latex": r"$\displaystyle \frac{a}{b}$"}),
        showing({"text/markdown": "**bold** $c$"}),
        showing({"text/html": "<table><tr><td>7</td></tr></table>"}),
        showing({"text/plain": "$x$ <b>"}),
        new_markdown_cell("`$y$`"),
        new_raw_cell("$z$ <i>"),
    )
    assert [math.get_text() for math in page("math")] == ["ab", "c"] and faults == []
    assert (page.strong.string, page.td.string) == ("bold", "7")
    assert all(text in page.get_text() for text in ("$x$ <b>", "$y$", "$z$ <i>"))


def test_several_lines_keep_their_rows(convert):
    rows = r" u &= 1 \\[2pt]" + "\n" + r"- v &= 2 "
    formulas = [
        rf"$$\begin{{aligned}}{rows}\end{{aligned}}$$",
        rf"\begin{{align}}{rows}\end{{align}}",
        rf"\begin{{equation}}\begin{{split}}{rows}\end{{split}}\end{{equation}}",
        rf"$$F = \begin{{aligned}}[t]{rows}\end{{aligned}}$$",
        rf"\begin{{alignat*}}{{1}}{rows}\end{{alignat*}}",
        rf"$$\begin{{cases}}{rows}\end{{cases}}$$",
    ]
    page, faults = convert(*map(new_markdown_cell, formulas))
    tables = [[[entry.text for entry in row("mtd")] for row in m("mtr")] for m in page("math")]
    assert tables == [[["u", "=1"], ["−v", "=2"]]] * len(formulas) and faults == []


@pytest.mark.parametrize(
    ("text", "read"),
    [
        (r"$\rho \sim h < 1$", "ρ∼h<1"),
        (r"$\newcommand{\R}{\mathbb{R}}$ and $x \in \R$", "and x∈ℝ"),
        (r"$$u \text{ if $x>0$, it's} \tag{3}$$", "u if x>0, it’s(3)"),
        (r"$\operatorname*{argmin}_x f$", "argminxf"),
        (r"$a \& b$ for \$5", "a&b for $5"),
    ],
)
def test_a_formula_reads_as_it_does_in_tex(text, read):
    cell = BeautifulSoup("<p></p>", "html.parser")
    cell.p.string = text
    assert typeset(cell, []) == [] and " ".join(cell.get_text().split()) == read


def test_only_links_to_lessons_are_changed(convert):
    theirs = "https://example.org/02_other.ipynb#top"
    links = [theirs, "02_other.ipynb", "./02_other.ipynb#2.-Why-ε?", "#Mine"]
    page, faults = convert(new_markdown_cell(" ".join(f"[link]({link})" for link in links)))
    addresses = [link["href"] for link in page("a", string="link")]
    assert addresses == [theirs, "02_other.html", "02_other.html#2.-Why-%CE%B5?", "#Mine"]
    assert page.h1["id"] == "Mine" and faults == []


def test_what_cannot_be_shown_is_named_and_the_rest_is_exported(convert):
    cells = {
        "there is no picture gone.png": new_markdown_cell("![](gone.png)"),
        "there is no picture lost.png": new_markdown_cell("![](attachment:lost.png)"),
        "only with a network": new_markdown_cell("![](https://example.org/a.png)"),
        r"\nonsense is unknown": new_markdown_cell(r"$\nonsense x$"),
        "leads to no lesson": new_markdown_cell("[copy](02_other-Copy1.ipynb)"),
        "leads to no heading": new_markdown_cell("[section](02_other.ipynb#3.-Gone)"),
        "Mermaid": new_markdown_cell("```mermaid\ngraph TD\n```"),
        "has not been run": new_code_cell("1 + 1"),
        "application/pdf": showing({"application/pdf": ""}),
        "a widget needs a kernel": showing({WIDGET_VIEW: {"model_id": "0"}}),
        "needs a script": showing({"text/html": "<p>film</p><script>play()</script>"}),
    }
    page, faults = convert(*cells.values(), new_markdown_cell("The end."))
    for number, (cause, fault) in enumerate(zip(cells, faults, strict=True), start=2):
        assert fault.startswith(f"01_mine.ipynb, cell {number} ") and cause in fault
    assert r"$\nonsense x$" in page.get_text() and "The end." in page.get_text()


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_a_browser_sizes_brackets_spaces_functions_and_finds_a_section(write, tmp_path):
    formulas = r"$$\bigl(a\bigr)^\alpha$$ $$k\cosh x$$"
    write(new_markdown_cell(f"{formulas}\n\n[Why](02_other.ipynb#2.-Why-ε?)"))
    export(tmp_path / "site")
    with chromium() as browser:
        page = browser.new_page()
        page.goto((tmp_path / "site/01_mine.html").as_uri())
        opening, closing, cosh, x = (
            page.locator("math").get_by_text(symbol, exact=True).bounding_box()
            for symbol in ("(", ")", "cosh", "x")
        )
        page.get_by_role("link", name="Why").click()
        assert page.locator(":target").inner_text().startswith("2. Why ε?")
    assert (closing["y"], closing["height"]) == pytest.approx((opening["y"], opening["height"]))
    assert x["x"] - cosh["x"] - cosh["width"] > 2


def test_the_command_replaces_only_an_earlier_export(write, tmp_path, monkeypatch, capsys):
    write(new_markdown_cell("It is 42. ![](gone.png)", metadata={"tags": ["solution"]}))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["html"])
    index = tmp_path / "site/index.html"
    index.parent.mkdir()
    index.write_text('<meta name="generator" content="freetrans-nb">')  # as release 1.0 wrote it
    main()
    assert b"It is 42." in index.read_bytes() and "cell 2" in capsys.readouterr().out
    export(index.parent, solutions=False)
    assert all(b"It is 42." not in page.read_bytes() for page in index.parent.iterdir())
    index.write_text("my home page")
    with pytest.raises(SystemExit, match="not from an earlier export"):
        main()
    assert index.read_text() == "my home page"
