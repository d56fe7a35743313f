"""Arrays of 16-bit floats, which halve the memory and its traffic. Arithmetic is still in float32.

Numba has no such type, so the arrays are typed as unsigned integers. With this module loaded,
``load``, ``store``, ``transpose`` and ``prefetch`` of ``lanes16`` take them too, and convert.
"""

import functools
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core.registry import cpu_target

from .lanes16 import LANES, VECTOR, Strip, emit_prefetch, emit_transpose, load, prefetch, transpose
from .llvm import FLAT, address, lowering
from .vectors import emit_choice, emit_load, emit_store, store

LARGEST_HALF = 65504.0

_HALVES = types.uint16[::1]
_STORED = ir.VectorType(ir.HalfType(), LANES)


def has_halves() -> bool:
    """Whether the processor converts such floats itself."""
    triple, _, features = cpu_target.target_context.codegen().magic_tuple()
    is_able = "+f16c" in features or triple.startswith(("aarch64", "arm64"))
    return is_able and not numba.config.DISABLE_JIT


@lowering(load, VECTOR, _HALVES, types.intp)
def _load(context: Any, builder: Any, array: Any, start: Any) -> Any:
    place = address(context, builder, array, start, _STORED, _HALVES)
    return builder.fpext(builder.load(place, align=2), VECTOR.held_as)


@lowering(store, types.none, _HALVES, types.intp, VECTOR)
def _store(context: Any, builder: Any, array: Any, start: Any, value: Any) -> Any:
    """A value that is too large becomes the largest that there is, and not infinity."""
    for comparison, limit in (("<", LARGEST_HALF), (">", -LARGEST_HALF)):
        value = emit_choice(comparison, context, builder, value, value.type([limit] * LANES))
    place = address(context, builder, array, start, _STORED, _HALVES)
    builder.store(builder.fptrunc(value, _STORED), place, align=2)
    return context.get_dummy_value()


_SINGLE, _HALF = (
    types.NamedTuple((kind, types.intp, types.intp), Strip) for kind in (FLAT, _HALVES)
)

lowering(transpose, types.none, _HALF, types.intp, _SINGLE, types.intp)(
    functools.partial(emit_transpose, _load, emit_store)
)
lowering(transpose, types.none, _SINGLE, types.intp, _HALF, types.intp)(
    functools.partial(emit_transpose, functools.partial(emit_load, VECTOR), _store)
)
lowering(prefetch, types.none, _HALVES, types.intp)(functools.partial(emit_prefetch, _HALVES))
