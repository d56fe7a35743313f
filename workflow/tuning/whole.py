"""Check the settings that were tuned on a part of a cube, once, on the whole cube."""

import numpy as np

from ...methods.metrics.snr import snr
from ...methods.registry import lookup
from .. import catalogue, layout
from ..schema import WholeCube
from ..steps.noise import add_noise
from . import record
from .freedoms import filtered


def run() -> None:
    """Record each check that is missing. It uses the paper's own draw of the noise."""
    for data, name in catalogue.searched():
        dataset, tuned = catalogue.dataset(data), record.read(data, name)
        if not (dataset.tuned_on and dataset.noise and tuned) or tuned.whole_cube:
            continue
        clean, noisy = add_noise(dataset.noise, np.load(layout.path(layout.MODEL, name=data)))
        method = lookup(name)
        found = WholeCube(
            tuned=round(snr(clean, filtered(method, noisy, tuned)), 2),
            defaults=round(snr(clean, method(noisy)), 2),
        )
        record.write(data, name, tuned.model_copy(update={"whole_cube": found}))
        print(f"{data}/{name}: {found}", flush=True)
