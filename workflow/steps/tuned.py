"""Tune one method on one model against the clean data, and score it on other draws of the noise."""

from ...methods import snr
from ...methods.registry import lookup
from ...methods.tuning.search import search
from .. import catalogue
from ..store import tuned_file, write_json
from .noise import fresh_draws

_SCORED_DRAWS = 3


def run(data: str, name: str) -> None:
    """Save the best settings of the search, or a paper's own if better, and their SNRs."""
    method = lookup(name)
    clean, (trial, *draws) = fresh_draws(data, 1 + _SCORED_DRAWS, catalogue.dataset(data).tuned_on)
    candidates = [search(method, trial, clean, {})]
    if published := catalogue.paper_settings(data, name):
        candidates.append(method.resolve(trial, **published))
        candidates.sort(key=lambda settings: -snr(clean, method(trial, **settings)))
    settings = candidates[0]
    snrs = [snr(clean, method(noisy, **settings)) for noisy in draws]
    write_json(tuned_file(data, name), {"settings": settings, "snr": snrs})
