"""The engine of the f-x-y filter: lines in, lines out, in one pass.

Batches of a few lines go through a pipeline: read and transform, filter each band of frequencies
from the lowest up, transform back. A band keeps its own buffers and filters, and hands its highest
filters to the next band along with the batch.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ...core.arrays import Samples
from ...core.threads import threads
from ..operators.spectrum import padded_length, to_spectrum, to_time
from ..simd.blocks import ROWS
from ._fx_kernels import Spectra, filter_band
from ._fx_layout import mirrored, new_edges, new_groups, new_layout
from ._fxy_variants import stream_variant
from ._pipeline import pipeline
from ._settings import check_taps

# A group's filters stay in the cache for a whole batch, so longer is faster, up to a point.
_LONGEST_BATCH = 8
_BYTES_IN_FLIGHT = 2**26


@dataclass
class _Batch:
    sources: list[int]  # These lines are to be read.
    first_line: int  # The first line that they complete has this place on the path.
    spectra: Spectra
    edges: Samples
    signal: list[Samples] = field(default_factory=list)


def stream(
    read: Callable[[int], Samples],
    shape: tuple[int, ...],
    *,
    reach_x: int,
    reach_y: int,
    lambda_f: float,
    lambda_x: float,
    lambda_y: float,
    warmup: int,
    path: str = "snake",
    variation: float = 0.0,
) -> Iterator[Samples]:
    """Yield the filtered lines of the cube of this ``shape``, whose line ``y`` is ``read(y)``."""
    ny, nx, nt = shape
    nf = padded_length(nt) // 2 + 1
    width, height = 2 * reach_x + 1, 2 * reach_y + 1
    check_taps(width * height - 1, "reach_x and reach_y")
    taps = np.ones((width, height), bool)
    taps[reach_x, reach_y] = False
    lambdas = lambda_f, lambda_x, lambda_y
    layout = new_layout(nx, taps, (reach_x, reach_y), lambdas)
    warmup = min(warmup, ny)
    order = np.concatenate([np.arange(warmup)[::-1], np.arange(ny)])
    sources = order[mirrored(-reach_y, len(order) + reach_y, len(order))].tolist()
    if path != "snake" or variation:
        reach, snake = (reach_y, reach_x), path == "snake"
        lines = stream_variant(read, shape, sources, reach, lambdas, snake, variation)
        yield from itertools.islice(lines, warmup, None)
        return

    groups = -(-nf // ROWS)
    buffers, filters = new_groups(groups, nx, layout)

    def transform(batch: _Batch) -> None:
        for line, source in enumerate(batch.sources):
            batch.spectra[line] = to_spectrum(read(source))

    def advance(band: tuple[int, int], batch: _Batch) -> None:
        filter_band(batch.spectra, batch.first_line, band, layout, buffers, filters, batch.edges)

    def transform_back(batch: _Batch) -> None:
        wanted = batch.spectra[max(0, warmup - batch.first_line) :]
        batch.signal = [to_time(spectrum, nt) for spectrum in wanted]

    bands = [partial(advance, band) for band in _bands(groups)]
    stages: list[Callable[[_Batch], None]] = [transform, *bands, transform_back]
    line_bytes = nx * (8 * nf + layout.mask.nbytes)
    length = int(np.clip(_BYTES_IN_FLIGHT // (len(stages) * line_bytes), 1, _LONGEST_BATCH))

    def new_batch(start: int) -> _Batch:
        lines = sources[start : start + length]
        spectra = np.empty((len(lines), nx, nf), np.complex64)
        return _Batch(lines, start - 2 * reach_y, spectra, new_edges(length, nx, layout))

    for batch in pipeline(stages, map(new_batch, range(0, len(sources), length))):
        yield from batch.signal


def _bands(groups: int) -> list[tuple[int, int]]:
    """Share the groups evenly among the threads."""
    count = min(threads(), groups)
    return list(itertools.pairwise(groups * band // count for band in range(count + 1)))
