"""What ``datasets.yaml``, ``tuned.yaml`` and a paper's ``paper.yaml`` may hold.

``references.py`` says what a *reference* and a *template* are.
"""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self
from urllib.parse import urljoin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeFloat,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    StringConstraints,
    field_validator,
    model_validator,
)

from ..core.axis import Axis
from .labels import method_label
from .references import drawn, parsed, references_in

Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$")]
Reference = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*\.[a-z0-9_]+$")]
Dotted = Annotated[str, StringConstraints(pattern=r"^\w+(\.\w+)+$")]  # A function in seisquiet.
Address = Annotated[str, StringConstraints(pattern=r"^(https://\S+)?$")]
Shape = tuple[PositiveInt, ...]
Part = tuple[tuple[NonNegativeInt, PositiveInt], ...]  # It gives a start and a stop on each axis.
# A place in the authors' recipes: a folder, or a file in one, and a line or a range of lines.
Source = Annotated[str, StringConstraints(pattern=r"^[\w./]+(:\d+(-\d+)?)?$")]
# The last three kinds of noise are Gaussian, with wild traces, swell or dead traces on top.
NoiseKind = Literal[
    "gaussian", "uniform", "band_limited", "mixed", "migrated", "wild", "swell", "gaps"
]
_RECIPE = "SConstruct"  # This file is the recipe of a folder.


class Spec(BaseModel):
    """A part of a file. Unknown keys are errors, so a misspelling cannot pass for a default."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    def references(self) -> list[str]:
        """The results that this part reads."""
        return []


class Cited(Spec):
    """A part that may rest on the authors' recipes, and then links to them."""

    sources: list[Source] = []


class AddedNoise(Spec):
    kind: NoiseKind = "gaussian"
    level: PositiveFloat  # This is the standard deviation, or the uniform bound.
    seed: NonNegativeInt
    spikes: NonNegativeFloat = 0  # Spikes reach this many times the clean data's peak.
    smooth: PositiveInt = 1  # A triangle of this radius band-limits both signal and noise.


class FieldFile(Spec):
    path: str  # The path is within the repository that publishes the file.
    sha256: str
    rms: PositiveFloat  # The generated stand-in gets this rms, so that the settings suit it.
    likeness: Dotted | None = None  # This model replaces the usual stand-in, and gets no noise.


class DataSet(Spec):
    """A synthetic ``model`` with its ``noise``, or a ``field`` file, which may get noise too."""

    label: str
    shape: Shape
    axes: list[Axis]
    model: Dotted | None = None
    noise: AddedNoise | None = None
    field: FieldFile | None = None
    shrunk_to: Shape | None = None  # This replaces the shape, unless the config has full=true.
    clip: PositiveFloat | None = None
    slices: tuple[NonNegativeInt, ...] | None = None
    stand_in: str = ""  # This says why it is not the paper's data, and so is not comparable.
    rebuilt: str = ""  # This says how it may differ from the paper's. Claims are still judged.
    draws: Annotated[int, Field(ge=3)] = 5  # Claims are judged over this many draws of the noise.
    judged_on: Part | None = None  # Claims use only this part, where the whole would be too slow.
    tuned_on: Part | None = None  # Contests use only this part. It must have whole traces.
    swept_on: Part | None = None  # Curves use only this part.

    def part(self, use: Literal["judged_on", "tuned_on", "swept_on"]) -> str:
        """A sentence that says which part serves this use, or nothing if the whole does."""
        if not (spans := getattr(self, use)):
            return ""
        size = " × ".join(str(stop - start) for start, stop in spans)
        whole = " × ".join(map(str, self.shape))
        what = {"judged_on": "Means over draws", "tuned_on": "Tuned results", "swept_on": "Curves"}
        return f"{what[use]} use a part of the data ({self.label}: {size} of {whole} samples)."

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.model is None) == (self.field is None):
            raise ValueError("give either model or field")
        if len(self.axes) != len(self.shape):
            raise ValueError("give one axis for each entry of shape")
        if self.tuned_on and self.tuned_on[-1] != (0, self.shape[-1]):
            raise ValueError(f"tuned_on cuts the traces short; end it with [0, {self.shape[-1]}]")
        return self


