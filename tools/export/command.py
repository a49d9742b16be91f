"""Export the stored notebooks as static pages that need no kernel, no script and no network."""

import argparse
import sys
from pathlib import Path

from freetrans_nb.course.console import say

from ..pairs import name_omissions
from .site import export


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py html", description=__doc__)
    parser.add_argument("folder", nargs="?", default="site", type=Path, help="default: site")
    parser.add_argument("--no-solutions", action="store_true", help="leave out worked solutions")
    options = parser.parse_args()
    name_omissions()
    try:
        faults = export(options.folder, solutions=not options.no_solutions)
    except OSError as error:
        sys.exit(f"Cannot export to {options.folder}: {error}. Name another folder.")
    for fault in faults:
        say(fault)
    but = ", but for what is named above" if faults else ""
    say(f"Exported the course{but}; open {options.folder.resolve() / 'index.html'}")
