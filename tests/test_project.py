"""The repository's own rules."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml

import seisquiet
from seisquiet.core.sources import code

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
# A package may import only those on the lines above its own.
LAYERS = [
    ["core"],
    ["methods", "formats", "synthetics"],
    ["figures"],
    ["viewer"],
    ["survey"],
    ["workflow", "papers"],
    ["live", "scoring"],
    ["cli", "docs"],
    ["benchmarks"],
]
LEVELS = {package: level for level, packages in enumerate(LAYERS) for package in packages}


def imported(file):
    """The dotted path of everything that a file imports, with relative imports made absolute."""
    package = ["seisquiet", *file.relative_to(ROOT).parts[:-1]]
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            base += node.module.split(".") if node.module else []
            yield from ([*base, alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", LEVELS)
def test_imports_run_one_way(layer):
    # A notebook is a user's program, and nothing imports it.
    files = [file for file in (ROOT / layer).rglob("*.py") if file.name != "notebook.py"]
    assert files
    for file in files:
        for top, *rest in imported(file):
            if top == "seisquiet" and rest and rest[0] != layer:
                assert LEVELS[rest[0]] < LEVELS[layer], f"{file} imports {rest[0]}"
            if layer in ("core", "methods"):
                assert top not in ("matplotlib", "segyio", "yaml"), f"{file} imports {top}"


def test_papers_holds_nothing_but_papers():
    papers = ROOT / "papers"
    files = (f for f in papers.rglob("*.*") if "__pycache__" not in f.parts)
    entries = {file.relative_to(papers).parts[0] for file in files}
    others = {name for name in entries if not (papers / name / "paper.yaml").exists()}
    assert others == {"primer", "practice", "datasets.yaml", "tuned.yaml"}


def test_every_package_is_listed():
    found = {
        ".".join(["seisquiet", *index.parent.relative_to(ROOT).parts])
        for layer in LEVELS.keys() - {"benchmarks", "docs"}
        for index in (ROOT / layer).rglob("__init__.py")
    }
    assert found | {"seisquiet", "seisquiet.papers"} == set(
        PROJECT["tool"]["setuptools"]["packages"]
    )


@pytest.mark.parametrize("layer", LEVELS)
def test_every_imported_library_is_declared(layer):
    project = PROJECT["project"]
    site = project["optional-dependencies"]["site"] if layer == "docs" else []
    declared = {re.split("[<>]", name)[0] for name in project["dependencies"] + site}
    tops = {top for file in (ROOT / layer).rglob("*.py") for top, *_ in imported(file)}
    owners = packages_distributions()
    for top in tops - sys.stdlib_module_names - {"seisquiet"}:
        # The site's libraries need not be installed. They are imported by their own names.
        names = owners.get(top, [top])
        assert {re.sub("[_.]", "-", name.lower()) for name in names} & declared, top


def test_the_conda_environment_matches_the_project():
    *conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    listed = {*conda, *from_pip["pip"]} - {"pip", "--editable ."}
    project = PROJECT["project"]
    assert listed == {
        *(d for d in project["dependencies"] if ";" not in d),
        f"python{project['requires-python']}",
    }


def test_every_dependency_is_pinned_without_a_url():
    text = (ROOT / "constraints.txt").read_text("utf-8")
    pins = [line for line in text.splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", pin) for pin in pins)
    extras = PROJECT["project"]["optional-dependencies"]
    needed = [*PROJECT["project"]["dependencies"], *(name for e in extras.values() for name in e)]
    assert {re.split("[<>]", name)[0] for name in needed} <= {pin.split("=")[0] for pin in pins}


def test_a_rule_depends_on_its_own_code_alone():
    def files(name):
        return {Path(file).relative_to(ROOT).as_posix() for file in code(name)}

    assert {"methods/streaming/fxy.py", "core/jit.py"} <= files("methods.fxy_spf")
    assert not any("rna" in file for file in files("methods.fxy_spf"))
    assert "synthetics/_parts.py" in files("synthetics.shot")
    assert "synthetics/_qdome.py" not in files("synthetics.shot")
    assert {"formats/rsf.py", "formats/segy/layout.py"} <= files("workflow.steps.field")
    for drawing in (
        "workflow.reporting.figure",
        "workflow.rematch.summary",
        "papers.primer.notebook",
    ):
        assert "figures/style.mplstyle" in files(drawing)
    assert not any("streaming" in file for file in files("workflow.reporting.figure"))


def test_the_version_is_that_of_the_citation():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert seisquiet.__version__ == citation["version"]
