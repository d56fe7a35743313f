"""Thresholding in the uniform discrete curvelet transform."""

import functools
from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ...core.checks import Range
from ..checks import Fraction, Samples
from ..registry import Settings, denoiser

# Building a transform takes longer than using it, so small ones are kept for the next call.
_REMEMBERED_SAMPLES = 500_000


def _default_scales(data: Samples, _settings: Settings) -> Settings:
    return {"scales": 4 if data.ndim == 2 else 3}


@denoiser("either", derive=_default_scales, memory=75)
def curvelet(
    data: Samples,
    *,
    keep: Fraction = 0.1,
    scales: Annotated[int, Range(2, 6)] | None = None,
    threshold: Literal["soft", "hard"] = "soft",
) -> Samples:
    """Curvelet thresholding: keep the largest coefficients of a 2-D or 3-D curvelet transform.

    Events fall in a few curvelets, and noise spreads over all. With ``C`` the transform and ``g``
    the rms that unit white noise has in a coefficient's subband,

        output = C⁻¹ (c max(0, 1 - τ g / |c|)),    c = C data

    where ``τ`` is the value of ``|c| / g`` that the fraction ``keep`` exceed.

    Parameters
    ----------
    data
        A section ``(nx, nt)``, or a cube ``(ny, nx, nt)``, which is transformed in 3-D.
    keep
        Fraction of the coefficients kept. Lower it for stronger noise.
    scales
        Number of scales, counting the coarsest: by default 4 for a section and 3 for a cube,
        where each further scale takes about three times as long.
    threshold
        ``"soft"`` shrinks the kept coefficients, as above. ``"hard"`` leaves them whole, which
        preserves amplitudes but needs a smaller ``keep``.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is that of three curvelet transforms.

    References
    ----------
    Candès, E. J., Demanet, L., Donoho, D. L. and Ying, L. (2006). Fast discrete curvelet
    transforms. Multiscale Modeling and Simulation, 5, 861-899.

    Nguyen, T. T. and Chauris, H. (2010). Uniform discrete curvelet transform. IEEE Transactions on
    Signal Processing, 58, 3618-3634.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.curvelet(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 11)
    """
    assert scales is not None
    # The transform is silently wrong unless every subband's decimation divides every axis.
    multiple = max(4, 2 ** (scales - 1))
    padded = np.pad(data, [(0, -n % multiple) for n in data.shape], "symmetric")
    build = _remembered_transform if padded.size <= _REMEMBERED_SAMPLES else _transform
    transform, gains = build(padded.shape, scales)
    coefficients = transform.forward(padded)
    bands = list(_subbands(coefficients))
    sizes = [np.abs(band) / (gain or 1) for band, gain in zip(bands, gains, strict=True)]
    ranked = np.concatenate([size.ravel() for size in sizes])
    dropped = round((1 - keep) * ranked.size)
    if dropped:
        ranked.partition(dropped - 1)
        level = ranked[dropped - 1]
        for band, size in zip(bands, sizes, strict=True):
            kept = size > level
            band[~kept] = 0
            if threshold == "soft":
                band[kept] *= 1 - level / size[kept]
    result = transform.backward(coefficients)
    return np.ascontiguousarray(result[tuple(map(slice, data.shape))], np.float32)


def _transform(shape: tuple[int, ...], scales: int) -> tuple[Any, list[float]]:
    """The transform, and the rms that unit white noise has in each of its subbands."""
    from curvelets.numpy import UDCT

    transform, impulse = UDCT(shape=shape, num_scales=scales), np.zeros(shape, np.float32)
    impulse.flat[0] = 1  # Its spectrum is flat, as that of white noise is on average.
    bands = _subbands(transform.forward(impulse))
    return transform, [np.sqrt(np.mean(np.abs(band) ** 2)) for band in bands]


_remembered_transform = functools.lru_cache(maxsize=2)(_transform)


def _subbands(coefficients: list[list[list[NDArray]]]) -> Iterator[NDArray]:
    return (wedge for scale in coefficients for direction in scale for wedge in direction)
