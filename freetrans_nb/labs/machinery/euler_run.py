"""Algorithm 1 as a run that can be taken a little further at any time."""

from collections.abc import Iterator

import numpy as np

from ... import Solution
from ...inputs.aliases import Array, Data
from ...scheme.policy import Breakdown
from ...scheme.system import max_norm
from ...solvers.euler import EulerMap, algorithm1
from .instability import Swing, next_swing, outbreak

M_MAX = 200
TOL = 1e-6  # looser than solve's default, and still far below what a picture shows
THINNING = 1.01  # the history gains a point each time that the steps have grown by this factor
LULL = 5 * M_MAX  # steps in which the first guess may settle, before any run is called oscillating


class EulerRun:
    """Euler steps of size `rho` from `guess`, on the scheme of the fast solver's `solution`.

    `outcome` is "" while it can go on, and then "converged", "blew up" or "capped", which means
    that it has taken `cap` steps. `limit` is the largest |u| that the lab's picture can show.
    """

    def __init__(
        self, solution: Solution, guess: Data, rho: float, cap: int, limit: float = np.inf
    ) -> None:
        self.solution, self.rho, self.cap, self.limit = solution, rho, cap, limit
        self.scheme = scheme = solution.scheme
        self.steps, self.outcome = 0, ""
        self._exact = scheme.unknowns(scheme.problem.exact)
        self._state = scheme.system.evaluate(scheme.unknowns(guess))
        # Steps are counted into a list. A method of the run would make a cycle of references,
        # and the run's memory would be freed late.
        self._taken: list[int] = []
        self._iterates = algorithm1(scheme, self._state.u, rho, M_MAX, self._taken.append)
        self._history = [self._record()]
        self._goal = TOL * (max_norm(scheme.system.f) + max_norm(scheme.system.g))
        self._last_in_picture = (0, self._state.u)
        self._swings: list[Swing] = []  # the last two that showed an instability

    @property
    def u(self) -> Array:
        """The present iterate, shaped like the grid."""
        return self.scheme.extend(self._state.u)

    @property
    def residual(self) -> float:
        """‖G^u(u)‖ at the present iterate."""
        return max_norm(self.scheme.system.residual(self._state))

    @property
    def history(self) -> Array:
        """Three rows, up to the present: steps, the distance from u*, and the residual."""
        return np.transpose([*self._history, self._record()])

    @property
    def swing(self) -> Swing | None:
        """Three iterates in a row that show the instability, if the run blew up or oscillates."""
        return self._swings[-1] if self.outcome == "blew up" or self.oscillating else None

    @property
    def oscillating(self) -> bool:
        """Whether two outer steps have gone to and fro, and the run has got no further since.

        To get further is to halve the least residual so far. A calm spell is not enough, for some
        runs break out again and again. A run that got further in the second half of its steps
        does not count either: its sawtooth is dying away.
        """
        if self.outcome in ("converged", "blew up") or len(self._swings) < 2:
            return False
        steps, _, residuals = self.history
        earlier = steps <= min(self._swings[0].step, self.steps / 2)
        return bool(self.steps > LULL and residuals.min() > residuals[earlier].min() / 2)

    def outer_step(self) -> None:
        """Take M_MAX Euler steps with the switch frozen."""
        start = self._state.u
        try:
            self._state = next(self._iterates)
        except Breakdown as breakdown:
            self._state, self.outcome = breakdown.state or self._state, "blew up"
        self.steps += sum(self._taken)
        self._taken.clear()
        if self.steps >= THINNING * self._history[-1][0]:
            self._history.append(self._record())
        if not self.outcome and self.residual <= self._goal:
            self.outcome = "converged"
        elif not self.outcome and self.steps >= self.cap:
            self.outcome = "capped"
        if self.rho > self.scheme.cfl:  # within the bound a step contracts, so no swing can last
            self._watch_for_instability(start)

    def _watch_for_instability(self, start: Array) -> None:
        """Keep a swing if the outer step from `start` blew up, or went to and fro."""
        if self.outcome == "blew up":
            self._swings = [outbreak(self._one_by_one(*self._last_in_picture), self.limit)]
            return
        if max_norm(self._state.u) <= self.limit:
            self._last_in_picture = (self.steps, self._state.u)
        # Stable steps never grow, so a straight path is at least M_MAX times as long as its last
        # step. If u has not come half as far as that, its steps have been undoing each other.
        system = self.scheme.system
        last_step = self.rho * max_norm(system.residual(self._state, system.switch(start)))
        if max_norm(self._state.u - start) < M_MAX * last_step / 2:
            ahead = next_swing(self._one_by_one(self.steps, self._state.u))
            self._swings = [*self._swings[-1:], ahead]

    def _one_by_one(self, first: int, u: Array) -> Iterator[tuple[int, Array]]:
        """Each (step, iterate) of the run, from the iterate u at the end of an outer step."""
        system = self.scheme.system
        euler = EulerMap(system, u, self.rho)
        for step in range(first, self.steps + 3):
            yield step, self.scheme.extend(euler.u)
            if step % M_MAX == 0:
                euler.freeze(system.switch(euler.u))
            euler.run(1)

    def _record(self) -> tuple[float, ...]:
        """The present column of `history`."""
        return (self.steps, max_norm(self._state.u - self._exact), self.residual)
