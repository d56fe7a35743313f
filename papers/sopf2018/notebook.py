# %% [markdown]
# # Lesson 3: A filter that learns as it moves
#
# Lesson 2 found a filter for every sample by iterating on one huge system. Liu and
# Li (2018) ask for much less. They walk through the section **once**, carrying a filter, and nudge
# it at each sample. Then a second step gives back signal that the first removed by mistake.
# Together they are the streaming orthogonal prediction filter (SOPF). Equation numbers below are
# theirs.

# %%
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from seisquiet import scoring
from seisquiet.figures import section
from seisquiet.methods import snr, tx_sopf, tx_spf
from seisquiet.synthetics import gaussian_noise, shot

plt.style.use("seisquiet.figures.style")


def show(panels: dict[str, NDArray]) -> None:
    """Draw sections side by side on one grey scale."""
    _, axes = plt.subplots(1, len(panels), figsize=(7.6, 3), layout="constrained", sharey=True)
    for ax, (title, data) in zip(axes, panels.items(), strict=True):
        section(ax, data, clip=0.12, title=title)
        ax.label_outer()
    plt.show()


clean = shot(shape=(101, 170))
noise = gaussian_noise(clean.shape, sigma=0.05, seed=1)
noisy = clean + noise
show({"Clean": clean, f"Noisy: {snr(clean, noisy):.1f} dB": noisy})

# %% [markdown]
# This is a **shot gather**: one source in the middle, and receivers to both sides. Each flat layer
# of rock makes an arch, because its echo takes longer to reach the farther receivers.
#
# Follow an arch from left to right. Its slope is always changing, but it is never far from what it
# was a trace ago. So the filter that worked a moment ago is **almost right already**.
#
# ## One sample, one nudge
#
# Call the present sample $d$. Put its neighbours, a small box on the traces to either side, in a
# vector $s$. We want a filter $a$ with $s \cdot a \approx d$.
#
# That is one equation for many unknowns. But we also hold an old filter, $a_{\text{old}}$. So ask
# for both: fit the sample, and stay near the old filter.
#
# $$\text{minimise} \quad (d - s \cdot a)^2 + \lambda^2 \| a - a_{\text{old}} \|^2$$
#
# This is eq. 1. (The paper's filter has the opposite sign, and it writes $\mathbf{d}$ for our
# $s$.) With only two taps, we can draw the problem.

# %%
s, d, old = np.array([1.0, 2.0]), 3.0, np.array([0.2, 0.1])
_, ax = plt.subplots(figsize=(5, 3.4), layout="constrained")
ax.axline((0, d / s[1]), slope=-s[0] / s[1], label="filters that fit this sample exactly")
ax.plot(*old, "s", color="C2", label="the old filter")
for weight in (0.1, 1.5, 3, 6):
    new = np.linalg.solve(np.outer(s, s) + weight**2 * np.eye(2), d * s + weight**2 * old)
    ax.plot(*new, "o", color="C1")
    ax.annotate(f"λ = {weight}", new, xytext=(8, 0), textcoords="offset points")
