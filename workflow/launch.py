"""Start the workflow, and say at the end what it has made."""

import signal
import subprocess
import sys
import time
from pathlib import Path

from ..core.sources import ROOT
from . import layout
from .reporting.tabulate import published_beside_ours

_IN_A_CLONE = Path("Snakefile"), Path("papers/datasets.yaml"), Path("workflow/rules")


def reproduce(arguments: list[str]) -> int:
    """Run Snakemake in the current folder, with these extra arguments, and return its exit code.

    With ``--verbose``, all that Snakemake says is shown.
    """
    # In a clone, its own workflow and papers run, and not those of an installed copy.
    root = Path.cwd() if all(map(Path.exists, _IN_A_CLONE)) else ROOT
    command = [sys.executable, "-P", "-m", f"{__package__}.progress"]
    command += ["--snakefile", str(root / "Snakefile")]
    command += ["--workflow-profile", str(root / "profiles" / "default")]
    # After each job, Snakemake looks at its queue once more in every timespan of its limit on jobs,
    # and that takes a whole core. A long timespan spares that.
    command += ["--max-jobs-per-timespan", "100000/1h", *arguments]
    started = time.time()
    stops: list[int] = []
    with subprocess.Popen(command) as run:
        # Ctrl-C reaches Snakemake too, which needs time to cancel its jobs and to lift its locks.
        handlers = {
            signal.SIGINT: lambda *_: stops.append(1),
            signal.SIGTERM: lambda *_: run.send_signal(signal.SIGINT),
        }
        before = {number: signal.signal(number, each) for number, each in handlers.items()}
        status = run.wait()
    for number, handler in before.items():
        signal.signal(number, handler)
    if stops:
        print("seisquiet: stopped; run this again to go on", file=sys.stderr)
        return 128 + signal.SIGINT
    if status == 0:
        _show_what_is_new(started)
    return status


def _show_what_is_new(since: float) -> None:
    """Print the tables of published numbers, and name the page to open."""

    def is_new(file: Path) -> bool:
        return file.exists() and file.stat().st_mtime > since

    page = next(filter(is_new, map(Path, (layout.REPORT, layout.GALLERY))), None)
    for table in sorted(Path().glob(layout.TABLE_JSON.format(paper="*", number="*"))):
        if page or is_new(table):
            print(published_beside_ours(table), end="")
    if page:
        print(f"Open {page}")
