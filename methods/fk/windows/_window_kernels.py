"""Kernels that take a window to its spectrum, and add it back.

A window is known by its corner, the (y, x, t) of its first sample, which may lie outside the cube,
and by the ``places`` that ``steer`` finds. Reading mirrors at the edges; writing stops there.

All of one window's work is done in the array ``work``, which stays in the cache. Its spectrum comes
first, trace after trace. A trace takes ``pitch`` floats: whole vectors of sixteen frequencies, of
which those beyond the window's own are zero. Lines are ``stride`` floats apart, which is no power
of two, since they would then compete for one place in the cache. ``plain.py`` does the same in
NumPy.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import Samples
from ....core.jit import integer, lean_kernel, part_of_a_kernel, subroutine
from ...simd.complex16 import PAIR, backwards, everywhere, load_pair, powers, turned
from ...simd.ends import add_within, load_mirrored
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
    stride: int  # A line of the spectrum takes this many floats, with a vector to spare.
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
        row = j * plan.stride
        for i in range(wx):
            k, to = j * wx + i, plan.line + i * pitch
            trace, start = places[np.uint64(2 * k)], places[np.uint64(2 * k + 1)] >> FRACTION_BITS
            taper = broadcast(work[np.uint64(plan.across + k)] if over == WAVENUMBERS else 1)
            for t in range(0, half, LANES):
                early = load_mirrored(cube, trace, start + t, nt) * taper
                late = backwards(load_mirrored(cube, trace, start + wt - LANES - t, nt)) * taper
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
            across_traces(work, row, pitch, pitch, wx, plan.fft_x, plan.spare)
        elif over == DIFFERENCES:
            for at in range(row, row + (wx - 2) * pitch, PAIR):
                ends = load_pair(work, at) + load_pair(work, at + 2 * pitch)
                store(work, at, ends - load_pair(work, at + pitch) * everywhere(2.0))
    if over == WAVENUMBERS:
        across_traces(work, integer(0), wx * pitch, plan.stride, plan.wy, plan.fft_y, plan.spare)


@subroutine
def store_powers(plan: Plan, work: Samples, found: Samples) -> None:
    """Store the power of each coefficient of the spectrum in ``work``."""
    width = plan.wx * plan.pitch
    for j in range(plan.wy):
        for at in range(0, width, PAIR):
            store(found, (j * width + at) >> 1, powers(load_pair(work, j * plan.stride + at)))


@lean_kernel
def measure_windows(
    plan: Plan, places: Indices, cube: Samples, over: int, work: Samples, found: Samples
) -> None:
    """Find the powers of the windows at these ``places``."""
    traces = plan.wy * plan.wx
    size = traces * plan.pitch >> 1
    for n in range(len(found) // size):
        analyse(plan, cube, places[2 * n * traces :], work, over)
        store_powers(plan, work, found[n * size :])


@part_of_a_kernel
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
    across_traces(work, integer(0), wx * pitch, plan.stride, wy, plan.fft_y, plan.spare)
    i0, i1 = max(0, -left), min(wx, plan.nx - left)
    for j in range(max(0, -top), min(wy, plan.ny - top)):
        row = (wy - j if j else 0) * plan.stride  # The forward FFT serves, with indices negated.
        across_traces(work, row, pitch, pitch, wx, plan.fft_x, plan.spare)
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
            once, twice = broadcast(weight * taper), broadcast(weight * taper * taper)
            for t in range(0, half, LANES):
                even, odd = load(work, at + 2 * t), load(work, at + 2 * t + LANES)
                early, late = start + t, start + wt - LANES - t
                squares = load(work, plan.along + t) * twice
                add_within(total, trace, early, nt, (even + odd) * once)
                add_within(cover, trace, early, nt, squares)
                add_within(total, trace, late, nt, backwards(even - odd) * once)
                add_within(cover, trace, late, nt, backwards(squares))
