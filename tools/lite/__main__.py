"""Build the course as a JupyterLite site, which any static host can serve."""

import argparse
import subprocess
import sys
from pathlib import Path

from freetrans_nb.course.console import say

from ..pairs import name_omissions
from .runtime import VERSION, UnfitRuntime
from .site import build


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python run.py lite", description=__doc__)
    parser.add_argument(
        "folder", nargs="?", default="site-lite", type=Path, help="default: %(default)s"
    )
    parser.add_argument("--no-solutions", action="store_true", help="leave out worked solutions")
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help=f"bundle this unpacked Pyodide {VERSION}, for a classroom with no network",
    )
    options = parser.parse_args(arguments)
    folder = options.folder.expanduser()
    name_omissions("[!.]*.*")
    try:
        build(folder, not options.no_solutions, options.pyodide and options.pyodide.expanduser())
    except UnfitRuntime as error:
        sys.exit(f"Cannot bundle the runtime: {error}.")
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.output or ''}The site was not built, for the reason above.")
    except OSError as error:
        sys.exit(f"Cannot build the site in {folder}: {error}. Name another folder.")
    say("Built the site. To try it, run this and open http://localhost:8000\n")
    say(f'    python -m http.server --bind 127.0.0.1 --directory "{folder}"')


if __name__ == "__main__":
    main()
