# %% [markdown]
# # 04 · The Euler map
#
# **Why does so simple an iteration as $u \leftarrow u - \rho\,G(u)$ solve a nonlinear system, and why is it so slow?**
#
# After this lesson you can derive the CFL bound on $\rho$, predict both the blow-up and the cost of the iteration, and replace it by a much faster one.
#
# **Time:** 45 minutes. **In the paper:** the end of section 2, and the inner loop of Algorithm 1.

# %% tags=["drawing"]
# Draw a jagged guess as the iteration goes on.
import numpy as np

from freetrans_nb import Scheme, drawing, examples

scheme = Scheme(examples.example1(), n=41)
x = scheme.grid.axes[0]
v, noise = examples.u_star(x), np.random.default_rng(4).uniform(-0.2, 0.2, 39)
u, done = x / 2 + np.pad(0.7 * (1 - x[1:-1] ** 2) + noise, 1), 0
fig, axes = drawing.subplots(4, height=2.9, sharey=True)
for ax, m in zip(axes, (0, 30, 1000, 8000), strict=True):
    for _ in range(m - done):
        u = u - 0.05 * scheme.grid.h**2 * scheme.G(u, v)
    done = m
    ax.plot(x, u, label="u")
    ax.plot(x, scheme.T(v), "--", color=drawing.GREEN, label="solution")
    ax.set(xlabel="x", xticks=[-1, 0, 1], title=f"after {m:,} steps")
axes[0].set(ylabel="u", title="the guess")
axes[-1].legend(loc="upper left")
drawing.show(fig, "A jagged curve is smooth after thirty steps, but takes thousands to arrive.")

# %%
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import INK, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. Let the solution relax
#
# Throughout this lesson $v$ is frozen, and we want $Tv$, the solution of $G^v(u) = 0$. Add a time derivative: $\partial_t u = -G^v(u)$ is a nonlinear heat equation, and $Tv$ is its steady state. One explicit Euler step of length $\rho$ is the **Euler map**
#
# $$
# S(u) = u - \rho\,G^v(u) \quad \text{at the unknowns,} \qquad S(u) = g \quad \text{at the boundary nodes.}
# $$
#
# We use the paper's Example 1: $F_1(M) = \max(-3M, -2M)$, $F_2(M) = \max(-M, -2M)$ and $g = x/2$. We freeze $v$ at its exact solution $x|x|/2$, and take the source that this gives, $f = -2\operatorname{sign} x$.

# %%
problem, v = ft.examples.example1(), ft.examples.u_star
n = 41
scheme = ft.Scheme(problem, n)
x, h, eps = scheme.grid.axes[0], scheme.grid.h, scheme.eps
H, f = ft.switch(scheme.unknowns(v), eps), scheme.system.f


def S(u, rho):
    M = (u[2:] - 2 * u[1:-1] + u[:-2]) / h**2
    F1, F2 = np.maximum(-3 * M, -2 * M), np.maximum(-M, -2 * M)
    G = eps * u[1:-1] + H * F1 + (1 - H) * F2 - f
    return u - rho * np.pad(G, 1)  # the two ends keep their values


rng = np.random.default_rng(4)
start = x / 2 + np.pad(0.7 * (1 - x[1:-1] ** 2) + rng.uniform(-0.2, 0.2, n - 2), 1)
rho = 0.05 * h**2
agree = np.allclose(S(start, rho), start - rho * scheme.G(start, v))
check_claim(agree, "S is the Euler map of `problem`")

u = start
for _ in range(8000):
    u = S(u, rho)
print(f"After 8000 steps, ‖u − T v‖ = {abs(u - scheme.T(v)).max():.3f}.")

