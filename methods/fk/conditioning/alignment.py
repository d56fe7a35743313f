"""Each trace's static, gain and polarity, measured against a pilot.

They are undone for the filter, and put back afterwards. A measurement is believed as far as two
halves of the data agree on it: the odd and the even segments of the traces.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy.fft
from numpy.typing import NDArray

from ....core.arrays import TINY, Samples
from ....core.parts import by_lines, by_traces
from ...operators.running import gaussian_mean, running_mean, running_median
from ..frames import Mask
from .pilot import stiff_pilot

_ROUNDS = 6  # The pilot sharpens as the traces come into line, so it is made up to so many times.
_NOTICEABLE = 0.1  # A smaller static in samples, or change of gain, is not reported.
_SIGMAS = 3  # The halves must correlate by this many standard deviations of chance.
_LEAST_SHARE = 0.04  # What they agree on must explain this share of the misfit to the pilot.
_POOLED = 5, 5, 3  # The misfit's power is pooled over so many traces each way, and segments.
_NEIGHBOURS = 8  # What traces share under a Gaussian of this radius is no trace's own.
_REACH = 0.55  # A static is sought up to this share of the period, each way.
_LAGS = 12  # So many lags are tried each way.
_FAR_PENALTY = 0.25  # The farthest lag must fit better by this share, or cycles would be skipped.
_REVERSED = 1.15  # A trace is reversed if it then fits this many times as well as at any lag,
_CLEARLY = 3  # and by this many standard deviations of the noise in each half.
_POLARITY_SPAN = 9  # A trace's polarity is judged among this many.
_ALIKE = 0.6  # Their squared correlations, summed over half of the segments, must reach this.
_OPPOSITE = 0.6  # A reversed trace has this share of their correlation, with the other sign.
_FADE = 32  # For a shift, a trace is padded with so many samples that fade out.
_WIDEST_GAIN = 3  # A gain is undone up to this factor, or its trace's noise would become wild.


@dataclass(frozen=True)
class Alignment:
    """How late each trace is, in samples, and its gain, which is negative if it is reversed."""

    statics: Samples
    gains: Samples

    @classmethod
    def none(cls, shape: tuple[int, ...]) -> Self:
        """The alignment that leaves the traces of such a cube as they are."""
        return cls(np.zeros(shape[:2], np.float32), np.ones(shape[:2], np.float32))

    def then(self, other: Self) -> Self:
        """This alignment, with one that was found after it was undone."""
        gains = self.gains * other.gains
        sizes = np.abs(gains).clip(1 / _WIDEST_GAIN, _WIDEST_GAIN)
        return type(self)(self.statics + other.statics, np.copysign(sizes, gains))

    def undo(self, cube: Samples) -> Samples:
        """The cube with its traces in line."""
        return by_traces(lambda own, s, g: _delayed(own, -s) / g[:, None], cube, *self._parts)

    def redo(self, cube: Samples) -> Samples:
        """The inverse of ``undo``."""
        return by_traces(lambda own, s, g: _delayed(own, s) * g[:, None], cube, *self._parts)

    def moved(self, live: Mask) -> Mask:
        """Where the live samples lie once the statics are undone."""
        times = np.arange(live.shape[-1]) + np.rint(self.statics[..., None]).astype(np.int32)
        return (
            live if live.all() else np.take_along_axis(live, times.clip(0, live.shape[-1] - 1), -1)
        )

    def noticeable(self) -> dict[str, Mask]:
        """The traces that have statics, uneven gains and reversed polarity."""
        return {
            "statics": np.abs(self.statics) > _NOTICEABLE,
            "gains": np.abs(np.abs(self.gains) - 1) > _NOTICEABLE,
            "reversed": self.gains < 0,
        }

    @property
    def _parts(self) -> tuple[Samples, Samples]:
        return self.statics, self.gains


def reversals(cube: Samples, live: Mask, segment: int) -> Alignment | None:
    """The ``live`` traces that are the negatives of their neighbours, where those are alike."""
    ny, nx, nt = cube.shape
    if nx < _POLARITY_SPAN or nt < 2 * segment:
        return None
    parts = cube[..., : nt // segment * segment].reshape(ny, nx, -1, segment)
    alike = by_lines(_correlations, parts)
    usual = running_median(alike, _POLARITY_SPAN, axis=1)
    turns = live[:, 1:] & live[:, :-1]
    for half in np.s_[..., ::2], np.s_[..., 1::2]:
        expected = np.sum(usual[half] ** 2, axis=-1)
        turns &= (expected > _ALIKE) & (
            np.sum(alike[half] * usual[half], -1) < -_OPPOSITE * expected
        )
    if not turns.any():
        return None
    signs = np.cumprod(np.pad(1 - 2 * turns, ((0, 0), (1, 0)), constant_values=1), axis=1)
    # A change that lasts is geology, such as a fault.
    gains = (signs * running_median(signs, _POLARITY_SPAN, axis=1)).astype(np.float32)
    return Alignment(np.zeros_like(gains), gains) if (gains < 0).any() else None


def _correlations(segments: Samples) -> Samples:
    """The correlation of each segment ``(y, x, segment, t)`` with that of the next trace."""
    sizes = np.sqrt(np.einsum("yxst,yxst->yxs", segments, segments))
    products = np.einsum("yxst,yxst->yxs", segments[:, 1:], segments[:, :-1])
    return products / (sizes[:, 1:] * sizes[:, :-1] + TINY)


def is_misaligned(cube: Samples, pilot: Samples, live: Mask, segment: int) -> bool:
    """A quick test: whether the ``live`` traces' misfit holds some of the pilot or of its slope."""

    def sums(traces: Samples, own: Samples) -> Samples:
        count = traces.shape[-1] // segment * segment
        slope = np.zeros_like(own)
        slope[:, 1:-1] = own[:, 2:] - own[:, :-2]
        misfit, own, slope = (
            part[:, :count].reshape(len(part), -1, segment) for part in (traces - own, own, slope)
        )
        pairs = (misfit, misfit), (misfit, own), (own, own), (misfit, slope), (slope, slope)
        return np.stack([np.einsum("xst,xst->xs", *pair) for pair in pairs], axis=1)

    if cube.shape[-1] < 4 * segment:
        return False
    found = np.moveaxis(by_traces(sums, cube, pilot), 2, 0)
    found /= running_mean(found[0], _POOLED) + TINY
    halves = np.array([found[..., k::2].sum(axis=-1) for k in range(2)])
    for product, energy in (halves[:, k : k + 2].swapaxes(0, 1) for k in (1, 3)):
        # Each is the root of the misfit's energy that a shift, or a gain, would explain.
        first, second = (_own_part(part, live)[live] for part in product / np.sqrt(energy + TINY))
        explained = 2 * np.sum(first * second) / (halves[:, 0, live].sum() + TINY)
        if explained > _LEAST_SHARE / 2 and _trust(first, second):
            return True
    return False


