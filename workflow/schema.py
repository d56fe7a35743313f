"""What ``datasets.yaml``, ``tuned.yaml`` and a paper's ``paper.yaml`` may hold.

``references.py`` says what a *reference* and a *template* are. ``make api-page`` writes the
manual's reference from the docstrings here.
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
    """Places in the authors' scripts, each a path from ``recipes`` with any lines, as
    ``qdome:72``."""


class AddedNoise(Spec):
    """The noise that is added to a data set."""

    kind: NoiseKind = "gaussian"
    """The distribution and the pattern of the noise."""
    level: PositiveFloat
    """The standard deviation, or the bound of uniform noise."""
    seed: NonNegativeInt
    """The seed of the random numbers."""
    spikes: NonNegativeFloat = 0
    """Spikes are added that reach this multiple of the clean data's peak."""
    smooth: PositiveInt = 1
    """A triangle of this radius smooths both signal and noise in time."""


class FieldFile(Spec):
    """A file of field data, which ``seisquiet fetch`` downloads."""

    path: str
    """Its path within the repository that publishes it."""
    sha256: str
    """Its checksum."""
    rms: PositiveFloat
    """If the file is absent, generated data gets this rms, so that the settings suit it."""
    likeness: Dotted | None = None
    """A model to use in place of the usual generated data. It gets no noise."""


class DataSet(Spec):
    """A synthetic ``model`` with its ``noise``, or a ``field`` file, which may get noise too."""

    label: str
    """Its name in figures and tables."""
    shape: Shape
    """The number of samples along each axis, with time last."""
    axes: list[Axis]
    """For each axis, its ``label``, ``unit``, ``origin`` and ``step``."""
    model: Dotted | None = None
    """The function that makes the clean data, such as ``synthetics.sigmoid``."""
    noise: AddedNoise | None = None
    """The noise to add."""
    field: FieldFile | None = None
    """The file to read."""
    shrunk_to: Shape | None = None
    """A smaller shape, which is used unless Snakemake gets ``--config full=true``."""
    clip: PositiveFloat | None = None
    """The amplitude that figures show as white."""
    slices: tuple[NonNegativeInt, ...] | None = None
    """For a cube, the index on each axis of the slices that figures show."""
    stand_in: str = ""
    """Why this is not the paper's data. Its numbers are then not comparable."""
    rebuilt: str = ""
    """How it may differ from the paper's data. Its claims are still judged."""
    draws: Annotated[int, Field(ge=3)] = 5
    """Claims are judged over this many draws of the noise."""
    judged_on: Part | None = None
    """The part that claims use, as a start and a stop on each axis."""
    tuned_on: Part | None = None
    """The part that equal tuning uses. It must have whole traces."""
    swept_on: Part | None = None
    """The part that trade-off curves use."""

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
    """Overlapping parts of the data, which are filtered alone and then blended."""

    size: Shape
    """The shape of a patch."""
    overlap: Annotated[float, Field(ge=0, lt=1)] = 0.5
    """The share of a patch that its neighbour also covers."""


