# %% [markdown]
# # 11 · The lowest and the highest solution
#
# **Trying a few guesses can show that there are several solutions. Can a computation show that there is only one?**
#
# After this lesson you can trap all solutions between two monotone sequences, prove that both converge, and use their gap to decide uniqueness on a grid.
#
# **Time:** 80 minutes. **In the paper:** Corollary 1 and Remark 2. The method, that of sub- and supersolutions, is not in the paper.

# %% tags=["drawing"]
# Draw what two guesses find, between the two barriers.
import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREY, INK
from freetrans_nb.drawing.brackets import draw_band

fig, ax = labs.subplots(figsize=(9, 3))
for guess in (-1.0, 1.0):
    s = ft.solve(ft.examples.three_solutions(), 101, guess=guess, quiet=True)
    x, barriers = s.grid.axes[0], ft.Barriers(s.scheme)
    ax.plot(x, s.u, color=INK, label="found from a guess" if guess > 0 else None)
draw_band(ax, x, barriers.lower(x), barriers.upper(x), ("lower barrier", "upper barrier"))
for place in ((-0.3, 0.38), (0, -0.03), (0.3, -0.5)):
    ax.text(*place, "?", color=GREY, fontsize=22, ha="center")
ax.set(xlabel="x", ylabel="u", title="Two guesses found two solutions. What else is in the band?")
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
labs.show(fig, "Two arches lie in a wide band between the barriers. Question marks fill the rest.")

# %%
import numpy as np
from scipy.optimize import brentq

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, PURPLE, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. A floor and a ceiling
#
# That is the problem of notebook 09. This time we give no guess, and ask for its **bracket**: the lowest and the highest solution.

# %%
three = ft.examples.three_solutions()
ends = ft.bracket(three, n=401)
print(ends)

# %% tags=["check"]
# Check that the middle solution lies between the two.
middle = ft.solve(three, n=401, guess=ft.examples.three_solutions_exact()[1], method="newton")
assert (ends.lowest.u <= middle.u).all() and (middle.u <= ends.highest.u).all()

# %% tags=["drawing"]
# Draw the two ends, their gap and the middle solution.
left, right = ends.plot()
left.plot(middle.grid.axes[0], middle.u, ":", color=INK, label="middle")
left.legend(loc="lower center", ncols=3, columnspacing=1)
left.set_ylim(bottom=-0.33)
labs.show(left.figure, "Two arches enclose a band that holds the third. Their gap peaks at x = 0.")


# %% [markdown]
# The claim is strong: *no* solution of the scheme leaves the band, whatever guess or method finds it. To prove it we need functions that miss the equation on a known side.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (sub- and supersolution).** A grid function $b$ is a *supersolution* of the coupled scheme if $G^b(b) \ge 0$ at every node. It is a *subsolution* if $G^b(b) \le 0$ at every node.
#
# </blockquote>

# %% [markdown]
# The barriers $\overline w$ and $\underline w$ of notebook 03 are one of each, since they work for every $v$. For frozen $v$, every subsolution lies below every supersolution. The coupled scheme has no such comparison principle: the high solution above is a subsolution, and the low one is a supersolution. So we look for a way to lower $\overline w$ that can never step over a solution.
#
# ## 2. One unknown
#
# The switch enters the scheme through the term $H\,(F_1 - F_2)$, and $H$ rises with $u$. That gives two kinds of node.
#
# - Where $F_1 > F_2$, a rise in $u$ raises the residual, as diffusion does. The feedback **steadies**. Freezing it is what made $v \leftarrow Tv$ overshoot in notebook 05.
# - Where $F_1 < F_2$, a rise in $u$ lowers the residual. The feedback **amplifies**. This is what allows several solutions.
#
# The idea is to freeze only the feedback that amplifies. Given $b$, define the **half-frozen scheme**
#
# $$
# \Phi_b(w) = \begin{cases} G^w(w) & \text{at nodes where } F_1(D_h^2 w) > F_2(D_h^2 w), \\ G^b(w) & \text{at all other nodes,} \end{cases}
# $$
#
# and let the **half-frozen step** $Sb$ be the $w$ with $\Phi_b(w) = 0$. (This $S$ is not the Euler map of notebook 04.) We try it on the three nodes of notebook 05, where $F_i = 2a_i\,(w - g)$ and $f = 1$.


# %%
def S_one(b, a1, a2, g, eps=0.1):
    def Phi(w):
        F1, F2 = 2 * a1 * (w - g), 2 * a2 * (w - g)
        H = ft.switch(w if F1 > F2 else b, eps)
        return eps * w + H * F1 + (1 - H) * F2 - 1

    return brentq(Phi, -1, 1)


cycling = ft.examples.cycling()
cases = {"Three solutions": (three, (1, 4, -0.25)), "The cycling case": (cycling, (4, 1, -0.45))}
for name, (problem, data) in cases.items():
    low, high = S_one(-0.4, *data), S_one(0.4, *data)
    tiny = ft.bracket(problem, n=3, eps=0.1, quiet=True)
    assert np.allclose([low, high], [tiny.lowest.u[1], tiny.highest.u[1]])  # ft agrees
    print(f"{name}: S(-0.4) = {low:+.4f} and S(0.4) = {high:+.4f}")

