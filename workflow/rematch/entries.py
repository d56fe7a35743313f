"""An *entry* is a method with its settings. Each gets one row in a table of scores."""

import functools
import sys
from typing import Any, Literal, NamedTuple

from ...core.arrays import Samples
from ...methods.operators.patches import in_patches
from ...methods.registry import Method, lookup
from ...survey.filtering import Filter
from .. import catalogue
from ..schema import Patches, Tuned
from ..tuning import record
from ..tuning.freedoms import filtered

# Where the settings come from: the method's paper, its defaults, its defaults with outliers
# removed, ``tune``, or the search of equal tuning against the clean data.
Way = Literal["paper", "default", "outliers", "tune", "clean"]


class Entry(NamedTuple):
    """A method, with the settings that were chosen in some ``way``, and any ``published`` SNR."""

    method: Method
    way: Way
    tuned: Tuned
    patches: Patches | None = None
    published: float | None = None

    def denoised(self, noisy: Samples, memory: int = sys.maxsize) -> Samples:
        """The result. It works round dead traces, and in blocks if it lacks the ``memory``."""

        def round_holes(data: Samples, **settings: Any) -> Samples:
            chosen = Filter(self.method, settings, memory)
            return chosen.resolved(chosen.array_panel(data)).on_array(data)

        fits = self.method.working_bytes(noisy.shape, self.tuned.settings) < memory
        method = self.method if fits and noisy.any(axis=-1).all() else round_holes
        whole = functools.partial(filtered, method, tuned=self.tuned)
        if self.patches:
            return in_patches(whole, noisy, self.patches.size, self.patches.overlap)
        return whole(noisy)


def suits(method: Method, data: Samples) -> bool:
    """Whether the method can filter the data: a 3-D method cannot filter a section."""
    return data.ndim == 3 or method.takes != "cube"


def known_entry(model: str, name: str, way: Way) -> Entry | None:
    """One of our methods, if its settings in this way are known without a search."""
    method = lookup(name)
    if way == "default":
        return Entry(method, way, Tuned(settings={}))
    if way == "outliers" and "outliers" in method.settings:
        return Entry(method, way, Tuned(settings={"outliers": True}))
    if way == "clean" and (tuned := record.read(model, name)):
        return Entry(method, way, tuned)
    if way == "paper" and (found := catalogue.first_experiment(model, name)):
        paper, key = found
        run = paper.experiments[key]
        same = (n.published for n in paper.numbers if f"{key}.snr" in (n.ours, n.shown_beside))
        return Entry(method, way, Tuned(settings=run.settings), run.patches, next(same, None))
    return None


def rivals(model: str) -> list[tuple[str, Way]]:
    """What every method meets: the papers' methods and settings, all that is tuned, and auto."""
    compared = [method for data, method in catalogue.entrants() if data == model]
    tuned = [method for data, method in catalogue.searched() if data == model]
    found: list[tuple[str, Way]] = [("auto", "default")]
    if (noise := catalogue.dataset(model).noise) and noise.spikes:
        found.append(("auto", "outliers"))
    return [*found, *((m, "paper") for m in compared), *((m, "clean") for m in tuned)]
