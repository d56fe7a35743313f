"""Undo the shrinkage of weak events, which would otherwise bias amplitude versus offset (AVO)."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import TINY, Samples
from ...core.parts import by_lines
from ..operators.running import gaussian_mean, running_median

_RADIUS_X = 24  # The gain is smooth over this many traces (half as many in a cube),
_RADIUS_T = 0.4  # and over this many periods.
_CELL = 8  # It is worked out once for this many traces along a line.
_BY_CHANCE = 0.07  # Noise that got through makes the two parts agree by this share of the removed.
_NEARBY = 9  # They must also agree three times as well as is usual over this many periods.
_MOST_GAIN = 0.5  # An event is raised by at most this share.


def with_true_amplitudes(data: Samples, signal: Samples, period: float) -> Samples:
    """The ``signal``, times the smooth gain that fits it best to the ``data``::

        gain = 1 + ⟨removed signal⟩ / ⟨signal²⟩,    removed = data - signal

    ``⟨ ⟩`` is a local mean. The gain applies only where the two parts agree beyond chance.
    """
    ny, nx, nt = data.shape

    def sums(given: Samples, kept: Samples) -> Samples:
        removed = given - kept
        pairs = (removed, kept), (kept, kept), (removed, removed)
        return np.stack([_sums_over_cells(*pair) for pair in pairs], axis=1)

    radius = _RADIUS_X if ny == 1 else _RADIUS_X / 2
    by_cell = by_lines(sums, data, signal).swapaxes(0, 1)
    shared, kept, removed = gaussian_mean(by_cell, (radius, radius / _CELL, _RADIUS_T * period))
    agreement = shared / (removed + TINY)
    # More gets through of noise that is correlated or uneven, and a median in time shows how much.
    step = max(round(period), 1)
    usual = running_median(agreement[..., ::step], _NEARBY, axis=2).repeat(step, axis=2)[..., :nt]
    by_chance = np.maximum(3 * usual, _BY_CHANCE)
    gain = (
        np.clip(agreement / by_chance - 1, 0, 1) * shared / np.maximum(kept, np.abs(shared) + TINY)
    )
    if not gain.any():
        return signal
    # Each trace takes its gain from the two nearest cells.
    place = np.clip((np.arange(nx) + 0.5) / _CELL - 0.5, 0, gain.shape[1] - 1)
    before, after = np.floor(place).astype(int), np.ceil(place).astype(int)
    share = (place - before).astype(np.float32)[:, None]

    def raised(own: Samples, cells: Samples) -> Samples:
        return own * ((1 - share) * cells[:, before] + share * cells[:, after])

    return by_lines(raised, signal, 1 + np.minimum(gain, _MOST_GAIN))


def _sums_over_cells(first: Samples, second: Samples) -> NDArray:
    """The sums of the products over each cell of traces, at every time."""
    return np.add.reduceat(first * second, np.arange(0, first.shape[1], _CELL), axis=1)
