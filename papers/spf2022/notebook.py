# %% [markdown]
# # Lesson 5: Streaming through a cube
#
# A modern survey lays its receivers over a map, not along one line. Its data is a **cube**, with
# two axes of distance and one of time, and it can be far larger than a computer's memory.
#
# Liu and Zheng (2022) denoise a cube in one pass. They join two ideas that you have met: the
# frequency slices of lesson 1, and the nudged filter of lesson 3. The result is the f-x-y streaming
# prediction filter (SPF). Equation numbers below are theirs.

# %%
import math

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

from seisquiet import scoring
from seisquiet.figures import cube, section
from seisquiet.methods import fx_spf, fxy_spf, snr
from seisquiet.synthetics import gaussian_noise, qdome

plt.style.use("seisquiet.figures.style")


def show(panels: dict[str, NDArray]) -> None:
    """Draw two cubes side by side on one grey scale."""
    _, axes = plt.subplots(1, 2, figsize=(7.6, 3.6), layout="constrained")
    for ax, (title, data) in zip(axes, panels.items(), strict=True):
        cube(ax, data, clip=2.5, title=title)
    plt.show()


clean = qdome(shape=(40, 60, 100))  # lines (y), traces (x), samples (t)
clean /= clean.std()
noisy = clean + gaussian_noise(clean.shape, sigma=1.2, seed=1)
show({"Clean": clean, f"Noisy: {snr(clean, noisy):.1f} dB": noisy})

# %% [markdown]
# Each picture is a box, unfolded. The large face is one **line**, a section like those you know.
# The face on its right cuts across the lines. The face on top is a map of one instant. The blue
# hairs show where the cuts are made.
#
# The layers here are draped over a dome, so on the map they make arcs, like contours round a hill.
# Their slope changes from place to place, in both directions.
#
# ## A frequency slice is now a map
#
# Take the FFT of every trace, and keep one frequency. A plane event with slopes $p$ and $q$
# becomes a regular ripple:
#
# $$D(x, y) = W e^{-i \omega (p x + q y)}$$

# %%
frequency = 8
_, axes = plt.subplots(1, 2, figsize=(7.6, 2.6), layout="constrained")
for ax, (name, data) in zip(axes, {"Clean": clean, "Noisy": noisy}.items(), strict=True):
    values = np.fft.rfft(data)[..., frequency]
    section(ax, values.real.T, clip=50, colours="RdBu_r", title=f"{name}: real part of one slice")
    ax.set(xlabel="Trace", ylabel="Line", ylim=(-0.5, len(data) - 0.5))
plt.show()

# %% [markdown]
# The ripples bend, but in any small patch they are regular, so a value can be predicted from those
# around it. The noise is the speckle on top, which cannot.
#
# On a line, a trace had neighbours to the left and right (eq. 1 and 2 use only the left). On a map
# it has them all around. A square of five by five, less its centre, holds 24 neighbours, none more
# than two steps away in either direction. Put them in a vector $s$, and call the centre $d$. We
# want (eq. 3)
#
# $$s^T a \approx d$$
#
# ## The nudge, with complex numbers
#
# As before, this is one equation for many taps (eq. 4), so we tie the filter to those already
# found. Now three are next door: $a_f$ at the frequency below, $a_x$ at the trace before, and
# $a_y$ on the line before. We minimise (eq. 10)
#
# $$| d - s^T a |^2 + \lambda_f^2 \| a - a_f \|^2$$
#
# $$+ \lambda_x^2 \| a - a_x \|^2 + \lambda_y^2 \| a - a_y \|^2$$
#
# The three penalties act as one, which pulls towards a weighted mean (eq. 12):
#
# $$\lambda^2 = \lambda_f^2 + \lambda_x^2 + \lambda_y^2$$
#
# $$a_{\text{old}} = \frac{\lambda_f^2 a_f + \lambda_x^2 a_x + \lambda_y^2 a_y}{\lambda^2}$$
#
# The cheapest way to change $s^T a$ is to move $a$ along the complex conjugate $s^*$, because then
# every term of the sum pushes the same way: $s^T s^* = \| s \|^2$. So put
# $a = a_{\text{old}} + g s^*$, and minimise over the one number $g$. The result is eq. 14:
#
# $$g = \frac{d - s^T a_{\text{old}}}{\lambda^2 + \| s \|^2}, \qquad a = a_{\text{old}} + g s^*$$
#
# The denoised value is the new prediction, $s^T a$ (eq. 16).
#
# ## The path
#
# "The trace before" needs an order. If we read the map like a page, each new line would start with
# a filter from the far side of the survey. So the path **snakes**, as a plough does.


