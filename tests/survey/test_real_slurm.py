"""Slabs on a real Slurm. Set SEISQUIET_SLURM to "ACCOUNT PARTITION" to run this."""

import os
import subprocess
import sys
import time

import numpy as np
import pytest

from seisquiet import survey, synthetics

SITE = os.environ.get("SEISQUIET_SLURM", "").split()
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not SITE, reason="needs SEISQUIET_SLURM")]


def running_jobs(folder):
    """The numbers of the running jobs that were started from within this folder."""
    command = ["squeue", "--me", "--noheader", "--states=RUNNING", "--format=%i %Z"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line.split()[0] for line in lines if str(folder) in line]


def test_a_slab_that_is_cancelled_is_run_again(tmp_path):
    clean = synthetics.layered((60, 80, 300))
    np.save(tmp_path / "in.npy", clean + synthetics.gaussian_noise(clean.shape, 0.5, 1))
    account, partition = SITE
    command = [
        sys.executable,
        "-m",
        "seisquiet.cli",
        "denoise",
        "in.npy",
        "out.npy",
        "--slabs",
        "2",
    ]
    command += ["--", "--profile", "slurm", "--slurm-init-seconds-before-status-checks", "2"]
    command += ["--seconds-between-status-checks", "2", "--default-resources", "runtime=10"]
    command += [f"slurm_account={account}", f"slurm_partition={partition}"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        try:
            while not (jobs := running_jobs(tmp_path)):
                assert run.poll() is None, run.stderr.read()
                time.sleep(0.2)
            subprocess.run(["scancel", jobs[0]], check=True)
            said = run.communicate(timeout=300)[1]
        finally:
            run.terminate()
    assert run.returncode == 0, said
    assert said.count("submitted with SLURM jobid") == 4  # Two slabs, one again, and the merge.
    survey.denoise(tmp_path / "in.npy", tmp_path / "local.npy", slabs=2)
    assert np.array_equal(np.load(tmp_path / "out.npy"), np.load(tmp_path / "local.npy"))
