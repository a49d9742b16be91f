# %% [markdown]
# # 10 · Your own problem
#
# **You have operators, data and a domain of your own. How do you get an answer, and why should you trust it?**
#
# After this lesson you can pose a problem in two or three dimensions and in any units, verify the solver on it, estimate the error of an answer, and avoid three traps.
#
# **Time:** 75 minutes. **In the paper:** Remarks 1, 3 and 4.

# %% tags=["drawing"]
# Draw three problems, each with its own operators and domain.
import numpy as np

import freetrans_nb as ft
from freetrans_nb import drawing

shapes = {
    "Pucci's operator on a flower": lambda x, y: (
        np.hypot(x, y) < 0.8 + 0.18 * np.cos(5 * np.arctan2(x, y))
    ),
    "Fibres round two holes": lambda x, y: np.hypot(abs(x) - 0.45, y - 0.3 * np.sign(x)) > 0.25,
    "A max–min on an L": lambda x, y: (x < 0) | (y < 0),
}
operators = ft.pucci(1, 3), ft.linear([[-3, -2], [-2, -3]]), ft.examples.isaacs_2d().F1
fig, axes = drawing.subplots(3, height=3.1, sharey=True)
for ax, (title, inside), F in zip(axes, shapes.items(), operators, strict=True):
    case = ft.Problem(
        F,
        ft.linear(-2 * np.eye(2)),
        f=lambda x, y: 60 * np.sin(4 * x + 1) * np.cos(3 * y),
        g=lambda x, y: 0.3 * y,
        domain=ft.Region(inside, ft.examples.SQUARE),
    )
    s = ft.solve(case, n=91, boundary="cut")
    image = drawing.draw_phase_map(ax, s.grid, s.u, limit=1.0)
    ax.set(xlabel="x", title=title, xticks=[-1, 0, 1], yticks=[-1, 0, 1])
axes[0].set_ylabel("y")
fig.colorbar(image, ax=axes, label="u", shrink=0.8, extend="min")
drawing.show(
    fig, "Three domains, each divided into positive and negative phases by winding curves."
)

# %%
import tempfile
import textwrap
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, PURPLE, RED
from freetrans_nb.exercises import check
from freetrans_nb.inputs.sampling import sample_where_defined
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. Operators, data and a domain
#
# - An **operator** is a list of rows of matrices: the max over the rows of the min within a row of $\operatorname{Tr}(AM)$. Each $A$ is constant and *negative* definite. `ft.linear`, `ft.bellman` and `ft.pucci` (section 9) are short cuts.
# - The **data** `f` and `g` are numbers or functions of the coordinates. Functions with `math.sin` or `if` work too, and so do SciPy's interpolators, for measured data.
# - A **domain** is a `Box`, or a `Region`: the part of a box where a condition holds. The grid has one $h$ for all axes; if it does not divide a side, the last cell is shorter.
#
# So far the course has kept the paper's choices. For a problem of your own, change two of them: `boundary="cut"` (section 3) and `eps="auto"` (section 4). Put your own operators, data and plane domain into this cell; section 7 has three dimensions.


# %%
def A(a, b, c):
    return -np.array([[a, b], [b, c]])


F1 = ft.Isaacs([[A(2, 1, 2), A(1, 0, 3)], [A(2, -1, 2), A(3, 0, 1)]])  # a true max–min
F2 = ft.bellman([A(1, 0.5, 1), A(1, -0.5, 1)])
square = ft.Box((-1, 1), (-1, 1))
disc = ft.Region(lambda x, y: x**2 + y**2 < 1, square)

mine = ft.Problem(F1, F2, f=lambda x, y: 20 * x, g=lambda x, y: x * y + 0.25, domain=disc)
solution = ft.solve(mine, n=129, eps="auto", boundary="cut")
solution

# %% tags=["drawing"]
# Draw the solution and its free boundary.
fig, ax = labs.subplots(height=3.6)
solution.plot(ax)
labs.show(
    fig, "A disc, mostly negative on the left and positive on the right, with curved borders."
)

# %% [markdown]
# The values are in `solution.u`, indexed `[i, j]` for $(x_i, y_j)$, and `solution.grid.inside` marks the unknowns. `free_boundary` returns the curves between the phases, each as a list of points.

# %%
for curve in solution.free_boundary():
    length = np.linalg.norm(np.diff(curve, axis=0), axis=1).sum()
    ends = np.sort(curve[[0, -1], 1]).round(2)
    print(f"A curve of length {length:.2f}, with its ends at y = {ends}")

