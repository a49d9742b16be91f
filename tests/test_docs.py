"""The manual names only things that exist, and its examples run."""

import re
from functools import reduce

import pytest

import freetrans_nb as ft
from freetrans_nb import labs
from tests.support.lessons import NOTEBOOKS, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
EVERY_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(path):
    return path.read_text(encoding="utf-8")


@EVERY_PAGE
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", read(page)):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(page.parent / target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@EVERY_PAGE
def test_cited_sections_hold_the_cited_code(page):
    citation = r"§(\d)\]\(\.\./notebooks/(\S+?)\)(?: at `(.+?)`| \| `(labs\.\w+)`)?"
    for number, name, code, lab in re.findall(citation, read(page)):
        sections = "\n".join(cell.source for cell in NOTEBOOKS[name].cells).split("\n## ")
        (section,) = [text for text in sections if text.startswith(f"{number}. ")]
        assert code in section and lab in section, (name, number)


@EVERY_PAGE
def test_names_exist_and_examples_run(page):
    tests = "".join(map(read, ROOT.glob("tests/**/test_*.py")))
    for name in re.findall(r"`(test_\w+)`", read(page)):
        assert f"def {name}(" in tests
    for module, path in re.findall(r"`(ft|labs)\.([\w.]+)", read(page)):
        reduce(getattr, path.split("."), {"ft": ft, "labs": labs}[module])
    for example in re.findall(r"```python\n(.*?)```", read(page), re.S):
        exec(example, {})


def test_the_reference_covers_the_public_names():
    reference = read(ROOT / "docs" / "reference.md")
    assert [name for name in ft.__all__ if f"ft.{name}" not in reference] == []


def test_the_reading_path_is_as_long_as_it_says():
    section = read(ROOT / "docs" / "architecture.md").split("\n## ")[1]
    files = re.findall(r"^\| `(\S+)`", section, re.M)
    lines = sum(read(ROOT / "freetrans_nb" / file).count("\n") for file in files)
    assert lines == pytest.approx(int(re.search(r"about (\d+) lines", section)[1]), rel=0.1)
    assert re.findall(r"\S+\.py", ft.__doc__) == files
