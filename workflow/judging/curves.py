"""Read two trade-off curves at the same level of one measure."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

HIGHER_IS_BETTER = ("snr", "gain")


class Swept(NamedTuple):
    """A curve. Each measure has a row for each of the ``settings``, and a column for each draw."""

    settings: list[dict[str, float]]
    own: int  # This is the row of the experiment's own settings.
    measures: Mapping[str, NDArray]


def at_equal(
    held: str, read: str, ours: Swept, other: Swept
) -> tuple[float, NDArray, NDArray] | None:
    """A level of the measure ``held`` that both curves reach, and each one's ``read`` there.

    It is the level of ``other`` at its own settings, or else the nearest that both reach. Curves
    are never extended, so two that share no level give nothing.
    """
    first, second = (curve.measures[held].mean(axis=1) for curve in (ours, other))
    low, high = max(first.min(), second.min()), min(first.max(), second.max())
    if low > high:
        return None
    level = float(np.clip(second[other.own], low, high))
    return level, _read_at(level, held, read, ours), _read_at(level, held, read, other)


def _read_at(level: float, held: str, read: str, curve: Swept) -> NDArray:
    """The values in each draw, between two settings. Of several crossings, the best counts."""
    levels, values = curve.measures[held].mean(axis=1), curve.measures[read]
    crossings = list(values[levels == level])
    for k in np.flatnonzero((levels[:-1] - level) * (levels[1:] - level) < 0):
        share = (level - levels[k]) / (levels[k + 1] - levels[k])
        crossings.append((1 - share) * values[k] + share * values[k + 1])
    crossings.sort(key=lambda each: each.mean())
    return crossings[-1] if read in HIGHER_IS_BETTER else crossings[0]
