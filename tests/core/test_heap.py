"""Freed arrays are reused while a method runs, and go back to the system afterwards."""

import platform
import subprocess
import sys

import pytest

SCRIPT = """
import numpy as np, psutil
from seisquiet.core.heap import reusing_memory

def held_after_some_arrays():
    arrays = [np.ones(4_000_000, np.float32) for _ in range(15)]
    del arrays
    return (psutil.Process().memory_info().rss - before) // 10**6

before = psutil.Process().memory_info().rss
with reusing_memory():
    print(held_after_some_arrays())
print(held_after_some_arrays())
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only GNU's C library is told so")
def test_memory_is_kept_within_the_block_alone():
    run = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, check=True)
    within, after = map(int, run.stdout.split())
    assert within > 200
    assert after < 100
