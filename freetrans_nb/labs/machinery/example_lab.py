"""What the labs of both examples share: a run of Algorithm 1, beside the result of `ft.solve`.

The pictures call `ft.solve`, with its default method, the *fast solver*.
"""

from typing import Any, ClassVar

import numpy as np

from ... import Problem, Solution, solve
from ...inputs.aliases import Data
from .controls import chosen_eps, eps_slider
from .euler_run import EulerRun
from .instability import Swing
from .progress import draw_board, draw_history, prepare_panels, report
from .running import RunningLab

EPS_SLIDER = eps_slider([0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0])
CLOSE_UP = 21  # nodes a side: few enough to tell them apart from the back of a room


class ExampleLab(RunningLab):
    """Sliders for ε, h and ρ. The last two panels show the progress and the numbers of a run.

    The last panel but two is hidden until the run is unstable. Then it shows the swing from one
    step to the next, in place of the panel with the index `gives_way`.
    """

    cap: ClassVar[int]  # the most Euler steps of a run
    limit: ClassVar[float] = np.inf  # the largest |u| that the picture shows
    gives_way: ClassVar[int]
    # The (left, bottom, width, height) of each panel but the last, as shares of the figure. They
    # are fixed because two panels take turns in one place.
    places: ClassVar[tuple[tuple[float, ...], ...]]
    _solved: tuple[object, Solution] | None = None  # the last solution, and its controls

    @property
    def solution(self) -> Solution:
        """The solution that the fast solver finds at the sliders' h and ε; there may be others."""
        return self.run.solution

    @property
    def run(self) -> EulerRun:
        """The run of Algorithm 1 at the sliders' positions, as far as it has got."""
        if self.values != self._drawn:
            self._redraw()
        assert self._run
        return self._run

    def start(
        self,
        problem: Problem,
        guess: Data,
        n: int,
        eps: float | str,
        rho: float,
        steps: int,
        solver_guess: Data | None = None,
    ) -> str:
        """Solve the scheme, start a run and draw it. Return the status.

        If code asked for this frame, and not a slider, the run takes up to `steps` steps first.
        The run starts from `guess`, and so does the fast solver unless it gets a guess of its own.
        """
        position = self._drawn | {"rho": None}  # the scheme's solution does not depend on ρ
        if not self._solved or self._solved[0] != position:
            first = guess if solver_guess is None else solver_guess
            self._solved = position, solve(problem, n, eps=chosen_eps(eps), guess=first, quiet=True)
        solution = self._solved[1]
        self._run = run = EulerRun(solution, guess, rho * solution.grid.h**2, self.cap, self.limit)
        while not self._going and run.steps < steps and not run.outcome:
            run.outer_step()
        return self.draw_progress()

    def draw_progress(self) -> str:
        assert self._run
        *_, close_up, curves, board = self.axes
        self.draw_solutions(self._run.solution, self._run)
        if swing := self._run.swing:
            close_up.set_visible(True)
            self.axes[self.gives_way].set_visible(False)
            self.draw_swing(close_up, swing, _around_the_largest(swing.changes[0]))
        draw_history(curves, self._run)
        draw_board(board, self._run)
        paused = "paused to let the kernel rest" if self._out_of_sight else "paused"
        return report(self._run, "running" if self._going else paused)

    def draw_solutions(self, solution: Solution, run: EulerRun) -> None:
        """Fill the panels that show u."""
        raise NotImplementedError

    def draw_swing(self, ax: Any, swing: Swing, window: tuple[slice, ...]) -> None:
        """Show how one step changes u at the nodes `window`, on a scale of its own."""
        raise NotImplementedError

    def prepare_history(self) -> None:
        """Put each panel in its place, and set up the last three, which follow the run."""
        self.canvas.figure.set_layout_engine("none")
        *_, close_up, curves, board = self.axes
        for ax, place in zip(self.axes, (*self.places, (0.015, 0.835, 0.975, 0.16)), strict=True):
            ax.set_position(place)
        close_up.set_visible(False)
        self.canvas.animate(close_up.xaxis, close_up.yaxis)
        prepare_panels(curves, board, self.cap)

    def close(self) -> None:
        self._solved = None
        super().close()


def _around_the_largest(values: np.ndarray) -> tuple[slice, ...]:
    """The indices of up to CLOSE_UP nodes a side, about the node where |values| is largest."""
    centre = np.unravel_index(np.abs(values).argmax(), values.shape)
    firsts = np.clip(np.subtract(centre, CLOSE_UP // 2), 0, max(len(values) - CLOSE_UP, 0))
    return tuple(slice(first, first + CLOSE_UP) for first in firsts)
