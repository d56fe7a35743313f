# %% [markdown]
# # Lesson 2: A filter for every sample
#
# Lesson 1 showed that one filter can predict a few straight events. Real events bend, so the
# right filter differs from place to place. Liu, Liu and Liu (2015) take that at its word, and give
# **every sample its own filter**. This is the adaptive prediction filter (APF). Equation numbers
# below are theirs.

# %%
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import convolve1d

from seisquiet import scoring
from seisquiet.figures import section
from seisquiet.methods import fx_rna, snr, tx_apf
from seisquiet.synthetics import band_limit, curved, gaussian_noise, spike_noise

plt.style.use("seisquiet.figures.style")


def show(panels: dict[str, NDArray]) -> NDArray:
    """Draw sections side by side on one grey scale, and return their axes."""
    _, axes = plt.subplots(1, len(panels), figsize=(7.6, 3), layout="constrained", sharey=True)
    for ax, (title, data) in zip(axes, panels.items(), strict=True):
        section(ax, data, clip=0.04, title=title)
        ax.label_outer()
    return axes


clean = curved(shape=(100, 140))
noise = gaussian_noise(clean.shape, sigma=0.015, seed=1)
noisy = clean + noise
places = {"A": (20, 72), "B": (12, 122), "C": (76, 58)}  # trace, sample

left, _ = show({"Clean": clean, f"Noisy: {snr(clean, noisy):.1f} dB": noisy})
for name, place in places.items():
    left.annotate(name, place, ha="center", va="center", bbox={"boxstyle": "circle", "fc": "w"})
plt.show()

# %% [markdown]
# Three events bend and cross. At A the event climbs steeply to the right, at B it is flat, and at
# C it dives. Keep those three places in mind.
#
# ## Prediction without the FFT
#
# This method stays in time and distance, the **t-x** domain. It predicts the sample $d(x, t)$ from
# a small box of samples on the traces to either side:
#
# $$d(x, t) \approx \sum_{j \neq 0} \sum_{i} b_{ij} \, d(x + j, t + i)$$
#
# The sample's own trace, $j = 0$, is left out. Exercise 2 shows why.
#
# Each tap $b_{ij}$ multiplies a shifted copy of the whole section. So we are writing the section
# as a weighted sum of its own shifted copies, and the best weights come from least squares (eq. 2,
# here with both sides).


# %%
def shifted_copies(data: NDArray, taps: list[tuple[int, int]]) -> NDArray:
    """For each tap (j, i), the section data[x + j, t + i], with zeros beyond the edges."""
    margin, (nx, nt) = np.abs(taps).max(), data.shape
    padded = np.pad(data.astype(float), margin)
    return np.array([padded[margin + j :, margin + i :][:nx, :nt] for j, i in taps])


taps = [(j, i) for j in (-2, -1, 1, 2) for i in (-2, -1, 0, 1, 2)]
copies = shifted_copies(noisy, taps)
weights = np.linalg.lstsq(copies.reshape(len(taps), -1).T, noisy.ravel())[0]
stationary = np.tensordot(weights, copies, axes=1)

show({f"One filter: {snr(clean, stationary):.1f} dB": stationary, "Removed": noisy - stationary})
plt.show()

# %% [markdown]
# One filter for the whole section is called **stationary**. It is a compromise among all the
# slopes, and it favours the gentle ones. The steep flanks through A and C have faded on the left,
# and you can find them on the right, thrown out with the noise.
#
# ## Too much freedom
#
# So let each tap be a whole field of numbers, $b_{ij}(x, t)$, as large as the section (eq. 3).
# Join all the fields into one long vector $b$. The prediction is still linear in $b$, so we can
# write it as $U b$, where $U$ means *multiply each field by its shifted copy, and add up*.
#
# We now have twenty unknowns for every equation. A perfect fit is easy, and here is one:

# %%
perfect = copies * noisy / np.sum(copies**2, axis=0)
prediction = np.sum(copies * perfect, axis=0)
print(f"largest misfit: {np.abs(prediction - noisy).max():.0e}")
print(f"SNR: {snr(clean, noisy):.1f} dB before, {snr(clean, prediction):.1f} dB after")

