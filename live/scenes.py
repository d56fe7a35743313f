"""What the server can show: a file and any output of it, or the papers' models."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.messages import dashed
from ..formats.grid import Grid, TraceIndices
from ..formats.scan import Progress
from ..formats.source import Source
from ..formats.traces import ArrayTraces, Traces
from ..methods.registry import Settings
from ..survey.prepared import Survey
from ..viewer.packing import describe


class Layer(NamedTuple):
    """Some traces, and the index of the trace at each place of the scene."""

    traces: Traces
    indices: TraceIndices


@dataclass(frozen=True)
class Layers:
    """The input of a scene, its truth if that is known, and finished results by name."""

    noisy: Layer
    clean: Layer | None = None
    results: dict[str, Layer] = field(default_factory=dict)


@dataclass(frozen=True)
class Scene:
    """Data of this ``shape``, whose first ``panel_axes`` count panels that are filtered alone.

    ``command(method, settings)`` tells the user how to run a method on all of it. A model
    has a ``name``, and the settings of its ``papers`` by method.
    """

    title: str
    shape: tuple[int, ...]
    axes: tuple[Axis, ...]
    panel_axes: int
    layers: Callable[[], Layers]
    command: Callable[[str, Settings], str]
    clip: float | None = None
    remark: str = ""
    name: str = ""
    papers: dict[str, Settings] = field(default_factory=dict)
    trace_labels: Callable[[TraceIndices], tuple[str, NDArray] | None] = lambda _: None

    def described(self) -> dict[str, Any]:
        """The scene as the viewer's list of volumes holds it."""
        free_axes = len(self.shape) - self.panel_axes
        own = {"clip": self.clip, "name": self.name, "papers": self.papers}
        return describe(self.title, self.shape, self.axes, free_axes) | own


def file_scene(
    source: Source,
    output: Source | None,
    command: Callable[[str, Settings], str],
    progress: Progress,
) -> Scene:
    """Scan a file, and any ``output`` that was made from it."""
    survey = Survey.check(source, (), progress)
    contents = survey.contents
    contents.announce()
    results = {output.name.name: Layer(*survey.aligned(output, progress))} if output else {}
    noisy = Layer(contents.traces, survey.panels.reshape(contents.grid.indices.shape))
    layers = Layers(noisy, None, results)
    geometry = contents.shape, contents.axes, contents.grid.panel_axes
    return Scene(
        source.name.name, *geometry, lambda: layers, command, trace_labels=contents.trace_labels
    )


def model_scenes() -> list[Scene]:
    """The papers' noisy models, sections first. Each is made when it is first shown."""
    from ..workflow import catalogue  # It is slow to load, and a file does not need it.
    from ..workflow.steps.noise import add_noise

    @functools.cache
    def make(name: str) -> Layers:
        dataset = models[name]
        assert dataset.model
        assert dataset.noise
        clean, noisy = add_noise(dataset.noise, catalogue.function(dataset.model)(dataset.shape))
        indices = Grid.regular(clean.shape[:-1], dataset.axes[:-1]).indices
        return Layers(Layer(ArrayTraces(noisy), indices), Layer(ArrayTraces(clean), indices))

    def paper_settings(name: str) -> dict[str, Settings]:
        """Each method's settings in the first experiment that runs it plainly on a model."""
        found: dict[str, Settings] = {}
        for paper in map(catalogue.paper, catalogue.paper_names()):
            for each in paper.experiments.values():
                if each.data == name and each.method and not (each.function or each.patches):
                    found.setdefault(dashed(each.method), each.settings)
        return found

    # A data set that was shrunk is there to be timed, and is too large to teach with.
    models = {
        name: dataset
        for name, dataset in catalogue.shared_datasets().items()
        if dataset.model and dataset.noise and not dataset.shrunk_to
    }
    scenes = [
        Scene(
            dataset.label,
            tuple(dataset.shape),
            tuple(dataset.axes),
            0,
            functools.partial(make, name),
            _python_call,
            dataset.clip,
            dataset.rebuilt,
            name,
            paper_settings(name),
        )
        for name, dataset in models.items()
    ]
    return sorted(scenes, key=lambda scene: len(scene.shape))


def _python_call(method: str, settings: Settings) -> str:
    keywords = "".join(f", {name}={value!r}" for name, value in settings.items())
    return f"seisquiet.methods.{method}(noisy{keywords})"
