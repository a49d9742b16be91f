"""`solve`: check the options, run a method, keep its history and judge the result."""

import warnings
from collections.abc import Iterator
from itertools import islice

import numpy as np
from tqdm import tqdm

from .accuracy import AccuracyWarning
from .arguments import positive_number, whole_number
from .euler import algorithm1, default_rho
from .extremes import SIDES, barrier, close_in
from .iterations import auto, newton, picard
from .policy import Breakdown
from .problem import Problem
from .sampling import Array
from .scheme import GridFunction, Scheme
from .solution import ConvergenceWarning, History, Solution
from .system import DEFAULT_TOL, State, max_norm

DEFAULT_N_MAX = {"auto": 3000, "euler": 100, "picard": 500, "newton": 100} | dict.fromkeys(
    SIDES, 20_000
)
DEFAULT_M_MAX = 5000
PROGRESS_DELAY = 2.0  # seconds before a bar appears


def solve(
    problem: Problem,
    n: int | None = None,
    *,
    h: float | None = None,
    eps: float | str | None = None,
    boundary: str = "extended",
    guess: GridFunction | Solution | None = None,
    method: str = "auto",
    rho: float | None = None,
    n_max: int | None = None,
    m_max: int | None = None,
    tol: float = DEFAULT_TOL,
    stop_early: bool = False,
    keep_iterates: bool = False,
    quiet: bool = False,
) -> Solution:
    """Solve G^u(u) = 0 on a grid with n nodes on the longest side, or with mesh size h.

    eps: the half-width of the switch; 1.2 h by default, as in the paper. That suits only
        problems of size one: "auto" chooses one that is small for this problem, in any units.
    boundary: at a Region's edge, "extended" reads g at nodes outside (the paper's rule, first
        order), and "cut" reads it on the edge (second order).
    guess: a number (0 if left out), a function, an array shaped like the grid, or a solution.
    method: "auto" (robust and fast), "euler" (Algorithm 1), "picard" (v ← T v) or "newton"; or
        "lowest" or "highest", which find the extreme solutions and take no guess.
    rho, m_max: the size (0.05 h²) and number (5000) of the inner steps of "euler".
    n_max: the most outer steps to take; "euler" takes all of them.
    tol: the residual that counts as zero, relative to the size of the data.
    stop_early: let "euler" stop once it has converged, as the other methods do.
    keep_iterates: store every outer iterate in `history.iterates`.
    quiet: show no progress bar and no warning; look at `converged` and `notes` yourself.

    If the run is interrupted or does not converge, the last iterate comes back with a warning.
    An AccuracyWarning says that the scheme was solved, but that ε or a thin wall spoils the result.
    """
    if not isinstance(method, str) or method not in DEFAULT_N_MAX:
        raise ValueError(f"method is {method!r}; choose {' or '.join(map(repr, DEFAULT_N_MAX))}.")
    if method in SIDES and guess is not None:
        raise ValueError(
            f"method={method!r} takes no guess: it starts from a barrier, which is why no solution "
            "can escape it; leave the guess out, or use method='auto'."
        )
    n_max = whole_number(DEFAULT_N_MAX[method] if n_max is None else n_max, "n_max", 1, 100)
    inner = whole_number(DEFAULT_M_MAX if m_max is None else m_max, "m_max", 1, DEFAULT_M_MAX)
    rho = None if rho is None else positive_number(rho, "rho", "1e-5")
    if method != "euler" and (rho is not None or m_max is not None):
        raise ValueError(
            f"rho and m_max control Euler steps, which {method!r} does not take; "
            "pass method='euler', or leave them out."
        )
    scheme = Scheme(problem, n, h, eps, tol, boundary)
    if method in SIDES:
        start = barrier(scheme.system, SIDES[method])
    else:
        guess = guess.interpolate if isinstance(guess, Solution) else guess
        start = scheme.unknowns(0.0 if guess is None else guess, "guess")

    with _progress_bar(n_max * inner if method == "euler" else None, method, quiet) as bar:
        run = _Run(scheme, start, keep_iterates, bar)
        if method == "euler":
            rho = rho or default_rho(scheme)
            iterates = algorithm1(scheme, start, rho, inner, run.count_euler_steps)
        elif method in SIDES:
            iterates = close_in(scheme.system, run.state, SIDES[method])
        else:
            iteration = {"auto": auto, "picard": picard, "newton": newton}[method]
            iterates = iteration(scheme.system, run.state)
        run.follow(islice(iterates, n_max), stop_early or method != "euler")

    solution = run.solution(method, rho)
    if not solution.converged and (run.interrupted or not quiet):
        warnings.warn(f"Not converged: {solution.reason}", ConvergenceWarning, stacklevel=2)
    elif not quiet:
        for note in solution.notes:
            warnings.warn(f"Inaccurate: {note}.", AccuracyWarning, stacklevel=2)
    return solution


