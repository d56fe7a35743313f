"""What every format offers once its file is open, and the options that say how to read it."""

import abc
import contextlib
import dataclasses
import numbers
import shutil
import tempfile
import weakref
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.checks import Range
from ..core.errors import InputError, check_known
from ..core.messages import option
from .corrections import Corrections
from .grid import Grid, TraceIndices
from .streams import STANDARD_STREAM
from .time_axis import Label, Sliceable, choose_time_axis, is_matrix
from .traces import Traces, Writer

_LARGEST = float(np.finfo(np.float64).max)
_MOST_LISTED = 12
BYTE_ORDERS = {"big": ">", "little": "<", None: "<>"}  # These may be tried for each ``endian``.


@dataclass(frozen=True)
class Options:
    """What a file cannot say for itself. ``read`` describes each."""

    inline_byte: int | str | None = None
    crossline_byte: int | str | None = None
    gather_key: str | int | None = None
    ignore_geometry: bool = False
    sample_format: str | None = None
    endian: str | None = None
    variable: str | None = None
    time_axis: int | None = None
    interval: float | None = None
    fill_missing: bool = False
    null: float | None = None
    shape: Sequence[int] | None = None
    ignore_words: str | Sequence[str | int] | None = None
    components: int | None = None
    across_gathers: bool = False

    def __post_init__(self) -> None:
        for name, choices in (("sample_format", ("ibm", "ieee")), ("endian", ("big", "little"))):
            if getattr(self, name) not in (None, *choices):
                raise InputError(f"{name} is {getattr(self, name)!r}; give {' or '.join(choices)}")
        if self.interval is not None:
            Range(1e-12).check("interval", self.interval, float)
        if self.components is not None:
            object.__setattr__(
                self, "components", Range(1).check("components", self.components, int)
            )
        if self.null is not None:
            Range(-_LARGEST, _LARGEST).check("null", self.null, float)
        if self.shape is not None:
            lengths = list(self.shape) if np.iterable(self.shape) else []
            if not lengths or not all(isinstance(n, numbers.Integral) and n > 0 for n in lengths):
                raise InputError(
                    f"{option('shape')} is {self.shape!r}; give the length of each axis, time last"
                )
            object.__setattr__(self, "shape", tuple(map(int, lengths)))

    @classmethod
    def from_keywords(cls, keywords: dict[str, Any]) -> Self:
        """The options of these names, refusing any other name."""
        check_known(keywords, OPTION_NAMES, "there is no keyword")
        return cls(**keywords)

    def given(self) -> dict[str, Any]:
        """The options that were set."""
        return {
            k: v for k, v in dataclasses.asdict(self).items() if v is not None and v is not False
        }


OPTION_NAMES = [field.name for field in dataclasses.fields(Options)]


