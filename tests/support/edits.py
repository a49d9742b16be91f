"""Run All on a lesson that a reader has edited, without a kernel and without the idle cells."""

import ast
import dis
import re
import warnings
from contextlib import redirect_stdout
from io import StringIO
from types import CodeType, SimpleNamespace

import jupytext

from freetrans_nb.labs.claims import DIFFERS
from tests.support.lessons import ROOT


def run_edited(lesson, *edits):
    """Make the edits in a lesson such as "04", run what they affect, and return its variables.

    An edit is a pair: text that stands exactly once in the lesson's code, and what replaces it.
    An exception stops the run, as it stops Run All. A warning does not: `.warned` lists them.
    `.printed` holds what the cells print or end on, pictures included, and `.differs` lists
    the claims of the text that `check_claim` found not to hold.
    """
    (path,) = ROOT.glob(f"notebooks/src/{lesson}_*.py")
    cells = [cell.source for cell in jupytext.read(path).cells if cell.cell_type == "code"]
    edited = set()
    for old, new in edits:
        places = [k for k, cell in enumerate(cells) for _ in range(cell.count(old))]
        assert len(places) == 1, f"{old!r} stands {len(places)} times in {path.name}"
        cells[places[0]] = cells[places[0]].replace(old, new)
        edited.add(places[0])

    variables = {"__name__": "__main__"}
    with warnings.catch_warnings(record=True) as caught, redirect_stdout(StringIO()) as output:
        warnings.simplefilter("always")
        for k in cells_that_matter(cells, edited):
            run_cell(cells[k], f"<code cell {k + 1} of {path.name}>", variables)
    warned = [str(warning.message) for warning in caught]
    printed = output.getvalue()
    differs = re.findall(f"^{DIFFERS} (.*)[.]$", printed, re.M)
    report = {"warned": warned, "printed": printed, "differs": differs}
    return SimpleNamespace(**variables | report)


def cells_that_matter(cells, edited):
    """The places of the edited cells, of all that depend on them, and of all that those need."""
    last_set_in, needs = {}, []
    for k, cell in enumerate(cells):
        needs.append(set())
        for action, name in uses_of_names(compile(cell, "<cell>", "exec")):
            if action == "STORE_NAME":
                last_set_in[name] = k
            elif last_set_in.get(name, k) != k:
                needs[k].add(last_set_in[name])

    chosen = set(edited)
    for k in range(len(cells)):
        if needs[k] & chosen:
            chosen.add(k)
    for k in reversed(range(len(cells))):
        if k in chosen:
            chosen |= needs[k]
    return sorted(chosen)


def uses_of_names(code):
    """Each reading or setting of a notebook's variable, in order, also inside its functions."""
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_NAME", "LOAD_GLOBAL", "STORE_NAME"):
            yield step.opname, step.argval
        elif isinstance(step.argval, CodeType):
            # What a function or a class sets is its own.
            yield from (use for use in uses_of_names(step.argval) if use[0] != "STORE_NAME")


def run_cell(source, label, variables):
    """Run one cell, and show the value that it ends on."""
    *body, last = ast.parse(source).body
    mode = "single" if isinstance(last, ast.Expr) else "exec"
    ending = ast.Interactive([last]) if mode == "single" else ast.Module([last], [])
    try:
        exec(compile(ast.Module(body, []), label, "exec"), variables)
        exec(compile(ending, label, mode), variables)
    except Exception as error:
        raise AssertionError(f"Run All stops at {label}:\n{source}") from error
