"""The passes of f-k shrinkage: their windows, and the noise that they expect."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

from ...core.arrays import Samples
from . import sampling
from .blending import blended, with_faults
from .noise.correlated import Correlation, fit_correlation
from .noise.model import Noise
from .windows._shrinkage_kernels import ADAPTIVE_WIENER, SOFT_THRESHOLD
from .windows.layout import Overlap, Size, Slopes, Windows, stretched
from .windows.shrinkage import NoisePower, Shrunk, shrink
from .windows.slopes import phase_slopes


class _Pass(NamedTuple):
    """Windows' widths, their lengths at ``sampling.PERIOD``, and how many cover a sample."""

    sizes: list[Size]  # They are filtered together, and each weighs most where it suits best.
    overlap: Overlap
    steered: bool = True


class _Passes(NamedTuple):
    pilot: _Pass  # Straight windows must be small, for events to be straight in them.
    refining: list[_Pass]  # They come in turn, and widen as the slopes improve.
    last: list[_Pass]  # They are blended. Straight ones suit crossing planes.


_SECTION = _Passes(
    _Pass([(24, 32)], 2, steered=False),
    [_Pass([(32, 32)], 2), _Pass([(64, 32)], 2)],
    [
        _Pass([(32, 32), (128, 32)], (2, 3)),
        _Pass([(48, 64)], 2, steered=False),
        _Pass([(6, 64)], 2),
    ],
)
_NARROW_CUBE = _Passes(  # The cost is the overlap cubed.
    _Pass([(16, 32)], 1.5, steered=False),
    [_Pass([(32, 32)], 1.5)],
    [_Pass([(48, 32)], 2), _Pass([(24, 32)], 1.5), _Pass([(32, 64)], 1.5, steered=False)],
)
_CUBE = _NARROW_CUBE._replace(
    last=[_Pass([(48, 32), (32, 32)], (1.5, 2)), _Pass([(32, 64)], 1.3, steered=False)]
)
_WIDE = 48  # With fewer lines or traces than this, much of a cube lies at an edge.
_HIGH_BAND_NOISE = 4  # Little signal lies above the decimated band, so it is filtered this hard.
_SLOPE_RADIUS_X = 3  # Slopes are averaged under a Gaussian of this many traces.
_MOST_EXTRA_STRENGTH = 15  # A strength's excess over 1 levels off at this.
_SHARE_PER_STRENGTH = 0.05  # Its square times this share of the local power counts as noise.


@dataclass(frozen=True)
class Target:
    """What the passes filter: a cube at a sampling that suits its ``period``.

    ``weights`` says how much of each sample was recorded, and is ``None`` if nearly all of it was.
    ``errors`` is the rms error of what fills the rest. ``correlation`` is that of the noise.
    """

    data: Samples
    weights: Samples | None
    period: float
    correlation: Correlation = None
    errors: Samples | None = None

    @property
    def stretch(self) -> float:
        """The factor by which windows are lengthened for this period."""
        return self.period / sampling.PERIOD

    @property
    def passes(self) -> _Passes:
        """The passes that suit its shape."""
        ny, nx, _ = self.data.shape
        if ny == 1:
            return _SECTION
        return _CUBE if min(ny, nx) >= _WIDE else _NARROW_CUBE


def correlated_noise(target: Target) -> Correlation:
    """How the noise is related from trace to trace."""
    return fit_correlation(target.data, target.weights, target.stretch)


def measured_noise(target: Target, slopes: Slopes | None, scale: float = 1) -> NoisePower:
    """The noise's power, times ``scale``, as measured in windows that follow any ``slopes``."""
    noise = Noise(target.data, target.weights, target.stretch, slopes, target.correlation)
    return NoisePower(functools.partial(noise.within, scale=scale), errors=target.errors)


def slopes_of(estimate: Samples, period: float) -> Slopes:
    """The slopes along which the next pass steers its windows."""
    return phase_slopes(estimate, period, _SLOPE_RADIUS_X)


def thresholded(target: Target) -> Samples:
    """The first pilot, from a threshold in straight windows."""
    layouts = _windows(target, target.passes.pilot)
    return shrink(target.data, layouts, measured_noise(target, None), SOFT_THRESHOLD).estimate


def high_band(data: Samples, weights: Samples | None) -> Samples:
    """Two quick passes, for the frequencies that decimation leaves out."""
    target = Target(data, weights, sampling.PERIOD)
    layouts = _windows(target, target.passes.pilot)
    noise = measured_noise(target, None, _HIGH_BAND_NOISE)
    pilot = shrink(data, layouts, noise, SOFT_THRESHOLD).estimate
    return shrink(data, layouts, noise, ADAPTIVE_WIENER, pilot).estimate


def improved(target: Target, pilot: Samples) -> Samples:
    """One pass in wide steered windows, which carry the signal into gaps."""
    slopes = slopes_of(pilot, target.period)
    noise = measured_noise(target, slopes)
    return _shrunk(target, target.passes.refining[-1], noise, pilot, slopes).estimate


def refined(target: Target, pilot: Samples) -> tuple[Samples, NoisePower]:
    """A better pilot from steered passes, each led by the last, and the noise's power."""
    first, *others = target.passes.refining
    slopes = slopes_of(pilot, target.period)
    noise = measured_noise(target, slopes)
    pilot = _shrunk(target, first, noise, pilot, slopes).estimate
    for chosen in others:
        pilot = _shrunk(target, chosen, noise, pilot, slopes_of(pilot, target.period)).estimate
    return pilot, noise


def blend(target: Target, pilot: Samples, noise: NoisePower) -> Samples:
    """The signal, from wide, narrow and straight windows. Each serves where it does best."""
    first, *others = target.passes.last
    slopes = slopes_of(pilot, target.period)
    result = _shrunk(target, first, noise, pilot, slopes)
    for chosen in others:
        other = _shrunk(target, chosen, noise, pilot, slopes)
        result = blended(target.data, result, other, target.period)
    return result.estimate


def strengthened(target: Target, signal: Samples, extra: float) -> Samples:
    """The ``signal``, shrunk further by a strength's excess over 1, except at faults.

    Processed data has little noise left to measure, so a share of each window's own power counts as
    noise too. That takes whatever is weak beside the local reflectors.
    """
    extra /= 1 + extra / _MOST_EXTRA_STRENGTH
    slopes = phase_slopes(signal, target.period, _SLOPE_RADIUS_X + extra)
    noise = NoisePower(
        measured_noise(target, slopes, extra).measured, _SHARE_PER_STRENGTH * extra**2
    )
    layouts = _windows(target, target.passes.last[0], slopes)
    strong = shrink(signal, layouts, noise, ADAPTIVE_WIENER, signal).estimate
    return with_faults(strong, signal, target.period)


def _shrunk(
    target: Target, chosen: _Pass, noise: NoisePower, pilot: Samples, slopes: Slopes
) -> Shrunk:
    return shrink(target.data, _windows(target, chosen, slopes), noise, ADAPTIVE_WIENER, pilot)


def _windows(target: Target, chosen: _Pass, slopes: Slopes | None = None) -> list[Windows]:
    steering = slopes if chosen.steered else None
    return [
        Windows(target.data.shape, stretched(size, target.stretch), chosen.overlap, steering)
        for size in chosen.sizes
    ]
