"""Arrays in MATLAB's structs and cells."""

from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from seisquiet import formats, methods, survey, synthetics
from seisquiet.formats.mat5 import Mat5
from seisquiet.methods import InputError

SECTION = synthetics.layered((21, 75)) + synthetics.gaussian_noise((21, 75), 0.3, 1)
REST = {
    "title": "Ligne nº 7",
    "is_live": np.array([True, False]),
    "empty": np.zeros((0, 0)),
    "count": np.int8(3),
    "picks": scipy.sparse.eye(3, format="csc"),
}


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def cell(*items):
    found = np.empty(len(items), object)
    for k, item in enumerate(items):
        found[k] = item
    return found


def structs(*arrays):
    return np.array([(k, own) for k, own in enumerate(arrays)], [("id", object), ("d", object)])


PLACES = {
    "record.traces": lambda d: {"record": {"before": REST, "traces": d, **REST}},
    "a.b.c": lambda d: {"first": REST, "a": {"b": {"c": d}, "z": 1}, "last": "text"},
    "shots{2}": lambda d: {"shots": cell("name", d, np.zeros((0, 0)), REST)},
    "shots(2).d": lambda d: {"shots": structs(5.0, d, "x")},
    "s.all{1}.d": lambda d: {"s": {"all": cell({"d": d}, 7)}},
}


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("dtype", ["f8", "f4", "i2"])
@pytest.mark.parametrize("name", PLACES)
def test_only_the_array_changes_wherever_it_is(name, dtype, compressed):
    data = (1000 * SECTION).astype(dtype)
    scipy.io.savemat("in.mat", PLACES[name](data.T), do_compression=compressed)
    assert f"variable {name}," in dict(survey.info("in.mat").facts)["format"]
    survey.denoise("in.mat", "out.mat", "fx_decon", variable=name)
    scipy.io.savemat("expected.mat", PLACES[name](methods.fx_decon(data).T))
    if not compressed:
        assert Path("out.mat").read_bytes()[128:] == Path("expected.mat").read_bytes()[128:]
    ours, expected = (scipy.io.loadmat(f"{own}.mat") for own in ("out", "expected"))
    with np.printoptions(threshold=10_000, precision=17):
        assert repr(ours | {"__header__": 0}) == repr(expected | {"__header__": 0})


def test_several_candidates_are_listed():
    scipy.io.savemat("in.mat", {"record": {"traces": SECTION.T}, "velocity": 2000 + SECTION.T})
    with pytest.raises(InputError, match=r"record\.traces, velocity; choose one with variable"):
        formats.read("in.mat")
    scipy.io.savemat("in.mat", {"shots": cell(*[SECTION.T] * 40)})
    with pytest.raises(InputError, match=r"shots\{1\}, .*shots\{12\} and 28 more"):
        formats.read("in.mat")
    assert np.array_equal(formats.read("in.mat", variable="shots{40}").data, SECTION)


def test_the_times_of_its_own_struct_count():
    others = {"dt": 0.004, "other": {"dt": 0.008}}
    scipy.io.savemat("in.mat", others | {"record": {"d": SECTION.T, "dt": 0.001}})
    assert formats.read("in.mat").axes[-1].step == 0.001
    scipy.io.savemat("in.mat", others | {"record": {"d": SECTION.T}})
    assert formats.read("in.mat").axes[-1].step == 0.004


def test_version_7_3_has_structs_and_cells_too():
    def of_class(item, name):
        item.attrs["MATLAB_class"] = np.bytes_(name)
        return item

    counts = (1000 * SECTION).astype("i2")
    with h5py.File("in.mat", "w", userblock_size=512) as file:
        own = [of_class(file.create_dataset(f"#refs#/{k}", data=counts), "int16") for k in "abcd"]
        references = np.array([[each.ref] for each in own], h5py.ref_dtype)
        of_class(file.create_dataset("shots", data=references[:2]), "cell")
        of_class(file.create_group("many"), "struct")["d"] = references[2:]
        record = of_class(file.create_group("record"), "struct")
        of_class(record.create_dataset("traces", data=SECTION), "single")
        of_class(record.create_dataset("title", data=np.ones((4, 4), "u2")), "char")
    with Path("in.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    with pytest.raises(InputError) as refusal:
        formats.read("in.mat")
    assert "many(1).d, many(2).d, record.traces, shots{1}, shots{2};" in str(refusal.value)
    survey.denoise("in.mat", "out.mat", "kl", variable="shots{2}")
    with h5py.File("out.mat") as file:
        first, second = (file[reference][()] for reference in file["shots"][:, 0])
    assert np.array_equal(first, counts)
    assert np.array_equal(second, methods.kl(counts))


def test_scipys_samples_from_real_versions_of_matlab_are_read_as_it_reads_them():
    folder = Path(scipy.io.matlab.__file__).with_name("tests") / "data"
    files = [f for f in folder.glob("test*_[67].*.mat") if "hdf5" not in f.name]
    if not files:
        pytest.skip("this SciPy was installed without its tests")
    names = {name for file in files for name in Mat5(file).arrays}
    assert {"testcellnest{2}{3}{2}", "teststructarr(1).two", "teststruct.doublefield"} <= names
    for file in folder.glob("testcell_[67].*.mat"):
        expected = scipy.io.loadmat(file)["testcell"]
        assert np.array_equal(Mat5(file).load("testcell{4}"), expected[0, 3])
        Mat5(file).write(Path("out.mat"), "testcell{3}", np.array([[0.5, 1.5]]))
        text, _, changed, last = scipy.io.loadmat("out.mat")["testcell"][0]
        assert (text, changed.tolist(), last.tolist()) == (
            expected[0, 0],
            [[0.5, 1.5]],
            [[1, 2, 3]],
        )
