# %% [markdown]
# # Lesson 4: Flatten, then fit
#
# The strength of an echo changes with the angle at which the wave meets the rock. How it changes
# can tell gas from water, so a denoiser that evens out amplitudes destroys the very thing that was
# wanted.
#
# Chen, Huang, Zhou, Liu and Zhang (2020) keep those changes by a method with no prediction filter
# in it. They make each event flat, and fit a smooth curve to its amplitude. This is the
# plane-wave orthogonal polynomial transform (OPT). Equation numbers below are theirs.

# %%
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter

from seisquiet import scoring
from seisquiet.figures import section
from seisquiet.methods import (
    flatten,
    hilbert_slope,
    kl,
    opt,
    plane_wave_opt,
    pwd_slope,
    snr,
    unflatten,
)
from seisquiet.synthetics import curved, curved_slopes, flat_avo, gaussian_noise, varying_events

plt.style.use("seisquiet.figures.style")


def show(panels: dict[str, NDArray], clip: float = 0.8) -> None:
    """Draw sections side by side on one grey scale."""
    _, axes = plt.subplots(1, len(panels), figsize=(7.6, 3), layout="constrained", sharey=True)
    for ax, (title, data) in zip(axes, panels.items(), strict=True):
        section(ax, data, clip=clip, title=title)
        ax.label_outer()
    plt.show()


level = flat_avo()
level_noisy = level + gaussian_noise(level.shape, sigma=0.1, seed=1)

_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 3), layout="constrained")
section(left, level_noisy, clip=0.8, title=f"Flat events: {snr(level, level_noisy):.1f} dB")
right.plot(level_noisy[:, 25], ".", label="noisy")
right.plot(level[:, 25], label="clean")
right.axhline(level_noisy[:, 25].mean(), color="C2", linestyle="--", label="mean of the noisy")
right.set(title="Along the top event", xlabel="Trace", ylabel="Amplitude")
right.legend()
plt.show()

# %% [markdown]
# We start with events that are flat already. The top one, at sample 25, is white on the left,
# vanishes, and comes back black.
#
# On the right we read along that event, at one fixed time. This is a **time slice**. Averaging it
# would remove the noise, and the event too, since its mean is near zero. But the signal is a
# simple curve and the noise is not, so we can **fit the curve**.
#
# ## Polynomials as a basis
#
# Write each time slice as a sum of polynomials in $x$, of rising degree (eq. 1):
#
# $$A(t, x) = \sum_{j} C_j(t) \, P_j(x)$$
#
# Choose the polynomials to be orthonormal over the traces (eq. 2), and make them the rows of a
# matrix $P$. Then the expansion is $A = C P$ (eq. 3). Least squares gives the coefficients
# (eq. 4), and because $P P^T = I$, it needs only dot products:
#
# $$C = A P^T$$
#
# A QR factorisation makes any set of polynomials orthonormal. We start from Legendre's, which are
# nearly orthogonal already. Exercise 2 shows why not from $1, x, x^2, \dots$


# %%
def basis(nx: int, terms: int) -> NDArray:
    """P: its rows are polynomials of degree 0, 1, 2, ..., orthonormal over nx traces."""
    legendre = np.polynomial.legendre.legvander(np.linspace(-1, 1, nx), terms - 1)
    q, r = np.linalg.qr(legendre)
    return (q * np.sign(np.diag(r))).T


polynomials = basis(len(level), 20)
_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 2.8), layout="constrained")
left.plot(polynomials[:4].T, label=[f"degree {j}" for j in range(4)])
left.set(title="The first four polynomials", xlabel="Trace")
left.legend(ncols=2)
for name, data in {"noise": level_noisy - level, "signal": level}.items():
    shares = np.sum((polynomials @ data) ** 2, axis=1) / np.sum(data**2)
    right.plot(range(1, 21), 100 * shares.cumsum(), "o-", markersize=4, label=name)
right.set(title="Energy held by the first terms (%)", xlabel="Terms", xticks=range(2, 21, 2))
right.legend()
plt.show()

