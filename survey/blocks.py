"""Filter a panel in overlapping blocks of traces, each as large as memory allows."""

import bisect
import contextlib
import contextvars
import functools
import itertools
import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Samples
from ..core.errors import InputError
from ..core.heap import LARGEST_REUSED
from ..core.messages import option
from ..formats.grid import HOLE
from ..formats.traces import Records, Traces, Writer, gather, scatter
from ..methods.findings import Findings, merged
from ..methods.operators.patches import windows
from ..methods.registry import Method, Settings
from .panel import Panel, middle
from .workers import in_workers

# It lists the span and blending weights of each window on an axis.
Tapers = list[tuple[slice, Samples]]
# It filters some samples, and returns the result and what it found.
Apply = Callable[[NDArray], tuple[NDArray, Findings]]
_Block = tuple[tuple[slice, ...], NDArray, NDArray, NDArray]

OVERLAP = 16  # Neighbouring slabs share this many traces.
_NARROWEST = 32  # A block is no narrower than this, unless its panel is.
_LINES_BYTES = 32 << 20  # Lines that are filtered alone gain nothing from larger blocks.
_LONGEST_WHOLE = 8192  # Traces of more samples are cut along time, rather than blocks made narrow.
_NARROW_BLOCK = 128
_SHARED_BLOCK = 64  # In narrower blocks, the overlaps would cost more than a second worker gains.
_TIME_OVERLAP = 0.1
_REHEARSED = 64, 256  # So many traces and samples are enough to load a method's kernels.
_OWN_COPIES = 3  # We hold a block's samples, and the last one's result and partial sums.


