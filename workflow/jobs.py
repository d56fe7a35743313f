"""What the jobs of each rule depend on: the results that they read, their YAML and their code.

Each function here takes a job's wildcards. ``@Job`` turns it into the three things that a rule asks
for: ``results``, ``changes`` and ``stamp``.
"""

import functools
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from snakemake.io import ancient

from ..core.errors import InputError, check_known
from ..core.sources import ROOT, code, digest
from . import catalogue, layout, stamps
from .field import folder, locate
from .rematch.design import design
from .rematch.entries import known_entry
from .reporting.provenance import commit
from .results import files_of, own_files
from .schema import Experiment, Spec
from .tuning import record

_DISPLAY = {"label", "axes", "clip", "slices"}  # These keys of a data set change no sample.
_JUDGING = {"draws", "judged_on", "tuned_on", "swept_on"}  # Nor do these.
_TEMPLATES = sorted([*ROOT.glob("workflow/reporting/templates/*"), *ROOT.glob("viewer/assets/*")])


class Needs(NamedTuple):
    """A job reads these ``files``, runs the ``code`` of these names, and has these ``settings``."""

    files: Sequence[Path] = ()
    code: Sequence[str | None] = ()
    settings: Sequence[object] = ()


@dataclass(frozen=True)
class Job:
    """The jobs of one rule. Snakemake calls each method with a job's wildcards."""

    needs: Callable[..., Needs]
    fixed: tuple[Any, ...] = ()

    def given(self, *fixed: Any) -> "Job":
        """The jobs whose function gets these arguments before any wildcards."""
        return Job(self.needs, fixed)

    def results(self, wildcards: Iterable[str] = ()) -> list[str]:
        """The files that the job reads, where the YAML decides which."""
        return _worked_out(self.needs, *self.fixed, *wildcards)[0]

    def stamp(self, wildcards: Iterable[str]) -> list[str]:
        """The file in which the job records its digest, and that digest."""
        words = [*self.fixed, *wildcards]
        # A batch is known by its first member, which is its second word.
        name = "/".join([self.needs.__name__, *[w for w in words if isinstance(w, str)][:2]])
        return [layout.STAMP.format(job=name), _worked_out(self.needs, *words)[1]]

    def changes(self, wildcards: Iterable[str]) -> Any:
        """An input that is newer than the job's outputs, unless its stamp shows them current."""
        file, expected = self.stamp(wildcards)
        start = str(stamps.START_OF_RUN)
        return ancient(start) if stamps.is_current(Path(file), expected) else start


@functools.cache  # It is done once, before the job runs, so an edit meanwhile reruns it next time.
def _worked_out(needs: Callable[..., Needs], *arguments: Any) -> tuple[list[str], str]:
    """The job's files, and a digest of their names, its settings and all the code it imports."""
    found = needs(*arguments)
    files = [str(file) for file in found.files]
    texts = [
        each.model_dump_json(exclude_defaults=True) if isinstance(each, Spec) else each
        for each in found.settings
    ]
    return files, digest(code(*filter(None, found.code)), files, texts)


def checked(config: Mapping[str, Any]) -> bool:
    """Check every paper and the config before any job starts, and say whether that is ``full``.

    A fault gets one line and a non-zero exit. Snakemake would add a traceback.
    """
    try:
        check_known(config, ["full"], "--config has no key")
        full = str(config.get("full", False)).lower()
        if full not in ("true", "false"):
            raise InputError(f"--config full is {full}; give true or false")
        for name in catalogue.paper_names():
            catalogue.validate(name)
        catalogue.datasets()
        design()
    except InputError as error:
        print(f"seisquiet: {error}", file=sys.__stderr__, flush=True)
        os._exit(1)
    if os.environ.get("SEISQUIET_DATA") and not folder().is_dir():
        warning = f"SEISQUIET_DATA is {folder()}, which is not a folder; using stand-ins"
        print(f"seisquiet: {warning}", file=sys.__stderr__)
    return full == "true"


def shown(*papers: str) -> list[Path]:
    """The figures and tables of these papers."""
    files: list[Path] = []
    for name in papers:
        paper = catalogue.paper(name)
        files += [layout.figure(name, number) for number in paper.figures]
        files += [layout.path(layout.TABLE_JSON, paper=name, number=n) for n in paper.tables]
    return files


