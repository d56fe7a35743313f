"""Which format a name stands for, and how a file of any format is opened."""

import re
from pathlib import Path

from ..core.errors import InputError
from ..core.messages import option
from . import streams
from .source import Location, Options, Source

_SEGY, _HDF5, _RAW = (
    (".sgy", ".segy", ".seg", ".su"),
    (".h5", ".hdf5", ".hdf"),
    (".bin", ".raw", ".dat"),
)
_KNOWN = (*_SEGY, ".rsf", ".npy", ".npz", ".mat", *_HDF5, *_RAW)
_SIGNATURES = {b"\x93NUMPY": ".npy", b"PK\x03\x04": ".npz", b"MATLAB ": ".mat", b"\x89HDF": ".h5"}
_OTHER_FORMATS = {
    ".sgd .segd": "SEG-D; convert it to SU with segdread, from Seismic Unix",
    ".sg2 .seg2": "SEG-2; read it with obspy.read, and save the traces with numpy.save",
    ".mseed .miniseed .seed .sac": "seismograms; read them with obspy.read, then use numpy.save",
    ".zgy": "ZGY; export it as SEG-Y, or read it with OpenZGY and use numpy.save",
    ".vds": "VDS; convert it with SEGYExport, from OpenVDS",
    ".cbvs": "an OpendTect cube; export it from there as SEG-Y",
    ".zarr .mdio": "Zarr; read it with zarr.open, and save the array with numpy.save",
    ".nc .seisnc": "NetCDF; read it with xarray, and save the array with numpy.save",
    ".dzt .rd3 .rd7 .dt1": "radar data; export it as SEG-Y from the instrument's software",
    ".tdms": "TDMS; read it with npTDMS, and save the array with numpy.save",
    ".csv .txt .asc": "text; read it with numpy.loadtxt, and save it with numpy.save",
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
    elif suffix == ".rsf":
        from .rsf import Rsf as kind
    elif suffix == ".npy":
        from .npy import Npy as kind
    elif suffix == ".npz":
        from .npz import Npz as kind
    elif suffix == ".mat":
        from .mat import Mat as kind
    elif suffix in _HDF5:
        from .hdf5 import Hdf5 as kind
    else:
        from .raw import Raw as kind
    return kind


def names_a_format(path: Path) -> bool:
    """Whether the name is that of a file of data, or of the standard streams."""
    return streams.inner_suffix(path) in _KNOWN or path == streams.STANDARD_STREAM


def output_suffix(path: Path, like: Source | None = None) -> str:
    """The suffix of the format to write. A pipe, or a name like the input's, takes the input's."""
    suffix = streams.inner_suffix(path)
    if suffix in _KNOWN:
        return suffix
    if like and (path == streams.STANDARD_STREAM or suffix == streams.inner_suffix(like.name)):
        return like.suffix
    raise InputError(
        f"the name {path} does not tell its format; end it in one of {' '.join(_KNOWN)}"
    )


def open_like(path: Path, source: Source) -> Source:
    """Open a file that goes with ``source``, with its reading options if it has that format."""
    is_same_format = type(source) is format_of(streams.inner_suffix(path))
    return open_source(path, source.options if is_same_format else Options())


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
    suffix, piped = streams.inner_suffix(given), streams.is_stream(given)
    if piped:
        location.path = location.temporary("piped")
        streams.save_stream(given, name, location.path)
    elif given.exists() and not given.is_file():
        _refuse_other_format(name, suffix)
        raise InputError(f"{name} is not an ordinary file; name a seismic file")
    if not location.path.stat().st_size:
        remedy = "check the command that feeds it" if piped else "copy it again"
        raise InputError(f"{name} is empty; {remedy}")
    if suffix not in _KNOWN and options.shape is None and not piped:
        _refuse_other_format(name, suffix)
        raise InputError(
            f"the name {name} does not tell its format; end it in one of {' '.join(_KNOWN)}, "
            f"give {option('shape')} for raw floats, or convert it to SEG-Y or .npy"
        )
    if kind := streams.compression(location.path):
        packed, location.path = location.path, location.temporary("unpacked")
        streams.unpack(packed, kind, name, location.path)
    if suffix in _KNOWN:
        return suffix
    return _RAW[0] if options.shape else _recognised(location.path)


def _refuse_other_format(name: Path, suffix: str) -> None:
    for suffixes, advice in _OTHER_FORMATS.items():
        if suffix in suffixes.split():
            raise InputError(f"{name} is not read as it is, since it is {advice}")


def _recognised(path: Path) -> str:
    """The suffix for a file that has no name. SU has no signature, and so is the last resort."""
    with path.open("rb") as file:
        start = file.read(1 << 16)
    for signature, suffix in _SIGNATURES.items():
        if start.startswith(signature):
            return suffix
    if re.search(rb"(?<!\w)n1=\W?\d", start.partition(b"\0")[0]):
        return ".rsf"
    from .segy.encoding import starts_like_segy

    return ".sgy" if starts_like_segy(start) else ".su"
