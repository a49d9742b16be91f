"""The scheme as a system of equations in a flat vector of unknowns: the form that solvers use.

At each unknown the equation is G^v(u) = 0, where

    G^v(u) = ε u + H(v) F1(D²_h u) + (1 − H(v)) F2(D²_h u) − f.

The scheme is *frozen* if v is given, and *coupled* if v = u. Each operator is a max over rows of a
min over the matrices in a row. A *policy* says, for each unknown, which matrix is chosen there.
"""

from dataclasses import dataclass

import numpy as np

from ..grid import Direction, Grid
from ..grid.arms import Arms
from ..inputs.aliases import Array, Indices
from ..inputs.sampling import sample
from ..problem import DependsOnEps, Problem, switch
from ..problem.operators import Isaacs
from .linalg import LinearSolver

DEFAULT_TOL = 1e-10
MACHINE_EPS = float(np.finfo(float).eps)


class Table:
    """One operator, F1 or F2, on the grid: the stencils of all its matrices in one array.

    The matrices are numbered in order, row after row of the max–min. ``weights[m, k]`` is the
    weight / h² of matrix m along direction k. ``rows[r]`` holds the numbers of the matrices in row
    r, and ``row_of[m]`` is the row of matrix m.
    """

    def __init__(self, F: Isaacs, directions: list[Direction], h: float) -> None:
        stencils = [stencil for row in F.stencils for stencil in row]
        self.weights = np.array([[s.get(e, 0.0) for e in directions] for s in stencils]) / h**2
        ends = np.cumsum([len(row) for row in F.rows]).tolist()
        self.rows = [range(end - len(row), end) for row, end in zip(F.rows, ends, strict=True)]
        self.row_of = np.repeat(np.arange(len(ends)), [len(row) for row in self.rows])

    def apply(self, differences: Array, held: Indices | None = None) -> tuple[Array, Indices]:
        """F(D²_h u) at every unknown, and the policy: the number of the matrix that attains it.

        ``differences[k, i]`` is u(x + he) − 2u(x) + u(x − he) for direction k and unknown i.
        If an earlier policy `held` is given, the max over rows is skipped: each unknown keeps the
        row that it had in `held`, and only the min within that row is taken anew.
        """
        value, policy = self._row_minimum(self.rows[0], differences)
        for number, row in enumerate(self.rows[1:], start=1):
            candidate, choice = self._row_minimum(row, differences)
            wins = candidate > value if held is None else self.row_of[held] == number
            np.copyto(value, candidate, where=wins)
            np.copyto(policy, choice, where=wins)
        return value, policy

    def _row_minimum(self, row: range, differences: Array) -> tuple[Array, Indices]:
        """At every unknown, the least Tr(A D²_h u) over one row's matrices, and which gives it."""
        value = self._trace(row[0], differences)
        policy = np.full(value.size, row[0])
        for matrix in row[1:]:
            candidate = self._trace(matrix, differences)
            policy[candidate < value] = matrix
            np.minimum(value, candidate, out=value)
        return value, policy

    def _trace(self, matrix: int, differences: Array) -> Array:
        """Tr(A D²_h u) = −Σ w_e δ_e u at every unknown, where A is the matrix with this number.

        The sign is minus because the weights w_e ≥ 0 are those of the stencil of B = −A.
        """
        weights = self.weights[matrix]
        if len(weights) > 9:  # for speed, skip the directions that this matrix does not use
            weights, differences = weights[weights > 0], differences[weights > 0]
        return np.dot(-weights, differences)


@dataclass(frozen=True)
class State:
    """A vector of unknowns with both operators evaluated at it, so that this is done only once."""

    u: Array
    F1: Array  # F1(D²_h u) at each unknown
    F2: Array  # F2(D²_h u)
    policy1: Indices  # at each unknown, the number of the matrix that attains F1
    policy2: Indices  # at each unknown, the number of the matrix that attains F2


