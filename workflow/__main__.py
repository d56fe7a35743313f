"""Run one job: ``python -m seisquiet.workflow MODULE [--NAME VALUE ...] [--stamp FILE DIGEST]``.

It calls the module's ``run``, whose parameters are the flags.
"""

import argparse
import atexit
import contextlib
import gc
import importlib
import inspect
import sys
import typing
from collections.abc import Callable
from pathlib import Path

from ..core.errors import InputError
from ..core.messages import flag
from .stamps import stamped


def parser_for(run: Callable[..., None]) -> argparse.ArgumentParser:
    """A flag for each parameter, of its annotated type. One that is a list takes any number."""
    parser = argparse.ArgumentParser(description=run.__doc__)
    parser.add_argument("--stamp", nargs=2, metavar=("FILE", "DIGEST"))
    hints = typing.get_type_hints(run)
    for name in inspect.signature(run).parameters:
        if typing.get_origin(hints[name]) is list:
            (kind,) = typing.get_args(hints[name])
            parser.add_argument(flag(name), type=kind, nargs="*", required=True)
        else:
            parser.add_argument(flag(name), type=hints[name], required=True)
    return parser


def main(module: str, *words: str) -> None:
    """Run the job, and stamp it if it succeeds."""
    run = importlib.import_module(f".{module}", __package__).run
    arguments = vars(parser_for(run).parse_args(words))
    stamp = arguments.pop("stamp")
    with stamped(Path(stamp[0]), stamp[1]) if stamp else contextlib.nullcontext():
        run(**arguments)


if __name__ == "__main__":
    # A job is short, and would spend much of its time searching its libraries for garbage.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        main(*sys.argv[1:])
    except InputError as error:
        sys.exit(f"seisquiet: {error}")
