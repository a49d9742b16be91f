# %% [markdown]
# # 05 · The Schauder fixed point
#
# **We can solve the problem for any frozen $v$. Why is there a $v$ that gives itself back, and will iteration find it?**
#
# After this lesson you can check the hypotheses of Schauder's theorem for $T$, read a cobweb diagram, and say what damping does.
#
# **Time:** 45 minutes. **In the paper:** Proposition 5, Corollary 1, and the outer loop of Algorithm 1.

# %% tags=["drawing"]
# Draw three guesses v, and the solution T v that each of them gives.
import numpy as np

from freetrans_nb import Scheme, drawing, examples

scheme = Scheme(examples.two_phases(), n=101)
x = scheme.grid.axes[0]
guesses = (x - 2 * (1 - x**2), x + 0.8 * np.sin(2 * np.pi * x), x + 3 * (1 - x**2) ** 0.5)
fig, axes = drawing.subplots(3, height=3, sharey=True)
for ax, v in zip(axes, guesses, strict=True):
    ax.plot(x, v, "--", color=drawing.GREY, label="v")
    drawing.draw_phases(ax, x, scheme.T(v), "T v")
    ax.set(xlabel="x")
axes[0].set(ylabel="value")
axes[0].legend()
fig.suptitle("Each guess v gives back another function. Does any give back itself?")
drawing.show(fig, "Three dashed guesses. Each differs from the solution that it gives.")

# %%
from itertools import cycle

import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. Feed the answer back in
#
# $Tv$ solves the scheme with the phases read off $v$. We want them read off the solution itself. That is the **coupled** scheme $G^u(u) = 0$, which says $u = Tu$. The obvious attempt is to repeat $v \leftarrow Tv$. Here it is on the problem of notebook 01.

# %%
problem, n, steps = ft.examples.two_phases(), 101, 10
scheme = ft.Scheme(problem, n)
x = scheme.grid.axes[0]

iterates = [x - 2 * (1 - x**2)]
for _ in range(steps):
    iterates.append(scheme.T(iterates[-1]))
updates = abs(np.diff(iterates, axis=0)).max(axis=1)

picard = ft.solve(problem, n, guess=iterates[0], method="picard", n_max=steps, quiet=True)
check_claim(np.allclose(iterates[-1], picard.u, atol=1e-6), "method='picard' ends at the same v")
check_claim(updates[-1] < updates[0] / 100, "the iterates settle")

# %% tags=["drawing"]
# Draw the iterates and their updates.
fig, (left, right) = labs.subplots(2, height=3)
for n, alpha in [*[(0, 0.25), (1, 0.45), (2, 0.65)][:steps], (steps, 1)]:
    left.plot(x, iterates[n], color=INK, alpha=alpha, label=f"n = {n}")
left.set(xlabel="x", ylabel="vₙ", title="The iterates", ylim=(-2.3, 2.4))
left.legend(ncols=4, loc="upper center", columnspacing=0.8, handlelength=1.2)
right.semilogy(range(1, steps + 1), updates, "o-")
right.set(xlabel="outer step n", ylabel="‖vₙ − vₙ₋₁‖", title="The size of each update")
labs.show(fig, "The iterates settle on one curve, and the updates fall geometrically.")

# %% [markdown]
# It works here. But $T$ need not be a contraction, so Banach's theorem (notebook 04) is of no use. We need a theorem that asks for less.
#
# ## 2. Schauder's theorem

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (Schauder).** Take a non-empty, closed, convex set in a complete normed space. A continuous map of the set into itself has a fixed point, provided that its image is *precompact*: every sequence in the image has a convergent subsequence.
#
# </blockquote>

