"""How to draw: sections, cubes, wiggles, spectra and filter stencils, in one style.

Time runs down, data is grey, and line colours are safe for colour-blind readers. Each function
draws on the Matplotlib axes that it is given::

    with canvas(1, 2) as (figure, (left, right)):
        section(left, noisy, clip=0.1, title="Noisy")
        section(right, denoised, clip=0.1, title="Denoised")
        save(figure, "before-after.png")
"""

from ._canvas import canvas, save
from ._cube import cube
from ._section import section, wiggle
from ._spectrum import fk_spectrum, spectrum

__all__ = ["canvas", "cube", "fk_spectrum", "save", "section", "spectrum", "wiggle"]