class Experiment(Cited):
    """A ``method`` run on ``data``, or a ``function`` that returns named arrays and numbers.

    A function is called with ``inputs`` and ``options`` by keyword. If the experiment also names a
    method, the function is given that too, with its settings bound, as ``denoise``.
    """

    label: str = ""
    """Its name in the report. By default that is its method's name."""
    data: Name | None = None
    """The name of a data set."""
    method: Name | None = None
    """The name of a method, such as ``fx_rna``."""
    settings: dict[str, Any] = {}
    """The method's settings, by name."""
    patches: Patches | None = None
    """Run the method in patches."""
    function: Dotted | None = None
    """A function within seisquiet, such as ``papers.opt2020.looks.spectral_shares``."""
    inputs: dict[str, Reference] = {}
    """The references to hand to the function, by keyword."""
    options: dict[str, Any] = {}
    """Other values to hand to the function, by keyword."""
    timed: bool = False
    """Measure its processor time, after a warm-up."""
    megabytes: PositiveInt | None = None
    """The memory that it needs, if that is more than most jobs do."""
    slow: bool = False
    """Give it a job of its own, so that an edit to another experiment does not run it again."""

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
    """How it is drawn."""
    show: Reference | dict[str, Reference]
    """The reference to draw. Spectra and curves take several, by label."""
    title: str | None = None
    """A template for its title. By default that names the method and gives its SNR."""
    clip: PositiveFloat | tuple[float, float] | None = None
    """The amplitude shown as white, or the lowest and highest values."""
    colours: str = "gray"
    """A colour map of Matplotlib."""
    scale: str = ""
    """The label of a colour bar."""
    window: Window | None = None
    """Show only this part: its first trace, first sample, width and height."""
    boxes: dict[str, Window] = {}
    """Rectangles to mark, by label, each given as a window is."""
    against: Reference | None = None
    """The array on the horizontal axis of curves."""
    labels: tuple[str, ...] = ()
    """The labels of the axes of curves, stencils and paths."""
    limits: tuple[float, float] | None = None
    """The ends of the horizontal axis of curves."""
    gain: PositiveFloat = 1
    """The clip is divided by this, to show a faint panel."""
    published: dict[str, Name] = {}
    """For curves, the experiments whose published numbers are marked, by label."""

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
    """One of the paper's figures."""

    caption: str
    """A template for its caption."""
    on_real_data: str = ""
    """A template that follows the caption, unless generated data stands in."""
    panels: Annotated[list[FigurePanel], Field(min_length=1)]
    """Its panels, row by row."""
    columns: PositiveInt = 2
    """The number of panels in a row."""
    size: tuple[PositiveFloat, PositiveFloat] = (4.2, 3.8)
    """The width and height of one panel, in inches."""
    pens: list[str] = []
    """The curves of these labels take the colours in this order."""

    def references(self) -> list[str]:
        shown = [reference for panel in self.panels for reference in panel.references()]
        return [*shown, *references_in(self.caption, self.on_real_data)]


class Explanation(Spec):
    """Why a published number differs from ours."""

    by: Reference
    """Our number, measured as the authors' programs measure it."""
    note: str
    """A template that gives the reason."""


class Number(Cited):
    """A number that the paper reports, and which of ours it is compared with."""

    item: str
    """Where the paper has it, such as ``Table 2``."""
    quantity: str
    """What it measures, with the unit."""
    published: float
    """The paper's value."""
    ours: Reference
    """The reference to our value."""
    tolerance: NonNegativeFloat | Reference | None = None
    """The largest difference that counts as replicated. Without one, it is not comparable."""
    explained: Explanation | None = None
    """A second comparison, for a number that differs."""
    method: str = ""
    """The method that it belongs to. By default that is the experiment's."""
    note: str = ""
    """A template for a remark."""
    shown_beside: Reference | None = None
    """``seisquiet score`` also shows it beside this SNR of ours."""
    result: str | None = None
    """Numbers that share this name count as one. With an empty name it does not count."""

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
    """The reference to our number."""
    above: Reference | float | None = None
    """It must be larger than this."""
    below: Reference | float | None = None
    """It must be smaller than this."""
    near: Reference | float | None = None
    """It must be close to this."""
    within: PositiveFloat | None = None
    """How close it must be."""
    quantity: str = ""
    """What is measured, if that is not one of the usual scores."""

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
    """The experiment. In a file it may be left out, if the curve has the experiment's name."""
    scale: Annotated[list[str], Field(min_length=1)]
    """The settings to change."""
    by: Annotated[list[PositiveFloat], Field(min_length=1)]
    """The factors. The factor 1 is always added."""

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
    """The conditions of this test."""
    of: Name | None = None
    """The experiment that should do better."""
    against: Name | None = None
    """The experiment that it is compared with."""
    checks: list[Check] = []
    """Comparisons of single numbers, in place of ``of`` and ``against``."""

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
    """Where the paper makes it, such as ``Figure 4``."""
    text: str
    """The claim, in our words."""
    of: Name | None = None
    """The experiment that should do better."""
    against: Name | None = None
    """The experiment that it is compared with."""
    trend: Name | None = None
    """The curve along which it should hold."""
    favours: Literal["larger", "smaller"] = "larger"
    """Which settings of that curve should do better."""
    about: Literal["quality", "signal", "noise", "artefacts"] | None = None
    """What should be better."""
    trade_off: bool = False
    """The paper concedes a cost, so the SNR does not bear on the claim."""
    as_good: bool = False
    """The paper says only that the two are similar."""
    checks: list[Check] = []
    """Comparisons of single numbers, which must all hold."""
    when: str = ""
    """When the checks apply, if not at the paper's settings."""
    cases: list[Case] = []
    """Further tests of the claim."""
    reports: dict[str, Reference] = {}
    """References to show without a verdict, by label."""
    untestable: str = ""
    """Why we cannot test it."""
    repeats: str = ""
    """The other paper or item under which the same evidence is counted."""
    note: str = ""
    """A template for a remark."""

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
    """Its heading."""
    text: str
    """A template that describes it."""
    checks: list[Check] = []
    """Comparisons that show it."""

    def references(self) -> list[str]:
        return [*(r for c in self.checks for r in c.references()), *references_in(self.text)]


