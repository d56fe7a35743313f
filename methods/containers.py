"""The arrays of other libraries, which know their own axis of time.

These are xarray's ``DataArray``, DASCore's ``Patch`` and ObsPy's ``Stream``. None of those
libraries is imported here: whoever holds such an object has imported its library already.
"""

import functools
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from ..core.orientation import long_enough, named_time, time_last_order

P = ParamSpec("P")
Result = TypeVar("Result")


class Unpacked(NamedTuple):
    """A container's samples, as ``arrays`` with time last that are each to be filtered alone.

    ``traces`` gives the container's own number for each trace of each array. ``repack`` puts a
    result for each array into a new container, which is otherwise like the old one.
    """

    arrays: list[NDArray]
    traces: list[NDArray[np.int64]]
    repack: Callable[[Sequence[NDArray]], Any]


def unpacked(data: Any) -> Unpacked | None:
    """The samples of a container, or ``None`` if ``data`` is none."""
    if _is_a(data, "xarray", "DataArray"):
        dated = [k for k, name in enumerate(data.dims) if data[name].dtype.kind in "mM"]
        return _by_names(data.values, data.dims, dated, lambda new: data.copy(data=new))
    if _is_a(data, "dascore", "Patch"):
        return _by_names(np.asarray(data.data), data.dims, [], lambda new: data.new(data=new))
    if _is_a(data, "obspy", "Stream"):
        return _of_stream(data)
    return None


def takes_containers(function: Callable[P, Result]) -> Callable[P, Result]:
    """Let a function of arrays take containers. It returns any array as the first of them."""

    @functools.wraps(function)
    def public(*arguments: Any, **keywords: Any) -> Any:
        first: list[Unpacked] = []

        def opened(value: Any) -> Any:
            if not (found := unpacked(value)):
                return value
            if len(found.arrays) > 1:
                raise InputError(
                    f"{function.__name__} takes one component; choose it with Stream.select"
                )
            first.append(found)
            return np.ma.filled(found.arrays[0], 0)

        result: Any = function(
            *map(opened, arguments), **{k: opened(v) for k, v in keywords.items()}
        )
        return first[0].repack([result]) if first and np.ndim(result) else result

    return public


def _is_a(data: Any, library: str, kind: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))


def _by_names(
    values: NDArray, dims: Sequence[Any], dated: list[int], new: Callable[[NDArray], Any]
) -> Unpacked:
    """An array with named axes. NaN marks its missing samples, and stays.

    Time is the axis that has such a name, or else the one that is ``dated``, or else the last.
    """
    if not (values.ndim and values.size):
        raise InputError(f"the data has shape {values.shape}; give a section or a cube")
    named = named_time([str(name) for name in dims], values.shape)
    axes = long_enough(values.shape)
    unnamed = next((k for k in dated if k in axes), axes[-1])
    order = time_last_order(values.shape, unnamed if named is None else named)
    array = values.transpose(order)
    shape = array.shape
    # Axes of length 1 count nothing, such as the one that is left of a selection.
    array = array.reshape([n for n in shape[:-2] if n > 1] + list(shape[-2:]))
    if array.dtype.kind == "f" and (missing := np.isnan(array)).any():
        array = np.ma.masked_array(array, missing)

    def repack(results: Sequence[NDArray]) -> Any:
        return new(np.ma.filled(results[0], np.nan).reshape(shape).transpose(np.argsort(order)))

    return Unpacked([array], [np.arange(array.size // shape[-1])], repack)


def _of_stream(stream: Any) -> Unpacked:
    """A section for each component, with its traces in the stream's order.

    Traces are set side by side from their first samples. Gaps, and the ends of short ones, are
    masked.
    """
    if not len(stream):
        raise InputError("the stream is empty; give at least one trace")
    rates = [trace.stats.sampling_rate for trace in stream]
    if not np.allclose(rates, rates[0], rtol=1e-6, atol=0):
        raise InputError(
            f"the stream's sampling rates run from {min(rates):g} to {max(rates):g} Hz; "
            "give them one with Stream.resample"
        )
    dtype = np.result_type(*{trace.data.dtype for trace in stream})
    section = np.ma.masked_array(np.zeros((len(stream), max(map(len, stream))), dtype), True)
    for row, trace in zip(section, stream, strict=True):
        row[: len(trace)] = trace.data
    # A code that many traces share names a component. Codes that all differ only number channels.
    codes, which = np.unique([trace.stats.channel[-1:] for trace in stream], return_inverse=True)
    has_components = 2 * len({trace.stats.channel for trace in stream}) <= len(stream)
    groups = [np.flatnonzero(which == k) for k in range(len(codes))]
    groups = groups if has_components else [np.arange(len(stream))]

    def repack(results: Sequence[NDArray]) -> Any:
        new = stream.copy()
        for group, rows in zip(groups, results, strict=True):
            for k, row in zip(group.tolist(), rows, strict=True):
                own = row[: len(new[k])]
                new[k].data = own.copy() if np.ma.is_masked(own) else np.array(own)
        return new

    parts = (section[group] for group in groups)
    return Unpacked([part if part.mask.any() else part.data for part in parts], groups, repack)