# %% [markdown]
# The right panel is the whole idea. Two terms hold all of this signal, and very little of the
# noise. The noise climbs in a straight line, because white noise is spread evenly over any
# orthonormal basis.
#
# So keep the first few coefficients, set the rest to zero (eq. 5 and 6), and transform back
# (eq. 7). This is the **orthogonal polynomial transform**, or OPT. Our arrays hold one trace in
# each row, the transpose of the paper's $A$.


# %%
def fit(data: NDArray, terms: int) -> NDArray:
    """Replace each time slice by its best polynomial with this many terms."""
    p = basis(len(data), terms)
    return p.T @ (p @ data)


fitted = fit(level_noisy, terms=2)
agreement = snr(fitted, opt(level_noisy, terms=2))
print(f"agreement with opt: {agreement:.0f} dB")
assert agreement > 80
show({f"Kept: {snr(level, fitted):.1f} dB": fitted, "Removed": level_noisy - fitted})

# %% [markdown]
# The top and bottom events still change sign, and no event shows in the removed panel. The little
# noise that is left has been drawn out into faint horizontal streaks, for those are all that two
# terms can make.
#
# ## Real events are not flat

# %%
clean = varying_events(shape=(60, 150))
noisy = clean + gaussian_noise(clean.shape, sigma=0.15, seed=2)
smeared = fit(noisy, terms=4)
show(
    {
        "Clean": clean,
        f"Noisy: {snr(clean, noisy):.1f} dB": noisy,
        f"Four terms: {snr(clean, smeared):.1f} dB": smeared,
    }
)

# %% [markdown]
# These three events fade, grow and change sign, and they also curve. A time slice now cuts
# *across* them, and meets a short wiggle that no low polynomial can follow. Little survives but
# their flat left ends.
#
# We must read along the events. For that we need their slopes.
#
# ## Measuring the slope
#
# Near any point, an event is a shifted wavelet, $u(t, x) = f(t - \sigma x)$, with slope $\sigma$
# in samples per trace. Differentiate, and you have the **plane-wave equation** (eq. 10):
#
# $$\frac{\partial u}{\partial x} + \sigma \frac{\partial u}{\partial t} = 0$$
#
# So $\sigma = -u_x / u_t$ (eq. 15), where the subscripts are derivatives. But $u_t$ is zero at
# every peak and trough, and derivatives amplify noise. It is safer to smooth the data a little,
# and to solve for $\sigma$ by least squares over a neighbourhood. With angle brackets for a local
# average,
#
# $$\sigma = - \frac{\langle u_x u_t \rangle}{\langle u_t u_t \rangle}$$
#
# The library's `pwd_slope`, for *plane-wave destruction*, is a more careful relative of this
# formula. It swaps the derivatives for accurate fractional delays.


# %%
def local_slope(data: NDArray, width: float) -> NDArray:
    """The least-squares solution of the plane-wave equation around each sample."""
    u_x, u_t = np.gradient(gaussian_filter(data, 1.0))
    return -gaussian_filter(u_x * u_t, width) / gaussian_filter(u_t * u_t, width)


slope = local_slope(noisy, width=6)
smoothing = {"radius_t": 15, "radius_x": 15, "prefilter": 3}
slopes = {
    "True": curved_slopes(clean.shape),
    "Ours": slope,
    "pwd_slope": pwd_slope(noisy, **smoothing),
}
_, axes = plt.subplots(1, 3, figsize=(7.6, 3), layout="constrained", sharey=True)
for ax, (name, values) in zip(axes, slopes.items(), strict=True):
    image = section(ax, values, clip=(0, 1), colours="viridis", title=name)
    ax.contour(np.abs(clean).T, levels=[0.25], colors="white", linewidths=0.4)
plt.colorbar(image, ax=axes, label="Slope (samples per trace)")
plt.show()

# %% [markdown]
# The true slope grows from left to right. Both estimates follow it along the events, which are
# outlined in white. Far from any event, as in the top right corner, there is only noise to measure
# and they are wrong. Where there is no signal to harm, that matters little.
#
# ## The paper's slopes: the Hilbert transform
#
# A derivative multiplies the spectrum by $i k$ or $i \omega$, which is why it amplifies noise. But
# only the *ratio* of the two derivatives matters. So divide both by $\sqrt{k^2 + \omega^2}$. What
# is left are the two parts of the 2-D **Hilbert transform**, which never have a gain above one,
# and the slope is still their ratio (eq. 17):
#
# $$\sigma = - \frac{H_x u}{H_t u}$$


