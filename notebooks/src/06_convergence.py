# %% [markdown]
# # 06 · Consistency and convergence
#
# **The scheme has solutions, and they are bounded. Do they approach a solution of the PDE?**
#
# After this lesson you can measure a truncation error, state the Barles–Souganidis theorem with all its hypotheses, and separate the error that is due to $h$ from the error that is due to $\varepsilon$.
#
# **Time:** 50 minutes. **In the paper:** Definitions 3 and 4, Propositions 1 and 6, Theorem 1.

# %%
import numpy as np
from freetrans_nb.labs.style import GREY

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.exercises import check

# %% [markdown]
# ## 1. Refine the grid
#
# We return to the problem of notebook 01, whose exact solution is two parabolas: $F_1 = -u''$, $F_2 = -4u''$, $f = 2$ and $g = x$.

# %%
problem = ft.examples.two_phases()

fig, (left, right) = labs.subplots(2, height=3)
for n, marker in ((5, "o"), (17, "s"), (65, ".")):
    s = ft.solve(problem, n)
    x = s.grid.axes[0]
    left.plot(x, s.u, marker=marker, markersize=4, lw=1, label=f"N = {n}")
    right.plot(x, s.u - problem.exact(x), marker=marker, markersize=4, lw=1)
left.plot(x, problem.exact(x), "--", color=GREY, label="exact", zorder=1)
left.set(xlabel="x", ylabel="u", title="Solutions with ε = 1.2 h")
left.legend()
right.set(xlabel="x", ylabel="u − exact", title="Their errors")
labs.show(fig, "Solutions on three grids approach the exact one, and their errors shrink.")

# %% [markdown]
# They seem to converge. The usual proof expands the exact solution in a Taylor series, but this one does not even have a second derivative everywhere. As in notebook 01, the way out is to put all derivatives on smooth test functions.
#
# ## 2. Truncation error
#
# The **truncation error** is what the scheme gets wrong on a smooth function $\varphi$. By Taylor's theorem,
#
# $$
# \frac{\varphi(x + h) - 2\varphi(x) + \varphi(x - h)}{h^2} = \varphi''(x) + \frac{h^2}{12}\,\varphi''''(x) + O(h^4).
# $$
#
# By A2, the operators pass such an error on with a factor of at most $\Lambda$. So, at fixed $\varepsilon$, the scheme $G^\varphi(\varphi)$ differs by $O(h^2)$ from the **regularised equation**
#
# $$
# \mathcal{G}(\varphi) = \varepsilon\varphi + H(\varphi)\,F_1(D^2\varphi) + \bigl(1 - H(\varphi)\bigr)\,F_2(D^2\varphi) - f .
# $$

# %%
eps = 0.1


def phi(x):
    return np.sin(2 * x)


def equation(x, second_derivative):
    H = np.clip((phi(x) + eps) / (2 * eps), 0, 1)
    return eps * phi(x) - H * second_derivative - (1 - H) * 4 * second_derivative - 2


print("     h   truncation error   divided by h²")
for n in (11, 21, 41, 81):
    x, h = np.linspace(-1, 1, n, retstep=True)
    G_h = equation(x, (phi(x + h) - 2 * phi(x) + phi(x - h)) / h**2)[1:-1]
    truncation = abs(G_h - equation(x, -4 * phi(x))[1:-1]).max()

    assert np.allclose(G_h, ft.Scheme(problem, n, eps=eps).G(phi)[1:-1])
    assert truncation <= 4 * h**2 / 12 * 2**4  # Λ h² ‖φ⁗‖ / 12
    print(f"{h:6.3f}{truncation:19.2e}{truncation / h**2:16.2f}")


# %% [markdown]
# ## 3. Consistency, up to the boundary
#
# At the boundary the problem changes abruptly, from the equation to $\varphi - g$. So we extend $\mathcal{G}$ by setting $\mathcal{G}(\varphi) = \varphi - g$ on $\partial\Omega$. Nodes that approach a boundary point may be unknowns or boundary nodes, and the scheme has *two* limits there.


# %%
def shifted(x):
    return phi(x) + 1.5  # a test function need not take the boundary values


