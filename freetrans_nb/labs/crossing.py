"""The lab of notebook 13 §3: why u varies less on a smaller square, however rough the weights are.

Q₃ is the square [−3, 3]² and Q₁ is [−1, 1]². u solves L u = Σ b_e δ_e u = 0, where δ_e is the
second difference in the direction e, and b_e ≥ 0 is a weight that varies from node to node.
"""

import numpy as np
from scipy.linalg import solve_banded

from ..drawing import GREEN, GREY, INK, PHASES, PURPLE
from ..inputs.aliases import Array
from .machinery import Lab, slider

R, PATCH, N = 13, 6, 79  # steps across half of Q₁, nodes across a patch, and nodes across Q₃
X, Y = (np.indices((N, N)) - 3 * R) / R
RING = np.maximum(abs(X), abs(Y))  # 1 on the edge of Q₁, and 3 on the edge of Q₃
DIRECTIONS = np.array([(1, 0), (0, 1), (1, 1), (1, -1)])
# Arrows without heads, which mark the direction in which each patch diffuses best.
DASHES = {"pivot": "mid", "scale": 35, "alpha": 0.35, "headaxislength": 0, "headlength": 0}
# Two choices of boundary values. SADDLE is 1 on the left and right, and −1 on the top and bottom.
SADDLE, STRIPES = np.sign(X**2 - Y**2), np.sign(Y * (5 - Y**2))
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def medium(
    ratio: float, disorder: float, sample: int, usual: int = 0, g: Array = STRIPES
) -> tuple[Array, Array]:
    """Make random weights b that are constant on square patches, and solve L u = 0 with them.

    Return b, with one array for each of the DIRECTIONS, and u, which equals g on the edge of Q₃.

    Each patch has the diffusion Λ = `ratio` along one of the DIRECTIONS, and λ = 1 across it. The
    share `disorder` of the patches draw that direction at random, with `sample` as the seed. The
    others take `DIRECTIONS[usual]`.
    """
    rng, size = np.random.default_rng(sample), (N // PATCH + 1,) * 2
    drawn = rng.integers(4, size=size)
    patches = np.where(rng.random(size) < disorder, drawn, usual)
    strong = patches.repeat(PATCH, 0).repeat(PATCH, 1)[:N, :N]
    b = np.array(
        [np.where(strong == i, (ratio - 1) / (e @ e), 0) for i, e in enumerate(DIRECTIONS)]
    )
    b[:2] += 1  # the diffusion λ along both axes
    # Each inner value is a weighted mean of its neighbours, and each value on the edge is g.
    shares = np.where(RING < 3, b / (2 * b.sum(0)), 0)
    bands = np.zeros((2 * N + 3, N * N))  # the diagonals of that system's matrix
    bands[N + 1] = 1
    for share, step in zip(shares, DIRECTIONS @ (N, 1), strict=True):
        for offset in (step, -step):
            bands[N + 1 - offset] = -np.roll(share.flat, offset)
    return b, solve_banded((N + 1, N + 1), bands, np.where(RING == 3, g, 0).ravel()).reshape(N, N)


def saddle(ratio: float, disorder: float, sample: int) -> tuple[Array, Array]:
    """The weights b and the solution u of the lab: `medium` with the boundary values SADDLE.

    The patches that are not random diffuse best along a diagonal, which favours neither x nor y.
    """
    return medium(ratio, disorder, sample, usual=2, g=SADDLE)


def steer(w: Array, along: Array, across: Array, proved_k: float) -> list[tuple[int, int]]:
    """The nodes of a walk from the minimum of w on Q₁ to one side of Q₃, along which w stays small.

    `along` and `across` are coordinates of the nodes, such as X and Y, and the walk ends where
    `along` is 3. Each step goes to the neighbour with the least w − tψ, where ψ = exp(k (along + 3
    − across²)) − 1 and t makes w − tψ zero at the start. A small k keeps w lower, but the walk may
    get stuck, so k is raised until it arrives. The notebook's steering lemma proves that it arrives
    for k = `proved_k`.
    """
    start = divmod(int(np.where(RING <= 1, w, np.inf).argmin()), N)
    for k in np.geomspace(0.1, proved_k, 12):
        psi = np.expm1(k * (along + 3 - across**2))
        z, path = w - w[start] / psi[start] * psi, [start]
        while RING[path[-1]] < 3 and path[-1] not in path[:-1]:
            i, j = path[-1]
            di, dj = divmod(int(z[i - 1 : i + 2, j - 1 : j + 2].argmin()), 3)
            path.append((i + di - 1, j + dj - 1))
        if along[path[-1]] == 3:
            break
    return path


class CrossingLab(Lab, fast=True):
    """The two paths of the proof, for random weights, and the values of u along them.

    The high path runs from left to right and keeps u as high as it can. The low path runs from
    bottom to top and keeps u low. They cross, which limits how much u can vary on Q₁.
    """

    alt = (
        "Left: the high path joins the two orange sides of a square, the low path joins the two "
        "blue sides, and they cross where it is white. Right: u sags along the high path and "
        "rises along the low one, until the two meet in a narrow band halfway between the extremes."
    )
    controls = (
        slider("ratio", "Λ/λ", (1, 2, 4, 8, 16), 4),  # the proof needs 10 Λ/λ ≤ R²
        slider("disorder", "disorder", (0, 0.25, 0.5, 0.75, 1), 1, "{:.0%}"),
        slider("sample", "sample", range(1, 10), 1),
    )
    height = 3.9

    def setup(self) -> None:
        left, right = self.axes
        left.set(xlabel="x", ylabel="y", title="u on Q₃: orange is high, blue is low")
        right.set(
            xlim=(-3, 3),
            ylim=(-1.05, 1.05),
            xlabel="x on the high path, y on the low path",
            ylabel="u",
            title="u along the two paths",
        )
        right.set_yticks([-1, 0, 1], ["min = −1", "0", "max = 1"])

    def draw(self, ratio: float, disorder: float, sample: int) -> str:
        left, right = self.axes
        (b, u), k = saddle(ratio, disorder, sample), 5 * ratio
        left.imshow(u.T, PHASES, origin="lower", extent=(-3, 3, -3, 3), interpolation="nearest")
        left.plot([-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1], color=GREY, lw=1.2, label="Q₁")
        mid = np.s_[PATCH // 2 :: PATCH, PATCH // 2 :: PATCH]
        dx, dy = np.where(ratio > 1, DIRECTIONS.T[:, b.argmax(0)[mid]], 0)  # none is best if Λ = λ
        left.quiver(X[mid], Y[mid], dx, dy, **DASHES)

        passed = []
        for name, line, w, x, y in (("high", "s-", 1 - u, X, Y), ("low", "s:", u + 1, Y, X)):
            back, forth = steer(w, -x, y, k), steer(w, x, y, k)
            nodes = tuple(np.transpose(back[:0:-1] + forth))
            style = {"color": INK, "markevery": [len(back) - 1], "label": f"{name} path"}
            left.plot(X[nodes], Y[nodes], line, **style)
            right.plot(x[nodes], u[nodes], line, **style)
            path = np.transpose(nodes)  # two diagonal steps can cross at their midpoints
            passed.append(set(map(tuple, np.vstack([path, (path[1:] + path[:-1]) / 2]))))
        i, j = min(passed[0] & passed[1])
        left.plot(i / R - 3, j / R - 3, "o", color=GREEN, ms=13, mfc="none", mew=2.5)
        right.axhline(u[int(i), int(j)], color=GREEN, label="u at the crossing")

        inner = u[RING <= 1]
        right.axhspan(inner.min(), inner.max(), color=PURPLE, alpha=0.3, lw=0, label="u on Q₁")
        exponent = f"{np.log10(k * np.exp(5 * k)):.0f}".translate(SUPERSCRIPTS)
        return (
            f"Q₁ keeps {np.ptp(inner) / 2:.0%} of the oscillation on Q₃. The proof promises only "
            f"that it loses about one part in 10{exponent}."
        )
