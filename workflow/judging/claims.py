"""Measure a claim in words in each case that bears on it, and say how it comes out.

A *case* is one way to test a claim: at the paper's settings, at equal signal or equal noise, over
one step of a trend, or as the paper's ``cases`` describe.
"""

import dataclasses
import itertools
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..references import drawn, parsed
from ..results import Results
from ..schema import Check, Claim
from .curves import HIGHER_IS_BETTER, at_equal
from .measures import LABELS, Measured, compared, digits

Outcome = Literal[
    "holds", "holds under conditions", "depends on the measure", "too close to tell", "fails", ""
]

_ON_A_MODEL = ("snr", "gain", "signal_damage", "random_error")
_ON_FIELD_DATA = ("events", "leakage")
# These measures bear on a claim about each thing. The SNR already sums damage and noise.
_BEARING = {
    "quality": ("snr",),
    "signal": ("gain", "signal_damage"),
    "noise": ("random_error",),
    "artefacts": ("signal_damage", "random_error"),
}
_OTHER_SIDE = {"signal": "noise", "noise": "signal"}
_PAPERS_CASE = "at the paper's settings"
# A curve has few draws, and is read between its points. So a smaller margin than this is no margin.
_CURVE_PRECISION = {"snr": 0.1, "gain": 0.005, "signal_damage": 0.5, "random_error": 0.5}
# Events of under this percentage of the input's energy have a hundredth of its amplitude.
_FIELD_PRECISION = {"events": 0.01, "leakage": 0.0}


class Judged(NamedTuple):
    """One case: ``when`` it applies, in words, its measures, and how it came out."""

    when: str
    measures: list[Measured]
    outcome: Outcome


def judge(results: Results, claim: Claim) -> tuple[Outcome, list[Judged]]:
    """How the claim comes out, and each of its cases."""
    if claim.trend:
        steps = _steps_of_a_trend(results, claim)
        plain = [step.outcome for step in steps if step.outcome != "too close to tell"]
        return overall(plain or ["too close to tell"]), steps
    if claim.of and claim.against:
        equal = _at_an_equal_level(results, claim)
        # Doing nothing keeps all the signal, and returning zeros removes all the noise. So the SNR
        # bears on a claim, unless the paper concedes the cost or the curves can weigh it.
        with_snr = not (claim.trade_off or equal)
        first = _comparison(results, claim, claim.of, claim.against, _PAPERS_CASE, with_snr)
        cases = [first, *equal]
    else:
        cases = [_checked(results, claim.when or _PAPERS_CASE, claim.checks)]
        for label, reference in claim.reports.items():
            value = float(np.mean(results[reference]))
            cases[0].measures.append(Measured(label, value, counted=False))
    for case in claim.cases:
        if case.of and case.against:
            cases.append(_comparison(results, claim, case.of, case.against, case.when, False))
        else:
            cases.append(_checked(results, case.when, case.checks))
    return overall([case.outcome for case in cases]), cases


def overall(outcomes: Sequence[Outcome]) -> Outcome:
    """A claim's outcome, from those of its cases. The first is the paper's own.

    It holds if it holds there, and no other case speaks against it. It fails only if all fail.
    """
    if outcomes[0] == "holds" and set(outcomes) <= {"holds", "too close to tell"}:
        return "holds"
    if "holds" in outcomes:
        return "holds under conditions"
    return next((each for each in outcomes if each != "fails"), "fails")


def conditions(cases: Sequence[Judged]) -> str:
    """Sentences that say in which cases a claim holds, and what happens in the others."""
    sentences = []
    for outcome in ("holds", "depends on the measure", "too close to tell", "fails"):
        if whens := [case.when for case in cases if case.outcome == outcome]:
            sentences.append(f"It {outcome.replace('too', 'is too')} {', and '.join(whens)}.")
    return " ".join(sentences) if len(cases) > 1 else ""


def outcome_of(measures: Sequence[Measured], as_good: bool = False) -> Outcome:
    """The outcome of several measures of one thing.

    Those that are too close have no say, unless they are the greater part. For a claim that one
    result is ``as_good`` as another, they are for it.
    """
    sides = ["for" if as_good and m.side == "too close" else m.side for m in measures if m.counted]
    if "for" in sides and "against" in sides:
        return "depends on the measure"
    if 2 * sides.count("too close") > len(sides):
        return "too close to tell"
    if "for" in sides:
        return "holds"
    return "fails" if sides else ""