# %% [markdown]
# For the PDE, the space would be that of the continuous functions on $\overline\Omega$. Ours is that of the grid functions, which are vectors with one entry for each node. Both carry the max norm. For the set, take all grid functions whose values lie between the lowest point of the lower barrier and the highest point of the upper barrier of notebook 03:
#
# $$
# \mathcal{B}_h = \{\, v : \min \underline w \le v(x) \le \max \overline w \text{ at every node} \,\}.
# $$
#
# It is a cube with one axis for each node, so it is closed and convex.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition 5.** $T$ maps $\mathcal{B}_h$ into itself, is continuous, and has a precompact image.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* We check the three claims in turn.
#
# - *Invariance.* The barriers trap $Tv$ whatever $v$ is (Proposition 4).
# - *Continuity.* Let $v_n \to v$. The $Tv_n$ are bounded, so any subsequence has a further one that converges, to some $u$. Since $G^v(u)$ is continuous in both $v$ and $u$, the limit solves $G^v(u) = 0$. That equation has only one solution, so $u = Tv$ every time, and $Tv_n \to Tv$.
# - *Compactness.* A bounded set in finitely many dimensions is precompact. ∎
#
# </blockquote>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Corollary 1.** There is a $u \in \mathcal{B}_h$ with $G^u(u) = 0$.
#
# </blockquote>

# %% [markdown]
# In finitely many dimensions compactness is automatic, and Schauder's theorem is **Brouwer's**: a continuous map of a non-empty, closed, bounded, convex set into itself has a fixed point.
#
# For the PDE, compactness needs a proof. It holds because $T$ *smooths*: however rough $v$ is, $Tv$ cannot oscillate fast. In one dimension its slope stays bounded on all grids, as the third panel below shows and notebook 12 proves. Notebook 13 proves a weaker bound that serves in the plane. In three dimensions such a bound depends on the stencil; section 9 of that notebook says what we know.

# %% tags=["check"]
# Check the three properties of T on samples.
rng = np.random.default_rng(5)
top = ft.Barriers(scheme).C1  # B_h is the cube |v| ≤ top

noise = [np.clip(c + rng.uniform(-top, top, len(x)), -top, top) for c in np.linspace(-top, top, 9)]
assert all(abs(scheme.T(v)).max() <= top for v in noise)  # invariance

nudges = np.logspace(-5, 0, 11)
moves = [abs(scheme.T(picard.u + nudge) - scheme.T(picard.u)).max() for nudge in nudges]
check_claim((moves <= nudges).all(), "T v moves little when v does")

sizes, slopes = [33, 129, 513, 2049], []
for n in sizes:
    fine, v = ft.Scheme(scheme.problem, n), rng.uniform(-top, top, n)
    slopes.append(abs(np.diff([v, fine.T(v)])).max(axis=1) / fine.grid.h)
rough, smooth = np.transpose(slopes)
check_claim(smooth.max() < 3, "the slope of T v stays small")

# %% tags=["drawing"]
# Draw the three properties of T.
fig, (invariance, continuity, smoothing) = labs.subplots(3)
for v in noise:
    (dots,) = invariance.plot(x, v, ".", color=GREY, alpha=0.6, markersize=2)
    (curve,) = invariance.plot(x, scheme.T(v), color=INK, lw=0.8, zorder=3)
edges = invariance.hlines([-top, top], -1, 1, color=GREEN)
compact = {"ncols": 3, "columnspacing": 0.7, "handlelength": 1, "loc": "upper center"}
invariance.legend([dots, curve, edges], ["v", "T v", "edge"], **compact)
invariance.set(xlabel="x", ylabel="value", title="Invariance", ylim=(-2.3, 3.2))

continuity.loglog(nudges, moves, "o-")
continuity.set(xlabel="‖w − v‖", ylabel="‖T w − T v‖", title="Continuity")

smoothing.loglog(sizes, rough, "s--", color=GREY, label="random v")
smoothing.loglog(sizes, smooth, "o-", color=INK, label="T v")
smoothing.set(xlabel="nodes N", ylabel="steepest slope", title="Smoothing, in one dimension")
smoothing.legend(loc="center right")
labs.show(fig, "T keeps noise inside the cube, moves little when v does, and has bounded slopes.")

