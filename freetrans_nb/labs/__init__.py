"""Figures and sliders for the notebooks. One lab a file; `panel.py` runs them all."""

from .barriers import BarrierLab
from .cobweb import CobwebLab
from .comparison import ComparisonLab
from .controls import menu, slider
from .domains import DomainLab
from .ellipticity import EllipticityLab
from .euler import EulerLab
from .example1 import Example1Lab
from .example2 import Example2Lab
from .hysteresis import HysteresisLab
from .limits import LimitsLab
from .neighbour import NeighbourLab
from .panel import Alert, Lab
from .player import PlayerLab
from .plots import draw_map, draw_phase_map, draw_phases, draw_slope, label_log_ticks
from .stencil import StencilLab
from .style import show, subplots
from .switch import SwitchLab
from .touching import TouchingLab

__all__ = [
    "Alert",
    "BarrierLab",
    "CobwebLab",
    "ComparisonLab",
    "DomainLab",
    "EllipticityLab",
    "EulerLab",
    "Example1Lab",
    "Example2Lab",
    "HysteresisLab",
    "Lab",
    "LimitsLab",
    "NeighbourLab",
    "PlayerLab",
    "StencilLab",
    "SwitchLab",
    "TouchingLab",
    "draw_map",
    "draw_phase_map",
    "draw_phases",
    "draw_slope",
    "label_log_ticks",
    "menu",
    "show",
    "slider",
    "subplots",
]
