# %% [markdown]
# # Lesson 1: Why events are predictable and noise is not
#
# To see into the ground, we thump it and listen. Each receiver records a **trace**: the ground's
# motion against time. Each boundary between rocks sends back an echo, a short wiggle called the
# **wavelet**. Traces drawn side by side make a **section**, and an echo that can be followed from
# trace to trace is an **event**.
#
# The receivers also record wind, traffic and their own electronics. This lesson shows how to
# tell that noise from the events, given nothing but their sum. You need least squares and the FFT.

# %%
import matplotlib.pyplot as plt
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from seisquiet.figures import section, wiggle
from seisquiet.methods import auto, fx_decon, snr
from seisquiet.synthetics import (
    gaussian_noise,
    layered,
    migrated_noise,
    mixed_noise,
    swell_noise,
    trace_runs,
    wild_noise,
)

plt.style.use("seisquiet.figures.style")
nx, nt = 60, 128
x, t = np.arange(nx), np.arange(nt)


def event(arrival: NDArray) -> NDArray:
    """A section (nx, nt) with one wavelet on each trace, centred on that trace's arrival time."""
    a = (np.pi * 0.08 * (t - arrival[:, None])) ** 2
    return (1 - 2 * a) * np.exp(-a)


dipping, rising = event(20 + 0.5 * x), event(110 - 1.0 * x)
clean = dipping + rising
noise = gaussian_noise(clean.shape, sigma=0.3, seed=1)
noisy = clean + noise

_, axes = plt.subplots(1, 3, figsize=(7.6, 3.2), layout="constrained", sharey=True)
wiggle(axes[0], clean, clip=1.2, traces=20, title="Every third trace")
section(axes[1], clean, clip=1, title="All traces, as an image")
section(axes[2], noisy, clip=1, title=f"With noise: {snr(clean, noisy):.1f} dB")
plt.show()

# %% [markdown]
# Time runs **down**, because later echoes come from deeper. On the left, each vertical line is a
# trace, with its peaks filled in. In the middle, the same numbers are shades of grey: white is
# positive and black is negative. There are two events, one sloping down to the right and one up.
#
# On the right is what we would record. Its title gives the **signal-to-noise ratio**, our score
# throughout:
#
# $$\text{SNR} = 10 \, \log_{10} \frac{\text{energy of the signal}}{\text{energy of the error}}$$
#
# Energy is the sum of squares. At 0 dB the error is as strong as the signal, and each further 3 dB
# halves its energy.
#
# The score is poor, and yet you can still see both events. Your eye does it by comparing each
# trace with its neighbours. So will we.
#
# ## An event repeats itself
#
# Neighbouring receivers hear the same echo at slightly different times. If the delay from one
# trace to the next is a constant $p$, the **slope**, then the whole event is one wavelet $w$,
# shifted:
#
# $$d(x, t) = w(t - p x)$$
#
# and so
#
# $$d(x, t) = d(x - 1, t - p)$$
#
# Our rising event has $p = {-1}$. Let us plot each of its samples against the sample one trace
# back and one step later, and then do the same for the noise.

# %%
_, axes = plt.subplots(1, 2, figsize=(6.4, 3), layout="constrained")
for ax, (name, data) in zip(axes, {"Event": rising, "Noise": noise}.items(), strict=True):
    neighbour, sample = data[:-1, 1:].ravel(), data[1:, :-1].ravel()
    ax.plot(neighbour, sample, ".", markersize=4, alpha=0.3)
    ax.set(xlabel="d(x − 1, t + 1)", ylabel="d(x, t)", aspect="equal")
    ax.set_title(f"{name}: correlation {np.corrcoef(neighbour, sample)[0, 1]:.2f}")
plt.show()

# %% [markdown]
# The event's samples lie on a line (there are few dots, as every trace repeats the same values):
# tell me the neighbour, and I can tell you the sample. The noise makes a round cloud: the
# neighbour tells me nothing.
#
# That suggests a plan. **Predict each trace from its neighbours, and keep the prediction.** What
# can be predicted is signal, and what is left over is noise.
#
# There are two snags. We do not know the slopes, and they are seldom whole numbers of samples. The
# FFT will deal with the second, and least squares with the first.
#
# ## At one frequency, a delay is a rotation
#
# Transform each trace along time. A delay of $p$ samples multiplies the spectrum by
# $e^{-i \omega p}$, whether or not $p$ is whole. So at each frequency $\omega$,
#
# $$D(x) = W z^x, \qquad z = e^{-i \omega p}$$
#
# where $W$ is the wavelet's spectrum. Each trace is the one before it times $z$, whatever the
# wavelet.
#
# The values $D(0), D(1), \dots$ at one frequency are called a **frequency slice**. They are
# complex numbers, so we can draw them in the plane and join them in order.

