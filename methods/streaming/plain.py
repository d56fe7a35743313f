"""The streaming filters as their equations: float64, one sample at a time, and slow.

The kernels are tested against these. Nothing here checks its input or has a default.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..operators.spectrum import to_spectrum, to_time


def weighted_mean(lambdas: Sequence[float], filters: Sequence[NDArray]) -> NDArray:
    """The prior ``ā = Σ λᵢ² aᵢ / Σ λᵢ²`` of the neighbouring filters."""
    return np.average(filters, axis=0, weights=np.square(lambdas))


def step(d: Any, s: NDArray, prior: NDArray, damping: float) -> tuple[NDArray, Any]:
    """The filter that minimises ``|d - s·a|² + λ² |a - ā|²``, and its prediction ``s·a`` of ``d``.

    ``s`` holds the sample's neighbours, ``prior`` is ``ā`` and ``damping`` is ``λ²``.
    """
    g = (d - s @ prior) / (damping + np.vdot(s, s).real)
    return prior + g * s.conj(), d - damping * g


def mirror(index: int, n: int) -> int:
    """Fold an index into an axis: ``-k`` reads ``k``, and ``n - 1 + k`` reads ``n - k``."""
    while not 0 <= index < n:
        index = -index if index < 0 else 2 * n - 1 - index
    return index


def causal_taps(length_x: int) -> list[int]:
    """The trace shifts of the f-x filter."""
    return list(range(-length_x, 0))


def rectangle_taps(reach_x: int, reach_y: int) -> list[tuple[int, int]]:
    """The (line, trace) shifts of the f-x-y filter: a rectangle, less its centre."""
    shifts = itertools.product(range(-reach_y, reach_y + 1), range(-reach_x, reach_x + 1))
    return [shift for shift in shifts if shift != (0, 0)]


def snake(ny: int, nx: int) -> list[tuple[int, int]]:
    """The (line, trace) path of the f-x-y filter: even lines run up, and odd ones back."""
    return [(y, x if y % 2 == 0 else nx - 1 - x) for y, x in np.ndindex(ny, nx)]


def fx_spf(section: NDArray, *, length_x: int, lambda_f: float, lambda_x: float) -> NDArray:
    """Predict each frequency of each trace from the ``length_x`` traces before it."""
    d = to_spectrum(section.astype(np.float64))
    nx, nf = d.shape
    signal, damping = np.empty_like(d), lambda_f**2 + lambda_x**2
    zero = np.zeros(length_x, complex)
    a: dict[tuple[int, int], NDArray] = {}
    for x, f in np.ndindex(nx, nf):
        s = np.array([d[mirror(x + i, nx), f] for i in causal_taps(length_x)])
        neighbours = [a.get((x, f - 1), zero), a.get((x - 1, f), zero)]
        prior = weighted_mean([lambda_f, lambda_x], neighbours)
        a[x, f], signal[x, f] = step(d[x, f], s, prior, damping)
    return to_time(signal, section.shape[-1])


def fxy_spf(
    cube: NDArray,
    *,
    reach_x: int,
    reach_y: int,
    lambda_f: float,
    lambda_x: float,
    lambda_y: float,
    warmup: int,
    path: str = "snake",
    variation: float = 0.0,
) -> NDArray:
    """Predict each frequency of each trace from the rectangle of traces around it."""
    d = to_spectrum(np.concatenate([cube[:warmup][::-1], cube], dtype=np.float64))
    ny, nx, nf = d.shape
    signal, damping = np.empty_like(d), lambda_f**2 + lambda_x**2 + lambda_y**2
    taps = rectangle_taps(reach_x, reach_y)
    zero = np.zeros(len(taps), complex)
    a: dict[tuple[int, int, int], NDArray] = {}
    power = np.empty(d.shape)
    for y, x in np.ndindex(ny, nx):
        around = [d[mirror(y + j, ny), mirror(x + i, nx)] for j, i in [*taps, (0, 0)]]
        power[y, x] = np.mean(np.abs(around) ** 2, axis=0)
    local = (power / power.mean(axis=(1, 2), keepdims=True)) ** variation if variation else power**0
    for f in range(nf):
        previous = zero
        for y, x in snake(ny, nx) if path == "snake" else np.ndindex(ny, nx):
            if path == "raster" and x == 0:
                previous = zero
            s = np.array([d[mirror(y + j, ny), mirror(x + i, nx), f] for j, i in taps])
            neighbours = [a.get((y, x, f - 1), zero), previous, a.get((y - 1, x, f), zero)]
            prior = weighted_mean([lambda_f, lambda_x, lambda_y], neighbours)
            previous, signal[y, x, f] = step(d[y, x, f], s, prior, damping * local[y, x, f])
            a[y, x, f] = previous
    return to_time(signal[-len(cube) :], cube.shape[-1])


def tx_spf(
    section: NDArray, *, length_t: int, reach_x: int, lambda_t: float, lambda_x: float
) -> NDArray:
    """Predict each sample from ``length_t`` samples of the ``reach_x`` traces on either side."""
    d = section.astype(np.float64)
    nx, nt = d.shape
    signal, damping = np.empty_like(d), lambda_t**2 + lambda_x**2
    taps = [
        (i, k)
        for i in range(-reach_x, reach_x + 1)
        for k in range(-(length_t // 2), (length_t + 1) // 2)
        if i != 0
    ]
    previous, trace_before = np.zeros(len(taps)), np.zeros((nt, len(taps)))
    for x, t in np.ndindex(nx, nt):
        inside = [0 <= x + i < nx and 0 <= t + k < nt for i, k in taps]
        s = np.array([d[x + i, t + k] if inside[n] else 0 for n, (i, k) in enumerate(taps)])
        mean = weighted_mean([lambda_t, lambda_x], [previous, trace_before[t]])
        previous, signal[x, t] = step(d[x, t], s, np.where(inside, mean, previous), damping)
        trace_before[t] = previous
    return signal


def tx_sopf(
    section: NDArray,
    *,
    length_t: int,
    reach_x: int,
    lambda_t: float,
    lambda_x: float,
    gamma_t: float,
    gamma_x: float,
) -> NDArray:
    """Run ``tx_spf``, then give back the part of the residual that locally resembles the signal."""
    s = tx_spf(section, length_t=length_t, reach_x=reach_x, lambda_t=lambda_t, lambda_x=lambda_x)
    r = section - s
    omega = np.zeros_like(s)
    for x in range(1, s.shape[0]):
        for t in range(1, s.shape[1]):
            pull = gamma_t**2 * omega[x, t - 1] + gamma_x**2 * omega[x - 1, t]
            omega[x, t] = (s[x, t] * r[x, t] + pull) / (s[x, t] ** 2 + gamma_t**2 + gamma_x**2)
    return (1 + omega) * s
