"""Denoise a file."""

import contextlib
import dataclasses
import importlib
import itertools
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import humanfriendly
import numpy as np
from numpy.typing import NDArray

from ..core import __version__
from ..core.checks import Range
from ..core.errors import InputError, check_known
from ..core.machine import job_memory
from ..core.messages import collected_notes, note, option, remark
from ..formats.atomic import check_target, same_target
from ..formats.files import open_source, output_suffix
from ..formats.output import check_endian
from ..formats.scan import Progress, quiet
from ..formats.source import OPTION_NAMES, Options, Source
from ..formats.streams import STANDARD_STREAM, check_standard_output, is_stream, scratch_folder
from ..methods.findings import Findings
from ..methods.registry import Method, Settings, lookup
from . import findings, pictures
from .controls import Controls
from .filtering import PROGRAM_BYTES, Filter
from .outputs import Outputs
from .prepared import Survey


@dataclass(frozen=True)
class Denoised:
    """What a run did. ``denoise`` describes each attribute."""

    method: str
    settings: Settings
    removed: float | None
    notes: tuple[str, ...]
    repaired: tuple[int, ...] = dataclasses.field(default=(), repr=False)
    found: tuple[str, ...] = ()
    version: str = __version__
    findings: Findings = dataclasses.field(default_factory=Findings, repr=False, compare=False)


def denoise(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    method: str | Callable[..., NDArray] = "auto",
    *,
    tune: bool = False,
    frequencies: Sequence[float] | None = None,
    times: Sequence[float] | None = None,
    add_back: float = 0.0,
    noise: str | os.PathLike[str] | None = None,
    qc: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    output_endian: Literal["big", "little"] | None = None,
    memory: str | int = "2G",
    slabs: int | None = None,
    snakemake: Sequence[str] = (),
    progress: Progress | None = None,
    on_start: Callable[[Settings], str | None] | None = None,
    **keywords: Any,
) -> Denoised:
    """Denoise a file of any size, as ``seisquiet denoise`` does.

    Each section or cube in the file is filtered alone, in blocks if it exceeds ``memory``. Mutes
    stay zero, as do dead traces unless ``auto`` is asked to ``interpolate``. In the input's format
    only the samples change. An output appears under its name only when it is whole.

    Parameters
    ----------
    source, target
        The input and the output, whose suffix names its format and any compression. ``-`` is
        standard input or output.
    method
        A denoiser, or its name.
    tune
        Choose the settings that are not given by trials on the middle of the file.
    frequencies
        The lowest and highest frequency to change, in Hz. The rest passes unchanged.
    times
        The first and last time to change, in seconds. The rest passes unchanged.
    add_back
        The share of what was removed to put back, from 0 to 1.
    noise
        A file for what was removed.
    qc
        A ``.png``, ``.pdf`` or ``.svg`` file for a picture of the input, output and removed noise,
        or an ``.html`` file for a page that shows them in the viewer.
    overwrite
        Replace existing outputs. The input is never replaced.
    output_endian
        The byte order of outputs that are SU, or are not in the input's format.
    memory
        The most to use for data: a number of bytes, or a size such as ``"500M"``.
    slabs
        Run as this many resumable Snakemake jobs.
    snakemake
        Further arguments for Snakemake, such as ``["--profile", "slurm"]``.
    progress
        Called as ``progress(stage, done, total)`` while the work goes on, perhaps on another
        thread.
    on_start
        Called with the settings once they are known, before the filtering starts. Any text that it
        returns becomes the caption of the picture.
    **keywords
        The method's settings, and the keywords of ``formats.read``.

    Returns
    -------
    Denoised
        ``method`` is the method's name and ``settings`` holds all its settings, where ``None``
        marks one that each of several panels worked out for itself. ``removed`` is the rms of what
        was removed as a share of the input's, or ``None`` after a dry run of Snakemake. ``notes``
        lists what was odd or guessed; each is also logged as a warning. ``findings`` holds what
        ``auto`` found beside random noise, as ``methods.Findings``. ``found`` says the same in
        phrases, and says what was left in. ``repaired`` lists the traces from which outliers were
        removed, counted from 0 in the file's order. ``version`` is seisquiet's, since the results
        of ``auto`` differ between releases.

    Examples
    --------
    >>> from seisquiet import formats, survey, synthetics
    >>> noisy = synthetics.layered((60, 100)) + synthetics.gaussian_noise((60, 100), 0.5, seed=1)
    >>> formats.write("noisy.npy", noisy)
    >>> done = survey.denoise("noisy.npy", "denoised.npy", method="fx_spf", length_x=3)
    >>> done.settings["length_x"], round(done.removed, 1)
    (3, 0.4)
    """
    found, given, options = split_keywords(method, keywords)
    chosen = Filter(found, given, memory_bytes(memory))
    controls = Controls.checked(frequencies, times, add_back)
    if slabs is not None:
        slabs = int(Range(1).check("slabs", slabs, int))
        if found.is_foreign:  # We could not tell when its slabs were out of date.
            raise InputError(f"{option('slabs')} takes only our own methods; leave it out")
        lookup(found.name)  # Each job must be able to find the method by its name.
    if isinstance(snakemake, str) or (snakemake and not slabs):
        raise InputError(f"arguments for Snakemake must be a list, and need {option('slabs')}")
    target, noise, qc = Path(target), Path(noise) if noise else None, Path(qc) if qc else None
    progress = progress or quiet
    source, scratch = Path(source), scratch_folder(target)
    if slabs:
        _check_slabs_possible(source, [target, noise])

    with collected_notes() as notes, open_source(source, options, scratch) as opened:
        _check_outputs(opened, target, noise, qc, overwrite, output_endian)
        survey = Survey.check(opened, [found], progress)
        contents = survey.contents
        controls.confine(contents)  # This refuses a range that does not suit the file.
        contents.announce()
        if not slabs:
            chosen = _within_job_memory(chosen)
        chosen = _with_settings(chosen, survey, tune, progress)
        settings = found.check(chosen.settings)
        if opened.is_fibre and settings.get("transient") is False:
            remark(
                f"{opened.name} is fibre data; {option('transient', True)} would take more noise"
            )
        caption = on_start(settings) if on_start else None

        if chosen.interpolates:  # Dead traces then go to the method, to be filled.
            survey = dataclasses.replace(survey, panels=contents.grid.panels)
        views = pictures.views_for(qc, survey) if qc else []
        watched = np.unique(np.concatenate([np.empty(0, int), *(v.indices.ravel() for v in views)]))
        outputs = Outputs(target, noise, watched, controls, chosen, overwrite, output_endian)
        closed_pipe, reported = None, Findings()
        if slabs:
            from .slabs.launch import denoise_in_slabs  # It needs a POSIX system.

            reported = denoise_in_slabs(survey, chosen, outputs, slabs, snakemake)
        else:
            try:
                with outputs.open(survey, progress) as write:
                    reported = chosen.run(contents.traces, survey.panels, write, scratch)
            except BrokenPipeError as error:  # The files are whole, and the picture is still due.
                closed_pipe = error
        phrases = findings.in_words(reported, settings, contents.time)
        if qc and outputs.removed is not None:
            described = [opened.name.name, found.name, *(f"{k}={v}" for k, v in settings.items())]
            run = caption or ", ".join(described)
            pictures.draw_quality(qc, contents, views, outputs, found.name, run, [*notes, *phrases])
        if closed_pipe:
            raise closed_pipe
        if opened.time_axis_remark:
            remark(f"{opened.name}: {opened.time_axis_remark}")
    repaired = reported.outliers.tolist() if findings.was_removed("outliers", settings) else ()
    return Denoised(
        found.name,
        settings,
        outputs.removed,
        tuple(notes),
        tuple(repaired),
        phrases,
        findings=reported,
    )


