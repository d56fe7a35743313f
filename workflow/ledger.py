"""Verdicts. Each is computed from a published number or claim and our results; none is typed."""

import dataclasses
from dataclasses import dataclass
from typing import Any, Literal

from . import claims
from .measures import LABELS, Measured, digits
from .schema import Cited, Claim, Finding, Number
from .store import Results, method_label

Verdict = Literal[
    "replicated", "explained", "depends on the measure", "not replicated", "not comparable"
]
VERDICTS: tuple[Verdict, ...] = Verdict.__args__  # type: ignore[attr-defined]
Evidence = Literal["the authors' data", "a rebuilt model", "a stand-in", "costs", "nothing"]
EVIDENCE: tuple[Evidence, ...] = Evidence.__args__  # type: ignore[attr-defined]

_BY_OUTCOME: dict[str, Verdict] = {
    "holds": "replicated",
    "fails": "not replicated",
    "depends on the measure": "depends on the measure",
    "": "not comparable",
}
_COSTS = ("seconds", "times", "bytes", "exponent")  # The name of a cost ends in one of these.


@dataclass(frozen=True)
class Row:
    """A line of ``numbers.csv``. ``docs/checking.md`` describes the columns."""

    paper: str
    item: str
    dataset: str
    method: str
    quantity: str
    published: str
    ours: str
    tolerance: str
    verdict: Verdict
    note: str
    kind: Literal["number", "claim", "untestable", "ours"]
    evidence: Evidence
    result: str
    outcome: str
    statement: str
    measures: list[Measured]
    sources: list[str]


COLUMNS = [field.name for field in dataclasses.fields(Row)]


def judge_number(results: Results, number: Number) -> Row:
    """Compare a published number with ours, and with ours as the authors measured it."""
    ours, tolerance = results[number.ours], _tolerance(results, number)
    notes = [results.format(number.note), *results.remarks([number.ours], "stand_in", "shrunk")]
    verdict: Verdict = "not replicated"
    if tolerance is None or len(notes) > 1:
        verdict = "not comparable"
    elif abs(ours - number.published) <= tolerance:
        verdict = "replicated"
    elif number.explained:
        notes.append(results.format(number.explained.note))
        if abs(results[number.explained.by] - number.published) <= tolerance:
            verdict = "explained"
    # A value from data of another size must not stand beside the published one.
    shown = "" if results.remarks([number.ours], "shrunk") else digits(ours)
    method = number.method or results.method(number.ours)
    subject = _subject(results, number.quantity, method, number.ours)
    found = f"we get {shown}" if shown else "this run did not measure it at that size"
    return _row(
        results,
        number,
        number.ours,
        method=method,
        quantity=number.quantity,
        published=f"{number.published:g}",
        ours=shown,
        tolerance="" if tolerance is None else f"{tolerance:.3g}",
        verdict=verdict,
        note=_joined(*notes),
        kind="number",
        result=f"{number.item}: {subject}" if number.result is None else number.result,
        statement=f"For {subject}, the paper gives {number.published:g}; {found}.",
    )


def judge_claim(results: Results, claim: Claim) -> Row:
    """Let a claim in words hold or fail by all its measures. On a stand-in it is only reported."""
    shared: dict[str, Any] = {
        "statement": claim.text,
        "result": "" if claim.repeats else claim.text,
    }
    if claim.untestable:
        note = f"Claim: {claim.text} {claim.untestable}"
        return _row(results, claim, "", kind="untestable", note=note, **shared)
    measures, references = claims.measure_claim(results, claim), claim.references()
    outcome = claims.outcome(measures, claim.as_good)
    notes = [f"Claim: {claim.text}", _account(measures, outcome, claim), results.format(claim.note)]
    stand_in, dataset = results.remarks(references, "stand_in"), results.dataset(references[0])
    if claim.of and claim.against and dataset and dataset.field and not stand_in:
        trusted, record = _trust(results, claim.of, claim.against)
        outcome = outcome if trusted else "depends on the measure"
        notes.append(record)
    if claim.repeats:
        notes.append(f"It repeats a claim of {claim.repeats}, and is counted there.")
    if claim.of and dataset and dataset.judged_on:
        notes.append("It is measured on a part of the cube, to save time.")
    first = next((m for m in measures if m.counted), measures[0])
    return _row(
        results,
        claim,
        references[0],
        method=results.method(references[0]),
        quantity=first.label,
        ours=digits(first.ours),
        tolerance="".join(f"{check.within:g}" for check in claim.checks[:1] if check.within),
        verdict="not comparable" if stand_in else _BY_OUTCOME[outcome],
        note=_joined(*notes, *results.remarks(references, "stand_in", "shrunk", "rebuilt")),
        kind="claim",
        outcome=outcome,
        measures=measures,
        **shared,
    )


