"""Rank reduction: of the section itself (KL), and of each frequency's Hankel matrix (SSA)."""

import functools
import itertools
import math
from typing import Annotated

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.linalg.lapack import cheevx
from scipy.sparse import csr_array

from ...core.checks import Range
from ...core.threads import threads
from ..checks import Count, Fraction, Samples
from ..operators.patches import windows
from ..registry import Settings, denoiser
from .slices import Slices, filter_slices

Damping = Annotated[float, Range(0, 100)]
_ENTRIES = 2**15  # The matrices that are reduced at once have about this many entries in all.
_PARTIAL_FROM = 8  # From this size on, it is quicker to find only the eigenvectors that are kept.


@denoiser("section")
def kl(section: Samples, *, rank: Count = 20) -> Samples:
    """Karhunen-Loève (KL) filter: the truncated singular value decomposition of the section.

        output = Σₖ sₖ uₖ vₖᵀ,    k = 1 … rank

    Flat events have low rank whatever their amplitudes; dipping ones do not, so flatten them first.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    rank
        Singular values kept. With as many as the shorter axis, nothing changes.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        shorter axis.

    References
    ----------
    Jones, I. F. and Levy, S. (1987). Signal-to-noise ratio enhancement in multichannel seismic data
    via the Karhunen-Loeve transform. Geophysical Prospecting, 35, 12-32.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.flat_avo()
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.2, seed=1)
    >>> denoised = methods.kl(noisy, rank=2)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (-3, 9)
    """
    return _truncate(section.astype(np.float64), rank).astype(np.float32, order="C")


@denoiser("section")
def fx_ssa(
    section: Samples,
    *,
    rank: Count = 2,
    damping: Damping = 0.0,
    window_x: Count = 32,
    window_t: Count = 64,
    band_low: Fraction = 0.0,
    band_high: Fraction = 1.0,
) -> Samples:
    """f-x singular spectrum analysis (SSA), or Cadzow filtering, in overlapping windows.

    At one frequency, the Hankel matrix

        M[i, j] = S[i + j]

    of ``k`` straight events has rank ``k``, and noise raises it. The output averages each
    antidiagonal of the nearest matrix of the given rank. With ``damping``, it is damped rank
    reduction, as ``fxy_ssa`` describes.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    rank
        Singular values kept: the number of dips in a window.
    damping
        0 is none. Otherwise try 2 to 4; a smaller one removes more noise, and more signal.
    window_x
        Traces in a window. The cost of each grows as the cube of this.
    window_t
        Samples in a window. A window longer than its axis is the whole axis.
    band_low
        Lowest frequency kept, as a fraction of Nyquist. Those below are removed.
    band_high
        Highest frequency kept, as a fraction of Nyquist. Those above are removed.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        square of ``window_x``.

    References
    ----------
    Trickett, S. (2008). F-xy Cadzow noise suppression. CSPG CSEG CWLS Convention, 303-306.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fx_ssa(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 12)
    """
    reduce = functools.partial(_reduce_in_windows, sizes=[window_x], rank=rank, damping=damping)
    return filter_slices(reduce, section, window_t, band_low, band_high)


