"""The plumbing that teaches Numba the vector types of the kernels."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numba
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

F = TypeVar("F", bound=Callable[..., Any])

INDEX = ir.IntType(32)


class RegisterType(types.Type):
    """A Numba type whose values are held in registers, as the LLVM type ``held_as``."""

    def __init__(self, held_as: Any) -> None:
        super().__init__(str(held_as))
        self.held_as = held_as


@register_model(RegisterType)
class _RegisterModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: RegisterType) -> None:
        super().__init__(manager, kind, kind.held_as)


def translates(function: Callable, result: Any, *kinds: Any) -> Callable[[F], F]:
    """Compile calls of ``function`` on ``kinds`` with ``emit(context, builder, *values)``."""

    def typer(a: Any, b: Any = None, c: Any = None, d: Any = None) -> Any:
        for given, kind in zip((a, b, c, d), kinds, strict=False):
            if given != kind and RegisterType in (type(given), type(kind)):
                return None
        return result(*kinds)

    def register(emit: F) -> F:
        type_callable(function)(lambda _context: typer)
        lower_builtin(function, *kinds)(
            lambda context, builder, _signature, values: emit(context, builder, *values)
        )
        return emit

    return register


def pick(builder: Any, lanes: Iterable[int], first: Any, second: Any = None) -> Any:
    """A vector of these ``lanes`` of ``first``, counting on into ``second``."""
    order = [INDEX(lane) for lane in lanes]
    return builder.shuffle_vector(first, second or first, ir.VectorType(INDEX, len(order))(order))


def inlined(function: F) -> F:
    """Compile ``function`` into the kernels that call it: a call would cost more than its work."""
    return numba.njit(function, forceinline=True, error_model="numpy", no_cpython_wrapper=True)
