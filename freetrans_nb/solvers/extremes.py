"""The highest and the lowest solution, by monotone iteration from a barrier (notebook 11).

The half-frozen residual Φ_b(w) is G^w(w) at the nodes where F1 > F2, and G^b(w) at the others. Its
zero is the half-frozen step, w = S b.

Call b an *upper bound* if it lies above every solution and G^b(b) ≥ 0, as the upper barrier does.
Then any w ≤ b with Φ_b(w) ≥ 0 is an upper bound too. `close_in` finds such a w again and again. Its
steps can shrink to zero only at a solution, so the bounds fall to the highest one.

The comments describe that case, side = 1. For the lowest solution, side = −1, every inequality is
turned round.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..barriers import dome
from ..inputs.aliases import Array
from ..scheme.policy import solve_frozen
from ..scheme.system import State, System, max_norm
from .half_frozen import half_frozen_residual, nearly_S

SIDES = {"lowest": -1, "highest": 1}
SLACK = 0.3  # accept w ≈ S b once its error is at most this fraction of the step from b to w


def close_in(system: System, bound: State, side: int) -> Iterator[State]:
    """Yield ever tighter bounds on all solutions, from above (side = 1) or below (side = −1).

    `bound` is the first bound, usually a barrier. Each step computes w ≈ S b by Newton's method, or
    takes a `shifted_step` if that fails. The next bound is min(b, w + c φ) at each node, where φ is
    the paraboloid `dome` and c = max(0, −min Φ_b(w)). The caller decides when to stop.
    """
    phi, w, D = dome(system), bound, np.zeros_like(bound.u)
    slack = SLACK if system.grid.dim > 1 else 0.0  # in 1D, Newton's steps are cheap: solve fully

    def is_near(b: Array, w: State, Phi: Array) -> bool:
        """Whether ‖Φ_b(w)‖ max φ, which bounds ‖w − S b‖, is at most slack × max(b − w)."""
        return bool(max_norm(Phi) * phi.max() <= slack * (side * (b - w.u)).max())

    while True:
        b = bound.u
        w = nearly_S(system, b, w, partial(is_near, b)) or shifted_step(system, bound, side, D)
        round_off = system.round_off(w.u) * system.largest_diagonal
        # By how much Φ_b(w) falls below 0 at the worst node, beyond round-off.
        shortfall = max(0.0, (-side * half_frozen_residual(system, b, w)).max() - round_off)
        # Φ_b(w + shortfall × φ) ≥ 0, so min(b, w + shortfall × φ) is again an upper bound.
        lifted = w.u + side * shortfall * phi
        advance = side * (b - lifted)
        # Round-off can leave b just below the solution. The sign of that is Φ_b(w) ≥ 0 with
        # max(w − b) ≥ max(b − w). Only then may the bound rise: it becomes w, not min(b, w).
        overshot = not shortfall and advance.max() <= -advance.min()
        bound = system.evaluate(lifted if overshot else np.where(advance > 0, lifted, b))
        yield bound


def shifted_step(system: System, bound: State, side: int, D: Array) -> State:
    """A slow but sure step from the bound b to a w ≤ b with Φ_b(w) ≥ 0.

    w solves G^b(w) + σ D (w − b) = 0. The switch is frozen at b, so policy iteration can solve it,
    and the extra term keeps w near b. σ and D ≥ 0 have one value for each node; σ is the largest
    slope (H(b) − H(t)) / (b − t) over t < b. Then Φ_b(w) ≥ 0 wherever D ≥ F1(D²_h w) − F2(D²_h w).

    At nodes where Φ_b(w) < 0, D is raised to 2 (F1 − F2) and w is computed again. D is
    changed in place, so later steps start from it. Each failure at least doubles D, and F1 − F2 is
    bounded, so there are only finitely many failures.
    """
    b, width, H = bound.u, system.width, system.switch(bound.u)
    sigma = np.where(side * b > -width, 1 / np.maximum(side * b + width, 2 * width), 0)
    while True:
        w = solve_frozen(system, bound, H, sigma * D)
        contrast = w.F1 - w.F2
        refused = (contrast > D) & (side * half_frozen_residual(system, b, w) < 0)
        if not refused.any():
            return w
        D[refused] = 2 * contrast[refused]
