"""SEG-Y and SU files, built here byte by byte, through the command and through Python."""

import struct

import numpy as np
import pytest
import segyio

from seisquiet import formats
from seisquiet.cli import main
from seisquiet.formats.segy.ibm import from_ibm, to_ibm
from seisquiet.methods import InputError, fx_spf, fxy_spf, snr

NY, NX, NT = 12, 14, 40
TYPES = {1: "u4", 2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 11: "u2"}
# Whole numbers, which every sample format holds exactly.
CUBE = np.random.default_rng(5).choice(np.r_[-99:0, 1:100], (NY, NX, NT)).astype(np.float32)
TRACES = CUBE.reshape(-1, NT)
Y, X = np.indices((NY, NX)).reshape(2, -1)
LINES = {189: 100 + Y, 193: 300 + X}


def build(path, traces=TRACES, words=LINES, *, code=5, order=">", binary=(), nt=None, extended=0):
    """Write a file. Bytes that no reader should touch hold junk, to show that they survive."""
    rng, count = np.random.default_rng(1), traces.shape[1]
    head = bytearray(rng.bytes(3200) + bytes(400) + rng.bytes(3200 * extended))
    head[3300:3500] = rng.bytes(200)
    for byte, value in {
        3217: 2000,
        3221: count,
        3225: code,
        3505: extended,
        **dict(binary),
    }.items():
        struct.pack_into(order + "H", head, byte - 1, value % 65536)
    samples = (to_ibm(traces) if code == 1 else traces).astype(order + TYPES.get(code, "f4"))
    body = bytearray()
    for k, trace in enumerate(samples):
        header = bytearray(232) + rng.bytes(8)
        struct.pack_into(order + "HH", header, 114, count if nt is None else nt, 2000)
        header[120:140] = b"the same every trace"
        for byte, values in words.items():
            struct.pack_into(order + "i", header, byte - 1, values[k])
        body += header + trace.tobytes()
    path.write_bytes(body if path.suffix == ".su" else head + body)
    return path


def denoise(path, *flags, method="fxy-spf"):
    output = path.with_name(f"out{path.suffix}")
    assert main(["denoise", str(path), str(output), "--force", "--method", method, *flags]) == 0
    return output


def refusal(path, capsys, *flags):
    output = path.with_name("refused.sgy")
    capsys.readouterr()
    assert main(["denoise", str(path), str(output), "--method", "fx-spf", *flags]) == 1
    assert not output.exists()
    (line,) = capsys.readouterr().err.splitlines()
    return line


def in_segyio(path, order=">"):
    opener = segyio.su.open if path.suffix == ".su" else segyio.open
    with opener(path, ignore_geometry=True, endian="big" if order == ">" else "little") as file:
        return file.trace.raw[:]


def all_but_samples(path, count, nt, itemsize=4):
    content = np.fromfile(path, np.uint8)
    start = content.size - count * (240 + nt * itemsize)
    return content[:start].tobytes(), content[start:].reshape(count, -1)[:, :240].tobytes()


@pytest.fixture(scope="module")
def expected():
    return fxy_spf(CUBE).reshape(-1, NT)


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("code", [1, 2, 3, 5, 6, 8])
def test_every_encoding_gives_the_same_traces_and_keeps_every_other_byte(
    tmp_path, expected, capsys, code, order
):
    source = build(tmp_path / "in.sgy", code=code, order=order, extended=1)
    before = source.read_bytes()
    assert np.array_equal(in_segyio(source, order), TRACES)
    output = denoise(source)
    assert snr(expected, in_segyio(output, order)) > 110
    head, headers = all_but_samples(source, NY * NX, NT, np.dtype(TYPES[code]).itemsize)
    if code in (2, 3, 8):
        head = head[:3224] + struct.pack(order + "H", 5) + head[3226:]
        assert "IEEE" in capsys.readouterr().err
    assert all_but_samples(output, NY * NX, NT, 8 if code == 6 else 4) == (head, headers)
    assert source.read_bytes() == before


