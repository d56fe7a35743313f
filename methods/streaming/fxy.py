"""The f-x-y streaming prediction filter."""

from typing import Annotated, Literal

import numpy as np

from ...core.checks import Range
from ..checks import Amplitude, Samples, Whole
from ..registry import Settings, denoiser
from ._fxy_stream import stream
from ._settings import default_lambda, noise_energy


def _defaults(samples: Samples, settings: Settings) -> Settings:
    reach_y, lambda_x = settings["reach_y"], settings["lambda_x"]
    if reach_y is None:
        reach_y = min(2, (len(samples) - 1) // 2)
    if lambda_x is None:
        taps = (2 * settings["reach_x"] + 1) * (2 * reach_y + 1) - 1
        lambda_x = default_lambda(taps, noise_energy(samples))
    return {
        "reach_y": reach_y,
        "lambda_f": 0.13 * lambda_x,
        "lambda_x": lambda_x,
        "lambda_y": lambda_x,
    }


@denoiser("cube", _defaults, stream=stream, forms=("path", "variation"))
def fxy_spf(
    data: Samples,
    *,
    reach_x: Whole = 2,
    reach_y: Whole | None = None,
    lambda_f: Amplitude | None = None,
    lambda_x: Amplitude | None = None,
    lambda_y: Amplitude | None = None,
    warmup: Whole = 20,
    path: Literal["snake", "raster"] = "snake",
    variation: Annotated[float, Range(-1, 1)] = 0.0,
) -> Samples:
    """f-x-y SPF: predict each trace from those around it, in one pass.

    The filter snakes through the cube. At each frequency, the sample ``d`` is predicted from its
    neighbours ``s`` by a filter that stays close to ``ā``, the λ²-weighted mean of the filters one
    bin lower, one step back on the path and one line back::

        a = ā + conj(s) (d - s·ā) / (λ² + |s|²),    λ² = λf² + λx² + λy²,    output = s·a

    A larger λ removes more noise, and more signal. The λs are in the units of the unnormalised
    spectrum. These are eq. 14-16 of Liu and Zheng (2022).

    ``fxy_spf``, in ``methods/streaming/plain.py``, is the same method in plain NumPy.

    Parameters
    ----------
    data
        A cube ``(ny, nx, nt)``.
    reach_x
        How many traces the filter spans on each side, along a line.
    reach_y
        How many lines the filter spans on each side. By default 2, or less if the cube has fewer
        than five lines.
    lambda_f
        How firmly the filter is tied to the one a frequency bin lower. By default 0.13 λx.
    lambda_x
        How firmly the filter is tied to the one before it on the path. By default three times the
        ``|s|`` of the noise, which is estimated from the differences between traces.
    lambda_y
        How firmly the filter is tied to the one a line back. By default λx.
    warmup
        The filter starts from zero, so it first learns on this many lines (or all, if there are
        fewer), running backwards to the first.
    path
        A raster runs along every line the same way, and starts each with no filter before it.
    variation
        Let the λs vary with place and frequency (eq. 9-10), as this power of the amplitude around
        the sample, relative to its rms over the line. At 1 they follow the smoothed data. This and
        the raster take a slower route.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is one pass, in proportion to the samples
        times the taps.

    References
    ----------
    Liu, Y. and Zheng, Z. (2022). Noniterative f-x-y streaming prediction filtering for random noise
    attenuation on seismic data. IEEE Transactions on Geoscience and Remote Sensing, 60, 1-9.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((12, 30, 60))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fxy_spf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 16)
    """
    derived: Settings = {
        "reach_y": reach_y,
        "lambda_f": lambda_f,
        "lambda_x": lambda_x,
        "lambda_y": lambda_y,
        "path": path,
        "variation": variation,
    }
    lines = stream(data.__getitem__, data.shape, reach_x=reach_x, warmup=warmup, **derived)
    signal = np.empty_like(data)
    for y, line in enumerate(lines):
        signal[y] = line
    return signal