# %% tags=["drawing"]
# Draw the cobwebs of S from both ends, over the graph of T.
fig, axes = labs.subplots(2, height=3.6, sharey=True)
v = np.linspace(-0.42, 0.42, 169)
for ax, (name, (problem, data)) in zip(axes, cases.items(), strict=True):
    T = ft.Scheme(problem, n=3, eps=0.1).T
    ax.plot(v, v, color=GREY, lw=1, label="diagonal")
    ax.plot(v, [T(b)[1] for b in v], color=GREY, lw=5, alpha=0.4, label="T")
    ax.plot(v, [S_one(b, *data) for b in v], color=INK, lw=1.2, label="S")
    for b, colour, line, label in (
        (0.4, GREEN, "-", "from above"),
        (-0.4, PURPLE, "--", "from below"),
    ):
        w = S_one(b, *data)
        ax.plot([b, b, w], [b, w, w], line, color=colour, lw=2.2, label=label)
        ax.plot(w, w, "o", color=colour, markersize=11 if b > 0 else 7)
    ax.set(xlabel="b", title=name)
axes[0].set_ylabel("S b and T b")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
labs.show(
    fig,
    "Left: S equals T and rises, and the cobwebs stop at the outer two of three crossings. "
    "Right: T falls, but S is flat, and both cobwebs reach the one crossing.",
)

# %% [markdown]
# On the left the feedback amplifies, so $S = T$. On the right it steadies, so nothing is frozen and $S$ is constant. In both, **the graph of $S$ never falls**. A cobweb on such a graph cannot circle, and it cannot pass a crossing. From the top it stops at the highest one, and from the bottom at the lowest. Here one step is enough, because $S$ is flat beyond the ramp.
#
# ## 3. Any number of unknowns
#
# In one formula, with $t^+ = \max(t, 0)$,
#
# $$
# \Phi_b(w) = \varepsilon w + F_2 - f + H(w)\,(F_1 - F_2)^+ - H(b)\,(F_2 - F_1)^+
# $$
#
# at the unknowns, and $\Phi_b(w) = w - g$ on the boundary. Two facts can be read off: $\Phi_w(w) = G^w(w)$, and **raising $b$ never raises $\Phi_b(w)$**.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (comparison for $\Phi_b$).** If $\Phi_b(u) \le \Phi_b(w)$ at every node, then $u \le w$. Moreover, $\Phi_b$ has exactly one zero, $Sb$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* The comparison lemma of notebook 03 used two properties, and $\Phi_b$ has both.
#
# - *It is monotone in the neighbours.* At a node, $\Phi_b(w)$ is the smaller of $G^w(w)$ and $G^b(w)$ if $w \le b$ there, and the larger if not. Both are monotone, because $H$ reads only the node itself.
# - *Lifting $w$ by a constant $t > 0$ raises it by at least $\varepsilon t$ at an unknown.* $F_1$ and $F_2$ do not change, and $H(w)$ multiplies a number that is not negative.
#
# Also $\Phi_b(\underline w) \le 0 \le \Phi_b(\overline w)$, since the barriers work for any switch. Between the barriers $F_1 - F_2$ is bounded, so $\Phi_b$ rises with the node's own value at a bounded rate. For a small enough $\rho$, which may be well below the CFL bound, the Euler map $w \leftarrow w - \rho\,\Phi_b(w)$ therefore preserves order there. Start it at $\overline w$. The first step falls, so every later one does, and none passes $\underline w$. The iterates never leave the band, and their limit is a zero. By comparison there is no other. ∎
#
# </blockquote>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (the extreme solutions).** Let $b_0 = \overline w$ and $b_{n+1} = Sb_n$. The $b_n$ fall to a solution of the coupled scheme, the *highest*. In the same way $\underline b_0 = \underline w$ and $\underline b_{n+1} = S\underline b_n$ rise to the *lowest*. Every solution $u$ has $\underline b_n \le u \le b_n$ for all $n$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Let $b$ be a supersolution, and $w = Sb$.
#
# 1. *It falls.* $\Phi_b(b) = G^b(b) \ge 0 = \Phi_b(w)$, so $w \le b$.
# 2. *It stays a supersolution.* As $w \le b$, we have $G^w(w) = \Phi_w(w) \ge \Phi_b(w) = 0$.
# 3. *It passes no subsolution.* If $u \le b$ is one, then $\Phi_b(u) \le \Phi_u(u) \le 0 = \Phi_b(w)$, so $u \le w$.
# 4. *It converges.* By 3, the $b_n$ stay above $\underline w$, so they have a limit $b$. By continuity, $\Phi_b(b) = 0$.
#
# Every subsolution $u$, and so every solution, starts below $\overline w$: freeze the switch at $u$ and compare (notebook 03). By 3 it stays below every $b_n$. For the $\underline b_n$, turn each inequality round. ∎
#
# </blockquote>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Corollary (deciding uniqueness).** The scheme has exactly one solution if and only if the two limits agree.
#
# </blockquote>

# %% [markdown]
# This also proves the paper's Corollary 1 without Schauder's theorem, and by an iteration that converges for every problem. Here is the step just as the lemma's proof has it, by Euler steps. The source changes sign, so that both kinds of node occur.

# %%
a1, a2, eps, n = 1, 4, 0.05, 21
mixed = ft.Problem(ft.linear(-a1), ft.linear(-a2), lambda x: 1 + 2 * x, -0.25, ft.Box((-1, 1)))
x, h = np.linspace(-1, 1, n, retstep=True)


def Phi(b, w):
    M = np.diff(w, 2) / h**2
    F1, F2 = -a1 * M, -a2 * M
    H = ft.switch(np.where(F1 > F2, w[1:-1], b[1:-1]), eps)
    return eps * w[1:-1] + H * F1 + (1 - H) * F2 - mixed.f(x[1:-1])


def S(b):
    w = b.copy()
    while abs(residual := Phi(b, w)).max() > 1e-8:
        w[1:-1] -= 0.1 * h**2 * residual
    return w


