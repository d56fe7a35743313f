"""Stationary t-x prediction filtering."""

import itertools

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..checks import Count, Fraction, Samples
from ..operators.patches import windows
from ..registry import denoiser
from .wiener import check_taps, fit, sides


@denoiser("section", forms=("own_trace",))
def tx_pf(
    section: Samples,
    *,
    length_t: Count = 7,
    reach_x: Count = 4,
    window_t: Count = 32,
    window_x: Count = 32,
    prewhitening: Fraction = 0.001,
    own_trace: bool = False,
) -> Samples:
    """Stationary t-x prediction filter (PF): one least-squares filter for each patch.

    The filter ``B`` predicts a sample from the traces before it, by minimising

        Σₜₓ (S(t, x) - Σᵢⱼ Bᵢⱼ S(t - i, x - j))²,    j = 1 … reach_x

    over ``length_t`` time shifts ``i`` around zero (Liu et al. 2015, eq. 2). Turned half round, the
    same filter predicts straight events from the traces after. It is fitted to both directions,
    and the output is the mean of the two predictions, or near an edge the one that exists.

    Parameters
    ----------
    section
        A section ``(nx, nt)``, or a cube, which is filtered line by line.
    length_t
        Taps along time, in samples: about twice the steepest slope, plus one, or more.
    reach_x
        Traces used on each side. At most half the traces are used.
    window_t
        Samples in a patch. A window longer than its axis is the whole axis.
    window_x
        Traces in a patch. Each sample of one patch takes 16 bytes for each tap.
    prewhitening
        Fraction of the power added to the diagonal of the normal equations.
    own_trace
        Also use the ``length_t // 2`` samples on one side in the predicted trace, as a
        prediction-error filter does. Noise that is smooth in time is then predicted too.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples times the
        square of the taps.

    References
    ----------
    Abma, R. and Claerbout, J. (1995). Lateral prediction for noise attenuation by t-x and f-x
    techniques. Geophysics, 60, 1887-1896.

    Liu, Y., Liu, N. and Liu, C. (2015). Adaptive prediction filtering in t-x-y domain for random
    noise attenuation using regularized nonstationary autoregression. Geophysics, 80, V13-V21.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.tx_pf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 15)
    """
    nx, nt = section.shape
    reach, length = min(reach_x, nx // 2), min(length_t, 2 * nt - 1)
    if reach == 0:
        return section.copy()
    check_taps(reach * length, "length_t or reach_x")
    half = length // 2
    padded = np.pad(section.astype(np.float64), ((reach, reach), (half, half)))
    around = sliding_window_view(padded, (2 * reach + 1, 2 * half + 1))
    before = around[..., :reach, :length]
    after = around[..., ::-1, ::-1][..., :reach, :length]
    above, below = around[..., reach, :half], around[..., reach, :half:-1]
    exists = sides(nx, reach)
    result = np.zeros_like(section)
    patches = itertools.product(windows(nx, window_x), windows(nt, window_t))
    for (xs, taper_x), (ts, taper_t) in patches:
        used = exists[:, xs]
        neighbours = np.stack([before[xs, ts], after[xs, ts]])
        if own_trace:
            own = np.stack([above[xs, ts], below[xs, ts]])
            neighbours = np.concatenate([neighbours.reshape(*own.shape[:3], -1), own], axis=-1)
        neighbours[~used] = 0
        targets = np.stack([section[xs, ts]] * 2)
        both = fit(neighbours.reshape(targets.size, -1), targets.ravel(), prewhitening)
        weights = np.outer(taper_x / used.sum(axis=0), taper_t)
        result[xs, ts] += both.reshape(targets.shape).sum(axis=0) * weights
    return result
