"""An unstable run is named, and drawn as it breaks out. A stable one is never called unstable."""

import numpy as np
import pytest

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import INK, RED


def verdict(lab):
    (word,) = [t.get_text() for ax in lab.axes for t in ax.texts if t.get_fontsize() > 20]
    return word


def replay(lab, cap):
    """The lab's run from its start, after each outer step."""
    guess = 0.0 if isinstance(lab, labs.Example2Lab) else lambda x: x / 2
    run = type(lab.run)(lab.solution, guess, lab.run.rho, cap, lab.limit)
    while not run.outcome:
        run.outer_step()
        yield run


def by_hand(lab, guess, steps):
    """The iterates of Algorithm 1, by its formula."""
    scheme = lab.solution.scheme
    iterates = [scheme.extend(scheme.unknowns(guess))]
    for step in range(steps):
        u = iterates[-1]
        iterates.append(u - lab.run.rho * scheme.G(u, iterates[step - step % 200]))
    return iterates


@pytest.mark.parametrize(
    ("kind", "rho", "guess"),
    [(labs.Example1Lab, 0.26, lambda x: x / 2), (labs.Example2Lab, 0.11, 0.0)],
)
def test_a_blow_up_shows_the_last_iterate_that_fits(kind, rho, guess):
    lab = kind(rho=rho)
    swing = lab.run.swing
    before, u, after = by_hand(lab, guess, swing.step + 1)[-3:]
    assert verdict(lab) == "Blew up" and np.abs(u).max() <= lab.limit < np.abs(after).max()
    assert np.allclose(swing.u, u) and np.allclose(swing.before, before)


def test_example_2_breaks_out_as_a_chequerboard_in_the_positive_phase():
    lab = labs.Example2Lab(rho=0.11)
    change = lab.run.swing.changes[0]
    large = np.abs(change) > np.abs(change).max() / 3
    signs = np.sign(change) * (-1) ** np.indices(change.shape).sum(axis=0)
    assert (lab.solution.u[large] > 0).all() and abs(signs[11:][large[11:]].mean()) == 1


def test_a_chequerboard_too_fine_to_see_is_explained_and_magnified():
    """The blobs at N = 250 are no aliasing: u itself sinks there, on average over 2 × 2 nodes."""
    lab = labs.Example2Lab(n=250, rho=0.12)
    assert lab.run.swing.u.reshape(125, 2, 125, 2).mean(axis=(1, 3)).min() < -0.3
    assert any("chequerboard" in text.get_text() for text in lab.axes[0].texts)
    signs = np.sign(lab.axes[-3].images[0].get_array())
    assert signs.shape == (21, 21) and (signs[1:] == -signs[:-1]).mean() > 0.9


@pytest.mark.parametrize(
    ("kind", "position"),
    [
        (labs.Example1Lab, {"rho": 0.2, "n": 250}),
        (labs.Example1Lab, {"rho": 0.26, "n": 100}),
        (labs.Example2Lab, {"rho": 0.11, "n": 65}),
    ],
)
def test_the_close_up_is_centred_on_the_largest_change(kind, position):
    lab = kind(**position)
    change, grid, close_up = np.abs(lab.run.swing.changes[0]), lab.solution.grid, lab.axes[-3]
    for x, limits in zip(grid.coords, (close_up.get_xlim(), close_up.get_ylim()), strict=False):
        centre = np.clip(x.flat[change.argmax()], -1 + 10 * grid.h, 1 - 10 * grid.h)
        assert limits == pytest.approx((centre - 10 * grid.h, centre + 10 * grid.h))


@pytest.mark.parametrize(("rho", "colour"), [(0.16, INK), (0.18, RED)])
def test_the_gauge_turns_red_where_rho_passes_the_bound(rho, colour):
    board = labs.Example1Lab(n=10, rho=rho).axes[-1]
    (gauge,), (label,) = board.lines, [t for t in board.texts if t.get_text().startswith("ρ")]
    h = 2 / 9
    assert gauge.get_xdata()[-1] == pytest.approx(rho * (6 + 1.2 * h**3))
    assert gauge.get_color() == label.get_color() == colour


@pytest.mark.parametrize(
    ("kind", "position"),
    [
        (labs.Example1Lab, {"rho": 0.24}),
        (labs.Example1Lab, {"rho": 0.2, "n": 250}),  # a swing of a few parts in 100,000
        (labs.Example2Lab, {"rho": 0.09}),
        (labs.Example2Lab, {"rho": 0.11, "n": 9}),  # in bursts
    ],
)
def test_a_cycle_is_called_oscillating_and_gets_its_own_scale(kind, position):
    lab = kind(**position)
    assert lab.run.outcome == "" and verdict(lab) == "Oscillating"
    assert isinstance(lab.status, labs.Alert) and lab.status.startswith("Oscillating")
    close_up = lab.axes[-3]
    written = {text.get_text() for text in (*close_up.texts, *close_up.get_yticklabels())}
    assert close_up.get_visible() and any(text.startswith("−") for text in written)
    if kind is labs.Example1Lab:
        size = lab.run.rho * lab.run.residual
        assert close_up.get_ylim()[1] == pytest.approx(size, rel=0.3)
    lab.cap = 8000
    lab.set()
    lab.finish()
    assert lab.run.outcome == "capped" and lab.status.startswith("Oscillating")