def measure_check(results: Results, check: Check) -> Measured:
    """One comparison of two numbers, or of two sets of draws."""
    ours, other = (results[v] if isinstance(v, str) else v for v in (check.ours, check.other))
    label = check.quantity or LABELS.get(parsed(check.ours).key, check.ours)
    if check.within is None:
        return compared(label, ours, other, higher=check.relation == "above")
    near = compared(label, np.abs(np.subtract(ours, other)), check.within, higher=False)
    return dataclasses.replace(near, ours=float(np.mean(ours)), other=float(np.mean(other)))


def _checked(results: Results, when: str, checks: Sequence[Check]) -> Judged:
    """Each check is a part of what is claimed, so none may be too close."""
    measures = [measure_check(results, check) for check in checks]
    outcome = outcome_of(measures)
    if outcome in ("holds", "fails") and any(each.side == "too close" for each in measures):
        outcome = "too close to tell"
    return Judged(when, measures, outcome)


def _comparison(
    results: Results, claim: Claim, of: str, against: str, when: str, with_snr: bool
) -> Judged:
    dataset = results.paper.dataset(of)
    if dataset and dataset.field:
        # A measure counts only if it ranked every known loss on this data rightly.
        counts = {key: results[drawn(of, f"{key}_trial")].all() for key in _ON_FIELD_DATA}
    else:
        counts = {key: key in _BEARING[claim.about or "quality"] for key in _ON_A_MODEL}
        counts["snr"] |= with_snr
    measures = []
    for key, counted in counts.items():
        ours, other = results[drawn(of, key)], results[drawn(against, key)]
        least = _FIELD_PRECISION.get(key, 0.0)
        measured = compared(LABELS[key], ours, other, key in HIGHER_IS_BETTER, least)
        measures.append(dataclasses.replace(measured, counted=bool(counted)))
    return Judged(when, measures, outcome_of(measures, claim.as_good))


def _at_an_equal_level(results: Results, claim: Claim) -> list[Judged]:
    """A claim about noise at equal signal, or one about signal at equal noise, if curves allow."""
    names, about = (claim.of or "", claim.against or ""), claim.about or ""
    if claim.trade_off or about not in _OTHER_SIDE or not set(names) <= results.paper.curves.keys():
        return []
    curves, measures = [results.curve(name) for name in names], []
    for read, held in itertools.product(_BEARING[about], _BEARING[_OTHER_SIDE[about]]):
        if found := at_equal(held, read, *curves):
            level, ours, other = found
            label = f"{LABELS[read]}, where {LABELS[held]} is {digits(level)}"
            higher = read in HIGHER_IS_BETTER
            measures.append(compared(label, ours, other, higher, _CURVE_PRECISION[read]))
    when = f"at equal {_OTHER_SIDE[about]}"
    return [Judged(when, measures, outcome_of(measures, claim.as_good))] if measures else []


def _steps_of_a_trend(results: Results, claim: Claim) -> list[Judged]:
    """Each step along the curve, in the direction that is claimed to help.

    Steps in a row that come out alike form one case.
    """
    curve = results.curve(claim.trend or "")
    order = list(range(len(curve.settings)))
    if claim.favours == "smaller":
        order.reverse()

    def step(start: int, end: int) -> Judged:
        measures = []
        for key in _BEARING[claim.about or "quality"]:
            values, higher = curve.measures[key], key in HIGHER_IS_BETTER
            least = _CURVE_PRECISION[key]
            measures.append(compared(LABELS[key], values[end], values[start], higher, least))
        first, last = curve.settings[start], curve.settings[end]
        ranges = (f"{name} goes from {first[name]:g} to {last[name]:g}" for name in first)
        return Judged(f"as {' and '.join(ranges)}", measures, outcome_of(measures))

    cases = []
    for outcome, run in itertools.groupby(itertools.pairwise(order), lambda s: step(*s).outcome):
        pairs = list(run)
        cases.append(step(pairs[0][0], pairs[-1][1])._replace(outcome=outcome))
    return cases
