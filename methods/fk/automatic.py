"""The default denoiser, which needs no settings."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from ...core.checks import Range
from ...core.parts import by_traces
from ..checks import Samples
from ..registry import denoiser
from .stages import Stages, is_measurable


@denoiser("either", memory=19, holes=True, tunable=False)
def auto(
    data: Samples, *, strength: Annotated[float, Range(0, 100)] = 1.0, interpolate: bool = False
) -> Samples:
    """Adaptive f-k shrinkage along the reflectors, which measures the noise for itself.

    Spikes, wild traces and bursts are taken out first. The power ``N`` of the remaining noise is
    measured by wavenumber, frequency, time and place. A pass in straight f-k windows gives a pilot.
    Each later pass bends its windows along the slopes of the one before, and scales every
    coefficient ``D`` by::

        q / (1 + q),    q = (|P|² / N + 0.01) ⟨|D|² / N⟩ / (0.62 ln n)

    where ``P`` is the pilot's coefficient, ``⟨ ⟩`` a mean over neighbouring frequencies, and
    ``n`` the number of coefficients in a window. Dead traces, mutes and masked samples are holes,
    which stay as they are. Data of under four live traces comes back unchanged.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``. It may be a masked array.
    strength
        How much to take. 0 takes nothing, and 1 the noise that is measured. From 2 to 20 also takes
        more and more of whatever is weak beside the local reflectors, which may be signal.
    interpolate
        Fill dead traces with signal, in gaps of up to 24 traces.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.auto(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 19)
    >>> noisy[20:23] = 0
    >>> round(methods.snr(clean, methods.auto(noisy, interpolate=True)))
    19
    """
    if not is_measurable(data):
        return np.nan_to_num(data)
    stages = Stages(data, min(max(strength, 0.01), 1), interpolate)
    stages.make_pilot()
    stages.mend_gaps()
    stages.refine()
    stages.blend()
    stages.give_back()
    if strength > 1.001:
        stages.strengthen(strength - 1)

    def finished(given: Samples, estimate: Samples, kept: NDArray, gaps: NDArray) -> Samples:
        result = estimate + stages.offset
        if strength < 0.5:  # Outliers are taken whatever the noise's level, so they fade out here.
            result = np.where(kept, given + 2 * strength * (result - given), result)
        if interpolate:
            kept = kept | (gaps & (np.isnan(given) | ~kept.any(axis=-1, keepdims=True)))
        return result if kept.all() else np.where(kept, result, 0)

    arrays = data.reshape(stages.live.shape), stages.estimate, stages.live, stages.repair.gaps
    return by_traces(finished, *arrays).reshape(data.shape)
