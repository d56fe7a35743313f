"""The replication's outcome, gathered from the results for the report and the results page."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from . import catalogue
from .ledger import EVIDENCE
from .measures import digits
from .store import RESULTS, method_label, read_json

Chapter = dict[str, Any]
Row = dict[str, Any]

COUNT_COLUMNS = [
    "Paper",
    "Tested on",
    "Published numbers",
    "Claims that hold",
    "depend on the measure",
    "fail",
    "No verdict",
]
CONTEST_COLUMNS = [
    "Paper",
    "Data",
    "Proposed",
    "SNR (dB)",
    "Baseline",
    "SNR (dB)",
    "Lead (dB)",
    "Proposed is",
]
_OUTCOMES = ("holds", "depends on the measure", "fails")
_WORST_FIRST = ("not replicated", "not comparable", "explained", "replicated")
_STANDING = {"for": "ahead", "against": "behind", "within the spread": "level"}


def chapters() -> list[Chapter]:
    """For each paper: its ``name``, ``paper`` and ``tables``, and all that its ledger holds."""
    return [
        {
            "name": name,
            "paper": catalogue.paper(name),
            "tables": [
                read_json(RESULTS / "tables" / name / f"table{number}.json") | {"number": number}
                for number in catalogue.paper(name).tables
            ],
            **read_json(RESULTS / "ledgers" / f"{name}.json"),
        }
        for name in catalogue.paper_names()
    ]


def number_verdicts(rows: Iterable[Row]) -> Counter[str]:
    """How many distinct results have each verdict. One of several numbers takes their worst."""
    results: dict[tuple[str, str], list[str]] = {}
    for row in rows:
        if row["kind"] == "number" and row["result"]:
            results.setdefault((row["paper"], row["result"]), []).append(row["verdict"])
    return Counter(min(verdicts, key=_WORST_FIRST.index) for verdicts in results.values())


def claim_outcomes(rows: Iterable[Row]) -> Counter[str]:
    """How many claims came out each way. One that two papers make counts once."""
    return Counter(
        r["outcome"] for r in rows if r["kind"] in ("claim", "untestable") and r["result"]
    )


def counts(papers: list[Chapter]) -> list[list[str]]:
    """A line of ``COUNT_COLUMNS`` for each paper and each kind of evidence."""
    lines = []
    for paper in papers:
        for evidence in EVIDENCE:
            rows = [row for row in paper["rows"] if row["evidence"] == evidence]
            numbers, claims = number_verdicts(rows), claim_outcomes(rows)
            if numbers or claims:
                unjudged = numbers.pop("not comparable", 0) + claims[""]
                judged = ", ".join(f"{numbers[v]} {v}" for v in _WORST_FIRST[::-1] if numbers[v])
                cells = (str(count or "") for count in (*map(claims.get, _OUTCOMES), unjudged))
                lines.append([paper["name"], evidence, judged, *cells])
    return lines


def contests(papers: list[Chapter]) -> list[list[str]]:
    """A line of ``CONTEST_COLUMNS`` for each proposed method and each of its baselines."""
    return [
        [
            paper["name"],
            row["data"],
            method_label(row["proposed"]),
            f"{row['ours']:z.2f}",
            method_label(row["baseline"]),
            f"{row['other']:z.2f}",
            f"{row['ours'] - row['other']:z.2f} ± {row['spread']:.2f}",
            _STANDING[row["side"]],
        ]
        for paper in papers
        for row in paper["contests"]
    ]


def tally(papers: list[Chapter]) -> list[str]:
    """Sentences that count what these papers' rows came to, each kind of evidence apart."""
    rows = [row for paper in papers for row in paper["rows"]]
    numbers = number_verdicts(row for row in rows if row["evidence"] == "the authors' data")
    del numbers["not comparable"]
    sentences = []
    if numbers:
        parts = [
            _count(numbers["replicated"], "replicates", "replicate"),
            _count(numbers["explained"], "differs", "differ") + " for a reason that we found",
            _count(numbers["not replicated"], "fails", "fail"),
        ]
        opening = (
            f"Of {numbers.total()} distinct published results that "
            "we can check on the authors' data"
        )
        sentences.append("{}, {}, {} and {}.".format(opening, *parts))
    for evidence, opening in (
        ("the authors' data", "Of the claims in words that we tested on the authors' data"),
        ("a rebuilt model", "On models that we rebuilt"),
        ("a stand-in", "On stand-ins, which decide nothing"),
        ("costs", "On time and memory"),
    ):
        claims = claim_outcomes(row for row in rows if row["evidence"] == evidence)
        if any(map(claims.get, _OUTCOMES)):
            verbs = zip(_OUTCOMES, ("hold", "depend on the measure", "fail"), strict=True)
            parts = [_count(claims[outcome], outcome, plural) for outcome, plural in verbs]
            sentences.append("{}, {}, {} and {}.".format(opening, *parts))
    if standings := Counter(line[-1] for line in contests(papers)):
        sentences.append(
            "With equal tuning, the proposed method is ahead of "
            f"its baseline in {standings['ahead']} "
            f"of {standings.total()} pairings, and behind in {standings['behind']}."
        )
    return sentences


def losses(paper: Chapter) -> str:
    """Where, with equal tuning, the paper's method is behind one of its baselines."""
    behind = [
        f"{method_label(row['baseline'])} by {row['other'] - row['ours']:.1f} dB ({row['model']})"
        for row in paper["contests"]
        if row["side"] == "against"
    ]
    return f"It trails {', and '.join(behind)}." if behind else ""


def _count(count: int, singular: str, plural: str) -> str:
    return f"{count or 'none'} {plural if count > 1 else singular}"


def blind_test(papers: list[Chapter]) -> str:
    """How far the measures that need no clean data can be trusted."""
    leakage, events = (
        [sum(paper["blind_record"][key][k] for paper in papers) for k in (0, 1)]
        for key in ("leakage", "events")
    )
    return (
        f"Of {leakage[1]} pairs of results on the models whose "
        "signal damage differs, leakage ranks "
        f"{leakage[0]} rightly, and events removed ranks {events[0]}. So on field data a claim is "
        "decided only if the two agree, and one of them has never misranked that pair of methods."
    )


def measures_text(row: Row) -> str:
    """A claim's measures, on one line."""
    parts = []
    for m in row["measures"]:
        text = f"{m['label']} {digits(m['ours'])}"
        text += "" if m["other"] is None else f" against {digits(m['other'])}"
        text += "" if m["spread"] is None else f" ± {m['spread']:.2g}"
        side = [m["side"], "" if m["counted"] else "not counted"] if m["side"] else []
        parts.append(text + (f" ({', '.join(filter(None, side))})" if side else ""))
    return "; ".join(parts)
