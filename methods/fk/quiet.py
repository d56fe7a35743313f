"""The last stage of ``auto``: what was quiet in the input stays quiet in the output.

To take noise out cannot make a trace much louder. Where a change would, it comes from a wrong
guess, such as hum that starts only with the shot, or a first break that was copied from the next
trace. Such a change is not made.
"""

import numpy as np

from ...core.arrays import TINY, Samples
from ...core.parts import by_traces

_MARGIN = 1.9  # Noise can cancel part of a wave, so the output may pass the input by this factor.
_STEEPNESS = 4  # Beyond that, the change falls as this power of the excess.
_SHORTEST_SPAN = 12  # The peak of fewer samples of noise would often be low by chance.


def subtracted(data: Samples, change: Samples, span: int) -> Samples:
    """``data - change``, with the change faded out wherever the result would be too loud.

    Loudness is the ``envelope`` over this ``span``, which should be about two periods.
    """

    def of(given: Samples, own: Samples) -> Samples:
        result, limit = given - own, _MARGIN * envelope(given, span)
        traces = (np.abs(result) > limit).any(axis=-1)
        if traces.any():
            size, limit = envelope(result[traces], span), limit[traces]
            allowed = (limit / np.maximum(size, limit + TINY)) ** _STEEPNESS
            result[traces] = given[traces] - allowed * own[traces]
        return result

    return by_traces(of, data, change)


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
