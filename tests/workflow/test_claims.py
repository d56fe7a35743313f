"""A claim is judged by every measure that bears on it, and results are counted once."""

import re
from pathlib import Path

import numpy as np
import pytest

from seisquiet import synthetics
from seisquiet.workflow import catalogue, layout
from seisquiet.workflow.judging.contests import judge_contest
from seisquiet.workflow.judging.ledger import judge_claim, judge_number, run
from seisquiet.workflow.judging.measures import against_truth, compared
from seisquiet.workflow.reporting import summary, table
from seisquiet.workflow.results import GENERATED, Results, files_of, own_files
from seisquiet.workflow.schema import Account, Claim, Contest, Paper
from seisquiet.workflow.store import read_json, write_json

BETTER, WORSE, CLOSE = [2, 2.1, 2.2], [0, 0.1, 0.2], [0.9, 1.2, 1.2]  # The rival has 1, 1.1, 1.2.


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Results("sopf2018")


def judged(jobs, results, data, stand_in="", trial=(True, True), about="signal", **given):
    """The row of a claim whose measures are all better than its rival's, but for those given."""
    first, second = ("line_sopf", "line_rna") if data == "xline" else ("shot_global", "shot_rna")
    drawn = {first: {"events_trial": trial, "leakage_trial": [True, False]}, second: {}}
    for key in ("snr", "gain", "signal_damage", "random_error", "events", "leakage"):
        sign = 1 if key in ("snr", "gain") else -1
        drawn[first][key] = [sign * value for value in given.pop(key, BETTER)]
        drawn[second][key] = [sign * value for value in (1, 1.1, 1.2)]
    write_json(jobs.new(layout.DRAWS, paper=results.name, name=data), drawn)
    jobs.keep(results, data, {"stand_in": stand_in, "shrunk": "", "rebuilt": ""})
    claim = Claim(item="", text="A claim.", of=first, against=second, about=about, **given)
    return judge_claim(results, claim)


def test_the_measures_tell_lost_signal_from_passed_noise():
    clean = synthetics.layered((100, 200))
    noises = [synthetics.gaussian_noise(clean.shape, 1, seed) for seed in range(4)]
    gain = np.where(np.arange(100) % 2, 0.7, 1.3)[:, None]  # Loss and overshoot cancel.
    found = against_truth(
        clean, [clean + n for n in noises], [gain * clean + 0.2 * n for n in noises]
    )
    means = {key: np.mean(values) for key, values in found.items()}
    assert means["gain"] == pytest.approx(1, abs=0.01)
    assert [means[key] for key in ("signal_damage", "random_error")] == pytest.approx(
        [30, 20], abs=0.5
    )


@pytest.mark.parametrize("gain", [0.8, 1.2])
def test_the_gain_keeps_its_sign_and_the_noise_left_counts_noise_that_moved(gain):
    clean = synthetics.layered((100, 200))
    noises = [synthetics.gaussian_noise(clean.shape, 1, seed) for seed in range(4)]
    made = [gain * clean + 0.3 * np.roll(noise, 1, axis=0) for noise in noises]
    found = against_truth(clean, [clean + noise for noise in noises], made)
    assert np.mean(found["gain"]) == pytest.approx(gain, abs=0.01)
    assert np.mean(found["gain"]) == pytest.approx(gain, abs=0.01)
    assert np.mean(found["random_error"]) == pytest.approx(30, abs=1)


@pytest.mark.parametrize(
    ("ours", "side"),
    [
        ([1.2, 2.3, 3.2], "for"),
        ([0.8, 1.7, 2.8], "against"),
        ([1.5, 2.5, 2.99], "too close"),
        ([1.01, 2.01, 9], "too close"),
        ([1, 2, 3], "too close"),
        ([np.nan, 9, 9], "against"),
    ],
)
def test_a_margin_counts_only_beyond_its_spread(ours, side):
    assert compared("", ours, [1, 2, 3], higher=True).side == side


@pytest.mark.parametrize(("dissenting", "side"), [(2, "for"), (3, "too close")])
def test_many_draws_need_not_be_unanimous(dissenting, side):
    margins = [-0.1] * dissenting + [1] * (20 - dissenting)
    assert compared("", margins, [0] * 20, higher=True).side == side