# %% [markdown]
# It is perfectly useless. It has predicted the noise too, by changing the filter wildly from each
# sample to the next.
#
# That points to the cure. An event's slope changes slowly, so the filter that follows it can
# change slowly. A filter that follows noise cannot. **Ask for smooth fields**, and the noise is
# shut out again.
#
# ## Asking for smoothness
#
# The usual way is to add a penalty on roughness, measured by some operator $D$ (eq. 4 and 5):
#
# $$\text{minimise} \quad \| d - U b \|^2 + \epsilon^2 \| D b \|^2$$
#
# Setting the gradient to zero gives
#
# $$(U^T U + \epsilon^2 D^T D) \, b = U^T d$$
#
# But what should $\epsilon$ be? It is far easier to say *smooth over about fifteen samples*.
# **Shaping regularisation** lets us say just that. Let $H$ be a moving average with triangular
# weights, of a chosen radius, and take
#
# $$\epsilon^2 D^T D = H^{-2} - I$$
#
# This is a fair penalty. A smooth field is barely changed by $H$, so it costs almost nothing. A
# rough field is crushed by $H$, so $H^{-2}$ makes it very costly.
#
# We never have to invert $H$, which is as well, for it wipes out some patterns altogether. Write
# $b = H p$, multiply through by $H$, and the inverses cancel:
#
# $$p + H (U^T U - I) H p = H U^T d$$
#
# The paper uses shaping, which it credits to Fomel (2007), without writing this system out. To
# weigh $U^T U$ fairly against $I$, we first scale the data so that the shifted copies have a mean
# square of one.
#
# ## Build it
#
# The matrix is far too large to store, but it is symmetric and positive definite, and we can apply
# it to a vector. That is all that **conjugate gradients** need. If you have not met them, think of
# steepest descent that never undoes its earlier steps.


# %%
def smooth(fields: NDArray, radius: int) -> NDArray:
    """H: a triangular moving average along x, then along t."""
    triangle = (radius - np.abs(np.arange(1 - radius, radius))) / radius**2
    return convolve1d(convolve1d(fields, triangle, axis=-2), triangle, axis=-1)


def solve(matrix: Callable[[NDArray], NDArray], target: NDArray, iterations: int) -> NDArray:
    """Conjugate gradients for matrix(p) = target, starting from zero."""
    p, residual, direction = np.zeros_like(target), target, target
    for _ in range(iterations):
        change, energy = matrix(direction), np.vdot(residual, residual)
        step = energy / np.vdot(direction, change)
        p, residual = p + step * direction, residual - step * change
        direction = residual + np.vdot(residual, residual) / energy * direction
    return p


def fit_fields(data: NDArray, copies: NDArray, radius: int, iterations: int) -> NDArray:
    """The smooth fields b for which the sum of b * copies is close to the data."""
    scale = np.sqrt(np.mean(copies**2))
    u, d = copies / scale, data / scale

    def matrix(p: NDArray) -> NDArray:
        b = smooth(p, radius)
        return p + smooth(u * np.sum(u * b, axis=0) - b, radius)  # p + H (UᵀU - I) H p

    return smooth(solve(matrix, smooth(u * d, radius), iterations), radius)


fields = fit_fields(noisy, copies, radius=15, iterations=10)
denoised = np.sum(fields * copies, axis=0)

show({f"Adaptive: {snr(clean, denoised):.1f} dB": denoised, "Removed": noisy - denoised})
plt.show()

# %% [markdown]
# Compare this with the stationary filter. The steep flanks are back, and they have all but gone
# from the removed panel. The background is quieter too: where there is no event, the filter is
# free to predict almost nothing.
#
# The library's `tx_apf` solves the same system with compiled loops. It must give the same answer,
# to within its single-precision rounding.

# %%
settings = {"length_t": 5, "reach_x": 2, "radius_t": 15, "radius_x": 15, "iterations": 10}
agreement = snr(denoised, tx_apf(noisy, **settings))
print(f"agreement: {agreement:.0f} dB")
assert agreement > 60

# %% [markdown]
# ## What did it learn?
#
# We never mentioned slopes to the solver. Let us read the twenty fields at A, B and C, and draw
# each filter in the shape of its box.

# %%
_, axes = plt.subplots(1, 3, figsize=(7.6, 2.5), layout="constrained", sharey=True)
for ax, (name, (x, t)) in zip(axes, places.items(), strict=True):
    box = np.insert(fields[:, x, t].reshape(4, 5), 2, np.nan, axis=0)
    image = ax.imshow(box.T, "RdBu_r", vmin=-0.2, vmax=0.2, extent=(-2.5, 2.5, 2.5, -2.5))
    ax.plot(0, 0, "kx")
    ax.set(title=f"The filter at {name}", xlabel="Trace shift j", xticks=range(-2, 3))
