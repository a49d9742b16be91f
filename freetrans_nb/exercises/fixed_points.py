"""Checks on finding and classifying fixed points (notebooks 05 and 09)."""

from functools import partial
from itertools import count
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from ..inputs.aliases import Array, Function
from . import Answer, close, exercise, told_apart


@exercise("5.1", hint="Test before you step, and test what the statement asks for.")
def damped_solve(answer: Answer) -> None:
    cases: list[tuple] = [  # the slopes of T, the start v, θ and tol
        # The entry with slope −1.5 converges slowest. Move it about, so each entry must be tested.
        ([-1.5, -2], answer.rng.uniform(2, 3, 2), 0.1, 1e-2),
        ([-1.75, -2, -1.5], -answer.rng.uniform(2, 3, 3), 0.2, 1e-4),
        (np.roll(np.linspace(-1.5, -2, 9), 4), answer.rng.uniform(2, 3, 9), 0.05, 1e-3),
        ([-1.83, -2, -1.5, -1.67], -answer.rng.uniform(2, 3, 4), 0.15, 1e-1),
        ([-1.75, -2, -1.5], answer.rng.uniform(2, 3, 3), 0.3, 100.0),  # v itself is good enough
        ([-1], [4.5], 0.25, 2.0),  # one iterate has ‖T v − v‖ = tol exactly
        ([-2, -1.5], answer.rng.uniform(2, 3, 2), 0.1, 1e-6),  # tol is far below 1e-5 |v|
    ]
    for rates, start, theta, tol in cases:
        slopes, v = np.round(rates, 2), np.round(start, 2)
        answer.case = f"T v = 1 + {slopes.tolist()} v, v = {v.tolist()}, θ = {theta}, tol = {tol}"
        limit = 1 / (1 - slopes)
        path = limit + (1 - theta + theta * slopes) ** np.arange(400)[:, None] * (v - limit)
        gaps = (1 - slopes) * (limit - path)
        residuals = np.abs(gaps).max(axis=1)
        first = int(np.argmax(residuals <= tol))
        allclose = (np.abs(gaps) <= tol + 1e-5 * np.abs(path)).all(axis=1)
        slips = {
            "np.allclose, which adds a relative tolerance to tol": path[np.argmax(allclose)],
            "one step too many": path[first + 1],
            "a test on the damped step, not on T v − v": path[np.argmax(theta * residuals <= tol)],
            "the 2-norm for the max norm": path[np.argmax(np.linalg.norm(gaps, axis=1) <= tol)],
            "a missing absolute value": path[np.argmax(gaps.max(axis=1) <= tol)],
        }
        T = _rationed(answer, lambda v, slopes=slopes: 1 + slopes * v, 10_000, len(v))
        got = answer(T, v, theta, tol, shape=v.shape)
        answer.expect(got, path[first], f"the result (iterate {first})", slips, tolerance=1e-9)


@exercise("5.1", hint="What must θ = 1 give? And what must θ = 0 give?", retired=True)
def damped_iteration(answer: Answer) -> None:
    for formula, T, n, theta, steps in (
        ("−3 v", lambda v: -3 * v, 3, 0.2, 1),
        ("−3 v", lambda v: -3 * v, 3, 0.3, 4),
        ("v / 2", lambda v: v / 2, 3, 1.0, 3),
        ("v / 2", lambda v: v / 2, 3, 0.7, 0),
        ("cos v", np.cos, 5, 0.01, 150),
    ):
        v = answer.rng.uniform(0.5, 2, n).round(2) * (-1) ** np.arange(n)
        answer.case = f"T v = {formula}, v = {v.tolist()}, θ = {theta}, steps = {steps}"
        slips = {
            "θ and 1 − θ swapped": _iterate(T, v, theta, 1 - theta, steps),
            "no damping at all": _iterate(T, v, 0, 1, steps),
            "a step towards T v that keeps all of v": _iterate(T, v, 1, theta, steps),
            "one step too many": _iterate(T, v, 1 - theta, theta, steps + 1),
            "one step too few": _iterate(T, v, 1 - theta, theta, steps - 1),
        }
        got = answer(_rationed(answer, T, 1000, n), v, theta, steps, shape=(n,))
        answer.expect(got, _iterate(T, v, 1 - theta, theta, steps), "the result", slips)


def _iterate(T: Function, v: Array, a: float, b: float, steps: int) -> Array:
    """Repeat v ← a v + b T v."""
    for _ in range(steps):
        v = a * v + b * T(v)
    return v


