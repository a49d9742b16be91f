"""pip at work in a new environment, with no network: an upgrade, and an editable install."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import nbformat
import pytest
from packaging.version import Version

from freetrans_nb import __version__
from tests.support.lessons import NOTEBOOKS, ROOT

LAST_RELEASE, LAST_VERSION = "742a03a207c63fda331ea552ebe2fef0a4c963ef", "1.0.0"
NEEDED_TO_BUILD = ["freetrans_nb", "notebooks", "tools", "README.md", "pyproject.toml"]
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
LESSON = "14_one_page.ipynb"


def run(*command, cwd=None, **variables):
    ran = subprocess.run(command, cwd=cwd, env=CLEAN | variables, capture_output=True)
    assert ran.returncode == 0, ran.stderr.decode(errors="replace")
    return ran.stdout.decode(errors="replace")


class Environment:
    """An empty virtual environment. This Python's pip installs into it."""

    def __init__(self, folder):
        venv.create(folder, symlinks=os.name != "nt")
        self.python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))

    def pip(self, *arguments):
        offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "", "PIP_COMPILE": "0"}
        return run(sys.executable, "-m", "pip", "--python", self.python, *arguments, **offline)

    def lay_out(self, folder):
        """Run the installed `freetrans-nb`. It borrows NumPy and SciPy from this Python."""
        command = sys.executable, "-P", "-m", "freetrans_nb", folder, "--no-launch"
        return run(*command, PYTHONPATH=str(self.packages))


def copy_of_today(folder):
    for name in NEEDED_TO_BUILD:
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
        folder.mkdir(exist_ok=True)
        copy(ROOT / name, folder / name)
    return folder


def older_copy(folder, version):
    """Today's course with one check missing, one file too many and one notebook's title changed."""
    package = copy_of_today(folder) / "freetrans_nb"
    (package / "exercises/one_page.py").rename(package / "dropped_since.py")
    for path, old, new in (
        (package / "__init__.py", f'"{__version__}"', f'"{version}"'),
        (folder / "notebooks" / LESSON, '"# ', '"# Misprinted '),
    ):
        path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))
    return folder


def last_release(folder):
    """The release from git. A shallow clone or an sdist lacks it, and gets an imitation."""
    archive = folder.with_suffix(".zip")
    try:
        command = ["git", "archive", "-0", "-o", archive, LAST_RELEASE, *NEEDED_TO_BUILD]
        subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        return older_copy(folder, LAST_VERSION)
    shutil.unpack_archive(archive, folder)
    return folder


def build(source, kind="wheel", **variables):
    code = f"from hatchling import build; build.build_{kind}('dist')"
    run(sys.executable, "-c", code, cwd=source, **variables)
    return next(source.glob("dist/*.whl"))


def contents(folder, pattern):
    return {path.relative_to(folder): path.read_bytes() for path in folder.glob(pattern)}


@pytest.fixture(scope="module")
def todays_wheel(tmp_path_factory):
    return build(copy_of_today(tmp_path_factory.mktemp("today")))


def test_the_version_has_risen_since_the_last_release():
    assert Version(__version__) > Version(LAST_VERSION)


@pytest.mark.parametrize(
    "earlier",
    [last_release, lambda folder: older_copy(folder, __version__)],
    ids=["from the last release", "with the same number"],
)
def test_the_manuals_upgrade_brings_todays_course_and_keeps_work(tmp_path, todays_wheel, earlier):
    environment, mine = Environment(tmp_path / "venv"), tmp_path / "mine"
    environment.pip("install", "--no-deps", build(earlier(tmp_path / "earlier")))
    environment.lay_out(mine)
    (mine / LESSON).write_bytes((mine / LESSON).read_bytes().replace(b"raise Not", b"# mine", 1))
    work = contents(mine, "*")

    # No other package is on offer, so pip would fail if it tried to install or replace one.
    manual = (ROOT / "docs/classroom.md").read_text(encoding="utf-8")
    command = re.search(r'## Upgrading.*?^ *pip (.*?) "git\+', manual, re.S | re.M)[1]
    environment.pip(*command.split(), todays_wheel)
    code = "freetrans_nb/**/*.py"
    assert contents(environment.packages, code) == contents(ROOT, code)

    assert f"{LESSON}: the course now has another version" in environment.lay_out(mine)
    assert work.items() <= contents(mine, "*").items()
    (mine / LESSON).rename(mine / "old.ipynb")
    environment.lay_out(mine)
    assert nbformat.read(mine / LESSON, 4).cells == NOTEBOOKS[LESSON].cells


def test_an_editable_install_in_a_folder_with_accents_works_in_every_locale(tmp_path):
    # On Windows these variables change nothing, and the system's own code page is tried.
    locales = [{"LC_ALL": "C", "PYTHONUTF8": "0"}, {"LC_ALL": "C.UTF-8"}]
    if shutil.which("localedef") and Path("/usr/share/i18n/locales/en_US").exists():
        run("localedef", "-f", "ISO-8859-1", "-i", "en_US", tmp_path / "latin1")
        locales.append({"LOCPATH": str(tmp_path), "LC_ALL": "latin1"})
    clone, environment = copy_of_today(tmp_path / "Zoë's new Á"), Environment(tmp_path / "venv")
    (clone / "probe.py").write_text("print('found')")
    environment.pip("install", "--no-deps", build(clone, "editable", **locales[-1]))
    for locale in locales:
        assert "found" in run(environment.python, "-P", "-c", "import probe", **locale)
