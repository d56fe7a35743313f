"""A user's own method is scored beside the papers', from Python, the command line or files."""

import csv
import shutil
import subprocess
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pytest
import scipy.io
from scipy.ndimage import uniform_filter1d

from seisquiet import methods, scoring
from seisquiet.cli import main
from seisquiet.methods import InputError
from seisquiet.scoring import rivals
from seisquiet.workflow import layout
from seisquiet.workflow.rematch import trials
from seisquiet.workflow.rematch.scores import read_scores
from seisquiet.workflow.results import Results
from seisquiet.workflow.steps import tuned
from seisquiet.workflow.store import read_json

MEASURES = "papers_draw", "snr", "spread", "signal_lost", "noise_left"
SOURCE = """
import numpy as np
from scipy.ndimage import uniform_filter1d

def smooth(section, width=9):
    return uniform_filter1d(section, width, axis=0)

def broken(noisy):
    return noisy[10**6]
"""


@pytest.fixture(autouse=True)
def _scratch(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cache = tmp_path_factory.getbasetemp() / "cache"
    monkeypatch.setattr(rivals.platformdirs, "user_cache_path", lambda _: cache)


def smooth(section):
    return uniform_filter1d(section, 9, axis=0)


def measured(row):
    return [getattr(row, key) for key in MEASURES]


def alone(*given, tests="flat_avo", **options):
    return scoring.score(*given, tests=tests, beside=[], **options)


@pytest.mark.parametrize("name", ["curved", "hybrid", "sigmoid", "shot", "flat_avo", "cmp"])
def test_load_gives_the_workflows_arrays_bit_for_bit(jobs, name):
    jobs.data(name)
    test, results = scoring.load(name), Results("apf2015")
    for ours, key in ((test.clean, "clean"), (test.noisy, "input")):
        assert ours.tobytes() == results[f"{name}.{key}"].tobytes()
    assert list(test.axes) == results.paper.datasets[name].axes


def test_load_names_the_test_that_was_meant():
    with pytest.raises(InputError, match="did you mean sigmoid"):
        scoring.load("sigmod")


def test_changing_loaded_arrays_changes_no_later_score():
    before = scoring.load("flat_avo").clean.copy()
    scoring.load("flat_avo").clean[:] = 0
    assert np.array_equal(scoring.load("flat_avo").clean, before)


def test_the_measures_are_those_of_the_function():
    (row,) = alone(lambda noisy: 0.5 * noisy).rows
    test = scoring.load("flat_avo")
    assert row.papers_draw == pytest.approx(methods.snr(test.clean, 0.5 * test.noisy))
    assert (row.signal_lost, row.noise_left) == pytest.approx((50, 50), abs=1.5)


def test_a_function_sees_a_copy_of_the_noisy_array_alone():
    seen = []

    def spoiling(*given, **more):
        seen.append((given[0].copy(), len(given), more))
        given[0][:] = 0
        return given[0]

    rows = alone([spoiling, smooth]).rows
    for (array, count, more), noisy in zip(seen, scoring.load("flat_avo").inputs, strict=True):
        assert (array.tobytes(), count, more) == (noisy.tobytes(), 1, {})
    assert measured(rows[0]) == measured(alone(smooth).rows[0])


def test_our_methods_get_the_figures_of_the_report(jobs):
    trials.run("small", "flat_avo", 1200, Path("job.csv"))
    report = {(row.method, row.way): row for row in read_scores(Path("job.csv"))}
    rows = {(row.method, row.way): row for row in scoring.score("auto", "flat_avo").rows}
    assert {key: measured(row) for key, row in rows.items()} == {
        key: measured(row) for key, row in report.items()
    }
    assert (rows["opt", "paper"].published, rows["kl", "paper"].published) == (11.56, 6.92)

    jobs.data("flat_avo")
    jobs.experiment("opt2020", "avo_kl")
    assert rows["kl", "paper"].papers_draw == Results("opt2020")["avo_kl.snr"]
    tuned.run("flat_avo", ["kl"], layout.path(layout.MODEL, name="flat_avo"), [Path("t")], ["r"])
    assert rows["kl", "clean"].snr == pytest.approx(np.mean(read_json(Path("t"))["snr"]))


def test_rivals_are_run_once_and_again_when_their_code_changes(monkeypatch, tmp_path):
    first = scoring.score(smooth, "flat_avo", beside=["kl"]).rows
    monkeypatch.setattr(rivals, "score_entry", lambda *_: pytest.fail("it ran again"))
    assert scoring.score(smooth, "flat_avo", beside=["kl"]).rows[:2] == first[:2]
    (tmp_path / "new.py").write_text("new")
    monkeypatch.setattr(rivals, "code", lambda *_: [tmp_path / "new.py"])
    with pytest.raises(pytest.fail.Exception):
        scoring.score(smooth, "flat_avo", beside=["kl"])


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda a: 1 / 0, r"bad failed at test_scoring\.py, line \d+: ZeroDivisionError"),
        (lambda a: exit(3), "SystemExit"),
        (lambda a: a.T, r"returned the shape \(151, 61\); return \(61, 151\)"),
        (lambda a: a * np.nan, "returned NaN"),
        (lambda a: a.astype(float) * 1e300, "or infinity"),
        (lambda a: None, "returned NoneType"),
        (lambda a: (a, a), "returned tuple"),
        (lambda a: a + 1j, "returned complex"),
    ],
)
def test_a_failing_function_gets_a_line_and_blank_cells(function, message, caplog):
    scores = alone({"bad": function, "good": smooth})
    good, bad = scores.rows
    assert (good.method, good.problem, measured(bad)) == ("good", "", [None] * 5)
    assert caplog.messages == [f"flat_avo: {bad.problem}"]
    with pytest.raises(InputError, match=message):
        raise InputError(bad.problem)
    assert "|  | bad, defaults |  |  |" in scores.markdown()