steps = ft.solve(mixed, n, eps=eps, method="highest", keep_iterates=True, quiet=True).history
for b, next_b in zip(steps.iterates[:3], steps.iterates[1:4], strict=True):
    w = S(b)
    assert np.allclose(w, next_b, atol=1e-7)  # ft takes the same step
    print(f"b(0) falls from {b[n // 2]:.5f} to {w[n // 2]:.5f}")

# %% tags=["check"]
# Check lines 1 and 2 of the proof, at every step.
for b, w in zip(steps.iterates, steps.iterates[1:], strict=False):
    assert (w <= b + 1e-7).all() and (Phi(w, w) >= -1e-7).all()

# %% [markdown]
# ## 4. The bounds, step by step
#
# The lab has $F_1 = -a_1 u''$, $F_2 = -a_2 u''$, $f = 1$ and a constant boundary value $g$.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** At this depth, section 1 shows where the two bounds must stop. Move the step to watch them get there. At which depths will they meet? Then choose the strong diffusion above zero and the depth 0.45, which is the cycling case. How many steps will it need?
#
# </blockquote>

# %%
labs.BracketLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# They stop apart at the depths where the scheme has several solutions, and meet at the others. That range is a little shorter than the exact one of notebook 09, because the ramp rounds the S-shaped curve. Close to a turning point, where a branch ends, they crawl, and the lab's steps may not be enough to decide. The band holds every solution all the same.
#
# With the strong diffusion above zero, the feedback steadies at every node. Nothing is frozen, so the first step lands on the solution, from either side, while $v \leftarrow Tv$ keeps jumping by 0.21.
#
# </details>

# %% tags=["check"]
# Check the explanation.
depths = np.arange(5, 46) / 100
apart = [
    d for d in depths if ft.bracket(ft.examples.three_solutions(-d), 101, quiet=True).gap > 0.01
]
assert 1 / 8 < min(apart) < 0.16 and 0.26 < max(apart) < 2 / 7
picard = ft.solve(cycling, n=101, method="picard", quiet=True)
ends = ft.bracket(cycling, n=101, quiet=True)
assert not picard.converged and round(picard.history.update[-1], 2) == 0.21
assert ends.unique and ends.lowest.steps == ends.highest.steps == 1

# %% [markdown]
# ### Taking one step
#
# The difficulty has moved into the equation $\Phi_b(w) = 0$. Euler steps are sure to solve it, but slow. Newton's method is fast, but has no proof. The helper module can use it all the same, because lines 2 and 3 of the theorem's proof never needed an exact zero: **any $w \le b$ with $\Phi_b(w) \ge 0$ will do as the next bound.** It remains to make sure that the bounds do not stall above the highest solution. There are two kinds of step.
#
# **A rough step.** Let $\varphi \ge 0$ be a paraboloid such that adding $c\varphi$ raises $F_1$ and $F_2$, and hence $\Phi_b$, by at least $c$ at the unknowns, for every $c \ge 0$. If Newton's method stops at $w$, with $r = \lVert \Phi_b(w) \rVert$, then $Sb$ lies between $w - r\varphi$ and $w + r\varphi$, by the lemma. The solver adds $c\varphi$ to $w$, where $c \le r$ is the size of the most negative residual, or 0 if there is none. That makes $\Phi_b \ge 0$ (Exercise 11.2). The new bound is the smaller of $w + c\varphi$ and $b$ at each node. Both have $\Phi_b \ge 0$, and so has their minimum: it equals one of them at the node, and is no higher at the neighbours.
#
# Newton's method may stop once $r\,\lVert \varphi \rVert \le 0.3\,s$, where $s = \max(b - w)$. (In one dimension its steps are cheap, and the solver goes on until $r$ is negligible.) Then the bound falls somewhere by at least $0.7\,s$, and the exact step $\lVert b - Sb \rVert$ is at most $1.3\,s$. So a rough step is at least half as long as the exact one.

# %% tags=["drawing"]
# Draw a rough step for the problem of section 3, from a w that has gone too far.
b, phi = 1.25 - 1.5 * x**2, (1 - x**2) / 2
exact = S(b)
w = exact - 0.15 * phi
r, c, s = abs(Phi(b, w)).max(), -Phi(b, w).min(), (b - w).max()
assert r * phi.max() <= 0.3 * s and (abs(exact - w) <= r * phi).all()
assert (Phi(b, w + c * phi) >= 0).all() and (w + c * phi <= b).all()

fig, ax = labs.subplots(figsize=(9, 3.6))
ax.fill_between(x, w - r * phi, w + r * phi, color=GREY, alpha=0.2, lw=0, label="w ± rφ")
ax.plot(x, b, color=GREY, lw=3, label="b, the old bound")
ax.plot(x, w + c * phi, color=GREEN, lw=3, label="w + cφ, the new bound")
ax.plot(x, exact, color=INK, label="S b, the exact step")
ax.plot(x, w, "--", color=RED, label="w, which is too low")
k = np.argmax(b - w)
ax.annotate("", (x[k], w[k]), (x[k], b[k]), arrowprops={"arrowstyle": "<->", "lw": 1.5})
ax.text(x[k] + 0.03, 0.72, "s = max(b − w)", size=13)
ax.set(xlabel="x", ylabel="value", title="A rough step is lifted a little, to be safe")
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=12)
labs.show(
    fig, "w lies under the exact step. Lifted, it lies above it, yet far below the old bound."
)

