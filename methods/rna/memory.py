"""How much memory a call needs, so that a caller can cut its data to fit."""

import math

from ..operators.spectrum import padded_length
from ..registry import Settings
from .solver import Problem
from .taps import Stencil
from .tikhonov import COPIES


def solver_bytes(shape: tuple[int, ...], settings: Settings) -> int:
    """The peak memory of any of the four methods, on a section or cube with complete settings."""
    given: Settings = {"length_t": 1, "reach_y": 0, "radius_y": 1, "causal": False} | settings
    if given.get("regularisation") == "tikhonov":
        taps = Stencil.in_time(given["length_t"], given["reach_x"], given["reach_y"]).count
        return 4 * COPIES * taps * math.prod(shape)
    spectral = "radius_f" in given
    ny, nx, nt = (1, *shape)[-3:]
    problem = Problem(
        (ny, nx, padded_length(nt) // 2 + 1 if spectral else nt),
        spectral,
        Stencil.in_time(given["length_t"], given["reach_x"], given["reach_y"], given["causal"]),
        (given["radius_y"], given["radius_x"], given["radius_f" if spectral else "radius_t"]),
        given["iterations"],
        given.get("precision") == "half",
    )
    spectrum = 8 * math.prod(problem.shape) if spectral else 0
    return problem.peak_bytes() + spectrum
