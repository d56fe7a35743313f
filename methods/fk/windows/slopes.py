"""The slopes that windows are steered along, from the phase of a pilot's analytic signal."""

import functools

import numpy as np

from ....core.arrays import Samples
from ....core.jit import lean_kernel
from ....core.parts import spans
from ....core.threads import in_parallel
from ...operators.running import correlated, gaussian_mean
from ._steering_kernels import SLOPE_STEP
from .layout import Slopes

# This floor, in radians per sample, bounds slopes where there is no signal.
_LOWEST_FREQUENCY = 0.02
_CELL = 2  # Slopes are smooth, so one serves this many traces each way.
_RADIUS_T = 0.75  # Slopes are averaged under a Gaussian of this many periods.
_STEP_RADIUS = 0.8  # A Gaussian of this many traces smooths the steps between them.
_HILBERT_REACH = 2  # The Hilbert transform is cut off at this many periods each way.


def phase_slopes(pilot: Samples, period: float, radius_x: float) -> Slopes:
    """Slopes along x and then y, in samples per trace, once for every ``SLOPE_STEP`` samples.

    A plane wave's phase turns by ``ω`` from one sample to the next and by ``-ω p`` from one trace
    to the next, so the ratio is its slope ``p``, however steep, until it aliases. Both turns are
    averaged with the signal's power as weight, under a Gaussian of ``radius_x`` traces and of
    most of a ``period``.
    """
    ny, nx, nt = pilot.shape
    # Each turn is to the sample that lies so many lines, traces and samples on.
    ways = [(0, 0, 1), (0, 1, 0)]
    if ny > 1:
        ways.append((1, 0, 0))
    cells = -(-ny // _CELL), -(-nx // _CELL), -(-nt // SLOPE_STEP)
    sums = np.empty((len(ways), 2, *cells), np.float32)
    hilbert = _hilbert_filter(round(_HILBERT_REACH * period))

    def multiply(rows: slice) -> None:
        """Sum the products in some rows of cells. The last line serves only as a neighbour."""
        lines = pilot[_CELL * rows.start : _CELL * rows.stop + 1]
        analytic = lines - lines.mean(axis=-1, keepdims=True), correlated(lines, hilbert)
        cosines, sines = np.empty((2, cells[2] * SLOPE_STEP), np.float32)
        for way, own in zip(ways, sums, strict=True):
            _products(*analytic, *way, rows.start, rows.stop, cosines, sines, own)

    in_parallel(multiply, spans(cells[0], nx * nt // 2))
    means = gaussian_mean(
        sums, (radius_x / _CELL, radius_x / _CELL, _RADIUS_T * period / SLOPE_STEP)
    )
    turns = np.array(in_parallel(lambda way: np.arctan2(way[1], way[0]), means))
    slopes = -turns[1:] / np.maximum(turns[0], _LOWEST_FREQUENCY)
    steps = slopes.take(np.arange(ny) // _CELL, axis=1).take(np.arange(nx) // _CELL, axis=2)
    return gaussian_mean(steps, (_STEP_RADIUS, _STEP_RADIUS, 0))


@functools.lru_cache
def _hilbert_filter(reach: int) -> Samples:
    """The weights of the Hilbert transform up to this lag, under a taper. Even lags have none."""
    lags = np.arange(-reach, reach + 1)
    weights = np.divide(-2 / np.pi, lags, out=np.zeros(len(lags)), where=lags % 2 == 1)
    return (weights * np.cos(np.pi / 2 * lags / (reach + 1)) ** 2).astype(np.float32)


@lean_kernel
def _products(
    real: Samples,
    imaginary: Samples,
    lines: int,
    traces: int,
    samples: int,
    first: int,
    end: int,
    cosines: Samples,
    sines: Samples,
    sums: Samples,
) -> None:
    """Sum each sample's conjugate times the later one, in the rows ``first`` to ``end`` of cells.

    ``cosines`` and ``sines`` are room for the two parts of that sum over one cell's traces.
    """
    ny, nx, nt = real.shape
    for row in range(end - first):
        for cell in range(sums.shape[2]):
            for t in range(len(sines)):
                cosines[t] = sines[t] = 0
            for y in range(_CELL * row, min(_CELL * (row + 1), ny - lines)):
                for x in range(_CELL * cell, min(_CELL * (cell + 1), nx - traces)):
                    later_y, later_x = y + lines, x + traces
                    for t in range(nt - samples):
                        later = later_y, later_x, np.uint64(t + samples)
                        a, b = real[y, x, t], imaginary[y, x, t]
                        cosines[t] += a * real[later] + b * imaginary[later]
                        sines[t] += a * imaginary[later] - b * real[later]
            for step in range(sums.shape[3]):
                cosine = sine = np.float32(0)
                for t in range(SLOPE_STEP):
                    cosine += cosines[step * SLOPE_STEP + t]
                    sine += sines[step * SLOPE_STEP + t]
                sums[0, first + row, cell, step], sums[1, first + row, cell, step] = cosine, sine
