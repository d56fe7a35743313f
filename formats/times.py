"""The vectors and numbers beside an array that give its times."""

import re
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.orientation import matches
from .time_axis import Label

_SECONDS = {
    r"s|sec(ond)?s?": 1.0,
    r"ms|msecs?|milliseconds?": 1e-3,
    r"[uµμ]s|usecs?|microseconds?": 1e-6,
    r"ns|nanoseconds?": 1e-9,
    r"min(ute)?s?": 60.0,
    r"h|hours?": 3600.0,
    r"days?": 86_400.0,
}
_UNIT_IN_A_NAME = rf"[\s_/(\[]+({'|'.join(_SECONDS)})[)\]]?"
_VECTOR = r"_?(stamps?|array|axis|vec(tor)?)"
TIME_VECTOR = rf"(t|tt|twtt?|.*times?)({_VECTOR})?({_UNIT_IN_A_NAME})?"
_INTERVALS = rf"(dt|sampl(e|ing)_?interval)({_UNIT_IN_A_NAME})?"
_RATES = r"fs|sampl(e|ing)_?(rate|frequency)(\[hz\])?|outputdatarate"
# The second is gprMax's name. "ns" and "n_samples" as often count shots or examples.
COUNTS = r"nt|iterations"
_YEARS_1973_TO_2100 = 1e8, 4.1e9  # Seconds since 1970 that lie between these are a date.
_LONGEST_INTERVAL = 0.1  # A step with no unit is in seconds only if it is less than this.


def even_sampling(values: NDArray) -> tuple[float, float] | None:
    """The origin and step of values that are evenly spaced, but for rounding, gaps or a blank end.

    The step has no more digits than the values can show.
    """
    values = np.trim_zeros(np.ravel(values), "b")
    with np.errstate(invalid="ignore", over="ignore"):
        steps = np.diff(values.astype(np.int64 if values.dtype.kind in "iu" else float))
    if not steps.size or not (usual := float(np.median(steps))) or not np.isfinite(usual):
        return None
    even = np.abs(steps - usual) < abs(usual) / 2
    if even.mean() <= 0.9:
        return None
    step, runs = float(steps[even].mean()), 1 + np.count_nonzero(~even)
    error = float(np.ptp(steps[even])) * runs / even.sum()
    return float(values[0]), _shortest(step, error)


def line_through(values: NDArray) -> tuple[float, float]:
    """The origin and step of values that may have been rounded by more than their step."""
    count = len(values) - 1
    off = np.abs(values - np.linspace(values[0], values[-1], count + 1)).max()
    return float(values[0]), _shortest((values[-1] - values[0]) / count, off / count)


def _shortest(step: float, error: float) -> float:
    """The number of the fewest digits that is within the ``error`` of the step."""
    rounded = (float(f"{step:.{digits}g}") for digits in range(1, 18))
    return next(short for short in rounded if abs(short - step) <= max(error, 1e-12 * abs(step)))


def in_seconds(origin: float, step: float, unit: str) -> Axis:
    """The axis of some times. With no ``unit``, their size may show one. A date is no origin."""
    unit, since, _ = unit.partition(" since")
    seconds = next((s for pattern, s in _SECONDS.items() if matches(pattern, unit)), None)
    low, high = _YEARS_1973_TO_2100
    if not unit:
        as_date = next((s for s in (1.0, 1e-3, 1e-6, 1e-9) if low < origin * s < high), None)
        seconds = as_date or (1.0 if step < _LONGEST_INTERVAL else None)
    if not seconds or step <= 0:
        return Axis()
    start = 0.0 if since or origin * seconds > low else origin * seconds
    return Axis(start, float(f"{step * seconds:.12g}"), "Time", "s")


def unit_in(name: str) -> str:
    """The unit of time that ends a name such as ``t_ms`` or ``Time (s)``, if one does."""
    found = re.search(f"{_UNIT_IN_A_NAME}$", name.strip(), re.IGNORECASE)
    return found[1] if found else ""


def from_number(name: str, number: float) -> Axis:
    """The axis that a sample interval or a sampling rate gives, if that is what the name says."""
    if matches(_INTERVALS, name):
        return in_seconds(0, number, unit_in(name))
    if matches(_RATES, name) and 1 <= number <= 1e6:
        return Axis(0.0, 1 / number, "Time", "s")
    return Axis()


def by_length(shape: tuple[int, ...], length: float, name: str) -> Label | None:
    """The label for the axes that have the ``length`` which the thing of this name gives."""
    axes = [k for k, own in enumerate(shape) if own == length > 1]
    return Label(axes, f"as it has the length that {name} gives") if axes else None


class Beside:
    """What the other variables of a ``.mat`` or ``.npz`` file say of the ``chosen`` one's time.

    ``shapes`` lists them all, and ``load`` reads one. A dot in a name leads into a struct.
    """

    def __init__(
        self, chosen: str, shapes: Mapping[str, tuple[int, ...]], load: Callable[[str], NDArray]
    ) -> None:
        self._shape = shapes[chosen]
        self._vectors: dict[str, tuple[int, float, float]] = {}
        self._numbers: dict[str, float] = {}
        # The fields of its own struct come first, and those of other structs do not count.
        for name in sorted(shapes, key=lambda name: -name.count(".")):
            holder, dot, own = name.rpartition(".")
            size = int(np.prod(shapes[name]))
            if name == chosen or not chosen.startswith(holder + dot):
                continue
            if size == 1 and any(matches(kind, own) for kind in (_INTERVALS, _RATES, COUNTS)):
                self._numbers.setdefault(own, float(load(name).real.item()))
            fits = size in shapes[name] and size in self._shape and matches(TIME_VECTOR, own)
            if fits and (sampling := even_sampling(load(name).real)):
                self._vectors.setdefault(own, (size, *sampling))

    def label(self) -> Label | None:
        """The axes that are as long as a vector of times, or else as a count of samples."""
        lengths: dict[str, float] = {name: own[0] for name, own in self._vectors.items()}
        lengths |= {name: own for name, own in self._numbers.items() if matches(COUNTS, name)}
        labels = (by_length(self._shape, length, name) for name, length in lengths.items())
        return next(filter(None, labels), None)

    def time(self, axis: int) -> Axis:
        """The sampling of the axis that was taken for time."""
        found = [
            in_seconds(origin, step, unit_in(name))
            for name, (length, origin, step) in self._vectors.items()
            if length == self._shape[axis]
        ]
        found += [from_number(name, number) for name, number in self._numbers.items()]
        return next((time for time in found if time != Axis()), Axis())


def vector_of(time: Axis, length: int) -> dict[str, NDArray]:
    """The variable to store beside a new array, if its times are known in seconds."""
    if time.unit != "s":
        return {}
    name = "t" if time.step < _LONGEST_INTERVAL else "t_s"
    return {name: time.origin + time.step * np.arange(length)}
