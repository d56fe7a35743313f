"""The results that the repository keeps: a page, its pictures, and every verdict."""

import csv
import sys
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from ... import figures
from ...core.errors import InputError
from ...methods import auto, snr
from ...workflow import catalogue, layout
from ...workflow.labels import method_label
from ...workflow.reporting import summary
from ...workflow.reporting.rendering import render
from ...workflow.reporting.tabulate import escape, markdown, write_csv
from ...workflow.results import Results
from . import markers

_PAGE, _README, _PICTURES = Path("docs/results.md"), Path("README.md"), Path("docs/images")
_VERDICTS = Path("docs/verdicts.csv")
_DRIFT = 0.02  # An SNR may move by this many dB from one machine to another.

Verdicts = dict[
    tuple[str, str], tuple[str, str]
]  # For a paper and a subject: a verdict and an SNR.


def run(action: str) -> None:
    """``write`` all of it from a finished run, or ``check`` that the verdicts are that run's."""
    papers = _chapters()
    fresh = {(paper["name"], s): (v, value) for paper in papers for s, v, value in _verdicts(paper)}
    if action == "check":
        with _VERDICTS.open(encoding="utf-8", newline="") as file:
            check_drift({(p, s): (v, value) for p, s, v, value in [*csv.reader(file)][1:]}, fresh)
        return
    if any(verdict == "not tested" for verdict, _ in fresh.values()):
        raise InputError("this run lacked the field data; run `seisquiet fetch` and try again")
    write_csv(_VERDICTS, ["paper", "subject", "verdict", "snr"], ([*k, *fresh[k]] for k in fresh))
    write_pages(Path(), in_the_site=False)
    _write_pictures(papers)


def write_pages(root: Path, in_the_site: bool) -> None:
    """Write the page of results under ``root``, and the findings in its README."""
    papers = _chapters()
    helpers = {"table": markdown, "escape": escape, "is_counted": summary.is_counted}
    render("results.md.jinja", root / _PAGE, papers=papers, in_the_site=in_the_site, **helpers)
    markers.rewrite(root / _README, "verdicts", _headlines(papers))


def _chapters() -> list[summary.Chapter]:
    return summary.chapters([layout.path(layout.LEDGER, paper=n) for n in catalogue.paper_names()])


def check_drift(kept: Verdicts, fresh: Verdicts) -> None:
    """Refuse kept verdicts or SNRs that are not the fresh ones, where this run could test them."""
    for key in {**kept, **fresh}:
        (before, old), (after, new) = (each.get(key, ("absent", "")) for each in (kept, fresh))
        has_moved = abs(float(old or 0) - float(new or 0)) > _DRIFT
        if after != "not tested" and (before != after or has_moved):
            raise InputError(
                f"{_VERDICTS} has {before} {old} for {': '.join(key)}, but this run {after} {new}; "
                "if that is meant, run `make results-page` and commit it"
            )


def _verdicts(paper: summary.Chapter) -> Iterator[tuple[str, str, str]]:
    """Each subject with its verdict and any SNR. Those on costs vary from run to run."""
    yield "our account", "holds" if paper["account_holds"] else "fails", ""
    for row in (row for row in paper["rows"] if row["evidence"] != "costs"):
        is_claim = row["kind"] in ("claim", "untestable")
        about = (
            [row["statement"]] if is_claim else [row[k] for k in ("dataset", "method", "quantity")]
        )
        verdict = row["outcome"] or row["verdict"]
        value = row["ours"] if not is_claim and row["quantity"].startswith("SNR") else ""
        is_generated = "STAND-IN: generated" in row["note"]
        yield ", ".join([row["item"], *about]), "not tested" if is_generated else verdict, value
    for finding in paper["findings"]:
        yield finding["title"], finding["status"], ""
    for line in paper["contests"]:
        yield "{data}, tuned {proposed} and {baseline}".format(**line), line["standing"], ""


def _headlines(papers: list[summary.Chapter]) -> str:
    """Each paper's sentence, and the first published SNR of each result."""
    firsts: dict[str, list[str]] = {}
    for paper in papers:
        for row in paper["rows"]:
            if row["kind"] == "number" and row["result"] and row["quantity"].startswith("SNR"):
                data, method = catalogue.dataset(row["dataset"]).label, method_label(row["method"])
                cells = [row[key] for key in ("published", "ours", "verdict")]
                firsts.setdefault(row["result"], [paper["authors"], data, method, *cells])
    sentences = "".join(f"- **{p['authors']}.** {p['account']['summary']}\n" for p in papers)
    columns = ["Paper", "Model", "Method", "Published SNR (dB)", "Our SNR (dB)", "Verdict"]
    return f"{sentences}\n{markdown(columns, firsts.values())}"


def _write_pictures(papers: list[summary.Chapter]) -> None:
    """No account's figure shows field data, which we may not redistribute."""
    _PICTURES.mkdir(parents=True, exist_ok=True)
    for paper in papers:
        name = paper["name"]
        _shrink(layout.figure(name, paper["paper"].account.figure), f"{name}.jpg", 760)

    results, data = Results("apf2015"), catalogue.dataset("sigmoid")
    clean, noisy = results["sigmoid.clean"], results["sigmoid.input"]
    panels = {
        "Noisy input": noisy,
        "Adaptive prediction filter": results["sigmoid_apf.result"],
        "auto": auto(noisy),
    }
    with figures.canvas(1, 3, size=(3.4, 2.7)) as (figure, axes):
        for ax, (label, section) in zip(axes, panels.items(), strict=True):
            title = f"{label}: SNR {snr(clean, section):.1f} dB"
            figures.section(ax, section, data.axes, clip=data.clip, title=title)
            ax.label_outer()
        figures.save(figure, Path(layout.RESULTS, "before-after.png"))
    _shrink(Path(layout.RESULTS, "before-after.png"), "before-after.jpg", 1122)


def _shrink(source: Path, name: str, width: int) -> None:
    with Image.open(source) as image:
        image.thumbnail((width, 2 * width))
        image.convert("RGB").save(_PICTURES / name, quality=80, optimize=True)


if __name__ == "__main__":
    try:
        run(sys.argv[1])
    except InputError as error:
        sys.exit(str(error))
