"""The f-x streaming prediction filter."""

import numpy as np

from ...core.threads import in_parallel, threads
from ..checks import Amplitude, Count, Samples
from ..operators.spectrum import to_spectrum, to_time
from ..registry import Settings, denoiser
from ._fx_kernels import filter_line
from ._fx_layout import new_edges, new_groups, new_layout
from ._settings import check_taps, default_lambda, noise_energy


def _defaults(samples: Samples, settings: Settings) -> Settings:
    lambda_x = settings["lambda_x"]
    if lambda_x is None:
        lambda_x = default_lambda(settings["length_x"], noise_energy(samples))
    return {"lambda_f": 0.4 * lambda_x, "lambda_x": lambda_x}


@denoiser("lines", _defaults)
def fx_spf(
    data: Samples,
    *,
    length_x: Count = 4,
    lambda_f: Amplitude | None = None,
    lambda_x: Amplitude | None = None,
) -> Samples:
    """f-x streaming prediction filter (SPF): predict each trace from those before it, in one pass.

    At each frequency, the sample ``d`` is predicted from its neighbours ``s`` by a filter that
    stays close to ``ā``, the λ²-weighted mean of the filters one trace back and one bin lower::

        a = ā + conj(s) (d - s·ā) / (λ² + |s|²),    λ² = λf² + λx²,    output = s·a

    A larger λ removes more noise, and more signal. The λs are in the units of the unnormalised
    spectrum. A cube is filtered line by line. This is eq. 2 of Liu and Zheng (2022).

    ``fx_spf``, in ``methods/streaming/plain.py``, is the same method in plain NumPy.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``.
    length_x
        How many earlier traces predict each trace.
    lambda_f
        How firmly the filter is tied to the one a frequency bin lower. By default 0.4 λx.
    lambda_x
        How firmly the filter is tied to the one a trace back. By default three times the
        ``|s|`` of the noise, which is estimated from the differences between traces.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is one pass, in proportion to the samples
        times the taps.

    References
    ----------
    Liu, Y. and Zheng, Z. (2022). Noniterative f-x-y streaming prediction filtering for random noise
    attenuation on seismic data. IEEE Transactions on Geoscience and Remote Sensing, 60, 1-9.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.fx_spf(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 13)
    """
    assert lambda_f is not None
    assert lambda_x is not None
    check_taps(length_x, "length_x")
    ny, nx, nt = data.shape
    taps = np.ones((length_x, 1), bool)
    layout = new_layout(nx, taps, (length_x, 0), (lambda_f, lambda_x, 0))
    signal = np.empty_like(data)

    def filter_lines(share: range) -> None:
        (buffers,), (filters,) = new_groups(1, nx, layout)
        (edge,) = new_edges(1, nx, layout)
        for y in share:
            spectrum = to_spectrum(data[y])
            filter_line(spectrum, layout, buffers, filters, edge)
            signal[y] = to_time(spectrum, nt)

    workers = min(ny, threads())
    in_parallel(filter_lines, [range(first, ny, workers) for first in range(workers)])
    return signal
