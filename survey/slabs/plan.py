"""What the jobs of a run in slabs know about it, which is kept in their work folder."""

import contextlib
import dataclasses
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.sources import ROOT, digest
from ...formats.atomic import atomic_write
from ...formats.files import open_source
from ...formats.grid import TraceIndices
from ...formats.source import Options, Source
from ...methods.registry import Settings

PLAN, PANELS, CORRECTIONS = "plan.json", "panels.npy", "corrections.npz"
WATCHED, MERGED = "watched.npy", "merged.npz"
FOUND = "found-{}.npz"  # Each slab saves its findings under its number.
_NOT_IN_THE_SLABS = ("denoised", "noise", "overwrite", "endian", "in_shell", "controls", "cwd")
_CODE = ("core", "formats", "methods", "survey")


@dataclass(frozen=True)
class SlabPlan:
    """All that the jobs need to know, besides ``PANELS``, ``CORRECTIONS`` and ``WATCHED``."""

    input: str
    cwd: str
    stamps: list[list[int]]
    options: dict[str, Any]
    method: str
    settings: Settings
    memory: int
    slabs: int
    overlap: int
    denoised: str
    noise: str | None
    overwrite: bool
    endian: str | None
    in_shell: bool
    controls: dict[str, Any]

    @classmethod
    def load(cls, folder: Path) -> "SlabPlan":
        """Read the plan in a work folder."""
        return cls(**json.loads((folder / PLAN).read_text("utf-8")))

    def save(self, folder: Path) -> None:
        """Write the plan to a work folder."""
        with atomic_write(folder / PLAN) as partial:
            partial.write_text(json.dumps(dataclasses.asdict(self), indent=2), "utf-8")

    def identity(self, panels: TraceIndices) -> str:
        """A name for its slabs, which changes with all that they depend on, even our code."""
        planned = {
            name: value for name, value in vars(self).items() if name not in _NOT_IN_THE_SLABS
        }
        places = hashlib.sha256(np.ascontiguousarray(panels).data).hexdigest()
        code = sorted(file for package in _CODE for file in (ROOT / package).rglob("*.py"))
        return f"plan-{digest(code, json.dumps(planned, sort_keys=True), places)}"

    def open(self, folder: Path) -> Source:
        """Open the input, if it is as it was."""
        scratch = folder.absolute()
        # An RSF header may name its samples from the folder where the run was started.
        with contextlib.chdir(self.cwd if Path(self.cwd).is_dir() else scratch):
            source = open_source(Path(self.input), Options(**self.options), scratch)
        if stamps(source) != self.stamps:
            raise InputError(f"{self.input} changed during the run; start it again")
        return source


def stamps(source: Source) -> list[list[int]]:
    """The size and time of each file of ``source``."""
    return [[path.stat().st_size, path.stat().st_mtime_ns] for path in source.files]


def rows_of(panels: TraceIndices) -> TraceIndices:
    """What slabs are cut along: the panels, or the lines or traces of the only one."""
    return panels if len(panels) > 1 else panels[0]