# %% [markdown]
# That is the run in the opening picture. The wiggles vanish almost at once. The smooth part of the error takes thousands of steps. Section 4 explains both.
#
# ## 2. Contraction under the CFL bound
#
# Write out one step for a single diffusion $-a\,u''$:
#
# $$
# S(u)_i = \Bigl(1 - \rho\varepsilon - \frac{2\rho a}{h^2}\Bigr) u_i + \frac{\rho a}{h^2}\,(u_{i+1} + u_{i-1}) + \rho f_i .
# $$
#
# The neighbours have positive coefficients because the scheme is monotone. The node's own coefficient is non-negative only if $\rho$ is small. For a general stencil with weights $w_e$, and the worst matrix of either operator, that is the **CFL bound** (after Courant, Friedrichs and Lewy):
#
# $$
# \rho\,\Bigl(\varepsilon + \frac{2}{h^2} \max_A \sum_e w_e\Bigr) \le 1 .
# $$

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (contraction).** Under the CFL bound, $\lVert S(u) - S(w) \rVert \le (1 - \rho\varepsilon)\,\lVert u - w \rVert$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Fix one matrix of each operator. The step is then affine, and none of its coefficients is negative, so it preserves order. $S$ is built from such steps by mins and maxes, so it preserves order too. Adding a constant $c$ to $u$ adds $(1 - \rho\varepsilon)\,c$ to $S(u)$ at each unknown. With $c = \lVert u - w \rVert$ we have $u \le w + c$, and so $S(u) \le S(w) + (1 - \rho\varepsilon)\,c$. Now swap $u$ and $w$. ∎
#
# </blockquote>

# %% [markdown]
# A map that shrinks all distances by a fixed factor $q < 1$ is a **contraction**. Each step of its iteration is at most $q$ times as long as the one before, so the steps add up like a geometric series. The iterates thus get arbitrarily close to each other: they form a *Cauchy sequence*. A space with a norm is **complete** if every such sequence has a limit in it.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (Banach).** A contraction of $\mathbb{R}^n$, or of any complete normed space, has exactly one fixed point, and its iterates converge to that point from any start.
#
# </blockquote>

# %% [markdown]
# The fixed points of $S$ are the solutions of $G^v(u) = 0$, so there is exactly one. This is the proof that $Tv$ *exists*.
#
# In Example 1 the strongest diffusion is 3, so the bound is just under $h^2/6$. The paper's $\rho = 0.05\,h^2$ is well inside it.

# %%
cfl = 1 / (eps + 2 * 3 / h**2)
check_claim(np.isclose(cfl, scheme.cfl), "this step is the CFL bound of `problem`")

passed = 0
for _ in range(1000):
    u, w = x / 2 + np.pad(rng.normal(size=(2, n - 2)), [(0, 0), (1, 1)])
    contracts = abs(S(u, cfl) - S(w, cfl)).max() <= (1 - cfl * eps) * abs(u - w).max() + 1e-12
    passed += contracts and (S(np.maximum(u, w), cfl) >= S(u, cfl) - 1e-12).all()
check_claim(passed == 1000, "S contracts and preserves order")
print(f"At ρ = {cfl / h**2:.4f} h², S contracts and preserves order on {passed} of 1000 pairs.")

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** The lab follows the error of a run. Will it blow up as soon as $\rho$ passes the bound? What shape will the error have when it does?
#
# </blockquote>

# %%
labs.EulerLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# No: on this grid it converges up to $0.21\,h^2$. From $0.22\,h^2$ a sawtooth breaks out in the positive phase, $x > 0$, and flips at each step. The lab draws the last step that fits the panel, with the one before it. Section 6 explains all this.
#
# </details>

# %% tags=["check"]
# Check the explanation.
lab = labs.EulerLab()
for step, status in ((0.21, "each step removes"), (0.22, "Blew up")):
    lab.set(rho=step)
    assert status in lab.status
lab.close()

# %% [markdown]
# ## 3. The proved rate and the true one
#
# In the lab the error falls far faster than proved. The proof used only the term $\varepsilon u$. It ignored the diffusion, which drains the error through the boundary. Near $Tv$, a step multiplies the error by $I - \rho J$, where $J$ is the derivative of $G^v$. The slowest part of the error therefore shrinks by the factor $1 - \rho\mu$, where $\mu$ is the smallest eigenvalue of $J$. For a constant diffusion $a$ on ${[-1, 1]}$, that part is $\cos(\pi x/2)$, so $\mu \approx \varepsilon + a\pi^2/4$.