def unpublished(results: Results) -> list[Row]:
    """Our SNR for each synthetic test that a figure shows and the paper gives no SNR for."""
    published = {number.ours for number in results.paper.numbers}
    rows: dict[str, Row] = {}
    for figure, spec in results.paper.figures.items():
        for name in (shown.split(".")[0] for panel in spec.panels for shown in panel.shown):
            experiment, dataset = results.paper.experiments.get(name), results.dataset(name)
            if experiment and experiment.scored and dataset and dataset.model and dataset.noise:
                notes = ["The paper gives no SNR.", *results.remarks([name], "shrunk", "rebuilt")]
                ours, method = digits(results[f"{name}.snr"]), experiment.method or ""
                row = _row(
                    results,
                    experiment,
                    f"{name}.snr",
                    item=f"Figure {figure}",
                    method=method,
                    quantity=LABELS["snr"] + ("" if experiment.settings else ", at our defaults"),
                    ours=ours,
                    note=_joined(*notes),
                    kind="ours",
                    statement=f"For {_subject(results, LABELS['snr'], method, name)}, "
                    f"we get {ours}.",
                )
                rows.setdefault(f"{name}.snr", row)
    return [row for reference, row in rows.items() if reference not in published]


def judge_finding(results: Results, finding: Finding) -> dict[str, Any]:
    """A finding's text with this run's numbers, and whether this run shows it."""
    if results.remarks(finding.references(), "stand_in"):
        status, text = "not tested", "This needs the field data, which `seisquiet fetch` downloads."
    else:
        sides = {claims.measure_check(results, check).side for check in finding.checks}
        status = "shown" if sides == {"for"} else "not shown"
        status, text = status if finding.checks else "a reading", results.format(finding.text)
    sources = results.paper.links(finding.sources)
    return {"title": finding.title, "text": text, "status": status, "sources": sources}


def _row(results: Results, part: Cited, reference: str, /, **given: Any) -> Row:
    """A row, with what follows from the part of the paper and our main ``reference`` for it."""
    names = dict.fromkeys(r.split(".")[0] for r in part.references())
    used = [run for name in names if (run := results.paper.experiments.get(name))]
    blank: dict[str, Any] = dict.fromkeys(COLUMNS, "")
    blank |= {"verdict": "not comparable", "measures": []}
    known: dict[str, Any] = {
        "paper": results.name,
        "item": getattr(part, "item", ""),
        "dataset": (results.dataset_name(reference) or "") if reference else "",
        "evidence": _evidence(results, reference),
        "sources": results.paper.links(source for p in (part, *used) for source in p.sources),
    }
    return Row(**blank | known | given)


def _evidence(results: Results, reference: str) -> Evidence:
    if not reference:
        return "nothing"
    if reference.endswith(_COSTS) or not results.dataset(reference):
        return "costs"
    if results.remarks([reference], "stand_in"):
        return "a stand-in"
    return "a rebuilt model" if results.remarks([reference], "rebuilt") else "the authors' data"


def _subject(results: Results, quantity: str, method: str, reference: str) -> str:
    dataset = results.dataset(reference)
    maker = {"": "", "input": " of the input"}.get(method, f" of {method_label(method)}")
    return f"the {quantity}{maker}" + (f" ({dataset.label})" if dataset else "")


def _account(measures: list[Measured], outcome: str, claim: Claim) -> str:
    """Which measures are on which side, in a sentence."""
    if not outcome:
        return "The paper sets no pass mark, so we give the values and no verdict."
    openings = {"for": "For it", "against": "Against it", "within the spread": "Within the spread"}
    sides = {side: [m.label for m in measures if m.counted and m.side == side] for side in openings}
    told = [f"{openings[side]}: {', '.join(labels)}." for side, labels in sides.items() if labels]
    return _joined(*told, "We read it as: no worse." if claim.as_good else "")


def _trust(results: Results, first: str, second: str) -> tuple[bool, str]:
    """Whether a measure that needs no truth always ranks these methods rightly on the models."""
    record = claims.blind_record(results, [results.method(first), results.method(second)])
    trusted = any(0 < right == pairs for right, pairs in record.values())
    told = " and ".join(
        f"{LABELS[key]} in {right} of {pairs}" for key, (right, pairs) in record.items()
    )
    text = (
        "On the models, where the truth is known, these methods "
        f"were ranked rightly by {told} tests."
    )
    return trusted, text + ("" if trusted else " So neither measure can decide the claim.")


def _tolerance(results: Results, number: Number) -> float | None:
    tolerance = number.tolerance
    if isinstance(tolerance, str) and tolerance.endswith("%"):
        return abs(number.published) * float(tolerance[:-1]) / 100
    return results[tolerance] if isinstance(tolerance, str) else tolerance


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
