"""Make a synthetic model."""

from pathlib import Path

import numpy as np

from .. import catalogue


def run(name: str, shape: list[int], model: Path) -> None:
    """Save the clean data of the data set ``name``, in this shape."""
    np.save(model, catalogue.function(catalogue.dataset(name).model or "")(shape=tuple(shape)))
