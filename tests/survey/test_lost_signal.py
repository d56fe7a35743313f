"""A run warns of lost signal wherever it lies, and a comparison does not reward it."""

import re

import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main
from seisquiet.core.arrays import rms
from seisquiet.formats import Axis, Dataset
from seisquiet.methods.metrics.sure import measured_noise
from seisquiet.methods.registry import denoiser, lookup
from seisquiet.survey.filtering import Filter
from seisquiet.synthetics import gaussian_noise
from seisquiet.workflow.rematch.entries import Entry
from seisquiet.workflow.schema import Tuned

X, T = np.indices((60, 400))


def ricker(lag):
    return (1 - 2 * (lag / 4) ** 2) * np.exp(-((lag / 4) ** 2))


LAYERS = synthetics.layered(X.shape) * (T > 150) / 2
PARTS = {
    "a first arrival": 30 * ricker(T - 20 - 2 * abs(X - 20.3)) / abs(X - 20.3),
    "a steep event": 3 * ricker(T - 40 - 25 * (X - 40)) * (X >= 40),
    "a reflection": 2 * ricker(T - 130),
}
ERASED = {"a first arrival": X == 20, "a steep event": X >= 0, "a reflection": X == 33}
CLEAN = LAYERS + sum(PARTS.values())
NOISY = (CLEAN + gaussian_noise(X.shape, 0.15, 1)).astype(np.float32)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def warnings(data, method="auto", **keywords):
    np.save("in.npy", data)
    notes = survey.denoise("in.npy", "out.npy", method, overwrite=True, **keywords).notes
    return [note for note in notes if "looks like signal" in note]


def eraser_of(name):
    @denoiser("either")
    def eraser(data):
        return methods.auto(data) - (PARTS[name] * ERASED[name]).astype(np.float32)

    return eraser


@pytest.mark.parametrize("name", PARTS)
def test_a_run_warns_of_what_a_method_erases(name):
    assert warnings(NOISY, eraser_of(name))


@pytest.mark.parametrize("rival", ["auto", "kl"])
@pytest.mark.parametrize("name", PARTS)
def test_a_method_that_erases_is_not_ranked_first(name, rival):
    @denoiser("either")
    def gentle(data):
        return (data + methods.auto(data)) / 2

    np.save("in.npy", NOISY)
    ranking = survey.compare("in.npy", [eraser_of(name), gentle, rival]).ranking
    assert ranking[0].method == ("auto" if rival == "auto" else "gentle")
    assert next(run for run in ranking if run.method == "eraser").loses_signal


def test_the_warning_covers_the_whole_file_and_says_where():
    cube = np.array([CLEAN + gaussian_noise(X.shape, 0.15, line) for line in range(30)], "f4")
    axes = Axis(100, 1, "Inline"), Axis(500, 2, "Crossline"), Axis(0, 0.004, "Time", "s")
    formats.write("in.sgy", cube, like=Dataset(cube, axes))

    @denoiser("either")
    def eraser(data):
        result = np.array([CLEAN] * 30, np.float32)
        result[28, 33, 118:143] = 0
        return result

    (note,) = survey.denoise("in.sgy", "out.sgy", eraser).notes
    assert "looks like signal at Inline 128, Crossline 566, Time 0.52 s" in note


@pytest.mark.parametrize(
    "noise",
    [
        gaussian_noise(X.shape, 1, 2),
        synthetics.mixed_noise(X.shape, 0.5, 2),
        synthetics.migrated_noise(X.shape, 0.5, 2),
        synthetics.wild_noise(X.shape, 5, 2),
        synthetics.swell_noise(X.shape, 5, 2),
        synthetics.spike_noise(X.shape, 30, 2),
        gaussian_noise(X.shape, 8, 2) * (X % 9 == 4) * (abs(T - 5 * X - 60) < 20),
    ],
)
def test_a_run_that_takes_noise_alone_is_silent(noise):
    clean = synthetics.layered(X.shape)
    for outliers in (False, True):
        assert not warnings(clean + gaussian_noise(X.shape, 0.2, 1) + noise, outliers=outliers)


@pytest.mark.parametrize("method", ["fx_decon", "kl"])
def test_a_run_warns_when_it_takes_a_coda_that_lines_up_with_nothing(method):
    coda = synthetics.band_limit(gaussian_noise(X.shape, 20, 2), 3) * (T > 200)
    data = coda + gaussian_noise(X.shape, 0.1, 1)
    assert warnings(data, method)
    assert not warnings(data)
    assert rms(np.load("out.npy") - coda) < 0.1


def test_a_run_warns_when_it_takes_the_first_breaks_of_a_real_gather(gather_folder):
    notes = survey.denoise(gather_folder / "cdp700.su", "out.su", "fx_decon").notes
    assert any("looks like signal" in note for note in notes)