# %%
frequency = 10  # the FFT bin at which the wavelet is strongest
_, axes = plt.subplots(1, 3, figsize=(7.6, 2.8), layout="constrained")
cases = {"One event": dipping, "Two events": clean, "Noise": noise}
for ax, (name, data) in zip(axes, cases.items(), strict=True):
    values = np.fft.rfft(data)[:24, frequency]
    ax.plot(values.real, values.imag, "o-", markersize=3, linewidth=0.6)
    ax.set(title=name, xlabel="Real part", xlim=(-12, 12), ylim=(-12, 12), aspect="equal")
axes[0].set_ylabel("Imaginary part")
plt.show()

# %% [markdown]
# Each dot is a trace. One event walks round a circle in equal steps, each a multiplication by $z$.
# Two events are one circular motion riding on another: fancier, but you could still guess the next
# dot. The noise is a scribble.
#
# ## Two events need two neighbours
#
# With two events, $D(x) = W_1 z_1^x + W_2 z_2^x$. The subtraction $D(x) - z_1 D(x - 1)$ wipes out
# the first event, and merely rescales the second. Subtracting again, with $z_2$, leaves nothing.
# Multiply the two steps out, and you have
#
# $$D(x) = (z_1 + z_2) D(x - 1) - z_1 z_2 D(x - 2)$$
#
# In the same way, any $L$ straight events obey
#
# $$D(x) = a_1 D(x - 1) + \cdots + a_L D(x - L)$$
#
# The weights $a_k$ are a **prediction filter**, and each is called a **tap**. We need not know the
# slopes to find them. The equation is linear in the taps and holds on trace after trace, so least
# squares will do.


# %%
def unpredictable(data: NDArray, length: int) -> float:
    """The share of one slice's energy that the best filter of this length fails to predict."""
    rows = sliding_window_view(np.fft.rfft(data)[:, frequency], length + 1)
    neighbours, targets = rows[:, :-1], rows[:, -1]
    taps = np.linalg.lstsq(neighbours, targets)[0]
    return float(np.linalg.norm(targets - neighbours @ taps) / np.linalg.norm(targets)) ** 2


print("Share of the energy left unpredicted")
print(f"{'taps':12}" + "".join(f"{length:8}" for length in (1, 2, 3, 4)))
for name, data in cases.items():
    print(f"{name:12}" + "".join(f"{unpredictable(data, length):8.1%}" for length in (1, 2, 3, 4)))

# %% [markdown]
# One tap predicts one event perfectly, and two taps predict two. Most of the noise stays
# unpredicted, even with four.
#
# ## Build it
#
# One more idea makes this a good denoiser. Read from right to left, an event turns the other way,
# by $1 / z$. As $z$ lies on the unit circle, that is its complex conjugate. So the conjugate
# filter predicts each trace from the traces *after* it.
#
# This gives twice the equations to fit, and two predictions to average. It also reaches the first
# traces, which have nothing before them.


# %%
def fx_predict(data: NDArray, length: int) -> NDArray:
    """Replace each frequency slice by the mean of its forward and backward predictions."""
    spectrum = np.fft.rfft(data)
    total = np.zeros_like(spectrum)
    for f, values in enumerate(spectrum.T):
        # Each row is a sample, then its neighbours, nearest first.
        forward = sliding_window_view(values, length + 1)[:, ::-1]
        backward = sliding_window_view(values.conj(), length + 1)
        rows = np.concatenate([forward, backward])
        taps = np.linalg.lstsq(rows[:, 1:], rows[:, 0])[0]
        total[length:, f] += forward[:, 1:] @ taps
        total[:-length, f] += (backward[:, 1:] @ taps).conj()
    predictions = np.zeros((len(data), 1))  # how many each trace got: one near an edge, else two
    predictions[length:] += 1
    predictions[:-length] += 1
    return np.fft.irfft(total / predictions, data.shape[1])


def show(data: NDArray, result: NDArray, truth: NDArray) -> None:
    """Draw the input, what was kept and what was removed, on one grey scale."""
    _, axes = plt.subplots(1, 3, figsize=(7.6, 3), layout="constrained", sharey=True)
    section(axes[0], data, clip=1, title=f"Input: {snr(truth, data):.1f} dB")
    section(axes[1], result, clip=1, title=f"Kept: {snr(truth, result):.1f} dB")
    section(axes[2], data - result, clip=1, title="Removed")
    plt.show()