# %%
Tv = scheme.T(v)
u = start
for _ in range(20_000):
    u = S(u, rho)
    if abs(u - Tv).max() < 1e-4:  # only the slowest part is left, and it is not yet round-off
        break
observed = 1 - abs(S(u, rho) - Tv).max() / abs(u - Tv).max()
mu = np.linalg.eigvals(scheme.jacobian(Tv, v).toarray()).real.min()

check_claim(np.isclose(observed, rho * mu, rtol=0.01), "one step removes the share ρμ")
print("share of the error that one step removes")
print(f"  proved, ρε:     {rho * eps:.1e}")
print(f"  predicted, ρμ:  {rho * mu:.1e}")
print(f"  observed:       {observed:.1e}")

# %% [markdown]
# ## 4. Why the work grows like h⁻²
#
# The *fastest* part of the error is the sawtooth $(-1)^i$. A step multiplies it by about $1 - 4a\rho/h^2$ (section 6). So wiggles die in a few steps, but $\rho$ must shrink like $h^2$. The *slowest* part then loses only the share $\rho\mu \sim h^2$ in each step. So halving $h$ takes four times the steps, each on $2^d$ times the nodes.

# %% tags=["drawing"]
# Draw the number of steps against h.
linear = ft.Problem(ft.linear(-2), ft.linear(-2), 1.0, 0.0, ft.Box((-1, 1)))
sizes = np.array([11, 21, 41, 81])
budget = {"m_max": 100, "n_max": 10_000, "tol": 1e-6, "stop_early": True, "quiet": True}
steps = [ft.solve(linear, n, method="euler", **budget).euler_steps for n in sizes]
mesh = 2 / (sizes - 1)
slope = np.polyfit(np.log(mesh), np.log(steps), 1)[0]
check_claim(abs(slope + 2) < 0.05, "the number of steps grows like h⁻²")

fig, ax = labs.subplots(height=3)
ax.loglog(mesh, steps, "o-")
labs.draw_slope(ax, mesh, through=1.8 * steps[-1], order=-2, label="slope −2")
labs.label_log_ticks(ax, mesh)
ax.set(xlabel="h", ylabel="Euler steps", title="Steps to solve εu − 2u″ = 1 to six digits")
labs.show(fig, "On logarithmic axes, the number of steps against h is a line of slope minus two.")

# %% [markdown]
# ## 5. The remedy: policy iteration
#
# The equation is nonlinear only because we do not know which matrix wins at each node. Call that choice a **policy**. Given a policy, the equation is linear and we can solve it outright. Given a solution, we can read off a better policy. Alternate the two.
#
# In Example 1, $F_1(M) = -a_1 M$ with $a_1 = 3$ where $M < 0$ and $a_1 = 2$ elsewhere; likewise $a_2$ is 2 or 1.

# %%
second_difference = (np.eye(n, k=1) - 2 * np.eye(n) + np.eye(n, k=-1))[1:-1] / h**2

u, solves = start.copy(), 0
while abs(scheme.G(u, v)).max() > 1e-12 / h**2 and solves < 50:
    M = second_difference @ u
    a = H * np.where(M < 0, 3, 2) + (1 - H) * np.where(M < 0, 2, 1)  # the policy
    J = eps * np.eye(n - 2) - a[:, None] * second_difference[:, 1:-1]
    u[1:-1] -= np.linalg.solve(J, eps * u[1:-1] - a * M - f)
    solves += 1

check_claim(np.allclose(u, Tv), "these lines find T v")
print(f"After {solves} linear solves, ‖u − T v‖ = {abs(u - Tv).max():.6f}.")

