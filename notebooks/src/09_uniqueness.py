# %% [markdown]
# # 09 · Is the solution unique?
#
# **The frozen problem has exactly one solution. Does the coupled problem?**
#
# After this lesson you can derive three solutions of one problem, find each numerically, tell which attract the iteration, and say which parts of Theorem 1 the course proves.
#
# **Time:** 60 minutes. **In the paper:** Theorem 1, Remarks 2 and 3.

# %% tags=["drawing"]
# Draw curves that obey the equation, and miss the second boundary value.
import numpy as np

from freetrans_nb import labs
from freetrans_nb.drawing import INK, NEGATIVE, POSITIVE

fig, ax = labs.subplots(height=3.1, figsize=(9, 3.1))
x, h = np.linspace(-1, 1, 401, retstep=True)
for slope in (0.1, 0.9, 1.05):
    u = [-0.25, -0.25 + slope * h]
    while len(u) < len(x):
        u.append(2 * u[-1] - u[-2] - h**2 / (1 if u[-1] > 0 else 4))
    ax.plot(x, u, color=INK, lw=1.2)
ax.axhspan(0, 0.7, color=POSITIVE, alpha=0.15, lw=0)
ax.axhspan(-0.6, 0, color=NEGATIVE, alpha=0.15, lw=0)
ax.text(-1, 0.55, "u > 0:  −u″ = 1")
ax.text(-1, -0.52, "u < 0:  −4u″ = 1")
ax.plot([-1, 1], [-0.25, -0.25], "o", color=INK, markersize=10)
ax.set(xlabel="x", ylabel="u", ylim=(-0.6, 0.7))
ax.set_title("Each curve obeys the equation. How many such curves join the two dots?")
labs.show(fig, "Three curves leave the left boundary value. Two end too high, and one too low.")

# %%
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, PURPLE
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim
from freetrans_nb.labs.hysteresis import draw_exact_branches

# %% [markdown]
# ## 1. One problem, three solutions
#
# On ${[-1, 1]}$, let $F_1 = -u''$, $F_2 = -4u''$, $f = 1$ and $g = -1/4$. The operators are linear and the data are constant, so A1 to A4 all hold.

# %%
problem = ft.examples.three_solutions()
exact = dict(zip(("low", "middle", "high"), ft.examples.three_solutions_exact(), strict=True))
x = np.linspace(-1, 1, 401)

# %% tags=["drawing"]
# Draw the three exact solutions.
fig, axes = labs.subplots(3, height=2.7, sharey=True)
for ax, (name, u) in zip(axes, exact.items(), strict=True):
    labs.draw_phases(ax, x, u(x))
    ax.set(xlabel="x", title=f"The {name} solution")
axes[0].set_ylabel("u")
labs.show(
    fig, "Three arches with the same ends: one negative, one just positive, one well above zero."
)

# %% [markdown]
# The source pushes $u$ up. Where $u$ is negative, the strong diffusion holds it down. Where it is positive, the weak diffusion lets it rise further. So a low solution stays low and a high one stays high, and a third is balanced between them.
#
# ## 2. Derive them
#
# **No positive phase.** Then $-4u'' = 1$ everywhere, and $u = g + (1 - x^2)/8$. This is nowhere positive as long as $-g \ge 1/8$.
#
# **A positive phase $|x| < s$.** Inside, $-u'' = 1$ and $u(\pm s) = 0$. Outside, $-4u'' = 1$, and the slope is continuous at $\pm s$ (notebook 01). So
#
# $$
# u = \begin{cases} (s^2 - x^2)/2 & |x| < s, \\ -s\,(|x| - s) - (|x| - s)^2/8 & |x| \ge s. \end{cases}
# $$
#
# It remains to ask for $u(\pm 1) = g$, which is the quadratic equation
#
# $$
# 7s^2 - 6s - 1 = 8g .
# $$
#
# For $g = -1/4$ both roots, $s = (3 \pm \sqrt2)/7$, lie in $(0, 1)$.
#
# These functions also pass notebook 01's test at $\pm s$, where $u = 0$. A $\varphi$ that touches from above has $\varphi'' \ge -1/4$, so $F_2 \le 1$. One that touches from below has $\varphi'' \le -1$, so $F_1 \ge 1$.

