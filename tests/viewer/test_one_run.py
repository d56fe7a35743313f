"""In the viewer, the picture, its title, its numbers and its command describe the same run."""

import io
import shlex

import numpy as np
import pytest
from PIL import Image

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli.program import main
from seisquiet.formats import Axis, Dataset

pytestmark = pytest.mark.browser

SHAPE = (8, 60, 120)
CUBE = synthetics.layered(SHAPE) + synthetics.gaussian_noise(SHAPE, 0.5, 1)
AXES = (Axis(100, 2, "Inline"), Axis(300, 1, "Crossline"), Axis(0, 0.004, "Time", "s"))


def settled(page):
    page.wait_for_selector('.viewer[aria-busy="false"]')
    return page


def title(page):
    return settled(page).evaluate("viewer.title(viewer.shown)")


def choose(page, method):
    page.select_option("[name=method]", method)
    settled(page)


def setting(page, name, value):
    page.fill(f"[name={name}]", value)
    page.press(f"[name={name}]", "Enter")


def opacity(page, part):
    return float(page.locator(part).evaluate("part => getComputedStyle(part).opacity"))


@pytest.fixture(scope="module")
def model(serve):
    with serve("--model", "sigmoid") as address:
        yield address


def test_two_pins_are_shown_in_turn_and_each_has_its_own_command(visit, model):
    page = settled(visit(model))
    for method in ("auto", "fx-decon"):
        choose(page, method)
        page.click("[name=pin]")
        settled(page)
    seen = []
    for _ in range(3):
        seen.append((title(page), page.inner_text(".command")))
        page.click("[name=toggle]")
    own = "Output: fx-decon", "seisquiet.methods.fx_decon(noisy)"
    assert seen == [own, ("Output: pinned auto", "seisquiet.methods.auto(noisy)"), own]


def test_a_changed_setting_shows_its_own_result_and_not_a_pinned_one(visit, model):
    page = settled(visit(model))
    choose(page, "kl")
    page.click("[name=pin]")
    setting(page, "rank", "3")
    assert title(page) == "Output: kl"
    page.click("[name=toggle]")
    assert title(page) == "Output: pinned kl"
    setting(page, "rank", "4")
    assert title(page) == "Output: kl"
    assert "rank=4" in page.inner_text(".command")


def test_a_wrong_or_unfinished_run_cannot_be_pinned(visit, model):
    page = settled(visit(model))
    choose(page, "fx-spf")
    setting(page, "length_x", "-3")
    settled(page).click("[name=pin]")
    assert "Only a finished result" in page.inner_text(".problem")
    choose(page, "tx-apf")
    setting(page, "length_t", "40")
    setting(page, "iterations", "100000")
    page.click("[name=pin]")
    assert "Only a finished result" in page.inner_text(".problem")
    choose(page, "kl")
    assert (title(page), page.inner_text(".problem")) == ("Output: kl", "")
    assert page.is_hidden("[name=unpin]")


@pytest.mark.parametrize("sample", [20, 500, 985])
def test_the_fk_panel_has_an_event_wherever_in_the_view_it_is(visit, tmp_path, sample):
    x, t = np.indices((300, 1000))
    event = np.exp(-(((t - sample) / 6) ** 2)) * np.cos(2 * np.pi * (t / 8 - x / 4))
    np.save(tmp_path / "a.npy", 30 * event * (x < 40) + synthetics.gaussian_noise(x.shape, 0.1, 1))
    survey.denoise(
        tmp_path / "a.npy", tmp_path / "b.npy", "kl", qc=tmp_path / "qc.html", time_axis=1
    )
    page = settled(visit((tmp_path / "qc.html").as_uri()))
    power = page.evaluate("[...fkPower(viewer.frame.input, viewer.frame, viewer.view)]")
    k, f = np.unravel_index(np.argmax(power), (128, 128))
    assert (k / 128 - 0.5, f / 256) == pytest.approx((1 / 4, 1 / 8), abs=0.02)


@pytest.mark.parametrize("method", ["fx-decon", "fx-spf", "tx-sopf", "fxy-spf"])
def test_a_line_that_lacks_edge_traces_is_what_its_command_writes(visit, serve, tmp_path, method):
    cube = CUBE.copy()
    cube[4, :9] = cube[4, -5:] = cube[:, -2:] = 0
    formats.write(tmp_path / "in.sgy", cube, like=Dataset(cube, AXES))
    with serve("in.sgy", cwd=tmp_path) as address:
        page = settled(visit(address))
        choose(page, method)
        shown = page.evaluate("[...viewer.samples(viewer.shown)]")
        flags = shlex.split(page.inner_text(".command"))[4:]
    assert main(["denoise", str(tmp_path / "in.sgy"), str(tmp_path / "out.sgy"), *flags]) == 0
    written = formats.read(tmp_path / "out.sgy").data[4]
    assert methods.snr(written, np.reshape(shown, written.shape)) > 80


