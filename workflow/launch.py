"""Start the workflow from an installed package, and show little but its progress."""

import re
import signal
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ..core.sources import ROOT
from .reporting.tabulate import published_beside_ours

# After each job, Snakemake looks at its queue once more in every timespan of its limit on jobs, and
# that takes a whole core. A long timespan spares that, but its timers would then delay the exit.
# So this is `python -m snakemake`, after which any timer that is still waiting is cancelled.
_SNAKEMAKE = """import runpy, threading
try: runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
finally: [each.cancel() for each in threading.enumerate() if isinstance(each, threading.Timer)]"""
_PAGES = Path("results/figures.html"), Path("results/report.html")
# A job of each of these kinds takes about this many times as long as the others' do.
_WEIGHTS = Counter(
    cube=630, slow=28, rematch=14, draws=10, tuned=8, notebook=8, experiment=3, figure=3
)
_STEPS_IN_A_FILE = 5  # Where a line cannot be rewritten, progress is shown this many times.
_LOG_LINES = 20


def reproduce(arguments: list[str]) -> int:
    """Run Snakemake in the current folder, with these extra arguments, and return its exit code.

    With ``--verbose``, all that Snakemake says is shown.
    """
    command = [sys.executable, "-P", "-c", _SNAKEMAKE, "--max-jobs-per-timespan", "100000/1h"]
    command += ["--snakefile", str(ROOT / "Snakefile")]
    command += ["--workflow-profile", str(ROOT / "profiles" / "default"), *arguments]
    started, pipe = time.time(), None if "--verbose" in arguments else subprocess.PIPE
    stops: list[int] = []
    with subprocess.Popen(command, stderr=pipe, text=True, errors="replace") as run:
        # Ctrl-C reaches Snakemake too, which needs time to cancel its jobs and to lift its locks.
        handlers = {
            signal.SIGINT: lambda *_: stops.append(1),
            signal.SIGTERM: lambda *_: run.send_signal(signal.SIGINT),
        }
        before = {number: signal.signal(number, each) for number, each in handlers.items()}
        said = _follow(run.stderr or (), started)
        status = run.wait()
    for number, handler in before.items():
        signal.signal(number, handler)
    if stops:
        print("seisquiet: stopped; run this again to go on", file=sys.stderr)
        return 128 + signal.SIGINT
    print(_what_matters(said, status), end="", file=sys.stderr)
    pages = [page for page in _PAGES if page.exists() and page.stat().st_mtime > started]
    for table in sorted(Path("results/tables").glob("*/*.json")) if status == 0 else ():
        if pages or table.stat().st_mtime > started:
            print(published_beside_ours(table), end="")
    print(*(f"Open {page}\n" for page in pages[-1:]), end="")
    return status


def _follow(lines: Iterable[str], started: float) -> str:
    """All that Snakemake says. Meanwhile its list of jobs, and each that ends, move one line."""
    said, planned, done, shown = [], Counter[str](), Counter[str](), -1
    running: dict[str, float] = {}  # This holds the time at which each job began.
    busy = 0.0  # The jobs that have ended took this long in all.
    for line in lines:
        said.append(line)
        spent = time.time() - started
        if not done and (row := re.fullmatch(r"(?!total)(\w+) +(\d+)\s*", line)):
            planned[row[1]] = int(row[2])
        elif begun := re.match(r" +jobid: (\d+)", line):
            running[begun[1]] = spent
        elif planned and (ended := re.match(r"Finished jobid: (\d+) \(Rule: (\w+)\)", line)):
            done[ended[2]] += 1
            busy += spent - running.pop(ended[1], 0)
            # The jobs that still run are taken to have kept the pace of those that have ended.
            under_way = sum(spent - start for start in running.values()) / max(busy, 1)
            share = min(_work(done) * (1 + under_way) / _work(planned), 0.99)
            share = 1 if done == planned else share
            text = f"{done.total()} of {planned.total()} jobs done in {_clock(spent)}"
            text += f", about {_clock(spent / share - spent)} left" * (0.05 < share < 1)
            if sys.stderr.isatty():
                print(f"\r{text}\033[K", end="", file=sys.stderr, flush=True)
            elif shown < (shown := max(int(_STEPS_IN_A_FILE * share), shown)):
                print(text, file=sys.stderr, flush=True)
    if done and sys.stderr.isatty():
        print(file=sys.stderr)
    return "".join(said)


def _work(jobs: Counter[str]) -> int:
    return sum(_WEIGHTS[rule.split("_")[0]] or 1 for rule in jobs.elements())


def _what_matters(said: str, status: int) -> str:
    """The end of each failed job's log, or else our own notices and any error of Snakemake's."""
    failed = map(Path, dict.fromkeys(re.findall(r"log: (\S+) \(check log", said)))
    told = []
    for log in filter(Path.exists, failed):
        told += log.read_text("utf-8", "replace").splitlines()[-_LOG_LINES:] or ["(no output)"]
        told.append(f"seisquiet: that job failed, and its log is {log}; mend it and run this again")
    if told or status == 0:
        told = told or re.findall(r"(?m)^(?:seisquiet: |Nothing to be done|Unlocked).*", said)
        return "".join(f"{line}\n" for line in told)
    return said.rpartition("%) done\n")[2]


def _clock(seconds: float) -> str:
    return f"{round(seconds) // 60}:{round(seconds) % 60:02d}"
