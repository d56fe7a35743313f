"""The measures of a result on a model, and the one rule by which two results are compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Side = Literal["for", "against", "too close"]

LABELS = {
    "snr": "SNR (dB)",
    "gain": "events' gain",
    "signal_damage": "signal damage (%)",
    "random_error": "noise left (%)",
    "events": "events removed (%)",
    "leakage": "leakage",
    "removed_rms": "removed rms",
    "seconds": "time (s)",
    "times": "time (s)",
}


@dataclass(frozen=True)
class Measured:
    """One measure of a claim: our mean, its rival's, the spread of their difference, and its side.

    A measure that is not ``counted`` is shown, but has no say in the verdict.
    """

    label: str
    ours: float
    other: float | None = None
    spread: float | None = None
    side: Side | None = None
    counted: bool = True
    case: str = ""  # This says in which case of its claim it was measured, if that has several.


def compared(
    label: str, ours: ArrayLike, other: ArrayLike, higher: bool, least: float = 0
) -> Measured:
    """Whether ``ours`` is the ``higher`` (or else the lower), over draws that pair up if they can.

    A margin counts only if its mean exceeds both its standard deviation and ``least``, and nine
    draws in ten agree.
    """
    # Two equal arrays are infinitely many decibels apart, which no arithmetic can take.
    first, second = (np.atleast_1d(v).astype(float).clip(-1e100, 1e100) for v in (ours, other))
    margins = first - second if first.shape == second.shape else np.subtract.outer(first, second)
    margins = margins.ravel() * (1 if higher else -1)
    spread = float(margins.std(ddof=1)) if margins.size > 1 else None
    agreeing = margins * margins.mean() > 0
    side: Side = "too close"
    if np.isnan(margins).any():
        side = "against"
    elif abs(margins.mean()) > max(spread or 0, least) and np.mean(agreeing) >= 0.9:
        side = "for" if margins.mean() > 0 else "against"
    return Measured(label, float(first.mean()), float(second.mean()), spread, side)


def dot(a: NDArray, b: NDArray) -> float:
    """The sum of the products of two arrays' samples, in double precision."""
    return float(np.einsum("i,i", a.ravel(), b.ravel(), dtype=np.float64))


def against_truth(
    clean: NDArray, noisy: Sequence[NDArray], results: Sequence[NDArray]
) -> dict[str, list[float]]:
    """The measures that need the clean data, for each of several draws of the noise.

    The error that all draws share is damage to the signal. The rest is random: noise that was let
    through, and artefacts that were made from it.
    """
    errors, signal = [result - clean for result in results], dot(clean, clean)
    total, rows = np.sum(errors, axis=0), []
    for data, error in zip(noisy, errors, strict=True):
        noise, energy = data - clean, dot(error, error)
        shared = max(dot(error, total - error) / (len(errors) - 1), 0)
        gain = 1 + dot(error, clean) / signal
        rows.append(
            {
                "snr": 10 * np.log10(signal / energy),
                "gain": gain,
                "signal_damage": 100 * np.sqrt(shared / signal),
                "random_error": 100 * np.sqrt(max(energy - shared, 0) / dot(noise, noise)),
            }
        )
    return {key: [row[key] for row in rows] for key in rows[0]}


def digits(value: float) -> str:
    """Three decimals, or two significant digits for what is smaller than that can show."""
    if abs(value) >= 100:
        return f"{value:.1f}"
    return f"{value:.3f}" if abs(value) >= 0.01 else f"{value:.2g}"
