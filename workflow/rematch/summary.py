"""Gather a version's scores into its page of the report."""

import shutil
from pathlib import Path

from ..store import write_json
from .chart import draw_quality_against_time
from .scores import read_scores, write_scores
from .tables import tables, with_papers_noise


def run(
    version: str,
    trials: list[Path],
    field: Path,
    field_picture: Path,
    summary: Path,
    scores: Path,
    chart: Path,
    picture: Path,
) -> None:
    """From the scores of the ``trials`` and the ``field``, write the summary and its figures."""
    runs = [score for file in (*trials, field) for score in read_scores(file)]
    write_scores(scores, runs)
    shutil.copyfile(field_picture, picture)
    has_field = any(score.noise == "field" for score in runs)
    figures = []
    if with_papers_noise(score for score in runs if score.way == "default"):
        draw_quality_against_time(runs, chart)
        caption = (
            "Quality against time at the defaults, on the paper's noise. "
            "Diamonds are our methods, circles the papers', and squares the baselines."
        )
        figures.append({"file": chart.name, "caption": caption})
    if has_field:
        caption = (
            "auto on each field file; of a cube, the middle line. Each row has one clip, and what "
            "was removed is amplified by the factor shown."
        )
        figures.append({"file": picture.name, "caption": caption})
    paragraphs = [
        "This page is no part of the replication. It is what `seisquiet score` gives for our own "
        "methods, and that command sets yours beside them. Settings are chosen in up to four ways: "
        "as in a paper that ran the method on that model; by its defaults; by `tune`, without the "
        "truth; and by equal tuning against the clean data, which no user could do. A run that "
        "needs more memory than its job has goes in blocks, as with `denoise --memory`.",
        f"This is the {version} version, of {len(runs)} scores. Each model's table lists the only "
        "methods run on it, so a family's best here may not be its best in all. "
        "`snakemake rematch` runs the whole.",
        "" if has_field else "No field data was found; `seisquiet fetch` downloads it.",
    ]
    chapter = {"title": "All methods compared", "paragraphs": [text for text in paragraphs if text]}
    write_json(summary, chapter | {"tables": tables(runs), "figures": figures})
