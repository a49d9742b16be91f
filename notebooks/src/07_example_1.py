# %% [markdown]
# # 07 · Example 1
#
# **We build a problem around a known solution. Why might the scheme find another one?**
#
# After this lesson you can write Algorithm 1 in ten lines, run it at the paper's size, and explain why the outcome depends on how the source is read.
#
# **Time:** 50 minutes. **In the paper:** Algorithm 1, Example 1 and Figure 1.

# %% tags=["drawing"]
# Draw the intended solution, and two sources that are made for it.
import freetrans_nb as ft
from freetrans_nb import drawing

fig, (left, right) = drawing.subplots(2, height=3.1)
for source, line, colour in (("sharp", "-", drawing.INK), ("regularised", "--", drawing.GREEN)):
    scheme = ft.Scheme(ft.examples.example1(source), n=250)
    x = scheme.grid.axes[0]
    right.plot(x[1:-1], scheme.system.f, line, color=colour, label=source)
right.set(xlabel="x", ylabel="f", title="Will either source lead us back to it?")
right.legend()
drawing.draw_phases(left, x, ft.examples.u_star(x))
left.set(xlabel="x", ylabel="u*", title="The intended solution")
drawing.show(fig, "The exact solution, and two step-like sources that differ only near zero.")

# %%
import numpy as np
from matplotlib import colormaps

import freetrans_nb as ft
from freetrans_nb import labs
from freetrans_nb.drawing import GREEN, GREY, INK, PURPLE, RED
from freetrans_nb.exercises import check
from freetrans_nb.labs.claims import check_claim

# %% [markdown]
# ## 1. One solution, two sources
#
# On ${[-1, 1]}$, with $u(\pm 1) = \pm 1/2$, the example takes
#
# $$
# F_1(M) = \max(-3M, -2M), \qquad F_2(M) = \max(-M, -2M), \qquad u^*(x) = \tfrac12\,x\,|x|,
# $$
#
# and chooses the source so that $u^*$ is the solution. There are two ways to do that.
#
# - The **sharp** source puts $u^*$ into the free transmission problem. Since ${u^*}'' = \operatorname{sign} x$, it is $f = -2 \operatorname{sign} x$. It jumps, so it is outside assumption A4.
# - The **regularised** source puts $u^*$ into the equation with the ramp: $f = \varepsilon u^* + H(u^*)\,F_1({u^*}'') + (1 - H(u^*))\,F_2({u^*}'')$, with ${u^*}''(0) = 0$. It depends on $\varepsilon$, and jumps too.
#
# The paper does not say which it uses, so we run both, with its $N = 250$, $\varepsilon = 1.2\,h$ and $\rho = 0.05\,h^2$.


# %%
def F1(M):
    return np.maximum(-3 * M, -2 * M)


def F2(M):
    return np.maximum(-M, -2 * M)


N = 250
x, h = np.linspace(-1, 1, N, retstep=True)
eps, rho = 1.2 * h, 0.05 * h**2

u_star = x * abs(x) / 2
H = ft.switch(u_star, eps)
f_sharp = -2 * np.sign(x)
f_regularised = eps * u_star + H * F1(np.sign(x)) + (1 - H) * F2(np.sign(x))

differ = abs(f_regularised - f_sharp) > eps
reach = abs(x[differ]).max(initial=0) + h / 2
print(f"The sources differ by more than ε only where |x| < {reach:.2f}.")


# %% [markdown]
# ## 2. Algorithm 1
#
# The outer loop freezes the switch at the last iterate (notebook 05). The inner loop takes $m_{\max}$ Euler steps towards $Tv$ (notebook 04):
#
# $$
# u \leftarrow u - \rho\,\bigl(\varepsilon u + H(v)\,F_1(\delta u) + (1 - H(v))\,F_2(\delta u) - f\bigr).
# $$


# %%
def algorithm1(f, guess, n_max, m_max):
    u = guess.copy()
    for _ in range(n_max):
        H = ft.switch(u[1:-1], eps)  # v ← u
        for _ in range(m_max):
            M = (u[2:] - 2 * u[1:-1] + u[:-2]) / h**2
            u[1:-1] -= rho * (eps * u[1:-1] + H * F1(M) + (1 - H) * F2(M) - f[1:-1])
    return u


