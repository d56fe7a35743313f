"""The memory that jobs share, and the route of an experiment that lacks its own."""

from seisquiet import methods, synthetics
from seisquiet.methods.operators.patches import in_patches
from seisquiet.methods.registry import lookup
from seisquiet.workflow import memory
from seisquiet.workflow.schema import Experiment


def test_a_limit_on_the_job_bounds_the_run(monkeypatch):
    monkeypatch.setattr(memory, "job_memory", lambda: 4e9)
    assert memory.machine_megabytes() <= 3500


def test_too_little_memory_gives_half_precision_and_then_patches_and_says_so():
    method, shape = lookup("txy_apf"), (8, 200, 60)
    whole = method.working_bytes(shape, {})
    exact = Experiment(data="any", method="txy_apf")
    assert memory.within_memory(10_000, exact, shape) == (exact, "")
    halved, remark = memory.within_memory(300 + int(0.7e-6 * whole), exact, shape)
    assert (halved.settings, halved.patches) == ({"precision": "half"}, None)
    assert "APPROXIMATE: txy_apf ran in half precision, since" in remark
    cut, remark = memory.within_memory(300 + int(0.4e-6 * whole), exact, shape)
    patches = cut.patches
    assert method.working_bytes(tuple(patches.size), cut.settings) <= 0.4 * whole
    assert "ran in half precision and 2 overlapping patches" in remark
    noisy, calls = synthetics.layered(shape) + synthetics.gaussian_noise(shape, 0.5, 1), []
    parts = in_patches(lambda p: calls.append(p) or method(p), noisy, patches.size, patches.overlap)
    assert len(calls) == 2
    assert methods.snr(method(noisy), parts) > 25
