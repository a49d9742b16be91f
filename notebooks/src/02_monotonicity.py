# %% [markdown]
# # 02 · Monotonicity
#
# **Many difference formulas are accurate. Which of them keep the maximum principle?**
#
# After this lesson you can build a monotone stencil for a diffusion matrix, say when the nearest neighbours are not enough, and test any stencil in two lines.
#
# **Time:** 45 minutes. **In the paper:** Definition 1, Proposition 2, assumption A3, Remarks 1 and 4.

# %% tags=["drawing"]
# Draw a heated plate, as an accurate difference formula computes it.
import numpy as np

from freetrans_nb import Box, Grid, drawing

second = np.eye(19, k=1) - 2 * np.eye(19) + np.eye(19, k=-1)
first = (np.eye(19, k=1) - np.eye(19, k=-1)) / 2
matrix = np.kron(second, np.eye(19)) + np.kron(np.eye(19), second) + 1.98 * np.kron(first, first)
u = np.pad(np.linalg.solve(-matrix, np.eye(19**2)[19**2 // 2]).reshape(19, 19), 1)
u, grid = u / u.max(), Grid(Box((-1, 1), (-1, 1)), n=21)

fig, (left, right) = drawing.subplots(2, height=3.1, width_ratios=[2, 3])
drawing.draw_map(left, grid, u, cmap="Greys", vmin=0, vmax=1)
left.plot(*grid.at(u < -1e-6), "x", color=drawing.RED, markersize=4)
left.set(xlabel="x", ylabel="y", title="Heat a plate at one node")
x, across = grid.axes[0], np.fliplr(u).diagonal()
right.axhline(0, color=drawing.GREY, lw=0.8)
right.plot(x, across, ".-")
right.plot(x[across < -1e-6], across[across < -1e-6], "x", color=drawing.RED, markersize=8)
right.set(xlabel="x, along the line y = −x", ylabel="u / max u", ylim=(-0.03, 0.06))
right.set_title("Close up: why is u negative here?")
drawing.show(fig, "A streak of heat on a plate. On both sides of it the temperature is negative.")

# %%
import numpy as np
from matplotlib.patches import Circle

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, RED
from freetrans_nb.drawing.style import course_style
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. The grid and the extended domain
#
# Lay a square grid of size $h$ over $\Omega$. The nodes inside $\Omega$ are the **unknowns**. The equation at each of them reads a few neighbours, in a pattern called the **stencil**, whose *arms* lead to them.

# %% tags=["drawing"]
# Draw the unknowns, the boundary nodes and one stencil.
square = ft.Box((-1, 1), (-1, 1))
disc = ft.Region(lambda x, y: x**2 + y**2 < 0.8**2, square)
grid = ft.Grid(disc, n=12)
directions = [(1, 0), (0, 1), (1, 1)]
_, boundary = grid.connect(directions)

fig, ax = labs.subplots(height=3.8)
with course_style():
    ax.add_patch(Circle((0, 0), 0.8, color=GREY, alpha=0.2, lw=0))
ax.plot(*grid.coords, ".", color=GREY, markersize=2)
ax.plot(*grid.at(grid.inside), "o", color=INK, label="unknown")
ax.plot(*grid.points(boundary), "s", color=GREEN, label="boundary node: u = g")
centre = np.array([grid.axes[0][8], grid.axes[1][8]])
for e in grid.h * np.array(directions):
    (arm,) = ax.plot(*np.transpose([centre - e, centre + e]), color=INK, zorder=1.5)
arm.set_label("one stencil")
ax.set(xlabel="x", ylabel="y", aspect="equal")
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
labs.show(fig, "A disc on a grid. A ring of boundary nodes surrounds the unknowns inside it.")

# %% [markdown]
# Hardly any node lies on a curved boundary. So we **extend the domain** (Remark 4): at each node outside $\Omega$ that a stencil reads, we set $u = g$. This needs $g$ a little way off $\partial\Omega$. (The paper's formula for the extended domain reads $\operatorname{dist}(x, \Omega) > h$; we take it to mean the points *within* a stencil's reach.)
#
# The scheme is one equation $G^v(u) = 0$ for each node:
#
# $$
# G^v(u) =
# \begin{cases}
# \varepsilon u + H(v)\,F_1(D_h^2u) + \bigl(1 - H(v)\bigr)\,F_2(D_h^2u) - f & \text{at an unknown,}\\
# u - g & \text{at a boundary node.}
# \end{cases}
# $$
#
# It remains to say what $F(D_h^2u)$ means.
#
# ## 2. Monotone stencils

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition 1.** A scheme is **monotone** if, whenever $u \le w$ at all nodes and $u(x) = w(x)$, we have $G(w)(x) \le G(u)(x)$.
#
# </blockquote>

# %% [markdown]
# In words: *raising a neighbour never raises $G$.* It is the grid's version of the touching argument of notebook 01, with $w$ touching $u$ from above at $x$.
#
# The building block is the second difference along a grid direction $e$,
#
# $$
# \delta_e u = \frac{u(x + he) - 2u(x) + u(x - he)}{h^2} \approx e^\top D^2u\; e = \operatorname{Tr}(ee^\top D^2u).
# $$
#
# Both neighbours enter with a plus sign. So if we can split $B = -A$ as $\sum_e w_e\, ee^\top$ with **weights** $w_e \ge 0$, then
#
# $$
# \operatorname{Tr}(A\,D_h^2u) := -\sum_e w_e\,\delta_e u
# $$
#
# is accurate, and never rises when a neighbour does. In two dimensions the axes and one diagonal give such a splitting. With $s$ the sign of $b$,
#
# $$
# \begin{pmatrix} a & b \\ b & c \end{pmatrix}
# = (a - |b|) \begin{pmatrix} 1 & 0 \\ 0 & 0 \end{pmatrix}
# + (c - |b|) \begin{pmatrix} 0 & 0 \\ 0 & 1 \end{pmatrix}
# + |b| \begin{pmatrix} 1 & s \\ s & 1 \end{pmatrix},
# $$
#
# and the weights are non-negative exactly when $B$ is diagonally dominant. That is what A3 is for.


# %%
def delta(u, x, y, e, h):
    """The second difference of the function u at (x, y), along e."""
    return (u(x + h * e[0], y + h * e[1]) - 2 * u(x, y) + u(x - h * e[0], y - h * e[1])) / h**2


def weights(B):
    (a, b), (_, c) = B
    s = 1 if b >= 0 else -1
    return {(1, 0): a - abs(b), (0, 1): c - abs(b), (1, s): abs(b)}


def wave(x, y):
    return np.sin(2 * x + y) * np.exp(y)


B = np.array([[2.0, -1.0], [-1.0, 3.0]])
square = ft.Box((-1, 1), (-1, 1))
scheme = ft.Scheme(ft.Problem(ft.linear(-B), ft.linear(-B), 0.0, wave, square), n=11)
(x, y), h = scheme.grid.at(scheme.grid.inside), scheme.grid.h

F_h = -sum(w * delta(wave, x, y, e, h) for e, w in weights(B).items())

assert np.allclose(sum(w * np.outer(e, e) for e, w in weights(B).items()), B)
agree = np.allclose(scheme.eps * wave(x, y) + F_h, scheme.G(wave)[scheme.grid.inside])
check_claim(agree, "B is dominant, so that ft uses these weights")
print({e: float(w) for e, w in weights(B).items()})

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition 2.** Under A3, $G^v$ is monotone for every $v$, $\varepsilon$ and $h$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Raise some neighbours of $x$. No $\operatorname{Tr}(A\,D_h^2u)$ rises. Then neither does a min of them, nor a max of such mins, nor a blend of two such maxes with the shares $H \ge 0$ and $1 - H \ge 0$. The terms $\varepsilon u - f$ and $u - g$ do not read the neighbours at all. ∎
#
# </blockquote>

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** A tempting formula for $u_{xy}$ is the *four-corner formula*, which reads the diagonal neighbours: $(u_{NE} + u_{SW} - u_{NW} - u_{SE})/4h^2$. The lab puts it into an Isaacs operator, beside our stencil. With the northern neighbour, both behave. Can any of the other seven make $G$ rise?
#
# </blockquote>

# %%
labs.NeighbourLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# With our stencil, none can: the green curve never rises. Either curve has a kink wherever another matrix takes over the max or the min. The four-corner formula adds two diagonal neighbours and subtracts the other two, so for any $b \ne 0$ one pair makes $G$ rise.
#
# </details>

# %% [markdown]
# ## 3. Test every stencil on constants and quadratics
#
# A second difference must give 0 on constants and be exact on quadratics. The mixed difference printed in section 3 of the paper has a misprinted sign, which this test finds. In compass notation, with $C$ the centre, it reads
#
# $$
# u_{xy} \approx \frac{u_E + u_W + u_N + u_S - 2u_C \pm (u_{NW} + u_{SE})}{2h^2}
# $$
#
# with the plus sign. The minus sign is the right one.


# %%
def mixed(u, h, sign):
    """The formula above, at the origin."""
    on_axes = u(h, 0) + u(-h, 0) + u(0, h) + u(0, -h)
    return (on_axes - 2 * u(0, 0) + sign * (u(-h, h) + u(h, -h))) / (2 * h**2)


h = 0.125
print("u     true u_xy   as printed   corrected")
for name, u, u_xy in (
    ("1", lambda x, y: 1.0, 0),
    ("x²", lambda x, y: x**2, 0),
    ("xy", lambda x, y: x * y, 1),
):
    print(f"{name:4}{u_xy:11}{mixed(u, h, +1):13g}{mixed(u, h, -1):12g}")
    check_claim(np.isclose(mixed(u, h, -1), u_xy), f"the corrected formula is exact on {name}")
assert np.isclose(mixed(lambda x, y: 1.0, h, +1), 2 / h**2)

# %% [markdown]
# As printed, it gives $2/h^2$ on the constant 1. Once corrected, it is $(\delta_{(1,0)}u + \delta_{(0,1)}u - \delta_{(1,-1)}u)/2$, which gives our stencil for $b \le 0$. For $b > 0$ it is still exact on quadratics, but no longer monotone:


# %%
def spike(x, y):
    return float((x, y) == (-1, 1))  # 1 at the north-west neighbour, 0 elsewhere


for b in (-0.5, 0.5):
    rise = -2 * b * mixed(spike, 1, -1)  # the pure differences do not read this node
    print(f"b = {b:+}: raising the north-west neighbour by 1 changes G by {rise:+}")
    assert (rise > 0) == (b > 0)

# %% [markdown]
# The paper uses that one diagonal for all matrices. **We choose the diagonal matrix by matrix**, and "the scheme" in this course, Proposition 2 included, has that choice. So $F(D_h^2u)$ is shorthand for the max–min of the separate stencils. As long as $u_{xx}$ and $u_{yy}$ have their three-point formulas, no single formula for $u_{xy}$ is monotone for both signs of $b$: it must read a node off the axes, whose coefficient changes sign with $b$.
#
# ## 4. When dominance is lost

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Take a diffusion that is strong along one axis and weak across it, and rotate it. At which angles is the stencil safest? Is there a *stretch*, or ratio of the two strengths, below which every angle is safe?
#
# </blockquote>

# %%
labs.StencilLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# Along an axis or a diagonal the grid has a direction that matches the strong diffusion. In between, a large stretch can only be built by *subtracting* diffusion along one axis, and that weight turns red. Every angle is safe up to the stretch $3 + 2\sqrt2 \approx 5.83$.
#
# </details>

# %% [markdown]
# The paper's Remark 1 says that dominance can be relaxed. One way is to use longer arms. We start from a splitting like that of section 2, but with $b$ in place of $|b|$: the directions $(1, 0)$, $(0, 1)$ and ${(-1, -1)}$, with the weights $a - b$, $c - b$ and $b$. It gives $B$ for either sign of $b$, and its three directions add up to zero. Then we remove negative weights, one at a time.
#
# Call the direction with the lowest weight $r$, and the other two $p$ and $q$. As $r = -(p + q)$, it lies along one diagonal of the parallelogram with the vertices $\pm p \pm q$, and $p - q$ lies along the other. Multiplying out shows that
#
# $$
# rr^\top + (p - q)(p - q)^\top = 2\,pp^\top + 2\,qq^\top .
# $$
#
# So if $r$ has a negative weight $-t$, we can **swap the diagonal** without changing $B$: drop $r$, give $+t$ to $p - q$, and take $2t$ from both $p$ and $q$. We also write $-p$ for $p$, which is the same pair of arms, so that the three directions add up to zero again. Then we choose a new $r$, $p$ and $q$, and repeat until no weight is negative. That is **Selling's reduction**.
#
# For $a = 3$, $b = 7$ and $c = 19$ the first weights are $-4$, $12$ and $7$. So $r = (1, 0)$ and $t = 4$. The swap leaves $7 - 8 = -1$ on $p = {(-1, -1)}$ and $12 - 8 = 4$ on $q = (0, 1)$. One more swap removes the $-1$.


# %%
def selling_steps(B):
    """Yield splittings {direction: weight} of B, until one has no negative weight."""
    (a, b), (_, c) = B
    stencil = {(1, 0): a - b, (0, 1): c - b, (-1, -1): b}
    yield stencil
    while min(stencil.values()) < 0:
        r, p, q = sorted(stencil, key=stencil.get)
        t, minus_p, p_minus_q = -stencil[r], (-p[0], -p[1]), (p[0] - q[0], p[1] - q[1])
        stencil = {minus_p: stencil[p] - 2 * t, q: stencil[q] - 2 * t, p_minus_q: t}
        yield stencil


def matrix_of(stencil):
    return sum(w * np.outer(e, e) for e, w in stencil.items())


B = np.array([[3, 7], [7, 19]])
selling = ft.selling_stencil(B)  # first, since it refuses a B that is not positive definite
steps = list(selling_steps(B))
assert all(np.allclose(matrix_of(stencil), B) for stencil in steps)
assert np.allclose(sorted(steps[-1].values()), sorted(selling.values()))
print("ft.selling_stencil ends at the same weights:", selling)

# %% tags=["drawing"]
# Draw each splitting, with the weights at the ends of its arms.
last_three = list(enumerate(steps))[-3:]
wide, tall = np.abs([e for stencil in steps for e in stencil]).max(axis=0)
fig, axes = labs.subplots(len(last_three), height=4.5)
for ax, (swaps, stencil) in zip(np.ravel(axes), last_three, strict=True):
    ax.plot(*np.mgrid[-wide : wide + 1, -tall : tall + 1], ".", color=GREY)
    r, p, q = np.array(sorted(stencil, key=stencil.get))
    arms = {"r": r, "p": p, "q": q}
    if min(stencil.values()) < 0:
        ax.fill(*np.transpose([p + q, p - q, r, q - p]), color=GREY, alpha=0.15, lw=0)
        arms["p − q"] = p - q
    for name, e in arms.items():
        w = stencil.get(tuple(e))
        line, colour = (":", GREEN) if w is None else ("--", RED) if w < 0 else ("-", INK)
        ax.plot(*np.transpose([-e, e]), "o" + line, color=colour, lw=2.5, markevery=[1], ms=9)
        label = name if w is None else f"{name}: {w:+.3g}".replace("-", "−")
        place = (1.2 * e[0], e[1]) if e[0] else (-0.15 * e[1], 1.45 * e[1])
        ax.text(*place, label, color=colour, size=14, ha="left" if place[0] > 0 else "right")
    ax.set(aspect="equal", xlim=(-2.4 * wide, 2.4 * wide))
    ax.set_title(f"After swap {swaps}" if swaps else "At first")
    ax.axis("off")
labs.show(fig, "Twice, the arm of negative weight gives way to a parallelogram's other diagonal.")

# %% [markdown]
# The reduction stops for every positive definite $2 \times 2$ matrix; we quote this. `ft.solve` uses it when needed. The price is a wider stencil, and so a wider ring of boundary nodes. (An arm that would leave the grid's box is cut short at its side; notebook 10 has such arms.)


# %% tags=["check"]
# Check the answer to the prediction.
def stretched(ratio, degrees):
    axis = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    return np.eye(2) + (ratio - 1) * np.outer(axis, axis)


def least_weight(ratio):
    return min(min(weights(stretched(ratio, angle)).values()) for angle in np.arange(0, 180, 0.5))


assert least_weight(5.82) >= 0 > least_weight(5.84)

# %% [markdown]
# ## 5. Break it: a scheme that is not monotone
#
# Back to the opening picture. Heat a plate at one node and hold its edge at zero. The **maximum principle** says that a source $f \ge 0$ cannot make $u$ negative anywhere. We solve $-\operatorname{Tr}(B\,D^2u) = f$ with both stencils, for $a = c = 1$ and $b = 0.99$. The four-corner formula is the splitting with the weight $b/2$ on one diagonal and $-b/2$ on the other.

# %%
m = 19  # unknowns on a side
grid = ft.Grid(square, n=m + 2)


def heat_one_node(stencil):
    """Solve −Σ w δ_e u = f with u = 0 on the edge, and scale the answer to the height 1."""
    matrix = np.zeros((m * m, m * m))
    for (i, j), w in stencil.items():
        shift = np.kron(np.eye(m, k=i), np.eye(m, k=j))
        matrix -= w * (shift - 2 * np.eye(m * m) + shift.T)
    u = np.linalg.solve(matrix, np.eye(m * m)[(m // 2) * (m + 1)])  # f = 1 at the centre
    return np.pad(u.reshape(m, m), 1) / u.max()


b = 0.99
monotone = heat_one_node(weights([[1, b], [b, 1]]))
four_corner = heat_one_node({(1, 0): 1, (0, 1): 1, (1, 1): b / 2, (1, -1): -b / 2})
check_claim(monotone.min() > -1e-12 > four_corner.min(), "only the four corners give u < 0")

# %% tags=["drawing"]
# Draw the two plates.
fig, axes = labs.subplots(2, height=3.6)
for ax, u, name in zip(axes, (monotone, four_corner), ("Monotone", "Four corners"), strict=True):
    image = labs.draw_map(ax, grid, u, cmap="Greys", vmin=0, vmax=1)
    (crosses,) = ax.plot(*grid.at(u < -1e-6), "x", color=RED)
    ax.set(xlabel="x", ylabel="y", title=f"{name}: min u = {u.min():.2g}")
fig.colorbar(image, ax=axes, label="u / max u")
fig.legend([crosses], ["u < 0"], loc="outside right center")
labs.show(fig, "Two diagonal streaks of heat. Only the four-corner one has negative nodes.")

# %% [markdown]
# Both stencils are exact on quadratics, yet one cools the plate by heating it. In our problem the *sign* of $u$ chooses the equation, so at every red cross the scheme would solve the wrong equation.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 2.1 · The second difference (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Given the values `u` at $n$ nodes a distance `h` apart, return the second difference at the $n - 2$ inner nodes.
#
# </blockquote>


# %%
def second_difference(u, h):
    raise NotImplementedError


check("second_difference", second_difference)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# `u[1:-1]` holds the inner nodes. Which slices hold their right and their left neighbours?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def second_difference(u, h):
#     return (u[2:] - 2 * u[1:-1] + u[:-2]) / h**2
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 2.2 · A monotone stencil on arrays (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# `B` is a diagonally dominant $2 \times 2$ array, and `u[i, j]` is the value at $(x_i, y_j)$. Return a monotone approximation of $\operatorname{Tr}(B\,D^2u)$ at the inner nodes, as an array with two rows and two columns fewer than `u`. It must be exact on quadratics for either sign of `B[0, 1]`.
#
# </blockquote>


# %%
def trace_term(B, u, h):
    raise NotImplementedError


check("trace_term", trace_term)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Write a function that returns the inner block of `u` shifted by $(i, j)$, and build $\delta_e$ from it. The diagonal is $(1, 1)$ for $b > 0$ and ${(1, -1)}$ for $b < 0$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def trace_term(B, u, h):
#     rows, columns = u.shape
#
#     def shifted(i, j):
#         return u[1 + i : rows - 1 + i, 1 + j : columns - 1 + j]
#
#     def delta(i, j):
#         return (shifted(i, j) - 2 * shifted(0, 0) + shifted(-i, -j)) / h**2
#
#     (a, b), (_, c) = B
#     s = 1 if b >= 0 else -1
#     return (a - abs(b)) * delta(1, 0) + (c - abs(b)) * delta(0, 1) + abs(b) * delta(1, s)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 2.3 · Nine points are not enough (pencil, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $L u = h^{-2} \sum_e c_e \bigl(u(x + he) - u(x)\bigr)$, where $e$ runs over the eight nearest neighbours and all $c_e \ge 0$. Show that if $Lu = \operatorname{Tr}(B\,D^2u)$ for all quadratics, then $B$ is diagonally dominant. So every monotone nine-point formula needs dominance.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Apply $L$ at the origin to $x^2$ and to $xy$. Each component of $e$ is $-1$, $0$ or $1$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The function $x^2$ gives $2b_{11} = \sum_e c_e\, e_1^2$, and $xy$ gives $2b_{12} = \sum_e c_e\, e_1 e_2$. For a nearest neighbour $|e_1 e_2| \le |e_1| = e_1^2$. As no $c_e$ is negative, $|b_{12}| \le b_{11}$. The same argument with $y^2$ gives $|b_{12}| \le b_{22}$.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - A scheme is monotone if raising a neighbour never raises $G$; non-negative weights on second differences ensure it.
# - Diagonal dominance gives such weights on the nearest neighbours, with the diagonal chosen matrix by matrix. Selling's reduction gives them for any definite $2 \times 2$ matrix.
# - Accuracy does not imply monotonicity, and without monotonicity the maximum principle can fail.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [01 · The free transmission problem](01_free_transmission.ipynb) &emsp; Next: [03 · Stability by barriers](03_barriers.ipynb)
