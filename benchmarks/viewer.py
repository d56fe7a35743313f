"""Measure ``seisquiet view``: how long the server takes to answer, as the page would ask it."""

import contextlib
import itertools
import json
import struct
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
import requests

from ..core.timing import timed
from .commands import SEISQUIET, write_input


@dataclass(frozen=True)
class View:
    """Requests on a generated file: for a ``method``'s result, or else for inlines at random."""

    suffix: str
    shape: tuple[int, ...]
    method: str | None = None

    def toy(self) -> Self:
        """A toy of the case, which proves the benchmark and measures nothing."""
        return replace(self, shape=tuple(min(n, 40) for n in self.shape))


@dataclass(frozen=True)
class Answers:
    """The seconds until the server was ready, and those that each request took."""

    view: View
    opening: float
    times: list[float]


VIEWS = {
    "view_fx_spf": View(".rsf", (500, 1000), "fx-spf"),
    "view_tx_sopf": View(".rsf", (500, 1000), "tx-sopf"),
    "view_fxy_spf": View(".rsf", (40, 500, 1000), "fxy-spf"),
    "view_inline": View(".sgy", (1000, 1000, 1000)),
}


def measure_view(view: View, folder: Path, runs: int) -> Answers:
    """Time each request after the first, which loads the method's kernels."""
    source, last = folder / f"in{view.suffix}", len(view.shape) - 1
    write_input(source, view.shape)
    request: dict[str, Any] = {
        "volume": 0,
        "plane": [last - 1, last],
        "place": [length // 2 for length in view.shape],
        "view": [[0, length] for length in view.shape[-2:]],
        "method": view.method,
    }
    random, steps = np.random.default_rng(0), itertools.count(10)
    started = time.perf_counter()
    with _served(source) as address, requests.Session() as session:
        opening, session.trust_env = time.perf_counter() - started, False  # No proxy is wanted.

        def ask() -> None:
            if view.method:
                request["settings"] = {"lambda_x": next(steps)}
            else:
                request["place"][0] = int(random.integers(view.shape[0]))
            frame = session.post(address.replace("/?", "/frame?"), json=request).content
            header = json.loads(frame[4 : 4 + struct.unpack("<I", frame[:4])[0]])
            if "problem" in header or header["size"] != list(view.shape[-2:]):
                raise RuntimeError(f"the server answered {header}")

        ask()
        return Answers(view, opening, timed(ask, runs)[0])


@contextlib.contextmanager
def _served(source: Path) -> Iterator[str]:
    words = [*SEISQUIET, "view", str(source), "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
