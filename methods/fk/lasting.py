"""The most noise that a record can hold, from the rule that noise lasts and arrivals pass.

Arrays are powers ``(y, x, frame, band)`` that are typical of a neighbourhood of traces. They are
infinite where nothing was measured.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import TINY, Samples
from ..operators.running import running_mean
from .frames import finite_quantile, running_extreme

_QUIET = 0.15  # The noise's own spectrum is seen in this share of the frames, the quietest.
_SLACK = 2  # Those frames are low by chance too, so noise may have this multiple of their power.
_EMPTY = 0.3  # The filter found no signal in a frame if it removed this share of the power.
_PERSISTENT = 7  # A change in the noise's level lasts for this many frames, or sixteen periods.
_MOST_LOWERED = 10  # A quiet moment lowers the ceiling by at most this factor.
_STEEPEST_GAIN = 3  # A gain raises amplitudes by at most this power of time.
_GAIN_SPAN = 1 / 6  # Its growth is measured over this share of the trace.


def noise_ceiling(removed: Samples, given: Samples) -> Samples:
    """The most of the ``removed`` power that can be noise, in an input of the ``given`` power.

    Noise has one spectrum, which a gain may scale from time to time::

        ceiling(t, f) = gain(t) spectrum(f)

    It is there all the time, so it is never louder than the input at its quietest, once the gain is
    allowed for. The ceiling is zero where nothing was measured.
    """
    removed64, given64 = removed.astype(float), given.astype(float)
    gain = _gain(removed64, given64)
    seen = _SLACK * finite_quantile(removed64 / gain, _QUIET, axis=2)
    quietest = np.min(given64 / gain, axis=2, keepdims=True)
    # Where signal is dense the filter removes little, which says nothing of the other frames.
    is_empty = removed > _EMPTY * given
    spectrum = np.where(is_empty, quietest, np.minimum(seen, quietest))
    return (gain * np.nan_to_num(spectrum, posinf=0)).astype(np.float32)


def under_quietest(ceiling: Samples, quietest: Samples) -> Samples:
    """The ``ceiling``, lowered to what the power of the record's ``quietest`` moment allows.

    No band may hold more than that power, and all the bands together not much more. That moment may
    only have had less gain, so there is a limit to how far the ceiling falls.
    """
    lowered = np.minimum(ceiling, quietest)
    total = lowered.sum(axis=-1, keepdims=True) + TINY
    lowered *= np.minimum(_SLACK * quietest, total) / total
    return np.maximum(lowered, ceiling / _MOST_LOWERED)


def never_undone(level: NDArray) -> NDArray:
    """The lowest level of each frame and all later ones."""
    return np.minimum.accumulate(level[:, :, ::-1], axis=2)[:, :, ::-1]


def _gain(removed: NDArray, given: NDArray) -> NDArray:
    """The noise's power in each frame, as a multiple of that in the quiet frames.

    It rises only where what was removed rises in every band, and for long. A coda can do that too.
    So the gain may pass the level of the input's quietest frame only by growing steadily with time.
    """
    spectrum = np.nan_to_num(finite_quantile(removed, _QUIET, axis=2), posinf=1)
    gain = _in_every_band(_persistent(removed) / spectrum)
    rise = _in_every_band(np.nan_to_num(removed, posinf=0) / spectrum)
    growth = _steady_growth(np.where(np.isfinite(removed[..., :1]), rise, np.inf))
    level = given.sum(axis=-1, keepdims=True) / spectrum.sum(axis=-1, keepdims=True)
    without_growth = level.min(axis=2, keepdims=True)
    with_growth = growth * np.min(level / growth, axis=2, keepdims=True)
    return np.minimum(np.maximum(gain, 1), np.maximum(without_growth, with_growth))


def _in_every_band(rises: NDArray) -> NDArray:
    """The least of each frame's rises, each averaged with those of the bands beside it."""
    averaged = running_mean(np.log(rises + TINY), [3])
    return np.exp(averaged.min(axis=-1, keepdims=True), dtype=float)


def _persistent(power: NDArray) -> NDArray:
    """The part of the power that lasts: a morphological opening in time.

    A gain rises towards the end of a trace, so there half as many frames are enough.
    """
    count = power.shape[2]
    span = min(_PERSISTENT, count)
    lowest = running_extreme(np.minimum, power, 0, span - 1)
    lowest[:, :, count - span // 2 :] = 0
    return running_extreme(np.maximum, np.nan_to_num(lowest, posinf=0), span - 1, 0)


def _steady_growth(level: NDArray) -> NDArray:
    """The power of time that the ``level`` follows for most of the trace.

    The exponent is a median, so one onset does not raise it. A rise that is undone later does not
    count.
    """
    count = level.shape[2]
    times = np.maximum(np.arange(count), 1 / 3)[:, None]  # The first frame starts at its centre.
    lag = max(int(_GAIN_SPAN * count), 1)
    known = np.isfinite(level)
    logarithm = np.log(np.where(known, never_undone(level), 1))
    exponents = (logarithm[:, :, lag:] - logarithm[:, :, :-lag]) / np.log(
        times[lag:] / times[:-lag]
    )
    exponents[~(known[:, :, lag:] & known[:, :, :-lag])] = np.inf
    exponent = np.nan_to_num(finite_quantile(exponents, 0.5, axis=2), posinf=0)
    return times ** exponent.clip(0, 2 * _STEEPEST_GAIN)
