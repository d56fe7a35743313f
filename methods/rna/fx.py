"""Regularised nonstationary autoregression in f-x and f-x-y (Liu et al., 2012; 2013)."""

from ...core.threads import threads
from ..checks import Count, Samples, Whole
from ..operators.spectrum import to_spectrum, to_time
from ..registry import denoiser
from .memory import solver_bytes
from .solver import autoregression
from .taps import Stencil


@denoiser("section", memory=solver_bytes)
def fx_rna(
    data: Samples,
    *,
    reach_x: Count = 6,
    radius_f: Count = 8,
    radius_x: Count = 15,
    iterations: Count = 15,
) -> Samples:
    """f-x regularised nonstationary autoregression (RNA): prediction with smooth coefficients.

    Each frequency of a trace is predicted from the traces beside it,
    ``S(x, f) ≈ Σ a_j(x, f) S(x + j, f)``, and the prediction is the output. With ``U`` the shifted
    copies of the spectrum and ``H`` triangle smoothing, the coefficients are ``a = H p``, where
    ``p + H (U* U - I) H p = H U* S``.

    ``autoregression``, in ``methods/rna/plain.py``, solves these equations in plain NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)``, or a cube ``(ny, nx, nt)`` to filter line by line.
    reach_x
        Traces used on each side. More can hold more dips at once.
    radius_f
        Smoothing radius of the coefficients in frequency, in bins; 1 is no smoothing.
    radius_x
        Smoothing radius of the coefficients along the line, in traces. Larger removes more noise;
        smaller follows the events more closely.
    iterations
        Conjugate-gradient steps. More fit weak frequencies better, and more of the noise too.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        taps times the iterations.

    References
    ----------
    Liu, G., Chen, X., Du, J. and Wu, K. (2012). Random noise attenuation using f-x regularized
    nonstationary autoregression. Geophysics, 77, V61-V69.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fx_rna(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 16)
    """
    radii = (1, radius_x, radius_f)
    return _predict_spectrum(data[None], Stencil(0, reach_x), radii, iterations)[0]


@denoiser("cube", memory=solver_bytes)
def fxy_rna(
    data: Samples,
    *,
    reach_x: Count = 2,
    reach_y: Whole = 2,
    radius_f: Count = 6,
    radius_x: Count = 10,
    radius_y: Count = 10,
    iterations: Count = 15,
) -> Samples:
    """f-x-y RNA: ``fx_rna`` with neighbours and smoothing across lines too.

    The output's spectrum is ``Σ a_ij(y, x, f) S(y + i, x + j, f)`` over a rectangle of traces less
    its centre. All frequencies are one system, with one scale and one step length.

    ``autoregression``, in ``methods/rna/plain.py``, solves these equations in plain NumPy.

    Parameters
    ----------
    data
        A cube ``(ny, nx, nt)``.
    reach_x
        Traces used on each side, along the line. More can hold more dips at once.
    reach_y
        Lines used on each side.
    radius_f
        Smoothing radius of the coefficients in frequency, in bins. At 1, no smoothing, it
        leaves more noise but needs far less memory: a copy of the cube for each iteration, in
        place of three for each tap.
    radius_x
        Smoothing radius of the coefficients along the line, in traces. Larger removes more noise;
        smaller follows the events more closely.
    radius_y
        Smoothing radius of the coefficients across lines, in lines.
    iterations
        Conjugate-gradient steps. More fit weak frequencies better, and more of the noise too.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        taps times the iterations.

    References
    ----------
    Liu, G. and Chen, X. (2013). Noncausal f-x-y regularized nonstationary prediction filtering for
    random noise attenuation on 3D seismic data. Journal of Applied Geophysics, 93, 60-66.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((12, 30, 60))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fxy_rna(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 17)
    """
    stencil = Stencil(reach_y, reach_x)
    return _predict_spectrum(data, stencil, (radius_y, radius_x, radius_f), iterations)


def _predict_spectrum(
    cube: Samples, stencil: Stencil, radii: tuple[int, int, int], iterations: int
) -> Samples:
    spectrum = to_spectrum(cube, threads())
    predicted = autoregression(spectrum, stencil, radii, iterations)
    return to_time(predicted, cube.shape[-1], threads())
