"""Fixtures for the steps of the workflow, and for the material that is not in the repository."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

from seisquiet.workflow import catalogue, layout, store
from seisquiet.workflow.results import files_of, own_files
from seisquiet.workflow.steps import experiment, field, model, noise

SHARED = Path(os.environ.get("SEISQUIET_SHARED", Path(__file__).parents[2] / "shared"))


def _shared(name):
    if not (SHARED / name).is_dir():
        pytest.skip(f"needs the folder {name}/ of SEISQUIET_SHARED, which is not redistributed")
    return SHARED / name


@pytest.fixture(scope="session")
def field_folder():
    return _shared("field")


@pytest.fixture(scope="session")
def segy_folder():
    return _shared("segy")


@pytest.fixture(scope="session")
def reference_folder():
    return _shared("reference")


@pytest.fixture(scope="session")
def reference_models():
    with np.load(_shared("reference") / "models.npz") as arrays:
        return dict(arrays)


@pytest.fixture(scope="session")
def reference_cases():
    """Outputs of the authors' programs: name -> (method, input, settings, expected output)."""
    folder = _shared("reference")
    with np.load(folder / "filters.npz") as arrays:
        return {
            c["expected"]: (c["method"], arrays[c["input"]], c["parameters"], arrays[c["expected"]])
            for c in json.loads((folder / "filters.json").read_text())
        }


@pytest.fixture(scope="session")
def gather_folder():
    return _shared("trials/files")


class Jobs:
    """The workflow's steps, with the paths that its rules would hand to them."""

    def new(self, pattern, **wildcards):
        path = layout.path(pattern, **wildcards)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def model(self, name):
        shape = list(catalogue.dataset(name).shape)
        model.run(name, shape, path := self.new(layout.MODEL, name=name))
        return path

    def data(self, name):
        """Make a synthetic data set, or the stand-in for a field one."""
        outputs = (self.new(own, name=name) for own in (layout.DATA_ARRAYS, layout.DATA_VALUES))
        if catalogue.dataset(name).field:
            return field.run(name, [], *outputs)
        return noise.run(name, self.model(name), *outputs)

    def experiment(self, paper, name):
        inputs = files_of(paper, catalogue.paper(paper).experiments[name].references())
        experiment.run(paper, [name], 1200, inputs, *([file] for file in own_files(paper, name)))

    def keep(self, results, source, made):
        """Save values as if this data set or experiment had made them."""
        store.save(made, *own_files(results.name, source)[:2])


@pytest.fixture
def jobs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Jobs()