def test_a_page_repeats_what_the_terminal_said(visit, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", CUBE[0])
    done = survey.denoise("in.npy", "out.npy", "kl", rank=1, qc="qc.html")
    assert "looks like signal" in done.notes[0]
    assert done.notes[0] in visit((tmp_path / "qc.html").as_uri()).inner_text("header")

    assert main(["compare", "in.npy", "--methods", "kl", "auto", "--page", "page.html"]) == 0
    lines = [line for line in capsys.readouterr().out.splitlines() if "removed" in line]
    names = settled(visit((tmp_path / "page.html").as_uri())).inner_text("[name=result]")
    assert len(lines) == 2
    assert all(line[line.index("removed") :] in names for line in lines)


def test_a_trace_has_its_number_beside_its_offset(visit, serve, tmp_path):
    formats.write(tmp_path / "a.su", CUBE)
    records = np.fromfile(tmp_path / "a.su", "<i4").reshape(8, 60, -1)
    records[..., 9] = 100 + np.arange(60) ** 2
    records.tofile(tmp_path / "a.su")
    words = {"rank": 1, "gather_key": "fldr", "qc": tmp_path / "qc.html"}
    assert "Trace " in survey.denoise(tmp_path / "a.su", tmp_path / "b.su", "kl", **words).notes[-1]
    with serve(tmp_path / "a.su", "--gather-key", "fldr") as live:
        for address in (live, (tmp_path / "qc.html").as_uri()):
            page = settled(visit(address))
            page.evaluate("viewer.read([10.5 / 60, 0.5])")
            assert page.inner_text(".readout").startswith("Offset 200, Trace 11,")
            assert page.evaluate("ruler(viewer.axes[0], [0, 60]).rename(10)") == "200 (11)"


def test_on_a_phone_the_score_and_the_wait_stay_in_view(visit, model):
    page = settled(visit(model, 390, has_touch=True))
    choose(page, "tx-apf")
    page.locator("[name=iterations]").evaluate("box => box.scrollIntoView({block: 'end'})")
    setting(page, "length_t", "40")
    setting(page, "iterations", "100000")
    page.wait_for_selector(".working")
    for part in (".working", ".score", "[name=iterations]"):
        box = page.locator(part).bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
        assert 0 <= box["y"] < box["y"] + box["height"] <= 851
    assert "SNR" in page.inner_text(".score")


def test_text_that_is_no_number_is_said_and_runs_nothing(visit, model):
    page = settled(visit(model))
    choose(page, "fx-spf")
    page.locator("[name=lambda_f]").press_sequentially("1e")
    page.press("[name=lambda_f]", "Enter")
    assert "lambda-f is not a number" in settled(page).inner_text(".problem")
    assert opacity(page, ".command") < 1
    page.locator("[name=lambda_f]").press_sequentially("-2")
    page.press("[name=lambda_f]", "Enter")
    assert "lambda_f=0.01," in settled(page).inner_text(".command")
    assert (page.inner_text(".problem"), opacity(page, ".command")) == ("", 1)


def test_a_stopped_server_dims_the_command(browser, serve):
    with browser.new_page() as page:
        with serve("--model", "sigmoid/fx-decon") as address:
            page.goto(address)
            assert opacity(settled(page), ".command") == 1
        setting(page, "length_x", "2")
        assert "does not answer" in settled(page).inner_text(".problem")
        assert max(opacity(page, part) for part in (".command", ".score", ".picture")) < 1


def test_a_reload_returns_to_the_same_state(visit, serve, tmp_path):
    formats.write(tmp_path / "in.sgy", CUBE, like=Dataset(CUBE, AXES))

    def state(page):
        shown = settled(page).evaluate("[viewer.state, viewer.picture.toDataURL()]")
        return shown, page.inner_text(".command"), page.input_value("[name=length_x]")

    with serve(tmp_path / "in.sgy") as address:
        page = settled(visit(address))
        choose(page, "kl")
        page.click("[name=pin]")
        choose(page, "fx-spf")
        setting(page, "length_x", "2")
        page.select_option("[name=plane]", index=1)
        settled(page).locator(".picture").focus()
        for key in ".+3c":
            page.keyboard.press(key)
            settled(page)
        before = state(page)
        page.reload()
        assert state(page) == before
        assert "pinned kl" in page.inner_text(".score")


def test_a_saved_picture_names_its_file_and_its_line(visit, tmp_path):
    formats.write(tmp_path / "survey.sgy", CUBE, like=Dataset(CUBE, AXES))
    survey.denoise(tmp_path / "survey.sgy", tmp_path / "b.sgy", "kl", qc=tmp_path / "qc.html")
    page = settled(visit((tmp_path / "qc.html").as_uri()))
    with page.expect_download() as saved:
        page.click("[name=save]")
    assert saved.value.suggested_filename == "survey.sgy, Inline 108.png"
    picture = np.asarray(Image.open(io.BytesIO(saved.value.path().read_bytes())).convert("L"))
    heading = picture[: len(picture) - page.evaluate("viewer.picture.height")]
    assert np.count_nonzero(heading < 128) > 100
