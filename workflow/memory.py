"""The memory that a run's jobs may share, and the route of an experiment that does not fit."""

import math
import sys

import psutil

from ..core.machine import job_memory, memory_shortfall
from ..methods.registry import Settings, lookup
from .schema import Experiment, Patches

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


def within_memory(
    megabytes: int, experiment: Experiment, shape: tuple[int, ...]
) -> tuple[Experiment, str]:
    """The experiment as it can run in this memory, and a remark if that changes its result.

    Half precision changes it least, so that is tried first, and then more and more patches along x.
    """
    method, (*lines, nx, nt) = lookup(experiment.method or ""), shape

    def fits(settings: Settings, width: int) -> bool:
        needed = method.working_bytes((*lines, width, nt), settings)
        return needed + _PROGRAM_BYTES <= 1e6 * megabytes and not memory_shortfall(
            needed, free=True
        )

    if fits(settings := experiment.settings, nx):
        return experiment, ""
    whole, ways, patches = method.working_bytes(shape, settings) / 1e9, [], None
    if "precision" in method.settings:
        settings = settings | {"precision": "half"}
        ways.append("half precision")
    for count in range(1, max(nx // _OVERLAP, 2)):
        width = _OVERLAP + math.ceil((nx - _OVERLAP) / count)
        if fits(settings, width):
            break
    if count > 1:
        patches = Patches(size=(*lines, width, nt), overlap=_OVERLAP / width - 1e-6)
        ways.append(f"{count} overlapping patches")
    remark = (
        f"APPROXIMATE: {method.name} ran in {' and '.join(ways)}, since this run lacked "
        f"the {whole:.1f} GB that the exact result takes."
    )
    changed = experiment.model_copy(update={"settings": settings, "patches": patches})
    return changed, remark if ways else ""