from_inside, on_boundary = eps * shifted(1) + 4 * phi(1) - 2, shifted(1) - 1

fig, ax = labs.subplots()
for n, marker in ((21, "o"), (81, ".")):
    scheme = ft.Scheme(problem, n, eps=eps)
    x, G_h = scheme.grid.axes[0], scheme.G(shifted)
    ax.plot(x[x > 0.45], G_h[x > 0.45], marker, fillstyle="none", markersize=8, label=f"N = {n}")
assert np.allclose(G_h[-2:], [from_inside, on_boundary], atol=0.1)
for value, name in ((from_inside, "upper envelope"), (on_boundary, "lower envelope")):
    ax.annotate(name, (1.01, value), (1.07, value), va="center", arrowprops={"arrowstyle": "->"})
ax.set(xlabel="x", ylabel="the scheme on a test function", xlim=(0.45, 1.28))
ax.set_xticks([0.5, 0.75, 1])
ax.legend(loc="upper right")
labs.show(fig, "Towards x = 1 the inner nodes tend to one value; the boundary node has another.")

# %% [markdown]
# **Definition 3.** The **upper envelope** $\mathcal{G}^*$ is the limsup of $\mathcal{G}$ as the point tends to $x$, and the **lower envelope** $\mathcal{G}_*$ is the liminf. Inside $\Omega$ both equal $\mathcal{G}$. On the boundary they are the larger and the smaller of the two limits.
#
# **Definition 4.** A scheme is **consistent** if, for every smooth $\varphi$ and every $x$ in $\overline\Omega$,
#
# $$
# \mathcal{G}_*(\varphi)(x) \le \liminf G_h(\varphi + \xi)(y) \le \limsup G_h(\varphi + \xi)(y) \le \mathcal{G}^*(\varphi)(x)
# $$
#
# as $h \to 0$, the node $y$ tends to $x$ and the constant $\xi$ tends to 0. Here $G_h(u)$ is our $G^u(u)$. The constant is there because we shall slide $\varphi$ up or down until it touches.
#
# **Proposition 6.** For fixed $\varepsilon$, the scheme is consistent with the regularised equation.
#
# *Why.* Along unknowns, the truncation error vanishes and $H$, $F_1$, $F_2$ and $f$ are continuous, so the limit is the equation. Along boundary nodes it is $\varphi - g$. Both lie between the envelopes. ∎
#
# (The source is subtracted once. Section 3 of the paper has $-f$ in the definitions of both $F^v_{\varepsilon,h}$ and $G^v_{\varepsilon,h}$; read literally, that solves the problem with $2f$, as this cell shows.)

# %%
twice = ft.Problem(problem.F1, problem.F2, 2 * problem.f, problem.g, problem.domain, problem.exact)
errors = [ft.solve(p, n=1025).error for p in (problem, twice)]
assert errors[1] > 100 * errors[0]
print("Error at N = 1025: {:.4f} with f subtracted once, {:.4f} with f twice.".format(*errors))

# %% [markdown]
# ## 4. The Barles–Souganidis theorem
#
# **Proposition 1 (Barles and Souganidis).** Let a scheme be monotone, stable and consistent, *and let the limit problem obey a comparison principle*: every subsolution lies below every supersolution, with the boundary condition read through the envelopes. Then the solutions $u_h$ converge locally uniformly to its one viscosity solution.
#
# *Why.* Each hypothesis does one job.
#
# 1. **Stability** makes $\overline u(x) = \limsup u_h(y)$ and $\underline u(x) = \liminf u_h(y)$ finite, as $h \to 0$ and $y \to x$. Clearly $\underline u \le \overline u$.
# 2. Let $\varphi$ touch $\overline u$ strictly from above at $x$. Along a sequence of grids, $\varphi + \xi_h$ then touches $u_h$ from above at nodes $y_h \to x$, with $\xi_h \to 0$. **Monotonicity** gives $G_h(\varphi + \xi_h)(y_h) \le G_h(u_h)(y_h) = 0$.
# 3. **Consistency** turns this into $\mathcal{G}_*(\varphi)(x) \le 0$. So $\overline u$ is a subsolution. Likewise $\underline u$ is a supersolution.
# 4. **Comparison** gives $\overline u \le \underline u$. The two are equal, and that is convergence. ∎
#
# Steps 1 to 3 hold for our coupled scheme. It is monotone because $H(u)$ reads only the node itself, where the two functions of Definition 1 agree.
#
# Step 4 needs care, and the paper's statement of Proposition 1 leaves its hypothesis out. The *frozen* equation has a comparison principle, provided that $H(v(x))$ is Lipschitz in $x$. The *coupled* one need not, because lifting $u$ also moves the switch. Without step 4 we still know this: if the $u_h$ converge uniformly along some sequence of grids, the limit is a viscosity solution.
#
# ## 5. Two limits
#
# **Theorem 1** of the paper takes the limits one after the other. First $h \to 0$ at fixed $\varepsilon$, which gives a solution $u_\varepsilon$ of the regularised equation. Then $\varepsilon \to 0$, which gives a solution $u$ of the free transmission problem. We measure each in turn, with a very fine grid standing in for $u_\varepsilon$.