ax.set(xlabel="First tap", ylabel="Second tap", xlim=(-0.2, 2.4), ylim=(-0.1, 1.7), aspect="equal")
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
# The dots solve the normal equations (eq. 4) for several values of $\lambda$. With $\lambda$ near
# zero, the filter jumps all the way to the line. As $\lambda$ grows, it stays nearer to home.
#
# Notice that every dot lies on the perpendicular from the old filter to the line. That is the
# direction of $s$. Any move at right angles to $s$ would add to the penalty, and do nothing for
# the fit.
#
# So $a = a_{\text{old}} + g s$, and only the number $g$ is unknown. Let
# $e = d - s \cdot a_{\text{old}}$ be the old filter's error. The cost becomes
#
# $$(e - g \| s \|^2)^2 + \lambda^2 g^2 \| s \|^2$$
#
# This is a parabola in $g$, and its lowest point gives eq. 8:
#
# $$g = \frac{e}{\lambda^2 + \| s \|^2}, \qquad a = a_{\text{old}} + g s$$
#
# There is no matrix to invert, only two dot products. What the new filter still fails to predict is
# the residual of eq. 9, which we remove as noise:
#
# $$r = d - s \cdot a = \lambda^2 g$$
#
# ### The Sherman-Morrison formula
#
# The paper reaches the same step by algebra. Setting the cost's gradient to zero gives
# $(\lambda^2 I + s s^T) a = \lambda^2 a_{\text{old}} + s d$. That matrix is a multiple of the
# identity plus one outer product, and the Sherman-Morrison formula (eq. 6 and 7) is its inverse:
#
# $$(\lambda^2 I + s s^T)^{-1} =
# \frac{1}{\lambda^2} \left( I - \frac{s s^T}{\lambda^2 + \| s \|^2} \right)$$
#
# ## Which old filter?
#
# We walk down each trace in turn. So two finished filters are next door: $a_t$, one sample
# earlier, and $a_x$, one trace back. Give each its own penalty. Two springs pull like one spring
# fixed at their weighted mean (eq. 5):
#
# $$
# \lambda^2 = \lambda_t^2 + \lambda_x^2, \qquad
# a_{\text{old}} = \frac{\lambda_t^2 a_t + \lambda_x^2 a_x}{\lambda^2}
# $$
#
# ## Build it
#
# The edges need one rule: a tap that hangs outside the section reads zero, and keeps the value
# that it had.


# %%
def stream(data: NDArray, lambda_t: float, lambda_x: float) -> NDArray:
    """Predict each sample from five samples on each of the two traces to either side."""

    def boxes(values: NDArray) -> NDArray:
        around = sliding_window_view(np.pad(values, 2), (5, 5))
        return np.delete(around, 2, axis=2).reshape(*data.shape, 20)  # without the trace itself

    neighbours, inside = boxes(data.astype(float)), boxes(np.ones(data.shape, bool))
    damping = lambda_t**2 + lambda_x**2
    a, trace_back = np.zeros(20), np.zeros((data.shape[1], 20))
    signal = np.zeros(data.shape)
    for x, t in np.ndindex(data.shape):
        s = neighbours[x, t]
        old = (lambda_t**2 * a + lambda_x**2 * trace_back[t]) / damping  # eq. 5
        old = np.where(inside[x, t], old, a)
        g = (data[x, t] - s @ old) / (damping + s @ s)
        a = trace_back[t] = old + g * s  # eq. 8
        signal[x, t] = s @ a
    return signal


size = float(np.sqrt(20) * noisy.std())  # the typical length of s
denoised = stream(noisy, lambda_t=2 * size, lambda_x=2 * size)
show({f"Kept: {snr(clean, denoised):.1f} dB": denoised, "Removed": noisy - denoised})

# %% [markdown]
# One pass has removed most of the noise, and we never stored more than one trace of filters. Look
# at the left edge, though. The filter starts from zero, so both events begin weak. What they lack
# is in the removed panel, where the upper arch shows until the filter has learned it.
#
# The library's `tx_spf` is the same loop, compiled.


# %%
def lambdas(multiple: float) -> dict[str, float]:
    """Our box, with both λs at this multiple of the typical length of s."""
    return {"length_t": 5, "reach_x": 2, "lambda_t": multiple * size, "lambda_x": multiple * size}


agreement = snr(denoised, tx_spf(noisy, **lambdas(2)))
print(f"agreement: {agreement:.0f} dB")
assert agreement > 80

# %% [markdown]
# ## What λ does
#
# In the formula for $g$, $\lambda$ competes with the length of $s$. So it has the data's units,
# and "large" means large beside $\| s \|$.

# %%
results = {multiple: tx_spf(noisy, **lambdas(multiple)) for multiple in (0.3, 2, 8)}
show({f"λ = {m} × size: {snr(clean, result):.1f} dB": result for m, result in results.items()})

