"""The papers' tests, by name."""

from collections.abc import Sequence

from ..core.errors import check_known
from ..workflow import catalogue
from ..workflow.rematch.problems import Problem, papers_problem, problem_names


def load(name: str) -> Problem:
    """The arrays of one of the papers' tests, bit for bit as we score them.

    They are computed, so this needs no workflow and no network.

    Parameters
    ----------
    name
        A section: ``curved``, ``hybrid``, ``sigmoid``, ``shot`` or ``flat_avo``. Or a cube:
        ``french``, ``qdome`` or ``cmp``.

    Returns
    -------
    Problem
        ``clean`` and ``noisy`` are float32 arrays with time last, and ``axes`` describes them.
        ``noisy`` is the draw of the noise that the paper's figures show, and ``draws`` lists the
        fresh ones over which scores are averaged.

    Examples
    --------
    >>> from seisquiet import methods, scoring
    >>> test = scoring.load("sigmoid")
    >>> test.noisy.shape, round(methods.snr(test.clean, test.noisy), 2)
    ((200, 200), 5.35)
    """
    (known,) = chosen(name, cubes=False)
    return papers_problem(known)


def chosen(tests: str | Sequence[str] | None, cubes: bool) -> list[str]:
    """The named tests, or else every section. ``cubes`` adds every cube."""
    known = problem_names()
    sections = [name for name in known if len(catalogue.dataset(name).shape) == 2]
    given = [tests] if isinstance(tests, str) else tests or sections
    names = [name.replace("-", "_") for name in given]
    check_known(names, known, "there is no test")
    if cubes:
        names += [name for name in known if name not in sections]
    return list(dict.fromkeys(names))