class Patches(Spec):
    size: Shape
    overlap: Annotated[float, Field(ge=0, lt=1)] = 0.5


class Experiment(Cited):
    """A ``method`` run on ``data``, or a ``function`` that returns named arrays and numbers.

    A function is called with ``inputs`` and ``options`` by keyword. If the experiment also names a
    method, the function is given that too, with its settings bound, as ``denoise``.
    """

    label: str = ""  # The report calls it this. By default it has its method's name.
    data: Name | None = None
    method: Name | None = None
    settings: dict[str, Any] = {}
    patches: Patches | None = None
    function: Dotted | None = None
    inputs: dict[str, Reference] = {}
    options: dict[str, Any] = {}
    timed: bool = False  # Its processor time is measured, after a warm-up.
    megabytes: PositiveInt | None = None  # It needs this much memory, if more than most jobs do.
    slow: bool = False  # It gets a job of its own, so that an edit to another does not rerun it.

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if not (self.function or self.scored):
            raise ValueError("give data and method, or a function")
        return self

    @property
    def scored(self) -> bool:
        """Whether it denoises a data set, and so has a ``result`` and scores."""
        return self.data is not None and self.method is not None

    def references(self) -> list[str]:
        return [*self.inputs.values(), *([f"{self.data}.input"] if self.data else [])]


# A window gives its first trace and first sample, then its width and height.
Window = tuple[NonNegativeInt, NonNegativeInt, PositiveInt, PositiveInt]


class FigurePanel(Spec):
    """One panel. A bare reference is short for an image of it, with a title that fits."""

    kind: Literal["image", "wiggle", "fk", "spectra", "curves", "stencil", "path"] = "image"
    show: Reference | dict[str, Reference]  # Spectra and curves take several, by label.
    title: str | None = None
    clip: PositiveFloat | tuple[float, float] | None = None
    colours: str = "gray"
    scale: str = ""  # This labels the colour bar.
    window: Window | None = None
    boxes: dict[str, Window] = {}
    against: Reference | None = None  # Curves are drawn against this array.
    labels: tuple[str, ...] = ()  # These label the axes of curves, stencils and paths.
    limits: tuple[float, float] | None = None  # These bound the horizontal axis of curves.
    gain: PositiveFloat = 1  # The clip is divided by this, to show a faint panel.
    published: dict[str, Name] = {}  # Curves also mark the published numbers of these experiments.

    @model_validator(mode="before")
    @classmethod
    def _from_reference(cls, value: Any) -> Any:
        return {"show": value} if isinstance(value, str) else value

    @property
    def shown(self) -> list[str]:
        """The references of the arrays that are drawn."""
        return [self.show] if isinstance(self.show, str) else list(self.show.values())

    def references(self) -> list[str]:
        return [*self.shown, *filter(None, [self.against]), *references_in(self.title or "")]


class Figure(Cited):
    caption: str
    on_real_data: str = ""  # This follows the caption, unless a generated stand-in is shown.
    panels: Annotated[list[FigurePanel], Field(min_length=1)]
    columns: PositiveInt = 2
    size: tuple[PositiveFloat, PositiveFloat] = (4.2, 3.8)  # This is one panel's, in inches.
    pens: list[str] = []  # The curves of these labels take the colours in this order.

    def references(self) -> list[str]:
        shown = [reference for panel in self.panels for reference in panel.references()]
        return [*shown, *references_in(self.caption, self.on_real_data)]


class Explanation(Spec):
    by: Reference  # This is our number, measured as the authors turn out to have measured it.
    note: str


