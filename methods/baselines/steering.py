"""Structure-oriented smoothing: average each sample with its neighbours on the same event."""

from typing import Literal

import numpy as np
from scipy.ndimage import spline_filter1d

from ...core.threads import in_parallel
from ..checks import Count, Samples, Whole
from ..planewave.slopes import slopes_between
from ..registry import denoiser
from ._steering_kernels import smooth_line


@denoiser("either", memory=20)
def structure_oriented(
    data: Samples,
    *,
    reach_x: Whole = 6,
    reach_y: Whole = 3,
    radius_t: Count = 10,
    radius_x: Count = 6,
    prefilter: Count = 1,
    average: Literal["mean", "median"] = "mean",
) -> Samples:
    """Structure-oriented smoothing: the mean or median along the local slopes.

    With ``σ`` the slope between two traces, the event at time ``t₀`` on trace ``x`` reaches the
    next traces at

        tₖ₊₁ = tₖ + σ(x + k, tₖ)

    and likewise on the other side. The output is the average of ``S(x + k, tₖ)`` for ``k`` from
    ``-reach_x`` to ``reach_x``. The mean has the weights ``reach_x + 1 - |k|``. In a cube, the
    event is first followed across the lines. The slopes come from plane-wave destruction.
    ``along_slopes`` in ``methods/baselines/plain.py`` states this in NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``.
    reach_x
        Traces on each side that are averaged.
    reach_y
        Lines on each side that are averaged, in a cube.
    radius_t
        Smoothing radius of the slopes along time, in samples.
    radius_x
        Smoothing radius of the slopes along x and y, in traces.
    prefilter
        Radius of a triangle that smooths the data from which slopes are taken; 1 is none.
    average
        The mean removes more Gaussian noise. The median keeps faults sharper, and removes spikes.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        traces that are averaged.

    References
    ----------
    Liu, Y., Fomel, S. and Liu, G. (2010). Nonlinear structure-enhancing filtering using plane-wave
    prediction. Geophysical Prospecting, 58, 415-427.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.structure_oriented(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 16)
    """
    if data.shape[-1] < 2:
        return data.copy()
    cube, radii = data.reshape(-1, *data.shape[-2:]), (radius_x, radius_x, radius_t)
    slopes_y, slopes_x = (slopes_between(cube, axis, radii, prefilter) for axis in (0, 1))
    splines = spline_filter1d(cube, mode="mirror", output=np.float32)
    result, by_median = np.empty_like(cube), average == "median"

    def one_line(y: int) -> None:
        smooth_line(splines, slopes_y, slopes_x, y, reach_y, reach_x, by_median, result[y])

    in_parallel(one_line, range(len(cube)))
    return result.reshape(data.shape)
