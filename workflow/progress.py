"""Run Snakemake, and show little but its progress and its failures.

``python -m seisquiet.workflow.progress`` takes Snakemake's own arguments.
"""

import contextlib
import io
import logging
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, TextIO

from snakemake_interface_logger_plugins.common import LogEvent

# A job of each of these kinds takes about this many times as long as the others' do.
_WEIGHTS = Counter(
    cube=630, slow=28, rematch=14, draws=10, tuned=8, notebook=8, experiment=3, figure=3
)
_STEPS_IN_A_FILE = 5  # Where a line cannot be rewritten, progress is shown this many times.
_LEAST_SHARE = 0.05  # Until this share of the work is done, the time left is not known.
_LOG_LINES = 20


class Progress(logging.Handler):
    """Follows the events of Snakemake's logger, and shows the jobs done and the time left.

    ``failed`` lists the logs of the jobs that failed, ``errors`` has Snakemake's other errors, and
    ``last_word`` is the last thing that it said apart from its events.
    """

    def __init__(self, screen: TextIO, clock: Callable[[], float] = time.monotonic) -> None:
        super().__init__()
        self._screen, self._clock, self._start = screen, clock, clock()
        self.planned, self._done = Counter[str](), Counter[str]()
        self._running: dict[int, tuple[str, float]] = {}  # This holds each job's rule and start.
        self._busy = 0.0  # The jobs that have ended took this long in all.
        self._step_shown = -1
        self.failed: list[Path] = []
        self.errors: list[str] = []
        self.last_word = ""

    def emit(self, record: logging.LogRecord) -> None:
        fields: dict[str, Any] = vars(record)
        event, now = fields.get("event"), self._clock() - self._start
        if event == LogEvent.RUN_INFO and not self._done:
            self.planned = Counter({k: n for k, n in fields["stats"].items() if k != "total"})
        elif event == LogEvent.JOB_INFO:
            self._running[fields["jobid"]] = fields["rule_name"], now
        elif event == LogEvent.JOB_FINISHED and fields["job_id"] in self._running:
            rule, start = self._running.pop(fields["job_id"])
            self._done[rule] += 1
            self._busy += now - start
            self._show(now)
        elif event == LogEvent.JOB_ERROR:
            self.failed += map(Path, fields["log"])
        elif record.levelno >= logging.ERROR:
            self.errors.append(record.getMessage())
        elif event is None and record.levelno == logging.INFO:
            self.last_word = record.getMessage()

    def end_line(self) -> None:
        """Leave the line that has been rewritten."""
        if self._done and self._screen.isatty():
            print(file=self._screen)

    def _show(self, now: float) -> None:
        # The jobs that still run are taken to have kept the pace of those that have ended.
        under_way = sum(now - start for _, start in self._running.values()) / max(self._busy, 1)
        share = min(_work(self._done) * (1 + under_way) / _work(self.planned), 0.99)
        text = f"{self._done.total()} of {self.planned.total()} jobs done in {_minutes(now)}"
        if self._done == self.planned:
            share = 1
        elif share > _LEAST_SHARE:
            text += f", about {_minutes(now / share - now)} left"
        step = int(_STEPS_IN_A_FILE * share)
        if self._screen.isatty():
            print(f"\r{text}\033[K", end="", file=self._screen, flush=True)
        elif step > self._step_shown:
            self._step_shown = step
            print(text, file=self._screen, flush=True)


def run_quietly(arguments: list[str]) -> int:
    """Run Snakemake with its own text held back, and return its exit code."""
    progress, said = Progress(sys.stderr), io.StringIO()
    logging.getLogger("snakemake").addHandler(progress)
    with contextlib.redirect_stderr(said):
        status = _snakemake(arguments)
    progress.end_line()
    if logs := [log for log in dict.fromkeys(progress.failed) if log.exists()]:
        lines = [line for log in logs for line in _end_of(log)]
    elif status and progress.planned:
        lines = progress.errors
    elif status:
        lines = said.getvalue().splitlines()
    else:  # With no job to run, it has said why. In a dry run, it has said all on standard output.
        is_held_back = not progress.planned and progress.last_word in said.getvalue()
        lines = progress.last_word.splitlines() if is_held_back else []
    sys.stderr.writelines(f"{line}\n" for line in lines)
    return status


def _snakemake(arguments: list[str]) -> int:
    from snakemake.cli import main

    try:
        main(arguments)
    except SystemExit as ended:
        return int(ended.code or 0)
    finally:
        # Its limit on jobs leaves timers behind, which would delay the exit.
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
    return 0


def _end_of(log: Path) -> list[str]:
    lines = log.read_text("utf-8", "replace").splitlines()[-_LOG_LINES:] or ["(no output)"]
    return [
        *lines,
        f"seisquiet: that job failed, and its log is {log}; fix the cause and run this again",
    ]


def _work(jobs: Counter[str]) -> int:
    return sum(_WEIGHTS[rule.split("_")[0]] or 1 for rule in jobs.elements())


def _minutes(seconds: float) -> str:
    return f"{round(seconds) // 60}:{round(seconds) % 60:02d}"


if __name__ == "__main__":
    sys.exit((_snakemake if "--verbose" in sys.argv else run_quietly)(sys.argv[1:]))
