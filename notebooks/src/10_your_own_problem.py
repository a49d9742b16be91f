# %% [markdown]
# # 10 · Your own problem
#
# **You have operators, data and a domain of your own. How do you get an answer, and why should you trust it?**
#
# After this lesson you can pose a problem in two or three dimensions, verify the solver on it with a manufactured solution, choose a method and save the result.
#
# **Time:** 45 minutes. **In the paper:** Remarks 1, 3 and 4.

# %%
import tempfile
import textwrap
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.exercises import check

# %% [markdown]
# ## 1. Operators, data and a domain
#
# - An **operator** is a list of rows of matrices: the max over the rows of the min within a row of $\operatorname{Tr}(AM)$. Each $A$ is constant and *negative* definite. `ft.linear`, `ft.bellman` and `ft.pucci` are short cuts.
# - The **data** `f` and `g` are numbers or functions of the coordinates. Functions with `math.sin` or `if` work too.
# - A **domain** is a `Box`, or a `Region`: the part of a box where a condition holds. The grid has one $h$ for all axes; if it does not divide a side, the last nodes lie just beyond the box.


# %%
def A(a, b, c):
    return -np.array([[a, b], [b, c]])


F1 = ft.Isaacs([[A(2, 1, 2), A(1, 0, 3)], [A(2, -1, 2), A(3, 0, 1)]])  # a true max–min
F2 = ft.bellman([A(1, 0.5, 1), A(1, -0.5, 1)])
square = ft.Box((-1, 1), (-1, 1))
disc = ft.Region(lambda x, y: x**2 + y**2 < 1, square)

mine = ft.Problem(F1, F2, f=lambda x, y: 20 * x, g=lambda x, y: x * y + 0.25, domain=disc)
solution = ft.solve(mine, n=129)

fig, ax = labs.subplots(height=3.8)
solution.plot(ax)
labs.show(
    fig, "A disc, mostly negative on the left and positive on the right, with curved borders."
)
solution

# %% [markdown]
# The values are in `solution.u`, indexed `[i, j]` for $(x_i, y_j)$, and `solution.grid.inside` marks the unknowns. As notebook 09 showed, there may be other solutions, so try a few guesses. Agreement is evidence, not proof.

# %%
others = [ft.solve(mine, n=129, guess=guess) for guess in (-2.0, 2.0, lambda x, y: -x)]
print("Same solution from each guess:", all(np.allclose(s.u, solution.u) for s in others))

# %% [markdown]
# **Mind the scale.** The default $\varepsilon = 1.2\,h$ suits a problem in which the domain, the diffusions and $u$ are all of size one. In general $\varepsilon$ must be small against the size of $u$, or the ramp blurs the phases, and against $\lambda/L^2$ on a domain of size $L$, or the term $\varepsilon u$ takes over. Rescale your problem, or pass `eps`. The summary says when the default is far off:

# %%
ft.solve(replace(mine, f=lambda x, y: 0.02 * x, g=0.0), n=65)

# %% [markdown]
# **Predict.** The lab stretches the diffusion of the positive phase. When its matrix is no longer diagonally dominant, the stencil widens (notebook 02). What happens to the ring of nodes at which $g$ is read?

# %%
labs.DomainLab()


# %% [markdown]
# **Explain.** The ring thickens with the stencil's reach, and may leave the box. So `g` must make sense a few cells outside the domain, and a hole or a slit should be wider than the stencil, or the stencil will step over it.
#
# ## 2. Manufacture a solution
#
# To test a solver on *your* operators, choose the answer first and compute the source from it. We take
#
# $$
# u^* = p\,q, \qquad p = 1 - x^2 - y^2, \qquad q = x - y^2 + 0.2,
# $$
#
# which vanishes on the circle and has the parabola $q = 0$ as its free boundary. The source that makes $u^*$ solve the regularised equation is
#
# $$
# f = \varepsilon u^* + H(u^*)\,F_1(D^2u^*) + \bigl(1 - H(u^*)\bigr)\,F_2(D^2u^*).
# $$
#
# With it, $\varepsilon$ adds no error of its own. `ft.manufacture` builds it; without `regularised=True` it builds the source of the sharp problem, which as a rule jumps at the free boundary.


