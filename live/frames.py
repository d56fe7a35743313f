"""Answer the viewer's requests with frames, as ``viewer/assets/live.js`` reads them."""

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
from ..viewer.packing import listed_axis
from .scenes import Scene
from .slices import Block, Request, Run, Slice
from .worker import Replaced, Worker


class FrameMaker:
    """Makes the frames of some scenes, one at a time. It keeps the last block and the pins."""

    def __init__(self, scenes: Sequence[Scene], worker: Worker, own: Sequence[Method] = ()) -> None:
        self._methods = {dashed(each.name): each for each in (*own, *denoisers().values())}
        self._scenes, self._worker = scenes, worker
        self._block_key: object = None
        self._block: NDArray
        self._pinned: dict[tuple[int, Slice, str], NDArray] = {}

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
        results = {name: shown.read(layer) for name, layer in layers.results.items()}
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
            try:
                method, run = (
                    self._method(request.method),
                    Run(method=request.method, settings=request.settings),
                )
                results = self._pinned_results(request, shown, is_wanted) | results
                result, used, note = self._filtered(request.volume, shown, run, is_wanted)
            except InputError as error:
                header["problem"] = str(error)
            else:
                results = {dashed(method.name): result} | results
                needed = {
                    name: value
                    for name, value in used.items()
                    if value is not None and value != method.settings[name].default
                }
                header |= {"settings": used, "command": scene.command(method.name, needed)}
                notes.append(note)
        text = " ".join(filter(None, [_scores(noisy, clean, results), *notes]))
        header |= {"results": list(results), "has_clean": clean is not None, "note": text}
        return _encoded(header, [noisy, *([] if clean is None else [clean]), *results.values()])

    def _pinned_results(
        self, request: Request, shown: Slice, is_wanted: Callable[[], bool]
    ) -> dict[str, NDArray]:
        """Each pinned run on this slice, by a name that gives its settings."""
        runs = {(request.volume, shown, _name(run)): run for run in request.pinned}
        self._pinned = {key: result for key, result in self._pinned.items() if key in runs}
        for key in runs.keys() - self._pinned.keys():
            self._pinned[key] = self._filtered(request.volume, shown, runs[key], is_wanted)[0]
        return {key[-1]: self._pinned[key] for key in runs}

    def _filtered(
        self, volume: int, shown: Slice, run: Run, is_wanted: Callable[[], bool]
    ) -> tuple[NDArray, dict[str, Any], str]:
        scene, method = self._scenes[volume], self._method(run.method)
        method.check(run.settings)
        block, layer = Block.around(scene, shown, method), scene.layers().noisy
        if (key := (volume, block.spans)) != self._block_key:
            self._block, self._block_key = block.read(layer), key
        result, used = self._worker.denoise(method.name, run.settings, self._block, is_wanted)
        size = " × ".join(map(str, block.shape))
        note = f"This is a preview from {size} samples, so the whole result will differ somewhat."
        return block.slice_of(result), used, "" if block.is_enough(scene, method) else note


def _name(run: Run) -> str:
    settings = "".join(f" {dashed(name)}={value}" for name, value in run.settings.items())
    return f"pinned {dashed(run.method)}{settings}"


def _scores(noisy: NDArray, clean: NDArray | None, results: dict[str, NDArray]) -> str:
    if clean is not None and clean.any():
        every = {"input": noisy} | results
        scores = (f"{name} {snr(clean, data):.2f} dB" for name, data in every.items())
        return f"SNR of this slice: {', '.join(scores)}."
    if not (results and noisy.any()):
        return ""
    shares = (f"{name} {norm(noisy - data) / norm(noisy):.1%}" for name, data in results.items())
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