regularised, sharp = ft.examples.example1("regularised"), ft.examples.example1("sharp")
euler = {"method": "euler", "eps": eps, "rho": rho, "quiet": True}
for problem, f in ((regularised, f_regularised), (sharp, f_sharp)):
    short = ft.solve(problem, N, guess=x / 2, n_max=3, m_max=500, **euler)
    difference = abs(algorithm1(f, x / 2, n_max=3, m_max=500) - short.u).max()
    check_claim(difference < 1e-12, "these lines and method='euler' take the same steps")
    print(f"These lines and method='euler' differ by {difference:.10f}.")

# %% [markdown]
# ## 3. Our run, with the regularised source
#
# The paper gives neither the numbers of steps nor the first guess. **Our choices** are 100 outer steps, $m_{\max} = 5000$ and the straight line $x/2$. The source is our choice too. The panels below show what the caption of the paper's Figure 1 lists, but they are of **our run**, and say nothing about that figure.

# %%
settings = {"guess": x / 2, "n_max": 100, "m_max": 5000, **euler}
our_run = ft.solve(regularised, N, keep_iterates=True, **settings)
our_run

# %% tags=["check"]
# Check that the error falls, and that the run has not converged.
first, last = our_run.history.error[0], our_run.history.error[-1]
check_claim(last < first / 50, "the error falls far")
check_claim(not our_run.converged, "the run has not converged")
print(f"The error goes from {first:.3f} to {last:.1e}.")

# %% tags=["drawing"]
# Draw the solution, the iterates and the error of our run.
fig, (a, b, c) = labs.subplots(3)
labs.draw_phases(a, x, our_run.u, "computed")
a.plot(x, u_star, "--", color=GREEN, label="u*")
a.set(xlabel="x", ylabel="u", title="(a) Solution")
a.legend()
for n, u in enumerate(our_run.history.iterates[:55], start=1):
    shade = colormaps["Greens"](0.4 + 0.15 * np.log(n))
    b.plot(x, u, color=shade, lw=0.9, label=f"n = {n}" if n in (1, 55) else None)
b.legend()
b.set(xlabel="x", ylabel="u", title="(b) Iterates 1 to 55")
c.semilogy(range(1, our_run.steps + 1), our_run.history.error)
c.set(xlabel="outer step n", ylabel="‖u − u*‖", title="(c) Error")
c.set_ylim(bottom=min(9e-4, last))
labs.show(
    fig,
    "The computed solution lies on the exact one, the iterates approach it, and the error falls.",
)

# %% [markdown]
# The error falls. Yet the summary says NOT CONVERGED: after half a million Euler steps, the residual $G^u(u)$ is small but not zero. Section 6 comes back to that.
#
# ## 4. Move ε, h and ρ
#
# The dots are the nodes of Algorithm 1, on its way from $x/2$ with inner loops of 200 steps. The grey curve is $u^*$, and green marks the layer $|u| < \varepsilon$. <span class="live">Each move of a slider starts a new run, and Replay shows this one again.</span> The *fast solver*, which is `ft.solve` with its default method, finds a solution of the scheme at once. That is dashed until the run covers it. The scheme may have other solutions too.

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** Does the run blow up as soon as $\rho$ passes the CFL bound? What does halving $h$ cost? Is a smaller $\varepsilon$ always more accurate?
#
# </blockquote>

# %%
labs.Example1Lab()

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# The run survives some way past the bound. The bound allows for the coefficient 3, which $F_1$ has where $u$ is concave. But $u^*$ is concave only for $x < 0$, where $F_1$ has less than half of the blend. So at $N = 20$ the run still converges with $\rho = 0.22\,h^2$. With $0.24\,h^2$ it oscillates: each step undoes the last. With $0.26\,h^2$ a sawtooth blows up.
#
# In the lab of notebook 04 the same $0.22\,h^2$ blows up. Two things differ, and section 6 there explains both. The threshold depends on the grid: it is $0.223\,h^2$ here, and $0.219\,h^2$ on that lab's 21 nodes, where even a smooth guess does not converge. And that lab's guess is jagged, which turns the failure into a blow-up.
#
# Halving $h$ takes about four times the steps, since $\rho$ shrinks with $h^2$.
#
# A small $\varepsilon$ steepens the switch. At $N = 20$ and $\varepsilon = 0.05$ the run still ends near $u^*$, but the scheme has another solution too, $0.1$ away. At $\varepsilon = 0.02$ only a distant one is left, and the run converges to it. A large error need not mean a bug.
#
# </details>

