"""SEG-2 and fibre (DAS) files, beside what ObsPy and DASCore make of them."""

import contextlib
import shlex
import shutil
import struct
import sys
import warnings
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import segyio

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main, reading, view
from seisquiet.formats import Axis
from seisquiet.methods import InputError

SHOT = synthetics.layered((24, 200)) + synthetics.gaussian_noise((24, 200), 0.3, 1)
SHOT = SHOT.astype(np.float32)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def extra(library, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return pytest.importorskip(library, reason=f"needs the {name} extra")


@pytest.fixture
def obspy():
    return extra("obspy", "seg2")


@pytest.fixture
def dascore():
    return extra("dascore", "fibre")


def write_seg2(name, data, keywords=lambda k: {}, order="<", **of_the_file):
    def strings(pairs):
        texts = [f"{key} {value}".encode() + b"\0" for key, value in pairs.items()]
        block = b"".join(struct.pack(order + "H", len(text) + 2) + text for text in texts) + b"\0\0"
        return block + bytes(-len(block) % 4)

    count, head, traces = len(data), strings(of_the_file), []
    for k, trace in enumerate(data):
        own = strings({"CHANNEL_NUMBER": k + 1, "SAMPLE_INTERVAL": 0.000125} | keywords(k))
        fixed = struct.pack(order + "HHIIB", 0x4422, 32 + len(own), 4 * len(trace), len(trace), 4)
        traces.append(fixed.ljust(32, b"\0") + own + trace.astype(order + "f4").tobytes())
    places = 32 + 4 * count + len(head) + np.cumsum([0, *map(len, traces[:-1])])
    fixed = struct.pack(order + "4H6B", 0x3A55, 1, 4 * count, count, 1, 0, 0, 1, 10, 0)
    content = fixed.ljust(32, b"\0") + places.astype(order + "u4").tobytes() + head
    Path(name).write_bytes(content + b"".join(traces))


@pytest.mark.parametrize("order", "<>")
def test_seg2_becomes_segy_with_its_sampling_delay_and_geometry(obspy, order):
    def keywords(k):
        places = {"RECEIVER_LOCATION": f"{1.5 * k} 0 {100 + k / 4}", "SOURCE_LOCATION": -3.25}
        return places | {"DELAY": -0.0125, "SHOT_SEQUENCE_NUMBER": 1001, "STACK": 4}

    write_seg2("1001.dat", SHOT, keywords, order, UNITS="METERS", ACQUISITION_DATE="7/MAR/2018")
    dataset = formats.read("1001.dat")
    assert np.array_equal(dataset.data, SHOT)
    assert dataset.axes[-1] == Axis(-0.0125, 0.000125, "Time", "s")
    survey.denoise("1001.dat", "out.sgy", "fx_decon")
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert np.array_equal(file.trace.raw[:], methods.fx_decon(SHOT))
        assert file.samples[:2] == pytest.approx([-12.5, -12.375])
        last = file.header[23]
        assert [last[b] for b in (9, 13, 31, 37)] == [1001, 24, 4, 38]
        assert [last[b] / -last[71] for b in (73, 81)] == [-3.25, 34.5]
        assert last[41] / -last[69] == 105.75
        assert b"ACQUISITION_DATE 7/MAR/2018" in file.text[0]
    for name in ("out.su", "out.rsf", "out.h5"):
        survey.denoise("1001.dat", name, "fx_decon")
        assert formats.read(name).axes[-1] == dataset.axes[-1]


def test_seg2s_gains_and_auxiliary_channels_are_honoured(obspy):
    gains = 2.0 ** (np.arange(24) % 3)

    def keywords(k):
        return {"DESCALING_FACTOR": 1000 / gains[k]} | ({"TRACE_TYPE": "UPHOLE"} if k == 0 else {})

    write_seg2("a.sg2", SHOT * gains[:, None], keywords)
    survey.denoise("a.sg2", "out.sgy", "fx_decon")
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        result = file.trace.raw[:] / gains[:, None]
    assert np.array_equal(result[0], SHOT[0])
    assert np.allclose(result[1:], methods.fx_decon(SHOT[1:]), atol=1e-5)


def test_seg2_is_never_written_under_its_own_name(obspy):
    write_seg2("1.dat", SHOT)
    write_seg2("2.dat", SHOT)
    with pytest.raises(InputError, match=r"read but not written; end it in \.sgy"):
        survey.denoise("1.dat", "out.dat")
    assert main(["denoise", "1.dat", "2.dat", "out", "--method", "fx-decon"]) == 0
    assert sorted(path.name for path in Path("out").iterdir()) == ["1.sgy", "2.sgy"]


@pytest.mark.parametrize("cut", [4, 801, 5000])
def test_a_truncated_seg2_file_is_refused(obspy, cut):
    write_seg2("a.sg2", SHOT)
    Path("a.sg2").write_bytes(Path("a.sg2").read_bytes()[:-cut])
    with pytest.raises(InputError, match=r"SEG-2 file .*a\.sg2.*copy it again"):
        formats.read("a.sg2")


@pytest.mark.parametrize("name", ["refraction.dat", "soda_lakes.sg2"])
def test_real_seg2_agrees_with_obspy(obspy, gather_folder, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        stream = obspy.read(gather_folder / name, format="SEG2")
    dataset = formats.read(gather_folder / name)
    assert np.array_equal(dataset.data, [trace.data for trace in stream])
    assert dataset.axes[-1].step == stream[0].stats.delta
    assert dataset.axes[-1].origin == float(stream[0].stats.seg2.DELAY)
    formats.write("out.sgy", dataset.data, like=dataset)
    for ours, theirs in zip(obspy.read("out.sgy", unpack_trace_headers=True), stream, strict=True):
        header = ours.stats.segy.trace_header
        scalar = abs(header.scalar_to_be_applied_to_all_coordinates)
        assert header.group_coordinate_x / scalar == float(
            theirs.stats.seg2.RECEIVER_LOCATION.split()[0]
        )
        assert np.array_equal(ours.data, theirs.data)


def write_febus(name, overlap):
    """``SHOT`` in blocks of 20 samples, and ``overlap`` more. Only later files state an overlap."""
    length = 20 + overlap
    padded = np.pad(SHOT.T, ((overlap // 2,) * 2, (0, 0)), constant_values=7)
    with h5py.File(name, "w") as file:
        source = file.create_group("fa1/Source1")
        source.attrs.update(AmpliPower=27, Hostname="fa1", WholeExtent=[0], SamplingRate=250)
        source["time"] = 1.6e9 + 0.08 * np.arange(10)
        source["Zone1/StrainRate"] = [padded[20 * k :][:length] for k in range(10)]
        zone = source["Zone1"].attrs
        zone.update(GaugeLength=10.0, SamplingRate=250, Origin=[0, 0, 0], Spacing=[2.0, 4, 1])
        zone["Extent"] = [0, 23, 0, length - 1, 0, 0]
        if overlap:
            zone["Overlap"] = 5 * overlap


@pytest.mark.parametrize("overlap", [0, 10, 20])
def test_fibre_data_in_blocks_of_time_is_one_section(dascore, overlap):
    write_febus("in.h5", overlap)
    dataset = formats.read("in.h5")
    assert np.array_equal(dataset.data, SHOT)
    assert dataset.axes == (Axis(0, 2, "Distance", "m"), Axis(0, 0.004, "Time", "s"))
    survey.denoise("in.h5", "out.h5", "fx_decon", noise="noise.h5")
    assert np.array_equal(formats.read("out.h5").data, methods.fx_decon(SHOT))
    before, after, noise = (
        h5py.File(name)["fa1/Source1/Zone1/StrainRate"][()]
        for name in ("in.h5", "out.h5", "noise.h5")
    )
    assert np.allclose(after + noise, before, atol=1e-6)
    assert np.array_equal(after[:-1, 20:], after[1:, :overlap])


def write_sintela(name):
    header = struct.pack("<3I2Q2I3f", 0x11223344, 96, 3, 0, 16 * 10**17, 24, 200, 500, 2, 10)
    header += struct.pack("<3I", 0, 0, 1)
    Path(name).write_bytes(header.ljust(96, b"\0") + SHOT.T.astype("<f4").tobytes())


def test_fibre_data_that_is_not_hdf5_becomes_hdf5_that_dascore_opens(dascore):
    write_sintela("in.raw")
    survey.denoise("in.raw", "out.h5", "fx_decon")
    before, after = (
        dascore.spool(name)[0].transpose("distance", "time") for name in ("in.raw", "out.h5")
    )
    assert np.array_equal(after.data, methods.fx_decon(SHOT))
    assert np.array_equal(after.get_array("distance"), before.get_array("distance"))
    assert np.abs(after.get_array("time") - before.get_array("time")).max() < np.timedelta64(
        50, "us"
    )
    assert formats.read("out.h5").axes == formats.read("in.raw").axes
    assert formats.read("in.raw").axes[-1].step == 0.002


@pytest.mark.parametrize(
    ("library", "write"),
    [
        ("obspy", lambda name: write_seg2(name, SHOT)),
        ("dascore", write_sintela),
        ("dascore", lambda name: write_febus(name, 0)),
    ],
)
def test_without_its_extra_one_line_says_what_to_install(monkeypatch, capsys, library, write):
    for name in (library, "obspy.io.seg2.seg2"):
        monkeypatch.setitem(sys.modules, name, None)
    write("in.dat")
    assert main(["denoise", "in.dat", "out.npy"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert f"pip install {library}" in line


@pytest.mark.parametrize("name", ["deformation_rate_event_1.hdf5", "gdr_1.h5", "prodml_2.0.h5"])
def test_real_fibre_data_agrees_with_dascore(dascore, gather_folder, name):
    shutil.copyfile(gather_folder / name, name)
    before, dataset = dascore.spool(name)[0], formats.read(name)
    assert np.array_equal(dataset.data, before.transpose("distance", "time").data)
    assert dataset.axes[-1].step == before.get_coord("time").step / np.timedelta64(1, "s")
    survey.denoise(name, "out.h5", "fx_decon")
    after = dascore.spool("out.h5")[0]
    assert after.coords == before.coords
    assert np.array_equal(after.transpose("distance", "time").data, formats.read("out.h5").data)
    assert not np.array_equal(after.data, before.data)


def test_real_blocks_that_do_not_overlap_are_read_whole(dascore, gather_folder):
    path = gather_folder / "valencia_febus_example.h5"
    dataset, (before,) = formats.read(path), dascore.read(path)
    assert (dataset.data.shape, dataset.axes[-1].step) == ((100, 2500), 0.004)
    # DASCore assumes an overlap, and so has only the middle half of each block.
    middles = dataset.data.reshape(100, 10, 250)[..., 62:187].reshape(100, -1)
    assert np.array_equal(middles, before.data.T)
    survey.denoise(path, "out.h5", "fx_decon")
    assert dascore.read("out.h5")[0].coords == before.coords


def test_real_netcdf_is_read_by_its_dimensions(gather_folder):
    dataset = formats.read(gather_folder / "xdas_netcdf.nc")
    assert (dataset.data.shape, dataset.axes[-1].step, dataset.axes[0].step) == (
        (401, 300),
        0.02,
        25,
    )


def test_seg2s_volts_are_for_one_shot_and_its_heights_count_from_the_datum(obspy):
    def keywords(k):
        heights = {"DATUM": 120, "RECEIVER_LOCATION": f"{k} 0 -1", "SOURCE_LOCATION": "0 0 -4"}
        return heights | {"STACK": 1 + k % 2, "DESCALING_FACTOR": 0.5}

    write_seg2("in.sg2", SHOT * (1 + np.arange(24)[:, None] % 2), keywords)
    assert np.allclose(formats.read("in.sg2").data, 0.5e-3 * SHOT, atol=0)
    survey.denoise("in.sg2", "out.sgy", "kl")
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert (file.header[0][41], file.header[0][45]) == (119, 116)
        assert (file.bin[3213], file.bin[3255]) == (24, 1)


@pytest.mark.parametrize(("nt", "revision"), [(32_767, 1), (32_768, 2), (65_536, 2), (200_001, 2)])
def test_long_seg2_records_become_segy_of_the_revision_that_holds_them(obspy, nt, revision):
    write_seg2("in.sg2", data := synthetics.gaussian_noise((3, nt), 1, 1))
    found = formats.read("in.sg2")
    formats.write("out.sgy", found.data, like=found)
    assert Path("out.sgy").read_bytes()[3500] == revision
    assert np.array_equal(formats.read("out.sgy").data, data)
    assert survey.info("out.sgy").notes == []
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert np.array_equal(file.trace.raw[:], data)


def test_real_fibre_data_keeps_its_channel_spacing(dascore, gather_folder):
    for name in ("prodml_2.0.h5", "gdr_1.h5"):
        theirs = dascore.spool(gather_folder / name)[0].get_coord("distance")
        ours = formats.read(gather_folder / name).axes[0]
        assert (ours.origin, ours.step) == pytest.approx((theirs.min(), theirs.step))


def write_mat(name, **variables):
    scipy.io.savemat(name, variables)


def write_npz(name):
    np.savez(name, first=SHOT, second=-SHOT)


WRITTEN = "sgy", "SEGY", "su", "rsf", "npy", "mat", "h5", "nc", "csv", "su.gz", "txt.xz"
# Each format that is read, with how to make it and the flags that it needs.
READ = {
    **{f"a.{suffix}": (lambda name: formats.write(name, SHOT), []) for suffix in WRITTEN},
    "b.npz": (write_npz, ["--variable", "second"]),
    "b.mat": (lambda name: write_mat(name, s={"d": SHOT, "e": SHOT}), ["--variable", "s.d"]),
    "b.dat": (SHOT.tofile, ["--shape", "24,200"]),
    "b.f32": (SHOT.tofile, ["--shape", "24,200"]),
    "c.dat": (lambda name: np.savetxt(name, SHOT.T), []),
    "it's a.sg2": (lambda name: write_seg2(name, SHOT), []),
    "1001.dat": (lambda name: write_seg2(name, SHOT), []),
    "d.raw": (write_sintela, []),
    "d.h5": (lambda name: write_febus(name, 100), []),
}


@pytest.mark.parametrize("name", READ)
def test_the_commands_that_compare_and_the_viewer_print_run(name, obspy, dascore, capsys):
    write, flags = READ[name]
    write(name)
    assert main(["compare", name, "--methods", "kl", *flags]) == 0
    (compared,) = (line for line in capsys.readouterr().out.splitlines() if " denoise " in line)
    given = view._parser().parse_intermixed_args([name, *flags])
    with contextlib.ExitStack() as files:
        viewed = view._scene(given, reading.keywords(given), files).command("kl", {"rank": 2})
    for command in (compared, viewed):
        _, *words = shlex.split(command)
        assert main(words) == 0
        assert main(["info", words[2], *flags]) == 0
        Path(words[2]).unlink()
