"""Mark the submissions, as many notebooks at a time as there are cores."""

import errno
import os
import pickle
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

from tqdm import tqdm

from ..exercises.allowance import WAITING
from .files import Entry, Refused, Unreadable, beside, is_notebook
from .job import STEP, Job, Mark
from .notebook import Notebook
from .submissions import Submission
from .worker import Workers

MAX_COPIED = 5 * 10**7  # bytes of a student's own modules and data
MAX_WORKERS = 8


class Marker:
    """Marks what was found under `path`. One call of an answer may take `seconds`."""

    def __init__(self, path: Path, seconds: float) -> None:
        self._path, self._seconds, self._workers = path.resolve(), seconds, Workers()

    def mark(self, submissions: list[Submission]) -> str:
        """Give each submission its marks, and return a line for each failure of the marker's own.

        A student gets no marks if such a failure, or Ctrl+C, kept one of their notebooks from
        being marked.
        """
        pool = ThreadPoolExecutor(min(_cores(), MAX_WORKERS))
        try:
            owners = {notebook: s for s in submissions for notebook in s.lessons.values()}
            runs = {n: pool.submit(self._mark_notebook, s, n) for n, s in owners.items()}
            bar = tqdm(total=len(runs), unit=" notebooks", leave=False, disable=None)
            with suppress(KeyboardInterrupt), bar:
                # Wait in short spells, since on Windows Ctrl+C cannot interrupt a wait.
                while waiting := wait(runs.values(), 0.2).not_done:
                    bar.update(len(runs) - len(waiting) - bar.n)
            # Note which runs have ended, before the others are killed.
            errors = {notebook: run.exception() for notebook, run in runs.items() if run.done()}
        finally:
            self._workers.close()
            pool.shutdown(cancel_futures=True)
        marks = {notebook: runs[notebook].result() for notebook in errors if not errors[notebook]}
        for submission in submissions:
            submission.record(marks)
        return "".join(
            f"The marker itself failed on {notebook.entry.path}: {error}\n"
            for notebook, error in errors.items()
            if error
        )

    def _mark_notebook(self, submission: Submission, notebook: Notebook) -> dict[str, Mark]:
        """The marks by exercise number. If a statement hangs or crashes, run again without it."""
        tasks = [task for task in submission.tasks if submission.lessons[task.lesson] is notebook]
        if notebook.is_untouched():
            return {task.number: Mark("not attempted") for task in tasks}
        names, files = [task.name for task in tasks], submission.files + beside(self._path)
        fatal: dict[str, str] = {}
        deaths: list[str] = []  # the statement or check in which each run died
        while True:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as place:
                scratch = Path(place).resolve()
                folder = _copy(files, notebook, scratch / "files")
                job = Job(notebook.code, names, self._seconds, fatal, self._path, scratch, folder)
                self._workers.run(job)
                with suppress(OSError, EOFError):
                    marks = pickle.loads(job.result.read_bytes())
                    return {task.number: marks[task.name] for task in tasks}
                log = job.log.read_text("utf-8", "replace") if job.log.exists() else ""
            # The log ends with the last step to start and, if its time ran out, a traceback.
            step, _, alarm = log.rpartition(STEP)[2].partition("\n")
            if step in fatal or not step:
                raise Refused("Python ended outside the notebook's code. Look for an error above.")
            if alarm.startswith("Timeout"):
                fatal[step] = f"had not stopped after {WAITING * job.patience:g} s"
            elif alarm:
                fatal[step] = f"had not stopped after {job.patience:g} s of processor time"
            elif step in deaths:  # died here twice; once could be the system killing the process
                fatal[step] = "crashed Python"
            deaths.append(step)


def _copy(files: list[Entry], notebook: Notebook, root: Path) -> Path:
    """Copy a student's modules and data to `root`. Return the notebook's folder there."""
    wanted = {  # of two uploads with one name, the later wins
        entry.parts: entry
        for entry in sorted(files, key=lambda entry: (entry.sent, entry.modified))
        if not is_notebook(entry.parts[-1]) or Path(entry.parts[-1]).stem in notebook.text
    }
    room = MAX_COPIED
    for entry in sorted(wanted.values(), key=lambda entry: entry.size):
        target = root.joinpath(*entry.parts)
        try:
            if (room := room - entry.size) >= 0 and target.resolve().is_relative_to(root):
                (target if entry.is_folder else target.parent).mkdir(parents=True, exist_ok=True)
                target.write_bytes(entry.read())
        except (Unreadable, OSError, ValueError) as error:
            if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
                raise  # a full disk is not the student's fault
    with suppress(OSError, ValueError):
        (folder := root.joinpath(*notebook.entry.parts[:-1])).mkdir(parents=True, exist_ok=True)
        return folder
    return root.parent


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