def test_unsigned_integers_are_not_wrapped(tmp_path):
    source = build(tmp_path / "in.sgy", TRACES + 60_000, code=11)
    assert np.array_equal(formats.read(source).data, CUBE + 60_000)


def test_ibm_floats_decode_as_the_standard_says_and_encode_to_the_nearest():
    words = np.array([0xC276A000, 0x41100000, 0x42010000, 0, 0x7FFFFFFF], np.uint32)
    assert from_ibm(words).tolist() == [-118.625, 1, 1, 0, np.inf]
    values = np.random.default_rng(0).standard_normal(6100) * 10.0 ** np.arange(-30, 31).repeat(100)
    values = values.astype(np.float32)
    kept = values.copy()
    assert np.abs(from_ibm(to_ibm(values)) / values - 1).max() <= 2.0**-21
    assert np.array_equal(values, kept)


@pytest.mark.parametrize(
    "sorting",
    [np.lexsort((Y, X)), np.arange(NY * NX)[::-1], np.random.default_rng(2).permutation(NY * NX)],
    ids=["by crossline", "descending", "shuffled"],
)
def test_any_sorting_and_step_gives_the_same_trace_at_the_same_place(tmp_path, expected, sorting):
    words = {189: (4 * Y - 20)[sorting], 193: (7 + 3 * X)[sorting]}
    output = denoise(build(tmp_path / "in.sgy", TRACES[sorting], words))
    assert np.array_equal(in_segyio(output), expected[sorting])


def test_a_ragged_outline_changes_nothing_away_from_its_edge(tmp_path, expected):
    kept = X + Y < NX + NY - 5
    words = {byte: values[kept] for byte, values in LINES.items()}
    flags = ["--lambda-x", "3000", "--warmup", "0"]
    whole = in_segyio(denoise(build(tmp_path / "in.sgy"), *flags))
    ragged = in_segyio(denoise(build(tmp_path / "in.sgy", TRACES[kept], words), *flags))
    assert len(ragged) == kept.sum()
    assert np.array_equal(ragged[Y[kept] < NY - 6], whole[Y < NY - 6])


@pytest.mark.parametrize(("inline", "crossline"), [(9, 21), (17, 13), (221, 225)])
def test_line_numbers_elsewhere_are_suggested_and_used(
    tmp_path, expected, capsys, inline, crossline
):
    source = build(tmp_path / "in.sgy", words={inline: Y + 1, crossline: X + 1})
    flags = f"--inline-byte {inline} --crossline-byte {crossline}"
    assert main(["info", str(source)]) == 0
    assert flags in capsys.readouterr().out
    denoise(source, method="fx-spf")
    assert flags in capsys.readouterr().err
    assert np.array_equal(in_segyio(denoise(source, *flags.split())), expected)


@pytest.mark.parametrize(
    "words", [{}, {189: [7] * NX, 193: range(NX)}, {189: range(NX), 193: [7] * NX}]
)
def test_a_line_is_a_section(tmp_path, capsys, words):
    source = build(tmp_path / "in.sgy", CUBE[0], words)
    assert np.array_equal(in_segyio(denoise(source, method="fx-spf")), fx_spf(CUBE[0]))
    assert "needs a cube" in refusal(source, capsys, "--method", "fxy-spf")


@pytest.mark.parametrize("key", ["fldr", "FieldRecord", "9"])
def test_gathers_of_unequal_length_are_filtered_alone(tmp_path, key):
    gathers = [CUBE[0], 1e4 * CUBE[1, :9], CUBE[2, :11]]
    records = np.repeat([12, 5, 40], [len(g) for g in gathers])
    source = build(tmp_path / "in.sgy", np.concatenate(gathers), {9: records})
    output = denoise(source, "--gather-key", key, method="fx-spf")
    assert np.array_equal(in_segyio(output), np.concatenate([fx_spf(g) for g in gathers]))


