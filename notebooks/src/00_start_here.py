# %% [markdown]
# # 00 · Start here
#
# **How do you solve an equation that changes with the sign of its own solution?**

# %% tags=["drawing"]
# Draw a regular source, and the irregular solution that it gives.
from itertools import product

from freetrans_nb import drawing
from freetrans_nb.labs.grain import chequerboard, grained

fig, (left, right) = drawing.subplots(2, height=4.0, width_ratios=[5, 10])
opening = grained(30, n=161)
assert opening.converged
drawing.draw_map(left, opening.grid, chequerboard(*opening.grid.coords) > 0, cmap="gray", vmin=-2)
centres = (-0.75, -0.25, 0.25, 0.75)
for x, y in product(centres, centres):
    left.text(x, y, "+" if chequerboard(x, y) > 0 else "−", size=18, ha="center", va="center")
left.set(xlabel="x", ylabel="y", title="Heat the plate at +, cool it at −")
surface = drawing.draw_surface(right, opening.grid, opening.u, limit=1)
surface.set_title("Its temperature u, and the curves u = 0")
surface.view_init(elev=43, azim=-66)
drawing.show(fig, "A chequerboard source, and its solution: orange islands among blue valleys.")

# %% [markdown]
# This plate is made of an odd material. Where its temperature $u$ is above zero (orange), it conducts equally well in all directions. Below zero (blue), it has a grain, like wood. So you need $u$ to know which equation holds, and you need the equation to know $u$.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** The grain points at 30°. What becomes of the two small islands in the middle if you turn it to 90°? <span class="live">To get the slider, click the next cell and press Shift+Enter.</span>
#
# </blockquote>

# %%
from freetrans_nb import labs

labs.GrainLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# They grow into squares, and the phases form a chequerboard, like the source. The source $f$ is a multiple of $\sin 2\pi x \, \sin 2\pi y$, which bends equally in $x$ and in $y$. With the grain along an axis, the blue phase gains in one direction exactly what it loses in the other, so one product of sines solves both equations. At any other angle a mixed derivative enters, and we know of no formula. Then we need a numerical scheme.
#
# </details>

# %% [markdown]
# This course builds a numerical scheme that finds such curves, from the first definition to working code. It accompanies E. A. Pimentel and E. Sousa, *A numerical scheme for a fully nonlinear free boundary problem*, arXiv:2509.14150, which we call *the paper*. You need NumPy and a first course on PDEs; you do not need the paper.
#
# After this notebook you can pose a problem, solve it and drive a *lab*, which is a picture with sliders. **Time:** 15 minutes. **In the paper:** the introduction.

# %% [markdown] tags=["live"]
# > Choose **Run ▸ Restart Kernel and Run All Cells** now, and in each lesson that you open. Until you do, each lab is a still picture; afterwards it has sliders.

# %% [markdown]
# The course comes with a **helper module**, `freetrans_nb`, which we import as `ft`. It holds the grids, the solvers and the labs. The lessons write each central step in plain NumPy, and check that `ft` agrees. If you change the data, `check_claim` prints a line where the text stops being true.

# %%
import numpy as np

import freetrans_nb as ft
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. The problem
#
# A function $u$ obeys one diffusion equation where it is positive and another where it is negative:
#
# $$
# F_1(D^2u) = f \ \text{ where } u > 0, \qquad F_2(D^2u) = f \ \text{ where } u < 0, \qquad u = g \ \text{ on the boundary.}
# $$
#
# Here $D^2u$ is the matrix of second derivatives, $f$ is the source and $g$ gives the boundary values. Orange is the **positive phase** and blue the **negative phase**, throughout the course. The curves between them are the **free boundary**: it is part of the unknown, which makes this a *free transmission problem*.
#
# Each operator of the plate is a trace, $\operatorname{Tr}(A\,D^2u) = \sum_{j,k} a_{jk}\,\partial_j \partial_k u$, for a symmetric matrix $A$. So $A = -I$ gives $-\Delta u$. These lines pose the whole problem.

# %%
grain = np.array([np.cos(np.pi / 6), np.sin(np.pi / 6)])  # 30°
plate = ft.Problem(
    F1=ft.linear(-np.eye(2)),
    F2=ft.linear(-(np.eye(2) + 4 * np.outer(grain, grain)) / 3),  # 5/3 along it, 1/3 across
    f=lambda x, y: 8 * np.pi**2 * np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y),
    g=0.0,
    domain=ft.Box((-1, 1), (-1, 1)),
)
ft.solve(plate, n=65)

