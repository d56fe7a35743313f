"""Where everything in ``results/`` is kept. No other file spells these paths.

Each is a pattern with Snakemake's wildcards. Rules use them as they are, and ``path`` fills one.
"""

from pathlib import Path

RESULTS = "results"

# A result is kept in two files: one for its arrays, and one for its numbers and texts.
MODEL = RESULTS + "/models/{name}.npy"
DATA_ARRAYS = RESULTS + "/data/{name}.npz"
DATA_VALUES = RESULTS + "/data/{name}.json"
EXPERIMENT_ARRAYS = RESULTS + "/experiments/{paper}/{name}.npz"
EXPERIMENT_VALUES = RESULTS + "/experiments/{paper}/{name}.json"
SCORES = RESULTS + "/scores/{paper}/{name}.json"

# Judging
DRAWS = RESULTS + "/draws/{paper}/{name}.json"
CURVES = RESULTS + "/curves/{paper}/{name}.json"
TUNED = RESULTS + "/tuned/{name}/{method}.json"
TUNED_RESULT = RESULTS + "/tuned/{name}/{method}.npy"
LEDGER = RESULTS + "/ledgers/{paper}.json"
NUMBERS = RESULTS + "/numbers.csv"

# A figure's number has two digits.
FIGURE_PNG = RESULTS + "/figures/{paper}/fig{number}.png"
FIGURE_PDF = RESULTS + "/figures/{paper}/fig{number}.pdf"
FIGURE_CAPTION = RESULTS + "/figures/{paper}/fig{number}.txt"
COMPARISONS = RESULTS + "/comparisons/{paper}"  # This folder holds the figures that are our own.
TABLE_MARKDOWN = RESULTS + "/tables/{paper}/table{number}.md"
TABLE_CSV = RESULTS + "/tables/{paper}/table{number}.csv"
TABLE_JSON = RESULTS + "/tables/{paper}/table{number}.json"

# Pages
GALLERY = RESULTS + "/figures.html"
REPORT = RESULTS + "/report.html"
PAPER_PAGE = RESULTS + "/report/{paper}.html"
JUDGING_PAGE = RESULTS + "/report/judging.html"
REMATCH_PAGE = RESULTS + "/report/rematch.html"
SOLVED_NOTEBOOK = RESULTS + "/notebooks/solved/{name}.ipynb"
NOTEBOOK = RESULTS + "/notebooks/{name}.ipynb"

# The rematch has a small version, which the report shows, and a whole one.
TRIAL_SCORES = RESULTS + "/rematch/{version}/jobs/{job}.csv"
FIELD_SCORES = RESULTS + "/rematch/field.csv"
FIELD_PICTURE = RESULTS + "/rematch/field.png"
REMATCH_SUMMARY = RESULTS + "/rematch/{version}/summary.json"
REMATCH_SCORES = RESULTS + "/rematch/{version}/scores.csv"
REMATCH_CHART = RESULTS + "/rematch/{version}/quality_time.png"
REMATCH_PICTURE = RESULTS + "/rematch/{version}/field.png"

STAMP = RESULTS + "/stamps/{job}.txt"


def log(*words: str) -> str:
    """A job's log. The words are its kind, and then its wildcards."""
    return f"{RESULTS}/logs/{'/'.join(words)}.log"


def path(pattern: str, **wildcards: object) -> Path:
    """One file of a pattern."""
    return Path(pattern.format(**wildcards))


def figure(paper: str, number: int) -> Path:
    """A figure's PNG."""
    return path(FIGURE_PNG, paper=paper, number=f"{number:02d}")
