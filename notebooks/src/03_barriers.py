# %% [markdown]
# # 03 · Stability by barriers
#
# **How can we bound a solution that we have not computed, on all grids at once?**
#
# After this lesson you can prove the discrete comparison principle, build a barrier, and turn the two into a bound that does not depend on $h$, $\varepsilon$ or $v$.
#
# **Time:** 35 minutes. **In the paper:** Definition 2, Propositions 3 and 4.

# %% tags=["drawing"]
# Draw the solutions for many grids, widths ε and frozen functions v.
import numpy as np

import freetrans_nb as ft
from freetrans_nb import drawing

problem = ft.Problem(
    ft.linear(-1), ft.linear(-3), lambda x: 2 * np.cos(x), lambda x: x / 4, ft.Box((-1, 1))
)
x, draw = np.linspace(-1, 1, 401), np.random.default_rng(0).uniform
fig, (left, right) = drawing.subplots(2, height=3.1)
for k in range(40):
    level, pace, phase = draw(-1.2, 1.2), draw(1, 12), draw(0, 6)
    scheme = ft.Scheme(problem, n=(5, 9, 33, 129)[k % 4], eps=10 ** draw(-3, 0))
    nodes = scheme.grid.axes[0]
    left.plot(x, level + np.sin(pace * x + phase), color=drawing.GREY, lw=0.5)
    right.plot(nodes, scheme.T(level + np.sin(pace * nodes + phase)), color=drawing.INK, lw=0.5)
left.set(xlabel="x", ylabel="v", title="Freeze any v, on any grid, with any ε")
right.set(xlabel="x", ylabel="T v", ylim=(-0.4, 1.6), title="How high could the next solution get?")
drawing.show(fig, "Forty tangled waves, and the forty arches that solve the scheme for them.")

# %%
from dataclasses import replace
from itertools import product

import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, PURPLE
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. One bound for all solutions
#
# Recall that $Tv$ solves the frozen scheme $G^v(u) = 0$. Take $F_1 = -u''$, $F_2 = -3u''$, $f = 2\cos x$ and $g = x/4$ on ${[-1, 1]}$. The picture shows $Tv$ for coarse and fine grids, small and large $\varepsilon$, and many $v$. No number of such trials proves a bound.

# %%
problem = ft.Problem(
    ft.linear(-1), ft.linear(-3), lambda x: 2 * np.cos(x), lambda x: x / 4, ft.Box((-1, 1))
)
frozen = [1.0, -1.0, lambda x: x, lambda x: 100 * np.sin(40 * x)]  # tame and wild v, for later

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition 2.** A scheme is **stable** if there is a constant $C$, which may depend on the data but not on $h$, such that every solution $u_h$ on the grid of size $h$ has $\lVert u_h \rVert \le C$.
#
# </blockquote>

# %% [markdown]
# The proof has two parts: a principle that orders functions by the sign of $G$, and two functions on which we know that sign.
#
# ## 2. The comparison principle

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (comparison).** If $G^v(u) \le G^v(w)$ at every node, then $u \le w$ at every node.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Lift $w$ by a constant $t$, high above $u$, and lower it until it first touches $u$, at a node $x$. Suppose that this happens at some $t > 0$. Then, at $x$,
#
# $$
# G^v(u) \;\ge\; G^v(w + t) \;>\; G^v(w).
# $$
#
# The first step is monotonicity, because $w + t$ touches $u$ from above. The second holds because a constant changes no second difference: lifting by $t$ adds $\varepsilon t$ to $G^v$ at an unknown and $t$ at a boundary node. This contradicts the hypothesis. So the contact comes at some $t \le 0$, and $u \le w$. ∎
#
# </blockquote>

# %% [markdown]
# In particular, $G^v(u) = 0$ has at most one solution.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** In the lab, $w$ is a parabola with $G^v(w) \ge 0$, the *barrier* of the next section. The first candidate $u$, the *impostor*, rises above $w$. Lower $t$ until the two touch, to see why it cannot solve $G^v(u) = 0$. Now suppose that the candidate is the true solution. Will the barrier come to rest above $t = 0$, at it or below it, and at which node?
#
# </blockquote>