axes[0].set_ylabel("Time shift i")
plt.colorbar(image, ax=axes, label="Weight")
plt.show()

# %% [markdown]
# The cross is the sample being predicted, and red taps have positive weight. At A the red runs
# from lower left to upper right. At B the strongest red is level with the cross. At C it runs from
# upper left to lower right. Each filter has learned to **average along its own event**.
#
# ## The settings
#
# The smoothing radius matters most. It does the job of lesson 1's window width, without any
# seams.

# %%
results = {r: tx_apf(noisy, **settings | {"radius_t": r, "radius_x": r}) for r in (3, 15, 100)}
show({f"Radius {r}: {snr(clean, result):.1f} dB": result for r, result in results.items()})
plt.show()

# %% [markdown]
# A small radius heads towards the perfect, useless fit: the filter is nimble enough to follow the
# noise, and weaves it into little false events. A huge one is nearly the stationary filter, and
# the steep flanks fade again.
#
# Now the other three settings, one at a time.

# %%
sweeps = {
    "length_t": [1, 3, 5, 7, 11],
    "reach_x": [1, 2, 3, 5, 8],
    "iterations": [1, 2, 3, 5, 10, 20],
}
_, axes = plt.subplots(1, 3, figsize=(7.6, 2.4), layout="constrained", sharey=True)
for ax, (name, values) in zip(axes, sweeps.items(), strict=True):
    ax.plot(values, [snr(clean, tx_apf(noisy, **settings | {name: v})) for v in values], "o-")
    ax.set(xlabel=name, xticks=values)
axes[0].set_ylabel("SNR (dB)")
plt.show()

# %% [markdown]
# - `length_t` is the height of the box. With one sample, the filter can look only sideways, and
#   cannot follow a slope. Beyond what the slopes need, extra taps only fit noise.
# - `reach_x` is the number of traces on each side. A few are best, and the peak is broad.
# - `iterations` holds a surprise: the best score comes *before* the solver has converged. The
#   first steps fit the strong, smooth part of the problem, which is the events, and later steps
#   fit more noise. Stopping early is a second kind of regularisation.
#
# In a 3-D survey, the traces cover a map. The box then gains a third side, and nothing else
# changes (eq. 6 and 7). That is `txy_apf`. Its price is memory, since each tap is a field as large
# as the whole survey.
#
# ## The same idea in f-x
#
# The paper's rival is **f-x regularised nonstationary autoregression**, or f-x RNA. It starts from
# lesson 1's frequency slices, and predicts each value from those beside it in its slice:
#
# $$D(x, f) \approx \sum_{j \neq 0} a_j(x, f) \, D(x + j, f)$$
#
# A shift in time is only a change of phase there, so the box needs no height. The fields are now
# complex, and smooth along $x$ and $f$. The solver needs just one change: $U^T$ becomes the
# conjugate transpose.


# %%
def predict_slices(data: NDArray, reach: int, radius: int, iterations: int) -> NDArray:
    """f-x RNA: smooth complex fields that predict the spectrum from its shifts along x."""
    spectrum = np.fft.rfft(data.astype(float))
    padded = np.pad(spectrum, ((reach, reach), (0, 0)))
    beside = np.array([padded[k : k + len(data)] for k in range(2 * reach + 1) if k != reach])
    scale = np.sqrt(np.mean(np.abs(beside) ** 2))
    u, d = beside / scale, spectrum / scale

    def matrix(p: NDArray) -> NDArray:
        a = smooth(p, radius)
        return p + smooth(u.conj() * np.sum(u * a, axis=0) - a, radius)

    a = smooth(solve(matrix, smooth(u.conj() * d, radius), iterations), radius)
    return np.fft.irfft(np.sum(a * beside, axis=0), data.shape[1])


short = noisy[:, :128]  # At this length the library's FFT adds no padding, and so matches ours.
by_slices = predict_slices(short, reach=4, radius=10, iterations=10)
agreement = snr(by_slices, fx_rna(short, reach_x=4, radius_f=10, radius_x=10, iterations=10))
print(f"agreement with fx_rna: {agreement:.0f} dB")
assert agreement > 60

