"""Kernels that take a window to its spectrum, and add it back.

A window is known by its corner, the (y, x, t) of its first sample, which may lie outside the cube,
and by the ``places`` that ``steer`` finds. Reading mirrors at the edges; writing stops there.

All of one window's work is done in the array ``work``, which stays in the cache. Its spectrum comes
first, trace after trace. A trace takes ``pitch`` floats: whole vectors of sixteen frequencies, of
which those beyond the window's own are zero. ``plain.py`` does the same in NumPy.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import Samples
from ....core.jit import integer, lean_kernel, subroutine
from ...simd.complex16 import PAIR, backwards, everywhere, load_pair, powers, turned
from ...simd.lanes16 import LANES, broadcast, load, prefetch
from ...simd.vectors import store
from ._fourier_kernels import across_traces, along_time

Indices = NDArray[np.int64]

FRACTION_BITS = 5
FRACTIONS = 1 << FRACTION_BITS  # Shifts are counted in this many parts of a sample.
WAVENUMBERS, TRACES, DIFFERENCES = range(3)  # These are what a window's powers can be taken over.


class Plan(NamedTuple):
    """The sizes of the cube and its windows, and where each part of ``work`` starts."""

    ny: int
    nx: int
    nt: int
    wy: int
    wx: int
    wt: int
    pitch: int
    line: int  # This holds one line of traces in time. The spectrum ends here.
    spare: int  # This is the FFT's own room.
    across: int  # This is the taper across traces.
    along: int  # This is the first half of the square of the taper in time.
    to_frequency: int
    to_time: int
    ramps: int  # For each fraction of a sample, these are the cosines and then the sines.
    fft_y: int
    fft_x: int


@subroutine
def mirror(index: int, length: int) -> int:
    """The index within an axis that mirrors at both ends."""
    if 0 <= index < length:
        return index
    index %= 2 * length
    return min(index, 2 * length - 1 - index)


@subroutine
def _fetch(array: Samples, places: Indices, k: int, wt: int) -> None:
    """Start to bring a trace of the window into the cache. Waiting for it would take longer."""
    at = places[np.uint64(2 * k)] + (places[np.uint64(2 * k + 1)] >> FRACTION_BITS)
    end = at + wt + LANES - 1
    while at < end:
        prefetch(array, at)
        at += LANES


@subroutine
def _shift(plan: Plan, work: Samples, source: int, target: int, time: int, sign: float) -> None:
    """Advance one trace by the fraction of its first time. With a negative ``sign``, undo that."""
    ramp = plan.ramps + (time & (FRACTIONS - 1)) * 2 * plan.pitch
    for block in range(0, plan.pitch, PAIR):
        value, cosines = load_pair(work, source + block), load_pair(work, ramp + block)
        sines = load_pair(work, ramp + plan.pitch + block) * everywhere(sign)
        store(work, target + block, value * cosines + turned(value) * sines)


@subroutine
def analyse(plan: Plan, cube: Samples, places: Indices, work: Samples, over: int) -> None:
    """Put a window's spectrum at the start of ``work``. Only wavenumbers need the taper across."""
    nt, wx, wt, pitch, half = plan.nt, plan.wx, plan.wt, plan.pitch, plan.wt >> 1
    for j in range(plan.wy):
        row = j * wx * pitch
        for i in range(wx):
            k, to = j * wx + i, plan.line + i * pitch
            trace, start = places[np.uint64(2 * k)], places[np.uint64(2 * k + 1)] >> FRACTION_BITS
            taper = broadcast(work[np.uint64(plan.across + k)] if over == WAVENUMBERS else 1)
            source, first = cube, trace + start
            if not (0 <= start <= nt - wt and wt >= LANES):
                source, first = work, plan.spare + LANES
                for t in range(wt):
                    work[np.uint64(first + t)] = cube[np.uint64(trace + mirror(start + t, nt))]
            for t in range(0, half, LANES):
                early = load(source, first + t) * taper
                late = backwards(load(source, first + wt - LANES - t)) * taper
                store(work, to + 2 * t, early + late)
                store(work, to + 2 * t + LANES, early - late)
            if j + 1 < plan.wy:
                _fetch(cube, places, k + wx, wt)
        along_time(work, plan.line, row, wx, plan.to_frequency, half, pitch)
        for i in range(wx):
            time = places[np.uint64(2 * (j * wx + i) + 1)]
            if time & (FRACTIONS - 1) != FRACTIONS // 2:
                _shift(plan, work, row + i * pitch, row + i * pitch, time, 1.0)
        if over == WAVENUMBERS:
            across_traces(work, row, pitch, wx, plan.fft_x, plan.spare)
        elif over == DIFFERENCES:
            for at in range(row, row + (wx - 2) * pitch, PAIR):
                ends = load_pair(work, at) + load_pair(work, at + 2 * pitch)
                store(work, at, ends - load_pair(work, at + pitch) * everywhere(2.0))
    if over == WAVENUMBERS:
        across_traces(work, integer(0), wx * pitch, plan.wy, plan.fft_y, plan.spare)


