"""The flags that say how to read a file, which every command on a file takes."""

import argparse
import dataclasses
from pathlib import Path

from ..formats.source import Options


def add_input(parser: argparse.ArgumentParser) -> None:
    """Add the input's name, and a flag for each of the ``Options``."""
    parser.add_argument(
        "input", type=Path, metavar="IN", help="a .sgy, .segy, .su, .rsf, .npy or .mat file"
    )
    add = parser.add_argument_group(
        "reading the file (seisquiet info tells which it needs)"
    ).add_argument
    add("--inline-byte", type=int, metavar="BYTE", help="of inline numbers (default: 189)")
    add("--crossline-byte", type=int, metavar="BYTE", help="of crossline numbers (default: 193)")
    add("--gather-key", metavar="KEY", help="filter each gather alone: fldr, cdp, ... or a byte")
    add("--ignore-geometry", action="store_true", help="take the traces as one line, in file order")
    add("--sample-format", choices=("ibm", "ieee"), help="where the SEG-Y header is wrong")
    add("--endian", choices=("big", "little"), help="where it cannot be detected")
    add("--variable", metavar="NAME", help="the array to read from a .mat file")
    add(
        "--time-axis",
        type=int,
        metavar="N",
        help="from 0 (default: the last in .npy, the first in .mat)",
    )
    add(
        "--interval",
        type=float,
        metavar="SECONDS",
        help="between samples, for labels and new headers",
    )
    add("--fill-missing", action="store_true", help="treat NaN and infinity as holes")


def options(given: argparse.Namespace) -> Options:
    """The ``Options`` in parsed arguments."""
    return Options(**{f.name: getattr(given, f.name) for f in dataclasses.fields(Options)})
