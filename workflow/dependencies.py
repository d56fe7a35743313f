"""What each job of the Snakefile depends on: the results that it reads, its YAML and its code.

A job reruns when one of its ``files`` is newer than its output, or when its ``digest`` changes.
That covers the job's own part of the YAML, and every source file that its code imports.
"""

import functools
import hashlib
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..core.errors import InputError, check_known
from ..core.sources import ROOT, code
from . import catalogue, field
from .rematch.design import design
from .schema import Experiment, Spec
from .store import RESULTS, Results, figure_file, tuned_file
from .tuning import record

_DISPLAY = {"label", "axes", "clip", "slices"}  # These keys of a data set change no sample.
_JUDGING = {"draws", "judged_on", "tuned_on"}  # Nor do these.
_TEMPLATES = [*ROOT.glob("workflow/reporting/templates/*"), *ROOT.glob("viewer/assets/*")]
_BATCH = 4  # One job draws up to this many figures, as starting it costs as much as drawing one.


class Needs(NamedTuple):
    files: list[str]
    digest: str


def needing(files: Iterable[str | Path], names: Iterable[str | None], *settings: object) -> Needs:
    """The needs of a job that reads these files, runs the named code, and has these settings."""
    sources = [Path(file).read_bytes() for file in code(*filter(None, names))]
    texts = [
        s.model_dump_json(exclude_defaults=True) if isinstance(s, Spec) else s for s in settings
    ]
    return Needs(
        [*map(str, files)], hashlib.sha256(repr([texts, sources]).encode()).hexdigest()[:16]
    )


