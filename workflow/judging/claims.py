"""Measure a claim in words by everything that bears on it, and say how it comes out."""

import dataclasses
from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..references import drawn, parsed
from ..results import Results
from ..schema import Check, Claim
from .measures import LABELS, Measured, compared

Outcome = Literal["holds", "fails", "depends on the measure", "too close to tell", ""]

_ON_A_MODEL, _ON_FIELD_DATA = (
    ("snr", "gain", "signal_damage", "random_error"),
    ("events", "leakage"),
)
# These measures bear on a claim about each thing. The SNR already sums damage and noise.
_BEARING = {
    "quality": ("snr",),
    "signal": ("gain", "signal_damage"),
    "noise": ("random_error",),
    "artefacts": ("signal_damage", "random_error"),
}


def measure_claim(results: Results, claim: Claim) -> list[Measured]:
    """Every measure of the claim, whether or not it counts."""
    if claim.of and claim.against:
        return _comparison(results, claim)
    reported = [
        Measured(label, float(np.mean(results[reference])), counted=False)
        for label, reference in claim.reports.items()
    ]
    return [*(measure_check(results, check) for check in claim.checks), *reported]


def measure_check(results: Results, check: Check) -> Measured:
    """One comparison of two numbers, or of two sets of draws."""
    ours, other = (results[v] if isinstance(v, str) else v for v in (check.ours, check.other))
    label = check.quantity or LABELS.get(parsed(check.ours).key, check.ours)
    if check.within is None:
        return compared(label, ours, other, higher=check.relation == "above")
    near = compared(label, np.abs(np.subtract(ours, other)), check.within, higher=False)
    return dataclasses.replace(near, ours=float(np.mean(ours)), other=float(np.mean(other)))


def outcome(measures: Sequence[Measured], as_good: bool = False) -> Outcome:
    """A claim holds only if every counted measure is for it, and fails if every one is against.

    For a claim that one result is ``as_good`` as another, a margin that is too close is for it.
    """
    sides = {"for" if as_good and m.side == "too close" else m.side for m in measures if m.counted}
    if {"for", "against"} <= sides:
        return "depends on the measure"
    if "too close" in sides:
        return "too close to tell"
    return "holds" if "for" in sides else "fails" if sides else ""


def _comparison(results: Results, claim: Claim) -> list[Measured]:
    def pair(key: str, counted: bool) -> Measured:
        ours, other = (results[drawn(name or "", key)] for name in (claim.of, claim.against))
        measured = compared(LABELS[key], ours, other, higher=key in ("snr", "gain"))
        return dataclasses.replace(measured, counted=bool(counted))

    dataset = results.paper.dataset(claim.of or "")
    if dataset and dataset.field:
        # A measure counts only if it ranked every known loss on this data rightly.
        return [
            pair(key, results[drawn(claim.of or "", f"{key}_trial")].all())
            for key in _ON_FIELD_DATA
        ]
    # Doing nothing keeps all the signal, and returning zeros removes all the noise. So the SNR
    # bears on either claim, unless the paper itself concedes the cost.
    bearing = (*_BEARING[claim.about or "quality"], *([] if claim.trade_off else ["snr"]))
    return [pair(key, key in bearing) for key in _ON_A_MODEL]
