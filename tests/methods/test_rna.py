"""The autoregression solver against its plain version, and at the ends of its range."""

import tracemalloc

import numpy as np
import pytest

from seisquiet import methods, synthetics
from seisquiet.core import threads
from seisquiet.core.smoothing import triangle
from seisquiet.methods import InputError, fx_rna, fxy_rna, snr, tx_apf, txy_apf
from seisquiet.methods.operators.spectrum import to_spectrum, to_time
from seisquiet.methods.registry import lookup
from seisquiet.methods.rna import _layout, _smoothing_kernels, plain, solver
from seisquiet.methods.rna.taps import Stencil, fx_taps, tx_taps
from seisquiet.methods.simd.halves import has_halves
from seisquiet.methods.simd.lanes16 import LANES, Strip


def noise(*shape, kind=np.float32, seed=0):
    real, imaginary = np.random.default_rng(seed).standard_normal((2, *shape))
    return (real + 1j * imaginary if np.dtype(kind).kind == "c" else real).astype(kind)


def test_taps_are_the_box_without_its_centre_trace():
    assert fx_taps(2) == [(0, -2), (0, -1), (0, 1), (0, 2)]
    assert len(fx_taps(4, 4)) == 80
    assert tx_taps(2, 1) == [(0, -1, 0), (0, -1, 1), (0, 1, 0), (0, 1, 1)]
    assert tx_taps(1, 1, 1, causal=True) == [(-1, -1, 0), (-1, 0, 0), (-1, 1, 0), (0, -1, 0)]
    for causal in (False, True):
        assert Stencil.in_time(4, 3, 2, causal).count == len(tx_taps(4, 3, 2, causal))


@pytest.mark.parametrize("kind", [np.float64, np.complex128])
def test_plain_operators_pass_the_dot_test(kind):
    data, other = noise(2, 4, 6, 9, kind=kind)
    copies = np.array([plain.shifted(data, tap) for tap in tx_taps(3, 2, 1)])
    p, q = noise(2, *copies.shape, kind=kind, seed=1)
    forward = np.vdot(other, plain.predict(copies, p))
    assert forward == pytest.approx(np.vdot(plain.correlate(copies, other), p), rel=1e-12)
    radii = (3, 8, 2)
    assert np.vdot(q, triangle(p, radii)) == pytest.approx(
        np.vdot(triangle(q, radii), p), rel=1e-12
    )


def test_plain_conjugate_gradients_solve_a_small_system():
    root, target = noise(6, 6, kind=np.complex128), noise(6, kind=np.complex128, seed=1)
    matrix = root @ root.conj().T + np.eye(6)
    found = plain.conjugate_gradients(lambda p: matrix @ p, target, 1000)
    np.testing.assert_allclose(found, np.linalg.solve(matrix, target), rtol=1e-9)


def smoothed_twice(strip, radius):
    flat = strip.ravel().copy()
    scratch = _smoothing_kernels.Scratch(*np.zeros((3, flat.size), np.float32))
    ahead = _smoothing_kernels.Prefetch(flat, flat, 0)
    _smoothing_kernels.smooth_down(Strip(flat, 0, LANES), len(strip), LANES, radius, scratch, ahead)
    return flat.reshape(strip.shape)


@pytest.mark.parametrize("count", [1, 2, 7])
def test_running_sums_equal_the_triangle_at_any_radius(count):
    strip = noise(count, LANES)
    for radius in range(1, 5 * count):
        # Mirrored by hand, so that the reference needs no rule for a triangle wider than its axis.
        long = np.pad(strip.astype(float), [(2 * radius, 2 * radius), (0, 0)], "symmetric")
        expected = triangle(triangle(long, (radius, 1)), (radius, 1))[2 * radius : -2 * radius]
        np.testing.assert_allclose(smoothed_twice(strip, radius), expected, atol=2e-6)


def test_running_sums_do_not_drift_on_a_long_axis_after_a_loud_zone():
    strip = noise(20_000, LANES) + 1
    strip[100:200] *= 1000
    expected = triangle(triangle(strip.astype(float), (10, 1)), (10, 1))
    assert snr(expected[-1000:], smoothed_twice(strip, 10)[-1000:]) > 60


