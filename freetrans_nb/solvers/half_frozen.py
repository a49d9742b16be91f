"""The half-frozen step w = S b of notebook 11, computed by Newton's method for Φ_b(w) = 0.

Φ_b(w) is the scheme with the switch H(w) at the nodes where F1 > F2, and H(b) at the others.
Newton's method is fast here, but has no proof and may give up. The proof that the solver converges
does not depend on it, so a first reading can stop after `nearly_S`.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..inputs.aliases import Array
from ..scheme.policy import LINEAR_RTOL
from ..scheme.system import State, System, max_norm

NEWTON_STEPS = 100  # the most Newton steps for one half-frozen step are this plus `Grid.span`
HALVINGS = 20  # the most bisections in the line search
NOISE = 1e-11  # a step below this share of ‖u‖ gets no line search: round-off would mislead it


def half_frozen_residual(system: System, b: Array, w: State) -> Array:
    """Φ_b(w): the scheme at w, with the switch H(w) where F1 > F2 and H(b) at the other nodes."""
    return system.residual(w, system.switch(np.where(w.F1 > w.F2, w.u, b)))


def nearly_S(
    system: System, b: Array, w: State, will_do: Callable[[State, Array], bool]
) -> State | None:
    """Approximate S b by Newton's method, from the first guess w.

    Returns the first iterate w for which ``will_do(w, Φ_b(w))`` is true or Φ_b(w) is negligible, or
    None if the limit on steps is reached first.
    """
    frozen = system.switch(b)
    model = _linearise(system, frozen, w)
    for _ in range(NEWTON_STEPS + system.grid.span):
        step = system.linear.solve(model.weights, model.shift, -model.residual, LINEAR_RTOL)
        w, model = _go_along(system, frozen, w.u, step, model)
        Phi = half_frozen_residual(system, b, w)
        if will_do(w, Phi) or system.is_zero(Phi, w.u, share=0.5):
            return w
    return None


@dataclass(frozen=True)
class _Model:
    """A linear approximation of Φ_b near w, for one Newton step. Its matrix is an M-matrix."""

    weights: Array  # with `shift`, the matrix in the form that LinearSolver.solve takes
    shift: Array
    residual: Array
    excess: Array  # residual / diagonal: how far each node is above the solution of its equation


def _go_along(
    system: System, frozen: Array, u: Array, step: Array, model: _Model
) -> tuple[State, _Model]:
    """A line search from u along `step`. Returns the new iterate, and the linear model there.

    Let p(t) = step · (residual / diagonal) at u + t × step. The whole step, t = 1, is taken if
    p(1) ≤ |p(0)| / 2. Otherwise it overshoots, and t is bisected until |p(t)| ≤ |p(0)| / 2.
    """
    allowed = abs(step @ model.excess) / 2 if max_norm(step) > NOISE * max_norm(u) else np.inf
    short, length, long = 0.0, 1.0, 1.0
    for _ in range(HALVINGS):
        w = system.evaluate(u + length * step)
        model = _linearise(system, frozen, w)
        overshoot = step @ model.excess
        if overshoot <= allowed and (length == 1 or overshoot >= -allowed):
            break
        short, long = (short, length) if overshoot > 0 else (length, long)
        length = (short + long) / 2
    return w, model


def _linearise(system: System, frozen: Array, w: State) -> _Model:
    """The linear model of Φ_b at w, where `frozen` is H(b).

    At each node, the switch is taken at the value that would solve that node's equation if its
    neighbours stayed fixed. H(w) itself would be a poor choice: for a small ε, Newton's steps jump
    over the ramp |w| < ε, and would never see its slope.
    """
    eps, width = system.eps, system.width
    weights1 = system.table1.weights.T.take(w.policy1, axis=1)
    weights2 = system.table2.weights.T.take(w.policy2, axis=1)
    a1, a2 = eps + system.arms.diagonal(weights1), eps + system.arms.diagonal(weights2)
    # At the value t, the node's residual is a1 (t − t1) in phase 1 and a2 (t − t2) in phase 2.
    rest = eps * w.u - system.f
    t1, t2 = w.u - (w.F1 + rest) / a1, w.u - (w.F2 + rest) / a2
    steadies = t1 < t2  # then F1 > F2 where the residual vanishes, so the switch is not frozen
    H, feedback = np.where(steadies, t2 > -width, frozen), np.zeros_like(w.u)
    ramp = steadies & (t1 < width) & (t2 > -width)
    H[ramp], feedback[ramp] = _on_the_ramp(a1[ramp], t1[ramp], a2[ramp], t2[ramp], width)

    residual = system.residual(w, H) + feedback * (w.u - width * (2 * H - 1))
    diagonal = H * a1 + (1 - H) * a2 + feedback
    return _Model(H * weights1 + (1 - H) * weights2, eps + feedback, residual, residual / diagonal)


def _on_the_ramp(a1: Array, t1: Array, a2: Array, t2: Array, width: float) -> tuple[Array, Array]:
    """Solve one node's equation on the ramp. Return H, and H′ (F1 − F2), at its solution t.

    The equation is H a1 (t − t1) + (1 − H) a2 (t − t2) = 0 with t = width × (2H − 1). For the odds
    r = H / (1 − H) it reads A r² + 2B r − C = 0, with A, C > 0. Its positive root can be found
    without a subtraction, so H stays in [0, 1] however far apart a1 and a2 are.
    """
    A, C = a1 * (width - t1), a2 * (width + t2)
    B = (a2 * (width - t2) - a1 * (width + t1)) / 2
    total = np.abs(B) + np.sqrt(B**2 + A * C)
    H = np.where(B > 0, C / (C + total), total / (total + A))
    t = width * (2 * H - 1)
    return H, (a1 * (t - t1) - a2 * (t - t2)) / (2 * width)
