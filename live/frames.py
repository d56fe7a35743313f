"""Answer the viewer's requests with frames, as ``viewer/assets/live.js`` reads them."""

import dataclasses
import inspect
import json
import math
import struct
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import norm
from ..core.errors import InputError, check_known
from ..core.messages import dashed, in_shell
from ..methods.metrics.snr import snr
from ..methods.registry import Method, denoisers
from ..survey.filtering import Filter
from ..viewer.packing import listed_axis
from .scenes import Scene
from .slices import Block, Request, Run, Slice
from .worker import Replaced, Worker


@dataclasses.dataclass(frozen=True)
class _Result:
    """One slice of a result. A run also has the ``command`` and the ``settings`` that repeat it."""

    name: str
    samples: NDArray
    command: str = ""
    settings: dict[str, Any] = dataclasses.field(default_factory=dict)
    note: str = ""


class FrameMaker:
    """Makes the frames of some scenes, one at a time. It keeps the last block and the pins."""

    def __init__(self, scenes: Sequence[Scene], worker: Worker, own: Sequence[Method] = ()) -> None:
        self._methods = {dashed(each.name): each for each in (*own, *denoisers().values())}
        self._scenes, self._worker = scenes, worker
        self._block_key: object = None
        self._block: NDArray
        self._pinned: dict[tuple[int, Slice, str], _Result] = {}

    def catalogue(self) -> dict[str, Any]:
        """The scenes, and the methods with their settings."""
        return {
            "volumes": [scene.described() for scene in self._scenes],
            "methods": {name: _described(method) for name, method in self._methods.items()},
        }

    def answer(self, request: Request, is_wanted: Callable[[], bool]) -> bytes:
        """A frame. If the method refuses its settings, the frame says so and shows the rest."""
        in_shell.set(True)
        try:
            if not is_wanted():
                raise Replaced
            return self._frame(request, is_wanted)
        except Replaced:
            return _encoded({"problem": "a newer request, from another tab, replaced this one"}, [])
        except (InputError, OSError) as error:
            return _encoded({"problem": str(error)}, [])

    def _method(self, name: str) -> Method:
        """Only those on offer can run. A request never names code to load."""
        check_known([dashed(name)], self._methods, "there is no method")
        return self._methods[dashed(name)]

    def _frame(self, request: Request, is_wanted: Callable[[], bool]) -> bytes:
        if request.volume >= len(self._scenes):
            raise InputError("there is no such data; load the page again")
        scene = self._scenes[request.volume]
        shown, layers = Slice.of(scene, request), scene.layers()
        noisy, clean = shown.read(layers.noisy), layers.clean and shown.read(layers.clean)
        results = [_Result(name, shown.read(layer)) for name, layer in layers.results.items()]
        header: dict[str, Any] = shown.described()
        across = shown.spans[shown.plane[0]]
        header["across"] = listed_axis(
            scene.trace_labels(shown.indices(layers.noisy)), across.start, across.step
        )
        notes = [scene.remark]
        if shown.stride > 1:
            notes.append(
                f"One trace in {shown.stride} is shown. Zoom in to see or filter them all."
            )
        elif request.method:
            made, problems = self._runs(request, shown, is_wanted)
            results = made + results
            if problems:
                header["problem"] = " ".join(problems)
            if made:
                header["settings"] = made[0].settings
            notes += dict.fromkeys(result.note for result in made)
        header |= {
            "results": [{"name": result.name, "command": result.command} for result in results],
            "has_clean": clean is not None,
            "score": _scores(noisy, clean, results),
            "note": " ".join(filter(None, notes)),
        }
        samples = [noisy, *([] if clean is None else [clean]), *(each.samples for each in results)]
        return _encoded(header, samples)

    def _runs(
        self, request: Request, shown: Slice, is_wanted: Callable[[], bool]
    ) -> tuple[list[_Result], list[str]]:
        """The result of the form's run and of each pinned one, and why any of them failed.

        If the form's run fails there is no result, lest a pinned one be taken for it.
        """
        own = Run(method=request.method or "", settings=request.settings)
        try:
            results, problems = [self._filtered(request.volume, shown, own, is_wanted)], []
        except InputError as error:
            return [], [str(error)]
        runs = {(request.volume, shown, f"pinned {_name(run)}"): run for run in request.pinned}
        self._pinned = {key: result for key, result in self._pinned.items() if key in runs}
        for key, run in runs.items():
            try:
                if key not in self._pinned:
                    self._pinned[key] = self._filtered(request.volume, shown, run, is_wanted)
                results.append(dataclasses.replace(self._pinned[key], name=key[-1]))
            except InputError as error:
                problems.append(f"{key[-1]}: {error}.")
        return results, problems

    def _filtered(
        self, volume: int, shown: Slice, run: Run, is_wanted: Callable[[], bool]
    ) -> _Result:
        scene, method = self._scenes[volume], self._method(run.method)
        fills_dead_traces = Filter(method, method.check(run.settings)).interpolates
        block, layer = Block.around(scene, shown, method), scene.layers().noisy
        box = () if fills_dead_traces else block.live_part(layer)
        if (key := (volume, block.spans, box)) != self._block_key:
            self._block, self._block_key = block.read(layer)[box], key
        result, used = np.zeros(block.shape, np.float32), run.settings
        if self._block.size:
            result[box], used = self._worker.denoise(
                method.name, run.settings, self._block, is_wanted
            )
        needed = {
            name: value
            for name, value in used.items()
            if value is not None and value != method.settings[name].default
        }
        size = " × ".join(map(str, block.shape))
        note = f"This is a preview from {size} samples, so the whole result will differ somewhat."
        return _Result(
            dashed(method.name),
            block.slice_of(result),
            scene.command(method.name, needed),
            used,
            "" if block.is_enough(scene, method) else note,
        )


def _name(run: Run) -> str:
    settings = "".join(f" {dashed(name)}={value}" for name, value in run.settings.items())
    return f"{dashed(run.method)}{settings}"


def _scores(noisy: NDArray, clean: NDArray | None, results: list[_Result]) -> str:
    named = [(result.name, result.samples) for result in results]
    if clean is not None and clean.any():
        scores = (f"{name} {snr(clean, data):.2f} dB" for name, data in [("input", noisy), *named])
        return f"SNR of this slice: {', '.join(scores)}."
    if not (results and noisy.any()):
        return ""
    shares = (f"{name} {norm(noisy - data) / norm(noisy):.1%}" for name, data in named)
    return f"Share of this slice's rms removed: {', '.join(shares)}."


def _described(method: Method) -> dict[str, Any]:
    texts, settings = method.descriptions(), []
    for name, setting in method.settings.items():
        ends = (setting.limits.low, setting.limits.high) if setting.limits else (math.inf,) * 2
        low, high = (end if math.isfinite(end) else None for end in ends)
        settings.append(
            {"name": name, "kind": setting.kind.__name__, "text": texts.get(name, "")}
            | {"default": setting.default, "choices": setting.choices, "low": low, "high": high}
        )
    summary = (inspect.getdoc(method.function) or "").partition("\n")[0].replace("``", "")
    return {"summary": summary, "settings": settings, "needs_cube": method.takes == "cube"}


def _encoded(header: dict[str, Any], layers: Sequence[NDArray]) -> bytes:
    text = json.dumps(header).encode()
    text += b" " * (-len(text) % 4)  # The samples must start at a multiple of their size.
    samples = (np.ascontiguousarray(layer, "<f4").tobytes() for layer in layers)
    return b"".join([struct.pack("<I", len(text)), text, *samples])
