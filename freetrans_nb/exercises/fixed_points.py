"""Checks on finding and classifying fixed points (notebooks 05 and 09)."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from ..examples import cycling
from ..sampling import Array
from ..scheme import Scheme
from .answer import Answer, close
from .catalogue import exercise


@exercise("5.1", hint="Each step moves v the fraction θ of the way towards T v.")
def damped_iteration(answer: Answer) -> None:
    for slope, theta, steps in ((-3.0, 0.2, 1), (-3.0, 0.3, 4), (0.5, 1.0, 3), (0.5, 0.7, 0)):
        v = np.array([1.0, -2.0, 0.5])
        answer.case = f"T v = {slope} v, v = {v.tolist()}, θ = {theta}, steps = {steps}"
        factor = 1 - theta + theta * slope
        slips = {
            "θ and 1 − θ swapped": (theta + (1 - theta) * slope) ** steps * v,
            "no damping at all": slope**steps * v,
            "v + θ T v, without taking θ v away": (1 + theta * slope) ** steps * v,
            "one step too many": factor ** (steps + 1) * v,
            "one step too few": factor ** (steps - 1) * v,
        }
        T = _rationed(answer, partial(np.multiply, slope), 1000)
        got = answer(T, v, theta, steps, shape=v.shape)
        answer.expect(got, factor**steps * v, "the last iterate", slips)

    scheme = Scheme(cycling(), n=21)
    answer.case = "the cycling case with N = 21, θ = 0.2, steps = 150"
    u = answer(_rationed(answer, scheme.T, 1000), np.zeros(21), 0.2, 150, shape=(21,))
    answer.expect(scheme.T(u), u, "T of your result, which should be a fixed point,")


@exercise("5.3", hint="T v − v is ≥ 0 at the lower end and ≤ 0 at the upper end. Keep it so.")
def fixed_point(answer: Answer) -> None:
    steep = Scheme(cycling(), n=3, eps=0.001)
    maps: dict[str, tuple[Callable[[float], float], float, float]] = {
        "T v = cos v": (np.cos, 0.0, 1.0),
        "T v = 1 − v³": (lambda v: 1 - v**3, 0.0, 1.0),
        "the cycling case on one unknown, ε = 0.001": (lambda v: steep.T(float(v))[1], -1.0, 0.7),
        "T v = 2, whose fixed point is an end": (lambda v: 2.0, 2.0, 5.0),
    }
    for name, (T, low, high) in maps.items():
        answer.case = f"{name}, on [{low}, {high}]"
        v = float(answer(_rationed(answer, T, 500), low, high))
        answer.require(low - 1e-8 <= v <= high + 1e-8, f"your v = {v:.6g} is not in the interval")
        answer.require(
            abs(T(v) - v) <= 1e-8,
            f"your v = {v:.9g} has |T v − v| = {abs(T(v) - v):.2g}, which is above 1e-8",
            "plain iteration, caught in a cycle" if close(T(T(v)), v, 1e-9) else "",
        )


@exercise("9.2", hint="Column j of T′ is about (T(u + δ e_j) − T(u − δ e_j)) / 2δ, for a small δ.")
def spectral_radius(answer: Answer) -> None:
    for entries in ([[0.5, 2], [0, 0.2]], [[-3, 1], [0, 0.5]], [[0, -2], [1, 0]], [[1.2]]):
        J = np.array(entries, dtype=float)
        u = np.arange(1.0, len(J) + 1)
        answer.case = f"a map with T′(u) = {entries}"
        eigenvalues = np.linalg.eigvals(J)
        slips = {
            "the largest eigenvalue, not the largest in modulus": eigenvalues.real.max(),
            "the 2-norm of T′": np.linalg.norm(J, 2),
            "the max norm of T′": np.linalg.norm(J, np.inf),
        }
        got = answer(_rationed(answer, partial(_curved_map, J, u), 100_000), u)
        answer.expect(got, np.abs(eigenvalues).max(), "the spectral radius", slips, tolerance=5e-3)


def _curved_map(J: Array, u: Array, v: Array) -> Array:
    """A map of v with the fixed point u, and the derivative J there."""
    return u + J @ np.tanh(v - u)


def _rationed(answer: Answer, T: Callable[[Any], Any], limit: int) -> Callable[[Any], Any]:
    """T, but it ends the check rather than serve a loop that never stops."""
    calls = count(1)

    def counted(v: Any) -> Any:
        answer.require(next(calls) <= limit, f"your function had not stopped after {limit} calls")
        return T(v)

    return counted
