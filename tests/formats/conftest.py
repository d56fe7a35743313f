"""A writer of SEG-Y and SU files that shares no code with the reader."""

from dataclasses import dataclass

import numpy as np
import pytest

from seisquiet.formats.segy.ibm import from_ibm, to_ibm

SHORT_WORDS = {29, 71, 109, 115, 117, 169, 209, 211, 215}
TYPES = {1: "u4", 3: "i2", 5: "f4"}


@dataclass
class Written:
    """A file, and where its records lie."""

    path: object
    start: int
    header_bytes: int
    shape: tuple
    order: str
    code: int

    def parts(self, path=None):
        """The bytes before the traces, their headers, their stored samples, and the tail."""
        content = (path or self.path).read_bytes()
        code = 5 if path and self.code == 3 else self.code
        samples = ("samples", self.order + TYPES[code], self.shape[1:])
        record = [("header", "u1", self.header_bytes), samples]
        records = np.frombuffer(content, record, self.shape[0], self.start)
        tail = content[self.start + records.nbytes :]
        return content[: self.start], records["header"].tobytes(), records["samples"], tail

    def samples(self, path=None):
        stored = self.parts(path)[2]
        return from_ibm(stored) if self.code == 1 else stored.astype(np.float32)


def write(path, traces, words=(), binary=(), *, code=5, order=">", text=b"", extra=b"", tail=b""):
    """``words`` maps trace-header bytes to values, and ``binary`` maps bytes to (type, value)."""
    traces = np.reshape(traces, (-1, traces.shape[-1]))
    count, nt = traces.shape
    head = bytearray("C 1 A TEST".ljust(3200).encode("cp037") + bytes(400) + text)
    fields = {3217: ("u2", 4000), 3221: ("u2", nt % 65536), 3225: ("u2", code)} | dict(binary)
    for byte, (kind, value) in fields.items():
        raw = np.array(value, order + kind).tobytes()
        head[byte - 1 : byte - 1 + len(raw)] = raw
    headers = np.zeros((count, 240), np.uint8)
    usual = {1: np.arange(count) + 1, 29: 1, 115: nt, 117: 4000}
    for byte, values in (usual | dict(words)).items():
        values = np.broadcast_to(np.ravel(values), count)
        kind = "f4" if values.dtype.kind == "f" else "i2" if byte in SHORT_WORDS else "i4"
        raw = values.astype(order + kind).view(np.uint8).reshape(count, -1)
        headers[:, byte - 1 : byte - 1 + raw.shape[1]] = raw
    stored = (to_ibm(traces) if code == 1 else traces).astype(order + TYPES[code])
    extras = [extra] * count if isinstance(extra, bytes) else extra
    rows = zip(headers, extras, stored, strict=True)
    head = b"" if path.suffix == ".su" else bytes(head)
    path.write_bytes(head + b"".join(h.tobytes() + e + s.tobytes() for h, e, s in rows) + tail)
    return Written(path, len(head), 240 + len(extras[0]), traces.shape, order, code)


@pytest.fixture(scope="session")
def segy():
    return write
