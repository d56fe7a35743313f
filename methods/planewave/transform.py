"""The plane-wave orthogonal polynomial transform, from slopes to result."""

from typing import Literal

from ..checks import Count, Samples, Whole
from ..registry import denoiser
from . import flattening
from .polynomials import project
from .slopes import hilbert_slope, pwd_slope


@denoiser("section")
def plane_wave_opt(
    section: Samples,
    *,
    terms: Count = 20,
    radius_t: Count = 10,
    radius_x: Count = 10,
    prefilter: Count = 1,
    slope: Literal["pwd", "hilbert"] = "pwd",
    flatten: flattening.Flattening = "warp",
    reference: Whole = 0,
) -> Samples:
    """Plane-wave OPT: flatten events along their slopes, fit polynomials in x, and unflatten.

    With ``F`` the flattening and the first ``terms`` orthonormal polynomials as the rows of ``P``,

        output = F⁻¹ Pᵀ P F section

    It keeps smooth changes of amplitude along events. It follows one slope at each sample, so of
    two events that cross it harms the weaker. Chen et al. (2020), Algorithm 1.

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
        Index of the trace to which events are flattened.
    """
    estimate = pwd_slope if slope == "pwd" else hilbert_slope
    slopes = estimate(section, radius_t=radius_t, radius_x=radius_x, prefilter=prefilter)
    flat = flattening.flatten(section, slopes, by=flatten, reference=reference)
    return flattening.unflatten(project(flat, terms), slopes, by=flatten, reference=reference)
