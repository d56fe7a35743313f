"""Short-time spectra of each trace, and what is typical of the traces around it.

Frame ``k`` is centred on sample ``k * FRAME_STEP``. Arrays of frames are ``(y, x, frame, ...)``.
"""

import functools
from typing import Literal

import numpy as np
import scipy.fft
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.special import gammainccinv

from ...core.arrays import Samples
from ...core.parts import by_lines, by_traces
from ..operators.running import running_median
from . import constants as c

_TAPER = np.sin(np.pi * (np.arange(2 * c.FRAME_STEP) + 0.5) / (2 * c.FRAME_STEP)).astype("f4")
_CENTRE_STEP = 4  # What is typical is worked out at every fourth trace, or twelfth of a cube.
_FEWEST_NEIGHBOURS = 5

BAND_WIDTHS = np.diff([*c.BAND_STARTS, c.FRAME_STEP + 1])
# This is how many independent values make up a band's power in one frame, and its lasting median.
BRIEF_COUNTS = 0.7 * BAND_WIDTHS
LASTING_COUNTS = BRIEF_COUNTS * c.LASTING_FRAMES / 2


def padded(
    traces: NDArray, margin: int = 0, mode: Literal["reflect", "constant"] = "reflect"
) -> NDArray:
    """The traces, extended at both ends to fill their frames and a further ``margin``."""
    before = c.FRAME_STEP + margin
    after = before + -traces.shape[-1] % c.FRAME_STEP
    nt = traces.shape[-1]
    result = np.zeros((*traces.shape[:-1], before + nt + after), np.float32)
    result[..., before:-after] = traces
    if mode == "reflect":
        places = _reflected(nt, before, after)
        result[..., :before] = traces[..., places[:before]]
        result[..., -after:] = traces[..., places[-after:]]
    return result


@functools.lru_cache(maxsize=16)
def _reflected(nt: int, before: int, after: int) -> NDArray[np.int64]:
    return np.pad(np.arange(nt), (before, after), "reflect")


def _frames(traces: NDArray) -> NDArray:
    return sliding_window_view(padded(traces), len(_TAPER), axis=-1)[..., :: c.FRAME_STEP, :]


def frame_means(cube: NDArray) -> Samples:
    """The mean of each frame, under its taper."""
    weights = _TAPER**2 / c.FRAME_STEP
    return by_traces(lambda traces: np.einsum("xft,t->xf", _frames(traces), weights), cube)


def band_powers(cube: Samples) -> Samples:
    """The power in each band of each frame."""

    def of(traces: Samples) -> Samples:
        parts = scipy.fft.rfft(_frames(traces) * _TAPER, overwrite_x=True).view(np.float32)
        found = np.empty((*parts.shape[:2], len(BAND_WIDTHS)), np.float32)
        for band, (start, width) in enumerate(zip(c.BAND_STARTS, BAND_WIDTHS, strict=True)):
            own = parts[..., 2 * start : 2 * (start + width)]
            found[..., band] = np.einsum("xfk,xfk->xf", own, own)
        return found

    return by_traces(of, cube)


def scale_bands(traces: Samples, gains: Samples) -> Samples:
    """The traces, with each band of each frame scaled by its gain."""
    spectra = scipy.fft.rfft(_frames(traces) * _TAPER)
    spectra *= np.repeat(gains, BAND_WIDTHS, axis=-1)
    return _overlap_add(scipy.fft.irfft(spectra) * _TAPER, traces.shape[-1])


def per_sample(values: NDArray, nt: int) -> Samples:
    """Interpolate one value for each frame to every sample."""
    return _overlap_add(values.astype(np.float32)[..., None] * _TAPER**2, nt)


def at_samples(values: Samples, y: NDArray, x: NDArray, t: NDArray) -> Samples:
    """What ``per_sample`` gives at these places alone."""
    frame, offset = np.divmod(t, c.FRAME_STEP)
    later = _TAPER[offset] ** 2
    return values[y, x, frame] * (1 - later) + values[y, x, frame + 1] * later


def _overlap_add(frames: Samples, nt: int) -> Samples:
    steps = frames[..., 1:, : c.FRAME_STEP] + frames[..., :-1, c.FRAME_STEP :]
    return steps.reshape(*steps.shape[:-2], steps.shape[-2] * c.FRAME_STEP)[..., :nt]


def lasting(values: NDArray) -> NDArray:
    """The median over the frames nearby. Near either end of a trace, their span moves inwards."""
    medians = running_median(values, c.LASTING_FRAMES, axis=2)
    count = values.shape[2]
    half = min(c.LASTING_FRAMES, count - 1) // 2
    return medians.take(np.arange(count).clip(half, count - 1 - half), axis=2)


def chance_excess(counts: NDArray, probability: float) -> Samples:
    """The log of the excess that ordinary noise passes with this probability, for each band."""
    ratio = gammainccinv(counts, probability) / counts
    return np.log(np.maximum(ratio, c.LEAST_EXCESS)).astype(np.float32)


def well_covered(coverage: Samples) -> NDArray[np.bool_]:
    """The frames that have enough live samples to be measured."""
    return coverage > 0.3 * coverage.max(axis=(0, 1), keepdims=True) + 1e-6


def typical(values: NDArray, usable: NDArray[np.bool_]) -> Samples:
    """A low quantile of the ``usable`` values around each trace; infinite where there are too few.

    It is taken along x. A whole line of a cube may be wild, so the value along y bounds it.
    """
    values = np.where(usable, values, np.inf)
    along_x = _typical_along(values, 1)
    if len(values) == 1:
        return along_x
    return np.minimum(along_x, c.WILD_LINE * _typical_along(values, 0))


def _typical_along(values: NDArray, axis: int) -> Samples:
    length = values.shape[axis]
    width = min(c.NEIGHBOURHOOD, length)
    step = _CENTRE_STEP if len(values) == 1 else 3 * _CENTRE_STEP
    # Near an edge the neighbourhood moves inwards, so that it never counts a trace twice.
    centres = np.arange(0, length + step, step)
    starts, which = np.unique(np.clip(centres - width // 2, 0, length - width), return_inverse=True)

    def levels(own: NDArray) -> Samples:
        ordered = sliding_window_view(np.ascontiguousarray(own), width, axis=-1)[..., starts, :]
        ordered.sort()
        count = np.full((*ordered.shape[:-1], 1), width)
        short = ordered[..., -1] == np.inf
        count[short, 0] = np.isfinite(ordered[short]).sum(axis=-1)
        level = np.take_along_axis(ordered, (c.TYPICAL_QUANTILE * count).astype(int), axis=-1)
        level = np.where(count >= _FEWEST_NEIGHBOURS, level, np.inf)[..., which, 0]
        return np.maximum(level[..., :-1], level[..., 1:])[..., np.arange(length) // step]

    return np.moveaxis(by_lines(levels, np.moveaxis(values, axis, -1)), -1, axis)
