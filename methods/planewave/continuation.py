"""Flattening by plane-wave trace continuation: eq. 8-14 of Chen et al. (2020)."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_banded


def continue_traces(traces: NDArray, slope: NDArray) -> NDArray:
    """Predict each of ``traces`` one trace further on, along ``slope``.

    Eq. 14 ties the new trace ``v`` to the old ``u`` in each interval between two samples:

        (1 + σ) v[i + 1] + (1 - σ) v[i] = (1 - σ) u[i + 1] + (1 + σ) u[i]

    Putting ``v = u - σ w``, where ``w`` is the time derivative half way between the traces, gives

        (1 + σ) w[i + 1] + (1 - σ) w[i] = 2 (u[i + 1] - u[i])

    and in this form, with each sample's own ``σ``, squeezed events do not blow up. The recursion is
    stable only downwards where ``σ > 0`` and upwards where ``σ < 0``. So each run of one sign is
    marched its own way, from a start that reads no other run; zeros flow in at the trace's ends.
    One tridiagonal system holds all the runs.
    """
    size, down, up = np.abs(slope), slope > 0, slope < 0
    from_above = down & np.append(True, down[:-1])
    from_below = up & np.append(up[1:], True)
    bands = np.zeros((3, len(slope)))
    bands[0, 1:] = from_below[:-1] * (1 - size[1:])
    bands[1] = 1 + size
    bands[2, :-1] = from_above[1:] * (1 - size[:-1])
    steps = 2 * np.diff(traces, prepend=0, append=0)
    right = from_above * steps[:, :-1] + from_below * steps[:, 1:]
    return traces - slope * solve_banded((1, 1), bands, right.T, check_finite=False).T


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
