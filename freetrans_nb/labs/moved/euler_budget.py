"""The import path `freetrans_nb.labs.euler_budget`: Algorithm 1 on a fixed budget of steps."""

import numpy as np
from matplotlib.axes import Axes

from freetrans_nb.drawing.style import GREEN, INK, RED
from freetrans_nb.labs.machinery.controls import Control, chosen_eps, eps_slider, slider
from freetrans_nb.labs.machinery.panel import Alert
from freetrans_nb.problem import Problem
from freetrans_nb.sampling import Data
from freetrans_nb.solution import Solution
from freetrans_nb.solvers import solve

M_MAX = 200
TOL = 1e-6  # looser than solve's default, and still far below what a picture shows

EPS_SLIDER = eps_slider([0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0])


def rho_slider(values: list[float]) -> Control:
    """A slider for ρ in units of h², starting at the paper's 0.05."""
    return slider("rho", "Euler step ρ", values, 0.05, "{:g} h²")


def run_on_budget(
    problem: Problem, guess: Data, n: int, eps: float | str, rho: float, budget: int
) -> Solution:
    """Algorithm 1 with the step `rho` h², until it converges, blows up or takes `budget` steps."""
    return solve(
        problem,
        n,
        eps=chosen_eps(eps),
        guess=guess,
        method="euler",
        rho=rho * (2 / (n - 1)) ** 2,
        n_max=budget // M_MAX,
        m_max=M_MAX,
        tol=TOL,
        stop_early=True,
        quiet=True,
    )


def prepare_history_axes(ax: Axes, budget: int) -> None:
    """Log–log axes for the error and the residual of a run."""
    ax.set(xscale="log", yscale="log", xlim=(20, 1.2 * budget), ylim=(1e-7, 1e5))
    ax.set(xlabel="Euler steps", ylabel="max norm", title="Progress")


def draw_history(ax: Axes, solution: Solution) -> None:
    """One point for each outer step."""
    history = solution.history
    taken = np.minimum(M_MAX * np.arange(1, len(history) + 1), solution.euler_steps)
    ax.plot(taken, history.error, ".-", color=INK, label="error ‖u − u*‖")
    ax.plot(
        taken, history.residual, "--", marker="x", markevery=[-1], color=GREEN, label="residual"
    )
    if solution.blew_up:  # the curves may lie wholly above the axes
        end = (solution.euler_steps, ax.get_ylim()[1] / 3)
        ax.plot(*end, "^", markersize=9, color=RED)
        ax.annotate("blew up", end, (9, -4), textcoords="offset points", color=RED)


def report(solution: Solution) -> str:
    """The status line: the outcome, the steps, the error and ρ against its bound."""
    h2, count = solution.grid.h**2, f"{solution.euler_steps:,}"
    rho, bound = solution.rho or 0.0, solution.scheme.cfl
    setting = (
        f"ρ = {rho / h2:.3g} h² is {'within' if rho <= bound else 'above'} the CFL bound "
        f"{bound / h2:.3g} h². ε = {solution.eps:.3g}, h = {solution.grid.h:.3g}."
    )
    if solution.blew_up:
        return Alert(f"Blew up after {count} Euler steps. {setting}")
    error = f"Error ‖u − u*‖ = {solution.error:.3g}."
    if solution.converged:
        return f"Converged in {count} Euler steps. {error} {setting}"
    return Alert(
        f"Not converged: the budget of {count} Euler steps ran out with the residual at "
        f"{solution.residual:.1e}. {error} {setting}"
    )
