"""Saving a figure for the report."""

import matplotlib.style
import numpy as np
import pytest
from PIL import Image

from seisquiet import figures
from seisquiet.figures._canvas import save_sharp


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