@pytest.mark.parametrize(
    ("given", "verdict"),
    [
        ({}, "replicated"),
        ({"random_error": WORSE}, "replicated"),
        ({"gain": WORSE}, "depends on the measure"),
        ({"signal_damage": WORSE}, "depends on the measure"),
        ({"gain": WORSE, "signal_damage": CLOSE}, "depends on the measure"),
        ({"gain": WORSE, "signal_damage": WORSE, "snr": WORSE}, "not replicated"),
        ({"gain": CLOSE}, "replicated"),
        ({"gain": CLOSE, "signal_damage": WORSE, "snr": WORSE}, "not replicated"),
        ({"gain": CLOSE, "signal_damage": CLOSE}, "too close to tell"),
        ({"gain": CLOSE, "signal_damage": CLOSE, "as_good": True}, "replicated"),
        ({"gain": WORSE, "as_good": True}, "depends on the measure"),
        ({"snr": WORSE}, "depends on the measure"),
        ({"snr": WORSE, "trade_off": True}, "replicated"),
        ({"about": "noise", "gain": WORSE, "signal_damage": WORSE}, "replicated"),
        ({"about": "noise", "random_error": WORSE, "trade_off": True}, "not replicated"),
        ({"about": "artefacts", "gain": WORSE}, "replicated"),
        ({"about": "artefacts", "signal_damage": WORSE}, "depends on the measure"),
        ({"about": "artefacts", "random_error": WORSE}, "depends on the measure"),
        ({"about": "quality", "gain": WORSE, "random_error": WORSE}, "replicated"),
        ({"about": "quality", "snr": WORSE}, "not replicated"),
    ],
    ids=str,
)
def test_a_claim_follows_the_measures_that_bear_on_it(jobs, results, given, verdict):
    assert judged(jobs, results, "shot", **given).verdict == verdict


@pytest.mark.parametrize(
    ("given", "verdict", "outcome"),
    [
        ({"leakage": WORSE}, "replicated", "holds"),
        ({"events": [1.005, 1.105, 1.205]}, "too close to tell", "too close to tell"),
        ({"events": WORSE}, "not replicated", "fails"),
        ({"trial": [True, False]}, "not comparable", ""),
        ({"stand_in": "STAND-IN"}, "not comparable", "holds"),
    ],
    ids=str,
)
def test_a_field_measure_counts_only_if_it_ranked_every_known_loss(
    jobs, results, given, verdict, outcome
):
    row = judged(jobs, results, "xline", **given)
    assert (row.verdict, row.outcome, row.published) == (verdict, outcome, "")


@pytest.mark.parametrize(
    ("ours", "standing"),
    [(BETTER, "ahead"), (WORSE, "behind"), ([1.1, 1.2, 1.3], "level"), ([0, 1, 9], "level")],
)
def test_a_lead_counts_only_beyond_its_spread_and_the_searchs_precision(
    jobs, results, ours, standing
):
    for method, snrs in (("tx_sopf", ours), ("fx_rna", [1, 1.1, 1.2])):
        kept = {"snr": snrs, "seconds": 1, "whole_cube": None}
        write_json(jobs.new(layout.TUNED, name="shot", method=method), kept)
    (line,) = judge_contest(results, Contest(data="shot", proposed="tx_sopf", baselines=["fx_rna"]))
    assert (line["standing"], line["lead"]) == (standing, pytest.approx(np.mean(ours) - 1.1))


@pytest.mark.parametrize(("bound", "holds"), [(0, True), (2, False)])
def test_an_account_is_flagged_when_the_run_does_not_bear_it_out(
    jobs, results, monkeypatch, bound, holds
):
    checks = [{"ours": "shot.snr", "above": 0}, {"ours": "shot.snr", "above": bound}]
    account = Account(claims="", found="{shot.snr} dB", sureness="", checks=checks)
    parts = {"experiments": {}, "datasets": results.paper.datasets, "account": account}
    monkeypatch.setattr(catalogue, "paper", lambda _: Paper(title="", citation="", **parts))
    jobs.keep(results, "shot", {"snr": 1})
    run("one", own_files("one", "shot"), file := Path("ledger.json"))
    ledger = read_json(file)
    assert (ledger["account"]["found"], ledger["account_holds"]) == ("1 dB", holds)