# %% [markdown]
# With a small $\lambda$, the filter jumps to fit each sample, noise and all, and little is
# removed. With a large one, the picture is very quiet, but the filter learns so slowly that the
# events are faint.
#
# The other settings are the size of the box, and how the total $\lambda$ is shared between time
# and distance.


# %%
def score(length_t: int = 5, reach_x: int = 2, ratio: float = 1) -> float:
    """The SNR with λx = ratio × λt, and the total λ in our usual proportion to the length of s."""
    total = 2 * np.sqrt(2) * size * np.sqrt(2 * reach_x * length_t / 20)
    lambda_t = total / np.hypot(1, ratio)
    box = {"length_t": length_t, "reach_x": reach_x}
    return snr(clean, tx_spf(noisy, **box, lambda_t=lambda_t, lambda_x=ratio * lambda_t))


sweeps = {"length_t": [1, 3, 5, 9, 15], "reach_x": [1, 2, 3, 5, 8], "ratio": [0.1, 0.3, 1, 3, 10]}
for name, values in sweeps.items():
    print(f"{name:9}" + "".join(f"{v:6}: {score(**{name: v}):3.1f} dB" for v in values))

# %% [markdown]
# None of these matters as much as the total $\lambda$. A box of one sample cannot follow a slope,
# and a very tall or wide one has more taps than it can learn well. The share between time and
# distance makes little difference on this gather.
#
# ## Giving the signal back
#
# Look again at the panel with the large $\lambda$. The events are in the right place, and have the
# right shape. They are only **too weak**, because the rest of them has **leaked** into the removed
# noise. That can be corrected.
#
# Call the over-filtered result $s_0$, and what was removed $n_0$. If the events are merely too
# weak, then the missing part is a multiple of what we kept, $\omega s_0$ (eq. 12). Move it back
# (eq. 13 and 14):
#
# $$\text{signal} = s_0 + \omega s_0, \qquad \text{noise} = n_0 - \omega s_0$$
#
# True noise has nothing in common with the signal, so choose $\omega$ to make the two
# **orthogonal** (eq. 15). This is one step of Gram-Schmidt (eq. 16):
#
# $$\omega = \frac{n_0 \cdot s_0}{s_0 \cdot s_0}$$
#
# But the loss differs from place to place, so $\omega$ should too. We want
# $s_0 \, \omega \approx n_0$ at each sample, with $\omega$ near its old value
# $\omega_{\text{old}}$ (eq. 18). We have just solved that problem! It is a streaming filter with
# one tap, and with $\gamma$ in the place of $\lambda$ (eq. 19 and 20):
#
# $$\omega = \frac{s_0 n_0 + \gamma^2 \omega_{\text{old}}}{s_0^2 + \gamma^2}$$


# %%
def give_back(kept: NDArray, removed: NDArray, gamma_t: float, gamma_x: float) -> NDArray:
    """Scale what was kept by 1 + ω. The weight is zero along the top and left edges."""
    omega, damping = np.zeros(kept.shape), gamma_t**2 + gamma_x**2
    for x in range(1, kept.shape[0]):
        for t in range(1, kept.shape[1]):
            pull = gamma_t**2 * omega[x, t - 1] + gamma_x**2 * omega[x - 1, t]  # eq. 20
            omega[x, t] = (kept[x, t] * removed[x, t] + pull) / (kept[x, t] ** 2 + damping)
    return (1 + omega) * kept  # eq. 21


faint, gamma = results[8], 0.01
restored = give_back(faint, noisy - faint, gamma, gamma)

agreement = snr(restored, tx_sopf(noisy, **lambdas(8), gamma_t=gamma, gamma_x=gamma))
print(f"agreement with tx_sopf: {agreement:.0f} dB")
assert agreement > 80

show(
    {
        "Removed at first": noisy - faint,
        "Removed in the end": noisy - restored,
        f"Kept in the end: {snr(clean, restored):.1f} dB": restored,
    }
)

