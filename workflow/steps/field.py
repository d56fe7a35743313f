"""Read a field data set, or generate a stand-in if its file is not here."""

from pathlib import Path

from ...core.arrays import rms
from ...synthetics import gaussian_noise, layered
from .. import catalogue, field
from ..results import GENERATED
from ..store import save
from .noise import add_noise

_NOISE = 0.4  # The stand-in's noise has this rms, and its signal has 1.


def run(name: str, files: list[Path], arrays: Path, values: Path) -> None:
    """Save the data set's ``input`` array and its remarks. It has one file, or else none."""
    dataset = catalogue.dataset(name)
    assert dataset.field is not None
    if files:
        samples, stand_in = field.read_checked(name, files[0]), dataset.stand_in
    else:
        stand_in, likeness = GENERATED, dataset.field.likeness
        if likeness:
            samples = catalogue.function(likeness)(dataset.shape)
        else:
            samples = layered(dataset.shape) + gaussian_noise(dataset.shape, _NOISE, 1)
        samples *= dataset.field.rms / rms(samples)
    if dataset.noise:
        samples = add_noise(dataset.noise, samples)[1]
    remarks = {"stand_in": stand_in, "rebuilt": "", "shrunk": ""}
    save({"input": samples, "rms": rms(samples)} | remarks, arrays, values)