# %%
def exact(x, y):
    return (1 - x**2 - y**2) * (x - y**2 + 0.2)


def hessian(x, y):
    p, q = 1 - x**2 - y**2, x - y**2 + 0.2
    u_xy = 4 * x * y - 2 * y
    return [[-2 * q - 4 * x, u_xy], [u_xy, 8 * y**2 - 2 * q - 2 * p]]


eps = 0.05
x, y = solution.grid.at(solution.grid.inside)
M = np.moveaxis(hessian(x, y), -1, 0)  # one 2×2 matrix for each point
H = ft.switch(exact(x, y), eps)
f = eps * exact(x, y) + H * F1(M) + (1 - H) * F2(M)

manufactured = ft.manufacture(F1, F2, exact, hessian, disc, regularised=True)
assert np.allclose(f, manufactured.source(eps)(x, y))
print(f"The source ranges from {f.min():.1f} to {f.max():.1f}.")

# %% [markdown]
# ## 3. Check the order
#
# The error should now fall with $h$. If it does not, either your Hessian has a slip or the solver has found *another* solution. To tell which, solve with `guess=exact, method="newton"`, which stays near $u^*$ if that is a solution. We also try `g = 0`, which is the same boundary condition *on the circle* but differs from $u^*$ at the boundary nodes just outside it.

# %%
sizes = np.array([17, 33, 65, 129, 257])
mesh = 2 / (sizes - 1)

fig, (left, right) = labs.subplots(2, height=3.6)
ft.solve(manufactured, n=129, eps=eps).plot(left)
for case, order, line, name in (
    (replace(manufactured, g=0.0), 1, "s--", "g = 0"),
    (manufactured, 2, "o-", "g = u*"),
):
    errors = [ft.solve(case, n, eps=eps).error for n in sizes]
    observed = np.polyfit(np.log(mesh), np.log(errors), 1)[0]
    print(f"{name}: order {observed:.1f},", "as expected" if observed > order - 0.25 else "TOO LOW")
    right.loglog(mesh, errors, line, label=f"{name}: order {observed:.1f}")
    labs.draw_slope(right, mesh, through=errors[-1] / 2, order=order, label=f"slope {order}")
labs.label_log_ticks(right, mesh)
right.set(xlabel="h", ylabel="‖u − u*‖")
right.legend(loc="lower right")
labs.show(fig, "A parabolic free boundary. The order is two with the exact g, and one with g = 0.")

# %% [markdown]
# **A curved boundary gives first order.** The boundary nodes lie up to a stencil's reach outside the circle, and $g$ there is off by a multiple of $h$ unless it happens to continue the solution smoothly. For a real problem you do not know that continuation. The default $\varepsilon = 1.2\,h$ is first order too, so little is lost.
#
# ## 4. Four methods
#
# | `method` | What it does | Use it to |
# |:--|:--|:--|
# | `"auto"` | $v \leftarrow Tv$ while that works, then damped Newton steps | get an answer |
# | `"picard"` | $v \leftarrow Tv$, with $T$ solved exactly | study the outer iteration |
# | `"newton"` | plain Newton on $G^u(u) = 0$ | reach a repelling solution from a good guess |
# | `"euler"` | Algorithm 1 | follow the paper |
#
# We count work rather than seconds, on our problem and on the cycling case of notebook 05.

# %%
budget = {"n_max": 60, "tol": 1e-7, "stop_early": True, "quiet": True}
for title, case, n in (("Our problem", mine, 25), ("Cycling case", ft.examples.cycling(), 101)):
    print(f"{title + f', N = {n}':22}converged  outer steps  linear solves  Euler steps")
    for method in ("auto", "picard", "newton", "euler"):
        s = ft.solve(case, n, method=method, m_max=2000 if method == "euler" else None, **budget)
        outcome = "yes" if s.converged else "NO"
        print(f"  {method:20}{outcome:>9}{s.steps:13}{s.linear_solves:15}{s.euler_steps:13,}")

# %% [markdown]
# A linear solve costs as much as some tens of Euler steps on these grids, so the last column dwarfs the others. Newton's method is the cheapest when it works, but it has no safety net. Algorithm 1 escapes the cycle here because its short inner loops stop well before $Tv$, which damps the outer step; with `m_max=40_000` it fails too.
#
# ## 5. Three dimensions
#
# Nothing changes but the size of the matrices. `plot` draws a slice at the height `z`.

