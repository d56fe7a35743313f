"""Verdicts. Each is computed from a published number or claim and our results; none is typed."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ..labels import method_label
from ..references import drawn, filled, parsed, references_in
from ..results import Results
from ..schema import Check, Cited, Claim, Number, PaperFinding
from ..store import write_json
from . import claims, contests
from .measures import LABELS, Measured, digits

Evidence = Literal["the authors' data", "a rebuilt model", "a stand-in", "costs", "nothing"]

_VERDICTS = {"holds": "replicated", "fails": "not replicated", "": "not comparable"}
_KINDS_OF_DATA = {
    "own": "The authors' own data",
    "rebuilt": "Rebuilt from a description",
    "real": "Stand-ins for data that we lack",
    "generated": "Generated stand-ins, because this run had no field file",
}
_TIMINGS = ("seconds", "times")  # A timed experiment makes these, whatever data it runs on.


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
    verdict: str
    note: str
    kind: Literal["number", "claim", "untestable", "ours"]
    evidence: Evidence
    result: str
    outcome: str
    statement: str
    measures: list[Measured]
    sources: list[str]
    conditions: str


COLUMNS = [field.name for field in dataclasses.fields(Row)]


def run(paper: str, results: list[Path], ledger: Path) -> None:
    """Save a paper's ledger: its rows, findings, contests and account."""
    write_json(ledger, _content(Results(paper, results)))


def _content(results: Results) -> dict[str, Any]:
    paper, account = results.paper, results.paper.account
    rows = [judge_number(results, number) for number in paper.numbers]
    rows += [judge_claim(results, claim) for claim in paper.claims]
    return {
        "rows": [dataclasses.asdict(row) for row in [*rows, *unpublished(results)]],
        "findings": [judge_finding(results, finding) for finding in paper.findings],
        "contests": [line for c in paper.contests for line in contests.judge_contest(results, c)],
        "account": _account(results),
        "account_holds": _all_hold(results, account.checks if account else []),
    }


def judge_number(results: Results, number: Number) -> Row:
    """Compare a published number with ours, and with ours as the authors measured it."""
    ours, tolerance = results[number.ours], _tolerance(results, number)
    unlike_the_papers = results.remarks([number.ours], "stand_in", "shrunk")
    notes = [filled(number.note, results), *unlike_the_papers]
    verdict = "not replicated"
    if tolerance is None or unlike_the_papers:
        verdict = "not comparable"
    elif abs(ours - number.published) <= tolerance:
        verdict = "replicated"
    elif number.explained:
        notes.append(filled(number.explained.note, results))
        if abs(results[number.explained.by] - number.published) <= tolerance:
            verdict = "explained"
    # A value from data of another size must not stand beside the published one.
    shown = "" if results.remarks([number.ours], "shrunk") else digits(ours)
    method = number.method or results.paper.method(number.ours)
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
    """Let a claim in words hold or fail in all its cases. On a stand-in it is only reported."""
    shared = {"statement": claim.text, "result": "" if claim.repeats else claim.text}
    if claim.untestable:
        note = f"Claim: {claim.text} {claim.untestable}"
        return _row(results, claim, "", kind="untestable", note=note, **shared)
    outcome, cases = claims.judge(results, claim)
    measures = [
        dataclasses.replace(measure, case=case.when if len(cases) > 1 or claim.trend else "")
        for case in cases
        for measure in case.measures
    ]
    references = claim.references()
    if claim.trend:
        references.insert(0, f"{results.paper.curves[claim.trend].of}.result")
    notes = [f"Claim: {claim.text}", filled(claim.note, results)]
    if claim.as_good:
        notes.append("We read it as: no worse.")
    stand_in, dataset = (
        results.remarks(references, "stand_in"),
        results.paper.dataset(references[0]),
    )
    if claim.of and dataset and dataset.field:
        events, leakage = (
            results[drawn(claim.of, f"{key}_trial")] for key in ("events", "leakage")
        )
        notes.append(
            f"Of {len(events)} pairs of known losses on this data, events removed ranks "
            f"{events.sum()} rightly, and leakage {leakage.sum()}."
        )
    elif not outcome:
        notes.append("The paper sets no pass mark, so we give the values and no verdict.")
    if claim.repeats:
        notes.append(f"It is counted under {claim.repeats}.")
    notes += results.parts_used(references)
    if dataset and any(case.when.startswith("at equal") for case in cases):
        notes.append(dataset.part("swept_on"))
    first = next((m for m in measures if m.counted), measures[0])
    return _row(
        results,
        claim,
        references[0],
        method=results.paper.method(references[0]),
        quantity=first.label,
        ours=digits(first.ours),
        tolerance="".join(f"{check.within:g}" for check in claim.checks[:1] if check.within),
        verdict="not comparable" if stand_in else _VERDICTS.get(outcome, outcome),
        note=_joined(*notes, *results.remarks(references, "stand_in", "shrunk", "rebuilt")),
        kind="claim",
        outcome=outcome,
        measures=measures,
        conditions=claims.conditions(cases),
        **shared,
    )


