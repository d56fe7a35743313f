"""Field data filtered in the flattened domain, and the paper's measures of what was removed."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import rms
from ...methods import flatten, hilbert_slope, local_similarity, pwd_slope, snr, unflatten
from ...methods.planewave.flattening import Flattening
from .slopes import estimate


def round_trip(
    section: NDArray, radius: int, reference: int, by: Flattening = "warp"
) -> dict[str, Any]:
    """Estimate slopes, flatten, and unflatten."""
    slope = pwd_slope(section, radius_t=radius, radius_x=radius)
    flat = flatten(section, slope, by=by, reference=reference)
    back = unflatten(flat, slope, by=by, reference=reference)
    return {
        "slope": slope,
        "reference": reference,
        "flat": flat,
        "back": back,
        "lost": section - back,
        "round_trip_snr": snr(section, back),
    }


def filter_flat(
    denoise: Callable[[NDArray], NDArray],
    flat: NDArray,
    slope: NDArray,
    reference: int,
    lost: NDArray | float = 0.0,
) -> dict[str, NDArray]:
    """Denoise a flattened section, unflatten the result, and add back what flattening ``lost``."""
    filtered = denoise(flat)
    return {"flat": filtered, "result": unflatten(filtered, slope, reference=reference) + lost}


def as_printed(
    denoise: Callable[[NDArray], NDArray], noisy: NDArray, **treatment: Any
) -> dict[str, NDArray]:
    """Any filter inside Algorithm 1's flattening: Hilbert slopes, and eq. 14 to the first trace."""
    slope = estimate(hilbert_slope, noisy, **treatment)
    flat = flatten(noisy, slope, by="continuation")
    return {"result": unflatten(denoise(flat), slope, by="continuation")}


def clip_band(samples: list[int], percentile: float, **removed: NDArray) -> dict[str, float]:
    """The rms and norm of each removed noise, once the range ``samples`` (inclusive) is clipped."""
    values: dict[str, float] = {}
    for name, noise in removed.items():
        band = noise[:, samples[0] : samples[1] + 1]
        limit = np.percentile(np.abs(band), percentile)
        band.clip(-limit, limit, out=band)
        values |= {name: rms(noise), f"{name}_norm": float(np.linalg.norm(noise))}
    return values


def percent_more(opt: float, **others: float) -> dict[str, float]:
    """By how many percent OPT's removed rms exceeds each other method's."""
    return {name: 100 * (opt / other - 1) for name, other in others.items()}


def similarities(noisy: NDArray, **results: NDArray) -> dict[str, NDArray]:
    """The local similarity of each result with what it removed."""
    return {name: local_similarity(result, noisy - result) for name, result in results.items()}
