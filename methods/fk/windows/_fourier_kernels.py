"""The transforms of a window. Each vector holds sixteen frequencies of one trace.

Along time, a trace is folded about its middle. Its even part then gives the real parts of its
spectrum and its odd part the imaginary ones, each by one small matrix product. Across traces the
transform is Stockham's FFT, which needs no reordering, and every lane does the same work.
"""

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import Samples
from ....core.jit import integer, part_of_a_kernel, subroutine
from ...simd.butterflies import RADICES, Rows, butterfly
from ...simd.complex16 import PAIR, everywhere, load_pair, paired, turned
from ...simd.lanes16 import LANES, broadcast
from ...simd.vectors import store

_LONGEST_RADIX = max(RADICES)


def fft_table(length: int) -> NDArray:
    """The powers of ``exp(-2πi / length)``, and then each stage's radix and the length left.

    A stage with no butterfly cannot work in place, and so is never alone. The table ends with zero.
    """
    radices, left = [], length
    for factor in (*RADICES, *range(7, length + 1, 2)):
        while left % factor == 0:
            left //= factor
            radices += [factor, left]
    if radices[:1] == [length] and length not in RADICES:
        radices += [1, 1]
    roots = np.exp(-2j * np.pi * np.arange(length) / length).view(np.float64)
    return np.concatenate([roots, radices, [0]])


@subroutine
def _both(values: Samples, place: int) -> Samples:
    return paired(broadcast(values[np.uint64(place)]), broadcast(values[np.uint64(place + LANES)]))


@subroutine
def along_time(
    work: Samples, source: int, target: int, traces: int, matrix: int, half: int, pitch: int
) -> None:
    """Multiply traces, which lie ``pitch`` apart, by a ``matrix`` of ``half`` such rows."""
    last = (traces - 1) * pitch
    for a in range(0, last + 1, 4 * pitch):  # Four traces share each row of the matrix.
        b, c, d = min(a + pitch, last), min(a + 2 * pitch, last), min(a + 3 * pitch, last)
        for block in range(0, pitch, PAIR):
            sum_a = sum_b = sum_c = sum_d = everywhere(0.0)
            for k in range(half):
                row, place = load_pair(work, matrix + k * pitch + block), source + k + (k & -LANES)
                sum_a += _both(work, place + a) * row
                sum_b += _both(work, place + b) * row
                sum_c += _both(work, place + c) * row
                sum_d += _both(work, place + d) * row
            store(work, target + block + a, sum_a)
            store(work, target + block + b, sum_b)
            store(work, target + block + c, sum_c)
            store(work, target + block + d, sum_d)


@part_of_a_kernel
def _long_butterfly(
    work: Samples, radix: int, source: Rows, target: Rows, table: int, length: int, twiddle: int
) -> None:
    """``butterfly`` for any radix, with the twiddles ``exp(-2πi k twiddle / length)``."""
    for k in range(radix):
        total, power = everywhere(0.0), k * twiddle
        for j in range(radix):
            value, root = load_pair(work, source[0] + j * source[1]), table + 2 * power
            real, imaginary = work[np.uint64(root)], work[np.uint64(root + 1)]
            total += value * everywhere(real) + turned(value) * everywhere(imaginary)
            power += k * (length // radix)
            power -= length * (power >= length)
        store(work, target[0] + k * target[1], total)


@subroutine
def across_traces(
    work: Samples, start: int, width: int, step: int, length: int, table: int, spare: int
) -> None:
    """Transform, in place, ``length`` rows of ``width`` floats, which lie ``step`` apart.

    ``spare`` has room for two columns. A second transform gives the rows back, times their number,
    with row ``k`` at ``-k``.
    """
    if length == 1:
        return
    for column in range(start, start + width, PAIR):
        # Before each stage, ``done`` transforms of ``radix * left`` rows each are interleaved.
        source, source_step, done, stage = column, step, 1, table + 2 * length
        while work[np.uint64(stage)] > 0:
            radix, left = integer(work[np.uint64(stage)]), integer(work[np.uint64(stage + 1)])
            stage += 2
            # The stages write to the two spare columns in turn, but the last writes home.
            target, target_step = spare + (stage & 2) * length * LANES, PAIR
            if work[np.uint64(stage)] == 0:
                target, target_step = column, step
            for twiddle in range(0, left * done, done):
                for q in range(done):
                    read = source + (q + twiddle) * source_step, done * left * source_step
                    written = target + (q + twiddle * radix) * target_step, done * target_step
                    if radix > _LONGEST_RADIX or radix == 7 or radix == 1:
                        _long_butterfly(work, radix, read, written, table, length, twiddle)
                    else:
                        butterfly(work, radix, read, written, (table, 2 * twiddle))
            source, source_step, done = target, target_step, done * radix
