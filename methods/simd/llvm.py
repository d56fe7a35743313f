"""The plumbing that teaches Numba the vector types of the kernels."""

import math
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from ...core.arrays import Samples

F = TypeVar("F", bound=Callable[..., Any])

INDEX = ir.IntType(32)
FLAT = types.float32[::1]
_CACHE_LINE = 16  # A cache line holds this many float32 values.


class RegisterType(types.Type):
    """A Numba type whose values are held in registers, as the LLVM type ``held_as``."""

    def __init__(self, held_as: Any) -> None:
        super().__init__(str(held_as))
        self.held_as = held_as


@register_model(RegisterType)
class _RegisterModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: RegisterType) -> None:
        super().__init__(manager, kind, kind.held_as)


_EXACT = {RegisterType, types.Array, types.NamedTuple}  # These are never converted to fit.


def lowering(function: Callable, result: Any, *kinds: Any) -> Callable[[F], F]:
    """Compile calls of ``function`` on ``kinds`` with ``emit(context, builder, *values)``."""

    def typer(a: Any, b: Any = None, c: Any = None, d: Any = None, e: Any = None) -> Any:
        for given, kind in zip((a, b, c, d, e), kinds, strict=False):
            if given != kind and {type(given), type(kind)} & _EXACT:
                return None
        return result(*kinds)

    def register(emit: F) -> F:
        type_callable(function)(lambda _context: typer)
        lower_builtin(function, *kinds)(
            lambda context, builder, _signature, values: emit(context, builder, *values)
        )
        return emit

    return register


def shuffle(builder: Any, lanes: Iterable[int], first: Any, second: Any = None) -> Any:
    """A vector of these ``lanes`` of ``first``, counting on into ``second``."""
    order = [INDEX(lane) for lane in lanes]
    return builder.shuffle_vector(first, second or first, ir.VectorType(INDEX, len(order))(order))


def address(
    context: Any, builder: Any, array: Any, start: Any, vector: Any, kind: Any = FLAT
) -> Any:
    """A pointer to a ``vector`` in a flat array, checked if ``NUMBA_BOUNDSCHECK`` is set."""
    flat = context.make_array(kind)(context, builder, array)
    if context.enable_boundscheck:
        for index in (start, builder.add(start, start.type(vector.count - 1))):
            cgutils.do_boundscheck(context, builder, index, flat.nitems)
    return builder.bitcast(builder.gep(flat.data, [start]), vector.as_pointer())


def aligned_zeros(*shape: int) -> Samples:
    """Zeros that start on a cache line, so that no whole vector of them straddles two."""
    return _aligned(np.zeros(math.prod(shape) + _CACHE_LINE, np.float32), shape)


def aligned_empty(*shape: int) -> Samples:
    """The same, with any values."""
    return _aligned(np.empty(math.prod(shape) + _CACHE_LINE, np.float32), shape)


def _aligned(spare: Samples, shape: tuple[int, ...]) -> Samples:
    start = -(spare.__array_interface__["data"][0] // spare.itemsize) % _CACHE_LINE
    return spare[start : start + len(spare) - _CACHE_LINE].reshape(shape)
