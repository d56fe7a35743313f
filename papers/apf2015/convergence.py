"""How quickly each form of regularisation converges."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...methods import snr
from ...synthetics import gaussian_noise


def closeness(
    denoise: Callable[..., NDArray], clean: NDArray, size: list[int], sigma: float, longer: int
) -> dict[str, NDArray]:
    """For three draws, how near in dB the result is to that of ``longer`` iterations.

    It uses the model's last corner, of this ``size``.
    """
    corner = clean[-size[0] :, -size[1] :]
    draws = (corner + gaussian_noise(corner.shape, sigma, seed) for seed in range(3))
    return {"closeness": np.array([snr(denoise(d, iterations=longer), denoise(d)) for d in draws])}
