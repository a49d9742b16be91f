"""What pip gets: the source distribution, the wheel built from it, and what they ask for."""

import ast
import email
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.lessons import NOTEBOOKS, ROOT

COLAB = {
    "ipywidgets": "7.7.1",
    "numpy": "2.1.3",
    "scipy": "1.16.3",
    "matplotlib": "3.10.0",
    "tqdm": "4.67.3",
}


def build(kind, source):
    code = f"from hatchling import build; build.build_{kind}('dist')"
    subprocess.run([sys.executable, "-c", code], cwd=source, check=True)
    (product,) = source.glob("dist/*")
    return product


def leave_a_copy(source):
    for name in ("02_monotonicity.ipynb", "src/02_monotonicity.py"):
        path = source / "notebooks" / name
        shutil.copy(path, path.with_stem(f"{path.stem}-Copy1"))


def files(folder, pattern):
    return {path.relative_to(folder) for path in folder.glob(pattern)}


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    litter = ".*", "*venv*", "build", "dist", "site", "site-lite", "*.egg-info", "__pycache__"
    source = shutil.copytree(ROOT, folder / "source", ignore=shutil.ignore_patterns(*litter))
    leave_a_copy(source)
    shutil.unpack_archive(build("sdist", source), folder / "unpacked")
    return next(folder.glob("unpacked/*"))


@pytest.fixture(scope="module")
def wheel(sdist, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    source = shutil.copytree(sdist, tmp_path_factory.mktemp("from") / "sdist")
    leave_a_copy(source)
    with zipfile.ZipFile(build("wheel", source)) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def requirements(wheel):
    metadata = email.message_from_bytes(next(wheel.glob("*.dist-info/METADATA")).read_bytes())
    return [Requirement(line) for line in metadata.get_all("Requires-Dist")]


def asked_for(requirements, **where):
    where = {"extra": "", **where}
    return {r.name: r.specifier for r in requirements if not r.marker or r.marker.evaluate(where)}


def test_the_sdist_holds_the_tests_with_all_that_they_read(sdist):
    folders = [
        "tests/**/*.py",
        "tools/**/*.py",
        "benchmarks/*.py",
        "docs/*.*",
    ]
    for pattern in [*folders, "run.py", "tools/lite/*.txt", "requirements.txt", "notebooks/*.toml"]:
        assert files(sdist, pattern) == files(ROOT, pattern) != set(), pattern


def test_the_sdist_holds_the_lessons_and_no_copy(sdist):
    assert sorted(path.name for path in sdist.glob("notebooks/*.ipynb")) == list(NOTEBOOKS)
    assert sorted(f"{path.stem}.ipynb" for path in sdist.glob("notebooks/src/*")) == list(NOTEBOOKS)


def test_the_wheel_carries_the_course(wheel):
    assert files(wheel, "freetrans_nb/**/*.py") == files(ROOT, "freetrans_nb/**/*.py")
    assert sorted(path.name for path in wheel.glob("freetrans_nb/notebooks/*")) == list(NOTEBOOKS)

    command = [sys.executable, "-m", "freetrans_nb", "out", "--no-launch"]
    subprocess.run(command, cwd=wheel, check=True)
    assert sorted(path.name for path in wheel.glob("out/*")) == list(NOTEBOOKS)


def test_installing_upgrades_nothing_on_colab_or_a_hub(requirements):
    asked = asked_for(requirements)
    assert all(version in asked[name] for name, version in COLAB.items())
    assert {name for name, versions in asked.items() if versions} == {*COLAB, "contourpy"}
    assert "jupyterlab" not in asked_for(requirements, sys_platform="emscripten")


def test_requirements_txt_brings_the_course_with_nbval_and_jupytext(requirements):
    assert "-e .[notebooks]" in (ROOT / "requirements.txt").read_text().splitlines()
    assert {"nbval", "jupytext", "jupyterlab"} <= set(asked_for(requirements, extra="notebooks"))


@pytest.mark.parametrize(
    ("folder", "extras"), [("freetrans_nb", [""]), ("tools", ["dev", "notebooks"])]
)
def test_whatever_is_imported_is_declared(requirements, folder, extras):
    imported = set()
    for path in ROOT.glob(f"{folder}/**/*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    declared = {
        canonicalize_name(n) for extra in extras for n in asked_for(requirements, extra=extra)
    }
    owners = packages_distributions()
    foreign = imported - {*sys.stdlib_module_names, "freetrans_nb", "tools", "tests", "run"}
    missing = [m for m in foreign if not declared & {*map(canonicalize_name, owners.get(m, [m]))}]
    assert "numpy" in declared and missing == []