@pytest.mark.parametrize("seed", range(4))
def test_transient_takes_common_mode_noise_with_no_warning(seed):
    event = 3 * ricker(T - 200 - X)
    assert not warnings(event + synthetics.fibre_noise(X.shape, 0.3, seed), transient=True)


def test_the_measured_noise_is_as_loud_and_as_smooth_as_the_true_noise():
    clean, live = synthetics.layered((120, 300)), np.ones((120, 300), bool)
    noise = synthetics.mixed_noise(clean.shape, 0.7, 1)
    probe = measured_noise(clean + noise, live).probe
    assert rms(probe) == pytest.approx(0.7, rel=0.15)
    assert rms(np.diff(probe, axis=0)) == pytest.approx(rms(np.diff(noise, axis=0)), rel=0.15)
    spikes = synthetics.spike_noise(clean.shape, 60, 2)
    assert methods.snr(spikes, measured_noise(clean + noise + spikes, live).outliers) > 20


def test_an_arrival_that_lines_up_with_nothing_is_not_measured_as_noise():
    alone = 50 * ricker(T - 200) * (X == 30)
    noise = measured_noise(alone + gaussian_noise(X.shape, 0.1, 1), np.ones(X.shape, bool))
    assert rms(noise.probe + noise.outliers) < 0.15


@pytest.mark.parametrize("method", ["fx_decon", "fxy_spf", "auto"])
def test_a_run_a_comparison_and_the_workflow_go_round_holes_alike(method):
    clean = synthetics.qdome((14, 30, 60))
    data = clean + gaussian_noise(clean.shape, rms(clean), 1)
    data[3:11, 10:20] = data[:, 0] = data[..., :6] = data[5, 25] = 0
    np.save("in.npy", data)
    survey.denoise("in.npy", "out.npy", method)
    written = np.load("out.npy")
    assert np.array_equal(written, Filter(lookup(method), {}).on_array(data))
    assert np.array_equal(
        written, Entry(lookup(method), "default", Tuned(settings={})).denoised(data)
    )
    assert np.array_equal(written[:, 1:], survey.compare("in.npy", method).ranking[0].denoised)


def test_a_narrow_gap_is_bridged_by_the_nearer_trace_most():
    data = np.array([[4.0], [0], [0], [0], [8]]).repeat(5, axis=1)
    filled = Filter(lookup("fx_decon"), {}).array_panel(data).read((slice(None),))
    assert filled[:, 0].tolist() == [4, 5, 6, 7, 8]


@pytest.mark.parametrize(
    "keywords", [{}, {"memory": "1500k"}, pytest.param({"slabs": 2}, marks=pytest.mark.slow)]
)
def test_a_run_says_which_traces_it_repaired(keywords):
    data = synthetics.layered((120, 300)) + gaussian_noise((120, 300), 0.3, 1)
    data[:3] = 0
    data[[20, 61, 110]] += gaussian_noise((3, 300), 6, 2)
    np.save("in.npy", data)
    assert survey.denoise("in.npy", "out.npy", outliers=True, **keywords).repaired == (20, 61, 110)
    done = survey.denoise("in.npy", "left.npy", **keywords)
    assert (done.repaired, done.findings.outliers.tolist()) == ((), [20, 61, 110])


def test_the_command_gives_the_flag_for_what_it_left(capsys):
    data = NOISY.copy()
    data[50, 300] += 40
    np.save("in.npy", data)
    assert main(["denoise", "in.npy", "left.npy"]) == 0
    assert capsys.readouterr().err.endswith("left outliers on 1 trace (remove with --outliers)\n")
    assert main(["denoise", "in.npy", "out.npy", "--outliers"]) == 0
    printed = capsys.readouterr()
    assert "--outliers" in printed.out
    assert printed.err.endswith("removed outliers on 1 trace\n")
    assert np.load("out.npy")[50, 300] < 5 < 35 < np.load("left.npy")[50, 300]


@pytest.mark.parametrize("slabs", [[], pytest.param(["--slabs", "2"], marks=pytest.mark.slow)])
def test_a_run_says_what_it_found_in_one_line(capsys, slabs):
    clean = synthetics.uneven_traces(synthetics.layered((120, 300)), 1, statics=1)
    noise = synthetics.gaussian_noise(clean.shape, 0.3, 1) + synthetics.hum_noise(clean.shape, 1, 1)
    np.save("in.npy", clean + noise)
    assert main(["denoise", "in.npy", "out.npy", "--interval", "0.002", *slabs]) == 0
    last = capsys.readouterr().err.splitlines()[-1]
    assert re.search(r"statics on 1\d\d traces; left hum at (49\.9|50|50\.1), 150 Hz", last)
    assert last.endswith("Hz (remove with --hum)")
