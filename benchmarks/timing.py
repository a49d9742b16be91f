"""Timing that the benchmarks share."""

import time
from collections.abc import Callable
from statistics import median


def median_seconds(*rivals: Callable[[], object], rounds: int) -> list[float]:
    """The median time of each rival. They take turns, so that a busy spell hits all alike."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds):
        for rival, record in zip(rivals, times, strict=True):
            start = time.perf_counter()
            rival()
            record.append(time.perf_counter() - start)
    return [median(record) for record in times]
