# %% [markdown]
# # 08 · Example 2
#
# **In two dimensions, with a smooth solution, how accurate is the scheme, and what limits it?**
#
# After this lesson you can run Algorithm 1 on a square, solve the example at the paper's size, and trace an observed order back to its cause.
#
# **Time:** 35 minutes. **In the paper:** Algorithm 1, Example 2 and Figure 2.

# %% tags=["drawing"]
# Draw the exact solution, and the scheme's on a coarse grid.
import freetrans_nb as ft
from freetrans_nb import drawing

problem = ft.examples.example2()
grid, coarse = ft.Grid(problem.domain, n=129), ft.solve(problem, n=17)
fig, (left, right) = drawing.subplots(2, height=3.3)
surface = drawing.draw_surface(left, grid, problem.exact(*grid.coords))
surface.set(zlabel="u*", zticks=[-1, 0, 1], title="The exact solution")
image = drawing.draw_phase_map(right, coarse.grid, coarse.u, limit=1)
fig.colorbar(image, ax=right, label="u", ticks=[-1, 0, 1])
right.set(xlabel="x", ylabel="y", title="On 17 × 17 nodes. How accurate is it?")
drawing.show(fig, "A surface of three hills and three hollows, and a coarse map of the same.")

# %%
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, INK, PURPLE
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. A chequerboard of phases
#
# On the square ${[-1, 1]^2}$ the exact solution is $u^* = \sin(\pi x)\cos(\pi y)$, and $g = u^*$. The paper does not name its operators. **Our choice** is those of Example 1, applied to the Laplacian:
#
# $$
# F_1 = \max(-3\Delta u, -2\Delta u), \qquad F_2 = \max(-\Delta u, -2\Delta u).
# $$
#
# As $-\Delta u^* = 2\pi^2 u^*$, the source is $f = 6\pi^2 u^*$ where $u^* > 0$ and $f = 2\pi^2 u^*$ elsewhere. It is continuous, so this example satisfies all of A1 to A4.

# %%
problem = ft.examples.example2()
grid = ft.Grid(problem.domain, n=65)
u_star = problem.exact(*grid.coords)

difference = abs(problem.f(*grid.coords) - np.where(u_star > 0, 6, 2) * np.pi**2 * u_star).max()
check_claim(difference < 1e-8, "this is the source of `problem`")
print(f"This source and that of `problem` differ by {difference:.8f}.")

# %% [markdown]
# ## 2. Algorithm 1, live
#
# The only change from one dimension is the five-point Laplacian $\Delta_h u = (u_E + u_W + u_N + u_S - 4u_C)/h^2$ in place of the second difference:
#
# $$
# u \leftarrow u - \rho\,\bigl(\varepsilon u + H(v)\,F_1 + (1 - H(v))\,F_2 - f\bigr).
# $$
#
# The paper's $\varepsilon = 1.2\,h$ and $\rho = 0.05\,h^2$ stay. The number of inner steps is ours, and so is the first guess. The paper starts from a smooth function, which it does not name. We start from 0 inside the square, which jumps to $g$ at the boundary.

# %%
n = 33
h = 2 / (n - 1)
x, y = np.meshgrid(np.linspace(-1, 1, n), np.linspace(-1, 1, n), indexing="ij")
eps, rho, n_max, m_max = 1.2 * h, 0.05 * h**2, 60, 500
inner = (slice(1, -1), slice(1, -1))

u = np.sin(np.pi * x) * np.cos(np.pi * y)
f = np.where(u > 0, 6, 2)[inner] * np.pi**2 * u[inner]
u[inner] = 0  # the edge keeps g
for _ in range(n_max):
    H = ft.switch(u[inner], eps)
    for _ in range(m_max):
        lap = (u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2] - 4 * u[inner]) / h**2
        F1, F2 = np.maximum(-3 * lap, -2 * lap), np.maximum(-lap, -2 * lap)
        u[inner] -= rho * (eps * u[inner] + H * F1 + (1 - H) * F2 - f)

coarse = ft.solve(problem, n, method="euler", eps=eps, rho=rho, n_max=n_max, m_max=m_max)
check_claim(abs(u - coarse.u).max() < 1e-12, "method='euler' ends at the same u")
check_claim(np.allclose(u, ft.solve(problem, n, eps=eps).u), "the fast solver ends there too")
coarse

