"""Hand the noisy arrays to another program as files, and read its results."""

import itertools
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from .. import formats
from ..core.arrays import Samples
from ..core.errors import InputError
from ..formats.atomic import check_target
from ..formats.files import names_a_format
from ..workflow.rematch.problems import Problem
from .loading import chosen, load


def export(
    folder: str | os.PathLike[str],
    tests: str | Sequence[str] | None = None,
    *,
    cubes: bool = False,
    format: Literal["npy", "mat"] = "npy",
    overwrite: bool = False,
) -> list[Path]:
    """Write the noisy arrays of the tests, for a method that runs in another program.

    Each test has several files: ``sigmoid_0`` is the paper's own draw of the noise, and the others
    are fresh draws. Save each result under the same name in another folder, and give that folder
    to ``score`` as ``results``. The clean arrays are not written.

    Parameters
    ----------
    folder
        Where to write. It is made if need be.
    tests, cubes
        As in ``score``.
    format
        ``.npy`` files have time last. ``.mat`` files have time first, and the times as ``t``.
    overwrite
        Replace existing files.

    Returns
    -------
    list
        The files.

    Examples
    --------
    >>> from seisquiet import scoring
    >>> [file.name for file in scoring.export("noisy", "flat_avo", format="mat")]
    ['flat_avo_0.mat', 'flat_avo_1.mat', 'flat_avo_2.mat', 'flat_avo_3.mat']
    """
    if format not in ("npy", "mat"):
        raise InputError(f"the format is {format!r}; give npy or mat")
    arrays = {
        Path(folder, f"{problem.name}_{k}.{format}"): formats.Dataset(noisy, problem.axes)
        for problem in map(load, chosen(tests, cubes))
        for k, noisy in enumerate(problem.inputs)
    }
    Path(folder).mkdir(parents=True, exist_ok=True)
    for file in arrays:
        check_target(file, [], overwrite)
    for file, dataset in arrays.items():
        formats.write(file, dataset.data, dataset, overwrite=overwrite)
    return list(arrays)


def read_results(folder: Path, problem: Problem, variable: str | None) -> list[Samples]:
    """The result for each of the problem's inputs, from the files of those names in ``folder``."""
    results = []
    for k, noisy in enumerate(problem.inputs):
        stem = f"{problem.name}_{k}"
        files = sorted(filter(names_a_format, folder.glob(f"{stem}.*")))
        if not files:
            raise InputError(f"{folder} has no {stem}.npy or {stem}.mat; save that result there")
        if len(files) > 1:
            raise InputError(f"{folder} has {files[0].name} and {files[1].name}; keep only one")
        options = {"variable": variable} if files[0].suffix.lower() != ".npy" else {}
        array = formats.read(files[0], time_axis=0, **options).data  # type: ignore[arg-type]
        results.append(_turned_like(noisy, array, files[0]))
    return results


def _turned_like(noisy: Samples, array: Samples, file: Path) -> Samples:
    """Put the axes in the input's order. Where their lengths cannot tell, its likeness does."""
    orders = map(array.transpose, itertools.permutations(range(array.ndim)))
    fitting = [each for each in orders if each.shape == noisy.shape]
    if not fitting:
        lengths = " × ".join(map(str, noisy.shape))
        raise InputError(
            f"{file} has the wrong shape; save {lengths} samples, in any order of axes"
        )
    best = max(fitting, key=lambda each: abs(np.sum(each * noisy, dtype=float)))
    return np.ascontiguousarray(best, np.float32)