# %% [markdown]
# This is Newton's method for a piecewise linear equation, and in practice its number of steps hardly depends on $h$. For a pure max, as here, it always converges. For a max of mins, changing both players' choices at once can cycle; `scheme.T` then holds the maximiser's choice until the minimiser has nothing left to gain, which cannot cycle.
#
# ## 6. Break it: step past the bound
#
# The sawtooth $(-1)^i$ has the second difference $-4(-1)^i/h^2$. For a single diffusion $a$, one step multiplies it by $1 - \rho\,(\varepsilon + 4a/h^2)$, and that passes $-1$ almost exactly at the CFL bound.

# %% tags=["check"]
# Check that a little noise dies away just under the bound, and grows just over it.
bound = ft.Scheme(linear, n=41).cfl
exact = ft.solve(linear, n=41).u
noisy = exact + rng.uniform(-0.01, 0.01, 41)

short, errors = {"n_max": 1, "m_max": 110, "quiet": True}, {}
for share in (0.98, 1.02):
    run = ft.solve(linear, n=41, method="euler", rho=share * bound, guess=noisy, **short)
    errors[share] = run.u - exact
    check_claim((abs(errors[share]).max() > 0.01) == (share > 1), "the bound divides the two cases")

# %% tags=["drawing"]
# Draw the two errors.
fig, axes = labs.subplots(2, height=2.9, sharey=True)
for ax, share, colour in zip(axes, errors, (INK, RED), strict=True):
    ax.plot(run.grid.axes[0], errors[share], ".-", color=colour, lw=1)
    ax.set(xlabel="x", ylabel="error after 110 steps", title=f"ρ = {share} × the CFL bound")
labs.show(fig, "Just under the bound the error has died away. Just over it, a sawtooth has grown.")

# %% [markdown]
# Why, then, does the lab of section 2 converge a little beyond $h^2/6$? The bound must allow for the strongest diffusion, $a = 3$, which $F_1$ has where $u$ is concave. Our $Tv$ is concave only for $x \le 0$, where $H \le 1/2$, so its blend with the 2 of $F_2$ is at most $2.5$.
#
# Near $Tv$ a step multiplies the error by $I - \rho J$. So the true **threshold** is the $\rho$ at which $\rho$ times the largest eigenvalue of $J$ reaches 2. Beyond it a small sawtooth grows, however good the guess. Here it is for this lesson's grid, which is finer than the lab's.

# %%
threshold = 2 / np.linalg.eigvals(scheme.jacobian(Tv, v).toarray()).real.max()
print(f"CFL bound {cfl / h**2:.3f} h², predicted threshold {threshold / h**2:.3f} h²")

# %% [markdown]
# ### A large sawtooth
#
# Below the threshold a run is safe only near $Tv$. A *large* sawtooth sets the sign of $\delta u$ itself, and so changes the diffusion. Take one of amplitude $c$ in the positive phase, and keep only the diffusion in $G$.
#
# - At a peak $\delta u = -4c/h^2$, so $a = 3$. A step lowers the peak by $3 \cdot 4c\rho/h^2$.
# - At a trough $\delta u = +4c/h^2$, so $a = 2$. A step raises the trough by $2 \cdot 4c\rho/h^2$.
#
# The gap $2c$ between them becomes
#
# $$
# 2c - (3 + 2)\,\frac{4c\rho}{h^2} = 2c\,\Bigl(1 - \frac{10\rho}{h^2}\Bigr).
# $$
#
# The factor passes $-1$ at $\rho = h^2/5$. So between that step and the threshold, a jagged guess can blow up while a smooth one converges. The table tries a step below, between and above the two.


# %%
def outcome(u, rho):
    for _ in range(int(4 / rho)):  # up to the time t = 4
        u = S(u, rho)
        if abs(u).max() > 10:
            return "blows up"
    return "converges" if abs(scheme.G(u, v)).max() < abs(f).max() / 1000 else "does not settle"


print("ρ / h²   smooth guess      jagged guess")
for share in (0.19, 0.21, 0.22):
    smooth, jagged = outcome(x / 2, share * h**2), outcome(start, share * h**2)
    print(f"{share:<9}{smooth:18}{jagged}")
    below = share * h**2 < threshold
    check_claim((smooth == "converges") == below, "a smooth guess converges up to the threshold")