class Location:
    """An input's ``name`` for messages, and the ordinary file ``path`` that holds its bytes.

    Its temporary files last until it is closed, or no longer used.
    """

    def __init__(self, path: Path, scratch: Path | None) -> None:
        self.given = self.path = path
        self.name = Path("standard input") if path == STANDARD_STREAM else path
        self._scratch = scratch
        self._folder: Path | None = None

    def temporary(self, name: str) -> Path:
        """The path for a temporary file."""
        if self._folder is None:
            self._folder = Path(tempfile.mkdtemp(prefix=".seisquiet-", dir=self._scratch))
            weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        return self._folder / name

    @contextlib.contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Make refusals speak of the input, and not of its temporary copy."""
        try:
            yield
        except InputError as error:
            raise InputError(str(error).replace(str(self.path), str(self.name))) from None

    def close(self) -> None:
        """Remove the temporary files."""
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)


@dataclass(frozen=True)
class Arrangement:
    """What the headers say of every trace: its place, and how its samples are corrected."""

    grid: Grid
    time: Axis
    corrections: Corrections = dataclasses.field(default_factory=Corrections)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Variant:
    """How an output is to differ: it may hold removed ``noise``, or have a chosen byte order."""

    noise: bool = False
    endian: str | None = None


class Source(abc.ABC):
    """An open file. A subclass reads no more than it must to fill in these attributes.

    ``traces`` are as the file stores them, and ``time`` is the axis of the first.
    """

    accepts: tuple[str, ...] = ()  # These options apply, besides those for every format.
    holds_axes = False
    is_fibre = False
    traces: Traces
    description: str

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        self.location, self.suffix, self.options = location, suffix, options
        self.name, self.path = location.name, location.path
        self.files = [location.given]  # These files hold its headers and samples.
        self.time = Axis()
        self.null: float | None = None  # This is the null value that the file declares.
        self.notes: list[str] = []  # These say what is odd about it, or was guessed.
        self.stored_shape: tuple[int, ...] = ()  # A file of an array stores it in this shape.
        self.time_axis: int | None = None  # This axis of it is time,
        self.time_axis_remark = ""  # for this reason, unless a note gives it.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.location.close()

    def find_time_axis(self, array: Sliceable, label: Label | None, usual: int) -> int:
        """Choose the axis of time of the file's array, and record it and what to say of it."""
        choice = choose_time_axis(array, self.options.time_axis, label, usual)
        self.stored_shape, self.time_axis = tuple(array.shape), choice.axis
        if choice.is_guess:
            self.notes.append(choice.remark)
        else:
            self.time_axis_remark = choice.remark
        return choice.axis

    def arrange(self) -> Arrangement:
        """Describe its traces. This may read every trace header."""
        with self.location.named_in_errors():
            return self._arrange()

    @abc.abstractmethod
    def _arrange(self) -> Arrangement: ...

    def with_interval(self, time: Axis) -> Axis:
        """The axis with the interval that the options give, if they give one."""
        if self.options.interval is None:
            return time
        label = "Time" if time.label in ("", "Depth") else time.label
        return Axis(time.origin, self.options.interval, label, "s")

    def trace_labels(self, indices: TraceIndices) -> tuple[str, NDArray] | None:
        """The name and values of a header word that tells these traces of a section apart."""
        return None

    def converts_for(self, suffix: str) -> bool:
        """Whether ``rewrite`` makes new headers for this suffix, in any byte order."""
        return False

    @abc.abstractmethod
    def rewrite(self, path: Path, variant: Variant) -> AbstractContextManager[Writer]:
        """Start a file at ``path`` that will differ from this one in its samples alone."""

    @classmethod
    @abc.abstractmethod
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> AbstractContextManager[Writer]:
        """Start a file of this format for a time-last array, in the byte order of ``dtype``."""


def usual_endian(suffix: str) -> str:
    """The byte order of a new file, unless another is asked for."""
    return "big" if suffix in (".sgy", ".segy", ".seg") else "little"


def check_array(path: Path, shape: tuple[int, ...], dtype: np.dtype) -> None:
    """Refuse an array that cannot be seismic data."""
    if dtype.kind not in "fiu":
        raise InputError(f"{path} holds values of type {dtype}; give an array of real numbers")
    if not shape or min(shape) < 1:
        raise InputError(f"{path} holds an array of shape {shape}; give at least one trace")


def choose_array(name: Path, shapes: Mapping[str, tuple[int, ...]], wanted: str | None) -> str:
    """Which of a file's numeric arrays to read."""
    if wanted is not None:
        check_known([wanted], shapes, f"{name} has no numeric array")
        return wanted
    # Scalars and vectors beside the data are its sampling and axes.
    matrices = [key for key, shape in shapes.items() if is_matrix(shape)]
    keys = matrices or list(shapes)
    if not keys:
        raise InputError(f"{name} has no numeric array; save the traces in it as a matrix")
    if len(keys) > 1:
        listed = ", ".join(keys[:_MOST_LISTED])
        if len(keys) > _MOST_LISTED:
            listed += f" and {len(keys) - _MOST_LISTED:,} more"
        raise InputError(f"{name} holds the arrays {listed}; choose one with {option('variable')}")
    return keys[0]


def exponent_scatter(values: NDArray) -> float:
    """How widely the sizes of floats differ. In the wrong byte order they differ far more.

    Whole numbers do not scatter when their bytes are swapped, but they become denormal.
    """
    with np.errstate(invalid="ignore"):
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if not sizes.size:
        return 0.0
    denormal = np.mean(sizes < np.finfo(sizes.dtype).tiny)
    return float(np.std(np.frexp(np.unique(sizes))[1]) + 1000 * denormal)


@contextlib.contextmanager
def temporary_beside(path: Path) -> Iterator[Path]:
    """Yield the path for a temporary file on the disk of ``path``."""
    with tempfile.TemporaryDirectory(prefix=".seisquiet-", dir=path.parent) as folder:
        yield Path(folder, "traces")
