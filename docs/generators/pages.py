"""Gather the site's pages in one folder, each at the place that it has in the repository.

So a link between two pages is the same in the site and in the repository.
"""

import re
import shutil
from pathlib import Path

import jupytext
from nbformat.v4 import new_markdown_cell

from ...core.sources import ROOT
from ...workflow import catalogue, layout
from ...workflow.reporting import gallery
from . import results

_FILES = "numbers.csv", "figures", "comparisons", "tables"  # The report links to these results.
_LINK = re.compile(r"\]\(((?!https?:)[^)#\s]+)")
_WAYS_IN = """
- **[Read the report](report.html)**, with each published number beside ours, or see [every
figure](figures.html).
- **[Denoise a file](docs/tutorials/denoise.md)**, or [take the course](docs/teaching.md).
"""
_HOW_TO_RUN = """```{{tip}}
To run this lesson yourself, [install seisquiet](../docs/installing.md) and type `make notebooks`,
or <a href="{name}.ipynb" download>download it</a>. [The course](../docs/teaching.md) lists its
aims.
```"""


def _contents() -> dict[str, list[str]]:
    """The pages under each page. Those under the front page stand in the header."""

    def manual(names: str) -> list[str]:
        return [f"docs/{name}" for name in names.split()]

    return {
        "index": manual("tutorials/index manual theory/index results teaching reference"),
        "docs/tutorials/index": manual(
            "installing tutorials/denoise tutorials/check tutorials/score"
        ),
        "docs/manual": manual(
            "denoising auto methods files viewer large-surveys scoring speed limits"
        ),
        "docs/theory/index": [
            f"docs/theory/{name}"
            for name in ("adaptive", "streaming", "plane-wave", "auto", "baselines")
        ],
        "docs/results": [
            "report",
            *(f"report/{name}" for name in catalogue.paper_names()),
            *("figures", "report/rematch", "report/judging", "docs/checking"),
        ],
        "docs/teaching": [f"notebooks/{name}" for name in catalogue.notebook_names()],
        "docs/reference": [
            *manual("api glossary paper-yaml architecture"),
            "CONTRIBUTING",
            "CHANGELOG",
        ],
    }


def gather(pages: Path, files: Path) -> None:
    """Fill the folders of ``pages`` and of other ``files``. The current folder has a whole run.

    The results and the README's findings are written again from that run, so that no two pages of
    the site disagree.
    """
    skipped = shutil.ignore_patterns("generators", "static", "templates", "conf.py", "__pycache__")
    shutil.copytree(ROOT / "docs", pages / "docs", ignore=skipped)
    for name in ("CHANGELOG.md", "CONTRIBUTING.md", "CITATION.cff", "README.md"):
        shutil.copyfile(ROOT / name, pages / name)
    results.write_pages(pages, in_the_site=True)
    front = (pages / "README.md").rename(pages / "index.md")
    front.write_text(front.read_text("utf-8").replace("\n## ", f"{_WAYS_IN}\n## ", 1), "utf-8")
    for page in list(pages.rglob("*.md")):
        _link_within_the_site(page, pages)
    _add_the_report(pages, files)
    _add_the_lessons(pages, files)
    for parent, children in _contents().items():
        listed = "".join(f"/{child}\n" for child in children)
        with (pages / f"{parent}.md").open("a", encoding="utf-8") as page_file:
            page_file.write(f"\n```{{toctree}}\n:hidden:\n{listed}```\n")


def _link_within_the_site(page: Path, pages: Path) -> None:
    """Lead a link to a lesson's source to that lesson, and one to other code to a page of it."""

    def changed(link: re.Match[str]) -> str:
        target = (page.parent / link[1]).resolve().relative_to(pages.resolve())
        if target.name == "notebook.py":
            return f"](/notebooks/{target.parent.name}.ipynb"
        if target.name == "README.md":
            return "](/index.md"
        if target.suffix != ".py":
            return link[0]
        shown = pages / "code" / target.with_suffix(".md")
        shown.parent.mkdir(parents=True, exist_ok=True)
        code = (ROOT / target).read_text("utf-8")
        text = f"---\norphan: true\nnosearch: true\n---\n# {target}\n\n````python\n{code}````\n"
        shown.write_text(text, "utf-8")
        return f"](/{shown.relative_to(pages).as_posix()}"

    page.write_text(_LINK.sub(changed, page.read_text("utf-8")), "utf-8")


def _add_the_report(pages: Path, files: Path) -> None:
    run = Path(layout.RESULTS)
    shutil.copytree(run / "report", pages / "report")
    shutil.copy(layout.REPORT, pages)
    gallery.write(pages / Path(layout.GALLERY).name, with_report=True)
    files.mkdir()
    for name in _FILES:
        (shutil.copytree if (run / name).is_dir() else shutil.copyfile)(run / name, files / name)
    folder = layout.path(layout.REMATCH_CHART, version="small").parent
    shutil.copytree(folder, files / folder.relative_to(run))


def _add_the_lessons(pages: Path, files: Path) -> None:
    for folder in (pages, files):
        (folder / "notebooks").mkdir()
    for name in catalogue.notebook_names():
        shutil.copy(layout.path(layout.NOTEBOOK, name=name), files / "notebooks")
        lesson = jupytext.read(layout.path(layout.SOLVED_NOTEBOOK, name=name))
        lesson.cells.insert(1, new_markdown_cell(_HOW_TO_RUN.format(name=name)))
        jupytext.write(lesson, pages / "notebooks" / f"{name}.ipynb")
