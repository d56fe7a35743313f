"""The kernel that filters windows. Each is cut, transformed, scaled and added back in turn.

Powers have the layout of the spectrum in ``_window_kernels.py``, at half its pitch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import TINY, Samples
from ....core.jit import integer, lean_kernel, part_of_a_kernel, subroutine
from ...simd.complex16 import load_pair, paired, powers
from ...simd.lanes16 import LANES, broadcast, load, total
from ...simd.vectors import is_below, smaller, store
from ._window_kernels import WAVENUMBERS, Indices, Plan, analyse, store_powers, synthesise

# These are the gains, which ``plain.gains`` defines.
SOFT_THRESHOLD, ADAPTIVE_WIENER, HARD_THRESHOLD, WIENER = range(4)
EVIDENCE_REACH = 4  # The observed power is averaged over this many bins each way.
PILOT_BOOST = 1.5  # The first pass keeps more, since what it drops is hard to restore.
PILOT_POWER_FLOOR = 0.01  # This lets strong data restore an event that the pilot dropped.
LEAST_KEPT = 0.3  # Every window counts this as kept, so that an empty one has finite weight.
_CERTAIN = 1e4  # Odds are cut off here, so that their fourth power stays finite.
_LARGEST_RATIO = _CERTAIN**4


class Shrinkage(NamedTuple):
    """What to do to every window."""

    gain: int
    own_share: float  # This share of a window's mean power at each frequency counts as noise.
    scale: float  # A window's weight is this, over the root of its summed squared gains.


@part_of_a_kernel
def _find_own_noise(plan: Plan, share: float, error: float, work: Samples, own: Samples) -> None:
    """The noise that has the window's own colour: a ``share`` of it, and a fill's ``error``."""
    whole = broadcast(0.0)
    for f in range(0, len(own), LANES):
        power = broadcast(0.0)
        for j in range(plan.wy if share or error else 0):
            for i in range(plan.wx):
                power += powers(load_pair(work, j * plan.stride + i * plan.pitch + 2 * f))
        store(own, f, power)
        whole += power
    factor = share / (plan.wy * plan.wx) + (error * plan.wt / (2 * total(whole) + TINY))
    for f in range(0, len(own), LANES):
        store(own, f, load(own, f) * broadcast(factor))


@subroutine
def _over(power: NDArray, noise: NDArray) -> NDArray:
    """A power as a multiple of the noise's. It stays finite where there is no noise."""
    return smaller(power / noise, broadcast(_LARGEST_RATIO))


@part_of_a_kernel
def _gain(kind: int, observed: NDArray, evidence: NDArray, expected: NDArray) -> NDArray:
    """One vector of ``plain.gains``. Each power is a multiple of the noise's."""
    one, odds = broadcast(1.0), expected
    if kind == HARD_THRESHOLD:
        return is_below(one, observed)
    if kind == ADAPTIVE_WIENER:
        odds = evidence * (expected + broadcast(PILOT_POWER_FLOOR))
    elif kind == SOFT_THRESHOLD:
        odds = smaller(evidence * broadcast(PILOT_BOOST), broadcast(_CERTAIN))
        odds = (odds * odds) * (odds * odds)
    return odds / (odds + one)


@lean_kernel
def filter_windows(
    plan: Plan,
    shrinkage: Shrinkage,
    corners: Indices,
    places: Indices,
    cube: Samples,
    pilot: Samples,
    noise: Samples,
    fill_errors: Samples,
    evidence_weights: Samples,
    scratch: tuple[Samples, ...],
    sums: tuple[Samples, Samples],
    passed: Samples,
) -> None:
    """Filter the windows at these ``corners``, and add them and their weights to the ``sums``.

    Each window's ``noise`` is by frequency, or by wavenumber too. ``passed`` gets the mean product
    of its gains and its noise. ``pilot`` is empty if the gain needs none.
    """
    work, expected, observed, own = scratch  # ``observed`` has a vector of zeros at each end.
    bins, traces = len(own), plan.wy * plan.wx
    noise_size = len(noise) // len(passed)
    noise_step = bins if noise_size > bins else 0
    for n in range(len(passed)):
        window = places[2 * n * traces :]
        if len(pilot):
            analyse(plan, pilot, window, work, integer(WAVENUMBERS))
            store_powers(plan, work, expected)
        analyse(plan, cube, window, work, integer(WAVENUMBERS))
        _find_own_noise(plan, shrinkage.own_share, fill_errors[np.uint64(n)], work, own)

        kept = noise_kept = broadcast(0.0)
        for j in range(plan.wy):
            line, row = j * plan.wx, j * plan.stride
            first = n * noise_size + line * noise_step
            for i in range(plan.wx):
                for f in range(0, bins, LANES):
                    local = load(noise, first + i * noise_step + f) + load(own, f)
                    power = powers(load_pair(work, row + 2 * (i * bins + f)))
                    store(observed, LANES + i * bins + f, _over(power, local))
            for i in range(plan.wx):
                for f in range(0, bins, LANES):
                    local = load(noise, first + i * noise_step + f) + load(own, f)
                    at, here = row + 2 * (i * bins + f), LANES + i * bins + f
                    evidence = broadcast(0.0)
                    for k in range(2 * EVIDENCE_REACH + 1):
                        weights = load(evidence_weights, k * bins + f)
                        evidence += weights * load(observed, here + k - EVIDENCE_REACH)
                    pilot_power = _over(load(expected, (line + i) * bins + f), local)
                    gain = _gain(shrinkage.gain, load(observed, here), evidence, pilot_power)
                    store(work, at, load_pair(work, at) * paired(gain, gain))
                    kept += gain * gain
                    noise_kept += gain * local

        passed[np.uint64(n)] = 2 * total(noise_kept) / (traces * plan.wt)
        weight = shrinkage.scale / np.sqrt(total(kept) + LEAST_KEPT)
        top, left = corners[np.uint64(3 * n)], corners[np.uint64(3 * n + 1)]
        synthesise(plan, top, left, window, work, weight, sums[0], sums[1])