@pytest.mark.parametrize(
    ("shape", "kind", "stencil", "radii"),
    [
        ((1, 35, 50), np.float32, Stencil.in_time(4, 3), (1, 6, 9)),
        ((1, 16, 32), np.float32, Stencil.in_time(3, 2, causal=True), (1, 1, 4)),
        ((6, 18, 21), np.float32, Stencil.in_time(3, 2, 1), (3, 4, 5)),
        ((5, 4, 17), np.float32, Stencil.in_time(2, 1, 2, causal=True), (1, 3, 1)),
        ((1, 33, 20), np.complex64, Stencil(0, 3), (1, 7, 3)),
        ((1, 33, 20), np.complex64, Stencil(0, 3), (1, 7, 1)),
        ((7, 19, 9), np.complex64, Stencil(1, 2), (3, 5, 2)),
        ((18, 19, 5), np.complex64, Stencil(1, 2), (3, 5, 1)),
        # Axes of one sample, and axes shorter than the filter and the radius.
        ((1, 9, 1), np.float32, Stencil.in_time(5, 2), (1, 3, 4)),
        ((9, 1, 6), np.float32, Stencil.in_time(3, 2, 2), (3, 4, 2)),
        ((8, 7, 1), np.float32, Stencil.in_time(3, 1, 2), (2, 3, 4)),
        ((3, 4, 3), np.float32, Stencil.in_time(9, 6, 4), (4, 5, 5)),
        ((2, 1, 4), np.complex64, Stencil(2, 2), (3, 2, 1)),
    ],
)
def test_fast_solver_equals_the_plain_one(shape, kind, stencil, radii):
    data = noise(*shape, kind=kind)
    expected = plain.autoregression(data, stencil.taps(), radii, 5)
    found = solver.autoregression(data, stencil, radii, 5)
    assert found.dtype == kind
    assert np.linalg.norm(found - expected) < 1e-4 * np.linalg.norm(expected)


def test_frequencies_run_alone_but_share_their_step_lengths():
    data = noise(12, 14, 6, kind=np.complex64) * np.float32([1, 5, 0, 0.3, 2, 1e-20])
    arguments = Stencil(1, 1), (3, 3, 1), 4
    assert solver.Problem(data.shape, True, *arguments).sliced
    expected = plain.autoregression(data, Stencil(1, 1).taps(), (3, 3, 1), 4)
    np.testing.assert_allclose(solver.autoregression(data, *arguments), expected, atol=1e-4)


def test_public_methods_hand_each_setting_to_its_axis():
    cube = noise(7, 9, 20)
    across = {"reach_x": 2, "reach_y": 1, "radius_x": 4, "radius_y": 2, "iterations": 3}
    along = {"reach_x": 2, "radius_x": 4, "iterations": 3}

    def in_time(data, taps):
        return plain.autoregression(data, taps, (2, 4, 6), 3)

    def in_frequency(data, taps):
        return to_time(in_time(to_spectrum(data), [(*tap, 0) for tap in taps]), 20)

    line = cube[:1]
    for expected, found in [
        (in_time(cube, tx_taps(4, 2, 1)), txy_apf(cube, length_t=4, radius_t=6, **across)),
        (
            in_time(line, tx_taps(4, 2, 0, True)),
            tx_apf(line, length_t=4, radius_t=6, causal=True, **along),
        ),
        (in_frequency(cube, fx_taps(2, 1)), fxy_rna(cube, radius_f=6, **across)),
        (in_frequency(line, fx_taps(2)), fx_rna(line, radius_f=6, **along)),
    ]:
        assert snr(expected, found) > 80


CALLS = [
    (tx_apf, (90, 130), {}),
    (fx_rna, (150, 300), {}),
    (txy_apf, (9, 70, 100), {"length_t": 3, "reach_y": 1, "iterations": 4}),
    (fxy_rna, (20, 30, 60), {"iterations": 4}),
    (fxy_rna, (30, 40, 60), {"radius_f": 1, "iterations": 8}),
]


@pytest.mark.parametrize(("method", "shape", "settings"), CALLS)
def test_threads_do_not_change_the_result(method, shape, settings, monkeypatch):
    results = []
    for count in (1, 3):
        for module in (threads, _layout):
            monkeypatch.setattr(module, "threads", lambda count=count: count)
        results.append(method(noise(*shape), **settings))
    np.testing.assert_array_equal(*results)


