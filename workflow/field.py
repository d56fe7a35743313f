"""Field data: where it is, and fetching it. It has no licence, so none is shipped."""

import hashlib
import os
from pathlib import Path

import numpy as np
import platformdirs

from ..core.arrays import Samples
from ..core.errors import InputError
from ..formats import read
from ..formats.atomic import atomic_write
from . import catalogue
from .schema import FieldFile

SOURCE = (
    "https://raw.githubusercontent.com/chenyk1990/reproducible_research/"
    "795d2e2217f21261a0372abc5f503a1d6b601fc6/"
)
_TIMEOUT = 30  # A download fails after this many seconds of silence.


def cache() -> Path:
    """Where ``fetch`` puts the files."""
    return platformdirs.user_cache_path("seisquiet") / "field"


def folder() -> Path:
    """Where the workflow looks: ``SEISQUIET_DATA`` if it is set, else the cache."""
    return Path(os.environ.get("SEISQUIET_DATA") or cache()).expanduser().resolve()


def _files() -> dict[str, FieldFile]:
    return {name: d.field for name, d in catalogue.datasets().items() if d.field is not None}


def locate(name: str) -> Path | None:
    """The file of this field data set, as published, if it is here. ``load`` reads it."""
    path = folder() / Path(_files()[name].path).name
    return path if path.is_file() else None


def load(name: str) -> Samples | None:
    """The samples of this field data set, if it is here."""
    path = locate(name)
    return read_checked(name, path) if path else None


def read_checked(name: str, path: Path) -> Samples:
    """The samples in the file of this field data set. A file that was altered is refused."""
    if hashlib.sha256(path.read_bytes()).hexdigest() != _files()[name].sha256:
        raise InputError(f"{path} is not the published file; delete it and run `seisquiet fetch`")
    if path.suffix == ".bin":
        return np.fromfile(path, "<f4").reshape(catalogue.dataset(name).shape)
    return np.asarray(read(path).data, np.float32)


def fetch() -> Path:
    """Download the field files that the cache lacks, check their sums, and return the folder."""
    import pooch  # It is slow to import, and every step of the workflow imports this module.
    import requests

    pooch.get_logger().setLevel("WARNING")
    for name, file in _files().items():
        url, target = SOURCE + file.path, cache() / Path(file.path).name
        try:
            downloader = pooch.HTTPDownloader(timeout=_TIMEOUT)
            pooch.retrieve(url, file.sha256, target.name, cache(), downloader=downloader)
        except requests.RequestException as error:
            raise InputError(
                f"could not download {url} ({type(error).__name__}); check the connection and run "
                "this again, or set SEISQUIET_DATA to a folder that holds the files"
            ) from None
        except ValueError:
            raise InputError(
                f"{url} arrived with the wrong checksum and was discarded; run this again"
            ) from None
        _share(target)
        if target.suffix == ".bin":
            _describe(target, name)
    return cache()


def _share(path: Path) -> None:
    """Give a download the permissions of any new file. Pooch leaves it to its owner alone."""
    umask = os.umask(0o077)
    os.umask(umask)
    if path.stat().st_mode & 0o777 == 0o600:
        path.chmod(0o666 & ~umask)


def _describe(samples: Path, name: str) -> None:
    """Put an RSF header beside bare samples, so that ``seisquiet denoise`` can read it."""
    dataset = catalogue.dataset(name)
    lines = [
        f'n{k}={n} d{k}={a.step} o{k}={a.origin} label{k}="{a.label}" unit{k}="{a.unit}"'
        for k, (n, a) in enumerate(zip(dataset.shape[::-1], dataset.axes[::-1], strict=True), 1)
    ]
    lines.append(f'data_format="native_float" esize=4 in="{samples.name}"\n')
    with atomic_write(samples.with_suffix(".rsf")) as partial:
        partial.write_text("\n".join(lines), "utf-8")
