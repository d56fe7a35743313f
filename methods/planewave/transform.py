"""The plane-wave orthogonal polynomial transform, from slopes to result."""

from typing import Literal

import numpy as np

from ..checks import Count, Samples
from ..registry import denoiser
from . import continuation, warping
from .flattening import Flattening
from .polynomials import project
from .slopes import hilbert_slope, pwd_slope


@denoiser("section", memory=65, forms=("reference",))
def plane_wave_opt(
    section: Samples,
    *,
    terms: Count = 20,
    radius_t: Count = 10,
    radius_x: Count = 10,
    prefilter: Count = 1,
    slope: Literal["pwd", "hilbert"] = "pwd",
    flatten: Flattening = "warp",
    reference: Literal["middle", "first"] = "middle",
) -> Samples:
    """Plane-wave OPT: flatten events along their slopes, fit polynomials in x, and unflatten.

    With ``F`` the flattening and the first ``terms`` orthonormal polynomials as the rows of ``P``,

        output = F⁻¹ Pᵀ P F section

    It keeps smooth changes of amplitude along events. It follows one slope at each sample, so of
    two events that cross it harms the weaker. Algorithm 1 of Chen et al. (2020), as printed, is
    ``terms=3, slope="hilbert", flatten="continuation", reference="first"``.

    Events are flattened on a time axis that is made longer (and for the warp, finer) than that of
    ``flatten``, so that those which miss the reference trace or fan out are not lost.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    terms
        Polynomials kept along each event. Fewer remove more noise, and more detail.
    radius_t
        Smoothing radius of the slopes along time, in samples.
    radius_x
        Smoothing radius of the slopes along x, in traces.
    prefilter
        Radius of a triangle that smooths the data from which slopes are taken; 1 is none.
    slope
        The slope estimator: ``pwd_slope`` or ``hilbert_slope``.
    flatten
        One spline warp of each trace, or the paper's trace continuation.
    reference
        The trace to which events are flattened. From the middle they have half as far to go.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. With the warp, the cost is in proportion to the
        samples.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.plane_wave_opt(noisy, terms=5)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 16)
    """
    estimate = pwd_slope if slope == "pwd" else hilbert_slope
    slopes = estimate(section, radius_t=radius_t, radius_x=radius_x, prefilter=prefilter)
    nx, nt = section.shape
    anchor = nx // 2 if reference == "middle" else 0
    above, below = (min(int(np.ptp(slopes[:, end].cumsum())) + 1, 4 * nt) for end in (0, -1))
    margins = ((0, 0), (above, below))
    padded, slopes = np.pad(section, margins), np.pad(slopes, margins, "edge")
    if flatten == "warp":
        times = warping.dense_event_times(slopes, anchor)
        flat = warping.read_at(padded, times)
        result = warping.put_back(project(flat, terms), times, padded.shape[1])
    else:
        flat = continuation.flatten(padded, slopes, anchor)
        result = continuation.unflatten(project(flat, terms), slopes, anchor)
    return np.ascontiguousarray(result[:, above : above + nt])
