"""Measure the ``seisquiet`` command as a whole process, from its start to its exit."""

import filecmp
import struct
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from .. import formats
from ..formats.segy.ibm import to_ibm
from .cases import Data
from .process import fresh, time_program

SEISQUIET = [sys.executable, "-m", "seisquiet.cli"]
_DISTINCT_LINES = 20


@dataclass(frozen=True)
class Command:
    """``seisquiet --help``, or ``seisquiet denoise`` with these flags on a generated file."""

    suffix: str = ""
    shape: tuple[int, ...] = ()
    flags: tuple[str, ...] = ()

    def toy(self) -> Self:
        """A toy of the command, which proves the benchmark and measures nothing."""
        return replace(self, shape=tuple(min(n, 40) for n in self.shape))


@dataclass(frozen=True)
class Run:
    """What was measured of one command. Times are in seconds, a run each."""

    command: Command
    times: list[float]
    process_bytes: int
    file_bytes: int
    baseline_name: str
    baseline: list[float]


COMMANDS = {
    "help": Command(),
    "section": Command(".rsf", (310, 700)),
    "section_sopf": Command(".rsf", (310, 700), ("--method", "tx-sopf")),
    "survey_auto": Command(".sgy", (250, 1000, 1000)),
    "survey": Command(".sgy", (1000, 1000, 1000), ("--method", "fxy-spf")),
}


def measure_command(command: Command, folder: Path, runs: int) -> Run:
    """Run the command once on a toy, so that its kernels are compiled, and then time it."""
    if not command.suffix:
        times, peak = fresh(time_program, [*SEISQUIET, "--help"], runs)
        return Run(command, times, peak, 0, "starting Python", _time_python("pass", runs))

    source, target = (folder / f"{name}{command.suffix}" for name in ("in", "out"))
    denoise = [*SEISQUIET, "denoise", str(source), str(target), "--force", *command.flags]
    survey = command.suffix == ".sgy"
    write_input(source, command.toy().shape if survey else command.shape)
    fresh(time_program, denoise, 1)
    if survey:
        write_input(source, command.shape)
        copy = "import shutil, sys; shutil.copyfile(*sys.argv[1:])"
        name, baseline = "copying the file", _time_python(copy, 1, source, target)
        target.unlink()
    else:
        name, baseline = "importing Numba and SciPy", _time_python("import numba, scipy.fft", runs)
    times, peak = fresh(time_program, denoise, runs)
    if filecmp.cmp(source, target, shallow=False):
        raise RuntimeError(f"{' '.join(denoise)} removed nothing")
    return Run(command, times, peak, source.stat().st_size, name, baseline)


def _time_python(code: str, runs: int, *paths: Path) -> list[float]:
    return time_program([sys.executable, "-c", code, *map(str, paths)], runs)[0]


def write_input(path: Path, shape: tuple[int, ...]) -> None:
    """Generate noisy layers of this shape, in the format that the name says."""
    if path.suffix == ".sgy":
        _write_survey(path, shape)
    else:
        formats.write(path, Data("layered", shape, 0.5).make(), overwrite=True)


def _write_survey(path: Path, shape: tuple[int, ...]) -> None:
    """An inline-sorted SEG-Y file of IBM floats, made a line at a time from a few that repeat."""
    ny, nx, nt = shape
    distinct = to_ibm(Data("layered", (_DISTINCT_LINES, nx, nt), 0.5).make())
    header = bytearray(" ".encode("cp037") * 3200 + bytes(400))
    struct.pack_into(">5h", header, 3216, 4000, 0, nt, 0, 1)  # Set the interval, length and format.
    layout: Any = {
        "names": ["count", "interval", "inline", "crossline", "samples"],
        "formats": [">i2", ">i2", ">i4", ">i4", (">u4", nt)],
        "offsets": [114, 116, 188, 192, 240],
    }
    line = np.zeros(nx, np.dtype(layout))
    line["count"], line["interval"], line["crossline"] = nt, 4000, np.arange(1, nx + 1)
    with path.open("wb") as file:
        file.write(header)
        for y in range(ny):
            line["inline"], line["samples"] = y + 1, distinct[y % _DISTINCT_LINES]
            file.write(line.tobytes())
