"""The record of one run of one method, and the CSV files that hold such records."""

import csv
from collections.abc import Iterable
from pathlib import Path

from ..schema import Spec


class Score(Spec):
    """Field data has no clean version, so its SNRs are missing, and its ``noise`` is "field"."""

    data: str
    noise: str
    level: int | None = None
    seed: int | None = None
    method: str
    way: str
    input_snr: float | None = None
    snr: float | None = None
    events: float | None = None  # Only field data is measured by the events removed.
    removed: float  # This is the rms of what was removed, as a share of the input's.
    seconds: float  # This is the processor time of one run.
    settings: str  # They are written as JSON.


def write_scores(path: Path, scores: Iterable[Score]) -> None:
    """Write one row for each score."""
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = [score.model_dump() for score in scores]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(Score.model_fields))
        writer.writeheader()
        writer.writerows(rows)


def read_scores(path: Path) -> list[Score]:
    """Read what ``write_scores`` wrote."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [Score.model_validate({k: value for k, value in row.items() if value}) for row in rows]
