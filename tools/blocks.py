"""Draw frames round a lesson's theorems, exercises and so on: python -m tools.blocks 04.

A block is a Markdown cell with one of the tags below. Its frame is HTML with an inline style,
because JupyterLab removes any other CSS from a notebook. The backgrounds are translucent, to suit
the light and the dark theme. Each kind has its own border and its own first words, so a reader
need not tell colours apart. GitHub drops the style and shows a plain quotation.
"""

import re
import sys
from pathlib import Path

import jupytext

from .pairs import chosen

SPACING = "margin: 0; padding: 0.8em 1em 0.1em; color: inherit"
STYLES = {
    "predict": "border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13)",
    "definition": "border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1)",
    "theorem": "border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08)",
    "proof": "border-left: 1px solid #297",
    "exercise": "border: 2px dashed #b6a",
}
FOLDS = {
    "answer": (
        "<b>Explain</b> (once you have made your prediction)",
        ' style="border-left: 6px dotted #c90; padding: 0.3em 1em"',
    ),
    "hint": ("Hint", ""),
    "solution": ("Worked solution", ""),
    # Run All scrolls to the end, where an open summary would answer the lesson's question.
    "summary": (
        "<b>Open this last.</b> The lesson starts at the top of the page.",
        ' style="border-left: 6px solid #888; padding: 0.3em 1em"',
    ),
}
# Notebook 6 hides the triangle and the hand cursor that show that a block opens. Restore them.
OPENS = '<summary style="display: list-item; cursor: pointer">'
FRAMES = {
    **{
        tag: (f'<blockquote style="{style}; {SPACING}">', "</blockquote>")
        for tag, style in STYLES.items()
    },
    **{
        tag: (f"<details{style}>\n{OPENS}{title}</summary>", "</details>")
        for tag, (title, style) in FOLDS.items()
    },
}
ANY_FRAME = re.compile(r"^</?(blockquote|details|summary)\b.*\n*", re.MULTILINE)


def framed(source: str, tag: str) -> str:
    """The text of a block inside its frame, whether or not it had one. A heading stays above."""
    text = ANY_FRAME.sub("", source).strip()
    heading, text = text.split("\n\n", 1) if text.startswith("#") else ("", text)
    opening, closing = FRAMES[tag]
    return "\n\n".join(filter(None, (heading, opening, text, closing)))


def frame_all(path: Path) -> None:
    """Frame every block of one text source."""
    notebook = jupytext.read(path)
    for cell in notebook.cells:
        for tag in FRAMES.keys() & cell.metadata.get("tags", []):
            cell.source = framed(cell.source, tag)
    jupytext.write(notebook, path, fmt="py:percent")


if __name__ == "__main__":
    for _, text in chosen(sys.argv[1:]):
        frame_all(text)
