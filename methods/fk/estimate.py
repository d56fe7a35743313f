"""The estimate of the signal: a first draft, and then the passes that finish it."""

import functools
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Samples, norm
from ...core.parts import by_traces, over_traces
from ..operators.running import running_mean
from . import passes, sampling
from .frames import Frames, Mask
from .holes import fillable_gaps
from .noise.correlated import Correlation
from .outliers.repair import Outliers, Repaired, refilled, without_outliers
from .passes import Target

# What fills a gap is in error by a multiple of the local power, which falls from pass to pass.
_FILL_ERRORS = np.geomspace(6, 0.03, 7).tolist()
_FILL_WIDTH = 9  # That power is taken over this many traces, and about a period.
_DAMAGED = 0.004  # Fills matter if they make up this share of the data's samples or energy.


@dataclass(frozen=True)
class Draft:
    """A cube, which is zero where it is not ``live``, with its outliers and a first ``pilot``.

    ``damage`` says how far each sample depends on a fill: wholly in a gap, and partly under a
    burst. It is ``None`` if fills do not matter. ``target`` and ``pilot`` may be decimated, and
    ``high_band`` then holds the signal at the frequencies that they lack.
    """

    cube: Samples
    live: Mask
    period: float
    frames: Frames
    outliers: Outliers
    repaired: Repaired
    damage: Samples | None
    target: Target
    pilot: Samples
    high_band: Samples | None

    def undecimated(self, estimate: Samples) -> Samples:
        """An estimate for the ``target``, at the cube's own sampling."""
        return estimate if self.high_band is None else sampling.merged(estimate, self.high_band)

    @functools.cached_property
    def whole_pilot(self) -> Samples:
        """The pilot, at the cube's own sampling."""
        return self.undecimated(self.pilot)


class Estimate(NamedTuple):
    """The ``signal`` in some ``repaired`` data, and the ``target`` that the last passes saw."""

    signal: Samples
    repaired: Repaired
    target: Target


def first_draft(cube: Samples, live: Mask, interpolate: bool) -> Draft:
    """Set the outliers aside, measure the noise, and threshold in straight windows."""
    period = sampling.dominant_period(cube)
    frames = Frames(live, period)
    repaired, outliers = without_outliers(cube, live, frames)
    damage = _damage(repaired.data, live, outliers, interpolate)
    target = _target(repaired, period, damage, _FILL_ERRORS[0])
    target = replace(target, correlation=passes.correlated_noise(target))
    high_band = None
    if target.data.shape != cube.shape:
        high_band = passes.high_band(repaired.data, _weights_that_matter(repaired))
    pilot = passes.thresholded(target)
    return Draft(cube, live, period, frames, outliers, repaired, damage, target, pilot, high_band)


def finished(draft: Draft) -> Estimate:
    """The signal, from passes in steered windows that start from the draft's pilot."""
    pilot, correlation = draft.pilot, draft.target.correlation
    repaired, target = _refilled(draft, draft.whole_pilot, _FILL_ERRORS[1], correlation)
    if draft.damage is not None:
        pilot, repaired, target = filled_in(draft, target)
    pilot, noise = passes.refined(target, pilot)
    if draft.damage is not None:
        repaired, target = _refilled(
            draft, draft.undecimated(pilot), _FILL_ERRORS[-1], target.correlation
        )
        noise = noise._replace(errors=target.errors)
    return Estimate(draft.undecimated(passes.blend(target, pilot, noise)), repaired, target)


def filled_in(draft: Draft, target: Target) -> tuple[Samples, Repaired, Target]:
    """Fill the gaps and outliers from a pilot again and again, trusting the fill more each time.

    Returns the last pilot, the repaired data and the target for the next passes.
    """
    pilot = draft.pilot
    for fill_error in _FILL_ERRORS[2:]:
        pilot = passes.improved(target, pilot)
        repaired, target = _refilled(
            draft, draft.undecimated(pilot), fill_error, target.correlation
        )
    # The first fills may have hidden correlated noise, or have looked like it.
    return pilot, repaired, replace(target, correlation=passes.correlated_noise(target))


def strengthened(draft: Draft, target: Target, signal: Samples, extra: float) -> Samples:
    """The ``signal``, shrunk further by a strength's excess over 1."""
    coarse = sampling.decimated(signal, sampling.decimation_for(draft.period))
    return sampling.merged(passes.strengthened(target, coarse, extra), signal)


def _refilled(
    draft: Draft, pilot: Samples, fill_error: float, correlation: Correlation
) -> tuple[Repaired, Target]:
    repaired = refilled(draft.cube, draft.live, draft.outliers, pilot)
    target = _target(repaired, draft.period, draft.damage, fill_error)
    return repaired, replace(target, correlation=correlation)


def _target(repaired: Repaired, period: float, damage: Samples | None, fill_error: float) -> Target:
    """The repaired data, decimated if its period is long."""
    factor = sampling.decimation_for(period)
    weights, errors = _weights_that_matter(repaired), None
    if weights is not None:
        weights = sampling.averaged(weights, factor)
    if damage is not None:
        errors = sampling.averaged(_fill_errors(repaired.data, damage, period, fill_error), factor)
    return Target(
        sampling.decimated(repaired.data, factor), weights, period / factor, errors=errors
    )


def _weights_that_matter(repaired: Repaired) -> Samples | None:
    """The weights, unless so few samples are fills that they do not change the noise's level."""
    weights = repaired.weights
    if weights is None or over_traces(np.sum, weights).sum() > (1 - _DAMAGED) * weights.size:
        return None
    return weights


def _damage(data: Samples, live: Mask, outliers: Outliers, interpolate: bool) -> Samples | None:
    gaps, bands = fillable_gaps(live), outliers.bands
    if not (gaps.any() or bands.traces.any()):
        return None
    damage = by_traces(np.float32, gaps)
    damage[bands.traces] += bands.frames.per_sample(bands.severity) * live[bands.traces]
    if (interpolate and gaps.any()) or damage.mean() > _DAMAGED:
        return damage
    errors = _fill_errors(data, damage, bands.frames.step / 2, 1)
    return damage if norm(errors) ** 2 > _DAMAGED * norm(data) ** 2 else None


def _fill_errors(data: Samples, damage: Samples, period: float, share: float) -> Samples:
    """The rms error of each sample, if that of a fill has this ``share`` of the local power."""
    nearby = running_mean(by_traces(np.square, data), (_FILL_WIDTH, _FILL_WIDTH, round(period)))
    return by_traces(lambda part, power: np.sqrt(share * part * power), damage, nearby)