@pytest.mark.parametrize(
    ("kind", "position"),
    [
        (labs.Example1Lab, {"rho": 0.005, "n": 250}),
        (labs.Example1Lab, {"rho": 0.16, "n": 250}),
        (labs.Example1Lab, {"rho": 0.18, "n": 250}),  # above the bound, and yet stable
        (labs.Example1Lab, {"rho": 0.22}),  # a sawtooth that dies away
        (labs.Example1Lab, {"rho": 0.18, "n": 50, "eps": 0.001}),  # each new switch gives a jolt
        # Here the first sawtooth is slow to die, and the residual may rise again afterwards.
        (labs.Example1Lab, {"rho": 0.22, "n": 50, "eps": 0.005}),
        (labs.Example1Lab, {"rho": 0.24, "n": 70, "source": "sharp"}),
        (labs.Example2Lab, {"rho": 0.08, "n": 49}),
    ],
)
def test_a_slow_run_is_at_no_time_called_oscillating(kind, position):
    for run in replay(kind(**position), 10_000):
        assert not run.oscillating and run.swing is None, run.steps


@pytest.mark.parametrize(
    "position",
    [
        {"eps": 1.0, "n": 13, "rho": 0.11},  # its error swings between 0.6 and 29
        {"eps": 0.5, "n": 9, "rho": 0.11},
        {"eps": 1.0, "n": 25, "rho": 0.09},
    ],
)
def test_a_calm_spell_does_not_clear_a_run_that_is_stuck(position):
    for run in replay(labs.Example2Lab(**position), 30_000):
        assert run.oscillating or run.steps < 3000, run.steps
    assert run.outcome == "capped" and run.history[2].min() > 0.1


@pytest.mark.parametrize(
    "position",
    [
        {"eps": 0.1, "n": 26, "rho": 0.22},
        {"eps": 0.001, "n": 100, "rho": 0.22},
        {"eps": 0.2, "n": 10, "rho": 0.26, "source": "sharp"},
    ],
)
def test_a_run_that_shakes_off_its_sawtooth_is_cleared_long_before_it_converges(position):
    words = [run.oscillating for run in replay(labs.Example1Lab(**position), 20_000)]
    assert len(words) < 100 and any(words) and not any(words[len(words) // 2 :])


def test_a_falling_error_is_not_called_converging_if_a_sawtooth_will_return():
    lab, v = labs.EulerLab(eps=3.0, n=81, rho=0.25), ft.examples.u_star
    assert verdict(lab) == "Unstable" and isinstance(lab.status, labs.Alert)
    scheme = ft.Scheme(ft.examples.example1(), 81, eps=3.0)
    Tv = scheme.T(v)
    u = Tv + np.pad(1e-9 * (-1) ** np.arange(79), 1)
    for _ in range(300):
        u = u - 0.25 * scheme.grid.h**2 * scheme.G(u, v)
    assert np.abs(u - Tv).max() > 0.01


def test_the_euler_labs_verdict_is_that_of_a_far_longer_run():
    lab, v = labs.EulerLab(), ft.examples.u_star
    scheme = ft.Scheme(ft.examples.example1(), 11)
    x, Tv = scheme.grid.axes[0], scheme.T(v)
    found = set()
    for rho in (0.1, 0.22, 0.24, 0.3):
        lab.set(n=11, rho=rho)
        u = Tv + 0.6 * (1 - x**2) + np.pad(np.random.default_rng(0).uniform(-0.3, 0.3, 9), 1)
        for _ in range(3000):
            u = np.clip(u - rho * scheme.grid.h**2 * scheme.G(u, v), -1e6, 1e6)
        size = np.abs(u - Tv).max()
        expected = "Blew up" if size > 100 else "Oscillating" if size > 1e-8 else "Converged"
        assert verdict(lab) == expected
        found.add(expected)
    assert len(found) == 3


@pytest.mark.parametrize("n", [21, 81])
@pytest.mark.parametrize("rho", [0.22, 0.25, 0.4])
def test_the_euler_lab_draws_a_sawtooth_that_fits_its_panel(n, rho):
    left = labs.EulerLab(n=n, rho=rho).axes[0]
    (error,) = [line.get_ydata() for line in left.lines if line.get_color() == RED]
    turns = np.diff(error)[1:] * np.diff(error)[:-1] < -0.01
    assert np.abs(error).max() <= left.get_ylim()[1] and turns.sum() >= 5
