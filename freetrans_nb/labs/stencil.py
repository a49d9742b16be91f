"""The lab of notebook 02 §4: a stencil's weights, as the diffusion matrix B turns and stretches."""

import numpy as np
from matplotlib.axes import Axes

from ..drawing import GREEN, GREY, INK, RED
from ..stencil import Stencil, nearest_neighbour_stencil, selling_stencil
from .machinery import Alert, Lab, slider, steps

REACH = 3  # nodes shown on each side of the centre
ZERO = 1e-9  # a smaller weight is round-off
BLANK = {"color": "white", "pad": 0}  # behind a weight, where a node would pass for a decimal point


class StencilLab(Lab, fast=True):
    """B as an ellipse, beside its nearest-neighbour stencil and Selling's stencil.

    The first has a negative weight unless B is diagonally dominant. Selling's never has one, but
    may reach further.
    """

    alt = "A tilted ellipse, and two equal stencils for it, whose weights are all positive."
    controls = (
        slider("angle", "rotation", steps(0, 180, 2.5), 25, "{:g}°"),
        slider("stretch", "stretch Λ/λ", [1, 1.5, 2, 3, 4, 5, 5.8, 6, 7, 8, 10, 12, 16, 20], 3),
    )
    panels = 3

    def setup(self) -> None:
        ellipse, *lattices = self.axes
        ellipse.set(
            xlim=(-5, 5),
            ylim=(-5, 5),
            xlabel="x",
            ylabel="y",
            title="How B spreads a spot",
            aspect="equal",
        )
        span, limits = range(-REACH, REACH + 1), (-REACH - 0.6, REACH + 0.6)
        for ax, title in zip(lattices, ("Nearest neighbours", "Selling's reduction"), strict=True):
            ax.set(
                xlim=limits,
                ylim=limits,
                xlabel="x / h",
                ylabel="y / h",
                title=title,
                aspect="equal",
            )
            ax.plot(*np.meshgrid(span, span), ".", color=GREY, markersize=2)
            ax.plot(0, 0, "s", color=INK)

    def draw(self, angle: float, stretch: float) -> str:
        c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        root = np.array([[c, -s], [s, c]]) * [np.sqrt(stretch), 1]
        B = root @ root.T
        turn = np.linspace(0, 2 * np.pi, 121)
        self.axes[0].fill(*root @ [np.cos(turn), np.sin(turn)], color=GREY, alpha=0.5)
        nearest = nearest_neighbour_stencil(B)
        _draw_weights(self.axes[1], nearest)
        _draw_weights(self.axes[2], selling_stencil(B))

        matrix = f"B = {(np.round(B, 2) + 0.0).tolist()}"
        if (lowest := min(nearest.values())) < -ZERO:
            return Alert(
                f"{matrix} is not diagonally dominant: a weight is {lowest:.2g}, so the "
                "nearest-neighbour stencil is not monotone. Selling's still is."
            )
        return (
            f"{matrix} is diagonally dominant: no weight is negative, and the two stencils agree."
        )


def _draw_weights(ax: Axes, stencil: Stencil) -> None:
    """Draw each direction e as a line from −e to e, with its weight: red if that is negative."""
    for (i, j), weight in stencil.items():
        if abs(weight) > ZERO:
            colour, marker = (GREEN, "o") if weight > 0 else (RED, "X")
            size = 7 + 3 * np.sqrt(abs(weight))
            ax.plot([-i, i], [-j, j], marker=marker, markersize=size, color=colour, lw=1)
            # The two ends share a weight: label the upper one, on its outer side.
            x, y = (i, j) if j >= 0 else (-i, -j)
            crowded_above = y == 0 or (x, y + 1) in stencil or (-x, -y - 1) in stencil
            out, up = (1, 0) if crowded_above else (0.3, 0.65)
            across, height = x + out * np.sign(x), y + up
            text = f"{weight:.1f}" if abs(round(weight, 2)) >= 1 else f"{weight:.2f}"
            ax.text(across, height, text, size=10, ha="center", va="center", bbox=BLANK, zorder=1)
