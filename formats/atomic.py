"""Files that appear under their name only when they are whole."""

import contextlib
import os
import secrets
import stat
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..core.errors import InputError
from ..core.messages import option


@contextlib.contextmanager
def atomic_write(path: str | os.PathLike[str], overwrite: bool = True) -> Iterator[Path]:
    """Yield a hidden path beside ``path``, with its suffix, and rename it if the block succeeds."""
    with atomic_writes([Path(path)], overwrite) as (partial,):
        yield partial


@contextlib.contextmanager
def atomic_writes(paths: Sequence[Path], overwrite: bool) -> Iterator[list[Path]]:
    """``atomic_write`` for several files, none of which is renamed until all are whole.

    A file that is replaced passes on its permissions. Without ``overwrite``, a file that has
    appeared in the meantime is left alone, and the refusal says where the new one is.
    """
    targets = [Path(os.path.realpath(path)) for path in paths]  # A link's target takes the data.
    mark = secrets.token_hex(4)
    partials = [
        target.with_name(f".{target.stem[:48]}.partial-{mark}{k}{path.suffix}")
        for k, (path, target) in enumerate(zip(paths, targets, strict=True))
    ]
    try:
        for partial, target in zip(partials, targets, strict=True):
            if target.exists():  # It stays private until it takes the target's permissions.
                partial.touch(stat.S_IRUSR | stat.S_IWUSR)
        yield partials
        for partial in partials:
            with partial.open("r+b") as file:
                os.fsync(file.fileno())
        refusals = []
        for partial, target in zip(partials, targets, strict=True):
            if overwrite:
                _inherit_permissions(partial, target)
                partial.replace(target)
            elif not _rename_if_free(partial, target):
                kept = partial.replace(target.with_name(f"{mark}-{target.name[-200:]}"))
                refusals.append(f"{target} appeared during the run, so ours is {kept}")
        if refusals:
            raise InputError(f"{', and '.join(refusals)}; keep the one that you want")
    except OSError as error:
        names = {None: paths[0] if paths else None} | dict(
            zip(map(str, partials), paths, strict=True)
        )
        if error.errno and names.get(error.filename):
            error.filename = str(names[error.filename])
        raise
    finally:
        for partial in partials:
            with contextlib.suppress(OSError):
                partial.unlink()


def _inherit_permissions(partial: Path, target: Path) -> None:
    with contextlib.suppress(OSError):  # There may be no target, or the disk may have no modes.
        old = target.stat()
        mode = stat.S_IMODE(old.st_mode)
        if partial.stat().st_gid != old.st_gid:
            try:
                os.chown(partial, -1, old.st_gid)
            except (OSError, AttributeError):  # The old group's rights must not pass to ours.
                mode &= ~stat.S_IRWXG
        partial.chmod(mode)


def _rename_if_free(partial: Path, target: Path) -> bool:
    """A hard link tests the name and takes it in one step, on the disks that have such links."""
    try:
        os.link(partial, target)
    except OSError:
        if target.exists():
            return False
        partial.replace(target)
    return True


def check_target(path: Path, inputs: Iterable[Path], overwrite: bool) -> None:
    """Refuse an output that cannot be written, or that would destroy what it must not."""
    if not path.parent.is_dir():
        raise InputError(f"there is no folder {path.parent} to hold {path.name}; create it first")
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"{path} is not an ordinary file; give the output a file's name")
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path} is the input, which is never overwritten; choose another name")
    if not overwrite:
        raise InputError(f"{path} exists; replace it with {option('overwrite', True)}")


def same_target(first: Path, second: Path) -> bool:
    """Whether two names, which need not exist yet, stand for one file on their disk."""
    first, second = first.resolve(), second.resolve()
    if first == second:
        return True
    folded = {unicodedata.normalize("NFC", str(path)).casefold() for path in (first, second)}
    if len(folded) > 1 or not (first.parent.is_dir() and second.parent.is_dir()):
        return False
    # They differ in case or in the spelling of accents, which only some disks tell apart.
    with tempfile.TemporaryDirectory(prefix=".seisquiet-", dir=first.parent) as folder:
        Path(folder, first.name).touch()
        return (second.parent / Path(folder).name / second.name).exists()
