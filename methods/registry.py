"""The one shape of call that every denoiser has, and the registry read from their signatures.

``@denoiser`` turns a function of clean float32 samples and keyword-only settings into a public
method: it checks the data and the settings, fills in defaults that depend on the data, and applies
the dtype policy. The workflow, the command line and the docs find methods through ``lookup`` and
``denoisers``.
"""

import functools
import importlib
import inspect
import math
import types
import typing
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Concatenate, Literal, ParamSpec

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.arrays import Samples, float_type, peak_and_corrupt
from ..core.checks import Range, finite_peak, real_array
from ..core.errors import InputError, check_known, suggest
from ..core.heap import reusing_memory
from .containers import unpacked
from .findings import Findings, merged

P = ParamSpec("P")
Settings = dict[str, Any]

# What the decorated function returns: its result, alone or with what it found in the data.
Outcome = Samples | tuple[Samples, Findings]

# What the decorated function is handed:
#   section  one section at a time; a cube is filtered line by line
#   lines    always a cube, whose lines it must filter independently; a section is one line
#   cube     a cube; a section is refused
#   either   a section or a cube, as given
Takes = Literal["section", "lines", "cube", "either"]

# The most that a call holds beyond its input: so many float32 copies of it, or a function of the
# shape of what it is handed and of the settings, which gives bytes.
Memory = int | Callable[[tuple[int, ...], Settings], int]

# ``stream(read, shape, **settings)`` yields the filtered lines of a cube, whose line ``y`` is
# ``read(y)``, while it holds only a few of them.
Stream = Callable[..., Iterator[Samples]]

# Outside this range of peaks, squares and their sums leave float32, so the data is rescaled.
_SAFE_PEAKS = (2.0**-12, 2.0**20)
_LARGEST_STREAMED_PEAK = 2.0**40


@dataclass(frozen=True)
class Setting:
    """One keyword of a method. A default of ``None`` means that the method works it out."""

    name: str
    kind: type
    default: Any
    optional: bool = False
    limits: Range | None = None
    choices: tuple[str, ...] = ()

    @classmethod
    def read(cls, name: str, hint: Any, default: Any) -> "Setting":
        """Build a setting from its annotation."""
        optional = typing.get_origin(hint) in (typing.Union, types.UnionType)
        if optional:
            (hint,) = (part for part in typing.get_args(hint) if part is not type(None))
        if typing.get_origin(hint) is Literal:
            return cls(name, str, default, optional, choices=typing.get_args(hint))
        if typing.get_origin(hint) is Annotated:
            kind, limits = typing.get_args(hint)
            return cls(name, kind, default, optional, limits)
        return cls(name, hint, default, optional, None if hint is bool else Range(-math.inf))

    @property
    def amplitude(self) -> bool:
        """Whether the value is in the data's units."""
        return self.limits is not None and self.limits.amplitude

    def check(self, value: Any) -> Any:
        """Return ``value`` as a plain Python value, or refuse it."""
        if value is None and self.optional:
            return None
        if self.limits is not None:
            return self.limits.check(self.name, value, self.kind)
        allowed = self.choices or (True, False)
        if not (np.isscalar(value) and value in allowed):
            raise InputError(f"{self.name} is {value!r}; give {' or '.join(map(str, allowed))}")
        return self.kind(value)