@pytest.mark.parametrize(("method", "shape", "settings"), CALLS)
def test_working_bytes_is_a_close_upper_bound(method, shape, settings):
    data = noise(*shape)
    method(data, **settings)
    tracemalloc.start()
    method(data, **settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= lookup(method).working_bytes(shape, settings) < 1.6 * peak


@pytest.mark.parametrize(("radius_f", "iterations"), [(1, 24), (1, 100_000), (3, 100_000)])
def test_predictable_data_stops_cleanly_at_the_answer(radius_f, iterations):
    # In two lines of two traces every trace has the same three neighbours, so constant
    # coefficients predict a flat event exactly.
    flat = np.broadcast_to(noise(32), (2, 2, 32))
    found = fxy_rna(flat, reach_x=1, reach_y=1, radius_f=radius_f, iterations=iterations)
    assert snr(flat, found) > 45


@pytest.mark.parametrize("seed", range(8))
def test_rounding_error_cannot_take_over_a_tiny_problem(seed):
    data = noise(3, 17, 5, seed=seed)
    data[:, :2] *= 1000
    settings = {"reach_x": 1, "reach_y": 0, "radius_t": 40, "radius_x": 1, "radius_y": 1}
    assert snr(data, txy_apf(data, causal=True, iterations=100_000, **settings)) > 0


@pytest.mark.parametrize("method", [tx_apf, txy_apf, fx_rna, fxy_rna])
def test_the_largest_settings_cost_only_what_touches_the_data(method):
    data = noise(2, 3, 4)
    largest = {name: 100_000 for name, s in lookup(method).settings.items() if s.limits}
    assert snr(data, method(data, **largest)) >= 0


@pytest.mark.parametrize("method", [tx_apf, txy_apf, fx_rna, fxy_rna])
def test_a_trace_without_neighbours_is_predicted_as_zero(method):
    assert not method(noise(1, 1, 30)).any()


def test_a_problem_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match=r"GB of memory.*fewer taps"):
        txy_apf(np.ones((100, 100, 100)), length_t=199, reach_x=99, reach_y=99)


def test_summed_power_counts_every_entry_of_every_copy():
    data, stencil = noise(4, 5, 6, kind=np.complex64), Stencil.in_time(4, 6, 1, causal=True)
    copies = np.array([plain.shifted(data.astype(complex), tap) for tap in stencil.taps()])
    assert solver.summed_power(data, stencil) == pytest.approx(np.vdot(copies, copies).real)


def test_a_power_summed_too_low_fits_more_of_the_noise():
    cube, stencil = noise(12, 14, 20), Stencil(2, 2)
    spectrum = to_spectrum(cube)
    problem = solver.Problem(spectrum.shape, True, stencil, (10, 10, 1), 15)
    power = solver.summed_power(spectrum, stencil)
    exact, low = (to_time(solver.solve(problem, spectrum, p), 20) for p in (power, power / 2))
    np.testing.assert_array_equal(exact, fxy_rna(cube, radius_f=1))
    assert snr(cube, low) > snr(cube, exact) + 0.1


@pytest.mark.skipif(not has_halves(), reason="this processor has no 16-bit floats")
@pytest.mark.parametrize("kind", ["plain", "spike", "decay", "tiny", "wide radii"])
def test_half_precision_gives_nearly_the_same_result_in_half_the_memory(kind):
    clean = synthetics.layered((12, 30, 70))
    data = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    data[3, 4, 5] += 300 * (kind == "spike")
    data *= np.exp(-np.arange(70) / 8) if kind == "decay" else 1e-3 if kind == "tiny" else 1
    settings = {"iterations": 6} | ({"radius_t": 500, "radius_x": 90} if "wide" in kind else {})
    half = settings | {"precision": "half"}
    assert 45 < methods.snr(methods.txy_apf(data, **settings), methods.txy_apf(data, **half)) < 110
    sizes = [lookup("txy_apf").working_bytes(data.shape, each) for each in (half, settings)]
    assert sizes[0] < 0.55 * sizes[1]
