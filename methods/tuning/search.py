"""Search a method's settings for the result that is closest to a reference."""

import math
from collections.abc import Callable, Iterator
from types import EllipsisType

from numpy.typing import NDArray

from ...core.errors import InputError
from ..metrics.snr import snr
from ..registry import Method, Setting, Settings
from .space import FEW_ITERATIONS, Space

BUDGET = 40  # A search runs the method at most this many times.

# How far a setting may move from its default, in powers of two. Whole numbers set the cost of a
# run, so they may not grow much.
_WHOLE_SPAN, _REAL_SPAN = (-4, 1.5), (-8, 8)
_LEAST_GAIN = 0.005  # A gain of fewer dB than this does not justify leaving a default.

# For each setting that has moved: its choice, or the log2 of its ratio to its default.
_Point = dict[str, float | str]


def search(
    method: Method,
    data: NDArray,
    reference: NDArray,
    fixed: Settings,
    budget: int = BUDGET,
    scored: NDArray | EllipsisType = ...,
    check: Callable[[Settings], None] = lambda _: None,
) -> Settings:
    """The complete settings, among ``budget`` runs, whose result is closest to ``reference``.

    This is a compass search from the defaults. It doubles or halves one setting at a time, goes on
    while that helps, and takes smaller steps once nothing does. Settings in the data's units also
    move all together, and are held as multiples of their defaults, which follow the others. A
    solver is first tried with few iterations and half its radii, where no single step leads. Only
    the traces that ``scored`` selects are compared. Settings for which ``check`` raises
    ``InputError`` are passed over.
    """
    space = Space.of(method, data, fixed)
    best = defaults = space.defaults
    if not (free := space.free):
        return best
    point: _Point = {}
    best_snr, tried = snr(reference[scored], method(data, **best)[scored]), [best]

    def improves(candidate: _Point) -> bool:
        """Run the method at ``candidate``, and move there if the result is better."""
        nonlocal point, best, best_snr
        if len(tried) >= budget:
            return False
        try:
            settings = _settings_at(candidate, method, data, defaults, fixed)
            if settings in tried:
                return False
            check(settings)
            tried.append(settings)
            score = snr(reference[scored], method(data, **settings)[scored])
        except InputError:  # Some settings do not go together, such as too many taps.
            return False
        if score <= best_snr + _LEAST_GAIN:
            return False
        point, best, best_snr = candidate, settings, score
        return True

    def explore(group: list[Setting], step: float) -> bool:
        """Try each choice of a setting, or step up (or else down) for as long as that helps."""
        start, setting = point, group[0]
        if setting.limits is None:
            for choice in setting.choices or (False, True):
                improves(point | {setting.name: choice})
        else:
            for change in (step, -step):
                while improves(_moved(point, group, change)):
                    pass
                if point is not start:
                    break
        return point is not start

    if any(setting.name == "iterations" for setting in free):
        few: _Point = {"iterations": math.log2(FEW_ITERATIONS / defaults["iterations"])}
        improves(few | dict.fromkeys((s.name for s in free if s.name.startswith("radius")), -1.0))
    for step in (1, 0.5, 0.25):
        # Sweep over all the settings until a whole sweep finds nothing better.
        while sum(explore(group, step) for group in _groups(free)):
            pass
    return best


def _groups(free: list[Setting]) -> Iterator[list[Setting]]:
    amplitudes = [setting for setting in free if setting.amplitude]
    if len(amplitudes) > 1:
        yield amplitudes
    yield from ([setting] for setting in free)


def _moved(point: _Point, group: list[Setting], change: float) -> _Point:
    moved = dict(point)
    for setting in group:
        low, high = _WHOLE_SPAN if setting.kind is int else _REAL_SPAN
        moved[setting.name] = min(max(float(point.get(setting.name, 0)) + change, low), high)
    return moved


def _settings_at(
    point: _Point, method: Method, data: NDArray, defaults: Settings, fixed: Settings
) -> Settings:
    def values(origin: Settings, amplitudes: bool) -> Settings:
        return {
            name: _value(method.settings[name], origin[name], place)
            for name, place in point.items()
            if method.settings[name].amplitude == amplitudes
        }

    settings = method.resolve(data, **fixed | values(defaults, amplitudes=False))
    return settings | values(settings, amplitudes=True)


def _value(setting: Setting, default: float, place: float | str) -> float | str:
    if setting.limits is None:
        return place
    value = min(max(default * math.exp2(float(place)), setting.limits.low), setting.limits.high)
    return round(value) if setting.kind is int else value
