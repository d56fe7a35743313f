"""Seismic random-noise attenuation.

``methods`` denoises arrays, and ``survey`` denoises files of any size. ``formats`` reads and writes
files, ``synthetics`` makes test data, and ``figures`` draws it. ``scoring`` scores any method
beside the papers'. Each is imported when first used.
"""

import importlib
from types import ModuleType

from .core import __version__ as __version__


def __getattr__(name: str) -> ModuleType:
    if name in ("figures", "formats", "methods", "scoring", "survey", "synthetics"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
