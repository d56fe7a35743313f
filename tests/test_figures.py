"""Saving a figure for the report."""

import matplotlib
import numpy as np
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
