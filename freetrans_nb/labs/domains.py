"""The lab of notebook 10 §1: one problem on several domains, with a direction-dependent F₁."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap

from .. import Problem, Region, linear, solve
from ..drawing import GREEN, GREY, PHASES, draw_map, draw_phase_map
from ..drawing.outline import outline
from ..examples import SQUARE
from .machinery import Alert, Lab, h_slider, menu, slider, steps
from .machinery.caption import write

DOMAINS = {
    "disc with a hole": Region(
        lambda x, y: (x**2 + y**2 < 1) & (np.hypot(x - 0.3, y) > 0.25), SQUARE
    ),
    "disc": Region(lambda x, y: x**2 + y**2 < 1, SQUARE),
    "L-shape": Region(lambda x, y: (x < 0) | (y < 0), SQUARE),
    "square": Region(lambda x, y: x < 2, SQUARE),
}


class DomainLab(Lab, fast=True):
    """The solution with its free boundary, beside the unknowns and the nodes where g is read."""

    alt = (
        "Left: a solution on a disc with a hole, with a curved free boundary. Right: the "
        "unknowns, ringed by the nodes at which g is read."
    )
    controls = (
        h_slider([11, 17, 25, 33, 41, 49, 65, 81], 41),
        slider("stretch", "stretch of F₁", [1, 2, 4, 6, 10, 16], 4),
        slider("angle", "rotation of F₁", steps(0, 180, 15), 30, "{:g}°"),
        menu("domain", "domain", DOMAINS),
        menu("boundary", "boundary rule", ["extended", "cut"]),
    )
    height = 3.7

    def setup(self) -> None:
        left, right = self.axes
        for ax, title in zip(self.axes, ("Solution", "Unknowns and boundary nodes"), strict=True):
            ax.set(
                xlim=(-1.25, 1.25),
                ylim=(-1.25, 1.25),
                xticks=[-1, 0, 1],
                yticks=[-1, 0, 1],
                xlabel="x",
                ylabel="y",
                title=title,
                aspect="equal",
            )
        # Each frame writes the numbers at the bar's ends. Real ticks would repaint the figure.
        bar = self.canvas.figure.colorbar(ScalarMappable(cmap=PHASES), ax=left, label="u")
        bar.set_ticks([0, 0.5, 1], labels=["", "0", ""])
        self._bar = bar.ax
        for region in DOMAINS.values():
            outline(region)  # fill its cache, so that the menu does not have to wait
        right.plot([], [], "s", color=GREY, label="unknown")

    def draw(self, n: int, stretch: float, angle: float, domain: str, boundary: str) -> str:
        left, right = self.axes
        axis = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        F1 = linear(-np.eye(2) - (stretch - 1) * np.outer(axis, axis))
        problem = Problem(
            F1, linear(-np.eye(2)), lambda x, y: 20 * y + 4, lambda x, y: 0.4 * x, DOMAINS[domain]
        )
        solution = solve(problem, n, boundary=boundary, quiet=True)
        grid, system = solution.grid, solution.scheme.system

        limit = np.ceil(10 * np.nanmax(np.abs(solution.u))) / 10
        draw_phase_map(left, grid, solution.u, limit)
        for end, text in ((-0.015, f"−{limit:g}"), (0.985, f"{limit:g}")):
            write(self._bar, 1.7, end, text, size=11, transform=self._bar.transAxes)
        draw_map(right, grid, np.where(grid.inside, 1.0, np.nan), cmap=ListedColormap([GREY]))
        right.plot(
            *grid.points(system.boundary),
            "s",
            color=GREEN,
            markersize=min(6, 70 * grid.h),
            mew=0,
            label="g is read here",
        )
        if not solution.converged:
            return Alert(f"Not converged: {solution.reason}")
        directions = ", ".join(str(e) for e in F1.stencils[0][0])
        return (
            f"Converged at outer step {solution.steps}, with {grid.inside.sum():,} unknowns. "
            f"F₁ takes second differences along {directions}."
        )