# %% [markdown]
# ## 3. One unknown: T is a curve
#
# Take three nodes on ${[-1, 1]}$, so that $h = 1$ and only the middle value is unknown. Let $F_1 = -a_1 u''$ and $F_2 = -a_2 u''$, with constant $f$ and $g$. The scheme is $\varepsilon u - a\,(2g - 2u) = f$, so
#
# $$
# Tv = \frac{f + 2ag}{\varepsilon + 2a}, \qquad a = H(v)\,a_1 + \bigl(1 - H(v)\bigr)\,a_2 .
# $$
#
# Now Schauder's theorem is the intermediate value theorem: a continuous curve that stays in a square must cross its diagonal. Our example has $a_1 = 4$, $a_2 = 1$, $f = 1$ and $g = -0.45$.

# %%
a1, a2, f, g, eps = 4, 1, 1, -0.45, 0.1


def T(v, switch=ft.switch):
    H = switch(v, eps)
    a = H * a1 + (1 - H) * a2
    return (f + 2 * a * g) / (eps + 2 * a)


problem = ft.Problem(ft.linear(-a1), ft.linear(-a2), f, g, ft.Box((-1, 1)))
tiny = ft.Scheme(problem, n=3, eps=eps)
difference = max(abs(T(v) - tiny.T(v)[1]) for v in np.linspace(-0.3, 0.3, 25))
check_claim(difference < 1e-8, "this formula is the scheme's T")
print(f"The formula and the helper module's T differ by {difference:.8f}.")

# %% [markdown]
# A **cobweb** draws the iteration: go vertically from $v$ to the curve, then horizontally to the diagonal, and repeat.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** With the wide ramp below, the cobweb spirals into the fixed point. Narrow the ramp to $\varepsilon = 0.1$, and the curve will still cross the diagonal. Will the cobweb still get there? What if you start very close?
#
# </blockquote>

# %%
labs.CobwebLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# No: each step overshoots by more than it corrects, because the curve falls too steeply. A wider ramp flattens the curve, and the damping $\theta$ shortens the step; try both. For small $\varepsilon$, the second problem in the menu has three crossings. At the middle one the curve *rises* faster than the diagonal, and no damping helps; notebook 09 takes that up.
#
# </details>

# %% [markdown]
# Write $T'$ for the slope of the curve at a fixed point $u$. For a small error $e$ we have $T(u + e) \approx u + T'e$, so each step multiplies the error by $T'$. **Damping**, $v \leftarrow v + \theta\,(Tv - v)$ with $0 < \theta < 1$, changes that factor to $1 + \theta\,(T' - 1)$, which lies between $-1$ and $1$ when
#
# $$
# T' < 1 \quad \text{and} \quad \theta < \frac{2}{1 - T'} .
# $$
#
# ## 4. Many unknowns
#
# Now we take the same problem on a real grid, with $N = 101$.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** The $Tv$ below is just positive in the middle, so at the next step the strong diffusion will act there. Will the next $Tv$ be higher or lower, and by a little or by a lot? <span class="live">Move on by one step, and then press play.</span>
#
# </blockquote>

# %%
labs.PlayerLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# Lower, by a lot. The strong diffusion flattens the solution, until all of it is below zero. That switches the strong diffusion off, and the solution springs back up. This repeats for ever, unless you damp the steps.
#
# </details>

# %% [markdown]
# We call this problem the **cycling case**. With many unknowns, $T(u + e) \approx u + T'e$ still holds, but $T'$ is a matrix: its entry $(i, j)$ says how $Tv$ at node $i$ responds to $v$ at node $j$. To find it, let $J$ and $D$ be the derivatives of $G^v(u)$ in $u$ and in $v$. Differentiating $G^v(Tv) = 0$ in $v$ gives $J\,T' + D = 0$, so
#
# $$
# T' = -J^{-1} D .
# $$
#
# Each eigenvalue of $T'$ acts as the slope for one shape of error. Here they are real and below 1, so the most negative one decides how much we must damp. On a finer grid $\varepsilon = 1.2\,h$ is smaller, so the ramp is steeper, and so is $T$.


# %%
def updates_with_damping(scheme, theta):
    v, sizes = np.zeros(scheme.grid.shape), []
    for _ in range(100):
        step = scheme.T(v) - v
        v += theta * step
        sizes.append(abs(step).max())
    return sizes


