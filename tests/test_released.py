"""Programs and files that were written for a released version keep working.

Each folder of ``data/released`` records what one release added: the names that its manual shows,
the manual's own examples, and data files that it wrote. Nothing there may go or change its meaning.
"""

import dataclasses
import importlib
import inspect
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from seisquiet import formats, survey
from seisquiet.cli import main
from seisquiet.methods.registry import lookup
from seisquiet.workflow import catalogue
from seisquiet.workflow.judging import ledger
from seisquiet.workflow.results import Results

ROOT = Path(__file__).parents[1]
DATA = Path(__file__).with_name("data") / "released"
SURFACES = {
    file.parent.name: json.loads(file.read_text("utf-8"))
    for file in sorted(DATA.glob("*/surface.json"))
}


def each(kind):
    """Run a test on every name of this kind, with the surface that records it."""
    return pytest.mark.parametrize(
        ("surface", "name"),
        [
            pytest.param(surface, name, id=f"{version}-{name}")
            for version, surface in SURFACES.items()
            for name in surface.get(kind, ())
        ],
    )


def parameters(item):
    """Each parameter as text, with a star before those that can only be given by keyword."""
    if inspect.isclass(item) and not dataclasses.is_dataclass(item):
        return []
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + str(p.replace(annotation=p.empty))
        for p in inspect.signature(item).parameters.values()
        if not p.name.startswith("_")
    ]


@each("functions")
def test_a_public_name_keeps_its_arguments(surface, name):
    package, member = name.split(".")
    module = importlib.import_module(f"seisquiet.{package}")
    assert member in module.__all__
    released, now = surface["functions"][name], parameters(getattr(module, member))
    positional = [p for p in released if not p.startswith("*")]
    assert now[: len(positional)] == positional
    assert set(released) <= set(now)
    assert all("=" in added for added in set(now) - set(released))


@each("flags")
def test_a_command_keeps_its_flags(surface, name, capsys):
    assert main([*name.split(), "--help"]) == 0
    assert set(surface["flags"][name]) <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out))


@each("attributes")
def test_a_result_keeps_its_attributes(surface, name, tmp_path):
    np.save(source := tmp_path / "in.npy", np.random.default_rng(0).standard_normal((20, 40)))
    np.save(clean := tmp_path / "clean.npy", np.ones((20, 40)).cumsum(axis=1) % 3 - 1)
    result = {
        "Denoised": lambda: survey.denoise(source, tmp_path / "out.npy", "kl"),
        "Comparison": lambda: survey.compare(source, ["kl"], clean=clean),
        "Scored": lambda: survey.compare(source, ["kl"], clean=clean).ranking[0],
        "Description": lambda: survey.info(source),
    }[name]()
    released = surface["attributes"][name]
    assert all(hasattr(result, attribute) for attribute in released)


@pytest.mark.parametrize("surface", SURFACES.values(), ids=SURFACES)
def test_the_ledger_keeps_its_first_columns(surface):
    assert ledger.COLUMNS[: len(surface["columns"])] == surface["columns"]


@each("make")
def test_make_keeps_its_targets(surface, name):
    assert name in re.findall(r"(?m)^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"))


@pytest.mark.slow
def test_snakemake_keeps_its_targets_and_the_paths_of_its_results(tmp_path):
    targets = [name for surface in SURFACES.values() for name in surface.get("snakemake", ())]
    command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "--dry-run", "-c1"]
    subprocess.run([*command, *targets, "--quiet"], cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    "file", sorted(DATA.glob("*/files/*")), ids=lambda file: f"{file.parts[-3]}-{file.name}"
)
def test_a_file_that_a_release_wrote_opens_whole(file):
    found = formats.read(file, **({"shape": (3, 4, 8)} if file.suffix == ".bin" else {}))
    assert np.array_equal(found.data, np.arange(96).reshape(3, 4, 8) / 4 - 7)
    if file.suffixes[0] in (".sgy", ".su", ".rsf", ".nc"):
        places = [(axis.origin, axis.step) for axis in found.axes]
        assert places == [(100, 1), (300, 2), (0.1, 0.004)]


def shown_in_the_manual(word):
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    return next(code for code in re.findall(r"(?ms)^```text\n(.*?)^```", page) if word in code)


@pytest.mark.parametrize(
    "code",
    [(DATA / "1/running_mean.txt").read_text("utf-8"), shown_in_the_manual("@denoiser")],
    ids=["released", "current"],
)
def test_the_toy_method_of_the_manual_runs(code):
    module = {"__name__": "seisquiet.methods.running_mean", "__package__": "seisquiet.methods"}
    exec(code, module)
    section = np.array([[0.0], [3.0], [6.0], [3.0]])
    assert module["running_mean"](section, width=3).ravel().tolist() == [1, 3, 4, 4]
    assert lookup(module["running_mean"]).check({}) == {"width": 5}


@pytest.fixture
def released_papers(tmp_path, monkeypatch):
    """A folder with the manual's example of a paper, as it was released."""
    monkeypatch.chdir(tmp_path)
    folder = shutil.copytree(DATA / "1" / "papers", tmp_path / "papers")
    monkeypatch.setattr(catalogue, "FOLDER", folder)
    for cached in (catalogue.paper, catalogue.shared_datasets):
        cached.cache_clear()
    yield
    for cached in (catalogue.paper, catalogue.shared_datasets):
        cached.cache_clear()


def test_the_example_paper_of_the_manual_runs(released_papers, jobs):
    assert shown_in_the_manual("citation:") == (DATA / "1/papers/mean2030/paper.yaml").read_text()
    (number,) = catalogue.validate("mean2030").numbers
    jobs.data("flat_avo")
    jobs.experiment("mean2030", "low_rank")
    row = ledger.judge_number(Results("mean2030"), number)
    assert (row.ours, row.verdict) == ("9.683", "replicated")
