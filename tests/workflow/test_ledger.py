"""Verdicts follow the results."""

import csv
import shutil

import numpy as np
import pytest

from seisquiet import synthetics
from seisquiet.methods import InputError, snr
from seisquiet.methods.streaming import fx
from seisquiet.papers.spf2022.discrepancies import live_sample_snr
from seisquiet.synthetics._cmp import live_samples
from seisquiet.workflow import catalogue
from seisquiet.workflow.judging.ledger import judge_claim, judge_finding, judge_number
from seisquiet.workflow.reporting.tabulate import markdown, write_csv
from seisquiet.workflow.results import Results
from seisquiet.workflow.schema import Claim, Number, PaperFinding


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SEISQUIET_DATA", str(tmp_path))
    return Results("spf2022")


def test_spoiling_a_method_turns_its_verdict(jobs, results, monkeypatch):
    (number,) = (n for n in results.paper.numbers if n.ours == "qdome_fx.snr")
    jobs.data("qdome")

    def verdict():
        jobs.experiment("spf2022", "qdome_fx")
        return judge_number(results, number).verdict

    assert verdict() == "replicated"
    sound = fx.fx_spf._method

    def spoiled(data, **settings):  # the filter runs against the traces' order
        return sound.function(data[:, ::-1].copy(), **settings)[:, ::-1]

    monkeypatch.setattr(fx.fx_spf, "_method", type(sound)(**vars(sound) | {"function": spoiled}))
    assert verdict() == "not replicated"


@pytest.mark.parametrize(
    ("spec", "verdict"),
    [
        ({"published": 10.01, "tolerance": 0.02}, "replicated"),
        ({"published": 10.03, "tolerance": 0.02}, "not replicated"),
        ({"published": 21, "tolerance": "layout.b"}, "replicated"),
        (
            {"published": 12, "tolerance": 0.1, "explained": {"by": "layout.b", "note": ""}},
            "explained",
        ),
        (
            {"published": 13, "tolerance": 0.1, "explained": {"by": "layout.b", "note": ""}},
            "not replicated",
        ),
        ({"published": 10}, "not comparable"),
    ],
)
def test_numbers(jobs, results, spec, verdict):
    jobs.keep(results, "layout", {"a": 10.0, "b": 12.0})
    assert (
        judge_number(results, Number(item="", quantity="", ours="layout.a", **spec)).verdict
        == verdict
    )


def test_nan_replicates_nothing(jobs, results):
    jobs.keep(results, "layout", {"a": np.nan})
    number = Number(item="", quantity="", ours="layout.a", published=1, tolerance=1e9)
    assert judge_number(results, number).verdict == "not replicated"


@pytest.mark.parametrize(("relation", "holds"), [("below", True), ("above", False)])
def test_claims_and_findings_hold_or_fail(jobs, results, relation, holds):
    jobs.keep(results, "layout", {"a": 10.0, "b": 12.0})
    check = {"ours": "layout.a", relation: "layout.b"}
    assert (judge_claim(results, Claim(item="", text="", **check)).verdict == "replicated") is holds
    finding = judge_finding(
        results, PaperFinding(title="", text="{layout.b:.1f} dB", checks=[check])
    )
    assert (finding["text"], finding["status"] == "shown") == ("12.0 dB", holds)


def test_a_stand_in_is_never_compared(jobs, results):
    jobs.data("xline")
    number = Number(item="", quantity="", ours="xline.rms", published=1.24, tolerance=0.1)
    row = judge_number(results, number)
    assert (row.verdict, row.ours) == ("not comparable", "1.240")
    assert "STAND-IN" in row.note


def test_a_misspelt_result_is_named(jobs, results):
    jobs.keep(results, "layout", {"seconds": 1.0})
    with pytest.raises(InputError, match="layout made no second; did you mean seconds"):
        results["layout.second"]