denoised = fx_predict(noisy, length=4)
show(noisy, denoised, clean)

# %% [markdown]
# The middle panel is much quieter, and both events survive. Now look at the right panel, the input
# minus the result. It should look like noise, and mostly it does. But look hard, and you can find
# a ghost of each event. Exercise 3 explains it.
#
# Make a habit of that third panel. Real data has no clean version to score against, but a wanted
# event in the removed noise is always a sign of damage.
#
# You have built **f-x deconvolution** (Canales, 1984), named for its axes, frequency and distance.
# The library's `fx_decon` can also work in windows, and can steady the fit by adding a little to
# the diagonal of the normal equations (`prewhitening`). With both switched off, it must agree with
# ours. We score one against the other: 80 dB means a difference of one part in ten thousand.

# %%
fast = fx_decon(noisy, length_x=4, window_x=nx, window_t=nt, prewhitening=0)
print(f"agreement: {snr(denoised, fast):.0f} dB")
assert snr(denoised, fast) > 80

# %% [markdown]
# ## The settings
#
# **How many taps?** Two were enough for two clean events. In noise, more taps average more
# neighbours, which helps. But every tap is also a free parameter, with which least squares can fit
# the noise by chance.
#
# **How wide a window?** The taps assume straight events, and real events curve. The usual answer
# is to cut the section into overlapping windows, in each of which a curve is nearly straight. Let
# us try both settings, on our straight events and on a curved one.

# %%
arch = event(25 + 0.09 * (x - 30) ** 2)
lengths, widths = [1, 2, 3, 4, 6, 8, 12, 16, 24], [6, 8, 12, 16, 24, 40, 60]
_, axes = plt.subplots(1, 2, figsize=(7.6, 2.8), layout="constrained")
scores = [snr(clean, fx_decon(noisy, length_x=n, window_x=nx, window_t=nt)) for n in lengths]
axes[0].plot(lengths, scores, "o-")
axes[0].set(title="Straight events, one window", xlabel="length_x (taps)", ylabel="SNR (dB)")
for name, truth in {"Straight": clean, "Curved": arch}.items():
    results = [fx_decon(truth + noise, length_x=2, window_x=n, window_t=nt) for n in widths]
    axes[1].plot(widths, [snr(truth, result) for result in results], "o-", label=name)
axes[1].set(title="Two taps", xlabel="window_x (traces)")
axes[1].legend()
plt.show()

# %% [markdown]
# On the left, the best filter has more taps than there are events. Longer still, and the score
# falls as the taps fit the noise.
#
# On the right, straight events like a wide window, which gives the most equations for each tap.
# The curved event does best in between: a narrow window fits the noise, and a wide one holds too
# many slopes. You will meet this trade in every method.
#
# ## Where it fails
#
# The filter does not know signal from noise. It knows only predictable from unpredictable, and
# those are not always the same thing.
#
# Here is a section with a curved event that we want, and a straight one that we do not, such as a
# wave that ran along the surface. There is no random noise at all.

# %%
unwanted = event(60 + 1.0 * x)
mixed = arch + unwanted
show(mixed, fx_decon(mixed, length_x=2, window_x=nx, window_t=nt), arch)

# %% [markdown]
# Most of the unwanted event is kept, because it is predictable. Meanwhile much of the curve lands
# in the removed panel, its steep flanks most of all: two taps cannot follow so many slopes.
#
# A better predictor would not cure the first fault. The second is what the four papers are about,
# and each has its notebook:
#
# | lesson | its answer to curved events |
# |---|---|
# | 2 | Give every sample its own filter, and make the filters vary smoothly. |
# | 3 | Carry one filter through the section, and nudge it at each sample. |
# | 4 | Measure the slopes, and flatten the events first. |
# | 5 | Carry a filter through the frequency slices of a 3-D survey. |
#
# ## Real noise
#
# Our noise so far was the kindest sort: equally loud everywhere, and unrelated from trace to trace.
# A survey has worse.
#
# - Processing averages neighbouring traces, by **mixing** them or by **migration**, which moves
#   each echo to where it came from. That makes the noise partly predictable.
# - A faulty receiver records a **very noisy trace**, and a rough sea adds a low rumble called
# **swell**.
#   Least squares gives a few loud traces more weight than all the rest.
# - A receiver that records nothing leaves a **gap**, whose zeros the filter takes for data.
#
# The library's default method, `auto`, looks for the loud traces and the gaps first, and then
# measures the noise that remains at each frequency and slope. It takes only that random noise,
# unless we ask for more: `outliers=True` removes the loud traces' noise, and `interpolate=True`
# fills the gaps. Here are both methods on each kind.

