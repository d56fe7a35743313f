"""Which format a file has or a name asks for, and how a file of any format is opened."""

import contextlib
import dataclasses
from pathlib import Path

from ..core.errors import InputError
from ..core.messages import option
from . import streams
from .signatures import FIRST_BYTES, signed_format
from .source import Location, Options, Source

_SEGY = (".sgy", ".segy", ".seg", ".su")
_HDF5 = (".h5", ".hdf5", ".hdf", ".nc", ".seisnc")
_RAW = (".bin", ".raw", ".dat")
_TEXT = (".txt", ".csv", ".tsv", ".asc")
_WRITTEN = (*_SEGY, ".rsf", ".npy", ".npz", ".mat", *_HDF5, *_TEXT, *_RAW)
_SEG2, _FIBRE = (".sg2", ".seg2"), (".tdms", ".sintela", ".das")
# These formats are only read. Each is written as the format that keeps the most of it.
_WRITTEN_AS = dict.fromkeys(_SEG2, ".sgy") | dict.fromkeys(_FIBRE, ".h5")
_OTHER_FORMATS = {
    ".sgd .segd": "SEG-D; convert it to SU with segdread, from Seismic Unix",
    ".mseed .miniseed .seed .sac": "seismograms; read them with obspy.read, then use numpy.save",
    ".zgy": "ZGY; export it as SEG-Y, or read it with OpenZGY and use numpy.save",
    ".vds": "VDS; convert it with SEGYExport, from OpenVDS",
    ".cbvs": "an OpendTect cube; export it from there as SEG-Y",
    ".zarr .mdio": "Zarr; read it with zarr.open, and save the array with numpy.save",
    ".cdf": "classic NetCDF; convert it with nccopy -k nc4",
    ".hdf4": "HDF4; convert it with h4toh5",
    ".dzt .rd3 .rd7 .dt1": "radar data; export it as SEG-Y from the instrument's software",
    ".png .jpg .jpeg .tif .tiff": "a picture; read it with Pillow, and save it with numpy.save",
    ".zip .tar .tgz .7z .rar .zst": "an archive; unpack it first",
}
_EVERY_FORMAT_ACCEPTS = {"interval", "fill_missing", "null"}


def format_of(suffix: str) -> type[Source]:
    """The format that a known suffix names. Any other is taken for raw floats.

    A format's module is imported only when a file needs it, since h5py and segyio load slowly.
    """
    kind: type[Source]
    if suffix in _SEGY:
        from .segy.source import Segy as kind
    elif suffix in _SEG2:
        from .seg2 import Seg2 as kind
    elif suffix == ".rsf":
        from .rsf import Rsf as kind
    elif suffix == ".npy":
        from .npy import Npy as kind
    elif suffix == ".npz":
        from .npz import Npz as kind
    elif suffix == ".mat":
        from .mat import Mat as kind
    elif suffix in _HDF5:
        from .hdf5.source import Hdf5 as kind
    elif suffix in _FIBRE:
        from .hdf5.source import ConvertedFibre as kind
    elif suffix in _TEXT:
        from .text import Text as kind
    else:
        from .raw import Raw as kind
    return kind


def names_a_format(path: Path) -> bool:
    """Whether the name is that of a file of data, or of the standard streams."""
    known = (*_WRITTEN, *_WRITTEN_AS)
    return streams.inner_suffix(path) in known or path == streams.STANDARD_STREAM


def written_as(source: Source) -> str:
    """The suffix of its own format or, if that is only read, of the one that keeps the most."""
    return _WRITTEN_AS.get(source.suffix, source.suffix)


def output_suffix(path: Path, like: Source | None = None) -> str:
    """The suffix of the format to write.

    A pipe takes the input's format. So does a name with the input's suffix, if that suffix names no
    format of its own, as ``.dat`` does not, or if the input is text, as a ``.mat`` file may be.
    """
    suffix = streams.inner_suffix(path)
    if like and path == streams.STANDARD_STREAM:
        return written_as(like)
    is_named_alike = like and suffix == streams.inner_suffix(like.name)
    if like and is_named_alike and (like.suffix in _TEXT or not _names_one_format(suffix)):
        suffix = like.suffix
    if suffix in _WRITTEN_AS:
        raise InputError(
            f"{path} names a format that is read but not written; end it in {_WRITTEN_AS[suffix]}"
        )
    if suffix not in _WRITTEN:
        raise InputError(
            f"the name {path} does not tell its format; end it in one of {' '.join(_WRITTEN)}"
        )
    return suffix


