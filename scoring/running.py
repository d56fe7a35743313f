"""Score some methods, and the papers' methods beside them."""

import functools
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..core.arrays import Samples
from ..core.errors import InputError
from ..core.messages import note, option
from ..formats.scan import Progress, quiet
from ..methods.foreign import wrapped
from ..methods.registry import Method, lookup
from ..workflow.rematch.entries import Entry, known_entry, rivals, suits
from ..workflow.rematch.problems import Problem, model_of
from ..workflow.rematch.scores import Score, measures, score_entry
from ..workflow.schema import Tuned
from .board import Row, Scores
from .exchange import read_results
from .loading import chosen, load
from .rivals import rival_score

Given = str | Callable[..., Any]
Folder = str | os.PathLike[str]


def score(
    functions: Given | Sequence[Given] | Mapping[str, Given] = (),
    tests: str | Sequence[str] | None = None,
    *,
    cubes: bool = False,
    tune: bool = False,
    beside: Sequence[str] | None = None,
    results: Folder | Sequence[Folder] = (),
    variable: str | None = None,
    progress: Progress | None = None,
) -> Scores:
    """Score methods on the papers' tests, beside the papers' methods, tuned baselines and ``auto``.

    A function is called with a noisy float32 array, time last, and returns the denoised array. It
    sees nothing else. If it raises, or returns the wrong shape or NaN, its cells are blank and the
    other functions carry on. Our own methods are run once, and their scores are then kept.

    Parameters
    ----------
    functions
        One or several, or a dict of them by the names to show. Each is a function, an address such
        as ``"filters.py:my_filter"`` or ``"package.module:my_filter"``, or one of our methods.
    tests
        Names that ``load`` takes. By default, all five sections.
    cubes
        Add the three cubes. The first run then takes many minutes.
    tune
        Also tune each function by the search that tuned the baselines. It runs the function some
        hundreds of times on each test. ``Range`` shows how to declare settings.
    beside
        The methods of ours to show, by name. By default, all that have a row on that test.
    results
        Folders that hold results for the files of ``export``. Each is scored as one method.
    variable
        The array to read in those files, if they have several.
    progress
        Called as ``progress(stage, done, total)`` while the work goes on.

    Returns
    -------
    Scores
        Print it for the tables, or ``save`` them.

    Examples
    --------
    >>> from scipy.ndimage import uniform_filter1d
    >>> from seisquiet import scoring
    >>> def running_mean(section):
    ...     return uniform_filter1d(section, 9, axis=0)
    >>> scores = scoring.score(running_mean, "flat_avo", beside=["kl"])
    >>> [(row.method, row.way, round(row.snr)) for row in scores.rows]
    [('kl', 'clean', 12), ('kl', 'paper', 7), ('running_mean', 'default', 6)]
    """
    names, progress = chosen(tests, cubes), progress or quiet
    shown = None if beside is None else [lookup(name).name for name in beside]
    folders = [Path(results)] if isinstance(results, str | os.PathLike) else [*map(Path, results)]
    if missing := [folder for folder in folders if not folder.is_dir()]:
        raise InputError(f"there is no folder {missing[0]}; correct {option('results')}")
    methods = _methods(functions)
    if methods and not folders and all(isinstance(each, InputError) for each in methods.values()):
        raise next(each for each in methods.values() if isinstance(each, InputError))
    rows: list[Row] = []
    problems = {name: load(name) for name in names}
    for problem in problems.values():
        tasks = [*_own_tasks(problem, methods, tune, folders, variable)]
        own = {(name, way) for name in methods for way in ("default", "clean")[: 1 + tune]}
        for name, way in rivals(problem.name):
            is_wanted = (shown is None or name in shown) and (name, way) not in own
            if is_wanted and (entry := known_entry(problem.name, name, way)):
                tasks.append(functools.partial(_rival_row, problem, entry))
        for done, task in enumerate(tasks):
            progress(problem.label, done, len(tasks))
            rows.append(row := task())
            if row.score.problem:
                note(f"{problem.name}: {row.score.problem}")
    return Scores(problems, rows)


def _methods(functions: Any) -> dict[str, Method | InputError]:
    """Each method by the name to show, or else why it cannot be loaded."""
    if isinstance(functions, str) or callable(functions):
        functions = [functions]
    pairs = functions.items() if isinstance(functions, Mapping) else (("", f) for f in functions)
    found: dict[str, Method | InputError] = {}
    for name, given in pairs:
        method: Method | InputError
        try:
            method = lookup(given)
            if name and method.is_foreign and not isinstance(given, str):
                method = wrapped(given, name)
            name = name or method.name
        except InputError as error:
            method, name = error, name or str(given)
        found[f"{name} ({len(found) + 1})" if name in found else name] = method
    return found


def _own_tasks(
    problem: Problem,
    methods: Mapping[str, Method | InputError],
    tune: bool,
    folders: Sequence[Path],
    variable: str | None,
) -> Iterator[Callable[[], Row]]:
    def run(method: Method | InputError, is_tuned: bool) -> tuple[Score, Samples]:
        if isinstance(method, InputError):
            raise method
        entry = Entry(method, "default", Tuned(settings={}))
        if is_tuned:
            known = None if method.is_foreign else known_entry(problem.name, method.name, "clean")
            entry = known or _searched(problem, entry)
        return score_entry(problem, entry)

    def read(folder: Path) -> tuple[Score, Samples]:
        arrays = read_results(folder, problem, variable)
        named: dict[str, Any] = {"data": problem.name, "method": "", "way": "files"}
        return Score.model_validate(named | measures(problem, arrays)), arrays[0]

    def row(name: str, way: str, work: Callable[..., tuple[Score, Samples]], *given: Any) -> Row:
        try:
            found, result = work(*given)
        except (InputError, OSError) as error:
            return Row(
                Score(data=problem.name, method=name, way=way, problem=str(error)), None, True
            )
        return Row(found.model_copy(update={"method": name}), result, True)

    for name, method in methods.items():
        if isinstance(method, InputError) or suits(method, problem.clean):
            yield functools.partial(row, name, "default", run, method, False)
            if tune:
                yield functools.partial(row, name, "clean", run, method, True)
    for folder in folders:
        yield functools.partial(row, str(folder), "files", read, folder)


def _searched(problem: Problem, entry: Entry) -> Entry:
    from ..workflow.tuning.retune import searched  # The optimisers take a moment to load.

    entry.denoised(problem.inputs[0])  # A function that fails should do so before a long search.
    return Entry(
        entry.method, "clean", searched(entry.method, problem.name, model_of(problem.name))
    )


def _rival_row(problem: Problem, entry: Entry) -> Row:
    return Row(*rival_score(problem, entry), False)