# %%
g = -1 / 4
assert np.allclose(g + (1 - x**2) / 8, exact["low"](x))

for name, s in zip(("middle", "high"), np.sort(np.roots([7, -6, -1 - 8 * g])), strict=True):
    beyond = abs(x) - s
    u = np.where(beyond < 0, (s**2 - x**2) / 2, -s * beyond - beyond**2 / 8)
    assert np.allclose(u[[0, -1]], g) and np.allclose(u, exact[name](x))
    print(f"{name}: s = {s:.4f}, u(0) = {s**2 / 2:.4f}")

# %% [markdown]
# ## 3. The scheme has all three
#
# We start $v \leftarrow Tv$ from each exact solution in turn, and Newton's method too.

# %%
by_T = {name: ft.solve(problem, 401, guess=u, method="picard") for name, u in exact.items()}
found = {name: ft.solve(problem, 401, guess=u, method="newton") for name, u in exact.items()}

# %% tags=["check"]
# Tabulate u(0) at the start and at the end of each run.
print("start     exact u(0)    v ← T v     Newton")
for name, u in exact.items():
    assert by_T[name].converged and found[name].converged
    assert np.allclose(by_T[name].u, found[name].u) == (name != "middle")
    print(f"{name:8}{u(0.0):12.6f}{by_T[name].u[200]:11.6f}{found[name].u[200]:11.6f}")


# %% [markdown]
# Newton's method finds all three. The paper's iteration slides off the middle one, even when it starts there. To see why, we differentiate $T$.
#
# Since $G^v(Tv) = 0$ for all $v$, the chain rule gives $J\,T' + D = 0$. Here $J$ is the derivative of $G^v(u)$ in $u$. Its derivative in $v$ is the diagonal matrix $D$, which we call the **feedback**:
#
# $$
# T' = -J^{-1} D, \qquad D = \operatorname{diag}\bigl(H'(u)\,(F_1 - F_2)\bigr).
# $$
#
# A small error near a fixed point is multiplied by $T'$ in each step. So the fixed point **attracts** if the *spectral radius* of $T'$, the largest modulus of an eigenvalue, is below 1, and **repels** if it is above 1. The coupled scheme has the derivative $J + D$, which gives the form $T' = I - J^{-1}(J + D)$ that notebook 05 used.


# %%
def derivative_of_T(solution):
    u, h, eps = solution.u[1:-1], solution.grid.h, solution.eps
    m, M = len(u), np.diff(solution.u, 2) / h**2
    H, H_prime = ft.switch(u, eps), (abs(u) < eps) / (2 * eps)
    second_difference = (np.eye(m, k=1) - 2 * np.eye(m) + np.eye(m, k=-1)) / h**2
    J = eps * np.eye(m) - (H + 4 * (1 - H))[:, None] * second_difference
    D = np.diag(H_prime * (-M + 4 * M))
    return -np.linalg.solve(J, D)


eigenvalues = {}
for name, solution in found.items():
    T_prime = derivative_of_T(solution)
    nudge, T = 1e-6 * np.cos(3 * x), solution.scheme.T
    assert np.allclose(
        T_prime @ nudge[1:-1], (T(solution.u + nudge) - T(solution.u))[1:-1], atol=1e-9
    )
    eigenvalues[name] = np.linalg.eigvals(T_prime)
    print(f"At the {name} solution, the spectral radius is {abs(eigenvalues[name]).max():.2f}.")

# %% tags=["check"]
# Check that the eigenvalues are real, and that only the middle solution repels.
for name, values in eigenvalues.items():
    assert abs(values.imag).max() < 1e-9
    assert (abs(values).max() > 1) == (name == "middle")

# %% tags=["drawing"]
# Draw the eigenvalues at each solution.
fig, ax = labs.subplots(height=2.6)
ax.axvspan(-1, 1, color=GREEN, alpha=0.15, lw=0)
for name, values in eigenvalues.items():
    ax.plot(values.real, [name] * len(values), "o", color=INK, markersize=7)
