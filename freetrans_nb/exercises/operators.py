"""Checks on switches and diffusion matrices (notebooks 01 and 10)."""

import numpy as np

from ..problem import switch
from ..sampling import Array
from .answer import Answer, close
from .catalogue import exercise


@exercise("1.1")
def smooth_switch(answer: Answer) -> None:
    for eps in (0.5, 1.0, 0.01):
        v = eps * np.linspace(-2, 2, 40001)
        answer.case = f"ε = {eps}"
        answer.hint = "Clip v / ε to [−1, 1] first, then apply a function that is flat at ±1."
        H = answer(v, eps, shape=v.shape)
        answer.require(
            not H[0] > H[-1], "H falls instead of rising", "a wrong sign: the phases are swapped"
        )
        for side, value in ((v <= -eps, 0), (v >= eps, 1)):
            k = np.argmax(side * np.abs(H - value))
            answer.require(
                close(H[side], value), f"H({v[k]:.4g}) should be {value} but is {H[k]:.6g}"
            )
        slopes = eps * np.diff(H) / np.diff(v)
        answer.require(slopes.min() > -1e-7, f"H falls near v = {v[slopes.argmin()]:.3g}")
        # A corner changes the slope as much in two cells as in a hundred; a smooth bend does not.
        jumps, bends = np.abs(slopes[2:] - slopes[:-2]), np.abs(slopes[100:] - slopes[:-100])
        answer.require(
            jumps.max() < bends.max() / 4,
            f"the slope of H jumps near v = {v[jumps.argmax() + 1]:.3g}",
            "the plain ramp, corners and all" if close(H, switch(v, eps)) else "",
        )


@exercise("1.3", hint="In the eigenbasis of M, choose each diagonal entry of B by itself.")
def pucci_max(answer: Answer) -> None:
    for lam, Lam, eigenvalues, angle in (
        (1.0, 3.0, [5.0, -0.7], 0.0),
        (1.0, 3.0, [5.0, -0.7], 0.6),
        (0.5, 4.0, [1.0, 3.0], 2.0),
        (2.0, 5.0, [-1.0, -0.5], 1.1),
        (2.0, 2.0, [0.0, 1.5], 0.3),
    ):
        R = _rotation(angle)
        M = R @ np.diag(eigenvalues) @ R.T
        answer.case = f"M = {M.round(3).tolist()}, λ = {lam}, Λ = {Lam}"
        # −Tr(B M) is linear in B, so its extremes are at the corners of the allowed set.
        corners = np.array([[lam, lam], [lam, Lam], [Lam, lam], [Lam, Lam]])
        values = -corners @ eigenvalues
        slips = {
            "λ and Λ swapped, which gives the minimum": values.min(),
            "a wrong sign: the maximum of +Tr(B M)": (-values).max(),
            "the diagonal of M in place of its eigenvalues": (-corners @ np.diag(M)).max(),
        }
        answer.expect(answer(M, lam, Lam), values.max(), "the maximum", slips)


@exercise(
    "10.1", hint="For a unit vector e, the matrix e eᵀ keeps e and sends its perpendicular to 0."
)
def diffusion_matrix(answer: Answer) -> None:
    for angle, along, across in ((0.4, 3.0, 1.0), (2.0, 10.0, 0.5), (0.0, 1.0, 2.0), (-1.0, 2, 2)):
        answer.case = f"angle = {angle}, along = {along}, across = {across}"
        A = answer(angle, along, across, shape=(2, 2))
        R = _rotation(angle)
        in_its_axes, wanted = R.T @ A @ R, -np.diag([along, across])
        slips = {
            "the two diffusions swapped": -np.diag([across, along]),
            "a rotation the wrong way round": R.T @ R.T @ wanted @ R @ R,
        }
        answer.expect(in_its_axes, wanted, "A, written in the rotated axes,", slips)


def _rotation(angle: float) -> Array:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
