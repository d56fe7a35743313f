"""Numbers for what the paper judges by eye: how smooth a result is, and what its spectrum keeps."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import map_coordinates

from ...core.arrays import rms

_STRIPS = 4  # A box is measured in this many spans of time, which give the spread.
_BAND = 0.05, 0.95  # The signal's band lies between these shares of the input's energy.
_HIGH_WAVENUMBER = 0.25  # This is half the Nyquist wavenumber, in cycles per trace.


def in_boxes(
    boxes: dict[str, list[int]], slope: NDArray | None = None, **results: NDArray
) -> dict[str, NDArray]:
    """The ``rms`` and ``roughness`` of each result in each box ``(trace, sample, width, height)``.

    Roughness is what the neighbouring trace does not predict along the slope, in percent of the
    rms.
    """
    values = {}
    for name, result in results.items():
        x, t = np.indices(result.shape)
        later = t if slope is None else t + slope
        change = result - map_coordinates(result, [x + 1, later], mode="nearest")
        for label, (first, top, width, height) in boxes.items():
            box = np.s_[first : first + width - 1, top : top + height]
            size, rough = (
                np.array([rms(strip) for strip in np.array_split(data[box], _STRIPS, axis=1)])
                for data in (result, change)
            )
            values[f"{name}_{label}_rms"] = size
            values[f"{name}_{label}_roughness"] = 100 * rough / rms(result[box])
    return values


def spectral_shares(noisy: NDArray, interval: float, **results: NDArray) -> dict[str, float]:
    """The percentage of energy that each result keeps in the input's own band, above that band, and
    at high wavenumbers. The band runs from ``low`` to ``high``, in Hz.
    """

    def power(data: NDArray) -> NDArray:
        return np.abs(np.fft.rfft2(data)) ** 2

    before, frequency = power(noisy), np.fft.rfftfreq(noisy.shape[1], interval)
    low, high = frequency[np.searchsorted(before.sum(axis=0).cumsum() / before.sum(), _BAND)]
    parts = {
        "in_band": np.s_[:, (low <= frequency) & (frequency <= high)],
        "above_band": np.s_[:, frequency > high],
        "steep": np.s_[np.abs(np.fft.fftfreq(len(noisy))) > _HIGH_WAVENUMBER],
    }
    return {"low": low, "high": high} | {
        f"{name}_{label}": 100 * power(result)[part].sum() / before[part].sum()
        for name, result in results.items()
        for label, part in parts.items()
    }
