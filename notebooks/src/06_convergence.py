# %% [markdown]
# # 06 · Consistency and convergence
#
# **The scheme has solutions, and they are bounded. Do they approach a solution of the PDE?**
#
# After this lesson you can measure a truncation error, state the Barles–Souganidis theorem with all its hypotheses, and separate the error that is due to $h$ from the error that is due to $\varepsilon$.
#
# **Time:** 60 minutes, and 30 more for the proofs of two lemmas. **In the paper:** Definitions 3 and 4, Propositions 1 and 6, Theorem 1.

# %% tags=["drawing"]
# Draw the solutions on finer and finer grids.
from freetrans_nb import drawing, examples, solve

fig, (left, right) = drawing.subplots(2, height=3.1)
for n, marker in ((5, "o"), (9, "s"), (17, "^"), (65, ".")):
    s = solve(examples.two_phases(), n, quiet=True)
    for ax in (left, right):
        ax.plot(s.grid.axes[0], s.u, marker=marker, markersize=4, lw=1, label=f"N = {n}")
right.axhline(0, color=drawing.GREY, lw=0.6)
left.set(xlabel="x", ylabel="u", title="Four grids, four answers")
right.set(xlabel="x", ylabel="u", xlim=(-0.7, -0.35), ylim=(-0.2, 0.2))
right.set_title("Close up: do the free boundaries have a limit?")
left.legend()
drawing.show(fig, "Solutions on four grids. Close up, each crosses zero at another place.")

# %%
from dataclasses import replace

import numpy as np
from matplotlib.patches import Circle

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, PURPLE, RED
from freetrans_nb.drawing.style import course_style
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. Refine the grid
#
# The picture shows the problem of notebook 01, with $F_1 = -u''$, $F_2 = -4u''$, $f = 2$ and $g = x$. The solutions seem to converge. The usual proof expands the exact solution in a Taylor series, but ours is two parabolas, and does not even have a second derivative everywhere. As in notebook 01, the way out is to put all derivatives on smooth test functions.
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
problem, eps, k = ft.examples.two_phases(), 0.1, 2


def phi(x):
    return np.sin(k * x)  # so φ″ = −k² φ, and φ⁗ = k⁴ φ


def equation(x, second_derivative):
    H = np.clip((phi(x) + eps) / (2 * eps), 0, 1)
    return eps * phi(x) - H * second_derivative - (1 - H) * 4 * second_derivative - 2


print("     h   truncation error   divided by h²")
for n in (11, 21, 41, 81):
    x, h = np.linspace(-1, 1, n, retstep=True)
    G_h = equation(x, (phi(x + h) - 2 * phi(x) + phi(x - h)) / h**2)[1:-1]
    truncation = abs(G_h - equation(x, -(k**2) * phi(x))[1:-1]).max()

    agree = np.allclose(G_h, ft.Scheme(problem, n, eps=eps).G(phi)[1:-1], atol=1e-12 / h**2)
    check_claim(agree, "`equation` is that of `problem`")
    check_claim(truncation <= 4 * h**2 * k**4 / 12, "the truncation error is at most Λh²k⁴/12")
    print(f"{h:6.3f}{truncation:19.2e}{truncation / h**2:16.2f}")

# %% [markdown]
# ## 3. Consistency, up to the boundary
#
# *Consistent* will mean that the scheme, applied to a smooth function, tends to $\mathcal{G}$. Inside $\Omega$ we have just seen that. At the boundary the problem changes abruptly, from the equation to $\varphi - g$. So we extend $\mathcal{G}$ by setting $\mathcal{G}(\varphi) = \varphi - g$ on $\partial\Omega$. Nodes that approach a boundary point may be unknowns or boundary nodes, and the scheme has *two* limits there.


# %% tags=["check"]
# Check the two limits at x = 1.
def shifted(x):
    return phi(x) + 1.5  # a test function need not take the boundary values


