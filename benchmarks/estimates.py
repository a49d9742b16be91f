"""The CPU time of both estimates of the error, against that of the solve itself."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import freetrans_nb as ft
from freetrans_nb.course.console import say
from tests.support import hard_problems as hard
from tests.support.independent import random_problem

from .cases import CASES
from .robustness import COUNTS, FIRST_SEED, problems, timed

TIMES, SECONDS = 3, 0.5  # the estimates may take so many times the solve, or this long if more
RANDOM = {1: (40, 11, 20_000), 2: (40, 9, 160), 3: (15, 7, 36)}  # problems, and nodes a side
STIFF = ((1, 201), (2, 65), (3, 17))  # the dimension, and nodes a side
OPTIONS = ({}, {"eps": "auto"}, {"eps": "auto", "boundary": "cut"})
LEGEND = f"""cost: the time of the estimates over that of the solve
share: their time over the limit, which is {TIMES} times the solve, or {SECONDS} s if that is more
unknown: solutions that got no estimate of the grid's error
"""
Case = tuple[ft.Problem, int, dict]


def random_cases(dim: int, harsh: bool) -> Iterator[Case]:
    """Seeded problems, on grids of all sizes and with each choice of options in turn."""
    count, low, high = RANDOM[dim]
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        n = round(low * (high / low) ** np.random.default_rng(seed).random())
        yield random_problem(seed, dim, harsh), n, OPTIONS[seed % 3]


def groups() -> Iterator[tuple[str, list[Case]]]:
    """The rows of the table."""
    for dim in RANDOM:
        for harsh in (False, True):
            yield f"{dim}D {'harsh' if harsh else 'mild'}", list(random_cases(dim, harsh))
    harsh_ones = [case for dim in COUNTS for case in problems(dim, harsh=True)]
    yield "robustness", [(problem, n, {"eps": eps}) for _, problem, n, eps in harsh_ones]
    yield "high contrast", [(hard.high_contrast(s), 138, OPTIONS[1]) for s in (None, *range(9))]
    stiff = [(hard.stiff_phase(FIRST_SEED + k, dim), n) for k in range(20) for dim, n in STIFF]
    yield "stiff phase", [(problem, n, {}) for problem, n in stiff]
    F = ft.pucci(1, 30)
    pucci = replace(hard.ARC, F1=F, F2=F, f=1.0, g=0.0)
    awkward = [(hard.spheres(), 37), (hard.wave_front(), 64), (hard.ARC, 513), (pucci, 65)]
    yield "awkward", [(problem, n, options) for problem, n in awkward for options in OPTIONS[::2]]
    yield "N = 250", [(case, 250, options) for case in CASES.values() for options in OPTIONS[::2]]


def trial(problem: ft.Problem, n: int, options: dict) -> tuple[float, float, bool]:
    """The cost, the share of the limit, and whether the grid's error stayed unknown."""
    solution, solving = timed(ft.solve, problem, n, **options)
    start = time.process_time()
    _, grid_error = solution.eps_error, solution.grid_error
    estimating = time.process_time() - start
    return estimating / solving, estimating / max(TIMES * solving, SECONDS), grid_error is None


def main() -> None:
    say(LEGEND)
    say("               problems  median cost  worst share  unknown")
    for name, cases in groups():
        costs, shares, unknown = zip(*(trial(*case) for case in cases), strict=True)
        say(f"{name:15}{len(cases):8}{np.median(costs):13.2f}{max(shares):13.2f}{sum(unknown):9}")
