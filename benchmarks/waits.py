"""The jobs that users wait for, each timed in turns with another revision of seisquiet."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from ..core.errors import InputError
from ..core.sources import ROOT
from .cases import QDOME, SHOT, Data
from .commands import SEISQUIET, write_input
from .process import fresh, peak_bytes

_ROUNDS = 5
_PATIENCE = 90  # No further round starts after this many seconds.
_FRENCH = {"length_t": 5, "radius_t": 15, "radius_x": 10, "radius_y": 10, "iterations": 30}

# It prints the median time of some warm calls. Any revision can run it.
_CALL = """
import ast, statistics, sys, time, numpy
from seisquiet import methods
data, method = numpy.load(sys.argv[1]), getattr(methods, sys.argv[2])
settings, times = ast.literal_eval(sys.argv[3]), []
method(data[(slice(40),) * data.ndim], **settings)
while sum(times) < 2:
    start = time.perf_counter()
    method(data, **settings)
    times.append(time.perf_counter() - start)
print(statistics.median(times))
"""


@dataclass(frozen=True)
class Wait:
    """A ``method`` on the ``data`` in memory, or else the ``seisquiet`` command with these words.

    A command's input is a file of the data's shape. One that is ``cold`` starts with no kernels.
    """

    title: str
    data: Data | None = None
    method: str = ""
    settings: dict[str, object] = field(default_factory=dict)
    words: tuple[str, ...] = ()
    cold: bool = False

    def toy(self) -> Self:
        """A toy of the job, which proves the benchmark and measures nothing."""
        if self.data is None:
            return replace(self, words=(*self.words, "--dry-run"))
        shape = tuple(min(n, 24) for n in self.data.shape)
        return replace(self, data=replace(self.data, shape=shape), cold=False)


class Cost(NamedTuple):
    """The time of one run, and the peak memory of its largest process."""

    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Turns:
    """What was measured. The other ``revision`` has no costs if none was given, or if it failed."""

    wait: Wait
    ours: list[Cost]
    revision: str
    theirs: list[Cost]


def _denoise(title: str, shape: tuple[int, ...], *flags: str, cold: bool = False) -> Wait:
    words = "denoise", "../in.sgy", "out.sgy", *flags
    return Wait(title, Data("layered", shape, 0.5), words=words, cold=cold)


_MODEL = Data("french", (64, 256, 256), 0.755)
WAITS = {
    "wait_cube": _denoise("`seisquiet denoise`, a SEG-Y cube", (100, 300, 1000)),
    "wait_gathers": _denoise("the same, by gathers", (100, 120, 1000), "--gather-key", "189"),
    "wait_first": _denoise("a first run, with compilation", (1, 310, 700), cold=True),
    "wait_qdome": Wait("`auto` on qdome", QDOME, "auto"),
    "wait_shot": Wait("`auto` on the shot", SHOT, "auto"),
    "wait_french": Wait("`txy_apf` on the French model", _MODEL, "txy_apf", {**_FRENCH}),
    "wait_french_half": Wait(
        "the same, in half precision", _MODEL, "txy_apf", {**_FRENCH, "precision": "half"}
    ),
    "wait_make": Wait("`make`, from nothing", words=("reproduce",), cold=True),
}


def measure_wait(wait: Wait, folder: Path, runs: int, revision: str) -> Turns:
    """Run the job here and in the ``revision``, in turns, so that the machine's drift cancels."""
    command = [*SEISQUIET, *wait.words]
    if wait.data and wait.method:
        np.save(folder / "in.npy", wait.data.make())
        command = [sys.executable, "-c", _CALL, "../in.npy", wait.method, repr(wait.settings)]
    elif wait.data:
        write_input(folder / "in.sgy", wait.data.shape)
    costs: dict[Path | None, list[Cost]] = {None: []}
    if revision:
        costs[_exported(revision, folder / "other")] = []
    if wait.words and not wait.cold:  # This compiles the kernels. A call warms itself.
        for package in costs:
            fresh(_run, command, wait, folder, package)
    started = time.monotonic()
    while len(costs[None]) < min(runs, _ROUNDS) and time.monotonic() - started < _PATIENCE:
        for package, own in costs.items():
            if cost := fresh(_run, command, wait, folder, package):
                own.append(cost)
    ours, *theirs = costs.values()
    return Turns(wait, ours, revision, theirs[0] if theirs else [])


def _exported(revision: str, folder: Path) -> Path:
    """A folder from which Python imports that revision, with its bytecode made."""
    archive = subprocess.run(
        ["git", "-C", ROOT, "archive", "--prefix=seisquiet/", "--end-of-options", revision],
        capture_output=True,
    )
    if archive.returncode:
        raise InputError(f"git has no revision {revision} here; give a commit or a tag of a clone")
    folder.mkdir()
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-qq", folder], check=False)
    return folder


def _run(command: list[str], wait: Wait, folder: Path, package: Path | None) -> Cost | None:
    """One run in an empty folder. Another revision may lack a setting, so it is allowed to fail."""
    with tempfile.TemporaryDirectory(dir=folder) as place, tempfile.TemporaryFile("w+") as said:
        changed = {"PYTHONPATH": str(package)} if package else {}
        changed |= {"NUMBA_CACHE_DIR": f"{place}/kernels"} if wait.cold else {}
        started = time.perf_counter()
        finished = subprocess.run(
            command, cwd=place, env=os.environ | changed, stdout=said, stderr=said
        )
        seconds = time.perf_counter() - started
        said.seek(0)
        text = said.read().strip()
    if finished.returncode and not package:
        raise RuntimeError(f"{wait.title} failed: {text}")
    if finished.returncode:
        return None
    peak = peak_bytes(resource.RUSAGE_CHILDREN)
    return Cost(float(text.splitlines()[-1]) if wait.method else seconds, peak)
