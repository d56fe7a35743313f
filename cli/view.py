"""``seisquiet view``."""

import contextlib
import getpass
import os
import socket
import sys
import time
import webbrowser
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from ..core.errors import check_known
from ..core.messages import dashed
from ..formats.files import open_like, open_source
from ..formats.source import Options
from ..live.scenes import Scene, file_scene, model_scenes
from ..live.server import LOOPBACK, serving
from ..methods.registry import Settings, lookup
from . import reading
from .terminal import Parser, ProgressBar, command, denoised_name, say

_MODELS = "The papers' models"
_ADVICE = "Choose a method, and move its settings. Space toggles between two pictures."


def run(words: list[str]) -> int:
    """Serve the viewer until Ctrl-C."""
    parser = _parser()
    given = parser.parse_intermixed_args(words)
    options = reading.keywords(given)
    if not 0 <= given.port < 1 << 16:
        parser.error(f"--port is {given.port}, but must be from 0 to 65535")
    if options and not given.input:
        parser.error("the flags for reading need a file")
    if given.model and given.input:
        parser.error("give a file or --model, not both")
    own = [lookup(address) for address in given.method]
    with contextlib.ExitStack() as stack:
        scenes = [_scene(given, options, stack)] if given.input else model_scenes()
        place = _place(given.model, scenes) if given.model else ""
        title = scenes[0].title if given.input else _MODELS
        address = stack.enter_context(serving(title, [_ADVICE], scenes, given.port, own))
        with contextlib.suppress(KeyboardInterrupt):
            _announce(address + place, not given.no_browser)
            while True:
                time.sleep(60)
    return 0


def _place(wanted: str, scenes: list[Scene]) -> str:
    """The end of the address that opens a model, and perhaps a method at the paper's settings."""
    name, _, method = wanted.partition("/")
    check_known([name], [scene.name for scene in scenes], "there is no model")
    return f"#{name}/{dashed(lookup(method).name)}" if method else f"#{name}"


def _scene(given: Any, options: dict[str, Any], stack: contextlib.ExitStack) -> Scene:
    def whole_run(method: str, settings: Settings) -> str:
        flags = {"method": dashed(method), **settings, **options}
        return command("denoise", [given.input, denoised_name(given.input)], flags)

    source = stack.enter_context(open_source(given.input, Options(**options)))
    output = given.output and stack.enter_context(open_like(given.output, source))
    with ProgressBar() as progress:
        return file_scene(source, output, whole_run, progress)


def _announce(address: str, open_browser: bool) -> None:
    port, over_ssh = urlsplit(address).port, "SSH_CONNECTION" in os.environ
    if over_ssh:
        login = f"{getpass.getuser()}@{socket.gethostname()}"
        say(f"on your own machine, first run: ssh -N -L {port}:{LOOPBACK}:{port} {login}")
    say("open this address in a browser; Ctrl-C stops the server")
    print(address, flush=True)
    # With no display, Python would start a text browser in this terminal.
    has_display = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if open_browser and has_display and not over_ssh:
        webbrowser.open(address)


def _parser() -> Parser:
    parser = Parser(
        "seisquiet view",
        usage="seisquiet view [IN [OUT]] [FLAGS]",
        description="Look at a file in the browser, and try methods on what is in view.\n"
        "With no file, it opens the papers' models. It writes nothing.",
    )
    reading.add_input(parser, "?")
    add = parser.add_argument
    add(
        "output",
        type=Path,
        nargs="?",
        metavar="OUT",
        help="a denoised copy of IN, to compare with it",
    )
    add("--model", metavar="NAME[/METHOD]", help="start at a model, with the paper's settings")
    add("--method", action="append", default=[], metavar="FILE.py:FUNCTION", help="offer yours too")
    add("--port", type=int, default=0, metavar="N", help="on this machine (default: a free one)")
    add("--no-browser", action="store_true", help="only print the address")
    return parser
