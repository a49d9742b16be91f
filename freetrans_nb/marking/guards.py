"""Keep a notebook from doing harm by accident. This is no sandbox."""

import faulthandler
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from ..exercises import EXERCISES, Answer, Verdict
from ..exercises.allowance import WAITING

MAX_MEMORY = 4 * 2**30
MAX_WRITTEN = 10**8  # bytes in one file
NO_PROGRAM = "the marker starts no program"
# The audit events (see `sys.addaudithook`) of starting a program and of changing a file.
COMMANDS = {"os.exec", "os.posix_spawn", "os.spawn", "os.system", "subprocess.Popen"}
CHANGES = {"os.mkdir", "os.remove", "os.rename", "os.rmdir", "os.truncate", "shutil.rmtree"}


class Barred(PermissionError):
    """Raised by code that would work in a student's kernel, but that the marker forbids."""


def confine(handed_in: Path, scratch: Path) -> None:
    """Forbid this process to read the keyboard, start a program or change a file in `handed_in`.

    The temporary folder `scratch` stays writable, even if it lies in `handed_in`.
    """

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event in COMMANDS or event == "builtins.input":
            raise Barred(NO_PROGRAM if event in COMMANDS else "the marker gives no input")
        if event in CHANGES or event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR):
            for name in arguments[: 2 if event == "os.rename" else 1]:
                path = scratch if isinstance(name, int) else Path(os.fsdecode(name)).resolve()
                if path.is_relative_to(handed_in) and not path.is_relative_to(scratch):
                    raise Barred("the marker changes nothing that was handed in")

    sys.addaudithook(audit)
    if sys.platform != "win32":  # a runaway loop gets an error before memory or disk is full
        import resource

        for kind, most in ((resource.RLIMIT_AS, MAX_MEMORY), (resource.RLIMIT_FSIZE, MAX_WRITTEN)):
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def end_process_after(seconds: float, log: BinaryIO) -> None:
    """End this process after so much more processor time, or WAITING times as long by the clock.

    This works even inside compiled code, and replaces any earlier limit. A traceback goes to `log`;
    if the clock ran out, it starts with "Timeout". Windows has only the limit by the clock.
    """
    faulthandler.dump_traceback_later(WAITING * seconds, exit=True, file=log)
    if sys.platform != "win32":
        faulthandler.register(signal.SIGPROF, file=log, chain=True)  # then the signal kills
        signal.setitimer(signal.ITIMER_PROF, seconds)


def remember_checks() -> Callable[[], None]:
    """Save the state of the checks, and return a function that undoes any later change to it."""
    package = Answer.__module__.rpartition(".")[0]
    modules = [module for name, module in sys.modules.items() if name.startswith(package)]
    owners = *modules, Answer, Verdict
    saved = [(owner, name, value) for owner in owners for name, value in vars(owner).items()]
    catalogue = dict(EXERCISES)

    def restore() -> None:
        EXERCISES.update(catalogue)
        for owner, name, value in saved:
            if vars(owner).get(name) is not value:
                setattr(owner, name, value)

    return restore
