"""Checks on the Euler map (notebooks 04 and 08)."""

import numpy as np

from ..examples import SQUARE
from ..operators import bellman, linear
from ..problem import Problem
from ..scheme import Scheme
from ..solvers import solve
from .answer import Answer
from .catalogue import exercise


@exercise("4.1", hint="Form G at all inner nodes from the old u, then subtract ρ G there.")
def euler_step(answer: Answer) -> None:
    for h, eps, rho, bend in ((0.25, 0.5, 0.01, 2.0), (0.1, 0.1, 0.001, -3.0), (0.5, 2, 0.02, 1.0)):
        x = h * np.arange(7)
        u, a, f = 1 + bend * x**2 / 2, 1 + x, np.cos(x)
        answer.case = f"u = 1 + {bend}x²/2, a = 1 + x, f = cos x, h = {h}, ε = {eps}, ρ = {rho}"
        new = answer(u, a, f, eps, h, rho, shape=u.shape)
        answer.expect(new[[0, -1]], u[[0, -1]], "the pair of boundary values")
        G = eps * u - a * bend - f  # second differences are exact on this u
        slips = {
            "a wrong sign: u + ρ G": -G,
            "a wrong sign on the diffusion": G + 2 * a * bend,
            "a wrong sign on f": G + 2 * f,
            "a missing h²": eps * u - a * bend * h**2 - f,
            "a missing ε u": G - eps * u,
            "a missing ρ": G / rho,
        }
        swept = G.copy()
        for i in range(2, len(u)):
            swept[i] += a[i] * rho * swept[i - 1] / h**2
        slips["a loop that reads the neighbour it has just changed (Gauss–Seidel)"] = swept
        inner = {name: np.pad(values[1:-1], 1) for name, values in slips.items()}
        answer.expect((u - new) / rho, np.pad(G[1:-1], 1), "(u − new u) / ρ", inner)


@exercise("4.2", hint="Find the weight of u(x) itself in u − ρ G(u), and keep it ≥ 0 for every B.")
def cfl_bound(answer: Answer) -> None:
    for entries, h, eps in (
        ([(1, 0, 1), (3, 0, 2)], 0.1, 2.0),
        ([(2, 1, 2)], 0.5, 0.6),
        ([(3, -2, 3), (1, 0, 4), (2, 1, 1)], 0.25, 0.3),
    ):
        matrices = [np.array([[a, b], [b, c]], dtype=float) for a, b, c in entries]
        answer.case = f"B in {[B.tolist() for B in matrices]}, h = {h}, ε = {eps}"
        # G of a spike is the largest weight that a node can give to itself.
        F = bellman([-B for B in matrices])
        scheme = Scheme(Problem(F, F, 0.0, 0.0, SQUARE), h=h, eps=eps)
        spike = np.zeros(scheme.grid.shape)
        spike[2, 2] = 1
        own = scheme.G(spike)[2, 2]
        slips = {
            "a missing ε": 1 / (own - eps),
            "a missing h²": 1 / (eps + (own - eps) * h**2),
            "a missing factor 2": 1 / (eps + (own - eps) / 2),
            "Tr B in place of the sum of the weights": 1
            / (eps + 2 * max(a + c for a, _, c in entries) / h**2),
            "the weakest matrix in place of the strongest": -1 / scheme.G(-spike)[2, 2],
        }
        answer.expect(answer(matrices, h, eps), 1 / own, "the largest monotone ρ", slips)


@exercise("8.3", hint="The slowest mode is cos(πx/2) cos(πy/2). What does one step multiply it by?")
def steps_needed(answer: Answer) -> None:
    laplace = linear(-np.eye(2))
    problem = Problem(laplace, laplace, 0.0, 0.0, SQUARE, exact=lambda x, y: 0 * x)
    for n, factor in ((11, 1e3), (21, 1e4), (31, 100.0)):
        answer.case = f"n = {n} and factor = {factor:g}"
        estimate = answer(n, factor)
        run = solve(
            problem,
            n,
            eps=1e-9,
            guess=lambda x, y: (1 - x**2) * (1 - y**2),
            method="euler",
            m_max=10,
            n_max=500,
            quiet=True,
        )
        taken = 10 * (1 + int(np.argmax(np.array(run.history.error) < 1 / factor)))
        slips = {
            "the slowest mode of an interval, not of a square": 2 * taken,
            "the slowest mode of a square of side 1": taken / 4,
            "a logarithm to base 10": taken / np.log(10),
            "a missing h²": taken * run.grid.h**2,
        }
        answer.expect(estimate, taken, "the number of steps (by a real run)", slips, tolerance=0.1)
