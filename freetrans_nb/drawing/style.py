"""One look for every figure, in Okabe and Ito's colour-blind-safe palette."""

import base64
from io import BytesIO
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from IPython.display import display
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

POSITIVE = "#E69F00"  # the phase u > 0, where F1 acts; used for nothing else
NEGATIVE = "#0072B2"  # the phase u < 0, where F2 acts; used for nothing else
INK = "#111111"
GREY = "#888888"
GREEN = "#009E73"
PURPLE = "#CC79A7"
RED = "#C1121F"  # something has failed; never the only cue
PHASES = LinearSegmentedColormap.from_list("phases", [NEGATIVE, "white", POSITIVE])

WIDTH = 9.0  # inches: at 100 dpi, a notebook's width on a 1280-pixel projector
TICKS = 5  # more would collide in a narrow panel
STYLE: dict[Any, Any] = {
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": mpl.rcsetup.cycler(color=[INK, GREEN, PURPLE, GREY]),
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 10,
}


def subplots(columns: int = 1, height: float = 3.3, **options: Any) -> tuple[Figure, Any]:
    """`plt.subplots` for one row of panels, in the course's style."""
    mpl.rcParams.update(STYLE)
    width = WIDTH if columns > 1 else 0.7 * WIDTH
    figure, axes = plt.subplots(
        1, columns, figsize=(width, height), layout="constrained", **options
    )
    for ax in figure.axes:
        ax.locator_params(nbins=TICKS)
    return figure, axes


def show(figure: Figure, alt: str) -> None:
    """Display a finished figure, with a description for readers who cannot see it."""
    png = BytesIO()
    figure.savefig(png, format="png", metadata={"Software": None})
    plt.close(figure)
    data, metadata = picture_bundle(png.getvalue(), alt)
    display(data, metadata=metadata, raw=True)


def picture_bundle(png: bytes, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and metadata with which Jupyter shows a picture."""
    data = {"image/png": base64.b64encode(png).decode(), "text/plain": alt}
    return data, {"image/png": {"alt": alt}}