def aligned(
    cube: Samples,
    live: Mask,
    start: Alignment | None,
    period: float,
    segment: int,
) -> Alignment | None:
    """Improve an alignment round by round, until the halves agree on nothing more."""
    found = start
    for _ in range(_ROUNDS):
        own = found.undo(cube) if found else cube
        if not (step := _misalignment(own, stiff_pilot(own, period), live, period, segment)):
            break
        found = found.then(step) if found else step
    return found


def _misalignment(
    cube: Samples, pilot: Samples, live: Mask, period: float, segment: int
) -> Alignment | None:
    """What would fit the traces to the ``pilot`` better, if the halves agree on anything."""
    nt = cube.shape[-1]
    power = running_mean(
        by_traces(lambda a, b: np.square(a - b), cube, pilot), (*_POOLED[:2], _POOLED[2] * segment)
    )
    length = scipy.fft.next_fast_len(nt + segment, real=True)
    is_odd = np.arange(nt) // segment % 2 == 1
    fine = -(-_LAGS // max(int(_REACH * period), 1))  # Lags are in this part of a sample.
    places = np.arange(-_LAGS, _LAGS + 1) * max(round(_REACH * period * fine / _LAGS), 1)
    lags = places / fine

    def correlate(traces: Samples, own: Samples, noise: Samples) -> tuple[Samples, Samples]:
        """The weighted products with the pilot at each lag, and its energy, in each half."""
        weighted = own / (noise + np.float32(TINY))
        halves = np.stack([weighted * is_odd, weighted * ~is_odd], axis=1)
        cross = scipy.fft.rfft(traces, length)[:, None] * scipy.fft.rfft(halves, length).conj()
        products = fine * scipy.fft.irfft(cross, fine * length)[..., places]
        return products, np.einsum("xht,xt->xh", halves, own * (traces != 0))

    products, energies = by_traces(correlate, cube, pilot, power)
    halves = [_best_fit(products[:, :, k], energies[:, :, k], lags) for k in range(2)]
    statics, gains, reversed_ = _best_fit(products.sum(axis=2), energies.sum(axis=2), lags)
    reversed_ &= live & np.all(-products[..., _LAGS] > _CLEARLY * np.sqrt(energies), axis=2)
    usable = live & ~reversed_
    energy = energies.sum(axis=2)
    found = []
    for k, (whole, unit) in enumerate([(statics, 2 * np.pi / period), (gains, 1.0)]):
        # A trace counts for as much as its pilot stands above the noise.
        known = usable * energy / (energy + _CLEARLY**2 * 4)
        first, second = (_own_part(half[k] * known, usable)[usable] for half in halves)
        explained = np.sum(first * second * energy[usable]) * unit**2 / (nt * usable.sum() + 1)
        trust = _trust(first, second) * (explained > _LEAST_SHARE / 4)
        found.append((trust * usable * _own_part(whole * known, usable)).astype(np.float32))
    if not (np.any(found) or reversed_.any()):
        return None
    return Alignment(found[0], np.where(reversed_, -1, np.exp(found[1])))


def _best_fit(products: Samples, energy: Samples, lags: NDArray) -> tuple[NDArray, NDArray, Mask]:
    """The static, the logarithm of the gain, and whether the trace fits better reversed."""
    favoured = products * (1 - _FAR_PENALTY * (lags / lags[-1]) ** 2)
    best = favoured.argmax(axis=-1).clip(1, len(lags) - 2)
    for _ in range(_LAGS // 4):  # The penalty chooses the cycle, but must not move its peak.
        before, peak, after = np.moveaxis(
            np.take_along_axis(products, best[..., None] + [-1, 0, 1], -1), -1, 0
        )
        centre, best = best, (best + (after > peak) * 1 - (before > peak)).clip(1, len(lags) - 2)
    bend = np.maximum(2 * (2 * peak - before - after), TINY)
    between = (after - before).clip(-bend, bend) / bend
    gain = (peak / (energy + TINY)).clip(1 / _WIDEST_GAIN, _WIDEST_GAIN)
    static = lags[centre] + between * (lags[1] - lags[0])
    return static, np.log(gain), -products[..., _LAGS] > _REVERSED * peak


def _own_part(values: NDArray, usable: Mask) -> NDArray:
    """What each usable trace does not share with its neighbours."""
    total, count = gaussian_mean(np.array([values * usable, usable]), (_NEIGHBOURS, _NEIGHBOURS))
    return values - total / (count + TINY)


def _trust(first: NDArray, second: NDArray) -> float:
    """The share of the mean of two measurements that is real; zero if chance explains it."""
    first, second = first.astype(float), second.astype(float)
    agreement = np.sum(first * second) / (np.sqrt(np.sum(first**2) * np.sum(second**2)) + TINY)
    by_chance = math.tanh(_SIGMAS / max(len(first) - 3, TINY) ** 0.5)  # This is Fisher's z.
    return float(2 * agreement / (1 + agreement)) if agreement > by_chance else 0.0


def _delayed(traces: Samples, statics: Samples) -> Samples:
    """Each trace, later by so many samples. Its mirror image fills the end that comes free."""
    nt, moved = traces.shape[-1], statics != 0
    if not moved.any():
        return traces
    margin = int(np.abs(statics).max()) + _FADE + 2
    length = scipy.fft.next_fast_len(nt + 2 * margin, real=True)
    padded = np.pad(traces, ((0, 0), (margin, length - nt - margin)), "reflect")
    fade = np.sin(np.linspace(0, np.pi / 2, _FADE, dtype=np.float32)) ** 2
    padded[:, :_FADE] *= fade  # A step where the ends wrap round would ring through the trace.
    padded[:, -_FADE:] *= fade[::-1]
    angles = -2 * np.pi * np.fft.rfftfreq(length).astype(np.float32) * statics[:, None]
    spectra = scipy.fft.rfft(padded) * (np.cos(angles) + 1j * np.sin(angles))
    return scipy.fft.irfft(spectra, length)[:, margin : margin + nt]
