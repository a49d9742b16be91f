"""The lab of notebook 02 §2: monotonicity (the paper's Definition 1), tested at one node.

In a monotone scheme, raising u at a neighbour never raises G at the centre.
"""

import numpy as np

from .. import Problem, Scheme
from ..drawing import GREEN, GREY, INK, RED
from ..examples import SQUARE, isaacs_2d
from ..inputs.aliases import Array
from .machinery import Alert, Lab, menu, slider, steps

NEIGHBOURS = {
    "north": (1, 2),
    "north-east": (2, 2),
    "east": (2, 1),
    "south-east": (2, 0),
    "south": (1, 0),
    "south-west": (0, 0),
    "west": (0, 1),
    "north-west": (0, 2),
}
PATCH = np.array([[1.0, 1.0, 0.5], [-0.5, 0.0, 0.0], [0.5, -0.5, 1.0]])  # u, before any rise
LIFTS = steps(0, 4, 0.1)


class NeighbourLab(Lab, fast=True):
    """How G changes at the centre of 3 × 3 nodes with h = 1, as one neighbour is raised.

    The monotone scheme is compared with F applied to a Hessian of centred differences.
    """

    alt = (
        "Left: a three by three patch with a raised northern node. Right: as that node rises, G "
        "falls, both under the monotone scheme and under the four-corner formula."
    )
    controls = (
        slider("lift", "raise it by", LIFTS, 1.5),
        menu("neighbour", "neighbour", NEIGHBOURS),
    )

    def setup(self) -> None:
        self.F = isaacs_2d().F1
        self.scheme = Scheme(Problem(self.F, self.F, 0.0, 0.0, SQUARE), n=3)
        left, right = self.axes
        left.set(
            xlim=(-1.6, 1.6),
            ylim=(-1.6, 1.6),
            xticks=[-1, 0, 1],
            yticks=[-1, 0, 1],
            xlabel="x / h",
            ylabel="y / h",
            title="Values of u",
            aspect="equal",
        )
        right.set(
            xlim=(0, 4),
            ylim=(-8.5, 2.5),
            xlabel="rise of the neighbour",
            ylabel="change in G",
            title="G at the centre",
        )
        right.axhspan(0, 2.5, color=RED, alpha=0.08, lw=0, label="forbidden by Definition 1")

    def draw(self, lift: float, neighbour: str) -> str:
        left, right = self.axes
        spike = np.zeros((3, 3))
        spike[NEIGHBOURS[neighbour]] = 1
        patches = [PATCH + t * spike for t in LIFTS]
        now = LIFTS.index(lift)
        for (i, j), value in np.ndenumerate(patches[now]):
            edge, width = (INK, 3) if spike[i, j] else (GREY, 1)
            ring = {"boxstyle": "circle", "fc": "white", "ec": edge, "lw": width}
            left.text(i - 1, j - 1, f"{value:+.1f}", ha="center", va="center", bbox=ring)

        monotone = np.array([self.scheme.G(patch)[1, 1] for patch in patches])
        centred = self.F(np.array([_centred_hessian(patch) for patch in patches]))
        monotone, centred = monotone - monotone[0], centred - centred[0]
        right.plot(LIFTS, monotone, "o-", markevery=[now], color=GREEN, label="monotone scheme")
        right.plot(LIFTS, centred, "X--", markevery=[now], color=RED, label="four-corner formula")
        status = (
            f"G changes by {monotone[now]:+.2f} in the monotone scheme and by {centred[now]:+.2f} "
            "with the four-corner formula"
        )
        return (
            Alert(f"{status}, which breaks Definition 1.") if centred[now] > 1e-9 else f"{status}."
        )


def _centred_hessian(u: Array) -> list[list[float]]:
    """D²u at the centre of 3 × 3 values. The mixed derivative comes from the four corners."""
    mixed = (u[2, 2] + u[0, 0] - u[2, 0] - u[0, 2]) / 4
    return [[u[2, 1] - 2 * u[1, 1] + u[0, 1], mixed], [mixed, u[1, 2] - 2 * u[1, 1] + u[1, 0]]]