def split_keywords(
    method: str | Callable[..., NDArray], keywords: dict[str, Any]
) -> tuple[Method, Settings, Options]:
    """The method, and the ``keywords`` as its settings and the options for reading, all checked."""
    found = lookup(method)
    check_known(keywords, [*found.settings, *OPTION_NAMES], f"{found.name} has no setting")
    options = Options(**{name: keywords[name] for name in OPTION_NAMES if name in keywords})
    settings = {name: value for name, value in keywords.items() if name not in OPTION_NAMES}
    found.check(settings)
    return found, settings, options


def _with_settings(chosen: Filter, survey: Survey, tune: bool, progress: Progress) -> Filter:
    """Fix what can be fixed for the whole file. Several panels each derive their own defaults."""
    if tune and not (chosen.method.settings and chosen.method.tunable):
        note(f"{chosen.method.name} has no settings to tune")
        tune = False
    if not tune and len(survey.panels) > 1:
        return chosen
    panel = chosen.panel(survey.contents.traces, survey.panels[survey.typical])
    if tune:
        from .tuning import with_tuning  # It loads auto, which few runs need.

        progress("tuning", 0, 1)
        chosen = with_tuning(chosen, panel)
    return chosen.resolved(panel)


def _check_outputs(
    source: Source,
    target: Path,
    noise: Path | None,
    qc: Path | None,
    overwrite: bool,
    endian: str | None,
) -> None:
    paths = [path for path in (target, noise, qc) if path]
    if any(same_target(*pair) for pair in itertools.combinations(paths, 2)):
        raise InputError(
            f"the output, {option('noise')} and {option('qc')} name the same file; "
            "give each its own"
        )
    for path in paths:
        if path == STANDARD_STREAM:
            check_standard_output()
        else:
            check_target(path, source.files, overwrite)
    for path in filter(None, (target, noise)):
        check_endian(endian, output_suffix(path, source), source)
    if qc:
        pictures.check_name(qc)


def _check_slabs_possible(source: Path, targets: Sequence[Path | None]) -> None:
    if is_stream(source) or STANDARD_STREAM in targets:
        raise InputError(f"the jobs of {option('slabs')} cannot share a pipe; name files instead")
    try:
        importlib.import_module("fcntl")
    except ImportError:
        raise InputError(f"{option('slabs')} needs Linux, macOS or WSL; leave it out") from None


def _within_job_memory(chosen: Filter) -> Filter:
    """A container or a cluster's job may allow less than the memory that was asked for."""
    allowed = job_memory()
    room = max(allowed - PROGRAM_BYTES, allowed / 4)
    if chosen.memory <= room:
        return chosen
    note(f"this container or job has {allowed / 1e6:,.0f} MB, so data gets {room / 1e6:,.0f} MB")
    return dataclasses.replace(chosen, memory=int(room))


def memory_bytes(size: str | int) -> int:
    """The bytes in a size such as ``"500M"``."""
    if not isinstance(size, str):
        return int(Range(1).check("memory", size, float))
    # A bare number would be bytes, where a user who leaves out the unit hardly means that.
    with contextlib.suppress(humanfriendly.InvalidSize, OverflowError):
        if size[-1:].isalpha():
            return int(humanfriendly.parse_size(size))
    raise InputError(f"{option('memory')} is {size}; give a size with its unit, such as 500M")
