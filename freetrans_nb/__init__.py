"""A monotone finite-difference scheme for fully nonlinear free transmission problems.

The scheme is from E. A. Pimentel and E. Sousa, "A numerical scheme for a fully nonlinear free
boundary problem", arXiv:2509.14150.
"""

from . import examples
from .accuracy import AccuracyWarning
from .barriers import Barriers
from .bracketing import Bracket, bracket
from .domain import Box, Region
from .grid import MAX_NODES, Grid
from .manufactured import manufacture
from .operators import Isaacs, bellman, linear, pucci
from .problem import DependsOnEps, Problem, switch
from .scheme import Scheme
from .solution import ConvergenceWarning, History, Solution
from .solvers import solve
from .stencil import monotone_stencil, nearest_neighbour_stencil, selling_stencil

__version__ = "0.1.0"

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
