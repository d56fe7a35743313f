"""Write the parts of the manual that follow from the code: the methods, and the keys of a paper."""

import ast
import inspect
import itertools
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo

from ...methods.registry import denoisers
from ...workflow import schema
from ...workflow.reporting.tabulate import markdown
from ...workflow.reporting.terms import NAMES, TERMS
from . import markers


def run(folder: Path = Path("docs")) -> None:
    """Rewrite each of those parts in its page."""
    rows = []
    for name, method in denoisers().items():
        summary = _prose((method.function.__doc__ or "").partition("\n")[0])
        works = {"cube": "3-D", "either": "2-D or 3-D"}.get(method.takes, "2-D")
        rows.append([f"`{name}`", works, summary])
    table = markdown(["Name", "Works in", "What it is"], rows)
    markers.rewrite(folder / "methods.md", "methods", table)
    markers.rewrite(folder / "checking.md", "terms", markdown(["Term", "Meaning"], TERMS.items()))
    names = "\n".join(f"### {name}\n\n{meaning}\n" for name, meaning in NAMES.items())
    markers.rewrite(folder / "glossary.md", "names", names)
    markers.rewrite(folder / "paper-yaml.md", "keys", "\n".join(map(_section, _parts())))


def _parts() -> list[type[schema.Spec]]:
    """The parts of a paper's file, each after the first that can hold it."""
    found: list[type[schema.Spec]] = [schema.Paper]
    for part in found:
        for field in part.model_fields.values():
            found += [held for held in _parts_in(field.annotation) if held not in found]
    return found


def _parts_in(annotation: Any) -> Iterator[type[schema.Spec]]:
    if inspect.isclass(annotation) and issubclass(annotation, schema.Spec):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _parts_in(argument)


def _section(part: type[schema.Spec]) -> str:
    meanings, rows = _meanings(part), []
    for key, field in part.model_fields.items():
        links = [f"See [{p.__name__}](#{p.__name__.lower()})." for p in _parts_in(field.annotation)]
        text = " ".join([meanings[key], *_choices(field.annotation), *links])
        rows.append(f"| `{key}` | {_default(field)} | {text} |\n")
    heading = f"## {part.__name__}\n\n{_prose(inspect.getdoc(part) or '')}\n\n"
    return heading + "| Key | Default | Meaning |\n| --- | --- | --- |\n" + "".join(rows)


def _meanings(part: type) -> dict[str, str]:
    """The docstring that follows each key in the schema's source."""
    found = {}
    for own in (base for base in part.__mro__ if issubclass(base, schema.Spec)):
        (body,) = (
            node.body
            for node in ast.parse(inspect.getsource(own)).body
            if isinstance(node, ast.ClassDef)
        )
        for key, text in itertools.pairwise(body):
            if isinstance(key, ast.AnnAssign) and isinstance(text, ast.Expr):
                found[ast.unparse(key.target)] = " ".join(
                    _prose(ast.literal_eval(text.value)).split()
                )
    return found


def _choices(annotation: Any) -> list[str]:
    for each in (annotation, *typing.get_args(annotation)):
        if typing.get_origin(each) is typing.Literal:
            return [f"One of {', '.join(f'`{word}`' for word in typing.get_args(each))}."]
    return []


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default in (None, "", [], {}, ()):
        return "none"
    value = list(field.default) if isinstance(field.default, tuple) else field.default
    return f"`{str(value).lower()}`"


def _prose(docstring: str) -> str:
    return docstring.replace("``", "`").strip()


if __name__ == "__main__":
    run()
