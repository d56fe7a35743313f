"""The flags that say how to read a file, which every command on a file takes."""

import argparse
from pathlib import Path
from typing import Any

from ..formats.source import OPTION_NAMES, Options


def add_input(parser: argparse.ArgumentParser, count: str | None = None) -> None:
    """Add ``count`` inputs, as argparse counts them, and a flag for each of the ``Options``."""
    formats = "SEG-Y, SU, SEG-2, RSF, NumPy, MATLAB, HDF5, fibre, text or raw; - is a pipe"
    parser.add_argument("input", type=Path, nargs=count, metavar="IN", help=formats)
    add = parser.add_argument_group("reading the file (see seisquiet info)").add_argument
    add("--inline-byte", metavar="BYTE", help="of inline numbers, if not found; 189:2 is 2 bytes")
    add("--crossline-byte", metavar="BYTE", help="of crossline numbers")
    add("--gather-key", metavar="KEY", help="filter each gather alone: fldr, cdp, ... or a byte")
    add("--across-gathers", action="store_true", help="filter neighbouring gathers together")
    add("--ignore-geometry", action="store_true", help="take the traces as one line, in file order")
    add(
        "--ignore-words",
        metavar="KEY,...",
        help="header words that hold junk: trid, delrt, trwf, ...",
    )
    add("--components", type=int, metavar="N", help="that take turns, if no header shows them")
    add("--sample-format", choices=("ibm", "ieee"), help="where the SEG-Y header is wrong")
    add("--endian", choices=("big", "little"), help="where it cannot be detected")
    add("--variable", metavar="NAME", help="the array of .mat, .npz or HDF5, as record.traces")
    add("--time-axis", type=int, metavar="N", help="from 0, if not the one that info shows")
    add("--interval", type=float, metavar="SECONDS", help="between samples, for labels and headers")
    add("--fill-missing", action="store_true", help="treat NaN and infinity as holes")
    add("--null", type=float, metavar="VALUE", help="that pads the file, if not found; 0 for none")
    add(
        "--shape",
        type=_lengths,
        metavar="NY,NX,NT",
        help="of raw floats, with the fastest axis last",
    )


def _lengths(text: str) -> tuple[int, ...]:
    lengths = [length.strip() for length in text.split(",")]
    if not all(length.isdecimal() for length in lengths):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of lengths, such as 80,256")
    return tuple(map(int, lengths))


def keywords(given: argparse.Namespace) -> dict[str, Any]:
    """The reading options that were given, by their names in Python."""
    return Options(**{name: getattr(given, name) for name in OPTION_NAMES}).given()
