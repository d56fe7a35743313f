"""Build the site in ``build/site``: the manual, the API, the report and the lessons.

The report is built again with no field data, since that may not be redistributed. The run starts
from a copy of any finished one, so only what depends on the field data is repeated.
"""

import contextlib
import html.parser
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

from ...core.errors import InputError
from ...core.sources import ROOT
from ...workflow import catalogue
from ...workflow.store import read_json
from . import pages

BUILD = ROOT / "build"
_RUN, SITE = BUILD / "site-run", BUILD / "site"
_PAGES, _FILES = BUILD / "site-pages", BUILD / "site-files"


def run() -> None:
    """Build the site, and refuse it if a link is broken."""
    _run_without_field_data()
    for folder in (_PAGES, _FILES, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    with contextlib.chdir(_RUN):
        pages.gather(_PAGES, _FILES)
    # The tutorials call the command seisquiet, which lies beside this Python.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    options = ["--fail-on-warning", "--quiet", "--conf-dir", str(ROOT / "docs")]
    options += ["--doctree-dir", str(_PAGES / ".doctrees")]
    command = [sys.executable, "-m", "sphinx", *options, str(_PAGES), str(SITE)]
    subprocess.run(command, env=os.environ | {"PATH": path}, check=True)
    if faults := broken_links(SITE):
        raise InputError(f"the site has {len(faults)} broken links, such as {faults[0]}; fix them")
    print(f"The site is in {SITE}. To read it: python -m http.server --directory {SITE}")


def _run_without_field_data() -> None:
    empty = _RUN / "no-field-data"
    if not _RUN.exists():
        for name in ("results", ".snakemake"):
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, _RUN / name)
    empty.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "seisquiet.cli", "reproduce"]
    subprocess.run(command, cwd=_RUN, env=os.environ | {"SEISQUIET_DATA": str(empty)}, check=True)
    for name, dataset in catalogue.datasets().items():
        record = _RUN / "results" / "data" / f"{name}.json"
        if dataset.field and "STAND-IN: generated" not in str(read_json(record)):
            raise InputError(f"{record} is of field data; delete {_RUN}, and run this again")


class _Page(html.parser.HTMLParser):
    """A page's anchors, the addresses that it links to, and those that it loads."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors, self.links, self.loads = set[str](), list[str](), list[str]()
        self.feed(re.sub(r'"data:[^"]*"', '"data:,"', path.read_text("utf-8")))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self.anchors.add(given.get("id", ""))
        found = self.links if tag == "a" else self.loads
        found += [given[name] for name in ("href", "src") if name in given]


def broken_links(site: Path) -> list[str]:
    """The links that lead nowhere, and all that a page would load from outside the site.

    Sphinx checks neither the report's links nor what is loaded.
    """
    paths = (path for path in site.rglob("*.html") if "_static" not in path.parts)
    read = {path.resolve(): _Page(path) for path in paths}
    faults = []
    for path, page in read.items():
        for address in (*page.links, *page.loads):
            parts = urlsplit(address)
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            if parts.scheme or parts.netloc:
                is_sound = parts.scheme == "data" or address not in page.loads
            else:
                anchors = read[target].anchors if target in read else {""}
                is_sound = target.exists() and unquote(parts.fragment) in anchors
            if not is_sound:
                faults.append(f"{address} in {path.relative_to(site.resolve())}")
    return faults


if __name__ == "__main__":
    try:
        run()
    except (InputError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
