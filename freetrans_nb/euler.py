"""The paper's Algorithm 1: explicit Euler steps inside, v ← u outside."""

from collections.abc import Callable, Iterator

import numpy as np

from .barriers import Barriers
from .policy import Breakdown
from .sampling import Array
from .scheme import Scheme
from .system import State, System, Table, max_norm

RHO_OVER_H2 = 0.05  # the paper's choice in both examples
CHECK_EVERY = 25  # steps between two looks for a blow-up


class EulerMap:
    """u ← u − ρ G^v(u), in place and without allocating, since it runs 10⁵ times and more.

    For a single matrix, u − ρ(ε u + Tr(A D²_h u)) is a weighted sum of u and its neighbours, and
    the CFL bound says that no weight is negative. The minus sign turns F's max–min into a min–max
    over those sums. The step blends the two phases by H and adds ρ f.
    """

    def __init__(self, system: System, u: Array, rho: float) -> None:
        self.steps = 0
        self._values = np.concatenate([u, system.g])
        self.u = self._values[: u.size]
        self._reads = np.vstack([np.arange(u.size), *system.neighbours])
        self._read = np.empty(self._reads.shape)
        self._rho_f = rho * system.f

        weights = np.vstack([system.table1.weights, system.table2.weights])
        own = 1 - rho * (system.eps + 2 * weights.sum(axis=1))
        self._weights = np.column_stack([own, rho * weights, rho * weights])
        self._sums = np.empty((len(weights), u.size))
        self._phases = np.split(self._sums, [len(system.table1.weights)])
        self._contests = [
            *_contests(system.table1, self._phases[0]),
            *_contests(system.table2, self._phases[1]),
        ]

    def run(self, H: Array, steps: int) -> None:
        """Take `steps` steps with the switch frozen at H."""
        first, second = (sums[0] for sums in self._phases)
        for _ in range(steps):
            self._values.take(self._reads, out=self._read, mode="clip")
            np.dot(self._weights, self._read, out=self._sums)
            for choose, winner, rival in self._contests:
                choose(winner, rival, out=winner)
            first -= second
            first *= H
            first += second
            np.add(first, self._rho_f, out=self.u)
            self.steps += 1


def _contests(table: Table, sums: Array) -> Iterator[tuple[np.ufunc, Array, Array]]:
    """The comparisons that leave the min over rows of the max within a row in sums[0]."""
    for row in table.rows:
        for matrix in row[1:]:
            yield np.maximum, sums[row[0]], sums[matrix]
    for row in table.rows[1:]:
        yield np.minimum, sums[0], sums[row[0]]


def algorithm1(
    scheme: Scheme, u: Array, rho: float, m_max: int, count: Callable[[int], object]
) -> Iterator[State]:
    """Yield u after every m_max Euler steps, and tell `count` of the steps as they are taken."""
    system = scheme.system
    euler = EulerMap(system, u, rho)
    # Under the CFL bound the iterates never pass the barrier raised by the size of the guess.
    ceiling = 10 * (Barriers(scheme).C1 + max_norm(u))
    while True:
        H = system.switch(euler.u)
        for done in range(0, m_max, CHECK_EVERY):
            steps = min(CHECK_EVERY, m_max - done)
            with np.errstate(over="ignore", invalid="ignore"):
                euler.run(H, steps)
            count(steps)
            size = max_norm(euler.u)
            if not size <= ceiling:
                raise Breakdown(
                    f"the Euler map blew up after {euler.steps} steps, with ρ = {rho:.3g} against "
                    f"the CFL bound {scheme.cfl:.3g}; choose rho at or below the bound",
                    system.evaluate(euler.u) if size < 1e100 else None,
                )
        yield system.evaluate(euler.u.copy())