ax.set(xlabel="eigenvalues of T′", ylabel="solution", title="Errors shrink only in the green band")
ax.margins(y=0.25)
labs.show(fig, "Only the middle solution has an eigenvalue outside the band from minus one to one.")

# %% [markdown]
# $D$ is zero outside the layer $|u| < \varepsilon$, so only a few eigenvalues are not zero. The low solution has no layer at all, and $T$ is constant near it.
#
# ## 4. Move the boundary value
#
# Now let the depth $-g$ vary. Each solve in the lab starts from the one before, as if the ends were moved slowly.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Slide the depth up to its largest value, down to its smallest, and up again. Will $u(0)$ change smoothly? Will it retrace its path? Decide before you scroll on; section 2 has all that you need.
#
# </blockquote>

# %%
labs.HysteresisLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# It jumps, and at different depths on the way out and on the way back. The high solution lasts until $-g = 2/7$, where the quadratic's two roots merge at $s = 3/7$. The low one exists only for $-g \ge 1/8$. In between there are three solutions, on an S-shaped curve, and the answer depends on where you came from. That is *hysteresis*.
#
# </details>

# %% [markdown]
# Here is the same trip in code, out and back. Each solution is the guess for the next.

# %%
depths = np.linspace(0.05, 0.35, 61)
solution, paths = 1.0, {}
for name, route in (("going deeper", depths), ("coming back", depths[::-1])):
    centres = []
    for depth in route:
        solution = ft.solve(ft.examples.three_solutions(-depth), n=401, guess=solution, quiet=True)
        centres.append(solution.interpolate(0))
    paths[name] = route, centres

# %% tags=["drawing"]
# Draw both paths over the exact solutions, and check where they jump.
jumps = [route[abs(np.diff(centres)).argmax() + 1] for route, centres in paths.values()]
check_claim(np.allclose(jumps, [2 / 7, 1 / 8], atol=0.015), "u(0) jumps near 2/7 and 1/8")

fig, ax = labs.subplots(figsize=(9, 3.2))
draw_exact_branches(ax)
for (name, path), line, colour in zip(paths.items(), (">-", "<-"), (GREEN, PURPLE), strict=True):
    ax.plot(*path, line, color=colour, lw=1.2, markevery=3, markersize=7, label=name)
ax.set_xticks([0.05, 1 / 8, 0.2, 2 / 7, 0.35], ["0.05", "1/8", "0.2", "2/7", "0.35"])
ax.set(xlabel="depth −g", ylabel="u(0)", xlim=(0.04, 0.36), title="The whole path, out and back")
fig.legend(loc="outside right center")
labs.show(
    fig,
    "Going deeper, u(0) follows the upper branch of an S-shaped curve and drops near 2/7. Coming "
    "back, it follows the lower branch and jumps up near 1/8.",
)

# %% [markdown]
# ## 5. Example 1 again, and selection
#
# We apply the test of section 3 to Example 1. With the regularised source and an odd $N$, so that 0 is a node, $u^* = x|x|/2$ is an exact fixed point. Whether it attracts depends on the grid.


# %%
def radius(solution):
    u, scheme = solution.u, solution.scheme
    J, J_plus_D = scheme.jacobian(u, v=u).toarray(), scheme.jacobian(u).toarray()
    return abs(np.linalg.eigvals(np.eye(len(J)) - np.linalg.solve(J, J_plus_D))).max()


example1 = ft.examples.example1("regularised")
for n in (51, 101, 251, 501):
    at_u_star = ft.solve(example1, n, guess=ft.examples.u_star, method="newton", quiet=True)
    assert at_u_star.error < 1e-9  # it is a fixed point
    verdict = "attracts" if radius(at_u_star) < 1 else "repels"
    print(f"N = {n:3}: the radius at u* is {radius(at_u_star):.3f}, so it {verdict}")