H = ft.switch(shifted(1), eps)
from_inside = eps * shifted(1) + (H + 4 * (1 - H)) * k**2 * phi(1) - 2
on_boundary = shifted(1) - 1
last_two = ft.Scheme(problem, 2001, eps=eps).G(shifted)[-2:]
check_claim(np.allclose(last_two, [from_inside, on_boundary], atol=0.1), "these are the two limits")

# %% tags=["drawing"]
# Draw the scheme near the boundary.
fig, ax = labs.subplots()
for n, marker in ((21, "o"), (81, ".")):
    scheme = ft.Scheme(problem, n, eps=eps)
    x, G_h = scheme.grid.axes[0], scheme.G(shifted)
    ax.plot(x[x > 0.45], G_h[x > 0.45], marker, fillstyle="none", markersize=8, label=f"N = {n}")
for value, name in zip(sorted([from_inside, on_boundary]), ("lower", "upper"), strict=True):
    ax.annotate(
        f"{name} envelope",
        (1.01, value),
        (1.07, value),
        va="center",
        arrowprops={"arrowstyle": "->"},
    )
ax.set(xlabel="x", ylabel="the scheme on a test function", xlim=(0.45, 1.28))
ax.set_xticks([0.5, 0.75, 1])
ax.legend(loc="upper right")
labs.show(fig, "Towards x = 1 the inner nodes tend to one value; the boundary node has another.")

# %% [markdown]
# Where there is no one limit, we take the largest and the smallest. The **limsup** of a quantity, as several variables tend to their limits together, is the largest value that it approaches along any sequence of them. The **liminf** is the smallest. The sequence may stand still: $y \to x$ allows $y = x$.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition 3.** The **upper envelope** $\mathcal{G}^*$ is the limsup of $\mathcal{G}$ as the point tends to $x$, and the **lower envelope** $\mathcal{G}_*$ is the liminf. Inside $\Omega$ both equal $\mathcal{G}$. On the boundary, if $f$ is continuous up to it, they are the larger and the smaller of the two limits.
#
# </blockquote>

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition 4.** A scheme is **consistent** if, for every smooth $\varphi$ and every $x$ in $\overline\Omega$,
#
# $$
# \mathcal{G}_*(\varphi)(x) \le \liminf G_h(\varphi + \xi)(y) \le \limsup G_h(\varphi + \xi)(y) \le \mathcal{G}^*(\varphi)(x)
# $$
#
# as $h \to 0$, the node $y$ tends to $x$ and the constant $\xi$ tends to 0. Here $G_h(u)$ is our $G^u(u)$. The constant is there because we shall slide $\varphi$ up or down until it touches.
#
# </blockquote>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition 6.** For fixed $\varepsilon$, the scheme is consistent with the regularised equation.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Along unknowns, the truncation error vanishes and $H$, $F_1$, $F_2$ and $f$ are continuous, so any limit is a limit of the equation. Along boundary nodes it is $\varphi - g$, as $g$ is continuous. Both lie between the envelopes. ∎
#
# </blockquote>

# %% [markdown]
# ### Two readings of the paper
#
# The rest of this section compares formulas with the paper's. You can skip to section 4.
#
# We subtract $f$ once, as the paper's introduction does. Its section 3 has $-f$ in both $F^v_{\varepsilon,h}$ and $G^v_{\varepsilon,h}$, which we take as a misprint: it would solve the problem with $2f$.

# %% tags=["check"]
# Check the error with both readings.
twice = replace(problem, f=2 * problem.f)
errors = [ft.solve(p, n=1025).error for p in (problem, twice)]
check_claim(errors[1] > 100 * errors[0], "subtracting f twice solves another problem")
print("Error at N = 1025: {:.4f} with f subtracted once, {:.4f} with f twice.".format(*errors))

# %% [markdown]
# The paper has one symbol for the plain ramp of its scheme and for the *mollified* switch of its introduction (notebook 01). We read Proposition 6 with the plain ramp. At fixed $\varepsilon$ the two equations differ near the layer, whatever $h$ is, so the scheme cannot be consistent with both.