# %% [markdown]
# The lab's first map is Algorithm 1's iterate, with its free boundary as a thin line and the layer $|u| < \varepsilon$ in green. The second is the error that is left when the run has converged, which the fast solver finds at once. Its colour scale changes from run to run. In an unstable run, it shows how one step changes $u$ instead. A node now has four neighbours, not two, so the CFL bound is half that of Example 1, about $h^2/12$. <span class="live">Each move of a slider starts a new run. On the finest grid it takes some minutes.</span>

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** In Example 1 the run still converged with $\rho$ well above the CFL bound. Will it here? When it fails, in which phase will the trouble start? And if you free $\varepsilon$ from $h$ and make it very small, does the error vanish?
#
# </blockquote>

# %%
labs.Example2Lab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# No: $0.08\,h^2$ converges, $0.09\,h^2$ oscillates, and $0.11\,h^2$ blows up. Both failures start on the hills, in the positive phase, with an error that alternates from node to node like $(-1)^{i+j}$. This fine chequerboard has $\Delta_h u = -8u/h^2$, so a step multiplies it by about $1 - 8a\rho/h^2$, where $a$ is the coefficient. On the hills $a = 3$, so this passes $-1$ at the CFL bound. In the hollows $a \le 2$, which is safe up to $h^2/8$.
#
# A tiny $\varepsilon$ hardly changes the error at $N = 21$. What is left is the error of the five-point formula, which only a finer grid removes. A large $\varepsilon$ blurs the two equations over the whole square.
#
# </details>

# %% tags=["check"]
# Check the explanation.
lab = labs.Example2Lab()
tied_error, lab.cap = lab.solution.error, 20_000
for step, outcome in ((0.08, "converged"), (0.09, "capped"), (0.11, "blew up")):
    lab.set(rho=step)
    lab.finish()
    assert lab.run.outcome == outcome and lab.run.oscillating == (step == 0.09)
    if step > 0.08:
        change, hollows = abs(lab.run.swing.changes[0]), lab.solution.u < 0
        assert change[hollows].max() < change.max() / 4
lab.set(eps=0.001)
assert 0.85 < lab.solution.error / tied_error < 1
lab.close()

# %% [markdown]
# ## 3. At full size
#
# These are the panels that the caption of the paper's Figure 2 lists, for our operators and our guess. To save minutes, **they use exact inner solves**: each of the 100 outer steps is $v \leftarrow Tv$, by policy iteration. Algorithm 1 itself is in the lab above, and in `ft.solve(problem, n=250, method="euler")`.

# %%
scheme = ft.Scheme(problem, n=250)
grid, u_star = scheme.grid, problem.exact(*scheme.grid.coords)
v, errors = 0.0, []
for _ in range(100):
    v = scheme.T(v)
    errors.append(abs(v - u_star).max())
print(f"The error ends at {errors[-1]:.2e}.")

# %% tags=["check"]
# Check the CFL bound, and that the iteration has converged within ten steps.
check_claim(np.isclose(scheme.cfl, grid.h**2 / 12, rtol=0.01), "the CFL bound is about h²/12")
settled = abs(scheme.G(v)).max() < 1e-6 and np.allclose(errors[9:], errors[-1], rtol=1e-3)
check_claim(settled, "the iteration converges within a few steps")

# %% tags=["drawing"]
# Draw the exact solution, the error, and the error at each outer step.
fig, (a, b, c) = labs.subplots(3, height=3.6)
below = {"location": "bottom", "shrink": 0.85}
fig.colorbar(labs.draw_phase_map(a, grid, u_star, limit=1), ax=a, label="u*", **below)
a.set(xlabel="x", ylabel="y", title="(a) Exact solution")
image = labs.draw_map(b, grid, 1e4 * abs(v - u_star), cmap="Greens")
b.contour(*grid.coords, v, levels=[0], colors=INK, linewidths=1)
fig.colorbar(image, ax=b, label="|u − u*| × 10⁴", **below)
b.set(xlabel="x", ylabel="y", title="(b) Pointwise error")
c.semilogy(range(1, len(errors) + 1), errors, ".-")
c.set(xlabel="outer step n", ylabel="‖u − u*‖", title="(c) Error at each step")
labs.show(fig, "The exact solution, the error map, and an error that falls and levels off.")

# %% [markdown]
# The lines in (b) are the *computed* free boundary. Where two exact lines cross, the computed ones may avoid each other, as the lab's coarse grids show: $u^*$ has a saddle there, so the slightest error joins two cells of one sign.
#
# Panel (c) levels off because the iteration has converged. What remains is the error of the scheme itself, and more outer steps cannot reduce it.
#
# ## 4. The order of accuracy
#
# If the error is about $C h^p$, two grids give $p = \log(\text{error}_1/\text{error}_2)/\log(h_1/h_2)$. The stencil is of second order. Is the scheme?