# %%
FINE = 2**14 + 1
sizes = 2 ** np.arange(4, 12) + 1
mesh = 2 / (sizes - 1)
epsilons = 0.1 / 2.0 ** np.arange(7)

u_eps = ft.solve(problem, FINE, eps=0.1)
in_h = [
    abs(ft.solve(problem, n, eps=0.1).u - u_eps.u[:: (FINE - 1) // (n - 1)]).max() for n in sizes
]
in_eps = [ft.solve(problem, FINE, eps=eps).error for eps in epsilons]
tied = [ft.solve(problem, n).error for n in sizes]

fig, axes = labs.subplots(3)
for ax, steps, errors, order, labels in (
    (axes[0], mesh, in_h, 2, ("h", "distance from the ε-solution", "h → 0 at ε = 0.1")),
    (axes[1], epsilons, in_eps, 1, ("ε", "error", "then ε → 0")),
    (axes[2], mesh, tied, 1, ("h", "error", "or both: ε = 1.2 h")),
):
    observed = np.polyfit(np.log(steps), np.log(errors), 1)[0]
    assert abs(observed - order) < 0.15
    ax.loglog(steps, errors, "o-")
    labs.draw_slope(ax, steps, through=errors[-1] / 2.5, order=order, label=f"slope {order}")
    ax.set(xlabel=labels[0], ylabel=labels[1], title=f"{labels[2]}\nfitted order {observed:.1f}")
labs.show(fig, "The error is of order two in h at fixed epsilon, and of order one in epsilon.")

# %% [markdown]
# The orders are observations: the theorem gives no rate. The first curve wobbles because the corners of the ramp fall at different places between the nodes.
#
# The paper's examples take a short cut, $\varepsilon = 1.2\,h$, which Theorem 1 does not cover. It works here, at first order.
#
# **Predict.** Fix $\varepsilon = 0.1$ and refine the grid: does the error go to zero? Fix $h$ and shrink $\varepsilon$: does it then?

# %%
labs.LimitsLab()

# %% [markdown]
# **Explain.** Neither limit is enough alone. Above the dashed line the bands are horizontal: $\varepsilon$ sets the error, and a finer grid is wasted. Well below it they are vertical: the layer is thinner than a cell, so the switch jumps between two nodes, and the error depends on where the free boundary happens to fall. Tying $\varepsilon$ to $h$ keeps about one node in the layer.
#
# ## 6. Break it: no comparison principle
#
# Change only the data, to $f = 1$ and $g = -1/4$, and hold $\varepsilon = 0.02$. The scheme is as monotone, stable and consistent as before. On each grid we pick one of its solutions, by starting from a high and a low guess in turn.

# %%
sizes = 2 ** np.arange(5, 13) + 1
family = [
    ft.solve(ft.examples.three_solutions(), n, eps=0.02, guess=(-1) ** k)
    for k, n in enumerate(sizes)
]
centres = [s.u[len(s.u) // 2] for s in family]
assert all(s.converged for s in family) and abs(np.diff(centres)).min() > 0.3

fig, (left, right) = labs.subplots(2, height=3)
for s, line, name in ((family[-2], "-", "limsup"), (family[-1], "--", "liminf")):
    labs.draw_phases(left, s.grid.axes[0], s.u, name, linestyle=line)
left.set(xlabel="x", ylabel="u", title="The two finest solutions")
left.legend()
right.semilogx(2 / (sizes - 1), centres, "o-")
right.set(xlabel="h", ylabel="u(0)", title="No limit as h → 0")
labs.show(fig, "Solutions on ever finer grids alternate between a high and a low curve.")


# %% [markdown]
# Every member of this family solves the scheme, and the family has no limit. Steps 1 to 3 still hold: $\overline u$ and $\underline u$ are a subsolution and a supersolution. But they differ. Notebook 09 explains where the two solutions come from, and finds a third.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 6.1 · The observed order (computer, warm-up)
#
# Given arrays of mesh sizes `h` and of `errors` that behave like $C h^p$, return $p$. The mesh sizes need not halve.


# %%
def observed_order(h, errors):
    raise NotImplementedError


check("observed_order", observed_order)


# %% [markdown] tags=["hint"]
# <details>
# <summary>Hint</summary>
#
# Take logarithms of both, and find the slope.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Worked solution</summary>
#
# $\log(\text{error}) = \log C + p \log h$ is a straight line, and a least-squares fit uses all the points.
#
# ```python
# def observed_order(h, errors):
#     return np.polyfit(np.log(h), np.log(errors), 1)[0]
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 6.2 · Richardson extrapolation (computer, core)
#
# `coarse` holds a solution on $n$ nodes and `fine` one on $2n - 1$ nodes of the same interval. Both have the error $c(x)\,h^p$. Return the limit $h \to 0$ at the $n$ coarse nodes. Would you trust the result on the left panel of section 5?


# %%
def richardson(coarse, fine, p):
    raise NotImplementedError


check("richardson", richardson)

# %% [markdown] tags=["hint"]
# <details>
# <summary>Hint</summary>
#
# At each shared node you have two equations for two unknowns: the limit and $c(x)\,h^p$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Worked solution</summary>
#
# From $u_h = u + E$ and $u_{h/2} = u + E/2^p$, eliminate $E$.
#
# ```python
# def richardson(coarse, fine, p):
#     return (2**p * fine[::2] - coarse) / (2**p - 1)
# ```
#
# Not on the left panel: its wobble shows that $c$ changes from grid to grid, and extrapolation can then make the error larger.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 6.3 · A rate, when there is comparison (pencil, challenge)
#
# Freeze a continuous $v$, and suppose that the frozen equation on ${[-1, 1]}$ has a solution $u$ with four bounded derivatives. Prove that the grid solution satisfies
#
# $$
# \lVert Tv - u \rVert \le \frac{\Lambda}{24\,\lambda}\,\lVert u'''' \rVert\,h^2 .
# $$
#
# Which step fails for the coupled scheme?

# %% [markdown] tags=["hint"]
# <details>
# <summary>Hint</summary>
#
# The truncation error is the residual of $u$ on the grid. Exercise 3.3 turns a residual into an error.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Worked solution</summary>
#
# On the grid, $u$ has the right boundary values. Its second differences are within $h^2 \lVert u'''' \rVert/12$ of $u''$, so by A2 its residual is at most $r = \Lambda h^2 \lVert u'''' \rVert/12$. The functions $u \pm r\,(1 - x^2)/2\lambda$ are then a supersolution and a subsolution of the scheme, and comparison gives $\lVert Tv - u \rVert \le r/2\lambda$.
#
# For the coupled scheme, adding the parabola also changes $H(u)$, by an amount of size $r/\varepsilon$ and with an effect of either sign. The sum need not be a supersolution, and there is no comparison principle to apply to it.
#
# </details>

# %% [markdown]
# ## Summary
#
# - Consistency is accuracy on smooth test functions, with envelopes for the two limits at the boundary.
# - Monotone, stable and consistent schemes converge if the limit problem has a comparison principle; the coupled problem need not have one.
# - Here we observe order two in $h$ and order one in $\varepsilon$, so $\varepsilon = 1.2\,h$ gives order one.
#
# Previous: [05 · The Schauder fixed point](05_fixed_point.ipynb) &emsp; Next: [07 · Example 1](07_example_1.ipynb)
