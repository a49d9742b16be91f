"""What `Bracket.plot` draws."""

from typing import Any

from matplotlib.axes import Axes


def plot_bracket(bracket: Any, axes: Any = None, z: float | None = None) -> list[Axes]:
    """Both ends of a bracket, and their gap."""
    return [end.plot(z=z) for end in (bracket.lowest, bracket.highest)]
