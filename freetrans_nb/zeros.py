"""The free boundary of a grid function, by linear interpolation between the nodes."""

import numpy as np

from .domain import Region
from .grid import Grid
from .sampling import Array

NOISE = 1e-12  # of ‖u‖: sin(π) and the like stand for 0


def free_boundary(grid: Grid, u: Array) -> Array | list[Array]:
    """The sorted zeros in 1D, a list of (k, 2) curves in 2D, and (k, 3) points in 3D."""
    u = np.where(np.abs(u) > NOISE * np.abs(u[grid.inside]).max(), u, 0.0)
    # Neither the outside of a region nor a side on which g = 0 is a phase.
    u[~grid.inside & (isinstance(grid.domain, Region) | (u == 0))] = np.nan
    if grid.dim == 2:
        from contourpy import contour_generator  # comes with matplotlib

        phase = u if (u > 0).any() else -u  # the curves bound {phase > 0}
        curves = contour_generator(grid.axes[0], grid.axes[1], phase.T, line_type="Separate").lines(
            0.0
        )
        return [np.asarray(curve, dtype=float) for curve in curves]
    zeros = []
    for axis in range(grid.dim):
        values, x = np.moveaxis(u, axis, 0), np.moveaxis(np.stack(grid.coords, -1), axis, 0)
        changes = np.abs(np.diff(np.sign(values), axis=0)) > 0
        a, b = values[:-1][changes, None], values[1:][changes, None]
        zeros.append(b / (b - a) * x[:-1][changes] + a / (a - b) * x[1:][changes])
    points = np.unique(np.vstack(zeros), axis=0)
    return points[:, 0] if grid.dim == 1 else points