cycling, runs = ft.examples.cycling(), {}
for n in (101, 401):
    s = ft.solve(cycling, n, quiet=True)  # the default method does find the fixed point
    J = s.scheme.jacobian(s.u, v=s.u).toarray()
    D = s.scheme.jacobian(s.u).toarray() - J  # the coupled scheme has the derivative J + D
    eigenvalues = np.linalg.eigvals(-np.linalg.solve(J, D))
    real = abs(eigenvalues.imag).max() < 1e-6
    check_claim(real and eigenvalues.real.max() < 1, "the eigenvalues are real and below 1")
    slope = eigenvalues.real.min()
    limit = 2 / (1 - slope)
    print(f"N = {n}: u(0) = {s.u[n // 2]:.5f}, slope {slope:.2f}, so we need θ < {limit:.2f}")
    runs[n] = {theta: updates_with_damping(s.scheme, theta) for theta in (1, 0.2, 0.1)}
    for theta, sizes in runs[n].items():
        settles = sizes[-1] < max(0.9 * min(sizes[: len(sizes) // 2]), 1e-8)
        check_claim(settles == (theta < limit), "a run settles if θ is below the limit")

# %% tags=["drawing"]
# Draw the updates for each damping.
fig, axes = labs.subplots(len(runs), sharey=True, squeeze=False)
for ax, n in zip(axes.flat, runs, strict=True):
    for (theta, sizes), line in zip(runs[n].items(), cycle(["-", "--", ":"])):
        ax.semilogy(range(1, len(sizes) + 1), sizes, line, label=f"θ = {theta}")
    ax.set(xlabel="outer step n", ylabel="‖T v − v‖", title=f"N = {n}", ylim=(1e-8, 1))
axes.flat[0].legend()
labs.show(
    fig, "Undamped, neither run settles. Damping by 0.2 cures the coarse grid but not the fine one."
)

# %% [markdown]
# So a damping that works on one grid may fail on a finer one, and the slope that would tell us how much to damp is known only at the solution. The default method of `ft.solve` therefore does not damp. It follows $v \leftarrow Tv$ while that works. Where that cycles, it freezes the switch only at the nodes where freezing cannot cause an overshoot. If that does not settle either, it starts again from a barrier, from where such steps always converge. (The proof is beyond the core, in notebook 11.)
#
# ## 5. Break it: a switch with a jump
#
# Continuity of $T$ came from the ramp. Put the abrupt switch back, with $H(0) = 0$.


# %%
def abrupt(v, eps):
    return np.where(v > 0, 1.0, 0.0)


v = np.linspace(-0.4, 0.4, 800)
opposite_signs = (T(v, abrupt) * v < 0).all() and T(0.0, abrupt) > 0
check_claim(opposite_signs, "the graph leaps over the diagonal at v = 0")

# %% tags=["drawing"]
# Draw T with the ramp and with the jump.
fig, ax = labs.subplots()
ax.plot(v, v, color=GREY, lw=1, label="diagonal")
ax.plot(v, T(v), color=GREEN, label="T with the ramp")
ax.plot(v[v < 0], T(v[v < 0], abrupt), "--", color=RED, label="T with a jump")
ax.plot(v[v > 0], T(v[v > 0], abrupt), "--", color=RED)
ax.plot([0, 0], [T(1, abrupt), T(-1, abrupt)], ":", color=RED, label="the jump, filled in")
ax.set(xlabel="v", ylabel="T v")
ax.legend()
labs.show(fig, "With the ramp, T crosses the diagonal. With a jump, it leaps over the diagonal.")

# %% [markdown]
# The graph leaps over the diagonal, so this $T$ has no fixed point. The fault lies in our choice of $H(0)$. At $u = 0$ the second difference is $2g$, so $F_2 = 0.9 \le f \le F_1 = 3.6$, and $u = 0$ passes the test of notebook 01 for the free boundary. One blend of the two fits exactly, with $H = 1/27$. *Filling in the jump*, by letting $H(0)$ be any number in $[0, 1]$, restores a fixed point. The ramp finds that number by itself as $\varepsilon \to 0$.

# %% tags=["check"]
# Check those numbers, and tabulate the switch at the solution as ε shrinks.
F1, F2 = -a1 * 2 * g, -a2 * 2 * g
check_claim(np.allclose([F2, F1], [0.9, 3.6]), "F₂ = 0.9 and F₁ = 3.6 at u = 0")
check_claim(np.isclose(T(0.0, switch=lambda v, eps: 1 / 27), 0), "H = 1/27 fits exactly")

for width in (0.1, 0.01, 0.001):
    u = ft.solve(ft.examples.cycling(), n=3, eps=width, quiet=True).u[1]
    print(f"ε = {width:<6} u = {u:.5f}   H(u) = 1/{1 / ft.switch(u, width):.1f}")

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 5.1 · Know when to stop (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# `T` is a function on arrays. Starting from the array `v`, run the iteration with the damping `theta`. Return the first iterate, which may be `v` itself, with $\lVert Tv - v \rVert \le$ `tol` in the max norm.
#
# </blockquote>


# %%
def damped_solve(T, v, theta, tol):
    raise NotImplementedError


check("damped_solve", damped_solve)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Test before you step. The distance between two iterates is not $\lVert Tv - v \rVert$: what is it?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def damped_solve(T, v, theta, tol):
#     while abs(T(v) - v).max() > tol:
#         v = v + theta * (T(v) - v)
#     return v
# ```
#
# Two iterates differ by only $\theta\,\lVert Tv - v \rVert$. A test on that difference stops too early, and the more so the smaller $\theta$ is.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 5.2 · The slope of T (pencil, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# For one unknown, show that on the ramp
#
# $$
# T'(v) = -\frac{(a_1 - a_2)\,(Tv - g)}{\varepsilon\,(\varepsilon + 2a)} .
# $$
#
# In the cycling case on this one grid, what happens to the damping that you need as $\varepsilon \to 0$?
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Differentiate $(\varepsilon + 2a)\,Tv = f + 2ag$ with respect to $v$. On the ramp, $H' = 1/2\varepsilon$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Differentiating gives $(\varepsilon + 2a)\,T' + 2a'\,Tv = 2a'g$, with $a' = (a_1 - a_2)/2\varepsilon$. Solve for $T'$.
#
# In the cycling case $T$ is positive to the left of the ramp and negative to its right, so for small $\varepsilon$ the fixed point is on the ramp and tends to 0. Then $Tv - g \to -g > 0$, while $a$ stays between $a_2$ and $a_1$. So $T'$ is negative and of size $1/\varepsilon$, and $\theta < 2/(1 - T')$ must shrink in proportion to $\varepsilon$.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 5.3 · Make the proof an algorithm (computer, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# `T` is a continuous function that maps the interval [`low`, `high`] into itself, and may be very steep. Return a `v` with $|Tv - v| \le 10^{-8}$, calling `T` at most 500 times. Why does your method not carry over to many unknowns?
#
# </blockquote>


# %%
def fixed_point(T, low, high):
    raise NotImplementedError


check("fixed_point", fixed_point)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# What sign does $Tv - v$ have at each end? How is the intermediate value theorem proved?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Invariance gives $Tv - v \ge 0$ at `low` and $Tv - v \le 0$ at `high`. Bisection keeps that true on an ever shorter interval.
#
# ```python
# def fixed_point(T, low, high):
#     for _ in range(60):
#         middle = (low + high) / 2
#         if T(middle) >= middle:
#             low = middle
#         else:
#             high = middle
#     return low
# ```
#
# With many unknowns, $Tv - v$ is a vector, and one value of it no longer tells which half of the cube holds a fixed point.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - The barriers make $\mathcal{B}_h$ invariant and the ramp makes $T$ continuous, so a fixed point exists.
# - Existence is not convergence: Schauder's theorem says neither that the fixed point is unique nor that $v \leftarrow Tv$ finds it.
# - The iteration cycles when $T$ falls too steeply; damping helps, but a finer grid may need more of it.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [04 · The Euler map](04_euler_map.ipynb) &emsp; Next: [06 · Consistency and convergence](06_convergence.ipynb)
