"""Header words that change what a file's samples mean, or where they lie."""

import struct

import numpy as np
import pytest
import segyio

from seisquiet import formats, methods, survey, synthetics
from seisquiet.formats import Axis, Dataset
from seisquiet.methods import InputError

DATA = synthetics.gaussian_noise((24, 60), 1.0, 1)
K = np.arange(24)
REVISION_2 = {3501: ("u1", [2, 0])}


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sgy(segy, tmp_path):
    return lambda *args, **kwargs: segy(tmp_path / "in.sgy", *args, **kwargs)


def extension(**doubles):
    block = bytearray(232) + b"SEG00001"
    for name, value in doubles.items():
        struct.pack_into(">d", block, {"dt": 144, "x": 160, "y": 168}[name], value)
    return bytes(block)


def test_an_extension_that_no_header_counts_is_known_by_its_name(sgy):
    assert np.array_equal(formats.read(sgy(DATA, extra=extension()).path).data, DATA)


def test_a_search_does_not_overrule_headers_that_agree(sgy):
    with pytest.raises(InputError, match="give 60 samples a trace, but its records hold 120"):
        formats.read(sgy(DATA, extra=bytes(240)).path)
    with pytest.raises(InputError, match="sample format"):
        formats.read(sgy(DATA, binary={3225: ("u2", 3)}).path)


