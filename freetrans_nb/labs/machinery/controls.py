"""Descriptions of a lab's controls, and the widgets made from them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import ipywidgets as widgets

TIED = "tied"  # the position of an ε slider at which ε follows h


@dataclass(frozen=True)
class Control:
    """One argument of a lab's `draw`. `options` maps each read-out to its value."""

    name: str
    label: str
    options: Mapping[str, Any]
    default: Any
    is_slider: bool = True

    def read_out(self, value: Any) -> str:
        """The text shown beside the control when it has this value, up to round-off."""
        meant = _without_round_off(value, self.options.values())
        for text, option in self.options.items():
            if option == meant:
                return text
        raise ValueError(
            f"{self.name} cannot be {value!r}; choose from {[*self.options.values()]}."
        )

    def option(self, value: Any) -> Any:
        """The control's own value for `value`, such as 0.30000000000000004 for 0.3."""
        return self.options[self.read_out(value)]

    def widget(self) -> widgets.Widget:
        """A fresh widget at the default position."""
        kind = widgets.SelectionSlider if self.is_slider else widgets.Dropdown
        widget = kind(
            options=list(self.options.items()),
            value=self.default,
            description=self.label,
        )
        return widget.add_class("lab-control").add_class(f"lab-control-{self.name}")


def _without_round_off(value: Any, options: Iterable[Any]) -> Any:
    """The option that differs from `value` by round-off alone, or else `value` itself."""
    numbers = [option for option in options if isinstance(option, Real) and math.isfinite(option)]
    if not (numbers and isinstance(value, Real) and math.isfinite(value)):
        return value
    nearest, *others = sorted(numbers, key=lambda option: abs(float(option) - float(value)))
    # Round-off at zero is judged by the slider's step there, since 1e-16 is an error in
    # `arange(-1, 1, 0.1)` but a true value in `logspace(-16, 0)`.
    step = abs(float(others[0]) - float(nearest)) if others else 0
    return nearest if math.isclose(nearest, value, rel_tol=1e-7, abs_tol=1e-12 * step) else value


def slider(
    name: str, label: str, values: Iterable[Any], default: Any, form: str = "{:g}"
) -> Control:
    """A slider over `values`, for the argument `name` of a lab's `draw`.

    `label` stands before it, and the present value after it, formatted by `form`. It starts
    at `default`, which must be one of the values, up to round-off.

    Examples
    --------
    >>> import numpy as np
    >>> from freetrans_nb import labs
    >>> class LineLab(labs.Lab):
    ...     alt = "A straight line through the origin."
    ...     controls = (labs.slider("a", "slope a", np.linspace(0, 1, 11), 0.3, "{:.0%}"),)
    ...     panels = 1
    ...
    ...     def setup(self):
    ...         self.axes[0].set(xlim=(0, 1), ylim=(0, 1))
    ...
    ...     def draw(self, a):
    ...         self.axes[0].plot([0, 1], [0, a])
    ...         return f"The line rises by {a:g}."
    >>> LineLab().status
    'The line rises by 0.3.'
    """
    control = Control(name, label, {form.format(value): value for value in values}, default)
    return replace(control, default=control.option(default))


def menu(name: str, label: str, choices: Iterable[str]) -> Control:
    """A drop-down menu for the argument `name` of a lab's `draw`.

    `label` stands before it. It starts on the first of the `choices`.

    Examples
    --------
    >>> import numpy as np
    >>> from freetrans_nb import labs
    >>> WAVES = {"sine": np.sin, "cosine": np.cos}
    >>> class WaveLab(labs.Lab):
    ...     alt = "One period of a wave."
    ...     controls = (labs.menu("wave", "kind of wave", WAVES),)
    ...     panels = 1
    ...
    ...     def setup(self):
    ...         self.axes[0].set(xlim=(0, 2 * np.pi), ylim=(-1, 1))
    ...
    ...     def draw(self, wave):
    ...         x = np.linspace(0, 2 * np.pi)
    ...         self.axes[0].plot(x, WAVES[wave](x))
    ...         return f"The {wave} starts at {WAVES[wave](0):g}."
    >>> WaveLab(wave="cosine").status
    'The cosine starts at 1.'
    """
    options = {choice: choice for choice in choices}
    return Control(name, label, options, next(iter(options)), is_slider=False)


def h_slider(sizes: Iterable[int], default: int) -> Control:
    """A slider for the mesh size on [−1, 1]. Its value is the number of nodes n."""
    sizes = sorted(sizes, reverse=True)  # so that h grows to the right
    return Control("n", "mesh size h", {f"{2 / (n - 1):.3g} (N = {n})": n for n in sizes}, default)


def eps_slider(values: Iterable[float]) -> Control:
    """A slider whose first position, TIED, is ε = 1.2 h; the others set ε freely."""
    return Control("eps", "ε", {"1.2 h (tied)": TIED} | {f"{v:g}": v for v in values}, TIED)


def chosen_eps(position: float | str) -> float | None:
    """The `eps` to pass to `solve` for a position of an `eps_slider`. None means ε = 1.2 h."""
    return None if position == TIED else float(position)


def steps(first: float, last: float, step: float) -> list[float]:
    """Evenly spaced values, rounded so that a default such as 0.3 is exactly one of them."""
    return [round(first + k * step, 10) + 0.0 for k in range(round((last - first) / step) + 1)]
