"""``seisquiet denoise``."""

import argparse
import functools
import glob
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import survey
from ..core.messages import dashed
from ..formats.files import names_a_format
from ..formats.streams import STANDARD_STREAM
from ..methods.registry import Method, Settings, lookup
from . import reading
from .settings import add_settings, method_list, unknown_flag
from .terminal import Parser, ProgressBar, command, explanation, respelled, say

_DEFAULT_METHOD = "auto"
_RUN_OPTIONS = (
    "frequencies",
    "times",
    "add_back",
    "memory",
    "slabs",
    "noise",
    "qc",
    "output_endian",
)


def run(words: list[str]) -> int:
    """Denoise a file, or several into a folder."""
    given, method = _parse(words)
    settings = {n: getattr(given, n) for n in method.settings if getattr(given, n) is not None}
    options = reading.keywords(given)
    options |= {
        name: getattr(given, name) for name in _RUN_OPTIONS if getattr(given, name) is not None
    }
    sources, target = list(_expanded(given.input)), Path(given.output)
    into_folder = len(sources) > 1 or target.is_dir() or given.output.endswith(("/", os.sep))
    progress = ProgressBar()

    def print_command(used: Settings) -> str:
        if not method.tunable:  # Nothing was worked out, so the defaults need no mention.
            used = settings
        used = {k: v for k, v in used.items() if k in settings or k not in method.forms}
        flags = {"method": dashed(method.name), **used, **options, "force": given.force or None}
        rest = ["--", *given.snakemake] if given.snakemake else []
        line = command("denoise", [sources[len(results)], target], flags, rest)
        progress.clear()
        print(
            line, file=sys.stderr if STANDARD_STREAM in (target, given.noise) else None, flush=True
        )
        return line

    keywords = {"tune": given.tune, "overwrite": given.force, "snakemake": given.snakemake}
    keywords |= settings | options | {"progress": progress, "on_start": print_command}
    results: list[Any] = []
    with progress:
        if not into_folder:
            _report(survey.denoise(sources[0], target, method, **keywords), progress)
            return 0
        for source, result in survey.denoise_many(sources, target, method, **keywords):
            results.append(result)
            _report(result, progress, f"{source}: ")
    failed = [str(s) for s, r in zip(sources, results, strict=True) if isinstance(r, Exception)]
    summary = f"{len(sources) - len(failed)} of {len(sources)} files were denoised into {target}"
    say(f"{summary}; {len(failed)} failed: {', '.join(failed)}" if failed else summary)
    return 1 if failed else 0


def _report(result: Any, progress: ProgressBar, heading: str = "") -> None:
    progress.clear()
    if isinstance(result, Exception):
        text = explanation(result)
        say(text if text.startswith(heading[:-2]) else heading + text)
    elif result.removed is not None:
        phrases = [f"removed {result.removed:.1%} of the input's rms", *result.found]
        say(heading + "; ".join(phrases))


def _expanded(patterns: list[Path]) -> Iterator[Path]:
    """The shells of Windows leave wildcards to the program."""
    for pattern in patterns:
        matches = [] if pattern.exists() else sorted(glob.glob(str(pattern)))  # noqa: PTH207
        yield from map(Path, matches or [str(pattern)])


def _parse(words: list[str]) -> tuple[argparse.Namespace, Method]:
    """The flags depend on the method, so that is read first."""
    end = words.index("--") if "--" in words else len(words)
    words, snakemake = words[:end], words[end + 1 :]
    first = Parser("seisquiet denoise", add_help=False)
    first.add_argument("--method", default=_DEFAULT_METHOD)
    first.add_argument("-h", "--help", action="store_true")
    asked, _ = first.parse_known_args(words)
    method = lookup(asked.method)
    parser = _parser(method_list() if asked.help else "")
    add_settings(parser, method, described=asked.help)
    given, unknown = parser.parse_known_intermixed_args(
        respelled(words), argparse.Namespace(snakemake=snakemake)
    )
    if unknown and unknown[0].startswith("--"):
        raise unknown_flag(unknown[0], method, re.findall(r"--[a-z-]+", parser.format_help()))
    if unknown:
        parser.error(f"unexpected argument {unknown[0]}")
    output = Path(given.output)
    if len(given.input) > 1 and not output.is_dir() and (names_a_format(output) or output.exists()):
        parser.error(f"several inputs go into a folder, which {output} is not")
    if given.slabs is not None and given.slabs < 1:
        parser.error(f"--slabs is {given.slabs}, but must be at least 1")
    if snakemake and not given.slabs:
        parser.error("arguments after -- go to Snakemake, and need --slabs")
    return given, method


def _parser(epilog: str) -> Parser:
    parser = Parser(
        "seisquiet denoise",
        usage="seisquiet denoise IN OUT [FLAGS] [--slabs N [-- SNAKEMAKE ARGUMENTS]]\n"
        "       seisquiet denoise IN... FOLDER [FLAGS]",
        description="Remove random noise from a file, and print a command that repeats the run.",
        epilog=epilog,
    )
    reading.add_input(parser, "+")
    add = parser.add_argument
    add(
        "output",
        metavar="OUT",
        help="a file, - or a folder; in IN's format, only the samples differ",
    )
    add(
        "--method",
        metavar="NAME",
        help=f"one of those below (default: {_DEFAULT_METHOD}), or your own FILE.py:FUNCTION",
    )
    add("--tune", action="store_true", help="choose the settings not given by trials on a sample")
    pair = functools.partial(add, nargs=2, type=float)
    pair("--frequencies", metavar=("LOW", "HIGH"), help="change only this band, in Hz")
    pair("--times", metavar=("START", "END"), help="change only these times, in seconds")
    add("--add-back", type=float, metavar="FRACTION", help="put back this share of what is removed")
    add("--noise", type=Path, metavar="FILE", help="also write what was removed")
    add("--qc", type=Path, metavar="FILE", help="show input, output and noise: .html, or .png")
    add("--output-endian", choices=("big", "little"), help="of SU, or of a converted file")
    add("--force", action="store_true", help="replace existing outputs (never the input)")
    add("--memory", default="2G", metavar="SIZE", help="the most to use for data (default: 2G)")
    add("--slabs", type=int, metavar="N", help="run as N resumable jobs; Slurm: -- --profile slurm")
    return parser
