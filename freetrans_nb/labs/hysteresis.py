"""The lab of notebook 09 §4: hysteresis, where the solution depends on the slider's history."""

import numpy as np
from matplotlib.axes import Axes

from .. import Solution, solve
from ..drawing import GREY, INK, PURPLE, draw_phases
from ..examples import three_solutions, three_solutions_exact
from .machinery import Lab, slider, steps

NODES = 401


def draw_exact_branches(ax: Axes) -> None:
    """Draw u(0) against the depth −g, for all even solutions of `three_solutions` without ε.

    The curve is shaped like an S. Its parameter s is the free boundary: u > 0 where |x| < s.
    """
    for s, line, label in (
        (np.linspace(3 / 7, 0.97), "-", "exact, attracting"),
        (np.linspace(0, 3 / 7), "--", "exact, repelling"),
    ):
        ax.plot((1 + 6 * s - 7 * s**2) / 8, s**2 / 2, line, color=GREY, label=label)
    ax.plot([1 / 8, 0.4], [0, 1 / 8 - 0.4], color=GREY)


class PathLab(Lab):
    """A lab whose solves each start from the last solution, and which draws the values so far.

    A subclass keeps that solution in `_last`, and the values in `_trail`. Reset empties the trail
    and goes back to `first_guess`.
    """

    first_guess: float

    def reset(self) -> None:
        self._forget()
        super().reset()

    def _forget(self) -> None:
        self._last: Solution | float = self.first_guess
        self._trail: list[list[float]] = []


class HysteresisLab(PathLab, fast=True):
    """The computed solution among the exact ones, and its u(0) against the depth −g."""

    alt = (
        "Left: three exact solutions, with the computed one on the highest. Right: its centre "
        "value against minus g, where the reader's path will be drawn."
    )
    controls = (slider("depth", "depth −g", steps(0.05, 0.35, 0.01), 0.25),)
    first_guess = 1.0

    def setup(self) -> None:
        self._forget()
        left, right = self.axes
        left.set(xlim=(-1, 1), ylim=(-0.4, 0.5), xlabel="x", ylabel="u", title="Solutions")
        right.set(
            xlim=(0.04, 0.36),
            ylim=(-0.28, 0.5),
            xlabel="depth −g",
            ylabel="u(0)",
            title="Your path",
        )

    def draw(self, depth: float) -> str:
        left, right = self.axes
        self._last = solution = solve(three_solutions(-depth), NODES, guess=self._last, quiet=True)
        x, centre = solution.grid.axes[0], solution.u[NODES // 2]
        self._trail = [*self._trail[-80:], [depth, centre]]
        exact = three_solutions_exact(-depth)
        for k, u in enumerate(exact):
            left.plot(x, u(x), "--" if k == 1 else "-", color=GREY, lw=1)
        draw_phases(left, x, solution.u, "computed")
        if len(self._trail) > 1:  # hidden until the first move, as it gives the answer away
            draw_exact_branches(right)
        right.plot(*zip(*self._trail, strict=True), ".-", color=PURPLE, lw=1, label="your path")
        right.plot(depth, centre, "o", color=INK, markersize=9)
        count = "one even solution" if len(exact) == 1 else f"{len(exact)} even solutions"
        return (
            f"Converged to u(0) = {centre:.3f}, on the {'upper' if centre > 0 else 'lower'} "
            f"branch. At this depth the exact problem has {count}."
        )
