"""Which neighbours predict a sample. A tap ``(dy, dx, dt)`` reads ``d[y + dy, x + dx, t + dt]``."""

import dataclasses
import itertools
from dataclasses import dataclass
from typing import Self

Tap = tuple[int, int, int]


@dataclass(frozen=True)
class Stencil:
    """A box of taps, less the trace being predicted. A causal one keeps only earlier traces.

    One that is ``off_axes`` leaves out the whole line and crossline of the predicted trace.
    """

    reach_y: int
    reach_x: int
    shifts: range = range(1)
    causal: bool = False
    off_axes: bool = False

    @classmethod
    def in_time(cls, length_t: int, reach_x: int, reach_y: int = 0, causal: bool = False) -> Self:
        """The t-x(-y) stencil. An even length has its extra sample later."""
        return cls(reach_y, reach_x, range(-((length_t - 1) // 2), length_t // 2 + 1), causal)

    @property
    def count(self) -> int:
        """The number of taps, without listing them."""
        traces = 4 * self.reach_y * self.reach_x
        traces += 0 if self.off_axes else 2 * (self.reach_y + self.reach_x)
        return (traces // 2 if self.causal else traces) * len(self.shifts)

    @property
    def reach_t(self) -> int:
        """The largest time shift, either way."""
        return max(-self.shifts[0], self.shifts[-1])

    def taps(self) -> list[Tap]:
        """Every tap, time fastest."""
        box = itertools.product(
            range(-self.reach_y, self.reach_y + 1),
            range(-self.reach_x, self.reach_x + 1),
            self.shifts,
        )
        kept = (tap for tap in box if all(tap[:2]) or not self.off_axes)
        return [tap for tap in kept if tap[:2] < (0, 0) or (tap[:2] > (0, 0) and not self.causal)]

    def within(self, shape: tuple[int, ...]) -> "Stencil":
        """The taps that touch a cube of this shape. The others would read only zeros."""
        ny, nx, nt = shape
        shifts = range(max(self.shifts.start, 1 - nt), min(self.shifts.stop, nt))
        reach_y, reach_x = min(self.reach_y, ny - 1), min(self.reach_x, nx - 1)
        return dataclasses.replace(self, reach_y=reach_y, reach_x=reach_x, shifts=shifts)


def tx_taps(length_t: int, reach_x: int, reach_y: int = 0, causal: bool = False) -> list[Tap]:
    """The ``(dy, dx, dt)`` offsets of ``tx_apf`` and ``txy_apf``."""
    return Stencil.in_time(length_t, reach_x, reach_y, causal).taps()


def fx_taps(reach_x: int, reach_y: int = 0) -> list[tuple[int, int]]:
    """The ``(dy, dx)`` offsets of ``fx_rna`` and ``fxy_rna``."""
    return [(dy, dx) for dy, dx, _ in Stencil(reach_y, reach_x).taps()]
