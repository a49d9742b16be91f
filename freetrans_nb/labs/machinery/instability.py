"""What a lab shows of an unstable Euler run: a few iterates in a row, and a verdict."""

from collections import deque
from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...drawing import INK, RED
from ...inputs.aliases import Array
from ...scheme.system import max_norm
from .caption import write

CONVERGED, OSCILLATING, UNSTABLE, BLEW_UP = "Converged", "Oscillating", "Unstable", "Blew up"
DARK_GREEN = "#007A59"  # the course's green, dark enough for text
VERDICT_COLOURS = {CONVERGED: DARK_GREEN, OSCILLATING: RED, UNSTABLE: RED, BLEW_UP: RED}


class Swing(NamedTuple):
    """The iterate `u` after `step` Euler steps, with the iterates just before and after it."""

    step: int
    before: Array
    u: Array
    after: Array

    @property
    def changes(self) -> Array:
        """What the step to `u` adds at each node, and what the next step adds."""
        return np.diff([self.before, self.u, self.after], axis=0)

    @property
    def size(self) -> float:
        """The largest change at any node, in either step."""
        return max_norm(self.changes)

    @property
    def turns_back(self) -> bool:
        """Whether the second step undoes over a third of the first where that was largest."""
        first, second = self.changes.reshape(2, -1)
        k = np.abs(first).argmax()
        return bool(first[k] and second[k] / first[k] < -1 / 3)


def next_swing(iterates: Iterable[tuple[int, Array]]) -> Swing:
    """The swing of the first three iterates, given pairs (step, u) in order."""
    return outbreak(islice(iterates, 3), limit=np.inf)


def outbreak(iterates: Iterable[tuple[int, Array]], limit: float) -> Swing:
    """The swing at the last iterate before ‖u‖ passes `limit`, given pairs (step, u) in order.

    Later iterates show nothing: within a few steps they are thousands of times too large.
    """
    last_three: deque[Array] = deque(maxlen=3)
    for step, u in iterates:  # noqa: B007 (the last step is used below)
        last_three.append(u)
        if len(last_three) == 3 and max_norm(u) > limit:
            break
    return Swing(step - 1, *last_three)


def draw_two_steps(ax: Any, x: Array, curves: Any, step: int, other: int) -> None:
    """Two curves: the first, for `step`, in bold red, and the second, for step `other`, dashed."""
    size = min(7, 250 / len(x))
    ax.plot(x, curves[1], "o--", color=INK, lw=size / 7, ms=size / 1.5)
    ax.plot(x, curves[0], "o-", color=RED, lw=1 + size / 4, ms=size)
    for k, colour, sample in ((step, RED, "━"), (other, INK, "╌")):
        left = 0.5 if k == max(step, other) else 0  # the earlier step is named first
        write(ax, left, 1.03, f"{sample} step {k:,}", color=colour, transform=ax.transAxes)


def draw_verdict(ax: Any, x: float, y: float, verdict: str, **options: Any) -> None:
    """How a run stands, in type that can be read from the back of a room."""
    colour = VERDICT_COLOURS.get(verdict, INK)
    write(ax, x, y, verdict, size=22, weight="bold", color=colour, **options)
