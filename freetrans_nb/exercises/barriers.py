"""Checks on barriers and the bounds that they give (notebook 03)."""

import numpy as np

from ..domain import Box
from ..operators import linear
from ..problem import Problem
from ..scheme import Scheme
from .answer import Answer, close
from .catalogue import exercise


@exercise("3.2")
def upper_barrier(answer: Answer) -> None:
    for a, b, f_max, g_max, lam in (
        (-1, 1, 2.0, 0.5, 1.0),
        (0, 3, 1.0, 0.0, 0.25),
        (10, 11, 8.0, 1.0, 2.0),
        (-5, -1, 0.0, 2.0, 1.0),
    ):
        answer.case = f"[{a}, {b}] with f_max = {f_max}, g_max = {g_max}, λ = {lam}"
        # The hardest problem of the class: the weakest diffusion and the largest data.
        hardest = Problem(linear(-lam), linear(-3 * lam), f_max, g_max, Box((a, b)))
        scheme = Scheme(hardest, n=21, eps=1e-12)
        x = scheme.grid.axes[0]
        w = answer(x, f_max, g_max, lam, shape=x.shape)
        G = np.minimum(scheme.G(w, v=1.0), scheme.G(w, v=-1.0))
        k = int(G.argmin())
        bend = -np.diff(w, 2).mean() / scheme.grid.h**2

        slip = ""
        if bend < -1e-9:
            slip = "a wrong sign: an upper barrier bends downwards"
        elif lam != 1 and close(bend, f_max):
            slip = "a missing λ"
        answer.hint = "Inside you need −λ w″ ≥ f_max, and at both ends w ≥ g_max."
        answer.require(G[k] > -1e-8, f"G(w) = {G[k]:.3g} < 0 at x = {x[k]:.3g}", slip)
        answer.hint = "Centre the parabola on the interval; bend and lift it no more than you must."
        allowed = g_max + f_max * (b - a) ** 2 / (4 * lam)
        answer.require(
            w.max() <= allowed + 1e-8,
            f"w is a barrier, but its height {w.max():.4g} is above the allowed {allowed:.4g}",
        )


@exercise("3.3")
def distance_bound(answer: Answer) -> None:
    for residual, lam, eps in ((0.1, 1.0, 0.5), (3.0, 0.2, 1e-3), (1e-3, 5.0, 1e-6), (1.0, 0.1, 2)):
        answer.case = f"residual = {residual}, λ = {lam}, ε = {eps}"
        bound = float(answer(residual, lam, eps))
        # u = 0 has this residual at every unknown, which is the worst case.
        worst = Problem(linear(-lam), linear(-lam), residual, 0.0, Box((-1, 1)))
        distance = Scheme(worst, n=41, eps=eps).T(0.0).max()
        answer.hint = "Add a multiple of 1 − x² to u, and ask when G of the sum is ≥ 0."
        answer.require(
            bound >= distance * (1 - 1e-9),
            f"you promise {bound:.4g}, but a problem with constant residual has {distance:.4g}",
            "the residual taken for the error" if close(bound, residual) else "",
        )
        answer.require(
            bound <= residual / lam * (1 + 1e-9),
            f"your bound {bound:.4g} is true, but above the allowed {residual / lam:.4g}",
            "the bound from a constant barrier, which grows like 1/ε"
            if close(bound, residual / eps)
            else "",
        )