top = ft.solve(example1, 51, guess=ft.examples.u_star, method="picard", quiet=True)
bottom = ft.solve(example1, 51, guess=-1.0, method="picard", quiet=True)
between = ft.solve(example1, 51, guess=(top.u + bottom.u) / 2, method="newton", quiet=True)
print("\nAt N = 51 there are two more solutions below u*:")
for solution in (between, bottom):
    print(f"  u(0) = {solution.u[25]:.7f}, radius {radius(solution):.3f}")

# %% [markdown]
# For even $N$, such as the paper's 250, $u^*$ is not quite a fixed point. Section 6 of [notebook 07](07_example_1.ipynb) tells on which of those grids a solution lies near it, and on which that solution attracts.
#
# Remark 2 of the paper calls uniqueness for the free transmission problem an open question. Section 2 answers it: under A1 to A4 there can be several solutions. The remark also suggests that the scheme could *select* solutions, if those have better properties than the rest. With the sharp source that we gave Example 1, both $u^*$ and $u^\dagger$ are exact solutions. We run $v \leftarrow Tv$ from $u^*$, with two choices of $\varepsilon$.

# %% tags=["drawing"]
# Draw where v ← T v ends, for each ε.
sharp, h = ft.examples.example1(), 2 / 250
fig, axes = labs.subplots(2, height=3.1, sharey=True)
for ax, (label, eps) in zip(axes, {"1.2 h": 1.2 * h, "h²/4": h**2 / 4}.items(), strict=True):
    end = ft.solve(sharp, 251, eps=eps, guess=ft.examples.u_star, method="picard", quiet=True)
    nodes = end.grid.axes[0]
    distance = {"u*": end.error, "u†": abs(end.u - ft.examples.u_dagger(nodes)).max()}
    nearer = min(distance, key=distance.get)
    assert end.converged and distance[nearer] < 0.005 and (nearer == "u*") == (eps < h)
    ax.plot(nodes, ft.examples.u_star(nodes), color=GREEN, label="u*, the start")
    ax.plot(nodes, ft.examples.u_dagger(nodes), "--", color=PURPLE, label="u†")
    ax.plot(nodes[::10], end.u[::10], "o", color=INK, label="the end, at N = 251")
    ax.set(xlabel="x", title=f"With ε = {label} it ends at {nearer}")
axes[0].set_ylabel("u")
fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
labs.show(fig, "With the wider ramp the run ends on u dagger. With the thinner it stays on u star.")

# %% [markdown]
# We have now seen two kinds of selection.
#
# - **By the regularisation.** With the paper's $\varepsilon = 1.2\,h$ the run leaves $u^*$ for $u^\dagger$. With $\varepsilon = h^2/4$ the layer holds only the node $x = 0$, and the run stays at $u^*$. So what is selected depends on how $\varepsilon$ is tied to $h$. In section 1's problem there is no such selection: all three solutions survive.
# - **By the iteration.** $v \leftarrow Tv$ finds only attracting solutions, and the guess decides which.
#
# ## 6. What is proved, and what is only observed
#
# Theorem 1 states that the scheme has a unique solution, for a small fixed $\varepsilon$ and all small enough $h$. Could our three merge as the grid is refined?

