"""The lab of notebook 04, section 2: Euler steps for a frozen v converge, oscillate or blow up."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import islice

import numpy as np

from .. import Scheme
from ..drawing import GREY, INK, PURPLE, RED
from ..examples import example1, u_star
from ..inputs.aliases import Array
from ..scheme.system import max_norm
from ..solvers.euler import EulerMap
from .machinery import Alert, Lab, chosen_eps, eps_slider, h_slider, slider, steps
from .machinery.caption import write
from .machinery.instability import (
    BLEW_UP,
    CONVERGED,
    OSCILLATING,
    UNSTABLE,
    draw_two_steps,
    draw_verdict,
    next_swing,
    outbreak,
)

RHOS = [0.01, 0.02, 0.05, 0.1, 0.14, 0.16, 0.18, *steps(0.2, 0.26, 0.01), 0.3, 0.4]
STEPS = 1500
STRIDE = 10  # the error is recorded after every so many steps
BLOWN_UP = 100.0  # an error this large ends the run
LIMIT = 1.5  # the largest error that the left panel shows


class EulerLab(Lab, fast=True):
    """The distance from T v along the Euler steps, beside the bound that the proof gives.

    A falling error does not show that a run will converge. Near T v a step multiplies the error by
    I − ρJ, where J is the derivative of Gᵛ. So the run can settle only if ρμ < 2 for the largest
    eigenvalue μ of J, and only then is it called converging.
    """

    alt = (
        "Left: a rough starting error and the smooth, small error that is left of it. Right: the "
        "error falls much faster than the proved bound."
    )
    controls = (
        slider("rho", "Euler step ρ", RHOS, 0.05, "{:g} h²"),
        h_slider([11, 15, 21, 31, 41, 61, 81], 21),
        eps_slider([0.001, 0.01, 0.1, 1.0, 3.0]),
    )

    def setup(self) -> None:
        left, right = self.axes
        # The blank title keeps a line free for the captions.
        left.set(xlim=(-1, 1), ylim=(-LIMIT, LIMIT), xlabel="x", ylabel="error u − T v", title=" ")
        right.set(
            xlim=(0, STEPS),
            yscale="log",
            ylim=(1e-8, 1e3),
            xlabel="Euler steps m",
            ylabel="‖u − T v‖",
        )

    def draw(self, rho: float, n: int, eps: float | str) -> str:
        left, right = self.axes
        scheme, Tv, largest_eigenvalue = _frozen_problem(n, eps)
        x, h2 = scheme.grid.axes[0], scheme.grid.h**2
        first = 0.6 * (1 - x**2) + np.pad(np.random.default_rng(0).uniform(-0.3, 0.3, n - 2), 1)
        run = partial(_errors, scheme, Tv, rho * h2)
        sizes = []
        for m, error in run(first, STRIDE):
            sizes.append(max_norm(error))
            if m == STEPS or not 1e-8 < sizes[-1] < BLOWN_UP:
                break
        factor = 1 - rho * h2 * largest_eigenvalue  # what a step does to a sawtooth near T v

        bound = f"the CFL bound {scheme.cfl / h2:.3g} h²"
        status = f"After {m} steps the error is {sizes[-1]:.1e}"
        if sizes[-1] < BLOWN_UP and factor > -1:
            half = len(sizes) // 2
            removed = 1 - (sizes[-1] / sizes[half]) ** (1 / (m - STRIDE * half))
            verdict = CONVERGED if sizes[-1] <= 1e-8 else "Converging"
            status += f", and each step removes {removed:.3%} of it."
            left.plot(x, first, color=GREY, lw=1)
            left.plot(x, error, ".-", color=INK)
            write(left, -1, 1.06 * LIMIT, "─ at the start", color="#666666")
            write(left, 0, 1.06 * LIMIT, f"━ step {m:,}", color=INK)
        elif sizes[-1] < BLOWN_UP and (swing := next_swing(run(error, 1))).turns_back:
            verdict = OSCILLATING
            status = f"Oscillating. {status}, and u jumps to and fro by {swing.size:.2g}."
            draw_two_steps(left, x, swing.changes / swing.size, m + 1, m + 2)
            left.set_ylabel("change of u in a step")
            write(left, -0.96, 0.8 * LIMIT, f"in units of {swing.size:.2g}", color=RED)
        else:
            verdict, status = (
                (BLEW_UP, f"Blew up: the error passed {BLOWN_UP:g} within {m} steps.")
                if sizes[-1] >= BLOWN_UP
                else (UNSTABLE, f"Unstable. {status}, and near T v a sawtooth will grow again.")
            )
            swing = outbreak(islice(run(first, 1), m + 1), LIMIT)
            draw_two_steps(left, x, (swing.u, swing.before), swing.step, swing.step - 1)
        draw_verdict(right, 1, 0.87, verdict, ha="right", transform=right.transAxes)
        setting = f"ρ = {rho:g} h², {'above' if rho * h2 > scheme.cfl else 'within'} {bound}"
        write(right, 1, 1.03, setting, ha="right", transform=right.transAxes)
        colour = RED if verdict in (OSCILLATING, UNSTABLE, BLEW_UP) else INK
        right.plot(STRIDE * np.arange(len(sizes)), sizes, color=colour, lw=2.5)

        if rho * h2 > scheme.cfl:
            return Alert(f"{status} ρ is above {bound}, so nothing is proved.")
        proved, every = rho * h2 * scheme.eps, np.arange(0, STEPS + 1, STRIDE)
        right.plot(every, sizes[0] * (1 - proved) ** every, "--", color=PURPLE)
        write(right, 30, 2, "proved bound", color="#9C3F7C")
        return f"{status} ρ is within {bound}, and the proof promises ρε = {proved:.3%}."


@cache
def _frozen_problem(n: int, eps: float | str) -> tuple[Scheme, Array, float]:
    """The scheme, its solution T v for v = u*, and the largest eigenvalue of J there."""
    scheme = Scheme(example1(), n, eps=chosen_eps(eps))
    Tv = scheme.T(u_star)
    return scheme, Tv, np.linalg.eigvals(scheme.jacobian(Tv, u_star).toarray()).real.max()


def _errors(
    scheme: Scheme, Tv: Array, rho: float, first: Array, stride: int
) -> Iterator[tuple[int, Array]]:
    """The step m and the error u − T v after every `stride` steps, from the error `first`."""
    euler, error = EulerMap(scheme.system, (Tv + first)[1:-1], rho), first
    euler.freeze(scheme.system.switch(scheme.unknowns(u_star)))
    while True:
        yield euler.steps, error
        euler.run(stride)
        error = scheme.extend(euler.u) - Tv
