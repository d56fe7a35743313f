"""Whole files as arrays: the Python interface."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.arrays import float_type
from ..core.axis import Axis
from ..core.checks import finite_peak, real_array
from ..core.errors import InputError
from .atomic import check_target
from .contents import Contents, examine
from .files import open_source, output_suffix
from .output import check_endian, new_file, output_like
from .source import OPTION_NAMES, Options, Variant
from .streams import STANDARD_STREAM, check_standard_output, staged
from .traces import check_memory, gather, scatter


@dataclass(frozen=True, eq=False)
class Dataset:
    """An array and its axes. One from ``read`` also remembers its file, for ``write``.

    Attributes
    ----------
    data
        The samples, time last: ``(nx, nt)`` or ``(ny, nx, nt)``, after an axis of gathers or
        offsets if the file has one. Places where the file has no trace are zero.
    axes
        One for each axis of ``data``, in the same order.
    """

    data: NDArray
    axes: tuple[Axis, ...]
    _file: Contents | None = field(default=None, repr=False, kw_only=True)


def read(
    path: str | os.PathLike[str],
    *,
    inline_byte: int | str | None = None,
    crossline_byte: int | str | None = None,
    gather_key: str | int | None = None,
    ignore_geometry: bool = False,
    sample_format: Literal["ibm", "ieee"] | None = None,
    endian: Literal["big", "little"] | None = None,
    variable: str | None = None,
    time_axis: int | None = None,
    interval: float | None = None,
    fill_missing: bool = False,
    null: float | None = None,
    shape: Sequence[int] | None = None,
    ignore_words: str | Sequence[str | int] | None = None,
    components: int | None = None,
    across_gathers: bool = False,
) -> Dataset:
    """Read a SEG-Y, SU, SEG-2, RSF, NumPy, MATLAB, HDF5, fibre (DAS), text or raw file into memory.

    Samples come as float32, or float64 where the file holds that. Axes of length 1 are dropped,
    down to a section. Whatever had to be guessed is logged as a warning.

    The array is ready for a filter. Traces that start at different times are put on one axis,
    weights that differ between traces are undone, and null padding and traces marked as dead or
    auxiliary are zero. ``write`` restores all of these.

    Parameters
    ----------
    path
        The file, which may be compressed, or ``-`` for standard input. Its signature shows its
        format, or else its suffix does.
    inline_byte, crossline_byte
        SEG-Y and SU: where trace headers hold the line numbers, if they are not found. A word of
        two bytes is written as ``"189:2"``.
    gather_key
        SEG-Y and SU: the header word that tells gathers apart, as a name (``fldr``, ``cdp``) or a
        byte.
    ignore_geometry
        SEG-Y and SU: take the traces as one section, in the file's order.
    sample_format
        SEG-Y: what the samples are, where the header is wrong.
    endian
        SEG-Y, SU and raw floats: the byte order, where it cannot be detected.
    variable
        MATLAB, ``.npz`` and HDF5: the array to read, where there are several. One in a struct or a
        cell is named as in MATLAB: ``record.traces``, ``shots(2).data`` or ``shots{2}``.
    time_axis
        Files of arrays: the axis of time, counted from 0. By default the file's labels or its times
        decide, or else its samples. Failing those, it is the first in ``.mat`` and text, and the
        last in the others.
    interval
        The time between samples in seconds, where the file has none or a wrong one.
    fill_missing
        Read NaN and infinity as zero instead of refusing them.
    null
        The value that pads the file, if it is not recognised. Zero says that there is none.
    shape
        Raw floats: the length of each axis, with the fastest last.
    ignore_words
        SEG-Y and SU: trace-header words that hold junk, and are to be taken as zero. Each is a name
        (``trid``, ``delrt``, ``trwf``) or a byte.
    components
        SEG-Y, SU and SEG-2: how many components take turns, if the headers do not show it.
    across_gathers
        SEG-Y and SU: make one cube of the gathers, with their traces matched by offset or channel.

    Returns
    -------
    Dataset
        The samples as ``data``, time last, and their ``axes``.

    Examples
    --------
    >>> from seisquiet import formats, synthetics
    >>> formats.write("cube.rsf", synthetics.layered((3, 20, 50)))
    >>> formats.read("cube.rsf").data.shape
    (3, 20, 50)
    """
    arguments = locals()
    options = Options(**{name: arguments[name] for name in OPTION_NAMES})
    source = open_source(
        Path(path) if Path(path) == STANDARD_STREAM else Path(path).absolute(), options
    )
    check_memory(source.name, source.traces.count * source.traces.nt * source.traces.dtype.itemsize)
    contents, _ = examine(source, source.arrange())
    check_memory(source.name, math.prod(contents.shape) * contents.traces.dtype.itemsize)
    data = gather(contents.traces, contents.grid.indices)
    if fill_missing:
        data[~np.isfinite(data)] = 0
    finite_peak(data, os.fspath(path))
    contents.announce()
    return Dataset(data, contents.axes, _file=contents)


def write(
    path: str | os.PathLike[str],
    data: ArrayLike,
    like: Dataset | None = None,
    *,
    overwrite: bool = False,
    output_endian: Literal["big", "little"] | None = None,
) -> None:
    """Write a time-last array. The file appears under its name only when it is whole.

    Parameters
    ----------
    path
        The file. Its suffix names the format.
    data
        The samples, in the shape of ``like.data`` if that is given.
    like
        Gives the axes. If it was read from a file of the same format, the new file differs from
        that one in its samples alone: headers, trace order and encoding are kept.
    overwrite
        Replace an existing file. The file that ``like`` came from is never replaced.
    output_endian
        The byte order of an SU file, or of any file that is not in the format of ``like``.

    Returns
    -------
    None
        The file is the result.

    Examples
    --------
    >>> from seisquiet import formats, synthetics
    >>> section = synthetics.sigmoid()
    >>> axes = (formats.Axis(1, 1, "Trace"), formats.Axis(0, 0.002, "Time", "s"))
    >>> formats.write("line.sgy", section, like=formats.Dataset(section, axes))
    >>> formats.read("line.sgy").axes[-1]
    Axis(origin=0.0, step=0.002, label='Time', unit='s')
    """
    target, array = Path(path), np.atleast_1d(real_array(data))
    axes = like.axes if like else (Axis(),) * array.ndim
    if like and (array.shape != like.data.shape or len(axes) != array.ndim):
        raise InputError(
            f"the data has shape {array.shape} but like has shape {like.data.shape} and "
            f"{len(axes)} axes; make them agree"
        )
    finite_peak(array)
    contents = like._file if like else None
    suffix = output_suffix(target, contents.source if contents else None)
    if target == STANDARD_STREAM:
        check_standard_output()
    check_target(target, contents.source.files if contents else (), overwrite)
    if contents and (axes, array.shape) != (contents.axes, contents.shape):
        contents = None
    check_endian(output_endian, suffix, contents.source if contents else None)
    with staged([target], [suffix], overwrite) as (file,):
        if contents:
            with output_like(file, contents, Variant(endian=output_endian)) as store:
                scatter(store, contents.grid.indices, array)
        else:
            with new_file(file, array.shape, axes, float_type(array.dtype), output_endian) as store:
                scatter(store, np.arange(array.size // array.shape[-1]), array)
