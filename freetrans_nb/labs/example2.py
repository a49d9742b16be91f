"""Example 2 by Algorithm 1, with sliders for ε, h and ρ."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize

from ..drawing import PHASES, draw_map, draw_phase_map
from ..examples import example2
from .machinery import Lab, h_slider
from .machinery.euler_budget import (
    EPS_SLIDER,
    draw_history,
    prepare_history_axes,
    report,
    rho_slider,
    run_on_budget,
)

BUDGET = 12_000


class Example2Lab(Lab):
    """The last Euler iterate, its pointwise error, and the course of the run."""

    alt = (
        "Three panels: the computed solution of Example 2 with its free boundary, its pointwise "
        "error, and error and residual against Euler steps."
    )
    controls = (
        EPS_SLIDER,
        h_slider([9, 13, 17, 21, 25, 33, 41, 49, 65], 21),
        rho_slider([0.005, 0.01, 0.02, 0.05, 0.07, 0.08, 0.09, 0.1, 0.11, 0.12, 0.15, 0.2]),
    )
    panels = 3

    def setup(self) -> None:
        self.errors = ScalarMappable(LogNorm(1e-4, 1), "Greys")
        colours = (ScalarMappable(Normalize(-1, 1), PHASES), self.errors)
        for ax, title, scale in zip(
            self.axes, ("Last iterate u", "|u − u*|"), colours, strict=False
        ):
            ax.set(xlim=(-1, 1), ylim=(-1, 1), xlabel="x", ylabel="y", title=title, aspect="equal")
            ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
            self.canvas.figure.colorbar(scale, ax=ax, shrink=0.7)
        prepare_history_axes(self.axes[2], BUDGET)

    def draw(self, eps: float | str, n: int, rho: float) -> str:
        problem = example2()
        solution = run_on_budget(problem, 0.0, n, eps, rho, BUDGET)
        grid = solution.grid
        error = np.abs(solution.u - solution.scheme.extend(solution.scheme.unknowns(problem.exact)))
        draw_phase_map(self.axes[0], grid, solution.u, limit=1)
        draw_map(self.axes[1], grid, np.maximum(error, 1e-9), cmap="Greys", norm=self.errors.norm)
        draw_history(self.axes[2], solution)
        return report(solution)
