"""A pilot that no single trace can bend to its own static or its own noise."""

import numpy as np

from ....core.arrays import Samples
from .. import sampling
from ..windows._shrinkage_kernels import SOFT_THRESHOLD
from ..windows.layout import Slopes, Windows, stretched
from ..windows.shrinkage import shrink, uniform_noise
from ..windows.slopes import phase_slopes

_WINDOW = 32, 32
_OVERLAP, _CUBE_OVERLAP = 3, 1.5
_SLOPE_RADIUS = 6  # Slopes are averaged under a Gaussian of so many traces.


def stiff_pilot(cube: Samples, period: float) -> Samples:
    """The events that dominate their windows. All of a window's mean power counts as noise."""
    factor = sampling.decimation_for(period)
    data, period = sampling.decimated(cube, factor), period / factor
    size, noise = stretched(_WINDOW, period / sampling.PERIOD), uniform_noise(0)._replace(own=1.0)

    def thresholded(slopes: Slopes | None) -> Samples:
        windows = Windows(data.shape, size, _OVERLAP if len(data) == 1 else _CUBE_OVERLAP, slopes)
        return shrink(data, [windows], noise, SOFT_THRESHOLD).estimate

    slopes = phase_slopes(thresholded(None), period, _SLOPE_RADIUS)
    return sampling.merged(thresholded(slopes), np.zeros_like(cube))
