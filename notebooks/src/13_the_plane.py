# %% [markdown]
# # 13 · The theorem in the plane
#
# **The operator may change abruptly from node to node. What keeps the solution from doing the same?**
#
# After this lesson you can prove a Hölder estimate by walking downhill, say what the cone condition is for, prove a form of the paper's theorem in two dimensions, and say what is missing in three.
#
# **Time:** two hours; you can pause after section 5. **In the paper:** Theorem 1 and assumption A1. It builds on sections 1 to 3 of notebook 12; section 9 also uses notebook 11.

# %% tags=["drawing"]
# Draw a weight of the stencil in force, beside a bounded but wild grid function.
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import PHASES

s = ft.solve(ft.examples.isaacs_2d(), 41, quiet=True)
system = s.scheme.system
state = system.evaluate(s.u[s.grid.inside])
in_force = system.active_weights(state, system.switch(state.u)) * s.grid.h**2
weight = np.full(s.grid.shape, np.nan)
weight[s.grid.inside] = in_force[system.directions.index((1, 0))]

fig, (left, right) = labs.subplots(2, height=2.8)
fig.colorbar(labs.draw_map(left, s.grid, weight, cmap="Greens", vmin=0), label="weight along x")
wild = np.random.default_rng(13).uniform(-1, 1, s.grid.shape)
fig.colorbar(labs.draw_map(right, s.grid, wild, cmap=PHASES), label="u")
left.set(xlabel="x", ylabel="y", title="The stencil at a solution")
right.set(xlabel="x", ylabel="y", title="Could a solution look like this?")
labs.show(fig, "A map of a stencil's weight with abrupt jumps, beside a map of random noise.")

# %%
from itertools import product

import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, PHASES, PURPLE, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs import crossing
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. The slopes need not be bounded
#
# In one dimension the equation controls $u''$, and so the slopes (notebook 12). In two it controls only a combination, such as $u_{xx} + u_{yy}$, whose terms may be huge and cancel. But the Arzelà–Ascoli theorem needs less than bounded slopes.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (Hölder continuity).** For $0 < \alpha \le 1$, the **Hölder quotient** of $u$ is the supremum of $\lvert u(x) - u(y) \rvert / \lvert x - y \rvert^\alpha$ over all $x \ne y$. If it is finite, $u$ is **Hölder continuous** with the exponent $\alpha$. A common bound on the quotients for one $\alpha$, however small, makes a family equicontinuous.
#
# </blockquote>

# %% [markdown]
# Cut a notch into the square, so that the domain has the inner angle $\omega$ at its tip. Take $F_1 = -\Delta$, $F_2 = -4\Delta$ and $f = 0$, with $g$ constant on the notch and smooth on the other edges. Yet the slopes grow as the grid is refined. The lab takes the quotient along rows and columns.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** What is the largest $\alpha$ whose quotient stays level? Does a thinner notch, with a larger $\omega$, make it larger or smaller?
#
# </blockquote>

# %%
labs.CornerLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# It is $\alpha = 180°/\omega$. In polar coordinates at the corner, with $\theta$ measured from the line of symmetry, the exact solution is the harmonic function $r^\alpha \cos \alpha\theta - 1/2$. So the corner and a node next to it differ by about $h^\alpha$, and dividing by a higher power of $h$ makes that grow. A thinner notch gives a smaller exponent.
#
# </details>

# %% [markdown]
# ## 2. A linear equation with rough weights
#
# Assume A1 to A4 as notebook 01 reads them: the tables are finite, and *every* matrix $B = -A$ in them is dominant row by row and has its eigenvalues in $[\lambda, \Lambda]$. The stencil is ours, with the diagonal chosen by sign. Let $u$ be any solution of the coupled scheme with $\varepsilon \le 1$. At each node one matrix of each operator wins its max–min, and the switch blends the two. So $u$ obeys a *linear* equation, with weights $b_e \ge 0$ along the two axes and the two diagonals (notebook 02):
#
# $$
# Lu = \sum_e b_e(x)\,\delta_e u = \varepsilon u - f .
# $$
#
# The weights depend on $u$, and may jump. We keep only three facts. The first two hold for each matrix, and survive the blending.
#
# 1. The matrix $B(x) = \sum_e b_e\,e e^\top$ has its eigenvalues in $[\lambda, \Lambda]$.
# 2. The two axis weights add up to at least $2\lambda$, so one of them is at least $\lambda$. (For one matrix their sum is $B_{11} + B_{22} - 2\lvert B_{12} \rvert$, which is $e \cdot Be$ for one of the diagonals $e = (1, \pm 1)$.)
# 3. $\lvert Lu \rvert \le \lambda K$ for some $K > 0$ that does not depend on $h$ or $\varepsilon$; as in notebook 12, $(\lVert f \rVert + C_1)/\lambda$ will do.

# %% tags=["check"]
# Check the three facts on the solution in the opening picture.
E, isaacs = np.array(system.directions), s.scheme.problem
lam, Lam = isaacs.lam, max(isaacs.F1.Lam, isaacs.F2.Lam)
eigenvalues = np.linalg.eigvalsh(np.einsum("en,ei,ej->nij", in_force, E, E))
assert lam - 1e-9 <= eigenvalues.min() and eigenvalues.max() <= Lam + 1e-9
assert in_force[abs(E).sum(axis=1) == 1].sum(axis=0).min() >= 2 * lam - 1e-9
second = [(np.roll(s.u, e, (0, 1)) - 2 * s.u + np.roll(s.u, -e, (0, 1)))[s.grid.inside] for e in E]
assert np.allclose((in_force * second).sum(axis=0) / s.grid.h**2, s.eps * state.u - system.f)

