"""Why a solution of the scheme may be far from the PDE's: ε, the grid, or a thin wall.

Errors are measured as shares of the range of u, max u − min u. A "note" is the text of a warning.
Notebook 10, section 5, explains both estimates.
"""

import math
from contextlib import suppress

import numpy as np
from scipy.ndimage import gaussian_filter

from ..grid.domain import Region
from ..grid.edges import leaks, small_holes
from ..grid.interpolation import fill_gaps
from ..inputs.aliases import Array, Points
from ..inputs.sampling import place
from ..scheme import Scheme
from ..scheme.system import State, System, max_norm
from .iterations import attracts, half_frozen_steps, newton

TOO_FAR = 0.05  # an estimated error above this share of u's range gets a warning
FEW = 0.05  # an error counts as local if it is large at no more than this share of the nodes
WIDE_RAMP = 0.02  # if ε is above this share of u's range, one Newton step can miss its effect
ROUGH_TOL = 1e-3  # the `tol` of the further solves that the estimates make
LEAST_SOLVES = 12  # the least budget for such a solve, in steps on u's own grid
LEAST_WORK = 3e6  # the least budget for such a solve, in units of `_work` (about 0.2 s)
FLAT = 1e-4  # a constant u has no range, so this share of ‖g‖ is used instead


class AccuracyWarning(RuntimeWarning):
    """The scheme was solved, but its solution may not be near the PDE's.

    The message names the likely cause (ε, the grid, or a thin wall) and a remedy. The same text is
    kept in the solution's ``notes``. Notebook 10 explains the estimates behind it.
    """


def variation(system: System, u: Array) -> float:
    """The range of u, boundary values included. Unlike ‖u‖, it is the same for u + constant."""
    spread, size = float(np.ptp(np.concatenate([u, system.g]))), max_norm(system.g)
    is_constant = not system.f.any() and np.ptp(system.g) <= 1e-12 * size
    return max(spread, FLAT * size if is_constant else 0.0) or 1.0


def check_eps(scheme: Scheme, u: Array, linear_solves: int, may_repel: bool) -> float:
    """Estimate how far ε has moved u. The arguments are those of `check_grid`.

    If the ramp is thin, one Newton step for the equation without ε will do. On a wide ramp it will
    not: nodes there can move by ε, and a whole phase can appear. So u is compared with the
    solution for eps="auto" on the same grid.
    """
    grid, system, u = scheme.grid, scheme.system, u[scheme.grid.inside]
    scale = variation(system, u)
    if system.width <= WIDE_RAMP * scale or np.abs(u).min() >= system.width:
        return eps_error(system, u)
    sharp = _OnABudget(
        System(scheme.problem, grid, "auto", ROUGH_TOL), _budget(system, linear_solves)
    )
    # On so thin a ramp Newton's method finds false solutions, so it is kept for a u that repels.
    use_newton = may_repel and not attracts(system, system.evaluate(u))
    if (found := _nearest_solution(sharp, u, scale, use_newton)) is None:
        return max(eps_error(system, u), system.width / scale)
    return max_norm(found - u) / scale


def eps_error(system: System, u: Array, drain: bool = True, ramp: bool = True) -> float:
    """The length of one Newton step from u for the equation without ε, as a share of u's range.

    ε enters the scheme twice. `drain` says to remove the term ε u, and `ramp` to replace the switch
    H by a jump at 0. Removing only one of the two shows which is to blame.

    The derivative ε du/dε would cost the same. But it can be small when ε is far too large, since
    u is then nearly 0 and stays so when ε changes a little.
    """
    state = system.evaluate(u)
    sharp = (1 + np.sign(u)) / 2
    G = system.residual(state, sharp if ramp else None) - (system.eps * u if drain else 0)
    # Where H′(u)(F1 − F2) > 0, each phase pushes u into the other, so the node stays near 0 for
    # any ε. Keeping that term in the Jacobian stops the step from moving such a node.
    steadying = np.maximum(system.feedback(state), 0)
    step = system.linear.solve(system.active_weights(state, sharp), steadying, G, rtol=0.1)
    return max_norm(step) / variation(system, u)


