"""The settings that equal tuning found, as ``papers/tuned.yaml`` keeps them, and their scores."""

import functools
import io
import math
from pathlib import Path

from ruamel.yaml import YAML

from ...core.arrays import Samples
from ...formats.atomic import atomic_write
from ...methods.metrics.snr import snr
from ...methods.registry import Method
from .. import catalogue
from ..schema import Name, Tuned
from ..steps.noise import fresh_draws
from ..yaml_files import load_yaml
from .freedoms import filtered

_HEADING = """\
# What equal tuning found, by data set and method. `make retune` writes this file, and `make` scores
# these settings on other draws of the noise. `Tuned` in workflow/schema.py explains the keys.
"""
SCORED_DRAWS = {2: 3, 3: 2}  # A section and a cube get this many.
_TUNING_SAMPLES = 30_000  # A search sees at least this many samples of noise.
_DRAWS_PER_SEED = 100  # The draws of one search lie this far from those of the next.


def read(data: str, method: str) -> Tuned | None:
    """The recorded settings of a method on a data set, if there are any."""
    return _everything(catalogue.FOLDER).get(data, {}).get(method)


def write(data: str, method: str, tuned: Tuned) -> None:
    """Record them."""
    every = _everything(catalogue.FOLDER)
    every.setdefault(data, {})[method] = tuned
    plain = {
        name: {m: each.model_dump(mode="json", exclude_defaults=True) for m, each in own.items()}
        for name, own in sorted((name, dict(sorted(own.items()))) for name, own in every.items())
    }
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.width, yaml.representer.sort_base_mapping_type_on_output = 200, False
    yaml.dump(plain, text)
    with atomic_write(catalogue.FOLDER / "tuned.yaml", True) as partial:
        partial.write_text(_HEADING + text.getvalue(), "utf-8")


def tuning_draws(data: str, model: Samples, seed: int) -> tuple[Samples, list[Samples]]:
    """The clean data, and the draws that a search of this seed sees. Small models get several."""
    dataset = catalogue.dataset(data)
    count = math.ceil(_TUNING_SAMPLES / math.prod(dataset.shape))
    return fresh_draws(data, model, count, dataset.tuned_on, seed * _DRAWS_PER_SEED)


def scoring_draws(data: str, model: Samples) -> tuple[Samples, list[Samples]]:
    """The clean data, and draws that no search sees. A cube's SNR varies little, so it gets few."""
    dataset = catalogue.dataset(data)
    return fresh_draws(data, model, SCORED_DRAWS[len(dataset.shape)], dataset.tuned_on)


def scores(data: str, model: Samples, method: Method, tuned: Tuned) -> list[float]:
    """The SNR on each of those draws."""
    clean, draws = scoring_draws(data, model)
    return [snr(clean, filtered(method, noisy, tuned)) for noisy in draws]


@functools.cache
def _everything(folder: Path) -> dict[str, dict[str, Tuned]]:
    file = folder / "tuned.yaml"
    return load_yaml(file, dict[Name, dict[Name, Tuned]]) if file.exists() else {}
