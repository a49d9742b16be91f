"""Run a method: record each of its iterates, and decide whether the last one has converged."""

from collections.abc import Iterator

import numpy as np
from tqdm import tqdm

from ..inputs.aliases import Array
from ..scheme import Scheme
from ..scheme.policy import Breakdown
from ..scheme.system import State, max_norm
from .extremes import SIDES
from .solution import History, Solution


class Run:
    """The record of a solve in progress: its latest iterate, its history, and what stopped it."""

    def __init__(self, scheme: Scheme, start: Array, keep_iterates: bool, bar: tqdm) -> None:
        self.scheme, self.system = scheme, scheme.system
        self.keep_iterates, self.bar = keep_iterates, bar
        exact = scheme.problem.exact
        self.exact = None if exact is None else scheme.unknowns(exact, "exact")
        self.state = self.system.evaluate(start)
        self.history = History()
        self.euler_steps = 0
        self.interrupted = False
        self.breakdown = ""

    def count_euler_steps(self, steps: int) -> None:
        """Add to the number of Euler steps taken, and move the progress bar."""
        self.euler_steps += steps
        self.bar.update(steps)

    def follow(self, iterates: Iterator[State], stop_early: bool) -> None:
        """Record the iterates until they end or, if `stop_early`, until one solves the scheme.

        An interrupt or a breakdown ends the run too. It is noted, and not raised.
        """
        try:
            for state in iterates:
                if not self.euler_steps:
                    self.bar.update()
                if self._record(state) and stop_early:
                    return
        except KeyboardInterrupt:
            self.interrupted = True
        except np.linalg.LinAlgError:
            self.breakdown = "a Jacobian was singular; try method='auto' or another guess"
        except Breakdown as breakdown:
            self.breakdown = str(breakdown)
            if breakdown.state is not None:
                self._record(breakdown.state)

    def _record(self, state: State) -> bool:
        """Add an iterate to the history, and say whether it solves the scheme."""
        G = self.system.residual(state)
        residual = max_norm(G)
        if not np.isfinite(residual):
            raise Breakdown("the iterates overflowed; try method='auto', or rescale the data")
        self.history.update.append(max_norm(state.u - self.state.u))
        self.history.residual.append(residual)
        if self.exact is not None:
            self.history.error.append(max_norm(state.u - self.exact))
        if self.keep_iterates:
            self.history.iterates.append(self.scheme.extend(state.u))
        self.state = state
        return self.system.is_zero(G, state.u)

    def solution(self, method: str, rho: float | None) -> Solution:
        """The latest iterate as a `Solution`."""
        u, G = self.state.u, self.system.residual(self.state)
        residual = max_norm(G)
        converged = self.system.is_zero(G, u) and not self.breakdown
        return Solution(
            u=self.scheme.extend(u),
            scheme=self.scheme,
            method=method,
            converged=converged,
            residual=residual,
            error=None if self.exact is None else max_norm(u - self.exact),
            reason="" if converged else f"{self._reason(method, rho, residual)}.",
            history=self.history,
            linear_solves=self.system.linear.solves,
            euler_steps=self.euler_steps,
            rho=rho,
            blew_up=method == "euler" and bool(self.breakdown),
            interrupted=self.interrupted,
        )

    def _reason(self, method: str, rho: float | None, residual: float) -> str:
        """Why the run did not converge, and what to try instead."""
        if self.breakdown:
            return self.breakdown
        updates = self.history.update
        where = f"after {len(updates)} outer steps the residual is {residual:.1e}"
        if method in SIDES:
            side = "below" if method == "lowest" else "above"
            remedy = "interrupted" if self.interrupted else "raise n_max"
            return f"{where} ({remedy}); u is only a bound, which lies {side} every solution"
        if self.interrupted:
            return f"interrupted; {where}; pass this solution as the guess to go on"
        if rho is not None and rho > self.scheme.cfl:
            return (
                f"{where}, and rho = {rho:.3g} is above the CFL bound {self.scheme.cfl:.3g}; "
                "lower rho"
            )
        if method == "auto":
            return f"{where}; raise n_max, or try a larger eps or another guess"
        if (
            method != "euler"
            and len(updates) >= 20
            and min(updates[-10:]) > 0.99 * min(updates[:-10])
        ):
            return (
                f"{where} and u still jumps by {updates[-1]:.2g}, as in a cycle; try method='auto'"
            )
        limits = "n_max or m_max" if method == "euler" else "n_max"
        return f"{where}; raise {limits}, or try method='auto'"
