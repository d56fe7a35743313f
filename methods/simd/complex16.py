"""Vectors of sixteen complex numbers: the real parts, and then the imaginary ones.

``+`` and ``-`` are the complex ones, but ``*`` works lane by lane. So the product with ``c + i s``
is written ``v * c + turned(v) * s``.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numpy.typing import NDArray

from .lanes16 import LANES, VECTOR
from .llvm import lowering, shuffle
from .vectors import define_vector

PAIR = 2 * LANES  # A vector holds this many floats.

PAIRED, load_pair, everywhere = define_vector(PAIR)


def paired(real: NDArray, imaginary: NDArray) -> NDArray:
    """The vector with these two parts."""
    return np.concatenate([real, imaginary])


def turned(vector: NDArray) -> NDArray:
    """The vector times ``i``."""
    return np.concatenate([-vector[LANES:], vector[:LANES]])


def powers(vector: NDArray) -> NDArray:
    """The sixteen squared magnitudes."""
    return vector[:LANES] ** 2 + vector[LANES:] ** 2


def backwards(lanes: NDArray) -> NDArray:
    """Sixteen real lanes in the opposite order."""
    return lanes[::-1]


def _parts(builder: Any, vector: Any) -> list[Any]:
    return [shuffle(builder, range(start, start + LANES), vector) for start in (0, LANES)]


@lowering(paired, PAIRED, VECTOR, VECTOR)
def _paired(_context: Any, builder: Any, real: Any, imaginary: Any) -> Any:
    return shuffle(builder, range(PAIR), real, imaginary)


@lowering(turned, PAIRED, PAIRED)
def emit_turned(_context: Any, builder: Any, vector: Any) -> Any:
    real, imaginary = _parts(builder, vector)
    negated = builder.fsub(ir.Constant(real.type, None), imaginary, flags=["nsz"])
    return shuffle(builder, range(PAIR), negated, real)


@lowering(powers, VECTOR, PAIRED)
def _powers(_context: Any, builder: Any, vector: Any) -> Any:
    squares = (builder.fmul(part, part, flags=["contract"]) for part in _parts(builder, vector))
    return builder.fadd(*squares, flags=["contract"])


@lowering(backwards, VECTOR, VECTOR)
def _backwards(_context: Any, builder: Any, lanes: Any) -> Any:
    return shuffle(builder, reversed(range(LANES)), lanes)
