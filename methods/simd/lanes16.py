"""The sixteen-lane vectors of the autoregression solver, whose sums are long and end in float64."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from ...core.arrays import Samples
from .llvm import FLAT, INDEX, lowering, shuffle
from .vectors import define_vector, emit_load, emit_store, store

LANES = 16
Lanes = Samples
Held = TypeVar("Held")

VECTOR, load, broadcast = define_vector(LANES)


def total(lanes: Lanes) -> float:
    """The sum of the lanes, in float64."""
    return float(lanes.sum(dtype=np.float64))


class Strip(NamedTuple):
    """A column of vectors: number ``k`` starts at ``array[start + k * stride]``."""

    array: Samples
    start: int
    stride: int


def transpose(source: Strip, count: int, target: Strip, wanted: int) -> None:
    """Swap the rows and columns of a square of ``LANES`` vectors.

    Only ``count`` are read, the last standing in for the rest, and only ``wanted`` are written.
    """
    rows = [
        load(source.array, source.start + min(k, count - 1) * source.stride) for k in range(LANES)
    ]
    for k in range(wanted):
        store(target.array, target.start + k * target.stride, np.array(rows)[:, k])


def prefetch(array: Samples, at: int) -> None:
    """Start to bring index ``at`` into the cache. It reads nothing, so any index is safe."""


def borrowed(value: Held) -> Held:
    """The same arrays, or tuples of them, without reference counts: the caller keeps them alive.

    Threads that count references to one array wait on each other at every call.
    """
    return value


_STRIP = types.NamedTuple((FLAT, types.intp, types.intp), Strip)


def _places(builder: Any, strip: Any, count: Any) -> list[tuple[Any, Any]]:
    """The array and start of the first ``LANES`` vectors of a strip, stopping at ``count - 1``."""
    array, at, stride = cgutils.unpack_tuple(builder, strip)
    places = []
    for k in range(1, LANES + 1):
        places.append((array, at))
        more = builder.icmp_signed(">", count, count.type(k))
        at = builder.add(at, builder.select(more, stride, stride.type(0)))
    return places


@lowering(total, types.float64, VECTOR)
def _total(_context: Any, builder: Any, lanes: Any) -> Any:
    values = (builder.extract_element(lanes, INDEX(k)) for k in range(LANES))
    return functools.reduce(builder.fadd, [builder.fpext(v, ir.DoubleType()) for v in values])


def emit_transpose(
    read: Callable, write: Callable, context: Any, builder: Any, *values: Any
) -> Any:
    """Interleaving the first half of the rows with the second, four times over, transposes them."""
    source, count, target, wanted = values
    half = LANES // 2
    zips = [[k + side for k in range(h, h + half) for side in (0, LANES)] for h in (0, half)]
    rows = [read(context, builder, *place) for place in _places(builder, source, count)]
    for _ in range(half.bit_length()):
        rows = [shuffle(builder, z, rows[k], rows[k + half]) for k in range(half) for z in zips]
    # Backwards, so that the last wanted row overwrites the unwanted ones.
    for row, place in zip(rows[::-1], _places(builder, target, wanted)[::-1], strict=True):
        write(context, builder, *place, row)
    return context.get_dummy_value()


def emit_prefetch(flat: Any, context: Any, builder: Any, array: Any, at: Any) -> Any:
    place = builder.gep(context.make_array(flat)(context, builder, array).data, [at])
    place = builder.bitcast(place, cgutils.voidptr_t)
    kind = ir.FunctionType(ir.VoidType(), [place.type, INDEX, INDEX, INDEX])
    hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    for_reading, into_level_two, of_data = INDEX(0), INDEX(2), INDEX(1)
    builder.call(hint, [place, for_reading, into_level_two, of_data])
    return context.get_dummy_value()


lowering(transpose, types.none, _STRIP, types.intp, _STRIP, types.intp)(
    functools.partial(emit_transpose, functools.partial(emit_load, VECTOR), emit_store)
)
lowering(prefetch, types.none, FLAT, types.intp)(functools.partial(emit_prefetch, FLAT))
type_callable(borrowed)(lambda _context: lambda value: value)


@lower_builtin(borrowed, types.Any)
def _borrowed(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    def disown(kind: Any, value: Any) -> Any:
        if isinstance(kind, types.BaseTuple):
            parts = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
            return context.make_tuple(builder, kind, [disown(*part) for part in parts])
        if not isinstance(kind, types.Array):
            return value
        array = context.make_array(kind)(context, builder, value)
        array.meminfo = array.meminfo.type(None)
        return array._getvalue()

    return disown(signature.args[0], values[0])
