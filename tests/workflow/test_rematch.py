"""The rematch: its design, its data, and the way from a job to the report's chapter."""

import json
import tracemalloc

import pytest
from pydantic import ValidationError

from seisquiet.core.arrays import rms
from seisquiet.methods import InputError, snr
from seisquiet.methods.registry import denoisers
from seisquiet.scoring.loading import chosen
from seisquiet.workflow.rematch import field_trials, summary, trials
from seisquiet.workflow.rematch.design import Design, Trial, design
from seisquiet.workflow.rematch.entries import known_entry, rivals
from seisquiet.workflow.rematch.problems import with_other_noise
from seisquiet.workflow.rematch.scores import read_scores


def with_round(**part):
    content = design().model_dump()
    content["versions"]["small"] = [part, part]
    return Design.model_validate(content)


def test_every_denoiser_takes_part():
    assert design().family.keys() == denoisers().keys()


def test_the_small_version_has_every_row_that_score_shows_on_the_sections():
    jobs = design().jobs("small")
    for name in chosen(None, cubes=False):
        assert set(rivals(name)) <= set(jobs[name][Trial(name, "paper", 0, 1)])


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"models": ["sigmod"]}, "did you mean sigmoid"),
        ({"models": ["xline"]}, "no noisy model is xline"),
        ({"methods": ["fx_sfp"]}, "no method is fx_sfp"),
        ({"noises": ["pink"]}, "band_limited"),
        ({"draws": 0}, "greater than 0"),
    ],
)
def test_a_faulty_design_is_refused(part, message):
    with pytest.raises(ValidationError, match=message):
        with_round(**{"models": ["sigmoid"]} | part)


def made(kind, level):
    problem = with_other_noise("sigmoid", kind, level, 1)
    return problem.clean, problem.draws[0]


def test_noise_has_the_papers_strength_times_the_level():
    assert snr(*made("white", 0)) == pytest.approx(5.35, abs=0.1)
    clean, noisy = made("band_limited", 6)
    noise = noisy - clean
    assert snr(clean, noisy) == pytest.approx(5.35 - 6, abs=0.1)
    assert rms(noise[:, 1:] - noise[:, :-1]) < 0.7 * rms(noise)
    clean, noisy = made("spiky", 0)
    assert abs(noisy).max() > 4 * abs(clean).max()


def test_a_run_that_does_not_fit_goes_in_blocks():
    clean, noisy = made("white", 0)
    entry = known_entry("sigmoid", "tx_apf", "default")
    whole = entry.denoised(noisy)
    memory = entry.method.working_bytes(noisy.shape, {}) // 2
    tracemalloc.start()
    in_blocks = entry.denoised(noisy, memory)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.2 * memory
    assert snr(clean, in_blocks) == pytest.approx(snr(clean, whole), abs=0.3)


def test_a_job_becomes_a_chapter(tmp_path, monkeypatch):
    ways = ["paper", "default", "tune", "clean"]
    tiny = with_round(models=["flat_avo"], methods=["auto", "opt", "fxy_spf"], settings=ways)
    monkeypatch.setattr(trials, "design", lambda: tiny)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SEISQUIET_DATA", str(tmp_path))
    folder, made = tmp_path, ("summary.json", "scores.csv", "chart.png", "picture.png")
    trials.run("small", "flat_avo", 1200, folder / "job.csv")
    field_trials.run([], *(field := (folder / "field.csv", folder / "field.png")))
    summary.run("small", [folder / "job.csv"], *field, *(folder / name for name in made))

    scores = read_scores(folder / "scores.csv")
    assert [(s.method, s.way) for s in scores] == [
        ("auto", "default"),
        *(("opt", way) for way in ways),
    ]
    assert json.loads(scores[1].settings) == {"settings": {"terms": 2}}
    page = json.loads((folder / "summary.json").read_text())
    assert page["tables"][0]["rows"][1][:2] == ["OPT, tuned", f"{scores[4].snr:.2f}"]
    assert all(len(row) == len(t["columns"]) for t in page["tables"] for row in t["rows"])
    assert [(folder / figure["file"]).is_file() for figure in page["figures"]] == [True]
    text = " ".join(page["paragraphs"])
    assert "of 5 scores" in text
    assert "No field data" in text
    with pytest.raises(InputError, match="no job"):
        trials.run("small", "qdome", 1200, folder / "job.csv")
