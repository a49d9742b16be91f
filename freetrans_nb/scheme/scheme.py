"""The paper's scheme G^v and its map T, on arrays shaped like the grid."""

import numpy as np
from scipy import sparse

from ..grid import Grid
from ..grid.interpolation import fill_gaps, interpolate
from ..inputs.aliases import Array, GridFunction, Points
from ..inputs.arguments import positive_number
from ..inputs.sampling import check_data, real_array, require_finite, sample, sample_where_defined
from ..problem import Problem
from .policy import solve_frozen
from .system import DEFAULT_TOL, State, System

EPS_OVER_H = 1.2  # the paper's choice in both examples


class Scheme:
    """A problem on a grid: the paper's scheme G^v and its map T, to experiment with.

    G^v(u) = ε u + H(v) F1(D²_h u) + (1 − H(v)) F2(D²_h u) − f inside, and u − g on the boundary.
    In the methods, u and v may be numbers, functions of the coordinates, or arrays shaped like the
    grid. Notebooks 02 to 05 teach the scheme. Every solution has one, as ``solution.scheme``.

    Parameters
    ----------
    problem : Problem
        What to discretise.
    n, h : int or float
        The number of nodes on the longest side, or the mesh size. Give exactly one.
    eps, tol, boundary
        As in `solve`. ε is 1.2 h by default.

    Attributes
    ----------
    problem, grid, eps
        The problem, its `Grid`, and the ε in use.
    width : float
        The ramp of H is |u| < width. This is ε, unless ``eps="auto"`` chose a wider ramp.
    cfl : float
        The largest ρ for which the Euler map u ← u − ρ G^v(u) is sure to contract.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> scheme = ft.Scheme(ft.examples.two_phases(), n=21)
    >>> scheme
    Scheme(Grid(21 nodes, h = 0.1), eps = 0.12)
    >>> u = scheme.T(0)  # solve with the switch frozen at v = 0
    >>> bool(abs(scheme.G(u, v=0)).max() < 1e-8)
    True
    """

    def __init__(
        self,
        problem: Problem,
        n: int | None = None,
        h: float | None = None,
        eps: float | str | None = None,
        tol: float = DEFAULT_TOL,
        boundary: str = "extended",
    ) -> None:
        if not isinstance(problem, Problem):
            raise TypeError(
                f"problem is of type {type(problem).__name__}; "
                "pass a Problem, such as examples.example1() with its brackets."
            )
        if isinstance(eps, str) and eps != "auto":
            raise ValueError(f"eps is {eps!r}; pass 'auto' or a positive number.")
        if not isinstance(eps, str | None):
            eps = positive_number(eps, "eps", "0.01")
        self.problem = problem
        self.grid = grid = Grid(problem.domain, n, h, boundary, problem.directions)
        self.system = System(
            problem, grid, eps or EPS_OVER_H * grid.h, positive_number(tol, "tol", "1e-10")
        )
        self.eps = self.system.eps

        # Boundary points that lie between nodes, at the ends of cut arms, are not in a grid array.
        ends = np.array(self.system.boundary)
        self._on_grid = ((ends % 1 == 0) | (ends == grid.cells[:, None])).all(axis=0)
        self._boundary_index = tuple(np.ceil(ends[:, self._on_grid]).astype(int))
        if grid.cuts_at_edge:  # g may be undefined off the edge: use its nearest value on the edge
            known = np.full(grid.shape, np.nan)
            known[tuple(np.rint(ends).astype(int))] = self.system.g
            known[self._boundary_index] = self.system.g[self._on_grid]
            self._outside = fill_gaps(known)[~grid.inside]
        else:
            self._outside = sample_where_defined(problem.g, grid.at(~grid.inside), "g")

    @property
    def width(self) -> float:
        """Half the width of the switch: ε, unless eps="auto" chose a wider ramp."""
        return self.system.width

    @property
    def cfl(self) -> float:
        """The largest ρ for which the Euler map is sure to be monotone and to contract."""
        return 1 / self.system.largest_diagonal

    def G(self, u: GridFunction, v: GridFunction = None) -> Array:
        """The residual G^v(u), which is 0 at every node if u solves the scheme. See notebook 02.

        Parameters
        ----------
        u : float, callable or ndarray
            A number, a function of the coordinates, or an array shaped like the grid.
        v : float, callable or ndarray, optional
            The switch is frozen at H(v). If v is left out, the result is the coupled G^u(u).

        Returns
        -------
        ndarray
            Shaped like the grid. It is u − g at boundary nodes, and 0 where no stencil reads u.
        """
        state, H = self._state_and_switch(u, v)
        G = np.zeros(self.grid.shape)
        G[self.grid.inside] = self.system.residual(state, H)
        G[self._boundary_index] = (self._boundary_values(u) - self.system.g)[self._on_grid]
        return G

    def T(self, v: GridFunction) -> Array:
        """The map T: freeze the switch at v, and solve G^v(u) = 0 for u. See notebooks 04 and 05.

        Parameters
        ----------
        v : float, callable or ndarray
            A number, a function of the coordinates, or an array shaped like the grid.

        Returns
        -------
        ndarray
            u = T v, shaped like the grid.
        """
        start = self.system.evaluate(self.unknowns(v, "v"))
        return self.extend(solve_frozen(self.system, start, self.system.switch(start.u)).u)

    def jacobian(self, u: GridFunction, v: GridFunction = None) -> sparse.csr_array:
        """The derivative with respect to u of G^v(u), or of G^u(u) if v is left out.

        Parameters
        ----------
        u, v : float, callable or ndarray
            As in `G`.

        Returns
        -------
        scipy.sparse.csr_array
            One row and one column for each unknown, in the order of ``u[grid.inside]``.
        """
        state, H = self._state_and_switch(u, v)
        feedback = self.system.feedback(state) if v is None else 0.0
        return self.system.linear.matrix(self.system.active_weights(state, H), self.eps + feedback)

    def unknowns(self, u: GridFunction, name: str = "u") -> Array:
        """u at the unknowns, as a flat vector. `name` is what an error message calls u."""
        points = self.grid.at(self.grid.inside)
        if not _is_array(u):
            check_data(u, name, self.grid.dim)
            return sample(u, points, name)
        return require_finite(self._grid_array(u, name)[self.grid.inside], points, name)

    def extend(self, unknowns: Array) -> Array:
        """The array shaped like the grid that has these values at the unknowns, and g elsewhere.

        It holds NaN where g has no value. This undoes `unknowns`.
        """
        u = np.empty(self.grid.shape)
        u[self.grid.inside] = unknowns
        u[~self.grid.inside] = self._outside
        return u

    def interpolate(self, u: Array, points: Points) -> Array:
        """Interpolate u, an array shaped like the grid, at points given as (x, y, ...) arrays."""
        if len(points) != self.grid.dim:
            raise ValueError(
                f"This grid has dimension {self.grid.dim}, not {len(points)}; "
                "give one array for each coordinate of the points, and take a guess only from a "
                "domain of the same dimension."
            )
        u, points = self._grid_array(u, "u"), tuple(real_array(x, "A coordinate") for x in points)
        return interpolate(self.grid, u, points, self.problem.g, self.system.boundary)

    def _grid_array(self, u: GridFunction, name: str) -> Array:
        """u as an array of floats, or an error if it is not shaped like the grid."""
        array = real_array(u, name)
        if array.shape != self.grid.shape:
            raise ValueError(
                f"{name} has shape {array.shape} but the grid has shape {self.grid.shape}; "
                "pass one value for each node."
            )
        return array

    def _state_and_switch(self, u: GridFunction, v: GridFunction) -> tuple[State, Array]:
        """u with both operators evaluated at it, and H(v), or H(u) if v is None."""
        state = self.system.evaluate(self.unknowns(u), self._boundary_values(u))
        return state, self.system.switch(state.u if v is None else self.unknowns(v, "v"))

    def _boundary_values(self, u: GridFunction) -> Array:
        """u at the boundary points. An array has no value between the nodes, so g is used there."""
        if not _is_array(u):
            return sample(u, self.grid.points(self.system.boundary), "u")
        values = self.system.g.copy()
        values[self._on_grid] = real_array(u, "u")[self._boundary_index]
        return values

    def __repr__(self) -> str:
        return f"Scheme({self.grid}, eps = {self.eps:.4g})"


def _is_array(u: GridFunction) -> bool:
    return isinstance(u, list | tuple) or (not callable(u) and np.ndim(u) > 0)
