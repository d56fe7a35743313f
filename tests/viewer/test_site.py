"""The site, in a real browser: its header, its search, its dark scheme, its figures and tables."""

import functools
import http.server
import threading
from pathlib import Path

import pytest

from seisquiet.docs.generators.site import SITE
from seisquiet.workflow import catalogue

pytestmark = pytest.mark.browser

KINDS_OF_PAGE = [
    "docs/auto.html",
    "docs/api/seisquiet.methods.fx_decon.html",
    "docs/tutorials/denoise.html",
    "report.html",
    "report/spf2022.html",
    "figures.html",
    "notebooks/sopf2018.html",
]


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def root():
    if not (SITE / "index.html").exists():
        pytest.skip("needs the site, which make site builds")
    handler = functools.partial(Quiet, directory=SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def read(visit, root):
    return lambda name, width=1280, **options: visit(root + name, width, within=root, **options)


@pytest.mark.parametrize("width", [390, 1280])
@pytest.mark.parametrize("name", KINDS_OF_PAGE)
def test_the_front_page_and_the_search_are_one_click_away(read, root, name, width):
    page = read(name, width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.locator(".search-button__button:visible").first.click()
    assert page.locator("input[type=search]:visible").count() == 1
    page.keyboard.press("Escape")
    page.locator(".navbar-brand:visible").click()
    page.wait_for_url(f"{root}index.html")


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("SEG-2", "docs/files.html#seg-2"),
        ("fx_decon", "docs/api/seisquiet.methods.fx_decon.html"),
        ("Sherman-Morrison", "notebooks/sopf2018.html"),
        ("Figure 16", "report/opt2020.html#figure-16"),
    ],
)
def test_a_search_gives_the_right_page_first(read, words, first):
    page = read(f"search.html?q={words}")
    assert first in page.locator("ul.search a").first.get_attribute("href")


@pytest.mark.parametrize("name", KINDS_OF_PAGE)
def test_a_page_follows_a_dark_scheme(read, name):
    colours = read(name, color_scheme="dark").evaluate("""() => [
        getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector("article p")).color,
    ].map(colour => Number(colour.match(/\\d+/)[0]))""")
    assert colours[0] < 60 < 150 < colours[1]


def test_a_figure_of_the_gallery_opens_larger_beside_its_settings_and_verdict(read):
    page = read("figures.html")
    assert page.evaluate("document.documentElement.scrollHeight") < 10_000
    page.locator("#spf2022 img[alt='Figure 6']").click()
    large = page.wait_for_selector("dialog.large[open]")
    assert large.query_selector("img").bounding_box()["width"] > 800
    assert "fxy_spf(" in large.inner_text()
    assert large.query_selector(".claim .tag").is_visible()
    assert large.query_selector("a[href$='fig06.pdf']").is_visible()


@pytest.mark.parametrize("width", [390, 1280])
@pytest.mark.parametrize(
    "name", ["index.html", "docs/results.html", "report.html", "report/spf2022.html"]
)
def test_no_table_hides_a_column(read, name, width):
    hidden = read(name, width).evaluate("""() => {
        const right = (part) => part.getBoundingClientRect().right;
        const cells = [...document.querySelectorAll("article td")];
        return cells.filter((cell) => right(cell) > right(cell.closest("table").parentElement) + 2);
    }""")
    assert hidden == []


def test_the_results_and_the_report_give_the_same_tallies(read):
    results, report = (
        read(name).inner_text("article") for name in ("docs/results.html", "report.html")
    )
    tallies = [
        part.partition(".")[0] for part in report.split("Of ")[1:] if "claims that" in part[:30]
    ]
    assert len(tallies) == len(catalogue.paper_names())
    assert all(tally in results for tally in tallies)


def test_each_lesson_has_one_name_says_how_to_install_and_folds_its_solutions(read):
    course = read("docs/teaching.html")
    links = course.locator("article td a[href*='notebooks/']").all()
    assert len(links) == len(catalogue.notebook_names())
    for number, link in enumerate(links, start=1):
        lesson = read("notebooks/" + Path(link.get_attribute("href")).name)
        assert link.inner_text().startswith(f"Lesson {number}: ")
        assert lesson.inner_text("h1").startswith(link.inner_text())
        assert lesson.locator("article a[href*='installing']").count() == 1
        assert lesson.locator("#solution-1 details:not([open])").count() == 1


def test_on_a_phone_the_panels_of_a_plot_stand_one_under_the_other(read):
    for width, distinct in ((390, 3), (1280, 1)):
        panels = read("notebooks/primer.html", width).locator(".panels").first.locator("img").all()
        assert len({round(panel.bounding_box()["y"]) for panel in panels}) == distinct


@pytest.mark.parametrize(
    "name",
    [
        "docs/theory/baselines.html",
        "docs/scoring.html",
        "docs/api/seisquiet.methods.structure_oriented.html",
        *(f"notebooks/{name}.html" for name in catalogue.notebook_names()),
    ],
)
def test_on_a_phone_no_equation_name_or_signature_is_cut_off(read, name):
    cut = read(name, 390).evaluate("""() => [
        ...document.querySelectorAll("article :is(div.math math *, p > code, dt.sig span)"),
    ].filter((part) => part.getBoundingClientRect().right > innerWidth)
     .map((part) => part.textContent)""")
    assert cut == []


def test_a_claim_that_ran_on_a_stand_in_is_not_shown_to_hold_or_fail(read):
    claims = read("report/opt2020.html").locator(".claim", has_text="which decides nothing")
    assert set(claims.locator(".tag").all_inner_texts()) == {"not comparable"}


def test_the_gallery_does_not_end_a_caption_at_an_abbreviation(read):
    assert "by eq. 14" in read("figures.html").inner_text("#opt2020 figcaption")
