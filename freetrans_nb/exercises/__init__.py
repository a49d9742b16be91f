"""Self-checks for the computer exercises. A notebook calls `check("name", your_function)`."""

import importlib
import pkgutil

from .answer import Answer, Verdict, judge
from .catalogue import EXERCISES, exercise

# Importing a file enters its checks in the catalogue, so a new file needs no mention here.
for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

CHECKS = {name: entry.test for name, entry in EXERCISES.items()}

__all__ = ["Answer", "Verdict", "check", "exercise", "grade"]


def grade(name: str, function: object) -> Verdict:
    """Try `function` as the answer to the exercise `name`."""
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise {name!r}; choose from {', '.join(EXERCISES)}.")
    return judge(EXERCISES[name].test, function, EXERCISES[name].hint)


def check(name: str, function: object) -> None:
    """Print the verdict. A wrong answer raises nothing, so Run All reaches the end."""
    print(grade(name, function))
