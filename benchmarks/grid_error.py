"""The estimates of the error against fine grids: their misses and false alarms."""

from functools import partial

import numpy as np

import freetrans_nb as ft
from freetrans_nb.course.console import say
from tests.support.hard_problems import stiff_phase
from tests.support.independent import random_problem

FIRST_SEED = 600_000  # clear of the seeds that the estimate was tuned on
GRIDS = {1: (17, 201, 16), 2: (17, 65, 4), 3: (9, 17, 3)}  # nodes a side, and the refinement
CHOICES = {"defaults": {}, "best": {"eps": "auto", "boundary": "cut"}}
# Each row of the table: its problems, their dimension, the options and the seeds.
ROWS = [
    ("mild", random_problem, 1, "defaults", range(0, 100, 2)),
    ("mild", random_problem, 1, "best", range(1, 100, 2)),
    ("mild", random_problem, 2, "defaults", range(0, 200, 2)),
    ("mild", random_problem, 2, "best", range(1, 200, 2)),
    ("stiff", stiff_phase, 1, "defaults", range(200)),
    ("stiff", stiff_phase, 2, "defaults", range(60)),
    ("stiff", stiff_phase, 3, "defaults", range(20)),
    ("harsh", partial(random_problem, harsh=True), 1, "defaults", range(100_000, 100_300)),
]
LEGEND = """grid: the error against a fine grid with the same eps and cut arms, over the range of u
ratio: the estimate over that error, between its 10th and 90th percentile
off: answers over 5 % from a fine grid with eps="auto";  missed: those of them with no warning
worst: the largest such error among the answers with no warning
good: answers under 1 % from it;  alarms: those of them with a warning
"""


def error(solution: ft.Solution, refinement: int, eps: float | str) -> float:
    """The distance to the solution that a much finer grid finds from this one."""
    problem, grid = solution.scheme.problem, solution.grid
    options = {"eps": eps, "boundary": "cut", "guess": solution, "tol": 1e-7, "quiet": True}
    fine = ft.solve(problem, h=grid.h / refinement, **options)
    assert fine.converged
    difference = (solution.u - fine.u[(slice(None, None, refinement),) * grid.dim])[grid.inside]
    return abs(difference).max() / np.ptp([*fine.u[fine.grid.inside], *fine.scheme.system.g])


def trial(make, dim: int, choice: str, seed: int) -> tuple[float, float, bool]:
    """The grid's estimated error over its true one, the whole error, and whether a note warns."""
    low, high, refinement = GRIDS[dim]
    n = round(low * (high / low) ** np.random.default_rng(seed).random())
    s = ft.solve(make(seed, dim), n, quiet=True, **CHOICES[choice])
    whole = error(s, refinement, "auto")
    grid = whole if choice == "best" else error(s, refinement, s.eps)
    # With constant data u can be a parabola, on which the grid makes no error to compare with.
    is_exact = s.grid_error is None or grid < 1e-6
    return np.nan if is_exact else s.grid_error / grid, whole, bool(s.notes)


def main() -> None:
    say(LEGEND)
    say("                    problems  ratio         off  missed  worst  good  alarms")
    for name, make, dim, choice, seeds in ROWS:
        rows = [trial(make, dim, choice, FIRST_SEED + seed) for seed in seeds]
        ratio, whole, warns = map(np.array, zip(*rows, strict=True))
        low, high = np.nanpercentile(ratio, [10, 90])
        off, good = whole > 0.05, whole < 0.01
        say(
            f"{dim}D {name:6}{choice:11}{len(rows):8}  {low:.1f} to {high:4.1f}{off.sum():6}"
            f"{(off & ~warns).sum():8}{whole[~warns].max(initial=0):7.1%}"
            f"{good.sum():6}{(good & warns).sum():8}"
        )
