"""Where we make the environment, it gets the tested versions. Elsewhere the bounds stay loose."""

import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from tests.support.lessons import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
SYSTEMS = [
    {"sys_platform": "linux", "os_name": "posix", "platform_machine": "x86_64"},
    {"sys_platform": "win32", "os_name": "nt", "platform_machine": "AMD64"},
    {"sys_platform": "darwin", "os_name": "posix", "platform_machine": "arm64"},
    {"sys_platform": "darwin", "os_name": "posix", "platform_machine": "x86_64"},
]


def requirements_in(name):
    lines = [line.partition("#")[0].strip() for line in (ROOT / name).read_text().splitlines()]
    return [Requirement(line) for line in lines if line]


def pinned_versions(**computer):
    """The version of each package on such a computer, by default on this one."""
    pins = [p for p in requirements_in(run.PINS) if not p.marker or p.marker.evaluate(computer)]
    versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
    assert len(versions) == len(pins)
    return versions


def test_every_pin_is_one_version_and_names_no_address():
    for pin in requirements_in(run.PINS):
        assert [part.operator for part in pin.specifier] == ["=="], pin
    assert "://" not in (ROOT / run.PINS).read_text()


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda s: s["sys_platform"] + s["platform_machine"])
@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14", "3.15"])
def test_the_pins_meet_all_that_the_project_asks_for(system, python):
    versions = pinned_versions(**system, python_version=python, python_full_version=f"{python}.0")
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    wanted = [*map(Requirement, PROJECT["dependencies"] + extras)]
    for need in wanted + requirements_in("tools/lite/requirements.txt"):
        if need.name != PROJECT["name"]:
            version = versions.get(canonicalize_name(need.name))
            assert version and version in need.specifier, f"{need}: run `python run.py pin`"


def test_what_a_pinned_package_needs_is_pinned_too():
    versions = pinned_versions()
    for package in metadata.distributions():
        if versions.get(canonicalize_name(package.name)) == package.version:
            for need in map(Requirement, package.requires or []):
                if not need.marker or need.marker.evaluate({"extra": ""}):
                    assert canonicalize_name(need.name) in versions, (package.name, need)


def test_the_package_itself_sets_only_lowest_versions():
    bounds = [part for line in PROJECT["dependencies"] for part in Requirement(line).specifier]
    assert {part.operator for part in bounds} == {">="}


def install_with(monkeypatch, pip_fails):
    """The calls of pip that `install` makes, if `pip_fails` says which of them fail."""
    calls = []

    def call(*arguments):
        calls.append(arguments)
        return int(pip_fails(arguments))

    monkeypatch.setattr(run, "call", call)
    run.install(Path(".venv/bin/python"), "-e", ".[dev]")
    return calls


def is_pinned(arguments):
    return f"--constraint={run.PINS}" in arguments


def test_run_py_installs_the_tested_versions_and_builds_with_them(monkeypatch, capsys):
    builder, course = install_with(monkeypatch, lambda _: False)
    assert is_pinned(builder) and "hatchling" in builder
    assert is_pinned(course) and course[-3:] == ("--no-build-isolation", "-e", ".[dev]")
    assert capsys.readouterr().out == ""


def test_where_they_cannot_be_installed_run_py_says_so_and_takes_the_newest(monkeypatch, capsys):
    last = install_with(monkeypatch, is_pinned)[-1]
    assert not is_pinned(last) and last[-2:] == ("-e", ".[dev]")
    assert "Taking the newest versions" in capsys.readouterr().out


def test_where_nothing_can_be_installed_run_py_stops(monkeypatch):
    with pytest.raises(SystemExit, match="pip failed"):
        install_with(monkeypatch, lambda _: True)


def test_binder_takes_the_tested_versions_in_each_of_its_installs():
    assert f"-c ../{run.PINS}" in (ROOT / "binder/requirements.txt").read_text().splitlines()
    script = (ROOT / "binder/postBuild").read_text().splitlines()
    assert [f"-c {run.PINS}" in line for line in script if "pip install" in line] == [True]