# %% [markdown]
# As notebook 09 showed, there may be other solutions. `ft.bracket` settles that for one grid and one $\varepsilon$: it finds the lowest and the highest solution, and all others lie between them. Notebook 11 explains how.

# %%
print(ft.bracket(mine, n=33, eps="auto", boundary="cut", quiet=True))

# %% [markdown]
# Read the gap as well as the verdict. With a nearly sharp switch, a node beside the free boundary can often settle in either phase. That gives several solutions, which differ by no more than $u$ changes across one cell. Such a gap jumps about from one grid to the next, and shrinks with $h$ only in the long run (notebook 11). So try several grids: a gap that stays on all of them, as in notebook 09, belongs to the PDE.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** The lab stretches the diffusion of the positive phase. When its matrix is no longer diagonally dominant, the stencil widens (notebook 02). What happens to the ring of points at which $g$ is read? What will the ring look like under the rule `cut`?
#
# </blockquote>

# %%
labs.DomainLab()


# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# Under the paper's rule, `extended`, the ring thickens with the stencil's reach, though it never leaves the box. So `g` must make sense a few cells outside the domain. Under `cut` the ring is the boundary itself, whatever the stencil, and `g` is needed nowhere else.
#
# </details>

# %% [markdown]
# ## 2. Manufacture a solution
#
# To test a solver on *your* operators, choose the answer first and compute the source from it. Whatever your domain, we take the unit disc, and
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
# With it, $\varepsilon$ adds no error of its own. `ft.manufacture` builds it; without `regularised=True` it builds the source of the sharp problem, which as a rule jumps at the free boundary. To try a $u^*$ of your own, change $q$ in `exact` and write its `hessian`. Keep the factor $p$, since section 3 takes $g = 0$.


# %%
def exact(x, y):
    return (1 - x**2 - y**2) * (x - y**2 + 0.2)


def hessian(x, y):
    p, q = 1 - x**2 - y**2, x - y**2 + 0.2
    u_xy = 4 * x * y - 2 * y
    return [[-2 * q - 4 * x, u_xy], [u_xy, 8 * y**2 - 2 * q - 2 * p]]


unit_disc = ft.Region(lambda x, y: x**2 + y**2 < 1, ft.examples.SQUARE)
grid, eps = ft.Grid(unit_disc, n=129), 0.05  # this ε suits matrices of size one
x, y = grid.at(grid.inside)
M = np.moveaxis(hessian(x, y), -1, 0)  # one 2×2 matrix for each point
H = ft.switch(exact(x, y), eps)
f = eps * exact(x, y) + H * F1(M) + (1 - H) * F2(M)

manufactured = ft.manufacture(F1, F2, exact, hessian, unit_disc, regularised=True)
assert np.allclose(f, manufactured.source(eps)(x, y))
print(f"The source ranges from {f.min():.3g} to {f.max():.3g}.")

# %% [markdown]
# ## 3. Two rules at a curved boundary
#
# The paper's rule, `boundary="extended"`, lets each arm of the stencil run on to a node outside the domain, and reads $g$ there. But A4 gives $g$ on $\partial\Omega$ only. Our $u^*$ has $g = 0$ on the circle, and is not 0 at those nodes.
#
# The other rule, `boundary="cut"`, ends the arm on $\partial\Omega$. Say that the arms along $\pm e$ keep the shares $\theta_+$ and $\theta_-$ of their length, and that $u$ has the values $u_+$ and $u_-$ at their ends. The parabola through the three values has the second derivative
#
# $$
# \delta_e u = \frac{2}{h^2\,(\theta_+ + \theta_-)} \left( \frac{u_+ - u}{\theta_+} + \frac{u_- - u}{\theta_-} \right),
# $$
#
# which is known as Shortley and Weller's difference. Both neighbours have positive weights, so the scheme is still monotone. It is exact on quadratics, so the barriers of notebook 03 stand. Here it is for $-\Delta u^*$ on the disc, where an arm's end is known in closed form.

# %%
laplace = ft.Problem(ft.linear(-np.eye(2)), ft.linear(-np.eye(2)), f=0.0, g=0.0, domain=unit_disc)
scheme = ft.Scheme(replace(laplace, g=exact), n=17, eps=eps, boundary="cut")
h, (x, y) = scheme.grid.h, scheme.grid.at(scheme.grid.inside)


