"""The proof that a result is current, which is kept among the results themselves.

A job that ends well writes its digest into a *stamp*. If the stamp is missing or holds another
digest, the job runs again. Snakemake's own records would miss that where ``results/`` was copied
without ``.snakemake/``.
"""

import contextlib
import time
from collections.abc import Iterator
from pathlib import Path

# Each run writes this file anew. A job that is out of date has it as an input, and so runs.
START_OF_RUN = Path(".snakemake/start-of-run")


def mark_start_of_run() -> None:
    """Make ``START_OF_RUN`` newer than every result. Snakemake compares its content too."""
    START_OF_RUN.parent.mkdir(exist_ok=True)
    START_OF_RUN.write_text(str(time.time_ns()), "utf-8")


def is_current(stamp: Path, digest: str) -> bool:
    """Whether the job last ended well, and with this digest."""
    return stamp.is_file() and stamp.read_bytes() == digest.encode()


@contextlib.contextmanager
def stamped(stamp: Path, digest: str) -> Iterator[None]:
    """Take the stamp away while the job runs, and write it if the job succeeds."""
    stamp.unlink(missing_ok=True)
    yield
    stamp.parent.mkdir(parents=True, exist_ok=True)
    stamp.write_bytes(digest.encode())
