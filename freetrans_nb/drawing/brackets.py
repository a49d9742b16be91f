"""What `Bracket.plot` draws."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.ticker import MaxNLocator

from ..inputs.aliases import Array
from .maps import draw_phase_map, frame_map, phase_colours
from .solutions import cross_section, near_unknowns
from .style import GREEN, GREY, INK, PURPLE, RED, subplots

GAPS = LinearSegmentedColormap.from_list("gaps", ["white", GREY, INK])
VERDICTS = {True: "one solution", False: "several solutions", None: "UNDECIDED"}


def plot_bracket(bracket: Any, axes: Any = None, z: float | None = None) -> list[Axes]:
    """Draw a bracket's lowest and highest solution, and their difference. Return the axes.

    In 3D it draws the slices nearest to the height z.
    """
    grid = bracket.lowest.grid
    count = 2 if grid.dim == 1 else 3
    section, z, where = cross_section(bracket.lowest, z)
    if axes is not None and np.shape(axes) != (count,):
        raise ValueError(f"A {grid.dim}D bracket needs {count} axes; pass a list of them, or none.")
    axes = list(subplots(count, height=3)[1] if axes is None else axes)

    low, high = near_unknowns(bracket.lowest), near_unknowns(bracket.highest)
    # If the two agree, their difference is round-off. On the scale of u, that looks like 0.
    top = (np.nanmax(np.abs(high)) if bracket.unique else bracket.gap) or 1.0
    if grid.dim == 1:
        (left, right), x = axes, grid.axes[0]
        names = ("below", "above") if bracket.unique is None else ("lowest", "highest")
        draw_band(left, x, low, high, names)
        left.set(xlabel="x", ylabel="u", title="Every solution lies between these")
        left.legend()
        right.plot(x, high - low, color=INK)
        right.set(xlabel="x", ylabel="highest − lowest", ylim=(-0.05 * top, 1.05 * top))
    else:
        shared = phase_colours(np.array([low, high]))
        panels = (
            (low, "Lowest" if bracket.lowest.converged else "A lower bound", shared),
            (high, "Highest" if bracket.highest.converged else "An upper bound", shared),
            (np.abs(high - low), "", {"cmap": GAPS, "norm": Normalize(0, top)}),
        )
        for ax, (u, title, colours) in zip(axes, panels, strict=True):
            image = draw_phase_map(ax, grid, u[section], z=z, **colours)
            ax.figure.colorbar(image, ax=ax, location="bottom", aspect=14).locator = MaxNLocator(3)
            ax.locator_params(nbins=2)
            frame_map(ax, grid, ticks=2)
            ax.set_title(title)
    doubt = "INACCURATE, see the notes\n" if bracket.notes else ""
    axes[-1].set_title(
        f"{doubt}Gap: {VERDICTS[bracket.unique]}\n{where}",
        color=RED if doubt or bracket.unique is None else INK,
    )
    return axes


def draw_band(ax: Axes, x: Array, low: Array, high: Array, names: tuple[str, str]) -> None:
    """Draw the curves `low` and `high` against x, and shade the band between them.

    `names` holds their labels for a legend, in that order. Notebook 11 uses it.
    """
    ax.axhline(0, color=GREY, lw=0.6)
    ax.fill_between(x, low, high, color=GREY, alpha=0.2, lw=0)
    ax.plot(x, high, color=GREEN, lw=2.5, label=names[1])
    ax.plot(x, low, "--", color=PURPLE, label=names[0])
