"""Seeded random problems from the default guess, judged by a residual written a second way."""

import freetrans_nb as ft
from tests.independent import random_problem, random_size, relative_residual

COUNTS = {1: 600, 2: 300, 3: 100}
FIRST_SEED = 300_000  # clear of the seeds that the tests use, and that "auto" was tuned on
LIMITS = {"auto": None, "picard": 100, "newton": 100}  # outer steps; None is the default


def main() -> None:
    print("dimension  problems      auto    picard    newton")
    for dim, count in COUNTS.items():
        solved = dict.fromkeys(LIMITS, 0)
        for seed in range(FIRST_SEED, FIRST_SEED + count):
            problem, n = random_problem(seed, dim), random_size(seed, dim)
            for method, n_max in LIMITS.items():
                s = ft.solve(problem, n, method=method, n_max=n_max, quiet=True)
                solved[method] += bool(s.converged and relative_residual(problem, s) < 1e-7)
        print(f"{dim:9}{count:10}" + "".join(f"{number:10}" for number in solved.values()))
