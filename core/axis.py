"""A regularly sampled axis."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Axis:
    """A regular axis: point ``k`` lies at ``origin + k * step``.

    Attributes
    ----------
    origin
        The first coordinate.
    step
        The spacing of the coordinates.
    label
        A name such as ``"Time"``. It is empty if the file gives none.
    unit
        The unit of the coordinates, such as ``"s"``. It is empty if the file gives none.
    """

    origin: float = 0.0
    step: float = 1.0
    label: str = ""
    unit: str = ""