# %%
labs.ComparisonLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# On the impostor, the contact comes at some $t > 0$. There $u$ bends down at least as much as the barrier does, so its $G^v$ is at least as large, and cannot be zero. The true solution lets the barrier come down to $t = 0$ exactly. It then touches at the boundary node $x = 1$, where both equal $g$, and at no inner node.
#
# </details>

# %% [markdown]
# ## 3. Build the barriers
#
# We want a **supersolution**, a function $\overline w$ with $G^v(\overline w) \ge 0$ for every $v$. It must bend down enough to beat the source, whichever matrix is in force, and lie above $g$. In dimension $d$, with every node that a stencil reads inside the ball $|x| \le L$, take
#
# $$
# \overline w(x) = C_1 - \frac{C_2\,|x|^2}{2\lambda d}, \qquad C_2 = \lVert f \rVert, \qquad C_1 = \lVert g \rVert + \frac{C_2 L^2}{2\lambda d}, \qquad \underline w = -\overline w .
# $$

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition 3.** $G^v(\underline w) \le 0 \le G^v(\overline w)$ for every $v$, $\varepsilon$ and $h$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* The choice of $C_1$ makes $\overline w \ge \lVert g \rVert$, which settles the boundary nodes and gives $\varepsilon \overline w \ge 0$. The stencil is exact on quadratics, and $D^2\overline w = -C_2 I/(\lambda d)$. Each $B = -A$ has $d$ eigenvalues of at least $\lambda$, so
#
# $$
# \operatorname{Tr}(A\,D_h^2 \overline w) = \frac{C_2}{\lambda d} \operatorname{Tr} B \ge C_2 \ge f .
# $$
#
# A max, a min or a blend of numbers that are at least $f$ is at least $f$. For $\underline w$, reverse the signs. ∎
#
# </blockquote>

# %%
scheme = ft.Scheme(problem, n=33)
x = scheme.grid.axes[0]
f, g = scheme.system.f, scheme.system.g  # their values at the unknowns and at the two ends
lam, d, L = problem.lam, 1, abs(x).max()

C2 = abs(f).max()
C1 = abs(g).max() + C2 * L**2 / (2 * lam * d)
upper = C1 - C2 * x**2 / (2 * lam * d)
lower = -upper

check_claim(np.allclose(upper, ft.Barriers(scheme).upper(x)), "this is the barrier of ft.Barriers")
right_sign = all(
    scheme.G(lower, v).max() < 1e-9 and scheme.G(upper, v).min() > -1e-9 for v in frozen
)
check_claim(right_sign, "G is at most 0 on the lower barrier and at least 0 on the upper")
print(f"C1 = {C1:g}, C2 = {C2:g}; G has the {'right' if right_sign else 'wrong'} sign on them.")

# %% tags=["drawing"]
# Draw the two barriers, around the solutions for several grids, widths ε and functions v.
fig, ax = labs.subplots()
for n, eps, v in product((5, 17, 257), (0.001, 1.0), frozen):
    ax.plot(np.linspace(x[0], x[-1], n), ft.Scheme(problem, n, eps=eps).T(v), color=GREY, lw=0.7)
ax.plot(x, upper, color=GREEN, lw=2.5, label="upper barrier")
ax.plot(x, lower, "--", color=PURPLE, lw=2.5, label="lower barrier")
ax.set(xlabel="x", ylabel="u")
ax.legend(loc="center", bbox_to_anchor=(0.5, 0.3))
labs.show(fig, "Many different solutions, all between one upper and one lower parabola.")

# %% [markdown]
# The paper takes $C_1$ "large enough", which is all that the proof needs; we name a value because we compute with it. (An intermediate bound there omits the factor $C_2$, with no harm to the argument.) The last line of the paper's proof reads $\underline w = \overline w$, which we take as a misprint for $-\overline w$:

