"""Set up the course in .venv, then open it or work on it. Needs nothing but Python 3.11 or newer.

python run.py [lab]         open JupyterLab on the first notebook; further options, such as
                            --port=9000 and --no-browser, go to JupyterLab
python run.py test          run the tests; further arguments go to pytest
python run.py lint          run ruff, and mypy for this system and Windows; `ruff` runs ruff alone
python run.py pairs         check that the notebooks agree with their text sources
python run.py build [04]    bring notebooks and text sources into step, run them, store the outputs
python run.py html [FOLDER] export the course as static pages (into site/)
python run.py lite [FOLDER] build the course as a JupyterLite site (into site-lite/)
python run.py loop          film a lab for the README, as docs/lab.gif (needs Chromium)
python run.py exercise FILE add an exercise to a lesson
python run.py bench [NAME]  run the benchmarks (installs the peer package agd)
python run.py figure2       run Algorithm 1 on Example 2 at N = 250 (takes minutes)
python run.py pin           renew constraints.txt, the versions that this file installs

A relative FOLDER or FILE is taken from where you are.
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PINS = "constraints.txt"  # the exact versions that the tests passed on
WANTED = ["pyproject.toml", "tools/lite/requirements.txt"]  # what those versions were chosen for
# Windows limits a path to 259 characters. JupyterLab's longest path adds 162 to this folder's.
LONGEST_ROOT_ON_WINDOWS = 97

RUFF = [["ruff", "check"], ["ruff", "format", "--check"]]
MYPY = ["mypy", f"--config-file={ROOT / 'pyproject.toml'}"]
# Check types as on Windows too, where parts of the standard library are missing. With a separate
# cache, the two runs of mypy do not undo each other's work.
AS_ON_WINDOWS = ["--platform=win32", "--cache-dir=.mypy_cache/win32"]
# uv chooses the newest versions for every system and every supported Python at once.
RENEW_PINS = [
    *["uv", "pip", "compile", f"--directory={ROOT}", *WANTED, f"--output-file={PINS}"],
    *["--universal", "--python-version=3.11", "--all-extras", "--upgrade", "--no-annotate"],
    *["--only-binary=:all:", "--quiet", "--custom-compile-command=python run.py pin"],
]
# Each command is a list of runs of `python -m ...`; the user's arguments go to the last.
COMMANDS = {
    "lab": [["tools.lab"]],
    # Sorted by size, the few long browser tests would come last, and leave one process idle.
    "test": [["pytest", "--numprocesses=2", "--dist=loadscope", "--no-loadscope-reorder"]],
    "lint": [*RUFF, [*MYPY, *AS_ON_WINDOWS], MYPY],
    "ruff": RUFF,
    "pairs": [["tools.pairs"]],
    "build": [["tools.build"]],
    "html": [["tools.export"]],
    "lite": [["tools.lite"]],
    "loop": [["tools.loop"]],
    "exercise": [["tools.exercise"]],
    "bench": [["pip", "install", "--quiet", "-r", "benchmarks/requirements.txt"], ["benchmarks"]],
    "figure2": [["benchmarks.figure2"]],
    "pin": [["pip", "install", "--quiet", "--upgrade", "uv"], RENEW_PINS],
}
NEEDS_NO_TOOLS = ("lab", "lite", "figure2", "pin")  # these run without the development packages
CHECKS = ("test", "lint", "ruff")  # these cover the whole project, unless they are given a path


def call(*arguments: object, folder: Path = ROOT) -> int:
    """Run a program and return its exit status. On Ctrl+C, wait for it to shut itself down."""
    process = subprocess.Popen([str(argument) for argument in arguments], cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def fault_of(python: Path) -> str:
    """Why this Python cannot start and import pip, or "" if it can."""
    try:
        ran = subprocess.run([python, "-c", "import pip"], capture_output=True)
    except OSError as error:
        return str(error)
    last_line = ran.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return (last_line or f"exit status {ran.returncode}") if ran.returncode else ""


def make_environment(venv: Path, python: Path) -> None:
    """Make the virtual environment whose Python is `python`, or exit with the cause."""
    if not importlib.util.find_spec("ensurepip"):
        sys.exit(
            "This Python lacks the module ensurepip, which a virtual environment needs. "
            "On Debian or Ubuntu, install python3-venv."
        )
    print(f"Making a virtual environment in {venv.name}", flush=True)
    failed = call(sys.executable, "-m", "venv", venv)
    if os.path.lexists(python) and (fault := fault_of(python)):
        sys.exit(
            f"The Python in {venv.name} does not work: {fault}\n"
            f"Delete the folder {venv.name}, and run this again."
        )
    if failed:
        sys.exit(
            "Could not make a virtual environment, for the reason above. "
            "Check that this folder is writable and that the disk is not full."
        )


def paths_are_limited() -> bool:
    """Whether this is Windows, with long paths switched off."""
    if sys.platform == "win32":
        import winreg

        name = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, name) as key:
                return not winreg.QueryValueEx(key, "LongPathsEnabled")[0]
        except OSError:
            return True
    return False


def install(python: Path, *wanted: str) -> None:
    """Install the tested versions of what is wanted. Failing that, install the newest."""
    # Without -E, pip would count the packages on PYTHONPATH as installed, and skip them.
    pip = [python, "-E", "-m", "pip", "install", "--quiet"]
    # On a Python too new for them, the tested versions have no wheels. Fail rather than compile.
    tested = [*pip, f"--constraint={PINS}", "--only-binary=:all:"]
    # Left to itself, pip would build the course with the newest hatchling.
    if not call(*tested, "hatchling") and not call(*tested, "--no-build-isolation", *wanted):
        return
    print(
        f"\nThe tested versions in {PINS} could not be installed, for the reason above. "
        "They may be older than this Python.\nTaking the newest versions instead, which the course "
        "was not tested with. To try the tested ones again, delete the folder "
        f"{python.parents[1].name} and use a Python that docs/testing.md lists.",
        flush=True,
    )
    if call(*pip, "--prefer-binary", *wanted):
        sys.exit("pip failed, for the reason above. If it names the network, run this again.")


def prepare(venv: Path, *wanted: str) -> Path:
    """Make an environment and run `pip install` with `wanted`, if need be. Return its Python."""
    python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    # installed.txt records each install with a checksum of its inputs, so that none is repeated.
    recipe = hashlib.sha256(os.fsencode(ROOT))
    for name in (*WANTED, PINS):
        recipe.update((ROOT / name).read_bytes())
    stamp, done = venv / "installed.txt", f"{recipe.hexdigest()} {' '.join(wanted)}\n"
    works = not fault_of(python)
    installed = stamp.read_text() if works and stamp.exists() else ""
    if done in installed:
        return python

    if len(str(ROOT)) > LONGEST_ROOT_ON_WINDOWS and paths_are_limited():
        sys.exit(
            f"This folder's path is too long for Windows: it has {len(str(ROOT))} characters, and "
            f"JupyterLab's files fit only below one of {LONGEST_ROOT_ON_WINDOWS}. Move the folder "
            "to a short path such as C:\\freetrans-nb, or switch on long paths (LongPathsEnabled)."
        )
    if not works:
        make_environment(venv, python)
    print("Installing packages; the first time, this takes a few minutes", flush=True)
    install(python, *wanted)
    same_recipe = installed.startswith(recipe.hexdigest())
    stamp.write_text(installed + done if same_recipe else done)
    return python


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

    python = prepare(VENV, "-e", ".[notebooks]" if command in NEEDS_NO_TOOLS else ".[dev]")
    for name, folder in (("PATH", python.parent), ("PYTHONPATH", ROOT)):
        os.environ[name] = os.pathsep.join(filter(None, [str(folder), os.environ.get(name)]))
    *first, last = COMMANDS[command]
    for run in first:
        if status := call(python, "-P", "-m", *run):
            return status
    has_path = any(os.path.exists(argument.partition("::")[0]) for argument in extra)
    folder = ROOT if command in CHECKS and not has_path else Path.cwd()
    return call(python, "-P", "-m", *last, *extra, folder=folder)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
