"""Stop a student's function that runs too long, and cut its output if it prints too much.

The limit counts processor time, so that a busy machine gives the same verdict as an idle one.
JupyterLite has no threads or subprocesses, and Windows has no alarm signal. So the time is read
by a trace function (see `sys.settrace`), which Python calls before each line on every platform.
This cannot stop one long call into compiled code, such as a huge matrix product.
"""

import bdb
import dis
import io
import sys
import time
import weakref
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from sys import settrace  # the original: debugpy later swaps in one that prints a warning
from types import FrameType
from typing import Any, TextIO

MAX_PRINTED = 10_000  # characters that a function may print during one check
WAITING = 10  # the limit by the clock, for code that sleeps or waits, is this many times as long
GRACE = 0.05  # extra seconds after the limit, for `finally` and `with` blocks to finish
LIBRARIES = {"freetrans_nb", *sys.stdlib_module_names}
# The bytecode of `while True: pass`. Python reports no new line in it, so we trace its opcodes.
JUMP_TO_ITSELF = bytes([dis.opmap["JUMP_BACKWARD"], 1])
# A browser does not tell processor time, so in JupyterLite the clock stands in for it.
processor_time = time.monotonic if sys.platform == "emscripten" else time.process_time


class Allowance:
    """Limits each call of a student's function to `seconds`, and all its output to MAX_PRINTED."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._next_look: float | None = None  # by the clock; None between calls
        self._out, self._err = _Capped(sys.stdout), _Capped(sys.stderr)

    def run(self, work: Callable[[], Any]) -> Any:
        """Return `work()`, or raise `OutOfTime`. Under a debugger there is no time limit."""
        earlier = sys.gettrace()
        with redirect_stdout(self._out), redirect_stderr(self._err):
            if _is_debugging():
                return work()
            self._passed = ""  # the limit that this call has passed, in words
            self._allow(self.seconds)
            settrace(self._trace)
            try:
                return work()
            finally:
                self._next_look = None
                settrace(earlier)

    def _allow(self, seconds: float) -> None:
        self._processor_end = processor_time() + seconds
        self._clock_end = time.monotonic() + WAITING * seconds
        self._next_look = time.monotonic() + seconds

    def _limit_passed(self) -> str:
        """The limit that has been passed, in words. If none has, say when to look again."""
        if (left := self._processor_end - processor_time()) <= 0:
            return f"{self.seconds:g} s of processor time"
        self._next_look = min(time.monotonic() + left, self._clock_end)
        return f"{WAITING * self.seconds:g} s" if time.monotonic() > self._clock_end else ""

    def _trace(self, frame: FrameType, event: str, _: object) -> Any:
        """Python calls this at each call and line. Past a limit, it raises `OutOfTime`."""
        if self._next_look is None or frame.f_code.co_filename == __file__:
            return None
        # The clock is much quicker to read than the processor time.
        if time.monotonic() >= self._next_look and (limit := self._limit_passed()):
            self._allow(0 if self._passed else GRACE)
            self._passed = self._passed or limit
            # Python turns tracing off when a trace function raises, so a loop with a bare `except`
            # could run for ever. When Python discards this copy, `_resume` turns tracing back on.
            frame.f_trace = partial(self._trace)
            weakref.finalize(frame.f_trace, self._resume, frame)
            raise OutOfTime(self._passed)
        if event == "call":
            if not is_students(frame):
                return None  # for speed, trace a library's calls but not its lines
            frame.f_trace_opcodes = JUMP_TO_ITSELF in frame.f_code.co_code
        return self._trace

    def _resume(self, frame: FrameType) -> None:
        if self._next_look is not None:
            frame.f_trace = self._trace
            settrace(self._trace)


class OutOfTime(BaseException):
    """The limit in the message has passed. A student's `except Exception` does not catch this."""


def _is_debugging() -> bool:
    """Whether a debugger is attached: pdb, or debugpy, which JupyterLab and VS Code use."""
    if isinstance(getattr(sys.gettrace(), "__self__", None), bdb.Bdb):
        return True
    debugpy = sys.modules.get("debugpy")
    return debugpy is not None and debugpy.is_client_connected()


def is_students(frame: FrameType) -> bool:
    """Whether a stack frame is running the student's own code, rather than a library."""
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    return package not in LIBRARIES and "-packages" not in frame.f_code.co_filename


class _Capped(io.TextIOBase):
    """A stream that passes on only MAX_PRINTED characters. Endless output freezes a browser."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._room = stream, MAX_PRINTED

    def write(self, text: str) -> int:
        if self._room >= 0:
            notice = "\n[The rest of the output is left out.]\n" if len(text) > self._room else ""
            self._stream.write(text[: self._room] + notice)
            self._room -= len(text)
        return len(text)
