"""The `freetrans-mark` command."""

import argparse
import io
import sys
from pathlib import Path

from .. import __version__
from ..exercises.answer import SECONDS
from ..exercises.catalogue import by_number
from .files import Refused

WARNING = (
    "This runs the code in the notebooks with your rights: it can read and change your files. "
    "For work that is not your own, use a spare account or a container."
)


def main(arguments: list[str] | None = None) -> None:
    """Mark one student's folder, or a class."""
    options = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack a name's accents
    try:
        _mark(options)
    except Refused as refusal:
        sys.exit(str(refusal))
    except ModuleNotFoundError as error:
        sys.exit(f"Marking needs {error.name}. Run: python -m pip install nbclient ipykernel")
    except KeyboardInterrupt:
        sys.exit("Stopped. Nothing was written.")


def _mark(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from . import report
    from .marker import mark_all
    from .submissions import collect

    if options.csv:
        _require_writable(options.csv)
    notes: list[str] = []
    layout, submissions = collect(options.path, notes, options.layout)
    print(WARNING, file=sys.stderr)
    with tqdm(total=len(submissions) * len(by_number()), unit=" exercises", leave=False) as bar:
        marks = mark_all(submissions, options.timeout, bar.update)
    results = list(zip(submissions, marks, strict=True))
    lines = report.for_class(results) if layout == "class" else report.for_student(*results[0])
    try:
        if options.csv:  # first, in case nobody reads the output to its end
            report.write_csv(options.csv, results)
    except OSError as error:
        raise Refused(f"Cannot write {options.csv}: {error.strerror}.") from None
    finally:
        print(*map(report.printable, [*notes, *lines]), sep="\n")


def _require_writable(path: Path) -> None:
    """Find out now, not after the marking. Only an earlier table of marks may be replaced."""
    try:
        existed = path.exists()
        with path.open("a+b") as file:
            file.seek(0)
            start = file.read(20)
        if not existed:
            path.unlink()
    except OSError as error:
        raise Refused(
            f"Cannot write {path}: {error.strerror}. "
            "Name another file or, if this one is open in a spreadsheet, close it."
        ) from None
    if start and not start.lstrip(b'\xef\xbb\xbf"').startswith(b"student"):
        raise Refused(f"{path} exists and is no table of marks. Name another file.")


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _seconds(text: str) -> float:
    if not text.replace(".", "", 1).isdecimal() or not 0 < float(text) <= 3600:
        raise argparse.ArgumentTypeError(f"give a number above 0 and up to 3600, not {text!r}")
    return float(text)


def _parser() -> argparse.ArgumentParser:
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
    parser.add_argument("--csv", type=_path, metavar="FILE", help="also write the marks to FILE")
    parser.add_argument(
        "--as",
        dest="layout",
        choices=("student", "class"),
        help="what PATH holds (default: tell from the names of its files)",
    )
    parser.add_argument(
        "--timeout",
        type=_seconds,
        default=SECONDS,
        metavar="SECONDS",
        help="the time for one call of an answer (default: %(default)g)",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


if __name__ == "__main__":
    main()
