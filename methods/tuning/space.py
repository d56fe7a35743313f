"""A method's settings as the coordinates of a point, along which a search can move."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..registry import Method, Setting, Settings

# A solver that stops this early is a smoother of its own, with an optimum far from the usual one.
FEW_ITERATIONS = 3
_REAL_SPAN = 10  # A real setting may move this many powers of two from its default.


@dataclass(frozen=True)
class Space:
    """The settings that are free. A number's coordinate is its log2, and a choice's its place.

    A whole number's is that of the number plus one, so that it can reach zero.
    """

    defaults: Settings
    free: list[Setting]

    @classmethod
    def of(
        cls, method: Method, data: NDArray, fixed: Settings, starts: Settings | None = None
    ) -> "Space":
        """The space of the settings that are not ``fixed``, nor forms of the method, nor zero.

        Any ``starts`` take the place of those settings' defaults.
        """
        defaults = method.resolve(data, **(starts or {}) | fixed)
        free = [s for s in method.settings.values() if fixed.get(s.name) is None]
        free = [s for s in free if s.name not in method.forms]
        if np.ndim(data) == 2 and not method.is_foreign:  # A section has no axis y.
            free = [s for s in free if not s.name.endswith("_y")]
        return cls(defaults, [s for s in free if s.limits is None or defaults[s.name]])

    def point(self, settings: Settings) -> NDArray:
        """The coordinates of some settings."""
        return np.array([_coordinate(s, settings[s.name]) for s in self.free])

    def settings(self, point: NDArray) -> Settings:
        """All the settings at a point. Real ones have three digits, so that they print shortly."""
        pairs = zip(self.free, point, strict=True)
        return self.defaults | {s.name: _value(s, at) for s, at in pairs}

    def bounds(self, growth: float) -> NDArray:
        """The least and greatest coordinates. Whole numbers set the cost, and get ``growth``."""
        ends = [_bounds(s, self.defaults[s.name], growth) for s in self.free]
        return np.array(ends).reshape(-1, 2).T


def _options(setting: Setting) -> tuple:
    return setting.choices or (False, True)


def _coordinate(setting: Setting, value: float) -> float:
    if setting.limits is None:
        return _options(setting).index(value)
    return math.log2(value + 1 if setting.kind is int else max(value, math.ulp(0)))


def _value(setting: Setting, at: float) -> float | str:
    if setting.limits is None:
        return _options(setting)[round(at)]
    if setting.kind is int:
        return round(2**at - 1)
    return min(float(f"{2**at:.3g}"), setting.limits.high)


def _bounds(setting: Setting, default: float, growth: float) -> tuple[float, float]:
    if setting.limits is None:
        return -0.49, len(_options(setting)) - 0.51
    low, high = setting.limits.low, setting.limits.high
    if setting.kind is int:
        return math.log2(low + 0.51), math.log2(min(high, growth * default) + 1.49)
    span = 2**_REAL_SPAN
    return math.log2(max(low, default / span)), math.log2(min(high, default * span))
