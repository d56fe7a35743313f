"""What a paper's figures show: the data in each panel, its axes, its slice and its clip."""

import numpy as np
import pytest
import yaml
from PIL import Image

from seisquiet.workflow import catalogue
from seisquiet.workflow.reporting.figure import caption, drawing, run
from seisquiet.workflow.results import GENERATED, Results, own_files
from seisquiet.workflow.schema import Paper
from seisquiet.workflow.store import write_json

PAPER = """
title: Panels
citation: Made up for this test.
authors: The authors
datasets:
  line:
    label: A line
    shape: [6, 40]
    axes:
      - {origin: 100, step: 25, label: Distance, unit: m}
      - &t {origin: 1, step: 0.004, label: Time}
    model: synthetics.layered
    clip: 3
  block:
    label: A block
    shape: [4, 6, 40]
    axes: [{label: Y}, {label: X}, *t]
    model: synthetics.layered
    slices: [1, 4, 30]
experiments:
  run: {data: line, method: fx_decon}
  sweep: {function: a.b}
figures:
  1:
    caption: It reaches {run.snr:.1f} dB.
    on_real_data: Its fault is sharp.
    panels: [line.clean, line.input, run.result, run.removed, run.error]
  2:
    caption: Clips.
    panels:
      - {show: run.removed, gain: 4}
      - {show: run.result, clip: [0, 2]}
      - {show: run.result, window: [2, 10, 3, 20], boxes: {A: [1, 5, 2, 10]}}
  3: {caption: A cube., panels: [block.input]}
  4:
    caption: Curves.
    panels:
      - kind: curves
        show: {ours: sweep.y, theirs: sweep.z}
        against: sweep.x
        limits: [2, 3]
        published: {ours: sweep}
      - {kind: spectra, show: {in: line.input, out: run.result}}
      - {kind: fk, show: run.result}
numbers:
  - {item: Figure 4, quantity: y, published: 11, ours: sweep.y}
  - {item: Figure 4, quantity: y, published: 12, ours: sweep.y}
  - {item: Figure 4, quantity: y, published: 13, ours: sweep.y}
  - {item: Figure 1, quantity: SNR, published: 99, ours: run.snr}
"""
CLEAN, NOISY, RESULT = np.random.default_rng(0).standard_normal((3, 6, 40))
CUBE = np.random.default_rng(1).standard_normal((4, 6, 40))


@pytest.fixture
def results(jobs, monkeypatch):
    paper = Paper.model_validate(yaml.safe_load(PAPER))
    monkeypatch.setattr(catalogue, "paper", lambda _: paper)
    results, remarks = Results("panels"), {"stand_in": "", "shrunk": "", "rebuilt": ""}
    jobs.keep(results, "line", {"clean": CLEAN, "input": NOISY, "snr": 1.5} | remarks)
    jobs.keep(results, "block", {"input": CUBE, "snr": 0} | remarks | {"stand_in": "STAND-IN."})
    jobs.keep(results, "run", {"result": RESULT})
    write_json(own_files("panels", "run")[2], {"snr": 7.25})
    x = np.array([1.0, 2, 3])
    jobs.keep(results, "sweep", {"x": x, "y": 10 * x, "z": -x})
    return results


def shown(ax):
    (image,) = ax.images
    return image.get_array().T


def test_each_panel_shows_its_own_array_under_its_own_title(results):
    expected = {
        "(a) Clean": CLEAN,
        "(b) Noisy, SNR 1.50 dB": NOISY,
        "(c) f-x deconvolution, SNR 7.25 dB": RESULT,
        "(d) Removed by f-x deconvolution": NOISY - RESULT,
        "(e) Clean less f-x deconvolution, SNR 7.25 dB": CLEAN - RESULT,
    }
    with drawing(results, 1) as figure:
        assert [ax.get_title("left") for ax in figure.axes] == list(expected)
        for ax, array in zip(figure.axes, expected.values(), strict=True):
            assert np.array_equal(shown(ax), array)
            assert ax.images[0].get_clim() == (-3, 3)
            assert (ax.get_xlim(), ax.get_ylim()) == ((87.5, 237.5), pytest.approx((1.158, 0.998)))
        assert "It reaches" not in texts_of(figure)


