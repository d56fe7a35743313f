"""The source files that some code needs, so that what was built from them is renewed with them."""

import ast
import functools
import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
_STYLE = ROOT / "figures" / "style.mplstyle"  # Whatever draws depends on it.


def digest(files: Iterable[Path], *settings: object) -> str:
    """A short name for the content of these files, and for the ``repr`` of these settings."""
    hashed = hashlib.sha256(repr(settings).encode())
    for file in files:
        hashed.update(file.read_bytes())
    return hashed.hexdigest()[:16]


def code(*names: str) -> list[Path]:
    """The files of these modules or functions (``methods.fxy_spf``), and of all they import."""
    paths = (tuple(name.removeprefix("seisquiet.").split(".")) for name in names)
    files = with_imports(*(file for path in paths for file in _defining(path)))
    if any(file.parent == _STYLE.parent for file in files):
        files.append(_STYLE)
    return files


def with_imports(*files: Path) -> list[Path]:
    """These files, and every file of the package that they import, directly or not.

    Nothing is run. Importing one name from a package depends on the module that defines the name,
    and not on the whole package.
    """
    pending, found = list(files), set()
    while pending:
        file = pending.pop()
        if file not in found:
            found.add(file)
            pending += [source for _, path in _imports(file) for source in _defining(path)]
    return sorted(found)


@functools.cache
def _defining(path: tuple[str, ...]) -> tuple[Path, ...]:
    """The files that define the module, package or name at this dotted path."""
    place = ROOT.joinpath(*path)
    if place.with_suffix(".py").is_file():
        return (place.with_suffix(".py"),)
    if indexes := tuple(place.glob("__init__.py*")):
        return (*indexes, *place.glob("__main__.py"))
    if place.parent.with_suffix(".py").is_file():
        return (place.parent.with_suffix(".py"),)
    for index in place.parent.glob("__init__.py*"):
        if origin := dict(_imports(index)).get(path[-1]):
            return _defining(origin)
    return tuple(place.parent.glob("__init__.py"))


@functools.cache
def _imports(file: Path) -> list[tuple[str, tuple[str, ...]]]:
    """Each name that ``file`` imports from within the package, with its dotted path."""
    package = file.relative_to(ROOT).parts[:-1] if file.is_relative_to(ROOT) else ()
    found = []
    for node in _statements(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = (
                node.module.split(".") if isinstance(node, ast.ImportFrom) and node.module else []
            )
            if isinstance(node, ast.ImportFrom) and node.level:
                module = ["seisquiet", *package[: len(package) - node.level + 1], *module]
            found += [(a.asname or a.name, (*module, *a.name.split("."))) for a in node.names]
    return [(name, path[1:]) for name, path in found if path[0] == "seisquiet" and path[1:]]


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """``ast.walk``, but not into expressions, which are most of a file and import nothing."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)