# %%
def slope_by_hilbert(data: NDArray, width: float) -> NDArray:
    """The least-squares ratio of the two parts of the 2-D Hilbert transform."""
    nx, nt = data.shape
    k, omega = np.fft.fftfreq(2 * nx)[:, None], np.fft.rfftfreq(2 * nt)
    spectrum = -1j * np.fft.rfft2(data, (2 * nx, 2 * nt)) / np.maximum(np.hypot(k, omega), 1e-9)
    h_x, h_t = (np.fft.irfft2(spectrum * part)[:nx, :nt] for part in (k, omega))
    return -gaussian_filter(h_x * h_t, width) / gaussian_filter(h_t * h_t, width)


on_events, errors = np.abs(clean) > 0.25, {}
for name, data in {"clean": clean, "noisy": noisy, "smoothed": gaussian_filter(noisy, 1)}.items():
    found = slope_by_hilbert(data, width=6), hilbert_slope(data, radius_t=15, radius_x=15)
    errors[name] = [np.abs(each - slopes["True"])[on_events].mean() for each in found]
    print("{:9} mean error: ours {:.3f}, hilbert_slope {:.3f}".format(name, *errors[name]))
assert errors["clean"][0] < errors["smoothed"][0] < errors["noisy"][0]

# %% [markdown]
# On clean data both are close to the truth. Noise adds to the denominator, and on average nothing
# to the numerator, so it draws the slopes towards zero. A light smoothing still helps.
#
# ## Flattening
#
# Put a finger on the first trace at some time, and move it to the right, always along the local
# slope. It follows an event. Do this from every starting time, and write what passes under each
# finger as one row of a new picture. In that picture, every event is flat.
#
# The paper reaches the same end by stepping each trace back to the first, one neighbour at a time
# (eq. 8). We build that below. The library follows the fingers by default, which interpolates each
# trace only once.


# %%
def follow(slope: NDArray) -> NDArray:
    """times[x, i]: when the event that is at sample i on the first trace reaches trace x."""
    t = np.arange(slope.shape[1])
    times = [t.astype(float)]
    for x in range(len(slope) - 1):  # step by the mean of the slopes at the two ends of the step
        leaving = np.interp(times[x], t, slope[x])
        arriving = np.interp(times[x] + leaving, t, slope[x + 1])
        times.append(times[x] + (leaving + arriving) / 2)
    return np.array(times)


def read(data: NDArray, times: NDArray) -> NDArray:
    """Read each trace at its own times, between the samples, by sinc interpolation."""
    t = np.arange(data.shape[1])
    return np.array(
        [np.sinc(at[:, None] - t) @ trace for trace, at in zip(data, times, strict=True)]
    )


def flatten_and_fit(data: NDArray, slope: NDArray, terms: int) -> NDArray:
    """Flatten the events, fit polynomials along them, and bend them back."""
    times, t = follow(slope), np.arange(data.shape[1])
    starts = np.array([t + np.interp(t, at, t - at) for at in times])  # the inverse of times
    return read(fit(read(data, times), terms), starts)


flat, denoised = read(noisy, follow(slope)), flatten_and_fit(noisy, slope, terms=4)
show(
    {
        "Flattened": flat,
        "Fitted": fit(flat, 4),
        f"Bent back: {snr(clean, denoised):.1f} dB": denoised,
    }
)

# %% [markdown]
# On the left, the upper two events are nearly flat, and their amplitudes are untouched. The lowest
# has a step in it: where it vanishes there was no slope to measure, and the fingers lost their
# way.
#
# Even so, four terms are now enough. On the right, the events still fade, grow and change sign,
# as in the clean section.
#
# Let us check this against the library, with the same slopes. It interpolates with splines where
# we used sincs. The two differ at the highest frequencies, where there is only noise, so we
# compare them on the clean section.

