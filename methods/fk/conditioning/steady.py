"""Steady noise on each trace: a constant bias, and the lines of hum and machines.

Each is fitted by least squares, with little weight where the trace is loud. An arrival then adds
nothing to the fit, and what is fitted in the quiet moments is taken from under the arrivals too.
"""

from collections.abc import Sequence

import numpy as np
import scipy.fft
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from ....core.arrays import TINY, Samples
from ....core.parts import by_traces
from ....core.threads import in_parallel
from ...operators.patches import windows
from ...operators.running import running_mean
from ..frames import Mask
from ..sampling import sampled_traces
from ..windows.layout import taper

_BIAS_AGREEMENT = 0.7  # The two halves of the traces must agree this well on a bias.
_LEAST_BIAS = 0.02  # It must have this share of the power of the traces' quiet moments.

_SEARCHED = 2048  # Lines are sought in so many samples.
_FEWEST_CYCLES = 8  # With fewer, a line cannot be told from an arrival.
_NEARBY = 31  # A line is compared with this many frequencies around it.
_LEAST_EXCESS = 2.5  # It has this multiple of their median power.
_FINE = 32  # Its frequency is found to this part of the spacing of the spectrum.
_PARTS = 4  # It keeps its size and phase through this many parts of the traces:
_STEADY = 0.6  # one sinusoid has this share of the power that one for each part has,
_EVEN = 0.3  # and no part has under this share of the strongest part's.
_FIT_CYCLES, _FIT_SAMPLES = 64, 512  # The mains drift, so a fit spans only the longer of these.
_BESIDE = 2, 3, 4  # So many cycles away from a line, a fit shows what the signal gives.
_WIDTH = 32  # The signal's dips hold over this many traces.
_SIGNAL_RANGE = 4  # At one dip it has no more than this multiple of the power that is expected.
_UNSHARED = 0.2  # A pilot misses less than this share of the power of the signal's own lines.


