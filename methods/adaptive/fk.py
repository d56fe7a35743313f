"""Thresholding, then Wiener filtering, in overlapping f-k windows."""

import numpy as np
import scipy.fft

from ..checks import Amplitude, Count, NonNegative, Samples
from ..patches import in_patches
from ..registry import Settings, denoiser


def _noise_level(data: Samples, settings: Settings) -> Settings:
    power = np.abs(scipy.fft.fftn(data, norm="ortho")) ** 2
    return {"sigma": float(np.sqrt(np.median(power) / np.log(2)))}


@denoiser("either", derive=_noise_level)
def fk_wiener(
    data: Samples,
    *,
    sigma: Amplitude | None = None,
    window_t: Count = 32,
    window_x: Count = 16,
    threshold: NonNegative = 2.0,
) -> Samples:
    """Threshold, then Wiener-filter, the f-k spectra of overlapping windows.

    Parameters
    ----------
    sigma
        Standard deviation of the noise, in the data's units. By default it is estimated.
    window_t
        Window length in samples.
    window_x
        Window width in traces.
    threshold
        Coefficients below this many times ``sigma`` are left out of the pilot.
    """
    noise = np.float32(max((sigma or 0.0) ** 2, 1e-30))

    def shrink(patch: Samples) -> Samples:
        spectrum = scipy.fft.fftn(patch, norm="ortho")
        power = np.abs(spectrum) ** 2
        power *= power > threshold**2 * noise
        return scipy.fft.ifftn(spectrum * (power / (power + noise)), norm="ortho").real

    return in_patches(shrink, data, (window_x,) * (data.ndim - 1) + (window_t,))