# %%
ball = ft.Region(lambda x, y, z: x**2 + y**2 + z**2 < 1, ft.Box((-1, 1), (-1, 1), (-1, 1)))
tilted = -np.array([[3, 1, -1], [1, 2, 0], [-1, 0, 2]])
in_3d = ft.Problem(
    F1=ft.bellman([tilted, -np.eye(3)]),
    F2=ft.linear(-2 * np.eye(3)),
    f=8.0,
    g=lambda x, y, z: 0.6 * x * y + 0.4 * z - 0.3,
    domain=ball,
)
solid = ft.solve(in_3d, n=41)

fig, axes = labs.subplots(2)
for ax, z in zip(axes, (-0.5, 0.3), strict=True):
    solid.plot(ax, z=z)
labs.show(fig, "Two slices through a ball; the positive phase is larger in the upper one.")
solid

# %% [markdown]
# ## 6. Save the result
#
# Plain NumPy arrays can be read anywhere, without this package. The cell makes a new folder on each run, so it never overwrites anything. Set `KEEP = True` to have that folder beside the notebook. (On Binder, download it before you leave.)

# %%
KEEP = False
folder = Path(tempfile.mkdtemp(prefix="results-", dir="." if KEEP else None))

grid = solution.grid
np.savez(
    folder / "solution.npz",
    x=grid.axes[0],
    y=grid.axes[1],
    u=solution.u,
    inside=grid.inside,
    eps=solution.eps,
    converged=solution.converged,
)
fig, ax = labs.subplots(height=4)
solution.plot(ax)
fig.savefig(folder / "solution.png", dpi=200)
plt.close(fig)

with np.load(folder / "solution.npz") as saved:
    assert np.array_equal(saved["u"], solution.u, equal_nan=True)
print("Saved solution.npz and solution.png in", folder.name if KEEP else "a temporary folder")

# %% [markdown]
# ## 7. Break it: leave the assumptions
#
# The usual slips are refused before any work is done. The first is the sign convention. The last is a limit of this package, which widens the stencil only in two dimensions: in three, the matrices must be diagonally dominant.

# %%
attempts = (
    lambda: ft.linear(np.eye(2)),
    lambda: ft.linear(A(1, 2, 1)),
    lambda: ft.solve(replace(mine, f=lambda x, y: 1 / x), n=5),
    lambda: ft.linear(-np.ones((3, 3)) - 0.5 * np.eye(3)),
)
for attempt in attempts:
    try:
        attempt()
    except ValueError as error:
        print(textwrap.fill(f"• {error}", 95, subsequent_indent="  "))


# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 10.1 · An anisotropic material (computer, warm-up)
#
# Return the $2 \times 2$ matrix $A$, ready for `ft.linear`, of a diffusion with the strength `along` in the direction at `angle` radians from the $x$-axis, and the strength `across` at right angles to it.


# %%
def diffusion_matrix(angle, along, across):
    raise NotImplementedError


check("diffusion_matrix", diffusion_matrix)


# %% [markdown] tags=["hint"]
# <details>
# <summary>Hint</summary>
#
# For a unit vector $e$, the matrix $ee^\top$ diffuses along $e$ only. Mind the sign of $A$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Worked solution</summary>
#
# ```python
# def diffusion_matrix(angle, along, across):
#     e = np.array([np.cos(angle), np.sin(angle)])
#     return -(across * np.eye(2) + (along - across) * np.outer(e, e))
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 10.2 · A source by hand (computer, core)
#
# Let $F_1(D^2u) = -(2u_{xx} + 2b\,u_{xy} + 2u_{yy})$ and $F_2(D^2u) = \max(-u_{xx} - u_{yy},\ -u_{xx} - 3u_{yy})$. Return the source for which $u = x^2y + y^3 - 0.1$ solves the sharp problem, at the points in the arrays `x` and `y`. Does it satisfy A4?


# %%
def manufactured_source(x, y, b):
    raise NotImplementedError


check("manufactured_source", manufactured_source)

