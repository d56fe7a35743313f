"""A claim is judged along the trade of noise against signal, and all headlines follow one rule."""

import numpy as np
import pytest

from seisquiet import methods, synthetics
from seisquiet.methods import InputError
from seisquiet.papers.opt2020.slopes import moved_by_noise
from seisquiet.synthetics._folds import fold_slopes
from seisquiet.workflow import catalogue, layout
from seisquiet.workflow.judging import claims, contests
from seisquiet.workflow.judging.curves import Swept, at_equal
from seisquiet.workflow.judging.ledger import judge_claim, judge_finding
from seisquiet.workflow.reporting import comparisons
from seisquiet.workflow.results import Results, files_of
from seisquiet.workflow.schema import Claim, Curve, DataSet, PaperFinding
from seisquiet.workflow.steps import draws, tuned
from seisquiet.workflow.store import read_json, write_json

HOLDS, FAILS, CLOSE = "holds", "fails", "too close to tell"
DEPENDS, CONDITIONAL = "depends on the measure", "holds under conditions"


def measures(damage, noise):
    """Two like draws at each point. The gain falls as the damage grows."""
    damage, noise = (np.repeat(np.array(each, float)[:, None], 2, 1) for each in (damage, noise))
    found = {"signal_damage": damage, "random_error": noise, "gain": 1 - damage / 100}
    return found | {"snr": -10 * np.log10((damage**2 + noise**2) / 1e4)}


def curve(damage, noise, own=1):
    return Swept([{"radius": 2**k} for k in range(len(damage))], own, measures(damage, noise))


def keep(jobs, data="shot", paper="sopf2018", **curves):
    """Save curves, and the draws at their own settings."""
    jobs.keep(Results(paper), data, {"stand_in": "", "shrunk": "", "rebuilt": ""})
    swept, drawn = {}, {}
    for name, each in curves.items():
        lists = {key: values.tolist() for key, values in each.measures.items()}
        swept[name] = each._asdict() | {"measures": lists}
        drawn[name] = {key: values[each.own] for key, values in lists.items()}
    write_json(jobs.new(layout.CURVES, paper=paper, name=data), swept)
    write_json(jobs.new(layout.DRAWS, paper=paper, name=data), drawn)


def judged(paper="sopf2018", **given):
    return judge_claim(Results(paper), Claim(item="", text="A claim.", **given))


def test_curves_are_read_at_the_rivals_own_level_and_never_extended():
    ours, rival = curve([10, 20, 40], [60, 30, 10]), curve([25, 30, 50], [50, 40, 20])
    level, first, second = at_equal("signal_damage", "random_error", ours, rival)
    assert (level, first.mean(), second.mean()) == (30, 20, 40)
    level, first, second = at_equal("signal_damage", "random_error", ours, rival._replace(own=2))
    assert (level, first.mean(), second.mean()) == (40, 10, 30)
    assert at_equal("signal_damage", "random_error", ours, curve([50, 60], [9, 8])) is None


def test_of_two_crossings_the_better_counts():
    bent, rival = curve([10, 20, 40], [40, 20, 40]), curve([30, 35], [50, 30])
    assert at_equal("random_error", "signal_damage", bent, rival)[1].mean() == 15
    assert at_equal("random_error", "gain", bent, rival)[1].mean() == pytest.approx(0.85)


RIVAL = curve([10, 30, 50], [60, 30, 20])


@pytest.mark.parametrize(
    ("about", "ours", "outcome", "conditions"),
    [
        ("noise", curve([5, 20, 40], [40, 20, 10]), HOLDS, "settings, and at equal signal."),
        ("noise", curve([5, 10, 40], [60, 40, 10]), CONDITIONAL, "It holds at equal signal."),
        ("noise", curve([20, 70, 80], [70, 25, 20]), CONDITIONAL, "It fails at equal signal."),
        ("noise", curve([20, 40, 60], [70, 40, 30]), FAILS, "settings, and at equal signal."),
        ("signal", curve([5, 20, 70], [90, 60, 25]), CONDITIONAL, "It fails at equal noise."),
        ("signal", curve([10, 40, 50], [40, 10, 5]), CONDITIONAL, "It holds at equal noise."),
    ],
)
def test_a_claim_is_also_judged_where_the_other_side_of_the_trade_is_equal(
    jobs, about, ours, outcome, conditions
):
    keep(jobs, shot_sopf=ours, shot_rna=RIVAL)
    row = judged(of="shot_sopf", against="shot_rna", about=about)
    assert row.outcome == outcome
    assert conditions in row.conditions


def test_a_cost_that_the_paper_concedes_is_not_held_against_it(jobs):
    keep(jobs, shot_sopf=curve([20, 70, 80], [70, 25, 20]), shot_rna=RIVAL)
    assert (
        judged(of="shot_sopf", against="shot_rna", about="noise", trade_off=True).outcome == HOLDS
    )


