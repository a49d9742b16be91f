"""A monotone finite-difference scheme for fully nonlinear free transmission problems.

The scheme is from E. A. Pimentel and E. Sousa, "A numerical scheme for a fully nonlinear free
boundary problem", arXiv:2509.14150.

Build two operators (`linear`, `bellman`, `pucci`, `Isaacs`) and a domain (`Box`, `Region`), put
them in a `Problem`, and call `solve`. `bracket` says whether there are other solutions.

To learn how it works, read these files in this order: grid/grid.py, stencil.py, problem/problem.py,
scheme/system.py, barriers.py, scheme/policy.py, solvers/iterations.py, solvers/extremes.py. The
folders drawing, labs, exercises, course and marking serve the lessons and a class.

Examples
--------
>>> import freetrans_nb as ft
>>> problem = ft.Problem(ft.linear(-1), ft.linear(-4), f=1, g=0, domain=ft.Box((-1, 1)))
>>> solution = ft.solve(problem, n=101, eps="auto")
>>> print(f"{solution.interpolate(0):.3f}")
0.500
"""

from . import examples, old_paths
from .barriers import Barriers
from .grid import Grid
from .grid.domain import Box, Region
from .grid.grid import MAX_NODES
from .problem import DependsOnEps, Problem, switch
from .problem.manufactured import manufacture
from .problem.operators import Isaacs, bellman, linear, pucci
from .scheme import Scheme
from .solvers import solve
from .solvers.accuracy import AccuracyWarning
from .solvers.bracketing import Bracket, bracket
from .solvers.solution import ConvergenceWarning, History, Solution
from .stencil import monotone_stencil, nearest_neighbour_stencil, selling_stencil

old_paths.keep_working(__name__)

__version__ = "1.1.0"

__all__ = [
    "MAX_NODES",
    "AccuracyWarning",
    "Barriers",
    "Box",
    "Bracket",
    "ConvergenceWarning",
    "DependsOnEps",
    "Grid",
    "History",
    "Isaacs",
    "Problem",
    "Region",
    "Scheme",
    "Solution",
    "bellman",
    "bracket",
    "examples",
    "linear",
    "manufacture",
    "monotone_stencil",
    "nearest_neighbour_stencil",
    "pucci",
    "selling_stencil",
    "solve",
    "switch",
]
