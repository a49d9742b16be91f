"""Example 2, with sliders for ε, h and ρ."""

from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import Colormap, Normalize
from matplotlib.image import PcolorImage
from matplotlib.patches import Rectangle
from matplotlib.path import Path

from .. import Solution
from ..drawing import ERRORS, GREEN, INK, PHASES, RED
from ..examples import example2
from ..grid.zeros import zero_lines
from ..inputs.aliases import Array
from ..scheme.system import max_norm
from .machinery import h_slider, slider
from .machinery.caption import write
from .machinery.euler_run import EulerRun
from .machinery.example_lab import EPS_SLIDER, ExampleLab
from .machinery.instability import DARK_GREEN, Swing

RHOS = [0.005, 0.01, 0.02, 0.05, 0.07, 0.08, 0.09, 0.1, 0.11, 0.12, 0.15, 0.2]
HEAD_START = 4000  # Euler steps before the first picture: enough to converge at the default
MOST_CELLS = 100  # a side: any more are too small to tell apart
LAYER: dict[str, Any] = {"facecolor": (GREEN, 0.3), "edgecolor": GREEN, "linewidth": 1}
CHANGES = colormaps["gray"]  # black for down and white for up, as on a chequerboard


class Example2Lab(ExampleLab, fast=True):
    """Run the paper's Algorithm 1 on Example 2, with sliders for ε, h and ρ.

    The run starts from 0. The picture shows its iterate with the layer |u| < ε, and the scheme's
    error, and says whether the run converged, oscillates or blew up. Notebook 08 teaches it.

    Parameters
    ----------
    **start
        Starting positions, each of which must be on its control. `eps` is "tied" (ε = 1.2 h) or
        a number, `n` is the number of nodes a side, and `rho` is ρ/h². The defaults are "tied",
        21 and 0.05.

    Attributes
    ----------
    run : EulerRun
        Algorithm 1 so far: its iterate `u`, its `steps` and `residual`, whether it is
        `oscillating`, and its `outcome`, which is "", "converged", "blew up" or "capped".
        From code it takes up to 4,000 steps, and `finish()` takes the rest.
    solution : Solution
        What `ft.solve` finds. It starts from u*, and so needs fewer steps to the same solution.

    Examples
    --------
    As the last line of a cell, `labs.Example2Lab()` shows the sliders. Code can move them too:

    >>> from freetrans_nb import labs
    >>> lab = labs.Example2Lab(n=21, rho=0.09)
    >>> lab.run.oscillating
    True
    >>> print(f"{lab.solution.error:.2f}")
    0.01
    """

    alt = (
        "The iterate of Algorithm 1 for Example 2, with its layer; the scheme's pointwise error; "
        "the run's error and residual against Euler steps. Above: the verdict, the run's numbers, "
        "and ρ against the CFL bound."
    )
    controls = (
        EPS_SLIDER,
        h_slider([9, 13, 17, 21, 25, 33, 41, 49, 65, 97, 129, 177, 250], 21),
        slider("rho", "Euler step ρ", RHOS, 0.05, "{:g} h²"),
    )
    panels = "ABCDE"
    height = 4.3
    cap = 2_000_000
    limit = 1.5
    gives_way = 1
    places = (
        (0.06, 0.21, 0.265, 0.555),
        (0.4, 0.21, 0.265, 0.555),
        (0.4, 0.21, 0.265, 0.555),
        (0.74, 0.21, 0.25, 0.555),
    )

    def setup(self) -> None:
        self.prepare_history()
        iterate, error, close_up, *_ = self.axes
        for ax, colours in ((iterate, PHASES), (error, ERRORS), (close_up, CHANGES)):
            ax.set(xlim=(-1, 1), ylim=(-1, 1), xlabel="x")
            ax.locator_params(nbins=2)
            ax.xaxis.set_label_coords(0.5, -0.11)
            bar, scale = ax.inset_axes((0.1, -0.255, 0.8, 0.06)), ScalarMappable(cmap=colours)
            self.canvas.figure.colorbar(scale, cax=bar, orientation="horizontal", ticks=[])
            write(ax, 0.5, -0.35, "0", ha="center", transform=ax.transAxes)
        iterate.set_ylabel("y", labelpad=-6)
        _title(error, "The scheme's error u − u*")

    def draw(self, eps: float | str, n: int, rho: float) -> str:
        problem = example2()
        return self.start(problem, 0.0, n, eps, rho, HEAD_START, solver_guess=problem.exact)

    def draw_solutions(self, solution: Solution, run: EulerRun) -> None:
        left, middle, *_ = self.axes
        (x, y), u, eps, swing = solution.grid.axes, run.u, solution.eps, run.swing
        if run.outcome == "blew up" and swing:
            _draw_to_scale(left, x, y, swing.u, PHASES, least=1)
            _title(left, f"u at step {swing.step:,}, with ε = {eps:.3g}", color=RED)
            if len(x) > MOST_CELLS:  # its peaks fall faster than its troughs rise, so u sinks
                write(
                    left,
                    -0.95,
                    -0.15,
                    "So fine a\nchequerboard\nlooks like a\nblue patch.",
                    size=11,
                )
            return
        _draw_to_scale(left, x, y, u, PHASES, least=1)
        if run.steps:  # the first guess is 0 everywhere, which has no free boundary
            layer = contour_generator(x, y, u.T, fill_type="OuterCode").filled(-eps, eps)
            left.add_collection(PathCollection([*map(Path, *layer)], **LAYER), autolim=False)
            left.add_collection(LineCollection(zero_lines(x, y, u), colors=INK, linewidths=1.3))
        _title(left, f"u, and its layer |u| < ε = {eps:.3g}", color=DARK_GREEN)
        if not swing:
            error = solution.u - solution.scheme.problem.exact(x[:, None], y)  # type: ignore[misc]
            _draw_to_scale(middle, x, y, error, ERRORS)

    def draw_swing(self, ax: Axes, swing: Swing, window: tuple[slice, ...]) -> None:
        x, y = (np.linspace(-1, 1, len(swing.u))[nodes] for nodes in window)
        _draw_to_scale(ax, x, y, swing.changes[0][window], CHANGES)
        ax.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
        _title(ax, f"Change of u in step {swing.step:,}", color=RED)
        if len(swing.u) > len(x):  # a close-up, so mark the place that it magnifies
            frame = Rectangle((x[0], y[0]), np.ptp(x), np.ptp(y), fill=False, color=RED, lw=2)
            self.axes[0].add_patch(frame).set_clip_on(False)