class Table(Spec):
    """Either ``rows`` of templates under ``columns``, or the numbers whose item is this table,
    with one group of columns for each value of the ledger column ``across``.
    """

    caption: str
    """A template for its caption."""
    across: Literal["quantity", "method"] | None = None
    """What the groups of columns stand for, in a table of published numbers."""
    columns: list[str] = []
    """The headings of any other table."""
    rows: list[list[str]] = []
    """Its rows, with a template in each cell."""

    @model_validator(mode="after")
    def _is_rectangular(self) -> Self:
        if bool(self.across) == bool(self.rows) or {*map(len, self.rows)} - {len(self.columns)}:
            raise ValueError("give across, or else rows with one cell for each column")
        return self

    def references(self) -> list[str]:
        return [*references_in(self.caption, *(cell for row in self.rows for cell in row))]


class Contest(Spec):
    """A paper's method and its baselines, for equal tuning on one of its models."""

    data: Name
    """The name of the model."""
    proposed: Name
    """The paper's method."""
    baselines: Annotated[list[Name], Field(min_length=1)]
    """The methods that the paper compares it with."""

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

    claims: str
    """One sentence on what the paper claims. The rest of its headline is computed."""
    found: str
    """What we found."""
    sureness: str
    """How sure we are. The report adds which data the run used."""
    checks: list[Check] = []
    """If one of these fails, the report warns that the run does not support ``found``."""
    figure: PositiveInt | None = None
    """The figure that the report's front page shows."""

    def references(self) -> list[str]:
        checked = [reference for check in self.checks for reference in check.references()]
        return [*checked, *references_in(self.claims, self.found, self.sureness)]


class Paper(Spec):
    """The whole file."""

    title: str
    """A short title for the method."""
    citation: str
    """The paper's full reference."""
    authors: str = ""
    """How a text would cite it, with the year."""
    link: Address = ""
    """The paper's address."""
    recipes: Address = ""
    """The address of the folder that holds the authors' scripts."""
    account: Account | None = None
    """The summary of what we found."""
    datasets: dict[Name, DataSet] = {}
    """Its own data sets, by name. Those of ``papers/datasets.yaml`` are added."""
    experiments: dict[Name, Experiment]
    """Its runs of methods, by name."""
    figures: dict[PositiveInt, Figure] = {}
    """Its figures, by their numbers in the paper."""
    tables: dict[PositiveInt, Table] = {}
    """Its tables, by their numbers in the paper."""
    numbers: list[Number] = []
    """The numbers that it publishes."""
    claims: list[Claim] = []
    """What it says in words."""
    findings: list[PaperFinding] = []
    """What we found that it does not say."""
    contests: list[Contest] = []
    """The groups of methods for equal tuning."""
    curves: dict[Name, Curve] = {}
    """Its trade-off curves and trends, by name."""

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
