"""The `freetrans-mark` command."""

import argparse
import sys
from pathlib import Path

from .. import __version__
from ..course.console import say
from ..exercises.answer import SECONDS
from ..exercises.catalogue import by_number
from . import names, report, saving
from .files import Refused, entries
from .marker import Marker
from .owners import collect

WARNING = (
    "This runs the code in the notebooks with your rights: it can read and change your files. "
    "For work that is not your own, use a spare account or a container."
)


def main(arguments: list[str] | None = None) -> None:
    """Mark one student's folder, or a class."""
    options = _parser().parse_args(arguments)
    try:
        _mark(options)
    except Refused as refusal:
        sys.exit("\n".join(map(report.printable, str(refusal).splitlines())))
    except KeyboardInterrupt:
        sys.exit("Stopped.")


def _mark(options: argparse.Namespace) -> None:
    if options.student == "" or options.student and options.layout == "class":
        raise Refused("--student needs the name of one student, and cannot go with --as class.")
    found = saving.without_our_own(entries(options.path))
    words = names.words("/".join([str(options.path.resolve()), *(entry.path for entry in found)]))
    has_row = saving.read_table(options.csv, words).has_row
    layout, submissions = collect(
        options.path, found, set(options.lessons), options.layout, options.student, has_row
    )
    # Nobody has marks yet, so this writes nothing. It refuses a file that is in the way.
    saving.save(submissions, options.csv, options.feedback, messages := list[str]())
    print(WARNING, file=sys.stderr)
    failures = Marker(options.path, options.timeout).mark(submissions)
    if not (done := [s for s in submissions if s.marks]):
        raise Refused(f"{failures}Stopped before any student was done. Nothing was written.")
    try:
        saving.save(submissions, options.csv, options.feedback, messages)
    finally:
        lines = report.for_class(done) if layout == "class" else report.for_student(done[0])
        for line in [*lines, *messages]:
            say(report.printable(line))
    if undone := [s.student for s in submissions if not s.marks]:
        raise Refused(f"{failures}Stopped. Not marked: {', '.join(undone)}.")


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _seconds(text: str) -> float:
    if not text.replace(".", "", 1).isdecimal() or not 0 < float(text) <= 3600:
        raise argparse.ArgumentTypeError(f"give a number above 0 and up to 3600, not {text!r}")
    return float(text)


def _parser() -> argparse.ArgumentParser:
    lessons = sorted({task.lesson for task in by_number().values()})
    parser = argparse.ArgumentParser(
        prog="freetrans-mark",
        description="Mark the computer exercises of one student, or of a class.",
        epilog=WARNING,
    )
    parser.add_argument(
        "path",
        type=_path,
        metavar="PATH",
        help="a student's folder or notebook, a folder of submissions, or a zip of either",
    )
    parser.add_argument(
        "--csv",
        type=_path,
        metavar="FILE",
        help="enter the marks in this table: new, old, or a class list with a column 'student'",
    )
    parser.add_argument(
        "--feedback", type=_path, metavar="FOLDER", help="also write a text file for each student"
    )
    parser.add_argument(
        "--lessons",
        type=int,
        nargs="+",
        choices=lessons,
        default=lessons,
        metavar="N",
        help="mark only these lessons",
    )
    parser.add_argument(
        "--as",
        dest="layout",
        choices=("student", "class"),
        help="what PATH holds (default: tell from the names of its files)",
    )
    parser.add_argument(
        "--student",
        type=str.strip,
        metavar="NAME",
        help="whose work PATH is (default: tell from the table and the path)",
    )
    parser.add_argument(
        "--timeout",
        type=_seconds,
        default=SECONDS,
        metavar="SECONDS",
        help="the processor time for one call of an answer (default: %(default)g)",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


if __name__ == "__main__":
    main()
