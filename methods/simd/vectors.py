"""Vectors of float32 values for the kernels, with ``+``, ``-``, ``*`` and ``/``.

A compiler will not vectorise a sum without reordering it as it likes, so the kernels name their
vectors. Each function is defined in NumPy, which is what runs when the JIT is off, and is followed
by its lowering to LLVM's portable vector instructions. LLVM fits those to the machine's registers.
Arrays are flat.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from ...core.arrays import Samples
from .llvm import FLAT, INDEX, RegisterType, address, lowering, shuffle

ARITHMETIC = {
    operator.add: "fadd",
    operator.iadd: "fadd",
    operator.sub: "fsub",
    operator.mul: "fmul",
    operator.truediv: "fdiv",
}


def store(array: Samples, start: int, vector: Samples) -> None:
    """Write ``vector`` from ``array[start]`` on."""
    array[start : start + len(vector)] = vector


def larger(a: Samples, b: Samples) -> Samples:
    """The larger value in each lane."""
    return np.where(a > b, a, b)


def smaller(a: Samples, b: Samples) -> Samples:
    """The smaller value in each lane."""
    return np.where(a < b, a, b)


def is_below(a: Samples, b: Samples) -> Samples:
    """One in each lane where ``a < b``, and zero in the others."""
    return (a < b).astype(np.float32)


def root(a: Samples) -> Samples:
    """The square root of each lane."""
    return np.sqrt(a)


def define_vector(
    lanes: int,
) -> tuple[RegisterType, Callable[[Samples, int], Samples], Callable[[Any], Samples]]:
    """Define the vector of this many lanes, and return its type, ``load`` and ``broadcast``."""
    vector = RegisterType(ir.VectorType(ir.FloatType(), lanes))

    def load(array: Samples, start: int) -> Samples:
        """The vector that begins at ``array[start]``."""
        return array[start : start + lanes].copy()

    def broadcast(value: Any) -> Samples:
        """``value`` in every lane."""
        return np.full(lanes, value, np.float32)

    lowering(broadcast, vector, types.float32)(partial(emit_broadcast, vector))
    lowering(load, vector, FLAT, types.intp)(partial(emit_load, vector))
    lowering(store, types.none, FLAT, types.intp, vector)(emit_store)
    for function, instruction in ARITHMETIC.items():
        lowering(function, vector, vector, vector)(partial(emit_arithmetic, instruction))
    lowering(larger, vector, vector, vector)(partial(emit_choice, ">"))
    lowering(smaller, vector, vector, vector)(partial(emit_choice, "<"))
    lowering(is_below, vector, vector, vector)(_emit_is_below)
    lowering(root, vector, vector)(_emit_root)
    return vector, load, broadcast


def emit_choice(comparison: str, _context: Any, builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def _emit_is_below(_context: Any, builder: Any, a: Any, b: Any) -> Any:
    ones, zeros = a.type([1.0] * a.type.count), a.type(None)
    return builder.select(builder.fcmp_ordered("<", a, b), ones, zeros)


def _emit_root(_context: Any, builder: Any, a: Any) -> Any:
    kind, name = ir.FunctionType(a.type, [a.type]), f"llvm.sqrt.v{a.type.count}f32"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [a])


def emit_broadcast(vector: RegisterType, _context: Any, builder: Any, value: Any) -> Any:
    first = builder.insert_element(vector.held_as(None), value, INDEX(0))
    return shuffle(builder, [0] * vector.held_as.count, first)


def emit_load(vector: RegisterType, context: Any, builder: Any, array: Any, start: Any) -> Any:
    return builder.load(address(context, builder, array, start, vector.held_as), align=4)


def emit_store(context: Any, builder: Any, array: Any, start: Any, value: Any) -> Any:
    builder.store(value, address(context, builder, array, start, value.type), align=4)
    return context.get_dummy_value()


def emit_arithmetic(instruction: str, _context: Any, builder: Any, a: Any, b: Any) -> Any:
    return getattr(builder, instruction)(a, b, flags=["contract", "nsz"])
