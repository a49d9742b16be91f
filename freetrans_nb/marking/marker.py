"""Mark submissions: a kernel for each student, and a cleared desk for each answer."""

import asyncio
import os
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..exercises.catalogue import Exercise, by_number
from .files import Entry, Unreadable
from .kernel import Crashed, Kernel, Lost
from .notebook import Notebook
from .statements import Statement
from .submissions import Submission

PATIENCE = 6  # times the limit on one call: for a whole check, or a statement that it needs
MAX_COPIED = 5 * 10**7  # bytes of a student's own modules and data
MAX_KERNELS = 8


@dataclass(frozen=True)
class Mark:
    """One of `grade`'s outcomes, or "missing", and the reason."""

    task: Exercise
    outcome: str
    reason: str = ""
    slip: str = ""


Marks = dict[str, Mark]  # by the number of the exercise


def mark_all(
    submissions: list[Submission], seconds: float, tick: Callable[[], object]
) -> list[Marks]:
    """Each student's marks. `tick` is called after every exercise."""

    async def everyone() -> list[Marks]:
        turns = asyncio.Semaphore(min(_cores(), MAX_KERNELS))

        async def one(submission: Submission) -> Marks:
            async with turns:
                with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                    return await _Marker(submission, Path(scratch), seconds).mark(tick)

        return await asyncio.gather(*map(one, submissions))

    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:  # as ZeroMQ on Windows
        return runner.run(everyone())


class _Marker:
    """Marks one student, in a scratch folder."""

    def __init__(self, submission: Submission, scratch: Path, seconds: float) -> None:
        self._submission, self._scratch, self._seconds = submission, scratch, seconds
        self._kernel = Kernel(scratch)
        self._fatal: dict[Statement, str] = {}  # statements that cost a kernel, and how

    async def mark(self, tick: Callable[[], object]) -> Marks:
        marks = {}
        try:
            for number, (task, *_) in by_number().items():
                marks[number] = Mark(task, "missing")
                if notebook := self._submission.lessons.get(task.lesson):
                    (task,) = [t for t in notebook.tasks(task.lesson) if t.number == number]
                    marks[number] = await self._mark_answer(notebook, task)
                tick()
        finally:
            await self._kernel.stop()
        return marks

    async def _mark_answer(self, notebook: Notebook, task: Exercise) -> Mark:
        program = notebook.program
        plans = program.plans(task.name)
        if not plans:
            if flaw := program.syntax_error(task.name):
                return Mark(task, "error", flaw)
            if program.has_stub(task.name):
                return Mark(task, "not attempted")
            return Mark(task, "missing", f"{notebook.entry.path} does not define {task.name}.")

        folder, tried = self._folder_for(notebook.entry), []
        for plan in plans:
            mark = await self._follow(plan, task, folder)
            if mark.outcome == "correct":
                return mark
            tried.append(mark)
        if tried[0].outcome == "error" and "NameError" in tried[0].reason:
            return Mark(task, "error", " ".join([tried[0].reason, *program.broken]))
        return tried[0]

    async def _follow(self, plan: list[Statement], task: Exercise, folder: Path) -> Mark:
        """Run the statements of a plan, then the check. Go round a statement that is fatal."""
        # The same code always gets the same inputs, and so the same mark; other code gets others.
        seed = zlib.crc32("".join(statement.source for statement in plan).encode(errors="replace"))
        patience = PATIENCE * self._seconds
        while True:
            running, used = None, self._kernel.used
            try:
                await self._kernel.clear(folder)
                for running in [s for s in plan if s not in self._fatal]:
                    await self._kernel.run(running.source, patience)
                running = None
                report = await self._kernel.grade(task.name, seed, self._seconds, patience)
                break
            except Lost as loss:
                if used and isinstance(loss, Crashed):
                    continue  # an earlier answer may be to blame, so try a fresh kernel
                if running is None:
                    return Mark(task, "error", f"The answer {loss}.")
                line = running.source.partition("\n")[0]
                self._fatal[running] = f"`{line}` in code cell {running.cell} {loss}."

        verdict = report["verdict"]
        causes = [self._fatal[s] for s in plan if s in self._fatal]
        causes += [f"A statement that it needs raised {error}." for error in report["errors"][:1]]
        reason = " ".join([verdict["detail"], *causes])
        return Mark(task, verdict["outcome"], reason, verdict["slip"])

    def _folder_for(self, notebook: Entry) -> Path:
        """A scratch copy of the modules and data beside a notebook, or below it."""
        beside = notebook.parts[:-1]
        folder = self._scratch / f"{zlib.crc32(repr(beside).encode()):x}"
        if not folder.exists():
            folder.mkdir(parents=True)
            room = MAX_COPIED
            for entry in sorted(self._submission.other_files, key=lambda entry: entry.size):
                target = folder.joinpath(*entry.parts[len(beside) :])
                if entry.parts[: len(beside)] == beside and (room := room - entry.size) >= 0:
                    with suppress(Unreadable, OSError, ValueError):
                        if target.resolve().is_relative_to(folder.resolve()):
                            target.parent.mkdir(parents=True, exist_ok=True)
                            target.write_bytes(entry.read())
        return folder


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
