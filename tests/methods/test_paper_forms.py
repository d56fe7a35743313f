"""The forms that the papers describe beside the ones that they run."""

import numpy as np
import pytest

from seisquiet import methods, survey, synthetics
from seisquiet.methods import snr
from seisquiet.methods.rna import plain as plain_rna
from seisquiet.methods.streaming import plain

CUBE = synthetics.layered((5, 9, 24)) + synthetics.gaussian_noise((5, 9, 24), 0.5, 1)
SPF = {"reach_x": 2, "reach_y": 1, "lambda_f": 5, "lambda_x": 20, "lambda_y": 30, "warmup": 3}


@pytest.mark.parametrize(
    "form",
    [
        {"path": "raster"},
        {"variation": 1},
        {"variation": -0.5},
        {"path": "raster", "variation": 0.3},
    ],
)
def test_other_paths_and_varying_weights_follow_their_equations(form, tmp_path):
    result = methods.fxy_spf(CUBE, **SPF, **form)
    assert snr(plain.fxy_spf(CUBE, **SPF, **form), result) > 90
    assert snr(methods.fxy_spf(CUBE, **SPF), result) < 40
    np.save(tmp_path / "in.npy", CUBE)
    survey.denoise(tmp_path / "in.npy", tmp_path / "out.npy", "fxy_spf", **SPF, **form)
    assert np.array_equal(np.load(tmp_path / "out.npy"), result)


def test_the_global_weight_leaves_the_result_orthogonal_to_what_it_removed():
    result, first_step = methods.tx_sopf(CUBE[0], weight="global"), methods.tx_spf(CUBE[0])
    assert abs(np.vdot(CUBE[0] - result, result)) < 1e-5 * np.vdot(result, result)
    assert np.allclose(result, first_step * result[4, 4] / first_step[4, 4], atol=1e-5)


def test_the_stencil_of_eq_6_has_80_taps_and_none_on_the_axes():
    taps = [(j, i, k) for j in (-2, -1, 1, 2) for i in (-2, -1, 1, 2) for k in range(-2, 3)]
    result = methods.txy_apf(CUBE, radius_t=5, radius_x=3, radius_y=2, iterations=8, off_axes=True)
    assert len(taps) == 80
    assert snr(plain_rna.autoregression(CUBE, taps, (2, 3, 5), 8), result) > 60


def test_the_tikhonov_form_solves_eq_4():
    data = CUBE[0, :6, :8].astype(float)
    copies = [plain_rna.shifted(data, (i, 0)).ravel() for i in (-1, 1)]
    predict = np.hstack([np.diag(copy) for copy in copies])
    along_x, along_t = np.diff(np.eye(6), axis=0), np.diff(np.eye(8), axis=0)
    rough = np.vstack([2 * np.kron(along_x, np.eye(8)), np.sqrt(8) * np.kron(np.eye(6), along_t)])
    penalty = np.sqrt(np.mean(np.square(copies))) * np.kron(np.eye(2), rough)
    fields = np.linalg.solve(predict.T @ predict + penalty.T @ penalty, predict.T @ data.ravel())
    settings = {"length_t": 1, "reach_x": 1, "radius_x": 5, "radius_t": 7, "iterations": 300}
    result = methods.tx_apf(data, **settings, regularisation="tikhonov")
    assert snr(predict @ fields, result.ravel()) > 80


def test_algorithm_1_as_printed_keeps_curved_events_and_removes_noise():
    clean = synthetics.varying_events()
    noisy = clean + synthetics.gaussian_noise(clean.shape, 0.01, 1)
    printed = {"terms": 3, "slope": "hilbert", "flatten": "continuation"}
    result = methods.plane_wave_opt(noisy, **printed, reference="first")
    assert snr(clean, result) > 10
    assert not np.allclose(result, methods.plane_wave_opt(noisy, **printed), atol=1e-3)


def test_taps_on_the_trace_itself_predict_noise_that_is_smooth_in_time():
    noise = synthetics.band_limit(synthetics.gaussian_noise((64, 200), 1, 1), 3)
    kept = [np.std(methods.tx_pf(noise, own_trace=own) / noise.std()) for own in (False, True)]
    assert kept[0] < 0.5 < kept[1]


def test_tune_leaves_the_form_alone():
    assert methods.tune("fxy_spf", CUBE)["path"] == "snake"
    assert methods.tune("tx_sopf", CUBE[0], weight="global")["weight"] == "global"