def delta(u, along, across):
    edge = np.sqrt(1 - across**2)  # this grid line meets the circle at ±edge
    theta_plus, theta_minus = np.minimum(1, (edge - along) / h), np.minimum(1, (edge + along) / h)
    rise_plus = u(along + theta_plus * h) - u(along)
    rise_minus = u(along - theta_minus * h) - u(along)
    slopes = rise_plus / theta_plus + rise_minus / theta_minus
    return 2 * slopes / (h**2 * (theta_plus + theta_minus))


G = eps * exact(x, y) - delta(lambda s: exact(s, y), x, y) - delta(lambda s: exact(x, s), y, x)
assert np.allclose(G, scheme.G(exact)[scheme.grid.inside])
print(f"These lines agree with the helper module at all {G.size} unknowns.")

# %% [markdown]
# Now measure the order. The error should fall with $h$. If it does not for your own problem, look for three causes. Your Hessian may have a slip. The solver may have found *another* solution: `ft.bracket` tells you whether there is one. Or this grid may have no solution near $u^*$ at all, as in notebook 07: `guess=exact, method="newton"` usually finds one if it is there.

# %%
sizes = np.array([17, 33, 65, 129, 257])
mesh = 2 / (sizes - 1)
errors, orders = {}, {}
for rule, g, name in (("extended", 0.0, "0"), ("extended", exact, "u*"), ("cut", 0.0, "0")):
    case, label = replace(manufactured, g=g), f"{rule}, g = {name}"
    errors[label] = [ft.solve(case, n, eps=eps, boundary=rule, quiet=True).error for n in sizes]
    orders[label] = np.polyfit(np.log(mesh), np.log(errors[label]), 1)[0]
    print(f"{label:18} order {orders[label]:.1f}, error {errors[label][-1]:.1e} at N = {sizes[-1]}")
check_claim(np.allclose([*orders.values()], [1, 2, 2], atol=0.3), "the orders are 1, 2 and 2")

# %% tags=["drawing"]
# Draw the manufactured solution, and the error of each rule against h.
fig, (left, right) = labs.subplots(2, height=3.8)
ft.solve(replace(manufactured, g=0.0), n=129, eps=eps, boundary="cut").plot(left)
for label, line, colour in zip(errors, ("s--", "^-.", "o-"), (RED, PURPLE, GREEN), strict=True):
    right.loglog(mesh, errors[label], line, color=colour, label=label)
labs.draw_slope(right, mesh, errors["extended, g = 0"][-1] / 2, order=1, label="slope 1")
labs.draw_slope(right, mesh, errors["cut, g = 0"][-1] / 2.5, order=2, label="slope 2")
labs.label_log_ticks(right, mesh)
right.set(xlabel="h", ylabel="‖u − u*‖")
right.legend(loc="lower right")
labs.show(
    fig, "A parabolic free boundary. With g = 0, cut arms have order two, the extended rule one."
)

# %% [markdown]
# **The extended rule is first order,** unless $g$ happens to continue the solution smoothly, and for a real problem you do not know that continuation. **Cut arms are second order** for a smooth $u$, with $g$ on the boundary alone.
#
# They have a price. A short arm puts a large weight on the node itself, and that lowers the CFL bound of notebook 04. Only `method="euler"` feels it, and takes smaller steps by default.

# %% tags=["check"]
# Tabulate the CFL bound of the two rules.
for n in (17, 65, 257):
    whole, cut = (ft.Scheme(manufactured, n, boundary=rule).cfl for rule in ("extended", "cut"))
    print(f"N = {n:3}: cutting divides the CFL bound by {whole / cut:.0f}")

# %% [markdown]
# ## 4. Any units
#
# The paper chose $\varepsilon = 1.2\,h$ for its two examples, in which the domain, the diffusions and $u$ are all of size one. Take a square plate with sides of 5 m and no source, and hold its edge at 293 K. Its temperature is 293 K everywhere.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** All of the plate is in the positive phase, far from the ramp. With the paper's $\varepsilon$, will its middle be off by a hundredth of a degree, by one, or by ten? And if we divide $f$ and $g$ of our own problem by 100, will the curve on the right keep its shape? Set `choice = None`, which is the paper's $1.2\,h$, and run both cells again.
#
# </blockquote>

# %%
choice = "auto"


def hundredth_of(data):
    """A number, a function or an interpolator, divided by 100."""
    return lambda x, y: sample_where_defined(data, (x, y), "The data") / 100


