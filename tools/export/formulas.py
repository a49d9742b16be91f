"""Turn a page's LaTeX into MathML, which a browser draws with no script."""

import html
import re
from xml.etree.ElementTree import Element, tostring

from bs4 import BeautifulSoup, NavigableString, Tag
from latex2mathml.converter import convert_to_element

# What MathJax looks for in a notebook. nbconvert leaves all of these in the page's text.
FORMULA = re.compile(
    r"\\(?P<dollar>\$)|\$\$(?P<block>.+?)\$\$|\\\[(?P<bracketed>.+?)\\\]"
    r"|\$(?P<inline>(?:\\.|[^\\$])+)\$|\\\((?P<parenthesised>.+?)\\\)"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})",
    re.DOTALL,
)
# Other ways to write what latex2mathml lacks. As in JupyterLab, only \tag numbers an equation.
SYNONYMS = (
    (r"\\(begin|end)\{equation\*?\}|\\label\{.*?\}|\\(nonumber|notag)\b", ""),
    (r"\\(begin|end)\{(align(ed)?(at)?|flalign)\*?\}(\[[tbc]\])?(?(4)(\{\d+\})?)", r"\\\1{align*}"),
    (r"\\begin\{eqnarray\*?\}", r"\\displaystyle\\begin{array}{rcl}"),
    (r"\\begin\{(gather|gathered|multline)\*?\}", r"\\displaystyle\\begin{array}{c}"),
    (r"\\end\{(eqnarray|gather|gathered|multline)\*?\}", r"\\end{array}"),
    (r"\\\\\[-?[\d.]+\s*[a-z]{2}\]", r"\\\\"),  # extra space between two rows
    (r":=", r"\\coloneqq "),
    (r"\\tag\b", r"\\qquad\\tag"),
    (r"\\operatorname\*", r"\\operatorname"),
    (r"\\(math(bb|bf|cal|frak|rm|scr|sf)|boldsymbol)\b\s*(\w|\\[a-zA-Z]+)", r"\\\1{\3}"),
    (r"\\mathrm(\{\w\})", r"\\text\1"),
    # The character ′ is raised already; as a superscript, Chromium draws it too small to count.
    (r"'", "′"),
)
# Signs that latex2mathml takes for letters, so that they get no space.
OPERATORS = {"~": "∼", "±": "±", "∓": "∓", ":": ":", "⧵": "∖"}
TEXT_WITH_FORMULAS = re.compile(r"\\text\{[^{}$]*(\$[^$]*\$[^{}$]*)+\}")
UNREAD = re.compile(r"\\[a-zA-Z]+|^&$|\$.+\$")  # latex2mathml passes on what it does not know


def typeset(cell: Tag, definitions: list[str]) -> list[str]:
    """Replace the formulas in a cell, and name those that stay LaTeX.

    `definitions` collects the formulas that only define commands, for the cells that follow.
    """
    faults = []

    def replacement(found: re.Match[str]) -> str:
        if found.lastgroup == "dollar":
            return "$"
        latex = html.unescape(found[str(found.lastgroup)])
        display = "inline" if found.lastgroup in ("inline", "parenthesised") else "block"
        try:
            math = _mathml(" ".join([*definitions, latex]), display)
        except Exception as error:  # latex2mathml's errors have no common base
            cause = str(error) or type(error).__name__
            faults.append(f"cannot typeset {' '.join(latex.split())[:60]} ({cause})")
            return f"<code>{found[0]}</code>"
        if not "".join(math.itertext()) and re.search(r"\\(def|(re)?newcommand|Declare)", latex):
            definitions.append(latex)
        return tostring(math, encoding="unicode")

    for text in cell.find_all(string=FORMULA):
        if type(text) is NavigableString and not text.find_parent(["pre", "code", "svg"]):
            markup = FORMULA.sub(replacement, html.escape(text, quote=False))
            text.replace_with(BeautifulSoup(markup, "html.parser"))
    return faults


def _mathml(latex: str, display: str) -> Element:
    latex = TEXT_WITH_FORMULAS.sub(lambda text: re.sub(r"\$(.*?)\$", r"}\1\\text{", text[0]), latex)
    for pattern, synonym in SYNONYMS:
        latex = re.sub(pattern, synonym, latex)
    math = convert_to_element(latex, display=display)
    before = ""
    for element in list(math.iter()):
        if unread := UNREAD.search(element.text or ""):
            raise ValueError(f"{unread[0]} is unknown here")
        element.text = html.unescape(element.text or "")
        _as_in_tex(element, before)
        before = element.text or before
    return math


def _as_in_tex(element: Element, before: str) -> None:
    """Correct a browser's spacing and shapes. `before` is the symbol that precedes the element."""
    symbol = element.text or ""
    if element.tag == "mtext":
        element.text = symbol.replace("′", "’")
    elif element.tag == "mi" and symbol in OPERATORS:
        element.tag, element.text = "mo", OPERATORS[symbol]
    elif element.tag == "mi" and re.fullmatch("[Α-Ω]", symbol):
        element.set("mathvariant", "normal")
    elif element.tag == "mi" and re.fullmatch("[a-z]{2,}", symbol) and not element.attrib:
        element.tag = "mo"  # a function such as cos
        element.attrib.update(lspace="0.15em", rspace="0.15em")
    elif element.tag == "mo" and symbol in ("|", "‖", "/"):
        element.attrib = {**(element.attrib or {"stretchy": "false"}), "lspace": "0", "rspace": "0"}
    elif element.tag == "mo" and symbol == "−" and before in tuple("([,<=>≤≥"):
        element.set("form", "prefix")
    elif element.tag in ("msup", "msub", "msubsup") and "minsize" in element[0].attrib:
        # Chromium enlarges a bracket that carries a power only if it stands in a row with more.
        row = Element("mrow")
        row.extend([Element("mi"), element[0]])
        element[0] = row