def unpublished(results: Results) -> list[Row]:
    """Our SNR for each synthetic test that a figure shows and the paper gives no SNR for."""
    published = {number.ours for number in results.paper.numbers}
    rows: dict[str, Row] = {}
    for figure, spec in results.paper.figures.items():
        for name in (parsed(shown).source for panel in spec.panels for shown in panel.shown):
            experiment, dataset = results.paper.experiments.get(name), results.paper.dataset(name)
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


def judge_finding(results: Results, finding: PaperFinding) -> dict[str, Any]:
    """A finding's text with this run's numbers, and whether this run shows it."""
    if results.remarks(finding.references(), "stand_in"):
        status, text = (
            "not tested",
            "This needs the field data, which the command seisquiet fetch downloads.",
        )
    else:
        status = "shown" if _all_hold(results, finding.checks) else "not shown"
        status = status if finding.checks else "a reading"
        parts = results.parts_used(references_in(finding.text))
        text = _joined(filled(finding.text, results), *parts)
    sources = results.paper.links(finding.sources)
    return {"title": finding.title, "text": text, "status": status, "sources": sources}


def _account(results: Results) -> dict[str, str]:
    """The paper's account with this run's numbers, its headline, and the data that it used."""
    if not (account := results.paper.account):
        return {}
    parts = results.parts_used(references_in(account.found))
    return {
        "headline": contests.headline(results, filled(account.claims, results)),
        "summary": contests.headline(results, filled(account.claims, results), in_detail=False),
        "found": _joined(filled(account.found, results), *parts),
        "sureness": _joined(_data_used(results), filled(account.sureness, results)),
    }


def _data_used(results: Results) -> str:
    """Sentences that sort the data sets of the paper's figures by how near they are to its own."""
    groups: dict[str, list[str]] = {"own": [], "rebuilt": [], "real": [], "generated": []}
    shown = (r for figure in results.paper.figures.values() for r in figure.references())
    for name in filter(None, dict.fromkeys(map(results.paper.dataset_name, shown))):
        if results.is_generated([name]):
            kind = "generated"
        elif results.remarks([name], "stand_in"):
            kind = "real"
        else:
            kind = "rebuilt" if results.remarks([name], "rebuilt") else "own"
        groups[kind].append(results.paper.datasets[name].label)
    return " ".join(f"{_KINDS_OF_DATA[k]}: {', '.join(v)}." for k, v in groups.items() if v)


def _all_hold(results: Results, checks: Sequence[Check]) -> bool:
    return all(claims.measure_check(results, check).side == "for" for check in checks)


def _row(results: Results, part: Cited, reference: str, /, **given: Any) -> Row:
    """A row, with what follows from the part of the paper and our main ``reference`` for it."""
    names = dict.fromkeys(parsed(r).source for r in part.references())
    used = [run for name in names if (run := results.paper.experiments.get(name))]
    known: dict[str, Any] = dict.fromkeys(COLUMNS, "")
    known |= {
        "verdict": "not comparable",
        "measures": [],
        "paper": results.name,
        "item": getattr(part, "item", ""),
        "dataset": (results.paper.dataset_name(reference) or "") if reference else "",
        "evidence": _evidence(results, reference),
        "sources": results.paper.links(source for p in (part, *used) for source in p.sources),
    }
    return Row(**known | given)


def _evidence(results: Results, reference: str) -> Evidence:
    if not reference:
        return "nothing"
    if parsed(reference).key in _TIMINGS or not results.paper.dataset(reference):
        return "costs"
    if results.remarks([reference], "stand_in"):
        return "a stand-in"
    return "a rebuilt model" if results.remarks([reference], "rebuilt") else "the authors' data"


def _subject(results: Results, quantity: str, method: str, reference: str) -> str:
    dataset = results.paper.dataset(reference)
    maker = f" of the {method_label(method)}" if method else ""
    return f"the {quantity}{maker}" + (f" ({dataset.label})" if dataset else "")


def _tolerance(results: Results, number: Number) -> float | None:
    tolerance = number.tolerance
    return results[tolerance] if isinstance(tolerance, str) else tolerance


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
