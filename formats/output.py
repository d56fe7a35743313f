"""A new file for the traces of an old one, in the same format or another."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.messages import note
from .contents import Contents
from .files import format_of
from .grid import HOLE, TraceIndices
from .tidy import SEISMIC
from .traces import Writer, batches


@contextlib.contextmanager
def output_like(
    path: Path, contents: Contents, *, noise: bool = False, fill_dead: bool = False
) -> Iterator[Writer]:
    """Start a file that takes tidy samples for each trace of the grid, by its index in the source.

    In the source's own format all but the samples of data is kept. Another format gets the grid and
    the axes. A file of removed ``noise`` is zero wherever the source has no data.
    """
    kind, traces = format_of(path.suffix.lower()), contents.traces
    places = contents.grid.places(traces.count)
    if type(contents.source) is not kind:
        if lost := _lost_in_conversion(contents, kind.holds_axes, places):
            note(f"a {path.suffix} file cannot keep {lost} of {contents.source.name}")
        with kind.create(path, contents.shape, contents.axes, traces.dtype) as store:
            yield lambda k, samples: store(
                places[k], samples if noise else traces.with_nulls(k, samples)
            )
        return
    with contents.source.rewrite(path) as store:

        def write_stored(indices: TraceIndices, samples: NDArray) -> None:
            if noise:
                store(indices, traces.in_stored_units(indices, samples))
            else:
                store(indices, traces.to_stored(indices, samples, fill_dead))

        def write(indices: TraceIndices, samples: NDArray) -> None:
            write_stored(indices, samples)
            if copies.size and (due := np.isin(originals, indices)).any():
                order = np.argsort(indices)
                rows = order[np.searchsorted(indices[order], originals[due])]
                write_stored(copies[due], samples[rows])

        copies, originals = contents.grid.repeats
        placeless = np.setdiff1d(np.flatnonzero(places == HOLE), copies)
        for part in batches(len(placeless), traces.nt):
            write_stored(placeless[part], np.zeros((len(part), traces.nt), traces.dtype))
        yield write


def _lost_in_conversion(contents: Contents, holds_axes: bool, places: TraceIndices) -> str:
    lost = [] if holds_axes or not any(axis.label for axis in contents.axes) else ["the axes"]
    if holds_axes:
        lost += [f"the uneven {name} values" for name in contents.grid.uneven]
    role = contents.traces.meaning.role
    absent = (places == HOLE) if role is None else (places == HOLE) | (role != SEISMIC)
    if absent.any():
        lost.append(f"{np.count_nonzero(absent):,} dead, auxiliary or repeated traces")
    return " or ".join(lost)
