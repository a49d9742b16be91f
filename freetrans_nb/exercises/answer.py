"""Run a student's function, and put what went wrong into words."""

import traceback
from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Literal, NoReturn

import numpy as np

from ..inputs.aliases import Array
from .allowance import Allowance, OutOfTime, is_students
from .results import NotNumbers, real_numbers

SECONDS = 10.0  # of processor time, for one call of a student's function
Outcome = Literal["correct", "wrong", "error", "not attempted"]
HEADINGS = {
    "correct": "✓ Correct.",
    "wrong": "✗ Not yet.",
    "error": "✗ Your function raised an exception.",
    "not attempted": "○ Not attempted.",
}


@dataclass(frozen=True)
class Verdict:
    """The result of testing an answer, as `grade` returns it. Print it to see what `check` shows.

    Attributes
    ----------
    outcome : {"correct", "wrong", "error", "not attempted"}
        "error" means that the function raised an exception.
    detail : str
        The reason: for a wrong answer, an input on which it fails.
    hint : str
        The exercise's hint if the answer is wrong, or else "".
    slip : str
        The usual mistake that explains the results, such as "a missing h²", or else "".
    """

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


@dataclass(eq=False)
class Rejected(Exception):
    """Raised to stop a check at the first input on which the answer fails."""

    verdict: Verdict


class Answer:
    """A student's function, wrapped for testing. Each exercise's check is given one.

    For each input, the check sets `case`, calls this object in place of the function, and judges
    the result with `expect` or `require`. docs/homework.md has a complete example.

    Parameters
    ----------
    function : callable
        The student's function.
    hint : str, optional
        Goes into the verdict if the answer is wrong.
    seconds : float, default 10
        The processor time for each call. By the clock, a call may take ten times as long.

    Attributes
    ----------
    case : str
        The current input in words. A failure is reported as "For <case>, <reason>."
    rng : numpy.random.Generator
        The source of random inputs. A right answer must pass with every seed.
    calls : int
        How often the function has been called.
    suspects : list of str
        After a failure, the usual mistakes that would give the wrong result seen there.
    """

    def __init__(
        self, function: Callable[..., Any], hint: str = "", seconds: float = SECONDS
    ) -> None:
        self._function = function
        self._allowance = Allowance(seconds)
        self.case = "one of the inputs"
        self.hint = hint
        self.rng = np.random.default_rng(0)
        self.calls = 0
        self.suspects: list[str] = []

    def __call__(self, *arguments: Any, shape: tuple[int, ...] | None = ()) -> Array:
        """Call the student's function, and return its result as a real array of this `shape`.

        The default asks for one number, and None allows any shape. The answer is rejected if it
        raises an exception, runs out of time or returns anything else.
        """
        self.calls += 1
        copies = deepcopy(arguments)  # the function may change its arguments
        try:
            with np.errstate(all="ignore"):
                numbers = self._allowance.run(lambda: real_numbers(self._function(*copies)))
        except Rejected:
            raise
        except OutOfTime as limit:
            self.reject(f"your function had not stopped after {limit}")
        except NotNumbers as flaw:
            self.reject(f"the result {flaw}")
        except (Exception, SystemExit) as error:
            raise Rejected(_verdict_on(error, self.case)) from None
        if shape is None:
            return numbers
        # Ignore axes of length one: accept (n, 1) for (n,), and (1,) for a number.
        fits = numbers.squeeze().shape == tuple(length for length in shape if length != 1)
        wanted = "be one number" if shape == () else f"have shape {shape}"
        self.require(fits, f"the result should {wanted} but has shape {numbers.shape}")
        return numbers.reshape(shape)

    def reject(self, reason: str, slip: str = "") -> NoReturn:
        """Stop the check with the verdict "wrong". `slip` names the mistake, if it is known."""
        raise Rejected(Verdict("wrong", f"For {self.case}, {reason}.", self.hint, slip))

    def require(
        self,
        holds: object,
        otherwise: str,
        slip: str = "",
        slips: Mapping[str, object] | None = None,
    ) -> None:
        """Reject the answer, with the reason `otherwise`, unless `holds` is true.

        `slips` maps the name of each usual mistake to whether it would explain this result. The
        verdict names one only if it explains the results on every input. A mistake given as `slip`
        is named with no such test, so give it only if you are certain.
        """
        if not holds:
            self.suspects = [name for name, fits in (slips or {}).items() if fits]
            self.reject(otherwise, slip)

    def expect(
        self,
        got: Array,
        wanted: Any,
        what: str = "the result",
        slips: Mapping[str, Any] | None = None,
        tolerance: float = 1e-7,
    ) -> None:
        """Reject the answer unless got ≈ wanted. The reason calls the quantity `what`.

        `slips` maps the name of each usual mistake to the result that it would give. The verdict
        names one only if it matches on every input, so pass the same names with each input.
        `tolerance` is relative to the largest entry of `wanted`.
        """
        wanted = np.broadcast_to(wanted, np.shape(got))
        slips = {**(slips or {}), "a wrong sign": -wanted}
        fits = {name: close(got, value, tolerance) for name, value in slips.items()}
        holds = close(got, wanted, tolerance)
        self.require(holds, "" if holds else _largest_error(what, got, wanted), slips=fits)


