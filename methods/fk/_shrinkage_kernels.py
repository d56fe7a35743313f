"""The fused kernel: each window is cut, transformed, scaled and added back before the next.

Powers have the layout of the spectrum in ``_window_kernels.py``, at half its pitch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import lean_kernel, subroutine
from ..simd.complex16 import PAIR, load_pair, paired, powers
from ..simd.lanes16 import LANES, broadcast, load, total
from ..simd.vectors import is_below, root, smaller, store
from . import constants as c
from ._window_kernels import Indices, Plan, analyse, bend, synthesise

# These are the gains, which ``plain.py`` defines. With the last, the windows are only measured.
FIRST, LATER, LARGE, WIENER, COLOUR, NO_GAIN = range(6)
EVIDENCE_REACH = 4  # The mean over frequencies reaches this many bins each way.


class Job(NamedTuple):
    """What to do to the windows, and where its own parts of ``work`` start."""

    gain: int
    over: int
    own_share: float = 0.0  # This share of a window's mean power at each frequency is noise.
    scale: float = 1.0  # A window's weight is this, over the root of its summed squared gains.
    evidence: int = 0  # For each neighbouring bin, these are its weights at every frequency.
    own_noise: int = 0
    observed: int = 0  # This holds one line of powers, and has a vector of zeros at each end.
    expected: int = 0


@subroutine
def _find_own_noise(plan: Plan, job: Job, fill_error: float, work: Samples) -> None:
    """Find the noise that follows from a window's own power. A fill's error has that colour."""
    whole = broadcast(0.0)
    for f in range(0, plan.pitch >> 1, LANES):
        own = broadcast(0.0)
        for k in range(plan.wy * plan.wx):
            own += powers(load_pair(work, k * plan.pitch + 2 * f))
        store(work, job.own_noise + f, own)
        whole += own
    share = job.own_share / (plan.wy * plan.wx) + fill_error * plan.wt / (2 * total(whole) + 1e-30)
    for at in range(job.own_noise, job.own_noise + (plan.pitch >> 1), LANES):
        store(work, at, load(work, at) * broadcast(share))


@subroutine
def _scale(
    plan: Plan, job: Job, noise: Samples, first: int, step: int, work: Samples
) -> tuple[float, float]:
    """Apply the gains. Returns the sum of their squares, and that of their products with noise."""
    bins, one = plan.pitch >> 1, broadcast(1.0)
    kept = passed = broadcast(0.0)
    for j in range(plan.wy):
        row = j * plan.wx
        for i in range(plan.wx):
            for f in range(0, bins, LANES):
                local = load(noise, first + (row + i) * step + f) + load(work, job.own_noise + f)
                value = load_pair(work, (row + i) * plan.pitch + 2 * f)
                store(work, job.observed + i * bins + f, powers(value) / local)
        for i in range(plan.wx):
            for f in range(0, bins, LANES):
                at, observed = (row + i) * bins + f, job.observed + i * bins + f
                local = load(noise, first + (row + i) * step + f) + load(work, job.own_noise + f)
                evidence = broadcast(0.0)
                for k in range(2 * EVIDENCE_REACH + 1):
                    weights = load(work, job.evidence + k * bins + f)
                    evidence += weights * load(work, observed + k - EVIDENCE_REACH)
                odds = load(work, job.expected + at) / local
                if job.gain == LATER:
                    odds = evidence * (odds + broadcast(c.PILOT_POWER_FLOOR))
                elif job.gain == FIRST:
                    odds = smaller(evidence * broadcast(c.FIRST_PASS_BOOST), broadcast(1e4))
                    odds = (odds * odds) * (odds * odds)
                gain: NDArray = odds / (odds + one)
                if job.gain == LARGE:
                    gain = is_below(one, load(work, observed))
                elif job.gain == COLOUR:
                    gain = root(local)
                store(work, 2 * at, load_pair(work, 2 * at) * paired(gain, gain))
                kept += gain * gain
                passed += gain * local
    return total(kept), total(passed)


@lean_kernel
def process(
    plan: Plan,
    job: Job,
    corners: Indices,
    slopes: Samples,
    cube: Samples,
    pilot: Samples,
    noise: Samples,
    tallies: Samples,
    result: Samples,
    cover: Samples,
    work: Samples,
    places: Indices,
) -> None:
    """Filter the windows at these ``corners``, and add them to ``result`` and ``cover``.

    Each window's ``noise`` is by frequency, or by wavenumber too. Its tally brings the error of its
    fill, and takes the mean product of its gains and noise. With no gain, ``result`` takes each
    window's powers of the ``pilot`` instead, and ``places`` keeps the places of them all.
    """
    count, size = len(corners) // 3, plan.line >> 1
    noise_size = len(noise) // count
    for n in range(count):
        corner = (
            corners[np.uint64(3 * n)],
            corners[np.uint64(3 * n + 1)],
            corners[np.uint64(3 * n + 2)],
        )
        own = places[2 * n * plan.wy * plan.wx if job.gain == NO_GAIN else 0 :]
        bend(plan, corner, slopes, work, own)
        for turn in range(2):
            source = cube if turn else pilot
            if len(source):
                analyse(plan, source, own, work, job.over)
                if not turn:
                    target, start = (
                        (result, n * size) if job.gain == NO_GAIN else (work, job.expected)
                    )
                    for at in range(0, plan.line, PAIR):
                        store(target, start + (at >> 1), powers(load_pair(work, at)))
        if job.gain == NO_GAIN:
            continue
        if job.own_share or tallies[np.uint64(n)]:
            _find_own_noise(plan, job, tallies[np.uint64(n)], work)
        else:
            for at in range(job.own_noise, job.own_noise + (plan.pitch >> 1), LANES):
                store(work, at, broadcast(0.0))
        step = plan.pitch >> 1 if noise_size == size else 0
        kept, passed = _scale(plan, job, noise, n * noise_size, step, work)
        tallies[np.uint64(n)] = 2 * passed / (plan.wy * plan.wx * plan.wt)
        weight = 1.0 if job.gain == COLOUR else job.scale / np.sqrt(kept + c.LEAST_KEPT)
        synthesise(plan, corner, own, work, weight, result, cover)