def test_an_extension_gives_the_interval_and_the_coordinates(sgy):
    extras = [extension(dt=62.5, x=5e5 + 0.4 * (k % 6), y=6e6 + 0.4 * (k // 6)) for k in K]
    dataset = formats.read(sgy(DATA, binary=REVISION_2 | {3507: ("i4", 1)}, extra=extras).path)
    assert np.array_equal(dataset.data, DATA.reshape(4, 6, 60))
    assert dataset.axes[-1].step == 62.5e-6


@pytest.mark.parametrize(("revision", "step"), [(2, 0.25e-6), (1, 0.004)])
def test_the_extended_interval_counts_only_in_revision_2(sgy, revision, step):
    written = sgy(DATA, binary={3501: ("u1", [revision, 0]), 3273: ("f8", 0.25)})
    assert formats.read(written.path).axes[-1].step == step


@pytest.mark.parametrize(("scalar", "start"), [(0, 0.1), (-10, 0.01), (100, 10), (77, 0.1)])
def test_the_time_scalar_applies_to_the_delay(sgy, scalar, start):
    assert formats.read(sgy(DATA, {109: 100, 215: scalar}).path).axes[-1].origin == start


@pytest.mark.parametrize(
    ("words", "binary", "named"),
    [
        ({}, {3297: ("u4", 0x02010403)}, "pairwise"),
        ({}, REVISION_2 | {3513: ("i8", 25)}, "3513"),
        ({}, REVISION_2 | {3513: ("i8", 20)}, "3513"),
        ({117: 4000 - 2000 * (K % 2)}, {}, "sample intervals"),
        ({29: 2}, {}, "marked as dead"),
        ({169: 50 * K}, {}, "weighting factors"),
        ({109: 1000 * K}, {}, "too far apart"),
    ],
)
def test_what_is_not_honoured_is_refused_by_name(sgy, words, binary, named):
    path = sgy(DATA, words, binary).path
    with pytest.raises(InputError, match=named):
        formats.read(path)
    if words:
        assert np.array_equal(formats.read(path, ignore_words=list(words)).data, DATA)


@pytest.mark.parametrize("lengths", [[50, 70] * 6, [60] * 5 + [50, 70] + [60] * 5, [70, 50] * 6])
@pytest.mark.parametrize("stated", [60, 70, 50])
def test_lengths_that_vary_are_refused_even_if_their_total_divides(sgy, lengths, stated):
    records = [
        sgy(np.resize(DATA, (1, n)), {1: k}).path.read_bytes() for k, n in enumerate(lengths)
    ]
    path = sgy(DATA, binary={3221: ("u2", stated)}).path
    path.write_bytes(path.read_bytes()[:3600] + b"".join(record[3600:] for record in records))
    with pytest.raises(InputError, match="one length"):
        formats.read(path)


def test_su_reads_a_count_that_wrapped(segy, tmp_path):
    traces = np.resize(DATA, (3, 70_000))
    assert np.array_equal(formats.read(segy(tmp_path / "a.su", traces).path).data, traces)


def test_starts_between_samples_are_interpolated_and_what_is_unchanged_stays_exact(sgy):
    starts = K * 7 % 10  # These are in milliseconds, and the interval is 4.

    def pulses(start):
        return np.exp(-(((4.0 * np.arange(60) + start[:, None] - 120) / 14) ** 2)) + 1e-3

    written = sgy(pulses(starts).astype(np.float32), {109: starts})
    dataset = formats.read(written.path)
    assert np.allclose(dataset.data[:, 5:55], pulses(0 * starts)[:, 5:55], atol=1e-4)
    formats.write("same.sgy", dataset.data, like=dataset)
    assert written.path.read_bytes() == written.path.with_stem("same").read_bytes()
    formats.write("half.sgy", dataset.data / 2, like=dataset)
    halved = written.samples(written.path.with_stem("half"))
    assert np.allclose(halved, written.samples() / 2, atol=1e-4)


def test_times_limit_each_trace_by_its_own_start(sgy):
    written = sgy(DATA, {109: 40 * (K % 2)})
    survey.denoise(written.path, "out.sgy", "fx_spf", times=(0.1, 1))
    changed = written.samples(written.path.with_stem("out")) != DATA
    assert changed.argmax(axis=1).tolist() == [26, 16] * 12


def test_transduction_constants_count_only_where_their_unit_makes_sense(sgy):
    words, binary = {205: 1 + K % 3, 209: -1}, {3501: ("u2", 0x100)}
    assert np.array_equal(formats.read(sgy(DATA, words, binary).path).data, DATA)
    true = formats.read(sgy(DATA, words | {211: 1}, binary).path).data
    assert np.allclose(true, DATA * (1 + K % 3)[:, None] / 10)


def test_an_auxiliary_trace_is_a_hole_only_if_it_took_a_traces_place(sgy):
    codes = np.where(K == 10, 6, 1)
    assert formats.read(sgy(DATA, {29: codes, 13: K}).path).data.shape == (24, 60)
    assert formats.read(sgy(DATA, {29: codes, 13: K - (K > 10)}).path).data.shape == (23, 60)


def test_a_trace_marked_as_dead_is_filled_only_on_request(sgy):
    clean = synthetics.layered((60, 100))
    written = sgy(
        np.where(np.arange(60)[:, None] == 30, 50, clean), {29: 1 + (np.arange(60) == 30)}
    )
    survey.denoise(written.path, "out.sgy", interpolate=True)
    assert methods.snr(clean[30], written.samples(written.path.with_stem("out"))[30]) > 15


def test_holes_keep_their_very_bytes_in_ibm_floats(sgy):
    written = sgy(DATA, {29: 1 + (K == 23)}, code=1)
    content = written.path.read_bytes()[:-8] + bytes.fromhex("7fffffff 42010000")
    written.path.write_bytes(content)
    survey.denoise(written.path, "out.sgy", "fx_spf")
    assert written.path.with_stem("out").read_bytes()[-480:] == content[-480:]


@pytest.mark.parametrize(
    ("amplitude", "null"),
    [(1, -999.25), (5000, -999.25), (1, 1e30), (1e20, -1e30), (1, -32768), (1, 3.4028235e38)],
)
def test_null_padding_is_a_hole_and_comes_back_in_any_format(amplitude, null):
    padded = np.zeros(DATA.shape, bool)
    padded[5:9, 20:35] = True
    np.save("in.npy", np.where(padded, np.float32(null), amplitude * DATA))
    np.save("tidy.npy", amplitude * DATA * ~padded)
    assert "null padding" in survey.denoise("in.npy", "out.rsf", "fx_spf").notes[0]
    survey.denoise("tidy.npy", "result.npy", "fx_spf")
    expected = np.where(padded, np.float32(null), np.load("result.npy"))
    assert np.array_equal(formats.read("out.rsf", null=0).data, expected)


def test_clipped_peaks_are_data_and_any_value_can_be_named_a_null():
    clipped = np.repeat(20_000 * DATA, 10, axis=1).clip(-32768, 32767).astype(np.int16)
    np.save("in.npy", clipped)
    assert np.array_equal(formats.read("in.npy").data, clipped)
    assert np.array_equal(formats.read("in.npy", null=32767).data, clipped * (clipped != 32767))


@pytest.mark.parametrize(
    ("words", "axis"),
    [
        ({29: 130, 181: 12.5, 185: 100.0}, Axis(100, 12.5, "Depth")),
        ({181: 10.0}, Axis(0, 10, "Depth")),
        ({117: 0, 181: 2.5e-10, 185: 1e-8}, Axis(1e-8, 2.5e-10, "Time", "s")),
        ({109: 200, 181: 0.004}, Axis(0.2, 0.004, "Time", "s")),
    ],
)
def test_su_has_its_own_axes(segy, tmp_path, words, axis):
    path = segy(tmp_path / "a.su", DATA, words | {189: 0.025, 193: -1.5}, order="<").path
    dataset = formats.read(path)
    assert dataset.axes == (Axis(-1.5, 0.025, "Position"), axis)
    formats.write("b.rsf", dataset.data, like=dataset)
    survey.denoise("b.rsf", "c.su", "fx_spf")
    assert formats.read("c.su").axes == dataset.axes


@pytest.mark.parametrize("suffix", ["sgy", "su"])
@pytest.mark.parametrize(
    ("axis", "kept"),
    [
        (Axis(40, 0.004, "Time", "s"), (40, 0.004, "Time")),
        (Axis(0.0005, 62.5e-6, "Time", "s"), (0.0005, 62.5e-6, "Time")),
        (Axis(0, 0.4, "Time", "ns"), (0, 4e-10, "Time")),
        (Axis(0, 0.1, "Time", "s"), (0, 0.1, "Time")),
        (Axis(500, 12.5, "Depth", "m"), (500, 12.5, "Depth")),
    ],
)
def test_a_conversion_keeps_the_sample_axis(suffix, axis, kept):
    formats.write(f"a.{suffix}", DATA, like=Dataset(DATA, (Axis(), axis)))
    other = "b.su" if suffix == "sgy" else "b.sgy"
    survey.denoise(f"a.{suffix}", other, "fx_spf")
    for name in (f"a.{suffix}", other):
        found = formats.read(name).axes[-1]
        assert (found.origin, found.step, found.label) == pytest.approx(kept)


@pytest.mark.parametrize(
    ("axes", "target", "lost"),
    [
        ((Axis(0, 0.0125, "Midpoint", "km"), Axis(0, 0.004)), "a.sgy", "Midpoint from 0 by 0.0125"),
        ((Axis(), Axis(10, 0.4, "Time", "ns")), "a.sgy", "rounded"),
        ((Axis(1, 1, "Trace"), Axis(0, 0.004, "Time", "s")), "a.npy", "the axes"),
    ],
)
def test_a_conversion_says_what_it_lost(axes, target, lost):
    formats.write("a.rsf", DATA, like=Dataset(DATA, axes))
    assert lost in " ".join(survey.denoise("a.rsf", target, "fx_spf").notes)


def test_a_conversion_says_that_it_lost_uneven_offsets_and_auxiliary_traces(sgy):
    words = {189: 1, 193: K // 3 + 1, 37: np.tile([10, 20, 50], 8), 29: np.where(K == 4, 6, 1)}
    notes = " ".join(survey.denoise(sgy(DATA, words).path, "a.rsf", "fx_spf").notes)
    assert "uneven Offset values or 1 dead, auxiliary" in notes


@pytest.mark.parametrize("shape", [(2, 2, 360), (4, 6, 60), (2, 3, 4, 60)])
def test_a_new_su_file_keeps_its_line_numbers_out_of_the_floats(shape):
    formats.write("a.su", DATA.reshape(shape))
    with segyio.su.open("a.su", endian="little", ignore_geometry=True) as file:
        assert not any(file.attributes(byte)[:].any() for byte in (189, 193))
    assert np.array_equal(formats.read("a.su").data, DATA.reshape(shape))


@pytest.mark.parametrize(
    ("name", "shape", "start"),
    [
        ("31_81_PR.sgy", (534, 1501), 0),
        ("cdp700.su", (24, 1100), 0),
        ("delay-scalar.sgy", (1, 251), 1),
        ("real_gather.sgy", (96, 1000), 0),
        ("rotated-small-rev2.sgy", (5, 5, 50), 0),
        ("trace-header-extensions.sgy", (2, 4), 0),
        ("viking_small.segy", (4, 120, 600), 0),
    ],
)
def test_published_files_need_no_flag(gather_folder, segy_folder, name, shape, start):
    path = gather_folder / name
    dataset = formats.read(path)
    assert (dataset.data.shape, dataset.axes[-1].origin) == (shape, start)
    assert not any("suggest" in note for note in survey.info(path).notes)
    # The released segyio cannot read additional headers. These two files hold small.sgy's samples.
    if "rev2" in name or "extensions" in name:
        path = segy_folder / "small.sgy"
    with (segyio.su.open if name.endswith(".su") else segyio.open)(
        path, ignore_geometry=True
    ) as file:
        traces = dataset.data.reshape(-1, shape[-1])
        assert np.array_equal(traces, file.trace.raw[: len(traces)][:, : shape[-1]])
