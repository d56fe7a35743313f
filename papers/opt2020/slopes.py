"""The two slope estimators in noise, as the paper treats them and on equal terms."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import butter, sosfiltfilt

from ...core.arrays import rms
from ...methods import hilbert_slope, pwd_slope
from ...synthetics import gaussian_noise

_ORDER = 3  # The low-pass filter runs both ways, and so has six poles.


def compare(
    clean: NDArray, noisy: NDArray, light: dict[str, Any], heavy: dict[str, Any]
) -> dict[str, Any]:
    """Each estimator's slopes under each treatment, and their rms error against clean PWD.

    A treatment holds the estimator's settings, and any ``low_pass`` in cycles per sample.
    """
    truth = _estimate(pwd_slope, clean, **light)
    values: dict[str, Any] = {"truth": truth}
    for name, estimator in (("pwd", pwd_slope), ("hilbert", hilbert_slope)):
        for treatment, settings in (("light", light), ("heavy", heavy)):
            slope = _estimate(estimator, noisy, **settings)
            values |= {
                f"{name}_{treatment}": slope,
                f"{name}_{treatment}_error": rms(slope - truth),
            }
    return values


def compare_draws(
    clean: NDArray, variance: float, seeds: list[int], **treatments: dict[str, Any]
) -> dict[str, Any]:
    """``compare`` on the first draw of noise, with the ``…_errors`` of every draw."""
    draws = [clean + gaussian_noise(clean.shape, math.sqrt(variance), seed) for seed in seeds]
    runs = [compare(clean, noisy, **treatments) for noisy in draws]
    errors = {f"{key}s": np.array([run[key] for run in runs]) for key in runs[0] if "error" in key}
    return runs[0] | errors | {"noisy": draws[0]}


def _estimate(
    estimator: Callable[..., NDArray], section: NDArray, low_pass: float = 0, **settings: int
) -> NDArray:
    if low_pass:
        section = sosfiltfilt(butter(_ORDER, low_pass, fs=1, output="sos"), section)
    return estimator(section.astype(np.float32), **settings)
