"""Surveys denoised in slabs, by the packaged workflow."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main
from seisquiet.survey.slabs import launch
from seisquiet.survey.slabs import steps as slabs
from seisquiet.survey.slabs.plan import SlabPlan

CLEAN = synthetics.qdome((80, 40, 64))
NOISY = CLEAN + synthetics.gaussian_noise(CLEAN.shape, float(CLEAN.std()), 1)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def steps(monkeypatch):
    """Stands in for Snakemake. Lists the slabs that ran; ``-- fail`` stops before the last."""
    ran = []

    def run(folder, arguments):
        count = SlabPlan.load(folder).slabs
        for k in range(count - len(arguments)):
            if not (folder / f"slab-{k}.bin").exists():
                slabs.denoise_slab(folder, k)
                ran.append(k)
        if arguments:
            raise methods.InputError("failed")
        slabs.merge(folder)

    monkeypatch.setattr(launch, "_run_snakemake", run)
    return ran


def denoise(method, *flags):
    return main(["denoise", "in.npy", "out.npy", "--method", method, "--slabs", "3", *flags])


def test_overlapping_slabs_cost_little(steps, tmp_path):
    np.save("in.npy", NOISY)
    assert denoise("fxy-spf") == 0
    assert (
        abs(methods.snr(CLEAN, methods.fxy_spf(NOISY)) - methods.snr(CLEAN, np.load("out.npy")))
        < 0.3
    )
    assert steps == [0, 1, 2]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.npy", "out.npy"]


@pytest.mark.parametrize(
    ("method", "data"), [("fx-spf", NOISY), ("fxy-spf", NOISY.reshape(4, 20, 40, 64))]
)
def test_independent_lines_and_panels_are_exact(steps, method, data):
    data = data.copy()
    data[..., 3, 7, :] = data[0] = 0
    np.save("in.npy", data)
    assert denoise(method) == 0
    assert main(["denoise", "in.npy", "whole.npy", "--method", method]) == 0
    assert np.array_equal(np.load("out.npy"), np.load("whole.npy"))


@pytest.mark.parametrize(("flags", "again"), [([], [2]), (["--length-x", "2"], [0, 1, 2])])
def test_slabs_are_reused_only_with_the_same_settings(steps, flags, again):
    np.save("in.npy", NOISY)
    assert denoise("fx-spf", "--", "fail") == 1
    assert denoise("fx-spf", *flags) == 0
    assert steps == [0, 1, *again]


def test_python_learns_what_the_slabs_removed_and_noted(steps):
    np.save("in.npy", NOISY)
    whole = survey.denoise("in.npy", "whole.sgy", "fx_spf")
    sliced = survey.denoise("in.npy", "out.sgy", "fx_spf", slabs=3)
    assert sliced.removed == pytest.approx(whole.removed, rel=1e-4)
    assert sliced.notes == whole.notes != ()


def test_a_folder_of_other_files_is_left_alone(steps, tmp_path):
    np.save("in.npy", NOISY)
    (tmp_path / "out.npy.slabs").mkdir()
    (tmp_path / "out.npy.slabs" / "mine").touch()
    assert denoise("fx-spf") == 1
    assert (tmp_path / "out.npy.slabs" / "mine").exists()


@pytest.mark.slow
def test_a_cluster_run_resumes_after_a_failed_job(tmp_path):
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    submit = tmp_path / "submit.py"
    submit.write_text(
        "import pathlib, subprocess, sys\n"
        "here, script = pathlib.Path(__file__).parent, pathlib.Path(sys.argv[1])\n"
        "if 'slab-1.bin' in script.read_text() and (here / 'broken').exists():\n"
        "    script.write_text(script.read_text().replace('-m snakemake', '-m no_such_module'))\n"
        "with (here / 'submitted').open('a') as log:\n"
        "    print('job', file=log)\n"
        "subprocess.run(['sh', script], stdout=subprocess.DEVNULL)\n"
        "print(script.stem)\n"
    )
    source, output = "a {b} $x^{$ 'c'.sgy", tmp_path / 'out "<b>" {d} =1+1.sgy'
    formats.write(source, NOISY)
    command = [
        "denoise",
        source,
        str(output),
        "--method",
        "fx-spf",
        "--slabs",
        "2",
        "--qc",
        "qc.png",
        "--",
    ]
    command += [
        "--executor",
        "cluster-generic",
        "--jobs",
        "2",
        "--seconds-between-status-checks",
        "1",
    ]
    command += ["--cluster-generic-submit-cmd", f"{sys.executable} {submit}"]

    (tmp_path / "broken").touch()
    assert main(command) == 1
    assert not output.exists()
    (tmp_path / "broken").unlink()
    (tmp_path / "submitted").unlink()
    assert main(command) == 0
    assert (tmp_path / "submitted").read_text().count("job") == 2  # the failed slab, and the merge
    assert np.array_equal(formats.read(output).data, methods.fx_spf(NOISY))
    assert (tmp_path / "qc.png").exists()
    assert not list(tmp_path.glob("*.slabs"))


def test_slabs_interpolate_and_keep_to_the_times(steps):
    data = NOISY[40].repeat(3, axis=0)
    data[60] = 0
    np.save("in.npy", data)
    assert denoise("auto", "--interpolate", "--interval", "0.01", "--times", "0.2", "1") == 0
    result = np.load("out.npy")
    assert np.array_equal(result[:, :20], data[:, :20])
    assert result[60, 25:].all()


def test_a_job_left_over_from_another_plan_is_never_merged(steps):
    np.save("in.npy", NOISY)
    assert denoise("fx-decon", "--", "fail") == 1
    (old,) = Path("out.npy.slabs").glob("plan-*")
    slab = (old / "slab-0.bin").read_bytes()
    assert denoise("fx-spf", "--", "fail") == 1
    old.mkdir()
    (old / "slab-2.bin").write_bytes(slab)
    assert denoise("fx-spf") == 0
    assert np.array_equal(np.load("out.npy"), methods.fx_spf(NOISY))


def test_slabs_of_other_code_are_run_again(steps, monkeypatch):
    np.save("in.npy", NOISY)
    assert denoise("fx-spf", "--", "fail") == 1
    monkeypatch.setattr("seisquiet.survey.slabs.plan._CODE", ("core",))
    assert denoise("fx-spf") == 0
    assert steps == [0, 1, 0, 1, 2]


def test_slabs_undo_and_redo_what_the_headers_say(steps):
    formats.write("in.sgy", np.where(np.arange(64) < 9, np.float32(-999.25), NOISY[:9]))
    headers = np.memmap("in.sgy", ">i2", "r+", 3600).reshape(360, -1)
    k = np.arange(360)
    headers[:, 14], headers[:, 54], headers[:, 84] = 1 + (k % 17 == 5), k % 3 * 4, k % 4
    headers.flush()
    survey.denoise("in.sgy", "whole.sgy", "fx_spf")
    survey.denoise("in.sgy", "slabs.sgy", "fx_spf", slabs=3)
    assert Path("slabs.sgy").read_bytes() == Path("whole.sgy").read_bytes()


@pytest.mark.slow
def test_local_slabs_take_turns_and_import_nothing_from_the_current_folder(monkeypatch):
    np.save("in.npy", NOISY)
    Path("signal.py").write_text("raise SystemExit('the wrong signal module')")
    real, most = subprocess.Popen.wait, 0

    def wait(process):
        nonlocal most
        while process.poll() is None:
            most = max(most, len(list(Path().glob("*.slabs/*/.snakemake/incomplete/*"))))
            time.sleep(0.02)
        return real(process)

    monkeypatch.setattr(subprocess.Popen, "wait", wait)
    assert denoise("fx-spf", "--", "--cores", "64", "--set-threads", "slab=1") == 0
    assert most == 1


@pytest.mark.slow
@pytest.mark.parametrize("send", [os.killpg, os.kill])
def test_an_interrupt_cancels_the_clusters_jobs(tmp_path, send):
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    np.save("in.npy", NOISY)
    command = [sys.executable, "-m", "seisquiet.cli", "denoise", "in.npy", "out.npy"]
    command += ["--slabs", "2", "--", "--executor", "cluster-generic", "--jobs", "2"]
    for name, script in {
        "submit": f"echo >> {tmp_path}/submitted; echo $$",
        "status": "echo running",
        "cancel": f"sleep 1; echo $# > {tmp_path}/cancelled",
    }.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o700)
        command += [f"--cluster-generic-{name}-cmd", str(tmp_path / name)]
    Path("submitted").touch()
    with subprocess.Popen(command, start_new_session=True) as process:
        while len(Path("submitted").read_text()) < 2 and process.poll() is None:
            time.sleep(0.1)
        time.sleep(2)
        send(process.pid, signal.SIGINT)
        assert process.wait(120) == 130
    assert Path("cancelled").read_text() == "2\n"


def test_a_job_refuses_an_input_that_changed_after_the_plan_was_made(steps):
    np.save("in.npy", NOISY)
    assert denoise("fx-spf", "--", "fail") == 1
    (folder,) = Path("out.npy.slabs").glob("plan-*")
    np.save("in.npy", NOISY[::-1])
    with pytest.raises(methods.InputError, match="changed during the run"):
        SlabPlan.load(folder).open(folder)
