"""How a paper's method stands to its baselines, and the headline that says so."""

import dataclasses
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..labels import method_label
from ..results import Results
from ..schema import Contest
from .measures import LABELS, compared

_PRECISION = 0.2  # A lead of fewer dB than this could turn with another search, or another draw.
_STANDINGS: dict[str | None, str] = {"for": "ahead", "against": "behind", "too close": "level"}
_VERBS = {"ahead": "beats", "level": "is level with", "behind": "loses to"}


class Lead(NamedTuple):
    """The paper's method against its best rival on one model."""

    model: str
    rival: str
    decibels: float
    standing: str
    cost: float | None  # This is its time over the rival's, if both were timed.
    on_the_whole: float | None  # This is the recorded lead on the whole cube, if this is a part.


def judge_contest(results: Results, contest: Contest) -> list[dict[str, Any]]:
    """How the proposed method stands to each of its baselines, all tuned alike."""
    lines, ours = [], results.tuned(contest.data, contest.proposed)
    for baseline in contest.baselines:
        other = results.tuned(contest.data, baseline)
        measured = compared(LABELS["snr"], ours["snr"], other["snr"], True, _PRECISION)
        line = {"data": contest.data, "proposed": contest.proposed, "baseline": baseline}
        line |= dataclasses.asdict(measured)
        lines.append(
            line
            | {
                "lead": float(np.mean(ours["snr"]) - np.mean(other["snr"])),
                "standing": _STANDINGS[measured.side],
                "seconds": [ours["seconds"], other["seconds"]],
                "whole_cube": [ours["whole_cube"], other["whole_cube"]],
                "part": results.paper.datasets[contest.data].part("tuned_on"),
            }
        )
    return lines


def headline(results: Results, claim: str, in_detail: bool = True) -> str:
    """What the paper claims, how its method does at its settings and when tuned, and its cost.

    The rule is the same for every paper. On each model, the method meets the baseline that has the
    highest SNR there. The models are all those on which the paper compares methods.
    ``in_detail`` adds each model's lead.
    """
    paper = results.paper
    published: list[Lead] = []
    tuned: list[Lead] = []
    for contest in paper.contests:
        dataset, entries = paper.datasets[contest.data], paper.entries(contest)
        if contest.proposed in entries and len(entries) > 1:
            runs = {method: _own_run(results, name) for method, name in entries.items()}
            published.append(_lead(dataset.label, contest.proposed, runs))
        runs = {method: results.tuned(contest.data, method) for method in contest.methods}
        label = f"part of {dataset.label}" if dataset.tuned_on else dataset.label
        tuned.append(_lead(label, contest.proposed, runs))
    sentences = [claim]
    if published:
        where = "At the paper's settings and among its own baselines"
        sentences.append(f"{where}, its method's SNR {_standings(published, in_detail)}.")
    if tuned:
        sentences.append(f"With every method tuned, it {_standings(tuned, in_detail)}.")
        before, after = _costs(published), _costs(tuned)
        sentences.append(
            f"It takes about {before} times that rival's time at the paper's settings, and "
            f"{after} times when tuned."
            if before
            else f"It then takes about {after} times that rival's time."
        )
    return " ".join(sentences)


def _own_run(results: Results, name: str) -> dict[str, Any]:
    is_timed = results.paper.experiments[name].timed
    seconds = results[f"{name}.seconds"] if is_timed else None
    return {"snr": results[f"{name}.snr"], "seconds": seconds}


def _lead(model: str, proposed: str, runs: dict[str, dict[str, Any]]) -> Lead:
    means = {method: float(np.mean(run["snr"])) for method, run in runs.items()}
    rival = max((method for method in means if method != proposed), key=means.__getitem__)
    ours, other = runs[proposed], runs[rival]
    side = compared("", ours["snr"], other["snr"], True, _PRECISION).side
    cost = ours["seconds"] / other["seconds"] if ours["seconds"] and other["seconds"] else None
    first, second = ours.get("whole_cube"), other.get("whole_cube")
    whole = first["tuned"] - second["tuned"] if first and second else None
    return Lead(model, rival, means[proposed] - means[rival], _STANDINGS[side], cost, whole)


def _costs(leads: Sequence[Lead]) -> str:
    """The range of the ratios of time. They vary from run to run, so each has one digit."""
    costs = sorted({float(f"{lead.cost:.1g}") for lead in leads if lead.cost})
    return " to ".join(f"{cost:g}" for cost in sorted({*costs[:1], *costs[-1:]}))


def _standings(leads: Sequence[Lead], in_detail: bool) -> str:
    """Such as "beats the best rival's on 1 of 2 models (…), and loses to it on 1 (…)"."""
    clauses: list[str] = []
    for standing, verb in _VERBS.items():
        if own := [lead for lead in leads if lead.standing == standing]:
            rival = "it" if clauses else "the best rival's"
            count = f"{len(own)}" if clauses else _share(len(own), len(leads))
            details = f" ({'; '.join(map(_detail, own))})" if in_detail else ""
            clauses.append(f"{verb} {rival} on {count}{details}")
    return ", and ".join(clauses)


def _detail(lead: Lead) -> str:
    text = f"{lead.model}: {lead.decibels:+.1f} dB against {method_label(lead.rival)}"
    if lead.on_the_whole is None:
        return text
    return f"{text}, and {lead.on_the_whole:+.1f} on the whole cube"


def _share(count: int, total: int) -> str:
    if count < total:
        return f"{count} of {total} models"
    return {1: "its one model", 2: "both models"}.get(total, f"all {total} models")
