"""Checks on bounds from above and below (notebook 11)."""

from itertools import combinations_with_replacement, product

import numpy as np

from .. import switch
from . import Answer, exercise

# Hard data (a1, a2, f, g, ε) for Exercise 11.3, the scheme with one unknown u. The "ramp" is
# −ε < u < ε, where the switch H rises from 0 to 1 and the equation is a quadratic in u.
ONE_UNKNOWN = [
    (1, 4, 1, -0.25, 0.1),  # a solution on each side of the ramp
    (4, 1, 1, -0.45, 0.1),  # one solution, on the ramp
    (1.4, 3.4, 2.7, -0.6, 0.2),  # two solutions on the ramp
    (1.7, 5.5, 1.7, -0.1, 0.3),  # the quadratic's roots are complex, and smaller than ε
    (1.7, 3.7, 1.3, -0.3, 0.1),  # a dip in the residual, where a root finder stalls
    (1, 4, 1.2850416666, -0.25, 0.2),  # two solutions so close that a scan steps over both
    (1, 4.7, 1.4469679054053, -0.25, 0.2),  # and two that are only 1.5e-7 apart
    (1, 4, 1.28505, -0.25, 0.2),  # two solutions have just merged and vanished
    (4, 1, 0.4375, -0.5, 0.25),  # a solution exactly at an end of the ramp
    (1, 4, 0.001, 0, 0.2),  # a solution very near zero
    (0.5, 2, 900, 3, 0.3),  # a solution far from zero
]


@exercise("11.1", hint="Which of the two bounds shows that every solution is high at a node?")
def settled_phase(answer: Answer) -> None:
    for scale in (0.01, 0.3, 5.0):
        eps = round(scale * answer.rng.uniform(0.5, 1), 4)
        # Try every pair low ≤ high from six values: ±ε, and one in each interval that −ε, 0 and ε
        # cut the line into.
        levels = [-eps, eps, *(eps * (np.arange(-2, 2) + answer.rng.uniform(0.1, 0.9, 4))).round(5)]
        low, high = answer.rng.permutation(list(combinations_with_replacement(sorted(levels), 2))).T
        answer.case = f"low = {low.tolist()}, high = {high.tolist()} and ε = {eps}"
        wanted = 1.0 * (low >= eps) - (high <= -eps)
        slips = {
            "the two bounds swapped": 1.0 * (high >= eps) - (low <= -eps),
            "a test against 0, not against the ends of the ramp": 1.0 * (low > 0) - (high < 0),
            "a test that leaves out the ramp's two ends": 1.0 * (low > eps) - (high < -eps),
        }
        answer.expect(answer(low, high, eps, shape=low.shape), wanted, "the result", slips)


@exercise("11.2", hint="Adding p to w raises Φ by at least −λ p″. Which residuals need raising?")
def safe_bound(answer: Answer) -> None:
    for n, worst in ((5, 0), (8, 3), (7, -1), (6, None)):
        left, length, lam = answer.rng.uniform([-3, 2.5, 1.5], [-2, 4.5, 4]).round(2) + [0, n, 0]
        x, w = np.linspace(left, left + length, n), answer.rng.normal(size=n).round(2)
        Phi = answer.rng.uniform(0.1, 0.9, n - 2).round(2)
        if worst is not None:
            Phi -= 0.5
            Phi[worst], Phi[1] = -round(answer.rng.uniform(0.6, 1.4), 2), 2.5
        answer.case = (
            f"{n} nodes on [{left:.2f}, {x[-1]:.2f}], w = {w.tolist()}, "
            f"Phi = {Phi.round(2).tolist()} and λ = {lam}"
        )
        shape, need = (x - x[0]) * (x[-1] - x) / (2 * lam), max(0.0, -Phi.min())
        slips = {
            "a lift for ‖Φ‖, though a positive residual needs none": w + abs(Phi).max() * shape,
            "a missing factor ½": w + 2 * need * shape,
            "a missing λ": w + lam * need * shape,
            "a parabola that is subtracted": w - need * shape,
        }
        got = answer(x, w, Phi, lam, shape=(n,))
        answer.expect(got, w + need * shape, "the bound", slips)


@exercise("11.3", hint="A solution is below the ramp, on it or above it. Have you tried all three?")
def extreme_values(answer: Answer) -> None:
    # Random data are seldom hard, so we rescale hard data. This multiplies their solutions by c.
    for c, (a1, a2, f, g, eps) in product((1, int(answer.rng.integers(2, 100))), ONE_UNKNOWN):
        for case in ((a1, a2, c * f, g, eps), (a2, a1, -c * f, -g, eps)):  # for u, and for −u
            data = [float(f"{c * value:.15g}") for value in case]
            answer.case = "a1 = {}, a2 = {}, f = {}, g = {} and ε = {}".format(*data)
            got, wanted = answer(*data, shape=(2,)), _extremes(*data)
            for k, end in enumerate(("the lowest solution", "the highest solution")):
                slips = {
                    "the highest solution in place of the lowest": wanted[1],
                    "the lowest solution in place of the highest": wanted[0],
                    "each solution in place of the other": wanted[1 - k],
                }
                answer.expect(got[k], wanted[k], end, slips, tolerance=1e-5)


def _extremes(a1: float, a2: float, f: float, g: float, eps: float) -> tuple[float, float]:
    """The lowest and the highest solution of ε u + 2 a(u) (u − g) = f, a = a2 + (a1 − a2) H(u).

    Solve the equation as if u < −ε, |u| < ε or u > ε, and keep the roots that do satisfy it.
    """
    k = (a1 - a2) / eps
    on_ramp = np.roots([k, eps + a1 + a2 - k * g, -f - (a1 + a2) * g]).real
    u = np.append(on_ramp, [(f + 2 * a * g) / (eps + 2 * a) for a in (a1, a2)])
    a = a2 + (a1 - a2) * switch(u, eps)
    found = u[np.abs(eps * u + 2 * a * (u - g) - f) < 1e-10 * abs(f)]
    return found.min(), found.max()