# %% tags=["check"]
# Check the factor for a large sawtooth, and the strongest blend.
sawtooth = 1e6 * (-1.0) ** np.arange(n)
factors = np.diff(S(sawtooth, 0.15 * h**2))[1:-1] / np.diff(sawtooth)[1:-1]
check_claim(np.allclose(factors[H[:-1] * H[1:] == 1], -0.5, atol=0.01), "the factor is 1 − 10ρ/h²")
strongest = (scheme.jacobian(Tv, v).diagonal() - eps).max() * h**2 / 2
check_claim(strongest < 2.5 + 1e-9, "the blend is at most 2.5")

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 4.1 · One Euler step (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Take one step for $\varepsilon u - a\,u'' = f$. The arrays `u`, `a` and `f` hold one value for each node, ends included. Return the new `u`, with its two end values unchanged.
#
# </blockquote>


# %%
def euler_step(u, a, f, eps, h, rho):
    raise NotImplementedError


check("euler_step", euler_step)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Compute $G$ at all inner nodes from the *old* values before you change any. Remember to cut `a` and `f` to the inner nodes too.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def euler_step(u, a, f, eps, h, rho):
#     M = (u[2:] - 2 * u[1:-1] + u[:-2]) / h**2
#     G = eps * u[1:-1] - a[1:-1] * M - f[1:-1]
#     return u - rho * np.pad(G, 1)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 4.2 · The CFL bound in two dimensions (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# `matrices` lists the diagonally dominant $2 \times 2$ arrays $B = -A$ of both operators. Return the largest $\rho$ for which the Euler map, with the stencil of notebook 02, is sure to preserve order.
#
# </blockquote>


# %%
def cfl_bound(matrices, h, eps):
    raise NotImplementedError


check("cfl_bound", cfl_bound)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Add up the three weights of one matrix. The sum is not the trace, unless $b = 0$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The weights $a - |b|$, $c - |b|$ and $|b|$ add up to $a + c - |b|$. A mixed term *relaxes* the bound, because diagonal neighbours are further away.
#
# ```python
# def cfl_bound(matrices, h, eps):
#     heaviest = max(B[0, 0] + B[1, 1] - abs(B[0, 1]) for B in matrices)
#     return 1 / (eps + 2 * heaviest / h**2)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 4.3 · Policy iteration converges (pencil, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $G(u) = \max_\alpha (L_\alpha u - f)$, node by node, where each of the finitely many policies $\alpha$ gives a linear scheme $L_\alpha$ that obeys the comparison principle. Let $\alpha_k$ attain the max at $u_k$, and let $u_{k+1}$ solve $L_{\alpha_k} u = f$. Show that $u_1 \ge u_2 \ge \dots$, and that the iteration reaches the solution in finitely many steps.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Show first that $G(u_k) \ge 0$ for $k \ge 1$. Then compare $u_k$ with $u_{k+1}$ under $L_{\alpha_k}$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# For $k \ge 1$, $G(u_k) \ge L_{\alpha_{k-1}} u_k - f = 0$, since a max is at least any one of its terms. Hence
#
# $$
# L_{\alpha_k} u_k - f = G(u_k) \ge 0 = L_{\alpha_k} u_{k+1} - f,
# $$
#
# and comparison gives $u_k \ge u_{k+1}$. Each iterate is determined by a policy, so there are only finitely many, and a decreasing sequence of them must repeat at once: $u_{k+1} = u_k$ for some $k$. Then $G(u_k) = L_{\alpha_k} u_{k+1} - f = 0$. For a max of mins the very first inequality fails.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - Under the CFL bound the Euler map preserves order and contracts, so $Tv$ exists and is unique.
# - The sawtooth limits $\rho$ to a multiple of $h^2$, and the smoothest error then needs about $h^{-2}$ steps.
# - Policy iteration reaches the same $Tv$ in a handful of linear solves.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [03 · Stability by barriers](03_barriers.ipynb) &emsp; Next: [05 · The Schauder fixed point](05_fixed_point.ipynb)