def test_a_margin_within_the_precision_of_a_curve_does_not_count(jobs):
    keep(jobs, shot_sopf=curve([10, 20, 30], [70, 40, 29.8]), shot_rna=RIVAL)
    assert judged(of="shot_sopf", against="shot_rna", about="noise").outcome == CLOSE


@pytest.mark.parametrize(
    ("noise", "favours", "outcome", "conditions"),
    [
        ([80, 50, 30, 20], "larger", HOLDS, ""),
        ([80, 50, 30, 20], "smaller", FAILS, ""),
        ([80, 50, 30, 30], "larger", HOLDS, "It holds as radius goes from 1 to 4."),
        ([80, 50, 26, 29], "larger", CONDITIONAL, "It fails as radius goes from 4 to 8."),
        ([80, 50, 26, 29], "smaller", CONDITIONAL, "It holds as radius goes from 8 to 4."),
        ([30, 30, 30, 30], "larger", CLOSE, ""),
    ],
)
def test_a_trend_is_judged_at_each_step_of_its_range(jobs, noise, favours, outcome, conditions):
    keep(jobs, shot_spf=curve([10] * 4, noise, own=2))
    row = judged(trend="shot_spf", favours=favours, about="noise")
    assert row.outcome == outcome
    assert conditions in row.conditions


@pytest.mark.parametrize(
    ("outcomes", "overall"),
    [
        ([FAILS, FAILS], FAILS),
        ([FAILS, HOLDS], CONDITIONAL),
        ([FAILS, CLOSE], CLOSE),
        ([FAILS, DEPENDS], DEPENDS),
        ([CLOSE, HOLDS], CONDITIONAL),
        ([HOLDS, CLOSE], HOLDS),
        ([HOLDS, DEPENDS], CONDITIONAL),
    ],
)
def test_a_claim_fails_only_if_every_case_fails(outcomes, overall):
    assert claims.overall(outcomes) == overall


def test_the_papers_best_case_saves_a_claim_from_failing(jobs):
    keep(
        jobs, shot_sopf=curve([40, 50], [50, 40]), shot_rna=RIVAL, shot_global=curve([1, 2], [9, 8])
    )
    claim = {"of": "shot_sopf", "against": "shot_rna", "about": "quality"}
    best = {"when": "with one weight", "of": "shot_global", "against": "shot_rna"}
    assert judged(**claim).outcome == FAILS
    row = judged(**claim, cases=[best])
    assert row.conditions == "It holds with one weight. It fails at the paper's settings."


def test_each_check_is_a_part_of_the_claim_so_none_may_be_too_close(jobs):
    keep(jobs, shot_sopf=RIVAL)
    checks = [{"ours": "shot_sopf.mean_random_error", "below": bound} for bound in (50, 30)]
    assert [judged(checks=checks[:count]).outcome for count in (1, 2)] == [HOLDS, CLOSE]


@pytest.mark.parametrize("name", catalogue.paper_names())
def test_every_comparison_on_a_model_has_its_curves(name):
    paper = catalogue.validate(name)
    needed = {each for contest in paper.contests for each in paper.entries(contest).values()}
    for claim in paper.claims:
        is_on_a_model = claim.of and paper.dataset(claim.of).model
        if is_on_a_model and claim.about in ("signal", "noise") and not claim.trade_off:
            needed |= {claim.of, claim.against}
    assert needed <= paper.curves.keys()


def test_a_curve_scales_its_settings_together_and_keeps_whole_numbers_whole():
    swept = Curve(of="a", scale=["radius", "weight"], by=[2, 0.1])
    assert swept.points({"radius": 3, "weight": 0.5, "other": 7}) == [
        {"radius": 1, "weight": 0.05},
        {"radius": 3, "weight": 0.5},
        {"radius": 6, "weight": 1.0},
    ]


def test_a_curve_of_a_setting_that_is_not_given_is_refused(monkeypatch):
    paper = catalogue.paper("opt2020")
    wrong = paper.model_copy(update={"curves": {"a": Curve(of="avo_kl", scale=["rang"], by=[2])}})
    monkeypatch.setattr(catalogue, "paper", lambda _: wrong)
    with pytest.raises(InputError, match=r"curves\.a: avo_kl gives no number for rang; did you"):
        catalogue.validate("opt2020")


