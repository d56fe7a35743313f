"""Search one method's freedoms on one model, against the clean data."""

import contextlib
import itertools
import math
from collections.abc import Sequence

import cma
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from ...core.arrays import Samples
from ...core.errors import InputError
from ...methods.registry import Method, Settings
from ...methods.tuning.space import FEW_ITERATIONS, Space
from ..schema import Tuned
from .freedoms import best_band, filtered

_GROWTH = 6  # A whole number may grow to this multiple of its default.
# A search multiplies, and so cannot leave a default of zero. These settings start from here.
_SWITCHED_ON = {"fx_ssa": {"damping": 3.0}}
_MOST_BYTES = 10**9  # No run may take more memory than this.
_MOST_WORK = 3  # A solver's memory times its iterations may be this multiple of its default's.
_SMALLEST = {"window_t": 12, "window_x": 8}
_RUNS_PER_SETTING = {2: 22, 3: 16}  # A full round gets this many, on a section and on a cube.
# Each stage has a first spread, in powers of two, and a share of a full round's runs.
_STAGES = (0.7, 0.25), (0.5, 1), (0.3, 1)
_SCATTER = 1.5  # The second search draws its members within this many powers of two.
_FLAT = 0.003  # A start ends once its results agree within this many dB.
CONVERGED = 0.1  # The search ends with a restart that gains fewer dB than this.
_REFUSED = -100.0  # Settings that are refused, or cost too much, score this many dB.


class Objective:
    """The SNR at each point of a method's settings, followed by the windows that it lacks.

    It remembers every run, and the ``best``. No method of a cube's contest has windows in space.
    """

    def __init__(self, method: Method, clean: Samples, draws: Sequence[Samples]) -> None:
        self._method, self._clean, self._draws = method, clean, draws
        self._space = Space.of(method, draws[0], {}, _SWITCHED_ON.get(method.name))
        lengths = {"window_t": clean.shape[-1], "window_x": clean.shape[-2]}
        has_windows = "window_t" in method.settings and not method.is_foreign
        names = [] if has_windows else [*lengths][: 4 - clean.ndim]
        self._lengths = {name: lengths[name] for name in names}
        windows = np.log2([[_SMALLEST[n] for n in names], [1.4 * lengths[n] for n in names]])
        self.bounds = np.hstack([self._space.bounds(_GROWTH), windows])
        self.windows, self.budget = len(names), _RUNS_PER_SETTING[clean.ndim] * self.bounds.shape[1]
        self.budget *= len(draws)  # Several draws mean a small model, whose runs are cheap.
        self.scores: dict[str, float] = {}
        self.best, self.best_point = Tuned(settings=self._space.defaults), self.point({})

    def point(self, settings: Settings, windows: int = 0) -> NDArray:
        """The point of these settings, with so many of the windows an eighth of the data's size."""
        sizes = np.log2([*self._lengths.values()]) - 3 * (np.arange(self.windows) < windows)
        own = self._space.point(self._space.defaults | settings)
        return np.clip(np.concatenate([own, sizes]), *self.bounds)

    def point_of(self, tuned: Tuned) -> NDArray:
        """The point of some recorded settings and windows."""
        sizes = [getattr(tuned, name) or length for name, length in self._lengths.items()]
        own = self._space.point(tuned.settings)
        return np.clip(np.concatenate([own, np.log2(sizes)]), *self.bounds)

    def _affords(self, settings: Settings) -> bool:
        pair = settings, self._space.defaults
        sizes = [self._method.working_bytes(self._clean.shape, each) for each in pair]
        work = [size * each.get("iterations", 0) for size, each in zip(sizes, pair, strict=True)]
        return sizes[0] < _MOST_BYTES and work[0] <= _MOST_WORK * work[1]

    def __call__(self, point: NDArray) -> float:
        own, sizes = np.split(np.clip(point, *self.bounds), [len(point) - self.windows])
        pairs = zip(self._lengths.items(), np.rint(2**sizes).astype(int).tolist(), strict=True)
        windows = {name: size for (name, length), size in pairs if size < length}
        tuned = Tuned.model_validate({"settings": self._space.settings(own), **windows})
        if (key := tuned.model_dump_json()) not in self.scores:
            band, score = (0.0, 1.0), _REFUSED
            with contextlib.suppress(InputError):
                if self._affords(tuned.settings):
                    results = [filtered(self._method, noisy, tuned) for noisy in self._draws]
                    band, score = best_band(self._clean, results)
            score = score if math.isfinite(score) else _REFUSED
            if score > max(self.scores.values(), default=-math.inf):
                self.best, self.best_point = tuned.model_copy(update={"band": band}), point.copy()
            self.scores[key] = score
        return self.scores[key]


