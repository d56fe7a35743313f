"""How much memory a call needs."""

import math

from ..registry import Settings
from .taps import Stencil


def working_bytes(name: str, shape: tuple[int, ...], settings: Settings) -> int:
    """The peak memory of method ``name`` on data of this shape, beyond the input itself."""
    stencil = Stencil.in_time(
        settings.get("length_t", 1), settings["reach_x"], settings.get("reach_y", 0)
    )
    return 4 * math.prod(shape if "y" in name else shape[-2:]) * (3 * stencil.count + 12)