# %% tags=["check"]
# Check the explanation.
lab = labs.Example1Lab()
steps = lab.run.steps
for step, outcome in ((0.22, "converged"), (0.24, ""), (0.26, "blew up")):
    lab.set(rho=step)
    assert lab.run.outcome == outcome and lab.run.oscillating == (step == 0.24)
here, there = lab.solution.scheme, ft.Scheme(ft.examples.example1(), n=21)
v = ft.examples.u_star
for scheme, u, threshold in ((here, lab.solution.u, 0.223), (there, there.T(v), 0.219)):
    largest = np.linalg.eigvals(scheme.jacobian(u, v).toarray()).real.max()
    assert round(2 / largest / scheme.grid.h**2, 3) == threshold
u = there.grid.axes[0] / 2
for _ in range(3000):
    u -= 0.22 * there.grid.h**2 * there.G(u, v)
assert 1e-4 < abs(there.G(u, v)).max() < 1
lab.set(rho=0.05, n=40)
assert lab.finished and 3.5 < lab.run.steps / steps < 4.5
for width in (0.05, 0.02):
    lab.set(n=20, eps=width)
    ends = ft.bracket(regularised, 20, eps=width)
    assert lab.run.outcome == "converged" and abs(lab.run.u - ends.highest.u).max() < 1e-4
    assert ends.lowest.error > 0.1 and ends.unique == (ends.highest.error > 0.1) == (width < 0.05)
lab.close()

# %% [markdown]
# ## 5. Break it: the sharp source
#
# The same run as in section 3, with $f = -2 \operatorname{sign} x$.

# %%
u_dagger = ft.examples.u_dagger(x)  # derived below
run = ft.solve(sharp, N, keep_iterates=True, **settings)
to_dagger = abs(np.array(run.history.iterates) - u_dagger).max(axis=1)
closest = np.argmin(run.history.error)
print(f"Closest to u* at n = {closest + 1}, at a distance of {run.history.error[closest]:.4f}.")

# %% tags=["drawing"]
# Draw where the run ends, and its distance from both solutions.
check_claim(to_dagger[-1] < 0.01 and run.history.error[-1] > 0.2, "the run ends near u†")
outer = range(1, run.steps + 1)
fig, (left, right) = labs.subplots(2)
labs.draw_phases(left, x, run.u, f"after {run.steps} outer steps")
left.plot(x, u_star, "--", color=GREEN, label="u*")
left.plot(x, u_dagger, ":", color=PURPLE, lw=2.5, label="u†")
left.set(xlabel="x", ylabel="u", title="The run ends somewhere else")
left.legend()
right.semilogy(outer, run.history.error, "--", color=GREEN, label="from u*")
right.semilogy(outer, to_dagger, ":", color=PURPLE, lw=2.5, label="from u†")
right.set(xlabel="outer step n", ylabel="distance", title="It visits u*, then leaves")
right.legend(loc="lower center")
labs.show(fig, "The run comes close to the intended solution, then leaves for a second, lower one.")

