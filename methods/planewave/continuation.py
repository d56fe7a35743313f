"""Flattening by plane-wave trace continuation: eq. 8-14 of Chen et al. (2020)."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solveh_banded

_DAMPING = 1e-4


def continue_traces(traces: NDArray, slope: NDArray) -> NDArray:
    """Predict each of ``traces`` one trace further on, along ``slope``.

    Eq. 14 ties the new trace ``v`` to the old ``u`` in each interval between two samples:

        (1 + σ) v[i + 1] + (1 - σ) v[i] = (1 - σ) u[i + 1] + (1 + σ) u[i]

    As a recursion it is stable downwards where ``σ > 0`` and upwards where ``σ < 0``, so no one
    sweep serves a trace that has both. Here the equations are solved together, by least squares,
    for the change ``v - u``. Zeros flow in at an end where the slope points inwards.
    """
    padded = np.pad(slope, 1, "edge")
    sigma = (padded[:-1] + padded[1:]) / 2
    used = np.ones_like(sigma)
    used[0], used[-1] = sigma[0] > 0, sigma[-1] < 0
    later, earlier = used * (1 + sigma), used * (1 - sigma)
    target = -2 * sigma * np.diff(traces, prepend=0, append=0)
    diagonal = later[:-1] ** 2 + earlier[1:] ** 2 + _DAMPING
    right = later[:-1] * target[:, :-1] + earlier[1:] * target[:, 1:]
    bands = np.stack([(later * earlier)[:-1], diagonal])
    return traces + solveh_banded(bands[-len(slope) :], right.T, check_finite=False).T


def flatten(section: NDArray, slope: NDArray, reference: int) -> NDArray:
    """Continue every trace to the reference trace (eq. 8)."""
    flat = section.copy()
    for traces, slopes in _sides(flat, slope, reference):
        for x in reversed(range(len(slopes))):
            traces[x + 1 :] = continue_traces(traces[x + 1 :], -slopes[x])
    return flat


def unflatten(flat: NDArray, slope: NDArray, reference: int) -> NDArray:
    """Continue every trace from the reference trace back to its own place (eq. 9)."""
    section = flat.copy()
    for traces, slopes in _sides(section, slope, reference):
        for x in range(len(slopes)):
            traces[x + 1 :] = continue_traces(traces[x + 1 :], slopes[x])
    return section


def _sides(section: NDArray, slope: NDArray, reference: int) -> list[tuple[NDArray, NDArray]]:
    """Views of the traces outwards from the reference, each with the slopes of its steps."""
    between = (slope[:-1] + slope[1:]) / 2
    return [
        (section[reference:], between[reference:]),
        (section[reference::-1], -between[:reference][::-1]),
    ]
