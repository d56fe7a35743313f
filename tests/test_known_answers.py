"""Small known answers for every method and model, so that no convention changes unnoticed.

The answers are this project's own. After a change that is meant to alter one, write it again with
``python tests/test_known_answers.py NAME ...``, and say why in the commit.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from seisquiet import methods, synthetics
from seisquiet.methods.registry import denoisers

ANSWERS = Path(__file__).with_name("data") / "known_answers.npz"


def noisy_events(*shape):
    """Two crossing events in noise, made without the package."""
    *across, x, t = np.indices(shape)
    y = across[0] if across else 0
    lags = (t - 0.3 * shape[-1] - 0.8 * x + 0.5 * y, t - 0.7 * shape[-1] + 0.02 * x**2 - y)
    events = sum((1 - 0.3 * lag**2) * np.exp(-0.15 * lag**2) for lag in lags)
    return (events + 0.2 * np.random.RandomState(0).standard_normal(shape)).astype(np.float32)


# The transform pads 126 samples to 128, and 45 to 48. Most other padding rules differ on one.
SECTION, CUBE, LONG_CUBE = noisy_events(24, 126), noisy_events(5, 8, 45), noisy_events(5, 6, 126)
SLOPE = np.linspace(-0.9, 1.2, SECTION.size).reshape(SECTION.shape)
# At their defaults, these would keep nearly all of so few traces.
SETTINGS = {"opt": {"terms": 3}, "plane_wave_opt": {"terms": 3}, "kl": {"rank": 3}}
# On so small a cube, more iterations would amplify the rounding that differs between machines.
SETTINGS["fxy_rna"] = {"iterations": 6}


def cases():
    found = {}
    for name, method in denoisers().items():
        call = partial(method, **SETTINGS.get(name, {}))
        found[f"{name}-126"] = partial(call, LONG_CUBE if method.takes == "cube" else SECTION)
        found[f"{name}-45"] = partial(call, CUBE)
    for by in ("warp", "continuation"):
        for move in (methods.flatten, methods.unflatten):
            found[f"{move.__name__}-{by}"] = partial(move, SECTION, SLOPE, by=by, reference=5)
    for name in ("qdome", "cmp", "french", "layered"):
        found[name] = partial(getattr(synthetics, name), (3, 7, 126))
    for name in ("sigmoid", "shot", "curved", "flat_avo", "folds", "varying_events"):
        found[name] = partial(getattr(synthetics, name), (9, 126))
    for name in ("gaussian_noise", "uniform_noise", "spike_noise"):
        found[name] = partial(getattr(synthetics, name), (3, 45), 2.0, 7)
    for name in (
        "mixed_noise",
        "migrated_noise",
        "wild_noise",
        "swell_noise",
        "hum_noise",
        "fibre_noise",
    ):
        found[name] = partial(getattr(synthetics, name), (10, 45), 2.0, 7)
    return found | {
        "uneven_traces": partial(synthetics.uneven_traces, CUBE, 7, 1, 0.2, 0.1),
        "auto-transient": partial(methods.auto, SECTION, transient=True),
        "diagnose": lambda: (
            methods.diagnose(SECTION + synthetics.spike_noise(SECTION.shape, 9, 1)).outliers
        ),
        "trace_runs": partial(synthetics.trace_runs, (4, 20, 45), 7, 0.3),
        "tx_apf-causal": partial(methods.tx_apf, SECTION, length_t=4, causal=True),
        "fxy_rna-sliced": partial(methods.fxy_rna, CUBE, radius_f=1, iterations=6),
        "curvelet-hard": partial(methods.curvelet, SECTION, threshold="hard"),
        "pwd_slope": partial(methods.pwd_slope, SECTION, prefilter=2),
        "hilbert_slope": partial(methods.hilbert_slope, SECTION, prefilter=2),
        "local_similarity": partial(methods.local_similarity, CUBE, CUBE[::-1]),
        "leakage": partial(methods.leakage, SECTION, 0.5 * SECTION[::-1]),
        "snr": partial(methods.snr, SECTION, SECTION[::-1]),
        "tune": lambda: [*methods.tune("fx_spf", SECTION).values()],
        "curved_slopes": partial(synthetics.curved_slopes, (9, 126)),
        "band_limit": partial(synthetics.band_limit, CUBE[0]),
    }


@pytest.mark.parametrize("name", cases())
def test_the_answer_is_unchanged(name):
    with np.load(ANSWERS) as answers:
        assert name in answers, f"record it with `python tests/test_known_answers.py {name}`"
        expected = answers[name].astype(float)
    result = np.asarray(cases()[name]())
    assert result.shape == expected.shape
    assert np.linalg.norm(result - expected) < 3e-4 * np.linalg.norm(expected)


def test_every_public_function_has_an_answer():
    with np.load(ANSWERS) as answers:
        assert set(answers) <= set(cases())
        covered = {name.partition("-")[0] for name in answers}
    assert {*methods.__all__, *synthetics.__all__} - covered == {"Findings", "InputError"}


if __name__ == "__main__":
    kept = dict(np.load(ANSWERS)) if ANSWERS.exists() else {}
    fresh = {name: np.float32(cases()[name]()) for name in sys.argv[1:] or cases()}
    np.savez_compressed(ANSWERS, **kept | fresh)
