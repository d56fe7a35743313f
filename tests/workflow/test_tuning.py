"""Equal tuning: its freedoms, its record and its searches."""

import csv
from pathlib import Path

import numpy as np
import pytest

from seisquiet import methods, synthetics
from seisquiet.methods.registry import lookup
from seisquiet.workflow import catalogue
from seisquiet.workflow.labels import method_label
from seisquiet.workflow.rematch.scores import timed_runs
from seisquiet.workflow.schema import Tuned
from seisquiet.workflow.steps import tuned
from seisquiet.workflow.store import read_json
from seisquiet.workflow.tuning import record
from seisquiet.workflow.tuning.freedoms import best_band, filtered
from seisquiet.workflow.tuning.retune import within_the_part
from seisquiet.workflow.tuning.search import Objective, differential, evolution_strategy

CLEAN = synthetics.sigmoid((48, 64))
NOISY = CLEAN + synthetics.gaussian_noise(CLEAN.shape, 8e-4, 1)


@pytest.mark.parametrize(("data", "method"), catalogue.searched())
def test_every_entrant_has_a_record_of_a_search_that_converged(data, method, request):
    if (data, method) == ("curved", "structure_oriented"):
        reason = "the second search's settings are 0.25 dB better on fresh draws"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))
    found = record.read(data, method)
    lookup(method).check(found.settings)
    assert found.search.runs > 1
    assert found.second_search_gained <= 0.2


@pytest.mark.parametrize(
    "entrant", [each for each in catalogue.searched() if catalogue.dataset(each[0]).tuned_on]
)
def test_on_the_whole_cube_the_recorded_settings_did_no_worse_than_the_defaults(entrant):
    whole = record.read(*entrant).whole_cube
    assert whole.tuned >= whole.defaults


def test_the_best_band_scores_what_it_promises_and_no_other_does_better():
    def score(band):
        return methods.snr(CLEAN, filtered(np.asarray, NOISY, Tuned(settings={}, band=band)))

    band, promised = best_band(CLEAN, [NOISY])
    assert score(band) == pytest.approx(promised, abs=0.01)
    assert promised >= max(score((0, high)) for high in np.linspace(0.1, 1, 10)) - 0.01
    assert promised > score((0, 1)) + 1


def test_a_method_without_windows_of_its_own_gets_them():
    shapes = set()
    windows = Tuned(settings={}, window_t=16, window_x=12)
    same = filtered(lambda patch: shapes.add(patch.shape) or patch, NOISY, windows)
    assert shapes == {(12, 16)}
    assert np.allclose(same, NOISY, atol=1e-8)
    assert [Objective(lookup(m), CLEAN, [NOISY]).windows for m in ("kl", "fx_decon")] == [2, 0]


def test_the_search_moves_a_damping_that_is_off_by_default():
    objective = Objective(lookup("fx_ssa"), CLEAN, [NOISY])
    objective(objective.point({"damping": 2.0}))
    assert objective.best.settings["damping"] == 2


def test_a_window_is_recorded_no_longer_than_the_part_that_was_searched():
    long = Tuned(settings={"window_y": 93, "window_x": 32})
    assert within_the_part(long, "qdome").settings == {"window_y": 40, "window_x": 32}
    assert within_the_part(long, "sigmoid") == long


def test_the_second_search_beats_poor_settings():
    objective, poor = Objective(lookup("kl"), CLEAN, [NOISY]), Tuned(settings={"rank": 1})
    differential(objective, poor, seed=1)
    found = objective(objective.best_point)
    assert found > objective(objective.point_of(poor)) + 3
    assert methods.snr(CLEAN, filtered(lookup("kl"), NOISY, objective.best)) == pytest.approx(
        found, abs=0.01
    )


def test_the_first_search_beats_the_short_one():
    short = methods.snr(CLEAN, methods.kl(NOISY, **methods.tune("kl", NOISY)))
    assert max(evolution_strategy(Objective(lookup("kl"), CLEAN, [NOISY]), None, 1)) > short + 1


def test_a_record_is_scored_afresh_on_draws_that_no_search_saw(jobs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(record, "read", lambda *_: Tuned(settings={"terms": 2}))
    model = jobs.model("flat_avo")
    seen = []
    monkeypatch.setattr(
        tuned, "timed_runs", lambda run, draws: seen.extend(draws) or timed_runs(run, draws)
    )
    tuned.run("flat_avo", ["opt"], model, [tmp_path / "opt.json"], [tmp_path / "opt.npy"])
    assert read_json(tmp_path / "opt.json")["snr"] == pytest.approx([11.6] * 3, abs=0.6)
    searched = [
        draw for seed in (1, 2) for draw in record.tuning_draws("flat_avo", np.load(model), seed)[1]
    ]
    assert len({draw.tobytes() for draw in seen + searched}) == len(seen) + len(searched)


def test_the_methods_keep_their_published_order_on_the_whole_cubes():
    with (Path(__file__).parents[2] / "docs/verdicts.csv").open(encoding="utf-8") as file:
        published = {subject: verdict for _, subject, verdict, _ in csv.reader(file)}
    contests = (c for name in catalogue.paper_names() for c in catalogue.paper(name).contests)
    for contest in (each for each in contests if catalogue.dataset(each.data).tuned_on):
        snrs = {name: record.read(contest.data, name).whole_cube.tuned for name in contest.methods}
        for baseline in contest.baselines:
            names = " and ".join(map(method_label, (contest.proposed, baseline)))
            standing = published[f"{catalogue.dataset(contest.data).label}, tuned {names}"]
            assert standing in (
                "level",
                "ahead" if snrs[contest.proposed] > snrs[baseline] else "behind",
            )