# %% tags=["check"]
# Check how far the two equations differ.
x, offsets = np.linspace(-0.5, 0.5, 1001), np.linspace(-1, 1, 201)[1:-1]
bump = np.exp(-1 / (1 - offsets**2))
mollified = ft.switch(phi(x[:, None] - eps * offsets), eps) @ bump / bump.sum()
F1_minus_F2 = (-1 + 4) * -(k**2) * phi(x)
gap = abs((mollified - ft.switch(phi(x), eps)) * F1_minus_F2).max()
check_claim(gap > 10 * truncation, "the difference is far larger than the truncation error")
print(f"On our test function the two equations differ by up to {gap:.2f}.")

# %% [markdown]
# ## 4. The Barles–Souganidis theorem
#
# We do not know yet that the solutions $u_h$ have a limit as $h \to 0$. The plan is to take their largest and their smallest limit, which always exist. We show that the largest is a subsolution and the smallest a supersolution. A comparison principle then puts the largest below the smallest, so the two are equal.
#
# On a first reading, skip the proofs of the two lemmas and look at their pictures.
#
# ### The largest and the smallest limit

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (half-relaxed limits).** As $h \to 0$ and the node $y$ tends to $x$,
#
# $$
# \overline u(x) = \limsup u_h(y), \qquad \underline u(x) = \liminf u_h(y).
# $$
#
# To picture $\overline u(x)$, take the supremum of all values within a distance $r$ of $x$, on all grids with $h \le r$. Then let $r$ shrink.
#
# </blockquote>

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** For the fading ripple below, $\overline u = \underline u$. Another family in the menu is a parabola with a spike of height 1 at the node beside 0, so at every fixed $x$ it tends to the parabola. Does $\overline u$ see the spike? Does $\underline u$?
#
# </blockquote>

# %%
labs.HalfLimitsLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# The node $y$ may ride on the spike as it moves to 0, so $\overline u(0) = 1$. It may also avoid the spike, so $\underline u$ is the parabola. The menu's steepening front likewise gives two values at 0. Only the fading ripple has $\overline u = \underline u$ everywhere, and it is the only family that converges uniformly.
#
# </details>

# %% [markdown]
# ### Touching them
#
# The half-relaxed limits need not be continuous, so we must extend the tests of notebook 01.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (semicontinuity).** A function $u$ is **upper semicontinuous** if $\limsup_{y \to x} u(y) \le u(x)$ at every $x$: at a jump it takes the higher value. It is **lower semicontinuous** if $-u$ is upper semicontinuous.
#
# An upper semicontinuous $u$ is a **subsolution** if $\mathcal{G}_*(\varphi)(x) \le 0$ whenever a smooth $\varphi$ touches it from above at $x \in \overline\Omega$. A lower semicontinuous $u$ is a **supersolution** if $\mathcal{G}^*(\varphi)(x) \ge 0$ whenever $\varphi$ touches it from below.
#
# </blockquote>

# %% [markdown]
# Inside $\Omega$ these are the tests of notebook 01. On the boundary the envelope lets a subsolution pass with either the equation or $u \le g$.
#
# An upper semicontinuous function attains its maximum on a closed, bounded set. So a test function that is lowered on to it does make contact. And $\overline u$ is upper semicontinuous: if it is large at points near $x$, then so are some $u_h(y)$ with $h$ small and $y$ near $x$. Likewise $\underline u$ is lower semicontinuous.
#
# We may always assume that $\varphi$ touches **strictly**: nearby, it meets $u$ at $x$ alone. If it does not, add $|y - x|^4$ to $\varphi(y)$, which changes neither the value nor the second derivatives at $x$. Strictness keeps the contact from sliding away when we replace $\overline u$ by $u_h$.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (touching on the grid).** Let $\varphi$ touch $\overline u$ strictly from above at $x$. Then, along some sequence of grids with $h \to 0$, $\varphi + \xi_h$ touches $u_h$ from above at nodes $y_h \to x$, with constants $\xi_h \to 0$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Take a closed ball around $x$ in which $\overline u < \varphi$ except at $x$. Choose grids and nodes $z_h \to x$ with $u_h(z_h) \to \overline u(x)$. Let $\xi_h$ be the largest value of $u_h - \varphi$ at the nodes in the ball, and let $y_h$ attain it. Then $\varphi + \xi_h$ touches $u_h$ from above at $y_h$. Pass to a subsequence along which $y_h$ tends to some $y$. Now
#
# $$
# 0 = \lim\,(u_h - \varphi)(z_h) \le \liminf \xi_h \le \limsup \xi_h \le (\overline u - \varphi)(y) \le 0 .
# $$
#
# So $\xi_h \to 0$ and $\overline u(y) = \varphi(y)$, which forces $y = x$. ∎
#
# </blockquote>

