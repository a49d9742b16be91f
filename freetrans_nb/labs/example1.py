"""Example 1, with sliders for ε, h and ρ."""

import numpy as np
from matplotlib.axes import Axes

from .. import Solution
from ..drawing import GREEN, INK, RED, draw_phases
from ..examples import example1, u_dagger, u_star
from ..inputs.aliases import Array
from ..scheme.system import max_norm
from .machinery import h_slider, menu, slider
from .machinery.caption import write
from .machinery.euler_run import EulerRun
from .machinery.example_lab import EPS_SLIDER, ExampleLab
from .machinery.instability import DARK_GREEN, Swing, draw_two_steps

RHOS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.16, 0.18, 0.2, 0.22, 0.24, 0.26, 0.3, 0.4]
HEAD_START = 40_000  # Euler steps before the first picture: enough to near u* on the finest grid
MOST_DOTS = 100
X, FINE = np.linspace(-1, 1, 101), np.linspace(-1, 1, 2001)
EXACT = {"color": "#CFCFCF", "lw": 8, "zorder": 0.5}  # wide, so that no curve can hide it
IN_LAYER = {"color": GREEN, "lw": 9, "alpha": 0.75, "solid_capstyle": "butt", "zorder": 1.5}


class Example1Lab(ExampleLab, fast=True):
    """Run the paper's Algorithm 1 on Example 1, with sliders for ε, h and ρ.

    The run starts from x/2. The picture shows its nodes, the layer |u| < ε and the exact
    solution, and says whether the run converged, oscillates or blew up. Notebook 07 teaches it.

    Parameters
    ----------
    **start
        Starting positions, each of which must be on its control. `eps` is "tied" (ε = 1.2 h) or
        a number, `n` is the number of nodes, `rho` is ρ/h², and `source` is "regularised" or
        "sharp". The defaults are "tied", 20, 0.05 and "regularised".

    Attributes
    ----------
    run : EulerRun
        Algorithm 1 so far: its iterate `u`, its `steps` and `residual`, whether it is
        `oscillating`, and its `outcome`, which is "", "converged", "blew up" or "capped".
        From code it takes up to 40,000 steps, and `finish()` takes the rest.
    solution : Solution
        What `ft.solve` finds from the same guess. The scheme may have other solutions.

    Examples
    --------
    As the last line of a cell, `labs.Example1Lab()` shows the sliders. Code can move them too:

    >>> from freetrans_nb import labs
    >>> lab = labs.Example1Lab(n=20, rho=0.22)
    >>> lab.run.outcome
    'converged'
    >>> lab.set(rho=0.26)
    >>> lab.run.outcome
    'blew up'
    """

    alt = (
        "Left: the iterate of Algorithm 1 for Example 1 with its nodes and its layer, and the "
        "exact solution. Right: its error and residual against Euler steps. Above: the verdict, "
        "the run's numbers, and ρ against the CFL bound."
    )
    controls = (
        EPS_SLIDER,
        h_slider([10, 14, 20, 26, 32, 40, 50, 70, 100, 160, 250], 20),
        slider("rho", "Euler step ρ", RHOS, 0.05, "{:g} h²"),
        menu("source", "source f", ["regularised", "sharp"]),
    )
    panels = "ABCD"
    height = 4.0
    cap = 20_000_000
    limit = 0.6
    gives_way = 2
    places = ((0.08, 0.125, 0.49, 0.6), (0.69, 0.125, 0.295, 0.6), (0.69, 0.125, 0.295, 0.6))

    def setup(self) -> None:
        self.prepare_history()
        ax, close_up, *_ = self.axes
        ax.set(xlim=(-1, 1), ylim=(-0.6, 0.6), yticks=[-0.5, 0, 0.5], xlabel="x", ylabel="u")
        ax.plot(X, u_star(X), **EXACT)
        _name(ax, "exact u*", (-0.72, 0.3), -0.6, X, u_star(X))
        close_up.set(xlabel="x", ylabel="change of u in a step")
        close_up.yaxis.set_label_coords(-0.09, 0.5)
        close_up.xaxis.set_label_coords(0.5, -0.125)
        close_up.locator_params(axis="x", nbins=3)

    def draw(self, eps: float | str, n: int, rho: float, source: str) -> str:
        return self.start(example1(source), lambda x: x / 2, n, eps, rho, HEAD_START)

    def draw_solutions(self, solution: Solution, run: EulerRun) -> None:
        ax, x, u, eps = self.axes[0], solution.grid.axes[0], run.u, solution.eps
        if run.outcome == "blew up" and (swing := run.swing):
            draw_two_steps(ax, x, (swing.u, swing.before), swing.step, swing.step - 1)
            write(ax, -0.97, 0.52, f"{len(x)} nodes, ε = {eps:.3g}")
            return
        if self.values["source"] == "sharp":
            ax.plot(X, u_dagger(X), **EXACT)
            _name(ax, "exact u†", (-0.2, -0.46), -0.4, X, u_dagger(X))
        if max_norm(u - solution.u) > 0.02:  # else the run's curve would cover the other
            ax.plot(x, solution.u, "--", color=INK, lw=1.2)
            _name(
                ax,
                "a solution of the scheme,\nby the fast solver",
                (0.52, -0.36),
                0.3,
                x,
                solution.u,
            )
        # Dots shrink as the nodes crowd together, and vanish once they would merge.
        dot = min(7, 210 / len(x)) if len(x) <= MOST_DOTS else 0
        draw_phases(ax, x, u, lw=dot / 3 or 2.2, marker="o", ms=dot, mew=0, clip_on=False)
        write(ax, 1, 0.63, f"Algorithm 1 on {len(x)} nodes", ha="right")

        # The layer is the set of x at which the curve lies in the band |u| < ε.
        ax.axhspan(-eps, eps, color=GREEN, alpha=0.16, lw=0.8, zorder=0.6)
        fine = np.interp(FINE, x, u)
        ax.plot(FINE, np.where(abs(fine) < eps, fine, np.nan), **IN_LAYER)
        write(ax, -1, 0.63, f"layer |u| < ε = {eps:.3g}", color=DARK_GREEN, weight="bold")

    def draw_swing(self, ax: Axes, swing: Swing, window: tuple[slice, ...]) -> None:
        x, size = np.linspace(-1, 1, len(swing.u))[window], swing.size
        draw_two_steps(ax, x, swing.changes[:, window[0]], swing.step, swing.step + 1)
        ax.set_yticks([-size, 0, size], [f"−{size:.2g}", "0", f"{size:.2g}"])
        ax.set(xlim=(x[0], x[-1]), ylim=(-1.1 * size, 1.1 * size))
        if len(swing.u) > len(x):
            self.axes[0].axvspan(x[0], x[-1], fill=False, color=RED, lw=1.5, ls=":")


def _name(ax: Axes, name: str, place: tuple[float, float], at: float, x: Array, u: Array) -> None:
    """Write a curve's name at `place`, with a pointer to where the curve passes x = `at`."""
    ax.plot([place[0], at], [place[1], np.interp(at, x, u)], color="#777777", lw=0.6)
    write(ax, *place, name, ha="center", va="top" if place[1] < 0 else "bottom")