# %% [markdown]
# **A shifted step.** If Newton's method is cut off before it gets that far, we freeze the whole switch, and hold $w$ back with a spring:
#
# $$
# G^b(w) + \sigma D\,(w - b) = 0, \qquad \sigma = \frac{1}{\max(b + \varepsilon,\ 2\varepsilon)} \text{ where } b > -\varepsilon, \text{ and } 0 \text{ elsewhere.}
# $$
#
# No chord of $H$ from $b$ to a lower value is steeper than $\sigma$. The stiffness $D$ is one number for each node. It starts at 0, and **is kept from one step to the next**. If $\Phi_b(w) \ge 0$, we accept $w$. If not, we refuse it, set $D = 2\,(F_1 - F_2)(D_h^2 w)$ at the nodes that fail, and solve again.
#
# The spring only adds to the term $\varepsilon w$. So this is a frozen problem: it obeys comparison, and nested policy iteration solves it in finitely many steps. (Use the argument of Exercise 4.3 once for the minimiser, and once for the maximiser.)

# %% tags=["drawing"]
# Draw the chords of H from b to lower values, for a b above the ramp and a b on it.
fig, axes = labs.subplots(2, height=2.6, sharey=True)
v = np.linspace(-3, 3, 7)  # in units of ε
for ax, top, sigma in zip(axes, (2.5, 0.4), ("1/(b + ε)", "1/(2ε)"), strict=True):
    ax.plot(v, ft.switch(v, 1), color=INK, lw=3)
    for lower in np.linspace(-3, top, 7):
        ax.plot([lower, top], ft.switch(np.array([lower, top]), 1), color=GREY, lw=0.8)
    ax.plot([-1, top], [0, ft.switch(top, 1)], "o--", color=GREEN, lw=3)
    ax.text(0.3, 0.12, f"σ = {sigma}", color=GREEN, size=14)
    ax.set_xticks([-1, 1, top], ["−ε", "ε", "b"], size=13)
axes[0].set_ylabel("H")
fig.suptitle("The steepest chord from b downwards has the slope σ")
labs.show(fig, "Chords fan out from b to lower points of the ramp. The steepest ends at its foot.")

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition (the steps suffice).** Only finitely many shifted steps are refused. From $\overline w$, any sequence of rough and accepted shifted steps falls to the highest solution.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* The left side of the shifted equation is at least 0 for $w = b$, and at most 0 for $w = \underline w$. By comparison, $\underline w \le w \le b$. So $H(b) - H(w) \le \sigma\,(b - w)$, and
#
# $$
# \Phi_b(w) = G^b(w) - \bigl(H(b) - H(w)\bigr)\,(F_1 - F_2)^+ \ge \sigma\,(b - w)\,\bigl(D - (F_1 - F_2)^+\bigr) .
# $$
#
# A node can therefore fail only if $F_1 - F_2 > D$ there. Its first failure makes $D$ positive, and each later one at least doubles it. But $F_1 - F_2$ is bounded between the barriers. So the refusals end, and $D$ stays bounded.
#
# The bounds fall and stay above every solution, so they have a limit $b$, and their steps shrink to zero. One kind of step occurs infinitely often. If it is the rough kind, the exact steps, which are at most twice as long, shrink to zero too, and $\Phi_b(b) = 0$ by continuity. If it is the shifted kind, the spring's force tends to zero, since $\sigma D$ is bounded. Either way $G^b(b) = 0$, and a solution that lies above all others is the highest. ∎
#
# </blockquote>

# %% [markdown]
# Here are the shifted steps alone, on the problem of section 3 and from an upper barrier. Its operators are linear, so each frozen problem is one linear solve.

# %%
delta = (np.eye(n, k=1) - 2 * np.eye(n) + np.eye(n, k=-1))[1:-1] / h**2


def shifted(b, D):
    H, inner = ft.switch(b[1:-1], eps), b[1:-1]
    spring = D * (inner > -eps) / np.maximum(inner + eps, 2 * eps)
    J = np.diag(eps + spring) - (H * a1 + (1 - H) * a2)[:, None] * delta[:, 1:-1]
    return b - np.pad(np.linalg.solve(J, Phi(b, b)), 1)  # Phi(b, b) is G^b(b)


b, D, refusals, tries = 1.25 - 1.5 * x**2, np.zeros(n - 2), 0, []
while Phi(b, b).max() > 1e-9:
    w = shifted(b, D)
    tries.append((w, Phi(b, w)))
    fails = Phi(b, w) < -1e-10
    if fails.any():
        D[fails], refusals = 2 * ((a2 - a1) * delta @ w)[fails], refusals + 1
    else:
        b = w
assert np.allclose(b, steps.iterates[-1], atol=1e-7)  # the highest solution of ft.solve
print(f"b(0) ends at {b[n // 2]:.5f}. Steps refused on the way: {refusals}.")

# %% tags=["drawing"]
# Draw the first two tries.
assert tries[0][1].min() < -1 and tries[1][1].min() > -1e-10
fig, (left, right) = labs.subplots(2, height=3.1)
styles = (("x--", RED, "D = 0: refused"), ("o-", GREEN, "D raised: accepted"))
for (w, residual), (line, colour, label) in zip(tries, styles, strict=False):
    left.plot(x, w - b, line, color=colour)
    right.plot(x[1:-1], residual, line, color=colour, label=label)
for ax in (left, right):
    ax.axhline(0, color=GREY, lw=1)
left.set(xlabel="x", ylabel="w − highest solution", title="With no spring, w steps over a solution")
right.set(xlabel="x", ylabel="$Φ_b(w)$", title="The sign of $Φ_b(w)$ shows it")
right.legend(fontsize=12)
labs.show(
    fig, "The first try dips below the highest solution, and is refused. The second does not."
)