# %%
def snake(ny: int, nx: int) -> list[tuple[int, int]]:
    """Every (y, x): even lines left to right, odd lines back again."""
    return [(y, x if y % 2 == 0 else nx - 1 - x) for y, x in np.ndindex(ny, nx)]


ys, xs = np.transpose(snake(5, 9))
_, ax = plt.subplots(figsize=(5.6, 2.4), layout="constrained")
ax.plot(xs, ys, ".", color="0.6")
ax.plot(xs[:23], ys[:23], ".-", label="the path so far")
ax.plot(4, 2, "*", color="C1", markersize=14, label="here")
ax.plot(3, 2, "o", color="C2", markersize=8, label="the trace before")
ax.plot(4, 1, "s", color="C3", markersize=8, label="the line before")
ax.set(xlabel="Trace", ylabel="Line", yticks=range(5))
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
plt.show()

# %% [markdown]
# The filter at the star borrows *filters* from the circle and the square, and from the star itself
# one frequency lower. It reads *data* from all round, including the grey places that the path has
# yet to reach.
#
# ## Build it
#
# A filter that does not exist yet counts as zero, and beyond the edges the data is mirrored.


# %%
def stream(data: NDArray, lambda_f: float, lambda_x: float, lambda_y: float) -> NDArray:
    """Predict each value of each frequency slice from the 24 around it."""
    ny, nx, nt = data.shape
    spectrum = np.fft.rfft(data.astype(float))
    padded = np.pad(spectrum, ((2, 0), (2, 0), (0, 0)), "reflect")
    padded = np.pad(padded, ((0, 2), (0, 2), (0, 0)), "symmetric")
    damping = lambda_f**2 + lambda_x**2 + lambda_y**2
    filters, signal = np.zeros((ny, nx, 24), complex), np.zeros_like(spectrum)
    for f in range(spectrum.shape[-1]):
        a = np.zeros(24, complex)
        for y, x in snake(ny, nx):
            s = np.delete(padded[y : y + 5, x : x + 5, f], 12)  # the square, less its centre
            a_f = filters[y, x]  # not yet overwritten, so still from the frequency below
            a_y = filters[y - 1, x] if y > 0 else 0
            old = (lambda_f**2 * a_f + lambda_x**2 * a + lambda_y**2 * a_y) / damping  # eq. 12
            g = (spectrum[y, x, f] - s @ old) / (damping + np.vdot(s, s).real)
            a = filters[y, x] = old + g * s.conj()  # eq. 14
            signal[y, x, f] = s @ a  # eq. 16
    return np.fft.irfft(signal, nt)


# %% [markdown]
# Python loops are slow, so we run ours on a corner of the cube, and compare it with the library's
# compiled `fxy_spf`.
#
# As in lesson 3, $\lambda$ competes with the length of $s$. By Parseval's theorem, the mean of
# $| D |^2$ over a trace's spectrum is the trace's sum of squares, which gives us a typical length.

# %%
size = float(np.sqrt(24 * np.mean(np.sum(noisy**2, axis=-1))))
lambdas = {"lambda_f": 0.3 * size, "lambda_x": 2.5 * size, "lambda_y": 2.5 * size}
settings = {"reach_x": 2, "reach_y": 2, "warmup": 0, **lambdas}

corner = noisy[:12, :16, :64]
agreement = snr(stream(corner, **lambdas), fxy_spf(corner, **settings))
print(f"agreement: {agreement:.0f} dB")
assert agreement > 80

# %% [markdown]
# ## What the third dimension buys
#
# Now the whole cube. For comparison, `fx_spf` is the 2-D filter of eq. 2, which takes each line
# alone. We give it the same rule for $\lambda$, scaled to its four taps.

# %%
size_2d = size * np.sqrt(4 / 24)
by_line = fx_spf(noisy, length_x=4, lambda_f=0.3 * size_2d, lambda_x=2.5 * size_2d)
cold = fxy_spf(noisy, **settings)
show(
    {
        f"Line by line: {snr(clean, by_line):.1f} dB": by_line,
        f"In 3-D: {snr(clean, cold):.1f} dB": cold,
    }
)