# %% tags=["drawing"]
# Draw the lemma on three grids, for a parabola with a fading ripple.
fig, axes = labs.subplots(3, sharey=True)
z = np.linspace(-1, 1)
for ax, n in zip(axes, (6, 12, 36), strict=True):
    y, h = np.linspace(-1, 1, n, retstep=True)
    u_h = 1.5 * h * np.sin(1.7 * np.arange(n) + 1) - y**2 / 2
    xi, y_h = max(zip(u_h - y**2 / 4, y, strict=True))
    ax.plot(z, -(z**2) / 2, color=GREY, lw=5, alpha=0.5, label=r"$\overline{u}$")
    ax.plot(y, u_h, ".-", lw=0.8, label="$u_h$")
    ax.plot(z, z**2 / 4, "--", color=GREEN, label=r"$\varphi$")
    ax.plot(z, z**2 / 4 + xi, color=GREEN, label=r"$\varphi+\xi_h$")
    ax.plot(y_h, y_h**2 / 4 + xi, "o", color=PURPLE, ms=10)
    ax.text(y_h, y_h**2 / 4 + xi + 0.12, "$y_h$", size=15, ha="center")
    ax.axvline(0, ymax=0.56, color=GREY, ls=":")
    ax.set_xticks([0], ["x"], size=15)
    ax.set(ylim=(-0.9, 0.7), title=rf"h = {h:.2f}, $\xi_h$ = {xi:.2f}")
axes[0].set_ylabel("value")
fig.legend(*ax.get_legend_handles_labels(), loc="outside right center", fontsize=14)
labs.show(fig, "On finer grids the test function is lifted less, and touches nearer to x.")

# %% [markdown]
# The contact $y_h$ moves from grid to grid, but tends to $x$, and the lift $\xi_h$ tends to 0.
#
# ### The theorem

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Proposition 1 (Barles and Souganidis).** Let a scheme be monotone, stable and consistent. Suppose also that
#
# - *it keeps its boundary values:* $\overline u = \underline u = g$ on $\partial\Omega$, and
# - *the limit problem obeys a comparison principle:* a bounded subsolution that lies below a bounded supersolution on $\partial\Omega$ does so in all of $\Omega$.
#
# Then the solutions $u_h$ converge uniformly to the one viscosity solution that equals $g$ on $\partial\Omega$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Each hypothesis does one job.
#
# 1. **Stability** makes $\overline u$ and $\underline u$ bounded. Clearly $\underline u \le \overline u$.
# 2. Let $\varphi$ touch $\overline u$ strictly from above at $x$, and take $y_h$ and $\xi_h$ from the lemma. On fine grids the stencil at $y_h$ lies in the lemma's ball, so **monotonicity** gives $G_h(\varphi + \xi_h)(y_h) \le G_h(u_h)(y_h) = 0$.
# 3. **Consistency** turns this into $\mathcal{G}_*(\varphi)(x) \le 0$. So $\overline u$ is a subsolution. Likewise $\underline u$ is a supersolution.
# 4. The **boundary values** give $\overline u \le \underline u$ on $\partial\Omega$, and **comparison** carries that inside. So the two are one function $u$, which is continuous and a solution.
#
# If the convergence were not uniform, $|u_h - u|$ would stay above some positive number at nodes $y_h$ of ever finer grids. A subsequence of these nodes tends to some $x$. But along it both $u_h(y_h)$ and $u(y_h)$ tend to $u(x)$. (At a boundary node outside $\overline\Omega$, read $g$ for $u$.) ∎
#
# </blockquote>

