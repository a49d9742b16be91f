# %% [markdown]
# # 01 · The free transmission problem
#
# **If $u''$ jumps at a place that nobody knows in advance, what does it mean to solve the equation?**
#
# After this lesson you can state the problem and its four assumptions, test a candidate with a touching parabola, and explain the two steps of regularisation on which the scheme rests.
#
# **Time:** 45 minutes. **In the paper:** the introduction, and assumptions A1 to A4.

# %% tags=["drawing"]
# Draw three curves, each of which solves both equations.
import numpy as np

from freetrans_nb import drawing

fig, axes = drawing.subplots(3, height=3, sharey=True)
x, zeros = np.linspace(-1, 1, 401), (-0.8, -0.5678, 0.4)
for ax, s in zip(axes, zeros, strict=True):
    below = (1 / (1 + s) - (1 + s) / 4) * (x - s) - (x - s) ** 2 / 4
    above = (1 / (1 - s) + (1 - s)) * (x - s) - (x - s) ** 2
    drawing.draw_phases(ax, x, np.where(x < s, below, above))
    ax.set(xlabel="x")
axes[0].set(ylabel="u")
fig.suptitle("Each has −u″ = 2 above zero, −4u″ = 2 below, and the same ends. Which is right?")
drawing.show(fig, "Three curves from −1 to 1, which cross zero at three different places.")

# %%
import numpy as np
from scipy.optimize import brentq

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. Two diffusions, switched by the sign of u
#
# The picture shows three attempts at one problem: $-u'' = 2$ where $u > 0$ and $-4u'' = 2$ where $u < 0$, with $u(\pm 1) = \pm 1$. Each is two parabolas that meet at height zero. There $u''$ jumps from $-1/2$ to $-2$, so the equation cannot simply be tested at that point.
#
# In general we are given a bounded open set $\Omega \subset \mathbb{R}^d$, two operators and data $f$ and $g$, and we look for $u$ with
#
# $$
# F_1(D^2u) = f \ \text{ in } \{u > 0\}, \qquad F_2(D^2u) = f \ \text{ in } \{u < 0\}, \qquad u = g \ \text{ on } \partial\Omega .
# $$
#
# In a classical transmission problem the interface between two materials is given. Here it is the **free boundary**, the edge of the sets $\{u > 0\}$ and $\{u < 0\}$, and moves with the solution.
#
# ## 2. The operators: A2 and A3
#
# A linear diffusion is $F(M) = \operatorname{Tr}(AM)$, where $M$ stands for the Hessian $D^2u$. The matrix $A$ is symmetric and **negative** definite: $A = -I$ gives $-\Delta u$. The eigenvalues of $B = -A$ are the strengths of the diffusion along its axes.
#
# Now let two players choose $A$ at every point. One picks a row $\alpha$ of a table of matrices to make the result large; the other picks an entry $\beta$ of that row to make it small. This gives an **Isaacs operator**
#
# $$
# F(M) = \max_\alpha \, \min_\beta \, \operatorname{Tr}(A_{\alpha\beta} M).
# $$
#
# With one player it is a **Bellman** operator. If that player may take any $B$ with eigenvalues in $[\lambda, \Lambda]$, it is a **Pucci** operator. (The paper allows such infinite tables, and semi-definite matrices. We use finite tables of definite ones.)

# %%
A = [
    [-np.diag([1, 3]), -np.diag([3, 1])],
    [-np.array([[2, 1], [1, 2]])],
]


def F(M):
    return max(min(np.trace(A_ab @ M) for A_ab in row) for row in A)


rng = np.random.default_rng(1)
hessians = [R + R.T for R in rng.normal(size=(200, 2, 2))]
operator = ft.Isaacs(A)
assert np.allclose([F(M) for M in hessians], operator(hessians))
operator

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **A2, uniform ellipticity.** There are $0 < \lambda \le \Lambda$ such that, for every symmetric $M$ and every symmetric $P \ge 0$ (that is, with no negative eigenvalue),
#
# $$
# \lambda \lVert P \rVert \le F(M) - F(M + P) \le \Lambda \lVert P \rVert .
# $$
#
# </blockquote>

# %% [markdown]
# Bending $u$ upwards always lowers $F$, at a rate that is neither too small nor too large. We measure $P$ by its trace; then $\lambda$ and $\Lambda$ can be taken as the extreme eigenvalues of the matrices $B$.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **A3, diagonal dominance.** $F_1$ and $F_2$ are Isaacs operators, and each row $j$ of each matrix $A = (a_{jk})$ has $|a_{jj}| \ge \sum_{k \ne j} |a_{jk}|$.
#
# </blockquote>

