"""Where processing has tapered the traces to zero. Such a place says nothing of the noise."""

import numpy as np

from ...core.arrays import Samples
from .frames import Frames, Mask, running_extreme

_WHOLE = 0.9  # A frame is whole if this share of it is live.
_SOON = slice(1, 8)  # A taper's first sample is compared with the largest of these.
_STEEP = 6  # That one is more than this multiple of it.
_MOST_TRACES = 0.7  # A taper does this to at least this share of the traces, and noise to few.


def clear_of_tapers(frames: Frames, data: Samples) -> Mask:
    """The frames that no taper reaches, whether it is at a mute or at an end of the traces.

    Traces also rise from zero under a gain, whose first frames do show the noise. So their start
    counts as tapered only if their end is too.
    """
    is_whole = frames.coverage > _WHOLE * frames.coverage.max()
    if _rises_from_zero(data[..., ::-1]):
        at_the_ends = np.flatnonzero(frames.unmirrored < 1)
        is_whole[:, :, at_the_ends if _rises_from_zero(data) else at_the_ends[1:]] = False
    return running_extreme(np.minimum, is_whole, 1, 1)


def _rises_from_zero(data: Samples) -> bool:
    """Whether most traces start with a sample that is far smaller than the next few.

    A quiet time before the first arrival does not, as it has noise from the start.
    """
    soon = np.abs(data[..., _SOON]).max(axis=-1, initial=0)
    rising = np.count_nonzero(_STEEP * np.abs(data[..., 0]) < soon)
    return bool(rising > _MOST_TRACES * np.count_nonzero(soon))