def test_a_function_that_returns_the_truth_or_zeros_is_still_shown():
    truth = scoring.load("flat_avo").clean
    scores = alone({"truth": lambda _: truth, "zeros": np.zeros_like})
    assert [row.snr for row in scores.rows] == [np.inf, 0]
    assert len(scores.save("out")) == 4


def test_several_functions_are_ranked_by_their_mean():
    scores = alone({"less": np.copy, "more": smooth}, tests=["flat_avo", "sigmoid"])
    lines = [line.split("|") for line in scores.markdown().split("Ranking")[1].splitlines()[4:6]]
    means = [np.mean([r.snr for r in scores.rows if r.method == n]) for n in ("more", "less")]
    assert [(line[2].strip(), float(line[3])) for line in lines] == [
        ("more, defaults", pytest.approx(means[0], abs=0.005)),
        ("less, defaults", pytest.approx(means[1], abs=0.005)),
    ]


def test_a_cube_function_skips_sections_and_a_section_function_gets_lines():
    shapes = set()
    assert alone(lambda cube: cube).rows == []
    alone(lambda section: shapes.add(section.shape) or section, tests="cmp")
    assert shapes == {(101, 126)}


ODD_NAME = r"=a_b&c%d#e$f{g}~h^i\input|<b>*[j]"


def test_names_stay_text():
    files = alone({ODD_NAME: smooth, "[two]\nlines": np.copy}).save("out")
    with files[0].open(encoding="utf-8", newline="") as file:
        assert next(csv.DictReader(file))["method"] == f"'{ODD_NAME}"
    assert r"\\input\|\<b>\*\[j]" in files[1].read_text("utf-8")
    assert r"a\_b\&c\%d\#e\$f\{g\}\~{}h\^{}i\textbackslash{}input" in files[2].read_text("utf-8")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles():
    scoring.score({ODD_NAME: smooth, "[two]\nlines": np.copy}, "flat_avo").save(".")
    text = r"\documentclass{article}\begin{document}\input{scores}\end{document}"
    Path("paper.tex").write_text(text)
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], capture_output=True)
    assert done.returncode == 0, done.stdout


def test_declared_settings_are_tuned_with_the_baselines_freedoms():
    def declared(
        section,
        width: Annotated[int, scoring.Range(1, 61)] = 4,
        mode: Literal["constant", "reflect"] = "constant",
        scale=1.0,
    ):
        assert scale == 1
        return uniform_filter1d(section, width, axis=0, mode=mode)

    best, default = alone(declared, tune=True).rows
    assert (best.way, default.way) == ("clean", "default")
    assert best.snr > default.snr + 5
    assert '"mode":"reflect"' in best.settings
    assert '"band"' in best.settings


