"""Thresholding, then Wiener filtering, in overlapping f-k windows."""

import math
from typing import Annotated

import numpy as np

from ...core.arrays import TINY
from ...core.checks import Range
from ..checks import Amplitude, Samples
from ..registry import Settings, denoiser
from .holes import fill_dead_traces
from .noise.white import white_noise
from .windows._shrinkage_kernels import HARD_THRESHOLD, WIENER
from .windows.layout import Windows
from .windows.shrinkage import shrink, uniform_noise

_Length = Annotated[int, Range(2, 256)]
_NEGLIGIBLE = 1e-7  # Noise below this share of the data's peak is lost in float32's rounding.


def _white_noise_level(data: Samples, settings: Settings) -> Settings:
    if not data.any():
        return {"sigma": 0.0}
    cube = data.reshape(-1, *data.shape[-2:])
    noise = white_noise(fill_dead_traces(cube), (cube != 0).astype(np.float32))
    spectrum = np.median(noise.values, axis=(0, 1, 2))
    return {"sigma": math.sqrt(spectrum.mean())}


@denoiser("either", derive=_white_noise_level)
def fk_wiener(
    data: Samples,
    *,
    sigma: Amplitude | None = None,
    window_t: _Length = 32,
    window_x: _Length = 32,
    threshold: Annotated[float, Range(0, 100)] = 2.5,
) -> Samples:
    """Thresholding, then Wiener filtering, of the f-k spectra of overlapping windows.

    The first pass keeps the coefficients ``D`` with ``|D| > threshold σ``, which gives a pilot.
    The second scales each by the Wiener gain of the pilot's coefficient ``P``::

        D |P|² / (|P|² + σ²)

    The noise is taken to be white and of one level throughout; ``auto`` assumes neither. The two
    passes are those of BM3D (Dabov et al., 2007), without its block matching.

    ``shrink``, in ``methods/fk/windows/plain.py``, makes one pass in plain NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``.
    sigma
        Standard deviation of the noise, in the data's units. By default it is measured.
    window_t
        Window length, in samples.
    window_x
        Window width, in traces; for a cube, along both x and y.
    threshold
        The smallest coefficient that the pilot keeps, as a multiple of ``sigma``.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples.

    References
    ----------
    Dabov, K., Foi, A., Katkovnik, V. and Egiazarian, K. (2007). Image denoising by sparse 3-D
    transform-domain collaborative filtering. IEEE Transactions on Image Processing, 16, 2080-2095.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fk_wiener(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 19)
    """
    if sigma is None or sigma <= _NEGLIGIBLE * float(np.abs(data).max()):
        return data.copy()
    cube = data.reshape(-1, *data.shape[-2:])
    variance = min(sigma, TINY**-0.5) ** 2
    layout = [Windows(cube.shape, (window_x, window_x, window_t), 4 if len(cube) == 1 else 3)]
    pilot = shrink(cube, layout, uniform_noise(variance * threshold**2), HARD_THRESHOLD).estimate
    return shrink(cube, layout, uniform_noise(variance), WIENER, pilot).estimate.reshape(data.shape)
