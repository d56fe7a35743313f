"""The command in a pipe, on many files, and on a system without POSIX's calls."""

import gzip
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, methods, synthetics
from seisquiet.cli import main

NOISY = synthetics.layered((40, 64)) + synthetics.gaussian_noise((40, 64), 0.3, 1)
FAST = ["--method", "fx-spf"]


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))


def piped(content, *words):
    command = [sys.executable, "-m", "seisquiet.cli", *words]
    return subprocess.run(command, input=content, capture_output=True, check=False)


@pytest.mark.parametrize("name", ["a.su", "a.sgy", "a.rsf", "a.npy", "a.su.gz"])
def test_a_pipe_carries_the_data_and_nothing_else(name):
    formats.write(name, NOISY)
    assert main(["denoise", name, f"out-{name}", *FAST]) == 0
    expected = Path(f"out-{name}").read_bytes()
    done = piped(Path(name).read_bytes(), "denoise", "-", "-", *FAST)
    assert done.stdout == (gzip.decompress(expected) if name.endswith("gz") else expected)
    assert b"seisquiet denoise - - --method" in done.stderr
    assert len(list(Path().iterdir())) == 2


def test_a_piped_rsf_header_may_name_its_samples():
    NOISY.tofile("a.rsf@")
    done = piped(b'sfspike\n\tn1=64 n2=40 in="a.rsf@"\n', "denoise", "-", "out.npy", *FAST)
    assert done.returncode == 0
    assert np.array_equal(np.load("out.npy"), methods.fx_spf(NOISY))


@pytest.mark.parametrize(("length", "cause"), [(0, "is empty"), (5000, "is truncated")])
def test_a_bad_pipe_gives_one_line_and_no_data(length, cause):
    formats.write("a.su", NOISY)
    done = piped(Path("a.su").read_bytes()[:length], "denoise", "-", "-", *FAST)
    (line,) = done.stderr.decode().splitlines()
    assert (done.returncode, done.stdout) == (1, b"")
    assert f"standard input {cause}" in line


def test_data_is_not_poured_onto_a_terminal(capsys, monkeypatch):
    np.save("a.npy", NOISY)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert main(["denoise", "a.npy", "-"]) == 1
    assert "redirect it" in capsys.readouterr().err


def test_many_files_go_into_a_folder_past_a_bad_one(capsys):
    formats.write("a.sgy", NOISY)
    Path("b.sgy").write_bytes(b"not seismic")
    formats.write("c.npy", NOISY)
    assert main(["denoise", "*.sgy", "gone.su", *FAST, "c.npy", "out", "--noise", "noise"]) == 1
    last = capsys.readouterr().err.splitlines()[-1]
    assert last == "seisquiet: 2 of 4 files were denoised into out; 2 failed: b.sgy, gone.su"
    assert sorted(path.name for path in Path("out").iterdir()) == ["a.sgy", "c.npy"]
    assert np.array_equal(formats.read("out/a.sgy").data, methods.fx_spf(NOISY))
    assert np.allclose(np.load("out/c.npy") + np.load("noise/c.npy"), NOISY, atol=1e-6)
    assert main(["denoise", "c.npy", "out", "--force", *FAST]) == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("a.npy sub/a.npy out", "one name"),
        ("a.npy sub/a.npy c.npy", "go into a folder"),
        ("a.npy - out", "pipe"),
        ("a.npy b.npy out --memory 5", "500M"),
        ("a.npy b.npy out --strength -1", "strength"),
    ],
)
def test_a_mistake_that_concerns_every_file_is_refused_once(capsys, words, cause):
    assert main(["denoise", *words.split()]) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(Path().iterdir())


WITHOUT_POSIX = """
import os, signal, sys
for name in ("fcntl", "resource", "pwd", "grp", "termios"):
    sys.modules[name] = None
for name in "sysconf fork getuid geteuid chown fchmod killpg setsid pread pwrite mkfifo".split():
    delattr(os, name)
for name in ("SIGHUP", "SIGKILL", "SIGPIPE", "SIGALRM", "SIGUSR1"):
    delattr(signal, name)

from seisquiet import formats
from seisquiet.cli import main

formats.write("in.sgy", formats.read("in.npy").data)
for words in (
    "info in.sgy",
    "denoise in.sgy out.sgy --method fx-rna --qc qc.png",
    "denoise in.sgy out.sgy --force",
    "compare in.sgy --methods fx-spf fx-decon",
):
    assert main(words.split()) == 0, words
assert main("denoise in.sgy slabs.sgy --slabs 2".split()) == 1
"""


@pytest.mark.skipif(sys.platform == "win32", reason="these calls are absent already")
def test_nothing_but_slabs_needs_posix():
    np.save("in.npy", NOISY)
    done = subprocess.run([sys.executable, "-c", WITHOUT_POSIX], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stderr.endswith("--slabs needs Linux, macOS or WSL; leave it out\n")
