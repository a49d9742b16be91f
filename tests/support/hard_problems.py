"""Problems that are hard for the solver or for its estimates of the error."""

from dataclasses import replace

import numpy as np

import freetrans_nb as ft
from freetrans_nb.examples import INTERVAL, SQUARE
from tests.support.independent import random_operator, random_wave

LAPLACE = ft.linear(-np.eye(2))


def radius(*x):
    return np.sqrt(sum(coordinate**2 for coordinate in x))


DISC = ft.Region(lambda x, y: radius(x, y) < 1, SQUARE)
# With eps="auto", each Newton step moves the free boundary by only a few nodes.
SLOW_FRONT = ft.Problem(ft.linear(-0.01), ft.linear(-1), lambda x: np.sin(7 * x + 1), 0, INTERVAL)
# The harmonic measure of an arc: g jumps at its two ends.
ARC = ft.Problem(LAPLACE, LAPLACE, 0, lambda x, y: 1.0 * (x > 0.3), DISC)


def spheres(inner=0.2, dim=3):
    """The harmonic function that is 1 on a sphere of radius `inner` and 0 on the unit sphere."""

    def potential(r):
        return 1 / r - 1 if dim == 3 else np.log(r)

    def exact(*x):
        return potential(radius(*x)) / potential(inner)

    F, box = ft.linear(-np.eye(dim)), ft.Box(*[(-1, 1)] * dim)
    shell = ft.Region(lambda *x: (radius(*x) > inner) & (radius(*x) < 1), box)
    return ft.Problem(F, F, 0, lambda *x: 1.0 * (radius(*x) < (1 + inner) / 2), shell, exact)


def wave_front(least_radius=0):
    """u = arctan(50 (r − 0.25)) about the centre of the unit square, where f is singular."""

    def exact(x, y):
        return np.arctan(50 * (radius(x - 0.5, y - 0.5) - 0.25))

    def source(x, y):
        r = np.maximum(radius(x - 0.5, y - 0.5), least_radius)
        t = 50 * (r - 0.25)
        return 5000 * t / (1 + t**2) ** 2 - 50 / (r * (1 + t**2))

    return ft.Problem(LAPLACE, LAPLACE, source, exact, ft.Box((0, 1), (0, 1)), exact)


def high_contrast(seed=None):
    """Phases some hundredfold apart, so that v ← T v overshoots. A seed varies the problem."""
    rng = np.random.default_rng(seed)

    def D(a, b):
        return -np.diag([a, b] * (1 if seed is None else 2 ** rng.uniform(-1, 1, 2)))

    F1 = ft.Isaacs([[D(94, 66), D(269, 151)], [D(38, 208)]])
    F2 = ft.Isaacs([[D(0.39, 1.15), D(1.76, 0.33)]])
    problem = ft.Problem(
        F1,
        F2,
        lambda x, y: 77 * (0.1 + np.sin(6.7 * x + 4.3 * y)),
        lambda x, y: -0.1 * (x + 0.4),
        SQUARE,
    )
    return replace(problem, domain=DISC) if seed and seed % 3 == 0 else problem


def stiff_phase(seed, dim):
    """Data of size one, and one operator 30 to 30,000 times the other, so that u is flat there.

    Half of the problems have constant data and linear operators. Beyond 1D, half are on a ball.
    """
    rng = np.random.default_rng([seed, dim, 2])
    sizes = rng.permutation([1, 30 * 1000 ** rng.random()])
    f, g = 10 ** rng.uniform(0, 1.3), 10 ** rng.uniform(-1.3, 0)
    if rng.random() < 0.5:
        F1, F2 = (ft.linear(-size * np.eye(dim)) for size in sizes)
        f, g = rng.choice([-1, 1], 2) * [f, g]
    else:
        F1, F2 = (random_operator(rng, dim, size) for size in sizes)
        f, g = random_wave(rng, dim, f), random_wave(rng, dim, g)
    domain = ft.Box(*[(-1, 1)] * dim)
    if dim > 1 and rng.random() < 0.5:
        domain = ft.Region(lambda *x: radius(*x) < 1, domain)
    return ft.Problem(F1, F2, f, g, domain)
