"""The flat AVO gather at ten noise levels, and one of its traces."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...methods import snr
from ...synthetics import gaussian_noise

_LEVELS = np.arange(1, 11) / 10


def sweep(
    clean: NDArray,
    draws: int,
    denoise: Callable[[NDArray], NDArray] = np.asarray,
    level_is_variance: bool = False,
) -> dict[str, Any]:
    """SNR over many noise draws: ``snr_k`` is the mean at level ``k / 10``, ``spread_k`` is 3σ.

    With no method, it is the SNR of the noisy input.
    """
    sigmas = np.sqrt(_LEVELS) if level_is_variance else _LEVELS
    noises = [gaussian_noise(clean.shape, 1, seed) for seed in range(draws)]
    table = np.array([[snr(clean, denoise(clean + s * noise)) for noise in noises] for s in sigmas])
    values: dict[str, Any] = {"levels": _LEVELS, "snrs": table.mean(axis=1)}
    for k, row in enumerate(table, start=1):
        values |= {f"snr_{k}": row.mean(), f"spread_{k}": 3 * row.std(ddof=1)}
    return values


def leads(opt: NDArray, kl: NDArray, kl_rank_2: NDArray) -> dict[str, float]:
    """OPT's lead over KL in dB, at the lowest and highest noise levels."""
    return {"quiet": opt[0] - kl[0], "loud": opt[-1] - kl[-1], "over_rank_2": opt[0] - kl_rank_2[0]}


def one_trace(number: int, interval: float, **gathers: NDArray) -> dict[str, NDArray]:
    """The trace of this number, counted from one, of each gather, and its ``time``."""
    traces = {name: gather[number - 1] for name, gather in gathers.items()}
    return traces | {"time": interval * np.arange(len(traces["clean"]))}
