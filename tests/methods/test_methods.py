"""What every denoiser promises, whatever its method."""

import inspect

import numpy as np
import pytest

from seisquiet import methods
from seisquiet.core.threads import in_parallel
from seisquiet.methods import InputError, snr
from seisquiet.methods.operators.patches import in_patches
from seisquiet.methods.registry import denoisers, lookup
from seisquiet.synthetics import gaussian_noise, layered

each_method = pytest.mark.parametrize("name", denoisers())


def example(name):
    shape = (9, 30, 48) if lookup(name).takes == "cube" else (64, 96)
    clean = layered(shape)
    return clean, clean + gaussian_noise(shape, 0.7, 3)


@pytest.mark.parametrize("case", range(10))
def test_agrees_with_the_authors_programs(case, reference_cases):
    name, data, settings, expected = list(reference_cases.values())[case]
    required = 60 if "iterations" in settings else 80
    assert snr(expected, getattr(methods, name)(data, **settings)) > required


@each_method
def test_defaults_remove_noise_and_leave_the_input_alone(name):
    clean, noisy = example(name)
    before = noisy.copy()
    result = getattr(methods, name)(noisy)
    assert (result.shape, result.dtype) == (noisy.shape, np.float32)
    assert np.array_equal(noisy, before)
    if name not in ("opt", "kl"):  # these two are for flat events, and these are folded
        assert snr(clean, result) > snr(clean, noisy)


@each_method
@pytest.mark.parametrize("scale", [2.0**-66, 2.0**10, 2.0**66])
def test_scaling_the_input_scales_the_output(name, scale):
    _, noisy = example(name)
    assert snr(lookup(name)(noisy), lookup(name)(noisy * np.float32(scale)) / scale) > 60


@each_method
def test_float64_in_any_layout_gives_float64(name):
    _, noisy = example(name)
    result = lookup(name)(np.asfortranarray(noisy, ">f8"))
    assert result.dtype == np.float64
    assert snr(lookup(name)(noisy), result) > 60


@each_method
def test_zeros_give_zeros(name):
    assert not lookup(name)(np.zeros_like(example(name)[0])).any()


@each_method
@pytest.mark.parametrize("shape", [(1, 1, 1), (2, 1, 9), (1, 3, 2), (2, 2, 40)])
def test_tiny_axes_give_an_answer_or_a_clear_error(name, shape):
    try:
        result = lookup(name)(gaussian_noise(shape, 1, 0))
    except InputError as error:
        result, message = None, str(error)
    if result is None:
        assert "\n" not in message
    else:
        assert result.shape == shape
        assert np.isfinite(result).all()


@each_method
def test_resolved_settings_repeat_the_call(name):
    noisy = 1e-9 * example(name)[1]
    method = lookup(name)
    assert np.array_equal(method(noisy, **method.resolve(noisy)), method(noisy))


@each_method
def test_every_setting_has_a_default_and_is_documented(name):
    for setting in lookup(name).settings.values():
        assert setting.default is not inspect.Parameter.empty
        assert setting.name in getattr(methods, name).__doc__


def test_a_two_dimensional_method_filters_a_cube_line_by_line():
    cube = gaussian_noise((3, 20, 30), 1, 0)
    assert np.array_equal(methods.kl(cube, rank=2)[1], methods.kl(cube[1], rank=2))


def with_nan():
    data = np.ones((4, 5, 6))
    data[1, 2, 3:5] = np.nan
    return data


@pytest.mark.parametrize(
    ("data", "settings", "message"),
    [
        (np.ones((5, 6)), {}, "needs a cube"),
        (np.ones(5), {}, r"shape \(5,\)"),
        (np.ones((2, 3, 4, 5)), {}, "give fxy_spf a cube"),
        (np.ones((0, 3, 4)), {}, "empty"),
        (np.ones((4, 5, 6), complex), {}, "real numbers"),
        (with_nan(), {}, r"2 NaN or infinite samples, the first at \(1, 2, 3\)"),
        (
            np.ones((4, 5, 6)),
            {"lambda_x": -1},
            "lambda_x is -1; give a finite number of at least 0",
        ),
        (np.ones((4, 5, 6)), {"lambda_x": np.nan}, "lambda_x is nan"),
        (np.ones((4, 5, 6)), {"reach_x": 1.5}, "whole number"),
        (np.ones((4, 5, 6)), {"lamda_x": 1}, "did you mean lambda_x"),
    ],
)
def test_bad_input_is_named(data, settings, message):
    with pytest.raises(InputError, match=message):
        methods.fxy_spf(data, **settings)


def test_methods_are_found_by_either_spelling():
    assert lookup("tx-sopf") is lookup("tx_sopf") is lookup(methods.tx_sopf)
    with pytest.raises(InputError, match="there is no method snr"):
        lookup("snr")


def test_snr_is_the_ratio_of_energies():
    assert snr([3e30, 4e30], [3e30, 3.5e30]) == pytest.approx(20)
    assert snr([1, 2], [1, 2]) == np.inf
    with pytest.raises(InputError, match="one shape"):
        snr(np.ones((2, 3)), np.ones(3))


@pytest.mark.parametrize("overlap", [0, 0.4, 0.75])
def test_patch_weights_sum_to_one(overlap):
    data = gaussian_noise((37, 53), 1, 0)
    assert np.allclose(in_patches(lambda patch: patch, data, (10, 99), overlap), data, atol=1e-6)


def test_parallel_work_keeps_its_order_may_nest_and_passes_on_errors():
    nested = in_parallel(lambda n: sum(in_parallel(abs, range(n))), range(30))
    assert nested == [sum(range(n)) for n in range(30)]
    with pytest.raises(IndexError):
        in_parallel([1, 2].__getitem__, range(9))


def test_an_enormous_lambda_on_tiny_data_is_still_an_answer():
    assert np.isfinite(methods.tx_spf(np.full((9, 9), 1e-20), lambda_t=1e308)).all()


@each_method
def test_the_array_may_be_named_as_help_shows_it(name):
    method, (_, noisy) = getattr(methods, name), example(name)
    shown = next(iter(inspect.signature(method).parameters))
    assert np.array_equal(method(**{shown: noisy}), method(noisy))
    with pytest.raises(TypeError, match="one array"):
        method(noisy, 3)