# %% [markdown] tags=["hint"]
# <details>
# <summary>Hint</summary>
#
# Write down the three second derivatives, evaluate both operators everywhere, and choose with `np.where`. Use `np.maximum`, not `max`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Worked solution</summary>
#
# ```python
# def manufactured_source(x, y, b):
#     u = x**2 * y + y**3 - 0.1
#     u_xx, u_xy, u_yy = 2 * y, 2 * x, 6 * y
#     F1 = -(2 * u_xx + 2 * b * u_xy + 2 * u_yy)
#     F2 = np.maximum(-u_xx - u_yy, -u_xx - 3 * u_yy)
#     return np.where(u > 0, F1, F2)
# ```
#
# It does not: $F_1$ and $F_2$ differ along most of the curve $u = 0$, so the source jumps there. Example 1 showed that such a problem may have other solutions besides the one you built in.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 10.3 · The price of a curved boundary (pencil, challenge)
#
# Freeze $v$. Let $u$ and $\tilde u$ solve the scheme with the boundary data $g$ and $\tilde g$. Prove that $\lVert u - \tilde u \rVert \le \lVert g - \tilde g \rVert$, where the second norm is over the boundary nodes. Deduce the first order of section 3. Why is this not a proof for the coupled problem?

# %% [markdown] tags=["hint"]
# <details>
# <summary>Hint</summary>
#
# Add the constant $\lVert g - \tilde g \rVert$ to $\tilde u$, and use the comparison principle of notebook 03.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary>Worked solution</summary>
#
# Let $c = \lVert g - \tilde g \rVert$, and let $G^v$ be the scheme with the data $g$. At an unknown, $G^v(\tilde u + c) = \varepsilon c \ge 0$. At a boundary node it is $\tilde g + c - g \ge 0$. Comparison gives $u \le \tilde u + c$, and by symmetry $\lVert u - \tilde u \rVert \le c$.
#
# In section 3, $g = 0$ and $\tilde g = u^*$ agree on the circle. The boundary nodes are within $\sqrt2\,h$ of it and $u^*$ has a bounded gradient, so $c = O(h)$. The solution for $\tilde g$ has the error $O(h^2)$, so the one for $g$ has the error $O(h)$.
#
# In the coupled problem the two solutions have different switches. Near a fold of the S-shaped curve of notebook 09, a tiny change of $g$ moves the solution a long way.
#
# </details>

# %% [markdown]
# ## Open projects
#
# These have no worked solution. Each is a week or more of work.
#
# **A. The $p$-Poisson equation.** Remark 3 of the paper suggests writing $\operatorname{div}(|Du|^{p-2} Du) = f$ as the system $\operatorname{div}(m\,Du) = f$, $m = |Du|^{p-2}$. Freeze $m$, solve the linear equation, update $m$: that is a map $T$. Start on ${[-1, 1]}$ with $f = -1$ and $g = 0$, where $u = \frac{p-1}{p}\bigl(1 - |x|^{p/(p-1)}\bigr)$. Put $m$ at the midpoints between the nodes, and regularise it as $(|Du|^2 + \varepsilon^2)^{(p-2)/2}$. Which set is invariant? For which $p$ does the iteration converge, and what damping do the others need? Then go to two dimensions.
#
# **B. Second order on a curved boundary.** Shorten each arm of the stencil so that it ends on $\partial\Omega$, and use the second difference for unequal arms. Show that the scheme is still monotone and exact on quadratics. Measure its order with `g = 0` in section 3. What does a very short arm do to the CFL bound?
#
# **C. Follow the S-shaped curve in two dimensions.** Pose the problem of notebook 09 on a disc, and derive its radial solutions. Trace the whole curve, folds included, by treating $g$ as an unknown and $u(0)$ as the parameter; `scheme.jacobian` gives the matrix that you need. Can a dumb-bell have more than three solutions?
#
# ## Summary
#
# - A problem is two tables of negative definite matrices, two functions and a domain.
# - Manufacture a solution and measure the order before you trust a picture; expect order one on a curved domain.
# - Use the default method, read `converged`, and try more than one guess.
#
# Previous: [09 · Is the solution unique?](09_uniqueness.ipynb) &emsp; Back to [00 · Start here](00_start_here.ipynb)