def evolution_strategy(objective: Objective, published: Settings | None, seed: int) -> list[float]:
    """CMA-ES from several starts, and the best SNR of each.

    It starts briefly from the paper's settings, and from the defaults in each kind of window, also
    with few iterations. The two best go on, and the best of all restarts until it has converged.
    """
    windows, own = objective.windows, objective.bounds.shape[1] - objective.windows
    kinds = [{}, {"iterations": FEW_ITERATIONS}][: 1 + ("iterations" in objective.best.settings)]
    starts = list(itertools.product(kinds, range(windows + 1)))
    if published:
        starts.append((published, 0))
    found = [_climb(objective, objective.point(s or {}, k), own + k, 0, seed) for s, k in starts]
    found.sort(key=lambda each: -each[0])
    found[:2] = [_climb(objective, point, free, 1, seed) for _, point, free in found[:2]]
    return [score for score, *_ in found if score > _REFUSED] + restarts(objective, seed)


def restarts(objective: Objective, seed: int) -> list[float]:
    """Run CMA-ES from the best point until that gains little. Returns the best SNR of each run."""
    scores = [max(objective.scores.values())]
    while len(scores) < 2 or scores[-1] > scores[-2] + CONVERGED:
        scores.append(
            _climb(objective, objective.best_point, len(objective.best_point), 2, seed)[0]
        )
    return scores[1:]


def _climb(
    objective: Objective, start: NDArray, free: int, stage: int, seed: int
) -> tuple[float, NDArray, int]:
    """The best score near a start, its point, and ``free``: how many of its coordinates moved."""
    start, (step, share) = np.clip(start, *objective.bounds), _STAGES[stage]
    if free < 2:  # One setting is cheaper to try at every value.
        low, high = objective.bounds[:, 0]
        tried = [np.array([at, *start[1:]]) for at in np.linspace(low, high, 30)]
    else:
        options = {"bounds": objective.bounds[:, :free].tolist(), "tolfun": _FLAT, "verbose": -9}
        options |= {"maxfevals": share * objective.budget, "seed": seed + len(objective.scores)}
        strategy, tried = cma.CMAEvolutionStrategy(start[:free], step, options), [start]
        while not strategy.stop():
            points = strategy.ask()
            tried += [np.concatenate([point, start[free:]]) for point in points]
            strategy.tell(points, [-objective(point) for point in tried[-len(points) :]])
    return objective(best := max(tried, key=objective)), best, free


def differential(objective: Objective, known: Tuned, seed: int) -> None:
    """Differential evolution, which tries to beat the ``known`` settings.

    Its first members are those, and points drawn far and wide round them and round the defaults.
    """
    rng, count = np.random.default_rng(seed), objective.bounds.shape[1]
    centres = [objective.point_of(known), objective.point({}, objective.windows)]
    members = np.repeat(centres, max(count, 3), axis=0)
    members[1:] += rng.uniform(-_SCATTER, _SCATTER, members[1:].shape)
    differential_evolution(
        lambda point: -objective(point),
        objective.bounds.T,
        init=np.clip(members, *objective.bounds),
        maxiter=objective.budget // len(members),
        tol=0,
        atol=_FLAT,
        rng=rng,
        polish=False,
    )
