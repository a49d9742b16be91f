# %% [markdown]
# # 12 · The limit
#
# **Without a comparison principle, why should the solutions converge at all, and to what?**
#
# After this lesson you can prove a form of the paper's theorem in one dimension, say why it must speak of a subsequence, and bound the error under a sign condition.
#
# **Time:** 75 minutes, with the proofs in sections 2 and 4 left for reading. **In the paper:** Theorem 1. It builds on notebooks 03 and 06, and on section 1 of notebook 09.

# %% tags=["drawing"]
# Draw sin kx beside solutions of the scheme.
import numpy as np

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import INK

problem = ft.examples.two_phases()
family = [
    ft.solve(problem, n, eps=eps, quiet=True) for n in (9, 33, 513) for eps in (0.001, 0.1, 1)
]
fig, (left, right) = labs.subplots(2, height=2.7, sharey=True)
x = np.linspace(-1, 1, 601)
for k, line in ((2, "-"), (8, "--"), (32, ":")):
    left.plot(x, np.sin(k * x), line, lw=1.3)
for s in family:
    right.plot(s.grid.axes[0], s.u, color=INK, lw=0.7)
left.set(xlabel="x", ylabel="u", title="sin kx for k = 2, 8, 32: bounded, with no limit")
right.set(xlabel="x", title="Solutions of the scheme: why should they settle?")
labs.show(fig, "Sine waves that get ever steeper, beside a bundle of gently curved solutions.")

# %%
import numpy as np
from scipy.optimize import brentq

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, NEGATIVE, POSITIVE, PURPLE, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. What stays bounded
#
# The barriers of notebook 03 keep all solutions in one strip. The sine waves show that this is not enough. The nine solutions beside them, for the problem of notebook 01 and assorted $h$ and $\varepsilon$, have something more: they are never steep.
#
# We work on ${[-1, 1]}$, with the nodes $x_i$, the second difference $\delta u$ and $0 < \varepsilon \le 1$. A *solution* is any solution of the coupled scheme,
#
# $$
# \varepsilon u + H(u)\,F_1(\delta u) + \bigl(1 - H(u)\bigr)\,F_2(\delta u) = f, \qquad u(\pm 1) = g(\pm 1).
# $$
#
# There is at least one (notebook 05), and each has $\lVert u \rVert \le C_1$ (notebook 03).

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Lemma (bounded slopes).** Every solution, for every $h$ and $\varepsilon$, has
#
# $$
# \lvert \delta u \rvert \le \frac{\lVert f \rVert + \varepsilon C_1}{\lambda} \le K, \qquad \frac{\lvert u_{i+1} - u_i \rvert}{h} \le P,
# $$
#
# where $K = (\lVert f \rVert + C_1)/\lambda$ and $P = \lvert g(1) - g(-1) \rvert/2 + 2K$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Both operators have $F(0) = 0$. So A2 gives $F(M) \le -\lambda M$ for $M \ge 0$, and $F(M) \ge \lambda \lvert M \rvert$ for $M \le 0$. A blend of $F_1$ and $F_2$ obeys the same two inequalities, whatever $H$ is. At $M = \delta u$ the blend equals $f - \varepsilon u$, and so $\lambda \lvert \delta u \rvert \le \lVert f \rVert + \varepsilon C_1$.
#
# The slopes in two neighbouring cells differ by $h\,\delta u$. There are $2/h$ cells, so any two slopes differ by at most $2K$. Their mean is $(g(1) - g(-1))/2$, and none is further than $2K$ from it. ∎
#
# </blockquote>

# %% tags=["check"]
# Check the lemma on the nine solutions.
for s in family:
    u, h, f_max = s.u, s.grid.h, 2.0
    C1 = ft.Barriers(s.scheme).C1
    K = (f_max + C1) / problem.lam
    P = abs(u[-1] - u[0]) / 2 + 2 * K
    assert abs(np.diff(u, 2)).max() / h**2 <= (f_max + s.eps * C1) / problem.lam <= K
    assert abs(np.diff(u)).max() / h <= P
