"""Which traces a view needs, to be drawn and to be filtered."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, NonNegativeInt

from ..core.errors import InputError
from ..formats.grid import TraceIndices
from ..formats.traces import batches, gather
from ..methods.registry import Method
from ..survey.panel import finite_traces, live_box
from .scenes import Layer, Scene

_SECTION_SAMPLES = 2_000_000  # A section of more samples is cut to the view, and then thinned.
_MAP_SAMPLES = 32_000_000  # A time slice is too, if its traces hold more than this.
_MOST_ACROSS = 16_000  # Browsers draw no wider image.
_BLOCK_SAMPLES = 8_000_000  # A method gets a block of about this size around the slice.
_MARGIN, _STREAMING_MARGIN, _TIME_MARGIN = 20, 3, 48  # It reaches no further than this each way.

_Pair = tuple[NonNegativeInt, NonNegativeInt]


class Run(BaseModel):
    """A method, and the settings that were given for it."""

    method: str
    settings: dict[str, Any] = {}


class Request(BaseModel):
    """What the viewer asks for: the ``view`` of a ``plane``, at a ``place`` on the other axes."""

    volume: NonNegativeInt
    plane: _Pair
    place: Annotated[list[NonNegativeInt], Field(min_length=2)]
    view: tuple[_Pair, _Pair]
    method: str | None = None
    settings: dict[str, Any] = {}
    pinned: Annotated[list[Run], Field(max_length=3)] = []


@dataclass(frozen=True)
class Slice:
    """The indices to show along each axis of a scene. Two axes are its ``plane``."""

    spans: tuple[range, ...]
    plane: tuple[int, int]

    @classmethod
    def of(cls, scene: Scene, request: Request) -> Self:
        """The whole plane if it is small, or else the view, with every so many traces."""
        shape, plane, time = scene.shape, request.plane, len(scene.shape) - 1
        if not (
            plane in scene.described()["planes"]
            and len(request.place) == len(shape)
            and all(index < length for index, length in zip(request.place, shape, strict=True))
            and all(a < b <= shape[axis] for axis, (a, b) in zip(plane, request.view, strict=True))
        ):
            raise InputError(f"that slice lies outside {scene.title}; load the page again")
        spans = [range(index, index + 1) for index in request.place]
        for axis in plane:
            spans[axis] = range(shape[axis])
        most = _MAP_SAMPLES // shape[time]
        if time in plane:
            most = min(_SECTION_SAMPLES // shape[time], _MOST_ACROSS)
        if math.prod(map(len, spans[:time])) > most:
            views = {a: view for a, view in zip(plane, request.view, strict=True) if a != time}
            excess = math.prod(stop - start for start, stop in views.values()) / max(most, 1)
            for axis, view in views.items():
                spans[axis] = range(*view, math.ceil(excess ** (1 / len(views))))
        return cls(tuple(spans), plane)

    @property
    def stride(self) -> int:
        """One trace in this many is shown."""
        return max(span.step for span in self.spans)

    def described(self) -> dict[str, list[int]]:
        """Where the slice lies, across and down."""
        spans = [self.spans[axis] for axis in self.plane]
        return {
            "start": [span.start for span in spans],
            "stride": [span.step for span in spans],
            "size": [len(span) for span in spans],
        }

    def indices(self, layer: Layer) -> TraceIndices:
        """Its traces, in the scene's order."""
        return layer.indices[tuple(map(_as_slice, self.spans[:-1]))].ravel()

    def read(self, layer: Layer) -> NDArray:
        """The samples, across and down."""
        indices, traces, times = self.indices(layer), layer.traces, _as_slice(self.spans[-1])
        parts = batches(len(indices), traces.nt)
        samples = [finite_traces(traces, indices[part])[:, times].copy() for part in parts]
        return self.turned(np.concatenate(samples))

    def turned(self, samples: NDArray) -> NDArray:
        """The slice's samples, which are in the scene's order of axes, as across and down."""
        flat = samples.reshape([len(self.spans[axis]) for axis in sorted(self.plane)])
        return flat.T if self.plane[0] > self.plane[1] else flat


@dataclass(frozen=True)
class Block:
    """The part of a panel that a method filters so as to show one slice of it."""

    shown: Slice
    spans: tuple[range, ...]
    panel_axes: int

    @classmethod
    def around(cls, scene: Scene, shown: Slice, method: Method) -> Self:
        """The slice, and as much to either side of it as the method can use in good time."""
        spans = list(shown.spans)
        for axis in set(range(scene.panel_axes, len(spans))) - {*shown.plane}:
            fitting = _BLOCK_SAMPLES // math.prod(map(len, spans)) // 2
            if axis == scene.panel_axes and method.line_by_line:
                margin = 0
            elif math.prod(scene.shape[scene.panel_axes :]) <= _BLOCK_SAMPLES / 2:
                margin = scene.shape[axis]
            elif axis == len(spans) - 1:
                margin = _TIME_MARGIN
            else:
                margin = max(_STREAMING_MARGIN, 0 if method.stream else min(_MARGIN, fitting))
            place = spans[axis].start
            spans[axis] = range(max(place - margin, 0), min(place + margin + 1, scene.shape[axis]))
        return cls(shown, tuple(spans), scene.panel_axes)

    @property
    def shape(self) -> tuple[int, ...]:
        """Its shape as a section or a cube."""
        return tuple(len(span) for span in self.spans[self.panel_axes :])

    def is_enough(self, scene: Scene, method: Method) -> bool:
        """Whether it holds all that the method would see in a run on the whole scene."""
        first = -2 if method.line_by_line else scene.panel_axes - len(scene.shape)
        return self.shape[first:] == scene.shape[first:]

    def live_part(self, layer: Layer) -> tuple[slice, ...]:
        """The part of the block that a run on its whole panel would hand to a method.

        That is the box around the panel's traces. So a line that lacks some keeps the cube's width.
        """
        panel = layer.indices[tuple(span.start for span in self.spans[: self.panel_axes])]
        pairs = zip(live_box(panel), self.spans[self.panel_axes :], strict=False)
        return tuple(
            slice(max(live.start - own.start, 0), max(live.stop - own.start, 0))
            for live, own in pairs
        )

    def read(self, layer: Layer) -> NDArray:
        """The block as it was recorded."""
        indices = layer.indices[tuple(map(_as_slice, self.spans[:-1]))].reshape(self.shape[:-1])
        return gather(layer.traces, indices)[..., _as_slice(self.spans[-1])]

    def slice_of(self, result: NDArray) -> NDArray:
        """The shown slice, across and down, of a result for the block."""
        pairs = list(zip(self.shown.spans, self.spans, strict=True))[self.panel_axes :]
        within = tuple(slice(own.start - part.start, own.stop - part.start) for own, part in pairs)
        return self.shown.turned(result[within])


def _as_slice(span: range) -> slice:
    return slice(span.start, span.stop, span.step)
