"""Example 1 by Algorithm 1, with sliders for ε, h and ρ."""

import numpy as np

from ..drawing import GREY, PURPLE, draw_phases
from ..examples import example1, u_dagger, u_star
from .machinery import Lab, h_slider, menu
from .machinery.euler_budget import (
    EPS_SLIDER,
    draw_history,
    prepare_history_axes,
    report,
    rho_slider,
    run_on_budget,
)

BUDGET = 40_000


class Example1Lab(Lab):
    """The last Euler iterate beside the exact solutions, and the course of the run."""

    alt = (
        "Left: the computed solution of Example 1 and the exact ones. Right: error and residual "
        "against Euler steps."
    )
    controls = (
        EPS_SLIDER,
        h_slider([10, 14, 20, 26, 32, 40, 50, 70, 100, 160, 250], 20),
        rho_slider(
            [0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.16, 0.18, 0.2, 0.22, 0.24, 0.26, 0.3, 0.4]
        ),
        menu("source", "source f", ["regularised", "sharp"]),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(xlim=(-1, 1), ylim=(-0.75, 0.75), xlabel="x", ylabel="u", title="Last iterate")
        prepare_history_axes(right, BUDGET)

    def draw(self, eps: float | str, n: int, rho: float, source: str) -> str:
        left, right = self.axes
        solution = run_on_budget(example1(source), lambda x: x / 2, n, eps, rho, BUDGET)
        draw_phases(left, solution.grid.axes[0], solution.u, "computed u")
        x = np.linspace(-1, 1, 201)
        left.plot(x, u_star(x), "--", color=GREY, label="u* = x|x|/2")
        if source == "sharp":
            left.plot(x, u_dagger(x), ":", color=PURPLE, lw=2.5, label="u†")
        draw_history(right, solution)
        return report(solution)