# %% tags=["drawing"]
# Draw the heights of the three solutions on finer and finer grids.
sizes, centres = (101, 401, 1601, 6401), {}
fig, ax = labs.subplots(height=2.8)
for name, u in exact.items():
    runs = [ft.solve(problem, n, eps=0.02, guess=u, method="newton", quiet=True) for n in sizes]
    centres[name] = [run.u[len(run.u) // 2] for run in runs]
    assert all(run.converged for run in runs) and np.ptp(centres[name][-2:]) < 1e-5
    ax.semilogx(sizes, centres[name], "o-", color=INK)
    ax.text(6401, centres[name][-1] + 0.025, f"{name}: ${centres[name][-1]:+.5f}$", ha="right")
assert np.diff(list(centres.values()), axis=0).min() > 0.1
ax.set_xticks(sizes, sizes)
ax.minorticks_off()
ax.set(xlabel="nodes N", ylabel="u(0)", ylim=(-0.16, 0.27), title="Three solutions at ε = 0.02")
labs.show(fig, "Three level lines: the heights of the solutions stay apart as the grid is refined.")

# %% [markdown]
# They stay apart.
#
# | Statement | Status |
# |:--|:--|
# | For frozen $v$, the scheme has exactly one solution | Proved (notebooks 03 and 04) |
# | The coupled scheme has at least one solution, bounded independently of $h$ and $\varepsilon$ | Proved (notebooks 03 and 05) |
# | It has a lowest and a highest solution, and an iteration converges to each | Proved (notebook 11) |
# | A uniform limit of solutions, at fixed $\varepsilon$, solves the regularised equation | Proved (notebook 06) |
# | As $h \to 0$ and $\varepsilon \to 0$, a subsequence converges uniformly to a solution of the free transmission problem | Proved in one dimension (notebook 12) and, for our stencil, in two (notebook 13). In three, neither proved nor refuted under A3 as printed; it can fail if the stencil splits the grid (notebook 13) |
# | The free transmission problem can have three solutions under A1 to A4 | Proved (section 2) |
# | For this problem the scheme has at least three solutions, for all small $h$ and $\varepsilon$ | Proved (notebook 12) |
# | They approach the exact three, as $h$ and $\varepsilon$ tend to zero | Proved (notebook 12) |
# | The outer two attract $v \leftarrow Tv$, and the middle one repels it | Observed, from computed eigenvalues |
# | If a solution has $F_1 \ge F_2$ at every unknown, there is no other | Proved (section 7) |
# | A given problem has only one solution, on a given grid and for a given $\varepsilon$ | Decided by a computation, up to an error bound (notebook 11) |
#
# **For Theorem 1** this means the following. The paper's proofs give uniqueness for frozen $v$ and existence for the coupled scheme. The theorem and Remark 3 also assert uniqueness for the coupled scheme, and this problem is a counterexample. It takes the scheme of the paper's section 3, with the plain ramp and with $f$ subtracted once. Being in one dimension, it does not depend on how we read A3 or the mixed difference. A safe reading is: *the scheme has solutions; and in one or two dimensions, as $h$ and then $\varepsilon$ tend to zero, a subsequence of them converges to a solution of the free transmission problem.* Notebooks 12 and 13 prove that, in the plane for finitely many matrices and our choice of diagonals. In three dimensions we neither prove nor refute it for the paper's assumptions as printed; section 9 of notebook 13 says what is missing.
#
# ## 7. Break it: reverse the feedback
#
# This time we remove the cause of the three solutions. Swap the operators, so that rising above zero switches on the strong diffusion. Then solve at many depths, from a low guess and from a high one.

# %%
weak, strong = problem.F1, problem.F2
orders = {
    "Weak diffusion above zero": (weak, strong),
    "Strong diffusion above zero": (strong, weak),
}
depths, answers = np.linspace(0.06, 0.34, 15), {}
for title, (F1, F2) in orders.items():
    cases = [ft.Problem(F1, F2, 1.0, -depth, problem.domain) for depth in depths]
    for guess in (-0.4, 0.4):
        answers[title, guess] = [ft.solve(c, 201, guess=guess, quiet=True).u[100] for c in cases]

# %% tags=["drawing"]
# Draw both answers against the depth, and check when they agree.
fig, axes = labs.subplots(2, sharey=True)
draw_exact_branches(axes[0])
for ax, title, agree in zip(axes, orders, (False, True), strict=True):
    assert np.allclose(answers[title, -0.4], answers[title, 0.4], atol=1e-6) == agree
    ax.plot(depths, answers[title, 0.4], "v", color=GREEN, markersize=7, label="from above")
    ax.plot(depths, answers[title, -0.4], "^", color=PURPLE, markersize=7, label="from below")
    ax.set(xlabel="depth −g", xlim=(0.04, 0.36), title=title)
axes[0].set_ylabel("u(0)")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
labs.show(
    fig,
    "Left: over a range of depths, the two guesses end on different branches of an S-shaped "
    "curve. Right: with the operators swapped, they agree at every depth.",
)

# %% [markdown]
# On the left, the exact curve turns back twice, at the depths $1/8$ and $2/7$.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (turning point).** A *turning point*, also called a *fold*, is a value of a parameter at which two solutions merge, and beyond which both are gone. The curve of solutions turns back there.
#
# </blockquote>

# %% [markdown]
# On the right the two guesses always agree. There the feedback $D$ of section 3 has changed sign. It opposes a change instead of amplifying it. Agreement between guesses can never prove that the solution is unique, but the sign of the feedback can, in any dimension.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition (a criterion for uniqueness).** If one solution $u$ of the coupled scheme has $F_1(D_h^2 u) \ge F_2(D_h^2 u)$ at every unknown, then it is the only solution.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Let $w$ be a solution too, and suppose that $w - u$ has a positive maximum $t$. The two agree on the boundary, so it is at an unknown. There $w = u + t$, and at each neighbour $w \le u + t$. The frozen scheme is monotone, and a constant changes only its term $\varepsilon u$. So at that node
#
# $$
# 0 = G^w(w) \ge G^w(u + t) = G^w(u) + \varepsilon t .
# $$
#
# Now change the switch from $w$ to $u$. Since $G^u(u) = 0$ and $H$ never falls,
#
# $$
# G^w(u) = \bigl(H(w) - H(u)\bigr)\,(F_1 - F_2)(D_h^2 u) \ge 0 .
# $$
#
# Together these give $0 \ge \varepsilon t$, which is false. At a negative minimum, both inequalities turn round. So $w = u$. ∎
#
# </blockquote>

# %% tags=["drawing"]
# Draw the two steps of the proof.
fig, (left, right) = labs.subplots(2, height=3)
nodes = np.linspace(-1, 1, 11)
u, t = 0.2 * (1 - nodes**2) - 0.35, 0.4
left.plot(nodes, u, "o-", color=INK)
left.plot(nodes, u + t, "--", color=GREY)
left.plot(nodes, u + t * (1 - nodes**2), "o-", color=PURPLE)
left.annotate("", (0, u[5]), (0, u[5] + t), arrowprops={"arrowstyle": "<->", "lw": 1.5})
for place, name in {
    (0.3, -0.27): "u",
    (0.4, 0.02): "w",
    (0.7, 0.19): "u + t",
    (0.05, 0): "t",
}.items():
    left.text(*place, name, size=14)
left.set(xlabel="x", ylabel="value", title="u + t touches w from above")

right.plot([-0.5, -0.3, 0.3, 0.5], [0, 0, 1, 1], color=GREEN)
for value, colour in ((u[5], INK), (u[5] + t, PURPLE)):
    H = ft.switch(value, 0.3)
    right.plot([value, value, -0.5], [0, H, H], "o:", color=colour, markevery=[1], ms=8)
right.set_xticks([u[5], u[5] + t], ["u", "w = u + t"])
right.set_yticks(ft.switch(u[5] + np.array([0, t]), 0.3), ["H(u)", "H(w)"])
right.set(xlim=(-0.5, 0.5), xlabel="value at that node", title="There H(w) ≥ H(u)")
labs.show(
    fig,
    "Left: u, lifted by t, touches w from above at one node. Right: w is higher up the ramp.",
)

# %% [markdown]
# The contradiction comes from $\varepsilon t$, so the criterion may allow $F_1 = F_2$. One computed solution is enough to try it.

# %%
for title, (F1, F2) in orders.items():
    s = ft.solve(ft.Problem(F1, F2, 1.0, -0.25, problem.domain), n=401, quiet=True)
    M = np.diff(s.u, 2)[:, None, None] / s.grid.h**2  # a 1×1 matrix at each unknown
    print(f"{title}: the criterion {'holds' if (F1(M) >= F2(M)).all() else 'fails'}.")


# %% [markdown]
# Strong opposition causes a different trouble: $v \leftarrow Tv$ can overshoot. The cycling case of notebook 05 has these swapped operators.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 9.1 · Any contrast (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $F_2 = -k\,u''$ with $k \ge 1$, and keep $F_1 = -u''$ and $f = 1$. For a boundary value $g < 0$, return a list of all $s \in (0, 1)$ for which there is an even solution with the positive phase $|x| < s$. The list may be empty.
#
# </blockquote>


# %%
def interface_positions(g, k):
    raise NotImplementedError


check("interface_positions", interface_positions)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Only the $8$ in the outer parabola changes. `np.roots` solves the quadratic; keep the roots that are real and in range.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# The condition is $-s\,(1 - s) - (1 - s)^2/2k = g$, or $(2k - 1)\,s^2 - 2\,(k - 1)\,s - 1 - 2kg = 0$.
#
# ```python
# def interface_positions(g, k):
#     roots = np.roots([2 * k - 1, -2 * (k - 1), -1 - 2 * k * g])
#     return [s.real for s in roots if s.imag == 0 and 0 < s.real < 1]
# ```
#
# Two positive roots need $k > 1$, and any such contrast gives them for some $g$. At the turning point itself they merge, and round-off decides whether `np.roots` calls them real.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 9.2 · Attracting or repelling? (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# You are given only a function `T` on vectors of about ten entries, and one of its fixed points, `u`. Return the spectral radius of $T'(u)$, to within half a per cent. The eigenvalues may be negative or complex, and `T` may bend as sharply as a ramp of width 0.02.
#
# </blockquote>


# %%
def spectral_radius(T, u):
    raise NotImplementedError


check("spectral_radius", spectral_radius)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Build $T'$ column by column, by nudging one entry of `u` at a time.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def spectral_radius(T, u):
#     nudge = 1e-6
#     columns = [(T(u + nudge * e) - T(u - nudge * e)) / (2 * nudge) for e in np.eye(len(u))]
#     return abs(np.linalg.eigvals(np.transpose(columns))).max()
# ```
#
# For our $T$, the nudge must be much smaller than $\varepsilon$, or it would cross a corner of the ramp.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 9.3 · When the solution is unique (pencil, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $F_1 = -a_1 u''$ and $F_2 = -a_2 u''$ with $a_1 \ge a_2 > 0$, and let $f = 1$. Prove, with no computation, that the coupled scheme has only one solution, if $\varepsilon$ is so small that $\varepsilon C_1 < 1$ for the bound $C_1$ of notebook 03.
#
# Then show that the criterion of section 7 is not necessary. For $a_1 < a_2$ and small $\varepsilon$, find a constant $g$ for which $F_1 < F_2$ at every unknown, and yet there is only one solution.
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# What sign has $\delta u$? For the second part, choose $g$ so that no solution can feel the switch.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# With $a(u) = H(u)\,a_1 + (1 - H(u))\,a_2$, the scheme is $-a(u)\,\delta u = 1 - \varepsilon u$. A solution exists (notebook 05), and has $|u| \le C_1$. So $\delta u < 0$, and $F_1 - F_2 = -(a_1 - a_2)\,\delta u \ge 0$. The criterion applies.
#
# For $a_1 < a_2$, take $g = 1$. Then $C_1 = 1 + 1/(2a_1)$, so let $\varepsilon < 1/C_1$. Again $\delta u < 0$, and the same formula gives $F_1 < F_2$ at every unknown. Every solution is concave, so $u \ge g > \varepsilon$ and $H(u) = 1$. All solutions therefore solve one frozen problem, which has only one.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - If rising above zero helps $u$ to rise further, the problem can have several solutions, and so can the scheme. If it hinders, at every node, the scheme has only one.
# - The spectrum of $T'$ tells which of them $v \leftarrow Tv$ can find; Newton's method finds the others too.
# - Read Theorem 1 as: solutions exist, and in one or two dimensions a subsequence converges to a solution of the problem. In three we leave that open. Whether the scheme has only one is a question for `ft.bracket` (notebook 11).
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [08 · Example 2](08_example_2.ipynb) &emsp; Next: [10 · Your own problem](10_your_own_problem.ipynb)
