"""Turn each lesson into a page with nbconvert, and write the pages."""

import base64
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from PIL import Image

from freetrans_nb.course.layout import course_notebooks, is_solution

from ..blocks import ANY_FRAME
from ..build import WAS_A_WIDGET, drop_live_widgets
from .formulas import typeset
from .links import embed_pictures, lead_links_to_pages

SIGNATURE = re.compile(rb'<meta (?=[^>]*name="generator")[^>]*content="freetrans-nb"')
# The kinds of output that need no script, in JupyterLab's order of preference.
SHOWN = [
    "text/html",
    "text/markdown",
    "text/latex",
    *(f"image/{form}" for form in ("svg+xml", "png", "jpeg", "gif", "webp")),
    "text/plain",
]


def export(folder: Path, solutions: bool = True) -> list[str]:
    """Write the pages, replacing only those of an earlier export. Return what they cannot show."""
    faults: list[str] = []
    targets = {folder / name: content for name, content in pages(solutions, faults).items()}
    for target in targets:
        if target.exists() and not SIGNATURE.search(target.read_bytes()):
            raise FileExistsError(f"{target.name} is there, and is not from an earlier export")
    folder.mkdir(parents=True, exist_ok=True)
    for target, content in targets.items():
        target.write_text(content, encoding="utf-8")
    return faults


def pages(solutions: bool = True, faults: list[str] | None = None) -> dict[str, str]:
    """The name and content of every page. The first lesson doubles as the index.

    `faults` gets a sentence on each thing that a page cannot show, with its lesson and cell.
    """
    paths = {f"{path.stem}.html": path for path in course_notebooks()}
    notebooks = {name: _for_reading(path, solutions) for name, path in paths.items()}
    titles = {name: _title(notebook) or paths[name].stem for name, notebook in notebooks.items()}
    exporter = HTMLExporter(
        template_name="basic",
        template_file="page.html.j2",
        extra_template_paths=[str(Path(__file__).parent)],
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        filters={"without_frame": lambda source: ANY_FRAME.sub("", source)},
    )
    exporter.config.NbConvertBase.display_data_priority = SHOWN
    site = {}
    for name, notebook in notebooks.items():
        html, _ = exporter.from_notebook_node(notebook, {"page": name, "titles": titles})
        site[name] = BeautifulSoup(html, "html.parser")

    for name, page in site.items():
        for live in page.select("span.live, .paper .anchor-link"):
            live.decompose()
        definitions: list[str] = []
        sections = page.find_all("section", attrs={"data-cell": True})
        for section, cell in zip(sections, notebooks[name].cells, strict=True):
            found = [
                *_lost_outputs(cell),
                *typeset(section, definitions),
                *embed_pictures(section, cell.get("attachments", {}), paths[name].parent),
                *lead_links_to_pages(section, name, site),
            ]
            if faults is not None:
                start = cell.source.partition("\n")[0][:30]
                place = f'{paths[name].name}, cell {cell.metadata.number} ("{start}")'
                faults += [f"{place}: {fault}." for fault in dict.fromkeys(found)]
        typeset(page.find_all("nav")[-1], definitions)
    made = {name: str(page) for name, page in site.items()}
    return {"index.html": next(iter(made.values())), **made}


def _for_reading(path: Path, solutions: bool) -> NotebookNode:
    """A notebook without whatever makes sense only with a kernel."""
    notebook = nbformat.read(path, 4)
    drop_live_widgets(notebook)
    for number, cell in enumerate(notebook.cells, start=1):
        cell.metadata.number = number
        if cell.cell_type == "code" and '\ncheck("' in cell.source:
            cell.source, cell.outputs = cell.source.partition('\ncheck("')[0], []
        if cell.cell_type == "markdown":
            for name in re.findall(r"attachment:([^\s)]+)", cell.source):
                if name not in cell.get("attachments", {}):  # nbconvert would give up the page
                    cell.source = cell.source.replace(f"](attachment:{name}", f"]({name}")
        for output in cell.get("outputs", []):
            _cut_off_advice(output)
    notebook.cells = [
        cell
        for cell in notebook.cells
        if "live" not in cell.metadata.get("tags", []) and (solutions or not is_solution(cell))
    ]
    return notebook


def _cut_off_advice(output: NotebookNode) -> None:
    """Remove from a lab's picture the footer on how to get the sliders."""
    if rows := output.get("metadata", {}).get("image/png", {}).get("live_rows"):
        image, png = Image.open(BytesIO(base64.b64decode(output.data["image/png"]))), BytesIO()
        image.crop((0, 0, image.width, image.height - rows)).save(png, format="png")
        output.data["image/png"] = base64.b64encode(png.getvalue()).decode()


def _title(notebook: NotebookNode) -> str:
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return next(iter(re.findall(r"^# +(.+)", text, re.MULTILINE)), "")


def _lost_outputs(cell: NotebookNode) -> Iterator[str]:
    if cell.cell_type == "code" and cell.source.strip() and cell.execution_count is None:
        yield "it has not been run; run: python run.py build"
    for output in cell.get("outputs", []):
        kinds = set(output.get("data", {})) - {"text/plain"}
        if WAS_A_WIDGET in output.get("metadata", {}):
            yield 'a widget needs a kernel; make it a lab, or give the cell the tag "live"'
        elif kinds and kinds.isdisjoint(SHOWN):
            yield f"a page cannot show an output of the type {min(kinds)}"