def _memory(shape: tuple[int, ...], settings: Settings) -> int:
    """Copies of the cube, and on each thread a window's matrices."""
    sizes = np.minimum(shape[:-1], [settings["window_y"], settings["window_x"]])
    entries = math.prod(int(n // 2 + 1) ** 2 for n in sizes)
    return 4 * 14 * math.prod(shape) + threads() * 64 * max(entries, _ENTRIES)


@denoiser("cube", memory=_memory)
def fxy_ssa(
    cube: Samples,
    *,
    rank: Count = 3,
    damping: Damping = 3.0,
    window_y: Count = 16,
    window_x: Count = 16,
    window_t: Count = 32,
    band_low: Fraction = 0.0,
    band_high: Fraction = 1.0,
) -> Samples:
    """f-x-y SSA, or damped rank reduction: ``fx_ssa`` with a block Hankel matrix over x and y.

    At one frequency, the matrix

        M[(i, k), (j, l)] = S[i + j, k + l]

    of ``N`` plane events has rank ``N``. Its first ``N`` singular values become

        σᵢ (1 - (σₙ₊₁ / σᵢ)ᴷ)

    where ``K`` is the damping, and the others become zero. The output averages the entries that
    belong to each trace.

    Parameters
    ----------
    cube
        A cube ``(ny, nx, nt)``.
    rank
        Singular values kept: the number of dips in a window.
    damping
        The exponent ``K``. A smaller one removes more noise, and more signal; 0 turns it off.
    window_y
        Lines in a window.
    window_x
        Traces in a window. The cost of a window grows as the cube of its traces times its lines.
    window_t
        Samples in a window. A window longer than its axis is the whole axis.
    band_low
        Lowest frequency kept, as a fraction of Nyquist. Those below are removed.
    band_high
        Highest frequency kept, as a fraction of Nyquist. Those above are removed.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples.

    References
    ----------
    Huang, W., Wang, R., Chen, Y., Li, H. and Gan, S. (2016). Damped multichannel singular spectrum
    analysis for 3D random noise attenuation. Geophysics, 81, V261-V270.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((16, 24, 64))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fxy_ssa(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 20)
    """
    sizes = [window_y, window_x]
    reduce = functools.partial(_reduce_in_windows, sizes=sizes, rank=rank, damping=damping)
    return filter_slices(reduce, cube, window_t, band_low, band_high)


def _reduce_in_windows(slices: Slices, sizes: list[int], rank: int, damping: float) -> Slices:
    """Reduce the rank of each frequency's Hankel matrix, in overlapping windows of traces."""
    axes = [windows(n, size) for n, size in zip(slices.shape[1:], sizes, strict=True)]
    shape = tuple(map(min, slices.shape[1:], sizes))
    traces, average = _hankel(shape)
    result, batch = np.zeros_like(slices), max(_ENTRIES // traces.size, 1)
    for first, *window in itertools.product(range(0, len(slices), batch), *axes):
        spans, tapers = zip(*window, strict=True)
        place = np.s_[first : first + batch, *spans]
        values = slices[place].reshape(-1, math.prod(shape))
        # Single precision is twice as fast, and enough once each slice has a peak of 1.
        peaks = np.abs(values).max(axis=1, keepdims=True) + np.finfo(float).tiny
        matrices = (values / peaks).astype(np.complex64).take(traces, axis=1)
        reduced = _truncate(matrices, rank, damping).reshape(len(values), -1)
        means = (average @ reduced.T).T * peaks
        result[place] += means.reshape(-1, *shape) * math.prod(np.ix_(*tapers))
    return result


@functools.lru_cache(maxsize=1)
def _hankel(shape: tuple[int, ...]) -> tuple[NDArray, csr_array]:
    """The trace that each entry of a window's matrix holds, and the mean over each trace's."""
    columns = [n // 2 + 1 for n in shape]
    numbers = np.arange(math.prod(shape)).reshape(shape)
    traces = sliding_window_view(numbers, columns).reshape(-1, math.prod(columns))
    flat = traces.ravel()
    weights = (1 / np.bincount(flat)[flat]).astype(np.float32)
    return traces, csr_array((weights, (flat, np.arange(flat.size))))


def _truncate(matrices: NDArray, rank: int, damping: float = 0) -> NDArray:
    """The nearest matrices of ``rank``, through the eigenvectors of the smaller Gram matrix."""
    if matrices.shape[-2] > matrices.shape[-1]:
        return _truncate(matrices.mT, rank, damping).mT
    if rank >= matrices.shape[-2]:
        return matrices
    squares, vectors = _strongest(matrices @ matrices.conj().mT, rank + 1)
    kept = vectors[..., 1:]
    parts = kept.conj().mT @ matrices
    if damping:
        ratios = squares[..., :1].clip(0) / squares[..., 1:].clip(np.finfo(squares.dtype).tiny)
        parts *= (1 - ratios ** (damping / 2))[..., None]
    return kept @ parts


def _strongest(grams: NDArray, count: int) -> tuple[NDArray, NDArray]:
    """The last ``count`` eigenvalues and eigenvectors of Hermitian matrices, in rising order."""
    size = grams.shape[-1]
    if grams.ndim == 2 or size < _PARTIAL_FROM:
        values, vectors = np.linalg.eigh(grams)
        return values[..., -count:], vectors[..., -count:]
    found = [cheevx(gram, range="I", il=size - count + 1, iu=size) for gram in grams]
    return np.array([each[0][:count] for each in found]), np.array([each[1] for each in found])
