"""Choose the command, and turn its failures into one line. A command is imported only to run it."""

import argparse
import importlib
import io
import logging
import sys
from collections.abc import Sequence

from ..core import __version__
from ..core.errors import InputError
from ..core.messages import in_shell
from .stopping import stops_as_interrupts
from .terminal import Notices, Parser, explanation, say

_COMMANDS = {
    "denoise": "remove random noise from seismic files of any size, or in a pipe",
    "info": "describe a file: format, geometry, amplitudes, anything odd, and the flags it needs",
    "compare": "run several methods on a file, and rank them on one page",
    "view": "look at a file in the browser, and move a method's settings on it",
    "score": "score a method of your own beside the papers' methods, on the papers' tests",
    "reproduce": "rebuild the papers' figures and tables; arguments go to Snakemake",
    "fetch": "download the papers' field data, and print its folder",
}
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run ``seisquiet`` with these arguments, by default the process's, and return its status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # Labels may hold letters that the locale lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    log, notices = logging.getLogger("seisquiet"), Notices()
    log.addHandler(notices)
    level = log.level
    log.setLevel(logging.INFO)
    spelling = in_shell.set(True)
    try:
        with stops_as_interrupts():
            return _run(_parser().parse_args(words[:1] or ["--help"]).command, words[1:])
    except SystemExit as stopped:  # argparse exits after help or a usage error.
        return int(stopped.code or 0)
    except KeyboardInterrupt:
        say("interrupted")
        return _INTERRUPTED
    finally:
        log.removeHandler(notices)
        log.setLevel(level)
        in_shell.reset(spelling)


def _run(command: str, words: list[str]) -> int:
    try:
        return importlib.import_module(f".{command}", __package__).run(words)
    except BrokenPipeError:  # The reader of the output, such as head, has closed the pipe.
        sys.stdout = None
    except (InputError, OSError, MemoryError) as error:
        say(explanation(error))
    return 1


def _parser() -> Parser:
    commands = "\n".join(f"  {name:11}{summary}" for name, summary in _COMMANDS.items())
    parser = Parser(
        prog="seisquiet",
        description=f"Seismic random-noise attenuation.\n\ncommands:\n{commands}",
        epilog="seisquiet COMMAND --help describes each command.",
        usage="seisquiet COMMAND ...",
    )
    parser.add_argument("command", choices=_COMMANDS, metavar="COMMAND", help=argparse.SUPPRESS)
    parser.add_argument("--version", action="version", version=f"seisquiet {__version__}")
    return parser
