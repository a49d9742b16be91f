"""The lab of notebook 12 §4: count the solutions of `three_solutions` by the shooting method.

A "shot" chooses u(0) and solves the scheme node by node, outwards. It is a solution if it ends on
the boundary value g.
"""

import numpy as np

from .. import switch
from ..drawing import GREEN, GREY, INK, PURPLE, draw_phases
from ..inputs.aliases import Array
from ..scheme.scheme import EPS_OVER_H
from .machinery import Lab, chosen_eps, eps_slider, h_slider, slider, steps

TARGET = -0.25  # the boundary value g
HEIGHTS = np.linspace(-0.25, 0.3, 1101)


def march(heights: Array, n: int, eps: float) -> Array:
    """Solve ε u − (4 − 3 H(u)) δu = 1 node by node from x = 0 to 1, for an even function u.

    n is the odd number of nodes on [−1, 1]. The result has one row for each node with x ≥ 0, and
    one column for each value of u(0) in `heights`.
    """
    h = 2 / (n - 1)
    u, slope = [heights], np.zeros_like(heights)
    for i in range(n // 2):
        bend = (1 - eps * u[-1]) / (4 - 3 * switch(u[-1], eps))
        slope -= (h if i else h / 2) * bend  # by symmetry, half of δu(0) acts on each side
        u.append(u[-1] + h * slope)
    return np.array(u)


class ShootingLab(Lab, fast=True):
    """The even solution that starts from u(0) = t, and its end value u(1) as a function of t."""

    alt = (
        "Left: an arch from the height one eighth ends just below the boundary value. Right: the "
        "end value against the starting height rises, falls and rises, and meets g three times."
    )
    controls = (
        slider("t", "height t = u(0)", steps(-0.25, 0.3, 0.005), 0.125),
        h_slider([21, 41, 81, 161, 321, 641], 161),
        eps_slider([0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3]),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(xlim=(-1.05, 1.05), ylim=(-0.45, 0.33), xlabel="x", ylabel="u", title="One shot")
        left.plot([-1, 1], [TARGET] * 2, "x", color=GREEN, ms=10, mew=2, label="target g")
        right.set(
            xlim=(-0.25, 0.3),
            ylim=(-0.42, -0.03),
            xlabel="t",
            ylabel="E(t) = u(1)",
            title="Where each shot ends",
        )
        right.axhline(TARGET, color=GREEN, ls="--", lw=1.2)

    def draw(self, t: float, n: int, eps: float | str) -> str:
        left, right = self.axes
        width = chosen_eps(eps) or EPS_OVER_H * 2 / (n - 1)
        shots = march(np.append(HEIGHTS, t), n, width)
        shot, miss = shots[:, -1], shots[-1, :-1] - TARGET
        k = np.flatnonzero((miss[:-1] > 0) != (miss[1:] > 0))
        hits = HEIGHTS[k] - miss[k] * np.diff(HEIGHTS)[k] / np.diff(miss)[k]

        left.fill_between([-1, 1], -width, width, color=GREY, alpha=0.2, lw=0, label="|u| < ε")
        draw_phases(left, np.linspace(-1, 1, n), np.concatenate([shot[:0:-1], shot]))
        right.plot(HEIGHTS, miss + TARGET, color=INK)
        right.plot(hits, np.full_like(hits, TARGET), "s", color=GREEN, ms=7, label="solution")
        right.plot(t, shot[-1], "o", color=PURPLE, mec=INK, ms=9, label="this shot")
        return (
            f"This shot ends at {shot[-1]:.3f}; the target is {TARGET}. With ε = {width:.3g}, "
            f"shots hit it from t = {', '.join(f'{hit:.3f}' for hit in hits)}."
        )
