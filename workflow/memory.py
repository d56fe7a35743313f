"""The memory that a run's jobs may share, and the route of an experiment that does not fit."""

import math
import sys

import psutil

from ..core.machine import job_memory, memory_shortfall
from ..methods.registry import Method, Settings
from .schema import Patches

JOB_MEGABYTES = 1200  # No ordinary job needs more memory than this.
CUBE_MEGABYTES = 7000  # With this much, every method filters a whole cube at its defaults.
_RUN_BYTES = 500e6  # Snakemake and the command that started it take this much.
_MAPPED_BYTES = 700e6  # Libraries and threads reserve this much address space, and leave it unused.
_PROGRAM_BYTES = 300e6  # A job takes this much beside its method.
_OVERLAP = 32  # Neighbouring patches share this many traces.


def machine_megabytes() -> int:
    """What the jobs may share on this machine, within any limit on this process."""
    allowed = math.inf
    if sys.platform != "win32":
        import resource

        addresses = resource.getrlimit(resource.RLIMIT_AS)[0]
        allowed = math.inf if addresses == resource.RLIM_INFINITY else addresses - _MAPPED_BYTES
    there = min(psutil.virtual_memory().total, job_memory(), allowed)
    return max(int((there - _RUN_BYTES) / 1e6), JOB_MEGABYTES)


def patches_within(
    megabytes: int, method: Method, settings: Settings, shape: tuple[int, ...]
) -> tuple[Patches | None, str]:
    """The fewest patches along x that fit, and a remark that says so; nothing if the whole does."""
    *lines, nx, nt = shape
    for count in range(1, max(nx // _OVERLAP, 2)):
        width = _OVERLAP + math.ceil((nx - _OVERLAP) / count)
        needed = method.working_bytes((*lines, width, nt), settings)
        if needed + _PROGRAM_BYTES <= 1e6 * megabytes and not memory_shortfall(needed, free=True):
            break
    if count == 1:
        return None, ""
    whole = method.working_bytes(shape, settings) / 1e9
    remark = (
        f"APPROXIMATE: {method.name} ran in {count} overlapping patches, since this run lacked "
        f"the {whole:.1f} GB that the whole takes."
    )
    return Patches(size=(*lines, width, nt), overlap=_OVERLAP / width - 1e-6), remark
