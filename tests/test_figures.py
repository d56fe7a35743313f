"""What the drawing functions show, and how a figure is saved."""

import matplotlib.style
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from seisquiet import figures
from seisquiet.figures._canvas import save_sharp
from seisquiet.formats import Axis


def test_each_file_is_drawn_once_and_has_a_pixel_for_each_sample(tmp_path):
    draws = []
    with matplotlib.rc_context({"figure.autolayout": True}), figures.canvas() as (figure, (ax,)):
        figures.section(ax, np.ones((700, 50)), clip=1)
        figure.canvas.mpl_connect("draw_event", draws.append)
        save_sharp(figure, tmp_path / "a.png", tmp_path / "a.pdf")
    assert len(draws) == 2
    with Image.open(tmp_path / "a.png") as image:
        assert image.width * ax.get_position().width >= 699


@pytest.mark.parametrize("limits", [(0.001, 10), (2, 7)])
def test_a_log_axis_shows_plain_numbers_beside_a_literal_dollar_sign(tmp_path, limits):
    with figures.canvas() as (figure, (ax,)):
        ax.set(xscale="log", xlim=limits, title="$not^^a formula$")
        figures.save(figure, tmp_path / "a.png")
        shown = [label.get_text() for label in ax.get_xticklabels(which="both")]
    assert sum(limits[0] <= float(text) <= limits[1] for text in shown if text) >= 2


def test_the_style_that_the_notebooks_use_draws_formulas():
    with matplotlib.style.context("seisquiet.figures.style"):
        assert matplotlib.rcParams["text.parse_math"]


AXES = Axis(10, 2, "Inline"), Axis(100, 25, "Distance", "m"), Axis(0.5, 0.004, "Time", "s")
CUBE = np.random.default_rng(0).standard_normal((5, 8, 12))


def brightness_at(figure, ax, x, y):
    """The grey, from 0 to 1, that is really drawn at a point in the data's coordinates."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())
    column, row = ax.transData.transform((x, y))
    return pixels[len(pixels) - round(row), round(column), 0] / 255


def test_a_section_has_time_down_and_each_sample_at_its_coordinates():
    with figures.canvas() as (figure, (ax,)):
        figures.section(ax, CUBE[0], AXES[1:], clip=2)
        for x, t in ((0, 0), (7, 1), (2, 11), (5, 6)):
            grey = brightness_at(figure, ax, 100 + 25 * x, 0.5 + 0.004 * t)
            assert grey == pytest.approx(np.clip(0.5 + CUBE[0, x, t] / 4, 0, 1), abs=0.03)
        assert ax.yaxis_inverted()
        assert not ax.xaxis_inverted()
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("Distance (m)", "Time (s)")


def test_the_default_clip_passes_over_zeros_and_a_few_spikes():
    data = np.zeros((200, 1000))
    data[0], data[0, :5] = 2, 1000
    with figures.canvas() as (_, (ax,)):
        assert figures.section(ax, data).get_clim() == (-2, 2)


@pytest.mark.parametrize(("slices", "y", "x", "t"), [((1, 6, 3), 1, 6, 3), (None, 2, 4, 6)])
def test_a_cube_shows_the_slices_that_its_cross_hairs_mark(slices, y, x, t):
    places = 10 + 2 * y, 100 + 25 * x, 0.5 + 0.004 * t
    with figures.canvas() as (_, (ax,)):
        figures.cube(ax, CUBE, AXES, slices=slices, clip=1)
        faces = (CUBE[y], 1, 2), (CUBE[:, x], 0, 2), (CUBE[:, :, t].T, 1, 0)
        for face, (plane, across, down) in zip(ax.child_axes, faces, strict=True):
            assert np.array_equal(face.images[0].get_array().T, plane)
            assert face.images[0].get_clim() == (-1, 1)
            upright, level = face.lines
            assert (upright.get_xdata()[0], level.get_ydata()[0]) == (places[across], places[down])
        assert [face.yaxis_inverted() for face in ax.child_axes] == [True, True, False]


def test_wiggles_swing_to_the_right_of_their_trace_with_time_down():
    data = np.zeros((8, 12))
    data[3, 5] = 1
    with figures.canvas() as (_, (ax,)):
        figures.wiggle(ax, data, AXES[1:], clip=2)
        assert ax.lines[3].get_xydata()[[0, 5]].tolist() == [[175, 0.5], [187.5, 0.52]]
        assert ax.yaxis_inverted()


@pytest.mark.parametrize(("interval", "frequency"), [(0.002, 62.5), (None, 0.125)])
def test_spectra_peak_at_a_waves_own_frequency_and_wavenumber(interval, frequency):
    x, t = np.indices((20, 64))
    wave = np.cos(2 * np.pi * (0.125 * t + 0.2 * x))
    with figures.canvas(1, 2) as (_, (left, right)):
        figures.spectrum(left, {"wave": wave}, interval)
        points = left.lines[0].get_xydata()
        assert points[points[:, 1].argmax()] == pytest.approx((frequency, 32))
        figures.fk_spectrum(right, wave, interval)
        (image,) = right.images
        row, column = np.unravel_index(image.get_array().argmax(), image.get_array().shape)
        first, last, bottom, top = image.get_extent()
        assert first + (column + 0.5) * (last - first) / 20 == pytest.approx(0.2)
        assert top + (row + 0.5) * (bottom - top) / 33 == pytest.approx(frequency)
        assert image.get_clim() == (-50, 0)