class Dependencies:
    """Every paper, validated before any job starts. Most methods give the needs of one rule.

    Snakemake calls those with a job's wildcards, through ``files`` and ``digest``.
    """

    def __init__(self, config: Mapping[str, Any]) -> None:
        check_known(config, ["full"], "--config has no key")
        full = str(config.get("full", False)).lower()
        if full not in ("true", "false"):
            raise InputError(f"--config full is {full}; give true or false")
        self.full = full == "true"
        self.papers = {name: catalogue.validate(name) for name in catalogue.paper_names()}
        self.datasets = catalogue.datasets()
        # Needs are worked out once, before the job runs, so an edit meanwhile reruns it next time.
        self._of = functools.cache(lambda rule, *words: getattr(self, rule)(*words))
        self._rematch = functools.cache(design().jobs)
        if os.environ.get("SEISQUIET_DATA") and not field.folder().is_dir():
            warning = f"SEISQUIET_DATA is {field.folder()}, which is not a folder; using stand-ins"
            print(f"seisquiet: {warning}", file=sys.stderr)

    @classmethod
    def or_exit(cls, config: Mapping[str, Any]) -> Self:
        """The plan, or one line and a non-zero exit. Snakemake would add a traceback."""
        try:
            return cls(config)
        except InputError as error:
            print(f"seisquiet: {error}", file=sys.stderr, flush=True)
            os._exit(1)

    def files(self, *rule: str) -> Any:
        return lambda wildcards: self._of(*rule, *wildcards).files

    def digest(self, *rule: str) -> Any:
        return lambda wildcards: self._of(*rule, *wildcards).digest

    def shown(self, *names: str) -> list[str]:
        """The figures and tables of these papers."""
        tables = (f"{RESULTS}/tables/{p}/table{n}.md" for p in names for n in self.papers[p].tables)
        return [*(str(figure_file(p, n)) for p in names for n in self.papers[p].figures), *tables]

    def shape(self, name: str) -> tuple[int, ...]:
        """The model's shape, which is the shrunk one unless the config says ``full``."""
        dataset = self.datasets[name]
        return dataset.shape if self.full else dataset.shrunk_to or dataset.shape

    def experiment_batches(self, name: str) -> list[list[str]]:
        """A paper's experiments, in groups on one data set that are all timed or all not.

        One stays alone if it is slow or large, if nothing reads it, or if it waits for another job.
        """
        paper, results = self.papers[name], Results(name)
        read = _files(name, [*paper.judged(), *paper.tables.values(), *paper.experiments.values()])
        groups: dict[object, list[str]] = {}
        for key, spec in paper.experiments.items():
            kind = key if spec.slow or spec.megabytes else (results.dataset_name(key), spec.timed)
            at_hand = results.files([*paper.datasets, *groups.get(kind, [])])
            joins = results.scores_file(key) in read and {*_files(name, [spec])} <= {*at_hand}
            groups.setdefault(kind if joins else key, []).append(key)
        return [*groups.values()]

    def figure_batches(self, paper: str) -> list[list[str]]:
        """The numbers of a paper's figures, in small groups that show one data set."""
        groups: dict[str | None, list[str]] = {}
        for number, figure in self.papers[paper].figures.items():
            data = Results(paper).dataset_name(figure.references()[0])
            groups.setdefault(data, []).append(f"{number:02d}")
        return [g[k : k + _BATCH] for g in groups.values() for k in range(0, len(g), _BATCH)]

    def model(self, name: str) -> Needs:
        return needing([], ["workflow.steps.model", self.datasets[name].model], self.shape(name))

    def data(self, step: str, name: str) -> Needs:
        """When a field file arrives, the list of files changes, and so the job reruns."""
        file = field.locate(name) if step == "field" else _model(name)
        settings = self.datasets[name].model_dump(exclude=_DISPLAY | _JUDGING)
        return needing(filter(None, [file]), [f"workflow.steps.{step}"], settings)

    def experiment(self, paper: str, *batch: str) -> Needs:
        specs, own = self._specs(paper, batch), Results(paper).files(batch)
        files = [file for file in _files(paper, specs) if file not in own]
        settings = (spec.model_dump(exclude={"label", "sources"}) for spec in specs)
        return needing(files, ["workflow.steps.experiment", *_called(specs)], *settings)

    def draws(self, paper: str, data: str) -> Needs:
        """A model's experiments are run again. Those on field data are only read."""
        check_known([data], drawn := self.papers[paper].drawn(), f"{paper} compares nothing on")
        specs, dataset = self._specs(paper, drawn[data]), self.datasets[data]
        files = [_model(data), *_files(paper, specs)]
        files = Results(paper).files([data, *drawn[data]]) if dataset.field else files
        names = "workflow.steps.draws", *_called(specs)
        return needing(files, names, drawn[data], dataset.model_dump(exclude=_DISPLAY), *specs)

    def tuned(self, data: str, *methods: str) -> Needs:
        names = "workflow.steps.tuned", *(f"methods.{name}" for name in methods)
        dataset = self.datasets[data].model_dump(exclude=_DISPLAY)
        return needing([_model(data)], names, dataset, *(record.read(data, m) for m in methods))

    def figure(self, name: str, *numbers: str) -> Needs:
        """The figures, the data sets whose axes and clips they use, and any numbers they mark."""
        paper = self.papers[name]
        figures = [paper.figures[int(number)] for number in numbers]
        marked = paper.numbers if any(p.published for f in figures for p in f.panels) else []
        datasets = (Results(name).dataset(r) for figure in figures for r in figure.references())
        settings = paper.authors, *figures, *marked, *datasets
        return needing(_files(name, figures), ["workflow.reporting.figure"], *settings)

    def table(self, name: str, number: str) -> Needs:
        paper = self.papers[name]
        check_known([number], [*map(str, paper.tables)], f"{name} has no table")
        parts = [paper.tables[int(number)], *paper.numbers_of(int(number))]
        return needing(_files(name, parts), ["workflow.reporting.table"], paper.authors, *parts)

    def ledger(self, name: str) -> Needs:
        paper = self.papers[name]
        tuned = [tuned_file(c.data, m) for c in paper.contests for m in (c.proposed, *c.baselines)]
        return needing(_files(name, paper.judged()) + tuned, ["workflow.judging.ledger"], paper)

    def page(self, module: str, *papers: str) -> Needs:
        """A page that this module of ``reporting`` writes, and that shows these papers."""
        settings = [file.read_bytes() for file in sorted(_TEMPLATES)], *map(self.papers.get, papers)
        return needing(self.shown(*papers), [f"workflow.reporting.{module}"], *settings)

    def notebook(self, name: str) -> Needs:
        has_field_line = name == "practice" and field.locate("xline") is not None
        return needing([], [f"papers.{name}.notebook"], self.page("notebook"), has_field_line)

    def trials(self, version: str, name: str) -> Needs:
        job = self._rematch(version)[name]
        pairs = sorted({(trial.model, method) for trial in job for method, _ in job[trial]})
        names = (name for data, m in pairs for name in (self.datasets[data].model, f"methods.{m}"))
        known = [
            (self.datasets[d], catalogue.paper_settings(d, m), record.read(d, m)) for d, m in pairs
        ]
        return needing([], ["workflow.rematch.trials", *names], job, known)

    def field_trials(self) -> Needs:
        files, methods = map(field.locate, design().field.files), design().field.methods
        names = "workflow.rematch.field_trials", *(f"methods.{name}" for name in methods)
        return needing(filter(None, files), names, methods)

    def rematch(self, version: str) -> Needs:
        files = [f"{RESULTS}/rematch/{version}/jobs/{name}.csv" for name in self._rematch(version)]
        files.append(f"{RESULTS}/rematch/field.csv")
        return needing(files, ["workflow.rematch.summary"], design().family)

    def _specs(self, paper: str, names: Iterable[str]) -> list[Experiment]:
        return [self.papers[paper].experiments[name] for name in names]


def _model(name: str) -> Path:
    return RESULTS / "models" / f"{name}.npy"


def _called(specs: Sequence[Experiment]) -> list[str | None]:
    return [name for s in specs for name in (s.function, s.method and f"methods.{s.method}")]


def _files(paper: str, parts: Sequence[Spec]) -> list[Path]:
    """The files in ``results/`` that these parts of a paper refer to."""
    return Results(paper).files(reference for part in parts for reference in part.references())
