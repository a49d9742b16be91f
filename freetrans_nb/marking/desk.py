"""Run a notebook from top to bottom, in a process of its own, and note what `check` says.

The mark is the last verdict of `check`. If there is none, or it is an error, the function with
the exercise's name is checked after the last cell.

A "step" is a cell, one statement of a cell, or a check. Each is written to a log as it starts, so
if the process dies, marker.py can read where, and run the notebook again without that step.
"""

import ast
import os
import pickle
import re
import sys
import tempfile
from contextlib import nullcontext, suppress
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList

from .. import drawing, exercises, labs
from ..exercises.catalogue import is_lessons_own
from .guards import NO_PROGRAM, Barred, confine, end_process_after, remember_checks
from .job import STEP, Job, Mark

# Magics that need a screen or a shell. They do nothing here, so the rest of their cell still runs.
SCREEN_MAGICS, SHELL_MAGICS = ("autosave", "clear", "matplotlib"), ("conda", "mamba", "pip", "uv")
BROKEN = "broken"  # in place of an outcome, when the check itself has failed
# A statement such as `labs.EulerLab()`, which defines nothing and only displays sliders.
ONLY_SHOWS_A_LAB = re.compile(r"labs\.\w+Lab\([^()]*\)")


def mark(job: Job) -> None:
    """Run the notebook of `job`, and pickle its marks to the file `job.result`."""
    os.chdir(job.folder)
    sys.path.insert(0, "")
    tempfile.tempdir = str(job.scratch)
    np.random.seed(0)  # noqa: NPY002  (so that an answer that draws at random keeps its mark)
    labs.show = drawing.show = lambda figure, alt: None
    plt.switch_backend("agg")  # first, as matplotlib 3.8 fails here once an IPython shell exists
    desk = Desk.instance(job)
    confine(job.handed_in, job.scratch)
    desk.run_cell("pass").raise_error()  # if even this fails, no student is to blame
    for source in job.cells:
        desk.run(source)
    marks = {name: desk.final_mark(name) for name in job.names}
    job.result.write_bytes(pickle.dumps(marks))


