"""Make a page's pictures and links work away from the notebooks' folder."""

import base64
import mimetypes
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup, Tag


def embed_pictures(cell: Tag, attachments: dict[str, dict], folder: Path) -> Iterator[str]:
    """Put each picture, film or sound into the page, and name those that cannot go there.

    nbconvert's `embed_images` would close the <details> of a fold before its text.
    """
    if cell.find(class_="mermaid"):
        yield "a Mermaid diagram needs a script; paste it in as a picture"
    if cell.find("script"):
        yield "an output needs a script, and perhaps a network; check it in a browser"
    for tag in cell.find_all(src=re.compile("^(?!data:)")):
        source = str(tag["src"])
        file = folder / unquote(source.partition("?")[0])
        if pasted := attachments.get(source.removeprefix("attachment:")):
            tag["src"] = "data:{};base64,{}".format(*next(iter(pasted.items())))
        elif _is_elsewhere(source):
            yield f"{source} is not in the page, and shows only with a network"
        elif file.is_file():
            content = base64.b64encode(file.read_bytes()).decode()
            tag["src"] = f"data:{mimetypes.guess_type(file)[0]};base64,{content}"
        else:
            yield f"there is no picture {source}"


def lead_links_to_pages(cell: Tag, name: str, site: dict[str, BeautifulSoup]) -> Iterator[str]:
    """Point each link to a lesson at its page, and name the links that lead nowhere."""
    for link in cell.find_all("a", href=True):
        address = str(link["href"])
        if _is_elsewhere(address):
            continue
        path, _, section = map(unquote, address.partition("#"))
        page = f"{path.removeprefix('./').removesuffix('.ipynb')}.html" if path else name
        if page not in site:
            yield f"the link to {address} leads to no lesson; give a full web address"
            continue
        anchors = [str(tag["id"]) for tag in site[page].find_all(id=True)] if section else []
        anchor = next((anchor for anchor in anchors if unquote(anchor) == section), "")
        link["href"] = (quote(page) if path else "") + (f"#{anchor}" if anchor or not path else "")
        if section and not anchor:
            yield f"the link to {address} leads to no heading"


def _is_elsewhere(address: str) -> bool:
    return "//" in address or address.startswith(("mailto:", "data:"))
