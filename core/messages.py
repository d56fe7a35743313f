"""Notes for the user, and the names of options as that user would write them."""

import contextlib
import logging
from collections.abc import Iterator
from contextvars import ContextVar

# Messages name flags while this is set, as the command sets it, and keywords otherwise.
in_shell = ContextVar("in_shell", default=False)

_notes: ContextVar[list[str]] = ContextVar("notes")


def printable(text: str) -> str:
    """``text`` on one line, with escapes for characters that would steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def dashed(name: str) -> str:
    """A Python name as the command line spells it. The address of a user's function stays."""
    return name if ":" in name else name.replace("_", "-")


def flag(name: str) -> str:
    """The flag for a keyword."""
    return "--force" if name == "overwrite" else f"--{dashed(name)}"


def option(name: str, value: object = None) -> str:
    """An option and any value: ``inline_byte=9`` in Python, and ``--inline-byte 9`` in a shell."""
    if not in_shell.get():
        return name if value is None else f"{name}={value!r}"
    return flag(name) if value is None or value is True else f"{flag(name)} {value}"


def command_name(name: str) -> str:
    """A command in a shell, or the function that does the same in Python."""
    return f"seisquiet {name}" if in_shell.get() else f"seisquiet.survey.{name}"


def note(text: str) -> None:
    """Log a warning, and add it to any notes that are being collected."""
    logging.getLogger("seisquiet").warning("%s", text)
    if text not in (notes := _notes.get([])):
        notes.append(text)


def remark(text: str) -> None:
    """Log something that is usual, but that a user may want to check."""
    logging.getLogger("seisquiet").info("%s", text)


@contextlib.contextmanager
def collected_notes() -> Iterator[list[str]]:
    """Yield a list that receives the notes which this thread makes inside the block."""
    token = _notes.set([])
    try:
        yield _notes.get()
    finally:
        _notes.reset(token)
