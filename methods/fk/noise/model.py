"""The noise that each window should expect: a white floor, shaped by any correlation."""

from collections.abc import Callable

import numpy as np

from ....core.arrays import TINY, Samples
from ..windows._window_kernels import Indices
from ..windows.layout import Slopes, Windows, in_vectors, resampled
from .correlated import Correlation, Lobes, Trough, by_wavenumber
from .white import white_noise


class Noise:
    """The noise among the weighted samples of a cube, in windows steered along any ``slopes``."""

    def __init__(
        self,
        cube: Samples,
        weights: Samples | None,
        stretch: float,
        slopes: Slopes | None = None,
        correlation: Correlation = None,
    ) -> None:
        self._white, self._correlation = white_noise(cube, weights, stretch, slopes), correlation
        if isinstance(correlation, Lobes):
            self._levels = correlation.levels(cube, weights, self._white.grid).reshape(-1, 1, 1, 1)
            if not self._levels.any():
                self._correlation = None

    def within(self, windows: Windows, scale: float = 1.0) -> Callable[[Indices], Samples]:
        """A function that gives ``scale`` times the power to expect in a batch of these windows."""
        cells = self._white.cells(windows)
        white = scale * resampled(self._white.quietest_across(windows), windows.plan.wt)
        white = in_vectors(white, fill=1.0).reshape(-1, windows.bins)
        if self._correlation is None:
            return lambda batch: white[cells[batch]]
        shape = by_wavenumber(self._correlation.table, windows)

        def lowered(batch: Indices) -> Samples:
            return np.maximum(shape(batch) * white[cells[batch], None, None], np.float32(TINY))

        def raised(batch: Indices) -> Samples:
            powers = shape(batch)
            powers *= scale * self._levels[cells[batch]]
            return np.maximum(powers, white[cells[batch], None, None], out=powers)

        return lowered if isinstance(self._correlation, Trough) else raised
