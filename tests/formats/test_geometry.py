"""Properties of the grids that are built from trace headers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seisquiet.formats.grid import HOLE
from seisquiet.formats.segy.geometry import gather_grid, survey_grid
from seisquiet.methods import InputError

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=80)
WORDS = st.integers(-3, 3) | st.integers(-(2**31), 2**31 - 1)


def holds_each_trace_once(grid, count):
    return np.array_equal(np.sort(grid.indices[grid.indices != HOLE]), np.arange(count))


@SEEDED
@given(
    shape=st.tuples(st.integers(2, 3), st.integers(2, 7), st.integers(2, 7)),
    origin=st.integers(-(10**9), 10**9),
    steps=st.tuples(*[st.integers(-50, 50).filter(bool)] * 3),
    seed=st.integers(0, 999),
)
def test_a_shuffled_survey_with_holes_puts_each_trace_at_its_coordinates(
    shape, origin, steps, seed
):
    rng = np.random.default_rng(seed)
    places = np.indices(shape).reshape(3, -1).T
    kept = (
        (rng.random(len(places)) < 0.8)
        | (places < 2).all(axis=1)
        | (places[:, 1:] == 0).all(axis=1)
    )
    offset, inline, crossline = words = (origin + rng.permutation(places[kept]) * steps).T
    grid = survey_grid(inline, crossline, offset)
    assert holds_each_trace_once(grid, kept.sum())
    assert grid.panel_axes == 1
    found = np.unravel_index(grid.places(kept.sum()), grid.indices.shape)
    for axis, place, word in zip(grid.axes, found, words, strict=True):
        assert np.array_equal(axis.origin + axis.step * place, word)


@SEEDED
@given(st.lists(st.tuples(WORDS, WORDS, WORDS), min_size=1, max_size=12))
def test_any_numbers_give_a_small_grid_of_every_trace_or_a_refusal(rows):
    try:
        grid = survey_grid(*np.array(rows).T)
    except InputError:
        return
    assert holds_each_trace_once(grid, len(rows))
    assert grid.indices.size <= 10 * len(rows) ** 2
    assert grid.panels.ndim in (2, 3)


@SEEDED
@given(st.lists(st.tuples(st.integers(0, 3), WORDS), min_size=5, max_size=30))
def test_a_gather_holds_the_traces_of_one_key(rows):
    key, offset = np.array(rows).T
    grid = gather_grid(key, offset, "fldr")
    assert holds_each_trace_once(grid, len(rows))
    assert [set(key[p[p != HOLE]]) for p in grid.panels] == [{k} for k in np.unique(key)]


def test_scattered_gathers_are_ordered_by_offset_and_whole_ones_as_filed():
    offset = np.array([30, 20, 10, 40])
    assert gather_grid(np.array([1, 2, 1, 2]), offset, "cdp").indices.tolist() == [[2, 0], [1, 3]]
    assert gather_grid(np.array([1, 1, 2, 2]), offset, "cdp").indices.tolist() == [[0, 1], [2, 3]]


def test_irregular_offsets_make_a_gather_of_each_bin():
    bins = np.arange(4).repeat(3)
    grid = survey_grid(bins // 2, bins % 2, 100 - np.arange(12))
    assert np.array_equal(grid.panels, np.arange(12).reshape(4, 3)[:, ::-1])


def test_a_key_that_groups_nothing_is_refused():
    with pytest.raises(InputError, match="its own tracl"):
        gather_grid(np.arange(9), np.zeros(9, int), "tracl")
