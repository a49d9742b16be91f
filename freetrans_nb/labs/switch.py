"""The lab of notebook 01 §5: the switch H(v), which blends F₁ and F₂ where |v| < ε."""

import numpy as np

from .. import switch
from ..drawing import GREEN, GREY, INK, PURPLE, draw_phases
from ..examples import u_star
from .machinery import Lab, menu, slider

PROFILES = {"steep: 2x": lambda x: 2 * x, "gentle: x/2": lambda x: x / 2, "flat: x|x|/2": u_star}


class SwitchLab(Lab, fast=True):
    """A function v with the band |v| < ε, and the weight H(v) that F₁ gets at each x.

    The mollified switch is H(v) averaged over a distance ε in x.
    """

    alt = (
        "Left: a function v crossing the band between minus and plus epsilon. Right: the switch "
        "rises from 0 to 1 across the layer; the mollified switch has rounded corners."
    )
    controls = (
        slider("eps", "ε", [0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4], 0.3),
        menu("profile", "function v", PROFILES),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(
            xlim=(-1, 1), ylim=(-0.8, 0.8), xlabel="x", ylabel="v", title="The frozen function"
        )
        right.set(xlim=(-1, 1), ylim=(-0.05, 1.05), xlabel="x", ylabel="H", title="The share of F₁")

    def draw(self, eps: float, profile: str) -> str:
        left, right = self.axes
        v = PROFILES[profile]
        x = np.linspace(-1, 1, 1001)
        offsets = np.linspace(-1, 1, 43)[1:-1]
        bump = np.exp(-1 / (1 - offsets**2))
        H = switch(v(x), eps)
        mollified = switch(v(x[:, None] - eps * offsets), eps) @ bump / bump.sum()

        left.fill_between([-1, 1], -eps, eps, color=GREY, alpha=0.2, lw=0, label="band |v| < ε")
        draw_phases(left, x, v(x))
        right.plot(x, (1 + np.sign(x)) / 2, ":", color=INK, lw=1, label="sharp switch")
        right.plot(x, H, color=GREEN, label="ramp H(v)")
        right.plot(x, mollified, "--", color=PURPLE, label="mollified ramp")
        edge = np.interp(eps, v(x), x)
        return (
            f"Both operators act on a layer of width {2 * edge:.3g}. The mollifier changes the "
            f"switch by at most {np.abs(H - mollified).max():.2f}."
        )
