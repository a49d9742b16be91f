"""What a student calls in a notebook."""

import sys
from collections import Counter
from dataclasses import replace

from .answer import HEADINGS, SECONDS, Verdict, judge
from .catalogue import EXERCISES, by_number

_wrong_tries: Counter[str] = Counter()


def grade(
    name: str, function: object, seed: int | None = None, seconds: float = SECONDS
) -> Verdict:
    """Try `function` as the answer to the exercise `name`. A `seed` fixes the random inputs."""
    if name not in EXERCISES:
        names = ", ".join(entries[0].name for entries in by_number().values())
        raise ValueError(f"There is no exercise {name!r}; choose from {names}.")
    return judge(EXERCISES[name].test, function, EXERCISES[name].hint, seed, seconds)


def check(name: str, function: object) -> None:
    """Print the verdict. A wrong answer raises nothing, so Run All reaches the end.

    The first wrong try gets a counterexample alone. Later ones get a hint too.
    """
    verdict = grade(name, function)
    _wrong_tries[name] += verdict.outcome == "wrong"
    print(verdict if _wrong_tries[name] > 1 else replace(verdict, hint=""))


def progress() -> None:
    """List the computer exercises of the course, and grade those that this notebook has defined."""
    defined = {name: value for name, value in sys._getframe(1).f_globals.items() if callable(value)}
    outcomes = []
    for number, entries in by_number().items():
        entry = next((entry for entry in entries if entry.name in defined), entries[0])
        state = f"  in notebook {entry.lesson:02}"
        if entry.name in defined:
            outcomes.append(grade(entry.name, defined[entry.name]).outcome)
            state = f"{HEADINGS[outcomes[-1]][0]} {outcomes[-1]}"
        print(f"{number:>5}  {entry.name:24}{state}")
    if outcomes:
        print(f"In this notebook: {outcomes.count('correct')} of {len(outcomes)} correct.")
    else:
        print("No exercise is defined here yet. Run the cells of your answers first.")