# %% [markdown]
# ## 3. Two paths
#
# For a multiple $r$ of $h$, let $Q_r$ be the nodes of the square of half-side $r$ about some node. The **oscillation** $\operatorname{osc} Q_r$ is $\max u - \min u$ on it. We shall show that from $Q_{3r}$ to $Q_r$ it loses a fixed share, whatever the weights. Here and in section 4 we rescale so that $r = 1$.
#
# Suppose that, inside $Q_1$, $u$ came very close to both its maximum and its minimum over $Q_3$. From the high point we shall find a path to the left and right sides on which $u$ stays high. From the low point we shall find one to the top and bottom on which it stays low. ("Stays" means that the gap to the extreme grows by at most a fixed factor.) **In the plane, two such paths must cross**, and $u$ cannot be both high and low there.
#
# The lab solves $Lu = 0$ in a patchwork, with $u = 1$ on the left and right sides and $u = -1$ on the top and bottom. Each patch has the diffusion $\Lambda$ along its dash and $\lambda$ across it. The *disorder* is the share of dashes that are drawn at random; the rest are diagonal. The paths start at the small squares, where $u$ is highest and lowest on $Q_1$.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Raise $\Lambda/\lambda$ to 16, so that the weights jump far more. Does $u$ turn rough? Does $Q_1$ keep a fifth of the oscillation, a half, or nearly all?
#
# </blockquote>

# %%
labs.CrossingLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# $u$ shows no jumps, and random directions average out. $Q_1$ keeps 13 to 20 %, against 12 % for the Laplacian. Other data can do worse. If $u$ alternated between $1$ and $-1$ along the left and right sides, horizontal dashes would carry those stripes straight in, and $Q_1$ would keep 78 %. The proof promises far less, but for all weights and boundary values.
#
# </details>

# %% tags=["check"]
# Check the numbers in the answer.
media = [crossing.saddle(16, 1, sample) for sample in range(1, 10)]
media += [crossing.saddle(1, 0, 1), crossing.medium(16, 0, 1, g=crossing.STRIPES)]
*rough, laplacian, striped = (round(50 * np.ptp(u[crossing.RING <= 1])) for _, u in media)
assert (min(rough), max(rough), laplacian, striped) == (13, 20, 12, 78)

# %% [markdown]
# ## 4. Steering a walk
#
# If $Lz < 0$ at a node, then $z$ there exceeds a weighted mean of its eight neighbours, so one of them is lower. **A walk downhill cannot stop as long as $Lz < 0$.** To choose where it goes, we tilt the landscape with a barrier.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (steep exponentials).** Let $p$ be a quadratic with the Hessian $-2P$, where $P \ge 0$. Let $k > 0$, and let $h$ be so small that $kh^2\,e \cdot Pe \le 1/2$ in all four directions $e$. Then
#
# $$
# L \exp(kp) \ge k \exp(kp) \Bigl( \tfrac12 k \lambda \lvert \nabla p \rvert^2 - 2 \operatorname{Tr}(BP) \Bigr).
# $$
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Write $\sigma = kh\,\nabla p \cdot e$ and $\tau = kh^2\,e \cdot Pe$. A step $\pm he$ changes $kp$ by exactly $\pm\sigma - \tau$. So
#
# $$
# \frac{h^2\,\delta_e \exp(kp)}{\exp(kp)} = 2\,\bigl(\exp(-\tau) \cosh\sigma - 1\bigr) \ge 2\,\Bigl((1 - \tau)\bigl(1 + \tfrac12 \sigma^2\bigr) - 1\Bigr) \ge \tfrac12 \sigma^2 - 2\tau .
# $$
#
# Multiply by $b_e$ and add up. The sum of the $b_e (\nabla p \cdot e)^2$ is $\nabla p \cdot B \nabla p \ge \lambda \lvert \nabla p \rvert^2$, and that of the $b_e\,e \cdot Pe$ is $\operatorname{Tr}(BP)$. ∎
#
# </blockquote>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (steering).** Let $k = 5\Lambda/\lambda$ and $kh^2 \le 1/2$. Let $w \ge 0$ on $Q_3$, with $Lw \le 0$ at its inner nodes. From any node $x_0$ of $Q_1$ with $w(x_0) > 0$, steps from neighbour to neighbour lead through inner nodes to the right side of $Q_3$, and along this path
#
# $$
# w \le C\,w(x_0), \qquad C = \frac{\exp(6k) - 1}{\exp(k) - 1} .
# $$
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* In coordinates $(x, y)$ about the centre, let $p = x + 3 - y^2$ and $\psi = \exp(kp) - 1$. Here $P = \operatorname{diag}(0, 1)$, so $\operatorname{Tr}(BP) \le \Lambda$. Also $\lvert \nabla p \rvert \ge 1$, so the bracket in the last lemma is at least $\Lambda/2$, and $L\psi > 0$. The region $\psi > 0$ is the inside of a parabola, which holds $Q_1$ and reaches the edge of $Q_3$ only on the right. Put
#
# $$
# z = w - t\psi, \qquad t = w(x_0)/\psi(x_0) .
# $$
#
# Then $z(x_0) = 0$ and $Lz < 0$. Walk downhill from $x_0$. The walk visits no node twice, and can stop only on the edge. After its first step $z < 0$, which says that $0 \le w < t\psi$. So it stays inside the parabola, and ends on the right. The bound follows from $p \ge 1$ on $Q_1$ and $p \le 6$ on $Q_3$. ∎
#
# </blockquote>

# %% [markdown]
# Here is that walk, in a patchwork with stripes of $\pm 1$ on its edge. We take $w = \max u - u$, which is small where $u$ is high.


# %%
def downhill(z, node):
    """Step to the lowest neighbour, until the edge of the array or a hollow is reached."""
    path = [node]
    while min(node) > 0 and max(node) < len(z) - 1:
        i, j = node
        node = min(product((i - 1, i, i + 1), (j - 1, j, j + 1)), key=lambda near: z[near])
        if z[node] >= z[i, j]:
            break
        path.append(node)
    return path


x, y = crossing.X, crossing.Y  # the nodes of Q₃
b, u = crossing.medium(ratio=4, disorder=1, sample=1)  # the weights, and the solution
w = u.max() - u  # small where u is high
x0 = np.unravel_index(np.where(crossing.RING <= 1, w, np.inf).argmin(), w.shape)

