"""What the paper says of how its filter behaves: run twice, at any λ, and where it starts."""

import functools
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter

from ...methods import snr
from ...methods.operators.spectrum import to_spectrum
from ...synthetics import gaussian_noise

_FACTORS = 2.0 ** np.arange(-4, 8.5, 0.5)
_SEEDS = range(3)


def twice(denoise: Callable[[NDArray], NDArray], noisy: NDArray) -> dict[str, NDArray]:
    """Filter the data, and then its result."""
    return {"result": denoise(denoise(noisy))}


def best_lambda(
    denoise: functools.partial, clean: NDArray, part: list[list[int]], sigma: float
) -> dict[str, NDArray]:
    """For each draw, the λx of the best SNR when all λs scale together, beside the ``|s|`` of the
    data.

    ``bound`` is the paper's ``10 max |s|``. The ``orders`` are ``log10(λx² / |s|²)``, for the mean
    of ``|s|²`` and for its mean at the strongest frequency.
    """
    clean, given = clean[tuple(slice(*span) for span in part)], denoise.keywords
    window = (2 * given["reach_y"] + 1, 2 * given["reach_x"] + 1, 1)
    lambdas = {name: value for name, value in given.items() if name.startswith("lambda")}
    rows = []
    for seed in _SEEDS:
        noisy = clean + gaussian_noise(clean.shape, sigma, seed)
        scaled = ({name: k * value for name, value in lambdas.items()} for k in _FACTORS)
        factor = _FACTORS[np.argmax([snr(clean, denoise(noisy, **each)) for each in scaled])]
        own = np.abs(to_spectrum(noisy)).astype(float) ** 2
        power = np.prod(window) * uniform_filter(own, window) - own
        levels = power.mean(), power.mean(axis=(0, 1)).max()
        orders = np.log10((factor * given["lambda_x"]) ** 2 / np.array(levels))
        best = factor * np.linalg.norm(list(lambdas.values()))
        rows.append([best, 10 * np.sqrt(power.max()), *orders])
    names = "best", "bound", "orders_above_mean", "orders_above_strongest"
    return dict(zip(names, np.transpose(rows), strict=True))


def loss_at_the_start(
    denoise: Callable[[NDArray], NDArray], clean: NDArray, sigma: float, traces: int
) -> dict[str, NDArray]:
    """The percent of signal lost in each line's first ``traces``, and when those come last."""
    first: list[float] = []
    last: list[float] = []
    for seed in _SEEDS:
        noisy, truth = clean + gaussian_noise(clean.shape, sigma, seed), clean[:, :traces]
        for losses, result in ((first, denoise(noisy)), (last, denoise(noisy[:, ::-1])[:, ::-1])):
            losses.append(100 * np.vdot(truth - result[:, :traces], truth) / np.vdot(truth, truth))
    return {"first": np.array(first), "last": np.array(last)}
