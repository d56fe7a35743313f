"""The forms of the f-x-y filter that its paper describes but does not run.

They are a path that restarts on each line, and weights that vary with place and frequency. This
kernel takes one sample at a time, so the tuned one needs no branch for them.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import kernel
from ..operators.spectrum import padded_length, to_spectrum, to_time
from ._fx_layout import mirrored
from ._settings import damping_and_shares

_FAINTEST = 1e-6  # A power counts as at least this share of the mean, so that λ stays finite.


def stream_variant(
    read: Callable[[int], Samples],
    shape: tuple[int, ...],
    sources: list[int],
    reach: tuple[int, int],
    lambdas: tuple[float, float, float],
    snake: bool,
    variation: float,
) -> Iterator[Samples]:
    """Filter the lines ``sources``, of which the first and last ``reach[0]`` are only margins."""
    (reach_y, reach_x), (_, nx, nt) = reach, shape
    nf, height = padded_length(nt) // 2 + 1, 2 * reach_y + 1
    columns = mirrored(-reach_x, nx + reach_x, nx)
    filters = np.zeros((nx, nf, height * (2 * reach_x + 1) - 1), np.complex64)
    previous = np.zeros_like(filters[0])
    damping, *shares = damping_and_shares(*lambdas)
    window: list[NDArray] = []
    for count, source in enumerate(sources, start=1):
        window = [*window, to_spectrum(read(source))[columns]][-height:]
        if count >= height:
            lines, signal = np.array(window), np.empty((nx, nf), np.complex64)
            if not snake:
                previous[:] = 0
            backwards = snake and (count - height) % 2 == 1
            local = damping * _relative_power(lines, reach_x) ** np.float32(variation)
            _filter_line(lines, filters, previous, local, np.array(shares), backwards, signal)
            yield to_time(signal, nt)


def _relative_power(lines: NDArray, reach_x: int) -> Samples:
    """The mean power in each sample's rectangle, as a share of its mean over the line."""
    across_lines = np.mean(np.abs(lines) ** 2, axis=0)
    power = np.lib.stride_tricks.sliding_window_view(across_lines, 2 * reach_x + 1, 0).mean(-1)
    return np.maximum(power / (power.mean() or 1), _FAINTEST)


@kernel
def _filter_line(
    lines: NDArray,
    filters: NDArray,
    previous: NDArray,
    damping: Samples,
    shares: Samples,
    backwards: bool,
    signal: NDArray,
) -> None:
    """Eq. 14-16 along one line. ``filters`` holds the line before, and is replaced as it goes."""
    (nx, nf, taps), height = filters.shape, len(lines)
    width = (taps + 1) // height
    s, a = np.empty(taps, np.complex64), np.empty(taps, np.complex64)
    for step in range(nx):
        x = nx - 1 - step if backwards else step
        a[:] = 0  # This is the filter one bin lower, and there is none below 0 Hz.
        for f in range(nf):
            k = 0
            for j in range(height):
                for i in range(width):
                    if j != height // 2 or i != width // 2:
                        s[k] = lines[j, x + i, f]
                        k += 1
            d = error = lines[height // 2, x + width // 2, f]
            power = damping[x, f]
            for k in range(taps):
                a[k] = shares[0] * a[k] + shares[1] * previous[f, k] + shares[2] * filters[x, f, k]
                error -= s[k] * a[k]
                power += s[k].real ** 2 + s[k].imag ** 2
            gain = error * (np.float32(1) / power)
            for k in range(taps):
                a[k] += gain * s[k].conjugate()
                filters[x, f, k] = previous[f, k] = a[k]
            signal[x, f] = d - damping[x, f] * gain
