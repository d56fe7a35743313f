"""The papers and their data sets. A paper is a folder of ``papers/`` with a ``paper.yaml``."""

import functools
import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..core.errors import InputError, check_known
from ..methods.registry import lookup
from .references import parsed
from .schema import Cited, Claim, Contest, Curve, DataSet, Experiment, Name, Paper, Spec
from .yaml_files import load_yaml

FOLDER = Path(__file__).parents[1] / "papers"
# Sections and cubes get these.
_MODERN_BASELINES = {2: ("fx_ssa", "structure_oriented"), 3: ("fxy_ssa", "structure_oriented")}
_GROUPS = "experiments", "curves", "figures", "tables", "numbers", "claims", "findings", "contests"


def paper_names() -> list[str]:
    """The papers' folder names, oldest first."""
    names = (path.parent.name for path in FOLDER.glob("*/paper.yaml"))
    return sorted(names, key=lambda name: name[-4:] + name)


def notebook_names() -> list[str]:
    """The folders that hold a ``notebook.py``: the primer, the papers', and the practice."""
    names = ["primer", *paper_names(), "practice"]
    return [name for name in names if (FOLDER / name / "notebook.py").exists()]


@functools.cache
def shared_datasets() -> dict[str, DataSet]:
    """The data sets that any paper may use."""
    return load_yaml(FOLDER / "datasets.yaml", dict[Name, DataSet])


@functools.cache
def paper(name: str) -> Paper:
    """A paper, with the shared data sets added to its own."""
    own = load_yaml(FOLDER / name / "paper.yaml", Paper)
    if clash := own.datasets.keys() & shared_datasets().keys():
        raise InputError(f"{name}/paper.yaml: the data set {min(clash)} exists already; rename it")
    return own.model_copy(update={"datasets": shared_datasets() | own.datasets})


def datasets() -> dict[str, DataSet]:
    """Every data set, shared or a paper's own."""
    found = dict(shared_datasets())
    for name in paper_names():
        for key, dataset in paper(name).datasets.items():
            if found.setdefault(key, dataset) != dataset:
                raise InputError(f"{name}/paper.yaml: another paper has the data {key}; rename it")
    return found


def dataset(name: str) -> DataSet:
    """One data set. The papers are read only if it is not a shared one."""
    return shared_datasets().get(name) or datasets()[name]


def entrants() -> list[tuple[str, str]]:
    """Each data set and method that some paper's contest tunes."""
    contests = (contest for name in paper_names() for contest in paper(name).contests)
    return list(dict.fromkeys((c.data, m) for c in contests for m in (c.proposed, *c.baselines)))


def searched() -> list[tuple[str, str]]:
    """Those, and on each of their data sets the baselines that today's papers expect."""
    models = dict.fromkeys(data for data, _ in entrants())
    added = [(data, m) for data in models for m in _MODERN_BASELINES[len(dataset(data).shape)]]
    return list(dict.fromkeys([*entrants(), *added]))


def function(dotted: str) -> Callable[..., Any]:
    """Import a function by its path within the package, such as ``synthetics.qdome``."""
    module, _, name = dotted.rpartition(".")
    return getattr(importlib.import_module(f"..{module}", __package__), name)


def first_experiment(model: str, method: str) -> tuple[Paper, str] | None:
    """The paper that first runs ``method`` on this model, and that experiment's name."""
    for each in map(paper, paper_names()):
        for name, run in each.experiments.items():
            if (run.data, run.method, run.function) == (model, method, None):
                return each, name
    return None


def validate(name: str) -> Paper:
    """A paper whose methods, settings and references have been checked, before anything runs."""
    found = paper(name)
    known = [*found.datasets, *found.experiments]
    parts: list[tuple[str, Spec]] = []
    for group in _GROUPS:
        entries = getattr(found, group)
        keyed = entries.items() if isinstance(entries, dict) else enumerate(entries)
        parts += [(f"{group}.{key}", part) for key, part in keyed]
    parts += [("account", found.account)] if found.account else []
    if clash := found.datasets.keys() & found.experiments.keys():
        raise InputError(f"{name}/paper.yaml: {min(clash)} names a data set too; rename it")
    for place, part in parts:
        try:
            sources = [parsed(reference).source for reference in part.references()]
            check_known(sources, known, "no data set or experiment is")
            if isinstance(part, Experiment) and part.method:
                lookup(part.method).check(part.settings)
            if isinstance(part, Curve):
                _check_curve(found, part)
            if isinstance(part, Claim) and part.trend:
                check_known([part.trend], found.curves, "no curve is")
            if isinstance(part, Contest):
                list(map(lookup, [part.proposed, *part.baselines]))
            if isinstance(part, Cited) and part.sources and not found.recipes:
                raise ValueError("sources need the paper's recipes; give their address")
            for source, kind, key in map(parsed, part.references()):
                run = found.experiments.get(source)
                if kind == "drawn" and not (run and run.scored):
                    raise ValueError(f"{source} denoises no data set; give it data and a method")
                if kind == "tuned" and (source, key) not in entrants():
                    raise ValueError(f"no contest gives {source}.tuned_{key}; add one")
        except ValueError as error:
            raise InputError(f"{name}/paper.yaml: {place}: {error}") from None
    return found


def _check_curve(owner: Paper, curve: Curve) -> None:
    check_known([curve.of], owner.experiments, "no experiment is")
    experiment = owner.experiments[curve.of]
    if not (experiment.scored and owner.datasets[experiment.data or ""].model):
        raise ValueError(f"{curve.of} denoises no model; give it one, and a method")
    numbers = [name for name, value in experiment.settings.items() if type(value) in (int, float)]
    check_known(curve.scale, numbers, f"{curve.of} gives no number for")
    for changed in curve.points(experiment.settings):
        lookup(experiment.method or "").check(experiment.settings | changed)
