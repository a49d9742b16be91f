"""The marker's side within a kernel: clear the desk for each answer, and grade it."""

import builtins
import json
import os
import sys
import threading
import warnings
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..exercises import Answer, Verdict, grade
from ..exercises.catalogue import EXERCISES

MAX_MEMORY = 4 * 2**30
MAX_WRITTEN = 10**8  # bytes in one file


class Desk:
    """Remembers a fresh kernel, so that one answer cannot spoil the next.

    This guards against accidents. It is no sandbox: the student's code runs in this process.
    """

    def __init__(self, shell: Any, verdict_file: str) -> None:
        self._shell, self._verdict_file = shell, Path(verdict_file)
        self._sink = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
        shell.display_pub.publish = lambda *_, **__: None
        shell.ast_node_interactivity = "none"
        shell.showtraceback = shell.showsyntaxerror = self._remember_error
        shell.system = lambda *_, **__: None  # a `!pip install` must not change the marker's Python
        self._names = {**shell.user_ns, "exit": sys.exit, "quit": sys.exit}
        self._path, self._depth = list(sys.path), sys.getrecursionlimit()
        self._threads = threading.active_count()
        self._exercises = dict(EXERCISES)
        ours = [module for name, module in sys.modules.items() if name.startswith("freetrans_nb")]
        self._checks = _snapshot(*ours, Answer, Verdict)
        self._libraries = _snapshot(np, np.linalg, builtins)
        self._errors: list[str] = []
        _limit_resources()

    def clear(self, folder: str) -> None:
        """Forget the last answer, and move to the folder of the next."""
        _restore(self._libraries)
        sys.stdout = sys.stderr = self._sink
        sys.path[:] = [folder, *self._path]
        sys.setrecursionlimit(self._depth)
        warnings.resetwarnings()
        np.seterr(all="ignore")
        np.random.seed(0)  # noqa: NPY002  (so that an answer that draws at random keeps its mark)
        for name, module in list(sys.modules.items()):
            if str(getattr(module, "__file__", "")).startswith(str(self._verdict_file.parent)):
                del sys.modules[name]  # a module of the student's
        os.chdir(folder)
        self._shell.user_ns.clear()
        self._shell.user_ns.update(self._names)
        self._errors.clear()

    def grade(self, name: str, seed: int, seconds: float) -> None:
        """Write the verdict to a file, which no flood of output can bury."""
        _restore(self._checks)
        EXERCISES.update(self._exercises)
        try:
            if name in self._shell.user_ns:
                verdict = grade(name, self._shell.user_ns[name], seed, seconds)
            else:
                verdict = Verdict("error", f"{name} did not get defined.")
        except BaseException as error:
            verdict = Verdict("error", f"The check was ended by {type(error).__name__}: {error}")
        _restore(self._libraries)
        report = {
            "verdict": asdict(verdict),
            "errors": self._errors,
            "reusable": threading.active_count() <= self._threads,
        }
        self._verdict_file.write_text(json.dumps(report), encoding="utf-8")

    def _remember_error(self, *_: object, **__: object) -> None:
        error = sys.exception()
        self._errors.append(f"{type(error).__name__}: {error}"[:300])


def _snapshot(*owners: object) -> list[tuple[object, dict[str, Any]]]:
    return [(owner, dict(vars(owner))) for owner in owners]


def _restore(snapshot: list[tuple[object, dict[str, Any]]]) -> None:
    for owner, saved in snapshot:
        for name, value in saved.items():
            if owner.__dict__.get(name) is not value:
                setattr(owner, name, value)


def _limit_resources() -> None:
    """Where the system allows it, a loop that hoards gets an error before the machine stalls."""
    if sys.platform != "win32":
        import resource

        for kind, most in ((resource.RLIMIT_AS, MAX_MEMORY), (resource.RLIMIT_FSIZE, MAX_WRITTEN)):
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))
