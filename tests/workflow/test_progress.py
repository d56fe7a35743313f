"""The line of progress, on a clock that the test sets."""

from types import SimpleNamespace

from seisquiet.workflow import launch


def progress(monkeypatch, capsys, script):
    """What is shown for these lines of Snakemake's. A number among them sets the clock."""
    clock = SimpleNamespace(time=lambda: 0)
    monkeypatch.setattr(launch, "time", clock)

    def lines():
        for step in script:
            if isinstance(step, str):
                yield step + "\n"
            else:
                clock.time = lambda now=step: now

    launch._follow(lines(), 0)
    return capsys.readouterr().err.splitlines()


def test_the_time_left_allows_for_a_job_that_is_under_way(monkeypatch, capsys):
    # Ten jobs of a minute on two cores take five minutes. As the first ends, so does the second.
    script = ["draws  10", "total  10", "    jobid: 1", "    jobid: 2", 60]
    script += ["Finished jobid: 1 (Rule: draws)"]
    assert progress(monkeypatch, capsys, script) == ["1 of 10 jobs done in 1:00, about 4:00 left"]


def test_a_job_that_overruns_does_not_pass_for_the_end(monkeypatch, capsys):
    script = ["model  3", "total  3", "    jobid: 1", 500, "    jobid: 2", 501]
    script += ["Finished jobid: 2 (Rule: model)", "    jobid: 3", 502]
    script += ["Finished jobid: 3 (Rule: model)", 600, "Finished jobid: 1 (Rule: model)"]
    first, last = progress(monkeypatch, capsys, script)
    assert first.endswith(" left")
    assert last == "3 of 3 jobs done in 10:00"


def test_the_whole_rematch_is_far_from_done_while_its_cubes_remain(monkeypatch, capsys):
    # A job takes 4 s on a section, and about 3 minutes on a cube. Only the sections have ended.
    script = ["cube_trials  42", "rematch_trials  600", "total  642"]
    for job in range(600):
        script += [f"    jobid: {job}", 4 * (job + 1)]
        script += [f"Finished jobid: {job} (Rule: rematch_trials)"]
    minutes = int(progress(monkeypatch, capsys, script)[-1].split("about ")[1].split(":")[0])
    assert 42 * 2 < minutes < 42 * 4
