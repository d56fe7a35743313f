"""Whether what a run removed looks like signal, and where.

It sees only the input and what was removed, and asks nothing of any method. Three things show
signal: a wavelet that stands out of what was removed and that the traces beside it have too; a
removal that starts with an onset in the input, on many traces in a row; and events that run through
what was removed from trace to trace.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..core.arrays import norm, peak_and_corrupt, unit_peak
from ..formats.grid import TraceIndices

_ENOUGH = 50  # Once this many losses are known, no more are sought.

_SHORTEST_STEP = 8  # Frames are a period apart and two long, but at least this many samples apart.
_PERIOD_TRACES = 16  # The period is measured on this many traces of a batch.
_AROUND = 12  # A frame is compared with this many on either side.
_STANDS_OUT = 12  # It stands out at this multiple of the energy that two thirds of them are under.
_MOSTLY = 0.25  # Half of an amplitude is this share of its energy.
_INVISIBLE = 1e-5  # No display shows a frame with this share of its trace's greatest energy.
_LOUDEST = 24  # Of one batch of traces, this many frames are looked at.
_SPIKE = 3  # A peak of this multiple of its side lobes is a spike, and no wavelet.
_MOVEOUT = 6  # A wavelet that stands out is sought this many periods earlier and later.
_ALIKE = 0.8  # A trace has the wavelet if they correlate this well.

_LEAD_IN = 4  # Before an onset, a trace is quiet for this many frames.
_RISE = 3  # The onset takes up to this many, and a coda lasts for as many more.
_ONSET = 20  # What was removed from a coda has this multiple of the energy before the onset.
_SPREAD = 15  # Unlike traffic, an arrival has such an onset on two thirds of this many traces.

_TILE = 32, 64  # Events are taken to be straight over this many traces and samples.
_DISTANCE = 5  # Noise, even after mixing or migration, is unrelated this many traces apart.
_SLIGHT = 0.05  # A removal of less than this share of the rms is not searched for events.
_IN_EVENTS = 0.33  # Signal was lost if this share of the removed energy lies in events,
_SIGMAS = 8  # and that is this many standard deviations beyond chance.
_SAMPLES_SEARCHED = 1 << 22  # Beyond this many samples, the period and the events are sought
_THINNING = 16  # in only one batch of this many.


class Loss(NamedTuple):
    """A place where signal was removed, with the rms that was removed there."""

    size: float
    trace: int
    sample: int


class LostSignal:
    """Collects the ``losses`` in batches of traces, each of which lies in its panel's order.

    If the signal is said to be ``transient``, events that last through the record are no loss.
    """

    def __init__(self, transient: bool = False) -> None:
        self._transient = transient
        self.losses: list[Loss] = []
        self._batches = self._samples = self._step = 0

    def look(self, indices: TraceIndices, before: NDArray, removed: NDArray) -> None:
        """Look at what was ``removed`` from the traces at these ``indices``."""
        if len(self.losses) >= _ENOUGH or not (size := norm(removed)):
            return
        self._batches, self._samples = self._batches + 1, self._samples + before.size
        if (corrupt := peak_and_corrupt(before)[1]) is not None:
            before, removed = np.where(corrupt, 0, before), np.where(corrupt, 0, removed)
        if size < 1e-10 or max(size, norm(before)) > 1e10:  # Squares would leave float32.
            before, removed = unit_peak(np.array([before, removed]))[0]
        found = []
        if (
            self._batches == 1
            or self._samples < _SAMPLES_SEARCHED
            or self._batches % _THINNING == 0
        ):
            some = np.s_[:: 1 + len(before) // _PERIOD_TRACES]
            period = round(_period(before[some] - removed[some]))
            self._step = max(min(period, before.shape[1] // _AROUND), _SHORTEST_STEP)
            found += _lost_events(before, removed, self._transient)
        if before.shape[1] >= 3 * self._step:
            given, lost = (_energies(part, self._step) for part in (before, removed))
            found += _lost_wavelets(before, removed, given, lost, self._step)
            found += _lost_codas(given, lost, self._step)
        self.losses += [loss._replace(trace=int(indices[loss.trace])) for loss in found]


def _lost_wavelets(
    before: NDArray, removed: NDArray, given: NDArray, lost: NDArray, step: int
) -> list[Loss]:
    """The frames from which a wavelet was removed that the traces beside them have too.

    It either stands out of what was removed, or leaves a notch in an event that was kept. On the
    other traces it must have been kept or stand out, so a burst or swell does not count. ``given``
    and ``lost`` are the energies of the frames of the input and of what was removed.
    """
    nt = before.shape[1]
    stands_out, usual = _standing_out(lost)
    if not (stands_out | (_MOSTLY * lost > usual)).any():
        return []
    kept = before - removed
    left = _energies(kept, step)
    beside = np.pad(left, ((1, 1), (0, 0)), "reflect")
    event = _MOSTLY * np.minimum(beside[2:], beside[:-2])
    is_notch = np.maximum(left, usual) < np.minimum(event, _MOSTLY * lost)
    least = np.maximum(_MOSTLY * given, _INVISIBLE * given.max(axis=1, keepdims=True))
    x, frame = np.nonzero((stands_out | is_notch) & (lost > least))

    def signal_on(trace: int) -> NDArray:
        loud = np.repeat(np.convolve(stands_out[trace], np.ones(4))[1:-1] > 0, step)
        return kept[trace] + removed[trace] * np.pad(loud, (0, nt - len(loud)), "edge")

    losses = []
    for k in np.argsort(-lost[x, frame])[:_LOUDEST]:
        trace, start = int(x[k]), int(frame[k]) * step
        peak = start + int(np.abs(removed[trace, start : start + 2 * step]).argmax())
        wavelet = _around(removed[trace], peak, 2 * step)
        if abs(removed[trace, peak]) > _SPIKE * np.sort(np.abs(_around(wavelet, 2 * step, 3)))[-3]:
            continue
        is_loud = stands_out[trace, frame[k]]
        reach = 2 * step + (_MOVEOUT * step if is_loud else step // 2)
        others = [
            each for each in (trace - 1, trace + 1, trace - 2, trace + 2) if 0 <= each < len(kept)
        ]
        if any(
            _best_match(wavelet, _around(signal_on(each), peak, reach)) > _ALIKE for each in others
        ):
            losses.append(Loss(math.sqrt(lost[trace, frame[k]] / (2 * step)), trace, peak))
    return losses


def _lost_codas(given: NDArray, lost: NDArray, step: int) -> list[Loss]:
    """The traces that are quiet until an onset, and from which much of what follows was removed.

    Noise was there before the onset too, so this is signal, whether or not it lines up.
    """
    starts = given.shape[1] - _LEAD_IN - 2 * _RISE + 1
    if starts < 1:
        return []

    def frames(energy: NDArray, first: int, count: int) -> NDArray:
        return np.array([energy[:, k : k + starts] for k in range(first, first + count)])

    lead_in = frames(given, 0, _LEAD_IN)
    quiet, coda = lead_in.max(axis=0), frames(lost, _LEAD_IN + _RISE, _RISE)
    is_lost = coda.min(axis=0) > _ONSET * quiet
    is_lost &= lead_in.all(axis=0)  # A mute is no lead-in.
    is_lost &= coda.sum(axis=0) > _MOSTLY * frames(given, _LEAD_IN + _RISE, _RISE).sum(axis=0)
    traces, width = is_lost.any(axis=1), min(_SPREAD, len(given))
    traces &= np.convolve(traces, np.ones(width), "same") > 2 * width / 3
    sizes = np.sqrt(coda[0, traces] / (2 * step)) * is_lost[traces]
    return [
        Loss(float(size.max()), int(trace), int(size.argmax() + _LEAD_IN + _RISE + 1) * step)
        for trace, size in zip(np.flatnonzero(traces), sizes, strict=True)
    ]


def _energies(traces: NDArray, step: int) -> NDArray:
    """The energy of each frame. They overlap by half, so that none splits a wavelet."""
    halves = traces[:, : traces.shape[1] // step * step].reshape(len(traces), -1, step)
    found = np.einsum("xft,xft->xf", halves, halves)
    return found[:, 1:] + found[:, :-1]


def _standing_out(energy: NDArray) -> tuple[NDArray[np.bool_], NDArray]:
    """The frames that stand out of those around them on their trace, and each trace's usual one."""
    ordered, found = np.sort(energy, axis=1), np.zeros(energy.shape, bool)
    # Few frames pass this quick test, so only those are compared with the frames around them.
    x, frame = np.nonzero(energy > _STANDS_OUT * ordered[:, energy.shape[1] // 4, None])
    padded = np.pad(np.arange(energy.shape[1]), _AROUND, "reflect")
    around = np.sort(energy[x[:, None], sliding_window_view(padded, 2 * _AROUND + 1)[frame]])
    found[x, frame] = energy[x, frame] > _STANDS_OUT * around[:, 4 * _AROUND // 3]
    return found, ordered[:, energy.shape[1] // 2, None]


def _period(traces: NDArray) -> float:
    """The usual period of some traces, from how large their steps are."""
    some = traces - traces.mean(axis=1, keepdims=True)
    steps = np.square(np.diff(some)).sum(axis=1)
    periods = 2 * np.pi * np.sqrt(np.square(some).sum(axis=1)[steps > 0] / steps[steps > 0])
    return float(np.median(periods)) if periods.size else 0.0


def _around(trace: NDArray, middle: int, reach: int) -> NDArray:
    return np.pad(trace.astype(float), reach)[middle : middle + 2 * reach + 1]


def _best_match(wavelet: NDArray, other: NDArray) -> float:
    """The best correlation at any lag, counted where the wavelet is strong."""
    smoothing = np.hanning(len(wavelet) // 3)
    weights = np.sqrt(np.convolve(wavelet**2, smoothing, "same"))
    energies = np.correlate(other**2, weights) * np.sum(weights * wavelet**2)
    return float(
        np.max(np.abs(np.correlate(other, weights * wavelet)) / np.sqrt(energies + 1e-300))
    )


def _lost_events(before: NDArray, removed: NDArray, transient: bool) -> list[Loss]:
    """The tile with the most energy in events, if the batch as a whole has much."""
    live = before != 0
    if norm(removed) <= _SLIGHT * norm((before - before.mean()) * live):
        return []
    aligned, power = _alignment(removed)
    if transient:
        aligned = aligned - _lasting(aligned, before, removed)
    width, length = map(min, _TILE, removed.shape)
    by_chance = np.linalg.norm(power) / max(width - _DISTANCE, 1)
    if aligned.sum() <= max(_IN_EVENTS**2 * power.sum(), _SIGMAS * by_chance):
        return []
    x, t = np.unravel_index(aligned.sum(axis=-1).argmax(), aligned.shape[:2])
    tile = np.abs(removed[x * width :, t * length :][:width, :length])
    trace, sample = np.unravel_index(tile.argmax(), tile.shape)
    return [Loss(norm(tile) / math.sqrt(tile.size), x * width + trace, int(t * length + sample))]


def _lasting(aligned: NDArray, before: NDArray, removed: NDArray) -> NDArray | float:
    """The usual power in events, in the tiles where nothing passes and so little was kept."""
    width, length = map(min, _TILE, removed.shape)
    nx, nt, _ = aligned.shape
    kept, lost = (
        _energies(part[: nx * width], length // 2)[:, : 2 * nt : 2]
        .reshape(nx, width, nt)
        .sum(axis=1)
        for part in (before - removed, removed)
    )
    is_still = kept < lost
    return aligned[is_still].mean(axis=0) if is_still.mean() > _MOSTLY else 0


def _alignment(removed: NDArray) -> tuple[NDArray, NDArray]:
    """For each tile and frequency, its power times its squared share in events, and its power.

    At each frequency of a small tile, a plane event differs between two traces only by a phase that
    their distance sets. So its products add up over the pairs of traces, and those of noise do not.
    """
    width, length = map(min, _TILE, removed.shape)
    if width < 3 * _DISTANCE:
        return np.zeros((1, 1, 1)), np.zeros((1, 1, 1))
    nx, nt = len(removed) // width, removed.shape[1] // length
    tiles = unit_peak(removed)[0][: nx * width, : nt * length].reshape(nx, width, nt, length)
    spectra = np.fft.rfft(tiles * np.hanning(length + 2)[1:-1])
    products = spectra[:, _DISTANCE:] * spectra[:, :-_DISTANCE].conj()
    # Each product's own square is taken out, so that noise gives zero on average.
    aligned = np.abs(products.sum(axis=1)) ** 2 - np.sum(np.abs(products) ** 2, axis=1)
    power = np.mean(np.abs(spectra) ** 2, axis=1) + 1e-300
    pairs = width - _DISTANCE
    return aligned / (power * pairs * (pairs - 1)), power
