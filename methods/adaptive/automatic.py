"""The default denoiser, which has no settings."""

from ..checks import Samples
from ..registry import denoiser
from .fk import fk_wiener


@denoiser("either")
def auto(data: Samples) -> Samples:
    """Remove random noise from a section or a cube, with no settings to choose."""
    return fk_wiener(data)
