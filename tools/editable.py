"""Our hatchling build hook. It packs the lessons, and mends the path file of an editable install.

An editable install tells Python where the clone is in a .pth file. hatchling writes that file in
UTF-8, but Python 3.11 reads it in the locale's encoding, such as Latin-1 or a Windows code page.
Python then misses the folder, or does not start at all. A file in ASCII reads the same everywhere.
"""

import base64
import hashlib
import os
import runpy
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CourseHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Put the lessons inside the wheel's package, or with their text sources in the sdist."""
        if version == "editable":
            return  # such an install reads the clone's own
        # Importing the package would need NumPy, which a build does not have.
        contents = runpy.run_path(f"{self.root}/freetrans_nb/course/contents.py")
        folder = Path(self.root, "notebooks")
        for sentence in contents["omissions"](folder, "*.ipynb"):
            self.app.display_warning(sentence)
        for lesson in contents["lessons"](folder):
            if self.target_name == "wheel":
                build_data["force_include"][str(lesson)] = f"freetrans_nb/notebooks/{lesson.name}"
            else:
                for name in (f"notebooks/{lesson.name}", f"notebooks/src/{lesson.stem}.py"):
                    build_data["force_include"][f"{self.root}/{name}"] = name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Rewrite the .pth file in the wheel that hatchling has just built."""
        if version != "editable" or self.root.isascii():
            return  # editors and type checkers can follow a plain path, so keep it where it works
        with zipfile.ZipFile(artifact_path) as wheel:
            files = {name: wheel.read(name) for name in wheel.namelist()}
        (pth,) = [name for name in files if name.endswith(".pth")]
        (record,) = [name for name in files if name.endswith(".dist-info/RECORD")]

        # Python runs a line of a .pth file if it starts with `import`.
        line = f"import os, sys; sys.path.append(os.fsdecode({os.fsencode(self.root)!r}))\n"
        before, files[pth] = files[pth], line.encode("ascii")
        files[record] = files[record].replace(_entry(pth, before), _entry(pth, files[pth]))
        with zipfile.ZipFile(artifact_path, "w") as wheel:
            for name, content in files.items():
                wheel.writestr(name, content)


def _entry(name: str, content: bytes) -> bytes:
    """A file's line in the wheel's RECORD, which lists each file's checksum and size."""
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}".encode()