# %% [markdown]
# ### What is proved
#
# On a thin ramp the springs are stiff and the shifted steps are short, so they are only the fallback. The default method of `ft.solve` is built in the same way, with the fast ways first. It follows $v \leftarrow Tv$, with some short cuts. Where that cycles or takes too long, it takes half-frozen steps from wherever it stands. If those do not settle, it closes in from the upper barrier.
#
# | | Status |
# |:--|:--|
# | From a barrier, the iterates bound every solution and converge to an extreme one | Proved, for every problem, with exact arithmetic, exact linear solves and `tol` = 0 |
# | `"auto"` converges to a solution | Proved on the same terms, if no limit on the steps ends the run first: its first two stages are cut off after finitely many, and its last is the row above |
# | Newton's method, or half-frozen steps from an arbitrary start, settle quickly | Measured on random problems, not proved. Nothing rests on it but speed. No bound on the number of steps is proved |
# | The verdict, `unique` | Holds for **one grid and one $\varepsilon$**, up to the bracket's `error_bound`. It says nothing certain about the PDE |
#
# The proof is thus about an ideal run, which may never stop. A real run stops once its residual is within `tol`, which must be positive, and on large grids it solves its linear systems only approximately.
#
# A small residual need not mean that the iterates have arrived. So before it says "several", `ft.bracket` finds a subsolution just under $b_n$ and a supersolution just over $\underline b_n$. By line 3 of the proof, the limits cannot pass them. So `unique` is `False` only with a proof, up to round-off. `True` means that all solutions agree to within the error bound; a computed gap cannot show that the true one is exactly zero. If a run is cut short, or the bound is too wide, `unique` is `None`.
#
# ## 5. The paper's examples
#
# The paper prints neither the source of Example 1 nor the operators of Example 2. We take ours, from notebooks 07 and 08.

# %% tags=["check"]
# Tabulate the bracket's verdict on each example.
u_star, u_dagger = ft.examples.u_star, ft.examples.u_dagger
sharp, regularised = ft.examples.example1(), ft.examples.example1("regularised")

print("                          N   unique   ‖highest − u*‖")
for name, problem, n in (
    ("Example 1, sharp", sharp, 250),
    ("Example 1, sharp", sharp, 4000),
    ("Example 1, regularised", regularised, 250),
    ("Example 2", ft.examples.example2(), 65),
):
    ends = ft.bracket(problem, n, quiet=True)
    assert ends.unique
    print(f"{name:22}{n:5}{ends.unique!s:>9}{ends.highest.error:17.4f}")
    if problem is sharp:
        assert abs(ends.highest.u - u_dagger(ends.highest.grid.axes[0])).max() < 0.002

# %% [markdown]
# Each has one discrete solution. In Example 2 it is near $u^*$. With the sharp source it is near the second exact solution $u^\dagger$ of notebook 07. With the regularised source at $N = 250$ it is not near $u^*$ either. An unfinished run can pass close to $u^*$, as ours did in notebook 07. But on these grids no guess, and no better solver, can *converge* to anything near it.
#
# Section 6 of [notebook 07](07_example_1.ipynb) finds a window of grids on which the regularised example has no solution near $u^*$. The end of that window shows the method's weakness. At $N = 262$ a solution near $u^*$ has only just appeared, at a turning point (notebook 09). There the slope of $S$ is nearly 1, and the iterates crawl.

# %% tags=["check"]
# Tabulate the number of steps on each side of the turning point.
brackets = {n: ft.bracket(regularised, n, quiet=True) for n in (250, 260, 262, 280, 400)}
print("  N   unique   steps from above")
for n, ends in brackets.items():
    print(f"{n:3}{ends.unique!s:>9}   about {float(f'{ends.highest.steps:.1g}'):.0f}")
assert max(brackets, key=lambda n: brackets[n].highest.steps) == 262

# %% [markdown]
# `ft.bracket` has no short cut here, since a longer step might pass a solution. If you stop early, you lose the verdict but keep the bounds.

# %%
early = ft.bracket(ft.examples.example1("regularised"), 262, n_max=20, quiet=True)
print(f"After 20 steps: unique is {early.unique}, and all solutions are within {early.gap:.3f}.")

# %% tags=["check"]
# Check that the early bounds enclose the final ones.
full = brackets[262]
print(f"At the end:     unique is {full.unique}, and the gap is {full.gap:.3f}.")
assert (early.lowest.u <= full.lowest.u).all() and (full.highest.u <= early.highest.u).all()


# %% [markdown]
# ## 6. A standard test problem, as a free transmission problem
#
# A benchmark for equations with discontinuous coefficients, known as Smears and Süli's, is
#
# $$
# 2u_{xx} + 2\operatorname{sign}(xy)\,u_{xy} + 2u_{yy} = -f \quad \text{on } {[-1, 1]}^2, \qquad u^* = q(x)\,q(y), \quad q(t) = t\,\bigl(1 - e^{1 - |t|}\bigr),
# $$
#
# with $g = 0$, and $f$ made to fit $u^*$. (We take these formulas from the public code NonvarFEM, not from their article.) That problem is linear, and has one solution. But $u^*$ has the sign of $xy$. So it also solves the free transmission problem in which $\operatorname{sign}(u)$ replaces $\operatorname{sign}(xy)$. Is it still the only solution?


# %%
def q(t):
    """q, q′ and q″."""
    e = np.exp(1 - abs(t))
    return t * (1 - e), 1 - (1 - abs(t)) * e, np.sign(t) * (2 - abs(t)) * e


def source(x, y):
    (X, dX, ddX), (Y, dY, ddY) = q(x), q(y)
    return -2 * (ddX * Y + np.sign(x * y) * dX * dY + X * ddY)


