"""What the commands show: one-line messages, commands to repeat, and progress."""

import argparse
import contextlib
import logging
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn

from ..core.messages import dashed, flag, printable

_USAGE_ERROR = 2


def say(message: str) -> None:
    """Tell the user, apart from the command's output."""
    print(f"seisquiet: {printable(message)}", file=sys.stderr)


def explanation(error: Exception) -> str:
    """One line on why a command failed."""
    if isinstance(error, MemoryError):
        return "out of memory; give denoise a smaller --memory, or the method smaller settings"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)


class Notices(logging.Handler):
    """Says each of the package's notes and remarks once."""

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
        return super().parse_known_args(respelled(args), namespace)

    def error(self, message: str) -> NoReturn:
        say(f"{message}; see {self.prog} --help")
        self.exit(_USAGE_ERROR)


def respelled(given: Sequence[str]) -> list[str]:
    """The words of a command, in the one spelling that argparse takes."""
    words: list[str] = []
    for word in given:
        name, equals, value = word.partition("=")
        if words[-1:] == ["--null"]:  # argparse would take -1e30 for a flag.
            words[-1] += f"={word}"
        else:
            words.append(dashed(name) + equals + value if name.startswith("--") else word)
    return words


def command(
    name: str, paths: Sequence[Path], flags: Mapping[str, object], rest: Sequence[str] = ()
) -> str:
    """A shell command. Flags that are ``None`` are left out, and ``False`` is ``--no-FLAG``."""
    words = ["seisquiet", name, *map(_word, paths)]
    for key, value in flags.items():
        if isinstance(value, bool):
            words.append(flag(key if value else f"no_{key}"))
        elif isinstance(value, tuple):
            words += [flag(key), ",".join(map(str, value))]
        elif value is not None:
            words += [flag(key), *map(_word, value if isinstance(value, list) else [value])]
    return " ".join(map(_quoted, [*words, *rest]))


def denoised_name(source: Path) -> Path:
    """A name to suggest for the output of this input."""
    from ..formats.files import output_name  # These load NumPy, which help does not need.
    from ..formats.streams import inner_suffix

    name = Path(output_name(source))
    if name.suffix.lower() == inner_suffix(name):
        return Path(f"{name.stem}-denoised{name.suffix}")
    return Path(f"denoised-{name}")


def _word(value: object) -> str:
    like_a_flag = isinstance(value, Path) and str(value).startswith("-") and str(value) != "-"
    return f"./{value}" if like_a_flag else str(value)


def _quoted(word: str) -> str:
    if sys.platform == "win32":
        return subprocess.list2cmdline([word])
    if word.isprintable():
        return shlex.quote(word)
    return "$'" + "".join(f"\\x{byte:02x}" for byte in word.encode(errors="surrogateescape")) + "'"


class ProgressBar(contextlib.AbstractContextManager):
    """A ``Progress`` that shows each stage's time left on a terminal, and nothing in a pipe."""

    _bar: Any = None
    _stage = ""

    def __call__(self, stage: str, done: int, total: int) -> None:
        if stage != self._stage and sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress, TextColumn

            self.clear()
            columns = (*Progress.get_default_columns(), TextColumn("left"))
            self._stage = stage
            self._bar = Progress(
                *columns,
                console=Console(stderr=True, soft_wrap=True),
                transient=True,
                redirect_stdout=False,
                speed_estimate_period=3600,
            )
            self._bar.add_task(stage)
            self._bar.start()
        if self._stage:
            self._bar.update(self._bar.task_ids[0], completed=done, total=total)

    def clear(self) -> None:
        """Take the bar off the screen, until the next call."""
        if self._stage:
            self._bar.stop()
            self._stage = ""

    def __exit__(self, *_: object) -> None:
        self.clear()
