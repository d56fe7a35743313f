"""What a method found in a file: in words for the user, and on disk for the jobs of slabs."""

from pathlib import Path
from typing import Any

import numpy as np

from ..core.axis import Axis
from ..core.messages import option
from ..methods.findings import Findings
from ..methods.registry import Settings

_ALLOWED_FOR = {"statics": "statics", "gains": "uneven gains", "reversed": "reversed polarity"}
_MOST_LINES = 4  # No more frequencies of hum are named.
_SAME_LINE = 0.02  # Frequencies that differ by less than this share are one line.


def was_removed(repair: str, settings: Settings) -> bool:
    """Whether a run with these settings takes out ``outliers``, ``hum`` or ``bias``."""
    return bool(settings.get("strength") and (settings.get(repair) or settings.get("transient")))


def in_words(found: Findings, settings: Settings, time: Axis) -> tuple[str, ...]:
    """A phrase for each kind of finding."""
    traces = found.traces()
    phrases = [
        f"allowed for {words} on {_count(len(traces[kind]))}"
        for kind, words in _ALLOWED_FOR.items()
        if len(traces[kind])
    ]
    return (*phrases, *repairs_in_words(found, settings, time))


def repairs_in_words(found: Findings, settings: Settings, time: Axis) -> list[str]:
    """A phrase for each of outliers, hum and bias. If one was left in, it names the repair."""
    repairs, phrases = {}, []
    if len(found.outliers):
        repairs["outliers"] = f"outliers on {_count(len(found.outliers))}"
    if found.hum:
        repairs["hum"] = f"hum at {_frequencies(found.hum, time)}"
    if len(found.bias):
        repairs["bias"] = f"a bias on {_count(len(found.bias))}"
    for repair, words in repairs.items():
        if was_removed(repair, settings):
            phrases.append(f"removed {words}")
        else:
            phrases.append(f"left {words} (remove with {option(repair, True)})")
    return phrases


def save(path: Path, found: Findings) -> None:
    """Write the findings as ``.npz``."""
    arrays: dict[str, Any] = {"hum": np.array(found.hum), **found.traces()}
    np.savez(path, **arrays)


def load(path: Path) -> Findings:
    """Read what ``save`` wrote."""
    with np.load(path) as file:
        arrays = dict(file)
    hum = tuple(arrays.pop("hum").tolist())
    return Findings(**arrays, hum=hum)


def _count(traces: int) -> str:
    return "1 trace" if traces == 1 else f"{traces:,} traces"


def _frequencies(hum: tuple[float, ...], time: Axis) -> str:
    """The lines that the most blocks found, in Hz if the sample interval is known."""
    ordered = np.sort(hum)
    lines = np.split(ordered, 1 + np.flatnonzero(np.diff(ordered) > _SAME_LINE * ordered[1:]))
    commonest = sorted(map(np.median, sorted(lines, key=len, reverse=True)[:_MOST_LINES]))
    if seconds := {"s": time.step, "ms": time.step / 1000}.get(time.unit):
        return ", ".join(f"{line / seconds:.3g}" for line in commonest) + " Hz"
    return ", ".join(f"{line:.3g}" for line in commonest) + " cycles per sample"
