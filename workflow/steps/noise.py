"""Add a synthetic data set's noise to its model."""

from pathlib import Path

import numpy as np

from ...core.arrays import Samples, rms
from ...core.errors import InputError
from ...methods.metrics.snr import snr
from ...synthetics import (
    band_limit,
    gaussian_noise,
    migrated_noise,
    mixed_noise,
    spike_noise,
    swell_noise,
    trace_runs,
    uniform_noise,
    wild_noise,
)
from .. import catalogue
from ..schema import AddedNoise, Part
from ..store import save

_SEED_STEP = 2  # A draw's spikes take the seed after its own.
_LOUD = 5  # Wild traces and swell have this multiple of the signal's rms, or else the noise's.
_DEAD_SHARE = 0.25


def run(name: str, model: Path, arrays: Path, values: Path) -> None:
    """Save the data set's ``clean`` and ``input`` arrays, its input ``snr`` and its remarks."""
    dataset = catalogue.dataset(name)
    clean = noisy = np.load(model)
    if dataset.noise:
        clean, noisy = add_noise(dataset.noise, clean)
    shrunk = ""
    if clean.shape != dataset.shape:
        ours, full = (" × ".join(map(str, shape)) for shape in (clean.shape, dataset.shape))
        shrunk = f"Shrunk to {ours}; for the paper's {full}, run snakemake --config full=true."
    remarks = {"stand_in": dataset.stand_in, "rebuilt": dataset.rebuilt, "shrunk": shrunk}
    save({"clean": clean, "input": noisy, "snr": snr(clean, noisy)} | remarks, arrays, values)


def fresh_draws(
    name: str, model: Samples, count: int, part: Part | None, skipped: int = 0
) -> tuple[Samples, list[Samples]]:
    """The ``model``, or a ``part`` of it, and ``count`` noisy copies.

    The first ``skipped`` draws of the noise are not used.
    """
    noise = catalogue.dataset(name).noise
    if noise is None:
        raise InputError(f"{name} has no noise to draw again; give it some")
    model = np.ascontiguousarray(model[tuple(slice(*span) for span in part or ())])
    seeds = noise.seed + _SEED_STEP * (skipped + np.arange(1, count + 1))
    pairs = [add_noise(noise.model_copy(update={"seed": int(seed)}), model) for seed in seeds]
    return pairs[0][0], [noisy for _, noisy in pairs]


def add_noise(noise: AddedNoise, model: Samples) -> tuple[Samples, Samples]:
    """The clean data and the noisy, both smoothed if the noise says so."""
    shape, level, seed = model.shape, noise.level, noise.seed
    draw = {"uniform": uniform_noise, "mixed": mixed_noise, "migrated": migrated_noise}
    added = draw.get(noise.kind, gaussian_noise)(shape, level, seed)  # type: ignore[operator]
    if noise.kind == "band_limited":
        added = band_limit(added)
        added *= level / rms(added)
    elif outliers := {"wild": wild_noise, "swell": swell_noise}.get(noise.kind):
        added += outliers(shape, _LOUD * max(rms(model), level), seed + 1)
    noisy = model + added
    if noise.spikes:
        noisy += spike_noise(shape, noise.spikes * float(np.abs(model).max()), seed + 1)
    if noise.kind == "gaps":
        noisy *= ~trace_runs(shape, seed, _DEAD_SHARE)
    return band_limit(model, noise.smooth), band_limit(noisy, noise.smooth)