def _title(ax: Axes, text: str, **options: Any) -> None:
    """Write a title as plain text. A real title that changed would repaint the whole figure."""
    write(ax, 0.5, 1.035, text, ha="center", transform=ax.transAxes, **options)


def _draw_to_scale(
    ax: Axes, x: Array, y: Array, values: Array, colours: Colormap, least: float = 0
) -> None:
    """A map whose colours span its values, and at least ±`least`. Its colour bar says how far."""
    size = max(max_norm(values), least) or 1.0
    _draw_cells(ax, x, y, values / size, colours)
    for end, text in ((0.1, f"−{size:.2g}"), (0.9, f"{size:.2g}")):
        write(ax, end, -0.35, text, ha="center", transform=ax.transAxes)


def _draw_cells(ax: Axes, x: Array, y: Array, values: Array, colours: Colormap) -> None:
    """One coloured cell for each node, for values from −1 to 1. Quicker than `draw_map`."""
    x, y = (np.append(nodes, 2 * nodes[-1] - nodes[-2]) - (x[1] - x[0]) / 2 for nodes in (x, y))
    look: dict[str, Any] = {"cmap": colours, "norm": Normalize(-1, 1), "extent": (-1, 1, -1, 1)}
    ax.add_image(PcolorImage(ax, x, y, values.T, **look))
