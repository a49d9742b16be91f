"""The lab of notebook 12 §1: which differences of u stay bounded as h and ε go to zero?"""

import numpy as np

from .. import Barriers, solve
from ..drawing import GREEN, INK
from ..examples import two_phases
from .machinery import Lab, chosen_eps, eps_slider, h_slider

PROBLEM = two_phases()


class BendLab(Lab, fast=True):
    """The first three differences of the solution, and the bounds proved for two of them."""

    alt = (
        "Three panels. The slope and the second difference of the solution lie between their "
        "proved bounds. The third difference has no bound drawn, and on this coarse grid is small."
    )
    controls = (
        h_slider([2**k + 1 for k in range(3, 11)], 9),
        eps_slider([0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5]),
    )
    panels = 3

    def setup(self) -> None:
        first, second, third = self.axes
        first.set(ylim=(-7.5, 7.5), ylabel="slope", title="First difference")
        second.set(ylim=(-3.3, 3.3), ylabel="δu", title="Second difference")
        third.set_yscale("symlog", linthresh=1)
        third.set(ylim=(-0.2, 1500), ylabel="|slope of δu|", title="Third difference")
        third.set_yticks([0, 1, 10, 100, 1000], ["0", "1", "10", "100", "1000"])
        third.minorticks_off()
        for ax in self.axes:
            ax.set(xlim=(-1, 1), xticks=[-1, 0, 1], xlabel="x")

    def draw(self, n: int, eps: float | str) -> str:
        solution = solve(PROBLEM, n, eps=chosen_eps(eps), quiet=True)
        barriers, u, h = Barriers(solution.scheme), solution.u, solution.grid.h
        bend_bound = (barriers.C2 + solution.eps * barriers.C1) / PROBLEM.lam
        slope_bound = abs(u[-1] - u[0]) / 2 + 2 * bend_bound

        x, sizes = solution.grid.axes[0], []
        for ax, bound in zip(self.axes, (slope_bound, bend_bound, None), strict=True):
            x, u = (x[1:] + x[:-1]) / 2, np.diff(u) / h
            if bound:  # drawn first, or its dashes would break up a curve that meets it
                ax.hlines([-bound, bound], -1, 1, GREEN, "--", label="proved bound")
            ax.plot(x, u if bound else np.abs(u), color=INK)
            sizes.append(np.abs(u).max())
        return (
            f"h = {h:.3g}, ε = {solution.eps:.3g}. Largest slope {sizes[0]:.2f} (bound "
            f"{slope_bound:.2f}); largest |δu| {sizes[1]:.2f} (bound {bend_bound:.2f}); largest "
            f"third difference {sizes[2]:.1f}."
        )
