"""The slopes that windows are steered along, from the phase of a pilot's analytic signal."""

import numpy as np
import scipy.fft
from numpy.typing import NDArray

from ....core.arrays import Samples
from ....core.jit import lean_kernel
from ....core.parts import by_traces, spans
from ....core.threads import in_parallel
from ...operators.running import gaussian_mean
from ._steering_kernels import SLOPE_STEP
from .layout import Slopes

# This floor, in radians per sample, bounds slopes where there is no signal.
_LOWEST_FREQUENCY = 0.02
_CELL = 2  # Slopes are smooth, so one serves this many traces each way.
_STEP_RADIUS = 0.8  # A Gaussian of this many traces smooths the steps between them.
_TIME_PADDING = 32  # This many zeros keep the end of a trace from wrapping round to its start.


def phase_slopes(pilot: Samples, radius_x: float, radius_t: float) -> Slopes:
    """Slopes along x and then y, in samples per trace, once for every ``SLOPE_STEP`` samples.

    A plane wave's phase turns by ``ω`` from one sample to the next and by ``-ω p`` from one trace
    to the next, so the ratio is its slope ``p``, however steep, until it aliases. Both turns are
    averaged with the signal's power as weight, under Gaussians of the given radii.
    """
    ny, nx, nt = pilot.shape
    # Each turn is to the sample that lies so many lines, traces and samples on.
    ways = [(0, 0, 1), (0, 1, 0)]
    if ny > 1:
        ways.append((1, 0, 0))
    cells = -(-ny // _CELL), -(-nx // _CELL), -(-nt // SLOPE_STEP)
    sums = np.zeros((len(ways), 2, *cells), np.float32)

    def multiply(rows: slice) -> None:
        """Sum the products in some rows of cells. The last line serves only as a neighbour."""
        analytic = by_traces(_analytic, pilot[_CELL * rows.start : _CELL * rows.stop + 1])
        for way, own in zip(ways, sums, strict=True):
            _products(analytic, *way, rows.start, rows.stop, own)

    in_parallel(multiply, spans(cells[0], nx * nt // 2))
    means = gaussian_mean(sums, (radius_x / _CELL, radius_x / _CELL, radius_t / SLOPE_STEP))
    turns = np.array(in_parallel(lambda way: np.arctan2(way[1], way[0]), means))
    slopes = -turns[1:] / np.maximum(turns[0], _LOWEST_FREQUENCY)
    steps = slopes.take(np.arange(ny) // _CELL, axis=1).take(np.arange(nx) // _CELL, axis=2)
    return gaussian_mean(steps, (_STEP_RADIUS, _STEP_RADIUS, 0))


def _analytic(traces: Samples) -> NDArray[np.complex64]:
    nt = traces.shape[-1]
    length = scipy.fft.next_fast_len(nt + _TIME_PADDING, real=True)
    spectrum = scipy.fft.rfft(traces, length)
    analytic = np.empty(traces.shape, np.complex64)
    analytic.real = traces - spectrum[:, :1].real / length
    spectrum *= -1j
    analytic.imag = scipy.fft.irfft(spectrum, length, overwrite_x=True)[:, :nt]
    return analytic


@lean_kernel
def _products(
    analytic: NDArray, lines: int, traces: int, samples: int, first: int, end: int, sums: Samples
) -> None:
    """Add each sample's conjugate times the later one to the rows ``first`` to ``end`` of cells."""
    ny, nx, nt = analytic.shape
    for y in range(min(ny - lines, _CELL * (end - first))):
        row = first + y // _CELL
        for x in range(nx - traces):
            here, there = analytic[y, x], analytic[y + lines, x + traces]
            for step in range(sums.shape[3]):
                real = imaginary = np.float32(0)
                for t in range(step * SLOPE_STEP, min((step + 1) * SLOPE_STEP, nt - samples)):
                    a, b = here[np.uint64(t)], there[np.uint64(t + samples)]
                    real += a.real * b.real + a.imag * b.imag
                    imaginary += a.real * b.imag - a.imag * b.real
                sums[0, row, x // _CELL, step] += real
                sums[1, row, x // _CELL, step] += imaginary
