"""Set up the course in .venv, then open it or work on it. Needs nothing but Python 3.11 or newer.

python run.py [lab]         open JupyterLab on the first notebook
python run.py test          run the tests; further arguments go to pytest
python run.py lint          run ruff and mypy; `ruff` runs ruff alone
python run.py pairs         check that the notebooks agree with their text sources
python run.py build [04]    bring notebooks and text sources into step, run them, store the outputs
python run.py html [FOLDER] export the course as static pages (into site/)
python run.py bench [NAME]  run the benchmarks (installs the peer package agd)
python run.py figure2       run Algorithm 1 on Example 2 at N = 250 (takes minutes)
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

RUFF = [["ruff", "check"], ["ruff", "format", "--check"]]
# Each command is a list of runs of `python -m ...`; the user's arguments go to the last.
COMMANDS = {
    "lab": [["freetrans_nb.course.launch", "notebooks"]],
    "test": [["pytest", "--numprocesses=2", "--dist=loadscope"]],
    "lint": [*RUFF, ["mypy"]],
    "ruff": RUFF,
    "pairs": [["tools.pairs"]],
    "build": [["tools.build"]],
    "html": [["tools.export"]],
    "bench": [["pip", "install", "--quiet", "-r", "benchmarks/requirements.txt"], ["benchmarks"]],
    "figure2": [["benchmarks.figure2"]],
}
NEEDS_NO_TOOLS = ("lab", "figure2")


def call(*arguments: object) -> int:
    """Run a program to its end. Ctrl+C reaches it too, so leave the shutting down to it."""
    process = subprocess.Popen([str(argument) for argument in arguments], cwd=ROOT)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def environment_works() -> bool:
    try:
        return subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0
    except OSError:
        return False


def prepare(with_tools: bool) -> None:
    """Make .venv if need be, and install into it unless nothing has changed since last time."""
    if not environment_works():
        print("Making a virtual environment in .venv", flush=True)
        if call(sys.executable, "-m", "venv", VENV) or not environment_works():
            sys.exit(
                "Could not make a virtual environment. Delete .venv if it exists and check that "
                "this folder is writable; on Debian or Ubuntu, install python3-venv."
            )
        for stale in VENV.glob("installed-*"):
            stale.unlink()

    recipe = hashlib.sha256(os.fsencode(ROOT))
    for name in ("pyproject.toml", "requirements.txt", "requirements-dev.txt"):
        recipe.update((ROOT / name).read_bytes())
    stamp = VENV / ("installed-tools" if with_tools else "installed-course")
    if stamp.exists() and stamp.read_text() == recipe.hexdigest():
        return
    print("Installing packages; the first time, this takes a few minutes", flush=True)
    if call(PYTHON, "-m", "pip", "install", "--quiet", "-e", ".[dev]" if with_tools else "."):
        sys.exit("pip failed, for the reason above. Check your connection and run this again.")
    for done in {stamp, VENV / "installed-course"}:
        done.write_text(recipe.hexdigest())


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file must explain itself to an old Python)
        sys.exit("The course needs Python 3.11 or newer; run this file with such a Python.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["lab", *arguments]
    command, *extra = arguments
    if command not in COMMANDS:
        sys.exit(f"There is no command {command!r}.\n\n{__doc__}")

    prepare(with_tools=command not in NEEDS_NO_TOOLS)
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    *first, last = COMMANDS[command]
    for run in [*first, last + extra]:
        if status := call(PYTHON, "-m", *run):
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
