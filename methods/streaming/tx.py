"""The t-x streaming prediction filter, and its orthogonalised form."""

import math
from typing import Any, Literal

import numpy as np

from ...core.threads import in_parallel
from ..checks import Amplitude, Count, Samples
from ..registry import Settings, denoiser
from ..simd.lanes8 import whole_vectors
from ..simd.llvm import aligned_zeros
from ._settings import check_taps, damping_and_shares, default_lambda, noise_energy
from ._tx_kernels import filter_section, orthogonalise


def _defaults(samples: Samples, settings: Settings) -> Settings:
    power = noise_energy(samples) / samples.shape[-1]
    lambda_t, gamma_t = settings["lambda_t"], settings.get("gamma_t")
    if lambda_t is None:
        lambda_t = default_lambda(2 * settings["reach_x"] * settings["length_t"], power)
    if gamma_t is None:
        gamma_t = 10 * math.sqrt(power)
    lambdas = {"lambda_t": lambda_t, "lambda_x": lambda_t / 2}
    return lambdas | {"gamma_t": gamma_t, "gamma_x": gamma_t} if "gamma_t" in settings else lambdas


@denoiser("lines", _defaults)
def tx_spf(
    data: Samples,
    *,
    length_t: Count = 7,
    reach_x: Count = 3,
    lambda_t: Amplitude | None = None,
    lambda_x: Amplitude | None = None,
) -> Samples:
    """t-x SPF: predict each sample from the traces on either side, in one pass.

    The sample ``d`` is predicted from its neighbours ``s`` by a filter that stays close to ``ā``,
    the λ²-weighted mean of the filters one sample earlier and one trace back::

        a = ā + s (d - s·ā) / (λ² + |s|²),    λ² = λt² + λx²,    output = s·a

    A larger λ removes more noise, and more signal. The λs are in the data's units. A cube is
    filtered line by line. These are eq. 8-9 of Liu and Li (2018).

    ``tx_spf``, in ``methods/streaming/plain.py``, is the same method in plain NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``.
    length_t
        How many time samples the filter spans.
    reach_x
        How many traces the filter spans on each side.
    lambda_t
        How firmly the filter is tied to the one a sample earlier. By default three times the
        ``|s|`` of the noise, which is estimated from the differences between traces.
    lambda_x
        How firmly the filter is tied to the one a trace back. By default λt / 2.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is one pass, in proportion to the samples
        times the taps.

    References
    ----------
    Liu, Y. and Li, B. (2018). Streaming orthogonal prediction filter in t-x domain for random noise
    attenuation. Geophysics, 83, F41-F48.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.tx_spf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 13)
    """
    lambdas: Settings = {"lambda_t": lambda_t, "lambda_x": lambda_x}
    return _filter(data, length_t, reach_x, **lambdas)


@denoiser("lines", _defaults, forms=("weight",))
def tx_sopf(
    data: Samples,
    *,
    length_t: Count = 7,
    reach_x: Count = 3,
    lambda_t: Amplitude | None = None,
    lambda_x: Amplitude | None = None,
    gamma_t: Amplitude | None = None,
    gamma_x: Amplitude | None = None,
    weight: Literal["streaming", "global"] = "streaming",
) -> Samples:
    """t-x streaming orthogonal prediction filter (SOPF): ``tx_spf``, with leaked signal given back.

    ``tx_spf`` splits the data into signal ``s`` and residual ``r``. A second streaming pass finds
    the weight ``ω`` with which ``r`` locally resembles ``s``, staying close to ``ω̄``, the
    γ²-weighted mean of the weights one sample earlier and one trace back::

        ω = (s r + γ² ω̄) / (s² + γ²),    γ² = γt² + γx²,    output = (1 + ω) s

    A smaller γ gives back more signal, and more noise; zero gives back everything. The λs and γs
    are in the data's units. A cube is filtered line by line. These are eq. 19-21 of Liu and Li
    (2018).

    ``tx_sopf``, in ``methods/streaming/plain.py``, is the same method in plain NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``.
    length_t
        How many time samples the filter spans.
    reach_x
        How many traces the filter spans on each side.
    lambda_t
        How firmly the filter is tied to the one a sample earlier. By default as in ``tx_spf``.
    lambda_x
        How firmly the filter is tied to the one a trace back. By default as in ``tx_spf``.
    gamma_t
        How firmly the weight is tied to the one a sample earlier. By default ten times the rms of
        the noise.
    gamma_x
        How firmly the weight is tied to the one a trace back. By default γt.
    weight
        The global weight is one ``ω = r·s / s·s`` for each line (eq. 16), and needs no γ.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is little more than that of ``tx_spf``.

    References
    ----------
    Liu, Y. and Li, B. (2018). Streaming orthogonal prediction filter in t-x domain for random noise
    attenuation. Geophysics, 83, F41-F48.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.tx_sopf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 13)
    """
    lambdas: Settings = {"lambda_t": lambda_t, "lambda_x": lambda_x}
    gammas: list[Any] = [gamma_t, gamma_x]
    signal = _filter(data, length_t, reach_x, **lambdas)
    if weight == "global":
        for line, kept in zip(data, signal, strict=True):
            s = kept.astype(np.float64)
            kept *= 1 + np.vdot(line - s, s) / (np.vdot(s, s) or 1)
        return signal
    weights = damping_and_shares(*gammas)
    in_parallel(lambda y: orthogonalise(data[y], signal[y], weights), range(len(data)))
    return signal


def _filter(
    lines: Samples, length_t: int, reach_x: int, lambda_t: float, lambda_x: float
) -> Samples:
    check_taps(2 * reach_x * length_t, "length_t and reach_x")
    taps = np.ones((length_t, 2 * reach_x + 1), np.float32)
    taps[:, reach_x] = 0
    mask, weights = whole_vectors(taps), damping_and_shares(lambda_t, lambda_x)
    signal = np.empty_like(lines)

    def filter_line(y: int) -> None:
        filters = aligned_zeros(lines.shape[-1] * len(mask))
        filter_section(lines[y], signal[y], filters, mask, length_t, reach_x, weights)

    in_parallel(filter_line, range(len(lines)))
    return signal
