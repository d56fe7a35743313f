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
    values: dict[str, Any] = {"levels": _LEVELS, "snrs": table.mean(axis=1), "table": table}
    for k, row in enumerate(table, start=1):
        values |= {f"snr_{k}": row.mean(), f"spread_{k}": 3 * row.std(ddof=1)}
    return values


def leads(opt: NDArray, kl: NDArray, kl_rank_2: NDArray) -> dict[str, float]:
    """OPT's lead over KL in dB, at the lowest and highest noise levels."""
    return {"quiet": opt[0] - kl[0], "loud": opt[-1] - kl[-1], "over_rank_2": opt[0] - kl_rank_2[0]}


def leads_by_draw(opt: NDArray, kl: NDArray, noisy: NDArray) -> dict[str, NDArray]:
    """From the ``table`` of each sweep: OPT's leads in each draw, and KL's least gain over the
    input.
    """
    lead = opt - kl
    return {
        "least": lead.min(axis=0),
        "quiet": lead[0],
        "middle": lead[len(lead) // 2 - 1],
        "loud": lead[-1],
        "gain": (kl - noisy).min(axis=0),
    }


def trace_error(
    denoise: Callable[[NDArray], NDArray], clean: NDArray, sigma: float, number: int, draws: int
) -> dict[str, NDArray]:
    """For each draw, the rms and the median size of the error in the trace of this number."""
    results = (denoise(clean + gaussian_noise(clean.shape, sigma, seed)) for seed in range(draws))
    errors = np.array([np.abs(result - clean)[number - 1] for result in results])
    return {"rms": np.sqrt(np.mean(errors**2, axis=1)), "median": np.median(errors, axis=1)}


def one_trace(number: int, interval: float, **gathers: NDArray) -> dict[str, NDArray]:
    """The trace of this number, counted from one, of each gather, and its ``time``."""
    traces = {name: gather[number - 1] for name, gather in gathers.items()}
    return traces | {"time": interval * np.arange(len(traces["clean"]))}
