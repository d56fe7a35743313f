"""The samples behind the report's figures, for its viewer.

A paper often shows its input, its results and what they removed in separate figures. So one set
holds all that a paper shows of one data set, and each of those figures opens it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...figures.axes import labelled, or_indices, place_name
from ...viewer.packing import Volume, pack
from ..results import Results
from ..schema import Figure

_BYTES = 6_000_000  # A paper's page holds at most this much of samples.
_WHOLE_CUBE = 200_000  # Of a cube with more samples, only the figures' three faces are kept.
_KINDS = {key: key for key in ("input", "clean", "removed", "error")} | {"result": "output"}


@dataclass
class FigureVolumes:
    """Collects the volumes of a paper's figures."""

    _results: Results
    _experiments: dict[str, list[str]] = field(default_factory=dict)

    def add(self, figure: Figure) -> dict[str, Any] | None:
        """What the figure's button opens: its volumes and its first result, if it has any."""
        results = self._results
        pairs = [r.split(".") for panel in figure.panels for r in panel.shown]
        shown = [(source, key) for source, key in pairs if _is_data(results, source, key)]
        if not shown:
            return None
        source, key = next((pair for pair in shown if _KINDS[pair[1]] != "clean"), shown[0])
        data = results.paper.dataset_name(source) or ""
        names = self._experiments.setdefault(data, [])
        runs = [s for s, _ in shown if s != data and results.paper.dataset_name(s) == data]
        names += [name for name in dict.fromkeys(runs) if name not in names]
        if runs:
            key = next(k for s, k in shown if s == runs[0])
        layer = {"kind": _KINDS[key], "result": names.index(runs[0]) if runs else 0}
        return {"data": data, "layer": layer, "fk": any(p.kind == "fk" for p in figure.panels)}

    def packed(self) -> dict[str, list[dict[str, Any]]]:
        """The volumes of each set, by its name."""
        volumes = [
            (data, volume)
            for data, names in self._experiments.items()
            for volume in _volumes(self._results, data, names)
        ]
        found: dict[str, list[dict[str, Any]]] = {}
        for (name, _), packed in zip(volumes, pack([v for _, v in volumes], _BYTES), strict=True):
            found.setdefault(name, []).append(packed)
        return found


def _is_data(results: Results, source: str, key: str) -> bool:
    data = results.paper.dataset_name(source)
    if not data or key not in _KINDS:
        return False
    return np.shape(results[f"{source}.{key}"]) == results[f"{data}.input"].shape


def _volumes(results: Results, data: str, names: Sequence[str]) -> Iterator[Volume]:
    dataset, noisy = results.paper.datasets[data], results[f"{data}.input"]
    clean = results[f"{data}.clean"] if dataset.model else None
    outputs: dict[str, NDArray] = {}
    for name in names:
        label = results.paper.label(name)
        outputs[label if label and label not in outputs else name] = results[f"{name}.result"]
    axes = labelled(or_indices(dataset.axes, noisy.ndim))
    remark = " ".join(results.remarks([data, *names], "stand_in", "shrunk", "rebuilt"))
    if noisy.ndim == 2 or noisy.size <= _WHOLE_CUBE:
        yield Volume(dataset.label, axes, noisy, outputs, clean, dataset.clip, remark)
        return
    for axis, length in enumerate(noisy.shape):
        index = min(dataset.slices[axis], length - 1) if dataset.slices else length // 2

        def face(cube: NDArray, axis: int = axis, index: int = index) -> NDArray:
            return cube.take(index, axis).T if axis == 2 else cube.take(index, axis)

        yield Volume(
            f"{dataset.label}, {place_name(axes[axis], index)}",
            [axes[1], axes[0]] if axis == 2 else [axes[1 - axis], axes[2]],
            face(noisy),
            {label: face(output) for label, output in outputs.items()},
            None if clean is None else face(clean),
            dataset.clip,
            remark,
            is_time_slice=axis == 2,
        )
