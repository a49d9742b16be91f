"""Self-checks for the computer exercises. A notebook calls `check("name", your_function)`."""

from . import barriers, convergence, euler, examples, fixed_points, operators, stencils
from .answer import Verdict, judge

CHECKS = {
    test.__name__: test
    for topic in (operators, stencils, barriers, euler, fixed_points, convergence, examples)
    for test in topic.CHECKS
}

__all__ = ["Verdict", "check", "grade"]


def grade(name: str, function: object) -> Verdict:
    """Try `function` as the answer to the exercise `name`."""
    if name not in CHECKS:
        raise ValueError(f"There is no exercise {name!r}; choose from {', '.join(CHECKS)}.")
    return judge(CHECKS[name], function)


def check(name: str, function: object) -> None:
    """Print the verdict. A wrong answer raises nothing, so Run All reaches the end."""
    print(grade(name, function))
