"""f-x deconvolution."""

import functools

import numpy as np
from numpy.typing import NDArray

from ..checks import Count, Fraction, Samples
from ..operators.patches import windows
from ..registry import denoiser
from ._decon_kernels import predict_slices
from .slices import Slices, filter_slices
from .wiener import LEAST_PREWHITENING, check_taps


@denoiser("section")
def fx_decon(
    section: Samples,
    *,
    length_x: Count = 4,
    window_x: Count = 40,
    window_t: Count = 64,
    prewhitening: Fraction = 0.01,
    band_low: Fraction = 0.0,
    band_high: Fraction = 1.0,
) -> Samples:
    """f-x deconvolution: Wiener prediction of each frequency along x, in overlapping windows.

    At one frequency, straight events are complex sinusoids in x, which one filter ``a`` predicts
    from either side. In each window it minimises

        Σₓ |S[x] - Σₖ aₖ S[x - k]|² + |S[x] - Σₖ conj(aₖ) S[x + k]|²,    k = 1 … length_x

    and the output is the mean of the two predictions, or near an edge the one that exists.

    ``predict``, in ``methods/baselines/plain.py``, filters one frequency in plain NumPy.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    length_x
        Taps, in traces: at least the number of dips in a window. At most half the traces are used.
    window_x
        Traces predicted by one filter. Make it several times ``length_x``.
    window_t
        Samples in a window. A window longer than its axis is the whole axis.
    prewhitening
        Fraction of the power added to the diagonal of the normal equations.
    band_low
        Lowest frequency kept, as a fraction of Nyquist. Those below are removed.
    band_high
        Highest frequency kept, as a fraction of Nyquist. Those above are removed.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        square of ``length_x``.

    References
    ----------
    Canales, L. (1984). Random noise reduction. 54th Annual International Meeting, SEG, Expanded
    Abstracts, 525-527.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fx_decon(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 15)
    """

    def apply(slices: Slices) -> Slices:
        return predict(slices, length_x, window_x, prewhitening)

    return filter_slices(apply, section, window_t, band_low, band_high)


def predict(slices: Slices, length: int, window: int, prewhitening: float) -> Slices:
    """The mean of the forward and backward predictions of each slice. One trace is left as it is.

    A window limits the traces that are predicted; their neighbours may lie outside it.
    """
    nx = slices.shape[1]
    length = min(length, nx // 2)
    if length == 0:
        return slices
    check_taps(length, "length_x")
    damping = max(prewhitening, LEAST_PREWHITENING)
    return predict_slices(
        np.require(slices, complex, ["C", "W"]), length, *_windows(nx, window), damping
    )


@functools.lru_cache(maxsize=8)
def _windows(nx: int, window: int) -> tuple[NDArray, NDArray]:
    spans, tapers = zip(*windows(nx, window), strict=True)
    return np.array([span.start for span in spans]), np.array(tapers, float)
