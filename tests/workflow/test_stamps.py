"""The proof that a result is current."""

import pytest

from seisquiet.workflow import jobs, stamps


def test_a_stamp_holds_only_for_its_own_digest_and_goes_when_a_job_fails(tmp_path):
    stamp = tmp_path / "stamps" / "job.txt"
    with stamps.stamped(stamp, "first"):
        assert not stamps.is_current(stamp, "first")
    assert stamps.is_current(stamp, "first")
    assert not stamps.is_current(stamp, "second")
    with pytest.raises(ZeroDivisionError), stamps.stamped(stamp, "second"):
        raise ZeroDivisionError
    assert not stamp.exists()


@pytest.mark.parametrize(
    "other", [{"files": ["b.npy"]}, {"code": ["methods.opt"]}, {"settings": [{"rank": 3}]}]
)
def test_a_jobs_digest_follows_its_files_its_code_and_its_settings(other):
    needs = jobs.Needs(["a.npy"], ["methods.kl"], [{"rank": 2}])
    same, again, changed = (
        jobs.Job(lambda each=each: each).stamp([])[1]
        for each in (needs, needs, needs._replace(**other))
    )
    assert same == again != changed
