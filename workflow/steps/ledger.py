"""Judge everything that one paper reports or claims, and our findings about it."""

import dataclasses
from typing import Any

from ..claims import blind_record
from ..ledger import judge_claim, judge_finding, judge_number, unpublished
from ..measures import LABELS, compared
from ..store import RESULTS, Results, read_json, tuned_file, write_json


def run(name: str) -> None:
    """Save the paper's ledger rows, findings and contests, and its part of the article."""
    results = Results(name)
    paper = results.paper
    rows = [judge_number(results, number) for number in paper.numbers]
    rows += [judge_claim(results, claim) for claim in paper.claims]
    rows += unpublished(results)
    content = {
        "rows": [dataclasses.asdict(row) for row in rows],
        "findings": [judge_finding(results, finding) for finding in paper.findings],
        "contests": _contests(results),
        "blind_record": blind_record(results),
        "account": {key: results.format(text) for key, text in paper.account or ()},
    }
    write_json(RESULTS / "ledgers" / f"{name}.json", content)


def _contests(results: Results) -> list[dict[str, Any]]:
    """The proposed method against each of its baselines, all tuned alike."""
    rows = []
    for contest in results.paper.contests:
        dataset = results.paper.datasets[contest.data]
        ours = read_json(tuned_file(contest.data, contest.proposed))
        for baseline in contest.baselines:
            theirs = read_json(tuned_file(contest.data, baseline))
            measured = compared(LABELS["snr"], ours["snr"], theirs["snr"], higher=True)
            remarks = ["rebuilt"] * bool(dataset.rebuilt) + ["a part"] * bool(dataset.tuned_on)
            rows.append(
                {
                    "data": dataset.label + (f" ({', '.join(remarks)})" if remarks else ""),
                    "model": dataset.label,
                    "proposed": contest.proposed,
                    "baseline": baseline,
                    "settings": [ours["settings"], theirs["settings"]],
                    **dataclasses.asdict(measured),
                }
            )
    return rows
