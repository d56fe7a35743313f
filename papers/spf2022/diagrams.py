"""The streaming filters' taps, paths and storage, taken from the methods themselves."""

from typing import Any

import numpy as np

from ...methods.streaming.plain import causal_taps, rectangle_taps, snake


def layout(length_x: int, reach: int, grid: list[int], side: int) -> dict[str, Any]:
    """Taps and paths on a small ``grid``, and the filters' storage for a cube of this ``side``."""
    rectangle = rectangle_taps(reach, reach)
    slice_bytes = len(rectangle) * side**2 * np.dtype(np.complex64).itemsize
    return {
        "fx_taps": np.array([(dx, 0) for dx in causal_taps(length_x)]),
        "fx_path": np.array(list(np.ndindex(*grid))),
        "fxy_taps": np.array([(dx, dy) for dy, dx in rectangle]),
        "fxy_path": np.array(snake(*grid)),
        "spf_megabytes": slice_bytes / 1e6,
        "rna_gigabytes": slice_bytes * side / 1e9,
    }