F1, F2 = ft.linear([[-2, -1], [-1, -2]]), ft.linear([[-2, 1], [1, -2]])
square = ft.Box((-1, 1), (-1, 1))
benchmark = ft.Problem(F1, F2, source, 0.0, square, exact=lambda x, y: q(x)[0] * q(y)[0])

ends = ft.bracket(benchmark, n=65, quiet=True)
middle = ft.solve(benchmark, n=65, guess=benchmark.exact, method="newton", quiet=True)
found = {"lowest": ends.lowest, "middle": middle, "highest": ends.highest}

# %% tags=["check"]
# Tabulate the three solutions, and the gap with a nearly sharp switch.
for name, s in found.items():
    assert s.converged
    print(f"{name:8} u(0, 0) = {round(s.u[32, 32], 7) + 0:+.7f}, ‖u − u*‖ = {s.error:.4f}")
for n in (17, 33, 65):
    thin = ft.bracket(benchmark, n, eps="auto", quiet=True)
    assert thin.unique is False
    print(f"N = {n}, ε = {thin.lowest.eps:.0e}: the gap is {thin.gap:.3f}")

# %% tags=["drawing"]
# Draw the three solutions on one scale.
fig, axes = labs.subplots(3, height=3, sharey=True)
for ax, (name, s) in zip(axes, found.items(), strict=True):
    image = labs.draw_phase_map(ax, s.grid, s.u, limit=abs(ends.highest.u).max())
    ax.set(xlabel="x", title=f"The {name} solution", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
axes[0].set_ylabel("y")
fig.colorbar(image, ax=axes, label="u", shrink=0.8)
labs.show(
    fig,
    "In the middle solution, four quadrants of alternating sign meet at the origin. In the lowest "
    "the negative two have joined, and in the highest the positive two.",
)

# %% [markdown]
# So the scheme has at least three solutions, and the one near $u^*$ is in the middle. Its free boundary is a cross, apart from specks in the corners, where $u^*$ is smaller than the error. In the other two the cross has come apart, one way or the other, and their gap stays as $h$ and $\varepsilon$ shrink. (The source jumps across the axes, so it is outside A4.) A manufactured solution need not be the one that a solver finds.
#
# ## 7. A dumb-bell
#
# Join two discs by a thin neck, and take $F_1 = -\Delta$, $F_2 = -4\Delta$, a constant source $f$ and a slightly negative $g$. Call a lobe *on* if it has a positive phase. In the lab the left lobe is the larger, and each solve starts from the one before.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Turn the source up to the end, and then down to the start. Which lobe switches on first, and which switches off first? Can you make the small lobe be on while the large one is off? Decide before you scroll on.
#
# </blockquote>

# %%
labs.DumbbellLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# The large lobe switches on first and off last. Each lobe follows its own S-shaped curve, nearly as if it were alone, and switches off at a much weaker source than the one that switched it on.
#
# This slider never leaves the small lobe on by itself. That does not show that there is no such solution: a path visits only some of them.
#
# </details>

# %% [markdown]
# With two equal lobes, the bracket has both off at one end and both on at the other. Halves of the two ends make good guesses for what lies between.


# %%
def in_dumbbell(x, y):
    return (np.hypot(abs(x) - 0.55, y) < 0.4) | (abs(x) < 0.55) & (abs(y) < 0.08)


domain = ft.Region(in_dumbbell, ft.Box((-1, 1), (-0.5, 0.5)))
dumbbell = ft.Problem(ft.linear(-np.eye(2)), ft.linear(-4 * np.eye(2)), 1.0, -0.014, domain)
settings = {"n": 101, "eps": 0.001, "boundary": "cut"}
ends = ft.bracket(dumbbell, **settings)
low, high, x = ends.lowest.u, ends.highest.u, ends.lowest.grid.coords[0]
guesses = (low, np.where(x < 0, high, low), np.where(x > 0, high, low), high)
solutions = [ft.solve(dumbbell, guess=guess, **settings) for guess in guesses]

# %% tags=["check"]
# Tabulate the four solutions, which lie in the bracket.
print("u at the centre of the left and the right lobe")
for s in solutions:
    assert s.converged and (low - 1e-7 <= s.u).all() and (s.u <= high + 1e-7).all()
    print(f"{s.interpolate(-0.55, 0):+9.4f}{s.interpolate(0.55, 0):+9.4f}")
states = {tuple(s.interpolate([-0.55, 0.55], 0) > 0) for s in solutions}
check_claim(len(states) == 4, "each lobe can be on or off, whatever the other is")

# %% tags=["drawing"]
# Draw the bracket of the dumb-bell.
labs.show(
    ends.plot()[0].figure,
    "The lowest solution is negative throughout. The highest has a positive disc in each lobe. "
    "Their gap is large in the lobes and vanishes in the neck.",
)

# %% [markdown]
# So there are at least four solutions, and the two mixed ones cross each other. The bracket finds the two extremes. It does not count what lies between them.
#
# To end with, here is the whole path of the lab, with its unequal lobes. The source goes up and comes down again.

# %% tags=["drawing"]
# Draw the centre of each lobe as the source goes up and down, and check the order of the switches.
from freetrans_nb.labs.dumbbell import DEPTH, DUMBBELL, LOBES, NODES, lone_disc

sources, s, path = np.linspace(0.5, 2.2, 18), -DEPTH, []
sources = np.append(sources, sources[-2::-1])
for f in sources:
    unequal = ft.Problem(dumbbell.F1, dumbbell.F2, f, -DEPTH, DUMBBELL)
    s = ft.solve(unequal, NODES, eps=0.001, boundary="cut", guess=s, tol=1e-6, quiet=True)
    path.append([s.interpolate(centre, 0) for centre, *_ in LOBES.values()])
large, small = (np.flatnonzero(centres > 0) for centres in np.transpose(path))
assert large[0] < small[0] and small[-1] < large[-1]

fig, axes = labs.subplots(2, height=3.2, sharey=True)
for ax, (name, (_, radius, *_)), u in zip(axes, LOBES.items(), np.transpose(path), strict=True):
    ax.plot(*lone_disc(radius), ":", color=GREY, label="exact, for the disc alone")
    ax.plot(sources[:18], u[:18], ">-", color=GREEN, lw=1.2, label="source going up")
    ax.plot(sources[17:], u[17:], "<-", color=PURPLE, lw=1.2, label="source coming down")
    ax.set(xlabel="source f", xlim=(0.45, 2.25), ylim=(-0.015, 0.085), title=f"The {name} lobe")
axes[0].set_ylabel("u at the lobe's centre")
fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
labs.show(
    fig,
    "Each lobe goes round a loop: it jumps up at a strong source and drops at a weaker one. The "
    "loop of the large left lobe lies at weaker sources than that of the small right one.",
)

# %% [markdown]
# ## 8. Selection
#
# Remark 2 of the paper suggests using the scheme to *select* a solution. "Take the highest" is such a rule, and so is "take the lowest". Each needs no guess. Each also restores a comparison principle: **more source, or higher boundary values, never lower the highest solution**. For the old highest solution is a subsolution of the new problem, and line 3 of the proof applies.
#
# But the rule selects among the solutions of the *scheme*, and which those are depends on $\varepsilon$.

# %% tags=["check"]
# Tabulate which exact solution each end is near.
n, h = 251, 2 / 250
print("Example 1, sharp    unique   lowest   highest")
for label, eps in (("1.2 h", 1.2 * h), ("h²/4", h**2 / 4)):
    ends = ft.bracket(sharp, n, eps=eps, quiet=True)
    names = []
    for end in (ends.lowest, ends.highest):
        to_dagger = abs(end.u - u_dagger(end.grid.axes[0])).max()
        assert min(end.error, to_dagger) < 0.01
        names.append("u*" if end.error < to_dagger else "u†")
    print(f"ε = {label:16}{ends.unique!s:9}{names[0]:9}{names[1]}")

# %% [markdown]
# The highest solution is near $u^\dagger$ for one $\varepsilon$ and near $u^*$ for another. With $\varepsilon = 1.2\,h$ it is still near $u^\dagger$ at $N = 4000$ (section 5), although $u^*$ is higher. So it seems that the highest solution of the scheme need not tend to the highest one of the PDE, at least for this source, which is outside A4. The rule selects on each grid, but we have no theorem on its limit; see the observation in section 9 of notebook 13.
#
# A very thin ramp can also make solutions that mean nothing for the PDE. If $\varepsilon$ is far below $h$, as with `eps="auto"`, the free boundary can stick on either side of a node. The verdict is then "several", which is true of the scheme. Such a gap is no more than about the change of $u$ across one cell, and the bracket's printout points that out. The gap of section 6 was of the other kind: it stayed as the cells shrank.

# %%
print(ft.bracket(ft.examples.isaacs_2d(), 33, eps="auto", quiet=True))

# %% [markdown]
# The gap depends on how the free boundary happens to fall among the nodes, so a finer grid can have a *larger* one. It shrinks with $h$ only in the long run. Try several grids, and not just two.

# %% tags=["check"]
# Tabulate the gap beside the largest change of u across a cell of the free boundary.
print(" N     gap   change across a cell")
gaps = []
for n in (29, 33, 65, 73):
    ends = ft.bracket(ft.examples.isaacs_2d(), n, eps="auto", quiet=True)
    u = ends.highest.u[1:-1, 1:-1]
    change = max(abs(np.diff(w))[np.diff(w > 0)].max() for w in (u, u.T))
    gaps.append(ends.gap)
    print(f"{n}{ends.gap:8.3f}{change:11.3f}")
    check_claim(ends.unique is False, "there are several solutions")
    check_claim(ends.gap < change, "the gap is below the change across a cell")
check_claim((np.diff(gaps) > 0).any(), "a finer grid can have a larger gap")

# %% [markdown]
# ## 9. Break it: start too low, or freeze too much
#
# The proof needs a start above every solution, and a switch that follows $w$ where the feedback steadies. We drop each in turn. First we start the three-solution problem from 0, which is above its low solution only. There $S = T$. Then we use $T$ in place of $S$ in the cycling case, starting from the barrier.

# %%
runs = []
for problem, start in ((three, 0.0), (cycling, ft.Barriers(ft.Scheme(cycling, 101)).upper)):
    run = ft.solve(
        problem, 101, method="picard", guess=start, keep_iterates=True, n_max=8, quiet=True
    )
    centres = [run.scheme.unknowns(start)[49]] + [u[50] for u in run.history.iterates]
    runs.append((centres, ft.solve(problem, 101, method="highest", quiet=True).u[50]))

# %% tags=["check"]
# Check that each run drops below the highest solution.
for centres, highest in runs:
    assert min(centres) < highest - 0.1
    print(
        f"At x = 0, the highest solution is {highest:+.3f}; the run drops to {min(centres):+.3f}."
    )

# %% tags=["drawing"]
# Draw both runs against the highest solution.
fig, axes = labs.subplots(2, height=2.9)
titles = ("Started too low", "All of the switch frozen")
for ax, (centres, highest), title in zip(axes, runs, titles, strict=True):
    ax.axhline(highest, color=GREEN, label="the highest solution")
    ax.plot(centres, "o--", color=RED, lw=1, label="would-be upper bound")
    ax.set(xlabel="step n", ylabel="value at x = 0", title=title)
    ax.locator_params(axis="x", integer=True)
axes[1].legend()
labs.show(
    fig,
    "Left: the iterates settle far below the highest solution. "
    "Right: they jump from above it to below it and back.",
)


# %% [markdown]
# The first run falls and converges, just as a good one does, to the *lowest* solution. A bracket built on it would wrongly say "one solution". That is why `method="highest"` refuses a guess. The second run steps over the solution at once, and bounds nothing.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 11.1 · What a rough bracket already knows (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# All solutions lie between the arrays `low` and `high`. Return an array that is $1$ at the nodes where this shows that every solution has $H(u) = 1$, $-1$ where it shows that every solution has $H(u) = 0$, and $0$ elsewhere.
#
# </blockquote>


# %%
def settled_phase(low, high, eps):
    raise NotImplementedError


check("settled_phase", settled_phase)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# $H$ never falls, so $H(\text{low}) \le H(u) \le H(\text{high})$. Where does the ramp end?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def settled_phase(low, high, eps):
#     return np.where(low >= eps, 1, np.where(high <= -eps, -1, 0))
# ```
#
# The ends of the ramp count, since $H(\varepsilon) = 1$ and $H(-\varepsilon) = 0$. If no zero is left, all solutions have the same switch. They then solve one frozen problem, so there is only one, and you know it before the bounds have met.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 11.2 · A safe bound from a rough solve (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# In one dimension, on the equally spaced nodes `x`, an inner solve has stopped early at `w`. Its boundary values are right, and `Phi` holds $\Phi_b(w)$ at the unknowns. Of the operators you know only that every diffusion coefficient is at least `lam`.
#
# Return $w + p$, where $p \ge 0$ is the smallest parabola that vanishes at both ends and for which diffusion alone makes sure that $\Phi_b(w + p) \ge 0$. (Do not count on the term $\varepsilon p$.) Why does $w + p$ lie above every solution that is below $b$?
#
# </blockquote>


# %%
def safe_bound(x, w, Phi, lam):
    raise NotImplementedError


check("safe_bound", safe_bound)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Second differences are exact on parabolas. If $p'' = -c$, by how much must $F_1$ and $F_2$ rise? Only the most negative residual matters.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# If $p'' = -c \le 0$, both operators rise by at least $\lambda c$, and so does any blend of them. The rise in $w$ itself can only add to $\Phi_b$. So $\lambda c$ must cover the most negative residual.
#
# ```python
# def safe_bound(x, w, Phi, lam):
#     c = max(0, -Phi.min()) / lam
#     return w + c * (x - x[0]) * (x[-1] - x) / 2
# ```
#
# A solution $u \le b$ has $\Phi_b(u) \le 0 \le \Phi_b(w + p)$, so $u \le w + p$ by the lemma.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 11.3 · Both ends, with no iteration (computer, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# With one unknown the scheme is $\varepsilon u + 2a\,(u - g) = f$, where $a = H(u)\,a_1 + (1 - H(u))\,a_2$. Return the pair (lowest, highest) of its solutions, each to six significant digits, for any positive $a_1 \ne a_2$ and any signs of $f$ and $g$. Find a way that neither slows down near a turning point nor misses two solutions that lie close together. How many solutions can there be?
#
# </blockquote>


# %%
def extreme_values(a1, a2, f, g, eps):
    raise NotImplementedError


check("extreme_values", extreme_values)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Below the ramp and above it, the equation is linear. On the ramp it is quadratic. That gives at most four candidates. Which of them solve the scheme? Mind that a solution may lie on a corner of the ramp.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Off the ramp a solution must be $T(-\varepsilon)$ or $T(\varepsilon)$. On it, $2a = a_1 + a_2 + ku$ with $k = (a_1 - a_2)/\varepsilon$, which gives a quadratic. Keep the candidates that are fixed points.
#
# ```python
# def extreme_values(a1, a2, f, g, eps):
#     def T(v):
#         a = a2 + (a1 - a2) * ft.switch(v, eps)
#         return (f + 2 * a * g) / (eps + 2 * a)
#
#     k = (a1 - a2) / eps
#     on_ramp = np.roots([k, eps + a1 + a2 - k * g, -f - (a1 + a2) * g]).real
#     round_off = 1e-10 * max(abs(g), eps)
#     found = [u for u in (T(-eps), *on_ramp, T(eps)) if abs(T(u) - u) < round_off]
#     return min(found), max(found)
# ```
#
# It is tempting to ask instead whether each root lies where its formula holds. But round-off can push a root on a corner out of both pieces, as it does for the data `(1, 4, 0.24, 0.1, 0.2)`.
#
# There are at most three solutions. The quadratic has at most two, so four would need one below $-\varepsilon$ and one above $\varepsilon$. But then the residual is positive at $-\varepsilon$ and negative at $\varepsilon$, which leaves the quadratic only one root between. With $m$ unknowns there are $3^m$ ways to place them below, on or above the ramp, so listing cases is hopeless. The monotone iteration needs no list.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - Freeze only the feedback that amplifies. From the barriers, the iterates then close in on the lowest and the highest solution, and bound all others at every step.
# - The gap between the two decides uniqueness, for one grid and one $\varepsilon$. Beside a turning point it takes many steps.
# - Rough and shifted steps keep the proof intact. So the bracket and the default method converge for every problem, given exact arithmetic, exact linear solves, `tol` = 0 and enough steps.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [10 · Your own problem](10_your_own_problem.ipynb) &emsp; Next: [12 · The limit](12_the_limit.ipynb)