class Number(Cited):
    """A number that the paper reports, and which of ours it is compared with."""

    item: str
    quantity: str
    published: float
    ours: Reference
    tolerance: NonNegativeFloat | Reference | None = None  # None makes it not comparable.
    explained: Explanation | None = None
    method: str = ""  # By default it is the experiment's.
    note: str = ""
    shown_beside: Reference | None = None  # ``score`` also shows it beside this SNR of ours.
    # Numbers of one result count as one, and those of "" not at all. By default each is its own.
    result: str | None = None

    def references(self) -> list[str]:
        found = [self.ours, *references_in(self.note)]
        if isinstance(self.tolerance, str):
            found.append(self.tolerance)
        if self.explained:
            found += [self.explained.by, *references_in(self.explained.note)]
        return found


class Check(Spec):
    """One of our numbers is ``above``, ``below`` or ``near`` another, or a constant."""

    ours: Reference
    above: Reference | float | None = None
    below: Reference | float | None = None
    near: Reference | float | None = None
    within: PositiveFloat | None = None
    quantity: str = ""  # This names what is measured, if it is not one of the scores.

    @model_validator(mode="after")
    def _compares_once(self) -> Self:
        if [self.above, self.below, self.near].count(None) != 2:
            raise ValueError("give one of above, below and near")
        if (self.near is None) != (self.within is None):
            raise ValueError("give near and within together")
        return self

    @property
    def relation(self) -> str:
        """Which of the three is given."""
        return next(key for key in ("above", "below", "near") if getattr(self, key) is not None)

    @property
    def other(self) -> str | float:
        """What ours is compared with."""
        return getattr(self, self.relation)

    def references(self) -> list[str]:
        return [r for r in (self.ours, self.other) if isinstance(r, str)]


class Curve(Spec):
    """An experiment at several strengths. Its settings under ``scale`` are multiplied ``by`` each.

    A curve that has its experiment's name is that experiment's trade-off curve, and is drawn.
    """

    of: Name
    scale: Annotated[list[str], Field(min_length=1)]
    by: Annotated[list[PositiveFloat], Field(min_length=1)]  # The factor 1 is always added.

    def points(self, settings: dict[str, Any]) -> list[dict[str, Any]]:
        """The scaled settings at each point, from the smallest. Whole numbers stay whole."""

        def scaled(value: float, factor: float) -> float:
            return max(round(value * factor), 1) if isinstance(value, int) else value * factor

        factors = sorted({1, *self.by})
        rows = dict.fromkeys(tuple(scaled(settings[k], f) for k in self.scale) for f in factors)
        return [dict(zip(self.scale, row, strict=True)) for row in rows]


class Case(Spec):
    """A further test of a claim, such as the paper's best reasonable case.

    ``when`` completes the sentence "It holds …".
    """

    when: str
    of: Name | None = None
    against: Name | None = None
    checks: list[Check] = []

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.of is None) != (self.against is None) or bool(self.of) == bool(self.checks):
            raise ValueError("give of and against, or else checks")
        return self

    def references(self) -> list[str]:
        compared = [drawn(name, "snr") for name in (self.of, self.against) if name]
        return [*compared, *(reference for c in self.checks for reference in c.references())]