def quiet_weights(traces: Samples, live: Mask, span: int) -> Samples:
    """Weights of up to 1, which fall smoothly where traces are louder than they usually are."""
    power = running_mean(running_mean(np.square(traces), [span]), [span])
    coarse = np.sort(np.where(live, power, np.inf)[..., :: span // 2 + 1])
    middle = np.isfinite(coarse).sum(axis=-1, keepdims=True) // 2
    usual = np.nan_to_num(np.take_along_axis(coarse, middle, -1), posinf=0) + np.float32(TINY)
    return live * usual / np.maximum(power, usual)


def has_bias(traces: Samples, live: Mask, span: int) -> bool:
    """Whether the early and the late halves of these traces rest at the same levels."""
    centred, weights = _centred(traces, live, span)
    half = traces.shape[-1] // 2
    rest = _mean(np.square(centred), weights)
    early, late = (_level(traces[:, part], weights[:, part]) for part in np.s_[:half, -half:])
    power = (early**2 + late**2) / 2
    shared, whole = (np.mean(part / (rest + power + TINY)) for part in (early * late, power))
    return bool(shared > _BIAS_AGREEMENT * whole and shared > _LEAST_BIAS)


def biases(cube: Samples, live: Mask, span: int) -> Samples:
    """The level at which each trace rests, as ``(y, x, 1)``.

    If the levels differ only by chance, they are all the same.
    """

    def of(traces: Samples, own: Mask) -> Samples:
        return _level(traces, _centred(traces, own, span)[1])

    levels, some = by_traces(of, cube, live), sampled_traces(live.any(axis=-1))
    usual = np.median(levels[live.any(axis=-1)])
    differ = has_bias((cube[some] - usual) * live[some], live[some], span)
    return levels if differ else np.full_like(levels, usual)


def find_lines(misfit: Samples, pilot: Samples, live: Mask, span: int) -> list[float]:
    """The frequencies of the lines in some traces, in cycles a sample, strongest first.

    They are sought in the ``misfit`` to a ``pilot``, since layers that run from trace to trace have
    peaks in their spectrum too.
    """
    start = max(misfit.shape[-1] - _SEARCHED, 0) // 2
    searched = np.s_[:, start : start + _SEARCHED]
    misfit, pilot, live = misfit[searched], pilot[searched], live[searched]
    nt = misfit.shape[-1]
    if nt < 2 * _NEARBY:
        return []
    weights = quiet_weights(misfit, live, span)
    tapered = misfit * weights * taper(nt, 2)
    tapered /= np.linalg.norm(tapered, axis=-1, keepdims=True) + TINY
    power = np.mean(np.abs(scipy.fft.rfft(tapered)) ** 2, axis=0)
    stands_out = power > _LEAST_EXCESS * median_filter(power, _NEARBY, mode="mirror")
    is_peak = (power >= np.roll(power, 1)) & (power > np.roll(power, -1))
    peaks = np.flatnonzero(stands_out & is_peak & (np.arange(len(power)) >= _FEWEST_CYCLES))
    found = []
    for peak in peaks[np.argsort(-power[peaks])]:
        tried = (peak + np.linspace(-1, 1, 2 * _FINE + 1)) / nt
        sums = np.einsum("xt,ft->xf", tapered, _phasors(tried, nt))
        frequency = float(tried[np.sum(np.abs(sums) ** 2, axis=0).argmax()])
        if frequency < 0.5 - 1 / nt and _is_steady(misfit, weights, frequency):
            found.append(frequency)
    if not found:
        return found
    # Evenly spaced layers have lines too. Those are in the pilot, and run on from trace to trace.
    missed, kept = (_amplitudes(part, weights, _phasors(found, nt)) for part in (misfit, pilot))
    whole = missed + kept
    energy = np.vdot(whole, whole).real
    is_in_pilot = np.vdot(missed, missed).real < _UNSHARED * energy
    runs_on = np.abs(np.sum(whole[1:] * whole[:-1].conj(), axis=0)).sum() > energy / 2
    return [] if is_in_pilot and runs_on else found


def lines(cube: Samples, live: Mask, frequencies: Sequence[float], span: int) -> Samples:
    """The sinusoids of these frequencies in each trace, less what the signal has of them."""

    def of(traces: Samples, own: Mask) -> Samples:
        rest = traces
        for _ in range(2):  # The hum itself hides which moments are quiet, until it is gone.
            weights, rest = quiet_weights(rest, own, span), traces.copy()
            for frequency in frequencies:
                length = max(round(_FIT_CYCLES / frequency), _FIT_SAMPLES)
                line = np.zeros_like(traces)
                for part, share in windows(traces.shape[-1], length):
                    line[:, part] += share * _fitted(rest[:, part], weights[:, part], frequency)
                rest -= line * own
        return traces - rest

    return np.array(in_parallel(lambda y: of(cube[y], live[y]), range(len(cube))))


def _fitted(traces: Samples, weights: Samples, frequency: float) -> Samples:
    """One line in a row of traces.

    The signal has a part at its frequency too. That part has the dips which the frequencies beside
    it have, so a Wiener filter across the traces finds it, and it is left in.
    """
    nt = traces.shape[-1]
    phasor = _phasors([frequency], nt)
    amplitudes = _amplitudes(traces, weights, phasor)
    beside = _phasors(frequency + np.array([*_BESIDE, *np.negative(_BESIDE)]) / nt, nt)
    others = _amplitudes(traces - (amplitudes * phasor.conj()).real, weights, beside)
    signal = np.zeros_like(amplitudes)
    for part, share in windows(len(traces), _WIDTH):
        root = np.sqrt(share)[:, None]
        own, other = (
            scipy.fft.fft(root * each[part], 2 * _WIDTH, 0) for each in (amplitudes, others)
        )
        expected = np.mean(np.abs(other) ** 2, axis=1, keepdims=True)
        hum = np.maximum(
            2 * np.median(np.abs(own) ** 2), np.abs(own) ** 2 - _SIGNAL_RANGE * expected
        )
        signal[part] += (
            root * scipy.fft.ifft(own * expected / (expected + hum + TINY), axis=0)[: len(root)]
        )
    # A trace on which the line is no stronger than its other frequencies has none.
    power, by_chance = np.abs(amplitudes) ** 2, np.mean(np.abs(others) ** 2, axis=1, keepdims=True)
    sure = np.maximum(1 - np.square(2 * by_chance / (power + by_chance + TINY)), 0)
    return (sure * (amplitudes - signal) * phasor.conj()).real


def _is_steady(traces: Samples, weights: Samples, frequency: float) -> bool:
    (phasor,) = _phasors([frequency], traces.shape[-1])
    parts = np.array_split(np.arange(traces.shape[-1]), _PARTS)
    each = np.hstack([_amplitudes(traces[:, k], weights[:, k], phasor[None, k]) for k in parts])
    # A trace counts for as much as the line dominates it.
    each /= np.sqrt(
        _mean(np.square(traces), weights) + np.mean(np.abs(each) ** 2, 1, keepdims=True) + TINY
    )
    powers, steady = np.mean(np.abs(each) ** 2, axis=0), np.mean(np.abs(each.mean(axis=1)) ** 2)
    return bool(steady > _STEADY * powers.mean() and powers.min() > _EVEN * powers.max())


def _phasors(frequencies: Sequence[float] | NDArray, nt: int) -> NDArray[np.complex64]:
    return np.exp(-2j * np.pi * np.outer(frequencies, np.arange(nt))).astype(np.complex64)


def _amplitudes(traces: Samples, weights: Samples, phasors: NDArray) -> NDArray:
    sums = np.einsum("xt,ft->xf", traces * weights, phasors)
    return 2 * sums / (weights.sum(axis=-1, keepdims=True) + TINY)


def _centred(traces: Samples, live: Mask, span: int) -> tuple[Samples, Samples]:
    """The traces less their means, and the weights of their quiet moments."""
    centred = (traces - _mean(traces, live)) * live
    return centred, quiet_weights(centred, live, span)


def _level(traces: Samples, weights: Samples) -> Samples:
    """The weighted mean under a taper, which keeps out the wavelets that the ends have cut."""
    return _mean(traces, weights * taper(traces.shape[-1]))


def _mean(traces: Samples, weights: NDArray) -> Samples:
    total = np.einsum("xt,xt->x", traces, weights)[:, None]
    return total / (weights.sum(axis=-1, keepdims=True, dtype=np.float32) + np.float32(TINY))
