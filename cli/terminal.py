"""What the commands show: one-line messages, commands to repeat, and progress."""

import argparse
import contextlib
import logging
import shlex
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn

_USAGE_ERROR = 2


def printable(text: str) -> str:
    """``text`` on one line, with escapes for characters that would steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(message: str) -> None:
    """Tell the user, apart from the command's output."""
    print(f"seisquiet: {printable(message)}", file=sys.stderr)


class Notices(logging.Handler):
    """Says each of the package's warnings once."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._said:
            self._said.add(message)
            say(message)


class Parser(argparse.ArgumentParser):
    """Takes whole flags, spelt with ``-`` or ``_``, and refuses others in one line."""

    def __init__(self, prog: str, **options: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, allow_abbrev=False, formatter_class=formatter, **options)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        words = [
            flag(name[2:]) + equals + value if name.startswith("--") else word
            for word in args
            for name, equals, value in [word.partition("=")]
        ]
        return super().parse_known_args(words, namespace)

    def error(self, message: str) -> NoReturn:
        say(f"{message}; see {self.prog} --help")
        self.exit(_USAGE_ERROR)


def dashed(name: str) -> str:
    """A Python name as the command line spells it."""
    return name.replace("_", "-")


def flag(name: str) -> str:
    """The flag for a Python name."""
    return f"--{dashed(name)}"


def command(
    name: str, paths: Sequence[Path], flags: Mapping[str, object], rest: Sequence[str] = ()
) -> str:
    """A shell command. Flags that are ``None`` are left out, and ``False`` is ``--no-FLAG``."""
    words = ["seisquiet", name, *map(_word, paths)]
    for key, value in flags.items():
        if isinstance(value, bool):
            words.append(flag(key if value else f"no_{key}"))
        elif value is not None:
            words += [flag(key), _word(value)]
    return " ".join(map(_quoted, [*words, *rest]))


def _word(value: object) -> str:
    return f"./{value}" if isinstance(value, Path) and str(value).startswith("-") else str(value)


def _quoted(word: str) -> str:
    if word.isprintable():
        return shlex.quote(word)
    return "$'" + "".join(f"\\x{byte:02x}" for byte in word.encode(errors="surrogateescape")) + "'"


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a ``Progress`` that shows the time left on a terminal, and nothing in a pipe."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress, TextColumn

    columns = (*Progress.get_default_columns(), TextColumn("left"))
    console = Console(stderr=True, soft_wrap=True)
    bar = Progress(
        *columns, console=console, transient=True, redirect_stdout=False, speed_estimate_period=3600
    )
    with bar:
        task = bar.add_task("starting", total=None)
        yield lambda stage, done, total: bar.update(
            task, description=stage, completed=done, total=total
        )
