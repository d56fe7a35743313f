"""Which small jobs share a process. Starting one takes about a second."""

from . import catalogue
from .references import parsed

_FIGURES = 4  # One job draws up to this many, as starting it costs as much as drawing one.


def of_experiments(name: str) -> list[list[str]]:
    """A paper's experiments, in groups on one data set that are all timed or all not.

    One stays alone if it is slow or large, if nothing reads it, or if it waits for another job.
    """
    paper = catalogue.paper(name)
    readers = [*paper.judged(), *paper.tables.values(), *paper.experiments.values()]
    references = (parsed(each) for part in readers for each in part.references())
    read = {reference.source for reference in references if reference.kind == "own"}
    groups: dict[object, list[str]] = {}
    for key, spec in paper.experiments.items():
        group = paper.dataset_name(key), spec.timed
        at_hand = {*paper.datasets, *groups.get(group, [])}
        inputs = map(parsed, spec.references())
        is_ready = all(each.kind == "own" and each.source in at_hand for each in inputs)
        joins = key in read and is_ready and not (spec.slow or spec.megabytes)
        groups.setdefault(group if joins else key, []).append(key)
    return [*groups.values()]


def of_figures(name: str) -> list[list[str]]:
    """The numbers of a paper's figures, in small groups that show one data set."""
    paper = catalogue.paper(name)
    groups: dict[str | None, list[str]] = {}
    for number, figure in paper.figures.items():
        data = paper.dataset_name(figure.references()[0])
        groups.setdefault(data, []).append(f"{number:02d}")
    return [own[k : k + _FIGURES] for own in groups.values() for k in range(0, len(own), _FIGURES)]


def of_tuned_methods() -> dict[str, list[str]]:
    """For each data set, the methods that some contest tunes on it."""
    groups: dict[str, list[str]] = {}
    for data, method in catalogue.entrants():
        groups.setdefault(data, []).append(method)
    return groups
