"""The rows and columns of a survey, from the coordinates of its bins."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]  # A point is x + iy.

_NEAR_CENTRE = 20_000  # The spacing is measured among this many points.
_PROBES = 200
_NEIGHBOURS = 64
_SAME_STEP = 0.25  # Steps that differ by less than this share of the shortest are the same step.
_OFF_CENTRE = 0.3  # No point lies further than this share of a bin from its bin's centre.


def lattice_places(points: Points) -> tuple[NDArray[np.int64], NDArray[np.int64]] | None:
    """Each point's row and column, if they lie on a regular grid of any angle and spacing.

    Columns run the way that the file mostly does, and both numbers rise through the file.
    """
    distinct = np.unique(points)
    if len(distinct) < 4:
        return None
    centre = distinct[
        np.abs(distinct - np.median(distinct.real) - 1j * np.median(distinct.imag)).argmin()
    ]
    nearest_first = (distinct - centre)[np.argsort(np.abs(distinct - centre))]
    steps = _steps(nearest_first[:_NEAR_CENTRE])
    if steps is None:
        return None
    # Rounded coordinates give rough steps, so the fit is widened from the centre, bit by bit.
    origin, count = 0j, 8
    while count < 2 * len(nearest_first):
        count *= 2
        near = nearest_first[:count]
        design = np.column_stack([np.ones(len(near)), *_solve(near - origin, steps).round()])
        if np.linalg.matrix_rank(design) == 3:
            origin, *steps = np.linalg.solve(design.T @ design, design.T @ near)
        if abs((steps[0].conjugate() * steps[1]).imag) < 1e-12:
            return None
    exact = _solve(points - centre - origin, steps)
    if not np.abs(exact - exact.round()).max() <= _OFF_CENTRE:
        return None
    places = exact.round().astype(np.int64)
    row, column = sorted(places, key=lambda place: np.count_nonzero(np.diff(place)))
    return _rising(row), _rising(column)


def _steps(points: Points) -> list[complex] | None:
    """The shortest step between neighbours, and the shortest one across it."""
    plane = np.column_stack([points.real, points.imag])
    along, across = np.linalg.svd(plane - plane.mean(axis=0), compute_uv=False)
    if across < 1e-3 * along:
        return None
    from scipy.spatial import KDTree  # It is slow to load, and most files do not need it.

    probes = plane[:: 1 + len(plane) // _PROBES]
    _, neighbours = KDTree(plane).query(probes, min(_NEIGHBOURS, len(plane)))
    offsets = points[neighbours[:, 1:]] - (probes @ [1, 1j])[:, None]
    first = _commonest(offsets[:, 0], float(np.median(np.abs(offsets[:, 0]))))
    crossing = np.abs((offsets * first.conjugate()).imag) > 0.5 * abs(first) ** 2
    if not (first and crossing.any()):
        return None
    shortest = offsets[np.arange(len(offsets)), crossing.argmax(axis=1)][crossing.any(axis=1)]
    second = _commonest(shortest, abs(first))
    return [first, second - round((second / first).real) * first]


def _commonest(steps: Points, scale: float) -> complex:
    """The mean of the largest cluster of steps, in which a step and its reverse count as one."""
    both = np.concatenate([steps, -steps])
    same = np.abs(both[:, None] - both) < _SAME_STEP * scale
    return complex(both[same[same.sum(axis=1).argmax()]].mean())


def _solve(points: Points, steps: list[complex]) -> NDArray[np.float64]:
    """How many of each step lead to each point."""
    return np.linalg.solve([np.real(steps), np.imag(steps)], [points.real, points.imag])


def _rising(place: NDArray[np.int64]) -> NDArray[np.int64]:
    falls = np.sign(np.diff(place)).sum() < 0
    return 1 + (place.max() - place if falls else place - place.min())