def test_each_offset_is_filtered_alone(tmp_path, expected):
    far = 1e3 * CUBE[::-1]
    traces = np.stack([CUBE, far], axis=2).reshape(-1, NT)
    words = {189: Y.repeat(2), 193: X.repeat(2), 37: np.tile([100, 900], NY * NX)}
    result = in_segyio(denoise(build(tmp_path / "in.sgy", traces, words)))
    assert np.array_equal(result[::2], expected)
    assert np.array_equal(result[1::2], fxy_spf(far).reshape(-1, NT))


@pytest.mark.parametrize("stray", [0, 2**31 - 1, -(2**31)])
def test_a_stray_line_number_is_refused_with_the_flag_that_settles_it(tmp_path, capsys, stray):
    words = {byte: np.r_[values[:-1], stray] for byte, values in LINES.items()}
    source = build(tmp_path / "in.sgy", words=words)
    assert "sparse grid" in refusal(source, capsys)
    assert main(["info", str(source)]) == 0
    assert "--ignore-geometry" in capsys.readouterr().out
    output = denoise(source, "--ignore-geometry", method="fx-spf")
    assert np.array_equal(in_segyio(output), fx_spf(TRACES))


def test_repeated_places_are_refused(tmp_path, capsys):
    assert "--gather-key" in refusal(
        build(tmp_path / "in.sgy", words={189: Y, 193: X // 2}), capsys
    )


@pytest.mark.parametrize(
    ("in_binary", "in_trace"),
    [
        (NT, 462),
        (462, NT),
        (0, NT),
        (NT, 0),
        (0, 0),
        (41, 39),
        (2 * NT + 60, NT),
        (NT, 2 * NT + 60),
    ],
)
def test_the_size_decides_the_sample_count(tmp_path, caplog, in_binary, in_trace):
    source = build(tmp_path / "in.sgy", binary={3221: in_binary}, nt=in_trace)
    assert np.array_equal(formats.read(source).data, CUBE)
    assert ("size shows 40" in caplog.text) == ((in_binary, in_trace) != (NT, 0))


def test_an_interval_that_is_guessed_or_disputed_is_announced(tmp_path, caplog):
    assert formats.read(build(tmp_path / "in.sgy", binary={3217: 1000})).axes[-1].step == 0.001
    assert "taking 1 ms" in caplog.text
    source = build(tmp_path / "in.su", words=LINES | {115: [NT << 16] * len(Y)})
    assert formats.read(source).axes[-1].step == 0.004
    assert "no sample interval" in caplog.text
    assert formats.read(source, interval=0.0005).axes[-1].step == 0.0005


@pytest.mark.parametrize(
    ("nt", "binary"),
    [
        (40_000, {}),
        (70_000, {}),
        (NT, {3501: 0x7F20, 3503: 99}),
        (NT, {3505: 0x2020}),
        (NT, {3505: 2}),
    ],
)
def test_long_traces_and_junk_in_the_binary_header_are_read(tmp_path, nt, binary):
    traces = np.resize(TRACES, (3, nt))
    source = build(tmp_path / "in.sgy", traces, {}, binary=binary, nt=nt % 65536)
    assert np.array_equal(formats.read(source).data, traces)


def test_samples_past_two_to_the_31_are_reached(tmp_path):
    from seisquiet.formats.files import open_source
    from seisquiet.formats.source import Options

    source, count = build(tmp_path / "in.sgy", CUBE[0, :1], {}), 2**31 // NT + 9
    record = source.read_bytes()[3600:]
    with source.open("r+b") as file:  # the gap takes no room on disk
        file.seek(3600 + (count - 1) * len(record))
        file.write(record)
    traces = open_source(source, Options()).traces
    assert np.array_equal(traces.read(np.array([count - 1])), CUBE[0, :1])


@pytest.mark.parametrize(("said", "true", "name"), [(1, 5, "ieee"), (5, 1, "ibm")])
def test_a_wrong_float_format_is_refused_until_it_is_named(tmp_path, capsys, said, true, name):
    noisy = np.random.default_rng(3).standard_normal(CUBE.shape).astype(np.float32)
    source = build(tmp_path / "in.sgy", noisy.reshape(-1, NT), code=true)
    assert main(["info", str(source)]) == 0
    assert "--sample-format" not in capsys.readouterr().out
    build(source, noisy.reshape(-1, NT), code=true, binary={3225: said})
    assert f"give --sample-format {name}" in refusal(source, capsys)
    output = denoise(source, "--sample-format", name)
    assert snr(fxy_spf(noisy), formats.read(output, sample_format=name).data) > 100


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("name", ["in.su", "in.sgy", "lígne 1.SGY", "in.segy"])
def test_su_is_read_under_any_name(tmp_path, expected, capsys, name, order):
    source = build(tmp_path / "in.su", order=order).rename(tmp_path / name)
    output = denoise(source).rename(tmp_path / "result.su")
    assert ("an SU file" in capsys.readouterr().err) == (name != "in.su")
    assert np.array_equal(in_segyio(output, order), expected)
    assert all_but_samples(output, NY * NX, NT) == all_but_samples(source, NY * NX, NT)


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("stated", [257, 0])
def test_su_byte_order_is_found_when_the_count_cannot_tell(tmp_path, order, stated):
    traces = np.random.default_rng(4).standard_normal((6, 257)).astype(np.float32)
    source = build(tmp_path / "in.su", traces, {}, order=order, nt=stated)
    assert np.array_equal(formats.read(source).data, traces)


@pytest.mark.parametrize(
    ("binary", "named"),
    [
        ({3225: 4}, "format 4"),
        ({3225: 7}, "format 7"),
        ({3225: 15}, "format 15"),
        ({3225: 0}, "--sample-format"),
        ({3505: -1}, "unknown count"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, capsys, binary, named):
    assert named in refusal(build(tmp_path / "in.sgy", binary=binary), capsys)


@pytest.mark.parametrize("suffix", [".sgy", ".su"])
def test_a_truncated_file_is_refused_wherever_it_is_cut(tmp_path, suffix):
    source = build(tmp_path / f"in{suffix}")
    content = source.read_bytes()
    for length in [1, 239, 3601, 3840, *range(4004, len(content), 997)]:
        if length % 400:
            source.write_bytes(content[:length])
            with pytest.raises(InputError, match="truncated"):
                formats.read(source)


def test_conversion_between_segy_and_su_keeps_the_trace_headers(tmp_path):
    source = build(tmp_path / "in.sgy", words=LINES | {73: 500_000 + X}, code=1)
    dataset = formats.read(source)
    formats.write(tmp_path / "a.su", dataset.data, like=dataset)
    with segyio.su.open(tmp_path / "a.su", endian="little", ignore_geometry=True) as file:
        assert np.array_equal(file.attributes(73)[:], 500_000 + X)
    formats.write(tmp_path / "b.sgy", CUBE, like=formats.read(tmp_path / "a.su"))
    assert np.array_equal(segyio.tools.cube(tmp_path / "b.sgy"), CUBE)
    assert (
        all_but_samples(tmp_path / "b.sgy", NY * NX, NT)[1]
        == all_but_samples(source, NY * NX, NT)[1]
    )


def test_the_public_test_files_keep_their_headers_and_open_in_segyio(tmp_path, segy_folder, capsys):
    sources = [path for path in segy_folder.iterdir() if path.suffix != ".md"]
    assert len(sources) > 10
    for original in sources:
        source, order = tmp_path / original.name, "<" if "lsb" in original.name else ">"
        source.symlink_to(original)
        if source.name in ("Format7msb.sgy", "stanzas-unknown-count.sgy"):
            capsys.readouterr()
            assert any(name in refusal(source, capsys) for name in ("format 7", "unknown count"))
            continue
        before, output = in_segyio(source, order), denoise(source, method="fx-spf")
        assert in_segyio(output, order).shape == before.shape
        data = formats.read(source).data
        assert np.array_equal(np.sort(data[data != 0]), np.sort(before[before != 0]))
        old, new = (
            all_but_samples(source, *before.shape, before.itemsize),
            all_but_samples(output, *before.shape),
        )
        assert (old[0][:3224], old[0][3226:], old[1]) == (new[0][:3224], new[0][3226:], new[1])
