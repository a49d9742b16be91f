"""The lab of notebook 05, section 4: the iteration v ← T v as a film of v, H(v) and T v."""

from functools import cache

import ipywidgets as widgets
import numpy as np
from matplotlib.ticker import MultipleLocator

from .. import Scheme, switch
from ..drawing import GREEN, GREY, draw_phases
from ..examples import cycling, example1
from ..inputs.aliases import Array
from ..scheme.system import max_norm
from .machinery import Alert, Lab, menu, slider
from .machinery.panel import weakly

STEPS = 40
PLAYING = "playing" if hasattr(widgets.Play, "playing") else "_playing"  # ipywidgets 8 or 7
CASES = {"cycling case": (cycling(), (-0.5, 0.15)), "Example 1": (example1(), (-0.55, 0.55))}


@cache
def _film(case: str, damping: float) -> tuple[Scheme, list[tuple[Array, Array]]]:
    """The scheme, and (v, T v) for each step of v ← (1 − θ) v + θ T v, where θ is `damping`."""
    scheme = Scheme(CASES[case][0], n=101)
    v, frames = scheme.extend(np.zeros(99)), []
    for _ in range(STEPS):
        Tv = scheme.T(v)
        frames.append((v, Tv))
        v = (1 - damping) * v + damping * Tv
    return scheme, frames


class PlayerLab(Lab, fast=True):
    """One outer step at a time, from the guess 0."""

    alt = "Three panels: a negative v, its switch, and T v, which is just positive in the middle."
    controls = (
        slider("step", "outer step n", range(1, STEPS + 1), 2),
        slider("damping", "damping θ", [0.1, 0.2, 0.3, 0.4, 0.5, 0.75, 1], 1),
        menu("case", "problem", CASES),
    )
    panels = 3

    def setup(self) -> None:
        titles = ("1. Freeze v", "2. Read off the switch", "3. Solve")
        for ax, title, name in zip(self.axes, titles, ("v", "H(v)", "T v"), strict=True):
            ax.set(xlim=(-1, 1), ylim=(-0.05, 1.05), xlabel="x", ylabel=name, title=title)
            ax.yaxis.set_major_locator(MultipleLocator(0.2))  # labels of one width in every case
        self.canvas.animate(self.axes[0].yaxis, self.axes[2].yaxis)

    def extra_widgets(self) -> list[widgets.Widget]:
        self.play = widgets.Play(value=self.widgets["step"].index, max=STEPS - 1, interval=600)
        widgets.dlink((self.widgets["step"], "index"), (self.play, "value"))
        self.play.observe(weakly(self._played), "value")
        return [self.play]

    def reset(self) -> None:
        setattr(self.play, PLAYING, False)
        super().reset()

    def _played(self) -> None:
        """Follow the play button, which counts in the browser. Its stop button goes back to 0.

        A count can be on its way when Reset stops the film, and must not undo the reset.
        """
        if getattr(self.play, PLAYING) or self.play.value == 0:
            self.widgets["step"].index = self.play.value
        self.play.value = self.widgets["step"].index

    def draw(self, step: int, damping: float, case: str) -> str:
        before, middle, after = self.axes
        scheme, frames = _film(case, damping)
        x, (v, Tv) = scheme.grid.axes[0], frames[step - 1]
        before.set_ylim(CASES[case][1])
        after.set_ylim(CASES[case][1])
        draw_phases(before, x, v)
        middle.plot(x, switch(v, scheme.eps), color=GREEN)
        draw_phases(after, x, Tv)
        after.plot(x, v, "--", color=GREY, label="v again, for comparison")

        update = max_norm(Tv - v)
        status = f"Step {step}: ‖T v − v‖ = {update:.2g}."
        return Alert(f"{status} This v is not a fixed point.") if update > 1e-4 else status
