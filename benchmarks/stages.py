"""Write the tables of what each stage of ``auto`` earns and costs, and of what is lost."""

import collections
import contextlib
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest import mock

import numpy as np
from numpy.typing import NDArray

from .. import synthetics
from ..core.arrays import Samples, rms
from ..docs.generators import markers
from ..methods import auto, snr
from ..methods.fk import automatic, estimate, passes, preparation, sampling
from ..methods.fk.frames import Frames, Mask
from ..methods.fk.holes import fill_dead_traces
from ..methods.fk.outliers.repair import Outliers, Repaired, without_outliers
from ..methods.fk.windows.shrinkage import NoisePower
from ..workflow.reporting.tabulate import markdown
from . import records
from .wavefields import KINDS

_PAGE, _THEORY = Path("docs/auto.md"), Path("docs/theory/auto.md")
_FOR_STAGES, _FOR_HARM = 90, 1500  # So many random records are drawn.
_FRESH = 300_000  # The records for harm start at this seed. No constant was chosen on them.
_SIZES = 1, 0.5, 0.25, 0.125  # The events whose amplitude is measured have these relative sizes.
_EVERYTHING = {"interpolate": True, "outliers": True, "hum": True, "bias": True}
Cases = dict[str, list[tuple[NDArray, NDArray]]]


def _no_outliers(cube: Samples, live: Mask, frames: Frames) -> tuple[Repaired, Outliers]:
    """The first repair, if a cube of zeros were searched for outliers in place of this one."""
    repaired, outliers = without_outliers(0 * cube, live, frames)
    return repaired._replace(data=fill_dead_traces(cube)), outliers


def _unrefined(target: passes.Target, pilot: Samples) -> tuple[Samples, NoisePower]:
    return pilot, passes.measured_noise(target, passes.slopes_of(pilot, target.period))


# For each stage, the module that calls it, and what stands in for it when it is left out.
STAGES: dict[str, tuple[ModuleType, Callable[..., Any]]] = {
    "without_outliers": (estimate, _no_outliers),
    "decimation_for": (sampling, lambda period: 1),
    "correlated_noise": (passes, lambda target: None),
    "has_bias": (preparation, lambda draft: False),
    "hum_frequencies": (preparation, lambda draft: []),
    "find_alignment": (preparation, lambda draft: None),
    "traffic_bands": (preparation, lambda cube, bands: np.zeros(1, bool)),
    "filled_in": (estimate, lambda draft, target: (draft.pilot, draft.repaired, target)),
    "refined": (passes, _unrefined),
    "blend": (passes, lambda target, pilot, noise: pilot),
    "with_true_amplitudes": (automatic, lambda data, signal, period: signal),
    "with_detail": (automatic, lambda data, signal, *_: signal),
    "bounded": (automatic, lambda noise, *_: noise),
    "subtracted": (automatic, lambda data, change, span: data - change),
}


def cases(count: int) -> Cases:
    """Pairs of clean and noisy data, by the name of what they try."""
    clean = synthetics.sigmoid()
    shape, size = clean.shape, rms(clean)
    noisy = clean + synthetics.gaussian_noise(shape, size / 2, 1)
    uneven = synthetics.uneven_traces(clean, 1, statics=0.7, gains=0.2)
    traffic = np.zeros(shape)
    traffic[90:98, 100:] = synthetics.gaussian_noise((8, shape[1] - 100), 5 * size, 2)
    drawn = [records.draw(seed) for seed in range(count)]
    return {
        "white noise": [(clean, noisy)],
        "migrated noise": [(clean, clean + synthetics.migrated_noise(shape, size / 2, 1))],
        "spikes": [(clean, noisy + synthetics.spike_noise(shape, 20 * size, 1))],
        "very noisy traces": [(clean, noisy + synthetics.wild_noise(shape, 5 * size, 2))],
        "gaps": [(clean, noisy * ~synthetics.trace_runs(shape, 1, 0.25))],
        "bias": [(clean, noisy + synthetics.hum_noise(shape, size, 1, frequency=0))],
        "hum": [(clean, noisy + synthetics.hum_noise(shape, size, 1))],
        "statics": [(uneven, uneven + noisy - clean)],
        "traffic": [(clean, noisy + traffic)],
        "finely sampled records": [(r.clean, r.noisy) for r in drawn if r.period > 30],
        "other records": [(r.clean, r.noisy) for r in drawn if r.period <= 30],
    }


def left_out(stage: str) -> contextlib.AbstractContextManager[Any]:
    """A context in which ``auto`` runs without one of its ``STAGES``."""
    module, stand_in = STAGES[stage]
    return mock.patch.object(module, stage, stand_in)