# %% [markdown]
# This is no bug. The run is heading for a **second exact solution** $u^\dagger$.
#
# **The push.** Because $u^*$ is flat at its zero, the layer $|u^*| < \varepsilon$ reaches out to $|x| = \sqrt{2\varepsilon}$, which is many cells. Leave out the small term $\varepsilon u$ and solve for $u''$ there. To the right of 0, $u$ is convex, so $F_1 = -2u''$ and $F_2 = -u''$. Their blend $-(1 + H)\,u''$ equals $-2$, so $u'' = 2/(1 + H)$, which is more than $1$. To the left, $F_1 = -3u''$ and $F_2 = -2u''$ give $u'' = -2/(2 + H)$, which is more than $-1$. Both sides are more convex than $u^*$, and with the ends held fixed, a more convex curve hangs lower. The regularised source cancels exactly this push.
#
# **The feedback.** When $u$ sinks, its zero moves right, to some $a > 0$. On $(0, a)$ the source is still $-2$, but the phase is now the negative one, so $u'' = 2$ instead of $1$. That is more convexity, and $u$ sinks further.
#
# **The end.** Let $e$ be the extra bend: $e'' = 1$ on $(0, a)$ and $0$ elsewhere, with $e = 0$ for $x < 0$. It adds $a - a^2/2$ at $x = 1$, so we subtract a straight line to restore the boundary values:
#
# $$
# u^\dagger = u^* + e(x) - \Bigl(a - \frac{a^2}{2}\Bigr)\frac{x + 1}{2},
# \qquad
# e(x) = \begin{cases} 0 & x < 0, \\ x^2/2 & 0 \le x < a, \\ ax - a^2/2 & a \le x. \end{cases}
# $$
#
# The sinking stops when the zero really is at $a$. There $u^\dagger(a) = a^2 - (a - a^2/2)(a + 1)/2 = a\,(a^2 + 3a - 2)/4$. The root $a = 0$ is $u^*$, and the other one in the interval is $a = (\sqrt{17} - 3)/2$.

# %%
a = (np.sqrt(17) - 3) / 2
e = np.select([x < 0, x < a], [0 * x, x**2 / 2], a * x - a**2 / 2)
check_claim(np.allclose(u_star + e - (a - a**2 / 2) * (x + 1) / 2, u_dagger), "this is u†")

# u† solves the sharp problem at every node whose stencil avoids the jumps at 0 and a.
M = np.diff(u_dagger, 2) / h**2
away = (abs(x[1:-1]) > h) & (abs(x[1:-1] - a) > h)
residual = abs(np.where(u_dagger[1:-1] > 0, F1(M), F2(M)) - f_sharp[1:-1])[away].max(initial=0)
check_claim(residual < 1e-6, "u† solves the sharp problem")
print(f"The root is a = {a:.5f}. The residual of u† in the sharp problem is {residual:.6f}.")

# %% tags=["check"]
# Tabulate where the fast solver ends, if it starts from u* itself.
print("The fast solver, starting from u* itself:")
print("    N   ‖u − u*‖   ‖u − u†‖")
for n in (250, 1000, 4000):
    s = ft.solve(sharp, n, guess=ft.examples.u_star)
    gap = abs(s.u - ft.examples.u_dagger(s.grid.axes[0])).max()
    check_claim(s.converged and gap < s.grid.h, "the solver ends near u†")
    print(f"{n:5}{s.error:11.4f}{gap:11.1e}")
short_of_a = np.interp(a - 0.03, x, run.u) < 0 < np.interp(a, x, run.u)
check_claim(short_of_a, "the zero of `run.u` falls a little short of a (Exercise 7.1)")

# %% [markdown]
# So these solutions of the scheme do approach an exact solution as the grid is refined. It is not the one that the problem was built on, but that contradicts nothing in the paper: Theorem 1 promises only *a* solution, and for a continuous source.
#
# ## 6. Where was our run going?
#
# The regularised source cancels the push, but not the feedback. To see where our run was going, we finish each inner solve, so that one outer step is $v \leftarrow Tv$. We do that from the last iterate of section 3, and from the first guess $x/2$.

# %%
guesses = {"from x/2": x / 2, "from the end of our run": our_run.u}
picard = {"method": "picard", "eps": eps, "quiet": True}
onward = {name: ft.solve(regularised, N, guess=v, **picard) for name, v in guesses.items()}
for name, s in onward.items():
    check_claim(s.converged and s.error > 0.1, "the iteration converges, far from u*")
    print(f"Starting {name}, it ends at a distance of {s.error:.3f} from u*.")

# %% tags=["drawing"]
# Draw the error of both runs.
above, below = (np.mean(s.u - u_star) for s in (our_run, onward["from the end of our run"]))
check_claim(above > 0 > below, "the iterates sink from above u* to below it")
fig, ax = labs.subplots(height=3)
for (name, s), line in zip(onward.items(), ("--", "-"), strict=True):
    ax.semilogy(range(1, s.steps + 1), s.history.error, line, label=name)
