"""The adaptive filters' taps, taken from the method itself."""

import numpy as np
from numpy.typing import NDArray

from ...methods.rna.taps import tx_taps


def layout(length_t: int, reach: int) -> dict[str, NDArray]:
    """The causal and noncausal t-x taps ``(dx, dt)``, and the t-x-y taps ``(dy, dx, dt)``."""
    return {
        "causal": np.array(tx_taps(length_t, reach, causal=True))[:, 1:],
        "noncausal": np.array(tx_taps(length_t, reach))[:, 1:],
        "cube": np.array(tx_taps(length_t, reach, reach)),
    }