def test_the_figure_shows_each_curve_and_rings_the_papers_setting(jobs):
    jobs.data("flat_avo")
    files = (
        jobs.new(own, paper="opt2020", name="flat_avo") for own in (layout.DRAWS, layout.CURVES)
    )
    draws.run("opt2020", "flat_avo", files_of("opt2020", ["flat_avo"]), *files)
    results = Results("opt2020")
    swept = results.curve("avo_opt")
    assert swept.settings[swept.own] == {"terms": 2}
    # A fit of n polynomials to 61 traces lets n parts in 61 of the noise's energy through.
    noise = swept.measures["random_error"].mean(axis=1)
    assert noise == pytest.approx(
        [100 * (s["terms"] / 61) ** 0.5 for s in swept.settings], rel=0.06
    )
    with comparisons.curves(results, "flat_avo") as (figure, caption):
        for ax, lost in zip(figure.axes, ("signal_damage", "gain"), strict=True):
            x = swept.measures[lost].mean(axis=1)
            line, ring = ax.lines[2:]
            assert line.get_label() == "OPT"
            assert np.allclose(line.get_data(), [100 * (1 - x) if lost == "gain" else x, noise])
            assert np.array_equal(ring.get_xydata(), line.get_xydata()[[swept.own]])
    assert "OPT: terms from 1 to 10" in caption


def test_the_tuned_picture_shows_the_results_that_were_scored(jobs):
    names = ["kl", "opt"]
    scores, arrays = (
        [jobs.new(own, name="flat_avo", method=name) for name in names]
        for own in (layout.TUNED, layout.TUNED_RESULT)
    )
    tuned.run("flat_avo", names, jobs.model("flat_avo"), scores, arrays)
    results = Results("opt2020")
    with comparisons.tuned(results, results.paper.contests[0]) as (figure, _):
        clean, _, *shown = (ax.images[0].get_array().T for ax in figure.axes)
        for ax, array, file in zip(figure.axes[2:], shown, scores, strict=True):
            first = read_json(file)["snr"][0]
            assert methods.snr(clean, array) == pytest.approx(first)
            assert ax.get_title("left").endswith(f"SNR {first:.2f} dB")


def test_the_headline_sets_the_method_against_its_best_rival_on_every_model(jobs):
    results = Results("sopf2018")
    # Each has the SNR and time at the paper's settings, and then both when tuned.
    found = {
        "curved": {"fx_decon": (4, 9, 11, 5), "fx_rna": (6, 9, 10, 9), "tx_sopf": (7, 1, 11.1, 10)},
        "shot": {"fx_decon": (1, 9, 8, 9), "fx_rna": (3, 10, 9, 2), "tx_sopf": (2, 1, 10, 6)},
    }
    for contest in results.paper.contests:
        for method, name in results.paper.entries(contest).items():
            snr, seconds, best, then = found[contest.data][method]
            jobs.keep(results, name, {"snr": snr, "seconds": seconds})
            kept = {"snr": [best] * 3, "seconds": then}
            if contest.data == "shot":
                kept["whole_cube"] = {"tuned": best / 2}
            write_json(jobs.new(layout.TUNED, name=contest.data, method=method), kept)
    assert contests.headline(results, "It claims.") == (
        "It claims. At the paper's settings and among its own baselines, "
        "its method's SNR beats the best rival's on 1 of 2 "
        "models (Curved model: +1.0 dB against f-x RNA), and loses to it on 1 (Shot gather: "
        "-1.0 dB against f-x RNA). With every method tuned, it beats the best rival's on 1 of 2 "
        "models (Shot gather: +1.0 dB against f-x RNA, and +0.5 on the whole cube), and is level "
        "with it on 1 (Curved model: +0.1 dB against f-x deconvolution). It takes about 0.1 times "
        "that rival's time at the paper's settings, and 2 to 3 times when tuned."
    )


def test_a_number_from_a_part_of_a_cube_says_so(jobs):
    keep(jobs, "qdome", "spf2022", qdome_fx=RIVAL)
    jobs.keep(Results("spf2022"), "qdome_fx", {"snr": 1})
    whole, part = (
        judge_finding(Results("spf2022"), PaperFinding(title="", text=f"{{qdome_fx.{key}:.0f}}."))
        for key in ("snr", "mean_snr")
    )
    assert whole["text"] == "1."
    assert "a part of the data (qdome: 48 × 48 × 200 of 100 × 150 × 200 samples)" in part["text"]


def test_a_cube_is_tuned_on_whole_traces():
    cropped = catalogue.dataset("french").model_dump() | {"tuned_on": [[0, 9], [0, 9], [80, 176]]}
    with pytest.raises(ValueError, match="cuts the traces short"):
        DataSet.model_validate(cropped)


def test_the_true_slopes_of_the_folds_obey_the_plane_wave_equation():
    along_x, along_t = np.gradient(synthetics.folds(), axis=(0, 1))
    slopes = fold_slopes(along_x.shape)
    assert np.sum((along_x + slopes * along_t) ** 2) < 0.02 * np.sum(along_x**2)


def test_each_slope_estimator_is_measured_against_its_own_result_on_clean_data():
    found = moved_by_noise(synthetics.folds((40, 60)), 1e-12, [1], pwd={}, hilbert={})
    assert found["pwd_moves"].max() < 1e-3 > found["hilbert_moves"].max()
    assert np.abs(found["pwd"] - found["hilbert"]).mean() > 0.02