ax.set(xlabel="outer step n, with exact inner solves", ylabel="‖u − u*‖")
ax.legend(loc="lower left")
labs.show(fig, "One run leaves the exact solution at once; the other lingers, then leaves too.")

# %% [markdown]
# Our run ended just above $u^*$. From there the iterates sink slowly past it, which makes the dip in the solid curve, and then fall away. So on this grid a run only *lingers* near $u^*$. A falling error does not prove convergence, and the residual said so.
#
# ### The same question on other grids
#
# Is there a solution near $u^*$ that both runs missed? The scheme always has a lowest and a highest solution, and all others lie between them. We quote that fact. `ft.bracket` computes the two; if they agree, there is only one solution.
#
# And would $v \leftarrow Tv$ stay at such a solution? Each step multiplies a small error by the matrix $T' = -J^{-1} D$ of notebook 05. So the solution *attracts* if every eigenvalue of $T'$ has a modulus below 1.


# %%
def eigenvalues_of_T_prime(s):
    J = s.scheme.jacobian(s.u, v=s.u).toarray()
    D = s.scheme.jacobian(s.u).toarray() - J  # the coupled scheme has the derivative J + D
    layer = abs(s.u[1:-1]) < s.eps  # the other columns of D are zero
    return np.linalg.eigvals(-np.linalg.solve(J, D[:, layer])[layer])


sizes = [100, 120, 140, 160, 170, 172, 190, 210, 230, 250, 260, 262, 300, 400, 500, 600, 700, 1000]
brackets = {n: ft.bracket(regularised, n, quiet=True) for n in sizes}
spectra = {n: eigenvalues_of_T_prime(ends.highest) for n, ends in brackets.items()}
print("Only one solution at N =", [n for n, ends in brackets.items() if ends.unique])

# %% tags=["drawing"]
# Draw both solutions against N, and the eigenvalues of T′.
fig, (left, right) = labs.subplots(2, height=3.6, sharex=True)
left.plot(sizes, [brackets[n].highest.interpolate(0) for n in sizes], "o-", lw=1, ms=9, mfc="none")
left.plot(sizes, [brackets[n].lowest.interpolate(0) for n in sizes], "s--", lw=1, color=PURPLE)
left.axhline(0, color=GREEN, lw=4, alpha=0.5, zorder=0)
level = left.get_yaxis_transform()
left.text(0.52, 0.018, "highest", size=13, transform=level)
left.text(0.52, -0.205, "lowest", color=PURPLE, size=13, transform=level)
left.text(0.87, -0.026, "u*", color=GREEN, size=13, transform=level)
left.set(ylabel="u(0)", ylim=(-0.23, 0.05), title="Is a solution near u*?")
for n in (n for n in sizes if not brackets[n].unique):
    right.plot(np.full(len(spectra[n]), n), spectra[n].real, "o", color=INK)
right.axhspan(-1.45, -1, color=RED, alpha=0.15, lw=0)
right.hlines([-1, 1], 0.9 * min(sizes), 1.1 * max(sizes), color=GREY, ls="--")
right.text(
    0.46, -1.3, "below −1: repels", color=RED, size=12, transform=right.get_yaxis_transform()
)
right.set(ylabel="eigenvalues of T′", ylim=(-1.45, 1.45), title="Does the one near u* attract?")
for ax in (left, right):
    ax.set_xscale("log")
    ax.axvspan(171, 261, color=GREY, alpha=0.2, lw=0)
    ax.text(211, 0.92, "window", transform=ax.get_xaxis_transform(), ha="center", clip_on=True)
    labs.label_log_ticks(ax, [100, 172, 260, 400, 700])
    ax.set_xlabel("N" if any(n % 2 for n in sizes) else "even N")
    ax.set_xlim(0.9 * min(sizes), 1.1 * max(sizes))
labs.show(
    fig,
    "The highest solution is near u*, but drops to the lowest for N from 172 to 260. "
    "At 700 and 1000 it has an eigenvalue below −1.",
)

