"""Measure a claim in words by everything that bears on it, and say how it comes out."""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from .measures import BEARING, LABELS, WITH_TRUTH, WITHOUT_TRUTH, Measured, compared
from .schema import Check, Claim
from .store import Results

Outcome = Literal["holds", "fails", "depends on the measure", ""]


def measure_claim(results: Results, claim: Claim) -> list[Measured]:
    """Every measure of the claim, whether or not it counts."""
    if claim.of and claim.against:
        return _comparison(results, claim, claim.of, claim.against)
    reported = [
        Measured(label, float(np.mean(results[reference])), counted=False)
        for label, reference in claim.reports.items()
    ]
    return [*(measure_check(results, check) for check in claim.checks), *reported]


def measure_check(results: Results, check: Check) -> Measured:
    """One comparison of two numbers, or of two sets of draws."""
    ours, other = (results[v] if isinstance(v, str) else v for v in (check.ours, check.other))
    label = check.quantity or LABELS.get(check.ours.split(".")[1].removeprefix("mean_"), check.ours)
    if check.within is None:
        return compared(label, ours, other, higher=check.relation == "above")
    near = compared(label, np.abs(np.subtract(ours, other)), check.within, higher=False)
    return dataclasses.replace(near, ours=float(np.mean(ours)), other=float(np.mean(other)))


def outcome(measures: Sequence[Measured], as_good: bool = False) -> Outcome:
    """A claim holds only if every counted measure is for it, and fails if every one is against.

    For a claim that one result is ``as_good`` as another, a margin within the spread is for it.
    """
    sides = {m.side for m in measures if m.counted}
    if as_good:
        sides = {"for" if side == "within the spread" else side for side in sides}
    if not sides:
        return ""
    return (
        "holds"
        if sides == {"for"}
        else "fails"
        if sides == {"against"}
        else "depends on the measure"
    )


def _comparison(results: Results, claim: Claim, first: str, second: str) -> list[Measured]:
    dataset = results.dataset(first)
    if dataset and not dataset.model:
        return [_pair(results, first, second, key) for key in WITHOUT_TRUTH]
    bearing = set(BEARING[claim.about or "quality"])
    # Doing nothing keeps all the signal, and returning zeros removes all the noise. So the SNR
    # bears on either claim, unless the paper itself concedes the cost.
    bearing |= set() if claim.trade_off else {"snr"}
    return [
        dataclasses.replace(_pair(results, first, second, key), counted=key in bearing)
        for key in (*WITH_TRUTH, *WITHOUT_TRUTH)
    ]


def _pair(results: Results, first: str, second: str, key: str) -> Measured:
    ours, other = (results[f"{name}.mean_{key}"] for name in (first, second))
    return compared(LABELS[key], ours, other, higher=key == "snr")


def blind_record(results: Results, methods: Sequence[str] | None = None) -> dict[str, list[int]]:
    """How often each measure that needs no truth ranks two results as their signal damage does.

    It gives the count of right rankings and of pairs, on the models, for these two ``methods`` or
    for all. Pairs whose damage differs by less than its spread are left out.
    """
    record = {key: [0, 0] for key in WITHOUT_TRUTH}
    for first, second in _pairs_on_models(results):
        if methods is None or sorted(methods) == sorted(map(results.method, (first, second))):
            truth = _pair(results, first, second, "signal_damage").side
            for key, counts in record.items() if truth != "within the spread" else ():
                counts[0] += _pair(results, first, second, key).side == truth
                counts[1] += 1
    return record


def _pairs_on_models(results: Results) -> Iterator[tuple[str, str]]:
    for data, names in results.paper.drawn().items():
        if results.paper.datasets[data].model:
            yield from itertools.combinations(names, 2)
