"""Adaptive prediction filters in t-x and t-x-y (Liu, Liu and Liu, 2015)."""

import dataclasses
from typing import Literal

from ...core.errors import InputError
from ..checks import Count, Samples, Whole
from ..registry import denoiser
from . import solver, tikhonov
from .memory import solver_bytes
from .taps import Stencil

Regularisation = Literal["shaping", "tikhonov"]


@denoiser("section", memory=solver_bytes, forms=("regularisation",))
def tx_apf(
    data: Samples,
    *,
    length_t: Count = 7,
    reach_x: Count = 4,
    radius_t: Count = 25,
    radius_x: Count = 15,
    iterations: Count = 20,
    causal: bool = False,
    regularisation: Regularisation = "shaping",
) -> Samples:
    """t-x adaptive prediction filter (APF), whose coefficients vary smoothly in time and space.

    Each sample is predicted from the traces beside it, ``d(x, t) ≈ Σ a_jk(x, t) d(x + j, t + k)``,
    and the prediction is the output. With ``U`` the shifted copies of the data and ``H`` triangle
    smoothing, the coefficients are ``a = H p``, where ``p + H (U* U - I) H p = H U* d``.

    ``autoregression``, in ``methods/rna/plain.py``, solves these equations in plain NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)``, or a cube ``(ny, nx, nt)`` to filter line by line.
    length_t
        Length of the filter in time, in samples. Steeper events need a longer one.
    reach_x
        Traces used on each side.
    radius_t
        Smoothing radius of the coefficients in time, in samples. Larger removes more noise;
        smaller follows the events more closely.
    radius_x
        Smoothing radius of the coefficients along the line, in traces.
    iterations
        Conjugate-gradient steps. More fit weak events better, and more of the noise too.
    causal
        Predict from the earlier traces alone.
    regularisation
        Tikhonov's form (eq. 4) penalises the coefficients' differences, with weights that match
        the radii. It is much slower, and takes three times the memory.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        taps times the iterations.

    References
    ----------
    Liu, Y., Liu, N. and Liu, C. (2015). Adaptive prediction filtering in t-x-y domain for random
    noise attenuation using regularized nonstationary autoregression. Geophysics, 80, V13-V21.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.tx_apf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 17)
    """
    stencil = Stencil.in_time(length_t, reach_x, causal=causal)
    module = tikhonov if regularisation == "tikhonov" else solver
    return module.autoregression(data[None], stencil, (1, radius_x, radius_t), iterations)[0]


@denoiser("cube", memory=solver_bytes, forms=("regularisation", "off_axes", "precision"))
def txy_apf(
    data: Samples,
    *,
    length_t: Count = 5,
    reach_x: Count = 2,
    reach_y: Whole = 2,
    radius_t: Count = 20,
    radius_x: Count = 10,
    radius_y: Count = 10,
    iterations: Count = 15,
    causal: bool = False,
    regularisation: Regularisation = "shaping",
    off_axes: bool = False,
    precision: Literal["single", "half"] = "single",
) -> Samples:
    """t-x-y APF: ``tx_apf`` with neighbours and smoothing across lines too.

    The output is ``Σ a_ijk(y, x, t) d(y + i, x + j, t + k)`` over a rectangle of traces less its
    centre. It needs three copies of the cube in memory for each tap: 360 at the defaults.

    ``autoregression``, in ``methods/rna/plain.py``, solves these equations in plain NumPy.

    Parameters
    ----------
    data
        A cube ``(ny, nx, nt)``.
    length_t
        Length of the filter in time, in samples. Steeper events need a longer one.
    reach_x
        Traces used on each side, along the line.
    reach_y
        Lines used on each side.
    radius_t
        Smoothing radius of the coefficients in time, in samples. Larger removes more noise;
        smaller follows the events more closely.
    radius_x
        Smoothing radius of the coefficients along the line, in traces.
    radius_y
        Smoothing radius of the coefficients across lines, in lines.
    iterations
        Conjugate-gradient steps. More fit weak events better, and more of the noise too.
    causal
        Predict only from earlier lines, and from earlier traces of the same line.
    regularisation
        Tikhonov's form (eq. 4) penalises the coefficients' differences, with weights that match
        the radii. It is much slower, and takes three times the memory.
    off_axes
        Leave out the predicted trace's own line and crossline, as the sums of eq. 6 do.
    precision
        With ``half``, shaping keeps its coefficients in 16 bits. A large cube then takes half the
        memory and two thirds of the time, but the iterations converge a little more slowly.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        taps times the iterations.

    References
    ----------
    Liu, Y., Liu, N. and Liu, C. (2015). Adaptive prediction filtering in t-x-y domain for random
    noise attenuation using regularized nonstationary autoregression. Geophysics, 80, V13-V21.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((12, 30, 60))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.txy_apf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 18)
    """
    stencil = Stencil.in_time(length_t, reach_x, reach_y, causal)
    if off_axes and not (reach_y and min(data.shape[:2]) > 1):
        raise InputError("off_axes leaves no taps here; give a cube and a reach_y of at least 1")
    stencil = dataclasses.replace(stencil, off_axes=off_axes)
    radii = radius_y, radius_x, radius_t
    if regularisation == "tikhonov":
        return tikhonov.autoregression(data, stencil, radii, iterations)
    return solver.autoregression(data, stencil, radii, iterations, precision == "half")
