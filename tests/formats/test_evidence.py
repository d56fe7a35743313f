"""The geometry that is chosen when no option gives it."""

import numpy as np
import pytest

from seisquiet import formats, survey, synthetics
from seisquiet.formats.segy.ibm import to_ibm
from seisquiet.formats.segy.lattice import lattice_places
from seisquiet.methods import InputError

CUBE = synthetics.gaussian_noise((8, 30, 12), 1.0, 1)
TRACES = CUBE.reshape(-1, 12)
K = np.arange(240)
Y, X = np.divmod(K, 30)
LINE, GATHERS, CUBIC = ((240, 12), 1), ((8, 30, 12), 8), ((8, 30, 12), 1)


def rounded(points):
    return {181: np.rint(points.real).astype(int), 185: np.rint(points.imag).astype(int)}


CASES = {
    "coordinates of a line": ({189: 1217633 + 33 * K, 193: 750545 + 44 * K + K % 3}, LINE),
    "CDPs twice": ({189: K + 9, 193: K + 9}, LINE),
    "shot points": ({189: 7, 193: 50 + K // 4}, LINE),
    "shot points with junk offsets": ({21: K, 189: 7, 193: K // 2, 37: K * 37 % 11}, LINE),
    "a diagonal staircase": ({189: (K + 1) // 2, 193: K // 2}, LINE),
    "a slightly oblique line": ({189: 100 + K // 80, 193: 300 + K}, LINE),
    "a circle": (
        {189: (40 * np.sin(K / 40)).astype(int), 193: (40 * np.cos(K / 40)).astype(int)},
        LINE,
    ),
    "a crooked line": (rounded(25 * K + 300j * np.sin(K / 30)), LINE),
    "a stack with inherited records": ({9: 111 + K // 16, 21: 101 + K}, LINE),
    "a stack with inherited channels": ({9: K // 4, 13: K % 4, 21: K, 37: 25 * (K % 4)}, LINE),
    "one shot": ({9: 5, 13: K + 1, 37: 25 * K}, LINE),
    "records alone": ({9: Y + 1}, GATHERS),
    "records and channels": ({9: Y + 1, 13: X + 1}, GATHERS),
    "a rolling spread": ({9: Y, 13: X, 17: 100 + Y, 21: 2 * Y + X}, GATHERS),
    "a split spread": ({9: Y, 21: 2 * Y + X, 37: abs(X - 15) * 25}, GATHERS),
    "shots with a running number": ({9: Y, 37: 25 * X, 189: 1, 193: K}, GATHERS),
    "shots by their coordinates": ({73: 1000 + 50 * Y, 81: 1100 + 50 * Y + 25 * X}, GATHERS),
    "records that come again": ({9: Y % 2, 13: X}, GATHERS),
    "CMP gathers": ({9: Y + X, 21: Y, 37: 50 * X}, GATHERS),
    "common offsets": ({9: X + 1, 21: X + Y, 37: 50 * Y}, GATHERS),
    "bytes 9 and 21": ({9: Y + 1, 21: X + 1, 13: X + 1, 37: K * 37 % 11}, CUBIC),
    "bytes 17 and 13": ({17: Y + 1, 13: X + 1}, CUBIC),
    "halves as floats": ({189: 100 + Y / 2, 193: 1.0 * X}, CUBIC),
    "IBM floats": ({189: to_ibm(Y + 12.0), 193: to_ibm(X + 250.0)}, CUBIC),
    "coordinates in 189 and 193": (
        {189: 5000 + 20 * X + 15 * Y, 193: 900 + 15 * X - 21 * Y},
        CUBIC,
    ),
    "coordinates and a running number": (rounded(25 * (X + 1j * Y) * 1j**0.3) | {193: K}, CUBIC),
    "a stray number, and coordinates": (
        rounded(X + 2j * Y) | {189: Y + 10**6 * (K == 9), 193: X},
        CUBIC,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_headers_show_the_geometry(segy, tmp_path, name):
    words, (shape, panels) = CASES[name]
    path = segy(tmp_path / "in.sgy", TRACES, words).path
    assert np.array_equal(formats.read(path).data, TRACES.reshape(shape))
    facts = dict(survey.info(path).facts)
    assert facts["geometry"].startswith("a " if panels == 1 else f"{panels} ")
    assert facts["because"]


def test_a_choice_is_announced_with_the_option_that_overrides_it(segy, tmp_path):
    path = segy(tmp_path / "in.sgy", TRACES, {9: Y + 1, 13: X + 1}).path
    (note,) = survey.info(path).notes
    assert all(part in note for part in ("8 2-D sections", "fldr", "ignore_geometry", "byte=13"))
    assert survey.info(path, ignore_geometry=True).shape == (240, 12)
    assert survey.info(path, inline_byte=9, crossline_byte=13).notes == []


def test_shuffled_prestack_traces_need_a_flag(segy, tmp_path):
    order = np.random.default_rng(0).permutation(240)
    path = segy(
        tmp_path / "in.sgy", TRACES[order], {9: Y[order], 21: (X + 3 * Y)[order], 37: X[order]}
    ).path
    with pytest.raises(InputError, match="gather_key"):
        formats.read(path)
    assert np.array_equal(formats.read(path, gather_key="fldr").data, CUBE)


def test_a_shuffled_oblique_line_is_put_in_order(segy, tmp_path):
    order = np.random.default_rng(0).permutation(240)
    path = segy(tmp_path / "in.sgy", TRACES[order], {189: order // 7, 193: order}).path
    assert np.array_equal(formats.read(path).data, TRACES)


@pytest.mark.parametrize("code", [0, 1, 2])
def test_blank_padding_has_no_place_whether_or_not_it_is_marked(segy, tmp_path, code):
    live = X + Y >= 4
    words = {189: (Y + 1000) * live, 193: (X + 2000) * live, 29: np.where(live, 1, code)}
    path = segy(tmp_path / "in.sgy", TRACES * live[:, None], words).path
    assert np.array_equal(formats.read(path).data, CUBE * live.reshape(8, 30, 1))


def test_a_different_trace_in_a_taken_place_passes_unchanged_with_a_note(segy, tmp_path):
    traces = np.vstack([TRACES, -TRACES[50]])
    written = segy(tmp_path / "in.sgy", traces, {189: np.r_[Y, 1], 193: np.r_[X, 20]})
    done = survey.denoise(written.path, tmp_path / "out.sgy", "fxy_spf")
    assert "1 differ, and pass unchanged" in done.notes[0]
    assert np.array_equal(written.samples(tmp_path / "out.sgy")[-1], traces[-1])


@pytest.mark.parametrize("seed", range(40))
def test_rounded_coordinates_of_any_ragged_grid_give_its_rows_and_columns(seed):
    rng = np.random.default_rng(seed)
    y, x = np.indices(rng.integers([3, 8], [150, 300])).reshape(2, -1)
    kept = (rng.random(len(x)) < rng.uniform(0.7, 1.2)) & (x + y > 3)
    y, x, steps = y[kept], x[kept], rng.choice([6.25, 12.5, 25, 50], 2)
    turned = (steps[0] * x + steps[1] * y * rng.choice([1j, -1j])) * np.exp(
        2j * np.pi * rng.random()
    )
    rows, columns = lattice_places(np.round(5e5 + 6e6j + turned))
    assert np.array_equal(rows, y - y.min() + 1)
    assert np.array_equal(columns, x - x.min() + 1)


def test_scattered_points_are_no_grid():
    assert lattice_places(np.random.default_rng(0).random((500, 2)) @ [1e3, 1e3j]) is None


def test_a_stack_that_keeps_the_words_of_its_shots_is_one_section(segy, tmp_path):
    cdp, traces = np.arange(120), np.random.default_rng(0).standard_normal((120, 30))
    shot = 1 + cdp // 20
    by_places = {9: shot, 21: 500 + cdp, 73: 1000 + 400 * shot, 81: 40 * cdp - 400 * shot}
    by_fold = {9: shot, 13: 1 + cdp % 20, 21: 500 + cdp, 31: 12}  # Bytes 33-34 hold the fold.
    for words in (by_places, by_fold):
        assert formats.read(segy(tmp_path / "in.sgy", traces, words).path).data.shape == (120, 30)
    shots = {9: shot, 21: 1 + cdp, 73: 1000 + 400 * shot, 81: 1000 + 40 * (cdp % 20) + 400 * shot}
    shots[37] = shots[81] - shots[73]
    assert formats.read(segy(tmp_path / "in.sgy", traces, shots).path).data.shape == (6, 20, 30)


def test_traces_marked_as_other_are_data_only_if_all_are(segy, tmp_path):
    traces = np.random.default_rng(0).standard_normal((20, 30)).astype("f4")
    mixed = segy(tmp_path / "in.sgy", traces, {29: np.r_[-1, np.ones(19, int)]})
    survey.denoise(mixed.path, tmp_path / "out.sgy", "fx_decon")
    assert (mixed.samples(tmp_path / "out.sgy") == traces).all(axis=1).tolist() == [1] + [0] * 19
    assert np.array_equal(formats.read(segy(mixed.path, traces, {29: -1}).path).data, traces)
