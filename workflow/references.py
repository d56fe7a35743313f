"""A *reference*, ``source.key``, points at an array or a number that was made for a paper.

- ``qdome.clean`` and ``qdome_spf.snr`` are a data set's or an experiment's own.
- ``qdome_spf.mean_snr`` is measured over fresh draws of the noise.
- ``qdome.tuned_fxy_spf`` is the SNR of a method in equal tuning, over such draws too.

A *template* is text with references in braces, as in ``"{qdome_spf.snr:.2f} dB"``, so that no
number of ours is ever typed.
"""

import string
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

Kind = Literal["own", "drawn", "tuned"]
_PREFIXES: dict[Kind, str] = {"drawn": "mean_", "tuned": "tuned_", "own": ""}


class Parts(NamedTuple):
    """A reference taken apart. The ``key`` of a tuned one is a method, and a bare name has none."""

    source: str
    kind: Kind
    key: str

    def __str__(self) -> str:
        return f"{self.source}.{_PREFIXES[self.kind]}{self.key}"


def parsed(reference: str) -> Parts:
    """The parts of a reference, or of the bare name of a data set or an experiment."""
    source, _, key = reference.partition(".")
    kind = next(kind for kind, prefix in _PREFIXES.items() if key.startswith(prefix))
    return Parts(source, kind, key.removeprefix(_PREFIXES[kind]))


def drawn(experiment: str, measure: str) -> str:
    """The reference to a measure of an experiment over fresh draws."""
    return str(Parts(experiment, "drawn", measure))


def references_in(*templates: str) -> Iterator[str]:
    """The references in these templates."""
    for template in templates:
        yield from (field for _, field, _, _ in string.Formatter().parse(template) if field)


class Readable(Protocol):
    """Whatever gives the value of a reference."""

    def __getitem__(self, reference: str, /) -> Any: ...


def filled(template: str, results: Readable) -> str:
    """The template with the value of each reference. Values over several draws give their mean."""

    class Formatter(string.Formatter):
        def get_field(self, name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
            value = results[name]
            return value.mean() if isinstance(value, np.ndarray) else value, name

    return Formatter().format(template)
