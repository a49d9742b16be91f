"""The `freetrans-nb` command."""

import argparse
import errno
import os
import sys
from collections import Counter
from pathlib import Path

from .. import __version__
from .console import say
from .contents import omissions
from .launch import launch
from .layout import course_notebooks, is_hand_out, lay_out

# Why a student's file was left as it is, for each such outcome of `lay_out`.
KEPT = {
    "kept": "it differs from the course's copy; rename it and run this to get a fresh one",
    "other version": "the course now has another version; rename yours and run this to get it",
    "other edition": "it is the edition {edition} solutions; use an empty folder for this one",
}
CAUSES = {
    errno.ENOSPC: "the disk is full; free some space",
    errno.EDQUOT: "your disk quota is used up; free some space",
    errno.EROFS: "it is read-only",
    errno.EACCES: "you have no permission to write there",
    errno.EPERM: "you have no permission to write there",
    errno.EEXIST: "it is a file, not a folder",
    errno.ENOTDIR: "part of that path is a file, not a folder",
}


def main(arguments: list[str] | None = None) -> None:
    """Copy the course's notebooks to a folder, and open JupyterLab there."""
    arguments = sys.argv[1:] if arguments is None else arguments
    cut = arguments.index("--") if "--" in arguments else len(arguments)
    options = _parser().parse_args(arguments[:cut])
    folder = Path(os.path.expanduser(options.folder))

    counts: Counter[str] = Counter()
    try:
        for sentence in omissions(course_notebooks()[0].parent):
            say(sentence)
        solutions = not options.no_solutions
        if solutions and is_hand_out(folder):
            say("This folder is a hand-out without solutions, so none are added.")
            solutions = False
        for name, outcome in lay_out(folder, solutions):
            counts[outcome] += 1
            if outcome in KEPT:
                edition = "without" if solutions else "with"
                say(f"Kept your {name}: {KEPT[outcome].format(edition=edition)}.")
    except OSError as error:
        cause = CAUSES.get(error.errno or 0, error.strerror or str(error))
        sys.exit(
            f"Cannot lay the course out in {folder}: {cause}. No file of yours was changed. "
            "Run this again, or name another folder: freetrans-nb FOLDER"
        )
    say(
        f"The course is in {folder}: {counts['written']} notebooks written, "
        f"{counts['unchanged']} already up to date, {sum(counts[key] for key in KEPT)} kept."
    )
    if not os.access(folder, os.W_OK):
        say("This folder is read-only, so your work cannot be saved; name another to keep it.")
    if not options.no_launch:
        launch(folder, arguments[cut + 1 :])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="freetrans-nb",
        description="Copy the course to FOLDER and open JupyterLab. No file is ever overwritten.",
        epilog="Anything after -- goes to JupyterLab, as in: freetrans-nb -- --port=9000",
    )
    parser.add_argument(
        "folder",
        nargs="?",
        default="freetrans-course",
        metavar="FOLDER",
        help="default: %(default)s",
    )
    parser.add_argument("--no-launch", action="store_true", help="only copy the notebooks")
    parser.add_argument("--no-solutions", action="store_true", help="leave out worked solutions")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


if __name__ == "__main__":
    main()
