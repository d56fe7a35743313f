"""RSF, NumPy and MATLAB files, and conversion between all formats."""

import dataclasses
import itertools

import h5py
import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from seisquiet.formats import Axis, Dataset, read, write
from seisquiet.formats.rsf import parse
from seisquiet.methods import InputError

CUBE = np.random.default_rng(0).integers(-99, 99, (3, 4, 5)).astype(np.float32)
AXES = (Axis(10, 2, "Inline"), Axis(300, 1, "Crossline"), Axis(0.1, 0.002, "Time", "s"))
SIZES = "n1=5 n2=4 n3=3 "
END = b"\x0c\x0c\x04"
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def rsf(folder, header, samples=CUBE, encoding="utf-8"):
    (folder / "a.bin").write_bytes(samples.tobytes())
    (folder / "a.rsf").write_bytes(header.encode(encoding))
    return folder / "a.rsf"


def mat73(path, **arrays):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            kind = {"float32": "single", "float64": "double"}.get(
                array.dtype.name, array.dtype.name
            )
            file.create_dataset(name, data=array.T).attrs["MATLAB_class"] = np.bytes_(kind)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


@pytest.mark.parametrize(
    ("first", "second"), list(itertools.product(["sgy", "su", "rsf", "npy", "mat"], repeat=2))
)
def test_every_format_converts_to_every_other(tmp_path, first, second):
    write(tmp_path / f"a.{first}", CUBE, like=Dataset(CUBE, AXES))
    write(tmp_path / f"b.{second}", -CUBE, like=read(tmp_path / f"a.{first}"))
    result = read(tmp_path / f"b.{second}")
    assert np.array_equal(result.data, -CUBE)
    if not {first, second} & {"npy", "mat"}:
        assert result.axes == AXES


def test_writing_destroys_nothing_unasked(tmp_path):
    write(tmp_path / "a.npy", CUBE)
    with pytest.raises(InputError, match="exists"):
        write(tmp_path / "a.npy", -CUBE)
    with pytest.raises(InputError, match="never overwritten"):
        write(tmp_path / "a.npy", -CUBE, like=read(tmp_path / "a.npy"), overwrite=True)
    with pytest.raises(InputError, match="shape"):
        write(tmp_path / "b.npy", CUBE[1:], like=read(tmp_path / "a.npy"))
    with pytest.raises(InputError, match="NaN"):
        write(tmp_path / "b.npy", CUBE * np.nan)
    with pytest.raises(InputError, match="too large"):
        write(tmp_path / "b.sgy", np.full((2, 2), 1e200))
    assert [path.name for path in tmp_path.iterdir()] == ["a.npy"]
    assert np.array_equal(np.load(tmp_path / "a.npy"), CUBE)


def test_changed_axes_are_written(tmp_path):
    changed = dataclasses.replace(read(rsf(tmp_path, SIZES + "in=a.bin")), axes=AXES)
    write(tmp_path / "b.rsf", CUBE, like=changed)
    assert read(tmp_path / "b.rsf").axes == AXES


@pytest.mark.parametrize("place", ["a.bin", "./a.bin", "{}/a.bin", "/gone/a.bin", r"D:\gone\a.bin"])
def test_rsf_samples_are_found(tmp_path, place):
    header = f'in="old" n1=9\n{SIZES} label2= unit2="" in="{place.format(tmp_path)}"'
    assert np.array_equal(read(rsf(tmp_path, header)).data, CUBE)


@pytest.mark.parametrize(
    ("name", "dtype"), [("xdr_float", ">f4"), ("native_short", "<i2"), ("native_double", "<f8")]
)
def test_rsf_encodings_are_read_and_rewritten(tmp_path, name, dtype):
    dataset = read(rsf(tmp_path, f"{SIZES} data_format={name} in=a.bin", CUBE.astype(dtype)))
    write(tmp_path / "b.rsf", dataset.data / 8, like=dataset)
    assert np.array_equal(read(tmp_path / "b.rsf").data, CUBE / 8)


