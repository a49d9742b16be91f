"""Still pictures in one style. The labs build on this package; it needs no widgets."""

from .plots import draw_map, draw_phase_map, draw_phases, draw_slope, label_log_ticks
from .style import GREEN, GREY, INK, NEGATIVE, PHASES, POSITIVE, PURPLE, RED, show, subplots

__all__ = [
    "GREEN",
    "GREY",
    "INK",
    "NEGATIVE",
    "PHASES",
    "POSITIVE",
    "PURPLE",
    "RED",
    "draw_map",
    "draw_phase_map",
    "draw_phases",
    "draw_slope",
    "label_log_ticks",
    "show",
    "subplots",
]
