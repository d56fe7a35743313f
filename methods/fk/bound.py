"""Keep to the noise: give back whatever the filter removed that does not behave as noise does.

The filter takes for noise what does not line up from trace to trace. Steep, aliased and near-source
arrivals fail that test, and so do codas. So this stage does not use it. It looks at what was
removed, in each band of each frame, and asks two other things of it:

- Noise lasts. What rises above the ceiling of ``lasting.py`` is an arrival.
- Noise is unrelated to the signal. What is a filtered copy of what was kept is part of that signal.
  This is the test of local signal-and-noise orthogonalisation (Chen and Fomel, 2015).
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
    running_extreme,
    without_steps,
)
from .lasting import noise_ceiling
from .sampling import sampled_traces
from .spectra import Spectra

_WHOLE = 0.9  # A frame is whole if this share of it is live.
_FALSE_ARRIVALS = 1e-3  # Noise passes for an arrival on most of the traces this often.
_POOLED = 5, 3  # Faint losses are sought in the mean over this many traces and frames.
_TOO_QUIET = 0.1  # The quietest frame is lower than its noise by chance, but this seldom more so.
_MOSTLY_SIGNAL = 0.15  # If arrivals fill this share of a band's frames, the later ones are suspect.
_MANY_ARRIVALS = 0.015  # If they cover this share of all the noise, loud frames are suspect.
_LOUD = 5, 50  # The share that these get back rises from 0 to 1 over these multiples of the noise.
_CLEAR = 3  # What was kept is more signal than noise if it has this multiple of what was removed.
_COPY_FRAMES = 9  # A copy of it keeps its phase for this many frames.
# Over the pooled traces, and over a whole neighbourhood, a copy shows at these squared coherences.
_COPY_COHERENCE = 0.1, 0.065  # All is given back at twice as much.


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
    # The taper at the edge of a mute would pass for a quiet moment.
    is_whole = running_extreme(np.minimum, frames.coverage, 1, 1) > _WHOLE * frames.coverage.max()
    measures = power, given, coherence, filtered, is_whole
    share = by_lines(functools.partial(_share_of_signal, frames), *measures)
    return by_traces(bound, noise, share, together=LANES)


def _share_of_signal(
    frames: Frames, power: Samples, given: Samples, copy: Samples, filtered: Mask, is_whole: Mask
) -> Samples:
    """The share of each band of each frame that is given back.

    ``power`` is what was removed from it, ``given`` is the input's, and ``copy`` their coherence.
    """
    nx = power.shape[1]
    # A quantile of some traces is as steady as the mean of half of them.
    looks = frames.unmirrored * min(nx, NEIGHBOURHOOD) / 2
    typical = frames.typical_of_cells(power, filtered)
    typical_input = frames.typical_of_cells(given, is_whole)
    ceiling = noise_ceiling(typical, typical_input / frames.chance(1 - _TOO_QUIET, looks))

    # An arrival may stand out on most of the traces, on a few in a row, or on one.
    limit = np.maximum(frames.chance(_FALSE_ARRIVALS, looks), LEAST_EXCESS)
    on_most = _beyond(_over(np.nan_to_num(typical, posinf=0), ceiling), limit)
    loudness = _over(np.nan_to_num(typical_input, posinf=0), ceiling)
    on_most = np.maximum(_with_codas(on_most), _in_loud_frames(on_most, loudness, ceiling))
    excess = _over(power, on_traces(ceiling, nx))
    limit = np.maximum(frames.chance(FALSE_ALARMS), LEAST_EXCESS)
    width, length = _POOLED
    # Frames overlap by half, so that only half of those which are pooled count.
    pooled_limit = np.maximum(frames.chance(FALSE_ALARMS, width * length / 2), LEAST_EXCESS)
    on_a_few = _beyond(running_mean(np.minimum(excess, limit), (width, length, 1)), pooled_limit)
    share = np.maximum(_beyond(excess, limit), on_a_few)
    np.maximum(share, without_steps(on_most, nx), out=share)

    for traces, least in zip((width, NEIGHBOURHOOD), _COPY_COHERENCE, strict=True):
        np.maximum(share, running_mean(copy, (traces, 1, 1)) / least - 1, out=share)
    return np.minimum(share, 1)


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


def _in_loud_frames(share: Samples, loudness: Samples, ceiling: Samples) -> Samples:
    """A share for the frames that are far louder than the noise, if many arrivals were given back.

    The filter has then shown that it cannot follow this signal. A small part of a loud frame can
    outweigh the noise that is there, and still stay under the ceiling.
    """
    given_back = np.average(share, (2, 3), ceiling + TINY, keepdims=True)
    doubt = np.clip(given_back / _MANY_ARRIVALS - 1, 0, 1)
    return doubt * np.interp(np.log(loudness + TINY), np.log(_LOUD), (0, 1)).astype(np.float32)


def _coherence(frames: Frames, power: Samples, removed: Spectra, kept: Spectra) -> NDArray:
    """The squared coherence of two spectra over some frames, beyond what chance gives.

    Where little was ``kept`` it is mostly noise that got through, so there it is lowered.
    """
    size = np.sqrt(power) * np.sqrt(_CLEAR * power + frames.in_bands(kept)) + TINY
    real, imaginary = (removed.in_bands(kept, frames.widths, part) / size for part in (False, True))
    parts = real, imaginary, real**2 + imaginary**2
    real, imaginary, squares = (running_mean(part, (_COPY_FRAMES, 1)) for part in parts)
    return (_COPY_FRAMES * (real**2 + imaginary**2) - squares) / (_COPY_FRAMES - 1)