class Diagnosis(Answer):
    """A wrong answer in a second run of its check, which finds out what the mistake was.

    On one input, a wrong result may match a usual mistake by coincidence. So this run carries on
    after a failure, and removes from `suspects` each mistake that does not match some result. It
    raises `Rejected` when none is left.
    """

    def require(
        self,
        holds: object,
        otherwise: str,
        slip: str = "",
        slips: Mapping[str, object] | None = None,
    ) -> None:
        # A mistake that `slips` does not list should not matter here, so the result must be right.
        self.suspects = [name for name in self.suspects if (slips or {}).get(name, holds)]
        super().require(self.suspects, otherwise)


def close(got: Any, wanted: Any, tolerance: float = 1e-7) -> bool:
    """Whether ‖got − wanted‖ ≤ tolerance × ‖wanted‖ + 1e-10, in the max norm."""
    error = np.abs(got - wanted).max(initial=0)
    return bool(error <= tolerance * np.abs(wanted).max(initial=0) + 1e-10)


def told_apart(first: float, second: float, digits: int = 6) -> tuple[str, str]:
    """Format two numbers with `digits` digits, or more if that is needed to show they differ."""
    while digits < 17 and f"{first:.{digits}g}" == f"{second:.{digits}g}":
        digits += 1
    return f"{first + 0.0:.{digits}g}", f"{second + 0.0:.{digits}g}"


def _largest_error(what: str, got: Array, wanted: Array) -> str:
    """The entry at which `got` is furthest from `wanted`, in words."""
    worst = np.unravel_index(np.abs(got - wanted).argmax(), wanted.shape)
    place = f" at index {[int(i) for i in worst]}" if worst else ""
    right, theirs = told_apart(wanted[worst], float(got[worst]))
    return f"{what}{place} should be {right} but is {theirs}"


def _verdict_on(error: BaseException, case: str) -> Verdict:
    """The verdict on a function that raised `error`. It quotes the student's line that failed."""
    frames = list(traceback.walk_tb(error.__traceback__))
    if isinstance(error, NotImplementedError) and is_students(frames[-1][0]):
        todo = "Replace `raise NotImplementedError` with your code and run the cell again."
        return Verdict("not attempted", todo)
    theirs = traceback.StackSummary.extract([pair for pair in frames if is_students(pair[0])][-1:])
    lines = [f"  line {frame.lineno}, in {frame.name}: {frame.line}" for frame in theirs]
    cause = f"  {type(error).__name__}: {error}"[:1000]
    return Verdict("error", "\n".join([f"For {case}:", *lines, cause]))