@exercise(
    "5.3", hint="What sign has T v − v at each end? Can you keep it so on a shorter interval?"
)
def fixed_point(answer: Answer) -> None:
    maps: dict[str, tuple[Function, float, float]] = {
        "T v = cos v": (np.cos, 0.0, 1.0),
        "T v = 1 − v³": (lambda v: 1 - v**3, 0.0, 1.0),
        "T v = 1 − v, whose fixed point is the middle": (lambda v: 1 - v, 0.0, 1.0),
        "T v = v², which fixes both ends": (np.square, 0.0, 1.0),
        "T v = 2, whose fixed point is an end": (lambda v: 2 + 0 * v, 2.0, 5.0),
        "T v = (v − 1) / 2, whose fixed point is an end": (lambda v: (v - 1) / 2, -4.0, -1.0),
    }
    # Here |T v − v| has local minima just above zero, at which a minimiser would stop.
    knots, gaps = [0, 0.1, 0.25, 0.5, 0.7, 0.71, 0.9, 1], [50, 1, 200, 1, 250, -500, -1, -50]
    grazing = partial(np.interp, xp=knots, fp=np.add(knots, np.divide(gaps, 1000)))
    maps["a T that nearly meets the diagonal at 0.1, 0.5 and 0.9"] = grazing, 0.0, 1.0
    for low, high, width in ((-1.0, 0.7, 0.005), (-9.0, -3.0, 0.02), (20.0, 120.0, 0.5)):
        place = round(answer.rng.uniform(0.9 * low + 0.1 * high, 0.1 * low + 0.9 * high), 3)
        name = f"a T that falls from {high} to {low} on a ramp of width {width} at {place}"
        ramp = partial(np.interp, xp=[place, place + width], fp=[high, low])
        maps[name] = ramp, low, high
    for name, (T, low, high) in maps.items():
        answer.case = f"{name}, on [{low}, {high}]"
        v = float(answer(_rationed(answer, T, 500), low, high))
        answer.require(low - 1e-8 <= v <= high + 1e-8, f"your v = {v:.12g} is not in the interval")
        residual = abs(T(v) - v)
        cycles = residual > 1e-3 and close(T(T(v)), v, 1e-9)
        answer.require(
            residual <= 1e-8,
            f"your v = {v:.9g} has |T v − v| = {told_apart(residual, 1e-8, 2)[0]}, "
            "which is above 1e-8" + (" (T(T v) = v, so v ← T v would cycle)" if cycles else ""),
        )


@exercise("9.2", hint="How does T respond to a small nudge of one entry of u?")
def spectral_radius(answer: Answer) -> None:
    # Use nine unknowns or more: by default scipy's `eigs` seeks six eigenvalues, and needs n > 7.
    rng = answer.rng
    for kind, block, place, mixed in (
        ("positive", [[1.0]], 4, True),
        ("negative", [[-1.0]], 8, True),
        ("complex", [[0.6, -0.8], [0.8, 0.6]], 3, True),
        ("negative", [[-1.0]], 0, False),
        ("positive", [[1.0]], 11, False),
        ("complex", [[0.0, -1.0], [1.0, 0.0]], 5, False),
    ):
        lesser = rng.uniform(-0.6, 0.6, max(place, int(rng.integers(8, 12))))
        J = block_diag(np.diag(lesser[:place]), block, np.diag(lesser[place:]))
        n = len(J)
        J += np.triu(rng.uniform(-0.3, 0.3, (n, n)), 2)  # the eigenvalues stay the same
        if mixed:
            basis = np.linalg.qr(rng.normal(size=(n, n)))[0]
            J = basis @ J @ basis.T
        J, u = J * round(float(np.exp(rng.uniform(-1, 1.5))), 3), rng.uniform(-2, 2, n)
        answer.case = f"a map of {n} unknowns whose largest eigenvalue in modulus is {kind}"
        slips = {
            "the largest eigenvalue, not the largest in modulus": np.linalg.eigvals(J).real.max(),
            "the 2-norm of T′": np.linalg.norm(J, 2),
            "the max norm of T′": np.linalg.norm(J, np.inf),
        }
        got = answer(_rationed(answer, partial(_curved_map, J, u), 100_000, n), u)
        answer.expect(
            got, abs(np.linalg.eigvals(J)).max(), "the spectral radius", slips, tolerance=5e-3
        )


def _curved_map(J: Array, u: Array, v: Array) -> Array:
    """A nonlinear map of v with the fixed point u, and the Jacobian matrix J at u.

    It is far from linear once |v − u| nears 0.02, so a difference quotient needs a small step.
    """
    ramp = 0.02 * np.tanh((v - u) / 0.02)
    return u + J @ (ramp + ramp**2)


def _rationed(answer: Answer, T: Function, limit: int, size: int | None = None) -> Function:
    """Wrap the map T for a student's function, which is rejected after `limit` calls of it.

    The wrapper takes numbers of any kind. If `size` is given, it needs just that many of them.
    """
    calls = count(1)

    def counted(v: Any) -> Any:
        answer.require(next(calls) <= limit, f"your function had not stopped after {limit} calls")
        try:
            values = np.asarray(v)
            values = values if size and values.dtype.kind == "c" else values.astype(float)
        except (TypeError, ValueError):
            answer.reject(f"you called T on something of type {type(v).__name__}, not on numbers")
        if size is None:
            return T(values[()])
        answer.require(
            values.size == size, f"T takes {size} entries, but you gave it the shape {values.shape}"
        )
        return T(values.ravel()).reshape(values.shape)

    return counted