def output_name(path: Path) -> str:
    """The name for the result of ``path``: its own, unless its format is only read."""
    with contextlib.suppress(InputError, OSError):  # The run itself will say what is wrong.
        if suffix := _WRITTEN_AS.get(_format(path, path, Options(), piped=False)):
            return streams.inner_name(path).with_suffix(suffix).name
    return path.name


def open_like(path: Path, source: Source, variable: str | None = None) -> Source:
    """Open a file that goes with ``source``, with its reading options if it has that format.

    ``variable`` names another array than those options do.
    """
    suffix = streams.inner_suffix(path)
    named_alike = suffix == streams.inner_suffix(source.name)
    options = source.options if named_alike or type(source) is format_of(suffix) else Options()
    options = dataclasses.replace(options, variable=variable or options.variable)
    opened = open_source(path, options)
    # Clean or denoised samples may not show their axis of time as the source's did.
    is_alike = (opened.stored_shape, type(opened)) == (source.stored_shape, type(source))
    if is_alike and opened.time_axis != source.time_axis:
        opened.location.close()
        return open_source(path, dataclasses.replace(options, time_axis=source.time_axis))
    return opened


def open_source(path: Path, options: Options, scratch: Path | None = None) -> Source:
    """Open ``path``, and check that it holds what its header says.

    A pipe or a compressed file is first copied out into the folder ``scratch``, or the system's.
    """
    location = Location(path, scratch)
    try:
        suffix = _fetch(location, options)
        kind = format_of(suffix)
        if unused := options.given().keys() - {*kind.accepts, *_EVERY_FORMAT_ACCEPTS}:
            name = option(min(unused))
            raise InputError(f"{name} does not apply to a {suffix} file; leave it out")
        with location.named_in_errors():
            source = kind(location, suffix, options)
    except BaseException:
        location.close()
        raise
    source.time = source.with_interval(source.time)
    return source


def _fetch(location: Location, options: Options) -> str:
    """Make the location's ``path`` an ordinary, uncompressed file, and return its format."""
    given, name = location.path, location.name
    if piped := streams.is_stream(given):
        location.path = location.temporary("piped")
        streams.save_stream(given, name, location.path)
    elif given.exists() and not given.is_file():
        _refuse_other_format(name, streams.inner_suffix(given))
        raise InputError(f"{name} is not an ordinary file; name a seismic file")
    if not location.path.stat().st_size:
        remedy = "check the command that feeds it" if piped else "copy it again"
        raise InputError(f"{name} is empty; {remedy}")
    suffix = _format(location.path, name, options, piped)
    if kind := streams.compression(location.path):
        packed, location.path = location.path, location.temporary("unpacked")
        streams.unpack(packed, kind, name, location.path)
    return suffix


def _format(path: Path, name: Path, options: Options, piped: bool) -> str:
    """The suffix of the file's format: by its signature, and failing that by its ``name``."""
    named = streams.inner_suffix(name)
    start = streams.first_bytes(path, name, FIRST_BYTES)
    if options.shape is not None and not _names_one_format(named) and not _is_text(start):
        return named if named in _RAW else _RAW[0]
    if signed := signed_format(start):
        _refuse_other_format(name, signed)
        # MATLAB's version 7.3 is HDF5 too, and so either name is right for it.
        agrees = format_of(named) is format_of(signed) or (signed == ".mat" and named in _HDF5)
        return named if agrees else signed
    if named not in _TEXT and _is_text(start):
        return _TEXT[0]
    if named in _WRITTEN or named in _WRITTEN_AS:
        return named
    if piped:
        return ".su"
    _refuse_other_format(name, named)
    raise InputError(
        f"the name {name} does not tell its format; end it in one of {' '.join(_WRITTEN)}, "
        f"give {option('shape')} for raw floats, or convert it to SEG-Y or .npy"
    )


def _is_text(start: bytes) -> bool:
    from .text_table import holds_a_table  # Most files have a signature, and so need not load this.

    return holds_a_table(start)


def _names_one_format(suffix: str) -> bool:
    return suffix in _WRITTEN and suffix not in _RAW


def _refuse_other_format(name: Path, suffix: str) -> None:
    for suffixes, advice in _OTHER_FORMATS.items():
        if suffix in suffixes.split():
            raise InputError(f"{name} is not read as it is, since it is {advice}")