def split(length: int, count: int, overlap: int) -> Tapers:
    """An axis in ``count`` windows, or fewer if it is short, that share ``overlap`` points."""
    count = max(1, min(count, length // overlap - 1 if overlap else length))
    if overlap:
        size = _window_size(length, count, overlap)
        return windows(length, size, overlap / size)
    edges = [length * k // count for k in range(count + 1)]
    return [(slice(a, b), np.ones(b - a, np.float32)) for a, b in itertools.pairwise(edges)]


class Cut(NamedTuple):
    """A panel's windows along each axis before time, and along time; and the bytes of a block."""

    axes: list[Tapers]
    times: Tapers
    block_bytes: int


def cut(panel: Panel, method: Method, settings: Settings, memory: int) -> Cut:
    """How to cut a panel. Overlapping blocks get at most half the memory, so that two run.

    The cut never depends on the number of cores, and so neither does the result.
    """

    def within(share: int) -> Cut:
        axes = block_windows(panel, method, settings, share)
        times = time_windows(panel, method, settings, share)
        block = [len(axis[0][1]) for axis in axes]
        size = block_bytes(panel.traces, block, len(times[0][1]), method, settings)
        return Cut(axes, times, size)

    found = within(memory)
    if not _overlap(found.axes):
        return found
    samples = math.prod(len(axis[0][1]) for axis in (*found.axes, found.times))
    # The memory of smaller arrays is reused, which gains more than their wider overlaps cost.
    reused = found.block_bytes * LARGEST_REUSED // (4 * samples)
    for share in sorted({min(reused, memory // 2), memory // 2}):
        with contextlib.suppress(InputError):
            smaller = within(share)
            if min(len(axis[0][1]) for axis in smaller.axes if len(axis) > 1) >= _SHARED_BLOCK:
                return smaller
    return found


def block_bytes(
    traces: Traces, block: Sequence[int], length: int, method: Method, settings: Settings
) -> int:
    """The memory that a block of traces takes, if the method sees so many samples at a time."""
    own = (
        (_OWN_COPIES + (length < traces.nt)) * math.prod(block) * traces.nt * traces.dtype.itemsize
    )
    return own + method.working_bytes((*block, length), settings)


def _overlap(axes: list[Tapers]) -> bool:
    return any(a.stop > b.start for axis in axes for (a, _), (b, _) in itertools.pairwise(axis))


def time_windows(panel: Panel, method: Method, settings: Settings, memory: int) -> Tapers:
    """The windows along time: one, unless traces are so long that a block would be narrow."""
    *lines, nx, length = panel.shape
    block = [
        *(min(ny, 1 if method.line_by_line else _NARROWEST) for ny in lines),
        min(nx, _NARROW_BLOCK),
    ]
    whole_traces = (_OWN_COPIES + 1) * math.prod(block) * length * panel.traces.dtype.itemsize
    room = max(memory - whole_traces, memory // 8)
    while length > _LONGEST_WHOLE and method.working_bytes((*block, length), settings) > room:
        length = math.ceil(0.55 * length)
    return windows(panel.traces.nt, length, _TIME_OVERLAP)


def along_time(apply: Apply, samples: NDArray, times: Tapers) -> tuple[NDArray, Findings]:
    """The blend of ``apply`` over these windows of time, and all that it found."""
    if len(times) == 1:
        return apply(samples)
    total, found = np.zeros(samples.shape, samples.dtype), []
    for span, taper in times:
        result, findings = apply(samples[..., span])
        total[..., span] += taper * result
        found.append(findings)
    return total, merged(found)


def block_windows(panel: Panel, method: Method, settings: Settings, memory: int) -> list[Tapers]:
    """The windows, along each axis before time, that fit ``memory`` with the least overlap."""
    *across, nt = panel.shape
    nx, trace_bytes = across[-1], nt * panel.traces.dtype.itemsize
    length = len(time_windows(panel, method, settings, memory)[0][1])

    shared = method.margin
    size = functools.partial(_window_size, overlap=shared)

    def bytes_needed(*block: int) -> int:
        return block_bytes(panel.traces, block, length, method, settings)

    def fewest_along_x(*height: int) -> int | None:
        """The fewest windows along x that fit. More are narrower, so bisection finds it."""
        counts = _window_counts(nx, shared)
        k = bisect.bisect(counts, False, key=lambda n: bytes_needed(*height, size(nx, n)) <= memory)
        return counts[k] if k < len(counts) else None

    in_three_dimensions = len(across) == 2 and not method.line_by_line
    if in_three_dimensions:
        # Overlaps are filtered twice, so the best cut is the one that filters the fewest traces.
        ny, cuts = across[0], []
        for rows in _window_counts(ny, shared):
            height = size(ny, rows)
            if columns := fewest_along_x(height):
                cuts.append((rows * height * columns * size(nx, columns), rows, columns))
        if cuts:
            _, rows, columns = min(cuts)
            return [split(ny, rows, shared), split(nx, columns, shared)]
    elif columns := fewest_along_x():
        if len(across) == 1:
            return [split(nx, columns, shared)]
        # Lines that are filtered alone need no overlap. A block takes as many as fit, or else one.
        heights = range(2, min(across[0], 1 + _LINES_BYTES // (nx * trace_bytes)) + 1)
        height = 1 + bisect.bisect(heights, memory, key=lambda h: bytes_needed(h, nx))
        return [split(across[0], math.ceil(across[0] / height), 0), split(nx, columns, shared)]

    cut_axes = across if in_three_dimensions else [nx]
    smallest = bytes_needed(*(size(n, _window_counts(n, shared)[-1]) for n in cut_axes))
    raise InputError(
        f"the smallest useful block for {method.name} does not fit in {memory / 1e6:g} MB; "
        f"give {option('memory', f'{math.ceil(smallest / 1e6)}M')} or more"
    )


def _window_counts(length: int, overlap: int) -> range:
    """The numbers of windows that an axis can be cut into."""
    return range(1, max(2, 1 + (length - overlap) // (_NARROWEST - overlap)))


def _window_size(length: int, count: int, overlap: int) -> int:
    return overlap + -(-(length - overlap) // count)


def in_blocks(
    apply: Apply,
    panel: Panel,
    axes: list[Tapers],
    write: Writer,
    scratch: Path | None,
    workers: int = 1,
    may_rehearse: bool = False,
) -> Findings:
    """Write the blend of ``apply`` over the blocks, each trace once, and return what it found.

    A trace is written by the last block that covers it. Until then its sum waits in a file in the
    folder ``scratch``, which holds one row of blocks and reuses its lines in turn. If it
    ``may_rehearse``, ``apply`` is first given a small part of the panel, which loads its kernels
    for the workers.
    """
    blocks = list(_blocks(axes))

    def rehearse() -> None:
        apply(panel.read(middle(panel.indices.shape, _REHEARSED[0]))[..., : _REHEARSED[1]])

    each = functools.partial(
        _filter_each, apply, panel, blocks, workers, rehearse if may_rehearse else None
    )
    if not _overlap(axes):
        return each(lambda block, done: scatter(write, panel.indices[block[0]], done))
    height = max(span.stop - span.start for span, _ in axes[0])
    row_length = panel.indices[0].size

    def blend(block: _Block, total: NDArray) -> None:
        region, taper, fresh, final = block
        y, *x = np.ogrid[region]
        slots = y % height * row_length + sum(x)
        total *= taper[..., None]
        total[~fresh] += gather(waiting, slots[~fresh])
        scatter(waiting.write, np.where(final, HOLE, slots), total)
        scatter(write, np.where(final, panel.indices[region], HOLE), total)

    with tempfile.TemporaryDirectory(prefix=".seisquiet-", dir=scratch) as folder:
        waiting = Records(
            Path(folder, "sums"), 0, height * row_length, panel.traces.nt, panel.traces.dtype
        ).create()
        return each(blend)


def _filter_each(
    apply: Apply,
    panel: Panel,
    blocks: list[_Block],
    workers: int,
    rehearse: Callable[[], None] | None,
    finish: Callable[[_Block, NDArray], None],
) -> Findings:
    """Filter each block, in ``workers`` if there are several.

    Otherwise another thread finishes the block before, and reads the next, in the meantime.
    """
    found: list[Findings] = []

    def filtered(block: _Block, samples: NDArray) -> tuple[NDArray, Findings]:
        if (panel.indices[block[0]] == HOLE).all():
            return np.zeros_like(samples), Findings()
        return apply(samples)

    def take(block: _Block, outcome: tuple[NDArray, Findings]) -> None:
        result, findings = outcome
        finish(block, result)
        found.append(findings.renumbered(panel.indices[block[0]]))

    if workers > 1 or len(blocks) == 1:
        in_workers(
            lambda block: filtered(block, panel.read(block[0])), blocks, workers, take, rehearse
        )
        return merged(found)

    done: list[tuple[_Block, tuple[NDArray, Findings]]] = []

    def between(waiting: list, following: list[_Block]) -> list[NDArray]:
        while waiting:  # The result is let go before the next block takes its room.
            take(*waiting.pop())
        return [panel.read(block[0]) for block in following]

    ready = between(done, blocks[:1])
    with ThreadPoolExecutor(1) as files:
        for k, block in enumerate(blocks):
            other = files.submit(
                contextvars.copy_context().run, between, done, blocks[k + 1 : k + 2]
            )
            done = [(block, filtered(block, ready.pop()))]
            ready = other.result()
    between(done, [])
    return merged(found)


def _blocks(axes: list[Tapers]) -> Iterator[_Block]:
    """Each block's region and taper, and where no earlier block, and no later one, covers it."""

    def marked(axis: Tapers) -> Iterator[tuple[slice, NDArray, NDArray, NDArray]]:
        for k, (span, taper) in enumerate(axis):
            points = np.arange(span.start, span.stop)
            covered = axis[k - 1][0].stop if k else 0
            following = axis[k + 1][0].start if k + 1 < len(axis) else span.stop
            yield span, taper, points >= covered, points < following

    for block in itertools.product(*map(marked, axes)):
        region, *factors = zip(*block, strict=True)
        taper, fresh, final = (functools.reduce(np.multiply.outer, f) for f in factors)
        yield region, taper, fresh, final
