"""Sixteen float32 values as one value, so that a kernel can keep its running sums in registers.

Each function's Python body says what it does, and runs when the JIT is off. Compiled, it becomes
generic LLVM vector code, which any processor runs at its own vector width. Arrays are flat.
"""

import functools
import inspect
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from ..checks import Samples

LANES = 16
Lanes = Samples

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_WORD = ir.IntType(32)


def load(array: Samples, at: int) -> Lanes:
    """The values from index ``at`` on."""
    return array[at : at + LANES].copy()


def store(array: Samples, at: int, lanes: Lanes) -> None:
    """Write the values from index ``at`` on."""
    array[at : at + LANES] = lanes


def spread(value: float) -> Lanes:
    """One value in every lane."""
    return np.full(LANES, value, np.float32)


def total(lanes: Lanes) -> float:
    """The sum of the lanes, in float64."""
    return float(lanes.sum(dtype=np.float64))


def transpose(source: Samples, start: int, target: Samples, at: int) -> None:
    """Copy a contiguous square of ``LANES`` by ``LANES`` values, swapping rows and columns."""
    square = source[start : start + LANES**2].reshape(LANES, LANES)
    target[at : at + LANES**2] = square.T.ravel()


def prefetch(array: Samples, at: int) -> None:
    """Start to bring index ``at`` into the cache. It reads nothing, so any index is safe."""


class _LanesType(types.Type):
    pass


_LANES = _LanesType("rna.Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _compiles(function: Callable, result: Any, *kinds: Any) -> Callable[[Callable], Callable]:
    """Register ``emit(context, builder, *arguments)`` as the compiled form of ``function``."""

    def register(emit: Callable) -> Callable:
        def typer(*given: Any) -> Any:
            vectors_match = [kind == _LANES for kind in given] == [k == _LANES for k in kinds]
            return result(*kinds) if vectors_match else None

        # Numba reads the number of arguments from the typer's signature.
        typer.__signature__ = inspect.signature(function)  # type: ignore[attr-defined]
        type_callable(function)(lambda _context: typer)
        lower_builtin(function, *kinds)(
            lambda context, builder, _signature, values: emit(context, builder, *values)
        )
        return emit

    return register


_FLAT = types.float32[::1]


def _vectors(context: Any, builder: Any, array: Any, at: Any, count: int = 1) -> list[Any]:
    """Pointers to ``count`` vectors in a row, checked if ``NUMBA_BOUNDSCHECK`` is set."""
    flat = context.make_array(_FLAT)(context, builder, array)
    if context.enable_boundscheck:
        for index in (at, builder.add(at, at.type(count * LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, flat.nitems)
    first = builder.bitcast(builder.gep(flat.data, [at]), _VECTOR.as_pointer())
    return [builder.gep(first, [at.type(k)], source_etype=_VECTOR) for k in range(count)]


def _shuffle(builder: Any, first: Any, second: Any, picks: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(_WORD, len(picks))(picks))


@_compiles(load, _LANES, _FLAT, types.intp)
def _load(context: Any, builder: Any, array: Any, at: Any) -> Any:
    return builder.load(_vectors(context, builder, array, at)[0], align=4, typ=_VECTOR)


@_compiles(store, types.none, _FLAT, types.intp, _LANES)
def _store(context: Any, builder: Any, array: Any, at: Any, lanes: Any) -> Any:
    builder.store(lanes, _vectors(context, builder, array, at)[0], align=4)
    return context.get_dummy_value()


@_compiles(spread, _LANES, types.float32)
def _spread(_context: Any, builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), value, _WORD(0))
    return _shuffle(builder, first, first, [0] * LANES)


@_compiles(total, types.float64, _LANES)
def _total(_context: Any, builder: Any, lanes: Any) -> Any:
    values = (builder.extract_element(lanes, _WORD(k)) for k in range(LANES))
    return functools.reduce(builder.fadd, [builder.fpext(v, ir.DoubleType()) for v in values])


@_compiles(transpose, types.none, _FLAT, types.intp, _FLAT, types.intp)
def _transpose(context: Any, builder: Any, source: Any, start: Any, target: Any, at: Any) -> Any:
    """Interleaving the first half of the rows with the second, four times over, transposes them."""
    half = LANES // 2
    zips = [[k + side for k in range(h, h + half) for side in (0, LANES)] for h in (0, half)]
    places = _vectors(context, builder, source, start, LANES)
    rows = [builder.load(place, align=4, typ=_VECTOR) for place in places]
    for _ in range(half.bit_length()):
        rows = [_shuffle(builder, rows[k], rows[k + half], z) for k in range(half) for z in zips]
    for row, place in zip(rows, _vectors(context, builder, target, at, LANES), strict=True):
        builder.store(row, place, align=4)
    return context.get_dummy_value()


@_compiles(prefetch, types.none, _FLAT, types.intp)
def _prefetch(context: Any, builder: Any, array: Any, at: Any) -> Any:
    place = builder.gep(context.make_array(_FLAT)(context, builder, array).data, [at])
    kind = ir.FunctionType(ir.VoidType(), [place.type, _WORD, _WORD, _WORD])
    hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    for_reading, into_level_two, of_data = _WORD(0), _WORD(2), _WORD(1)
    builder.call(hint, [place, for_reading, into_level_two, of_data])
    return context.get_dummy_value()


def _arithmetic(instruction: str, *operators: Callable) -> None:
    for function in operators:
        _compiles(function, _LANES, _LANES, _LANES)(
            lambda _context, builder, a, b: getattr(builder, instruction)(a, b)
        )


_arithmetic("fadd", operator.add, operator.iadd)
_arithmetic("fsub", operator.sub)
_arithmetic("fmul", operator.mul)
