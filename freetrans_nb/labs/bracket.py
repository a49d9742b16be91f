"""The lab of notebook 11 §4: lower and upper bounds close in on the solutions of the scheme."""

from functools import cache

import numpy as np

from .. import Barriers, Bracket, Problem, bracket, linear
from ..drawing import GREEN, GREY, INK, PURPLE
from ..drawing.brackets import draw_band
from ..examples import INTERVAL
from ..inputs.aliases import Array
from .machinery import Alert, Lab, menu, slider, steps

DIFFUSIONS = {"weak: a₁ = 1, a₂ = 4": (1, 4), "strong: a₁ = 4, a₂ = 1": (4, 1)}
NODES = 101
STEPS = 30


@cache
def _close_in(diffusion: str, depth: float) -> tuple[Bracket, Array, Array]:
    """Run `bracket` for at most STEPS steps, with the boundary value g = −depth.

    Return its result, the lower bounds and the upper bounds. Row n of each array is the bound after
    n steps: row 0 is the barrier, and a bound that has converged is repeated to fill the rows.
    """
    F1, F2 = (linear(-a) for a in DIFFUSIONS[diffusion])
    problem = Problem(F1, F2, 1.0, -depth, INTERVAL)
    result = bracket(problem, NODES, n_max=STEPS, tol=1e-7, keep_iterates=True, quiet=True)
    upper = Barriers(result.highest.scheme).upper(*result.highest.grid.axes)
    below, above = (
        [barrier, *end.history.iterates] + [end.u] * (STEPS - end.steps)
        for barrier, end in ((-upper, result.lowest), (upper, result.highest))
    )
    return result, np.array(below), np.array(above)


class BracketLab(Lab, fast=True):
    """The band between a lower and an upper bound on all solutions, after each step of `bracket`.

    If the bounds meet, the scheme has one solution. If they stop apart, it has several.
    """

    alt = "Left: the band between the bounds after one step. Right: their centre values so far."
    controls = (
        slider("step", "step n", range(STEPS + 1), 1),
        slider("depth", "depth −g", steps(0.05, 0.45, 0.01), 0.25),
        menu("diffusion", "above zero", DIFFUSIONS),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(
            xlim=(-1, 1),
            ylim=(-1, 1),
            xlabel="x",
            ylabel="u",
            title="Every solution lies in the band",
        )
        right.set(
            xlim=(-0.5, STEPS + 0.5),
            ylim=(-1, 1),
            xlabel="step n",
            ylabel="value at x = 0",
            title="Do they meet?",
        )
        right.axhline(0, color=GREY, lw=0.6)

    def draw(self, step: int, depth: float, diffusion: str) -> str:
        left, right = self.axes
        result, below, above = _close_in(diffusion, depth)
        x = result.lowest.grid.axes[0]
        for path, colour, marker in ((above, GREEN, "v-"), (below, PURPLE, "^-")):
            # The earlier bounds are one line, broken by NaN, which draws faster than many lines.
            # The NaN replace the end points, where the barrier differs from the boundary value.
            earlier = path[:step].copy()
            earlier[:, [0, -1]] = np.nan
            left.plot(np.tile(x, step), earlier.ravel(), color=colour, lw=0.7, alpha=0.6)
            right.plot(path[: step + 1, NODES // 2], marker, color=colour, lw=1)
        shown = slice(1, -1) if step == 0 else slice(None)
        names = ("lower bound", "upper bound")
        draw_band(left, x[shown], below[step, shown], above[step, shown], names)
        left.plot([-1, 1], [-depth] * 2, "o", color=INK, clip_on=False, label="boundary value")

        widths = np.abs(above - below).max(axis=1)
        width = f"The band is {widths[step]:.3f} wide."
        settled = np.flatnonzero(widths.round(3) == widths[-1].round(3))[0]  # as far as it shows
        if step < settled:
            return f"{width} It is still narrowing."
        if result.unique is None:
            return Alert(f"{width} Near a turning point, {STEPS} steps do not decide.")
        verdict = (
            "met: there is one solution" if result.unique else "stopped apart: several solutions"
        )
        return f"{width} At step {settled} the bounds have {verdict}."
