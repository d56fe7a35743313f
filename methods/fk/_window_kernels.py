"""Kernels that follow slopes, take a bent window to its spectrum, and add it back.

A window is known by its corner, the (y, x, t) of its first sample, which may lie outside the cube,
and by a time shift for each of its traces. Reading mirrors at the edges; writing stops there.

All of one window's work is done in the array ``work``, which stays in the cache. Its spectrum comes
first, trace after trace. A trace takes ``pitch`` floats: whole vectors of sixteen frequencies, of
which those beyond the window's own are zero. ``plain.py`` does the same in NumPy.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import integer, subroutine
from ..simd.complex16 import PAIR, backwards, everywhere, load_pair, turned
from ..simd.lanes16 import LANES, broadcast, load, prefetch
from ..simd.vectors import store
from ._fourier_kernels import across_traces, along_time

Indices = NDArray[np.int64]
Corner = tuple[int, int, int]

SLOPE_STEP = 4  # One slope is stored for this many time samples.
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
    delays: int  # Each trace of the window has a delay, in samples.
    across: int  # This is the taper across traces.
    along: int  # This is the first half of the square of the taper in time.
    to_frequency: int
    to_time: int
    ramps: int  # For each fraction of a sample, these are the cosines and then the sines.
    fft_y: int
    fft_x: int


@subroutine
def _mirror(index: int, length: int) -> int:
    while not 0 <= index < length:
        index = -1 - index if index < 0 else 2 * length - 1 - index
    return index


@subroutine
def _slope_at(slopes: Samples, trace: int, count: int, time: float) -> float:
    place = min(max((time + 0.5) / SLOPE_STEP - 0.5, 0.0), count - 1.0)
    below = integer(place)
    low = slopes[np.uint64(trace * count + below)]
    high = slopes[np.uint64(trace * count + min(below + 1, count - 1))]
    return low + (place - below) * (high - low)


@subroutine
def bend(plan: Plan, corner: Corner, slopes: Samples, work: Samples, places: Indices) -> None:
    """Follow the reflector through a window's centre: first in y, then in x.

    ``slopes`` holds those along x and then those along y, or nothing for straight windows. The one
    at ``[y, x]`` leads to the next trace. For each trace, ``places`` gets its start in the cube and
    its first time, in fractions of a sample.
    """
    ny, nx, wy, wx, count = plan.ny, plan.nx, plan.wy, plan.wx, -(-plan.nt // SLOPE_STEP)
    top, left, start = corner
    y0, y1, x0, x1 = max(top, 0), min(top + wy, ny) - 1, max(left, 0), min(left + wx, nx) - 1
    origin = plan.delays - y0 * wx - x0  # The delay of trace (y, x) is at origin + y * wx + x.
    if len(slopes):
        yc, xc = min(max(top + (wy >> 1), y0), y1), min(max(left + (wx >> 1), x0), x1)
        middle = start + (plan.wt - 1) / 2
        work[np.uint64(origin + yc * wx + xc)] = 0
        for side in range(4):
            is_y, sign = side < 2, 1 - 2 * (side & 1)
            steps = (y1 - yc, yc - y0, x1 - xc, xc - x0)[side]
            # Each step takes the slope half way along, which the step before predicts.
            for step in range(steps):
                for line in range(yc if is_y else y0, (yc if is_y else y1) + 1):
                    y, x = (line + sign * step, xc) if is_y else (line, xc + sign * step)
                    here, onward = origin + y * wx + x, sign * (wx if is_y else 1)
                    trace = y * nx + x + (ny * nx - (side & 1) * nx if is_y else -(side & 1))
                    delay = work[np.uint64(here)]
                    ahead = (delay - work[np.uint64(here - onward)]) / 2 if step else 0.0
                    slope = _slope_at(slopes, trace, count, middle + delay + ahead)
                    work[np.uint64(here + onward)] = delay + sign * slope
    for j in range(wy):
        y = _mirror(top + j, ny)
        row = origin + min(max(y, y0), y1) * wx
        for i in range(wx):
            x, k = _mirror(left + i, nx), 2 * (j * wx + i)
            delay = work[np.uint64(row + min(max(x, x0), x1))]
            places[np.uint64(k)] = (y * nx + x) * plan.nt
            places[np.uint64(k + 1)] = np.floor((start + 0.5 + delay) * FRACTIONS + 0.5)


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
                    work[np.uint64(first + t)] = cube[np.uint64(trace + _mirror(start + t, nt))]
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
def synthesise(
    plan: Plan,
    corner: Corner,
    places: Indices,
    work: Samples,
    weight: float,
    total: Samples,
    cover: Samples,
) -> None:
    """Add the weighted window to ``total``, and its weighted squared taper to ``cover``."""
    nt, wy, wx, wt, pitch, half = plan.nt, plan.wy, plan.wx, plan.wt, plan.pitch, plan.wt >> 1
    across_traces(work, integer(0), wx * pitch, wy, plan.fft_y, plan.spare)
    i0, i1 = max(0, -corner[1]), min(wx, plan.nx - corner[1])
    for j in range(max(0, -corner[0]), min(wy, plan.ny - corner[0])):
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
