# %% [markdown]
# # 14 · The whole method on one page
#
# **The course's helper module, `freetrans_nb` (`ft` for short), has thousands of lines. How few does it take to get the same answers?**
#
# After this lesson you have a solver that you can read at one sitting, copy out and change.
#
# **Time:** 60 minutes. **In the paper:** Sections 3 and 4. You need notebooks 02 to 05.

# %% tags=["drawing"]
# Draw two of the helper module's answers, which the page must match.
import freetrans_nb as ft
from freetrans_nb import labs

examples = {"Example 2": ft.examples.example2(), "isaacs_2d": ft.examples.isaacs_2d()}
fig, axes = labs.subplots(2, height=3.1)
for ax, (name, problem) in zip(axes, examples.items(), strict=True):
    target = ft.solve(problem, 65, quiet=True)
    fig.colorbar(labs.draw_phase_map(ax, target.grid, target.u), ax=ax, label="u")
    ax.set(xlabel="x", ylabel="y", title=f"To match: {name}", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
labs.show(
    fig,
    "Two solutions on a square, coloured by phase. Example 2 is a chequerboard. The Isaacs "
    "problem has curved free boundaries.",
)

# %% [markdown]
# ## 1. The page
#
# Here is the method once more, with each part built from those above it.
#
# | Formula | On the page |
# |:--|:--|
# | $\delta_e u = \bigl(u(x + he) - 2u(x) + u(x - he)\bigr)/h^2$ | `grid`, `delta` |
# | $\operatorname{Tr}(A\,D_h^2 u) = -\sum_e w_e\,\delta_e u$, with all $w_e \ge 0$ | `weights`, `trace` |
# | $F_i = \max_\alpha \min_\beta \operatorname{Tr}(A_{\alpha\beta}\,D_h^2 u)$ | `F` |
# | $G^v(u) = \varepsilon u + H(v)\,F_1 + (1 - H(v))\,F_2 - f$ inside, and $u - g$ on the boundary | `H`, `G` |
# | $\underline w \le Tv \le \overline w$ | `barriers` |
# | $S(u) = u - \rho\,G^v(u)$, the Euler map | `S` |
# | $G^v(Tv) = 0$ | `pick`, `policy`, `T` |
# | $u = Tu$ | `fixed_point` |
#
# One choice keeps the code short. A grid function is a flat vector, so each $\operatorname{Tr}(A\,D_h^2 u)$ is `L @ u` for a sparse matrix `L`. From `F` on, the page sees only these matrices.

# %% tags=["drawing"]
# Draw the numbering of the nodes, with one stencil that fits and one that does not.
import numpy as np

from freetrans_nb.drawing import GREEN, GREY, INK, RED

fig, axes = labs.subplots(2, height=3.4)
for ax, centre, ends, colour, title in (
    (axes[0], 12, [7, 11, 13, 17], GREEN, "Node k = i N + j reads k ± 1 and k ± N"),
    (axes[1], 9, [8, 10], RED, "On the edge, k + 1 wraps round"),
):
    ax.fill([0.5, 3.5, 3.5, 0.5], [0.5, 0.5, 3.5, 3.5], color=GREY, alpha=0.25, label="unknowns")
    for end in ends:
        ax.plot(*np.divmod([centre, end], 5), "o-", color=colour, lw=3, ms=22, mfc="white", mew=2)
    ax.plot(*divmod(centre, 5), "o", color=colour, ms=22)
    for k in range(25):
        ax.text(*divmod(k, 5), k, ha="center", va="center", color="white" if k == centre else INK)
    ax.set(xlim=(-0.5, 4.5), ylim=(-0.5, 4.5), xlabel="i", ylabel="j", title=title)
fig.legend(*ax.get_legend_handles_labels(), loc="outside right center")
labs.show(
    fig,
    "A five by five grid, numbered column by column. Node 12 reads its four neighbours. Node 9, "
    "on the top edge, would read node 10, on the bottom edge.",
)

# %% [markdown]
# So no node on the edge is ever an unknown. The next cell needs NumPy and SciPy, and nothing from this course. Paste it into a file and it runs. A note such as (02 §2) names the notebook and the section that explain a function.

# %% tags=["page"]
# Pimentel and Sousa's monotone scheme (arXiv:2509.14150) on a square, or a part of one.
import numpy as np
from scipy.sparse import diags, identity, issparse
from scipy.sparse.linalg import spsolve

REACH = 1  # the longest step of a stencil; this many rings of nodes at the edge take u = g


def grid(N):
    """The N² nodes as flat arrays x and y, with (i, j) at i N + j, and the mesh size (02 §1)."""
    axis, h = np.linspace(-1, 1, N, retstep=True)
    return np.repeat(axis, N), np.tile(axis, N), h


def delta(e, N):
    """The second difference along e, as a matrix. Its boundary rows are never used (02 §2)."""
    (x, y, h), shift = grid(N), e[0] * N + e[1]
    if np.abs(e).max() > REACH:
        raise ValueError(f"The step {e} would leave the grid. Raise REACH, and give g that far in.")
    if not np.allclose(np.diff([x[::N], y[:N]]) / h, 1):
        raise ValueError("x and y must both have the step h. For a rectangle, set `inside`.")
    return diags([1.0, -2.0, 1.0], [-shift, 0, shift], shape=(N**2, N**2)) / h**2


def weights(B):
    """The weight w of each direction e, such that B = Σ w e eᵀ and w ≥ 0 (02 §2)."""
    (a, b), (_, c) = B
    if abs(b) > min(a, c):
        raise ValueError("A must be negative definite and diagonally dominant; -Δ has A = -I.")
    return {(1, 0): a - abs(b), (0, 1): c - abs(b), (1, 1): max(b, 0), (1, -1): max(-b, 0)}


def trace(A, N):
    """The matrix L with L u = Tr(A D²u), in which only A's symmetric part counts (02 §2)."""
    return -sum(w * delta(e, N) for e, w in weights(-(A + np.transpose(A)) / 2).items())


def F(rows, u):
    """An Isaacs operator: the max over rows, of the min of L u within a row (01 §2)."""
    return np.max([np.min([L @ u for L in row], axis=0) for row in rows], axis=0)


def pick(matrices, choice):
    """The matrix that acts as matrices[k] at the nodes where choice is k."""
    return sum(diags(1.0 * (choice == k)) @ L for k, L in enumerate(matrices))


def policy(rows, held, u):
    """At each node, take the row that is largest on `held`, and its least L on u (04 §5)."""
    least = [pick(row, np.argmin([L @ u for L in row], axis=0)) for row in rows]
    return pick(least, np.argmax([F([row], held) for row in rows], axis=0))


def H(v, eps):
    """The switch: 0 below -ε, 1 above ε, and a ramp between (01 §5)."""
    if eps <= 0:
        raise ValueError("eps must be positive. For a nearly sharp switch, take a tiny one.")
    return np.clip((v + eps) / (2 * eps), 0, 1)


def fixed_point(step, u, tol=1e-10, n_max=100, theta=1):
    """Repeat u ← u + θ (step(u) − u) until u stops moving, at most n_max / θ times (05 §4)."""
    for _ in range(round(n_max / theta)):
        new = step(u)
        if (move := abs(new - u).max()) <= tol * abs(new).max():
            return new
        u = (1 - theta) * u + theta * new
    raise RuntimeError(
        f"Still moving by {move:.2g}. Damp with theta={theta / 5:g}, or raise n_max."
    )


def finite(data, read):
    """The data at all nodes. An inf or a NaN is an error where it is read, and 0 elsewhere."""
    return np.asarray_chkfinite(np.where(read | np.isfinite(data), data, 0.0))


class Scheme:
    """F1 and F2 are lists of rows, such as [[L]]; f, g and `inside` are values at the nodes."""

    def __init__(self, F1, F2, f, g, N, inside=True, eps=None):
        self.x, self.y, h = grid(N)
        self.F1, self.F2 = F1, F2
        self.eps = 1.2 * h if eps is None else eps  # 1.2 h suits only problems of size one (10 §4)
        self.inside = np.full(N**2, inside)
        self.off_edge = np.pad(np.full((N, N), True)[REACH:-REACH, REACH:-REACH], REACH).ravel()
        unknown, matrices = self.unknown(), [L for row in (*F1, *F2) for L in row]
        for L in matrices:
            if not issparse(L) or L.shape != (N**2, N**2):
                raise ValueError("Each L must be sparse, N² by N². For an A, pass [[trace(A, N)]].")
            if (L - diags(L.diagonal())).tocsr()[unknown].max() > 1e-12 * abs(L.diagonal()).max():
                raise ValueError("An L is not monotone (02 §2). Mind the sign: -uₓₓ is -delta.")
        reached = sum(unknown @ abs(L) for L in matrices) > 0
        self.f, self.g = finite(f, unknown), finite(g, reached & ~unknown)

    def unknown(self):
        """Which nodes obey the equation. All others take u = g, in a hole too (02 §1)."""
        return (self.inside > 0) & self.off_edge

    def G(self, u, v):
        """The residual of u, with the switch frozen at v (02 §1)."""
        Hv = H(v, self.eps)
        blend = Hv * F(self.F1, u) + (1 - Hv) * F(self.F2, u)
        return np.where(self.unknown(), self.eps * u + blend - self.f, u - self.g)

    def barriers(self, lam):
        """A floor and a ceiling for every T v, if no -A has an eigenvalue below lam (03 §3)."""
        bend, r2 = abs(self.f[self.unknown()]).max() / (4 * lam), self.x**2 + self.y**2
        upper = abs(self.g[~self.unknown()]).max() + bend * (r2.max() - r2)
        return -upper, upper

    def S(self, u, v, rho=None):
        """The Euler map, by default at the CFL bound. Repeating it leads slowly to T v (04 §2)."""
        heaviest = max(L.diagonal().max() for row in (*self.F1, *self.F2) for L in row)
        rho = rho or 1 / (self.eps + heaviest)
        return np.where(self.unknown(), u - rho * self.G(u, v), self.g)

    def T(self, v):
        """The u with G(u, v) = 0, by nested policy iteration, which always ends (04 §5)."""
        Hv, unknown = H(v, self.eps), self.unknown()

        def solve_linear(held, u):
            L1, L2 = policy(self.F1, held, u), policy(self.F2, held, u)
            J = (self.eps * identity(len(u)) + diags(Hv) @ L1 + diags(1 - Hv) @ L2).tocsr()
            new = np.where(unknown, 0.0, self.g)
            new[unknown] = spsolve(J[unknown][:, unknown], (self.f - J @ new)[unknown])
            return new

        def solve_with_rows_of(held):
            return fixed_point(lambda u: solve_linear(held, u), held)

        return fixed_point(solve_with_rows_of, v)


if __name__ == "__main__":  # the paper's Example 2
    N = 65
    x, y, h = grid(N)
    exact = np.sin(np.pi * x) * np.cos(np.pi * y)
    L = trace(-np.eye(2), N)
    F1, F2 = [[3 * L], [2 * L]], [[L], [2 * L]]
    f = np.where(exact > 0, 6, 2) * np.pi**2 * exact
    scheme = Scheme(F1, F2, f, exact, N)
    u = fixed_point(scheme.T, np.zeros(N**2))
    print(f"The error is {abs(u - exact).max():.6f}.")

# %% [markdown]
# `fixed_point` serves three loops, one inside the other. In the innermost, the maximiser's rows are held while the minimiser improves its matrices. In the middle one, the maximiser chooses again; that loop ends at $Tv$. The outermost is $v \leftarrow Tv$. Only the inner two are sure to end, given a large enough `n_max`.
#
# For a hole or an L, pass a mask, as in `inside=x**2 + y**2 > 1/4`; then $g$ is read just inside the hole too. For a longer step such as $(1, 2)$, raise `REACH`; then $g$ is read that many nodes deep.
#
# For another square, change `grid` **and choose `eps`**. The term $\varepsilon u$ must be small beside the diffusion, which is of the order of $\lambda u/\ell^2$ on a square of side $\ell$, and the ramp must be thin beside the range of $u$. The default $1.2\,h$ *grows* with the square. On $[0, 10]^2$ with $N = 65$, $-\Delta u = 0$ and $g = x$, it gives 1.70 at the centre in place of 5. With `eps=1e-5` you get 5.00. But a thin ramp makes $v \leftarrow Tv$ more likely to cycle (section 3), so take $\varepsilon$ no smaller than you need.
#
# The text below speaks of the page as it stands. If you change it here and not in a copy, the cells say where your results differ.
#
# ## 2. Does it agree with the helper module?
#
# We hand the data of both problems to the page. The second has true max–min operators, with mixed terms of both signs.

# %%
from dataclasses import replace

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.exercises import check
from freetrans_nb.inputs.sampling import sample_where_defined
from freetrans_nb.labs.claims import check_claim

side = grid(33)[0][[0, -1]]
square = ft.Box(side, side)  # the page's square


def on_the_page(problem, N, eps=None):
    """The page's Scheme for one of ft's problems."""
    if problem.domain.box.sides != square.sides:
        raise ValueError(f"The page's square is {square}. Pose a Region in it, or change `grid`.")
    x, y, h = grid(N)
    F1, F2 = ([[trace(A, N) for A in row] for row in F_i.rows] for F_i in (problem.F1, problem.F2))
    source = problem.source(eps or 1.2 * h)
    f, g = (sample_where_defined(data, (x, y), "The data") for data in (source, problem.g))
    return Scheme(F1, F2, f, g, N, ft.Grid(problem.domain, N).inside.ravel(), eps)


example2 = replace(ft.examples.example2(), domain=square)
isaacs = replace(ft.examples.isaacs_2d(), domain=square)
for problem in (example2, isaacs):
    scheme = on_the_page(problem, 33)
    try:
        u = fixed_point(scheme.T, np.zeros(33**2)).reshape(33, 33)
    except RuntimeError as error:  # with another square or ε, v ← T v may cycle
        print(error)
        continue
    reference = ft.solve(problem, 33, eps=scheme.eps, quiet=True).u
    print(f"u[24, 16] is {u[24, 16]:.7f} on the page, and {reference[24, 16]:.7f} in ft.")
    check_claim(np.nanmax(abs(u - reference)) < 1e-8, "the page and ft agree at every node")

# %% tags=["check"]
# Check what section 1 says of the larger square.
laplace = ft.linear(-np.eye(2))
large = ft.Problem(laplace, laplace, 0, lambda x, y: x, ft.Box((0, 10), (0, 10)))
centres = [ft.solve(large, 65, eps=eps, quiet=True).u[32, 32] for eps in (None, 1e-5)]
assert np.allclose(centres, [1.70, 5.00], atol=0.005)

# %% [markdown]
# They agree to $10^{-8}$ at every node. That used neither the barriers nor the Euler map, so we try those too. Under the CFL bound `S` preserves order and contracts. So Euler steps from the two barriers must close in on $Tv$, one from each side.

# %%
x, y, h = grid(17)
scheme, v = on_the_page(isaacs, 17), np.zeros(17**2)
Tv = scheme.T(v)
lower, upper = scheme.barriers(isaacs.lam)
bands = {}
for m in range(401):
    bands[m] = lower, upper
    lower, upper = scheme.S(lower, v), scheme.S(upper, v)
margin = min(min((Tv - lower).min(), (upper - Tv).min()) for lower, upper in bands.values())
check_claim(margin > -1e-9, "T v lies between the two after every step")

# %% tags=["drawing"]
# Draw the two Euler iterates and T v along the middle line.
from freetrans_nb.drawing import PURPLE

fig, axes = labs.subplots(3, height=2.9, sharey=True)
row = y == np.median(y)
for ax, m in zip(axes, (0, 100, 400), strict=True):
    lower, upper = bands[m]
    ax.plot(x[row], upper[row], color=GREEN, label="from the upper barrier")
    ax.plot(x[row], lower[row], "--", color=PURPLE, label="from the lower barrier")
    ax.plot(x[row], Tv[row], ".", color=INK, label="T v")
    ax.set(xlabel="x", title=f"{m} steps: {(upper - lower).max():.2g} apart")
axes[0].set_ylabel("u on the middle line")
fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
labs.show(fig, "Two curves start far above and far below T v, and close in on it.")

# %% [markdown]
# For the paper's Algorithm 1, repeat `u = scheme.S(u, v, rho=0.05 * h**2)` a fixed number of times, set `v = u`, and go round again.
#
# ## 3. What the helper module adds
#
# | | The page | `ft` |
# |:--|:--|:--|
# | Where $v \leftarrow Tv$ cycles | Raises an error. Damping often helps, but has no proof | Goes on by an iteration that converges (notebook 11) |
# | Several solutions | Gives one, with no word of the rest | `ft.bracket` bounds them all (11) |
# | Accuracy | Says nothing | Estimates the error from $\varepsilon$ and from the grid, and warns (10) |
# | Domains | A mask on a square grid | Boxes and curved regions, in one to three dimensions (10) |
# | Matrices | Diagonally dominant | In two dimensions, any definite ones (02) |
# | Speed | Factorises a new matrix at every step | Uses multigrid, and solves no more exactly than it must |
# | Wrong input | Refuses a few common slips | Checks all the data |
#
# The first row is the one that you are most likely to meet. Here the strong diffusion is above zero, as in the cycling case of notebook 05. Going only the share $\theta$ of the way to $Tv$ stops the overshoot.

# %%
L = trace(-np.eye(2), 17)
cycling, guess = Scheme([[4 * L]], [[L]], f=10, g=-2, N=17), np.zeros(17**2)
F1, F2 = ft.linear(-4 * np.eye(2)), ft.linear(-np.eye(2))
same = ft.Problem(F1, F2, f=10, g=-2, domain=square)
reference = ft.solve(same, 17, eps=cycling.eps, quiet=True).u.ravel()

for theta in (1, 0.2):
    try:
        u = fixed_point(cycling.T, guess, n_max=30, theta=theta)
    except RuntimeError as error:
        print(f"θ = {theta}: {error}")
        check_claim(theta == 1, "damping ends the cycle")
    else:
        print(f"θ = {theta}: the centre settles at {u[17**2 // 2]:.5f}.")
        check_claim(theta < 1, "the iteration cycles without damping")
        check_claim(abs(u - reference).max() < 1e-7, "the page and ft agree at every node")

# %% tags=["drawing"]
# Draw the centre's value at each step, with and without damping.
fig, ax = labs.subplots(height=2.6, figsize=(9, 2.6))
for theta, line, colour in ((1, "s:", RED), (0.2, "o-", GREEN)):
    iterates = [guess]
    for _ in range(20):
        iterates.append((1 - theta) * iterates[-1] + theta * cycling.T(iterates[-1]))
    ax.plot([v[17**2 // 2] for v in iterates], line, color=colour, label=f"θ = {theta}")
ax.set(
    xlabel="step", ylabel="v at the centre", xticks=range(0, 21, 5), title="Damping ends the cycle"
)
fig.legend(loc="outside right center")
labs.show(fig, "Without damping the value jumps up and down for ever. With it, the value settles.")

# %% [markdown]
# In return, the page can do what `ft` cannot: `Scheme` takes your own matrices `L`. Comparison, the Euler map, policy iteration and the existence of a fixed point need only this of them: **at each unknown, the row of `L` has no positive entry off the diagonal, and its sum is zero.** The signs are monotonicity, and `Scheme` checks them. The sum says that `L` ignores constants, so the constants $\pm\max(\lVert g \rVert, \lVert f \rVert/\varepsilon)$ are barriers. A bound that survives $\varepsilon \to 0$ needs more (Exercise 14.3).
#
# ## 4. Break it: add a drift, the obvious way
#
# Let a wind blow to the right, so that both operators gain the term $b\,u_x$. The obvious formula for it is the centred difference, which is of second order. We take
#
# $$
# F_1 = -u_{xx} - u_{yy} + b\,u_x, \qquad F_2 = -u_{xx} - 4u_{yy} + b\,u_x, \qquad f = 0,
# $$
#
# with $g = 1 - y^2$ on the right side of the square and $g = 0$ on the other three. By the maximum principle, the PDE has no negative phase. We add the drift after `Scheme` has checked its matrices, so that nothing stops us.


# %%
def wind(b, N):
    """The matrix of b uₓ, by centred differences."""
    _, _, h = grid(N)
    return b * diags([-1.0, 1.0], [-N, N], shape=(N**2, N**2)) / (2 * h)


def in_a_wind(b, N):
    L1, L2 = trace([[-1, 0], [0, -1]], N), trace([[-1, 0], [0, -4]], N)
    g = np.zeros((N, N))
    g[-REACH:] = 1 - np.linspace(-1, 1, N) ** 2  # the same arch on the right side of any square
    scheme = Scheme([[L1]], [[L2]], f=0, g=g.ravel(), N=N)
    scheme.F1, scheme.F2 = [[L1 + wind(b, N)]], [[L2 + wind(b, N)]]
    scheme.eps = 1.2 * grid(N)[2]  # on a thin ramp, the iteration would cycle here
    return fixed_point(scheme.T, np.zeros(N**2), tol=1e-6).reshape(N, N)


# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Turn up the wind $b$. Can the scheme have a negative phase? If so, from which $b$ on, and does a finer grid change that? Write down a row of the matrix of $F_1$ before you try.
#
# </blockquote>

# %% tags=["drawing"]
# Draw what in_a_wind returns, under two sliders.
from freetrans_nb.drawing import PHASES


class WindLab(labs.Lab):
    alt = "In a light wind, u is nearly zero except in a thin positive layer at the right side."
    controls = (
        labs.slider("b", "wind b", range(0, 65, 5), 5),
        labs.slider("N", "nodes N", [11, 21, 41], 21),
    )

    def setup(self):
        left, right = self.axes
        ticks, margin = np.linspace(*side, 3), 0.015 * np.ptp(side)
        left.set(xlim=side, ylim=side, xlabel="x", ylabel="y", aspect="equal")
        left.set(title="Orange: u > 0. Blue: u < 0", xticks=ticks, yticks=ticks)
        right.set(xlim=(side[0] - margin, side[1] + margin), ylim=(-0.8, 1.1))
        right.set(xlabel="x", ylabel="u", title=f"Along y = {ticks[1]:g}")

    def draw(self, b, N):
        left, right = self.axes
        u = in_a_wind(b, N).round(9) + 0.0  # so that round-off has no sign
        x, h = np.linspace(*side, N, retstep=True)
        extent = (x[0] - h / 2, x[-1] + h / 2) * 2
        left.imshow(u.T, cmap=PHASES, vmin=-0.5, vmax=0.5, origin="lower", extent=extent)
        labs.draw_phases(right, x, u[:, N // 2])
        right.plot(x, u[:, N // 2], "o", color=INK, markersize=4)
        least = f"With h = {h:g}, the least value of u is {u.min():.3f}."
        return labs.Alert(f"{least} The PDE has no such phase.") if u.min() < 0 else least


WindLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# A false negative phase appears as soon as $bh > 2$. The matrix of $F_1$ gives the right-hand neighbour the entry $-1/h^2 + b/(2h)$, and that is where it turns positive. A high value downwind then pulls the node *down*, and $u$ zigzags from node to node. Halving $h$ doubles the wind that the grid can bear, but every grid has its limit.
#
# Here a wiggle does more harm than in a linear problem. Each dip below zero turns the switch towards $F_2$, and the scheme invents free boundaries. Exercise 14.2 has a formula that is safe on every grid.
#
# </details>

# %% tags=["check"]
# Check the explanation at every position of the sliders.
positions = [(b, N) for b in range(0, 65, 5) for N in (11, 21, 41)]
check_claim(
    all((in_a_wind(b, N).min() < -1e-9) == (b * grid(N)[2] > 2) for b, N in positions),
    "a negative phase appears as soon as b h > 2",
)

# %% [markdown]
# ## Exercises
#
# Both computer exercises return a sparse $N^2 \times N^2$ matrix that can go into `Scheme`. As on the page, only the rows of the unknowns matter. The checks expect the square $[-1, 1]^2$.

# %% [markdown] tags=["exercise"]
# ### Exercise 14.1 · Coefficients that vary (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $A$ depend on the point. The array `A` has the shape `(2, 2, N**2)`, and `A[:, :, k]` is the matrix at node `k`: symmetric, negative definite and diagonally dominant. Its mixed term may change sign from node to node. Return the monotone matrix `L` with `L @ u` $= \operatorname{Tr}(A(x)\,D_h^2 u)$, by the page's stencil.
#
# </blockquote>


# %%
def varying_trace(A, N):
    raise NotImplementedError


check("varying_trace", varying_trace)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Each weight becomes a vector, with one entry for each node. Should `diags(w)` stand to the left of `delta(e, N)`, or to its right?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The equation at a node is a row, so the weights scale the rows.
#
# ```python
# def varying_trace(A, N):
#     (a, b), (_, c) = -A
#     axes = {(1, 0): a - abs(b), (0, 1): c - abs(b)}
#     diagonals = {(1, 1): np.maximum(b, 0), (1, -1): np.maximum(-b, 0)}
#     return -sum(diags(w) @ delta(e, N) for e, w in (axes | diagonals).items())
# ```
#
# Nothing else on the page changes. The barriers hold with the least $\lambda$ over all nodes, since their proof looks at one node at a time. The consistency proof of notebook 06 needs $A$ to be continuous.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 14.2 · A monotone drift (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# The array `b` has the shape `(2, N**2)`, and holds a wind $(b_1, b_2)$ at each node. Return a matrix `L` for $b_1 u_x + b_2 u_y$ that is monotone on every grid and for every wind. Use one difference of two neighbouring nodes for each derivative. Then, in a new cell below, define `wind` afresh with it, and move the lab's sliders again.
#
# </blockquote>


# %%
def drift(b, N):
    raise NotImplementedError


check("drift", drift)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Of the forward and the backward difference, only one gives the neighbour a negative entry. Which one depends on the sign of $b_1$ at that node.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Read the neighbour from which the wind comes. This is the *upwind* difference.
#
# ```python
# def drift(b, N):
#     h, L = grid(N)[2], 0
#     for speed, shift in ((b[0], N), (b[1], 1)):
#         backward = diags([-1.0, 1.0], [-shift, 0], shape=(N**2, N**2)) / h
#         forward = diags([-1.0, 1.0], [0, shift], shape=(N**2, N**2)) / h
#         L = L + diags(np.maximum(speed, 0)) @ backward + diags(np.minimum(speed, 0)) @ forward
#     return L
# ```
#
# Let `wind(b, N)` return `drift(np.outer([b, 0], np.ones(N**2)), N)`, and the negative phase is gone. The price is first order: the upwind difference is the centred one plus a diffusion of $|b_i|\,h/2$ along each axis.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 14.3 · A barrier against the wind (pencil, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# With a drift, `barriers` can fail: $b \cdot \nabla \overline w$ is negative where the wind blows outwards. Suppose that $|b_1| \le \beta$ and that no $-A$ has an eigenvalue below $\lambda > 0$, and use the differences of Exercise 14.2. Find a supersolution for every $v$ that depends on neither $h$ nor $\varepsilon$.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Try $\lVert g \rVert + C\,(e^k - e^{kx})$. Diffusion brings down $k^2$, and the drift only $k$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Let $\varphi = e^{kx}$ and $w = \lVert g \rVert + C\,(e^k - \varphi)$, which is at least $\lVert g \rVert$ on the square. That settles the boundary, and gives $\varepsilon w \ge 0$. As $w$ does not depend on $y$, $b_2$ plays no part. Each direction that moves in $x$ has $\delta_e \varphi = \varphi\,(2\cosh kh - 2)/h^2 \ge k^2 \varphi$, and the weights of these directions add up to $-A_{11} \ge \lambda$. So diffusion gives $Lw$ at least $C \lambda k^2 \varphi$.
#
# Where $b_1 \le 0$ the drift adds to that, since $w$ falls. Where $b_1 > 0$ it uses the backward difference of $\varphi$, which is $\varphi\,(1 - e^{-kh})/h \le k \varphi$. With $k = 1 + \beta/\lambda$, therefore,
#
# $$
# Lw \ge C\,(\lambda k^2 - \beta k)\,\varphi = C \lambda k\,\varphi \ge C \lambda e^{-k} .
# $$
#
# Take $C = \lVert f \rVert\,e^k/\lambda$. Then every $Lw$ is at least $f$, and so is any max, min or blend of them. The lower barrier is $-w$.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - The method fits into about a hundred lines, which give the helper module's answers on a square.
# - The rest of the module adds generality, speed, an estimate of the error, and convergence where $v \leftarrow Tv$ cycles.
# - To add a term, add its matrix. Check that no entry off the diagonal is positive, and find a barrier.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [13 · The theorem in the plane](13_the_plane.ipynb) &emsp; Back to the start: [00 · Start here](00_start_here.ipynb)
