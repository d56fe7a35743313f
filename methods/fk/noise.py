"""The noise's power by wavenumber, frequency, time and place."""

from collections.abc import Callable

import numpy as np

from ...core.arrays import Samples
from . import constants as c
from ._window_kernels import Indices
from .smooth_noise import Domes
from .white_noise import WhiteNoise, dimensions
from .windows import Slopes, Windows, in_vectors, resampled


class Noise:
    """The noise among the weighted samples of a cube: a white floor, or the domes where higher."""

    def __init__(
        self,
        cube: Samples,
        weights: Samples | None,
        white: WhiteNoise,
        domes: Domes,
        slopes: Slopes | None,
    ) -> None:
        self._domes, self._white = domes, white.straight
        if slopes is not None:
            self._white = white.bent(cube, weights, slopes)
        if domes.belief:
            grid, dome_power = self._white.grid, domes.table.mean(axis=(0, 1)).sum()
            # A steep event is broad in wavenumber too, but leaves most traces of a window quiet.
            most = c.TRACE_POWER_MARGIN * white.trace_power.sum(axis=-1, keepdims=True) / dome_power
            levels = np.minimum(domes.levels(cube, weights, grid), most).reshape(-1, 1, 1, 1)
            self._levels = c.DOME_LEVEL[dimensions(cube)] * domes.belief * levels

    def within(self, windows: Windows, scale: float = 1.0) -> Callable[[Indices], Samples]:
        """A function that gives ``scale`` times the power to expect in a batch of these windows."""
        cells = self._white.cells(windows)
        white = in_vectors(scale * resampled(self._white.values, windows.plan.wt), fill=1.0)
        white = white.reshape(-1, windows.bins)
        if not self._domes.belief:
            return lambda batch: white[cells[batch]]
        domes = self._domes.within(windows)

        def higher(batch: Indices) -> Samples:
            powers = domes(batch)
            powers *= scale * self._levels[cells[batch]]
            return np.maximum(powers, white[cells[batch], None, None], out=powers)

        return higher