class System:
    """The scheme's equations for one problem, grid and ε: one equation for each unknown.

    Setting up reads f at the unknowns and g at the boundary points, and finds each unknown's
    neighbours. `eps` is a number or "auto". `tol` is the residual that counts as zero, relative to
    the size of the data. The usual call is ``system.residual(system.evaluate(u))``.

    The paper's ε has two jobs: the attribute `eps` is the rate in the term ε u, and `width` bounds
    the ramp, |u| < width. They are the same number unless "auto" chose them.
    """

    def __init__(
        self, problem: Problem, grid: Grid, eps: float | str, tol: float = DEFAULT_TOL
    ) -> None:
        self.grid, self.directions = grid, problem.directions
        self.table1 = Table(problem.F1, self.directions, grid.h)
        self.table2 = Table(problem.F2, self.directions, grid.h)
        # An arm is the segment from an unknown x to x ± he, cut short if need be (see arms.py).
        # `boundary` holds the grid indices of the points at which g is read.
        self.arms = arms = Arms(grid, self.directions)
        self.neighbours, self.boundary = arms.neighbours, arms.ends
        self.linear = LinearSolver(arms, grid.inside)
        self.g = sample(problem.g, grid.points(self.boundary), "g")
        self.eps, self.width = (
            _small_eps_and_width(problem, grid, self.g) if isinstance(eps, str) else (eps, eps)
        )
        self.f = sample(problem.source(self.eps), grid.at(grid.inside), "f")

        weights = np.vstack([self.table1.weights, self.table2.weights])
        # At each unknown x, the largest coefficient of u(x) in G^v(u), over all policies.
        self._diagonal = self.eps + arms.largest_diagonal(weights)
        self.largest_diagonal = float(self._diagonal.max())
        self._g_size = max_norm(self.g)
        # The size of the terms of G, which `tol` is relative to. The diffusion's part uses the
        # range of g and not its size, since adding a constant to u does not change D²u.
        diffusion = problem.lam / max(grid.domain.box.lengths) ** 2
        data = max_norm(self.f) + self.eps * self._g_size + diffusion * float(np.ptp(self.g)) / 2
        self._accuracy = tol * (data or 1.0)

    def __setstate__(self, stored: dict[str, object]) -> None:
        vars(self).update({"width": stored["eps"]} | stored)  # pickles up to 1.0.0 have no width

    def evaluate(self, u: Array, boundary: Array | None = None, held: State | None = None) -> State:
        """Return the `State` of u: F1(D²_h u), F2(D²_h u), and the policies that attain them.

        `boundary` holds u's values at the boundary points, and is g by default. If a state `held`
        is given, each unknown keeps that state's rows of the max–min (see `Table.apply`).
        """
        values = np.concatenate([u, self.g if boundary is None else boundary])
        differences = self.arms.differences(values)
        F1, policy1 = self.table1.apply(differences, held.policy1 if held else None)
        F2, policy2 = self.table2.apply(differences, held.policy2 if held else None)
        return State(u, F1, F2, policy1, policy2)

    def switch(self, v: Array) -> Array:
        """The switch H(v), which is F1's share at each unknown."""
        return switch(v, self.width)

    def residual(self, state: State, H: Array | None = None) -> Array:
        """The scheme at the state's u: G^v(u) if H = H(v) is given, and G^u(u) if it is not."""
        H = self.switch(state.u) if H is None else H
        # Not F2 + H (F1 − F2): where H = 1, a huge F2 would wipe out the digits of F1.
        return H * state.F1 + (1 - H) * state.F2 + self.eps * state.u - self.f

    def active_weights(self, state: State, H: Array) -> Array:
        """The weights of the linear stencil that the state's policies choose.

        Entry [k, i] is for direction k at unknown i: H times the weight of the matrix that F1 has
        chosen there, plus 1 − H times that of F2's.
        """
        weights = H * self.table1.weights.T.take(state.policy1, axis=1)
        weights += (1 - H) * self.table2.weights.T.take(state.policy2, axis=1)
        return weights

    def feedback(self, state: State) -> Array:
        """H′(u)(F1 − F2): how fast the residual at a node changes with u there through the switch.

        The Jacobian of G^u(u) is that of the frozen G^v(u), plus this on the diagonal. Where it is
        positive it *steadies* u, as diffusion does; where negative, it *amplifies* (notebook 11).
        """
        on_the_ramp = np.abs(state.u) < self.width
        return np.where(on_the_ramp, state.F1 - state.F2, 0) / (2 * self.width)

    def tolerance(self, u: Array) -> float:
        """The largest residual that `is_zero` accepts at any unknown."""
        return self._accuracy + self.round_off(u) * self.largest_diagonal

    def is_zero(self, residual: Array, u: Array, share: float = 1.0) -> bool:
        """The test of convergence: whether, at every unknown,

            |residual| ≤ share × (tol × size of the data + rounding error).

        The size of the data is ‖f‖ + ε ‖g‖ + λ (max g − min g) / (2 L²), for the longest side L.
        The rounding error is `round_off` times the largest coefficient of u(x) in the equation at
        x. It is taken node by node, since it is far larger where x is very near the boundary.
        """
        round_off = self.round_off(u)
        allowed = share * self._accuracy + share * round_off * self._diagonal
        return round_off < np.inf and bool((np.abs(residual) <= allowed).all())

    def round_off(self, u: Array) -> float:
        """The rounding error in u(x + he) − 2u(x) + u(x − he): 4 × 2⁻⁵² × max(‖u‖, ‖g‖)."""
        return 4 * MACHINE_EPS * max(max_norm(u), self._g_size)


def _small_eps_and_width(problem: Problem, grid: Grid, g: Array) -> tuple[float, float]:
    """ε and the ramp's width for eps="auto". In any units, their effect is below the grid's error.

    With L for the box's longest side, each is the share 0.1 (h/L)² of a limit:

    - drain = (λ/L²) min(1, (max u − min u) / ‖g‖) is the ε at which ε u rivals the diffusion;
    - size is a hundredth of a typical |u|, so that the ramp is thin and H acts like a jump.

    The paper has one number for both, so the smaller is used. But the two limits have different
    units, and drain can be below the round-off of u. So if it is under a hundredth of size, the
    ramp keeps a width of its own.

    u is not known yet, so its range and its typical value are estimated from f and g.
    """
    L = max(grid.domain.box.lengths)
    share = 0.1 * (grid.h / L) ** 2
    diffusion = problem.lam / L**2
    f = np.abs(sample(problem.source(share * diffusion), grid.at(grid.inside), "f")).mean()
    strongest = max(problem.F1.Lam, problem.F2.Lam) / L**2
    size = float(f + diffusion * np.abs(g).mean()) / (100 * strongest)
    spread, offset = float(f / strongest + np.ptp(g)), max_norm(g)
    drain = diffusion * (max(spread / offset, MACHINE_EPS) if spread < offset else 1.0)
    eps = share * min(drain, size or drain)
    # A source that depends on ε is made for the paper's equation, which has only one.
    one_will_do = size <= 100 * drain or isinstance(problem.f, DependsOnEps)
    return eps, eps if one_will_do else share * size


def max_norm(values: Array) -> float:
    """‖values‖∞, the largest absolute value."""
    return float(np.abs(values).max())
