"""A vector of ``LANES`` float32 values for the kernels, with ``+``, ``-`` and ``*``.

A compiler will not vectorise a short sum without reordering it as it likes, so the kernels name
their vectors. Each function below is defined in NumPy, which is what runs when the JIT is off, and
is followed by its translation to LLVM's portable vector instructions. LLVM fits those to the
machine: one AVX-512 register, two of AVX2, or four of NEON.
"""

import math
import operator
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from ..checks import Samples

LANES = 16

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INDEX = ir.IntType(32)


class _VectorType(types.Type):
    pass


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_vector = _VectorType("lanes")
_flat = types.float32[::1]


def _translates(function: Callable, result: Any, *kinds: Any) -> Callable[[Callable], Callable]:
    """Compile calls of ``function`` on ``kinds`` with ``emit(context, builder, *values)``."""

    def typer(*given: Any) -> Any:
        return result(*kinds) if (_vector in given) == (_vector in kinds) else None

    def register(emit: Callable) -> Callable:
        by_count = [lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c)]
        type_callable(function)(lambda _context: by_count[len(kinds) - 1])
        lower_builtin(function, *kinds)(
            lambda context, builder, _signature, values: emit(context, builder, *values)
        )
        return emit

    return register


def _pick(builder: Any, vector: Any, lanes: Iterable[int]) -> Any:
    order = [_INDEX(lane) for lane in lanes]
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, len(order))(order))


def _address(context: Any, builder: Any, array: Any, start: Any) -> Any:
    fields = context.make_array(_flat)(context, builder, array)
    if context.enable_boundscheck:
        for index in (start, builder.add(start, start.type(LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, fields.nitems)
    return builder.bitcast(builder.gep(fields.data, [start]), _VECTOR.as_pointer())


def _fold(builder: Any, vector: Any, count: int) -> list[Any]:
    """Add the upper half to the lower until ``count`` lanes are left, and return those."""
    while (half := vector.type.count // 2) >= count:
        low, high = (_pick(builder, vector, range(at, at + half)) for at in (0, half))
        vector = builder.fadd(low, high)
    return [builder.extract_element(vector, _INDEX(lane)) for lane in range(count)]


def load(array: Samples, start: int) -> Samples:
    """The vector that begins at ``array[start]``."""
    return array[start : start + LANES].copy()


@_translates(load, _vector, _flat, types.intp)
def _load(context: Any, builder: Any, array: Any, start: Any) -> Any:
    return builder.load(_address(context, builder, array, start), align=4)


def store(array: Samples, start: int, vector: Samples) -> None:
    """Write ``vector`` from ``array[start]`` on."""
    array[start : start + LANES] = vector


@_translates(store, types.none, _flat, types.intp, _vector)
def _store(context: Any, builder: Any, array: Any, start: Any, vector: Any) -> Any:
    builder.store(vector, _address(context, builder, array, start), align=4)
    return context.get_dummy_value()


def spread(value: Any) -> Samples:
    """``value`` in every lane."""
    return np.full(LANES, value, np.float32)


@_translates(spread, _vector, types.float32)
def _spread(_context: Any, builder: Any, value: Any) -> Any:
    return _pick(builder, builder.insert_element(_VECTOR(None), value, _INDEX(0)), [0] * LANES)


def total(vector: Samples) -> np.float32:
    """The sum of the lanes."""
    return vector.sum()


@_translates(total, types.float32, _vector)
def _total(_context: Any, builder: Any, vector: Any) -> Any:
    return _fold(builder, vector, 1)[0]


def quarter_turn(vector: Samples) -> Samples:
    """Multiply by ``-i`` the complex numbers that neighbouring lanes hold as (real, imaginary)."""
    return (vector.view(np.complex64) * -1j).view(np.float32)


@_translates(quarter_turn, _vector, _vector)
def _quarter_turn(_context: Any, builder: Any, vector: Any) -> Any:
    swapped = _pick(builder, vector, [lane ^ 1 for lane in range(LANES)])
    bits = ir.VectorType(_INDEX, LANES)
    signs = bits([0, -(2**31)] * (LANES // 2))
    return builder.bitcast(builder.xor(builder.bitcast(swapped, bits), signs), _VECTOR)


def _arithmetic(instruction: str) -> Callable:
    return lambda _context, builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


for _operator, _name in {operator.add: "fadd", operator.sub: "fsub", operator.mul: "fmul"}.items():
    _translates(_operator, _vector, _vector, _vector)(_arithmetic(_name))


def whole_vectors(values: Samples) -> Samples:
    """``values``, flattened and padded with zeros to a whole number of vectors."""
    padded = aligned_zeros(-(-values.size // LANES) * LANES)
    padded[: values.size] = values.ravel()
    return padded


def aligned_zeros(*shape: int) -> Samples:
    """Zeros that start on a vector boundary, so that no vector straddles two cache lines."""
    size = math.prod(shape)
    spare = np.zeros(size + LANES, np.float32)
    start = -(spare.ctypes.data // spare.itemsize) % LANES
    return spare[start : start + size].reshape(shape)
