"""The butterflies of a fast Fourier transform (FFT), on vectors of sixteen complex numbers.

A butterfly is a short discrete Fourier transform, whose length is called its radix. ``butterfly``
defines it in NumPy. Its lowering writes out every step for each of the ``RADICES``, so that all
the values stay in registers.
"""

import cmath
import functools
from fractions import Fraction
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from ...core.arrays import Samples
from .complex16 import PAIRED, emit_turned, load_pair, turned
from .llvm import FLAT, INDEX, address, lowering
from .vectors import emit_arithmetic, emit_broadcast, emit_load, emit_store, store

RADICES = 8, 6, 4, 5, 3, 2

Rows = tuple[int, int]  # These are where the first row starts, and the step to the next.


def butterfly(work: Samples, radix: int, source: Rows, target: Rows, twiddles: Rows) -> None:
    """``target[k] = twiddles[k] Σ source[j] exp(-2πi j k / radix)``, over ``radix`` rows.

    The twiddles are single complex numbers, and the first is 1. So a step of 0 stands for ones.
    """
    rows = np.array([load_pair(work, source[0] + j * source[1]) for j in range(radix)])
    for k in range(radix):
        place = twiddles[0] + k * twiddles[1]
        factors = complex(*work[place : place + 2]) * np.exp(
            -2j * np.pi * k * np.arange(radix) / radix
        )
        value = factors.real @ rows + turned(factors.imag @ rows)
        store(work, target[0] + k * target[1], value)


_ROWS = types.UniTuple(types.intp, 2)
_FLOAT = ir.FloatType()
_TWO = ir.VectorType(_FLOAT, 2)


@lowering(butterfly, types.none, FLAT, types.intp, _ROWS, _ROWS, _ROWS)
def _emit_butterfly(context: Any, builder: Any, work: Any, radix: Any, *places: Any) -> Any:
    source, target, twiddles = (cgutils.unpack_tuple(builder, rows) for rows in places)
    done = builder.append_basic_block()
    cases, arithmetic = builder.switch(radix, done), _Arithmetic(context, builder)

    def start(rows: list[Any], k: int) -> Any:
        return builder.add(rows[0], builder.mul(rows[1], radix.type(k)))

    def twiddled(value: Any, k: int) -> Any:
        parts = builder.load(address(context, builder, work, start(twiddles, k), _TWO), align=4)
        return arithmetic.times(value, *(builder.extract_element(parts, INDEX(n)) for n in (0, 1)))

    for count in RADICES:
        builder.position_at_end(builder.append_basic_block())
        cases.add_case(radix.type(count), builder.block)
        rows = [emit_load(PAIRED, context, builder, work, start(source, j)) for j in range(count)]
        rows = arithmetic.transform(rows)
        are_ones = builder.icmp_signed("==", twiddles[1], radix.type(0))
        with builder.if_else(are_ones) as branches:
            for branch, is_twiddled in zip(branches, (False, True), strict=True):
                with branch:
                    for k, row in enumerate(rows):
                        value = twiddled(row, k) if is_twiddled and k else row
                        emit_store(context, builder, work, start(target, k), value)
        builder.branch(done)
    builder.position_at_end(done)
    return context.get_dummy_value()


class _Arithmetic:
    """Writes the instructions for complex arithmetic on vectors."""

    def __init__(self, context: Any, builder: Any) -> None:
        self.add, self.subtract, self.multiply = (
            functools.partial(emit_arithmetic, instruction, context, builder)
            for instruction in ("fadd", "fsub", "fmul")
        )
        self.turned = functools.partial(emit_turned, context, builder)
        self.everywhere = functools.partial(emit_broadcast, PAIRED, context, builder)

    def times(self, value: Any, real: Any, imaginary: Any) -> Any:
        """The product of a vector with one complex number."""
        straight = self.multiply(value, self.everywhere(real))
        return self.add(straight, self.multiply(self.turned(value), self.everywhere(imaginary)))

    def transform(self, rows: list[Any]) -> list[Any]:
        """The discrete Fourier transform, by Cooley and Tukey's halving while the count is even."""
        count = len(rows)
        if count % 2:
            return self._odd_transform(rows)
        even, odd = self.transform(rows[::2]), self.transform(rows[1::2])
        odd = [self._rotated(row, Fraction(k, count)) for k, row in enumerate(odd)]
        return [*map(self.add, even, odd), *map(self.subtract, even, odd)]

    def _odd_transform(self, rows: list[Any]) -> list[Any]:
        """Rows ``j`` and ``-j`` share their cosines and sines, and so do the results ``±k``."""
        count, found = len(rows), {}
        half = range(1, count // 2 + 1)
        sums = [self.add(rows[j], rows[-j]) for j in half]
        differences = [self.turned(self.subtract(rows[j], rows[-j])) for j in half]
        found[0] = functools.reduce(self.add, sums, rows[0])
        for k in half:
            roots = [cmath.exp(-2j * cmath.pi * j * k / count) for j in half]
            cosines = map(self._scaled, sums, (root.real for root in roots))
            sines = map(self._scaled, differences, (root.imag for root in roots))
            even = functools.reduce(self.add, cosines, rows[0])
            odd = functools.reduce(self.add, sines)
            found[k], found[count - k] = self.add(even, odd), self.subtract(even, odd)
        return [found[k] for k in range(count)]

    def _rotated(self, value: Any, turns: Fraction) -> Any:
        """The vector times ``exp(-2πi turns)``."""
        if turns == 0:
            return value
        if turns == Fraction(1, 4):
            return self._scaled(self.turned(value), -1)
        root = cmath.exp(-2j * cmath.pi * turns)
        return self.times(value, _FLOAT(root.real), _FLOAT(root.imag))

    def _scaled(self, value: Any, factor: float) -> Any:
        return self.multiply(value, self.everywhere(_FLOAT(factor)))
