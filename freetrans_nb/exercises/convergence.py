"""Checks on measuring convergence (notebooks 06 and 07)."""

import numpy as np

from .answer import Answer
from .catalogue import exercise


@exercise("6.1", hint="If error = C hᵖ, then log(error) is a straight line in log(h).")
def observed_order(answer: Answer) -> None:
    for sizes, C, p in (
        ([0.1, 0.05], 3, 2),
        ([0.9, 0.3, 0.1], 0.5, 1.5),
        ([0.01, 0.02, 0.07], 7, 1),
    ):
        h = np.array(sizes)
        answer.case = f"h = {sizes} and errors = {C} h^{p}"
        slips = {
            "the ratio of the errors, not its logarithm": (h[0] / h[1]) ** p,
            "a formula that assumes that h is halved": p * np.log2(h[0] / h[1]),
            "the fit of log(h) against log(error)": 1 / p,
        }
        answer.expect(answer(h, C * h**p), p, "the order", slips)


@exercise(
    "6.2", hint="At the shared nodes, fine[::2], the error is 2ᵖ times smaller than in coarse."
)
def richardson(answer: Answer) -> None:
    for n, p in ((5, 2), (9, 1), (4, 1.5)):
        x, h = np.linspace(-1, 1, 2 * n - 1), 2 / (n - 1)
        u, error = np.sin(2 * x), 1 + x**2
        coarse, fine = (u + error * h**p)[::2], u + error * (h / 2) ** p
        answer.case = f"{n} and {2 * n - 1} values of sin 2x + (1 + x²) h^{p}"
        slips = {
            "the fine solution, not extrapolated": fine[::2],
            "coarse and fine swapped": (2**p * coarse - fine[::2]) / (2**p - 1),
            "a formula for the order 2 alone": (4 * fine[::2] - coarse) / 3,
        }
        answer.expect(answer(coarse, fine, p, shape=(n,)), u[::2], "the limit", slips)


@exercise(
    "7.1", hint="Find the cell in which u changes sign, and intersect its chord with the axis."
)
def free_boundary(answer: Answer) -> None:
    x = np.linspace(-1, 1, 9)
    for root, slope in ((0.1, 1), (-0.6, -2), (0.3, 4), (0.9, 1), (0.5, 1)):
        # Straight only in the root's cell, so that no other chord gives the right answer.
        left = np.floor(4 * root) / 4
        beyond = x - np.clip(x, left, left + 0.25)
        u = slope * (x - root + 3 * beyond * np.abs(beyond))
        answer.case = f"x = {x.tolist()} and u = {u.round(3).tolist()}"
        if root == left:
            answer.case += ", which is zero at a node"
            answer.hint = "The product u[i] * u[i + 1] is then never negative, but it is zero."
        slips = {
            "the nearest node, without interpolation": x[np.abs(x - root).argmin()],
            "the middle of the cell, without interpolation": left + 0.125,
        }
        answer.expect(answer(x, u), root, "the zero", slips)
