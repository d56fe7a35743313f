"""What the streaming filters' settings share: the weights, the level of the data, and limits."""

import math

import numpy as np

from ..checks import InputError, Samples

# The samples' peak is near 1 to within 2²⁰. Beyond these bounds λ acts as zero or as infinity
# does, and within them no step of the update leaves float32.
_LAMBDA_BOUNDS = (2.0**-40, 2.0**50)

_MOST_TAPS = 1024


def damping_and_shares(*lambdas: float) -> tuple[np.float32, ...]:
    """``λ² = Σ λᵢ²``, then each ``λᵢ² / λ²``. Where every λ is zero, so is every share."""
    largest = max(lambdas) or 1.0
    squares = [(value / largest) ** 2 for value in lambdas]
    shares = (np.float32(square / (sum(squares) or 1.0)) for square in squares)
    return np.float32(np.clip(math.hypot(*lambdas), *_LAMBDA_BOUNDS) ** 2), *shares


def trace_energy(samples: Samples) -> float:
    """The median of ``Σ d²`` over the live traces. By Parseval it is also a trace's mean ``|S|²``.

    Dead traces and a few wild ones do not move it, and a sample of a survey's lines gives nearly
    the value of the whole.
    """
    energies = np.vecdot(samples, samples)
    live = energies[energies > 0]
    return float(np.median(live)) if live.size else 0.0


def check_taps(taps: int, names: str) -> None:
    """Refuse a filter with no taps, or so many that a line of filters would swamp the memory."""
    if not 1 <= taps <= _MOST_TAPS:
        raise InputError(f"the filter has {taps} taps; choose {names} to give 1 to {_MOST_TAPS}")