# %%
greatest = scheme.G(upper, v=1.0).max()
check_claim(greatest > 0, "the upper barrier cannot serve as the lower one")
print(f"With the upper barrier as the lower one, G should be ≤ 0, but rises to {greatest:.2f}.")

# %% [markdown]
# ## 4. Stability

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition 4.** Every solution of $G^v(u) = 0$ lies between $\underline w$ and $\overline w$. So $\lVert u \rVert \le C_1$, and the scheme is stable.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* $G^v(\underline w) \le 0 = G^v(u) \le G^v(\overline w)$; apply the lemma twice. ∎
#
# </blockquote>

# %% [markdown]
# The bound depends on $\lVert f \rVert$, $\lVert g \rVert$, $\lambda$, $d$ and the size $L$ of the domain, and one $L$ serves all grids with $h \le 1$. The bound does not depend on $v$, so it also holds when $v$ is $u$ itself, and notebook 05 will rely on that. The paper's barrier contains $L$ too, although its list of what the constant depends on omits it. No bound that is uniform in $\varepsilon$ can do without it: $-u'' = 1$ with $u(\pm L) = 0$ has the height $L^2/2$.

# %%
for L in (1, 3, 10):
    rod = ft.Problem(ft.linear(-1), ft.linear(-1), f=1.0, g=0.0, domain=ft.Box((-L, L)))
    long = ft.Scheme(rod, n=41, eps=1e-6)
    check_claim(np.isclose(long.T(1.0).max(), L**2 / 2, rtol=1e-3), "the height is L²/2")
    print(f"L = {L:2}: ‖Tv‖ = {long.T(1.0).max():.1f}")

# %% [markdown]
# Nothing in the bound is special to one dimension, or to linear operators:

# %% tags=["check"]
# Tabulate the solution and the bound, for Isaacs operators on a square and random v.
rng = np.random.default_rng(3)
print("  N        ε    ‖Tv‖      C1")
for n, eps in product((11, 21, 41), (0.001, 1.0)):
    isaacs = ft.Scheme(replace(ft.examples.isaacs_2d(), g=0.0), n, eps=eps)
    cage = ft.Barriers(isaacs)
    Tv = isaacs.T(rng.normal(size=(n, n)))
    assert (abs(Tv) <= cage.upper(*isaacs.grid.coords) + 1e-12).all()
    print(f"{n:3}{eps:9g}{abs(Tv).max():8.2f}{cage.C1:8.2f}")

# %% [markdown]
# Here the bound is far from sharp, but stability only needs it to be uniform. (`ft.Barriers` takes $\lVert f \rVert$ over the unknowns, so its $C_1$ creeps up towards the value for the whole square as the grid is refined.)
#
# ## 5. Break it: too small a C₂
#
# Make the barrier flatter than the source demands. In the lab, the bands on the right show the range of $G^v$ on each barrier, over ten functions $v$.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** As you shrink $C_2$, the sign of $G^v$ on the barrier must fail at some point, and so must the bound itself. Which fails first, or do they fail together?
#
# </blockquote>

# %%
labs.BarrierLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# While the bands stay on their own sides of zero, the lemma keeps every solution between the barriers, whatever $h$, $\varepsilon$ and $v$ are. The sign test fails first, because it is sufficient and not necessary. At the lab's first $h$ and $\varepsilon$ it holds down to about $C_2 = 0.96\,\lVert f \rVert$, and the bound down to about $0.71\,\lVert f \rVert$. In between, the bound is still true, but no longer proved.
#
# </details>

