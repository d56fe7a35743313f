"""The two slope estimators in noise, as the paper treats them and on equal terms.

A *treatment* holds an estimator's settings, and any ``low_pass`` in cycles per sample. The paper
takes PWD's slopes on clean data for the truth. That favours PWD, so we never do.
"""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import butter, sosfiltfilt

from ...core.arrays import rms
from ...methods import hilbert_slope, pwd_slope
from ...synthetics import gaussian_noise
from ...synthetics._folds import fold_slopes

_ORDER = 3  # The low-pass filter runs both ways, and so has six poles.
_ESTIMATORS = {"pwd": pwd_slope, "hilbert": hilbert_slope}


def moved_by_noise(
    clean: NDArray, variance: float, seeds: list[int], **treatments: dict[str, Any]
) -> dict[str, Any]:
    """Each estimator's slopes on the clean data and on the first draw, under its own treatment.

    ``…_moves`` has the rms difference between the two, for each draw.
    """
    draws = _draws(clean, variance, seeds)
    values: dict[str, Any] = {"noisy": draws[0]}
    for name, estimator in _ESTIMATORS.items():
        quiet, *slopes = (estimate(estimator, each, **treatments[name]) for each in (clean, *draws))
        moves = np.array([rms(slope - quiet) for slope in slopes])
        values |= {f"{name}_clean": quiet, name: slopes[0], f"{name}_moves": moves}
    return values


def errors_on_folds(
    clean: NDArray, variance: float, seeds: list[int], **treatments: dict[str, Any]
) -> dict[str, NDArray]:
    """The rms error against the folds' true slopes, for each estimator, treatment and draw."""
    truth, draws = fold_slopes(clean.shape), _draws(clean, variance, seeds)
    return {
        f"{name}_{treatment}": np.array(
            [rms(estimate(_ESTIMATORS[name], d, **treatments[treatment]) - truth) for d in draws]
        )
        for name, treatment in itertools.product(_ESTIMATORS, treatments)
    }


def estimate(
    estimator: Callable[..., NDArray], section: NDArray, low_pass: float = 0, **settings: int
) -> NDArray:
    """A section's slopes under one treatment."""
    if low_pass:
        section = sosfiltfilt(butter(_ORDER, low_pass, fs=1, output="sos"), section)
    return estimator(section.astype(np.float32), **settings)


def _draws(clean: NDArray, variance: float, seeds: list[int]) -> list[NDArray]:
    return [clean + gaussian_noise(clean.shape, math.sqrt(variance), seed) for seed in seeds]
