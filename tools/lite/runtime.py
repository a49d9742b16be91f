"""Pyodide, the Python that runs in a browser: its public distribution, or a local copy."""

import hashlib
import json
import shutil
from pathlib import Path

VERSION = "0.27.7"
PUBLIC_URL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/pyodide.js"
SITE_PACKAGES = "/lib/python3.12/site-packages"
LOCK = "pyodide-lock.json"
CORE = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]
COURSE_PACKAGES = ["numpy", "scipy", "matplotlib"]
KERNEL_PACKAGES = ["micropip", "ssl", "sqlite3", "jedi", "ipython"]


class UnfitRuntime(Exception):
    """A local copy of Pyodide cannot run the course."""

    def __init__(self, folder: Path, fault: str) -> None:
        super().__init__(
            f"{folder} {fault}. Unpack the full distribution, pyodide-{VERSION}.tar.bz2, "
            "and give --pyodide the folder that holds pyodide.js"
        )


def bundle(source: Path, target: Path) -> None:
    """Copy the part of a distribution that the course needs, checked against its lock file."""
    try:
        lock = json.loads((source / LOCK).read_bytes())
        version = lock["info"]["version"]
    except (OSError, ValueError, LookupError):
        raise UnfitRuntime(source, f"has no readable {LOCK}") from None
    if version.split(".")[:2] != VERSION.split(".")[:2]:
        raise UnfitRuntime(source, f"holds Pyodide {version}, which this kernel cannot run")

    needed, waiting = {}, [*COURSE_PACKAGES, *KERNEL_PACKAGES]
    while waiting:
        name = waiting.pop().lower().replace("_", "-")
        if name not in lock["packages"]:
            raise UnfitRuntime(source, f"lacks {name}")
        if name not in needed:
            needed[name] = lock["packages"][name]
            waiting += needed[name]["depends"]

    checksums = dict.fromkeys(CORE) | {p["file_name"]: p["sha256"] for p in needed.values()}
    target.mkdir(parents=True)
    for name, checksum in checksums.items():
        if not (source / name).is_file():
            raise UnfitRuntime(source, f"lacks {name}")
        if checksum and hashlib.sha256((source / name).read_bytes()).hexdigest() != checksum:
            raise UnfitRuntime(source, f"has a damaged {name}")
        shutil.copyfile(source / name, target / name)
    (target / LOCK).write_text(json.dumps(lock | {"packages": needed}))
