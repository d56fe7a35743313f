"""Worker processes: the same result as one core, and nothing left behind."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

from seisquiet import survey, synthetics
from seisquiet.core.messages import collected_notes, note
from seisquiet.methods import InputError
from seisquiet.survey import workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked on Linux only")


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def noisy(shape):
    clean = synthetics.layered((int(np.prod(shape[:-2])), *shape[-2:])).reshape(shape)
    return clean + synthetics.gaussian_noise(shape, 0.5, 1)


@pytest.mark.parametrize(
    ("shape", "method", "memory"),
    [
        ((7, 5, 30, 210), "auto", "2G"),
        ((7, 5, 30, 210), "fxy_spf", "2G"),
        ((1200, 100), "auto", "3M"),
    ],
)
def test_the_result_is_the_same_on_any_number_of_cores(monkeypatch, shape, method, memory):
    data = noisy(shape)
    data[..., 9, 40] += 50
    np.save("in.npy", data)
    runs, forks, fork = [], [], os.fork
    monkeypatch.setattr(os, "fork", lambda: forks.append(1) or fork())
    for cores in (1, 2, 3):
        monkeypatch.setattr(workers, "threads", lambda cores=cores: cores)
        done = survey.denoise("in.npy", "out.npy", method, memory=memory, overwrite=True)
        runs.append((done, done.findings.outliers.tolist(), Path("out.npy").read_bytes()))
        assert bool(forks) == (cores > 1)
    assert runs[0] == runs[1] == runs[2]
    assert bool(done.findings.outliers.size) == (method == "auto")


def test_notes_and_refusals_come_back_from_a_worker():
    def work(task):
        note(f"at {task}")
        if task == 3:
            raise InputError("not this one")

    with collected_notes() as notes, pytest.raises(InputError, match="not this one"):
        workers.in_workers(work, range(9), 2, lambda task, result: None)
    assert notes == ["at 0", "at 1", "at 2"]


def test_a_dead_worker_is_named_and_the_others_are_stopped():
    def work(task):
        if task == 1:
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(100 * (task > 0))

    before = psutil.Process().children()
    with pytest.raises(InputError, match="a worker stopped"):
        workers.in_workers(work, range(5), 2, lambda task, result: None)
    assert psutil.Process().children() == before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_script_with_no_guard_leaves_no_worker_when_it_is_stopped(stop):
    np.save("in.npy", noisy((400, 5, 20, 100)))
    Path("script.py").write_text(
        "from seisquiet import survey\nsurvey.denoise('in.npy', 'out.npy')"
    )
    options = {"env": os.environ | {"NUMBA_NUM_THREADS": "2"}, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "script.py"], **options) as run:
        while len(children := psutil.Process(run.pid).children()) < 2:
            assert run.poll() is None
            time.sleep(0.02)
        run.send_signal(stop)
    alive = psutil.wait_procs(children, 5)[1]
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    left = {path.name for path in Path().iterdir()} - {"in.npy", "script.py"}
    assert not left if stop == signal.SIGINT else "out.npy" not in left


def test_workers_start_while_another_thread_compiles():
    script = """
import threading, time, numba
from numba.core.compiler_lock import global_compiler_lock
from seisquiet.survey.workers import in_workers

def compile_for_long():
    with global_compiler_lock:
        is_compiling.set()
        time.sleep(1)

is_compiling = threading.Event()
threading.Thread(target=compile_for_long).start()
is_compiling.wait()
in_workers(lambda k: k and numba.njit(lambda x: x + 1)(k), range(3), 2, print)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert done.stdout.split() == b"0 0 1 2 2 3".split()


@pytest.mark.parametrize("count", [2, 3, 4, 8, 30])
def test_the_first_task_runs_here_so_that_the_kernels_stay_loaded(count):
    places = []
    workers.in_workers(lambda _: os.getpid(), range(count), 2, lambda _, pid: places.append(pid))
    assert places[0] == os.getpid()
    assert places.count(os.getpid()) <= 2


@pytest.mark.parametrize(("count", "here"), [(2, 0), (3, 1), (4, 0), (31, 0)])
def test_after_a_rehearsal_only_an_odd_task_runs_here(count, here):
    places, rehearsals = [], []

    def take(_, pid):
        places.append(pid)

    workers.in_workers(lambda _: os.getpid(), range(count), 2, take, lambda: rehearsals.append(1))
    assert (places.count(os.getpid()), len(rehearsals)) == (here, 1 - here)


def test_the_workers_own_memory_counts(monkeypatch):
    monkeypatch.setattr(workers, "threads", lambda: 128)
    assert 8 <= workers.worker_count(1000, 200 * 10**6, 10**6) <= 20
    assert workers.worker_count(1000, 8 * 10**9, 10**6) == 128


def test_a_failure_does_not_wait_for_large_results():
    def take(task, result):
        if task == 2:
            raise InputError("the disk is full")

    for _ in range(10):
        with pytest.raises(InputError, match="full"):
            workers.in_workers(lambda _: np.ones(10**6), range(20), 2, take)
    assert not multiprocessing.active_children()