def eps_notes(system: System, u: Array, error: float) -> list[str]:
    """A note with the cause and the remedy, if `error`, the estimate from ε, is too large."""
    if error <= TOO_FAR:
        return []
    moved, half = f"may have moved u by {percent(error)} of its range", min(error, 1) / 2
    if eps_error(system, u, drain=False, ramp=False) > half:
        return [f"the residual that is left {moved}; lower tol, or take any huge offset out of g"]
    cause = (
        "the term eps*u rivals the diffusion"
        if eps_error(system, u, ramp=False) > half
        else "the ramp |u| < eps blurs the phases"
    )
    return [f"eps = {system.eps:.3g} {moved}, because {cause}; pass eps='auto', or a smaller eps"]


def check_grid(
    scheme: Scheme, u: Array, linear_solves: int, may_repel: bool
) -> tuple[float | None, list[str]]:
    """Estimate how far the grid has moved u. Return that, or None, and a note if it is too far.

    u is compared with up to three other solutions, all with the same ε:

    1. on a grid about half as fine;
    2. on the same grid with boundary="cut", if u was solved on a Region with boundary="extended";
    3. on a third grid with boundary="cut", if the first comparison raises an alarm.

    The estimate is the larger of two distances, or the middle one of three.
    `linear_solves` is how many u itself took, and sets the budget for each of those solves.
    `may_repel` says that u came from Newton's method, so that v ← T v might move away from it.
    """
    grid, longest = scheme.grid, scheme.grid.cells.max()
    budget = _budget(scheme.system, linear_solves)
    # The numbers of cells have no common factor, since nested grids often make the same mistake.
    cells = round(longest)
    halves = [m / longest for m in range(max(2, cells // 2), cells)[:50] if math.gcd(m, cells) == 1]
    rule = "cut" if grid.cuts_at_edge else "extended"
    coarse = _compare(scheme, u, may_repel, halves[:3], rule, budget / 2)

    # boundary="extended" can make the same error on two grids, which only cut arms reveal.
    extends = isinstance(grid.domain, Region) and not grid.cuts_at_edge
    cut = (extends and _compare(scheme, u, may_repel, [1], "cut", budget)) or (0.0, "")
    if not coarse and cut[0] <= TOO_FAR:
        return None, []
    error, where = max(coarse or cut, cut)

    if coarse and coarse[0] > TOO_FAR:
        # The coarser grid may be the one at fault. It takes a finer grid to call the alarm off,
        # but if cut arms confirm it, only its size is in doubt, and a coarse grid will do.
        # Data are often singular at the centre of the box, so if no node lies there (an odd number
        # of cells), the finer grid has none either.
        ratios = halves[:3] if cut[0] > TOO_FAR else [2 + cells % 2, 2 + 1 / longest]
        if third := _compare(scheme, u, may_repel, ratios, "cut", budget):
            error, where = sorted([coarse, cut, third])[1]

    remedy = "pass boundary='cut'" if cut[0] > min(error / 3, TOO_FAR) else "use a finer grid"
    note = f"the grid may have moved u by {percent(error)} of its range, {where} {remedy}"
    return error, [note] if error > TOO_FAR else []


def _compare(
    scheme: Scheme, u: Array, may_repel: bool, ratios: list[float], boundary: str, budget: float
) -> tuple[float, str] | None:
    """Solve again with the mesh size h / ratio. Return u's estimated error, and where it lies.

    The first of the `ratios` is used whose grid can be built and is small enough for the `budget`.
    The result is None if there is no such grid, or if the solve does not converge in the budget.
    """
    grid, scale = scheme.grid, variation(scheme.system, u[scheme.grid.inside])
    for ratio in ratios:
        with suppress(ValueError):  # an empty grid, singular data, or arms that cannot be cut
            if budget > 5 * ratio**grid.dim * _work(scheme.system):  # enough for five steps
                other = Scheme(
                    scheme.problem, None, grid.h / ratio, scheme.eps, ROUGH_TOL, boundary
                )
                break
    else:
        return None
    start = scheme.interpolate(u, points := other.grid.at(other.grid.inside))
    if ratio > 1:  # linear interpolation leaves kinks, on which half-frozen steps would stall
        start = gaussian_filter(fill_gaps(other.extend(start)), 1)[other.grid.inside]
    other.system.width = scheme.system.width
    # Multigrid often fails on Newton's matrices, so a large grid uses them only if it has to.
    use_newton = may_repel or other.system.linear.is_direct
    found = _nearest_solution(_OnABudget(other.system, budget), start, scale, use_newton)
    if found is None:
        return None
    if ratio <= 1:
        return _largest(abs(found - start) / scale, points)
    # At first order, a finer grid differs from u by the share 1 − 1/ratio of u's error. The factor
    # 1.5 is a margin of safety, so for h / 2 the estimate is three times the distance.
    distance = (
        other.interpolate(other.extend(found), points := grid.at(grid.inside)) - u[grid.inside]
    )
    return _largest(1.5 / (1 - 1 / ratio) * abs(distance) / scale, points)


class _OnABudget(System):
    """A copy of a system that raises TimeoutError once it has done `budget` units of `_work`."""

    def __init__(self, system: System, budget: float) -> None:
        vars(self).update(vars(system))
        self.evaluations_left = budget / _work(system)

    def evaluate(self, u: Array, boundary: Array | None = None, held: State | None = None) -> State:
        self.evaluations_left -= 1
        if self.evaluations_left < 0:
            raise TimeoutError("the budget is spent")
        return super().evaluate(u, boundary, held)


def _nearest_solution(system: System, start: Array, scale: float, use_newton: bool) -> Array | None:
    """The solution nearest to `start` that up to three tries find, or None. `scale` is u's range.

    Half-frozen steps are reliable, but they move away from a repelling solution. Newton's method
    stays near one, provided that some nodes have |u| < ε; so the last try widens the switch to
    cover a few cells. Without `use_newton`, there is only the try with half-frozen steps.
    """
    thin, wide, found = system.width, max(system.width, 4 * scale / system.grid.cells.max()), {}
    tries = [(newton, thin), (half_frozen_steps, thin), (newton, wide)]
    for method, width in tries if use_newton else [(half_frozen_steps, thin)]:
        system.width, previous, last_step = width, start, np.inf
        with suppress(np.linalg.LinAlgError, TimeoutError), np.errstate(all="ignore"):
            for state in method(system, system.evaluate(start)):
                distance, step = (max_norm(state.u - v) / scale for v in (start, previous))
                # A short step alone proves nothing: the free boundary may still be moving slowly.
                is_solved = system.is_zero(system.residual(state), state.u)
                if is_solved and step <= max(distance / 10, 1e-3):
                    found[distance] = state.u
                if distance in found or (method is newton and not step < 0.9 * last_step):
                    break
                previous, last_step = state.u, step
        if found and min(found) <= TOO_FAR:
            break
    return found[min(found)] if found else None


def _largest(errors: Array, points: Points) -> tuple[float, str]:
    """The largest of the errors at these points, and the part of a note that says where it is."""
    # Symmetric problems have ties. Naming the first keeps the note the same on every computer.
    words = f"most of all near {place(points, np.argmax(errors >= 0.999 * errors.max()), 3)};"
    # Beside a jump in g the error is large on every grid, but it fades within a few cells.
    if (errors > min(TOO_FAR, errors.max() / 2)).mean() <= FEW:
        words += (
            f" the estimate is over {100 * TOO_FAR:g} % at only {(errors > TOO_FAR).sum():,} of "
            f"{errors.size:,} nodes compared; no grid cures a jump in g, but if g has none there,"
        )
    return float(errors.max()), words


def _budget(system: System, linear_solves: int) -> float:
    """The `_work` that a further solve may do, if u itself took so many linear solves."""
    return max(max(linear_solves, LEAST_SOLVES) * _work(system), LEAST_WORK)


def _work(system: System) -> float:
    """A rough measure of the cost of one step: a linear solve, and applying the operators.

    Budgets count this and not seconds, so that no estimate depends on the computer's speed.
    """
    matrices = len(system.table1.weights) + len(system.table2.weights)
    return (system.f.size + 500) * (4 + len(system.directions) + matrices / 4)


def wall_notes(system: System) -> list[str]:
    """A note with the place and the remedy, if the stencils step over a wall or miss a hole."""
    grid = system.grid
    if not isinstance(grid.domain, Region):
        return []
    if (found := small_holes(grid)).size:
        return [
            f"a thin wall or hole near {place(grid.points(found), 0)} is too small for the grid; "
            "use a finer grid"
        ]
    if not (found := leaks(grid, system.directions, system.neighbours)).size:
        return []
    remedy = "use a finer grid" if grid.cuts_at_edge else "pass boundary='cut', or use a finer grid"
    return [
        f"the stencil steps over a thin wall or hole near {place(grid.points(found), 0)}, so u "
        f"leaks through it; {remedy}"
    ]


def percent(share: float) -> str:
    """An estimate as text, such as "about 6.5 %", rounded to two digits."""
    return "under 0.1 %" if share < 0.001 else f"about {float(f'{100 * share:.2g}'):g} %"