def test_a_time_on_a_smaller_cube_does_not_stand_beside_the_published_one(jobs, results):
    results = Results("spf2022")
    number = next(n for n in results.paper.numbers if n.ours == "timed_fxy.seconds")
    jobs.keep(results, "timed_fxy", {"seconds": 0.072})
    jobs.keep(results, "field_sized", {"stand_in": "", "shrunk": "Shrunk.", "rebuilt": ""})
    row = judge_number(results, number)
    assert (row.published, row.ours) == ("137", "")
    assert "0.072" not in row.statement


def test_the_tally_leaves_out_repeats_stand_ins_and_costs():
    def row(outcome, evidence="the authors' data", result="A claim."):
        return {"outcome": outcome, "evidence": evidence, "result": result}

    counted = [
        row("holds"),
        row("holds", "a rebuilt model"),
        row("fails"),
        row("too close to tell"),
    ]
    others = [row("fails", "costs"), row("fails", "a stand-in"), row("fails", result=""), row("")]
    assert summary.tally(counted + others) == (
        "Of 4 claims that we could test, 2 hold, 1 is too close to tell, 1 fails."
    )


def test_a_line_of_a_table_has_its_worst_verdict_and_the_reason(jobs, results, monkeypatch):
    experiments = {"a": {"function": "a.b"}}
    cell = {"item": "Table 1", "method": "kl", "ours": "a.snr", "tolerance": 0.1}
    numbers = [
        cell | {"quantity": "one", "published": 1, "note": "Fine."},
        cell | {"quantity": "two", "published": 2, "note": "Because."},
    ]
    parts = {"numbers": numbers, "tables": {1: {"caption": "", "across": "quantity"}}}
    paper = Paper(title="", citation="", experiments=experiments, **parts)
    monkeypatch.setattr(catalogue, "paper", lambda _: paper)
    jobs.keep(Results("one"), "a", {"snr": 1})
    table.run("one", 1, own_files("one", "a"), Path("t.md"), Path("t.csv"), Path("t.json"))
    (line,) = read_json(Path("t.json"))["rows"]
    assert line == ["KL", "1", "1.000", "2", "1.000", "not replicated", "Because."]


@pytest.mark.parametrize("name", catalogue.paper_names())
def test_every_statement_about_a_recipe_links_to_it(name):
    paper = catalogue.validate(name)
    for part in [*paper.numbers, *paper.claims, *paper.findings, *paper.figures.values()]:
        if re.search(r"recipe", part.model_dump_json(include={"title", "text", "note", "caption"})):
            assert part.sources, part
    assert paper.links(["a:3-5", "a/b.py:7", "../c.c"]) == [
        f"{paper.recipes}/a/SConstruct#L3-L5",
        f"{paper.recipes}/a/b.py#L7",
        f"{paper.recipes.rpartition('/')[0]}/c.c",
    ]


@pytest.mark.parametrize(
    ("stand_in", "said"),
    [
        ("", "The authors' own data: Shot gather, Field line."),
        (GENERATED, "because this run had no field file: Field line."),
    ],
)
def test_the_account_names_the_data_that_this_run_used(jobs, results, monkeypatch, stand_in, said):
    account = Account(claims="", found="", sureness="")
    shown = {n: results.paper.figures[n] for n in (5, 10)}
    paper = Paper(title="", citation="", experiments={}, figures=shown, account=account)
    paper = paper.model_copy(update={"datasets": results.paper.datasets})
    monkeypatch.setattr(catalogue, "paper", lambda _: paper)
    for name, remark in (("shot", ""), ("xline", stand_in)):
        jobs.keep(results, name, {"stand_in": remark, "rebuilt": ""})
    run("one", files_of("one", ["shot", "xline"]), file := Path("ledger.json"))
    assert read_json(file)["account"]["sureness"].endswith(said)
