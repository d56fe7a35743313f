"""Empirical mode decomposition of frequency slices, alone and with f-x prediction."""

import numpy as np

from ..checks import Count, Fraction, Samples
from ..registry import denoiser
from ._emd_kernels import fastest_modes
from .decon import predict
from .slices import Slices, filter_slices

_MOST_MODES = 32  # Each mode halves the extrema, so any more would be rounding error.


@denoiser("section")
def fx_emd(
    section: Samples, *, imfs: Count = 1, band_low: Fraction = 0.0, band_high: Fraction = 1.0
) -> Samples:
    """f-x empirical mode decomposition (EMD): drop the fastest oscillations along x.

    The real and imaginary parts of each slice ``S`` are sifted into intrinsic mode functions, and

        output = S - Σₖ IMFₖ(S),    k = 1 … imfs

    The first modes hold most of the noise, but also the steepest events present, so this suits
    nearly flat data. Each mode is sifted ten times.

    ``fastest_modes``, in ``methods/baselines/plain.py``, finds the modes in plain NumPy.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    imfs
        Modes removed. Each takes about the upper half of the wavenumbers that are left.
    band_low
        Lowest frequency kept, as a fraction of Nyquist. Those below are removed.
    band_high
        Highest frequency kept, as a fraction of Nyquist. Those above are removed.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times
        ``imfs``.

    References
    ----------
    Bekara, M. and van der Baan, M. (2009). Random and coherent noise attenuation by empirical mode
    decomposition. Geophysics, 74, V89-V98.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fx_emd(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 9)
    """

    def apply(slices: Slices) -> Slices:
        return slices - _modes(slices, imfs)

    return filter_slices(apply, section, section.shape[1], band_low, band_high)


@denoiser("section", memory=30)
def fx_emdpf(
    section: Samples,
    *,
    imfs: Count = 3,
    length_x: Count = 10,
    prewhitening: Fraction = 0.0001,
    band_low: Fraction = 0.0,
    band_high: Fraction = 1.0,
) -> Samples:
    """f-x EMD predictive filtering (EMDPF): ``fx_emd``, plus the events found in its noise.

    With ``M`` the sum of the first modes of a slice ``S``, and ``PF`` the prediction of
    ``fx_decon`` over the whole line,

        output = S - M + PF(M)

    which gives back the dipping events that the modes took.

    ``fastest_modes``, in ``methods/baselines/plain.py``, finds the modes in plain NumPy.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    imfs
        Modes handed to the prediction.
    length_x
        Taps of the prediction filter, in traces. At most half the traces are used.
    prewhitening
        Fraction of the power added to the diagonal of the normal equations.
    band_low
        Lowest frequency kept, as a fraction of Nyquist. Those below are removed.
    band_high
        Highest frequency kept, as a fraction of Nyquist. Those above are removed.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is about that of ``fx_emd`` and
        ``fx_decon`` together.

    References
    ----------
    Chen, Y. and Ma, J. (2014). Random noise attenuation by f-x empirical mode decomposition
    predictive filtering. Geophysics, 79, V81-V91.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fx_emdpf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 11)
    """

    def apply(slices: Slices) -> Slices:
        modes = _modes(slices, imfs)
        return slices - modes + predict(modes, length_x, len(section), prewhitening)

    return filter_slices(apply, section, section.shape[1], band_low, band_high)


def _modes(slices: Slices, imfs: int) -> Slices:
    parts = np.concatenate([slices.real, slices.imag])
    real, imaginary = np.split(fastest_modes(parts, min(imfs, _MOST_MODES)), 2)
    return real + 1j * imaginary