def test_text_stays_text_in_tables(tmp_path):
    row = ["=1+1", "-0.5", "<b>|$x^{$", 'a "b", c']
    write_csv(tmp_path / "t.csv", "abcd", [row])
    with (tmp_path / "t.csv").open(newline="") as file:
        assert list(csv.reader(file))[1] == ["'=1+1", *row[1:]]
    assert r"\<b>\|\$x^{\$" in markdown("abcd", [row])


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Validate a copy of a paper, after one replacement in its YAML."""
    source = (catalogue.FOLDER / "sopf2018" / "paper.yaml").read_text("utf-8")
    shutil.copy(catalogue.FOLDER / "datasets.yaml", tmp_path)
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    (tmp_path / "copy").mkdir()

    def validate(old="", new="", encoding="utf-8"):
        assert old in source
        (tmp_path / "copy" / "paper.yaml").write_bytes(
            source.replace(old, new).encode(encoding, "replace")
        )
        catalogue.paper.cache_clear()
        return catalogue.validate("copy")

    yield validate
    catalogue.paper.cache_clear()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    settings:", "    setings:", "experiments.curved_decon.setings is not a known key"),
        (
            "lambda_t: 0.1,",
            "lamda_t: 0.1,",
            "curved_sopf: tx_sopf has no setting lamda_t; did you mean",
        ),
        ("lambda_t: 0.1,", "lambda_t: -0.1,", "lambda_t is -0.1"),
        ("lambda_t: 0.1,", "lambda_t: 0.1, lambda_t: 1,", r'line \d+: .*duplicate key "lambda_t"'),
        ("method: tx_sopf", "method: tx_sopff", "did you mean tx_sopf"),
        ("data: shot", "data: shoot", "no data set or experiment is shoot; did you mean shot"),
        ("[shot.clean,", "[shots.clean,", "figures.5: no data set or experiment is shots"),
        (
            "experiments:",
            "datasets: {own: {axes: [{lable: x}]}}\nexperiments:",
            "lable is not a known",
        ),
        ("near: 1, within: 0.5}", "near: 1}", "give near and within together"),
        ("against: shot_spf, about: noise", "about: noise", "give of, against and about together"),
        ("of: shot_sopf,", "of: growth_rna,", "growth_rna denoises no data set"),
        ("{shot.tuned_tx_sopf", "{shot.tuned_kl", "no contest gives shot.tuned_kl"),
        ("experiments:", "experiments: [", r"line \d+"),
    ],
)
def test_a_mistake_in_a_paper_gets_one_line(edit, old, new, message):
    with pytest.raises(InputError, match=message) as caught:
        edit(old, new)
    assert "\n" not in str(caught.value)


def test_yaml_as_people_save_it(edit):
    plain = edit()
    assert edit(encoding="utf-8-sig") == edit(encoding="utf-16") == edit("\n", "\r\n") == plain
    assert edit("lambda_t: 0.1,", "lambda_t: 1e-1,") == plain
    with pytest.raises(InputError, match="save it as UTF-8"):
        edit(encoding="cp1253")


def test_the_papers_have_64_figures_and_4_tables():
    sizes = {"apf2015": (15, 0), "sopf2018": (13, 1), "opt2020": (25, 1), "spf2022": (11, 2)}
    for name, (figures, tables) in sizes.items():
        paper = catalogue.validate(name)
        assert (list(paper.figures), len(paper.tables)) == (list(range(1, figures + 1)), tables)


def test_the_offset_that_explains_the_cmps_snrs_is_that_of_skipping_its_zeros():
    clean = synthetics.cmp((20, 24, 126))
    live = live_samples(clean.shape)
    error = synthetics.gaussian_noise(clean.shape, 0.1, 1)
    found = live_sample_snr(clean, ours=snr(clean, clean + error))
    as_they_measure = 10 * np.log10(np.mean(clean[live] ** 2) / np.mean(error**2))
    assert 0.2 < live.mean() < 0.9
    assert found["ours"] == pytest.approx(as_they_measure, abs=0.01)


def test_a_time_is_a_cost_and_a_score_rests_on_its_data(jobs, results):
    jobs.keep(results, "qdome", {"stand_in": "", "shrunk": "", "rebuilt": ""})
    jobs.keep(results, "qdome_fx", {"seconds": 1.0, "snr": 1.0})
    numbers = (
        Number(item="", quantity="", ours=f"qdome_fx.{k}", published=1) for k in ("seconds", "snr")
    )
    assert [judge_number(results, n).evidence for n in numbers] == ["costs", "the authors' data"]


def test_an_experiments_scores_are_those_of_its_arrays(jobs):
    jobs.data("flat_avo")
    jobs.experiment("opt2020", "avo_opt_3")
    results = Results("opt2020")
    clean, noisy, result = (
        results[each] for each in ("flat_avo.clean", "flat_avo.input", "avo_opt_3.result")
    )
    assert [results[f"avo_opt_3.{key}"] for key in ("removed_rms", "gain", "snr")] == pytest.approx(
        [
            np.sqrt(np.mean((noisy - result) ** 2)),
            np.sum(result * clean) / np.sum(clean**2),
            10 * np.log10(np.sum(clean**2) / np.sum((result - clean) ** 2)),
        ],
        rel=1e-4,
    )
