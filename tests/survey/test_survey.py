"""Methods run over files: holes, mutes, streaming, blocks, and runs that fail."""

import errno
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main
from seisquiet.formats.grid import HOLE
from seisquiet.formats.traces import ArrayTraces, Records
from seisquiet.methods.registry import lookup
from seisquiet.survey.blocks import block_windows, in_blocks, split
from seisquiet.survey.panel import Panel


@pytest.fixture(scope="module")
def clean():
    return synthetics.qdome((50, 70, 64))


@pytest.fixture(scope="module")
def noisy(clean):
    return clean + synthetics.gaussian_noise(clean.shape, float(clean.std()), 1)


@pytest.fixture
def denoise(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(data, method, *flags):
        np.save("in.npy", data)
        assert main(["denoise", "in.npy", "out.npy", "--force", "--method", method, *flags]) == 0
        return np.load("out.npy")

    return run


@pytest.mark.parametrize("name", ["fxy_spf", "fx_spf", "tx_sopf"])
def test_streaming_equals_the_result_in_memory(denoise, noisy, name):
    assert np.array_equal(denoise(noisy, name, "--memory", "1M"), getattr(methods, name)(noisy))


@pytest.mark.parametrize("name", ["fxy_spf", "fx_spf"])
@pytest.mark.parametrize("scale", [0, 1e-20, 1e20, np.float64(1e200)])
def test_any_amplitude_works(denoise, noisy, name, scale):
    result = denoise(noisy[:6] * scale, name)
    assert methods.snr(getattr(methods, name)(noisy[:6]) * scale, result) > 80


def test_holes_do_not_dim_their_neighbours_and_stay_zero(denoise, noisy, clean):
    y, x = np.indices(noisy.shape[:2])
    dead = (np.random.default_rng(0).random(y.shape) < 0.1) | (x < 0.4 * y) | (y == 20)
    beside = ~dead & (np.roll(dead, 1, 0) | np.roll(dead, 1, 1))
    holed = noisy * ~dead[..., None]

    def gain(result):
        return np.sum(result[beside] * clean[beside]) / np.sum(clean[beside] ** 2)

    result, whole = denoise(holed, "fxy_spf"), gain(methods.fxy_spf(noisy))
    assert not result[dead].any()
    assert gain(methods.fxy_spf(holed)) < 0.9 * whole < 0.96 * whole < gain(result)


def test_the_fill_bridges_narrow_gaps_and_mirrors_into_wide_ones():
    indices = np.array([[0, HOLE, 2, 3, 4, 5, HOLE, HOLE], [HOLE] * 7 + [7]])
    panel = Panel(ArrayTraces(np.arange(8.0)[:, None]), indices, across_lines=False)
    assert panel.read((slice(0, 1),)).ravel().tolist() == [0, 1, 2, 3, 4, 5, 4, 3]


def test_mutes_stay_zero_but_a_lone_zero_is_data(denoise, noisy):
    muted = noisy[0].copy()
    x, t = np.indices(muted.shape)
    mute = (t < x // 3) | (t > 61) | ((abs(t - 40) < 3) & (x < 9))
    muted[mute] = muted[30, 30] = 0
    assert np.array_equal(denoise(muted, "fx_spf"), methods.fx_spf(muted) * ~mute)


def test_missing_samples_are_refused_or_become_holes(denoise, noisy, capsys):
    holed = noisy[0].copy()
    holed[3], holed[9, 5] = np.nan, np.inf
    result = denoise(holed, "fx_spf", "--fill-missing", "--noise", "noise.npy")
    assert np.array_equal(result == 0, ~np.isfinite(holed))
    assert np.allclose(result + np.load("noise.npy"), np.nan_to_num(holed, posinf=0), atol=1e-8)
    assert main(["denoise", "in.npy", "other.npy", "--method", "fx-spf"]) == 1
    assert "65 NaN or infinite samples, the first in trace 3 at sample 0" in capsys.readouterr().err


@pytest.mark.parametrize("shape", [(1,), (9,), (1, 1), (2, 1, 3), (2, 2, 1), (2, 3, 4, 5)])
@pytest.mark.parametrize("name", ["fx_spf", "fx_decon"])
def test_tiny_arrays_keep_their_shape(denoise, shape, name):
    result = denoise(np.ones(shape, np.float32), name)
    assert result.shape == shape
    assert np.isfinite(result).all()


@pytest.mark.parametrize(
    "cuts", [[(3, 16), (4, 16)], [(9, 16), (1, 16)], [(7, 0), (3, 16)], [(6, 16)]]
)
def test_blocks_blend_to_one_and_write_each_trace_once(tmp_path, cuts):
    shape = (81, 97)[-len(cuts) :]
    data = np.random.default_rng(0).random((*shape, 3), np.float32)
    indices = np.arange(data.size // 3).reshape(shape)
    indices[..., 40] = HOLE
    result = np.zeros_like(data).reshape(-1, 3)
    axes = [split(length, *cut) for length, cut in zip(shape, cuts, strict=True)]
    panel = Panel(ArrayTraces(data), indices, across_lines=True)
    in_blocks(
        lambda block: (2 * block, methods.Findings()),
        panel,
        axes,
        lambda n, s: np.add.at(result, n, s),
        tmp_path,
    )
    assert np.allclose(
        result.reshape(data.shape), 2 * data * (indices != HOLE)[..., None], atol=1e-6
    )
    assert not list(tmp_path.iterdir())


def test_blocks_cost_little(denoise, noisy, clean):
    panel = Panel(ArrayTraces(noisy), np.arange(50 * 70).reshape(50, 70), across_lines=True)
    assert [len(axis) for axis in block_windows(panel, lookup("fk_wiener"), {}, 8 * 10**6)] == [
        2,
        2,
    ]
    blocked = denoise(noisy, "fk_wiener", "--memory", "8M")
    assert abs(methods.snr(clean, methods.fk_wiener(noisy)) - methods.snr(clean, blocked)) < 0.3


@pytest.mark.parametrize("data", [np.ones((90, 90, 900), "i1"), np.ones((900, 900), "i1")])
def test_too_little_memory_names_enough(tmp_path, data):
    panel = Panel(ArrayTraces(data), np.arange(data.size // 900).reshape(data.shape[:-1]), True)
    with pytest.raises(methods.InputError, match="give memory=") as refusal:
        block_windows(panel, lookup("auto"), {}, 1000)
    enough = int(str(refusal.value).split("memory='")[1].split("M")[0])
    assert block_windows(panel, lookup("auto"), {}, enough * 10**6)


@pytest.mark.parametrize(
    "failure",
    [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt(), MemoryError()],
)
def test_a_failed_run_leaves_everything_as_it_was(tmp_path, monkeypatch, capsys, noisy, failure):
    monkeypatch.chdir(tmp_path)
    formats.write("in.rsf", noisy)
    formats.write("out.rsf", noisy[:2])
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    write, calls = Records.write, iter(range(5))

    def failing(*arguments):
        if next(calls, None) is None:
            raise failure
        write(*arguments)

    monkeypatch.setattr(Records, "write", failing)
    assert (
        main(["denoise", "in.rsf", "out.rsf", "--method", "fxy-spf", "--force", "--noise", "n.npy"])
        != 0
    )
    assert (
        len([line for line in capsys.readouterr().err.splitlines() if "compiling" not in line]) == 1
    )
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM"])
def test_a_killed_run_leaves_no_output(tmp_path, noisy, name):
    stop = getattr(signal, name)
    formats.write(tmp_path / "in.sgy", np.tile(noisy, (4, 4, 4)))
    before = (tmp_path / "in.sgy").read_bytes()
    command = [
        sys.executable,
        "-m",
        "seisquiet.cli",
        "denoise",
        "in.sgy",
        "out.sgy",
        "--method",
        "fx-ssa",
    ]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        while len(list(tmp_path.iterdir())) == 1 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(stop)
    assert process.returncode == (-stop if stop == signal.SIGKILL else 130)
    assert (tmp_path / "in.sgy").read_bytes() == before
    left = [path.name for path in tmp_path.iterdir() if path.name != "in.sgy"]
    assert [file[:12] for file in left] == [".out.partial"] * (stop == signal.SIGKILL)


def test_traces_too_long_for_the_memory_are_cut_along_time(tmp_path):
    clean = np.tile(synthetics.layered((24, 400)), 100)
    noisy = (clean + synthetics.gaussian_noise(clean.shape, 0.5, 1)).astype(np.float32)
    np.save(tmp_path / "in.npy", noisy)
    method = lookup("fx_decon")
    memory = method.working_bytes(noisy.shape, method.check({})) // 2
    survey.denoise(tmp_path / "in.npy", tmp_path / "out.npy", "fx_decon", memory=memory)
    whole = methods.snr(clean, methods.fx_decon(noisy))
    assert methods.snr(clean, np.load(tmp_path / "out.npy")) == pytest.approx(whole, abs=0.1)


def test_a_narrow_gap_is_bridged_in_proportion_to_distance():
    ramp = np.arange(1, 10, dtype=np.float32)[:, None] * np.ones(5, np.float32)
    indices = np.array([0, 1, 2, HOLE, HOLE, HOLE, 6, 7, 8])
    assert np.allclose(Panel(ArrayTraces(ramp), indices, False).read((slice(None),)), ramp)
