"""Read a paper's results by reference."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError, check_known, suggest
from . import catalogue, layout
from .judging.curves import Swept
from .references import parsed
from .store import read_json

GENERATED = "STAND-IN: generated data, as the field file is absent. Run seisquiet fetch for it."
# Each of these arrays is the data set's array of this name, less the experiment's result.
_DIFFERENCES = {"removed": "input", "error": "clean"}


def own_files(paper: str, source: str) -> list[Path]:
    """The files of a data set, or of one of a paper's experiments."""
    patterns = [layout.EXPERIMENT_ARRAYS, layout.EXPERIMENT_VALUES, layout.SCORES]
    if source in catalogue.paper(paper).datasets:
        patterns = [layout.DATA_ARRAYS, layout.DATA_VALUES]
    return [layout.path(pattern, paper=paper, name=source) for pattern in patterns]


def files_of(paper: str, references: Iterable[str]) -> list[Path]:
    """The files from which these references, or bare names, and their data sets are read."""
    found: list[Path] = []
    for reference in references:
        found += _files_of_one(paper, reference)
        if data := catalogue.paper(paper).dataset_name(reference):
            found += own_files(paper, data)
    return sorted(set(found))


def _files_of_one(paper: str, reference: str) -> list[Path]:
    source, kind, key = parsed(reference)
    if kind == "tuned":
        return [layout.path(layout.TUNED, name=source, method=key)]
    if kind == "drawn":
        data = catalogue.paper(paper).dataset_name(source)
        return [layout.path(layout.DRAWS, paper=paper, name=data)]
    return own_files(paper, source)


class Results:
    """One paper's results. ``results[reference]`` reads one.

    A step gives the ``files`` that its rule handed to it, and can then read no other. So a rule
    cannot lack an input unnoticed.
    """

    def __init__(self, name: str, files: Iterable[Path] | None = None) -> None:
        self.name, self.paper = name, catalogue.paper(name)
        self._files = None if files is None else set(files)

    def __getitem__(self, reference: str) -> Any:
        source, kind, key = parsed(reference)
        files = self._given(reference, *_files_of_one(self.name, reference))
        if kind == "tuned":
            return np.array(read_json(files[0])["snr"])
        if kind == "drawn":
            measures = read_json(files[0])[source]
            check_known([key], measures, f"{self.name}/paper.yaml: {source} has no")
            return np.array(measures[key])
        return self._own(source, key, files)

    def curve(self, name: str) -> Swept:
        """One of the paper's curves."""
        data = self.paper.experiments[self.paper.curves[name].of].data
        (file,) = self._given(name, layout.path(layout.CURVES, paper=self.name, name=data))
        kept = read_json(file)[name]
        measures = {key: np.array(values) for key, values in kept["measures"].items()}
        return Swept(kept["settings"], kept["own"], measures)

    def tuned(self, data: str, method: str) -> dict[str, Any]:
        """A method's record in equal tuning, with this run's ``seconds`` and each ``snr``."""
        (file,) = self._given(method, layout.path(layout.TUNED, name=data, method=method))
        return read_json(file)

    def tuned_result(self, data: str, method: str) -> NDArray:
        """What the tuned method made of the first of those draws."""
        (file,) = self._given(method, layout.path(layout.TUNED_RESULT, name=data, method=method))
        return np.load(file)

    def parts_used(self, references: Iterable[str]) -> list[str]:
        """A sentence for each part of a cube from which one of these references is measured."""
        texts = []
        for source, kind, _ in map(parsed, references):
            if kind != "own" and (dataset := self.paper.dataset(source)):
                texts.append(dataset.part("tuned_on" if kind == "tuned" else "judged_on"))
        return list(dict.fromkeys(filter(None, texts)))

    def is_generated(self, references: Iterable[str]) -> bool:
        """Whether any of these comes from data that was generated for want of a field file."""
        return GENERATED in self.remarks(references, "stand_in")

    def remarks(self, references: Iterable[str], *kinds: str) -> list[str]:
        """What these results say of themselves, as ``stand_in``, ``shrunk`` or ``rebuilt``."""
        references = list(references)
        names = sorted(filter(None, set(map(self.paper.dataset_name, references))))
        texts = [self[f"{name}.{kind}"] for name in names for kind in kinds]
        if "shrunk" in kinds:  # Draws are made apart from the experiment's own run.
            own = {parts.source for parts in map(parsed, references) if parts.kind == "own"}
            runs = self.paper.experiments.items()
            texts += [self[f"{name}.shrunk"] for name, run in runs if name in own and run.megabytes]
        return list(dict.fromkeys(filter(None, texts)))

    def _given(self, what: str, *files: Path) -> list[Path]:
        if self._files is not None and not self._files.issuperset(files):
            raise LookupError(f"{what} is in {files[0]}, which is no input of this job")
        return list(files)

    def _own(self, source: str, key: str, files: list[Path]) -> Any:
        known: list[str] = []
        for path in filter(Path.exists, files):
            if path.suffix == ".json":
                values = read_json(path)
            else:
                with np.load(path) as arrays:
                    values = {name: arrays[name] if name == key else None for name in arrays}
            if key in values:
                return values[key]
            known += values
        if "result" in known and key in _DIFFERENCES:
            data = self.paper.dataset_name(source)
            return self[f"{data}.{_DIFFERENCES[key]}"] - self[f"{source}.result"]
        raise InputError(f"{self.name}/paper.yaml: {source} made no {key}; {suggest(key, known)}")
