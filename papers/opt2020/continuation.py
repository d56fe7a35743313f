"""Trace continuation, there and back (eq. 14)."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...methods import flatten, snr, unflatten
from ...synthetics import curved_slopes, gaussian_noise


def predict(
    events: NDArray, sigma: float, seed: int, interval: float, steepest: float | None = None
) -> dict[str, Any]:
    """Predict a gather from the first trace of ``events``, plus noise, and flatten it again.

    The slopes swing once between plus and minus ``steepest``, or else are those of the events.
    """
    trace = events[0] + gaussian_noise(events.shape[-1:], sigma, seed)
    copies, slope = np.tile(trace, (len(events), 1)), curved_slopes(events.shape)
    if steepest:
        slope[:] = steepest * np.cos(np.pi * np.linspace(0, 1, len(events)))[:, None]
    gather = unflatten(copies, slope, by="continuation")
    flat = flatten(gather, slope, by="continuation")
    # Late samples are carried off the end of the record, and no method could bring them back.
    kept = np.s_[:, : len(trace) - math.ceil(slope[:, -1].cumsum().max())]
    return {
        "start": copies * (np.arange(len(copies)) == 0)[:, None],
        "slope": slope,
        "gather": gather,
        "flat": flat,
        "trace": trace,
        "returned": flat[-1],
        "time": interval * np.arange(len(trace)),
        "round_trip_snr": snr(copies[kept], flat[kept]),
        "energy_kept": 100 * float(np.sum(flat[kept] ** 2) / np.sum(copies[kept] ** 2)),
    }


def keep_amplitudes(events: NDArray) -> dict[str, Any]:
    """Flatten curved events, and find the largest change in any trace's peak, in percent."""
    flat = flatten(events, curved_slopes(events.shape), by="continuation")
    before, after = np.abs(events).max(axis=1), np.abs(flat).max(axis=1)
    return {"flat": flat, "peak_change_percent": 100 * float(np.abs(after / before - 1).max())}
