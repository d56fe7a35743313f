"""Choose a method's settings from the noisy data alone."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core.checks import finite_peak
from ...core.errors import InputError
from ..fk.automatic import auto
from ..registry import Method, Settings, lookup, unmasked
from .search import search

_SAMPLE_SIZE = 600_000  # samples
_FEWEST_ACROSS = 16  # A sample keeps this many traces or lines, however long they are.


def tune(method: str | Callable[..., NDArray], data: ArrayLike, /, **fixed: Any) -> Settings:
    """Choose a method's settings from the noisy data alone, and return them all.

    ``auto``'s estimate stands in for the clean data: the settings are those, among 40 runs of the
    method, whose result comes closest to it. Large data is tuned on a block of whole traces, of
    about 600,000 samples. Use the result as in ``fxy_spf(data, **tune(fxy_spf, data))``.

    Parameters
    ----------
    method
        A denoiser, or its name.
    data
        The noisy section ``(nx, nt)`` or cube ``(ny, nx, nt)``.
    **fixed
        Settings to keep as given.

    Returns
    -------
    dict
        Every setting of the method, by name. For ``auto`` itself, only those that were given.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.sigmoid()
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 8e-4, seed=1)
    >>> settings = methods.tune("fx_spf", noisy, length_x=4)
    >>> round(methods.snr(clean, methods.fx_spf(noisy, **settings)))
    10
    """
    found, array = lookup(method), unmasked(data)
    if array.ndim not in (2, 3) or not (found.settings and found.tunable):
        return {
            name: value for name, value in found.resolve(array, **fixed).items() if name in fixed
        }
    finite_peak(array)
    return tune_filled(found, array, array, fixed)


def tune_filled(
    method: Method,
    filled: NDArray,
    recorded: NDArray,
    fixed: Settings,
    memory: float = math.inf,
    check: Callable[[Settings], None] = lambda _: None,
) -> Settings:
    """``tune`` for a method that sees its holes ``filled``. The noise is measured without them.

    Each run keeps to ``memory`` bytes. The sample shrinks until the defaults take half of that, so
    that larger settings can be tried too. Those for which ``check`` raises ``InputError`` are not.
    """
    block = sample_block(method, recorded)
    shape = recorded[block].shape
    needed = max(2 * method.working_bytes(shape, fixed), lookup(auto).working_bytes(shape, {}))
    if needed > memory:
        block = sample_block(method, recorded, int(math.prod(shape) * memory / needed))
    sample = np.ascontiguousarray(filled[block])
    method.resolve(sample, **fixed)  # Bad settings are refused before the long part.
    # At one scale, auto rounds alike whatever the units, and so a close choice falls the same way.
    exponent = math.frexp(finite_peak(unmasked(recorded[block])))[1]
    estimate, findings = lookup(auto).with_findings(np.ldexp(recorded[block], -exponent))
    reference = np.ldexp(unmasked(estimate), exponent)
    # Outliers stay in that estimate, and no method should be tuned to keep them.
    sound = np.asarray(reference.any(axis=-1))
    sound.flat[findings.outliers] = False
    room = max(memory, method.working_bytes(sample.shape, fixed))

    def fits(settings: Settings) -> None:
        if method.working_bytes(sample.shape, settings) > room:
            raise InputError(f"{method.name} does not fit in memory with these settings")
        check(settings)

    return search(
        method, sample, reference, fixed, scored=sound if sound.any() else ..., check=fits
    )


def sample_block(method: Method, data: NDArray, samples: int = _SAMPLE_SIZE) -> tuple[slice, ...]:
    """Where to tune: the most central block of whole traces that is about as live as any.

    A method that works line by line keeps whole lines if it can, since the best rank or number of
    terms depends on their length.
    """
    *across, nt = data.shape
    traces = max(samples // nt, _FEWEST_ACROSS ** len(across))
    if len(across) == 1 or method.line_by_line:
        nx = min(across[-1], traces)
    else:
        nx = min(across[1], max(math.isqrt(traces), traces // across[0]))
    size = (min(across[0], traces // nx), nx)[-len(across) :]
    blocks = list(itertools.product(*map(_spans, across, size)))
    live = np.asarray(unmasked(data).any(axis=-1))
    shares = np.array([live[block].mean() for block in blocks])
    return blocks[int(np.argmax(shares >= 0.8 * shares.max()))]


def _spans(length: int, size: int) -> list[slice]:
    """Places for a block along one axis, from the middle outwards."""
    starts = np.linspace(0, length - size, 2 * math.ceil(length / size) + 1).round().astype(int)
    ordered = sorted(starts.tolist(), key=lambda start: abs(2 * start + size - length))
    return [slice(start, start + size) for start in ordered]
