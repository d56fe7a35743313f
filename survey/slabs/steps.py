"""The jobs of ``slabs.smk``, which run in the work folder.

``python -m seisquiet.survey.slabs.steps STEP`` runs one. STEP is a slab's index, or ``merge``.
"""

import sys
from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ...core.messages import collected_notes, in_shell
from ...formats.atomic import atomic_write, check_target
from ...formats.contents import Contents
from ...formats.corrections import CorrectedTraces, Corrections
from ...formats.grid import TraceIndices
from ...formats.traces import Records, Traces, batches, scatter
from ...methods.registry import lookup
from .. import findings
from ..blocks import Tapers, split
from ..controls import Controls
from ..filtering import Filter
from ..outputs import Outputs
from ..prepared import Survey
from .plan import CORRECTIONS, FOUND, MERGED, PANELS, WATCHED, SlabPlan, rows_of


def _slab_file(path: Path, indices: TraceIndices, traces: Traces) -> Records:
    """A slab's result: bare traces, one for each of its places."""
    return Records(path, 0, indices.size, traces.nt, traces.dtype)


def _filter(plan: SlabPlan) -> Filter:
    return Filter(lookup(plan.method), plan.settings, plan.memory)


def _windows(plan: SlabPlan, panels: TraceIndices) -> Tapers:
    return split(len(rows_of(panels)), plan.slabs, plan.overlap)


def denoise_slab(folder: Path, k: int) -> None:
    """Write the denoised slab ``k``."""
    plan, panels = SlabPlan.load(folder), np.load(folder / PANELS, mmap_mode="r")
    traces, chosen = (
        CorrectedTraces(plan.open(folder).traces, Corrections.load(folder / CORRECTIONS)),
        _filter(plan),
    )
    indices = np.array(rows_of(panels)[_windows(plan, panels)[k][0]])
    order = np.argsort(indices, axis=None)
    ascending = indices.ravel()[order]
    with atomic_write(folder / f"slab-{k}.bin") as partial:
        slab = _slab_file(partial, indices, traces).create()
        found = chosen.run(
            traces,
            indices if len(panels) > 1 else indices[None],
            lambda done, samples: slab.write(order[np.searchsorted(ascending, done)], samples),
            folder,
        )
        with atomic_write(folder / FOUND.format(k)) as listed:
            findings.save(listed, found)


def merge(folder: Path) -> None:
    """Blend the slabs into the outputs, and save what the caller must know as ``MERGED``."""
    plan, panels = SlabPlan.load(folder), np.load(folder / PANELS)
    source, rows = plan.open(folder), rows_of(panels)
    arranged, traces = (
        source.arrange(),
        CorrectedTraces(source.traces, Corrections.load(folder / CORRECTIONS)),
    )
    survey = Survey(Contents(source, arranged.grid, arranged.time, traces), panels)
    outputs = Outputs(
        Path(plan.denoised),
        Path(plan.noise) if plan.noise else None,
        np.load(folder / WATCHED),
        Controls(**plan.controls),
        _filter(plan),
        plan.overwrite,
        plan.endian,
    )
    for path in filter(None, (outputs.denoised, outputs.noise)):
        check_target(path, source.files, plan.overwrite)
    slabs = [
        (span, taper, _slab_file(folder / f"slab-{k}.bin", rows[span], traces))
        for k, (span, taper) in enumerate(_windows(plan, panels))
    ]
    row_length = rows[0].size
    with collected_notes() as notes, outputs.open(survey) as write:
        for places in batches(rows.size, traces.nt):
            total = np.zeros((len(places), traces.nt), traces.dtype)
            for span, taper, slab in slabs:
                local = places - span.start * row_length
                if (inside := (local >= 0) & (local < slab.count)).any():
                    weights = taper[local[inside] // row_length, None]
                    total[inside] += weights * slab.read(local[inside])
            scatter(write, rows.ravel()[places], total)
        if SlabPlan.load(folder) != plan:  # This job has outlived a run that was cancelled.
            raise InputError(f"another run has taken over {folder}; wait for it")
    kept, removed = outputs.kept, outputs.removed or 0.0
    np.savez(folder / MERGED, kept=kept, removed=removed, notes=notes)


if __name__ == "__main__":
    try:
        in_shell.set(SlabPlan.load(Path()).in_shell)
        if sys.argv[1] == "merge":
            merge(Path())
        else:
            denoise_slab(Path(), int(sys.argv[1]))
    except (InputError, OSError, MemoryError) as error:
        sys.exit(f"seisquiet: {error}")