plate = replace(laplace, g=293.0, domain=ft.Box((0, 5), (0, 5)))
faint = replace(mine, f=hundredth_of(mine.f), g=hundredth_of(mine.g))
runs = [ft.solve(case, n=65, eps=choice, boundary="cut") for case in (plate, faint)]

# %% tags=["drawing"]
# Draw both solutions along their middle lines.
fig, (left, right) = labs.subplots(2, height=3)
left.plot(runs[0].grid.axes[0], runs[0].u[:, 32], color=GREEN, lw=2.5)
x, y = solution.grid.axes[0], np.mean(mine.domain.box.sides[1])
right.plot(x, 100 * runs[1].interpolate(x, y), color=GREEN, lw=6, alpha=0.5, label="100 u")
right.plot(x, solution.interpolate(x, y), color=INK, lw=1, label="u of section 1")
left.set(xlabel="x", ylabel="u on the middle line", title="The plate")
left.set_ylim(runs[0].u.min() - 1, 294)
right.set(xlabel="x", ylabel="value on the middle line", title="Data / 100")
right.legend()
labs.show(fig, "The plate's temperature, and a hundred times the faint problem's solution.")

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# The middle of the plate sags by more than forty degrees, and the faint solution changes shape, because $\varepsilon$ acts twice. The term $\varepsilon u$ drains heat in proportion to the 293, however little $u$ varies. The ramp mixes the two operators wherever $|u| < \varepsilon$, which in the faint problem is everywhere. Each solve raises an `ft.AccuracyWarning` that names its cause.
#
# </details>

# %% tags=["check"]
# Check the answer.
sagging = ft.solve(plate, n=65, quiet=True)
assert 40 < 293 - sagging.u.min() < 50 and "rivals the diffusion" in sagging.notes[0]

# %% [markdown]
# `eps="auto"` guesses the size and the range of $u$ from the data. It makes the term $\varepsilon u$ negligible beside the diffusion and the ramp thin beside $u$, in any units and with any offset, and lets both fall like $h^2$. One number usually does both jobs. If the first needs a far smaller one, the ramp keeps a half-width of its own, `solution.scheme.width`. Either way the switch is nearly sharp. If $F_1$ and $F_2$ differ at the free boundary, $D^2u$ jumps there, and you should expect first order (open project B).
#
# ## 5. How wrong is the answer?
#
# Without an exact solution the error must be estimated. It has two parts, and a solution's summary shows each as a share of the range of $u$. Above 5 %, either raises an `ft.AccuracyWarning` with its likely cause and remedy.
#
# - **From $\varepsilon$:** put the answer into the equation *without* $\varepsilon$, and take one Newton step. The step's length is `eps_error`. But one step can miss a whole phase if nodes lie on a wide ramp, with $\varepsilon$ above 2 % of the range. Then `eps_error` is the distance to a rough solve with `eps="auto"`.
# - **From the grid:** solve again with the same $\varepsilon$ and about half as many cells a side, starting from the answer. (The two numbers of cells have no common factor, because nested grids often make the same mistake.) On a `Region` under the extended rule, also solve on the same grid with cut arms. The larger distance from the answer is `grid_error`. But if the coarse grid differs by over 5 %, it may itself be at fault. Then a third solve with cut arms is made, and the middle one of the three distances counts. That solve uses the coarse grid if the second also differed by over 5 %. Otherwise it uses a finer grid, whose distance shows only part of the error and is scaled up.
#
# Here are all three, for $-\Delta u = 4$ on a ring with $g = 0$, under the paper's rule. We know the exact solution, so we can judge the estimate.


# %%
def on_ring(x, y):
    return 1 - x**2 - y**2 - 0.91 * np.log(np.hypot(x, y)) / np.log(0.3)


ring = ft.Region(lambda x, y: (np.hypot(x, y) > 0.3) & (np.hypot(x, y) < 1), unit_disc.box)
heated = replace(laplace, f=4.0, domain=ring, exact=on_ring)

fine = ft.solve(heated, n=65, quiet=True)  # 64 cells
distances = []
for n, rule in ((34, "extended"), (65, "cut"), (34, "cut")):  # N = 34 has 33 cells
    other = ft.solve(heated, n, eps=fine.eps, boundary=rule, guess=fine, quiet=True)
    nodes = other.grid.inside
    difference = other.u[nodes] - fine.interpolate(*other.grid.at(nodes))
    distances.append(abs(difference).max() / np.ptp(fine.u))
    print(f"N = {n}, {rule:8}: the distance is {distances[-1]:5.1%}")

