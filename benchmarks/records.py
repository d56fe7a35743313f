"""Records drawn at random from a wide population, and the harm that a method does to them.

They owe nothing to ``synthetics``, on whose models the methods were developed. Time is counted in
periods of the wavelet, and distance in traces.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter, maximum_filter1d, uniform_filter1d
from scipy.signal import hilbert

from .wavefields import KINDS, shot, spread

_MOST_SAMPLES = 150_000
_CLEAR = 30  # Signal stands clear of the noise if it has this multiple of its power, or 15 dB.


class Record(NamedTuple):
    """Clean data, the same with noise, the samples in a period, and a description."""

    clean: NDArray
    noisy: NDArray
    period: float
    label: str


class Harm(NamedTuple):
    """What a method did to a record.

    ``erased`` is the share of the clear signal that came back more than half wrong, and ``peak``
    the largest ratio of a sample to the input's peak nearby. ``gain`` is the rise in SNR, in dB.
    """

    erased: float
    peak: float
    gain: float

    @property
    def erases(self) -> bool:
        """Whether more than a thousandth of the clear signal was erased."""
        return self.erased > 0.001

    @property
    def invents(self) -> bool:
        """Whether a sample is more than twice the input's peak nearby."""
        return self.peak > 2

    @property
    def worsens(self) -> bool:
        """Whether the result is worse than the input by more than 0.5 dB."""
        return self.gain < -0.5


FAULTS = "erases", "invents", "worsens"


def draw(seed: int) -> Record:
    """One record. A quarter are cubes, a third are finely sampled, and half have little noise.

    A quarter have statics, uneven gains and reversed traces, and a fifth are clipped or turned into
    envelopes. All of that counts as signal.
    """
    random = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    period = spread(random, 25, 200) if random.random() < 1 / 3 else spread(random, 6, 25)
    ny = int(random.integers(4, 13)) if random.random() < 1 / 4 else 1
    nx = round(spread(random, 10, 150 if ny == 1 else 40))
    length = max(min(spread(random, 14, 70), _MOST_SAMPLES / (ny * nx * period)), 12)
    nt = round(length * period)

    # Frequencies are multiples of the wavelet's. Events fade out before they can wrap round.
    f = np.fft.rfftfreq(3 * nt) * period
    f = f[f < 12]
    y, x = np.indices((ny, nx, 1))[:2].astype(float)
    spectrum = np.zeros((ny, nx, len(f)), complex)
    for time, size in kind(random, y, x, length, f):
        fade = np.cos(np.pi / 2 * np.clip(np.abs(time / length - 0.5) - 0.5, 0, 1)) ** 2
        spectrum += fade * size * np.exp(-2j * np.pi * f * time)
    wavelet, name = _wavelet(random, f)
    if random.random() < 1 / 4:
        spectrum *= _uneven_ground(random, x.shape, f)
        name = f"uneven traces, {name}"
    clean = np.fft.irfft(spectrum * wavelet, 3 * nt)[..., :nt]
    if (chance := random.random()) < 0.1:
        limit = spread(random, 0.02, 0.5) * np.abs(clean).max()
        clean, name = clean.clip(-limit, limit), f"clipped, {name}"
    elif chance < 0.2:
        clean, name = np.abs(hilbert(clean)), f"envelope, {name}"

    noise, colour = random.standard_normal(clean.shape), "white"
    if random.random() < 1 / 3:
        noise, colour = gaussian_filter(noise, (0, 0, period / 12)), "band-limited"
    decibels = random.choice([-5, 0, 5, 10, 20, 20, 30, 30])
    loud = np.quantile(_power(clean, period), 0.9 if kind is shot else 0.7)
    level = np.sqrt(max(min(loud, np.mean(clean**2)), 1e-4 * np.mean(clean**2)))
    clean, noise = clean / level * 10 ** (decibels / 20), noise / noise.std()
    shape = (nx, nt) if ny == 1 else (ny, nx, nt)
    label = f"{kind.__name__} {shape}, {name} of period {period:.0f}, {colour} at {decibels:+} dB"
    pair = (part.reshape(shape).astype(np.float32) for part in (clean, clean + noise))
    return Record(next(pair), next(pair), period, label)


def harm(denoise: Callable[[NDArray], NDArray], record: Record) -> Harm:
    """Run a method on a record, whose noise has unit power."""
    clean, noisy, period, _ = record
    result = denoise(noisy)
    signal, error = _power(clean, period), _power(result - clean, period)
    clear = signal > _CLEAR
    erased = np.sum(clear & (error > signal / 4)) / max(clear.sum(), 1)
    peak = np.max(np.abs(result) / maximum_filter1d(np.abs(noisy), round(4 * period)))
    gain = 10 * np.log10(np.mean(np.square(noisy - clean)) / np.mean(np.square(result - clean)))
    return Harm(float(erased), float(peak), float(gain))


def _uneven_ground(random: Generator, shape: tuple[int, ...], f: NDArray) -> NDArray:
    """Each trace's response: a static of up to a fifth of a period or so, a gain and a polarity."""
    statics = random.normal(0, spread(random, 0.01, 0.2), shape)
    gains = random.lognormal(0, spread(random, 0.03, 0.4), shape)
    signs = np.where(random.random(shape) < random.choice([0, 0.04]), -1, 1)
    return signs * gains * np.exp(-2j * np.pi * f * statics)


def _wavelet(random: Generator, f: NDArray) -> tuple[NDArray, str]:
    wavelets = {
        "Ricker": f**2 * np.exp(-(f**2)),
        "Ormsby": np.interp(f, [0.15, 0.35, 1.5, 2.2], [0, 1, 1, 0]),
        "Berlage": (2 + 2j * np.pi * (f - 1)) ** -3 - (2 + 2j * np.pi * (f + 1)) ** -3,
    }
    name = str(random.choice(list(wavelets)))
    geophone = (1j * f / (1j * f + 0.15)) ** 2  # No instrument records a constant.
    return wavelets[name] * geophone, name


def _power(data: NDArray, period: float) -> NDArray:
    return uniform_filter1d(np.square(data, dtype=float), round(2 * period)).clip(0)