# %% [markdown]
# ### Does it apply to our scheme?
#
# Steps 1 to 3 hold for our coupled scheme. It is monotone because $H(u)$ reads only the node itself, where the two functions of Definition 1 agree.
#
# Step 4 uses the two further hypotheses, which are often merged into one, called *strong* comparison. The paper quotes the theorem without them, and refers to Barles and Souganidis for the proof. The first does not follow from $u_h = g$ at the boundary nodes: $u_h$ might leap away from $g$ within a few cells, and $\overline u$ would see that. To rule this out we need a barrier that is pinned to one boundary point.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (boundary values).** Let $\Omega$ be convex, as an interval, a box or a disc is, and let $g$ be continuous and bounded near $\partial\Omega$, where the boundary nodes lie. Then any solutions of our scheme have $\overline u = \underline u = g$ on $\partial\Omega$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Fix $x_0 \in \partial\Omega$ and a margin $\eta > 0$. As $g$ is continuous and bounded, there is an $a \ge 0$ with $g(x) \le g(x_0) + \eta + a\,|x - x_0|^2$. As $\Omega$ is convex, there is a unit vector $\nu$ for which the depth $t = (x - x_0) \cdot \nu$ lies between 0 and the diameter $\ell$ in all of $\Omega$. Put
#
# $$
# w(x) = g(x_0) + 2\eta + a\,|x - x_0|^2 + b\,t\,(2\ell - t).
# $$
#
# Its Hessian is $2aI - 2b\,\nu\nu^\top$, and the stencil is exact on quadratics. Each matrix $B = -A$ has its eigenvalues in $[\lambda, \Lambda]$, so $\nu^\top B\nu \ge \lambda$ and $\operatorname{Tr} B \le \Lambda d$. Hence
#
# $$
# \operatorname{Tr}(A\,D_h^2 w) = 2b\,\nu^\top B\nu - 2a \operatorname{Tr} B \ge 2b\lambda - 2a\Lambda d .
# $$
#
# Choose $b > 0$ so that this is at least $\lVert f \rVert + \varepsilon \lVert g \rVert$. At the unknowns $w \ge -\lVert g \rVert$, so there $G^v(w) \ge 0$ for every $v$. The boundary nodes are within a stencil's reach of $\Omega$, so there the last term of $w$ is at least $-\eta$ once $h$ is small, and $w \ge g$.
#
# Now freeze $v = u_h$. The comparison lemma of notebook 03 gives $u_h \le w$, and hence $\overline u(x_0) \le g(x_0) + 2\eta$, for every $\eta$. The mirror image $2g(x_0) - w$ gives $\underline u(x_0) \ge g(x_0)$. ∎
#
# </blockquote>

# %% tags=["drawing"]
# Draw the depth t in a disc, and the pinned barrier on an interval.
fig, (left, right) = labs.subplots(2, width_ratios=[2, 3])
with course_style():
    left.add_patch(Circle((1, 0), 1, color="0.88"))
left.axvline(0, color=GREY)
left.plot([0, 1.3], [0, 0.5], "o")
for name, y, tip in (("ν", 0, 0.6), ("t", 0.5, 1.3), ("ℓ", -1.3, 2)):
    left.arrow(0, y, tip, 0, width=0.015, length_includes_head=True, color=INK)
    left.text(tip / 2, y + 0.08, name, size=15)
for label in ((-0.35, 0, "$x_0$"), (1.4, 0.45, "x"), (1, -0.5, "Ω")):
    left.text(*label, size=15)
left.set(aspect="equal", title="In Ω, 0 ≤ t ≤ ℓ")
left.axis("off")
t = np.linspace(0, 2, 33)[:6]
right.plot(t, ft.solve(replace(problem, g=0), 33, quiet=True).u[:6], "o-")
right.plot(t, 0.3 + t * (4 - t), GREEN, t, -0.3 - t * (4 - t), PURPLE, lw=3)
right.plot(t[:3], [0, 1.1, 1.15], "x--", color=RED)
right.text(0.01, 1.3, "a leap would cross w", color=RED, size=13)
for label in ((0.28, 1.05, "w"), (0.28, 0.2, "$u_h$"), (0.19, -0.85, "mirror image")):
    right.text(*label, size=14)
