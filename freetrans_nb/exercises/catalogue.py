"""The list of the course's computer exercises, which the decorator `@exercise` fills."""

import re
from collections.abc import Callable, Container
from dataclasses import dataclass
from types import FunctionType

from .answer import Answer

Check = Callable[[Answer], None]


@dataclass(frozen=True)
class Exercise:
    """One computer exercise. `name` is the function that students write, and `test` checks it."""

    name: str
    number: str
    lesson: int
    test: Check
    hint: str
    retired: bool


EXERCISES: dict[str, Exercise] = {}


def exercise(number: str, hint: str = "", retired: bool = False) -> Callable[[Check], Check]:
    """A decorator that makes a function the check of an exercise.

    The function takes an `Answer`, and has the name of the function that students must write.
    docs/homework.md has a complete example, under "Add an exercise".

    Parameters
    ----------
    number : str
        The exercise's number, such as "2.4" for the fourth exercise of lesson 02.
    hint : str, optional
        What `check` adds from a student's second wrong try.
    retired : bool, default False
        True if the notebook now sets another task. The check stays for students with an old copy.
    """
    if not isinstance(number, str) or not re.fullmatch(r"\d+\.\d+", number):
        raise ValueError(f'Give the number as text, as in @exercise("2.4"), not {number!r}.')

    def enter(test: Check) -> Check:
        new = Exercise(test.__name__, number, int(number.partition(".")[0]), test, hint, retired)
        for old in EXERCISES.values():
            if old.name == new.name and old.number != number:
                raise ValueError(f"Exercise {old.number} is called {old.name} already; rename one.")
            if old.number == number and old.name != new.name and not (old.retired or retired):
                raise ValueError(f"Exercise {number} is {old.name} already; renumber {new.name}.")
        EXERCISES[new.name] = new
        return test

    return enter


def is_lessons_own(name: str, value: object) -> bool:
    """Whether `value` is what another lesson calls by this exercise's name, and so is no answer.

    Students keep their notebooks, so a new name in the lesson would not do. 14 has a loop
    `fixed_point(step, u)`, and 01 and 04 have a matrix `second_difference`.
    """
    if name == "fixed_point" and isinstance(value, FunctionType):
        return value.__code__.co_varnames[:2] == ("step", "u")
    return name == "second_difference" and getattr(value, "ndim", None) == 2


def by_number(names: Container[str] = ()) -> dict[str, Exercise]:
    """The exercises in course order, one for each number.

    A retired exercise shares its number with the one that replaced it. It is chosen only if
    `names`, the functions in a student's notebook, has its name and lacks that of the new one.
    """

    def rank(entry: Exercise) -> tuple[int, ...]:  # of equal numbers, the dict keeps the last
        return (*map(int, entry.number.split(".")), entry.name in names, not entry.retired)

    return {entry.number: entry for entry in sorted(EXERCISES.values(), key=rank)}