@dataclass(frozen=True)
class Method:
    """A denoiser, with what its signature says about it."""

    function: Callable[..., Outcome]
    takes: Takes
    settings: dict[str, Setting]
    derive: Callable[[Samples, Settings], Settings] | None
    memory: Memory
    stream: Stream | None = None
    holes: bool = False
    tunable: bool = True
    forms: tuple[str, ...] = ()
    margin: int = 16
    is_foreign: bool = False  # A user's own function gets the data in its own units.

    @property
    def name(self) -> str:
        """The public name."""
        return self.function.__name__

    @property
    def line_by_line(self) -> bool:
        """Whether it filters each line of a cube alone."""
        return self.takes in ("section", "lines")

    def descriptions(self) -> dict[str, str]:
        """What the docstring says of each setting, as plain text."""
        from docstring_parser import numpydoc  # Only help needs it.

        return {
            name.strip(): " ".join((parameter.description or "").replace("``", "").split())
            for parameter in numpydoc.parse(inspect.getdoc(self.function)).params
            for name in parameter.arg_name.split(",")
        }

    def check(self, given: Settings) -> Settings:
        """Validate the ``given`` settings, and add the signature's defaults for the others."""
        check_known(given, self.settings, f"{self.name} has no setting")
        return {n: s.check(given.get(n, s.default)) for n, s in self.settings.items()}

    def resolve(self, data: ArrayLike, /, **given: Any) -> Settings:
        """Every setting that a call on ``data`` would use, with derived defaults as numbers."""
        samples, exponent, _ = self._prepare(unmasked(data))
        return self._rescale(self._complete(samples, exponent, given), exponent)

    def working_bytes(self, shape: tuple[int, ...], settings: Settings) -> int:
        """The peak memory of a call on float32 data of this shape, beyond that data."""
        copy = 4 * math.prod(shape)
        if isinstance(self.memory, int):
            return self.memory * copy
        # The output, and the rescaled copy that very large or very small data is given.
        handed = shape[-2:] if self.takes == "section" else shape
        return self.memory(handed, self.check(settings)) + 2 * copy

    def __call__(self, data: ArrayLike, /, **given: Any) -> NDArray:
        """Denoise ``data``. Float64 gives float64, all else float32; the arithmetic is float32.

        A masked array gives one, with its masked samples as they were unless the method fills them.
        A ``DataArray``, a ``Patch`` or a ``Stream`` gives its like; see ``containers.py``.
        """
        return self.with_findings(data, **given)[0]

    def with_findings(self, data: ArrayLike, /, **given: Any) -> tuple[NDArray, Findings]:
        """What a call returns, and what the method found in ``data``."""
        if container := unpacked(data):
            runs = [self.with_findings(array, **given) for array in container.arrays]
            found = (
                run[1].renumbered(own) for run, own in zip(runs, container.traces, strict=True)
            )
            return container.repack([result for result, _ in runs]), merged(found)
        array = unmasked(data)
        samples, exponent, corrupt = self._prepare(array)
        settings = self._complete(samples, exponent, given)
        if self.holes and np.ma.is_masked(data):
            samples = np.where(np.ma.getmask(data), np.float32(np.nan), samples)
        if self.holes and corrupt is not None:
            samples = np.where(corrupt, np.float32(np.inf), samples)
        result, findings = self._apply(samples, settings)
        typed = result.reshape(array.shape).astype(float_type(array.dtype), copy=False)
        typed = np.ldexp(typed, exponent) if exponent else typed
        if typed.dtype != result.dtype:  # A sample that has not changed keeps all its digits.
            np.copyto(typed, array, where=(result == samples).reshape(array.shape))
        if corrupt is not None:
            np.copyto(typed, array, where=np.isinf(typed) if self.holes else corrupt)
        if not isinstance(data, np.ma.MaskedArray):
            return typed, findings
        mask = np.ma.getmaskarray(data) & (typed == 0 if self.holes else True)
        np.copyto(typed, data.data, where=mask)
        return np.ma.masked_array(typed, mask, fill_value=data.fill_value), findings

    def streamed(
        self, read: Callable[[int], NDArray], shape: tuple[int, ...], settings: Settings
    ) -> Iterator[NDArray]:
        """Yield the denoised lines of a cube of any size, given complete ``settings``.

        The cube's peak is not known until it has been read, so the settings that are in the data's
        units stand for the size of its samples. ``read`` may be called on another thread.
        """
        assert self.stream is not None
        first = read(0)
        amplitudes = [value for name, value in settings.items() if self.settings[name].amplitude]
        size = max(amplitudes, default=0) or finite_peak(first, "line 0")
        exponent = _safe_exponent(size)

        def read_scaled(y: int) -> Samples:
            line = read(y)
            peak = finite_peak(line, f"line {y}")
            if peak and math.log2(peak / _LARGEST_STREAMED_PEAK) > exponent:
                raise InputError(
                    f"line {y} reaches {peak:g}, out of all proportion to settings of {size:g}; "
                    "remove the spike, or give larger settings"
                )
            return (np.ldexp(line, -exponent) if exponent else line).astype("f4", copy=False)

        for line in self.stream(read_scaled, shape, **self._rescale(settings, -exponent)):
            yield np.ldexp(line, exponent, dtype=float_type(first.dtype)) if exponent else line

    def _apply(self, samples: Samples, settings: Settings) -> tuple[Samples, Findings]:
        if self.takes == "section" and samples.ndim == 3:
            result = np.empty_like(samples)
            for line, section in enumerate(samples):
                result[line] = self._apply(section, settings)[0]
            return result, Findings()
        with reusing_memory():
            outcome = self.function(samples, **settings)
        return outcome if isinstance(outcome, tuple) else (outcome, Findings())

    def _prepare(self, array: NDArray) -> tuple[Samples, int, NDArray[np.bool_] | None]:
        """Contiguous float32 samples of a safe size, and the power of two divided out of them.

        Any corrupt samples are zero there, and the third value marks them.
        """
        if array.ndim == 2 and self.takes == "cube":
            raise InputError(
                f"{self.name} needs a cube (ny, nx, nt) but the data is a section of shape "
                f"{array.shape}; choose a 2-D method"
            )
        if array.ndim not in (2, 3):
            raise InputError(
                f"the data has shape {array.shape}; give {self.name} a "
                f"{'' if self.takes == 'cube' else 'section (nx, nt) or a '}cube (ny, nx, nt)"
            )
        peak, corrupt = peak_and_corrupt(array)
        if corrupt is not None:
            array = np.where(corrupt, 0, array)
        exponent = 0 if self.is_foreign else _safe_exponent(peak)
        if exponent:
            array = np.ldexp(array.astype(np.result_type(array, np.float32)), -exponent)
        # Numba compiles read-only arrays apart from writable ones; one kind is enough.
        samples = np.require(array, np.float32, ["C", "A", "W", "E"])
        if self.takes == "lines" and array.ndim == 2:
            samples = samples[None]
        return samples, exponent, corrupt

    def _complete(self, samples: Samples, exponent: int, given: Settings) -> Settings:
        settings = self._rescale(self.check(given), -exponent)
        if self.derive is not None and None in settings.values():
            derived = self.derive(samples, settings)
            settings |= {name: value for name, value in derived.items() if settings[name] is None}
        return settings

    def _rescale(self, settings: Settings, exponent: int) -> Settings:
        """Scale the amplitudes among the settings. Beyond 2¹⁰⁰⁰ any is as good as infinite."""
        return {
            name: math.ldexp(value, min(exponent, 1000 - math.frexp(value)[1]))
            if self.settings[name].amplitude and value is not None
            else value
            for name, value in settings.items()
        }