def _progress_bar(total: int | None, method: str, quiet: bool) -> tqdm:
    # Passing disable=False would override the environment variable TQDM_DISABLE.
    silence = {"disable": True} if quiet else {}
    return tqdm(
        total=total, desc=method, unit=" steps", delay=PROGRESS_DELAY, leave=False, **silence
    )


class _Run:
    """The record of a solve in progress."""

    def __init__(self, scheme: Scheme, start: Array, keep_iterates: bool, bar: tqdm) -> None:
        self.scheme, self.system = scheme, scheme.system
        self.keep_iterates, self.bar = keep_iterates, bar
        exact = scheme.problem.exact
        self.exact = None if exact is None else scheme.unknowns(exact, "exact")
        self.state = self.system.evaluate(start)
        self.history = History()
        self.euler_steps = 0
        self.interrupted = False
        self.breakdown = ""

    def count_euler_steps(self, steps: int) -> None:
        self.euler_steps += steps
        self.bar.update(steps)

    def follow(self, iterates: Iterator[State], stop_early: bool) -> None:
        try:
            for state in iterates:
                solved = self._record(state)
                if not self.euler_steps:
                    self.bar.update()
                if stop_early and solved:
                    return
        except KeyboardInterrupt:
            self.interrupted = True
        except np.linalg.LinAlgError:
            self.breakdown = "a Jacobian was singular; try method='auto' or another guess"
        except Breakdown as breakdown:
            self.breakdown = str(breakdown)
            if breakdown.state is not None:
                self._record(breakdown.state)

    def _record(self, state: State) -> bool:
        """Add an iterate to the history, and say whether it solves the scheme."""
        G = self.system.residual(state)
        residual = max_norm(G)
        if not np.isfinite(residual):
            raise Breakdown("the iterates overflowed; try method='auto', or rescale the data")
        self.history.update.append(max_norm(state.u - self.state.u))
        self.history.residual.append(residual)
        if self.exact is not None:
            self.history.error.append(max_norm(state.u - self.exact))
        if self.keep_iterates:
            self.history.iterates.append(self.scheme.extend(state.u))
        self.state = state
        return self.system.is_zero(G, state.u)

    def solution(self, method: str, rho: float | None) -> Solution:
        u, G = self.state.u, self.system.residual(self.state)
        residual = max_norm(G)
        converged = self.system.is_zero(G, u) and not self.breakdown
        return Solution(
            u=self.scheme.extend(u),
            scheme=self.scheme,
            method=method,
            converged=converged,
            residual=residual,
            error=None if self.exact is None else max_norm(u - self.exact),
            reason="" if converged else f"{self._reason(method, rho, residual)}.",
            history=self.history,
            linear_solves=self.system.linear.solves,
            euler_steps=self.euler_steps,
            rho=rho,
            blew_up=method == "euler" and bool(self.breakdown),
            interrupted=self.interrupted,
        )

    def _reason(self, method: str, rho: float | None, residual: float) -> str:
        if self.breakdown:
            return self.breakdown
        updates = self.history.update
        where = f"after {len(updates)} outer steps the residual is {residual:.1e}"
        if method in SIDES:
            side = "below" if method == "lowest" else "above"
            remedy = "interrupted" if self.interrupted else "raise n_max"
            return f"{where} ({remedy}); u is only a bound, which lies {side} every solution"
        if self.interrupted:
            return f"interrupted; {where}; pass this solution as the guess to go on"
        if rho is not None and rho > self.scheme.cfl:
            return (
                f"{where}, and rho = {rho:.3g} is above the CFL bound {self.scheme.cfl:.3g}; "
                "lower rho"
            )
        if method == "auto":
            return f"{where}; raise n_max, or try a larger eps or another guess"
        if (
            method != "euler"
            and len(updates) >= 20
            and min(updates[-10:]) > 0.99 * min(updates[:-10])
        ):
            return (
                f"{where} and u still jumps by {updates[-1]:.2g}, as in a cycle; try method='auto'"
            )
        return f"{where}; raise n_max{' or m_max' * (method == 'euler')}, or try method='auto'"
