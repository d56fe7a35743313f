"""The default denoiser, which needs no settings.

Its output is its input less random noise. ``preparation.py`` sets aside what is neither signal nor
random noise, ``estimate.py`` finds the signal, and the difference is the noise. Four stages then
take care that no signal goes with it: ``amplitudes.py``, ``detail.py``, ``bound.py`` and
``quiet.py``.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.checks import Range
from ...core.parts import by_traces
from ..checks import Samples
from ..findings import Findings, merged
from ..registry import Settings, denoiser, lookup
from .amplitudes import with_true_amplitudes
from .bound import bounded
from .detail import with_detail
from .estimate import finished, strengthened
from .frames import frame_step
from .holes import Recorded, with_holes_marked
from .noise.white import FEWEST_TRACES
from .preparation import Part, prepare
from .quiet import subtracted
from .transient import passing_events

_STRONGEST = 100
_COPIES, _SECTION_COPIES = 15, 18  # A run in which every stage acts holds so many of the data.


class _Separated(NamedTuple):
    """What to remove from a cube, a ``fill`` for its holes, its period, and what was found."""

    removed: Samples
    fill: Part
    period: float
    findings: Findings


def _working_bytes(shape: tuple[int, ...], _: Settings) -> int:
    return 4 * math.prod(shape) * (_SECTION_COPIES if len(shape) == 2 else _COPIES)


@denoiser("either", memory=_working_bytes, holes=True, tunable=False, margin=8)
def auto(
    data: Samples,
    *,
    strength: Annotated[float, Range(0, _STRONGEST)] = 1.0,
    interpolate: bool = False,
    outliers: bool = False,
    hum: bool = False,
    bias: bool = False,
    transient: bool = False,
) -> tuple[Samples, Findings]:
    """Dip-steered f-k shrinkage, which measures the noise for itself.

    The output is the input less random noise. Outliers, hum, bias, statics and uneven gains are set
    aside while the filter runs, so that they spoil no neighbour, and then they go back. Ask for a
    repair by name to have it removed; ``diagnose`` says which repairs would find something.

    The power ``N`` of the noise is measured by wavenumber, frequency, time and place. A pass in
    straight f-k windows gives a pilot. Each later pass steers its windows along the slopes of the
    one before, and scales every coefficient ``D`` by::

        q / (1 + q),    q = (|P|² / N + 0.01) ⟨|D|² / N⟩ / (0.62 ln n)

    where ``P`` is the pilot's coefficient, ``⟨ ⟩`` a mean over neighbouring frequencies, and ``n``
    the number of coefficients in a window. ``methods/fk/windows/plain.py`` has one pass in NumPy.

    Whatever was removed is given back if a few traces share it, if it is a copy of the signal, or
    if it is louder than the noise that lasts through the record. No change is made that would make
    a quiet part of the input loud. Dead traces, mutes and masked samples are holes, which stay as
    they are. Data of under four live traces comes back unchanged.

    The pilot and its Wiener gain are those of Ghael et al. (1997), and the windows are weighted as
    by Dabov et al. (2007). The level ``ln n`` is Donoho and Johnstone's (1994). Windows of several
    kinds are blended by Stein's (1981) estimate of their error. Gaps are filled by iteration, as by
    Abma and Kabir (2006). The test for a copy of the signal is Chen and Fomel's (2015).

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``. It may be a masked array.
    strength
        How much to take. Up to 1, it is the share of what the default takes. From 2 to 20 it also
        takes more and more of whatever is weak beside the local reflectors, which may be signal.
    interpolate
        Fill dead traces with signal, in gaps of up to 24 traces.
    outliers
        Also remove spikes, bursts, very noisy traces, swell and traffic noise. A loud arrival that
        is unlike its neighbours can be mistaken for these, so look at what was removed.
    hum
        Also remove steady lines, such as those of the mains and of machines.
    bias
        Also remove the constant level at which each trace rests.
    transient
        For fibre (DAS) and microseismic records: the signal is passing events, so whatever lasts
        is noise, common mode included. Outliers, hum and bias go too. It would take a stack's
        layers.

    Returns
    -------
    ndarray
        The denoised data, in the input's shape. The cost is in proportion to the samples.

    References
    ----------
    Abma, R. and Kabir, N. (2006). 3D interpolation of irregular data with a POCS algorithm.
    Geophysics, 71, E91-E97.

    Chen, Y. and Fomel, S. (2015). Random noise attenuation using local signal-and-noise
    orthogonalization. Geophysics, 80, WD1-WD9.

    Dabov, K., Foi, A., Katkovnik, V. and Egiazarian, K. (2007). Image denoising by sparse 3-D
    transform-domain collaborative filtering. IEEE Transactions on Image Processing, 16, 2080-2095.

    Donoho, D. L. and Johnstone, I. M. (1994). Ideal spatial adaptation by wavelet shrinkage.
    Biometrika, 81, 425-455.

    Ghael, S. P., Sayeed, A. M. and Baraniuk, R. G. (1997). Improved wavelet denoising via empirical
    Wiener filtering. Proceedings of SPIE, 3169, 389-399.

    Stein, C. M. (1981). Estimation of the mean of a multivariate normal distribution. The Annals of
    Statistics, 9, 1135-1151.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> denoised = methods.auto(noisy)
    >>> round(methods.snr(clean, noisy)), round(methods.snr(clean, denoised))
    (6, 19)
    >>> noisy[20:23] = 0
    >>> round(methods.snr(clean, methods.auto(noisy, interpolate=True)))
    19
    """
    is_section = data.ndim == 2 or 1 in data.shape[:2]
    record = with_holes_marked(data.reshape(1, -1, data.shape[-1]) if is_section else data)
    if np.count_nonzero(record.live.any(axis=-1)) < FEWEST_TRACES:
        return np.where(np.isnan(data), 0, data), Findings()

    if transient:
        removed, fill, period, findings = _lasting_noise(record, strength)
    else:
        removed, fill, period, findings = _random_noise(
            record, strength, interpolate, outliers=outliers, hum=hum, bias=bias
        )
    if strength < 1 or not record.live.all():
        removed = removed * record.live * np.float32(min(strength, 1))
    result = subtracted(record.cube, removed, frame_step(data.shape[-1], period))

    if interpolate:
        np.copyto(result, fill, where=record.fillable())
    if record.corrupt is not None:
        is_repaired = strength > 0 and (outliers or transient)
        np.copyto(result, fill if is_repaired else np.inf, where=record.corrupt)
        findings = merged([findings, Findings(np.flatnonzero(record.corrupt.any(axis=-1)))])
    return result.reshape(data.shape), findings


def _random_noise(
    record: Recorded, strength: float, interpolate: bool, *, outliers: bool, hum: bool, bias: bool
) -> _Separated:
    """The noise that does not line up from trace to trace, and the repairs that were asked for."""
    prepared = prepare(record.cube, record.known, interpolate)
    draft = prepared.draft
    signal, repaired, target = finished(draft)
    signal = with_true_amplitudes(repaired.data, signal, draft.period)
    signal = with_detail(repaired.data, signal, draft.live, draft.period)
    noise = by_traces(
        lambda own, kept, live: (own - kept) * live, repaired.data, signal, draft.live
    )

    # The noise is judged against the data without its steady parts, whose leakage would hide it.
    noise = bounded(noise, draft.cube, draft.frames, repaired.filtered(draft.frames))
    if strength > 1:
        signal = np.where(draft.live, repaired.data - noise, signal)
        signal = strengthened(draft, target, signal, strength - 1)
        noise = (repaired.data - signal) * draft.live

    removed = prepared.as_recorded(noise)
    if outliers:
        others = (draft.cube - repaired.data) * draft.live
        others += prepared.traffic
        removed += prepared.as_recorded(others)
        removed += prepared.spikes
    if hum:
        removed += prepared.hum
    if bias:
        removed += prepared.bias

    fill: Part = 0
    if interpolate or record.corrupt is not None:
        fill = prepared.as_recorded(signal) + (0 if bias else _usual(prepared.bias, record))
    findings = merged([prepared.findings, Findings(np.flatnonzero(repaired.traces))])
    return _Separated(removed, fill, draft.period, findings)


def _lasting_noise(record: Recorded, strength: float) -> _Separated:
    """Everything but the passing events."""
    events, bad, period = passing_events(record.cube, record.known, max(strength, 1))
    return _Separated(record.cube - events, events, period, Findings(np.flatnonzero(bad)))


def _usual(levels: Part, record: Recorded) -> float:
    """The median level of the live traces."""
    live = record.live.any(axis=-1, keepdims=True)
    return float(np.median(np.broadcast_to(levels, live.shape)[live]))


def diagnose(data: ArrayLike) -> Findings:
    """What ``auto`` finds in some data beside random noise, and leaves there by default.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``. It may be a masked array.

    Returns
    -------
    Findings
        The traces that have each kind of fault, and the frequencies of any hum. It takes as long as
        a run of ``auto``.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> noisy = synthetics.layered((60, 120)) + synthetics.gaussian_noise((60, 120), 0.5, seed=1)
    >>> noisy[17, 40] += 50
    >>> methods.diagnose(noisy).outliers.tolist()
    [17]
    """
    return lookup(auto).with_findings(data)[1]