# %% [markdown]
# On the left, both arches are plain to see in the removed noise. In the middle, only their left
# ends remain, where there was little to scale up. Further along, each has become a smooth grey
# band: everything there was given back, the noise with the signal.
#
# On the right, the arches have their strength again, and the background is still quiet. The two
# steps together are the **streaming orthogonal prediction filter**, `tx_sopf`.
#
# ## What γ does, and where the method fails
#
# Let us sweep $\gamma$, after the well-chosen $\lambda$ and after the large one. Beside the SNR,
# we measure what the second step is for: the share of the true signal that lies in the removed
# noise.

# %%
gammas = np.geomspace(0.001, 1, 13)
_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 2.9), layout="constrained")
for multiple in (2, 8):
    outputs = [tx_sopf(noisy, **lambdas(multiple), gamma_t=g, gamma_x=g) for g in gammas]
    lost = [100 * np.vdot(noisy - output, clean) / np.vdot(clean, clean) for output in outputs]
    left.semilogx(gammas, [snr(clean, output) for output in outputs], "o-")
    right.semilogx(gammas, lost, "o-", label=f"λ = {multiple} × size")
left.set(xlabel="γ", ylabel="SNR (dB)")
right.set(xlabel="γ", ylabel="Signal in the removed noise (%)")
right.legend()
for ax in (left, right):
    ax.xaxis.set_major_formatter("{x:g}")
plt.show()

# %% [markdown]
# Read each panel from right to left. A huge $\gamma$ holds $\omega$ at zero, which is the first
# step alone. As $\gamma$ falls, the lost signal drops to about nothing: the second step does its
# job.
#
# But noise comes back too. After the large $\lambda$ (orange), the trade is a good one for a long
# way. After the well-chosen $\lambda$ (black), there is no SNR to gain, and a small $\gamma$ does
# real harm. And on this gather, the best of the orange curve is below the best of the black.
#
# So orthogonalisation buys **less leakage**, and can pay for it in SNR.
#
# ## The whole trade
#
# Any filter can leave less noise by losing more signal, so one setting proves little. The fair
# test is a **trade-off curve**: sweep the strength, and plot the noise left against the signal
# lost.
#
# To tell the two apart, filter two different draws of the noise. The part of the error that they
# share is lost signal, and the part that differs is noise.


# %%
def lost_and_left(denoise: Callable[..., NDArray], **settings: float) -> tuple[float, float]:
    """The signal lost and the noise left, each as a percentage of its own rms."""
    noises = noise, gaussian_noise(clean.shape, sigma=0.05, seed=2)
    first, second = (denoise(clean + each, **settings) - clean for each in noises)
    shared, differing = np.mean(first * second), np.mean((first - second) ** 2) / 2
    return 100 * np.sqrt(shared / np.mean(clean**2)), 100 * np.sqrt(differing) / noise.std()


multiples = [0.7, 1, 1.4, 2, 3, 4, 6, 8, 12]
alone = np.array([lost_and_left(tx_spf, **lambdas(m)) for m in multiples])
both = np.array([lost_and_left(tx_sopf, **lambdas(m), gamma_t=0.1, gamma_x=0.1) for m in multiples])

_, ax = plt.subplots(figsize=(5, 3.4), layout="constrained")
ax.plot(*alone.T, "o-", label="the first step alone")
ax.plot(*both.T, "s--", label="with orthogonalisation")
for start, end in zip(alone, both, strict=True):
    ax.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": "grey", "lw": 0.6})
ax.set(xlabel="Signal lost (%)", ylabel="Noise left (%)", xlim=(0, None), ylim=(0, None))
ax.legend()
plt.show()

