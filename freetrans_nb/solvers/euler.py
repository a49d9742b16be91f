"""The paper's Algorithm 1 (notebooks 04 and 07): Euler steps with a frozen switch, then v ← u."""

from collections.abc import Callable, Iterator

import numpy as np

from ..barriers import Barriers
from ..inputs.aliases import Array
from ..scheme import Scheme
from ..scheme.policy import Breakdown
from ..scheme.system import State, System, Table, max_norm

RHO_OVER_H2 = 0.05  # the paper's choice in both examples
MAX_VALUES = 200_000_000  # the most numbers that an EulerMap may store: 1.6 GB
CHECK_EVERY = 25  # test for a blow-up after this many steps


class EulerMap:
    """The Euler step u ← u − ρ G^v(u). It works in place, since it runs 10⁵ times and more.

    For a single matrix A, u − ρ(ε u + Tr(A D²_h u)) is a weighted sum of u and its neighbours, and
    the CFL bound says that no weight is negative. The minus sign turns F's max–min into a min–max
    over those sums. The step blends the results for F1 and F2 by H, and adds ρ f.

    The whole grid is stored as one flat array, so the neighbours along a direction are a shifted
    slice of it. Call `freeze` to set the switch, then `run`, and read the result from `u`.
    """

    def __init__(self, system: System, u: Array, rho: float) -> None:
        self.steps = 0
        grid, arms = system.grid, system.arms
        inside, shifts = grid.flatten(system.directions)
        weights = np.vstack([system.table1.weights, system.table2.weights])
        if (len(weights) + len(shifts)) * inside.size > MAX_VALUES:
            raise ValueError(
                f"This grid is too large for Euler steps with {len(weights)} matrices; "
                "use a smaller n, or method='auto'."
            )
        self._unknowns = np.flatnonzero(inside)
        # Row 0 holds u; each further row holds u(x + he) + u(x − he) for one direction e.
        self._terms = np.zeros((1 + len(shifts), inside.size))
        values = self._terms[0]
        known = np.concatenate([u, system.g])
        places = self._unknowns + np.array([shifts, -shifts])[:, :, None]
        even = np.ones(places.shape[1:], dtype=bool)
        even[arms.uneven] = False
        values[places[:, even]] = known[arms.neighbours[:, even]]
        values[self._unknowns] = u
        self._pairs = [
            (values[2 * shift :], values[: -2 * shift], term[shift:-shift])
            for shift, term in zip(shifts, self._terms[1:], strict=True)
        ]
        # Where an arm is cut, u(x + he) + u(x − he) is replaced by 2u + h² δ_e u, with Shortley and
        # Weller's δ_e. That is a fixed part from g plus a weighted sum of three values of u.
        k, i = arms.uneven
        ends, centres = arms.neighbours[:, k, i], self._unknowns[i]
        self._uneven = (1 + k, centres)
        on_unknowns = np.where(ends < len(u), arms.factors, 0)  # the other factors are on g
        self._from_g = ((arms.factors - on_unknowns) * known[ends]).sum(axis=0)
        self._from_u = np.vstack([on_unknowns, 2 - arms.factors.sum(axis=0)])
        self._read = np.vstack([places[:, k, i], centres])

        # A step is u ← constant + H × (F1's step) + (1 − H) × (F2's step), with H and 1 − H kept in
        # `_shares`. The constant is ρ f at the unknowns. Elsewhere it is g, and both shares are 0.
        self._constant = values.copy()
        self._constant[self._unknowns] = rho * system.f
        self._shares = np.zeros((2, inside.size))

        own = 1 - rho * (system.eps + 2 * weights.sum(axis=1))
        self._weights = np.column_stack([own, rho * weights])
        self._sums = np.empty((len(weights), inside.size))
        self._phases = np.split(self._sums, [len(system.table1.weights)])
        self._contests = [
            *_contests(system.table1, self._phases[0]),
            *_contests(system.table2, self._phases[1]),
        ]

    @property
    def u(self) -> Array:
        """The present values of the unknowns."""
        return self._terms[0][self._unknowns]

    def freeze(self, H: Array) -> None:
        """Use the switch H from now on."""
        self._shares[:, self._unknowns] = H, 1 - H

    def run(self, steps: int) -> None:
        """Take `steps` steps with the frozen switch."""
        values, (share1, share2) = self._terms[0], self._shares
        first, second = (sums[0] for sums in self._phases)
        for _ in range(steps):
            for ahead, behind, pair in self._pairs:
                np.add(ahead, behind, out=pair)
            if self._from_g.size:
                from_u = (self._from_u * values[self._read]).sum(axis=0)
                self._terms[self._uneven] = self._from_g + from_u
            np.dot(self._weights, self._terms, out=self._sums)
            for choose, winner, rival in self._contests:
                choose(winner, rival, out=winner)
            first *= share1
            second *= share2
            first += second
            np.add(first, self._constant, out=values)
        self.steps += steps


def _contests(table: Table, sums: Array) -> Iterator[tuple[np.ufunc, Array, Array]]:
    """The operations that leave in sums[0] the min over rows of the max within a row.

    Each is (np.maximum or np.minimum, a, b), and is to be carried out as a ← operation(a, b).
    """
    for row in table.rows:
        for matrix in row[1:]:
            yield np.maximum, sums[row[0]], sums[matrix]
    for row in table.rows[1:]:
        yield np.minimum, sums[0], sums[row[0]]


def default_rho(scheme: Scheme) -> float:
    """The paper's ρ = 0.05 h²; or, on a grid with cut arms, the CFL bound if that is lower."""
    rho = RHO_OVER_H2 * scheme.grid.h**2
    return min(rho, scheme.cfl) if scheme.system.arms.factors.size else rho


def algorithm1(
    scheme: Scheme, u: Array, rho: float, m_max: int, count: Callable[[int], object]
) -> Iterator[State]:
    """Yield the outer iterates: freeze the switch at u, take m_max Euler steps, and repeat.

    ``count(k)`` is called after every k steps, for the progress bar. If the iterates blow up,
    `Breakdown` is raised.
    """
    system = scheme.system
    euler = EulerMap(system, u, rho)
    # Under the CFL bound, ‖u‖ stays below C1 + ‖guess‖. Ten times that counts as a blow-up.
    ceiling = 10 * (Barriers(scheme).C1 + max_norm(u))
    while True:
        euler.freeze(system.switch(euler.u))
        for done in range(0, m_max, CHECK_EVERY):
            steps = min(CHECK_EVERY, m_max - done)
            with np.errstate(over="ignore", invalid="ignore"):
                euler.run(steps)
            count(steps)
            size = max_norm(euler.u)
            if not size <= ceiling:
                raise Breakdown(
                    f"the Euler map blew up after {euler.steps} steps, with rho = {rho:.3g} "
                    f"against the CFL bound {scheme.cfl:.3g}; choose rho at or below the bound",
                    system.evaluate(euler.u) if size < 1e100 else None,
                )
        yield system.evaluate(euler.u)