# %% tags=["check"]
# Check the text below.
quoted = {170: (np.max, 0.92), 262: (np.max, 0.995), 700: (np.min, -1.009), 1000: (np.min, -1.24)}
for n, ends in brackets.items():
    low, high, spectrum = ends.lowest, ends.highest, spectra[n].real
    distant = low.error > 0.05 and (abs(eigenvalues_of_T_prime(low)) < 1).all()
    check_claim(distant, f"a distant solution attracts at N = {n}")
    missing = n % 2 == 0 and 172 <= n <= 260
    fits = ends.unique if missing else high.error < max(0.002, high.eps / 10)
    check_claim(fits, f"the solution near u* is {'missing' if missing else 'there'} at N = {n}")
    real = (abs(spectra[n].imag) < 1e-6).all() and (spectrum < 1).all()
    check_claim(real, f"the eigenvalues at N = {n} are real and below 1")
    check_claim((spectrum < -1).any() == (n >= 700), "one is below −1 only from N = 700")
    if n in quoted:
        extreme, value = quoted[n]
        check_claim(abs(extreme(spectrum) - value) < 0.004, f"N = {n} has the eigenvalue {value}")
    if n in (400, 1000):
        nudged = high.u + 1e-6 * (1 - high.grid.axes[0] ** 2)
        s = ft.solve(regularised, n, method="picard", guess=nudged, n_max=100, quiet=True)
        check_claim(s.converged == (n == 400) and s.error < 0.002, "T agrees with its eigenvalues")
assert abs(ft.Scheme(regularised, n=251).G(ft.examples.u_star)).max() < 1e-9

# %% [markdown]
# A distant solution is there on every one of these grids, and it attracts. The one near $u^*$ comes and goes.
#
# - **From $N = 100$ to 170** it is there, and attracts.
# - **From 172 to 260** it is missing. This *window* of even $N$ happens to hold the paper's 250, and our run lingered where the solution would be. Towards the window the largest eigenvalue climbs, so the solution attracts ever more weakly. It is $0.995$ at $N = 262$, but only $0.92$ at 170. If $T$ were smooth, it would reach 1 where the solution disappears. But $T'$ jumps when a node enters or leaves the layer.
# - **On finer grids** it is back, but its lowest eigenvalue sinks, to $-1.009$ at $N = 700$ and $-1.24$ at 1000. On those two grids it does not attract: a small error changes sign and grows at each step, and $v \leftarrow Tv$ swings about the solution without settling.
#
# Odd $N$ have no such window, since $x = 0$ is then a node and $u^*$ itself solves the scheme.
#
# ### Watch it happen
#
# Here is the lab again, at the paper's $N = 250$, paused on its way to $u^*$. <span class="live">Press Run to see it linger and then fall to the dashed curve. That takes a minute or two, or a third of that with the step raised to 0.16 h².</span>

# %% [markdown] tags=["predict"]
# <blockquote style="border-left: 6px dotted #c90; background-color: rgba(230, 180, 0, 0.13); margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# **Predict.** At $N = 160$ both the lowest and the highest solution attract. From $x/2$, the iteration $v \leftarrow Tv$ goes to the lowest. Where does Algorithm 1 go from the same guess? Try it with $\rho = 0.16\,h^2$.
#
# </blockquote>

# %%
labs.Example1Lab(n=250)

# %% [markdown] tags=["answer"]
# <details style="border-left: 6px dotted #c90; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Explain</b> (once you have made your prediction)</summary>
#
# To the highest, beside $u^*$. A finished inner solve keeps the switch of $x/2$ for too long, and lands beyond the reach of that solution. Short inner loops renew the switch on the way. Where the scheme has several solutions, the method helps to choose among them.
#
# </details>

# %% tags=["check"]
# Check the explanation.
ends = ft.bracket(regularised, 160, quiet=True)
low, high = ends.lowest, ends.highest
start = {"guess": lambda x: x / 2, "quiet": True}
short_loops = {"method": "euler", "rho": 0.16 * low.grid.h**2, "m_max": 200, "n_max": 2200}
assert abs(ft.solve(regularised, 160, method="picard", **start).u - low.u).max() < 1e-5
assert abs(ft.solve(regularised, 160, **short_loops, **start).u - high.u).max() < 1e-5

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 7.1 · Locate the free boundary (computer, warm-up)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# The grid function `u` on the nodes `x` changes sign once, in either direction, but need not be monotone. Return the zero of its piecewise linear interpolant. Then try it on `run.u`: how near is it to $a$?
#
# </blockquote>


