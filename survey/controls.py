"""Limits on what a run may remove: a band of frequencies, a span of time, and a share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.checks import Range
from ..core.errors import InputError
from ..core.messages import option
from ..formats.contents import Contents

_TAPER = 0.1  # Each taper lies inside its range, and takes this share of it.
_SECONDS = {"s": 1.0, "sec": 1.0, "": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}


@dataclass(frozen=True)
class Controls:
    """The keywords of ``denoise`` that apply to every method."""

    frequencies: Sequence[float] | None = None
    times: Sequence[float] | None = None
    add_back: float = 0.0

    @classmethod
    def checked(cls, frequencies: Any, times: Any, add_back: Any) -> "Controls":
        """The controls as plain numbers, or a refusal."""
        return cls(
            _pair("frequencies", frequencies, Range(0)),
            _pair("times", times, Range(-1e30, 1e30)),
            Range(0, 1).check("add_back", add_back, float),
        )

    def confine(self, contents: Contents) -> Callable[[NDArray], NDArray] | None:
        """A function that keeps the part of this file's traces in the ranges, if there are any."""
        if not (self.frequencies or self.times):
            return None
        import scipy.fft  # It is slow to load, and most runs do not need it.

        origin, step = _in_seconds(contents, "frequencies" if self.frequencies else "times")
        points = np.arange(contents.traces.nt)
        band = _window("frequencies", self.frequencies, points / (2 * len(points) * step), "Hz")
        span = _window("times", self.times, origin + points * step, "s")

        def confined(traces: NDArray) -> NDArray:
            if self.frequencies:  # The cosine transform has no phase, and does not wrap round.
                traces = scipy.fft.idct(scipy.fft.dct(traces) * band)
            return traces * span

        return confined


def _pair(name: str, given: Any, limits: Range) -> list[float] | None:
    if given is None:
        return None
    if np.shape(np.array(given, object)) != (2,):
        raise InputError(f"{option(name)} is {given!r}; give two numbers, the lower first")
    low, high = (limits.check(name, value, float) for value in given)
    if low >= high:
        raise InputError(f"{option(name)} runs from {low:g} to {high:g}; give the lower first")
    return [low, high]


def _in_seconds(contents: Contents, name: str) -> tuple[float, float]:
    """The time of the first sample, and the interval."""
    time = contents.time
    scale = (
        None if time.label.lower() == "depth" and not time.unit else _SECONDS.get(time.unit.lower())
    )
    if scale is None or time.step <= 0 or (time.step == Axis.step and not time.unit):
        raise InputError(
            f"{option(name)} needs the sample interval in time, which {contents.source.name} "
            f"does not give; give {option('interval')}, in seconds"
        )
    return time.origin * scale, time.step * scale


def _window(name: str, limits: Sequence[float] | None, places: NDArray, unit: str) -> NDArray:
    """Weights that are zero outside the limits. An end of the data needs no taper."""
    weights = np.ones(len(places), np.float32)
    if limits:
        low, high = limits
        width = _TAPER * (min(high, places[-1]) - max(low, places[0]))
        for inside in (places - low, high - places):
            if inside.min() < -1e-6 * width:
                weights *= np.sin(np.pi / 2 * np.clip(inside / max(width, 1e-30), 0, 1)) ** 2
        if not weights.any():
            raise InputError(
                f"{option(name)} runs from {low:g} to {high:g} {unit}, which holds no sample; give "
                f"a range in {unit} between {places[0]:.4g} and {places[-1]:.4g}"
            )
    return weights
