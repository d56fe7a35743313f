"""A result's error, estimated with no clean data."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import rms, unit_peak
from ..fk._shrinkage_kernels import COLOUR
from ..fk.shrinkage import NoisePower, shrink
from ..fk.stages import Stages, is_measurable


class MeasuredNoise(NamedTuple):
    """The noise of some data, in two parts.

    ``outliers`` are its spikes and bursts, as they were found. ``probe`` is a fresh draw of noise
    that is like the rest.
    """

    outliers: NDArray
    probe: NDArray


def estimated_error(removed: NDArray, noise: MeasuredNoise, response: NDArray) -> float:
    """Stein's unbiased estimate of ``‖clean - result‖²``, in per cent of the noise's energy.

    With a probe that is like the random noise ``n``, and the method's ``response`` to it::

        ‖clean - result‖² ≈ ‖removed - outliers‖² - ‖n‖² + 2 probe·response

    Doing nothing scores 100, and removing everything scores the signal's energy.
    """
    random = rms(noise.probe) ** 2
    whole = random + rms(noise.outliers) ** 2
    kept = float(np.mean(np.multiply(noise.probe, response, dtype=np.float64)))
    return (
        100 * (rms(removed - noise.outliers) ** 2 - random + 2 * kept) / whole if whole else 100.0
    )


def measured_noise(noisy: NDArray) -> MeasuredNoise:
    """The noise as ``auto`` measures it, by wavenumber, frequency, time and place."""
    if not is_measurable(noisy):
        return MeasuredNoise(np.zeros_like(noisy), np.zeros_like(noisy))
    scaled, exponent = unit_peak(noisy)
    stages = Stages(scaled.astype(np.float32))
    stages.make_pilot()
    stages.mend_gaps()
    repair = stages.repair
    repair.refill(stages.estimate)
    noise = NoisePower(stages.noise(stages.slopes()).within)

    white = np.random.default_rng(0).standard_normal(repair.data.shape, np.float32)
    probe = shrink(white, [stages.windows(stages.sizes.straight[-1])], noise, COLOUR).estimate
    outliers = scaled.reshape(white.shape) - stages.offset - repair.data
    parts = (part * stages.live for part in (outliers, probe * repair.weights))
    return MeasuredNoise(
        *(np.ldexp(p.astype(noisy.dtype), exponent).reshape(noisy.shape) for p in parts)
    )