class Claim(Cited):
    """Something that the paper says in words. It takes one of five forms.

    - The experiment ``of`` does better than ``against``, in what the claim is ``about``.
    - Along the curve ``trend``, the settings that it ``favours`` do better in what it is ``about``.
    - Its ``checks`` hold. A single one may be written among the claim's own keys.
    - The paper sets no pass mark, so it only ``reports`` values, by their labels.
    - It is ``untestable``, for the reason given.
    """

    item: str
    text: str
    of: Name | None = None
    against: Name | None = None
    trend: Name | None = None
    favours: Literal["larger", "smaller"] = "larger"
    about: Literal["quality", "signal", "noise", "artefacts"] | None = None
    trade_off: bool = False  # The paper concedes a cost, so the SNR does not bear on the claim.
    as_good: bool = False  # The paper says "similar" or "equivalent".
    checks: list[Check] = []
    when: str = ""  # This says when the checks apply, if not at the paper's settings.
    cases: list[Case] = []
    reports: dict[str, Reference] = {}
    untestable: str = ""
    repeats: str = ""  # The same evidence is counted under this other paper or item.
    note: str = ""

    @model_validator(mode="before")
    @classmethod
    def _from_one_check(cls, value: Any) -> Any:
        if not (isinstance(value, dict) and "ours" in value):
            return value
        check = {key: item for key, item in value.items() if key in Check.model_fields}
        return {key: item for key, item in value.items() if key not in check} | {"checks": [check]}

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if not self.trend and len({self.of is None, self.against is None, self.about is None}) > 1:
            raise ValueError("give of, against and about together")
        if sum(map(bool, (self.of, self.trend, self.checks or self.reports, self.untestable))) != 1:
            raise ValueError("give one of: of and against; trend; checks or reports; untestable")
        return self

    def references(self) -> list[str]:
        compared = [drawn(name, "snr") for name in (self.of, self.against) if name]
        checked = [r for part in (*self.checks, *self.cases) for r in part.references()]
        return [*compared, *checked, *self.reports.values(), *references_in(self.note)]


class PaperFinding(Cited):
    """What the paper does not say. It is shown if its ``checks`` hold, or with none a reading."""

    title: str
    text: str
    checks: list[Check] = []

    def references(self) -> list[str]:
        return [*(r for c in self.checks for r in c.references()), *references_in(self.text)]


class Table(Spec):
    """Either ``rows`` of templates under ``columns``, or the numbers whose item is this table,
    with one group of columns for each value of the ledger column ``across``.
    """

    caption: str
    across: Literal["quantity", "method"] | None = None
    columns: list[str] = []
    rows: list[list[str]] = []

    @model_validator(mode="after")
    def _is_rectangular(self) -> Self:
        if bool(self.across) == bool(self.rows) or {*map(len, self.rows)} - {len(self.columns)}:
            raise ValueError("give across, or else rows with one cell for each column")
        return self

    def references(self) -> list[str]:
        return [*references_in(self.caption, *(cell for row in self.rows for cell in row))]


class Contest(Spec):
    """A paper's method and its baselines, to be tuned alike on one of its models."""

    data: Name
    proposed: Name
    baselines: Annotated[list[Name], Field(min_length=1)]

    @property
    def methods(self) -> list[str]:
        """The baselines, and then the paper's method."""
        return [*self.baselines, self.proposed]

    def references(self) -> list[str]:
        return [f"{self.data}.clean"]


class Search(Spec):
    """How a search ran. Its differences are in dB, on the draws that it saw."""

    optimiser: str
    seed: int
    runs: PositiveInt
    # Each start, and then each restart, ended this far below the best.
    starts_fell_short: list[float]


class WholeCube(Spec):
    """The SNRs on the whole of a cube that was tuned on a part."""

    tuned: float
    defaults: float


class Tuned(Spec):
    """A method's ``settings`` in equal tuning, with the windows and the band that any may have."""

    settings: dict[str, Any]
    window_t: PositiveInt | None = None  # Windows overlap by half. Without any, it runs whole.
    window_x: PositiveInt | None = None
    band: tuple[float, float] = (0, 1)  # The result is cut to these fractions of Nyquist.
    search: Search | None = None
    second_search_gained: float | None = None  # Another optimiser did this many dB better.
    whole_cube: WholeCube | None = None


class Account(Spec):
    """Templates that tell what became of a paper."""

    claims: str  # This sentence opens the headline. The rest of that is computed.
    found: str
    sureness: str  # The report adds which data this run used.
    checks: list[Check] = []  # If one fails, the report warns that this run belies ``found``.
    figure: PositiveInt | None = None  # The front page shows this figure.

    def references(self) -> list[str]:
        checked = [reference for check in self.checks for reference in check.references()]
        return [*checked, *references_in(self.claims, self.found, self.sureness)]


