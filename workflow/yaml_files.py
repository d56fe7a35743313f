"""Read a YAML file against a schema. Whatever is wrong with it is said in one line."""

from pathlib import Path
from typing import TypeVar

from pydantic import TypeAdapter, ValidationError
from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from ..core.errors import InputError

T = TypeVar("T")
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")


def load_yaml(path: Path, schema: type[T]) -> T:
    """Parse and validate ``path``, which is UTF-8, or UTF-16 with a byte-order mark."""
    try:
        content = YAML(typ="safe").load(path.read_bytes())
    except MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        problem = ", ".join(filter(None, [error.context, error.problem]))
        raise InputError(f"{path}, line {line}: {problem}; correct the YAML there") from None
    except YAMLError:
        raise InputError(f"{path} is not UTF-8 text; save it as UTF-8") from None
    try:
        return TypeAdapter(schema).validate_python(content)
    except ValidationError as error:
        # A misspelt key is both unknown and missing; the unknown one is the cause.
        fault = min(error.errors(), key=lambda fault: fault["type"] not in _UNKNOWN_KEY)
        place = ".".join(map(str, fault["loc"])) or "the top level"
        if fault["type"] in _UNKNOWN_KEY:
            raise InputError(f"{path}: {place} is not a known key; correct or remove it") from None
        problem = fault["msg"].removeprefix("Value error, ")
        if isinstance(fault["input"], str | float | int):
            problem += f", not {fault['input']!r}"
        raise InputError(f"{path}: {place}: {problem}") from None
