"""Keep to the noise: give back whatever the filter removed that does not behave as noise does.

The filter takes for noise what does not line up from trace to trace. Steep, aliased and near-source
arrivals fail that test, and so do codas. So this stage does not use it. It looks at what was
removed, in each band of each frame, and asks two other things of it:

- Noise lasts. What rises above the ceiling of ``lasting.py`` is an arrival.
- Noise is unrelated to the signal. What is a filtered copy of what was kept is part of that signal.
  This is the test of local signal-and-noise orthogonalisation (Chen and Fomel, 2015).

If many arrivals are found, or a moment that is far quieter than the ceiling, the filter has shown
that it cannot follow this signal. Such a record is in doubt. Even its quietest frames may hold
signal, so the ceiling is lowered, and loud frames are left as they came.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import TINY, Samples
from ...core.parts import by_lines, by_traces
from ..operators.running import running_mean
from ..simd.lanes16 import LANES
from .frames import (
    FALSE_ALARMS,
    LEAST_EXCESS,
    NEIGHBOURHOOD,
    Frames,
    Mask,
    on_traces,
    without_steps,
)
from .lasting import never_undone, noise_ceiling, under_quietest
from .sampling import sampled_traces
from .spectra import Spectra
from .tapers import clear_of_tapers

_FALSE_ARRIVALS = 1e-3  # Noise passes for an arrival on most of the traces this often.
_POOLED = 5, 3  # Faint losses are sought in the mean over this many traces and frames.
_TOO_QUIET = 0.1  # The quietest frame is lower than its noise by chance, but this seldom more so.
_MOSTLY_SIGNAL = 0.15  # If arrivals fill this share of a band's frames, the later ones are suspect.
_MANY_ARRIVALS = 0.015  # If they cover this share of all the noise, the doubt starts to rise.
_DEEP_PAUSE = 7  # It also does if a moment is this many times as quiet as the noise seems to be.
_BY_GAIN = 0.6  # A gain may explain this share of a rise that is never undone.
_LOUD = 5, 50  # Loud frames get back a share of 0 to 1 over these multiples of the noise.
_CLEAR = 3  # What was kept is more signal than noise if it has this multiple of what was removed.
_COPY_FRAMES = 9  # A copy of it keeps its phase for this many frames.
# Over the pooled traces, and over a whole neighbourhood, a copy shows at these squared coherences.
_CLEAR_COPY, _FAINT_COPY = 0.1, 0.065  # All is given back at twice as much.
_MOST_COHERENCE = 0.4  # No trace counts for more in a neighbourhood, so that a few cannot decide.


def bounded(noise: Samples, data: Samples, frames: Frames, filtered: Mask) -> Samples:
    """The ``noise`` that the filter found in some ``data``, less whatever may be signal.

    Only the frames that were ``filtered``, and not set aside, show how loud the noise is.
    """

    def measure(removed: Samples, given: Samples) -> tuple[Samples, ...]:
        spectra, whole = frames.spectra(removed), frames.spectra(given)
        power = frames.in_bands(spectra)
        coherence = _coherence(frames, power, spectra, whole - spectra)
        return power, frames.in_bands(whole), coherence

    def bound(removed: Samples, share: Samples) -> Samples:
        traces, result = share.any(axis=(1, 2)), removed.copy()
        result[traces] -= frames.scaled(removed[traces], share[traces])
        return result

    frames = frames.for_noise_like(noise[sampled_traces(filtered.any(axis=(2, 3)))])
    *powers, coherence = by_traces(measure, noise, data, together=LANES)
    power, given = map(frames.without_holes, powers)
    measures = data, power, given, coherence, filtered, clear_of_tapers(frames, data)
    share = by_lines(functools.partial(_share_of_signal, frames), *measures)
    return by_traces(bound, noise, share, together=LANES)


def _share_of_signal(
    frames: Frames,
    data: Samples,
    power: Samples,
    given: Samples,
    copy: Samples,
    filtered: Mask,
    is_whole: Mask,
) -> Samples:
    """The share of each band of each frame that is given back.

    ``power`` is what was removed from it, ``given`` is that of the ``data``, and ``copy`` is their
    coherence.
    """
    nx = power.shape[1]
    typical = frames.typical_of_cells(power, filtered)
    # An arrival may stand out on most of the traces, on a few in a row, or on one.
    on_most, ceiling = _on_most_traces(frames, data, typical, given, is_whole)
    excess = _over(power, on_traces(ceiling, nx))
    limit = np.maximum(frames.chance(FALSE_ALARMS), LEAST_EXCESS)
    width, length = _POOLED
    # Frames overlap by half, so that only half of those which are pooled count.
    pooled_limit = np.maximum(frames.chance(FALSE_ALARMS, width * length / 2), LEAST_EXCESS)
    on_a_few = _beyond(running_mean(np.minimum(excess, limit), (width, length, 1)), pooled_limit)
    share = np.maximum(_beyond(excess, limit), on_a_few)
    np.maximum(share, without_steps(on_most, nx), out=share)

    np.maximum(share, running_mean(copy, (width, 1, 1)) / _CLEAR_COPY - 1, out=share)
    faint = running_mean(np.minimum(copy, _MOST_COHERENCE), (NEIGHBOURHOOD, 1, 1))
    np.maximum(share, faint / _FAINT_COPY - 1, out=share)
    return np.minimum(share, 1)


def _on_most_traces(
    frames: Frames, data: Samples, removed: Samples, given: Samples, is_whole: Mask
) -> tuple[Samples, Samples]:
    """For each cell of traces: the share that all of them get back, and the noise's ceiling.

    ``removed`` is the power that was removed from a typical trace of each cell.
    """
    # A quantile of some traces is as steady as the mean of half of them.
    looks = frames.unmirrored * min(data.shape[1], NEIGHBOURHOOD) / 2
    limit = np.maximum(frames.chance(_FALSE_ARRIVALS, looks), LEAST_EXCESS)
    given = frames.typical_of_cells(given, is_whole)
    ceiling = noise_ceiling(removed, given / frames.chance(1 - _TOO_QUIET, looks))
    measured = np.nan_to_num(removed, posinf=0)

    def arrivals(above: Samples) -> Samples:
        return _beyond(_over(measured, above), limit)

    share = arrivals(ceiling)
    # The first and last moments may be quiet only because a taper or a gain made them so.
    quietest, pause = frames.quietest_moments(data, is_whole)
    refuted = _refuted(ceiling, pause)
    doubt = np.maximum(_doubt(share, ceiling), refuted)
    if not doubt.any():
        return _with_codas(share), ceiling

    # Under a gain the first moments are quiet, which says nothing of the later ones.
    by_gain = _BY_GAIN * np.nan_to_num(never_undone(removed), posinf=0)
    weight = np.maximum(_doubt(arrivals(np.maximum(ceiling, by_gain)), ceiling), refuted)
    lowered = under_quietest(ceiling, quietest)
    ceiling = ceiling ** (1 - weight) * lowered**weight
    in_loud_frames = doubt * _in_loud_frames(np.nan_to_num(given, posinf=0), ceiling)
    return np.maximum(_with_codas(arrivals(ceiling)), in_loud_frames), ceiling


def _over(power: Samples, ceiling: Samples) -> Samples:
    """The power as a multiple of the ceiling. It is finite even if that is zero."""
    return np.divide(power, np.maximum(ceiling, TINY * np.maximum(power, 1)))


def _beyond(excess: Samples, limit: Samples) -> Samples:
    """A share that rises from 0 towards 1 as the excess passes the limit."""
    return 1 - np.square(limit / np.maximum(excess, limit))


def _with_codas(share: Samples) -> Samples:
    """The shares, extended to the end of the trace in the bands that are full of arrivals.

    Such a band may never fall back to its noise, so what is left at its end may be a coda too.
    """
    doubt = np.clip(share.mean(axis=2, keepdims=True) / _MOSTLY_SIGNAL - 1, 0, 1)
    return np.maximum(share, doubt * np.maximum.accumulate(share, axis=2))


def _doubt(share: Samples, ceiling: Samples) -> Samples:
    """The doubt in each cell of traces, from 0 to 1, if this ``share`` of it holds arrivals."""
    covered = np.average(share, (2, 3), ceiling + TINY, keepdims=True)
    return np.clip(covered / _MANY_ARRIVALS - 1, 0, 1)


def _refuted(ceiling: Samples, pause: Samples) -> Samples:
    """The doubt in each cell of traces whose quietest moment has the power of this ``pause``."""
    least = ceiling.sum(axis=-1, keepdims=True).min(axis=2, keepdims=True)
    return np.clip(_over(least, pause) / _DEEP_PAUSE - 1, 0, 1)


def _in_loud_frames(given: Samples, ceiling: Samples) -> Samples:
    """A share for the frames whose ``given`` power is far above the noise's.

    A small part of such a frame can outweigh the noise that is there, and still stay under the
    ceiling.
    """
    loudness = np.log(_over(given, ceiling) + TINY)
    return np.interp(loudness, np.log(_LOUD), (0, 1)).astype(np.float32)


def _coherence(frames: Frames, power: Samples, removed: Spectra, kept: Spectra) -> NDArray:
    """The squared coherence of two spectra over some frames, beyond what chance gives.

    Where little was ``kept`` it is mostly noise that got through, so there it is lowered.
    """
    size = np.sqrt(power) * np.sqrt(_CLEAR * power + frames.in_bands(kept)) + TINY
    real, imaginary = (removed.in_bands(kept, frames.widths, part) / size for part in (False, True))
    parts = real, imaginary, real**2 + imaginary**2
    real, imaginary, squares = (running_mean(part, (_COPY_FRAMES, 1)) for part in parts)
    return (_COPY_FRAMES * (real**2 + imaginary**2) - squares) / (_COPY_FRAMES - 1)
