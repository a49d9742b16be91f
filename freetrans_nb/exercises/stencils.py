"""Checks on difference formulas (notebook 02)."""

import numpy as np

from .answer import Answer
from .catalogue import exercise


@exercise("2.1", hint="The neighbours of u[1:-1] are u[2:] and u[:-2].")
def second_difference(answer: Answer) -> None:
    for h, n, (a, b, c) in ((0.1, 7, (3, 1, 2)), (0.5, 3, (-1, 0, 5)), (0.02, 12, (0, 4, -1))):
        x = h * np.arange(n)
        answer.case = f"u = {a}x² + {b}x + {c} on {n} nodes with h = {h}"
        slips = {"a missing h²": 2 * a * h**2, "a division by h instead of h²": 2 * a * h}
        answer.expect(answer(a * x**2 + b * x + c, h, shape=(n - 2,)), 2 * a, "u″", slips)
    x = 0.25 * np.arange(6)
    answer.case = "u = x³ with h = 0.25 (a centred formula is exact on cubics too)"
    answer.expect(answer(x**3, 0.25, shape=(4,)), 6 * x[1:-1], "u″")


@exercise("2.2")
def trace_term(answer: Answer) -> None:
    h = 0.25
    x, y = np.meshgrid(h * np.arange(5), h * np.arange(6), indexing="ij")
    for a, b, c in ((2.0, 0.0, 1.0), (2.0, 1.0, 5.0), (2.0, -1.5, 3.0), (1.0, -1.0, 1.0)):
        B = np.array([[a, b], [b, c]])
        answer.hint = "Take |b| from both axis weights and give it to the diagonal (1, sign b)."
        for name, u, exact, slips in (
            (
                "x²",
                x**2,
                2 * a,
                {"swapped axes": 2 * c, "axis weights not reduced by |b|": 2 * (a + abs(b))},
            ),
            ("y²", y**2, 2 * c, {}),
            ("xy", x * y, 2 * b, {"the wrong diagonal": -2 * b, "a missing mixed term": 0}),
            ("1 + x − y", 1 + x - y, 0, {}),
        ):
            answer.case = f"B = {B.tolist()}, u = {name} and h = {h}"
            got = answer(B, u, h, shape=(3, 4))
            answer.expect(got, exact, "Tr(B D²u)", {"a missing h²": exact * h**2, **slips})
        _require_monotone(answer, B)


def _require_monotone(answer: Answer, B: np.ndarray) -> None:
    answer.hint = "Use only the diagonal (1, 1) when b > 0, and only (1, −1) when b < 0."
    weights = np.zeros((3, 3))
    answer.case = f"B = {B.tolist()} and h = 1"
    for node in np.ndindex(3, 3):
        spike = np.zeros((3, 3))
        spike[node] = 1
        weights[node] = answer(B, spike, 1.0, shape=(1, 1))[0, 0] if node != (1, 1) else 0
    i, j = np.unravel_index(weights.argmin(), (3, 3))
    four_corners = np.abs(weights[::2, ::2]).min() > 1e-9
    answer.require(
        weights.min() > -1e-9,
        f"the neighbour ({i - 1}, {j - 1}) has the weight {weights.min():.3g} < 0, "
        "so the formula is consistent but not monotone",
        "the four-corner formula" if four_corners else "the wrong diagonal",
    )
