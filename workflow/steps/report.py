"""Write the report: one page that holds everything, and works offline."""

import os
import platform
from importlib.metadata import version
from typing import Any

from .. import catalogue, summary
from ..exhibits import Exhibits
from ..ledger import VERDICTS
from ..listings import functions_behind, listing
from ..provenance import commit
from ..rendering import render, slug
from ..store import RESULTS, Results, method_label, read_json
from ..terms import TERMS, TUNING
from ..timing import processor

_PACKAGES = ("seisquiet", "numpy", "scipy", "numba", "matplotlib", "snakemake", "curvelets")


def run() -> None:
    """Save ``report.html``."""
    papers, exhibits = summary.chapters(), Exhibits()
    for chapter in papers:
        results = Results(chapter["name"])
        chapter |= {"figures": _figures(results, exhibits), "settings": _settings(results)}
        chapter["tally"] = [*summary.tally([chapter]), summary.losses(chapter)]
        chapter |= _placed_claims(chapter)
    rows = [row for chapter in papers for row in chapter["rows"]]
    shown = [*rows, *(figure for chapter in papers for figure in chapter["figures"])]
    rematch = RESULTS / "rematch" / "small"
    render(
        "report.html.jinja",
        RESULTS / "report.html",
        papers=papers,
        rows=rows,
        exhibits=exhibits.packed(),
        listings=[listing(name) for name in sorted({n for each in shown for n in each["code"]})],
        verdicts=VERDICTS,
        terms=TERMS,
        tally=summary.tally(papers),
        count_columns=summary.COUNT_COLUMNS,
        counts=summary.counts(papers),
        blind_test=summary.blind_test(papers),
        tuning=TUNING,
        contest_columns=summary.CONTEST_COLUMNS,
        contests=summary.contests(papers),
        tuned_settings=_tuned_settings(papers),
        field_absent=any(f["status"] == "not tested" for p in papers for f in p["findings"]),
        rematch=read_json(rematch / "summary.json") | {"folder": rematch},
        notebooks=catalogue.notebook_names(),
        commit=commit(),
        machine=_machine() | {package: version(package) for package in _PACKAGES},
    )


def _placed_claims(chapter: summary.Chapter) -> dict[str, Any]:
    """Give each row its place in the page. Returns each item's claims, and the text's."""
    name, paper = chapter["name"], chapter["paper"]
    items = [f"Figure {n}" for n in paper.figures] + [f"Table {n}" for n in paper.tables]
    claims: dict[str, list[summary.Row]] = {item: [] for item in items}
    item_sources = {f"Figure {each['number']}": each["sources"] for each in chapter["figures"]}
    in_text: list[summary.Row] = []
    specs = enumerate(paper.claims, start=1)
    for row in chapter["rows"]:
        row["failed"] = row["verdict"] == "not replicated" or row["outcome"] == "fails"
        row["item_anchor"] = f"{name}-{slug(row['item'])}" if row["item"] in items else ""
        row["anchor"], row["code"] = row["item_anchor"] or name, []
        if row["kind"] in ("claim", "untestable"):
            number, claim = next(specs)
            row["anchor"] = row["id"] = f"{name}-claim-{number}"
            row["code"] = functions_behind(paper, claim.references())
            row["sources"] = row["sources"] or item_sources.get(row["item"], [])
            row["sides"] = (claim.of, claim.against) if claim.of else ("Ours", "Against")
            claims.get(row["item"], in_text).append(row)
    return {"claims": claims, "in_text": in_text}


def _figures(results: Results, exhibits: Exhibits) -> list[dict[str, Any]]:
    paper, described = results.paper, []
    for number, figure in paper.figures.items():
        names = list(dict.fromkeys(r.split(".")[0] for r in figure.references()))
        cited = [figure, *(paper.experiments[name] for name in names if name in paper.experiments)]
        described.append(
            {
                "number": number,
                "path": RESULTS / "figures" / results.name / f"fig{number:02d}.png",
                "caption": results.format(figure.caption),
                "names": names,
                "code": functions_behind(paper, names),
                "opens": exhibits.add(results, figure),
                "sources": paper.links(source for part in cited for source in part.sources),
            }
        )
    return described


def _tuned_settings(papers: list[summary.Chapter]) -> list[list[str]]:
    found = {
        (row["data"], method_label(row[role])): _text(settings)
        for paper in papers
        for row in paper["contests"]
        for role, settings in zip(("proposed", "baseline"), row["settings"], strict=True)
    }
    return [[*key, settings] for key, settings in found.items()]


def _settings(results: Results) -> list[list[Any]]:
    """Name, input, what ran, how, and its recipe, for each data set in use and each experiment."""
    paper = results.paper
    parts = [*paper.experiments.values(), *paper.figures.values()]
    used = {reference.split(".")[0] for part in parts for reference in part.references()}
    rows: list[list[Any]] = []
    for name, data in paper.datasets.items():
        if name in used:
            source = data.field.path if data.field else data.model or ""
            made = {
                "shape": data.shape,
                "noise": data.noise and data.noise.model_dump(),
                "clip": data.clip,
            }
            remarks = results.remarks([name], "stand_in", "shrunk", "rebuilt")
            rows.append([name, "", source, " ".join([_text(made) + ".", *remarks]), []])
    for name, run in paper.experiments.items():
        settings = results[f"{name}.settings"] if run.trace_norm else run.settings
        how = (
            settings
            | {"patches": run.patches and run.patches.model_dump()}
            | run.inputs
            | run.options
        )
        what = " through ".join(filter(None, [run.method, run.function]))
        rows.append(
            [name, run.data or "", what, _text(how) or "its defaults", paper.links(run.sources)]
        )
    return rows


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(
            f"{k}=({_text(v)})" if isinstance(v, dict) else f"{k}={_text(v)}"
            for k, v in value.items()
            if v is not None
        )
    return f"{value:g}" if isinstance(value, float) else str(value)


def _machine() -> dict[str, str]:
    return {
        "processor": f"{processor()}, {os.cpu_count()} cores",
        "system": f"{platform.system()} {platform.machine()}",
        "Python": platform.python_version(),
    }
