"""Fetching field data, from a server on the loopback address."""

import hashlib
import http.server
import socket
import threading

import numpy as np
import pytest

from seisquiet.cli import main
from seisquiet.formats import read
from seisquiet.methods import InputError
from seisquiet.workflow import catalogue, field
from seisquiet.workflow.schema import FieldFile

CUBE = np.arange(300_000, dtype="<f4").reshape(catalogue.dataset("real3d").shape)
BODY = CUBE.tobytes()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        mode = self.server.mode
        self.server.requests += 1
        self.send_response(404 if mode == "missing" else 200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write({"good": BODY, "corrupt": BODY[::-1]}.get(mode, BODY[:1000]))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    served = http.server.HTTPServer(("127.0.0.1", 0), Handler)
    served.mode, served.requests = "good", 0
    threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
    file = FieldFile(path="a/real3d.bin", sha256=hashlib.sha256(BODY).hexdigest(), rms=1)
    monkeypatch.setattr(field, "_files", lambda: {"real3d": file})
    monkeypatch.setattr(field, "SOURCE", f"http://127.0.0.1:{served.server_port}/")
    monkeypatch.setattr(field, "cache", lambda: tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("SEISQUIET_DATA", raising=False)
    yield served
    served.shutdown()
    served.server_close()


def test_a_good_download_is_found_and_not_repeated(server, tmp_path):
    assert field.load("real3d") is None
    assert field.fetch() == field.fetch() == tmp_path
    assert server.requests == 1
    (tmp_path / "new").touch()
    assert (tmp_path / "real3d.bin").stat().st_mode == (tmp_path / "new").stat().st_mode
    assert np.array_equal(field.load("real3d"), CUBE)
    assert np.array_equal(read(tmp_path / "real3d.rsf").data, CUBE)


@pytest.mark.parametrize(
    ("mode", "message"),
    [("corrupt", "wrong checksum"), ("cut off", "could not download"), ("missing", "HTTPError")],
)
def test_a_bad_download_leaves_nothing(server, tmp_path, mode, message):
    server.mode = mode
    with pytest.raises(InputError, match=message):
        field.fetch()
    assert not list(tmp_path.iterdir())


def test_an_unreachable_server_gives_one_line(server, monkeypatch, capsys):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))  # ours, and not listening
        monkeypatch.setattr(field, "SOURCE", f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        assert main(["fetch"]) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert "SEISQUIET_DATA" in line


def test_an_altered_file_is_refused_and_fetched_again(server, tmp_path):
    (tmp_path / "real3d.bin").write_bytes(BODY[::-1])
    with pytest.raises(InputError, match="not the published file"):
        field.load("real3d")
    field.fetch()
    assert np.array_equal(field.load("real3d"), CUBE)


def test_the_checksums_are_those_of_the_published_files(field_folder, monkeypatch):
    monkeypatch.setenv("SEISQUIET_DATA", str(field_folder))
    for name, dataset in catalogue.shared_datasets().items():
        if dataset.field:
            assert field.load(name).shape == dataset.shape
