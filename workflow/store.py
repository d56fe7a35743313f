"""The two kinds of file in which the steps keep what they make."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np


def write_json(path: Path, content: object) -> None:
    """Write ``content``, making its folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, indent=1, default=np.generic.item), "utf-8")


def read_json(path: Path) -> Any:
    """Read what ``write_json`` wrote."""
    return json.loads(path.read_text("utf-8"))


def save(made: Mapping[str, Any], arrays: Path, values: Path) -> None:
    """Write the arrays that were ``made`` to a ``.npz`` file, and the rest to a ``.json`` file."""
    large: dict[str, Any] = {k: v for k, v in made.items() if isinstance(v, np.ndarray)}
    write_json(values, {k: v for k, v in made.items() if k not in large})
    np.savez(arrays, **large)
