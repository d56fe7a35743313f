"""``seisquiet view``, through HTTP."""

import http.client
import json
import os
import shlex
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest

from seisquiet import formats, methods, synthetics
from seisquiet.cli import main
from seisquiet.live.scenes import Scene
from seisquiet.live.slices import Block, Request, Slice
from seisquiet.methods.registry import lookup

SHAPE = (12, 40, 64)
CUBE = synthetics.layered(SHAPE) + synthetics.gaussian_noise(SHAPE, 0.5, 1)
CUBE[5, 10:12] = CUBE[:, 0] = CUBE[:, 20:25, :9] = 0
PLACE = [5, 22, 30]
SLICES = {(1, 2): lambda c: c[5], (0, 2): lambda c: c[:, 22], (1, 0): lambda c: c[..., 30].T}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    formats.write(folder / "in.sgy", CUBE)
    formats.write(folder / "half.sgy", CUBE / 2)
    return folder


@pytest.fixture(scope="module")
def address(serve, folder):
    with serve("in.sgy", "half.sgy", cwd=folder) as found:
        yield found
    assert sorted(path.name for path in folder.iterdir()) == ["half.sgy", "in.sgy"]


def ask(address, path, body=None, **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port)
    connection.request("POST" if body else "GET", path.format(parts.query), body, headers)
    answer = connection.getresponse()
    try:
        return answer.status, answer.read()
    finally:
        connection.close()


def frame(address, plane=(1, 2), shape=SHAPE, **given):
    request = {"volume": 0, "plane": plane, "place": PLACE, "view": [[0, shape[a]] for a in plane]}
    status, content = ask(address, "/frame?{}", json.dumps(request | given))
    assert status == 200
    end = 4 + struct.unpack("<I", content[:4])[0]
    header = json.loads(content[4:end])
    return header, np.frombuffer(content[end:], "<f4").reshape(-1, *header.get("size", [1]))


@pytest.mark.parametrize("method", ["fx-decon", "fxy-spf", "auto"])
def test_each_slice_is_what_the_command_on_the_page_writes(address, folder, tmp_path, method):
    words = shlex.split(frame(address, method=method)[0]["results"][0]["command"])
    assert words[:4] == ["seisquiet", "denoise", "in.sgy", "in-denoised.sgy"]
    assert main(["denoise", str(folder / "in.sgy"), str(tmp_path / "out.sgy"), *words[4:]]) == 0
    written = formats.read(tmp_path / "out.sgy").data
    for plane, cut in SLICES.items():
        header, (noisy, result, half) = frame(address, plane, method=method)
        assert [each["name"] for each in header["results"]] == [method, "half.sgy"]
        assert np.array_equal(noisy, cut(CUBE))
        assert np.array_equal(half, cut(CUBE) / 2)
        assert methods.snr(cut(written), result) > 80


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/?{}", {}, 200),
        ("/?{}", {"Host": "localhost:9000"}, 200),
        ("/", {}, 403),
        ("/?token=%ff", {}, 403),
        ("/frame", {}, 403),
        ("/?{}", {"Host": "example.org"}, 403),
        ("/?{}", {"Host": "localhost.example.org"}, 403),
        ("/in.sgy?{}", {}, 404),
        ("/../served0/in.sgy?{}", {}, 404),
    ],
)
def test_only_its_own_page_is_served_and_only_with_the_token(address, path, headers, status):
    assert ask(address, path, **headers)[0] == status


def test_it_listens_on_loopback_alone(address):
    children = psutil.Process().children(recursive=True)
    places = {c.laddr for child in children for c in child.net_connections() if not c.raddr}
    assert {place.ip for place in places if place.port == urlsplit(address).port} == {"127.0.0.1"}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"method": "fx-spf", "settings": {"length_x": -1}}, "--length-x is -1; give a whole"),
        ({"method": "fx-spf", "settings": {"length": 1}}, "has no setting length"),
        ({"method": "fx-decon", "settings": {"band_low": 1}}, "make band_low the smaller"),
        ({"method": "snr"}, "there is no method snr"),
        ({"method": "os:getcwd"}, "there is no method os:getcwd"),
        ({"place": [12, 0, 0]}, "lies outside"),
        ({"volume": 1}, "no such data"),
    ],
)
def test_a_bad_request_gets_one_line_and_the_server_carries_on(address, given, cause):
    (line,) = frame(address, **given)[0]["problem"].splitlines()
    assert cause in line
    assert ask(address, "/frame?{}", "{")[0] == 400
    assert "problem" not in frame(address, method="fx-spf")[0]


def test_a_users_own_function_is_offered_with_its_settings(serve, tmp_path):
    formats.write(tmp_path / "in.sgy", CUBE)
    (tmp_path / "my_own.py").write_text("def scaled(noisy, by=0.5):\n    return by * noisy\n")
    with serve("in.sgy", "--method", "my_own.py:scaled", cwd=tmp_path) as address:
        header, (noisy, result) = frame(address, method="my_own.py:scaled", settings={"by": 0.25})
    assert np.allclose(result, noisy / 4)
    assert header["results"][0]["command"].endswith("--method my_own.py:scaled --by 0.25")


def test_a_newer_request_stops_a_slow_one(address):
    slow = {"reach_x": 8, "reach_y": 5, "length_t": 21, "iterations": 100_000}
    with ThreadPoolExecutor() as threads:
        first = threads.submit(frame, address, method="txy-apf", settings=slow)
        time.sleep(1)
        assert frame(address, method="fx-spf")[0]["results"][0]["name"] == "fx-spf"
        assert "replaced" in first.result()[0]["problem"]


def test_a_long_line_is_thinned_until_the_view_is_narrow(serve, tmp_path):
    line = synthetics.gaussian_noise((9000, 500), 1, 1)
    np.save(tmp_path / "long.npy", line)
    asked = {"plane": (0, 1), "shape": line.shape, "place": [0, 0], "method": "fx-spf"}
    with serve(tmp_path / "long.npy", env=os.environ | {"SSH_CONNECTION": "1"}) as address:
        header, (thinned,) = frame(address, **asked)
        assert np.array_equal(thinned, line[::3])
        assert "Zoom in" in header["note"]
        header, (noisy, _) = frame(address, **asked, view=[[100, 300], [0, 50]])
        assert np.array_equal(noisy, line[100:300])
        assert "preview" in header["note"]
    assert "ssh -N -L {0}:127.0.0.1:{0} ".format(urlsplit(address).port) in serve.said


def test_a_bad_start_is_refused_in_one_line(address, folder, tmp_path, capsys):
    np.save(tmp_path / "small.npy", CUBE[0])
    source, port = str(folder / "in.sgy"), str(urlsplit(address).port)
    for words, cause in [
        ([source, "--port", port], "give another --port"),
        ([source, str(tmp_path / "small.npy")], "make them agree"),
        (["missing.sgy"], "No such file"),
    ]:
        assert main(["view", *words]) == 1
        assert cause in capsys.readouterr().err.splitlines()[-1]


@pytest.mark.parametrize(("method", "lines"), [("fxy_spf", 7), ("auto", 41), ("fx_decon", 1)])
def test_a_preview_in_a_large_cube_gets_its_neighbouring_lines(method, lines):
    shape = (500, 300, 400)
    scene = Scene("", shape, (formats.Axis(),) * 3, 0, None, None)
    request = Request(volume=0, plane=(1, 2), place=[250, 0, 0], view=((0, 300), (0, 400)))
    block = Block.around(scene, Slice.of(scene, request), lookup(method))
    assert block.spans[0] == range(250 - lines // 2, 251 + lines // 2)
