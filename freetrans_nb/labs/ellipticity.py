"""The lab of notebook 01 §2: uniform ellipticity, the paper's assumption A2."""

import numpy as np

from .. import Isaacs, bellman, linear, pucci
from ..drawing import GREEN, GREY, INK
from .machinery import Lab, menu, slider, steps

OPERATORS = {
    "linear": linear(-np.diag([1, 3])),
    "Isaacs (max–min)": Isaacs([[-np.diag([1, 3]), -np.diag([3, 1])], [-2.4 * np.eye(2)]]),
    "Bellman (max)": bellman([-np.diag([1, 3]), -np.diag([3, 1])]),
    "Pucci (max)": pucci(1, 3),
}
START = np.diag([-0.5, 1.0])  # the matrix M


class EllipticityLab(Lab, fast=True):
    """Level lines of an operator F on diagonal matrices, and F along the ray M + tP.

    P ≥ 0 has trace 1. Uniform ellipticity says that F(M + tP) falls at a rate between λ and Λ.
    """

    alt = (
        "Left: the straight level lines of a linear operator on diagonal matrices, crossed by a "
        "ray. Right: the operator falls along the ray, inside a wedge."
    )
    controls = (
        slider("angle", "direction of P", steps(0, 90, 5), 0, "{:g}°"),
        menu("operator", "operator F", OPERATORS),
    )

    def setup(self) -> None:
        left, right = self.axes
        left.set(
            xlim=(-2, 3),
            ylim=(-1, 4),
            xlabel="m₁",
            ylabel="m₂",
            title="Level lines of F(diag(m₁, m₂))",
            aspect="equal",
        )
        right.set(
            xlim=(0, 3),
            ylim=(-9.5, 0.5),
            xlabel="t",
            ylabel="F(M + tP) − F(M)",
            title="Along the ray",
        )

    def draw(self, angle: float, operator: str) -> str:
        left, right = self.axes
        F = OPERATORS[operator]
        m1, m2 = np.meshgrid(np.linspace(-2, 3, 101), np.linspace(-1, 4, 101))
        levels = F(np.stack([m1, m2], axis=-1)[..., None] * np.eye(2))
        left.contour(
            m1, m2, levels, np.arange(-24, 12, 1.5), colors=GREY, linewidths=0.8, linestyles="-"
        )

        P = np.diag([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        P /= np.trace(P)
        t = np.linspace(0, 3, 121)
        ray = START + t[:, None, None] * P
        fall = F(ray) - F(START)
        left.plot(
            ray[:, 0, 0], ray[:, 1, 1], "o-", markevery=[0], color=INK, label="M + tP, from M (dot)"
        )
        right.fill_between(t, -F.lam * t, -F.Lam * t, color=GREEN, alpha=0.2, label="allowed by A2")
        right.plot(t, fall, color=INK)
        rates = -np.diff(fall) / np.diff(t)
        return (
            f"P = diag({P[0, 0]:.2f}, {P[1, 1]:.2f}) has trace 1. Along this ray F falls at rates "
            f"from {rates.min():.2f} to {rates.max():.2f}; A2 allows λ = {F.lam:.3g} to Λ = "
            f"{F.Lam:.3g}."
        )