def test_an_rsf_with_its_samples_inside_keeps_its_header(tmp_path):
    header = b'sfx: \xe9 n1=5 n2=1 n3=12 n4=1 d3=25 data_format="xdr_float" in="stdin"\n' + END
    (tmp_path / "a.rsf").write_bytes(header + CUBE.astype(">f4").tobytes())
    dataset = read(tmp_path / "a.rsf")
    assert (dataset.data.shape, dataset.axes[0].step) == ((12, 5), 25)
    write(tmp_path / "b.rsf", 2 * dataset.data, like=dataset)
    assert (tmp_path / "b.rsf").read_bytes() == header + (2 * CUBE).astype(">f4").tobytes()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_rsf_headers_typed_by_hand(tmp_path, encoding):
    header = "n1=5\r\nN2=4\r\nn3 = 3\r\n# n3=7\r\nlabel1='Durée totale' d1 = 0.5\r\nin=“a.bin”\r\n"
    dataset = read(rsf(tmp_path, header, encoding=encoding))
    assert np.array_equal(dataset.data, CUBE)
    assert dataset.axes[-1] == Axis(0, 0.5, "Durée totale")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("n3=1000000000000", "truncated"),
        ("n3=2", "correct n1"),
        ("n2=0", "n2=0"),
        ("n2=2.5", "n2=2.5"),
        ("d1=0,004", "d1="),
        ("n1=", "no n1"),
        ("in=b.bin", "missing"),
        ("in=stdin", "no samples"),
        ("data_format=native_complex", "native_complex"),
    ],
)
def test_bad_rsf_headers_are_refused_by_name(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        read(rsf(tmp_path, f"{SIZES} in=a.bin {change}"))


@SEEDED
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["n1", "d2", "label1", "in"]),
            st.text("ab =/.#'é1", max_size=8),
            st.sampled_from([" ", "\t", "\n", "\r\n", "\nsfput: user@host Mon 10:00\n\t"]),
        )
    )
)
def test_the_last_rsf_value_wins(pairs):
    text = "".join(
        (f"{key}={value}" if value.isalnum() or not value else f'{key}="{value}"') + gap
        for key, value, gap in pairs
    )
    found = parse(text)
    assert {key: found[key] for key, _, _ in pairs} == {key: value for key, value, _ in pairs}


@SEEDED
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["n1", "n2", "n9", "d1", "o2", "in", "data_format", "label1", ""]),
            st.text("01.-e=\"' /\0\n#²é", max_size=6)
            | st.integers().map(str)
            | st.floats().map(str),
        ),
        max_size=3,
    )
)
def test_any_rsf_header_is_read_whole_or_refused(tmp_path_factory, pairs):
    header = SIZES + "in=a.bin " + " ".join(f"{key}={value}" for key, value in pairs)
    try:
        data = read(rsf(tmp_path_factory.getbasetemp(), header)).data
    except InputError:
        return
    assert np.array_equal(data.ravel(), CUBE.ravel()[: data.size])
    assert CUBE.size - data.size < data.shape[-1]


@pytest.mark.parametrize("label", ["$x^{$", "<b>", "=1+1", 'a "b" c', "it's n1=2 in=x"])
def test_rsf_labels_stay_text(tmp_path, label):
    axes = (*AXES[:2], Axis(0, 1, label, label))
    write(tmp_path / "a.rsf", CUBE, like=Dataset(CUBE, axes))
    assert read(tmp_path / "a.rsf").axes == axes


@pytest.mark.parametrize("dtype", [">f4", "<f8", ">i2", "f2"])
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("time_axis", [None, 0, 1])
def test_npy_in_any_byte_and_memory_order(tmp_path, dtype, order, time_axis):
    stored = {None: CUBE, 0: CUBE.T, 1: CUBE.swapaxes(1, 2)}[time_axis].astype(dtype, order)
    np.save(tmp_path / "a.npy", stored)
    dataset = read(tmp_path / "a.npy", time_axis=time_axis)
    assert np.array_equal(dataset.data, CUBE)
    write(tmp_path / "b.npy", dataset.data / 8, like=dataset)
    assert np.array_equal(np.load(tmp_path / "b.npy"), stored / 8)


