"""Vectors of sixteen samples that may reach beyond the ends of their trace.

The trace has ``nt`` samples, and begins at ``array[trace]``. The vector begins at its sample
``start``. One that lies inside the trace takes a plain load or store.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from ...core.arrays import Samples
from .lanes16 import LANES, VECTOR, Lanes
from .llvm import FLAT, INDEX, lowering, shuffle
from .vectors import emit_arithmetic, emit_load, emit_store


def load_mirrored(array: Samples, trace: int, start: int, nt: int) -> Lanes:
    """The samples from ``start`` on, of a trace that mirrors at both ends."""
    times = np.arange(start, start + LANES) % (2 * nt)
    return array[trace + np.minimum(times, 2 * nt - 1 - times)]


def add_within(array: Samples, trace: int, start: int, nt: int, values: Lanes) -> None:
    """Add to the samples from ``start`` on. Values that fall beyond the ends are dropped."""
    times = np.arange(start, start + LANES)
    inside = (times >= 0) & (times < nt)
    array[trace + times[inside]] += values[inside]


@lowering(load_mirrored, VECTOR, FLAT, types.intp, types.intp, types.intp)
def _load_mirrored(context: Any, builder: Any, array: Any, trace: Any, start: Any, nt: Any) -> Any:
    found = cgutils.alloca_once(builder, VECTOR.held_as)
    with builder.if_else(_is_inside(builder, start, nt), likely=True) as (inside, beyond):
        with inside:
            builder.store(
                emit_load(VECTOR, context, builder, array, builder.add(trace, start)), found
            )
        with beyond:
            # Processors divide vectors of floats, but not of integers.
            times, period = _times(builder, start), _repeated(builder, builder.add(nt, nt))
            floats = ir.VectorType(ir.DoubleType(), LANES)
            ratio = builder.fdiv(*(builder.sitofp(each, floats) for each in (times, period)))
            periods = _call(builder, f"llvm.floor.v{LANES}f64", floats, ratio)
            times = builder.sub(times, builder.mul(builder.fptosi(periods, times.type), period))
            mirrored = builder.add(period, builder.not_(times))
            times = builder.select(builder.icmp_signed("<", times, mirrored), times, mirrored)
            first, values = _pointer(context, builder, array, trace), VECTOR.held_as(None)
            for lane in map(INDEX, range(LANES)):
                value = builder.load(builder.gep(first, [builder.extract_element(times, lane)]))
                values = builder.insert_element(values, value, lane)
            builder.store(values, found)
    return builder.load(found)


@lowering(add_within, types.none, FLAT, types.intp, types.intp, types.intp, VECTOR)
def _add_within(
    context: Any, builder: Any, array: Any, trace: Any, start: Any, nt: Any, values: Any
) -> Any:
    at, kind = builder.add(trace, start), VECTOR.held_as
    with builder.if_else(_is_inside(builder, start, nt), likely=True) as (inside, beyond):
        with inside:
            old = emit_load(VECTOR, context, builder, array, at)
            new = emit_arithmetic("fadd", context, builder, old, values)
            emit_store(context, builder, array, at, new)
        with beyond:  # A negative time is very large if it is read as unsigned.
            mask = builder.icmp_unsigned("<", _times(builder, start), _repeated(builder, nt))
            place = builder.bitcast(_pointer(context, builder, array, at), kind.as_pointer())
            name = f"llvm.masked.{{}}.v{LANES}f32.p0"
            old = _call(builder, name.format("load"), kind, place, INDEX(4), mask, kind(None))
            new = emit_arithmetic("fadd", context, builder, old, values)
            _call(builder, name.format("store"), ir.VoidType(), new, place, INDEX(4), mask)
    return context.get_dummy_value()


def _is_inside(builder: Any, start: Any, nt: Any) -> Any:
    return builder.and_(
        builder.icmp_signed(">=", start, start.type(0)),
        builder.icmp_signed("<=", builder.add(start, start.type(LANES)), nt),
    )


def _repeated(builder: Any, number: Any) -> Any:
    empty = ir.VectorType(INDEX, LANES)(None)
    first = builder.insert_element(empty, builder.trunc(number, INDEX), INDEX(0))
    return shuffle(builder, [0] * LANES, first)


def _times(builder: Any, start: Any) -> Any:
    starts = _repeated(builder, start)
    return builder.add(starts, starts.type(list(range(LANES))))


def _pointer(context: Any, builder: Any, array: Any, at: Any) -> Any:
    return builder.gep(context.make_array(FLAT)(context, builder, array).data, [at])


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)
