"""How much memory a call needs, so that a caller can cut its data to fit."""

import math

from ..registry import Settings, lookup
from ..spectrum import padded_length
from .solver import Problem
from .taps import Stencil


def working_bytes(name: str, shape: tuple[int, ...], settings: Settings) -> int:
    """The peak memory of method ``name`` on float32 data of this shape, beyond the input itself.

    The output is included. Settings that are left out take their defaults.
    """
    method = lookup(name)
    absent: Settings = {"length_t": 1, "reach_y": 0, "radius_y": 1, "causal": False}
    given = absent | method.check(settings)
    spectral = "radius_f" in given
    nx, nt = shape[-2:]
    ny = shape[0] if method.takes == "cube" else 1
    problem = Problem(
        (ny, nx, padded_length(nt) // 2 + 1 if spectral else nt),
        spectral,
        Stencil.in_time(given["length_t"], given["reach_x"], given["reach_y"], given["causal"]),
        (given["radius_y"], given["radius_x"], given["radius_f" if spectral else "radius_t"]),
        given["iterations"],
    )
    spectrum = 8 * math.prod(problem.shape) if spectral else 0
    # The output, and the rescaled copy that very large or very small data is given.
    return problem.peak_bytes() + spectrum + 2 * 4 * math.prod(shape)