@pytest.mark.parametrize("array", [np.array([{}]), CUBE * 1j, np.zeros((0, 4)), np.float32(1)])
def test_npy_that_is_not_seismic_is_refused(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match="holds"):
        read(tmp_path / "a.npy")


@pytest.mark.parametrize("suffix", ["npy", "mat"])
@pytest.mark.parametrize("kept", [3, 100, -1])
def test_truncated_arrays_are_refused(tmp_path, suffix, kept):
    path = tmp_path / f"a.{suffix}"
    write(path, CUBE)
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(InputError, match=r"truncated|no \.npy header"):
        read(path)


def test_an_npy_header_that_claims_terabytes_is_refused(tmp_path):
    with (tmp_path / "a.npy").open("wb") as file:
        header = {"descr": "<f4", "fortran_order": True, "shape": (10**6, 10**6, 10**3)}
        np.lib.format.write_array_header_1_0(file, header)
    with pytest.raises(InputError, match="truncated"):
        read(tmp_path / "a.npy")


@pytest.mark.parametrize("dtype", ["f4", "f8", "i2"])
@pytest.mark.parametrize("version", ["4", "5", "compressed", "7.3"])
def test_mat_is_time_first_and_keeps_its_other_variables(tmp_path, version, dtype):
    data = CUBE[0] if version == "4" else CUBE
    arrays = {"a": np.eye(2), "d": data.T.astype(dtype), "dt": np.full((1, 1), 0.004)}
    path = tmp_path / "a.mat"
    if version == "7.3":
        mat73(path, **arrays)
    else:
        form = "4" if version == "4" else "5"
        scipy.io.savemat(path, arrays, format=form, do_compression=version == "compressed")
    with pytest.raises(InputError, match=r"a, d; .* with variable"):
        read(path)
    assert np.array_equal(read(path, variable="d", time_axis=-1).data, data.T)
    dataset = read(path, variable="d")
    assert np.array_equal(dataset.data, data)
    write(tmp_path / "b.mat", data / 8, like=dataset)
    for name, array in (arrays | {"d": data.T / 8}).items():
        assert np.array_equal(read(tmp_path / "b.mat", variable=name).data, array.T)


def test_the_one_array_beside_scalars_needs_no_flag(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"dt": 0.004, "t": np.arange(5), "d": CUBE.T, "by": "me"})
    assert np.array_equal(read(tmp_path / "a.mat").data, CUBE)


def test_missing_samples_are_refused_or_zeroed(tmp_path):
    holed = CUBE.copy()
    holed[1, 2, 3:] = np.nan, np.inf
    np.save(tmp_path / "a.npy", holed)
    with pytest.raises(InputError, match=r"2 NaN .* \(1, 2, 3\)"):
        read(tmp_path / "a.npy")
    filled = read(tmp_path / "a.npy", fill_missing=True).data
    assert np.array_equal(filled, np.where(np.isfinite(holed), CUBE, 0))


def test_the_field_files_are_read(field_folder):
    shapes = {path.stem: read(path).data.shape for path in field_folder.glob("*.rsf")}
    assert shapes["xline"] == (310, 700)
    assert shapes["real3d"] == (10, 100, 300)
    assert read(field_folder / "elfgath.rsf").axes[0] == Axis(50, 12.5, "Half offset")


def test_a_long_rsf_history_is_read(tmp_path):
    write(tmp_path / "a.rsf", CUBE)
    history = b"sfmath output=input\n" * 100_000
    (tmp_path / "b.rsf").write_bytes(b"n1=1\n" + history + (tmp_path / "a.rsf").read_bytes())
    assert np.array_equal(read(tmp_path / "b.rsf").data, CUBE)


@pytest.mark.parametrize(("name", "place"), [("a.npy", 20), ("a.npz", 32), ("a.npz", 75)])
def test_a_damaged_numpy_file_is_called_damaged(tmp_path, name, place):
    write(tmp_path / name, CUBE)
    content = bytearray((tmp_path / name).read_bytes())
    content[place : place + 2] = b"\xff\xff"
    content[7] |= 8 if name == "a.npz" else 0  # This flag says that the names are UTF-8.
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path / name)
