"""Thresholding in the uniform discrete curvelet transform."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from ..checks import Fraction, Range, Samples
from ..registry import denoiser


@denoiser("either")
def curvelet(
    data: Samples, *, keep: Fraction = 0.05, scales: Annotated[int, Range(2, 6)] = 4
) -> Samples:
    """Curvelet thresholding: keep the largest coefficients of a 2-D or 3-D curvelet transform.

    Events gather in a few curvelets, and noise spreads over all. With ``C`` the transform and ``g``
    the rms that unit white noise has in a coefficient's subband,

        output = C⁻¹ (c where |c| / g is among the largest, else 0),    c = C data

    Candès et al. (2006), in the uniform discrete form of Nguyen and Chauris (2010).

    Parameters
    ----------
    data
        A section ``(nx, nt)``, or a cube ``(ny, nx, nt)``, which is transformed in 3-D.
    keep
        Fraction of the coefficients kept. Lower it for stronger noise.
    scales
        Number of scales, counting the coarsest.
    """
    from curvelets.numpy import UDCT

    # The transform is silently wrong unless every subband's decimation divides every axis.
    multiple = max(4, 2 ** (scales - 1))
    padded = np.pad(data, [(0, -n % multiple) for n in data.shape], "symmetric")
    transform = UDCT(shape=padded.shape, num_scales=scales)
    coefficients = transform.forward(padded)

    # An impulse has a flat spectrum, so it excites each subband as white noise does on average.
    impulse = np.zeros_like(padded)
    impulse.flat[0] = 1
    gains = [np.sqrt(np.mean(np.abs(band) ** 2)) for band in _subbands(transform.forward(impulse))]
    bands = list(_subbands(coefficients))
    sizes = [np.abs(band) / (gain or 1) for band, gain in zip(bands, gains, strict=True)]
    ranked = np.concatenate([size.ravel() for size in sizes])
    dropped = round((1 - keep) * ranked.size)
    if dropped:
        ranked.partition(dropped - 1)
        for band, size in zip(bands, sizes, strict=True):
            band[size <= ranked[dropped - 1]] = 0
    result = transform.backward(coefficients)
    return np.ascontiguousarray(result[tuple(map(slice, data.shape))], np.float32)


def _subbands(coefficients: list[list[list[NDArray]]]) -> Iterator[NDArray]:
    return (wedge for scale in coefficients for direction in scale for wedge in direction)