# %% tags=["check"]
# Check that this is the lab's problem, and the answer to the prediction.
yours, upright = ft.Scheme(plate, 65), grained(90)
x, y = upright.grid.coords
same = yours.grid.shape == x.shape and abs(yours.G(grained(30).u)).max() < 1e-5
check_claim(same, "this is the plate of the opening picture")
assert np.allclose(upright.u, np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y), atol=0.005)

# %% [markdown]
# ## 2. One dimension
#
# Most lessons work on an interval, where everything can be seen. Take $-u'' = 2$ where $u > 0$ and $-4u'' = 2$ where $u < 0$, with $u(\pm 1) = \pm 1$. <span class="live">Change a number, and run the next three cells again.</span>

# %%
problem = ft.Problem(
    F1=ft.linear(-1),  # −u″ where u > 0
    F2=ft.linear(-4),  # −4u″ where u < 0
    f=2.0,
    g=lambda x: x,
    domain=ft.Box((-1, 1)),
)
s = ft.solve(problem, n=101)
s

# %% tags=["drawing"]
# Draw the solution.
fig, ax = labs.subplots(height=2.8)
s.plot(ax)
labs.show(fig, "A concave curve from −1 to 1 that bends more strongly where it is positive.")

# %% [markdown]
# ## 3. What the solver solved
#
# On nodes a distance $h$ apart, $u''$ becomes the second difference $\delta u = (u_{i+1} - 2u_i + u_{i-1})/h^2$. The abrupt change of equation at $u = 0$ becomes a ramp $H$, which climbs from 0 to 1 as $u$ goes from $-\varepsilon$ to $\varepsilon$. At each inner node the solver made this zero:
#
# $$
# G = \varepsilon u + H(u)\,F_1(\delta u) + \bigl(1 - H(u)\bigr)\,F_2(\delta u) - f .
# $$
#
# That is the whole scheme, and it is short enough to check by hand.

# %%
u, h, eps = s.u[1:-1], s.grid.h, s.eps
f = s.scheme.unknowns(problem.f)  # f at the inner nodes

delta_u = (s.u[2:] - 2 * u + s.u[:-2]) / h**2
H = np.clip((u + eps) / (2 * eps), 0, 1)
G = eps * u + H * problem.F1(delta_u) + (1 - H) * problem.F2(delta_u) - f

print(f"The largest |G| is {abs(G).max():.5f}.")
check_claim(abs(G).max() < 1e-6 * max(1, abs(f).max(), abs(u).max()), "G is zero")

# %% [markdown]
# ## 4. The paper's two examples
#
# Both examples are built around a known solution $u^*$, so we can watch the error.
#
# - **Example 1** is on ${[-1, 1]}$, with $u^* = x|x|/2$, $F_1 = \max(-3u'', -2u'')$ and $F_2 = \max(-u'', -2u'')$.
# - **Example 2** is on the square, with $u^* = \sin \pi x \, \cos \pi y$. We give it the same operators, with $\Delta u$ for $u''$.
#
# The paper's *Algorithm 1* drives the **residual**, the largest $|G|$, to zero by many small steps $u \leftarrow u - \rho\,G$. Each lab below runs it, with sliders for $\varepsilon$, $h$ and $\rho$. The lab also shows what the *fast solver*, `ft.solve`, finds, and the *CFL bound*, the largest $\rho$ that is sure to be safe.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** What does a finer grid cost, and does it always give a better answer? What happens to a run as $\rho$ grows? Then **move** the sliders. (The *source* menu belongs to notebook 07; leave it for now.)
#
# </blockquote>

# %%
labs.Example1Lab()

# %%
labs.Example2Lab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# A larger $\rho$ helps up to a point, beyond which the run oscillates and then blows up. A finer grid needs a smaller step, and so many more of them. Notebook 04 finds the point, and a way round the cost. In Example 2 a finer grid does give a better answer. In our version of Example 1 the finest grid gives a *worse* one, far from $u^*$; notebook 07 explains why.
#
# </details>

# %% [markdown]
# ## 5. Break it
#
# Stop the solver after two steps. A result that has not converged always says so.

# %%
ft.solve(ft.examples.two_phases(), n=101, n_max=2, quiet=True)