# %%
theirs = unflatten(opt(flatten(clean, slope), terms=4), slope)
agreement = snr(flatten_and_fit(clean, slope, terms=4), theirs)
print(f"agreement: {agreement:.0f} dB")
assert agreement > 60

# %% [markdown]
# ## The paper's flattening: trace continuation
#
# Write the plane-wave equation at the centre of a cell that spans two traces and two samples. Each
# derivative is then the mean of two differences. With $u$ the known trace and $v$ the next, that
# gives eq. 14:
#
# $$(1 + \sigma) \, v_{i+1} + (1 - \sigma) \, v_i$$
#
# $$= (1 - \sigma) \, u_{i+1} + (1 + \sigma) \, u_i$$
#
# For $\sigma > 0$ we can march down the trace, since each error is multiplied by
# $(1 - \sigma) / (1 + \sigma)$ and dies away. For $\sigma < 0$ we must march up it.


# %%
def continued(u: NDArray, sigma: float) -> NDArray:
    """Eq. 14: the next trace of a plane wave with this slope."""
    if sigma < 0:
        return continued(u[::-1], -sigma)[::-1]
    u, v = np.append(0.0, u), np.zeros(len(u) + 1)
    for i in range(len(u) - 1):
        v[i + 1] = u[i] + (1 - sigma) / (1 + sigma) * (u[i + 1] - v[i])
    return v[1:]


sigma, traces = 0.5, [clean[0].astype(float)]
while len(traces) < 41:
    traces.append(continued(traces[-1], sigma))
copies, slopes_everywhere = np.tile(traces[0], (41, 1)), np.full((41, clean.shape[1]), sigma)
agreement = snr(np.array(traces), unflatten(copies, slopes_everywhere, by="continuation"))
print(f"agreement with the library: {agreement:.0f} dB")
assert agreement > 60

phase = (np.pi * (np.arange(90) - 25) / 7) ** 2
wavelet = moved = (1 - 2 * phase) * np.exp(-phase)
for _ in range(40):
    moved = continued(moved, sigma)
_, ax = plt.subplots(figsize=(7.6, 2.4), layout="constrained")
ax.plot(np.roll(wavelet, 20), label="a sharp wavelet, delayed by 20 samples")
ax.plot(moved, "--", label="40 steps of eq. 14, at a slope of 0.5")
ax.set(xlabel="Sample", ylabel="Amplitude")
ax.legend()
plt.show()

# %% [markdown]
# Forty steps of half a sample should be a delay of twenty. The wavelet arrives near there, but it
# has lost its shape and grown a tail. Eq. 14 delays high frequencies by slightly the wrong
# amount, and the error adds up from step to step. That is **dispersion**, and it is far worse for
# sharper wavelets and steeper slopes. The library offers this way of flattening as
# `flatten(..., by="continuation")`.
#
# ## The settings
#
# `plane_wave_opt` does all these steps in one call. It has two main choices: how many terms to
# keep, and how much to smooth the slopes. (`prefilter` is the light smoothing of the data from
# which the slopes are measured.)

# %%
counts, radii = [1, 2, 3, 4, 6, 10, 20], [2, 4, 8, 15, 30, 60, 120]
by_terms = [plane_wave_opt(noisy, terms=n, **smoothing) for n in counts]
by_radius = [plane_wave_opt(noisy, terms=4, radius_t=r, radius_x=r, prefilter=3) for r in radii]
_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 2.6), layout="constrained", sharey=True)
left.plot(counts, [snr(clean, result) for result in by_terms], "o-")
left.set(xlabel="terms", ylabel="SNR (dB)", xticks=counts)
right.semilogx(radii, [snr(clean, result) for result in by_radius], "o-")
right.set(xlabel="radius_t and radius_x")
right.set_xticks(radii, radii)
right.minorticks_off()
plt.show()

# %% [markdown]
# Too few terms cannot draw the amplitudes: the middle event swells and fades, which takes at least
# a parabola, or three terms. Beyond that, each extra term mostly lets in its share of the noise.
#
# With a small radius the slopes follow the noise, and with a very large one they cannot follow the
# curve of the events.
#
# ## Where it fails
#
# The method allows **one slope at each sample**. Where two events cross, it needs two. Here is
# such a section, with no noise at all.

