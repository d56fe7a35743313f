"""A claim is judged by every measure that bears on it, and results are counted once."""

import re

import numpy as np
import pytest

from seisquiet import synthetics
from seisquiet.workflow import catalogue, summary
from seisquiet.workflow.ledger import judge_claim, judge_number
from seisquiet.workflow.measures import against_truth, compared
from seisquiet.workflow.schema import Claim
from seisquiet.workflow.steps import draws, model, noise
from seisquiet.workflow.store import Results, read_json, save, write_json


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Results("sopf2018")


def claim_of(results, of, against, about):
    return next(
        c for c in results.paper.claims if (c.of, c.against, c.about) == (of, against, about)
    )


def test_the_measures_tell_lost_signal_from_passed_noise():
    clean = synthetics.layered((100, 200))
    noises = [synthetics.gaussian_noise(clean.shape, 1, seed) for seed in range(4)]
    gain = np.where(np.arange(100) % 2, 0.7, 1.3)[:, None]  # Loss and overshoot cancel.
    found = against_truth(
        clean, [clean + n for n in noises], [gain * clean + 0.2 * n for n in noises]
    )
    means = {key: np.mean(values) for key, values in found.items()}
    assert means["signal_lost"] < 1
    assert [
        means[key] for key in ("signal_damage", "noise_passed", "random_error")
    ] == pytest.approx([30, 20, 20], abs=0.5)


@pytest.mark.parametrize(
    ("ours", "side"),
    [
        ([1.2, 2.3, 3.2], "for"),
        ([0.8, 1.7, 2.8], "against"),
        ([1.5, 2.5, 2.99], "within the spread"),
        ([1.01, 2.01, 9], "within the spread"),
        ([1, 2, 3], "within the spread"),
        ([np.nan, 9, 9], "against"),
    ],
)
def test_a_margin_counts_only_beyond_its_spread(ours, side):
    assert compared("", ours, [1, 2, 3], higher=True).side == side


@pytest.mark.parametrize("spoilt", ["snr", "signal_lost", "signal_damage"])
def test_a_claim_turns_when_one_of_its_measures_is_spoilt(tmp_path, monkeypatch, spoilt):
    monkeypatch.chdir(tmp_path)
    results = Results("opt2020")
    claim = Claim(item="", text="", of="avo_opt", against="avo_opt_1", about="signal")
    model.run("flat_avo", "61", "151")
    noise.run("flat_avo")
    draws.run("opt2020", "flat_avo")
    assert judge_claim(results, claim).verdict == "replicated"

    def exchange(*keys):
        drawn = read_json(results.draws_file("flat_avo"))
        for key in keys:
            drawn["avo_opt"][key], drawn["avo_opt_1"][key] = (
                drawn["avo_opt_1"][key],
                drawn["avo_opt"][key],
            )
        write_json(results.draws_file("flat_avo"), drawn)
        return judge_claim(results, claim).verdict

    assert exchange("noise_passed", "leakage") == "replicated"
    assert exchange(spoilt) == "depends on the measure"
    assert exchange(*{"snr", "signal_lost", "signal_damage"} - {spoilt}) == "not replicated"


@pytest.mark.parametrize(
    ("damage_of_rna", "stand_in", "verdict", "outcome"),
    [
        (1, "", "replicated", "holds"),
        (3, "", "depends on the measure", "depends on the measure"),
        (3, "STAND-IN", "not comparable", "holds"),
    ],
)
def test_a_field_claim_is_trusted_only_as_far_as_the_models_show(
    results, damage_of_rna, stand_in, verdict, outcome
):
    for data, names in results.paper.drawn().items():
        drawn = {}
        for name in names:
            is_rna = results.method(name) == "fx_rna"
            blind = dict.fromkeys(("leakage", "events"), [1 if is_rna else 2] * 3)
            drawn[name] = blind | {"signal_damage": [damage_of_rna if is_rna else 2] * 3}
        write_json(results.draws_file(data), drawn)
    save(results.stem("xline"), {"stand_in": stand_in, "shrunk": "", "rebuilt": ""})
    row = judge_claim(results, claim_of(results, "line_rna", "line_decon", "signal"))
    assert (row.verdict, row.outcome, row.published) == (verdict, outcome, "")


def test_a_time_on_a_smaller_cube_does_not_stand_beside_the_published_one(results):
    results = Results("spf2022")
    number = next(n for n in results.paper.numbers if n.ours == "timed_fxy.seconds")
    save(results.stem("timed_fxy"), {"seconds": 0.072})
    save(results.stem("field_sized"), {"stand_in": "", "shrunk": "Shrunk.", "rebuilt": ""})
    row = judge_number(results, number)
    assert (row.published, row.ours) == ("137", "")
    assert "0.072" not in row.statement


def test_the_cells_of_one_result_count_once_and_as_their_worst():
    cells = [("A", "replicated"), ("A", "not replicated"), ("B", "replicated"), ("", "replicated")]
    rows = [{"paper": "p", "kind": "number", "result": r, "verdict": v} for r, v in cells]
    assert summary.number_verdicts(rows) == {"not replicated": 1, "replicated": 1}
    table = catalogue.paper("opt2020").numbers_of(1)
    assert (len(table), len({number.result for number in table} - {""})) == (30, 2)


@pytest.mark.parametrize("name", catalogue.paper_names())
def test_every_statement_about_a_recipe_links_to_it(name):
    paper = catalogue.validate(name)
    for part in [*paper.numbers, *paper.claims, *paper.findings, *paper.figures.values()]:
        if re.search(r"recipe", part.model_dump_json(include={"title", "text", "note", "caption"})):
            assert part.sources, part
    assert paper.links(["a:3-5", "a/b.py:7"]) == [
        f"{paper.recipes}/a/SConstruct#L3-L5",
        f"{paper.recipes}/a/b.py#L7",
    ]
