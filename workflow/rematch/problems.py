"""The data on which methods are scored: a paper's model, with its own noise or with another."""

import functools
from dataclasses import dataclass
from typing import Any

from ...core.arrays import Samples, rms
from ...core.axis import Axis
from .. import catalogue
from ..schema import AddedNoise
from ..steps.noise import add_noise, fresh_draws
from ..tuning.record import SCORED_DRAWS

_FIRST_SEED = 1001  # No seed from here on was used while developing ``auto`` or ``tune``.
# Spikes are those of apf2015's hybrid noise. The other kinds have the same name in both places.
_NOISES: dict[str, dict[str, Any]] = {"white": {}, "spiky": {"spikes": 5}}


@dataclass(frozen=True, eq=False)
class Problem:
    """One of the papers' tests.

    Attributes
    ----------
    name, label
        Its name, such as ``"sigmoid"``, and what tables call it.
    clean
        The truth, as float32 with time last.
    noisy
        The draw of the noise that the paper's figures show.
    draws
        Fresh draws of the same noise, over which scores are averaged.
    axes
        An ``Axis`` for each axis of the arrays.
    """

    name: str
    label: str
    clean: Samples
    noisy: Samples | None
    draws: list[Samples]
    axes: tuple[Axis, ...]

    @property
    def inputs(self) -> list[Samples]:
        """The paper's own draw, if it has one, and then the fresh ones."""
        return self.draws if self.noisy is None else [self.noisy, *self.draws]


def problem_names() -> list[str]:
    """The models on which some paper compares methods."""
    return list(dict.fromkeys(data for data, _ in catalogue.entrants()))


def papers_problem(name: str) -> Problem:
    """A model with its paper's noise."""
    dataset, model = catalogue.dataset(name), model_of(name)
    assert dataset.noise is not None
    clean, noisy = add_noise(dataset.noise, model.copy())
    draws = fresh_draws(name, model, SCORED_DRAWS[clean.ndim], None)[1]
    return Problem(name, dataset.label, clean, noisy, draws, tuple(dataset.axes))


def with_other_noise(name: str, kind: str, level: int, count: int) -> Problem:
    """A model with ``count`` draws of noise that is ``level`` dB stronger than its paper's."""
    dataset = catalogue.dataset(name)
    assert dataset.noise is not None
    clean, noisy = add_noise(dataset.noise, model_of(name))
    is_white = (dataset.noise.kind, dataset.noise.smooth) == ("gaussian", 1)
    strength = (dataset.noise.level if is_white else rms(noisy - clean)) * 10 ** (level / 20)
    seeds = range(_FIRST_SEED, _FIRST_SEED + count)
    noises = (
        AddedNoise(level=strength, seed=s, **_NOISES.get(kind, {"kind": kind})) for s in seeds
    )
    draws = [add_noise(noise, clean)[1] for noise in noises]
    return Problem(name, dataset.label, clean, None, draws, tuple(dataset.axes))


@functools.lru_cache(maxsize=1)
def model_of(name: str) -> Samples:
    """A data set's model, before any smoothing."""
    dataset = catalogue.dataset(name)
    return catalogue.function(dataset.model or "")(shape=dataset.shape)