print(f"K = {K:g} and P = {P:g} serve for all {len(family)} solutions.")

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** The lemma stops at the second difference. Does the third stay bounded too, for the problem of notebook 01? Decide for $h \to 0$ at $\varepsilon = 0.2$, and for $h \to 0$ with $\varepsilon = 1.2\,h$. (The lab's bounds keep the factor $\varepsilon$, so they are below $K$ and $P$.)
#
# </blockquote>

# %%
labs.BendLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# At a fixed $\varepsilon$ it levels off, once the layer is many cells wide; with $\varepsilon = 1.2\,h$ it blows up. The equation gives $\delta u$ as $\varepsilon u - f$ divided by a diffusion between 1 and 4. However abruptly the switch changes that diffusion, $\delta u$ can only jump; it cannot grow. The third difference is about that jump divided by the width of the layer, or by $h$ if that is larger.
#
# </details>

# %% [markdown]
# ## 2. Bounded slopes give a limit
#
# Join the values at the nodes by straight lines. Every solution is then a function on ${[-1, 1]}$ that is Lipschitz with the constant $P$.

# %% [markdown] tags=["definition"]
# <blockquote style="border-left: 6px double #888; background-color: rgba(128, 128, 128, 0.1); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Definition (equicontinuity).** A family of functions is **equicontinuous** if for each $\eta > 0$ there is one distance $r > 0$ that serves them all: $\lvert u(x) - u(y) \rvert \le \eta$ whenever $\lvert x - y \rvert \le r$. For our solutions, $r = \eta/P$ will do.
#
# </blockquote>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (Arzelà–Ascoli).** On a closed, bounded subset of $\mathbb{R}^d$, let the functions $u_k$ be equicontinuous and have a common bound. Then a subsequence converges uniformly, to a continuous function.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Choose points $z_1, z_2, \dots$ that are dense in the set. The numbers $u_k(z_1)$ are bounded, so they converge along a subsequence. Thin that out until the values at $z_2$ converge too, and so on. Now keep the first function of the first subsequence, the second of the second, and so on. This *diagonal* subsequence converges at every $z_j$.
#
# Given $\eta$, take the $r$ of the definition. As the set is bounded, we can pick finitely many of the $z_j$ so that every $x$ is within $r$ of one. Late enough in the diagonal subsequence, any two functions differ by at most $\eta$ at all of these. So they differ by at most $3\eta$ at every $x$: go from $x$ to its $z_j$, change functions, and go back. The subsequence is thus a Cauchy sequence (notebook 04) in the max norm. It converges uniformly, and a uniform limit of continuous functions is continuous. ∎
#
# </blockquote>

# %% [markdown]
# ## 3. The limit is a solution
#
# We cannot pass to the limit in $\delta u$ itself, and $H(u)$ need not converge where the limit is zero. Viscosity solutions are made for this: the derivatives fall on a test function, and only *values* of $u$ have to converge. This is called the **stability of viscosity solutions**; it has nothing to do with the stability of a scheme.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem 1 (in one dimension, for a subsequence).** Assume A2 to A4 on ${[-1, 1]}$, with the plain ramp as the switch. Let $h_k \to 0$ and $\varepsilon_k \to \varepsilon$, with $0 < \varepsilon_k \le 1$, and let $u_k$ be any solution for $h_k$ and $\varepsilon_k$. Then a subsequence converges uniformly. The limit $u$ of any such subsequence is Lipschitz, has $u(\pm 1) = g(\pm 1)$, and is a viscosity solution
#
# - of the regularised equation $\varepsilon u + H(u)\,F_1(u'') + (1 - H(u))\,F_2(u'') = f$, if $\varepsilon > 0$;
# - of the free transmission problem, with the test of notebook 01 where $u = 0$, if $\varepsilon = 0$.
#
# </blockquote>

# %% [markdown]
# A test function that touches $u$ at $x_0$ touches $u_k$, after a small shift, at a node $y_k$ nearby. The difficulty is the switch $H_k$ at that node. Here it is for the problem of notebook 01, with $\varepsilon = 1.2\,h \to 0$.

# %% tags=["drawing"]
# Draw the switch at the contact, for ε = 1.2 h.
fig, (left, right) = labs.subplots(2, height=3.1, width_ratios=[2, 3])
U, runs = problem.exact, {n: ft.solve(problem, n, quiet=True) for n in range(4, 100, 3)}
x, near = np.linspace(-1, 1), np.linspace(-0.14, 0.14, 21)
left.plot(x, U(x), color=GREY)
cases = ((0, "^", POSITIVE, ">"), (brentq(U, -1, 1), "o", INK, "="), (-0.85, "v", NEGATIVE, "<"))
for x0, marker, colour, sign in cases:
    phi = np.poly1d([10, (U(x0 + 1e-8) - U(x0)) / 1e-8, U(x0)])  # of x − x₀
    H_k = [ft.switch(s.u[np.argmax(s.u - phi(s.grid.axes[0] - x0))], s.eps) for s in runs.values()]
    left.plot(x0 + near, phi(near), marker + "-", color=colour, markevery=[10], ms=9, zorder=5)
    right.plot(list(runs), H_k, marker + "-", color=colour, lw=0.6, label=f"$u(x_0)$ {sign} 0")
left.set(xlabel="x", ylabel="u", title="φ touches u at $x_0$")
right.set(xlabel="N", ylabel="$H_k$ at $y_k$", title="Where u = 0, the switch need not settle")
fig.legend(loc="outside right center", fontsize=12)
labs.show(fig, "The switch tends to 1 or to 0, but wanders on the free boundary.")

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* The lemma and the Arzelà–Ascoli theorem give the subsequence, which we call $u_k$ again. The limit inherits the boundary values and the constant $P$. Let a smooth $\varphi$ touch $u$ from above at an inner point $x_0$. Adding $(x - x_0)^4$ changes neither $\varphi(x_0)$ nor $\varphi''(x_0)$. So we may assume that $u - \varphi < 0$ on a closed interval $I$ around $x_0$, except at $x_0$ itself.
#
# **Move the contact to the grid.** Let $y_k$ be a node in $I$ at which $u_k - \varphi$ is largest. That largest value is at least the one at the node nearest to $x_0$, which tends to 0. As the convergence is uniform, any limit point $y$ of the $y_k$ has $(u - \varphi)(y) \ge 0$, and so is $x_0$. Hence $y_k \to x_0$ and $u_k(y_k) \to u(x_0)$.
#
# **Use monotonicity.** For large $k$, both neighbours of $y_k$ lie in $I$, and so $\delta u_k \le \delta\varphi$ at $y_k$. The operators are decreasing. With $H_k$ for the value of the switch at $y_k$, the scheme gives
#
# $$
# \varepsilon_k u_k + H_k\,F_1(\delta\varphi) + (1 - H_k)\,F_2(\delta\varphi) \le f \quad \text{at } y_k .
# $$
#
# **Pass to the limit.** The $H_k$ lie in $[0, 1]$, so along a further subsequence they tend to some $\theta \in [0, 1]$. Also $\delta\varphi(y_k) \to \varphi''(x_0)$, and $F_1$, $F_2$ and $f$ are continuous. So
#
# $$
# \varepsilon u + \theta\,F_1(\varphi'') + (1 - \theta)\,F_2(\varphi'') \le f \quad \text{at } x_0 .
# $$
#
# **Find $\theta$.** If $\varepsilon > 0$, the switch is continuous in both $u$ and $\varepsilon$, so $\theta = H(u(x_0))$, as claimed. If $\varepsilon = 0$, there are three cases.
#
# - $u(x_0) > 0$. Then $u_k(y_k) > \varepsilon_k$ for large $k$, so $\theta = 1$ and $F_1(\varphi'') \le f$.
# - $u(x_0) < 0$. Likewise $\theta = 0$, and $F_2(\varphi'') \le f$.
# - $u(x_0) = 0$. We do not know $\theta$, but every blend is at least $\min(F_1, F_2)$. So $\min(F_1, F_2)(\varphi'') \le f$.
#
# For a $\varphi$ that touches from below, subtract the fourth power, reverse the inequalities and exchange min and max. ∎
#
# </blockquote>

# %% [markdown]
# The paper states more: that for a small fixed $\varepsilon$ and all small $h$ the scheme has only one solution, and that the whole family converges as $h \to 0$. Section 4 shows why we state less. (Its regularised equation also has the mollified switch; notebook 06 says why ours has not.) Notebook 13 extends our form to the plane. In three dimensions it leaves the question open for the paper's assumptions as printed, and shows that a stencil which splits the grid can fail.
#
# Nothing ties $\varepsilon_k$ to $h_k$, so the theorem covers the paper's choice $\varepsilon = 1.2\,h$ and any other route to zero. Here are three, for the problem of notebook 01.

# %% tags=["check"]
# Tabulate the error for the problem of notebook 01, along three routes.
print("            error with")
print("    N   ε = 1.2 h    ε = h²    ε = √h")
sizes, errors = np.array([33, 257, 2049, 16385]), []
for n in sizes:
    h = 2 / (n - 1)
    errors.append([ft.solve(problem, n, eps=e, quiet=True).error for e in (1.2 * h, h**2, h**0.5)])
    print(f"{n:5}  " + "".join(f"{error:10.1e}" for error in errors[-1]))
order = np.polyfit(np.log(sizes - 1), -np.log(errors)[:, 0], 1)[0]
check_claim((np.diff(errors, axis=0) < 0).all(), "the error falls along each route")
check_claim(abs(order - 1) < 0.1, "the first route has first order")

# %% [markdown]
# - The paper takes one limit after the other, and that is a special case. Let $\varepsilon_k \to 0$, and let $w_k$ be a uniform limit of solutions as $h \to 0$ at the fixed $\varepsilon_k$. Choose one of these, $u_k$, with $h_k < 1/k$ and $\lVert u_k - w_k \rVert < 1/k$. The theorem applies to the $u_k$, and the $w_k$ follow them.
# - If the limit problem has only one solution, the *whole* sequence converges. Otherwise a subsequence would keep its distance from that solution, and the theorem would find a second one in it.
# - The lemma needs $f$ only to be bounded, and the proof needs it to be continuous only at $x_0$. With the sharp source of Example 1 a subsequence still converges, and its limit passes the tests at every point but $x = 0$.
#
# ## 4. Why only a subsequence
#
# Notebook 09 observed three solutions of the scheme for $F_1 = -u''$, $F_2 = -4u''$, $f = 1$ and $g = -1/4$. We now prove that they are there, for all small $h$ and $\varepsilon$. The scheme says
#
# $$
# -\delta u = \frac{1 - \varepsilon u}{a(u)}, \qquad a(u) = 4 - 3H(u) \in [1, 4].
# $$
#
# The right side reads only the node itself, so two neighbouring values fix the next. Let $N$ be odd, and look for a symmetric $u$, with $u(-x) = u(x)$. Choose its height $t = u(0)$, march outwards, and call the value at the end $E(t) = u(1)$. This is **shooting**. A shot solves the scheme exactly when it hits $E(t) = -1/4$.


# %%
def shoot(t, n, eps):
    """The symmetric grid function with u(0) = t that obeys the scheme at all inner nodes."""
    h = 2 / (n - 1)

    def delta(value):
        return -(1 - eps * value) / (4 - 3 * ft.switch(value, eps))

    u = [t, t + h**2 * delta(t) / 2]  # at x = 0, both neighbours are alike
    while len(u) <= n // 2:
        u.append(2 * u[-1] - u[-2] + h**2 * delta(u[-1]))
    return np.array(u[:0:-1] + u)


s = ft.solve(ft.examples.three_solutions(), n=101, eps=0.02, guess=1.0)
assert np.allclose(shoot(s.u[50], 101, 0.02), s.u)

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** A start above zero meets the weak diffusion, bends four times as sharply, and can end *lower*. So $E$ has a dip, and meets the target three times. What will a wide ramp do to that number? And a very narrow one, on the coarsest grid?
#
# </blockquote>

# %%
labs.ShootingLab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# A wide ramp makes the dip shallower and lifts it clear of the target, which leaves one crossing. If the ramp is much narrower than the change of $u$ across a cell, $E$ drops each time a node changes phase, and these teeth can add further crossings.
#
# </details>

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (three solutions).** If $\varepsilon + h/2 \le 0.03$, the scheme for this problem has at least three symmetric solutions: a *low*, a *middle* and a *high* one, whose heights $\max u$ lie in $(-1/4, -0.03)$, $(-0.03, 1/8)$ and $(1/8, 1/2)$.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* $E$ is continuous, since it is built from finitely many continuous steps. By the intermediate value theorem it is enough to find four shots that end below, above, below and above $-1/4$. We compare them with explicit functions, by this rule: *of two symmetric functions with the same value at 0, the one with the larger $-\delta u$ at all nodes so far is the lower one at the next node.* (Sum the second differences twice.) As long as $u \le 1/2$ we have $-\delta u > 0$, so each of our shots falls from its start.
#
# 1. $t = -1/4$. The shot falls, so $E < -1/4$.
# 2. $t = -0.03$. Then $u \le -\varepsilon$ throughout, so $a = 4$. As long as $u \ge -1/4$ we have $-\delta u \le 1/3$, and so $u \ge -0.03 - x^2/6$. That stays above $-1/4$ to the end: $E > -1/4$.
# 3. $t = 1/8$. As long as $u \ge 0$ we have $-\delta u \le 1$, and so $u \ge 1/8 - x^2/2$. For $\lvert x \rvert \le 3/7 + h$ this is at least $0.03 - h/2 \ge \varepsilon$, since $h \le 0.06$. So $a = 1$ there. Also $1 - \varepsilon u \ge 0.995$ everywhere. Hence $-\delta u \ge 0.995$ at those nodes, and $-\delta u \ge 0.995/4$ at all others.
#
#    Let $q$ have $q(0) = q'(0) = 0$ and a continuous slope, with $q'' = 1$ for $\lvert x \rvert < 3/7$ and $q'' = 1/4$ beyond. A second difference is an average of $q''$ over two cells, so $-\delta u \ge 0.995\,\delta q$ at every node. Thus $E \le 1/8 - 0.995\,q(1)$. With $q(1) = 37/98$, that is less than $-0.2506$.
# 4. $t = 1/2$. As in the third shot, $u \ge 1/2 - x^2/2 \ge 0$. So $E > -1/4$.
#
# If $N$ is even, give the value $t$ to the two middle nodes $\pm h/2$. To match it there, each function of comparison must be lifted, by at most $h^2/8 < 0.0005$. That only helps the lower bounds, and the third shot has room for it. ∎
#
# </blockquote>

# %% tags=["check"]
# Check the four shots of the proof.
starts = np.array([-1 / 4, -0.03, 1 / 8, 1 / 2])
assert np.isclose((3 / 7) ** 2 / 2 + (3 / 7) * (4 / 7) + (4 / 7) ** 2 / 8, 37 / 98)  # q(1)
assert 1 / 8 - 0.995 * 37 / 98 < -0.2506
for n, eps in ((41, 0.005), (101, 0.02), (201, 0.012), (4001, 0.029), (4001, 1e-6)):
    assert list(shoot(starts, n, eps)[-1] > -1 / 4) == [False, True, False, True]

# %% tags=["drawing"]
# Draw the four shots, and the bend of the third.
fig, (left, right) = labs.subplots(2, height=3.6)
x, shots = np.linspace(0, 1, 51), shoot(starts, 101, 0.02)[50:].T
for k, u in enumerate(shots, start=1):
    left.plot(x, u, "o-", color=INK if k == 3 else GREY, markevery=[-1])
    left.text(0, u[0] + 0.025, f"shot {k}", size=12)
left.axhline(-1 / 4, color=GREEN, ls=":")
left.text(1.04, -0.22, "target", color=GREEN, size=12)
left.set_yticks(starts, ["−1/4", "−0.03", "1/8", "1/2"])
left.set(xlabel="x", ylabel="u", xlim=(-0.03, 1.25), ylim=(-0.42, 0.6))
left.set_title("They end below, above, below, above")
right.plot(x[1:-1], -np.diff(shots[2], 2) * 50**2, ".", label="−δu")
right.stairs(
    [0.995, 0.995 / 4], [0, 3 / 7, 1], color=PURPLE, alpha=0.5, fill=True, label="0.995 q″"
)
right.set_xticks([0, 3 / 7, 1], ["0", "3/7", "1"])
right.set(xlabel="x", title="Shot 3 bends at least as much as 0.995 q")
right.legend(fontsize=13)
labs.show(fig, "Four shots end on alternate sides of the target; the third bends sharply.")

# %% [markdown]
# No fineness of the grid makes the solution unique, at a fixed $\varepsilon < 0.03$ or at $\varepsilon = 1.2\,h$. Take the low solution on one grid, the high one on the next, and so on. Their heights differ by more than $1/8$ every time, and the sequence has no limit. So we need a subsequence already as $h \to 0$; the paper's introduction allows one only as $\varepsilon \to 0$. But if we keep to one of the three, the sequence converges.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Corollary (the three limits).** For each $h$ and $\varepsilon$, choose any low solution. As $h, \varepsilon \to 0$, these converge uniformly to the low exact solution of notebook 09. The same holds for middle and for high ones.
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* By Theorem 1, every subsequence has a further one with a limit $u$. This is symmetric, and has a continuous slope (Exercise 12.3). As $-\delta u_k \ge 1/5$, it is strictly concave and has at most two zeros. Away from them $-\delta u_k$ tends to 1 where $u > 0$ and to $1/4$ where $u < 0$, locally uniformly; summing twice shows that $-u''$ has these values.
#
# If $u \le 0$, it is therefore one parabola, of height $-1/8$. Otherwise it has zeros at $\pm s$ and the height $s^2/2$, and $u(1) = -1/4$ says that $7s^2 - 6s + 1 = 0$ (notebook 09, section 2). The three heights, $-0.125$, $0.026$ and $0.199$, lie one in each closed interval of the theorem. So the interval decides the limit. As no subsequence can have another, the whole sequence converges. ∎
#
# </blockquote>

# %% tags=["check"]
# Tabulate the heights of the three solutions for ε = 1.2 h, and their limits.
limits = np.append(-1 / 8, np.sort(np.roots([7, -6, 1])) ** 2 / 2)
assert np.allclose(limits, [u(0.0) for u in ft.examples.three_solutions_exact()])
assert np.allclose(limits, [-0.125, 0.026, 0.199], atol=5e-4)


def miss(t, n):
    return shoot(t, n, 1.2 * 2 / (n - 1))[-1] + 1 / 4


print("    N       low    middle      high")
for n in (129, 513, 2049):
    heights = [brentq(miss, *starts[i : i + 2], args=(n,), xtol=1e-7) for i in range(3)]
    print(f"{n:5}" + "".join(f"{height:10.3f}" for height in heights))
print("limit" + "".join(f"{height:10.3f}" for height in limits))
assert np.allclose(heights, limits, atol=1e-3)

# %% [markdown]
# ## 5. How fast?
#
# Compactness gives no rate. For a rate we need a comparison principle, and a sign condition gives one. Let $F_i = -a_i u''$, so that the scheme says $-\delta u = (f - \varepsilon u)/a$ with $a = H a_1 + (1 - H)\,a_2$. If $(a_1 - a_2)\,f \ge 0$, then $f/a$ can only fall as $H$ rises: *a function that is too high is pushed up less*.
#
# By an exact solution we mean a $U$ with the boundary values $g$ and a Lipschitz slope, for which $-U'' = f/a$ almost everywhere, with $H = 1$ where $U > 0$ and $H = 0$ elsewhere.

# %% [markdown] tags=["theorem"]
# <blockquote style="border: 2px solid #297; background-color: rgba(0, 158, 115, 0.08); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Theorem (first order).** Let $F_i = -a_i u''$ with constants $a_i \ge \lambda > 0$. Let $(a_1 - a_2)\,f \ge 0$ everywhere, and let $f$ have the Lipschitz constant $\ell$. Let $U$ be an exact solution with $\lvert U' \rvert \le P$. Then, at the nodes, every solution of the scheme has
#
# $$
# \lvert u - U \rvert \le \varepsilon + Ph + \frac{D}{2}, \qquad D = \frac{\ell h + \varepsilon C_1}{\lambda} .
# $$
#
# </blockquote>

# %% [markdown] tags=["proof"]
# <blockquote style="border-left: 1px solid #297; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# *Proof.* Call a node *too high* if $u > U + \varepsilon + Ph$ there. At such a node, either $u \ge \varepsilon$ and $H(u) = 1$, or $U < -Ph$ and $U$ is negative on both neighbouring cells. Either way, the switch of $u$ at the node is at least the switch of $U$ anywhere on those cells. So, with the node's $a$, we have $f(y)/a \le -U''(y)$ for almost all $y$ in those cells. At the node, $-\delta u = (f - \varepsilon u)/a$ exceeds $f(y)/a$ by at most $D$. As $\delta U$ is an average of $U''$ over the two cells,
#
# $$
# -\delta u \le -\delta U + D \quad \text{at every node that is too high.}
# $$
#
# Take any $D' > D$, and let $w = u - U - D'(1 - x^2)/2$. Then $\delta w \ge D' - D > 0$ at those nodes, so $w$ has no maximum there. At all other nodes, the ends included, $w \le \varepsilon + Ph$. Hence $u - U \le \varepsilon + Ph + D'/2$ everywhere. Let $D'$ fall to $D$. The lower bound is the mirror image. ∎
#
# </blockquote>

# %% tags=["drawing"]
# Draw the two ways to be too high.
fig, ax = labs.subplots(figsize=(9, 3.4))
x = np.linspace(-4, 1, 51)
ax.fill_between(x, x + 2.2, 3.3, color="0.88")
ax.fill_between(x, np.maximum(x + 2.2, 1.2), 3.3, color="0.75")
ax.plot(x, x, "k", x, x + 2.2, "k--")
ax.plot([-2.5, -0.5], [-2.5, -0.5], color=NEGATIVE, lw=6)
ax.plot([-1.5, -1.5], [0.97, -1.5], "o:", color=RED, ms=8)
ax.text(-3.9, 2.2, "too high, u ≥ ε: H(u) = 1", size=13)
ax.text(-3.9, 0.4, "too high, u < ε", size=13)
ax.text(-1.9, -2.9, "u < ε forces U < −Ph, so U < 0 on both cells", color=NEGATIVE, size=13)
for label in ((1.05, 3, "U + ε + Ph"), (1.05, 0.8, "U"), (-1.72, 0.76, "u")):
    ax.text(*label, size=13)
ax.set_yticks([-1, 0, 1.2], ["−Ph", "0", "ε"])
ax.set_xticks([-2.5, -1.5, -0.5], ["−h", "the node", "+h"])
ax.margins(0)
ax.grid(axis="y")
labs.show(fig, "A node far above U is above the ramp, or U is negative on both cells beside it.")

# %% [markdown]
# For $\varepsilon = 1.2\,h$ this is first order, and needs no subsequence. We try it where $v \leftarrow Tv$ cycled in notebook 05: $a_1 = 4$, $a_2 = 1$, $f = 1$ and $g = -0.45$.


# %%
def error_and_bound(problem, U, n, guess=0.0):
    """Both sides of the theorem, for a constant f."""
    s = ft.solve(problem, n, guess=guess, quiet=True)
    x, h = s.grid.axes[0], s.grid.h
    P = abs(U(1.0) - U(1 - 1e-7)) / 1e-7  # U is concave and symmetric, so steepest at the ends
    D = s.eps * ft.Barriers(s.scheme).C1 / problem.lam
    return abs(s.u - U(x)).max(), s.eps + P * h + D / 2


cycling, sizes = ft.examples.cycling(), 2 ** np.arange(4, 13) + 1
error, bound = np.transpose([error_and_bound(cycling, cycling.exact, n) for n in sizes])
assert (error <= bound).all()
print(f"The error is between {min(error / bound):.2f} and {max(error / bound):.2f} of the bound.")

# %% tags=["drawing"]
# Draw the error and its bound against h.
fig, ax = labs.subplots(height=3)
mesh = 2 / (sizes - 1)
ax.loglog(mesh, bound, "--", color=GREEN, label="proved bound")
ax.loglog(mesh, error, "o-", color=INK, label="measured error")
labs.label_log_ticks(ax, mesh[::2])
ax.invert_xaxis()
ax.set(xlabel="h (finer to the right)", ylabel="‖u − U‖", title="First order, proved and measured")
ax.legend()
labs.show(fig, "On logarithmic axes the measured error runs parallel to the bound, below it.")

# %% [markdown]
# ## 6. Break it: the other sign
#
# The problem of section 4 has $a_1 = 1$, $a_2 = 4$ and $f = 1$, so a function that is too high is pushed up *more*. All other hypotheses hold. Take the lowest exact solution for $U$, and start the solver high.

# %%
lowest = ft.examples.three_solutions_exact()[0]
for n in (129, 513, 2049):
    error, bound = error_and_bound(ft.examples.three_solutions(), lowest, n, guess=1.0)
    print(f"N = {n:4}: the bound would be {bound:.4f}, but the distance is {error:.2f}.")
    assert error > 5 * bound

# %% [markdown]
# No bound that tends to zero can hold for every pair $u$, $U$, or the exact solution would be unique. Still, the sign condition is only sufficient: the problem of notebook 01 fails it too, and the table in section 3 shows first order.
#
# ## 7. Further reading
#
# - **G. Barles and P. E. Souganidis**, *Convergence of approximation schemes for fully nonlinear second order equations*, Asymptotic Analysis 4 (1991). The source of notebook 06, and of the paper's Proposition 1.
# - **A. M. Oberman**, *Convergent difference schemes for degenerate elliptic and parabolic equations*, SIAM Journal on Numerical Analysis 44 (2006). The paper takes the Euler map from here.
# - **Pimentel and Święch**, as cited in the paper's introduction. Their proof of existence is the scheme's model.
# - **E. A. Pimentel and M. S. Santos**, *A fully nonlinear free transmission problem*, arXiv:2010.15910, bound the second derivatives locally, for $f \equiv 1$ and under further conditions. Exercise 12.3 does so in one dimension.
# - **Other uses of the fixed point.** The paper's Remark 3 proposes mean-field games, polyharmonic equations written as systems, and the $p$-Poisson equation, which is a project in notebook 10.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 12.1 · The Hölder quotient (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# The array `x` holds distinct points on a line, in no particular order, and `u` holds the values there. Return the **Hölder quotient** for the exponent `alpha`: the largest $\lvert u(x) - u(y) \rvert / \lvert x - y \rvert^\alpha$ over all $x \ne y$. Notebook 13 uses it in place of the slope.
#
# </blockquote>


# %%
def holder_quotient(x, u, alpha):
    raise NotImplementedError


check("holder_quotient", holder_quotient)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Are neighbours enough? Try $u = x$ with $\alpha = 1/2$. Take care not to pair a point with itself.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# For $\alpha < 1$ a distant pair can decide, so we try all pairs.
#
# ```python
# def holder_quotient(x, u, alpha):
#     i, j = np.triu_indices(len(x), 1)
#     return np.max(abs(u[i] - u[j]) / abs(x[i] - x[j]) ** alpha)
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 12.2 · The sharp bound on the slopes (computer, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# An interval of the given `length` has `n` evenly spaced nodes, ends included. A grid function has $\lvert \delta u \rvert \le$ `K` at the inner nodes, and its last value minus its first is `rise`. Return the largest value that $\lvert u_{i+1} - u_i \rvert/h$ can take.
#
# </blockquote>


# %%
def steepest_slope(rise, K, length, n):
    raise NotImplementedError


check("steepest_slope", steepest_slope)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# The slopes in the cells $i$ and $j$ differ by at most $K h\,\lvert i - j \rvert$. The lemma took the worst $j$; take the mean over $j$ instead.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# There are $n - 1$ cells. The slope in cell $i$ differs from the mean slope by at most $Kh$ times the mean of $\lvert i - j \rvert$. That is largest for a cell at an end, where it is $(n - 2)/2$. A parabola with $\delta u = K$ attains the bound, at one end or the other.
#
# ```python
# def steepest_slope(rise, K, length, n):
#     h = length / (n - 1)
#     return abs(rise) / length + K * h * (n - 2) / 2
# ```
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 12.3 · The limit has no kink (pencil, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Show that the limit $u$ in Theorem 1 has a derivative, and that $\lvert u'(x) - u'(y) \rvert \le K\,\lvert x - y \rvert$. This is the transmission condition of notebook 01. Can $u''$ be expected to be continuous?
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Apply the Arzelà–Ascoli theorem once more, to the slopes. Put each slope at the middle of its cell.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Let $p_k$ join the slopes of $u_k$, placed at the middles of their cells, by straight lines, and be constant in the two half-cells at the ends. Then $\lvert p_k \rvert \le P$, and the slopes of $p_k$ are second differences of $u_k$, so $p_k$ is Lipschitz with the constant $K$. A further subsequence converges uniformly to some $p$, which has the same constant. Inside each cell $\lvert u_k' - p_k \rvert \le K h_k/2$. So
#
# $$
# u(x) - u(-1) = \lim_k \int_{-1}^x u_k' = \int_{-1}^x p ,
# $$
#
# and $u' = p$. No more is true: in the problem of notebook 01, $u''$ jumps at the free boundary.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - In one dimension the equation bounds $\delta u$. So along any route to $h = \varepsilon = 0$ a subsequence converges uniformly, and its limit solves the free transmission problem.
# - The scheme can have three solutions on all fine grids, each with its own limit, so a sequence of solutions need not converge.
# - If $F_i = -a_i u''$ with $(a_1 - a_2)\,f \ge 0$, and $f$ is Lipschitz, the error is at most a constant times $h + \varepsilon$.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [11 · The lowest and the highest solution](11_lowest_and_highest.ipynb) &emsp; Next: [13 · The theorem in the plane](13_the_plane.ipynb)
