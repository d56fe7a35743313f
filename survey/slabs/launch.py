"""Plan a run in slabs, and hand it to Snakemake."""

import contextlib
import hashlib
import importlib.util
import itertools
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import filelock
import numpy as np

from ...core.errors import InputError
from ...core.messages import in_shell, note
from ...formats.atomic import atomic_write
from ...methods.findings import Findings, merged
from .. import findings
from ..blocks import OVERLAP, split
from ..filtering import PROGRAM_BYTES, Filter
from ..outputs import Outputs
from ..prepared import Survey
from .plan import CORRECTIONS, FOUND, MERGED, PANELS, WATCHED, SlabPlan, rows_of, stamps

_WORKFLOW = Path(__file__).with_name("slabs.smk")
_PLAN_FOLDER = re.compile(r"plan-[0-9a-f]{16}")
_REMOTE_FLAGS = ("--profile", "--executor", "-e")
_PROFILES = Path(__file__).parents[2] / "profiles"


def denoise_in_slabs(
    survey: Survey,
    chosen: Filter,
    outputs: Outputs,
    slabs: int,
    snakemake: Sequence[str],
) -> Findings:
    """Run or resume the workflow, with these further ``snakemake`` arguments, as ``Filter.run``.

    ``outputs.removed`` stays ``None`` if they stop it short of the merge, as in a dry run.
    """
    apart = len(survey.panels) > 1 or (survey.is_cube and chosen.method.line_by_line)
    overlap = 0 if apart else OVERLAP
    count = len(split(len(rows_of(survey.panels)), slabs, overlap))
    if count < slabs:
        note(f"the survey is too small for {slabs} slabs; using {count}")
    source = survey.contents.source
    plan = SlabPlan(
        input=str(source.location.given.absolute()),
        cwd=str(Path.cwd()),
        stamps=stamps(source),
        options=source.options.given(),
        method=chosen.method.name,
        settings=chosen.settings,
        memory=chosen.memory,
        slabs=count,
        overlap=overlap,
        denoised=str(outputs.denoised.absolute()),
        noise=str(outputs.noise.absolute()) if outputs.noise else None,
        overwrite=outputs.overwrite,
        endian=outputs.endian,
        in_shell=in_shell.get(),
        controls=vars(outputs.controls),
    )
    root = work_folder(outputs.denoised)
    with _locked(root):
        folder = _prepare(root, plan, survey, outputs)
        _run_snakemake(folder, snakemake)
        if not (folder / MERGED).exists():
            return Findings()
        with np.load(folder / MERGED) as whole:
            outputs.kept, outputs.removed = whole["kept"], float(whole["removed"])
            for text in whole["notes"].tolist():
                note(text)
        found = merged(findings.load(folder / FOUND.format(k)) for k in range(count))
    shutil.rmtree(root, ignore_errors=True)
    return found


def work_folder(output: Path) -> Path:
    """The folder beside ``output`` that holds its slabs. Its name is safe in a job script."""
    name = re.sub(r"[^A-Za-z0-9._-]", "_", output.name)[:64]
    if name != output.name:
        name += "-" + hashlib.sha256(os.fsencode(output.name)).hexdigest()[:8]
    return output.absolute().with_name(f"{name}.slabs")


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Snakemake's own lock would outlive a killed run, and stop it from resuming."""
    folder.mkdir(exist_ok=True)
    others = (entry for entry in folder.iterdir() if not _PLAN_FOLDER.fullmatch(entry.name))
    if any(others) and not (folder / "seisquiet.lock").exists():
        raise InputError(f"{folder} is needed for the slabs but holds other files; move it away")
    with contextlib.ExitStack() as held:
        try:
            held.enter_context(filelock.FileLock(folder / "seisquiet.lock", blocking=False))
        except filelock.Timeout:
            raise InputError(f"another run is using {folder}; wait for it, or stop it") from None
        except (OSError, NotImplementedError):
            note(f"{folder} cannot be locked; start only one run there at a time")
        yield


def _prepare(root: Path, plan: SlabPlan, survey: Survey, outputs: Outputs) -> Path:
    """Make the plan's own folder, and clear away the slabs of any other plan.

    A job left over from another plan can then write only into a folder that is never merged.
    """
    folder = root / plan.identity(survey.panels)
    if any(slab.parent != folder for slab in root.glob("plan-*/slab-*.bin")):
        note("the input, the settings or the program have changed, so every slab is run again")
    for other in root.iterdir():
        if other != folder and _PLAN_FOLDER.fullmatch(other.name):
            shutil.rmtree(other, ignore_errors=True)
    folder.mkdir(exist_ok=True)
    if finished := len(list(folder.glob("slab-*.bin"))):
        note(f"resuming: {finished} of {plan.slabs} slabs are done")
    plan.save(folder)
    (folder / MERGED).unlink(missing_ok=True)
    for name, array in ((PANELS, survey.panels), (WATCHED, outputs.watched)):
        with atomic_write(folder / name) as partial:
            np.save(partial, array)
    with atomic_write(folder / CORRECTIONS) as partial:
        np.savez(partial, **survey.contents.traces.corrections.given())
    return folder


def _run_snakemake(folder: Path, arguments: Sequence[str]) -> None:
    command = [sys.executable, "-P", "-m", f"{__package__}.scheduler"]
    command += ["--snakefile", str(_WORKFLOW), "--nolock"]
    command += ["--directory", str(folder), "--workflow-profile", "none", "--keep-going"]
    command += ["--rerun-incomplete", "--rerun-triggers", "mtime", "--show-failed-logs"]
    if not sys.stderr.isatty():
        command += ["--quiet", "rules", "progress", "host", "reason"]
    if _is_local(arguments):  # One slab at a time takes all the cores, and all the memory allowed.
        megabytes = (SlabPlan.load(folder).memory + PROGRAM_BYTES) // 10**6
        command += ["--resources", f"mem_mb={megabytes}", "--set-threads", f"slab={os.cpu_count()}"]
    elif importlib.util.find_spec("snakemake_executor_plugin_slurm"):
        # After scancel, sacct says "CANCELLED by 1000", and Snakemake would wait for ever.
        command += ["--slurm-status-command", "squeue"]
    command += ["--cores", "all"]  # A flag with one value goes last, so that a target may follow.
    for word in arguments:
        for part in word.split("=", 1) if word.startswith("--profile=") else [word]:
            command.append(_profile(part) if command[-1] == "--profile" else part)
    # Each job starts Python in the folder where Snakemake started, and would import from it.
    with subprocess.Popen(command, cwd=folder) as process:
        try:
            failed = process.wait()
        except KeyboardInterrupt:
            process.send_signal(signal.SIGINT)  # Snakemake then cancels its jobs.
            process.wait()
            raise
    if failed:
        raise InputError(f"the workflow failed (its logs are in {folder}); run it again to resume")


def _is_local(arguments: Sequence[str]) -> bool:
    """Whether nothing asks for an executor other than this machine's."""
    words = [part for word in arguments for part in word.split("=", 1)]
    named = [value for flag, value in itertools.pairwise(words) if flag in _REMOTE_FLAGS]
    return not os.environ.get("SNAKEMAKE_PROFILE") and set(named) <= {"local", "default", "none"}


def _profile(name: str) -> str:
    """The user's folder of this name, else the packaged one, else a name for Snakemake to find."""
    folders = (Path(name).absolute(), _PROFILES / name)
    return next((str(folder) for folder in folders if any(folder.glob("*.yaml"))), name)
