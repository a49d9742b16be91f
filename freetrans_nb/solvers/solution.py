"""What a solve returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..grid import Grid
from ..grid.zeros import free_boundary
from ..inputs.aliases import Array, Points
from ..problem import DependsOnEps
from ..scheme import Scheme
from . import accuracy

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ConvergenceWarning(RuntimeWarning):
    """A solve stopped before the residual G^u(u) was small, so its u does not solve the scheme.

    The message gives the cause and a remedy; a solution keeps it as ``reason``. `bracket` gives
    this warning too, if it reaches no verdict.
    """


@dataclass
class History:
    """The course of a solve, as ``solution.history``. See notebook 07.

    Each list has one entry for each outer step. Entry 0 is for the first iterate, not the guess.

    Attributes
    ----------
    residual : list of float
        ‖G^u(u)‖∞.
    update : list of float
        ‖u − previous u‖∞.
    error : list of float
        ‖u − exact‖∞; empty if the problem has no ``exact``.
    iterates : list of ndarray
        u itself; empty unless you solve with ``keep_iterates=True``.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> history = ft.solve(ft.examples.two_phases(), n=101, method="picard").history
    >>> history.residual[-1] < 1e-8 < history.residual[0]
    True
    """

    residual: list[float] = field(default_factory=list)
    update: list[float] = field(default_factory=list)
    error: list[float] = field(default_factory=list)
    iterates: list[Array] = field(default_factory=list, repr=False)

    def __len__(self) -> int:
        return len(self.residual)


@dataclass(repr=False, eq=False)
class Solution:
    """What `solve` returns: its last iterate, which solves the scheme only if `converged` is true.

    Print it for a summary. Its methods are `plot`, `interpolate` and `free_boundary`. See
    notebook 10.

    Attributes
    ----------
    u : ndarray
        One value for each node, ``u[i, j]`` at (xᵢ, yⱼ). Outside the domain it holds g, or NaN.
    grid : Grid
        Has the nodes' coordinates, ``axes`` and ``coords``, and the mask ``inside``.
    converged : bool
        Whether the residual is within the tolerance. If not, `reason` says why.
    residual : float
        ‖G^u(u)‖∞.
    error : float or None
        The largest distance from the problem's ``exact`` at the unknowns, if it has one.
    eps_error, grid_error : float or None
        Estimates of the errors due to ε and to the grid, as shares of max u − min u.
    notes : list of str
        Reasons to think that u is far from the PDE's solution, each with a remedy.
    history : History
        The residual, update and error after each outer step.
    scheme, eps, method, rho
        The `Scheme`, ε and the method that were used, and the step size ρ of "euler".
    steps, linear_solves, euler_steps : int
        The work done: outer steps, linear systems solved, and inner steps of "euler".
    blew_up, interrupted : bool
        Whether Euler steps blew up, and whether you interrupted the solve or its estimates.

    Examples
    --------
    >>> import freetrans_nb as ft
    >>> solution = ft.solve(ft.examples.example2(), n=65)
    >>> solution.converged, solution.u.shape, solution.notes
    (True, (65, 65), [])
    """

    u: Array
    scheme: Scheme
    method: str
    converged: bool
    residual: float
    error: float | None
    reason: str
    history: History
    linear_solves: int
    euler_steps: int
    rho: float | None
    blew_up: bool
    interrupted: bool = False

    @property
    def grid(self) -> Grid:
        """The grid that `u` lives on."""
        return self.scheme.grid

    @property
    def eps(self) -> float:
        """The ε that was used."""
        return self.scheme.eps

    @property
    def steps(self) -> int:
        """The number of outer steps."""
        return len(self.history)

    @cached_property
    def eps_error(self) -> float | None:
        """An estimate of how far ε has moved u, as a share of its range.

        It costs one linear solve, or a rough solve if the ramp is wide. None if the run did not
        converge, or if the source was made for the equation with ε.
        """
        if not self.converged or isinstance(self.scheme.problem.f, DependsOnEps):
            return None
        return accuracy.check_eps(self.scheme, self.u, self.linear_solves, self.method == "newton")

    @cached_property
    def grid_error(self) -> float | None:
        """An estimate of how far the grid has moved u, as a share of its range.

        It costs up to three rough solves on other grids. None if the run did not converge, or if no
        other grid gave a solution to compare with.
        """
        return self._grid_check[0]

    @cached_property
    def _grid_check(self) -> tuple[float | None, list[str]]:
        """`grid_error` and its note, computed together so that the extra solves are done once."""
        return (
            accuracy.check_grid(self.scheme, self.u, self.linear_solves, self.method == "newton")
            if self.converged
            else (None, [])
        )

    @cached_property
    def notes(self) -> list[str]:
        """Reasons to think that u is far from the PDE's solution, each with its remedy."""
        system, u = self.scheme.system, self.u[self.grid.inside]
        return [
            *accuracy.eps_notes(system, u, self.eps_error or 0.0),
            *accuracy.wall_notes(system),
            *self._grid_check[1],
        ]

    def free_boundary(self) -> Array | list[Array]:
        """Where u changes sign, by linear interpolation between the nodes. See notebook 10.

        Returns
        -------
        ndarray or list of ndarray
            In 1D, the sorted zeros. In 2D, a list of curves, each an array of shape (k, 2) with
            one point (x, y) a row. In 3D, an array of points, of shape (k, 3).

        Examples
        --------
        >>> import freetrans_nb as ft
        >>> ft.solve(ft.examples.cycling(), n=401, eps="auto").free_boundary().round(1).tolist()
        [-0.1, 0.1]
        """
        return free_boundary(self.grid, self.u, self.scheme.problem.g)

    def interpolate(self, *x: Array | float) -> Array:
        """u between the nodes, linear along each axis. Beyond the grid, it is the nearest value.

        Parameters
        ----------
        *x : float or array_like
            One argument for each coordinate, as in ``interpolate(x, y)``. They are broadcast.

        Returns
        -------
        ndarray
            The values, shaped like the arguments.

        Examples
        --------
        >>> import freetrans_nb as ft
        >>> solution = ft.solve(ft.examples.example2(), n=65)
        >>> solution.interpolate([-0.5, 0.5], 0).round(1).tolist()
        [-1.0, 1.0]
        """
        points: Points = tuple(np.broadcast_arrays(*x))
        values = self.scheme.interpolate(self.u, tuple(p.ravel() for p in points))
        return values.reshape(points[0].shape)

    def plot(
        self, ax: "Axes | None" = None, z: float | None = None, surface: bool = False
    ) -> "Axes":
        """Draw u with its free boundary: a curve in 1D, a map in 2D, and a slice in 3D.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; a new figure by default.
        z : float, optional
            In 3D, the height of the slice; the middle by default.
        surface : bool
            In 2D, draw a surface instead of a map.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        from ..drawing.solutions import plot_solution  # only now: solving needs no matplotlib

        return plot_solution(self, ax, z, surface)

    def __repr__(self) -> str:
        # The residual is left out, since its digits would differ from one computer to the next.
        # The text is ASCII, because a Windows pipe cannot encode Greek.
        outcome = "converged" if self.converged else "NOT CONVERGED"
        values, width = self.u[self.grid.inside], self.scheme.width
        lines = [
            f"Solution by {self.method!r}: {outcome}",
            f"  {' x '.join(map(str, self.grid.shape))} nodes, h = {self.grid.h:.4g}, "
            f"eps = {self.eps:.4g}" + (f", ramp |u| < {width:.4g}" if width != self.eps else ""),
            f"  u ranges from {values.min():.4g} to {values.max():.4g} inside the domain",
        ]
        for source, share in (("eps", self.eps_error), ("the grid", self.grid_error)):
            if share is not None:
                lines.append(
                    f"  estimated error from {source}: {accuracy.percent(share)} of u's range"
                )
        if self.converged and self.grid_error is None:
            lines.append(
                "  error from the grid: unknown, since no solve on a coarser grid finished"
            )
        if self.error is not None:
            lines.append(f"  distance from the exact solution: {self.error:.3g}")
        if not self.converged:
            lines.append(f"  {self.reason}")
        return "\n".join(lines + [f"  Note: {note}." for note in self.notes])