estimate = np.median(distances)
check_claim(np.isclose(estimate, fine.grid_error, rtol=0.05), "the middle distance is grid_error")
print(f"Estimated {estimate:.1%}; the true error is {fine.error / np.ptp(fine.u):.1%}.")
print(textwrap.fill(fine.notes[0], 95))

# %% tags=["drawing"]
# Draw the estimate and the true error against h, for each rule.
fig, ax = labs.subplots(height=3.5)
sizes = np.array([25, 33, 47, 65, 91, 129, 181])
for rule, colour in (("extended", RED), ("cut", GREEN)):
    solved = [ft.solve(heated, n, eps="auto", boundary=rule, quiet=True) for n in sizes]
    true = np.array([100 * s.error / np.ptp(s.u) for s in solved])
    guessed = np.array([100 * s.grid_error for s in solved])
    ax.loglog(2 / (sizes - 1), true, "o-", color=colour, label=f"{rule}: true error")
    ax.loglog(2 / (sizes - 1), guessed, "s:", color=colour, mfc="none", label=f"{rule}: estimate")
    least, most = (1, np.inf) if rule == "cut" else (1 / 2, 2)
    check_claim(
        ((least * true < guessed) & (guessed < most * true)).all(),
        "the estimate is cautious at second order, and within a factor of two at first order",
    )
ax.axhline(5, color=GREY, lw=1, label="a warning above this")
labs.label_log_ticks(ax, [0.01, 0.02, 0.04, 0.08])
ax.set(xlabel="h", ylabel="% of the range of u")
fig.legend(loc="outside right center")
labs.show(fig, "The estimate follows the error for one rule, and lies above it for the other.")

# %% [markdown]
# At first order, doubling $h$ doubles the error, so the difference between the grids is about the error. The staircase edge makes that difference erratic, but on this ring the estimate is right to within a factor of two. At second order the difference is three times the error, plus that of interpolating between the nodes, so the estimate is cautious. It is no bound: it sees neither a feature that both grids miss (section 9), nor that the PDE has another solution.
#
# ## 6. The methods
#
# | `method` | What it does | Use it to |
# |:--|:--|:--|
# | `"auto"` | $v \leftarrow Tv$ while that works, then the steps of notebook 11 | get an answer |
# | `"picard"` | $v \leftarrow Tv$, with $T$ solved exactly | study the outer iteration |
# | `"newton"` | plain Newton on $G^u(u) = 0$ | reach a repelling solution from a good guess |
# | `"euler"` | Algorithm 1 | follow the paper |
# | `"lowest"`, `"highest"` | monotone iteration from a barrier (notebook 11) | get an extreme solution, with no guess |
#
# Where $v \leftarrow Tv$ cycles, `"auto"` goes on with the half-frozen steps of notebook 11. If those do not settle either, it closes in from a barrier as `"highest"` does. That last stage is what is proved: **it converges for every problem, given exact arithmetic, exact linear solves and enough steps.** The proof gives no rate, and the stages before it only save time.
#
# We count work rather than seconds, on our problem and on the cycling case of notebook 05, both with the paper's $\varepsilon$.

# %% tags=["check"]
# Tabulate the work of each method.
budget = {"n_max": 60, "tol": 1e-7, "stop_early": True, "boundary": "cut", "quiet": True}
for title, case, n in (("Our problem", mine, 25), ("Cycling case", ft.examples.cycling(), 101)):
    print(f"{title + f', N = {n}':22}converged  outer steps  linear solves  Euler steps")
    for method in ("auto", "picard", "newton", "euler", "highest"):
        s = ft.solve(case, n, method=method, m_max=2000 if method == "euler" else None, **budget)
        outcome = "yes" if s.converged else "NO"
        print(f"  {method:20}{outcome:>9}{s.steps:13}{s.linear_solves:15}{s.euler_steps:13,}")

# %% [markdown]
# A linear solve costs as much as some tens of Euler steps on these grids, so Algorithm 1 does by far the most work. Newton's method is the cheapest when it works, but it can fail. Algorithm 1 escapes the cycle here because its short inner loops stop well before $Tv$, which damps the outer step; with `m_max=40_000` it fails too.
#
# ## 7. Three dimensions
#
# The matrices are now 3×3, and must be diagonally dominant (section 9). Nothing else changes. `plot` draws a slice at the height `z`.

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
solid = ft.solve(in_3d, n=41, eps="auto", boundary="cut")
solid

