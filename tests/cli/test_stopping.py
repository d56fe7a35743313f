"""A request to stop is obeyed, wherever it lands."""

import subprocess
import sys

import pytest

PROGRAM = """
import ctypes, os, signal, sys, time, weakref
from seisquiet.cli import fetch, program

def stop(*_):
    signal.raise_signal(signal.SIGTERM)

def run(words):
    {action}
    time.sleep(30)
    return 0

signal.signal(signal.SIGINT, signal.SIG_IGN)
fetch.run = run
sys.exit(program.main(["fetch"]))
"""
PLACES = {
    "plain code": "stop()",
    "a finalizer": "weakref.finalize(set(), stop)",
    "a callback from C": "ctypes.CFUNCTYPE(None)(stop)()",
    "a fork": "os.register_at_fork(after_in_parent=stop); os.fork() or os._exit(0)",
}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
@pytest.mark.parametrize("place", PLACES)
def test_one_signal_stops_a_command_with_one_line(place):
    command = [sys.executable, "-P", "-c", PROGRAM.format(action=PLACES[place])]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "seisquiet: interrupted\n")


IN_A_LOCK = """
import signal, sys, threading, time
from llvmlite import binding
from seisquiet.cli import fetch, program

def stop():
    binding.ffi.unregister_lock_callback(*callbacks)
    signal.raise_signal(signal.{stop})

def run(words):
    binding.ffi.register_lock_callback(*callbacks)
    try:
        binding.get_host_cpu_name()
        time.sleep(30)
    finally:
        helper = threading.Thread(target=binding.get_host_cpu_name, daemon=True)
        helper.start()
        helper.join(5)
        print("still held" if helper.is_alive() else "free")

callbacks = {callbacks}
signal.signal(signal.SIGINT, signal.default_int_handler)
fetch.run = run
sys.exit(program.main(["fetch"]))
"""


@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("callbacks", ["stop, int", "int, stop"], ids=["taken", "released"])
def test_a_signal_leaves_the_compilers_lock_free_for_other_threads(stop, callbacks):
    command = [sys.executable, "-P", "-c", IN_A_LOCK.format(stop=stop, callbacks=callbacks)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (130, "free\n")