# %% [markdown]
# Dominance is for the stencil of notebook 02; the PDE does not need it. Summing over one row is **our reading** of A3. As printed, the paper's sum runs over all entries off the diagonal, which admits fewer matrices.
#
# The next cell tests A2 on our operator.

# %%
for M, R in zip(hessians, rng.normal(size=(200, 2, 2)), strict=True):
    P = R @ R.T  # positive semi-definite
    rate = (F(M) - F(M + P)) / np.trace(P)
    assert operator.lam - 1e-9 <= rate <= operator.Lam + 1e-9
print("A2 holds on 200 random pairs M, P.")

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Follow $F$ along a ray $M + tP$. A linear operator gives a straight line, within the wedge that A2 allows. Will a Bellman operator that takes a max give a convex curve, a concave one, or neither? And an Isaacs operator?
#
# </blockquote>

# %%
labs.EllipticityLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# Each matrix contributes a straight line with a slope between $-\Lambda$ and $-\lambda$. A max of lines is convex, and a min would be concave. A max of mins can bend both ways. But every piece of the curve is one of those lines, so it stays in the wedge.
#
# </details>

# %% [markdown]
# ## 3. The domain and the data: A1 and A4

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **A1, the exterior cone condition.** One small cone, moved and turned, can have its tip at any boundary point and lie outside $\Omega$. Corners are allowed; an infinitely sharp notch is not. The condition is enough to make $u$ take the value $g$ there, as notebook 06 proves for a convex $\Omega$, and notebook 13 for any in the plane.
#
# </blockquote>

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **A4, the data.** $f$ is bounded and continuous, and $g$ is continuous.
#
# </blockquote>

# %% tags=["drawing"]
# Draw a corner and a cusp.
t = np.linspace(0, 1, 50)
cone = ([0, 0.5, 0.5], [0, 0.2, -0.2])

fig, axes = labs.subplots(2, height=2.8)
for ax, notch, colour, title in (
    (axes[0], 0.7 * t, GREEN, "A corner: the cone fits outside"),
    (axes[1], 0.7 * t**3, RED, "A cusp: no cone fits"),
):
    ax.fill(
        [-1, 1, *t[::-1], *t, 1, -1],
        [1, 1, *notch[::-1], *-notch, -1, -1],
        color=GREY,
        alpha=0.35,
        lw=0,
    )
    ax.fill(*cone, color=colour, alpha=0.6)
    ax.text(-0.55, 0, "Ω", fontsize=16)
    ax.set(xlabel="x", ylabel="y", title=title, aspect="equal")
labs.show(fig, "Two notched squares. A cone fits in the straight notch but not in the cusp.")

# %% [markdown]
# ## 4. Viscosity solutions
#
# At the free boundary $u''$ need not exist, so we cannot put $u$ into the equation. Instead we put in a smooth function $\varphi$ that **touches** $u$: it equals $u$ at a point $x_0$ and stays on one side of it nearby.
#
# If $u$ is smooth and $\varphi$ touches it from above, then $D^2\varphi \ge D^2u$ at $x_0$, and A2 gives $F(D^2\varphi) \le F(D^2u) = f$. That conclusion mentions no derivative of $u$, so we take it as the definition.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (viscosity solution).** A continuous $u$ is a **viscosity solution** of $F(D^2u) = f$ if, at every $x_0$,
#
# - each $\varphi$ that touches from above has $F(D^2\varphi) \le f$ (then $u$ is a *subsolution*), and
# - each $\varphi$ that touches from below has $F(D^2\varphi) \ge f$ (then $u$ is a *supersolution*).
#
# For the free transmission problem, use $F_1$ where $u(x_0) > 0$ and $F_2$ where $u(x_0) < 0$. Where $u(x_0) = 0$, at least one of them must pass: $\min(F_1, F_2) \le f$ from above, and $\max(F_1, F_2) \ge f$ from below.
#
# </blockquote>

# %% [markdown]
# The test where $u = 0$ is our addition: the paper states no equation there. Section 6 shows why it is needed, and notebook 12 that limits of the scheme pass it.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** All three candidates below solve the equations of section 1 on both sides of $x = 0$. Which of them fail the test? Slide the parabola along each, and change its curvature.
#
# </blockquote>

# %%
labs.TouchingLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# A parabola of *any* curvature can rest on a peak, and a very concave one fails the test: $\varphi'' = -3$ gives $\min(F_1, F_2) = \min(3, 12)$, which is more than $f = 2$. A valley fails from below in the same way. Only the candidate with no kink passes. So the definition contains a **transmission condition** that we never wrote down: the slope is continuous across the free boundary.
#
# </details>

