"""The warm process, and the route of an experiment that lacks its memory."""

import os
import subprocess
import sys

import numpy as np
import pytest

from seisquiet import methods, synthetics
from seisquiet.methods.operators.patches import in_patches
from seisquiet.methods.registry import lookup
from seisquiet.workflow import memory

STEPS = """
import os, subprocess, sys
from seisquiet.workflow import warm
warm.start()
print(warm.hand_over(["model", "sigmoid", "20", "30"]))
command = [sys.executable, "-m", "seisquiet.workflow.steps"]
for step in (["model", "sigmoid", "0", "0"], ["noise", "shot"]):
    done = subprocess.run([*command, *step], capture_output=True, text=True)
    print(done.returncode, done.stderr.splitlines()[-1].partition(":")[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the warm process")
def test_the_warm_process_runs_steps_and_passes_on_their_failures(tmp_path):
    environment = os.environ | {"NUMBA_NUM_THREADS": "1"}
    command = [sys.executable, "-c", STEPS]
    said = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
    assert said.splitlines() == ["0", "1 ValueError", "1 FileNotFoundError"]
    assert np.array_equal(
        np.load(tmp_path / "results/models/sigmoid.npy"), synthetics.sigmoid((20, 30))
    )


def test_a_limit_on_the_job_bounds_the_run(monkeypatch):
    monkeypatch.setattr(memory, "job_memory", lambda: 4e9)
    assert memory.machine_megabytes() <= 3500


def test_too_little_memory_gives_patches_that_fit_and_say_so():
    method, shape = lookup("txy_apf"), (8, 200, 60)
    whole = method.working_bytes(shape, {})
    assert memory.patches_within(10_000, method, {}, shape) == (None, "")
    patches, remark = memory.patches_within(300 + int(0.7e-6 * whole), method, {}, shape)
    assert method.working_bytes(tuple(patches.size), {}) <= 0.7 * whole
    assert "APPROXIMATE: txy_apf ran in 2 " in remark
    noisy, calls = synthetics.layered(shape) + synthetics.gaussian_noise(shape, 0.5, 1), []
    parts = in_patches(lambda p: calls.append(p) or method(p), noisy, patches.size, patches.overlap)
    assert len(calls) == 2
    assert methods.snr(method(noisy), parts) > 25
