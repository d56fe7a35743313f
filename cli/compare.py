"""``seisquiet compare``."""

from pathlib import Path

from ..core.messages import dashed, printable
from ..survey.comparison import USUAL_METHODS, compare
from . import reading
from .terminal import Parser, ProgressBar, command, denoised_name


def run(words: list[str]) -> int:
    """Rank methods on the middle of a file."""
    given = _parser().parse_args(words)
    methods = [name for word in given.methods or () for name in word.split(",") if name]
    page, options = given.page or Path(f"{given.input.stem}-compare.png"), reading.keywords(given)
    with ProgressBar() as progress:
        clean = {"clean": given.clean, "clean_variable": given.clean_variable}
        keywords = {**clean, "overwrite": given.force, **options}
        flags = {"methods": methods or None, **clean, **options, "page": page}
        keywords["command"] = command("compare", [given.input], flags)
        found = compare(given.input, methods, page=page, progress=progress, **keywords)
    print(found.caption, end="\n\n")
    for rank, scored in enumerate(found.ranking, start=1):
        print(f"{rank:2}. {dashed(scored.method):16}{scored.score_text:16}{scored.removed_text}")
    print("\nTo run each on the whole file:")
    for scored in found.ranking:
        flags = {"method": dashed(scored.method), **scored.settings, **options}
        print(command("denoise", [given.input, denoised_name(given.input)], flags))
    print(f"\nThe page is {printable(str(page))}")
    return 0


def _parser() -> Parser:
    parser = Parser(
        "seisquiet compare",
        usage="seisquiet compare IN [FLAGS]",
        description="Run several methods on the middle of a file (16 MB at most), and rank them.",
    )
    reading.add_input(parser)
    add, usual = parser.add_argument, " ".join(map(dashed, USUAL_METHODS))
    add(
        "--methods",
        nargs="+",
        metavar="NAME",
        help=f"names, or FILE.py:FUNCTION (default: those that suit, of {usual})",
    )
    add("--clean", type=Path, metavar="FILE", help="rank by SNR against it, not by estimated error")
    add("--clean-variable", metavar="NAME", help="the clean array, in that file or else in IN")
    add("--page", type=Path, metavar="FILE", help=".html or .png (default: ./IN-compare.png)")
    add("--force", action="store_true", help="replace an existing page")
    return parser
