"""The last stage of ``auto``: what was quiet in the input stays quiet in the output.

To take noise out cannot make a trace much louder. Where a change would, it comes from a wrong
guess, such as hum that starts only with the shot, or a first break that was copied from the next
trace. Such a change is not made.
"""

import numpy as np

from ...core.arrays import TINY, Samples
from ...core.parts import by_traces
from ..operators.running import running_mean

# Noise can cancel part of a wave, so the output may pass the input by these factors.
_PEAK_MARGIN, _RMS_MARGIN = 1.9, 1.4
_STEEPNESS = 4  # Beyond them, the change falls as this power of the excess.
_SHORTEST_SPAN = 12  # The peak of fewer samples of noise would often be low by chance.


def subtracted(data: Samples, change: Samples, span: int) -> Samples:
    """``data - change``, with the change faded out wherever the result would be too loud.

    Loudness is measured over this ``span``, which should be about two periods. The ``envelope``
    shows a brief false arrival, and the rms shows a slow drift.
    """

    def of(given: Samples, own: Samples) -> Samples:
        result, limit = given - own, _PEAK_MARGIN * envelope(given, span)
        traces = (np.abs(result) > limit).any(axis=-1)
        traces |= (_energies(result, span) > _RMS_MARGIN**2 * _energies(given, span)).any(axis=-1)
        if traces.any():
            before, after = given[traces], result[traces]
            by_peak = _share(limit[traces], envelope(after, span))
            by_rms = _share(_RMS_MARGIN * _rms(before, span), _rms(after, span))
            result[traces] = before - np.minimum(by_peak, by_rms) * own[traces]
        return result

    return by_traces(of, data, change)


def _share(limit: Samples, size: Samples) -> Samples:
    """The share of the change that is made, where the result would have this ``size``."""
    return np.power(limit / np.maximum(size, limit + TINY), _STEEPNESS)


def _energies(traces: Samples, span: int) -> Samples:
    """The energy in each whole span, which quickly shows the traces that need a closer look."""
    spans = traces[:, : traces.shape[-1] // span * span].reshape(len(traces), -1, span)
    return np.einsum("xst,xst->xs", spans, spans)


def _rms(traces: Samples, span: int) -> Samples:
    return np.sqrt(running_mean(np.square(traces), [span]))


def envelope(traces: Samples, span: int) -> Samples:
    """The lower of two peaks: of the ``span`` that ends at each sample, and of that which starts.

    It bridges the zero crossings of a wave, but does not rise before a first break.
    """
    nt, size = traces.shape[-1], np.abs(traces)
    peaks = np.zeros((len(traces), nt + 2 * (span - 1)), np.float32)
    peaks[:, span - 1 : span - 1 + nt] = size
    # Near an end, one of the spans is cut short, so it takes the first or last few samples too.
    peaks[:, span - 2] = size[:, :_SHORTEST_SPAN].max(axis=1)
    peaks[:, 1 - span] = size[:, -_SHORTEST_SPAN:].max(axis=1)
    covered = 1
    while covered < span:  # Each round doubles the number of samples that a peak covers.
        step = min(covered, span - covered)
        peaks = np.maximum(peaks[:, :-step], peaks[:, step:])
        covered += step
    return np.minimum(peaks[:, :nt], peaks[:, span - 1 :])
