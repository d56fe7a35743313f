"""Gather a version's scores into its page of the report."""

import shutil
from pathlib import Path

from ..store import write_json
from .chart import draw_quality_against_time
from .scores import read_scores, write_scores
from .tables import at_papers_level, tables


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
    if at_papers_level([score for score in runs if score.way == "default"]):
        draw_quality_against_time(runs, chart)
        caption = (
            "Quality against time at the defaults, on white noise as strong as the paper's. "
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
        "This page is no part of the replication. Every method meets the same noisy data, with "
        "its settings chosen in up to four ways: as in its paper, where a paper ran it on that "
        "model (unchanged at other noise levels); by its defaults; by tune, from the noisy data "
        "alone; and by the recorded search of equal tuning against the clean data, which no "
        "user could do. Times are processor seconds, without start-up or compilation. A run "
        "that needs more memory than its job has goes in blocks, as with `denoise --memory`.",
        f"This is the {version} version, of {len(runs)} runs. Each model's table lists the only "
        "methods run on it, so a family's best here may not be its best in all. "
        "`snakemake rematch` runs the whole.",
        "" if has_field else "No field data was found; `seisquiet fetch` downloads it.",
    ]
    chapter = {"title": "The rematch", "paragraphs": [text for text in paragraphs if text]}
    write_json(summary, chapter | {"tables": tables(runs), "figures": figures})