# %%
crossing = curved(shape=(100, 140))
result = plane_wave_opt(crossing, terms=4, **smoothing)
show(
    {
        "Input": crossing,
        f"Kept: {snr(crossing, result):.1f} dB": result,
        "Removed": crossing - result,
    },
    clip=0.04,
)

# %% [markdown]
# A good filter would leave the right panel blank. But the fingers cannot cross one another. At the
# right of the middle panel, the events bounce apart where they should pass through, and the fit
# smears the damage along them. A prediction filter can hold several slopes at once: lesson 2
# denoises this very section.
#
# ## In the viewer
#
# Run `seisquiet view --model flat_avo/opt`, which opens at the paper's settings. Turn on the
# wiggles, press **Pin**, choose `kl`, and toggle between them.
#
# ## Score your own filter
#
# The function below smooths across the traces, and fits no polynomial. `score` runs it on the
# paper's flat gather, and sets it beside OPT and KL, with the paper's own numbers. Its row has a
# star. Put your own idea in its place. Leave out `beside` to meet every method.


# %%
def my_filter(section: NDArray) -> NDArray:
    return gaussian_filter(section, sigma=(6, 0))


print(scoring.score(my_filter, "flat_avo", beside=["opt", "kl"]))

# %% [markdown]
# ## Exercises
#
# **1.** The flat section has 61 traces, and two terms hold all its signal. Predict the gain in SNR
# from keeping 2, 4 and 8 terms. Then measure it.
#
# **2.** The paper's Appendix A makes its basis by Gram-Schmidt from $1, x, x^2, \dots$ Try that,
# and see how far $P P^T$ is from the identity at 5, 10 and 20 terms.
#
# **3.** The paper compares OPT with the Karhunen-Loève filter, `kl`, which keeps the largest
# singular values of the section. Which rank suits the flat section? Why does OPT still win?
#
# ### Solution 1
#
# Each of the $n$ coefficients holds an equal share of the noise. Keeping $M$ of them loses no
# signal and keeps $M / n$ of the noise, a gain of $10 \, \log_{10} (n / M)$ decibels.

# %%
for terms in (2, 4, 8):
    gain = snr(level, opt(level_noisy, terms=terms)) - snr(level, level_noisy)
    predicted = 10 * np.log10(len(level) / terms)
    print(f"{terms} terms: predicted {predicted:.1f} dB, measured {gain:.1f} dB")

# %% [markdown]
# ### Solution 2


# %%
def gram_schmidt(nx: int, terms: int) -> NDArray:
    """Take from each power of x its parts along the earlier rows, and normalise it."""
    rows = np.zeros((terms, nx))
    for j in range(terms):
        power = np.linspace(0, 1, nx) ** j
        rest = power - (rows @ power) @ rows
        rows[j] = rest / np.linalg.norm(rest)
    return rows


for terms in (5, 10, 20):
    bases = gram_schmidt(61, terms), basis(61, terms)
    errors = [np.linalg.norm(p @ p.T - np.eye(terms)) for p in bases]
    print(f"{terms:2} terms: Gram-Schmidt {errors[0]:.0e}, ours {errors[1]:.0e}")

# %% [markdown]
# High powers of $x$ look almost alike. Subtracting one from another leaves mostly rounding error,
# and by 20 terms the rows are not orthogonal at all. The algebra is right, but floating point
# cannot carry it out.
#
# ### Solution 3
#
# Every time slice is a mix of a constant and a ramp, so the clean section has rank two.

# %%
for rank in (1, 2, 3):
    print(f"kl, rank {rank}: {snr(level, kl(level_noisy, rank=rank)):5.1f} dB")
print(f"opt, 2 terms: {snr(level, fitted):4.1f} dB")

# %% [markdown]
# Rank one loses signal, and rank three adds a component of pure noise. At rank two, `kl` must
# still *learn* its two shapes from noisy data, while OPT was told them. That is an advantage only
# so long as the amplitudes really are low polynomials.
