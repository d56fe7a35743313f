"""The clock by which experiments are timed."""

import time

from seisquiet.core.timing import repeated_times


def test_an_experiment_is_timed_by_the_processor_and_its_first_run_is_left_out(monkeypatch):
    used, costs = [0.0], iter([0.5, 0.25, 0.125, 0.125])
    monkeypatch.setattr(time, "process_time", lambda: used[0])

    def work():
        used[0] += next(costs)
        return "result"

    assert repeated_times(work) == ("result", [0.25, 0.125, 0.125])


def test_a_run_shorter_than_the_processors_tick_still_has_a_time(monkeypatch):
    monkeypatch.setattr(time, "process_time", lambda: 0.0)
    times = repeated_times(lambda: time.sleep(0.001))[1]
    assert min(times) > 0