class Paper(Spec):
    title: str
    citation: str
    authors: str = ""  # This is how a text would cite it, with the year.
    link: Address = ""
    recipes: Address = ""  # Each source is a path from here.
    account: Account | None = None
    datasets: dict[Name, DataSet] = {}  # Loading adds the shared ones to the paper's own.
    experiments: dict[Name, Experiment]
    figures: dict[PositiveInt, Figure] = {}
    tables: dict[PositiveInt, Table] = {}
    numbers: list[Number] = []
    claims: list[Claim] = []
    findings: list[PaperFinding] = []
    contests: list[Contest] = []
    curves: dict[Name, Curve] = {}

    @field_validator("curves", mode="before")
    @classmethod
    def _named_after_experiments(cls, curves: Any) -> Any:
        if not isinstance(curves, dict):
            return curves
        return {k: {"of": k} | c if isinstance(c, dict) else c for k, c in curves.items()}

    def curves_on(self, data: str) -> dict[str, Curve]:
        """The curves on one data set."""
        return {k: c for k, c in self.curves.items() if self.experiments[c.of].data == data}

    def swept_data(self) -> list[str]:
        """The data sets that have curves."""
        return list(dict.fromkeys(self.experiments[c.of].data or "" for c in self.curves.values()))

    def entries(self, contest: Contest) -> dict[str, str]:
        """For each method of a contest, the first experiment that runs it on that model."""
        found: dict[str, str] = {}
        for name, run in self.experiments.items():
            if run.data == contest.data and run.method in contest.methods and not run.function:
                found.setdefault(run.method, name)
        return found

    def dataset_name(self, reference: str) -> str | None:
        """The data set that a result comes from, if it comes from one."""
        source = parsed(reference).source
        if source in self.datasets:
            return source
        experiment = self.experiments[source]
        from_inputs = filter(None, map(self.dataset_name, experiment.inputs.values()))
        return experiment.data or next(from_inputs, None)

    def dataset(self, reference: str) -> DataSet | None:
        """The description of that data set."""
        return self.datasets.get(self.dataset_name(reference) or "")

    def method(self, reference: str) -> str:
        """The method that made a result, or nothing."""
        experiment = self.experiments.get(parsed(reference).source)
        return (experiment.method or "") if experiment else ""

    def label(self, experiment: str) -> str:
        """What the report calls an experiment."""
        return self.experiments[experiment].label or method_label(self.method(experiment))

    def judged(self) -> list[Spec]:
        """The parts that the ledger reads. Figures count, since it lists their SNRs."""
        account = [self.account] if self.account else []
        return [*self.numbers, *self.claims, *self.findings, *self.figures.values(), *account]

    def drawn(self) -> dict[str, dict[str, list[str]]]:
        """For each data set, the experiments that are measured over draws, and the keys named."""
        found: dict[str, dict[str, list[str]]] = {data: {} for data in self.swept_data()}
        for reference in sorted({r for part in self.judged() for r in part.references()}):
            name, kind, key = parsed(reference)
            if kind == "drawn":
                on_data = found.setdefault(self.experiments[name].data or "", {})
                on_data.setdefault(name, []).append(key)
        return found

    def links(self, sources: Iterable[str]) -> list[str]:
        """The addresses of these places in the recipes."""
        links = []
        for source in dict.fromkeys(sources):
            place, _, lines = source.partition(":")
            anchor = "#L" + lines.replace("-", "-L") if lines else ""
            file = place if "." in place else f"{place}/{_RECIPE}"
            links.append(urljoin(f"{self.recipes}/", file + anchor))
        return links

    def numbers_of(self, table: int) -> list[Number]:
        """The published numbers that stand in this table."""
        return [number for number in self.numbers if number.item == f"Table {table}"]
