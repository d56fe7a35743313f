import numpy as np
import pytest

from seisquiet import synthetics
from seisquiet.core.arrays import rms
from seisquiet.methods import snr
from seisquiet.synthetics._cmp import live_samples
from seisquiet.workflow import catalogue

SUBSAMPLES = {
    "qdome": np.s_[::11, ::13],
    "cmp": np.s_[::10, ::10],
    "sigmoid": np.s_[::3],
    "shot": np.s_[::10],
}


def clean_and_noisy(name):
    clean, noise = getattr(synthetics, name)(), catalogue.dataset(name).noise
    return clean, clean + synthetics.gaussian_noise(clean.shape, noise.level, noise.seed)


@pytest.mark.parametrize("name", SUBSAMPLES)
def test_models_and_noise_are_the_authors(name, reference_models):
    clean, noisy = clean_and_noisy(name)
    assert snr(reference_models[name], clean[SUBSAMPLES[name]]) > 50
    assert snr(reference_models[f"{name}_noisy"], noisy[SUBSAMPLES[name]]) > 50


def test_flat_avo_is_the_authors(reference_models):
    assert snr(reference_models["flat"], synthetics.flat_avo()) > 50


def test_french_is_like_the_authors(reference_models):
    ours = synthetics.french((1, 256, 256))[0, ::4]
    assert np.corrcoef(ours.ravel(), reference_models["french"][0].ravel())[0, 1] > 0.8


def test_live_samples_are_those_of_the_authors_gather(reference_models):
    ours = live_samples((101, 101, 126))[SUBSAMPLES["cmp"]]
    assert np.mean(ours != (reference_models["cmp"] != 0)) < 1e-3


@pytest.mark.parametrize(
    ("name", "decibels"), [("qdome", -1.63), ("cmp", -9.11), ("sigmoid", 5.35), ("shot", -10.80)]
)
def test_input_snr(name, decibels):
    assert snr(*clean_and_noisy(name)) == pytest.approx(decibels, abs=0.006)


@pytest.mark.parametrize("name", ["qdome", "cmp", "french", "layered"])
def test_cubes_take_a_shape(name):
    cube = getattr(synthetics, name)(shape=(3, 17, 141))
    assert (cube.shape, cube.dtype) == ((3, 17, 141), np.float32)
    assert 0 < rms(cube) < np.inf


@pytest.mark.parametrize("name", ["sigmoid", "shot", "curved", "flat_avo", "folds", "layered"])
def test_sections_take_a_shape(name):
    section = getattr(synthetics, name)(shape=(23, 1111))
    assert (section.shape, section.dtype) == ((23, 1111), np.float32)
    assert 0 < rms(section) < np.inf


def test_a_french_record_that_ends_before_its_first_arrival_is_silent():
    assert not synthetics.french((2, 24, 24)).any()


def test_the_seed_sets_the_layers():
    assert snr(synthetics.sigmoid(), synthetics.sigmoid(seed=5)) < 3


def test_flat_avo_has_rank_two():
    assert np.linalg.matrix_rank(synthetics.flat_avo(), rtol=1e-5) == 2


def test_noise_has_the_level_asked_for():
    assert rms(synthetics.gaussian_noise((301, 333), 2, 0)) == pytest.approx(2, rel=0.01)
    uniform = synthetics.uniform_noise((301, 333), 3, 0)
    assert np.abs(uniform).max() <= 3
    assert rms(uniform) == pytest.approx(3 / np.sqrt(3), rel=0.01)
    spikes = synthetics.spike_noise((30, 400), 5, 0)
    assert (np.count_nonzero(spikes, axis=1) == 2).all()