right.set_yticks([0.3, -0.3], ["$g(x_0)$ + 2η", "$g(x_0)$ − 2η"])
right.set(xlabel="depth t", title="The barriers pinch $u_h$ at $x_0$, where t = 0")
labs.show(fig, "A point's depth in a disc. Two barriers nearly meet, with a solution between.")

# %% [markdown]
# The right panel has the problem of section 1 with $g = 0$, for which $a = 0$ and $b = 1$ serve.

# %% tags=["check"]
# Check the pinned barrier of the picture, and one on a square with x₀ = (−1, 0.5).
pinned, t = ft.Scheme(replace(ft.examples.two_phases(), g=0), 33), np.linspace(0, 2, 33)
assert all((pinned.G(0.3 + t * (4 - t), v) >= 0).all() for v in (-1.0, 1.0))

isaacs = ft.examples.isaacs_2d()
lam, Lam = min(isaacs.F1.lam, isaacs.F2.lam), max(isaacs.F1.Lam, isaacs.F2.Lam)
for eta in (0.1, 0.01):
    s = ft.solve(isaacs, n=21, quiet=True)
    (x, y), g0 = s.grid.coords, isaacs.g(-1, 0.5)
    a = 1 / 2 + 1.25 / (4 * eta)  # g has the slope √1.25 at x₀, and second derivatives up to 1
    b = (10 + s.eps * 1.25 + 2 * a * Lam * 2) / (2 * lam)
    w = g0 + 2 * eta + a * ((x + 1) ** 2 + (y - 0.5) ** 2) + b * (x + 1) * (2 * 8**0.5 - (x + 1))
    assert all((s.scheme.G(w, v) >= 0).all() for v in (-1.0, 1.0, s.u)) and (s.u <= w).all()

# %% [markdown]
# Notebook 13 does the same for every domain in the plane that has the cone condition A1.
#
# That leaves comparison. The *frozen* equation obeys it, provided that $H(v(x))$ is Lipschitz in $x$; like the paper, we quote this result. The *coupled* one need not, because lifting $u$ also moves the switch. Without it we still know this: if the $u_h$ converge uniformly along some sequence of grids, the limit is a viscosity solution.
#
# Notebooks 12 and 13 prove that our scheme has such a sequence in one and in two dimensions. In three, section 9 of notebook 13 gives solutions that have none. But that example needs our choice of diagonals and our reading of A3, and A3 as printed excludes it. So under the paper's own assumptions we neither prove nor refute that there is such a sequence in three dimensions.
#
# ## 5. Two limits
#
# **Theorem 1** of the paper takes the limits one after the other. First $h \to 0$ at fixed $\varepsilon$, which gives a solution $u_\varepsilon$ of the regularised equation. Then $\varepsilon \to 0$, which gives a solution $u$ of the free transmission problem.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Keep the grid, and shrink $\varepsilon$ far below $h$, so that the regularised equation is much closer to the true one. Does the error keep falling, level off, or grow without bound? <span class="live">Try a few grids before you scroll on.</span>
#
# </blockquote>

# %%
labs.LimitsLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# It levels off. Once the layer is thinner than a cell, the switch jumps between two nodes, and a smaller $\varepsilon$ changes little. The error then depends on where the free boundary falls between them. The map is at the end of this section.
#
# </details>

# %% [markdown]
# Now we measure each limit in turn, with a very fine grid standing in for $u_\varepsilon$.

# %% tags=["check"]
# Check the three orders.
FINE = 2**14 + 1
sizes = 2 ** np.arange(4, 12) + 1
mesh = 2 / (sizes - 1)
epsilons = 0.1 / 2.0 ** np.arange(7)

