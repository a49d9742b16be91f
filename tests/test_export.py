"""The static pages are whole, and link to each other."""

import pytest
from bs4 import BeautifulSoup

from tools.export import export

from .lessons import NOTEBOOKS, tagged


def test_pages_have_figures_formulas_and_working_links(tmp_path):
    export(tmp_path)
    for name, notebook in NOTEBOOKS.items():
        text = (tmp_path / name).with_suffix(".html").read_text(encoding="utf-8")
        page = BeautifulSoup(text, "html.parser")
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        pictures = sum("image/png" in output.get("data", {}) for output in outputs)
        assert len([image for image in page("img") if image["alt"]]) == pictures > 0
        assert all((tmp_path / link["href"]).is_file() for link in page("a"))
        assert len(page("details")) == 2 * len(tagged(notebook, "solution"))
        assert page("math") and not page("script")
        assert not page("mi", mathvariant="script"), r"browsers need \mathcal{G}, with braces"
        for code in page("pre"):
            code.decompose()
        assert not {"$", "\\"} & set(page.main.get_text()), "a formula was not typeset"


def test_only_an_earlier_export_is_replaced(tmp_path):
    export(tmp_path)
    export(tmp_path, solutions=False)
    assert all(b"Worked solution" not in page.read_bytes() for page in tmp_path.iterdir())
    (tmp_path / "index.html").write_text("my home page")
    with pytest.raises(FileExistsError):
        export(tmp_path)
    assert (tmp_path / "index.html").read_text() == "my home page"