def shape_of(full: bool, name: str) -> tuple[int, ...]:
    """A model's shape, which is the shrunk one unless the config says ``full``."""
    dataset = catalogue.dataset(name)
    return dataset.shape if full else dataset.shrunk_to or dataset.shape


@Job
def model(full: bool, name: str) -> Needs:
    return Needs([], ["workflow.steps.model", catalogue.dataset(name).model], shape_of(full, name))


@Job
def noise(name: str) -> Needs:
    return Needs([], ["workflow.steps.noise"], [_what_makes(name)])


@Job
def field(name: str) -> Needs:
    """When the field file arrives, the list of files changes, and so the job reruns."""
    return Needs(_field_files(name), ["workflow.steps.field"], [_what_makes(name)])


@Job
def experiment(paper: str, *names: str) -> Needs:
    specs = _specs(paper, names)
    own = {file for name in names for file in own_files(paper, name)}
    return Needs(
        [file for file in _read_by(paper, specs) if file not in own],
        ["workflow.steps.experiment", *_called(specs)],
        [names, *(spec.model_dump(exclude={"label", "sources"}) for spec in specs)],
    )


@Job
def draws(paper: str, data: str) -> Needs:
    """A model's experiments are run again. Those on field data are only read."""
    drawn = catalogue.paper(paper).drawn()
    check_known([data], drawn, f"{paper} compares nothing on")
    curves, dataset = catalogue.paper(paper).curves_on(data), catalogue.dataset(data)
    specs = _specs(paper, [*drawn[data], *(curve.of for curve in curves.values())])
    if dataset.field:
        files = files_of(paper, [data, *drawn[data]])
    else:
        files = [layout.path(layout.MODEL, name=data), *_read_by(paper, specs)]
    settings = [
        drawn[data],
        dataset.model_dump(exclude=_DISPLAY),
        *specs,
        [*curves],
        *curves.values(),
    ]
    return Needs(files, ["workflow.steps.draws", *_called(specs)], settings)


@Job
def tuned(data: str, *methods: str) -> Needs:
    names = ["workflow.steps.tuned", *(f"methods.{name}" for name in methods)]
    dataset = catalogue.dataset(data).model_dump(exclude=_DISPLAY)
    return Needs([], names, [dataset, methods, *(record.read(data, name) for name in methods)])


@Job
def ledger(name: str) -> Needs:
    paper = catalogue.paper(name)
    entries = [each for contest in paper.contests for each in paper.entries(contest).values()]
    files = {*_read_by(name, paper.judged()), *files_of(name, [*entries, *paper.swept_data()])}
    files |= {*_curves(name), *_of_contests(name, layout.TUNED)}
    return Needs(sorted(files), ["workflow.judging.ledger"], [paper])


@Job
def comparisons(name: str) -> Needs:
    paper = catalogue.paper(name)
    models = [layout.path(layout.MODEL, name=contest.data) for contest in paper.contests]
    files = [*models, *_curves(name), *_of_contests(name, layout.TUNED_RESULT)]
    shown = [*paper.swept_data(), *(contest.data for contest in paper.contests)]
    labels = [paper.label(curve.of) for curve in paper.curves.values()]
    settings = [labels, *paper.contests, *(paper.datasets[data] for data in shown)]
    return Needs(files, ["workflow.reporting.comparisons"], settings)


@Job
def numbers() -> Needs:
    return Needs([], ["workflow.reporting.numbers"], catalogue.paper_names())


@Job
def figure(name: str, *numbers: str) -> Needs:
    """The figures, the data sets whose axes and clips they use, and any numbers that they mark."""
    paper = catalogue.paper(name)
    check_known(numbers, [f"{number:02d}" for number in paper.figures], f"{name} has no figure")
    figures = [paper.figures[int(number)] for number in numbers]
    marked = paper.numbers if any(p.published for f in figures for p in f.panels) else []
    datasets = (paper.dataset(reference) for each in figures for reference in each.references())
    settings = [paper.authors, numbers, *figures, *marked, *datasets]
    return Needs(_read_by(name, figures), ["workflow.reporting.figure"], settings)