# %% tags=["drawing"]
# Draw two slices through the ball.
fig, axes = labs.subplots(2)
heights = np.quantile(solid.grid.axes[2], (0.35, 0.65))
for ax, z in zip(axes, heights, strict=True):
    solid.plot(ax, z=z)
labs.show(fig, "Two slices through a ball; the positive phase is larger in the upper one.")

# %% [markdown]
# ## 8. Save the result
#
# Plain NumPy arrays can be read anywhere, without this package. (`pickle` can store a whole solution too, if your functions are made with `def` and not `lambda`.) The cell makes a new folder on each run, so it never overwrites anything. Set `KEEP = True` to have that folder beside the notebook. (On Binder, download it before you leave.)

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
# ## 9. Break it: leave the assumptions
#
# ### A wall that the grid cannot see
#
# The scheme assumes that the grid can see the domain. Split the square by a thin wall, hold the wall at 0, and heat only the right half. The left half should stay at 0. But the wall is thinner than a cell and holds no node, so under the extended rule the arms step over it.

# %%
halves = ft.Region(lambda x, y: abs(x) > 0.005, unit_disc.box)
walled = replace(laplace, f=lambda x, y: 10.0 * (x > 0), domain=halves)
rules = {
    rule: ft.solve(walled, n=64, eps="auto", boundary=rule, quiet=True)
    for rule in ("extended", "cut")
}
for rule, run in rules.items():
    print(f"{rule}: the left half reaches {abs(run.u[:32]).max():.2f}")
    for note in run.notes:
        print(textwrap.fill(note, 95, initial_indent="  ", subsequent_indent="  "))

# %% tags=["drawing"]
# Draw u across the wall under each rule.
fig, ax = labs.subplots(height=3)
for (rule, run), line, colour in zip(rules.items(), ("--", "-"), (RED, GREEN), strict=True):
    ax.plot(run.grid.axes[0], run.u[:, 32], line, color=colour, label=rule)
ax.axvline(0, color=GREY, label="the wall")
ax.set(xlabel="x", ylabel="u on the middle line")
ax.legend(loc="upper left")
labs.show(fig, "Under the extended rule heat fills both halves; with cut arms only the right one.")

# %% [markdown]
# The solver finds walls and holes by sampling the region's condition between the nodes. A wall thinner than $h/8$ may go unseen, and so may a hole less than $h/2$ across.
#
# ### A source with a jump
#
# $f$ is read at the nodes only, so each node takes one value for its whole cell. Put a heater in the unit disc: $-\Delta u = 100$ where $r < 0.1$, and 0 elsewhere. Then $u(0) = \frac14 + \frac12 \log 10 = 1.401$. But the heat that the scheme receives depends on how many nodes happen to fall inside the heater. The remedy is to pass the average of $f$ over each node's cell.


# %%
def heater(x, y):
    return 100.0 * (np.hypot(x, y) < 0.1)


def cell_average(f, h, samples=8):
    shifts = h * ((np.arange(samples) + 0.5) / samples - 0.5)  # evenly over a cell's side
    return lambda x, y: np.mean([f(x + a, y + b) for a in shifts for b in shifts], axis=0)


for name, source in (("at the nodes", heater), ("averaged", cell_average(heater, h=2 / 80))):
    run = ft.solve(replace(laplace, f=source), n=81, eps="auto", boundary="cut")
    print(f"f {name:12}: u(0) = {run.u[40, 40]:.3f}, and grid_error is {run.grid_error:.1%}")

# %% [markdown]
# The first answer is 8 % too low, and no warning says so: the coarser grid happens to lose about as much heat. With averages, the error is under 1 %.
#
# ### Slopes, not fluxes
#
# The solution is $C^1$: its *slope* is the same on both sides of the free boundary. In heat conduction it is the *flux* $k\,\partial_n u$ that matches. So $F_1 = -k_1\Delta$ and $F_2 = -k_2\Delta$ do not describe two conductivities: where $f = 0$ they both say $\Delta u = 0$, and the $k_i$ drop out.
#
# Take a pipe of radius 0.5 at $+10$ degrees, in ground that is at $-5$ at radius 5, with $k_1 = 1.2$ where it is thawed and $k_2 = 2.4$ where it is frozen. To pose it correctly, use Kirchhoff's change of variable. Let $w = k_1 u$ where $u > 0$, and $w = k_2 u$ where $u < 0$. The flux is then the slope of $w$, so $-\Delta w = f$ everywhere, and $w$ has the same zeros as $u$.