class Desk(InteractiveShell):
    """IPython as a Jupyter kernel runs it, but with no display, keyboard or shell commands."""

    def __init__(self, job: Job) -> None:
        super().__init__(ipython_dir=str(job.scratch))
        for name in SCREEN_MAGICS:
            self.register_magic_function(lambda line: None, magic_name=name)
        for name in SHELL_MAGICS:
            self.register_magic_function(
                lambda line, n=name: self.system(f"{n} {line}"), "line", name
            )
        self.display_pub.publish = self.showtraceback
        self._job, self._cell, self._step = job, 0, ""
        self._log = job.log.open("ab", buffering=0)
        self._timed: set[str] = set()  # the cells and lines whose time limit has been started
        self._marks: dict[str, Mark] = {}
        self._checked: dict[str, object] = {}  # the function last given to each check
        self._troubles: list[tuple[str, str]] = []  # code that failed or was left out, and why
        self._skipped: list[str] = []  # shell commands, and statements that start a program
        exercises.check = exercises.grading.check = self.check
        self._restore_checks = remember_checks()

    def run(self, source: str) -> None:
        """Run a cell. An error ends that cell alone."""
        self._cell += 1
        if self._may_start(f"Code cell {self._cell}", source):
            result = self.run_cell(source, store_history=True)
            if error := result.error_before_exec or result.error_in_exec:
                cause = f"{type(error).__name__}: {error}"[:300]
                self._troubles.append((source, f"Code cell {self._cell} raised {cause}."))
            plt.close("all")

    async def run_ast_nodes(self, nodelist: Any, cell_name: str, **options: Any) -> bool:  # type: ignore[override]
        """Run a cell's statements in turn, and return whether one of them raised an error.

        A statement that only the marker forbids is left out, and the rest of the cell still runs.
        """
        source = self.transform_cell(options["result"].info.raw_cell)
        for node in nodelist:
            code = ast.get_source_segment(source, node) or "..."
            step = f"Line {node.lineno} of code cell {self._cell}, `{code.splitlines()[0][:60]}`,"
            if ONLY_SHOWS_A_LAB.fullmatch(code) or not self._may_start(step, code):
                continue
            shown = {} if node is nodelist[-1] else {"interactivity": "none"}
            if await super().run_ast_nodes([node], cell_name, **options | shown):
                if not isinstance(error := options["result"].error_in_exec, Barred):
                    return True
                self._troubles.append((code, f"{step} was left out: {error}."))
                if str(error) == NO_PROGRAM:
                    self._skipped.append(re.sub(r".*run_cell_magic\('(\w+).*", r"%%\1", code))
                options["result"].error_in_exec = None
        return False

    def check(self, name: str, function: object) -> None:
        """Stand in for the course's `check`: record the verdict rather than print it."""
        if name not in self._job.names or is_lessons_own(name, function):
            return
        step = f"{self._step} in the check of {name},"
        if fate := self._job.fatal.get(step):
            self._marks[name] = Mark("error", f"The answer {fate}.")
            return
        self._checked[name] = function
        self._note(step)
        try:
            self._restore_checks()
            verdict = exercises.grade(name, function, seconds=self._job.seconds)
            self._marks[name] = Mark(verdict.outcome, verdict.detail, verdict.slip)
        except BaseException as error:
            # `grade` turns an answer's errors into verdicts, so an Exception is the check's own.
            outcome = BROKEN if isinstance(error, Exception) else "error"
            self._marks[name] = Mark(outcome, f"The check of {name} was ended by {error!r}.")
            raise
        finally:
            self._note(self._step)

    def final_mark(self, name: str) -> Mark:
        """An exercise's mark after the last cell. A failure's reason names its likely cause."""
        mark = self._marks.get(name)
        is_defined = name in self.user_ns and not is_lessons_own(name, self.user_ns[name])
        if is_defined and (mark is None or mark.outcome == "error"):
            self._may_start(f"The last try of {name}", "")
            with suppress(BaseException):
                self.check(name, self.user_ns[name])
            if mark is None or self._marks[name].outcome != "not attempted":
                mark = self._marks[name]
        own = [fate for code, fate in self._troubles if re.search(rf"\b{name}\b", code)]
        mark = mark or Mark("error" if own else "missing", f"{name} did not get defined.")
        if mark.outcome == BROKEN:
            raise RuntimeError(mark.reason)
        if mark.outcome == "correct":
            return Mark("correct")
        commands = ", ".join(f"`{code[:40]}`" for code in [*dict.fromkeys(self._skipped)][:3])
        shell = [f"A skipped shell command may be the cause: {commands}."] if commands else []
        if mark.outcome == "not attempted":
            if is_defined and self._checked[name] is not self.user_ns[name]:
                own.append(f"The last `check` got the stub; a later {name} was never checked.")
            return Mark(mark.outcome, " ".join(own[:1] + (shell if self._troubles else [])))
        causes = own or [fate for _, fate in self._troubles]
        return mark._replace(reason=" ".join([mark.reason, *causes[:1], *shell]))

    def _may_start(self, step: str, code: str) -> bool:
        """Log a step and start its time limit. Return False if it ended an earlier run."""
        if fate := self._job.fatal.get(step):
            self._troubles.append((code, f"{step} {fate}, and was left out."))
            return False
        self._step = step
        self._note(step)
        # A line may come here many times, as in a loop, and must not restart its time limit.
        if (place := step.partition(",")[0]) not in self._timed:
            self._timed.add(place)
            end_process_after(self._job.patience, self._log)
        return True

    def _note(self, step: str) -> None:
        self._log.write(f"{STEP}{step}\n".encode())

    def system(self, cmd: str, *_: Any, **__: Any) -> SList:
        """Note a shell command, and do not run it."""
        self._skipped.append(cmd)
        return SList()

    def showtraceback(self, *_: Any, **__: Any) -> None:
        """Do nothing, in place of whatever needs a screen."""

    getoutput, ask_exit, enable_gui = system, showtraceback, showtraceback

    def _tee(self, channel: str) -> Any:
        return nullcontext()  # IPython would keep all printed text in memory, however much
