"""The line of progress, from Snakemake's events and a clock that the test sets.

``test_workflow.py`` checks it on the events of a real run.
"""

import io
import logging

from snakemake_interface_logger_plugins.common import LogEvent

from seisquiet.workflow.progress import Progress


class Run:
    def __init__(self, **planned):
        self.now, self._screen = 0, io.StringIO()
        self._progress = Progress(self._screen, lambda: self.now)
        self._event(LogEvent.RUN_INFO, stats=planned | {"total": sum(planned.values())})

    def start(self, job, rule):
        self._event(LogEvent.JOB_INFO, jobid=job, rule_name=rule)

    def end(self, job, at):
        self.now = at
        self._event(LogEvent.JOB_FINISHED, job_id=job)

    def shown(self):
        return self._screen.getvalue().splitlines()

    def _event(self, event, **fields):
        self._progress.handle(logging.makeLogRecord({"event": event, **fields}))


def test_the_time_left_allows_for_a_job_that_is_under_way():
    # Ten jobs of a minute on two cores take five minutes. As the first ends, so does the second.
    run = Run(draws=10)
    run.start(1, "draws")
    run.start(2, "draws")
    run.end(1, at=60)
    assert run.shown() == ["1 of 10 jobs done in 1:00, about 4:00 left"]


def test_a_job_that_overruns_does_not_pass_for_the_end():
    run = Run(model=3)
    run.start(1, "model")
    run.now = 500
    for job in (2, 3):
        run.start(job, "model")
        run.end(job, at=499 + job)
    run.end(1, at=600)
    first, last = run.shown()
    assert first.endswith(" left")
    assert last == "3 of 3 jobs done in 10:00"


def test_the_whole_rematch_is_far_from_done_while_its_cubes_remain():
    # A job takes 4 s on a section, and about 3 minutes on a cube. Only the sections have ended.
    run = Run(cube_trials=42, rematch_trials=600)
    for job in range(600):
        run.start(job, "rematch_trials")
        run.end(job, at=4 * (job + 1))
    minutes = int(run.shown()[-1].split("about ")[1].split(":")[0])
    assert 42 * 2 < minutes < 42 * 4