# %% [markdown]
# ## 6. The map of the course
#
# **The core** is the paper. Notebooks 01 to 06 build its theory in order, and 07 and 08 run its two examples. You can stop there.
#
# | Notebook | Its question |
# |:--|:--|
# | [01 · The free transmission problem](01_free_transmission.ipynb) | What counts as a solution? |
# | [02 · Monotonicity](02_monotonicity.ipynb) | Which difference formulas keep the maximum principle? |
# | [03 · Stability by barriers](03_barriers.ipynb) | Why do the solutions stay bounded? |
# | [04 · The Euler map](04_euler_map.ipynb) | How do we solve the equations, and at what cost? |
# | [05 · The Schauder fixed point](05_fixed_point.ipynb) | Why is there a solution, and does iteration find it? |
# | [06 · Consistency and convergence](06_convergence.ipynb) | What happens as $h$ and $\varepsilon$ go to zero? |
# | [07 · Example 1](07_example_1.ipynb) | Why does our run leave the exact solution? |
# | [08 · Example 2](08_example_2.ipynb) | How accurate is the scheme in two dimensions? |
#
# **Beyond the paper**, choose what interests you. With an operator of your own, you can go straight to 10.
#
# | Notebook | Its question |
# |:--|:--|
# | [09 · Is the solution unique?](09_uniqueness.ipynb) | If there are several, which do we get? |
# | [10 · Your own problem](10_your_own_problem.ipynb) | How do I solve mine, and trust the answer? |
# | [11 · The lowest and the highest solution](11_lowest_and_highest.ipynb) | Is there a method that always converges, and decides uniqueness? |
# | [12 · The limit](12_the_limit.ipynb) | Why does a subsequence converge, and to what? |
# | [13 · The theorem in the plane](13_the_plane.ipynb) | What keeps a solution from oscillating in two dimensions? |
# | [14 · The whole method on one page](14_one_page.ipynb) | What does the solver look like in plain NumPy, ready to copy? |
#
# Each lesson after this one ends with exercises; those for the computer check themselves. A wrong answer gets a counterexample, and from the second try a hint too. <span class="live">To see how the exercises of an open notebook stand, run `from freetrans_nb.exercises import progress; progress()`. In a terminal, `freetrans-mark FOLDER` does that for the whole course.</span>
#
# ## 7. Notation
#
# | Symbol | In code | Meaning |
# |:--|:--|:--|
# | $F_1$, $F_2$ | `F1`, `F2` | the operators of the positive and the negative phase |
# | $A$, $B = -A$ | `A`, `B` | a matrix of an operator; $A$ is negative definite, so $-\Delta$ has $A = -I$ |
# | $\lambda$, $\Lambda$ | `lam`, `Lam` | the weakest and the strongest diffusion |
# | $f$, $g$ | `f`, `g` | the source and the boundary values |
# | $N$, $h$ | `n`, `h` | nodes on a side and mesh size; $h = 2/(N-1)$ on ${[-1, 1]}$ |
# | $\delta u$, $D_h^2u$ | | the grid's $u''$ and $D^2u$ |
# | $\varepsilon$ | `eps` | half the width of the ramp; $1.2\,h$ unless we say otherwise |
# | $H(v)$ | `ft.switch(v, eps)` | the ramp, or *switch*; the paper writes $h_\varepsilon^v$ |
# | $G^v(u)$ | `scheme.G(u, v)` | the scheme, with the switch frozen at $H(v)$ |
# | $G^u(u)$ | `scheme.G(u)` | the *coupled* scheme, whose switch follows $u$ itself |
# | $Tv$ | `scheme.T(v)` | the solution $u$ of $G^v(u) = 0$ |
# | $u^*$ | `problem.exact` | a known exact solution |
# | $\rho$ | `rho` | the Euler step; $0.05\,h^2$ unless we say otherwise |
# | $n$, $m$ | `n_max`, `m_max` | outer and inner steps of the iteration; the argument `n` is always $N$ |
# | $\lVert u \rVert$ | `abs(u).max()` | the largest value of $\lvert u \rvert$ |

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - The sign of $u$ chooses the equation, so the free boundary is part of the unknown.
# - The scheme blends the two equations by a ramp of half-width $\varepsilon$, on a grid of size $h$.
# - `ft.solve` returns the solution and says whether it converged.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Next: [01 · The free transmission problem](01_free_transmission.ipynb)