# %%
k1, k2 = 1.2, 2.4
ground = ft.Region(lambda x, y: abs(np.hypot(x, y) - 2.75) < 2.25, ft.Box((-5, 5), (-5, 5)))


def temperature(x, y):
    return np.where(np.hypot(x, y) < 2.75, 10.0, -5.0)


def kirchhoff(x, y):
    return np.where(temperature(x, y) > 0, k1, k2) * temperature(x, y)


posed = {
    "k as the operators": ft.Problem(
        ft.linear(-k1 * np.eye(2)), ft.linear(-k2 * np.eye(2)), 0, temperature, ground
    ),
    "Kirchhoff's variable": replace(laplace, g=kirchhoff, domain=ground),
}
fronts = {}
for name, case in posed.items():
    (front,) = ft.solve(case, n=201, eps="auto", boundary="cut").free_boundary()
    fronts[name] = np.hypot(*front.T).mean()
    print(f"{name}: the ground thaws out to r = {fronts[name]:.3f}")

# %% [markdown]
# A harmonic function on the ring is linear in $\log r$. From $+12$ to $-12$ it vanishes at $0.5 \cdot 10^{1/2} = 1.581$, which is right. From $+10$ to $-5$ it vanishes at $0.5 \cdot 10^{2/3} = 2.32$. No warning can tell you that, since the solver has solved the problem that it was given.
#
# ### Which Pucci operator?
#
# Books write Pucci's operators as $\mathcal{M}^+(M) = \Lambda \sum_{e_i > 0} e_i + \lambda \sum_{e_i < 0} e_i$ and $\mathcal{M}^-(M) = \lambda \sum_{e_i > 0} e_i + \Lambda \sum_{e_i < 0} e_i$, over the eigenvalues $e_i$ of $M$. Our matrices are negative, and the minus sign swaps the two:
#
# | `ft.pucci(lam, Lam, kind)` | Over $\lambda I \le B \le \Lambda I$ | In the books |
# |:--|:--|:--|
# | `kind="max"` | $\max_B\, -\operatorname{Tr}(BM)$ | $-\mathcal{M}^-(M)$ |
# | `kind="min"` | $\min_B\, -\operatorname{Tr}(BM)$ | $-\mathcal{M}^+(M)$ |

# %% tags=["check"]
# Check the two fronts, and the table on a matrix with the eigenvalues 2 and −5.
assert np.allclose([*fronts.values()], [0.5 * 10 ** (2 / 3), 0.5 * 10**0.5], atol=1e-3)
assert np.isclose(ft.pucci(1, 3, "max")(np.diag([2, -5])), -(1 * 2 + 3 * -5))
assert np.isclose(ft.pucci(1, 3, "min")(np.diag([2, -5])), -(3 * 2 + 1 * -5))

# %% [markdown]
# ### Slips that are refused
#
# The usual slips are refused before any work is done. The first is the sign convention. The last is a limit of this package, which widens the stencil only in two dimensions: in three, the matrices must be diagonally dominant.

