"""``seisquiet reproduce [SNAKEMAKE ARGUMENTS]``."""

from ..papers.launch import reproduce


def run(words: list[str]) -> int:
    """Run the papers' workflow."""
    return reproduce(words)
