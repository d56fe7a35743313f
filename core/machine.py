"""How much memory this process may use, inside a container or a cluster's job too."""

import contextlib
import math
import os
from pathlib import Path

_CONTROL_GROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
_ALWAYS_AVAILABLE = 64 << 20  # A need this small is not worth asking the system about.


def job_memory() -> float:
    """The bytes that a container or Slurm allows, or infinity where neither sets a limit."""
    return min([math.inf, *_control_group_limits(), *_slurm_limits()])


def memory_shortfall(needed: int, free: bool = False) -> float | None:
    """The memory there is, or what is ``free`` of it, if that is less than is ``needed``."""
    if needed <= _ALWAYS_AVAILABLE:
        return None
    import psutil

    host, allowed = psutil.virtual_memory(), job_memory()
    if free:
        there = min(host.available, allowed - psutil.Process().memory_info().rss)
    else:
        there = min(host.total, allowed)
    return max(there, 0) if needed > there else None


def _control_group_limits() -> list[int]:
    """Linux limits a process by its own control group, and by each group above that."""
    try:
        lines = _MEMBERSHIP.read_text("utf-8").splitlines()
    except OSError:
        return []
    limits = []
    for _, controllers, name in (line.split(":", 2) for line in lines):
        if controllers and "memory" not in controllers.split(","):
            continue
        group = Path(name.lstrip("/"))
        file = "memory.limit_in_bytes" if controllers else "memory.max"  # Versions 1 and 2 differ.
        for folder in (group, *group.parents):
            with contextlib.suppress(OSError, ValueError):  # A group without a limit says "max".
                limits.append(int((_CONTROL_GROUPS / controllers / folder / file).read_bytes()))
    return limits


def _slurm_limits() -> list[int]:
    def number(name: str) -> int:
        value = os.environ.get(f"SLURM_{name}", "")
        return int(value) if value.isdecimal() else 0

    megabytes = number("MEM_PER_NODE") or number("MEM_PER_CPU") * number("CPUS_ON_NODE")
    return [megabytes << 20] if megabytes else []
