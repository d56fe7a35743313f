"""A matrix as text gives one result, however it was saved."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.formats import Axis
from seisquiet.methods import InputError

SECTION = synthetics.layered((12, 90)) + synthetics.gaussian_noise((12, 90), 0.3, 1)
SECTION = SECTION.astype(float).round(4)
ROWS = [[f"{value:g}" for value in row] for row in SECTION.T]
NAMES = [f"ch{k}" for k in range(12)]


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(rows=ROWS, separator=",", *, mark=".", end="\n", above=(), encoding="utf-8", cell="{}"):
    lines = (separator.join(cell.format(c.replace(".", mark)) for c in row) for row in rows)
    Path("in.txt").write_bytes(
        "".join(f"{line}{end}" for line in (*above, *lines)).encode(encoding)
    )


WAYS = {
    "commas": {},
    "commas and spaces": {"separator": ", "},
    "semicolons": {"separator": ";"},
    "tabs": {"separator": "\t"},
    "spaces": {"separator": " "},
    "bars": {"separator": "|"},
    "fixed width": {"separator": "", "cell": "{:>12}"},
    "decimal commas": {"separator": ";", "mark": ","},
    "decimal commas and tabs": {"separator": "\t", "mark": ","},
    "decimal commas and spaces": {"separator": " ", "mark": ","},
    "quoted decimal commas": {"mark": ",", "cell": '"{}"'},
    "Windows": {"end": "\r\n"},
    "old Macintosh": {"end": "\r"},
    "a separator at the end": {"end": ",\n"},
    "empty rows": {"end": "\n\n,,,\n"},
    "a byte-order mark": {"encoding": "utf-8-sig"},
    "UTF-16": {"separator": "\t", "encoding": "utf-16"},
    "a title": {"above": ["Line 7, shot 12; 24 May 2019", ""]},
    "a title in Latin-1": {
        "above": ["Profil à Sète, 250 µs, température 12°"],
        "encoding": "cp1252",
    },
    "a long header": {"above": [f"# KEY_{k} = {k}" for k in range(300)]},
    "its size above it": {"separator": " ", "above": ["90 12"]},
    "names": {"above": [",".join(NAMES)]},
    "numbers for names": {"above": [",".join(map(str, range(12)))]},
    "Octave": {"separator": " ", "above": ["# name: d", "# type: matrix", "# rows: 90"]},
    "a typeset minus": {"rows": [[c.replace("-", "−") for c in row] for row in ROWS]},
    "a title in Shift JIS": {"above": ["測線 7"], "encoding": "shift_jis"},
    "empty columns before it": {"rows": [["", "", *row] for row in ROWS]},
    "Fortran": {"rows": [[f"{v:.5e}".replace("e", "D") for v in row] for row in SECTION.T]},
}


@pytest.mark.parametrize("way", WAYS)
def test_one_result_however_it_was_saved(way):
    save(**WAYS[way])
    assert np.array_equal(formats.read("in.txt").data, SECTION)
    survey.denoise("in.txt", "out.txt", "fx_decon")
    assert np.allclose(formats.read("out.txt").data, methods.fx_decon(SECTION), 1e-8, 1e-12)


def test_an_output_keeps_the_header_and_the_way_of_writing():
    save(separator=";", mark=",", end="\r\n", above=["Sète", ";".join(NAMES)], encoding="utf-8-sig")
    found = formats.read("in.txt")
    formats.write("same.txt", found.data, like=found)
    assert Path("same.txt").read_bytes() == Path("in.txt").read_bytes()
    formats.write("half.txt", found.data * 0 + 0.5, like=found)
    assert Path("half.txt").read_bytes().split(b"\r\n")[2] == b";".join([b"0,5"] * 12)


@pytest.mark.parametrize(
    ("heading", "step", "digits", "time"),
    [
        ("", 0.002, 3, Axis(0, 0.002, "Time", "s")),
        ("Time (ms)", 0.25, 2, Axis(0, 0.00025, "Time", "s")),
        ("t [ns]", 0.1, 1, Axis(0, 1e-10, "Time", "s")),
        ("time", 0.00125, 3, Axis(0, 0.00125, "Time", "s")),
        ("sample", 1, 0, Axis()),
    ],
)
@pytest.mark.parametrize("separator", ",\t ")
def test_a_first_column_of_times_is_the_axis_and_stays(heading, step, digits, time, separator):
    rows = [[f"{k * step:.{digits}f}", *row] for k, row in enumerate(ROWS)]
    save(rows, separator, above=[separator.join([heading, *NAMES])] if heading else [])
    found = formats.read("in.txt")
    assert np.array_equal(found.data, SECTION)
    assert found.axes[-1] == time
    survey.denoise("in.txt", "out.txt", "fx_decon")
    written = Path("out.txt").read_text().splitlines()[-90:]
    assert [line.split(separator)[0] for line in written] == [row[0] for row in rows]


def test_row_numbers_may_stand_before_the_times():
    rows = [[str(k), f"{0.004 * k:.3f}", *row] for k, row in enumerate(ROWS)]
    save(rows, above=[",".join(["", "time", *NAMES])])
    found = formats.read("in.txt")
    assert (found.data.shape, found.axes[-1].step) == ((12, 90), 0.004)


def test_a_column_that_is_named_as_time_may_stand_anywhere():
    rows = [[*row[:5], f"{0.004 * k:.3f}", *row[5:]] for k, row in enumerate(ROWS)]
    save(rows, above=[",".join([*NAMES[:5], "TWT", *NAMES[5:]])])
    survey.denoise("in.txt", "out.txt", "fx_decon")
    found = formats.read("out.txt")
    assert np.allclose(found.data, methods.fx_decon(SECTION), 1e-8, 1e-12)
    assert found.axes[-1].step == 0.004


def test_times_may_run_along_the_top():
    noise = synthetics.gaussian_noise((30, 20), 1, 1).astype(float).round(3)
    rows = [[str(5 * k), *map(str, trace)] for k, trace in enumerate(noise)]
    save(rows, above=[",".join(["offset", *(f"{0.002 * k:.3f}" for k in range(20))])])
    found = formats.read("in.txt")
    assert np.array_equal(found.data, noise)
    assert found.axes[-1].step == 0.002


@pytest.mark.parametrize("cell", ["abc", "#N/A", "1.2.3", "", "<b>"])
@pytest.mark.parametrize(("row", "column"), [(0, 0), (0, 5), (40, 0), (40, 11), (89, 0), (89, 10)])
def test_a_cell_that_is_no_number_is_refused_by_its_row_and_column(cell, row, column):
    rows = [list(own) for own in ROWS]
    rows[row][column] = cell
    save(rows, above=["A title"])
    with pytest.raises(InputError, match=f"row {row + 2}, column {column + 1} of"):
        formats.read("in.txt")


@pytest.mark.parametrize("row", [0, 40, 89])
def test_a_short_row_is_refused(row):
    save([*ROWS[:row], ROWS[row][:9], *ROWS[row + 1 :]])
    with pytest.raises(InputError, match=f"row {row + 1} of .* has 9 columns"):
        formats.read("in.txt")


def test_numbers_that_may_be_in_thousands_are_refused():
    save([[f"{round(3000 * value):,}" for value in row] for row in SECTION.T], "\t")
    with pytest.raises(InputError, match="thousands"):
        formats.read("in.txt")


@pytest.mark.parametrize("name", ["in.dat", "in.mat", "in.xyz", "in.su", "in"])
def test_text_is_known_under_any_name(name):
    save(separator=" ")
    Path("in.txt").rename(name)
    assert np.array_equal(formats.read(name).data, SECTION)
    survey.denoise(name, name.replace("in", "out"), "kl")
    assert np.loadtxt(name.replace("in", "out")).shape == (90, 12)


def test_octaves_text_with_two_matrices_is_refused():
    save()
    Path("in.mat").write_text(2 * f"# name: d\n# type: matrix\n{Path('in.txt').read_text()}")
    with pytest.raises(InputError, match="save -v7"):
        formats.read("in.mat")


@pytest.mark.parametrize(("name", "separator"), [("a.csv", ","), ("a.tsv", "\t"), ("a.txt", " ")])
@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_a_new_file_is_a_plain_matrix_with_every_digit(name, separator, dtype):
    data = synthetics.layered((12, 90)).astype(dtype) / 3
    formats.write(name, data)
    assert np.array_equal(np.loadtxt(name, dtype, delimiter=separator).T, data)


def test_a_cube_and_a_file_with_no_numbers_are_refused():
    with pytest.raises(InputError, match="one section"):
        formats.write("cube.csv", np.ones((2, 3, 4)))
    Path("notes.txt").write_text("Nothing was recorded.\n")
    with pytest.raises(InputError, match="no table of numbers"):
        formats.read("notes.txt")


def test_memory_is_in_proportion_to_the_text():
    def peak_bytes(copies):
        save(ROWS * copies)
        tracemalloc.start()
        formats.read("in.txt")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_bytes(200) < 12 * peak_bytes(20)
