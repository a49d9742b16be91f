"""Start JupyterLab on a folder of notebooks: python -m freetrans_nb.course.launch FOLDER."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .layout import course_notebooks


def launch(folder: Path, options: Sequence[str] = ()) -> None:
    """Serve `folder` until Ctrl+C, opening its first notebook. `options` go to JupyterLab."""
    from jupyterlab.labapp import LabApp  # slow to import, and --no-launch does without it

    # These arrays are too small to gain from BLAS threads, which only make sliders stutter.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    LabApp.launch_instance(
        argv=[
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url=/lab/tree/{course_notebooks()[0].name}",
            f"--config={Path(__file__).with_name('server_config.py')}",
            *options,
        ]
    )


if __name__ == "__main__":
    launch(Path(sys.argv[1]), sys.argv[2:])