walks, ceilings = {}, {}
for k in (5 * 4, 0.1):
    psi = np.exp(k * (x + 3 - y**2)) - 1
    ceilings[k] = w[x0] / psi[x0] * psi  # tψ
    walks[k] = downhill(w - ceilings[k], x0)
    check_claim(x[walks[k][-1]] == 3, f"the walk with k = {k} reaches the right side")
check_claim(walks[0.1] == crossing.steer(w, x, y, 5 * 4), "the lab draws this gentle walk")

# %% tags=["drawing"]
# Draw the two walks inside the parabola, and w along one of them.
fig, (left, right) = labs.subplots(2, height=3.6)
left.imshow(u.T, PHASES, origin="lower", extent=(-3, 3, -3, 3), interpolation="nearest")
left.plot([-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1], color=GREY, lw=1.2, label="Q₁")
side = np.linspace(-np.sqrt(6), np.sqrt(6))
left.plot(side**2 - 3, side, "--", color=GREEN, label="the parabola ψ = 0")
for k, colour, name in ((20, PURPLE, "the proof's k = 20"), (0.1, INK, "a gentle k = 0.1")):
    nodes = tuple(np.transpose(walks[k]))
    left.plot(x[nodes], y[nodes], "s-", color=colour, markevery=[0], label=name)
left.text(x[x0] - 0.6, y[x0] + 0.2, "x₀", size=13)
left.set(xlabel="x", ylabel="y", title="The walk cannot leave the parabola")
right.plot(ceilings[k][nodes], color=GREEN)
right.plot(w[nodes], "s-", color=INK, markevery=[0])
right.text(10, 1.9, "tψ", color=GREEN, size=14)
right.text(10, 0.6, "w", size=14)
right.set(xlabel="steps from x₀, with k = 0.1", ylabel="value", ylim=0)
right.set_title("z = w − tψ falls, so w stays below tψ")
fig.legend(loc="outside lower center", ncols=4)
labs.show(
    fig,
    "Left: two walks from the inner square to the right side, both inside a parabola. "
    "Right: w and t psi start equal, and the gap between them widens with each step.",
)

# %% [markdown]
# With the proof's $k$, the walk hardly looks at $u$. A gentler tilt follows it better, but could get stuck; the lab tries several, and draws the gentlest that arrives.
#
# ## 5. The paths cross

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition (the oscillation shrinks).** Take $k$ and $C$ from the steering lemma. Let $r \ge h\sqrt{2k}$, and let the inner nodes of $Q_{3r}$ be unknowns. Then
#
# $$
# \operatorname{osc} Q_r \le \Bigl(1 - \frac{1}{kC}\Bigr) \operatorname{osc} Q_{3r} + 9Kr^2 .
# $$
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Let $M$ and $m$ be the maximum and minimum of $u$ on $Q_{3r}$. A paraboloid about the centre absorbs the source: $q = K\,(18r^2 - \lvert x \rvert^2)/4$ lies between $0$ and $9Kr^2/2$, and has $Lq = -K \operatorname{Tr} B/2 \le -\lambda K$. By fact 3, both of
#
# $$
# w_+ = M - u + q \quad \text{and} \quad w_- = u - m + q
# $$
#
# have $w \ge 0$ and $Lw \le 0$, and they are positive on $Q_r$. In units of $r$ the mesh size is $h/r$, which is small enough for the steering lemma. By symmetry that lemma can aim at any side.
#
# **Steer.** From the maximum $x_+$ of $u$ on $Q_r$, steer $w_+$ to the left and to the right: the *high path*. From the minimum $x_-$, steer $w_-$ up and down: the *low path*.
#
# **Cross.** Drawn with straight steps, the high path separates the top of the square from the bottom, so the low path meets it. Either they share a node, or they use the two diagonals of one cell. In that case take an end $x$ of the high diagonal that is an inner node. The low diagonal joins a horizontal and a vertical neighbour of $x$, and by fact 2 one of these, $x'$, has a weight of at least $\lambda$. Write out $Lw_+(x) \le 0$, and drop the other neighbours, since $w_+ \ge 0$:
#
# $$
# \lambda\,w_+(x') \le 2 \sum_e b_e\,w_+(x) \le 2 \operatorname{Tr} B\;w_+(x) \le 4\Lambda\,w_+(x) .
# $$
#
# As $4\Lambda/\lambda \le k$, in both cases some node $x'$ has $w_+ \le kC\,w_+(x_+)$ and $w_- \le C\,w_-(x_-)$.
#
# **Add.** At $x'$ the sum $w_+ + w_-$ is at least $M - m$. Hence
#
# $$
# \operatorname{osc} Q_{3r} \le kC\,\bigl(w_+(x_+) + w_-(x_-)\bigr) \le kC\,\bigl(\operatorname{osc} Q_{3r} - \operatorname{osc} Q_r + 9Kr^2\bigr).
# $$
#
# Divide by $kC$ and rearrange. ∎
#
# </blockquote>

# %% tags=["drawing"]
# Draw the steps "Cross" and "Add".
fig, (left, right) = labs.subplots(2, height=3.2, width_ratios=(4, 5))
left.plot(*np.indices((4, 4)).reshape(2, -1) - 1, ".", color=GREY)
left.plot([-1, 0, 1, 2], [0, 0, 1, 1], "o-", color=INK)
left.plot([0, 0, 1, 1], [2, 1, 0, -1], "o:", color=INK)
left.annotate("", (1, 0), (0, 0), arrowprops={"color": GREEN, "width": 2, "shrink": 0.08})
for place, name in {(-0.25, 0.12): "x", (1.12, 0): "x′", (0.9, 1.18): "high path"}.items():
    left.text(*place, name, size=13)
left.text(0.1, 1.7, "low path", size=13)
left.text(0.2, -0.45, "weight ≥ λ", size=13, color=GREEN, ha="center")
left.set(xlabel="i", ylabel="j", xticks=[], yticks=[], aspect="equal")
left.set_title("Cross: one more step reaches x′")

