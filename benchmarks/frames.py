"""Each lab's slowest position in a kernel: solving, drawing and encoding its first frame."""

import sys
import time
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

from jupyter_client.manager import run_kernel

from freetrans_nb import labs
from freetrans_nb.course.console import say

LABS = [getattr(labs, name) for name in labs.__all__ if name.endswith("Lab") and name != "Lab"]


def slide(lab, position) -> None:
    """Move the sliders as a reader does, and draw the frame that answers."""
    lab._pending = True  # as in a kernel, where all the moves make one frame
    for name, value in position.items():
        lab.widgets[name].value = value
    lab._answer_move()


def frame_seconds(lab, position, clock) -> float:
    """The time to get here from the start."""
    before = {control.name: control.default for control in lab.controls}
    if position == before:
        control = lab.controls[0]
        before[control.name] = next(v for v in control.options.values() if v != control.default)
    slide(lab, before)
    start = clock()
    slide(lab, position)
    return clock() - start


def fresh(kind):
    """A lab as a reader first meets it, with nothing cached by earlier moves."""
    for value in vars(sys.modules[kind.__module__]).values():
        getattr(value, "cache_clear", lambda: None)()
    return kind()


def slowest(lab, clock=time.perf_counter) -> tuple[dict, float]:
    """Try every corner of the controls, then every value of each control from the worst corner."""
    options = {control.name: list(control.options.values()) for control in lab.controls}
    ends = [
        [values[0], values[-1]] if control.is_slider else values
        for control, values in zip(lab.controls, options.values(), strict=True)
    ]
    if type(lab).__name__ == "Example1Lab":  # every position; ρ does no work in a first frame
        ends = [values[:1] if name == "rho" else values for name, values in options.items()]
    times = {}

    def visit(positions):
        for position in positions:
            times[position] = frame_seconds(lab, dict(zip(options, position, strict=True)), clock)
        return sorted(times, key=times.get, reverse=True)

    worst = visit(product(*ends))[0]
    for k, values in enumerate(options.values()):
        worst = visit((*worst[:k], value, *worst[k + 1 :]) for value in values)[0]
    # One timing may be a hiccup, so the finalists are timed again.
    finalists = [dict(zip(options, position, strict=True)) for position in visit([])[:3]]
    again = [median(frame_seconds(fresh(type(lab)), p, clock) for _ in range(3)) for p in finalists]
    return finalists[again.index(max(again))], max(again)


def interact_seconds(kind, position) -> float:
    """The same frame through `interact` and the inline backend, at half the sharpness."""
    import ipywidgets
    import matplotlib.pyplot as plt

    from freetrans_nb.drawing.style import STYLE, WIDTH
    from freetrans_nb.labs.machinery.canvas import Canvas

    from .timing import median_seconds

    twin = kind()
    slide(twin, position)

    def inline_frame(tick):
        with plt.rc_context(STYLE):
            figure = plt.figure(figsize=(WIDTH, kind.height), layout="constrained")
            twin.canvas = Canvas(figure, kind.panels)
            twin.setup()
            print(twin.draw(**position))
            twin.canvas.add_legend()
            plt.show()

    inline_frame(0)  # `interactive` would swallow an exception, and look fast
    slider = ipywidgets.interactive(inline_frame, tick=(0, 1000)).children[0]

    def move():
        slider.value += 1

    return median_seconds(move, rounds=3)[0]


def measure(names) -> dict:
    """Runs in a kernel, so that each frame pays for its message to the browser."""
    results = {}
    for kind in [kind for kind in LABS if not names or kind.__name__ in names]:
        position, seconds = slowest(fresh(kind))
        results[kind.__name__] = (position, seconds, interact_seconds(kind, position))
    return results


def in_a_kernel(*names) -> dict:
    """For all labs or those named: the slowest position, our time there, and that of `interact`."""
    program = f"%matplotlib inline\nfrom benchmarks import frames\nfound = frames.measure({names})"
    with run_kernel(cwd=Path(__file__).parents[1]) as kernel:
        reply = kernel.execute_interactive(
            program, user_expressions={"results": "found"}, output_hook=lambda message: None
        )["content"]
    if reply["status"] != "ok":
        sys.exit("\n".join(reply["traceback"]))
    text = reply["user_expressions"]["results"]["data"]["text/plain"]
    return eval(text, {"Fraction": Fraction})


def main(*names) -> None:
    from .key_presses import key_to_picture  # needs a browser

    results = in_a_kernel(*names)
    in_browser = key_to_picture([(name, result[0]) for name, result in results.items()])
    say("lab             kernel/ms  interact/ms  ratio  key to picture/ms  slowest position")
    for (name, (position, ours, rival)), total in zip(results.items(), in_browser, strict=True):
        times = f"{1e3 * ours:9.0f}{1e3 * rival:13.0f}{ours / rival:7.2f}{total:19.0f}"
        say(f"{name:16}{times}  {position}")

    grids = [
        (kind.__name__, {"n": n})
        for kind in (labs.Example1Lab, labs.Example2Lab)
        for n in kind.controls[1].options.values()
        if kind.__name__ in results
    ]
    say("\na move of ρ        N  key to picture/ms")
    for (name, position), total in zip(grids, key_to_picture(grids, "ρ"), strict=True):
        say(f"{name:16}{position['n']:4}{total:19.0f}")
