"""How good a method's result is, with or without clean data."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import rms
from ..methods.metrics.snr import snr
from ..methods.metrics.sure import MeasuredNoise, estimated_error
from ..methods.registry import Method, Settings
from .filtering import Filter
from .lost_signal import LostSignal

_PROBE_SCALE = 0.1  # The probe's rms is this share of the noise's.


@dataclass(frozen=True)
class Scored:
    """One method's run. ``score`` is its SNR in dB, or else its estimated error in per cent."""

    method: str
    settings: Settings
    denoised: NDArray = field(repr=False)
    score: float
    score_text: str
    removed: float  # The rms of what was removed, as a share of the input's.
    loses_signal: bool = False  # A run of it would warn that what it removed looks like signal.

    @property
    def removed_text(self) -> str:
        """How much it removed, in words."""
        text = f"removed {100 * self.removed**2:.1f}% of the energy"
        return f"{text}, some of it signal" if self.loses_signal else text


def score_method(method: Method, recorded: NDArray, truth: NDArray | MeasuredNoise) -> Scored:
    """Run ``method`` at its defaults, and score it on the live traces.

    ``truth`` is the clean data, or else the noise.
    """
    chosen = Filter(method, {})
    chosen = chosen.resolved(chosen.array_panel(recorded))
    denoised, noisy = chosen.on_array(recorded), np.ma.filled(recorded, 0)
    live = noisy.any(axis=-1)
    removed, lost = (noisy - denoised)[live], LostSignal()
    lost.look(np.arange(len(removed)), noisy[live], removed)
    if isinstance(truth, MeasuredNoise):
        probed = chosen.on_array(recorded + _PROBE_SCALE * truth.probe)
        noise = MeasuredNoise(*(part[live] for part in truth))
        score = estimated_error(removed, noise, (probed - denoised)[live] / _PROBE_SCALE)
        text = f"error {score:.1f}%"
    else:
        score = snr(truth[live], denoised[live])
        text = f"SNR {score:.2f} dB"
    share = rms(removed) / rms(noisy[live])
    return Scored(method.name, chosen.settings, denoised, score, text, share, bool(lost.losses))