def unmasked(data: ArrayLike) -> NDArray:
    """``data`` as an array of real numbers, with zeros for any that are masked.

    A container gives its first array, with time last.
    """
    if container := unpacked(data):
        data = container.arrays[0]
    return real_array(data.filled(0) if isinstance(data, np.ma.MaskedArray) else data)


def _safe_exponent(peak: float) -> int:
    """The power of two to divide out of data with this peak."""
    return 0 if _SAFE_PEAKS[0] <= peak <= _SAFE_PEAKS[1] else math.frexp(peak)[1]


def denoiser(
    takes: Takes,
    derive: Callable[[Samples, Settings], Settings] | None = None,
    memory: Memory = 16,
    stream: Stream | None = None,
    holes: bool = False,
    tunable: bool = True,
    forms: tuple[str, ...] = (),
    margin: int = 16,
) -> Callable[
    [Callable[Concatenate[Samples, P], Outcome]], Callable[Concatenate[ArrayLike, P], NDArray]
]:
    """Make a function a public method.

    Parameters
    ----------
    takes
        The arrays that the function is handed; see ``Takes``. They are finite, contiguous float32,
        and it must return a new array and leave them unchanged.
    derive
        ``derive(samples, settings)`` returns values for the settings that are still ``None``.
    memory
        What a call needs, by which large files are cut into blocks; see ``Memory``.
    stream
        A way to filter a cube in one pass, which large files then take; see ``Stream``.
    holes
        Whether the function works round holes itself. It is then handed dead traces unfilled,
        NaN for masked samples and infinity for corrupt ones. It returns zero in the holes that it
        does not fill, and infinity for the corrupt samples that are to stay. Any other function is
        handed zeros for both, and corrupt samples are put back afterwards.
    tunable
        Whether ``tune`` can judge its settings.
    forms
        The settings that choose among a paper's forms of the method. ``tune`` leaves them alone,
        and a printed command names them only if they were given.
    margin
        How many traces neighbouring blocks share. Fewer serve a method that does well at edges.
    """

    def decorate(function: Callable[..., Outcome]) -> Callable[..., NDArray]:
        hints = typing.get_type_hints(function, include_extras=True)
        settings = {
            name: Setting.read(name, hints[name], parameter.default)
            for name, parameter in inspect.signature(function).parameters.items()
            if parameter.kind is parameter.KEYWORD_ONLY
        }
        method = Method(
            function, takes, settings, derive, memory, stream, holes, tunable, forms, margin
        )
        first = next(iter(inspect.signature(function).parameters))

        @functools.wraps(function)
        def public(*arrays: ArrayLike, **given: Any) -> NDArray:
            if first in given:  # The array may be named, as the signature shows it.
                arrays += (given.pop(first),)
            if len(arrays) != 1:
                raise TypeError(f"{method.name}() takes one array, and its settings by keyword")
            return method(arrays[0], **given)

        # Callers get the array alone, whatever else the function returns.
        vars(public)["__signature__"] = inspect.signature(function).replace(
            return_annotation=NDArray
        )
        vars(public)["_method"] = method
        return public

    return decorate


def lookup(method: str | Callable[..., NDArray]) -> Method:
    """The method of this name (with ``-`` or ``_``) or public function. Imports that one alone.

    A user's own function is a method too, and so is its address, such as ``file.py:function``.
    """
    if isinstance(method, Method):
        return method
    is_ours = ":" not in method if isinstance(method, str) else hasattr(method, "_method")
    if not is_ours:
        return _foreign(method)
    function: object = method
    if isinstance(method, str):
        package, name = importlib.import_module(__package__), method.replace("-", "_")
        function = getattr(package, name) if name in package.__all__ else None
    found = getattr(function, "_method", None)
    if found is None:
        name = getattr(method, "__name__", str(method))
        raise InputError(f"there is no method {name}; {suggest(name, denoisers())}")
    return found


def _foreign(given: object) -> Method:
    from . import foreign  # It builds on this module.

    if isinstance(given, str):
        return foreign.imported(given)
    if not callable(given):
        raise InputError(f"{given!r} is no method; give a name or a function")
    return foreign.wrapped(given)


def denoisers() -> dict[str, Method]:
    """Every public denoiser, by name."""
    package = importlib.import_module(__package__)
    public = {name: getattr(package, name) for name in sorted(package.__all__)}
    return {name: item._method for name, item in public.items() if hasattr(item, "_method")}
