"""The pages that ``--qc`` and ``compare`` write, read without a browser."""

import base64
import json
import re
import zlib
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, survey, synthetics
from seisquiet.cli import main
from seisquiet.core.axis import Axis
from seisquiet.viewer.packing import Volume, pack

NOISE = synthetics.gaussian_noise


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def volumes(path):
    text = re.search(r'id="content">(.*?)</script>', Path(path).read_text("utf-8"))[1]
    return json.loads(text)["volumes"]


def unpacked(volume):
    """The input, and the first result's output."""

    def words(text):
        low, high = np.frombuffer(zlib.decompress(base64.b64decode(text)), "u1").reshape(2, -1)
        return (high.astype("u4") << 8 | low).reshape(volume["shape"])

    noisy, result = (words(volume["input"]) << 16).view("f4"), words(volume["results"][0][1])
    smaller = (result >> 1 << 17).view("f4")
    return noisy, np.where(result & 1, noisy - smaller, smaller)


@pytest.mark.parametrize(("budget", "error"), [(10**6, 2**-7), (0, 2**-4)])
def test_output_and_noise_both_keep_their_accuracy_over_any_range(budget, error):
    output = NOISE((20, 200), 1, 1) * np.logspace(-12, 12, 200, dtype="f4")
    noisy = output * (1 + NOISE(output.shape, 1e-2, 2))
    noisy[5] = 1e4 * output[5]
    (packed,) = pack([Volume("", [Axis(), Axis()], noisy, {"a": output})], budget)
    found, result = unpacked(packed)
    assert np.allclose(found, noisy, rtol=2**-8, atol=0)
    assert np.allclose(result, output, rtol=error + 2**-7, atol=0)
    assert np.allclose(found - result, noisy - output, rtol=error + 2**-7, atol=1e-7 * abs(noisy))
    assert f"{error:.1%}" in packed["note"]


def test_the_page_holds_the_run_its_command_and_its_share(capsys):
    noisy = synthetics.layered((6, 30, 50)) + NOISE((6, 30, 50), 0.5, 1)
    axes = (Axis(100, 2, "Inline"), Axis(7, 1, "Crossline"), Axis(0, 0.004, "Time", "s"))
    formats.write("in.sgy", noisy, like=formats.Dataset(noisy, axes))
    assert main(["denoise", "in.sgy", "out.sgy", "--method", "fx-decon", "--qc", "qc.html"]) == 0
    said, text = capsys.readouterr(), Path("qc.html").read_text("utf-8")
    assert said.out.strip() in text
    assert re.search(r"removed [\d.]+%", said.err)[0] in text
    (volume,) = volumes("qc.html")
    assert ([axis["origin"] for axis in volume["axes"]], volume["seconds"]) == ([100, 7, 0], 0.004)
    assert np.allclose(unpacked(volume)[1], formats.read("out.sgy").data, rtol=0.02)
    assert not re.search(r"https?://", text)


@pytest.mark.parametrize("shape", [(5000, 1000), (100, 100, 500)])
def test_a_page_of_pure_noise_stays_small_and_has_true_axes(shape):
    noisy = NOISE(shape, 1, 1)
    np.save("in.npy", noisy)
    survey.denoise("in.npy", "out.npy", "fx_spf", qc="qc.html")
    assert Path("qc.html").stat().st_size < 10**7
    assert "This page holds" in Path("qc.html").read_text("utf-8")
    block = volumes("qc.html")[-1]
    starts = (int(axis["origin"]) for axis in block["axes"])
    part = tuple(slice(start, start + n) for start, n in zip(starts, block["shape"], strict=True))
    assert part[0].start > 0
    assert np.allclose(unpacked(block)[0], noisy[part], rtol=2**-8)


def test_compare_writes_every_result_and_the_clean_data():
    clean = synthetics.layered((40, 60))
    np.save("clean.npy", clean)
    np.save("in.npy", clean + NOISE(clean.shape, 0.5, 1))
    words = "compare in.npy --methods kl fx-spf --clean clean.npy --page page.html"
    assert main(words.split()) == 0
    (volume,) = volumes("page.html")
    assert len(volume["results"]) == 2
    assert volume["clean"]
    assert f"seisquiet {words}" in Path("page.html").read_text("utf-8")