@subroutine
def store_powers(plan: Plan, work: Samples, found: Samples) -> None:
    """Store the power of each coefficient of the spectrum in ``work``."""
    for at in range(0, plan.line, PAIR):
        store(found, at >> 1, powers(load_pair(work, at)))


@lean_kernel
def measure_windows(
    plan: Plan, places: Indices, cube: Samples, over: int, work: Samples, found: Samples
) -> None:
    """Find the powers of the windows at these ``places``."""
    traces, size = plan.wy * plan.wx, plan.line >> 1
    for n in range(len(found) // size):
        analyse(plan, cube, places[2 * n * traces :], work, over)
        store_powers(plan, work, found[n * size :])


@subroutine
def synthesise(
    plan: Plan,
    top: int,
    left: int,
    places: Indices,
    work: Samples,
    weight: float,
    total: Samples,
    cover: Samples,
) -> None:
    """Add the weighted window to ``total``, and its weighted squared taper to ``cover``."""
    nt, wy, wx, wt, pitch, half = plan.nt, plan.wy, plan.wx, plan.wt, plan.pitch, plan.wt >> 1
    across_traces(work, integer(0), wx * pitch, wy, plan.fft_y, plan.spare)
    i0, i1 = max(0, -left), min(wx, plan.nx - left)
    for j in range(max(0, -top), min(wy, plan.ny - top)):
        row = (wy - j if j else 0) * wx * pitch  # The forward FFT serves, with indices negated.
        across_traces(work, row, pitch, wx, plan.fft_x, plan.spare)
        for i in range(i0, i1):
            k, source = j * wx + i, row + (wx - i if i else 0) * pitch
            time = places[np.uint64(2 * k + 1)]
            _shift(plan, work, source, plan.line + (i - i0) * pitch, time, -1.0)
            _fetch(total, places, k, wt)
            _fetch(cover, places, k, wt)
        along_time(work, plan.line, row, i1 - i0, plan.to_time, half, pitch)
        for i in range(i0, i1):
            k, at = j * wx + i, row + (i - i0) * pitch
            trace, start = places[np.uint64(2 * k)], places[np.uint64(2 * k + 1)] >> FRACTION_BITS
            taper = work[np.uint64(plan.across + k)]
            once, twice = weight * taper, weight * taper * taper
            if 0 <= start <= nt - wt and wt >= LANES:
                for t in range(0, half, LANES):
                    even, odd = load(work, at + 2 * t), load(work, at + 2 * t + LANES)
                    early, late = trace + start + t, trace + start + wt - LANES - t
                    squares = load(work, plan.along + t) * broadcast(twice)
                    store(total, early, load(total, early) + (even + odd) * broadcast(once))
                    store(cover, early, load(cover, early) + squares)
                    store(total, late, load(total, late) + backwards(even - odd) * broadcast(once))
                    store(cover, late, load(cover, late) + backwards(squares))
                continue
            t = max(0, -start)
            while t < wt and start + t < nt:
                folded, place = min(t, wt - 1 - t), np.uint64(trace + start + t)
                source = at + folded + (folded & -LANES)
                part = work[np.uint64(source + LANES)]
                total[place] += once * (work[np.uint64(source)] + (part if t < half else -part))
                cover[place] += twice * work[np.uint64(plan.along + folded)]
                t += 1
