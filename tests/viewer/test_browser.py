"""The viewer and the report, in a real browser."""

import re
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, survey, synthetics
from seisquiet.formats import Axis, Dataset
from seisquiet.workflow import catalogue

pytestmark = pytest.mark.browser

REPORT = Path(__file__).parents[2] / "results" / "report.html"
MARKUP = "</script><b>"
SHAPE = (8, 60, 120)
CUBE = synthetics.layered(SHAPE) + synthetics.gaussian_noise(SHAPE, 0.5, 1)
AXES = (Axis(100, 2, "Inline"), Axis(300, 1, MARKUP), Axis(1, 0.004, "Time", "s"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    source = folder / "<b>&amp;.rsf"
    formats.write(source, CUBE, like=Dataset(CUBE, AXES))
    survey.denoise(source, folder / "out.rsf", "fx_spf", qc=folder / "qc.html")
    survey.compare(source, ["fx_spf", "fx_decon"], page=folder / "compare.html")
    return folder


@pytest.fixture
def report():
    if not REPORT.exists():
        pytest.skip("needs the report, which make builds")
    return REPORT.as_uri()


def settled(page):
    page.wait_for_selector('.viewer[aria-busy="false"]')
    return page


def until(page, condition):
    """Playwright's own wait needs ``eval``, which the page's policy forbids."""
    for _ in range(300):
        if page.evaluate(condition):
            return
        page.wait_for_timeout(50)
    pytest.fail(f"never true: {condition}")


def middle(page):
    """The grey levels in the middle of the picture, across and down."""
    levels = page.evaluate("""() => {
        const canvas = document.querySelector(".picture"), context = canvas.getContext("2d");
        const { data } = context.getImageData(100, 60, canvas.width - 140, 200);
        return Array.from(data.filter((_, k) => k % 4 === 0));
    }""")
    return np.reshape(levels, (200, -1)).T


def after(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return middle(settled(page))


def reading(page, x=400, y=200):
    """The numbers in the read-out at this pixel of the picture."""
    page.locator(".picture").hover(position={"x": x, "y": y})
    return [float(n) for n in re.findall(r"-?\d[\d.e+-]*", page.inner_text(".readout"))]


def test_toggle_wipe_gain_and_the_other_keys(visit, folder):
    page = visit((folder / "qc.html").as_uri())
    output, noisy = after(page), after(page, "1")
    assert np.diff(noisy, axis=0).std() > 1.2 * np.diff(output, axis=0).std()
    assert np.array_equal(after(page, " "), output)
    wiped = after(page, "w")
    assert np.array_equal(wiped[:300], noisy[:300])
    assert np.allclose(wiped[-300:], output[-300:], atol=3)  # A clip moves Skia's rounding.
    low, high = after(page, "w", "3", *"G" * 7), after(page, "g")
    assert high.std() / low.std() == pytest.approx(2, abs=0.15)
    assert np.array_equal(after(page, "2"), output)  # The gain is the removed noise's alone.
    for there, back in ["[]", "aa", "ss", ".,", "+0", ("c", "cc")]:
        assert not np.array_equal(after(page, there), output)
        assert np.array_equal(after(page, *back), output)


def test_the_read_out_has_true_axes_and_values_in_every_slice(visit, folder):
    page, written = visit((folder / "qc.html").as_uri()), formats.read(folder / "out.rsf").data
    for choice, plane in enumerate([(1, 2), (0, 2), (1, 0)]):
        page.select_option("[name=plane]", index=choice)
        after(page, "Tab")
        page.locator(".picture").focus()
        after(page, "+", "ArrowRight")
        *places, noisy, output, removed = reading(page, y=60)
        index = [length // 2 for length in SHAPE]
        for axis, place in zip(plane, places, strict=True):
            index[axis] = round((place - AXES[axis].origin) / AXES[axis].step)
        true = CUBE[*index], written[*index]
        assert [noisy, output, removed] == pytest.approx([*true, true[0] - true[1]], rel=0.02)


def test_zoom_is_linked_and_keeps_the_point_under_the_wheel(visit, folder):
    page = visit((folder / "compare.html").as_uri())
    first = after(page)
    assert not np.array_equal(after(page, "m"), first)
    assert np.array_equal(after(page, " "), first)
    fixed, far = reading(page), reading(page, 900, 500)
    reading(page)
    page.mouse.wheel(0, -300)
    until(page, "viewer.view[0][0] > 0")
    assert reading(page)[:2] == fixed[:2]
    assert reading(page, 900, 500)[0] - fixed[0] == pytest.approx((far[0] - fixed[0]) / 2, abs=1)
    after(page, "s")
    boxes = page.evaluate("viewer.boxes")
    assert len({tuple(reading(page, round(box["left"] + 103))) for box in boxes}) == 1


def test_the_spectrum_finds_a_known_frequency(visit, tmp_path):
    waves = np.tile(np.sin(2 * np.pi * 31.25 * 0.004 * np.arange(256)), (20, 1))
    formats.write(tmp_path / "a.rsf", waves, like=Dataset(waves, AXES[1:]))
    survey.denoise(tmp_path / "a.rsf", tmp_path / "b.rsf", "kl", qc=tmp_path / "qc.html")
    page = settled(visit((tmp_path / "qc.html").as_uri()))
    power = page.evaluate("[...viewPower(viewer.frame.input, viewer.frame, viewer.view)]")
    assert np.fft.rfftfreq(256, page.evaluate("viewer.volume.seconds"))[np.argmax(power)] == 31.25


def test_a_phone_taps_and_pinches(visit, folder):
    page = visit((folder / "qc.html").as_uri(), 390, has_touch=True)
    output = after(page)
    page.tap("[data-kind=input]")
    assert not np.array_equal(middle(page), output)
    page.tap(".picture")
    assert "removed" in page.inner_text(".readout")
    touch, box = page.context.new_cdp_session(page), page.locator(".picture").bounding_box()
    for kind, apart in [("touchStart", 30), ("touchMove", 60), ("touchMove", 90)]:
        points = [{"x": 220 + side * apart, "y": box["y"] + 150} for side in (-1, 1)]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    until(page, "viewer.view[0][1] - viewer.view[0][0] < 21")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_names_and_labels_stay_text(visit, serve, folder):
    with serve(folder / "<b>&amp;.rsf") as live:
        for address in (live, (folder / "qc.html").as_uri(), (folder / "compare.html").as_uri()):
            page = settled(visit(address))
            assert page.inner_text("h1") == page.title() == "<b>&amp;.rsf"
            assert MARKUP in page.inner_text("[name=plane]")
            assert page.locator("b").count() == 0


def test_a_changed_setting_changes_the_section_and_a_bad_one_is_said(visit, serve):
    def setting(name, value):
        page.fill(f"[name={name}]", value)
        page.press(f"[name={name}]", "Enter")

    with serve() as address:
        page = settled(visit(address))
        page.select_option("[name=method]", "fx-spf")
        first = after(page)
        setting("length_x", "1")
        assert not np.array_equal(after(page), first)
        assert "length_x=1" in page.inner_text(".command")
        assert re.search(r"SNR of this slice: input .* fx-spf", page.inner_text(".score"))
        setting("length_x", "-3")
        assert "--length-x is -3; give" in settled(page).inner_text(".problem")
        setting("length_x", "")
        assert np.array_equal(after(page), first)
        assert page.inner_text(".problem") == ""

        page.select_option("[name=method]", "tx-apf")
        setting("length_t", "40")
        setting("iterations", "100000")
        page.wait_for_selector(".working")
        page.select_option("[name=method]", "fx-spf")
        assert np.array_equal(after(page), first)
        assert page.is_hidden(".working")


@pytest.mark.parametrize("paper", catalogue.paper_names())
def test_every_figure_of_data_in_the_report_opens(visit, report, paper):
    page = visit(report.replace("report.html", f"report/{paper}.html"))
    buttons = page.locator("[data-opens]").all()
    assert len(buttons) > 7
    for button in buttons:
        button.dispatch_event("click")
        settled(page)
        assert page.inner_text(".problem") == ""
        assert page.evaluate("viewer.frame.input.some(Boolean)")
        page.keyboard.press("Escape")


def test_the_front_page_is_short_and_opens_on_a_picture_and_a_published_number(visit, report):
    page = visit(report, 1400, java_script_enabled=False)
    assert len(page.inner_text("body").split()) < 2500
    assert page.evaluate("document.documentElement.scrollHeight") < 10_000
    for first in ("img", "td:text-is('14.16')"):
        assert page.locator(first).first.bounding_box()["y"] < 700
    prose = page.evaluate(
        "document.querySelectorAll('code').forEach(c => c.remove()) || document.body.innerText"
    )
    assert re.findall(r"\b[a-z]+(?:_[a-z]+|20\d\d)\b", prose) == ["reproducible_research"]


def test_a_figure_and_its_claims_are_two_clicks_from_the_front_page(visit, report):
    link = visit(report).locator("a[href='report/opt2020.html']:visible")
    page = visit(link.evaluate("link => link.href"), java_script_enabled=False)
    page.click(".contents >> text='Figure 23'")
    assert abs(page.locator("#figure-23").bounding_box()["y"]) < 100
    assert page.locator("#figure-23 + .beside .claim").count() == 2


@pytest.mark.parametrize("name", ["report.html", "report/spf2022.html"])
def test_a_page_reads_on_a_phone_without_javascript(visit, report, name):
    page = visit(report.replace("report.html", name), 390, java_script_enabled=False)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("button:visible").count() == 0


@pytest.mark.parametrize("name", ["figures.html", "report/spf2022.html", "report/judging.html"])
def test_a_page_of_the_report_leads_back_to_its_front(visit, report, name):
    folder = report.removesuffix("report.html")
    page = visit(folder + name, within=folder)
    page.click("header a")
    page.wait_for_url(report)


@pytest.mark.parametrize("paper", catalogue.paper_names())
def test_every_figure_opens_larger_with_its_pdf(visit, report, paper):
    folder = report.removesuffix("report.html")
    page = visit(f"{folder}report/{paper}.html", within=folder)
    for number in catalogue.paper(paper).figures:
        page.dispatch_event(f"[data-figure=figure-{number}]", "click")
        assert page.locator(f"dialog[open] a[href$='fig{number:02d}.pdf']").count() == 1
        assert page.locator("dialog[open] img").bounding_box()["width"] > 900
        page.keyboard.press("Escape")


def test_a_figure_opens_the_viewer_on_what_it_shows(visit, report):
    def opened(paper, number):
        page = visit(report.replace("report.html", f"report/{paper}.html"))
        page.dispatch_event(f"#figure-{number} + .beside [data-opens]", "click")
        return settled(page)

    assert opened("sopf2018", 9).evaluate("viewer.title(viewer.shown)").startswith("Error ×")
    assert opened("opt2020", 22).is_visible(".fk")


def test_print_shows_the_numbers_that_the_screen_folds(visit, report):
    page = visit(report)
    folded = page.locator("details .claim").first
    assert not folded.evaluate("claim => claim.checkVisibility()")
    page.emulate_media(media="print")
    assert folded.evaluate("claim => claim.checkVisibility()")


def test_a_pinned_result_is_toggled_against_the_next(visit, serve):
    with serve("--model", "sigmoid/fx_decon") as address:
        page = settled(visit(address))
        assert "fxy-spf" not in page.inner_text("[name=method]")
        first = after(page)
        page.click("[name=pin]")
        page.select_option("[name=method]", "fx-spf")
        page.locator(".picture").focus()
        second = after(page)
        assert not np.array_equal(second, first)
        assert np.array_equal(after(page, " "), first)
        assert np.array_equal(after(page, " "), second)
        assert "pinned fx-decon" in page.inner_text(".score")
        page.click("[name=unpin]")
        assert "pinned" not in settled(page).inner_text(".score")


def test_the_papers_settings_are_a_button_and_an_address(visit, serve):
    stated = catalogue.paper("sopf2018").experiments["curved_sopf"].settings
    with serve("--model", "curved/tx-sopf") as address:
        page = settled(visit(address))
        first = after(page)
        assert {name: float(page.input_value(f"[name={name}]")) for name in stated} == stated
        page.fill("[name=lambda_t]", "50")
        page.press("[name=lambda_t]", "Enter")
        assert not np.array_equal(after(page), first)
        page.click("[name=paper]")
        assert np.array_equal(after(page), first)
        assert "lambda_t=0.1," in page.inner_text(".command")


def test_wiggles_and_the_fk_panel_show_a_known_plane_wave(visit, tmp_path):
    x, t = np.indices((20, 256))
    wave = np.sin(2 * np.pi * (t / 64 - x / 8))
    formats.write(tmp_path / "a.rsf", wave, like=Dataset(wave, AXES[1:]))
    survey.denoise(tmp_path / "a.rsf", tmp_path / "b.rsf", "kl", qc=tmp_path / "qc.html")
    page = settled(visit((tmp_path / "qc.html").as_uri()))
    after(page, "1", "t", "f")
    box = page.evaluate("viewer.boxes[0]")

    def ink(trace, sample):
        left = box["left"] + (trace + 0.5) / 20 * box["width"] + 5
        top = box["top"] + (sample + 0.5) / 256 * box["height"]
        pixel = f"viewer.picture.getContext('2d').getImageData({left}, {top}, 1, 1).data[0]"
        return page.evaluate(pixel) < 100

    assert ink(8, 16)  # A peak is filled, and a trough is not.
    assert not ink(8, 48)
    page.wait_for_selector(".fk:visible")
    page.wait_for_timeout(300)
    darkest = page.evaluate("""() => {
        const canvas = document.querySelector(".fk");
        const [width, height] = [canvas.width - 54, canvas.height - 64];
        const { data } = canvas.getContext("2d").getImageData(46, 24, width, height);
        const levels = data.filter((_, k) => k % 4 === 0);
        const k = levels.indexOf(levels.reduce((a, b) => Math.min(a, b)));
        return [(k % width) / width - 0.5, 0.5 * Math.floor(k / width) / height];
    }""")
    assert darkest == pytest.approx([1 / 8, 1 / 64], abs=0.015)


def test_a_typed_line_refreshes_the_read_out_and_the_picture_is_saved(visit, folder):
    page = settled(visit((folder / "qc.html").as_uri()))
    crossline, time, *_ = reading(page)
    page.fill(".places [type=number]", "102")
    page.press(".places [type=number]", "Enter")
    value = float(re.search(r"input (\S+),", settled(page).inner_text(".readout"))[1])
    assert value == pytest.approx(CUBE[1, round(crossline - 300), round((time - 1) / 0.004)], 0.02)
    with page.expect_download() as saved:
        page.click("[name=save]")
    assert Path(saved.value.path()).read_bytes().startswith(b"\x89PNG")


def test_a_gather_is_named_and_has_its_own_offsets(visit, serve, tmp_path):
    formats.write(tmp_path / "a.su", CUBE)
    records = np.fromfile(tmp_path / "a.su", "<i4").reshape(8, 60, -1)
    records[..., 9] = 100 + np.arange(60) ** 2
    records.tofile(tmp_path / "a.su")
    survey.denoise(
        tmp_path / "a.su", tmp_path / "b.su", "kl", qc=tmp_path / "qc.html", gather_key="fldr"
    )
    with serve(tmp_path / "a.su", "--gather-key", "fldr") as live:
        for address in (live, (tmp_path / "qc.html").as_uri()):
            page = settled(visit(address))
            assert reading(page)[0] in records[0, :, 9]
            assert page.inner_text(".readout").startswith("Offset")
    assert "It shows fldr 5" in page.inner_text("header")


def test_on_a_phone_the_picture_stays_in_view_while_a_setting_moves(visit, serve):
    with serve("--model", "shot/tx-sopf") as address:
        page = settled(visit(address, 390, has_touch=True))
        first, slider = after(page), page.locator(".settings [type=range]").last
        slider.evaluate("slider => slider.scrollIntoView({block: 'end'})")
        slider.tap(position={"x": 2, "y": 5})
        assert not np.array_equal(after(page), first)
        picture = page.locator(".picture").bounding_box()
        assert 0 <= picture["y"] < picture["y"] + picture["height"] <= slider.bounding_box()["y"]
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_students_notebook_has_its_exercises_and_no_solutions(report):
    for name in catalogue.notebook_names():
        text = (REPORT.parent / "notebooks" / f"{name}.ipynb").read_text("utf-8")
        assert "## Exercises" in text
        assert "seisquiet view" in text
        assert "Solution" not in text