# %%
sizes = np.array([17, 33, 65, 129, 250])
mesh = 2 / (sizes - 1)
tied = np.array([ft.solve(problem, n).error for n in sizes])
thin = np.array([ft.solve(problem, n, eps=(2 / (n - 1)) ** 2).error for n in sizes])


def orders(errors, mesh=mesh):
    return np.log(errors[:-1] / errors[1:]) / np.log(mesh[:-1] / mesh[1:])


print("With ε = 1.2 h, the orders are", orders(tied).round(2))

# %% tags=["check"]
# Tabulate the errors and the orders.
print("         ε = 1.2 h           ε = h²")
print("  N      error  order      error  order")
print(f"{sizes[0]:3}{tied[0]:11.3e}{thin[0]:18.3e}")
for row in zip(sizes[1:], tied[1:], orders(tied), thin[1:], orders(thin), strict=True):
    print("{:3}{:11.3e}{:7.2f}{:11.3e}{:7.2f}".format(*row))
check_claim(abs(orders(tied)[-1] - 1) < 0.2, "the first column tends to the order 1")
check_claim(abs(orders(thin)[-1] - 2) < 0.05, "the second column has the order 2")

# %% [markdown]
# With $\varepsilon = 1.2\,h$, the order drops to about one. (The paper claims no order.) The cause is $\varepsilon$, not the stencil: the term $\varepsilon u$ alone changes the equation by an amount of size $h$. With $\varepsilon = h^2$ the second order comes back.
#
# We can take the error apart. A negligible $\varepsilon$ leaves the stencil's part, and the rest is due to $\varepsilon$. Here are both, at the node where the whole error is largest.

# %% tags=["check"]
# Tabulate the two parts of the error.
print("  N   worst node      u*    stencil's part    due to ε")
for n in sizes:
    s = ft.solve(problem, n)
    exact = problem.exact(*s.grid.coords)
    whole, of_stencil = s.u - exact, ft.solve(problem, n, eps=1e-9).u - exact
    k = np.unravel_index(abs(whole).argmax(), whole.shape)
    of_eps, (x_k, y_k) = whole[k] - of_stencil[k], (c[k] for c in s.grid.coords)
    check_claim(of_eps > 0 and of_stencil[k] * exact[k] > 0, "the two parts have these signs")
    print(
        f"{n:3}   ({x_k:+.1f}, {abs(y_k):.1f}){exact[k]:+8.1f}{of_stencil[k]:+16.2e}{of_eps:+14.2e}"
    )

# %% [markdown]
# The stencil's part has the sign of $u^*$ (Exercise 8.1). The part due to $\varepsilon$ is positive even on a hill. The term $\varepsilon u$ pulls $u$ towards 0, but it lifts the hollows, where the diffusion is 1, three times as strongly as it lowers the hills, where it is 3. The ramp lifts $u$ as well, since it weakens the diffusion just above zero and strengthens it just below.
#
# On coarse grids the stencil's part leads, and the error falls quickly. On fine ones the part due to $\varepsilon$ leads, and the worst node is in a hollow, where the stencil's part cancels some of it. That cancellation shrinks like $h^2$, so the observed order dips below one before it climbs back.
#
# Do not take $\varepsilon = h^2$ as a general recipe. Here $F_1$ and $F_2$ agree on the free boundary, where $\Delta u^* = 0$, so it hardly matters which phase a node beside it is given. In the problem of notebook 06 they disagree. A thinner layer still lowers the error there, but erratically, and the second order does not come back:

# %% tags=["check"]
# Check the orders in the problem of notebook 06, and a number in the exercises.
two_phases = ft.examples.two_phases()
finer = np.array([129, 257, 513, 1025])
erratic = np.array([ft.solve(two_phases, n, eps=(2 / (n - 1)) ** 2).error for n in finer])
observed = orders(erratic, mesh=2 / (finer - 1))
assert observed.max() < 1.5
assert round(np.pi**2 * (2 / 16) ** 2 / 12, 3) == 0.013  # Exercise 8.1
print("Orders with ε = h², from N = 129 to 1025:", observed.round(1))

# %% [markdown]
# ## 5. Break it: hold ε fixed
#
# Convergence needs both limits. Keep $\varepsilon = 0.1$, and refine the grid alone.

# %%
eps = 0.1
fixed = np.array([ft.solve(problem, n, eps=eps).error for n in sizes])
print(f"With ε = {eps}, the orders are", orders(fixed).round(2))

