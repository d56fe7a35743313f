"""What ``design.yaml`` may hold, and the jobs that it comes to."""

import functools
import itertools
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, PositiveInt, model_validator

from ...core.errors import check_known
from ...methods.registry import denoisers
from .. import catalogue
from ..schema import Name, Spec
from ..yaml_files import load_yaml
from .entries import Way, rivals

# "paper" is the noise of the model's own paper, as ``seisquiet score`` uses it.
Kind = Literal[
    "paper", "white", "band_limited", "spiky", "mixed", "migrated", "wild", "swell", "gaps"
]
Family = Literal["ours", "papers", "baselines"]


class Trial(NamedTuple):
    """One kind of noisy data. ``level`` is its noise in dB above the paper's."""

    model: str
    noise: Kind
    level: int
    draws: int


# The methods to run on each trial, each with a way to choose its settings.
Job = dict[Trial, list[tuple[str, Way]]]


class Round(Spec):
    """Every combination of these. Without ``methods``, all that can filter the model take part.

    Without ``settings``, the entries are those beside which ``seisquiet score`` sets any method.
    """

    models: Annotated[list[Name], Field(min_length=1)]
    noises: list[Kind] = Field(["paper"], min_length=1)
    levels: list[int] = Field([0], min_length=1)
    draws: PositiveInt = 1  # The paper's own noise has its own number of draws.
    settings: list[Way] = Field([])
    methods: list[Name] | None = None


class FieldRound(Spec):
    """The methods to run, at their defaults, on whichever of these field files are present."""

    files: list[Name]
    methods: list[Name]


class Design(Spec):
    """The whole file."""

    families: dict[Family, list[Name]]
    field: FieldRound
    versions: dict[Literal["small", "whole"], Annotated[list[Round], Field(min_length=1)]]

    @property
    def family(self) -> dict[str, Family]:
        """Each method's family, in the order of the tables. One that is in none is a baseline."""
        listed = {name: family for family, names in self.families.items() for name in names}
        return listed | {name: "baselines" for name in denoisers() if name not in listed}

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        rounds = [part for version in self.versions.values() for part in version]
        datasets = catalogue.shared_datasets()
        for noun, names, known in (
            ("method", self.family, denoisers()),
            ("method", self.field.methods, self.family),
            ("method", [name for part in rounds for name in part.methods or []], self.family),
            ("field file", self.field.files, [n for n, d in datasets.items() if d.field]),
            (
                "noisy model",
                [name for part in rounds for name in part.models],
                [n for n, d in datasets.items() if d.noise and d.model],
            ),
        ):
            check_known(names, known, f"no {noun} is")
        return self

    def jobs(self, name: str) -> dict[str, Job]:
        """A version's jobs: one for each model, or in the whole for each kind of noisy data."""
        jobs: dict[str, Job] = {}
        for part in self.versions[name]:  # type: ignore[index]
            entries = list(itertools.product(part.methods or self.family, part.settings))
            for values in itertools.product(part.models, part.noises, part.levels):
                trial = Trial(*values, part.draws)
                key = trial.model if name == "small" else ".".join(map(str, values))
                job = jobs.setdefault(key, {})
                job[trial] = list(
                    dict.fromkeys(job.get(trial, []) + (entries or rivals(trial.model)))
                )
        return jobs


@functools.cache
def design() -> Design:
    """The validated design."""
    return load_yaml(Path(__file__).with_name("design.yaml"), Design)
