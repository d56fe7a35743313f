"""The kernels of the f-x and f-x-y filters.

**Taps lie in the vector lanes.** For one frequency, a *panel* interleaves the ``height`` lines that
the filter spans: trace by trace, line by line within a trace, real part then imaginary. A trace's
whole rectangle of neighbours is then one run of floats, and ``mask`` zeroes those that are not
taps. Moving the panel down by one complex number drops its oldest line and makes room for the next.

**A complex step is two real ones.** Filters are stored conjugated, in the order of that run. With
``t = -i s``, the real and imaginary parts of ``s·a`` are the real dot products of the stored filter
with ``s`` and with ``t``, and the update adds ``Re g · s + Im g · t``.

**Frequencies go in strips.** Each step waits for the one before it on the path and the one a bin
lower, so a strip of ``STRIP`` frequencies is swept along diagonals, whose steps are independent and
overlap in the processor. A strip's filters are indexed (trace, row, tap), and each overwrites its
y neighbour. Row 0 is lent by the strip below, through ``edge``.
"""

import numpy as np
from numpy.typing import NDArray

from ..checks import Samples
from ..jit import kernel
from ._lanes import LANES, load, quarter_turn, spread, store, total

STRIP = 8

Spectra = NDArray[np.complex64]
Weights = tuple[np.float32, ...]  # λ², then the shares of the f, x and y neighbours


@kernel
def filter_line(
    spectrum: Spectra,
    traces: NDArray[np.intp],
    panels: Samples,
    filters: Samples,
    edge: Samples,
    mask: Samples,
    weights: Weights,
    forecast: bool,
) -> None:
    """Replace one line's ``spectrum`` with its f-x prediction. The rest is scratch or settings."""
    centre = 2 * (len(traces) - len(spectrum))
    edge[:] = 0
    for low in range(0, spectrum.shape[1], STRIP):
        strip = spectrum[:, low : low + STRIP]
        filters[: (STRIP + 1) * len(mask)] = 0
        _admit(strip, traces, panels, 1)
        _sweep(strip, panels, filters, edge, mask, 1, centre, False, weights, forecast)


@kernel
def filter_band(
    spectra: Spectra,
    first_line: int,
    strips: tuple[int, int],
    traces: NDArray[np.intp],
    panels: Samples,
    filters: Samples,
    edges: Samples,
    mask: Samples,
    reach_y: int,
    weights: Weights,
    forecast: bool,
) -> None:
    """Take a few more lines into a range of ``strips``, and advance their f-x-y filters.

    Each line of ``spectra`` is replaced with the prediction of the line ``reach_y`` before it. The
    first of those is ``first_line`` on the path; while that is negative, the panels are filling.
    """
    height = 2 * reach_y + 1
    centre = (len(traces) - spectra.shape[1]) * height + 2 * reach_y
    for index in range(strips[0], strips[1]):
        for line in range(len(spectra)):
            strip = spectra[line, :, index * STRIP : (index + 1) * STRIP]
            _admit(strip, traces, panels[index], height)
            if first_line + line >= 0:
                backward = (first_line + line) % 2 == 1
                _sweep(
                    strip,
                    panels[index],
                    filters[index],
                    edges[line],
                    mask,
                    height,
                    centre,
                    backward,
                    weights,
                    forecast,
                )


@kernel
def _admit(strip: Spectra, traces: NDArray[np.intp], panels: Samples, height: int) -> None:
    """Make ``strip`` the panels' newest line. ``traces`` lists its traces with mirrored edges."""
    if height > 1:
        for at in range(0, len(panels) - LANES, LANES):
            store(panels, at, load(panels, at + 2))
    pitch = len(panels) // STRIP
    for place, trace in enumerate(traces):
        newest = 2 * (place * height + height - 1)
        for row in range(strip.shape[1]):
            panels[row * pitch + newest] = strip[trace, row].real
            panels[row * pitch + newest + 1] = strip[trace, row].imag


@kernel
def _sweep(
    strip: Spectra,
    panels: Samples,
    filters: Samples,
    edge: Samples,
    mask: Samples,
    height: int,
    centre: int,
    backward: bool,
    weights: Weights,
    forecast: bool,
) -> None:
    """Run a strip's filters along one line, and write their predictions to ``strip``."""
    nx, rows = strip.shape
    size, pitch = len(mask), len(panels) // STRIP
    column = (STRIP + 1) * size
    start, way = (nx - 1, -1) if backward else (0, 1)
    damping = weights[0]
    gains = np.empty(STRIP, np.complex64)
    for diagonal in range(nx + rows - 1):
        first, stop = max(0, diagonal - nx + 1), min(rows, diagonal + 1)
        if first == 0:
            x = start + way * diagonal
            _copy(edge, x * size, filters, x * column, size)
        for row in range(first, stop):
            x = start + way * (diagonal - row)
            run, own = row * pitch + 2 * height * x, x * column + (row + 1) * size
            before = own if x == start else own - way * column
            guess, energy = _predict(panels, run, mask, filters, own, before, weights)
            d = np.complex64(complex(panels[run + centre], panels[run + centre + 1]))
            error, scale = d - guess, np.float32(1) / (damping + energy)
            gains[row] = complex(error.real * scale, error.imag * scale)
            kept = damping * scale
            strip[x, row] = guess if forecast else d - complex(error.real * kept, error.imag * kept)
        for row in range(first, stop):
            x = start + way * (diagonal - row)
            run, own = row * pitch + 2 * height * x, x * column + (row + 1) * size
            _update(panels, run, mask, filters, own, gains[row])
        if stop == rows:
            x = start + way * (diagonal - rows + 1)
            _copy(filters, x * column + rows * size, edge, x * size, size)


@kernel
def _predict(
    panels: Samples,
    run: int,
    mask: Samples,
    filters: Samples,
    own: int,
    before: int,
    weights: Weights,
) -> tuple[complex, np.float32]:
    """Overwrite the filter at ``own`` with the prior ``ā``, and return ``s·ā`` and ``|s|²``."""
    share_f, share_x, share_y = spread(weights[1]), spread(weights[2]), spread(weights[3])
    real = imaginary = energy = spread(0)
    for tap in range(0, len(mask), LANES):
        prior = (
            share_y * load(filters, own + tap)
            + share_x * load(filters, before + tap)
            + share_f * load(filters, own - len(mask) + tap)
        )
        store(filters, own + tap, prior)
        s = load(panels, run + tap) * load(mask, tap)
        real = real + s * prior
        imaginary = imaginary + quarter_turn(s) * prior
        energy = energy + s * s
    return complex(total(real), total(imaginary)), total(energy)


@kernel
def _update(
    panels: Samples, run: int, mask: Samples, filters: Samples, own: int, g: np.complex64
) -> None:
    """``a = ā + g conj(s)``, for the filter at ``own``."""
    real, imaginary = spread(g.real), spread(g.imag)
    for tap in range(0, len(mask), LANES):
        s = load(panels, run + tap) * load(mask, tap)
        store(filters, own + tap, load(filters, own + tap) + real * s + imaginary * quarter_turn(s))


@kernel
def _copy(source: Samples, start: int, target: Samples, to: int, size: int) -> None:
    for tap in range(0, size, LANES):
        store(target, to + tap, load(source, start + tap))