# %% [markdown]
# Lower and further left is better. Along each curve, $\lambda$ grows from the top left. An arrow
# joins two results with the same $\lambda$.
#
# Every arrow points up, so at the same $\lambda$ the second step leaves **more** noise. But that
# is the wrong test: where $\lambda$ is large, the arrow also points left, to less lost signal. To
# compare fairly, choose a loss of signal and read both curves there.
#
# On this small gather, with this $\gamma$, the two curves then nearly coincide, and the first step
# alone is a little better. The report makes the same test on the paper's own shot gather, with the
# paper's settings. There the second step wins.
#
# ## In the viewer
#
# Run `seisquiet view --model shot/tx-sopf`, which opens at the paper's settings. Press 3 for the
# removed noise, and move the two γ until the arches leave it.
#
# ## Score your own filter
#
# The function below runs the first step twice, which over-filters and gives nothing back.
# `score` runs it on the paper's shot gather, and sets it beside the SOPF. Its row has a star.
# Put your own idea in its place. Leave out `beside` to meet every method.


# %%
def my_filter(section: NDArray) -> NDArray:
    return tx_spf(tx_spf(section))


print(scoring.score(my_filter, "shot", beside=["tx_sopf"]))

# %% [markdown]
# ## Exercises
#
# **1.** Check the shortcut of eq. 8 against the normal equations,
# $(s s^T + \lambda^2 I) \, a = d s + \lambda^2 a_{\text{old}}$, for a random problem with twenty
# taps.
#
# **2.** What does `tx_sopf` return as $\gamma$ goes to zero? Decide from eq. 19 before you run it.
#
# **3.** The filter learns from left to right, so the left edge suffers. Use that to get a better
# result from two runs of `tx_spf`.
#
# **4.** The same gather arrives in other units, a thousand times larger. What happens if you keep
# the same $\lambda$?
#
# ### Solution 1

# %%
s, old = np.random.default_rng(0).standard_normal((2, 20))
d, damping = 1.5, 4.0
slow = np.linalg.solve(np.outer(s, s) + damping * np.eye(20), d * s + damping * old)
quick = old + (d - s @ old) / (damping + s @ s) * s
print(f"largest difference: {np.abs(slow - quick).max():.0e}")
assert np.allclose(slow, quick)

# %% [markdown]
# ### Solution 2
#
# With $\gamma = 0$, the weight is $n_0 / s_0$ (eq. 17), and the output is $s_0 + n_0$: the noisy
# input. That holds everywhere but on the top and left edges, where $\omega$ is held at zero.

# %%
for g in (1e-2, 1e-4, 1e-6):
    output = tx_sopf(noisy, **lambdas(2), gamma_t=g, gamma_x=g)
    left_out = np.linalg.norm((noisy - output)[1:, 1:]) / np.linalg.norm(noisy[1:, 1:])
    print(f"γ = {g:.0e}: the output differs from the input by {left_out:.1%}")

# %% [markdown]
# ### Solution 3
#
# Run it again on the section turned half round, turn the result back, and average. Each run is the
# better one at the edge where it finishes, and their mean beats both overall.

# %%
forward = tx_spf(noisy, **lambdas(2))
backward = tx_spf(noisy[::-1, ::-1], **lambdas(2))[::-1, ::-1]
runs = {"forward": forward, "backward": backward, "mean": (forward + backward) / 2}
print(f"{'SNR (dB)':10}{'left edge':>12}{'right edge':>12}{'everywhere':>12}")
for name, output in runs.items():
    scores = [snr(clean[part], output[part]) for part in (np.s_[:10], np.s_[-10:], np.s_[:])]
    print(f"{name:10}" + "".join(f"{value:12.1f}" for value in scores))

# %% [markdown]
# ### Solution 4
#
# Now $\| s \|$ dwarfs $\lambda$, so every sample is fitted and nothing is removed. Scale $\lambda$
# with the data, and the old result returns. If you give no $\lambda$, the library takes one from
# the data's own size.

# %%
print(f"input:    {snr(clean, noisy):5.1f} dB")
for name, multiple in {"same λ:": 2, "scaled λ:": 2000}.items():
    print(f"{name:10}{snr(1000 * clean, tx_spf(1000 * noisy, **lambdas(multiple))):5.1f} dB")

# %% [markdown]
# ## Next
#
# Lesson 4 tries another idea: flatten the events, and fit polynomials along them.
# After it, lesson 5 takes the nudge of this one to three dimensions.