@pytest.mark.parametrize("name", ["sigmoid", "flat_avo", "cmp"])
def test_results_from_matlab_with_time_first_give_the_same_scores(name):
    Path("back").mkdir()
    for file in scoring.export("noisy", name, format="mat"):
        (noisy,) = (v for k, v in scipy.io.loadmat(file).items() if k[0] != "_" and k != "t")
        assert noisy.shape == scoring.load(name).noisy.shape[::-1]
        result = uniform_filter1d(noisy, 9, axis=1).astype(float)
        scipy.io.savemat(Path("back", file.name), {"out": result, "in": noisy})
    direct, saved = alone(smooth, tests=name, results="back", variable="out").rows
    assert measured(saved) == pytest.approx(measured(direct))


def test_a_missing_or_misshapen_result_is_named():
    first, *_ = scoring.export("noisy", "flat_avo")
    assert alone(results="noisy").rows[0].noise_left == pytest.approx(100, abs=1)
    np.save(first, np.ones((60, 151)))
    assert "flat_avo_0.npy has the wrong shape" in alone(results="noisy").rows[0].problem
    with pytest.raises(InputError, match="exists"):
        scoring.export("noisy", "flat_avo")
    first.unlink()
    assert "noisy has no flat_avo_0.npy" in alone(results="noisy").rows[0].problem


def test_the_command_scores_a_class_and_carries_on_past_its_failures(capsys):
    for student, text in (("ann", SOURCE), ("bo", SOURCE.replace("=9", "=3")), ("cy", "def (")):
        Path(student).mkdir()
        Path(student, "my_filter.py").write_text(text)
    given = [f"{name}/my_filter.py:smooth" for name in ("cy", "bo", "ann")]
    assert main(["score", *given, "ann/my_filter.py:broken", "--tests", "flat-avo"]) == 1
    out, err = capsys.readouterr()
    ranking = [line.split()[:2] for line in out.split("Ranking")[1].splitlines()[2:4]]
    assert ranking == [["1", f"{given[2]},"], ["2", f"{given[1]},"]]
    assert "cy/my_filter.py cannot be loaded: SyntaxError" in err
    assert "broken failed at my_filter.py, line 9: IndexError" in err
    assert {file.suffix for file in Path("scores").iterdir()} == {".csv", ".md", ".tex", ".png"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "give a function"),
        (["absent.py:f"], "there is no file absent.py"),
        (["json:absent"], "json has no function absent"),
        (["kl", "--tests", "sigmod"], "did you mean sigmoid"),
        (["--results", "absent"], "there is no folder absent"),
    ],
)
def test_a_mistake_gets_one_line(words, message, capsys):
    assert main(["score", *words]) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_denoise_compare_and_tune_take_a_users_function(capsys):
    Path("own_filters.py").write_text(SOURCE)
    noisy = 1e-9 * scoring.load("flat_avo").noisy
    np.save("in.npy", noisy)
    assert (
        main(["denoise", "in.npy", "a.npy", "--method", "own_filters.py:smooth", "--width", "5"])
        == 0
    )
    assert np.array_equal(np.load("a.npy"), uniform_filter1d(noisy, 5, axis=0))
    assert main(["compare", "in.npy", "--methods", "own_filters:smooth", "kl"]) == 0
    (line,) = (
        each for each in capsys.readouterr().out.splitlines() if "-method own_filters:" in each
    )
    assert main(line.split()[1:]) == 0
    assert np.array_equal(np.load("in-denoised.npy"), smooth(noisy))
    assert (
        main(["denoise", "in.npy", "b.npy", "--method", "own_filters:smooth", "--slabs", "2"]) == 1
    )

    def declared(section, width: Annotated[int, scoring.Range(1, 61)] = 3):
        assert abs(section).max() < 1e-7  # It gets the data in its own units.
        return uniform_filter1d(section, width, axis=0)

    assert methods.tune(declared, noisy)["width"] > 5
