"""The lab of notebook 11 §7: hysteresis on a dumb-bell, which is two discs joined by a neck."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import TwoSlopeNorm

from .. import Box, Problem, Region, linear, solve
from ..drawing import GREEN, PHASES, PURPLE, draw_phase_map
from ..inputs.aliases import Array
from .hysteresis import PathLab
from .machinery import Alert, slider, steps
from .machinery.caption import write

DEPTH = 0.014  # the boundary value is −DEPTH
# Each disc's centre on the x-axis and its radius, and the colour and marker of its curve.
LOBES = {"left": (-0.55, 0.4, GREEN, "o"), "right": (0.55, 0.34, PURPLE, "s")}
NODES = 61
COLOURS = TwoSlopeNorm(0, -DEPTH, 0.08)


def _inside(x: Array, y: Array) -> np.ndarray:
    left, right = (np.hypot(x - centre, y) < radius for centre, radius, *_ in LOBES.values())
    return left | right | (np.abs(x) < 0.55) & (np.abs(y) < 0.08)


DUMBBELL = Region(_inside, Box((-1, 1), (-0.5, 0.5)))


def lone_disc(radius: float) -> tuple[Array, Array]:
    """Arrays of the source f and of u(0), for the exact radial solutions on a disc of this radius.

    The equation is −Δu = f where u > 0 and −4Δu = f where u < 0, with u = −DEPTH on the edge.
    """
    s = radius * np.linspace(0.001, 0.99, 200)  # the radius of the positive phase
    f = DEPTH / ((radius**2 - s**2) / 16 + 3 * s**2 * np.log(radius / s) / 8)
    return np.append(0, f), np.append(-DEPTH, f * s**2 / 4)


class DumbbellLab(PathLab, fast=True):
    """The solution as the source f is turned up and down, each solve starting from the last.

    A lobe (one of the two discs) is "on" if u > 0 at its centre. Each switches on at a larger f
    than the one at which it switches off.
    """

    alt = (
        "Left: a dumb-bell with a large and a small lobe, both negative. Right: their centre "
        "values against the source, where the reader's path will be drawn."
    )
    controls = (slider("f", "source f", steps(0.5, 2.2, 0.05), 0.5),)
    first_guess = -DEPTH

    def setup(self) -> None:
        self._forget()
        left, right = self.axes
        left.set(
            xlim=(-1, 1),
            ylim=(-0.5, 0.5),
            yticks=[-0.5, 0, 0.5],
            xlabel="x",
            ylabel="y",
            title="The solution",
            aspect="equal",
        )
        bar = self.canvas.figure.colorbar(
            ScalarMappable(COLOURS, PHASES), ax=left, location="bottom", label="u", aspect=30
        )
        bar.set_ticks([-DEPTH, 0, 0.04, 0.08], labels=[f"−{DEPTH}", "0", "0.04", "0.08"])
        right.set(
            xlim=(0.45, 2.25),
            ylim=(-0.015, 0.085),
            xlabel="source f",
            ylabel="u at a lobe's centre",
            title="Your path",
        )

    def draw(self, f: float) -> str:
        left, right = self.axes
        problem = Problem(linear(-np.eye(2)), linear(-4 * np.eye(2)), f, -DEPTH, DUMBBELL)
        self._last = solution = solve(
            problem, NODES, eps=0.001, boundary="cut", guess=self._last, tol=1e-6, quiet=True
        )
        draw_phase_map(left, solution.grid, solution.u, cmap=PHASES, norm=COLOURS)

        x, y = solution.grid.axes
        along_the_middle = solution.u[:, len(y) // 2]
        centres = [np.interp(centre, x, along_the_middle) for centre, *_ in LOBES.values()]
        self._trail = [*self._trail[-100:], [f, *centres]]
        sources, *paths = np.transpose(self._trail)
        for (name, (_, radius, colour, marker)), path in zip(LOBES.items(), paths, strict=True):
            if len(path) > 1:  # hidden until the first move, as they give the answer away
                right.plot(*lone_disc(radius), ":", color=colour)
            right.plot(sources, path, color=colour, lw=1.5)
            right.plot(f, path[-1], marker, color=colour, markersize=9, label=f"{name} lobe")
        if len(sources) > 1:  # not in the legend, since a new legend repaints the whole figure
            write(right, 0.5, 0.078, "dotted: each disc alone", size=11)
        if not solution.converged:
            return Alert(f"Not converged: {solution.reason}")
        on_left, on_right = ("on" if value > 0 else "off" for value in centres)
        return f"The left lobe is {on_left} and the right lobe is {on_right}."
