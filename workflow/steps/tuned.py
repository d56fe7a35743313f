"""Score the recorded settings of equal tuning, on draws of the noise that no search saw."""

from pathlib import Path

from ...methods.registry import lookup
from ...methods.tuning.search import search
from ..schema import Tuned
from ..store import write_json
from ..tuning import record


def run(data: str, methods: list[str], model: Path, scores: list[Path]) -> None:
    """Save each method's settings and SNRs. One with no record gets ``tune``'s short search."""
    for name, file in zip(methods, scores, strict=True):
        if not (tuned := record.read(data, name)):
            clean, draws = record.tuning_draws(data, model, seed=1)
            tuned = Tuned(settings=search(lookup(name), draws[0], clean, {}))
        write_json(file, tuned.model_dump() | {"snr": record.scores(data, model, name, tuned)})
