"""What a solve returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from scipy.ndimage import distance_transform_edt, map_coordinates

from .grid import Grid
from .sampling import Array, Points
from .scheme import EPS_OVER_H, Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ConvergenceWarning(RuntimeWarning):
    """A solve stopped before the residual G^u(u) was small."""


@dataclass
class History:
    """One entry for each outer step: entry 0 describes the first iterate, not the guess."""

    residual: list[float] = field(default_factory=list)  # ‖G^u(u)‖∞
    update: list[float] = field(default_factory=list)  # ‖u − previous u‖∞
    error: list[float] = field(default_factory=list)  # ‖u − exact‖∞, if the problem has `exact`
    iterates: list[Array] = field(default_factory=list, repr=False)  # if keep_iterates=True

    def __len__(self) -> int:
        return len(self.residual)


@dataclass(repr=False, eq=False)
class Solution:
    """The last iterate of a solve. It solves the scheme only if `converged` is true."""

    u: Array
    scheme: Scheme
    method: str
    converged: bool
    residual: float
    error: float | None  # ‖u − exact‖∞ over the unknowns, if the problem has `exact`
    reason: str  # why it did not converge; empty if it did
    history: History
    linear_solves: int
    euler_steps: int
    rho: float | None
    blew_up: bool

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

    @property
    def notes(self) -> list[str]:
        """Reasons to doubt that this grid and the default ε suit the problem."""
        problem, notes = self.scheme.problem, []
        if self.eps == EPS_OVER_H * self.grid.h:
            weakest = problem.lam * sum((np.pi / side) ** 2 for side in problem.domain.box.lengths)
            size = np.abs(self.u[self.grid.inside]).max()
            if self.eps > weakest / 4:
                notes.append("the term ε u rivals the diffusion; pass a smaller eps")
            elif self.eps > size > 0:
                notes.append("|u| < ε everywhere, which blurs the phases; pass a smaller eps")
        for name, axis, (_, high) in zip(
            "xyz", self.grid.axes, problem.domain.box.sides, strict=False
        ):
            if axis[-1] > high:
                notes.append(
                    f"h does not divide the box, so g is read at {name} = {axis[-1]:.4g}, not "
                    f"{high:.4g}; an h that divides every side is more accurate"
                )
        return notes

    def interpolate(self, *x: Array | float) -> Array:
        """u between the nodes, piecewise linear; beyond the grid, the nearest value."""
        points: Points = tuple(np.broadcast_arrays(*x))
        if len(points) != self.grid.dim:
            raise ValueError(
                f"This solution has dimension {self.grid.dim}, not {len(points)}; "
                "pass one argument for each coordinate, as in interpolate(x, y), and take a guess "
                "only from a domain of the same dimension."
            )
        nearest = distance_transform_edt(
            np.isnan(self.u), return_distances=False, return_indices=True
        )
        indices = [
            (p - a[0]).ravel() / self.grid.h for p, a in zip(points, self.grid.axes, strict=True)
        ]
        values = map_coordinates(self.u[tuple(nearest)], indices, order=1, mode="nearest")
        return values.reshape(points[0].shape)

    def plot(
        self, ax: "Axes | None" = None, z: float | None = None, surface: bool = False
    ) -> "Axes":
        """Draw u with its free boundary: in 2D as a map or a surface, in 3D the slice nearest z."""
        from .drawing.solutions import plot_solution  # only now: solving needs no matplotlib

        return plot_solution(self, ax, z, surface)

    def __repr__(self) -> str:
        # A converged residual is round-off, which would differ from one computer to the next.
        outcome = "converged" if self.converged else "NOT CONVERGED"
        values = self.u[self.grid.inside]
        lines = [
            f"Solution by {self.method!r}: {outcome}",
            f"  {' × '.join(map(str, self.grid.shape))} nodes, h = {self.grid.h:.4g}, "
            f"ε = {self.eps:.4g}",
            f"  u ranges from {values.min():.4g} to {values.max():.4g} inside the domain",
        ]
        if self.error is not None:
            lines.append(f"  distance from the exact solution: {self.error:.3g}")
        if not self.converged:
            lines.append(f"  {self.reason}")
        return "\n".join(lines + [f"  Note: {note}." for note in self.notes])