arrow = {"arrowstyle": "<->", "lw": 1.8, "shrinkA": 0, "shrinkB": 0}
right.axhspan(-0.65, 0.7, color=PURPLE, alpha=0.2, lw=0)
right.hlines([-1, 1], 0, 3.2, color=GREY)
for at, ends, name in (
    (0.1, (0.7, 1), "w₊(x₊)"),
    (0.1, (-1, -0.65), "w₋(x₋)"),
    (1.3, (0, 1), "w₊(x′) ≤ kC w₊(x₊)"),
    (1.3, (-1, 0), "w₋(x′) ≤ C w₋(x₋)"),
):
    right.annotate("", (at, ends[0]), (at, ends[1]), arrowprops=arrow)
    right.text(at + 0.1, np.mean(ends), name, size=13, va="center")
right.text(0.1, 0, "u on Qᵣ", size=13, va="center")
right.set_yticks([-1, -0.65, 0, 0.7, 1], ["m", "u(x₋)", "u(x′)", "u(x₊)", "M"])
right.set(xlim=(0, 3.2), xticks=[], title="Add (with q = 0): the gaps at x′ fill M − m")
labs.show(
    fig,
    "Left: the two paths take the two diagonals of a cell, and an arrow along an axis leads from "
    "x on the high path to x prime on the low one. Right: the gaps from u at x prime to M and to "
    "m add up to M minus m, so the gaps at the starts of the paths cannot both be small.",
)

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Corollary (a Hölder estimate).** Define $\alpha$ by $3^{-\alpha} = 1 - 1/(kC)$. Let the square of half-side $R$ about the node $x$ lie in $\Omega$, and let $y$ be a node in it. Then, with a $C'$ that depends only on $R$, $k$, $K$ and $C_1$,
#
# $$
# \lvert u(x) - u(y) \rvert \le C'\,\bigl(\lvert x - y \rvert + h\bigr)^\alpha .
# $$
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Take the squares about $x$, and let $\Phi(r) = \operatorname{osc} Q_r + 9Kr^2$. The proposition gives $\Phi(r) \le 3^{-\alpha} \operatorname{osc} Q_{3r} + \frac29 \cdot 9K(3r)^2$. As $2/9 \le 3^{-\alpha}$, this is at most $3^{-\alpha}\,\Phi(3r)$. Start from the least $r$ that the proposition allows and that is at least $\lvert x - y \rvert$; then $r \le \lvert x - y \rvert + (1 + \sqrt{2k})\,h$. Triple it $j$ times, until once more would take it past $R$. Then $3^{-j} < 3r/R$, and so
#
# $$
# \lvert u(x) - u(y) \rvert \le \Phi(r) \le 3^{-j\alpha}\,\Phi(3^j r) \le (3r/R)^\alpha\,(2C_1 + 9KR^2) .
# $$
#
# If $r > R$ from the start, the last bound exceeds $2C_1$, and so holds anyway. ∎
#
# </blockquote>

# %% [markdown]
# Even for $\Lambda = \lambda$, this $\alpha$ is only $2.5 \times 10^{-12}$. That is useless as an estimate, but compactness needs no more.

# %% tags=["check"]
# Check the exponent.
k = 5
alpha = -np.log1p(-np.expm1(k) / (k * np.expm1(6 * k))) / np.log(3)
assert f"{alpha:.1e}" == "2.5e-12"

# %% [markdown]
# ## 6. What the cone is for
#
# The constant $C'$ grows as $x$ nears the boundary. There a barrier makes the excess of $u$ over $g$ shrink from scale to scale. We put its peak outside $\Omega$, in the cone of A1.
#
# By A1 there are $0 < \kappa < 1$ and $R_0 > 0$ such that, for each boundary point $x_0$ and $r \le R_0$, some disc of radius $\kappa r$ misses $\Omega$ and has its centre $a$ at the distance $r$ from $x_0$. With $k = 2\Lambda/(\lambda\kappa^2)$ this time, the barrier is
#
# $$
# \psi = \exp\bigl(-k \lvert x - a \rvert^2/r^2\bigr) - \exp(-9k) .
# $$
#
# A point within $r$ of $x_0$ is within $2r$ of $a$, so there $\psi \ge c = \exp(-4k) - \exp(-9k) > 0$.
#
# A4 gives $g$ on $\partial\Omega$ only, but the scheme reads it a little outside (notebook 02). So fix a bounded, continuous extension of $g$ to the plane, the same for all grids, and put $u = g$ at every node outside $\Omega$.

# %% tags=["drawing"]
# Draw the disc in the cone, and the barrier along the line through its centre.
circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))


def draw_notch(ax, rings):
    ax.fill([0, -9, -9, 9, 9, -9, -9], [0, 4, 9, 9, -9, -9, -4], color=GREY, alpha=0.2, lw=0)
    ax.fill(0.4 * circle.real - 1, 0.4 * circle.imag, color=GREEN, alpha=0.4)
    for centre, radius, line, colour in rings:
        ax.plot(centre + radius * circle.real, radius * circle.imag, line, color=colour)
    ax.plot([-1, 0], [0, 0], "o", color=INK)
    ax.set(aspect="equal", xlabel="x / r", ylabel="y / r")


fig, (left, right) = labs.subplots(2, height=3.2, width_ratios=(4, 5))
draw_notch(left, [(0, 1, "-", PURPLE), (-1, 3, "--", GREEN)])
for place, name in {(-1.9, -0.15): "a", (0.15, -0.15): "x₀", (2, 2.4): "Ω"}.items():
    left.text(*place, name, size=13)
left.text(-0.2, 1.2, "ψ ≥ c inside", size=13, ha="center", color=PURPLE)
left.text(-1, -2.6, "ψ = 0", size=13, ha="center", color=GREEN)
left.set(xlim=(-4.3, 3), ylim=(-3.2, 3.2), title="A disc about a lies in the cone")