@Job
def table(name: str, number: str) -> Needs:
    paper = catalogue.paper(name)
    check_known([number], [*map(str, paper.tables)], f"{name} has no table")
    parts = [paper.tables[int(number)], *paper.numbers_of(int(number))]
    return Needs(_read_by(name, parts), ["workflow.reporting.table"], [paper.authors, *parts])


@Job
def gallery() -> Needs:
    names = catalogue.paper_names()
    settings = [_templates(), *map(catalogue.paper, names)]
    return Needs(shown(*names), ["workflow.reporting.gallery"], settings)


@Job
def paper_page(name: str) -> Needs:
    paper = catalogue.paper(name)
    # The page's viewer and settings come from the experiments themselves, and not their draws.
    sources = {r.partition(".")[0] for each in paper.figures.values() for r in each.references()}
    files = sorted({*_read_by(name, list(paper.figures.values())), *files_of(name, sources)})
    return Needs([*files, *shown(name)], ["workflow.reporting.paper_page"], [_templates(), paper])


@Job
def notebook(name: str) -> Needs:
    has_field_line = name == "practice" and locate("xline") is not None
    settings: list[object] = [has_field_line]
    if name in catalogue.paper_names():  # Its lesson ends with scores.
        contests = catalogue.paper(name).contests
        settings += [catalogue.dataset(contest.data) for contest in contests]
        settings += [_known_settings(c.data, method) for c in contests for method in c.methods]
    return Needs([], ["workflow.reporting.notebook", f"papers.{name}.notebook"], settings)


@Job
def report() -> Needs:
    return Needs([], ["workflow.reporting.report"], [_templates(), commit()])


@Job
def trials(version: str, name: str) -> Needs:
    own = _rematch_jobs(version)[name]
    pairs = sorted({(trial.model, method) for trial in own for method, _ in own[trial]})
    names = [n for data, m in pairs for n in (catalogue.dataset(data).model, f"methods.{m}")]
    known = [(catalogue.dataset(data), _known_settings(data, m)) for data, m in pairs]
    return Needs([], ["workflow.rematch.trials", *names], [own, known])


@Job
def field_trials() -> Needs:
    chosen = design().field
    names = ["workflow.rematch.field_trials", *(f"methods.{name}" for name in chosen.methods)]
    return Needs(_field_files(*chosen.files), names, chosen.methods)


@Job
def rematch_summary(version: str) -> Needs:
    names = _rematch_jobs(version)
    files = [layout.path(layout.TRIAL_SCORES, version=version, job=name) for name in names]
    records = [record.read(*entrant) for entrant in catalogue.searched()]
    return Needs(files, ["workflow.rematch.summary"], [design().family, *records])


@functools.cache
def _rematch_jobs(version: str) -> dict[str, Any]:
    return design().jobs(version)


@functools.cache
def _templates() -> str:
    return digest(_TEMPLATES)


def _known_settings(data: str, method: str) -> list[object]:
    entries = known_entry(data, method, "paper"), known_entry(data, method, "clean")
    return [entry[1:] for entry in entries if entry]


def _curves(paper: str) -> list[Path]:
    swept = catalogue.paper(paper).swept_data()
    return [layout.path(layout.CURVES, paper=paper, name=data) for data in swept]


def _of_contests(paper: str, pattern: str) -> list[Path]:
    contests = catalogue.paper(paper).contests
    return [layout.path(pattern, name=c.data, method=m) for c in contests for m in c.methods]


def _what_makes(data: str) -> dict[str, Any]:
    return catalogue.dataset(data).model_dump(exclude=_DISPLAY | _JUDGING)


def _field_files(*names: str) -> list[Path]:
    return [file for file in map(locate, names) if file]


def _specs(paper: str, names: Iterable[str]) -> list[Experiment]:
    experiments = catalogue.paper(paper).experiments
    check_known(names, experiments, f"{paper} has no experiment")
    return [experiments[name] for name in names]


def _called(specs: Sequence[Experiment]) -> list[str | None]:
    return [name for s in specs for name in (s.function, s.method and f"methods.{s.method}")]


def _read_by(paper: str, parts: Sequence[Spec]) -> list[Path]:
    """The files that these parts of a paper refer to."""
    return files_of(paper, (reference for part in parts for reference in part.references()))
