"""Iterations that solve the coupled scheme G^u(u) = 0, that is u = T u (notebook 05).

T v is the solution u of G^v(u) = 0, with the switch frozen at v. The *half-frozen step* S b is the
solution w of Φ_b(w) = 0, where Φ_b(w) is G^w(w) at the nodes where F1(D²_h w) > F2(D²_h w), and
G^b(w) at the others (notebook 11). Both maps have the scheme's solutions as their fixed points.

Each method is a generator of iterates. It does not test them: `solve` does, and stops asking for
more once one solves the scheme.
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from ..barriers import barrier
from ..inputs.aliases import Array
from ..scheme.policy import LINEAR_RTOL, policy_steps, solve_frozen
from ..scheme.system import State, System, max_norm
from .extremes import close_in
from .half_frozen import nearly_S

Map = Callable[[System, State], State | None]  # one step, such as v → T v; None if it fails
Stage = Generator[State, None, State]  # yields its iterates and returns the last of them

PICARD_STEPS = 500  # the most steps in stage 1 of `auto`; stage 2 goes on from its last iterate
SETBACKS = 4  # `auto` gives up v ← T v as a cycle after this many reversals (see `_follow`)
HALF_FROZEN_STEPS = 500  # `half_frozen_steps` takes at most this plus `Grid.span` steps
FINISHING_STEPS = 8  # the most Newton steps in one call of `_newton_finish`


def picard(system: System, state: State) -> Iterator[State]:
    """The fixed-point iteration v ← T v, with T solved to the full tolerance. It can cycle."""
    while True:
        state = solve_frozen(system, state, system.switch(state.u))
        yield state


def newton(system: System, state: State) -> Iterator[State]:
    """Newton's method for G^u(u) = 0, with full steps. It can diverge.

    G has kinks, so the Jacobian is that of the matrices in use at the iterate ("semismooth").
    """
    while True:
        state = system.evaluate(state.u - _response(system, state, system.residual(state)))
        yield state


def auto(system: System, state: State) -> Iterator[State]:
    """The default method. Each of its three stages runs only if the one before finds no solution.

    1. v ← T v, so as to find the solution that the paper's iteration would. It can cycle.
    2. Half-frozen steps, from where stage 1 ended. They usually converge, but that is not proved.
    3. A fresh start from the upper barrier, which provably converges to the highest solution.
    """
    state = yield from _follow(system, state, _nearly_T, PICARD_STEPS, SETBACKS)
    yield from half_frozen_steps(system, state)
    yield from close_in(system, system.evaluate(barrier(system, side=1)), side=1)


def half_frozen_steps(system: System, state: State) -> Stage:
    """Yield the iterates of b ← S b from any start, with S approximated by `_nearly_S`.

    It ends, and returns the last iterate, when a step fails or the limit on steps is reached.
    """
    return _follow(system, state, _nearly_S, HALF_FROZEN_STEPS + system.grid.span, np.inf)


def _follow(system: System, state: State, advance: Map, steps: int, patience: float) -> Stage:
    """Repeat ``state = advance(system, state)``, yield each iterate, and return the last.

    It stops if `advance` returns None, after `steps` steps, or after `patience` setbacks in all. A
    setback is a sign of a cycle: a step d with d · p < 0 and ‖d‖ > 0.6 ‖p‖, for the step p before.

    If the iterates converge linearly and the limit is near, Newton's method is tried as a short cut
    to it. Its iterates are yielded too, but only if `_newton_finish` accepts them.
    """
    previous, setbacks = np.zeros_like(state.u), 0
    near = system.width / 20  # within this distance of the limit, H hardly changes any more
    for _ in range(steps):
        if not (better := advance(system, state)):
            break
        v, state = state.u, better
        yield state
        step = state.u - v
        rate = max_norm(step) / (max_norm(previous) or np.inf)  # 0 for the first step
        setbacks += bool(rate > 0.6 and step @ previous < 0)
        if setbacks == patience:
            break
        previous = step

        # If each step is `rate` times the last, the distance to the limit is a geometric series.
        # Steps that shrink fast (rate ≤ 0.2) need no short cut.
        if 0.2 < rate < 1 and (remaining := max_norm(step) * rate / (1 - rate)) < near:
            yield from _newton_finish(system, state, radius=3 * remaining)
            near = remaining / 30  # the short cut failed; try again only when much closer
    return state


def _nearly_T(system: System, start: State) -> State:
    """T v, where v is `start.u`: exactly on a small grid, and approximately on a large one.

    On a large grid, policy iteration stops once the frozen residual G^v(u) is under half of the
    coupled one, G^u(u). More accuracy would be wasted, since the next step changes v anyway.
    """
    H = system.switch(start.u)
    if system.linear.is_direct:  # the grid is small, and its linear solves are exact
        return solve_frozen(system, start, H)
    for state in policy_steps(system, start, H):
        if np.linalg.norm(system.residual(state, H)) < np.linalg.norm(system.residual(state)) / 2:
            break
    return state


def _nearly_S(system: System, start: State) -> State | None:
    """An approximate half-frozen step S b, where b is `start.u`; None if it cannot be computed.

    S b solves Φ_b(w) = 0: the scheme with the switch H(w) where F1 > F2, and H(b) elsewhere.
    Newton's method for it stops early, by `will_do`, since the next step changes b anyway. Unlike
    T, S preserves order (a higher b gives a higher S b), so it does not overshoot a solution.
    """

    def will_do(w: State, Phi: Array) -> bool:
        """Whether w is near enough to S b: ‖Φ_b(w)‖₂ < ‖G^w(w)‖₂ / 2, where Phi is Φ_b(w)."""
        return bool(np.linalg.norm(Phi) < np.linalg.norm(system.residual(w)) / 2)

    return nearly_S(system, start.u, start, will_do)


def _newton_finish(system: System, start: State, radius: float) -> list[State]:
    """Try to jump from `start` to the limit of the iteration, by a few steps of Newton's method.

    Returns Newton's iterates if they stay within `radius` of `start` and end at a solution that
    `attracts`. Otherwise returns []: Newton's method also finds solutions that v ← T v would leave.
    """
    iterates = []
    with suppress(np.linalg.LinAlgError):
        for state in islice(newton(system, start), FINISHING_STEPS):
            if not max_norm(state.u - start.u) < radius:
                break
            iterates.append(state)
            if system.is_zero(system.residual(state), state.u):
                return iterates if attracts(system, state) else []
    return []


def attracts(system: System, solution: State) -> bool:
    """Whether a solution is a stable fixed point of S: whether raising f raises u at every node."""
    return bool((_response(system, solution, np.ones_like(solution.u)) > 0).all())


def _response(system: System, state: State, source: Array) -> Array:
    """Solve J x = source, where J is the Jacobian of G^u(u) at the state.

    To first order, x is the change in u if `source` is added to f. If `source` is the residual,
    u − x is Newton's next iterate.
    """
    weights = system.active_weights(state, system.switch(state.u))
    return system.linear.solve(weights, system.eps + system.feedback(state), source, LINEAR_RTOL)
