"""``seisquiet score``."""

from pathlib import Path

from .. import scoring
from ..core.messages import printable
from .terminal import Parser, ProgressBar, say

_DESCRIPTION = """\
Score methods on the papers' tests, beside the papers' methods, tuned baselines and auto.
A function takes a noisy array, with time last, and returns the denoised array."""


def run(words: list[str]) -> int:
    """Print and save the tables. The status is 1 if any method failed."""
    parser = _parser()
    given = parser.parse_intermixed_args(words)
    tests, beside = _names(given.tests), _names(given.beside)
    if given.export:
        if given.functions or given.results:
            parser.error("--export scores nothing; give it alone")
        options = {"cubes": given.cubes, "format": given.format, "overwrite": given.force}
        files = scoring.export(given.export, tests, **options)
        say(f"wrote {len(files)} files to {given.export}")
        say("save each result under its input's name in another folder, and give that to --results")
        return 0
    if not (given.functions or given.results):
        parser.error("give a function such as filters.py:my_filter, or --results or --export")
    if given.out.exists() and not given.out.is_dir():
        parser.error(f"--out is {given.out}, which is not a folder")
    options = {key: getattr(given, key) for key in ("cubes", "tune", "results", "variable")}
    with ProgressBar() as progress:
        scores = scoring.score(given.functions, tests, beside=beside, progress=progress, **options)
    print(scores)
    scores.save(given.out)
    print(f"\nThe tables and the figures are in {printable(str(given.out))}")
    return 1 if any(row.problem for row in scores.rows) else 0


def _names(words: list[str] | None) -> list[str] | None:
    return words and [name for word in words for name in word.split(",") if name]


def _parser() -> Parser:
    parser = Parser(
        "seisquiet score",
        usage="seisquiet score FUNCTION... [FLAGS]\n"
        "       seisquiet score --export FOLDER [--format mat]\n"
        "       seisquiet score --results FOLDER... [FLAGS]",
        description=_DESCRIPTION,
    )
    add = parser.add_argument
    add(
        "functions", nargs="*", metavar="FUNCTION", help="FILE.py:NAME, MODULE:NAME, or one of ours"
    )
    add("--tests", nargs="+", metavar="NAME", help="default: curved hybrid sigmoid shot flat_avo")
    add("--cubes", action="store_true", help="add french, qdome and cmp (slow the first time)")
    add("--tune", action="store_true", help="also tune each function as the baselines were tuned")
    add("--beside", nargs="+", metavar="NAME", help="show only these methods of ours")
    add("--out", type=Path, default=Path("scores"), metavar="FOLDER", help="default: scores")
    add("--export", type=Path, metavar="FOLDER", help="write the noisy arrays there, and stop")
    add("--format", choices=("npy", "mat"), default="npy", help="of --export (default: npy)")
    add("--force", action="store_true", help="let --export replace existing files")
    add("--results", type=Path, nargs="+", default=[], metavar="FOLDER", help="score saved results")
    add("--variable", metavar="NAME", help="the array to read in those, if they have several")
    return parser
