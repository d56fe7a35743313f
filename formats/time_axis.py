"""Which axis of an array is time. Every format of arrays decides it here.

The user's option counts first, then what the file says, then the samples, and last the format's
custom.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..core.messages import option
from ..core.orientation import LONG_AXIS, MOST_CHANNELS, long_enough, time_last_order

FIRST, LAST = 0, -1  # By a format's custom, time is one of these axes.

_LONGEST_SEEN = 1024, 256  # So much of each axis is looked at, of a section and of a cube.
_ROWS = 256  # About this many rows along an axis are enough to measure it.
_TOP_BAND = 0.8  # The top of a spectrum starts at this share of the Nyquist frequency.
_LEAST_SWING = 0.05  # Time oscillates at least this strongly,
_SIGMAS = 4  # beyond this many standard deviations of chance.
# Beside another axis, it has one of these two signs in full, or both of them in part.
_STRONGER = 1.3  # It oscillates this many times as strongly.
_EMPTIER, _SOMEWHAT_EMPTIER = 10, 3  # The top of its spectrum is this many times as empty.
_FOR_A_SHORTER = 2.5  # Time is usually the longer axis, so a shorter one needs this much more.


class Sliceable(Protocol):
    """An array in memory or on disk."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""

    def __getitem__(self, region: Any, /) -> Any: ...


class Label(NamedTuple):
    """The ``axes`` that may be time by what a file says, and that ``reason`` in words."""

    axes: Sequence[int]
    reason: str


class Choice(NamedTuple):
    """The ``axis`` of time, and a ``remark`` on why, which is empty if nothing was in doubt.

    ``is_guess`` says that the choice is against the custom, and that no label or option made it.
    """

    axis: int
    remark: str = ""
    is_guess: bool = False


def choose_time_axis(
    array: Sliceable, given: int | None, label: Label | None, usual: int
) -> Choice:
    """The axis of time as ``given``, or by the ``label``, the samples, or what is ``usual``."""
    shape = array.shape
    if given is not None:
        return Choice(time_last_order(shape, given)[-1])
    axes = long_enough(shape)
    labelled = [k for k in axes if label and k in label.axes]
    axes, customary = labelled or axes, range(len(shape))[usual]

    index, reason = axes[usual], "as is usual in its format"
    if label and len(labelled) == 1:
        reason, customary = label.reason, index
    elif len(axes) > 1 and (shown := _shown_by_samples(array, axes)) is not None:
        index, reason = shown, "as the samples oscillate along it"
    elif index != customary:
        reason = label.reason if label and labelled else f"as axis {customary} is too short"
    if not is_matrix(shape):
        return Choice(index)
    other = next(k for k in (customary, *range(len(shape))) if k != index and shape[k] > 1)
    advice = f"{option('time_axis', other)} takes another"
    remark = f"axis {index} of {shape} is taken for time, {reason} ({advice})"
    return Choice(index, remark, is_guess=index != customary and shape[customary] > 1)


def is_matrix(shape: Sequence[int]) -> bool:
    """Whether an array has at least two axes that are longer than 1."""
    return sum(n > 1 for n in shape) > 1


class _Look(NamedTuple):
    """How the samples vary along one axis of this ``length``.

    ``swing`` is the depth of the trough of their autocorrelation, and ``chance`` the depth that
    noise could give. ``top`` is the power at the top of their spectrum, over its mean.
    """

    length: int
    swing: float
    chance: float
    top: float


def _shown_by_samples(array: Sliceable, axes: list[int]) -> int | None:
    """The axis that plainly looks more like time than each of the others, if one does.

    A trace holds a band of frequencies, so it swings from side to side, and the instrument's filter
    has emptied the top of its spectrum. Across the traces, events run on, and noise is white.
    """
    looks = {axis: _look(array, axis) for axis in axes}
    for axis, own in looks.items():
        if all(_is_plainer(own, other) for k, other in looks.items() if k != axis):
            return axis
    return None


def _is_plainer(own: _Look, other: _Look) -> bool:
    if own.length < LONG_AXIS or own.swing < _LEAST_SWING + own.chance:
        return False
    is_shorter = own.length < other.length
    margin = _FOR_A_SHORTER if is_shorter else 1
    could_be_other = other.top < own.top / 2 and (is_shorter or other.swing > _LEAST_SWING)
    least_swing = margin * max(_LEAST_SWING, _STRONGER * other.swing)
    swings_more = own.swing > least_swing and not could_be_other
    is_emptier = own.top * _EMPTIER**margin < other.top and own.swing > other.swing / _STRONGER
    has_both = own.swing > _STRONGER * other.swing and own.top * _SOMEWHAT_EMPTIER < other.top
    return swings_more or is_emptier or has_both


def _look(array: Sliceable, axis: int) -> _Look:
    rows = _some_rows(array, axis)
    rows = np.where(np.isfinite(rows), rows, 0)
    rows /= np.abs(rows).max() or 1
    rows -= np.median(rows)
    length = rows.shape[1]
    if not rows.any():
        return _Look(array.shape[axis], 0, 1, 1)
    # The root keeps a few loud arrivals from deciding alone.
    softened = np.fft.rfft(np.sign(rows) * np.sqrt(np.abs(rows)), 2 * length)
    lags = np.fft.irfft(np.sum(np.abs(softened) ** 2, axis=0))[: length // 2 + 1]
    rows -= rows.mean(axis=1, keepdims=True)
    power = np.abs(np.fft.rfft(rows * np.hanning(length + 2)[1:-1])) ** 2
    totals = power.mean(axis=1, keepdims=True)
    spectrum = np.divide(power, totals, out=np.ones_like(power), where=totals > 0)
    spectrum = spectrum[totals[:, 0] > 0] if totals.any() else spectrum
    top = float(spectrum[:, int(_TOP_BAND * spectrum.shape[1]) :].mean())
    return _Look(array.shape[axis], -lags.min() / lags[0], _SIGMAS / math.sqrt(rows.size), top)


def _some_rows(array: Sliceable, axis: int) -> NDArray[np.float64]:
    """Rows along an axis, spread evenly over the middle of the array."""
    others = max(sum(n > MOST_CHANNELS for n in array.shape) - 1, 1)
    across = _LONGEST_SEEN[0] if others == 1 else _LONGEST_SEEN[1]
    region = []
    for k, length in enumerate(array.shape):
        seen = min(length, _LONGEST_SEEN[0] if k == axis else across)
        step = 1 if k == axis else math.ceil(seen / _ROWS ** (1 / others))
        region.append(slice((length - seen) // 2, (length + seen) // 2, step))
    with np.errstate(invalid="ignore"):
        rows = np.moveaxis(np.array(array[tuple(region)], float), axis, -1)
    return rows.reshape(-1, rows.shape[-1])