# %%
def free_boundary(x, u):
    raise NotImplementedError


check("free_boundary", free_boundary)


# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# Find the first $i$ at which the signs of `u[i]` and `u[i + 1]` differ. The zero may fall exactly on a node.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# ```python
# def free_boundary(x, u):
#     i = np.flatnonzero(np.sign(u[:-1]) != np.sign(u[1:]))[0]
#     return x[i] - u[i] * (x[i + 1] - x[i]) / (u[i + 1] - u[i])
# ```
#
# `free_boundary(x, run.u)` falls a little short of $a$, because that run is still on its way.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 7.2 · How strong is the feedback? (pencil, core)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# With the sharp source and no ramp, let $v$ be negative exactly on $x < a$, for a small $a > 0$. The frozen problem is then solved by the formula for $u^\dagger$ with this $a$. Show that the zero of that solution is near $\sqrt a$. What does this mean for $u^*$ as a fixed point?
#
# </blockquote>

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# For $x > a$ the formula is a quadratic in $x$. Keep only the terms of lowest order in $a$ and $x$.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# For $x > a$ the solution is $x^2/2 + ax - a^2/2 - (a - a^2/2)(x + 1)/2$. For small $a$ and $x$ the leading terms are $x^2/2 - a/2$, so the zero is near $\sqrt a$, which is indeed beyond $a$.
#
# One outer step thus maps $a$ to about $\sqrt a$. That map has an infinite slope at 0, so $u^*$ repels with infinite strength: the slightest downward push grows.
#
# </details>

# %% [markdown] tags=["exercise"]
# ### Exercise 7.3 · A family of second solutions (computer, challenge)
#
# <blockquote style="border: 2px dashed #b6a; margin: 0; padding: 0.8em 1em 0.1em; color: inherit">
#
# Let $k > 1$. Change $F_1$ to $\max(-3kM/2,\, -kM)$, and the source on $x > 0$ to $-k$; the example is $k = 2$. Then $u^*$ is still a solution. Return the free boundary $a \in (0, 1)$ of the second one.
#
# </blockquote>


# %%
def second_root(k):
    raise NotImplementedError


check("second_root", second_root)

# %% [markdown] tags=["hint"]
# <details>
# <summary style="display: list-item; cursor: pointer">Hint</summary>
#
# On $(0, a)$ you now have $u'' = k$, so the extra bend is $k - 1$ times what it was.
#
# </details>

# %% [markdown] tags=["solution"]
# <details>
# <summary style="display: list-item; cursor: pointer">Worked solution</summary>
#
# Now $u = u^* + (k - 1)\bigl[e(x) - (a - a^2/2)(x + 1)/2\bigr]$. Set $u(a) = 0$ and divide by $a$:
#
# $$
# (k - 1)\,a^2 + (k + 1)\,a - 2\,(k - 1) = 0 .
# $$
#
# ```python
# def second_root(k):
#     return (np.sqrt((k + 1) ** 2 + 8 * (k - 1) ** 2) - (k + 1)) / (2 * (k - 1))
# ```
#
# As $k \to 1$, the two phases agree on convex functions, and the second solution merges with $u^*$.
#
# </details>

# %% [markdown] tags=["summary"]
# ## Summary
#
# <details style="border-left: 6px solid #888; padding: 0.3em 1em">
# <summary style="display: list-item; cursor: pointer"><b>Open this last.</b> The lesson starts at the top of the page.</summary>
#
# - With our regularised source and first guess, 100 outer steps of Algorithm 1 approach $x|x|/2$. At $N = 250$ they only pass by: the scheme's one solution lies elsewhere. Other grids have several, and on fine ones the highest stops attracting.
# - With the sharp source it leaves for a second exact solution, because a flat crossing makes a wide layer and a strong feedback.
# - A small error after a fixed number of steps is not convergence: look at the residual.
#
# </details>

# %% [markdown]
# <span class="live">[↑ Top of this lesson](#cell-id=cell-0) &emsp;</span> Previous: [06 · Consistency and convergence](06_convergence.ipynb) &emsp; Next: [08 · Example 2](08_example_2.ipynb)