# %% [markdown]
# On the left, the filter has few neighbours to average, and the result is grainy. Its side face
# and map are streaky too, for each line was filtered with no regard to the next. On the right, the
# layers are smooth on all three faces.
#
# One flaw remains. The filter starts from nothing, so the first lines come out weak. You can just
# see it at the left of the side face, and the next plot makes it plain.
#
# ## The settings
#
# That flaw has a cheap cure, the **warm-up**. First run the filter backwards over the opening
# lines, and throw the output away. It then arrives at line zero already trained. The paper's text
# does not mention this, but its best result depends on it, as the report shows.

# %%
_, ax = plt.subplots(figsize=(6, 2.8), layout="constrained")
for warmup in (0, 5, 20):
    result = fxy_spf(noisy, **settings | {"warmup": warmup})
    scores = [snr(truth, line) for truth, line in zip(clean, result, strict=True)]
    ax.plot(scores, label=f"warmup = {warmup}: {snr(clean, result):.1f} dB in all")
ax.set(xlabel="Line", ylabel="SNR of the line (dB)")
ax.legend()
plt.show()

# %% [markdown]
# Without a warm-up, the score starts low and climbs as the filter learns. With one, the first
# lines are far better. Further in, the curves merge, because the filter forgets how it began.
#
# Next, the three $\lambda$s. First we scale them all together. Then we change the share of
# $\lambda_y$, and of $\lambda_f$, while the total $\lambda$ stays fixed.


# %%
def with_share(name: str, ratio: float) -> dict[str, float]:
    """Set one λ to this multiple of λx, then scale all three back to their old total."""
    changed = lambdas | {name: ratio * lambdas["lambda_x"]}
    scale = math.hypot(*lambdas.values()) / math.hypot(*changed.values())
    return {key: scale * value for key, value in changed.items()}


settings["warmup"] = 20
factors = np.geomspace(0.1, 10, 7)
sweeps = {
    "All three, as a multiple of ours": [{k: f * v for k, v in lambdas.items()} for f in factors],
    "λy / λx": [with_share("lambda_y", f) for f in factors],
    "λf / λx": [with_share("lambda_f", f) for f in factors],
}
_, axes = plt.subplots(1, 3, figsize=(7.6, 2.5), layout="constrained", sharey=True)
for ax, (label, changes) in zip(axes, sweeps.items(), strict=True):
    ax.semilogx(factors, [snr(clean, fxy_spf(noisy, **settings | c)) for c in changes], "o-")
    ax.set_xlabel(label)
    ax.xaxis.set_major_formatter("{x:g}")
axes[0].set_ylabel("SNR (dB)")
plt.show()

# %% [markdown]
# - **Together**, they set how fast the filter learns. Too small, and it fits the noise. Too large,
#   and it cannot keep up with the events.
# - **Across lines**, the best tie is about as firm as that along them. The filter then learns from
#   a patch of the map, and not from a thin strip.
# - **Across frequencies**, the tie should be weak. The ripple's wavelength changes with frequency,
#   and so does the strength of the signal, so the filter from the slice below is a poorer guide.
#
# The square's half-widths are `reach_x` and `reach_y`. A larger square averages more traces, but
# it costs more and has more taps to learn. We scale $\lambda$ with the length of $s$, to keep the
# comparison fair.

# %%
for reach in (1, 2, 3, 5):
    taps = (2 * reach + 1) ** 2 - 1
    scaled = {name: value * math.sqrt(taps / 24) for name, value in lambdas.items()}
    result = fxy_spf(noisy, reach_x=reach, reach_y=reach, warmup=20, **scaled)
    print(f"reach {reach}: {taps:3} taps, {snr(clean, result):.1f} dB")

# %% [markdown]
# The step from one to two is well worth its cost. Beyond that, many more taps change the score
# little.
#
# ## Where it fails
#
# The filter assumes that a trace resembles its neighbours. Let us make that false, by dropping the
# layers a little in a zone only two traces wide. In one cube the zone is a long trench, which
# crosses every line. In another it is a pit, which touches only two. To see the damage plainly, we
# add no noise.

# %%
trench, pit = clean.copy(), clean.copy()
trench[:, 29:31] = np.roll(clean[:, 29:31], 5, axis=-1)
pit[19:21] = trench[19:21]