# %%
layers = layered((120, 200))
faint = layers + gaussian_noise(layers.shape, sigma=0.3, seed=1)
kinds = {
    "Mixed": layers + mixed_noise(layers.shape, sigma=0.7, seed=2),
    "Migrated": layers + migrated_noise(layers.shape, sigma=0.7, seed=2),
    "Noisy traces": faint + wild_noise(layers.shape, sigma=5, seed=2),
    "Swell": faint + swell_noise(layers.shape, sigma=5, seed=2),
    "Gaps": faint * ~trace_runs(layers.shape, seed=2, share=0.25),
}
_, axes = plt.subplots(5, 3, figsize=(7.6, 11), layout="constrained", sharex=True, sharey=True)
for row, (kind, data) in zip(axes, kinds.items(), strict=True):
    repaired = auto(data, outliers=True, interpolate=True)
    results = {kind: data, "fx_decon": fx_decon(data), "auto": repaired}
    for ax, (name, result) in zip(row, results.items(), strict=True):
        section(ax, result, clip=2.5, title=f"{name}: {snr(layers, result):.1f} dB")
        ax.label_outer()
plt.show()

# %% [markdown]
# In the top two rows the noise looks like short events, and `fx_decon` keeps much of it. `auto`
# does better, but these rows stay the hardest: noise that has the signal's own slope and frequency
# cannot be told from it. In the other three rows the damage is confined to a few traces, so their
# neighbours can repair it.
#
# ## In the viewer
#
# Run `seisquiet view --model sigmoid/fx-decon`. Turn on the f-k spectrum, and press 1, 2 and 3: the
# events are lines there, and the noise is spread evenly.
#
# ## Exercises
#
# **1.** The filter knows the slopes, though we never gave them. Fit two taps to one slice of
# `clean`, and recover both slopes from the taps.
#
# **2.** Fit $L$ taps to $n$ equations of pure noise. What share of the noise's energy do you
# expect the prediction to hold? Test your guess.
#
# **3.** One event has power $S$ in a slice, and the noise has power $N$. Show that the best single
# tap shrinks from $z$ to $z S / (S + N)$. What does that do to the event?
#
# ### Solution 1
#
# The taps are $a_1 = z_1 + z_2$ and $a_2 = -z_1 z_2$, so $z_1$ and $z_2$ are the roots of
# $z^2 - a_1 z - a_2$. The angle of each root is $-\omega p$.

# %%
rows = sliding_window_view(np.fft.rfft(clean)[:, frequency], 3)[:, ::-1]
a1, a2 = np.linalg.lstsq(rows[:, 1:], rows[:, 0])[0]
omega = 2 * np.pi * frequency / nt
print("slopes:", np.sort(-np.angle(np.roots([1, -a1, -a2])) / omega).round(3))

# %% [markdown]
# These are the slopes with which we made the section.
#
# ### Solution 2
#
# Least squares projects the $n$ targets onto a space of $L$ dimensions. Our noise is *white*, each
# sample independent of the rest. It spreads its energy evenly over all $n$ dimensions, so about
# $L / n$ of it should land there. (Only about, since the neighbours are made of the same noise as
# the targets.)

# %%
draws = [gaussian_noise(clean.shape, sigma=1, seed=seed) for seed in range(100)]
for length in (2, 4, 8):
    share = 1 - np.mean([unpredictable(draw, length) for draw in draws])
    print(f"{length} taps: measured {share:.3f}, L / n = {length / (nx - length):.3f}")

# %% [markdown]
# This is why long filters and narrow windows both let noise through.
#
# ### Solution 3
#
# The best tap is the correlation of a sample with its neighbour, divided by the neighbour's power.
# Only the event is correlated, which gives $z S$. The power is $S + N$.

# %%
z, count = np.exp(-0.5j * omega), 20_000
real, imaginary = gaussian_noise((2, count), sigma=np.sqrt(0.5), seed=2)  # together, N = 1
for power in (10, 1, 0.1):
    values = np.sqrt(power) * z ** np.arange(count) + real + 1j * imaginary
    tap = np.vdot(values[:-1], values[1:]) / np.vdot(values[:-1], values[:-1])
    print(f"S = {power:4}: |tap| = {abs(tap):.2f}, S / (S + N) = {power / (power + 1):.2f}")

# %% [markdown]
# The event is turned down by that factor, and the weaker it is, the more it loses. This is the
# ghost that we saw in the removed noise. It is called **leakage**, and lesson 3
# tries to win it back.
