"""Run a student's function, and put what went wrong into words."""

import traceback
from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np

from ..sampling import Array

Outcome = Literal["correct", "wrong", "error", "not attempted"]
HEADINGS = {
    "correct": "✓ Correct.",
    "wrong": "✗ Not yet.",
    "error": "✗ Your function raised an exception.",
    "not attempted": "○ Not attempted.",
}


@dataclass(frozen=True)
class Verdict:
    """What a check found. `slip` names the mistake, if it is a usual one."""

    outcome: Outcome
    detail: str
    hint: str = ""
    slip: str = ""

    def __str__(self) -> str:
        lines = [f"{HEADINGS[self.outcome]} {self.detail}"]
        if self.slip:
            lines.append(f"  This looks like {self.slip}.")
        if self.hint:
            lines.append(f"  Hint: {self.hint}")
        return "\n".join(lines)


class Rejected(Exception):
    """Ends a check at its first failure."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(verdict.detail)
        self.verdict = verdict


class Answer:
    """A student's function under test. A check sets `case` and `hint` before it calls it."""

    def __init__(self, function: Callable[..., Any], hint: str = "") -> None:
        self._function = function
        self.case = ""  # the input in words, to serve as the counterexample
        self.hint = hint
        self.rng = np.random.default_rng(0)
        self.calls = 0

    def __call__(self, *arguments: Any, shape: tuple[int, ...] | None = ()) -> Array:
        """The result, as finite numbers of the given shape (None allows any)."""
        self.calls += 1
        try:
            with np.errstate(all="ignore"):
                result = self._function(*deepcopy(arguments))  # it may work in place
        except Rejected:
            raise
        except NotImplementedError:
            todo = "Replace `raise NotImplementedError` with your code and run the cell again."
            raise Rejected(Verdict("not attempted", todo)) from None
        except (Exception, SystemExit) as error:
            raise Rejected(Verdict("error", f"For {self.case}:\n{_describe(error)}")) from None
        return self._as_numbers(result, shape)

    def require(self, holds: object, otherwise: str, slip: str = "") -> None:
        """Reject the answer unless a property holds."""
        if not holds:
            raise Rejected(Verdict("wrong", f"For {self.case}, {otherwise}.", self.hint, slip))

    def expect(
        self,
        got: Array,
        wanted: Any,
        what: str = "the result",
        slips: Mapping[str, Any] | None = None,
        tolerance: float = 1e-7,
    ) -> None:
        """Reject unless got ≈ wanted. `slips` maps usual mistakes to what they would give."""
        wanted = np.broadcast_to(wanted, np.shape(got))
        if close(got, wanted, tolerance):
            return
        suspects = {**(slips or {}), "a wrong sign": -wanted}
        slip = ", or ".join(n for n, value in suspects.items() if close(got, value, tolerance))
        worst = np.unravel_index(np.abs(got - wanted).argmax(), wanted.shape)
        place = f" at index {[int(i) for i in worst]}" if worst else ""
        found = f"{what}{place} should be {wanted[worst] + 0.0:.6g} but is {got[worst] + 0.0:.6g}"
        self.require(False, found, slip)

    def _as_numbers(self, result: Any, shape: tuple[int, ...] | None) -> Array:
        self.require(result is not None, "your function returned None: it reached no `return`")
        try:
            numbers = np.real_if_close(np.asarray([*result] if isinstance(result, set) else result))
        except ValueError:
            numbers = np.asarray(None)
        self.require(numbers.dtype.kind != "c", "the result holds complex numbers")
        self.require(numbers.dtype.kind in "biuf", "the result is not made of real numbers")
        if shape == () and numbers.size == 1:
            numbers = numbers.reshape(())
        wanted = "be one number" if shape == () else f"have shape {shape}"
        self.require(
            shape in (None, numbers.shape),
            f"the result should {wanted} but has shape {numbers.shape}",
        )
        self.require(np.isfinite(numbers).all(), "the result holds NaN or infinity")
        return numbers.astype(float)


def judge(test: Callable[[Answer], None], function: object, hint: str = "") -> Verdict:
    """Put `function` through `test`."""
    if not callable(function):
        return Verdict("wrong", "Pass the function itself to `check`, without calling it.")
    answer = Answer(function, hint)
    try:
        test(answer)
    except Rejected as rejection:
        return rejection.verdict
    return Verdict("correct", f"Your function passed on all {answer.calls} inputs.")


def close(got: Any, wanted: Any, tolerance: float = 1e-7) -> bool:
    """Whether the two agree, relative to the size of `wanted`."""
    return bool(np.abs(got - wanted).max() <= tolerance * np.abs(wanted).max() + 1e-10)


def _describe(error: BaseException) -> str:
    """The exception, under the line of the student's function from which it came."""
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if Path(frame.filename).parent != Path(__file__).parent]
    lines = [f"  line {frame.lineno}, in {frame.name}: {frame.line}" for frame in theirs[:1]]
    return "\n".join([*lines, f"  {type(error).__name__}: {error}"])