# %%
attempts = (
    lambda: ft.linear(np.eye(2)),
    lambda: ft.linear(A(1, 2, 1)),
    lambda: ft.solve(replace(laplace, f=lambda x, y: 1 / x), n=5),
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
# ### Exercise 10.1 · A material with fibres (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# The fibres run along the vector `direction`, which has two or three entries and any length. Diffusion has the strength `along` in that direction, and `across` in every direction at right angles to it. Return the matrix $A$ of this diffusion, with the sign that `ft.linear` expects.
#
# </blockquote>


# %%
def fibre_matrix(direction, along, across):
    raise NotImplementedError


check("fibre_matrix", fibre_matrix)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Which matrix projects a vector on to the line of the fibres, and which on to what is left? Mind the sign of $A$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# For a vector $d$, the matrix $P = dd^\top/|d|^2$ projects on to its line, and $I - P$ on to the directions at right angles.
#
# ```python
# def fibre_matrix(direction, along, across):
#     P = np.outer(direction, direction) / np.dot(direction, direction)
#     return -(along * P + across * (np.eye(len(direction)) - P))
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 10.2 · A source by hand (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $F_1(D^2u) = -(2u_{xx} + 2b\,u_{xy} + 2u_{yy})$ and $F_2(D^2u) = \max(-u_{xx} - u_{yy},\ -u_{xx} - 3u_{yy})$. Return the source for which $u = x^2y + y^3 - 0.1$ solves the sharp problem, at the points `(x[i], y[i])` of two flat arrays. Does it satisfy A4?
#
# </blockquote>


# %%
def manufactured_source(x, y, b):
    raise NotImplementedError


check("manufactured_source", manufactured_source)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Write down the three second derivatives, evaluate both operators everywhere, and choose with `np.where`. Use `np.maximum`, not `max`.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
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
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Freeze $v$. Let $u$ and $\tilde u$ solve the scheme with the boundary data $g$ and $\tilde g$. Prove that $\lVert u - \tilde u \rVert \le \lVert g - \tilde g \rVert$, where the second norm is over the boundary nodes. With $v = u^*$, deduce the first order of the extended rule in section 3. Why is this not a proof for the coupled problem?
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Add the constant $\lVert g - \tilde g \rVert$ to $\tilde u$, and use the comparison principle of notebook 03.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Let $c = \lVert g - \tilde g \rVert$, and let $G^v$ be the scheme with the data $g$. At an unknown, $G^v(\tilde u + c) = \varepsilon c \ge 0$. At a boundary node it is $\tilde g + c - g \ge 0$. Comparison gives $u \le \tilde u + c$, and by symmetry $\lVert u - \tilde u \rVert \le c$.
#
# In section 3, $g = 0$ and $\tilde g = u^*$ agree on the circle. The boundary nodes are within $\sqrt2\,h$ of it and $u^*$ has a bounded gradient, so $c = O(h)$. With $v = u^*$, the function $u^*$ solves the frozen equation, so the solution for $\tilde g$ has the error $O(h^2)$. Hence the one for $g$ has the error $O(h)$.
#
# In the coupled problem the two solutions have different switches. Near a turning point of the S-shaped curve of notebook 09, a tiny change of $g$ moves the solution a long way.
#
# </details>

# %% [markdown]
# ## Open projects
#
# These have no worked solution. Each is a week or more of work.
#
# **A. The $p$-Poisson equation.** Remark 3 of the paper suggests writing $\operatorname{div}(|Du|^{p-2} Du) = f$ as the system $\operatorname{div}(m\,Du) = f$, $m = |Du|^{p-2}$. Freeze $m$, solve the linear equation, update $m$: that is a map $T$. Start on ${[-1, 1]}$ with $f = -1$ and $g = 0$, where $u = \frac{p-1}{p}\bigl(1 - |x|^{p/(p-1)}\bigr)$. Put $m$ at the midpoints between the nodes, and regularise it as $(|Du|^2 + \varepsilon^2)^{(p-2)/2}$. Which set is invariant? For which $p$ does the iteration converge, and what damping do the others need? Then go to two dimensions.
#
# **B. Second order at the free boundary.** Cut arms repair the fixed boundary, but a difference across the free one still mixes two values of $D^2u$. Take `ft.examples.two_phases()` with `eps="auto"`, and plot the error against $h$: it is first order, and erratic. Now make the zero of $u$ an unknown, cut the two arms that cross it, and ask that the slopes on both sides agree. Is the order two? Is the scheme still monotone? What takes the place of the slope condition in two dimensions?
#
# **C. Find what lies inside the bracket.** Notebook 11 finds the extreme solutions, and two more on a dumb-bell, but it does not count them. Pose the problem of notebook 09 on a disc, and trace its whole S-shaped curve, turning points included, by treating $g$ as an unknown and $u(0)$ as the parameter; `scheme.jacobian` gives the matrix that you need. If each lobe of the dumb-bell can be low, middle or high, there are nine solutions. Can you find them all? Which survive as the neck widens?

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - A problem is two tables of negative definite matrices, two functions and a domain.
# - Pass `eps="auto"` and `boundary="cut"`, and manufacture a solution to measure the order before you trust a picture.
# - Read both estimates of the error and any warning, and let `ft.bracket` say whether there are other solutions.
# - The scheme matches slopes across the free boundary, not fluxes. If $f$ jumps, pass its averages over cells.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [09 · Is the solution unique?](09_uniqueness.ipynb) &emsp; Next: [11 · The lowest and the highest solution](11_lowest_and_highest.ipynb)
