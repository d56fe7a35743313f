"""The measures of a result, and the one rule by which two results are compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Side = Literal["for", "against", "within the spread"]

LABELS = {
    "snr": "SNR (dB)",
    "signal_lost": "signal lost (%)",
    "signal_damage": "signal damage (%)",
    "noise_passed": "noise passed (%)",
    "random_error": "random error (%)",
    "leakage": "leakage",
    "events": "events removed (%)",
    "removed_rms": "removed rms",
    "seconds": "time (s)",
    "times": "time (s)",
}
WITH_TRUTH = ("snr", "signal_lost", "signal_damage", "noise_passed", "random_error")
WITHOUT_TRUTH = ("leakage", "events")
# The measures that bear on a claim about each of these.
BEARING = {
    "quality": WITH_TRUTH,
    "snr": ("snr",),
    "signal": ("signal_lost", "signal_damage"),
    "noise": ("noise_passed", "random_error"),
    "artefacts": ("signal_damage", "random_error"),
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


def compared(label: str, ours: ArrayLike, other: ArrayLike, higher: bool) -> Measured:
    """Whether ``ours`` is the ``higher`` (or else the lower), over draws that pair up if they can.

    A margin counts only if every draw agrees, and its mean exceeds its standard deviation.
    """
    # Two equal arrays are infinitely many decibels apart, which no arithmetic can take.
    first, second = (np.atleast_1d(v).astype(float).clip(-1e100, 1e100) for v in (ours, other))
    margins = first - second if first.shape == second.shape else np.subtract.outer(first, second)
    margins = margins.ravel() * (1 if higher else -1)
    spread = float(margins.std(ddof=1)) if margins.size > 1 else None
    side: Side = "within the spread"
    if np.isnan(margins).any():
        side = "against"
    elif abs(margins.mean()) > (spread or 0) and np.ptp(np.sign(margins)) == 0:
        side = "for" if margins[0] > 0 else "against"
    return Measured(label, float(first.mean()), float(second.mean()), spread, side)


def against_truth(
    clean: NDArray, noisy: Sequence[NDArray], results: Sequence[NDArray]
) -> dict[str, list[float]]:
    """The measures that need the clean data, for each of several draws of the noise.

    The error that all draws share is damage to the signal. The rest is random: noise that was let
    through, and artefacts that were made from it.
    """

    def dot(a: NDArray, b: NDArray) -> float:
        return float(np.einsum("i,i", a.ravel(), b.ravel(), dtype=np.float64))

    errors, signal = [result - clean for result in results], dot(clean, clean)
    total = np.sum(errors, axis=0)
    values: dict[str, list[float]] = {name: [] for name in WITH_TRUTH}
    for data, error in zip(noisy, errors, strict=True):
        noise, energy = data - clean, dot(error, error)
        shared = max(dot(error, total - error) / (len(errors) - 1), 0)
        values["snr"].append(10 * np.log10(signal / energy))
        values["signal_lost"].append(100 * abs(dot(error, clean)) / signal)
        values["signal_damage"].append(100 * np.sqrt(shared / signal))
        values["noise_passed"].append(100 * abs(dot(error, noise)) / dot(noise, noise))
        values["random_error"].append(100 * np.sqrt(max(energy - shared, 0) / dot(noise, noise)))
    return values


def digits(value: float) -> str:
    """Three decimals, or two significant digits for what is smaller than that can show."""
    if abs(value) >= 100:
        return f"{value:.1f}"
    return f"{value:.3f}" if abs(value) >= 0.01 else f"{value:.2g}"