along = np.linspace(-2, 3, 200)
hump = np.exp(-0.5 * (along + 1) ** 2) - np.exp(-9 * 0.5)
c = np.interp(1, along, hump)
right.plot(along, hump, color=INK)
right.axvspan(0, 3, color=GREY, alpha=0.2, lw=0)
right.axvspan(-1.4, -0.6, color=GREEN, alpha=0.4, lw=0)
right.hlines([0, c], -2, [3, 1], color=[GREEN, PURPLE], linestyles=["--", "-"])
right.text(1.2, 0.7, "Ω:  Lψ ≥ 0", size=13)
right.set_xticks([-1, 0, 1, 2], ["a", "x₀", "x₀ + r", "a + 3r"])
right.set_yticks([0, c], ["0", "c"])
right.set(
    xlim=(-2, 3), xlabel="x", ylabel="ψ", title="The peak is outside Ω (drawn with a small k)"
)
labs.show(
    fig,
    "Left: a notch in the domain holds a small disc about a. Right: the barrier peaks in that "
    "disc, is at least c within r of the notch's tip, and is zero at the distance 3 r from a.",
)

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition (the boundary).** Let $R \le R_0$, and let $\gamma$ be the largest value of the extended $g$ within $R$ of $x_0$. There are $\beta > 0$ and $C'' = C''(R)$, independent of $x_0$, $h$ and $\varepsilon$, such that every node within $R$ of $x_0$ has
#
# $$
# u(x) \le \gamma + C''\,\bigl(\lvert x - x_0 \rvert + h\bigr)^\beta .
# $$
#
# The mirror image holds with the smallest value.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Let $s(r)$ be the largest value of $\max(u - \gamma, 0)$ within $r$ of $x_0$. For $2h\sqrt{k} \le r \le R/5$, put
#
# $$
# W = \gamma + s(5r)\,(1 - \psi) + K\,\bigl(25r^2 - \lvert x - x_0 \rvert^2\bigr).
# $$
#
# With $r$ as the unit, use the lemma on exponentials for $p = -\lvert x - a \rvert^2$. It has $P = I$, and $\lvert \nabla p \rvert \ge 2\kappa$ outside the disc. So $L\psi \ge 0$ at all unknowns, and $LW \le -4\lambda K < Lu$.
#
# **Compare.** Suppose that $W < u$ at an unknown less than $3r$ from $a$. Walk down $W - u$ until the walk leaves those unknowns. They lie within $r + 3r$ of $x_0$, and the last step is at most $\sqrt2\,h < r$ long, so it stops within $5r$. If it has left $\Omega$, then $u \le \gamma \le W$. If it is $3r$ or more from $a$, then $\psi \le 0$ and $u \le \gamma + s(5r) \le W$. Both contradict $W - u < 0$, so $u \le W$ at those unknowns.
#
# **Shrink.** Near $x_0$, where $\psi \ge c$, this gives $s(r) \le (1 - c)\,s(5r) + 25Kr^2$. Add another $25Kr^2$, and put $\Phi(r) = s(r) + 25Kr^2$:
#
# $$
# \Phi(r) \le (1 - c)\,s(5r) + \tfrac{2}{25} \cdot 25K(5r)^2 \le (1 - c)\,\Phi(5r),
# $$
#
# since $k \ge 2$ makes $1 - c$ far larger than $2/25$. Define $\beta$ by $5^{-\beta} = 1 - c$, and iterate as in the corollary. ∎
#
# </blockquote>

# %% tags=["drawing"]
# Draw why the walk ends within 5r, and where 2/25 comes from.
fig, (left, right) = labs.subplots(2, height=4.3, width_ratios=(5, 4))
draw_notch(left, [(-1, 3, "--", GREEN), (0, 5, ":", INK)])
walk = np.array([(1, 1), (1, 2), (0, 3), (-1, 4), (-2, 4), (-3, 4), (-4, 4), (-5, 5)]) * 0.6
left.plot(*walk.T, ".-", color=PURPLE, ms=10, lw=3)
left.plot([0, -1, -2.4, -3], [0, 0, 2.4, 3], color=INK, lw=1.5)
for place, name, colour in (
    ((0.6, -0.4), "x₀", INK),
    ((-1.8, -0.3), "a", INK),
    ((-0.35, 0.25), "r", INK),
    ((-2.6, 0.9), "< 3r", INK),
    ((-2, 3.2), "< r", INK),
    ((-0.45, 1.05), "walk", PURPLE),
    ((-1, -2.3), "3r from a", GREEN),
    ((0.3, -4.3), "5r from x₀", INK),
):
    left.text(*place, name, size=13, color=colour, ha="center")
left.set(xlim=(-5.3, 5.3), ylim=(-5.3, 5.3), xticks=[-5, 0, 5], yticks=[-5, 0, 5])
left.set_title("Compare: r + 3r + one step < 5r")

tiles = np.arange(25).reshape(5, 5) < 2
right.pcolormesh(tiles, cmap="Greens", vmin=-0.15, vmax=1.8, edgecolors="white", lw=3)
right.text(0.5, 0.5, "from\nW", size=12, ha="center", va="center")
right.text(1.5, 0.5, "from\nΦ(r)", size=12, ha="center", va="center")
right.text(2.5, 3.5, "Φ(5r) holds 25K(5r)²,", size=14, ha="center", va="center")
right.text(2.5, 2.5, "which is 25 tiles", size=14, ha="center", va="center")
right.set_xticks([0, 1, 5], ["0", "r", "5r"])
right.set_yticks([0, 1, 5], ["0", "r", "5r"])
right.set(
    aspect="equal",
    xlabel="each tile stands for 25Kr²",
    title="Shrink: the bound on Φ(r) has 2 of 25 tiles",
)
labs.show(
    fig,
    "Left: a walk steps out of the circle of radius 3 r about a, and is still inside the circle "
    "of radius 5 r about x nought. Right: two of the 25 tiles of a square are coloured.",
)