_, axes = plt.subplots(1, 3, figsize=(7.6, 3), layout="constrained", sharey=True)
section(axes[0], trench[20], clip=2.5, title="Line 20, in both cubes")
for ax, (name, data) in zip(axes[1:], {"trench": trench, "pit": pit}.items(), strict=True):
    section(ax, (data - fxy_spf(data, **settings))[20], clip=2.5, title=f"Removed: {name}")
plt.show()

# %% [markdown]
# On this line the two cubes are identical, yet they fare differently. The trench can be predicted
# from the lines on either side, so less of it is removed. The pit resembles almost nothing around
# it, and is thrown out as if it were noise.
#
# Small, isolated features are the price of every prediction filter. If they are what you are
# looking for, study the removed noise.
#
# ## In the viewer
#
# Run `seisquiet view --model qdome/fxy-spf`, which opens at the paper's settings. Press **Pin**,
# choose `fx-spf`, and toggle between them on a time slice.
#
# ## Score your own filter
#
# The function below filters a cube along x, then along y, and averages the two results. `score`
# runs it on the paper's qdome, and sets it beside the f-x SPF, with the paper's own number. Its row
# has a star. Put your own idea in its place. Then add `"fxy_spf"` to `beside`: can you match it?


# %%
def my_filter(cube: NDArray) -> NDArray:
    along_y = fx_spf(cube.swapaxes(0, 1)).swapaxes(0, 1)
    return (fx_spf(cube) + along_y) / 2


print(scoring.score(my_filter, "qdome", beside=["fx_spf"]))

# %% [markdown]
# ## Exercises
#
# **1.** Check eq. 14 against a direct least-squares solution of eq. 9, which puts the sample's
# equation on top of the three ties. Then leave out the conjugate, and see whether the check
# notices.
#
# **2.** One pass is cheap, so why not filter the result again? The paper warns that this weakens
# the signal. Measure that over four passes. Does the SNR ever gain?
#
# **3.** A survey has 1000 lines of 1000 traces, and 500 frequencies. An iterative method holds a
# filter for every value. How much memory is that, and how little does a streaming filter need?
#
# ### Solution 1

# %%
real, imaginary = np.random.default_rng(0).standard_normal((2, 4, 24))
s, *neighbours = real + 1j * imaginary
d, ties = 1 + 2j, np.array([0.5, 3.0, 2.0])

matrix = np.vstack([s, *(tie * np.eye(24) for tie in ties)])
target = np.hstack([d, *(tie * a for tie, a in zip(ties, neighbours, strict=True))])
direct = np.linalg.lstsq(matrix, target)[0]

old = np.average(neighbours, axis=0, weights=ties**2)
g = (d - s @ old) / (ties @ ties + np.vdot(s, s).real)
print(f"with the conjugate: off by {np.abs(old + g * s.conj() - direct).max():.0e}")
print(f"without it:         off by {np.abs(old + g * s - direct).max():.0e}")
assert np.allclose(old + g * s.conj(), direct)

# %% [markdown]
# ### Solution 2
#
# Split each result into a multiple of the clean cube, and whatever is left over.

# %%
result = noisy
for count in range(1, 5):
    result = fxy_spf(result, **settings)
    kept = np.vdot(result, clean) / np.vdot(clean, clean)
    rest = np.std(result - kept * clean)
    print(
        f"pass {count}: signal × {kept:.2f}, the rest {rest:.3f}, SNR {snr(clean, result):.1f} dB"
    )

# %% [markdown]
# Not on this cube. Each pass turns the signal down a little more. The rest grows too, for it holds
# the distortion of the signal as well as the noise that is left.
#
# ### Solution 3
#
# Our loop keeps one slice of filters, as the paper does (its Table 1). But it needs the whole cube
# at hand, since frequency is its outer loop.
#
# Any order will do that visits a filter's three neighbours before the filter itself. With the
# *lines* as the outer loop, only one line of filters and five lines of data are needed at a time.
# That is how the library filters a file larger than memory.

# %%
ny, nx, nf, taps = 1000, 1000, 500, 24
counts = {"every filter": ny * nx * nf, "one slice": ny * nx, "one line": nx * nf}
for name, count in counts.items():
    print(f"{name:13}{count * taps * np.dtype(np.complex64).itemsize / 1e9:7.2f} GB")

# %% [markdown]
# ## Next
#
# So far we chose settings by scoring against the clean data, which real surveys do not have.
# Lesson 6 does without it.