# %% tags=["check"]
# Check the answers to both predictions.
scheme = ft.Scheme(labs.barriers.PROBLEM, n=33)
x, barriers, shares = scheme.grid.axes[0], ft.Barriers(scheme), np.arange(50, 121) / 100
upper, C2 = barriers.upper(x), barriers.C2
Tv = scheme.T(1.0)  # the worst v selects the weak diffusion everywhere
assert np.isclose(upper[-1], Tv[-1]) and (upper > Tv)[:-1].all()
flatter = [ft.Barriers(scheme, C2=share * C2).upper(x) for share in shares]
proved = shares[[scheme.G(w, v=1.0)[1:-1].min() >= 0 for w in flatter]].min()
true = shares[[(w >= Tv)[1:-1].all() for w in flatter]].min()
assert (proved, true) == (0.96, 0.71)

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 3.1 · The maximum principle (pencil, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Suppose that $f \ge 0$ and $g \ge 0$. Show that $Tv \ge 0$ for every $v$. What does that say about the negative phase? Check your answer against the plate of notebook 02.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Compare $Tv$ with the simplest function there is.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Every Isaacs operator has $F(0) = 0$. So $G^v(0)$ is $-f \le 0$ at the unknowns and $-g \le 0$ at the boundary nodes. Thus $G^v(0) \le G^v(Tv)$, and the lemma gives $0 \le Tv$: the negative phase is empty. The four-corner scheme on the heated plate broke exactly this, since the lemma needs monotonicity.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 3.2 · A barrier for any interval (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# `x` holds the nodes of an interval $[a, b]$, ends included, which may be far from the origin. Return the values of a supersolution for all problems with $|f| \le$ `f_max`, $|g| \le$ `g_max` and diffusions of at least `lam`. Its height may not exceed `g_max + f_max * (b - a)**2 / (4 * lam)`.
#
# </blockquote>


# %%
def upper_barrier(x, f_max, g_max, lam):
    raise NotImplementedError


check("upper_barrier", upper_barrier)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# The formula of section 3 is too tall if the interval is far from 0. Which parabola vanishes at both $a$ and $b$?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The parabola $(x - a)(b - x)$ vanishes at both ends and has the second derivative $-2$. Scale it so that $-\lambda w''$ equals `f_max`, and lift it by `g_max`. It rises above `g_max` by half of what is allowed.
#
# ```python
# def upper_barrier(x, f_max, g_max, lam):
#     a, b = x[0], x[-1]
#     return g_max + f_max * (x - a) * (b - x) / (2 * lam)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 3.3 · From residual to error (computer, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# On an interval of the given `length`, a grid function $u$ has $|G^v(u)| \le$ `residual` at the unknowns, and misses the boundary values by at most `mismatch`. Return the smallest number that is sure to be at least $\lVert u - Tv \rVert$: on every grid, for every $\varepsilon > 0$, and for all operators with diffusions of at least `lam`.
#
# </blockquote>


# %%
def sharp_bound(residual, mismatch, lam, length):
    raise NotImplementedError


check("sharp_bound", sharp_bound)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Add a constant to $u$, and a multiple of a parabola that vanishes at both ends. By A2, how much does $G^v$ rise at least? Make the sum a supersolution.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Let $r$ be the residual, $m$ the mismatch and $[a, b]$ the interval. Adding $m + c\,(x - a)(b - x)$ lowers each second difference by $2c$, and so raises $G^v$ by at least $2\lambda c$ at the unknowns, and by $m$ at the ends. With $c = r/2\lambda$ the sum is a supersolution, so it lies above $Tv$. Subtracting gives the other side. The parabola is tallest in the middle.
#
# ```python
# def sharp_bound(residual, mismatch, lam, length):
#     return mismatch + residual * length**2 / (8 * lam)
# ```
#
# No smaller number will do: for $F = -\lambda u''$, $f = r$, $g = m$, $u = 0$ and a node in the middle, the distance tends to this one as $\varepsilon \to 0$. So a small residual is a sound reason to stop an iteration for the frozen problem.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - Monotonicity and the term $\varepsilon u$ give comparison: if $G^v(u) \le G^v(w)$, then $u \le w$.
# - Two paraboloids have a known sign of $G^v$, because the stencil is exact on quadratics.
# - They trap every solution, whatever $h$, $\varepsilon$ and $v$ are. That is stability.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [02 · Monotonicity](02_monotonicity.ipynb) &emsp; Next: [04 · The Euler map](04_euler_map.ipynb)
