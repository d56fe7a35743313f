"""A run keeps to its memory, and leaves other people's files and rights as they were."""

import stat
import sys
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.core import machine
from seisquiet.core.machine import job_memory
from seisquiet.formats.atomic import same_target
from seisquiet.methods import InputError
from seisquiet.survey.denoising import memory_bytes

NOISY = synthetics.gaussian_noise((40, 64), 1.0, 1)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", NOISY)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o444])
@pytest.mark.parametrize("name", ["out.sgy", "out.h5", "out.npy.gz"])
def test_a_replaced_output_keeps_its_mode_and_is_private_meanwhile(name, mode):
    Path(name).touch()
    Path(name).chmod(mode)
    seen = set()

    def progress(*_):
        seen.update(stat.S_IMODE(path.stat().st_mode) for path in Path().glob(".out*"))

    survey.denoise("in.npy", name, "fx_spf", overwrite=True, progress=progress)
    assert (stat.S_IMODE(Path(name).stat().st_mode), seen) == (mode, {0o600})


@pytest.mark.parametrize("name", ["out.npy", "noise.npy"])
def test_an_output_that_appears_during_the_run_is_not_replaced_and_ours_is_not_lost(name):
    with pytest.raises(InputError, match="appeared during the run"):
        survey.denoise(
            "in.npy", "out.npy", "fx_spf", noise="noise.npy", on_start=lambda _: np.save(name, [7])
        )
    assert np.load(name) == [7]
    ours = [next(Path().glob(f"*-{n}")) if n == name else n for n in ("out.npy", "noise.npy")]
    assert np.allclose(sum(map(np.load, ours)), NOISY, atol=1e-6)


def test_names_that_differ_in_case_are_one_file_only_where_the_disk_says_so(monkeypatch):
    assert same_target(Path("out.sgy"), Path("OUT.sgy")) == Path("IN.npy").exists()

    def exists_in_any_case(path):
        return path.name.lower() in [other.name.lower() for other in path.parent.iterdir()]

    monkeypatch.setattr(Path, "exists", exists_in_any_case)
    with pytest.raises(InputError, match="same file"):
        survey.denoise("in.npy", "out.sgy", noise="OUT.sgy")


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/job/step", {"job/memory.max": "900000000", "job/step/memory.max": "max"}),
        ("4:memory:/docker/a\n3:cpu:/", {"memory/memory.limit_in_bytes": "900000000"}),
    ],
)
def test_a_containers_limit_is_found(tmp_path, monkeypatch, membership, files):
    for name, text in (files | {"membership": membership}).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    monkeypatch.setattr(machine, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
    assert machine.job_memory() == 9e8


def test_a_slurm_jobs_memory_limits_blocks_reading_and_solving(monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "100")
    assert "data gets 26 MB" in survey.denoise("in.npy", "out.npy", "fx_spf").notes[0]
    np.lib.format.open_memmap("large.npy", "w+", np.float32, (40_000, 1000)).flush()
    with pytest.raises(InputError, match="more than the memory"):
        formats.read("large.npy")
    with pytest.raises(InputError, match="GB of memory"):
        methods.txy_apf(np.resize(NOISY, (60, 60, 100)))


def test_slurms_memory_for_each_core_counts_for_every_core(monkeypatch):
    monkeypatch.delenv("SLURM_MEM_PER_NODE", raising=False)
    monkeypatch.setenv("SLURM_MEM_PER_CPU", "100")
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "3")
    assert job_memory() == 300 << 20


@pytest.mark.parametrize(
    ("size", "count"), [("2G", 2e9), ("1.5 MB", 1.5e6), ("300k", 3e5), ("2GiB", 2**31), (7, 7)]
)
def test_a_size_has_its_usual_meaning(size, count):
    assert memory_bytes(size) == count
