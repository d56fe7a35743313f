"""Make a user's own function a ``Method``, so that it goes wherever ours do."""

import contextlib
import functools
import importlib
import importlib.util
import inspect
import sys
import traceback
import typing
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Samples
from ..core.checks import Range
from ..core.errors import InputError
from .registry import Method, Setting, Takes

_COPIES = 16  # We cannot know its memory, so we allow it this many copies of its input.
_LONGEST_MESSAGE = 200


@functools.cache
def imported(address: str) -> Method:
    """The function at ``module:function`` or ``file.py:function``."""
    place, _, name = address.rpartition(":")
    if place.endswith(".py") and not Path(place).is_file():
        raise InputError(f"there is no file {place}; correct its name")
    with _in_one_line(f"{place} cannot be loaded"):
        module = _from_file(Path(place)) if place.endswith(".py") else _from_module(place)
    if not callable(function := getattr(module, name, None)):
        raise InputError(f"{place} has no function {name}; name one after the colon")
    return wrapped(function, address)


def wrapped(function: Callable[..., Any], name: str = "") -> Method:
    """A method that calls ``function`` on a copy of the data, and checks what it returns.

    If its first parameter is named ``section`` it gets one section at a time, and if ``cube`` only
    cubes. Each other parameter whose default is a number or a choice is a setting.
    """
    name = name or getattr(function, "__name__", type(function).__name__)
    parameters: list[inspect.Parameter] = []
    with contextlib.suppress(ValueError):  # A compiled function may have no signature.
        parameters = list(inspect.signature(function).parameters.values())
    first = parameters[0].name if parameters else ""
    takes: Takes = "section" if first == "section" else "cube" if first == "cube" else "either"
    found = (_setting(function, parameter) for parameter in parameters[1:])
    settings = {setting.name: setting for setting in found if setting}

    def checked(samples: Samples, **given: Any) -> Samples:
        with _in_one_line(f"{name} failed"):
            result = function(samples.copy(), **given)
            if result is not None and not isinstance(result, tuple):
                result = np.asarray(result)
        if not isinstance(result, np.ndarray) or result.dtype.kind not in "fiu":
            kind = getattr(result, "dtype", type(result).__name__)
            raise InputError(f"{name} returned {kind}; return one array of real numbers")
        if result.shape != samples.shape:
            raise InputError(f"{name} returned the shape {result.shape}; return {samples.shape}")
        with np.errstate(over="ignore"):
            result = np.array(result, np.float32, order="C")
        if not np.isfinite(result).all():
            raise InputError(f"{name} returned NaN or infinity; return finite numbers")
        return result

    checked.__name__, checked.__doc__ = name, inspect.getdoc(function)
    fixed = tuple(key for key, setting in settings.items() if not _has_a_range(setting))
    return Method(checked, takes, settings, None, _COPIES, forms=fixed, is_foreign=True)


def _setting(function: Callable[..., Any], parameter: inspect.Parameter) -> Setting | None:
    hint, default = parameter.annotation, parameter.default
    if isinstance(hint, str):
        with contextlib.suppress(NameError, TypeError):
            hint = typing.get_type_hints(function, include_extras=True)[parameter.name]
    if type(default) not in (int, float, bool, str) or parameter.kind is parameter.POSITIONAL_ONLY:
        return None
    if typing.get_origin(hint) is typing.Literal and isinstance(default, str):
        return Setting.read(parameter.name, hint, default)
    if isinstance(default, str):
        return None
    has_range = any(isinstance(each, Range) for each in typing.get_args(hint)[1:2])
    kind = hint if has_range or hint is float else type(default)
    return Setting.read(parameter.name, kind, default)


def _has_a_range(setting: Setting) -> bool:
    """Searches move in powers of two, and so need a range with no negative numbers."""
    return setting.limits is None or setting.limits.low >= 0


def _from_file(file: Path) -> object:
    """Its folder is searched first for what it imports, as if it were run as a script."""
    unique = f"_seisquiet_{len(sys.modules)}_{file.stem}"  # A class may hand in files of one name.
    spec = importlib.util.spec_from_file_location(unique, file)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[unique] = importlib.util.module_from_spec(spec)
    sys.path.insert(0, str(file.parent.absolute()))
    spec.loader.exec_module(module)
    return module


def _from_module(name: str) -> object:
    """The current folder is searched too, after the installed packages."""
    sys.path.append(str(Path.cwd()))
    return importlib.import_module(name)


@contextlib.contextmanager
def _in_one_line(what: str) -> Iterator[None]:
    """Turn an error in a user's code into one line, which says where in that code it arose."""
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        others = (__file__, contextlib.__file__, importlib.__file__)
        own = [f for f in frames if f.filename not in others and not f.filename.startswith("<")]
        place = f" at {Path(own[0].filename).name}, line {own[0].lineno}" if own else ""
        message = " ".join(str(error).split())[:_LONGEST_MESSAGE]
        raise InputError(f"{what}{place}: {type(error).__name__}: {message}") from error