@pytest.mark.parametrize(("stand_in", "rest"), [("", " Its fault is sharp."), (GENERATED, "")])
def test_a_caption_describes_the_real_data_only_if_that_is_shown(jobs, results, stand_in, rest):
    jobs.keep(results, "line", {"stand_in": stand_in, "rebuilt": ""})
    assert caption(results, 1) == f"It reaches 7.2 dB.{rest}"


def test_a_figure_is_saved_fit_for_print_with_its_caption_beside_it(results, tmp_path):
    png, pdf, text = (tmp_path / f"figure.{suffix}" for suffix in ("png", "pdf", "txt"))
    run("panels", [3], own_files("panels", "block"), [png], [pdf], [text])
    with Image.open(png) as image:
        assert round(image.info["dpi"][0]) >= 200
    assert b"/FontFile2" in pdf.read_bytes()
    assert b"/Type3" not in pdf.read_bytes()
    assert text.read_text("utf-8") == "A cube.\n"


def texts_of(figure):
    return " ".join(text.get_text() for text in figure.findobj(lambda a: hasattr(a, "get_text")))


def test_a_gain_a_clip_a_window_and_a_box_are_drawn_and_stated(results):
    with drawing(results, 2) as figure:
        faint, ranged, zoomed = figure.axes
        assert faint.images[0].get_clim() == (-0.75, 0.75)
        assert faint.texts[-1].get_text() == "clip ±0.75, gain ×4"
        assert ranged.images[0].get_clim() == (0, 2)
        assert (zoomed.get_xlim(), zoomed.get_ylim()) == (
            (137.5, 212.5),
            pytest.approx((1.118, 1.038)),
        )
        assert zoomed.patches[0].get_bbox().bounds == pytest.approx((112.5, 1.018, 50, 0.04))


def test_a_cube_is_cut_at_its_data_sets_slices_and_a_stand_in_says_so(results):
    with drawing(results, 3) as figure:
        front, side, top = figure.axes[0].child_axes
        assert np.array_equal(shown(front), CUBE[1])
        assert np.array_equal(shown(side), CUBE[:, 4])
        assert np.array_equal(shown(top), CUBE[:, :, 30].T)
        assert front.images[0].get_clim()[1] == pytest.approx(np.quantile(abs(CUBE), 0.99), 0.02)
        assert "STAND-IN." in texts_of(figure)


def test_curves_and_spectra_show_their_series(results):
    with drawing(results, 4) as figure:
        curves, spectra, fk = figure.axes[:3]
        lines = {line.get_label(): line.get_xydata().tolist() for line in curves.lines}
        assert lines == {
            "ours, published": [[1, 11], [2, 12], [3, 13]],
            "ours": [[2, 20], [3, 30]],
            "theirs": [[2, -2], [3, -3]],
        }
        frequencies, amplitudes = spectra.lines[1].get_data()
        assert np.allclose(frequencies, np.fft.rfftfreq(40, 0.004))
        assert np.allclose(amplitudes, abs(np.fft.rfft(RESULT)).mean(axis=0))
        peaks = [abs(np.fft.rfft2(array)).max() for array in (RESULT, NOISY)]
        assert shown(fk).max() == pytest.approx(20 * np.log10(peaks[0] / peaks[1]))
        assert fk.get_ylim() == (125, 0)


def test_a_step_reads_only_the_files_that_it_was_given(results):
    limited = Results("panels", own_files("panels", "run"))
    assert limited["run.snr"] == 7.25
    with pytest.raises(LookupError, match=r"line\.input .* no input of this job"):
        limited["run.removed"]