def stage_table(tried: Cases, timed: list[NDArray]) -> str:
    """The dB that are lost without each stage, and its share of the time on the ``timed`` data."""

    def scores() -> list[NDArray]:
        return [
            np.array([snr(clean, auto(noisy, **_EVERYTHING)) for clean, noisy in pairs])
            for pairs in tried.values()
        ]

    whole, shares, rows = scores(), [_time_shares(data) for data in timed], []
    for stage in STAGES:
        with left_out(stage):
            losses = [best - rest for best, rest in zip(whole, scores(), strict=True)]
        means = {kind: float(loss.mean()) for kind, loss in zip(tried, losses, strict=True)}
        best = max(means, key=means.__getitem__)
        earned = [f"{value:z.1f}" for value in (means[best], max(loss.max() for loss in losses))]
        times = ", ".join(f"{own[stage]:.0%}" for own in shares)
        rows.append([f"`{stage}`", best if round(means[best], 1) > 0 else "", *earned, times])
    columns = ["stage", "helps most with", "mean gain there (dB)", "most on one record (dB)"]
    return markdown([*columns, "share of the time: section, cube"], rows)


def harm_table(seeds: range) -> str:
    """What ``auto`` does by default to the random records of these seeds, by their kind."""
    found = {seed: records.harm(auto, records.draw(seed)) for seed in seeds}
    rows = []
    for k, kind in enumerate(KINDS):
        own = [harm for seed, harm in found.items() if seed % len(KINDS) == k]
        gains = [harm.gain for harm in own]
        counts = [sum(getattr(harm, fault) for harm in own) for fault in records.FAULTS]
        rows.append(
            [kind.__name__, len(own), *counts, f"{np.median(gains):.1f}", f"{min(gains):.1f}"]
        )
    columns = ["kind", "records", "erased", "new peak", "worse", "median gain", "least gain"]
    return markdown(columns, [[*map(str, row)] for row in rows])


def amplitude_table(levels: list[int], draws: int) -> str:
    """The share of their amplitude that weak events keep, and of its gradient that AVO keeps.

    Each is a least-squares fit to the result, in the worst of some draws at each of the SNRs.
    """
    t, x = np.arange(400), np.linspace(0, 1, 120)[:, None]

    def event(time: float) -> NDArray:
        phase = (np.pi * (t - np.hypot(time, 110 * x)) / 11) ** 2
        return (1 - 2 * phase) * np.exp(-phase)

    parts = [size * event(60 + 60 * k) for k, size in enumerate(_SIZES)]
    parts += [0.5 * event(320), -(x**2) * event(320)]  # This event changes sign with offset.
    clean, design = np.sum(parts, axis=0), np.reshape(parts, (len(parts), -1)).T
    wavelet = np.abs(np.fft.rfft(event(200)[0]))

    def kept(spectrum: NDArray | float, level: int, seed: int) -> NDArray:
        noise = np.fft.irfft(
            spectrum * np.fft.rfft(synthetics.gaussian_noise(clean.shape, 1, seed))
        )
        noise *= rms(clean) / rms(noise) * 10 ** (-level / 20)
        return np.linalg.lstsq(design, auto(clean + noise).ravel())[0]

    rows = []
    for name, spectrum in (("white", 1), ("in the signal's band", wavelet)):
        for level in levels:
            shares = np.min([kept(spectrum, level, seed) for seed in range(draws)], axis=0)
            rows.append([name, f"{level:+} dB", *(f"{share:.0%}" for share in shares)])
    sizes = [f"size {Fraction(size)}" for size in _SIZES]
    return markdown(["noise", "input", *sizes, "changes sign: intercept", "gradient"], rows)


def _time_shares(data: NDArray) -> dict[str, float]:
    seconds: dict[str, float] = collections.defaultdict(float)

    def timing(stage: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any) -> Any:
            start = time.process_time()
            result = stage(*arguments)
            seconds[stage.__name__] += time.process_time() - start
            return result

        return run

    with contextlib.ExitStack() as patches:
        for name, (module, _) in STAGES.items():
            patches.enter_context(mock.patch.object(module, name, timing(getattr(module, name))))
        start = time.process_time()
        auto(data)
        total = time.process_time() - start
    return {name: seconds[name] / total for name in STAGES}


if __name__ == "__main__":
    models = synthetics.shot(), synthetics.qdome()
    noisy_models = [
        model + synthetics.gaussian_noise(model.shape, rms(model), 1) for model in models
    ]
    markers.rewrite(_THEORY, "stages", stage_table(cases(_FOR_STAGES), noisy_models))
    markers.rewrite(_PAGE, "amplitudes", amplitude_table([10, 3, -3], 5))
    markers.rewrite(_PAGE, "harm", harm_table(range(_FRESH, _FRESH + _FOR_HARM)))