# %% [markdown]
# ## 5. Two steps of regularisation
#
# The problem is hard for two reasons. The operator jumps, and it depends on the unknown. The paper, following an existence proof by Pimentel and Święch, removes one difficulty at a time.
#
# **A width $\varepsilon$ removes the jump.** Replace the abrupt choice by the **switch**
#
# $$
# H(v) = \operatorname{clip}\Bigl(\frac{v + \varepsilon}{2\varepsilon},\, 0,\, 1\Bigr),
# $$
#
# which lets both operators act where $|v| < \varepsilon$. We call that set the **layer**. Also add a small term $\varepsilon u$, so that the equation changes when $u$ is lifted by a constant; notebook 03 uses that to prove uniqueness.
#
# **A frozen $v$ removes the dependence.** Read the switch off a *given* function $v$, not off $u$:
#
# $$
# \varepsilon u + H(v)\,F_1(D^2u) + \bigl(1 - H(v)\bigr)\,F_2(D^2u) = f .
# $$
#
# This **frozen** problem is an ordinary elliptic equation. It has exactly one solution if $H(v(x))$ is **Lipschitz** in $x$, that is, if it changes by at most a constant times the distance between any two points. We quote this result; on a grid we shall prove it for every $v$. Call the solution $Tv$. We then undo the two steps in reverse order: find a fixed point $u_\varepsilon = Tu_\varepsilon$, and let $\varepsilon \to 0$.
#
# For the problem of section 1 the frozen equation is linear, $\varepsilon u - a\,u'' = 2$ with $a = H + 4(1 - H)$, so on a grid $Tv$ is one linear solve.

# %%
problem = ft.examples.two_phases()
n, eps = 41, 0.1
x, h = np.linspace(-1, 1, n, retstep=True)
v = x  # any array of n values will do

H = np.clip((v + eps) / (2 * eps), 0, 1)
a = 1 * H + 4 * (1 - H)
second_difference = (np.eye(n, k=1) - 2 * np.eye(n) + np.eye(n, k=-1)) / h**2
matrix, f = eps * np.eye(n) - a[:, None] * second_difference, np.full(n, 2.0)
matrix[[0, -1]], f[[0, -1]] = np.eye(n)[[0, -1]], [-1, 1]  # the two end rows say u = g
Tv = np.linalg.solve(matrix, f)

check_claim(np.allclose(Tv, ft.Scheme(problem, n, eps=eps).T(v)), "this is T v for `problem`")
gap = abs(Tv - v).max()
print(f"‖Tv − v‖ = {gap:.3f}, so this v is {'a' if gap < 1e-6 else 'not a'} fixed point.")

# %% [markdown]
# The paper's introduction also **mollifies** the switch: it averages $H(v(x))$ over a distance $\varepsilon$ in $x$, which makes it Lipschitz however rough $v$ is. Its scheme uses the plain ramp, and so does this course. The lab shows both.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** If you divide $\varepsilon$ by four, how much thinner does the layer $|v| < \varepsilon$ get? Is the answer the same for each $v$?
#
# </blockquote>

# %%
labs.SwitchLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# Where $v$ crosses zero with a slope $p \ne 0$, a thin layer is about $2\varepsilon/|p|$ wide. Where it crosses with slope zero, as $x|x|/2$ does, the width is $2\sqrt{2\varepsilon}$, which is far larger. Remember this for Example 1.
#
# </details>

# %% [markdown]
# ## 6. Break it: no test on the free boundary
#
# Suppose we ask for the equation only where $u \ne 0$. Then we may put the zero at *any* point $s$ and solve on its two sides separately, which is how the opening picture was made. The two parabolas that vanish at $s$ and take the boundary values arrive there with different slopes.


# %%
def kink(s):
    """The slope just right of the zero s, minus the slope just left of it."""
    left = 1 / (1 + s) - (1 + s) / 4  # −4u″ = 2 and u(−1) = −1
    right = 1 / (1 - s) + (1 - s)  # −u″ = 2 and u(1) = 1
    return right - left


zero = brentq(kink, -0.99, 0.99)
check_claim(np.isclose(problem.exact(zero), 0), "this is the zero of the exact solution")
print(f"There is no kink if the free boundary is at {zero:.2f}.")