results = {"f-x RNA": by_slices, "t-x APF": denoised[:, :128]}
show({f"{name}: {snr(clean[:, :128], r):.1f} dB": r for name, r in results.items()})
plt.show()

# %% [markdown]
# One f-x filter serves a trace at every time. It must pass the slopes of all three events at once,
# so it also passes noise of those slopes where there is no event. Look for it above and below the
# events on the left. The t-x filter changes with time, and can close there.
#
# ## Where it fails
#
# Least squares cares most about the largest errors. Let us add a few spikes, such as a faulty
# cable makes.

# %%
spikes = spike_noise(clean.shape, bound=0.5, seed=2)
result = tx_apf(noisy + spikes, **settings)
show({"The spikes that we add": spikes, f"Kept: {snr(clean, result):.1f} dB": result})
plt.show()

# %% [markdown]
# The events survive, but the background is no longer quiet. A spike is a neighbour of twenty other
# samples, and it enters the prediction of each. So single dots have become small smudges, which
# could be taken for geology. Remove spikes before you use a prediction filter.
#
# ## In the viewer
#
# Run `seisquiet view --model sigmoid/tx-apf`, which opens at the paper's settings. Press **Pin**,
# halve the radii, and toggle between the two with the space bar.
#
# ## Score your own filter
#
# The function below is the simplest filter of all: it averages each trace with its neighbours.
# `score` runs it on the paper's sigmoid model, and sets it beside the APF. Its row has a star.
# Put your own idea in its place. Leave out `beside` to meet every method.


# %%
def my_filter(section: NDArray) -> NDArray:
    return convolve1d(section, [0.25, 0.5, 0.25], axis=0)


print(scoring.score(my_filter, "sigmoid", beside=["tx_apf"]))

# %% [markdown]
# ## Exercises
#
# **1.** Our code takes $U^T$ to be *multiply by each shifted copy*, and takes $H$ to be symmetric.
# Test both without forming a matrix. (For any vectors, $y \cdot A x = x \cdot A^T y$.)
#
# **2.** Why not use the samples just above and below, on the same trace? Add the taps `(0, -1)`
# and `(0, 1)` to the stationary filter. Try it on our white noise, and on noise that is smooth in
# time, as recorded noise is: `band_limit(noise)`.
#
# **3.** A **causal** filter uses only the traces on one side (eq. 4, as against eq. 5). Is it as
# good, if it reaches twice as far and so has as many taps?
#
# ### Solution 1
#
# This is the **dot test**. Random vectors will expose almost any mistake.

# %%
random = np.random.default_rng(0)
b, c = random.standard_normal((2, *copies.shape))
y = random.standard_normal(noisy.shape)
pairs = {
    "U": (np.vdot(y, np.sum(copies * b, axis=0)), np.vdot(b, copies * y)),
    "H": (np.vdot(c, smooth(b, 15)), np.vdot(b, smooth(c, 15))),
}
for name, (one_way, other_way) in pairs.items():
    print(f"{name}: {one_way:.10f} and {other_way:.10f}")
    assert np.isclose(one_way, other_way)

# %% [markdown]
# ### Solution 2

# %%
for name, added in {"white": noise, "smooth": 2 * band_limit(noise)}.items():
    data = clean + added
    print(f"{name} noise: {snr(clean, data):.1f} dB")
    for label, stencil in {"other traces": taps, "own trace too": [*taps, (0, -1), (0, 1)]}.items():
        columns = shifted_copies(data, stencil).reshape(len(stencil), -1).T
        fitted = columns @ np.linalg.lstsq(columns, data.ravel())[0]
        print(f"  {label:14}{snr(clean.ravel(), fitted):5.1f} dB")

# %% [markdown]
# With white noise the extra taps help. But smooth noise is predictable *along its own trace*, so
# the filter predicts it, keeps it, and gains almost nothing. It is only from trace to trace that
# we can trust noise to be random.
#
# ### Solution 3

# %%
for label, change in {"both sides": {}, "one side": {"causal": True, "reach_x": 4}}.items():
    print(f"{label:11}{snr(clean, tx_apf(noisy, **settings | change)):5.1f} dB")

# %% [markdown]
# No. With traces on both sides, the filter interpolates between near neighbours. With one side, it
# must extrapolate, and from further away.
#
# ## Next
#
# Lesson 3 finds a changing filter with no iterations at all.
