"""The highest and the lowest solution, by monotone iteration from a barrier (notebook 11).

A supersolution b gives way to the zero of Φ_b(w) = min(G^{min(w, b)}(w), G^b(w)), which is again
a supersolution, below b and above every solution. That is side = 1; side = −1 is its mirror image.
The outer iteration provably converges. That Newton's method finds each zero is only measured, but
the bounds do not rest on it: each is moved outwards by a barrier for the residual that is left.
"""

from collections.abc import Iterator

import numpy as np

from .policy import Breakdown, correction
from .sampling import Array
from .system import State, System, max_norm

SIDES = {"lowest": -1, "highest": 1}
SLACK = 0.3  # the share of a step that may be given back, to save inner steps
NEWTON_STEPS = 300


def dome(system: System) -> Array:
    """A paraboloid φ > 0 such that adding c φ to any u raises F1 and F2 by at least c."""
    grid, squared_lengths = system.grid, np.square(system.directions).sum(axis=1)
    squared = sum((x - (x.min() + x.max()) / 2) ** 2 for x in grid.at(grid.inside))
    radius = np.sqrt(np.max(squared)) + grid.h * np.sqrt(squared_lengths.max())
    weights = np.vstack([system.table1.weights, system.table2.weights])
    least_trace = grid.h**2 * (weights @ squared_lengths).min()
    return (radius**2 - squared) / (2 * least_trace)


def barrier(system: System, side: int) -> Array:
    """Proposition 3's barrier above or below every solution, centred on the domain."""
    return side * (max_norm(system.g) + max_norm(system.f) * dome(system))


def close_in(system: System, bound: State, side: int) -> Iterator[State]:
    """Yield ever tighter bounds on all solutions, from above (side = 1) or below (side = −1)."""
    phi, w = dome(system), bound
    while True:
        b = bound.u
        for w, Phi in _towards_zero(system, b, w, side):  # noqa: B020
            lift = max(0.0, (-side * Phi).max())
            if system.is_zero(Phi, w.u, share=0.5):
                lift = 0.0
                break
            if max_norm(Phi) * phi.max() <= SLACK * (side * (b - w.u)).max():
                break
        bound = system.evaluate(side * np.minimum(side * b, side * w.u + lift * phi))
        yield bound


def _linearise(system: System, b: Array, w: State, side: int) -> tuple[Array, Array, Array, Array]:
    follows = (w.F1 > w.F2) & (side * w.u < side * b)
    H = system.switch(np.where(follows, w.u, b))
    Phi = system.residual(w, H)
    return H, follows * system.feedback(w), Phi, Phi / system.active_weights(w, H).sum(axis=0)


def _towards_zero(system: System, b: Array, w: State, side: int) -> Iterator[tuple[State, Array]]:
    H, D, Phi, R = _linearise(system, b, w, side)
    for _ in range(NEWTON_STEPS):
        step = correction(system, w, H, D)
        u, slope0 = w.u, abs(step @ R)
        lo, hi, t = 0.0, 1.0, 1.0
        for _ in range(30):
            w = system.evaluate(u + t * step)
            H, D, Phi, R = _linearise(system, b, w, side)
            slope = step @ R
            if abs(slope) <= slope0 / 2 or (t == 1 and slope < 0):
                break
            lo, hi = (t, hi) if slope < 0 else (lo, t)
            t = (lo + hi) / 2
        yield w, Phi
    raise Breakdown("an inner solve did not settle, so u is only a bound; try a larger eps")
