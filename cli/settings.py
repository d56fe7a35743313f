"""Flags for a method's settings, generated from its signature and docstring."""

import argparse
import inspect

from ..core.errors import InputError, suggest
from ..core.messages import dashed, flag
from ..methods.registry import Method, denoisers


def add_settings(parser: argparse.ArgumentParser, method: Method, described: bool) -> None:
    """Add a flag for each setting. Only help needs them ``described``, which takes a moment."""
    texts = method.descriptions() if described else {}
    group = parser.add_argument_group(f"settings of {dashed(method.name)}")
    for name, setting in method.settings.items():
        default = "" if setting.default is None else f" (default: {setting.default})"
        text = (texts.get(name, "") + default).replace("%", "%%")
        if setting.kind is bool:
            group.add_argument(flag(name), action=argparse.BooleanOptionalAction, help=text)
        elif setting.choices:
            group.add_argument(flag(name), choices=setting.choices, help=text)
        else:
            metavar = "N" if setting.kind is int else "X"
            group.add_argument(flag(name), type=setting.kind, metavar=metavar, help=text)


def unknown_flag(word: str, method: Method, known: list[str]) -> InputError:
    """The error for a flag that neither the command nor this method has."""
    word = word.partition("=")[0]
    owners = [dashed(m.name) for m in denoisers().values() if word in map(flag, m.settings)]
    remedy = f"it goes with --method {', '.join(owners)}" if owners else suggest(word, known)
    return InputError(f"{dashed(method.name)} has no setting {word}; {remedy}")


def method_list() -> str:
    """Each method, with the first line of its docstring."""
    rows = (
        f"  {dashed(name):16}{(inspect.getdoc(method.function) or '').splitlines()[0]}"
        for name, method in denoisers().items()
    )
    return "\n".join(["methods (--method NAME --help lists the settings of one):", *rows])