# %% [markdown]
# No paths had to cross, so this step works in any dimension, with $d\Lambda$ for $2\Lambda$.
#
# ## 7. The theorem

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem 1 (in the plane, for a subsequence).** Let $d = 2$. Take the assumptions and the stencil of section 2, and extend $g$ as in section 6. Let $h_j \to 0$ and $\varepsilon_j \to \varepsilon$, with $0 < \varepsilon_j \le 1$, and let $u_j$ be any solution for $h_j$ and $\varepsilon_j$; give each point the value of its nearest node. Then a subsequence converges uniformly on $\overline\Omega$. Its limit is continuous and equals $g$ on $\partial\Omega$. It is a viscosity solution of the regularised equation if $\varepsilon > 0$, and of the free transmission problem, with the test of notebook 01 where $u = 0$, if $\varepsilon = 0$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Let $\eta > 0$. As $g$ is uniformly continuous near $\partial\Omega$, we can fix $R$ so that it varies by at most $\eta$ within $R$ of any boundary point $x_0$. By section 6 there is then a $\rho > 0$ such that $\lvert u_j - g(x_0) \rvert \le 2\eta$ within $3\rho$ of $x_0$, for all large $j$. Two points less than $\rho$ apart either lie in one such disc, or are both more than $2\rho$ from the boundary, where the corollary applies with $R = \rho$. So there is one distance within which $u_j$ changes by at most $4\eta$, for all large $j$.
#
# The $u_j$ are step functions, but the proof of the Arzelà–Ascoli theorem in notebook 12 needs only this and a common bound to find the subsequence. The limit inherits both estimates, so it is continuous and equals $g$ on the boundary.
#
# The touching argument of notebook 12 carries over, with $\lvert x - x_0 \rvert^4$ for the fourth power. For a test function $\varphi$, at a maximum of $u_j - \varphi$ we have $\delta_e u_j \le \delta_e \varphi$ in all four directions. The weights are not negative, and the discrete operators at $\varphi$ tend to $F_i(D^2\varphi)$ (notebook 06). ∎
#
# </blockquote>

# %% [markdown]
# This covers Example 2, with our operators for it and $\varepsilon = 1.2\,h$, but gives neither a rate nor uniqueness. It leaves out Selling's wide stencils, whose long steps can cross where no two nodes are neighbours, and notebook 10's `boundary="cut"`.
#
# ## 8. Break it: no room for a cone
#
# Remove the centre from the square. It is now a boundary point with no cone. Ask for $g = -1/2$ there and $g = 1/2$ on the outer edge, with the operators of section 1 and $f = 0$. Only A1 fails. The *dip* is $1/2 - u$.

# %%
punctured = ft.Region(lambda x, y: (x != 0) | (y != 0), ft.Box((-1, 1), (-1, 1)))
F1, F2 = ft.linear(-np.eye(2)), ft.linear(-4 * np.eye(2))
pin = ft.Problem(F1, F2, 0.0, lambda x, y: np.maximum(abs(x), abs(y)) - 1 / 2, punctured)

