"""The papers' synthetic models, and their noise.

Each model returns clean float32 data, time-last, at the papers' size unless given a ``shape``.
The qdome, CMP, sigmoid, shot and flat AVO models and the Gaussian noise are the authors' own,
sample for sample. The curved, French and folds models are rebuilt from their description.
"""

from ._cmp import cmp
from ._continued import curved_slopes, varying_events
from ._curved import curved
from ._flat_avo import flat_avo
from ._folds import folds
from ._french import french
from ._layered import layered
from ._noise import band_limit, gaussian_noise, spike_noise, uniform_noise
from ._qdome import qdome
from ._shot import shot
from ._sigmoid import sigmoid

__all__ = [
    "band_limit",
    "cmp",
    "curved",
    "curved_slopes",
    "flat_avo",
    "folds",
    "french",
    "gaussian_noise",
    "layered",
    "qdome",
    "shot",
    "sigmoid",
    "spike_noise",
    "uniform_noise",
    "varying_events",
]