u_eps = ft.solve(problem, FINE, eps=0.1)
in_h = [
    abs(ft.solve(problem, n, eps=0.1, quiet=True).u - u_eps.u[:: (FINE - 1) // (n - 1)]).max()
    for n in sizes
]
in_eps = [ft.solve(problem, FINE, eps=eps).error for eps in epsilons]
tied = [ft.solve(problem, n, quiet=True).error for n in sizes]

studies = [(mesh, in_h), (epsilons, in_eps), (mesh, tied)]
orders = [np.polyfit(np.log(steps), np.log(errors), 1)[0] for steps, errors in studies]
check_claim(np.allclose(orders, [2, 1, 1], atol=0.15), "the orders are 2, 1 and 1")

# %% tags=["drawing"]
# Draw the three errors.
fig, axes = labs.subplots(3)
names = [
    ("h", "distance from the ε-solution", "h → 0 at ε = 0.1"),
    ("ε", "error", "then ε → 0"),
    ("h", "error", "or both: ε = 1.2 h"),
]
for ax, (steps, errors), order, name in zip(axes, studies, orders, names, strict=True):
    ax.loglog(steps, errors, "o-")
    slope = round(order)
    labs.draw_slope(ax, steps, through=errors[-1] / 2.5, order=slope, label=f"slope {slope}")
    ax.set(xlabel=name[0], ylabel=name[1], title=f"{name[2]}\nfitted order {order:.1f}")
labs.show(fig, "The error is of order two in h at fixed epsilon, and of order one in epsilon.")

# %% [markdown]
# The orders are observations: the theorem gives no rate. The first curve wobbles because the corners of the ramp fall at different places between the nodes.
#
# The paper's examples take both limits at once, with $\varepsilon = 1.2\,h$. Theorem 1 does not cover that, but notebooks 12 and 13 do, for a subsequence. In the map below, that choice is the dashed line. On it and above it, $\varepsilon$ sets the error. Well below it, $h$ does.

# %% tags=["drawing"]
# Draw the error over h and ε, and along three grids.
sizes, epsilons = 2 ** np.arange(3, 12) + 1, np.logspace(-4, -0.5, 11)
mesh = 2 / (sizes - 1)
errors = np.array(
    [[ft.solve(problem, n, eps=e, quiet=True).error for n in sizes] for e in epsilons]
)

fig, (left, right) = labs.subplots(2, height=3.4, width_ratios=[5, 4])
levels = np.logspace(-5, 0, 11)
bands = left.contourf(mesh, epsilons, errors, levels, norm="log", cmap="Greens")
fig.colorbar(bands, ax=left, ticks=levels[::2])
left.plot(mesh, 1.2 * mesh, "--", color=INK, label="ε = 1.2 h")
left.set(xscale="log", yscale="log", xlabel="h", ylabel="ε", title="The error ‖u − exact‖")
left.legend(loc="lower right", frameon=True)
for column, marker in ((1, "o"), (4, "s"), (7, "^")):
    right.loglog(epsilons, errors[:, column], marker=marker, label=f"N = {sizes[column]}")
right.set(xlabel="ε", ylabel="error", title="On one grid")
right.legend()
labs.show(fig, "The error is small only if both h and epsilon are. On each grid it levels off.")

# %% [markdown]
# ## 6. Break it: no comparison principle
#
# Change only the data, to $f = 1$ and $g = -1/4$, and hold $\varepsilon = 0.02$. The scheme is as monotone, stable and consistent as before. On each grid we pick one of its solutions, by starting from a high and a low guess in turn.

# %%
sizes = 2 ** np.arange(5, 13) + 1
family = [
    ft.solve(ft.examples.three_solutions(), n, eps=0.02, guess=(-1) ** k, quiet=True)
    for k, n in enumerate(sizes)
]
centres = [s.u[len(s.u) // 2] for s in family]
check_claim(all(s.converged for s in family), "every member solves the scheme")
check_claim(abs(np.diff(centres)).min() > 0.3, "the family alternates between two solutions")

# %% tags=["drawing"]
# Draw the two finest solutions, and u(0) against h.
fig, (left, right) = labs.subplots(2, height=3)
for s, line, name in ((family[-2], "-", "limsup"), (family[-1], "--", "liminf")):
    labs.draw_phases(left, s.grid.axes[0], s.u, name, linestyle=line)
left.set(xlabel="x", ylabel="u", title="The two finest solutions")
left.legend()
right.semilogx(2 / (sizes - 1), centres, "o-")
right.set(xlabel="h", ylabel="u(0)", title="No limit as h → 0")
labs.show(fig, "Solutions on ever finer grids alternate between a high and a low curve.")

# %% [markdown]
# Every member of this family solves the scheme, and the family has no limit. Steps 1 to 3 still hold: $\overline u$ and $\underline u$ are a subsolution and a supersolution, and by the lemma they agree on the boundary. But inside they differ, so comparison fails.
#
# Theorem 1 also states that, for a small $\varepsilon$ and on fine grids, the scheme has only one solution. The paper's arguments give that for a frozen $v$. For the coupled scheme it needs a further hypothesis: these data obey A1 to A4, and in one dimension our stencil is the paper's. Notebook 09 finds a third solution, and notebook 12 proves that there are three for all small $\varepsilon$ and $h$.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 6.1 · The order, with no exact solution (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# The numbers `coarse`, `middle` and `fine` are values of $u(0)$ on three grids, each with a mesh size `ratio` times smaller than the one before. They behave like $u_0 + C h^p$, but you know neither $u_0$ nor $C$. Return $p$.
#
# </blockquote>


# %%
def estimated_order(coarse, middle, fine, ratio):
    raise NotImplementedError


check("estimated_order", estimated_order)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# A difference of two values is free of $u_0$. What is free of $C$ too?
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# With $r$ for the ratio, the two differences are $C h^p\,(1 - r^{-p})$ and $r^{-p}$ times that. So their quotient is $r^p$.
#
# ```python
# def estimated_order(coarse, middle, fine, ratio):
#     return np.log((coarse - middle) / (middle - fine)) / np.log(ratio)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 6.2 · Richardson extrapolation (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# `coarse` holds a solution on $n$ nodes and `fine` one on $2n - 1$ nodes of the same interval. Both have the error $c(x)\,h^p$. Return the limit $h \to 0$ at the $n$ coarse nodes. Would you trust the result on the left panel of section 5?
#
# </blockquote>


# %%
def richardson(coarse, fine, p):
    raise NotImplementedError


check("richardson", richardson)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# At each shared node you have two equations for two unknowns: the limit and $c(x)\,h^p$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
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
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Freeze a continuous $v$, and suppose that the frozen equation on ${[-1, 1]}$ has a solution $u$ with four bounded derivatives. Prove that the grid solution satisfies
#
# $$
# \lVert Tv - u \rVert \le \frac{\Lambda}{24\,\lambda}\,\lVert u'''' \rVert\,h^2 .
# $$
#
# Which step fails for the coupled scheme?
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# The truncation error is the residual of $u$ on the grid. Exercise 3.3 turns a residual into an error.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# On the grid, $u$ has the right boundary values. Its second differences are within $h^2 \lVert u'''' \rVert/12$ of $u''$, so by A2 its residual is at most $r = \Lambda h^2 \lVert u'''' \rVert/12$. The functions $u \pm r\,(1 - x^2)/(2\lambda)$ are then a supersolution and a subsolution of the scheme, and comparison gives $\lVert Tv - u \rVert \le r/2\lambda$.
#
# For the coupled scheme, adding the parabola also changes $H(u)$, by an amount of size $r/\varepsilon$ and with an effect of either sign. The sum need not be a supersolution, and there is no comparison principle to apply to it.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - Consistency is accuracy on smooth test functions, with envelopes for the two limits at the boundary.
# - Monotone, stable and consistent schemes converge if they keep their boundary values and the limit problem has a comparison principle; the coupled problem need not have one.
# - Here we observe order two in $h$ and order one in $\varepsilon$, so $\varepsilon = 1.2\,h$ gives order one.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [05 · The Schauder fixed point](05_fixed_point.ipynb) &emsp; Next: [07 · Example 1](07_example_1.ipynb)
