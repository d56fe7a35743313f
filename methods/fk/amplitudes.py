"""Undo the shrinkage of weak events, which would otherwise bias amplitude versus offset (AVO)."""

import numpy as np

from ...core.arrays import TINY, Samples
from ...core.jit import lean_kernel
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

    radius = _RADIUS_X if ny == 1 else _RADIUS_X / 2
    by_cell = np.zeros((3, ny, -(-nx // _CELL), nt), np.float32)
    _add_products(data.ravel(), signal.ravel(), nx, by_cell)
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
    raised = np.empty(signal.shape, np.float32)
    _apply_gains(signal.ravel(), np.minimum(gain, _MOST_GAIN), nx, raised.ravel())
    return raised


@lean_kernel
def _add_products(data: Samples, signal: Samples, nx: int, sums: Samples) -> None:
    """Add ``removed signal``, ``signal²`` and ``removed²`` to the ``sums`` of each trace's cell."""
    _, ny, _, nt = sums.shape
    for y in range(ny):
        for x in range(nx):
            start, cell = (y * nx + x) * nt, x // _CELL
            for t in range(nt):
                kept = signal[np.uint64(start + t)]
                removed = data[np.uint64(start + t)] - kept
                sums[0, y, cell, t] += removed * kept
                sums[1, y, cell, t] += kept * kept
                sums[2, y, cell, t] += removed * removed


@lean_kernel
def _apply_gains(signal: Samples, gains: Samples, nx: int, raised: Samples) -> None:
    """Multiply each trace by 1 plus its gain, which is interpolated between the nearest cells."""
    ny, cells, nt = gains.shape
    for y in range(ny):
        for x in range(nx):
            place = min(max((x + 0.5) / _CELL - 0.5, 0.0), cells - 1.0)
            before = int(place)
            after, share = min(before + 1, cells - 1), np.float32(place - before)
            for t in range(nt):
                at, first = np.uint64((y * nx + x) * nt + t), gains[y, before, t]
                raised[at] = signal[at] * (1 + first + share * (gains[y, after, t] - first))