# %% tags=["drawing"]
# Draw the error against h, for three choices of ε.
check_claim(abs(orders(fixed)[-1]) < 0.1, "the error levels off")
fig, ax = labs.subplots(height=3.6)
ax.loglog(mesh, fixed, "s--", color=PURPLE, label=f"ε = {eps}")
ax.loglog(mesh, tied, "o-", color=INK, label="ε = 1.2 h")
ax.loglog(mesh, thin, "^-", color=GREEN, label="ε = h²")
labs.draw_slope(ax, mesh[-3:], through=tied[-1] / 1.5, order=1, label="slope 1")
labs.draw_slope(ax, mesh, through=thin[-1] / 1.7, order=2, label="slope 2")
labs.label_log_ticks(ax, mesh)
ax.set(xlabel="h", ylabel="‖u − u*‖")
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
labs.show(
    fig, "The error levels off at fixed epsilon, and has slope one or two when epsilon follows h."
)

# %% [markdown]
# At fixed $\varepsilon$ the grid solutions settle on a solution of the regularised equation, and that is not $u^*$.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 8.1 · Do the two errors cancel? (pencil, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Take the linear model $\varepsilon u - \Delta_h u = 2\pi^2 u^*$, and ignore the boundary. You may use that $-\Delta_h u^* = \mu\,u^*$, with $\mu \approx 2\pi^2\,(1 - \pi^2h^2/12)$. Find the number $c$ for which $u = c\,u^*$ solves the model. Does the grid make $c$ larger or smaller than 1? And $\varepsilon$?
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Put $c\,u^*$ into the equation, and cancel $u^*$. For small $t$, $1/(1 + t) \approx 1 - t$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The equation becomes $(\varepsilon + \mu)\,c = 2\pi^2$, so
#
# $$
# c = \frac{2\pi^2}{\varepsilon + \mu} \approx 1 + \frac{\pi^2 h^2}{12} - \frac{\varepsilon}{2\pi^2} .
# $$
#
# The grid makes $c$ larger and $\varepsilon$ makes it smaller, so here the two errors partly cancel. At $N = 17$ the grid's term is $0.013$, close to the stencil's part in section 4.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 8.2 · Manufacture a source (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Keep the operators, but let the exact solution be $\sin(k\pi x)\cos(\pi y)$. Return the source of the free transmission problem at the points `(x[i], y[i])` of two flat arrays.
#
# </blockquote>


# %%
def wave_source(x, y, k):
    raise NotImplementedError


check("wave_source", wave_source)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# $-\Delta u$ is a positive multiple of $u$. Which branch of $F_1$ wins when $-\Delta u > 0$, and which branch of $F_2$ when $-\Delta u < 0$?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Here $-\Delta u = (k^2 + 1)\,\pi^2 u$. Where that is positive, the larger coefficient of $F_1$ wins the max. Where it is negative, the smaller coefficient of $F_2$ does.
#
# ```python
# def wave_source(x, y, k):
#     u = np.sin(k * np.pi * x) * np.cos(np.pi * y)
#     return np.where(u > 0, 3, 1) * (k**2 + 1) * np.pi**2 * u
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 8.3 · Predict the cost (computer, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# For $-\Delta u = f$ on ${[-1, 1]^2}$, with `n` nodes a side, $\rho = 0.05\,h^2$ and a negligible $\varepsilon$, estimate how many Euler steps divide a smooth error by `factor`. The check compares your formula with real runs, and allows 10%. What does it give for $n = 250$ and a factor of 1000?
#
# </blockquote>


# %%
def steps_needed(n, factor):
    raise NotImplementedError


check("steps_needed", steps_needed)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Find the smallest eigenvalue $\mu$ of $-\Delta$ on this square. Each step multiplies that mode by $1 - \rho\mu$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The slowest mode is $\cos(\pi x/2)\cos(\pi y/2)$, with $\mu = \pi^2/2$. After $m$ steps it has shrunk by $(1 - \rho\mu)^m \approx e^{-m\rho\mu}$.
#
# ```python
# def steps_needed(n, factor):
#     rho = 0.05 * (2 / (n - 1)) ** 2
#     return np.log(factor) / (rho * np.pi**2 / 2)
# ```
#
# `steps_needed(250, 1000)` is several hundred thousand, and each step updates every node. That is why section 3 uses policy iteration.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - Algorithm 1 carries over to the square unchanged, with half the CFL bound.
# - Here the outer iteration converges within a few steps; the error that is left belongs to the scheme.
# - With $\varepsilon$ tied to $h$ the observed order is one, although the stencil is of second order.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [07 · Example 1](07_example_1.ipynb) &emsp; Next: [09 · Is the solution unique?](09_uniqueness.ipynb)
