"""Time the methods and the command. Keep the machine quiet: the whole takes some minutes."""

import argparse
import dataclasses
import json
import sys
import tempfile
from pathlib import Path

from ..core.errors import InputError, check_known
from ..formats.atomic import atomic_write
from . import tables
from .arithmetic import peak_rate
from .automatic import AUTOMATIC, measure_automatic
from .calls import measure_call
from .cases import CASES
from .commands import COMMANDS, measure_command
from .plot import draw_times
from .process import fresh
from .viewer import VIEWS, measure_view
from .waits import WAITS, measure_wait

_RESULTS = Path("results/benchmark")
_DOCS = Path("docs/speed.md")


def main() -> None:
    """Run the chosen cases, saving each one's rows as soon as it has finished."""
    options = _parser().parse_args()
    names = options.cases or tables.NAMES
    check_known(names, tables.NAMES, "there is no case")
    folder = _RESULTS / "quick" if options.quick else _RESULTS
    report = folder / "speed.md"
    pages = {report: folder / "speed.png"}
    if options.docs:
        if not _DOCS.exists():
            raise InputError(f"there is no {_DOCS}; run --docs from the root of the repository")
        tables.check(_DOCS.read_text("utf-8"), names)
        pages[_DOCS] = _DOCS.parent / "images" / "speed.png"
    folder.mkdir(parents=True, exist_ok=True)
    if not report.exists() or tables.machine() not in report.read_text("utf-8"):
        report.write_text(tables.BLANK, "utf-8")

    peak = fresh(peak_rate, 256 if options.quick else 3072)
    print(f"peak arithmetic: {peak / 1e9:.0f} GFLOP/s", file=sys.stderr)
    for name in names:
        print(f"measuring {name}", file=sys.stderr)
        result = _measure(name, options.quick, peak, options.against)
        record = {"machine": tables.machine(), "peak_rate": peak} | dataclasses.asdict(result)
        _write(folder / f"{name}.json", json.dumps(record, indent=1))
        for path in pages:
            _write(path, tables.with_result(path.read_text("utf-8"), name, result))
    for path, image in pages.items():
        if table := tables.read_table(path.read_text("utf-8"), "times"):
            draw_times(table, image)
    print(report.read_text("utf-8"))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m seisquiet.benchmarks", description=__doc__)
    parser.add_argument(
        "cases", nargs="*", metavar="CASE", help=f"by default: {' '.join(tables.NAMES)}"
    )
    parser.add_argument(
        "--against", default="", metavar="REVISION", help="time the wait_ cases in this commit too"
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--docs", action="store_true", help=f"also update their rows in {_DOCS}")
    mode.add_argument("--quick", action="store_true", help="toy sizes, to check the benchmark")
    return parser


def _measure(name: str, quick: bool, peak: float, revision: str) -> tables.Result:
    runs = 1 if quick else 21
    with tempfile.TemporaryDirectory(prefix="seisquiet-benchmark-") as scratch:
        if name in CASES:
            case = CASES[name].toy() if quick else CASES[name]
            return measure_call(case, Path(scratch), runs, peak)
        if name in AUTOMATIC:
            chosen = AUTOMATIC[name].toy() if quick else AUTOMATIC[name]
            return measure_automatic(chosen, Path(scratch), runs, peak)
        if name in WAITS:
            wait = WAITS[name].toy() if quick else WAITS[name]
            return measure_wait(wait, Path(scratch), runs, revision)
        if name in VIEWS:
            return measure_view(VIEWS[name].toy() if quick else VIEWS[name], Path(scratch), runs)
        command = COMMANDS[name].toy() if quick else COMMANDS[name]
        return measure_command(command, Path(scratch), runs)


def _write(path: Path, text: str) -> None:
    with atomic_write(path) as partial:
        partial.write_text(text, "utf-8")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"error: {error}")