# %% tags=["drawing"]
# Draw the kink against the place of the zero, and the curve without one.
s, x = np.linspace(-0.85, 0.75, 200), np.linspace(-1, 1, 401)
only_the_middle = (np.diff(kink(s)) > 0).all() and abs(zero - zeros[1]) < 1e-4
check_claim(only_the_middle, "only the middle curve of the opening picture has no kink")
fig, (left, right) = labs.subplots(2, height=2.9)
left.axhline(0, color=GREY, lw=0.8)
left.plot(s, kink(s))
left.plot(zero, 0, "o", color=GREEN, markersize=8)
left.set(xlabel="the zero s", ylabel="kink", title="Peaks to the left, valleys to the right")
labs.draw_phases(right, x, problem.exact(x))
right.set(xlabel="x", ylabel="u", title="The viscosity solution")
labs.show(fig, "The kink rises through zero once. The curve with its zero there looks smooth.")

# %% [markdown]
# Without the test at $u = 0$ there is a solution for every $s$. With it, only one is left: the middle one of the opening picture. (Other problems keep several even then: see notebook 09.)
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1.1 · A switch without corners (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Write a switch that, like $H$, is 0 for $v \le -\varepsilon$, is 1 for $v \ge \varepsilon$ and never falls, but has a continuous derivative. Any such function passes, unless it is so steep that it looks like a jump. `v` is an array.
#
# </blockquote>


# %%
def smooth_switch(v, eps):
    raise NotImplementedError


check("smooth_switch", smooth_switch)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Let $t$ be $v/\varepsilon$ clipped to ${[-1, 1]}$. Which familiar function rises over that interval and is flat at both ends?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# $\sin(\pi t/2)$ rises from $-1$ to $1$ and has zero slope at $t = \pm 1$, where it meets the constant parts.
#
# ```python
# def smooth_switch(v, eps):
#     t = np.clip(v / eps, -1, 1)
#     return (1 + np.sin(np.pi * t / 2)) / 2
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 1.2 · Isaacs operators are elliptic (pencil, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Suppose that every $B = -A_{\alpha\beta}$ has its eigenvalues in $[\lambda, \Lambda]$. Prove A2 with $\lVert P \rVert = \operatorname{Tr} P$. Deduce that the blend $H F_1 + (1 - H) F_2$ satisfies A2 for every $H \in [0, 1]$.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Do one matrix first, in a basis of eigenvectors of $P$. Then recall that max and min preserve inequalities, and commute with adding a constant.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Write $P = \sum_i \nu_i\, e_i e_i^\top$ with $\nu_i \ge 0$ and unit vectors $e_i$. Then $\operatorname{Tr}(BP) = \sum_i \nu_i\, e_i^\top B e_i$ lies between $\lambda \operatorname{Tr} P$ and $\Lambda \operatorname{Tr} P$. Hence, for every matrix in the table,
#
# $$
# \operatorname{Tr}(AM) - \Lambda \operatorname{Tr} P \le \operatorname{Tr}\bigl(A(M + P)\bigr) \le \operatorname{Tr}(AM) - \lambda \operatorname{Tr} P .
# $$
#
# Take the min over $\beta$ and the max over $\alpha$ of all three sides to get A2. For the blend, multiply the inequalities of $F_1$ by $H$ and those of $F_2$ by $1 - H$, and add.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 1.3 · Pucci's operator in closed form (computer, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Compute the maximum of $-\operatorname{Tr}(BM)$ over *all* symmetric $B$ with eigenvalues in $[\lambda, \Lambda]$, for a symmetric matrix `M` of any size. (`ft.pucci` approximates it by sampling angles.)
#
# </blockquote>


# %%
def pucci_max(M, lam, Lam):
    raise NotImplementedError


check("pucci_max", pucci_max)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# In a basis of eigenvectors of $M$ only the diagonal entries of $B$ matter, and each may be anything in $[\lambda, \Lambda]$. `np.linalg.eigvalsh` gives the eigenvalues.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# In that basis $-\operatorname{Tr}(BM) = -\sum_i b_{ii}\,\mu_i$. Each term is largest with $b_{ii} = \lambda$ if $\mu_i > 0$ and $b_{ii} = \Lambda$ otherwise, and a diagonal $B$ attains all of these at once.
#
# ```python
# def pucci_max(M, lam, Lam):
#     mu = np.linalg.eigvalsh(M)
#     return -np.sum(np.where(mu > 0, lam, Lam) * mu)
# ```
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - Each phase has an elliptic operator, a max of mins of linear diffusions.
# - A viscosity solution is judged by the smooth functions that touch it; that rules out kinks on the free boundary.
# - A ramp of half-width $\varepsilon$ removes the jump, and freezing $v$ turns the problem into the fixed-point equation $u = Tu$.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [00 · Start here](00_start_here.ipynb) &emsp; Next: [02 · Monotonicity](02_monotonicity.ipynb)
