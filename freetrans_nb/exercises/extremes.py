"""Checks on bounds from above and below (notebook 11)."""

import numpy as np

from ..problem import switch
from .answer import Answer
from .catalogue import exercise


@exercise("11.1", hint="Which of the two bounds shows that every solution is high at a node?")
def settled_phase(answer: Answer) -> None:
    rng = answer.rng
    for scale in (0.01, 0.3, 5.0):
        eps = round(scale * rng.uniform(0.5, 1), 4)
        # Each bound below the ramp, on either half of it or above it, in every possible pairing.
        zones = np.array([(i, j) for i in range(4) for j in range(i, 4)] + [(0, 0), (3, 3)])
        ends = eps * (rng.permutation(zones) - 2 + rng.uniform(0.1, 0.9, zones.shape))
        low, high = np.sort(ends.round(5), axis=1).T
        answer.case = f"low = {low.tolist()}, high = {high.tolist()} and ε = {eps}"
        wanted = 1.0 * (low >= eps) - (high <= -eps)
        slips = {
            "the two bounds swapped": 1.0 * (high >= eps) - (low <= -eps),
            "a test against 0, not against the ends of the ramp": 1.0 * (low > 0) - (high < 0),
        }
        answer.expect(answer(low, high, eps, shape=low.shape), wanted, "the result", slips)


@exercise("11.2", hint="Adding p to w raises Φ by at least −λ p″. Which residuals need raising?")
def safe_bound(answer: Answer) -> None:
    rng = answer.rng
    for n, worst in ((5, 0), (8, 3), (7, -1), (6, None)):
        left, length, lam = rng.uniform([-3, 2.5, 1.5], [-2, 4.5, 4]).round(2) + [0, n, 0]
        x, w = np.linspace(left, left + length, n), rng.normal(size=n).round(2)
        Phi = rng.uniform(0.1, 0.9, n - 2).round(2)
        if worst is not None:
            Phi -= 0.5
            Phi[worst], Phi[1] = -round(rng.uniform(0.6, 1.4), 2), 2.5
        answer.case = (
            f"{n} nodes on [{left:.2f}, {x[-1]:.2f}], w = {w.tolist()}, "
            f"Phi = {Phi.round(2).tolist()} and λ = {lam}"
        )
        shape, need = (x - x[0]) * (x[-1] - x) / (2 * lam), max(0.0, -Phi.min())
        slips = {
            "a lift for ‖Φ‖, though a positive residual needs none": w + abs(Phi).max() * shape,
            "a missing factor ½": w + 2 * need * shape,
            "a missing λ": w + lam * need * shape,
            "a parabola that is subtracted": w + Phi.min() * shape,
        }
        got = answer(x, w, Phi, lam, shape=(n,))
        answer.expect(got, w + need * shape, "the bound", slips)


@exercise("11.3", hint="A solution is below the ramp, on it or above it. Have you tried all three?")
def extreme_values(answer: Answer) -> None:
    # Random data seldom have two solutions on the ramp, or complex roots of modulus below ε.
    cases = [np.array([1.4, 3.4, 2.7, -0.6, 0.2]), np.array([1.7, 5.5, 1.7, -0.1, 0.3])]
    # Where the lowest and the highest lie: below the ramp (−1), on it (0) or above it (1).
    for places in ((-1, 1), (0, 0), (-1, 0), (1, 1), (0, 1), (-1, -1), (0, 0), (-1, 1), (0, 0)):
        while True:
            data = answer.rng.uniform([0.5, 0.5, -3, -0.8, 0.05], [6, 6, 3, 0.8, 0.3]).round(2)
            ends = _clear_extremes(*data)
            if ends and tuple(np.sign(ends) * (np.abs(ends) > data[-1])) == places:
                break
        cases.append(data)
    for data in cases:
        ends = _clear_extremes(*data)
        answer.case = "a1 = {}, a2 = {}, f = {}, g = {} and ε = {}".format(*data)
        slips = {"the two in the wrong order": ends[::-1], "one solution twice": [ends[0]] * 2}
        slips["only the highest solution"] = [ends[1]] * 2
        got = answer(*data.tolist(), shape=(2,))
        answer.expect(got, ends, "the pair (lowest, highest)", slips, tolerance=1e-5)


def _clear_extremes(a1: float, a2: float, f: float, g: float, eps: float) -> list[float]:
    """The two extreme solutions for one unknown, or [] if one is near a fold, a corner or 0."""
    below, above = ((f + 2 * a * g) / (eps + 2 * a) for a in (a2, a1))
    # On the ramp, the diffusion is a = mean + slope × u.
    mean, slope = (a1 + a2) / 2, (a1 - a2) / (2 * eps)
    A, B, C = 2 * slope, eps + 2 * mean - 2 * slope * g, -f - 2 * mean * g
    discriminant = B**2 - 4 * A * C
    if abs(a1 - a2) < 0.5 or abs(discriminant) < 1:
        return []
    on_ramp = [(-B + sign * discriminant**0.5) / (2 * A) for sign in (-1, 1) if discriminant > 0]
    found = [u for u in on_ramp if abs(u) < eps]
    found += [u for u, H in ((below, 0), (above, 1)) if switch(u, eps) == H]
    if any(abs(abs(u) - eps) < 0.002 or abs(u) < 0.002 for u in (below, above, *on_ramp)):
        return []
    return [min(found), max(found)]
