"""The wheels that the site carries, because Pyodide lacks them."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from run import ROOT

OTHERS = {"ipywidgets": "8.1.7", "comm": "0.2.3", "tqdm": "4.70.2"}
# The browser's half of that ipywidgets. It is older than the one in constraints.txt, to suit the
# JupyterLab inside JupyterLite, and the build takes it from the environment.
WIDGETS_IN_THE_PAGE = "jupyterlab_widgets==3.0.15"
STARTUP = "freetrans_nb/lite_startup.py"


def gather(python: Path, target: Path) -> list[str]:
    """Put the wheels in `target`, using this Python's pip. Return their names."""
    pip: list[str | Path] = [python, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    downloads = python.parents[1] / "wheels"  # kept, so that the next build needs no network
    subprocess.run([*pip, "install", WIDGETS_IN_THE_PAGE], check=True)
    target.mkdir()
    for name, version in OTHERS.items():
        wheel = downloads / f"{name}-{version}-py3-none-any.whl"
        if not wheel.exists():
            download = [*pip, "download", "--no-deps", "-d", downloads, f"{name}=={version}"]
            subprocess.run(download, check=True)
        shutil.copy(wheel, target)

    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder)
        # Leave the notebooks out of the wheel, or a site built with --no-solutions would hold them.
        shutil.copytree(ROOT / "freetrans_nb", source / "freetrans_nb")
        shutil.copy(Path(__file__).with_name("startup.py"), source / STARTUP)
        (source / "tools").mkdir()
        for name in ("pyproject.toml", "README.md", "tools/editable.py"):
            shutil.copy(ROOT / name, source / name)
        build = [*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", target, source]
        subprocess.run(build, check=True)
    return sorted(wheel.name for wheel in target.iterdir())