sizes = np.array([17, 33, 65, 129, 257])
sections = [ft.solve(pin, n, eps=1e-4, quiet=True).u[:, n // 2] for n in sizes]  # along y = 0
dip = np.array([1 / 2 - u[5 * len(u) // 8] for u in sections])  # at x = 1/4

growth = np.diff(1 / dip)
assert np.allclose(growth, growth[-1], rtol=0.1)
print(f"Each halving of h adds about {growth[-1]:.1f} to 1/dip.")

# %% tags=["drawing"]
# Draw the sections, and the reciprocal of the dip against h.
fig, (left, right) = labs.subplots(2, height=3)
for u, line in zip(sections[::2], (":", "--", "-"), strict=True):
    left.plot(np.linspace(-1, 1, len(u)), u, line, color=INK, lw=1.3, label=f"N = {len(u)}")
left.axhline(1 / 2, color=RED, lw=1.3, label="the limit")
left.set(xlabel="x", ylabel="u(x, 0)", title="The dip narrows to a needle")
left.legend(loc="lower right")
right.semilogx(2 / (sizes - 1), 1 / dip, "o-")
labs.label_log_ticks(right, 2 / (sizes - 1))
right.invert_xaxis()
right.set(xlabel="h (finer to the right)", ylabel="1 / dip at x = 1/4")
right.set_title("The dip fades like 1 / log(1/h)")
labs.show(fig, "A dip at the centre gets narrower on finer grids, and slowly fades elsewhere.")

# %% [markdown]
# Away from the centre the dip slowly fades, and the boundary value is lost. The scheme is not to blame: the PDE, $\Delta u = 0$ in both phases, has no continuous solution. For every $\eta > 0$, the harmonic function $1/2 - \eta \log(2/\lvert x \rvert)$ would lie below $u$ on the outer edge and near the centre, and so everywhere by the maximum principle. Then $u \ge 1/2$, right up to the point where it should be $-1/2$.
#
# ## 9. Break it: split the grid, in three dimensions
#
# In a cube, one path can pass over the other, so section 5 gives no estimate. We can lose fact 2 as well, through two readings of ours. Take the matrix $B$ with 2 on its diagonal and 1 elsewhere. We allow it, because we read A3 row by row. And because we choose each diagonal by sign, its stencil has just the steps $(1,1,0)$, $(1,0,1)$ and $(0,1,1)$, with no weight on any axis.
#
# These steps keep the parity of the sum of a node's indices, and the switch reads only its own node. So even and odd nodes never read each other. **The highest solution on the even nodes and the lowest on the odd ones make another solution**, the *splice*.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition (the splices have no limit).** On $[-1, 1]^3$ let $F_1 = -\operatorname{Tr}(B\,D^2 u)$ with that stencil, $F_2 = 250\,F_1$, $f = 500$ and $g = -1$. For small $h$ and $\varepsilon \le 0.1$, the splice near the origin is negative on odd nodes and above 8 on even ones. As $h \to 0$, no sequence of splices converges uniformly there.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* The lowest solution lies below every supersolution, and the highest above every subsolution (notebook 11, section 3).
#
# **A low supersolution.** Let $V = -1 + 0.17\,(3 - \lvert x \rvert^2)$. Then $g \le V \le -0.49$, so the switch is 0. The stencil is exact on quadratics, so $G = \varepsilon V + 510 - 500 > 0$.
#
# **A high subsolution.** Let $U = 10 \exp(-\xi) - 1.2$, with $\xi = 8\,x \cdot B^{-1} x$. On the face $x_i = \pm 1$ the least $\xi$ is $8/B_{ii} = 4$, so $U < g$. Inside,
#
# $$
# F_1(D^2 U) = 80\,(6 - 4\xi) \exp(-\xi) \le 480 .
# $$
#
# Where $\xi < 1.5$ we have $U > 1$, so the switch is 1. Elsewhere $F_1$ and $F_2$ are both at most 0. As $U \le U(0) = 8.8$, we get $G \le 0.88 + 480 - 500 + O(h^2)$, which is negative on fine grids.
#
# Give each point the value of its nearest node. Then a splice is constant on some small cube near the origin. A splice on a much finer grid varies by more than 8 on that cube, so somewhere the two differ by more than 4. ∎
#
# </blockquote>

# %%
B = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
cube = ft.Problem(ft.linear(-B), ft.linear(-250 * B), 500.0, -1.0, ft.Box(*[(-1, 1)] * 3))

splices = {}
for n in (13, 25):
    high, low = (ft.solve(cube, n, eps=0.1, method=m, quiet=True) for m in ("highest", "lowest"))
    even = np.indices((n, n, n)).sum(axis=0) % 2 == 0
    splices[n] = u = np.where(even, high.u, low.u)
    assert abs(high.scheme.G(u)).max() < 1e-4  # it solves the coupled scheme
    centre, beside = u[n // 2, n // 2, n // 2 : n // 2 + 2]
    print(f"N = {n}: u is {centre:.0f} at the origin, and {beside:.2f} at the next node.")

# %% tags=["check"]
# Check each number in the proof, on the finer grid.
assert ft.monotone_stencil(B) == {(1, 1, 0): 1, (1, 0, 1): 1, (0, 1, 1): 1}
points, inside, G = np.array(high.grid.coords), high.grid.inside, high.scheme.G
xi = 8 * np.einsum("i...,ij,j...", points, np.linalg.inv(B), points)
V, U = -1 + 0.17 * (3 - (points**2).sum(axis=0)), 10 * np.exp(-xi) - 1.2
assert np.allclose([V.min(), V.max(), U.max(), xi[~inside].min()], [-1, -0.49, 8.8, 4])
assert np.allclose(G(V)[inside], 0.1 * V[inside] + 510 - 500)
assert U[~inside].max() < -1 and 10 * np.exp(-1.5) - 1.2 > 1
assert G(U)[inside].max() < -19
assert (low.u <= V + 1e-6).all() and (high.u >= U).all()
for point in np.random.default_rng(9).uniform(-0.5, 0.5, (20, 3)):  # F₁, with a tiny step
    near = point + 1e-4 * np.array([(0, 0, 0), *(1 - np.eye(3)), *(np.eye(3) - 1)])
    xi = 8 * (near @ np.linalg.inv(B) * near).sum(axis=1)
    F1 = -10 * (np.exp(-xi[1:]) - np.exp(-xi[0])).sum() / 1e-8
    assert abs(F1 - 80 * (6 - 4 * xi[0]) * np.exp(-xi[0])) < 1e-3

# %% tags=["drawing"]
# Draw both splices along the x-axis, with the subsolution and the supersolution.
fig, axes = labs.subplots(2, height=3.6, sharey=True)
for ax, (n, u) in zip(axes, splices.items(), strict=True):
    x, line = np.linspace(-1, 1, n), u[:, n // 2, n // 2]
    ax.plot(x, line, color=GREY, lw=0.8)
    ax.plot(x[::2], line[::2], "o", color=INK, label="even nodes: highest")
    ax.plot(x[1::2], line[1::2], "s", color=INK, mfc="white", label="odd nodes: lowest")
    x = np.linspace(-1, 1, 201)
    ax.plot(x, 10 * np.exp(-6 * x**2) - 1.2, color=GREEN, lw=2.5, label="subsolution U")
    ax.plot(x, -0.49 - 0.17 * x**2, "--", color=PURPLE, lw=2.5, label="supersolution V")
    ax.set_yscale("asinh", linear_width=0.3)
    ax.minorticks_off()
    ax.set(xlabel="x", ylim=(-1.5, 100), title=f"The splice at N = {n}")
axes[0].set_yticks([-1, 0, 1, 8.8, 60], ["−1", "0", "1", "8.8", "60"])
axes[0].set_ylabel("u(x, 0, 0), compressed scale")
fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
labs.show(
    fig,
    "On both grids u zigzags from node to node. The even nodes lie above a bump of height 8.8, "
    "and the odd nodes below a negative arch. The finer grid only has more teeth.",
)

# %% [markdown]
# So if its stencil splits the grid, a monotone, stable and consistent scheme can have solutions with no convergent subsequence.
#
# ### What this does not show
#
# It does not refute the paper's theorem, because the example needs both of our readings.
#
# - **A3 as printed** sums over *all* entries off the diagonal, which gives at least twice the sum over one row. So each axis has the weight $B_{jj} - \sum_{k \ne j} \lvert B_{jk} \rvert \ge B_{jj}/2 \ge \lambda/2$. The grid cannot split, and our $B$ is excluded. (The authors may well mean the sum over one row. The next point holds either way.)
# - **The paper's mixed difference,** with its sign corrected (notebook 02), always reads the diagonal $e_j - e_k$. For our $B$ it gives $4 \sum_j \delta_{e_j} - \sum_{j < k} \delta_{e_j - e_k}$. That is not monotone, and it links even nodes with odd ones, so the splice is no solution.

# %%
off_diagonal = abs(B - np.diag(B.diagonal()))
print(f"A3 row by row asks that {B[0, 0]} ≥ {off_diagonal[0].sum()}.")
print(f"A3 as printed asks that {B[0, 0]} ≥ {off_diagonal.sum()}.")

ours = ft.monotone_stencil(B)
papers = {(1, 0, 0): 4, (0, 1, 0): 4, (0, 0, 1): 4, (1, -1, 0): -1, (1, 0, -1): -1, (0, 1, -1): -1}
u, h, inside = splices[25], high.grid.h, high.grid.inside
H = ft.switch(u, 0.1)
for name, stencil in (("our stencil", ours), ("the paper's", papers)):
    assert np.allclose(sum(b * np.outer(e, e) for e, b in stencil.items()), B)  # it is consistent
    Lu = sum(
        b * (np.roll(u, e, (0, 1, 2)) - 2 * u + np.roll(u, np.negative(e), (0, 1, 2))) / h**2
        for e, b in stencil.items()
    )
    residual = abs(0.1 * u - (H + 250 * (1 - H)) * Lu - 500)[inside].max()
    print(f"With {name}, the splice has the residual {round(residual):.2g}.")

# %% [markdown]
# Under A3 as printed, we neither prove nor refute that a subsequence converges in three dimensions. For our stencil, **one estimate is missing**: the corollary of section 5, a Hölder estimate inside $\Omega$ that is uniform in $h$, for weights of at least $\lambda/2$ on every axis. Given that, sections 6 and 7 go through in any dimension.
#
# For the PDE, Krylov and Safonov proved such an estimate in every dimension; see C. Mooney, arXiv:1811.04914. For monotone difference schemes, Kuo and Trudinger studied regularity in three papers, which Krylov cites in arXiv:1203.2905. We have not consulted them, and cannot say which stencils their estimates cover. Nor have we consulted the article of Serrin, who is usually credited with the two paths.
#
# ### An observation on the highest solution
#
# Would always taking the highest solution make the whole sequence converge? It seems not, even in one dimension, if $\varepsilon$ is tiny. **We observe this, and have not proved it.** On ${[-1, 1]}$, take $F_1 = -4u''$, $F_2 = -u''$, $f = -1$ and $g = 1/8$. The PDE has the solution $x^2/8$, which touches zero at $x = 0$.

# %%
touching = ft.Problem(ft.linear(-4), ft.linear(-1), -1.0, 1 / 8, ft.Box((-1, 1)))
highest = {}
print("The minimum of the highest solution\n  N    ε = h³  ε = 1.2 h")
for n in (80, 81, 160, 161, 320, 321):
    h = 2 / (n - 1)
    highest[n] = thin, usual = [
        ft.solve(touching, n, eps=eps, method="highest", quiet=True).u for eps in (h**3, 1.2 * h)
    ]
    print(f"{n:3}{thin.min():10.3f}{usual.min():11.3f}")

# %% tags=["check"]
# Check what the text says of the table.
for n, (thin, usual) in highest.items():
    distance = abs(thin.min() + 0.37) if n % 2 else abs(thin - np.linspace(-1, 1, n) ** 2 / 8).max()
    check_claim(distance < 0.005, f"with ε = h³ the parity of N = {n} decides")
    check_claim(abs(usual.min() + 0.37) < 0.01, "with ε = 1.2 h the solution sinks to about −0.37")

# %% [markdown]
# Take $\varepsilon = h^3$. For even $N$, $x^2/8$ is at least $h^2/32$ at the nodes. That clears the ramp once $h < 1/32$, and the highest solution is near $x^2/8$. For odd $N$ a node lies at $x = 0$, on the ramp. Then even the highest solution sinks to about $-0.37$. With $\varepsilon = 1.2\,h$ it sinks on all of these grids.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 13.1 · Where the paths cross (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Each row of the integer arrays `high` and `low` is a node $(i, j)$, one step along an axis or a diagonal from the row before. Drawn with straight steps, the two paths meet. Follow `high` from its first row, and return the coordinates of the first point that is also on `low`. Touching counts, even end to end. A shared step is met at its start: `high = [[0,0], [1,0], [2,0], [3,0]]` and `low = [[1,1], [1,0], [2,0], [2,-1]]` give `(1, 0)`.
#
# </blockquote>


# %%
def first_crossing(high, low):
    raise NotImplementedError


check("first_crossing", first_crossing)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# The point need not be a node. Where else can two steps meet?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Two steps first meet at a node, or at the midpoint of both. So list the nodes and midpoints of each path in order.
#
# ```python
# def first_crossing(high, low):
#     def with_midpoints(path):
#         twice = np.repeat(path, 2, axis=0)
#         return ((twice[1:] + twice[:-1]) / 2).tolist()
#
#     on_low = with_midpoints(low)
#     return next(point for point in with_midpoints(high) if point in on_low)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 13.2 · Liouville's theorem (pencil, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $u$ be bounded, with $Lu = 0$ on the whole infinite grid in the plane, for weights that obey facts 1 and 2. Show that $u$ is constant.
#
# </blockquote>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The proposition of section 5 holds with every $K > 0$, and so with $K = 0$. Use it $j$ times: $\operatorname{osc} Q_r \le 3^{-j\alpha} \operatorname{osc} Q_{3^j r} \le 3^{-j\alpha} \cdot 2\lVert u \rVert$. Let $j \to \infty$. Then $u$ is constant on every large square.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 13.3 · A stencil that the proof refuses (pencil, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# The weights $1/2$ on both diagonals and $0$ on both axes give a monotone, consistent stencil for the Laplacian. Find a bounded solution of $Lu = 0$ that is not constant. Which step of section 5 fails? Show that it would survive if some axis weight at each node were at least $\mu > 0$, and find the new factor in place of $k$.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Think of a bishop on a chessboard.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Diagonal steps keep the parity of $i + j$, so $u = (-1)^{i + j}$ has $Lu = 0$. Here $B = I$, so fact 1 holds, and steering works. But the two paths may cross on the diagonals of a cell, and without fact 2 nothing carries the bound from one to the other. With a weight $\mu$, the same line gives $w_+(x') \le (4\Lambda/\mu)\,w_+(x)$, so $4\Lambda/\mu$ replaces $k$ in the product $kC$.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - In the plane a high path and a low path must cross, so the oscillation shrinks from each square to the next, however the operator jumps. That is a Hölder estimate.
# - The cone makes room for a barrier, which holds $u$ to its boundary values. Together they prove a form of Theorem 1 in the plane, for a subsequence and with no rate.
# - Without a cone a boundary value can be lost.
# - In three dimensions a stencil can split the grid, and then no subsequence need converge. A3 as printed rules out such a stencil. Under it we lack one Hölder estimate, and neither prove nor refute convergence.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [12 · The limit](12_the_limit.ipynb) &emsp; Next: [14 · The whole method on one page](14_one_page.ipynb)
