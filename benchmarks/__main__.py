"""Run the benchmarks: python run.py bench [NAME ...]."""

import importlib
import sys

from freetrans_nb.course.console import say

NAMES = (
    "robustness",
    "baseline",
    "grid_error",
    "estimates",
    "peer",
    "scaling",
    "euler_step",
    "frames",
    "frames_baseline",
    "lessons",
    "marking",
    "lite",
)

if __name__ == "__main__":
    if unknown := [name for name in sys.argv[1:] if name not in NAMES]:
        sys.exit(f"There is no benchmark {unknown[0]!r}; choose from {', '.join(NAMES)}.")
    for name in sys.argv[1:] or NAMES:
        module = importlib.import_module(f"benchmarks.{name}")
        say(f"\n{name}: {module.__doc__}")
        module.main()
