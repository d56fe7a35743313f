"""Measurements as rows of Markdown tables, kept between the markers of a page."""

import math
import platform
import statistics
from importlib.metadata import version

from ..core.errors import InputError
from ..core.threads import threads
from ..core.timing import processor
from ..docs.generators import markers
from .automatic import AUTOMATIC, Scaling
from .calls import Call
from .cases import CASES
from .commands import COMMANDS, Run
from .viewer import VIEWS, Answers
from .waits import WAITS, Turns

Row = dict[str, str]
Result = Call | Scaling | Run | Answers | Turns

NAMES = [*WAITS, *CASES, *AUTOMATIC, *COMMANDS, *VIEWS]
_PARTS = ("machine", "waits", "times", "behaviour", "auto", "commands", "viewer")
BLANK = "\n".join(f"<!-- {part} -->\n<!-- end -->\n" for part in _PARTS)


def machine() -> str:
    """The hardware and software that the rows of a page share."""
    libraries = ", ".join(f"{name} {version(name)}" for name in ("Numba", "NumPy", "SciPy"))
    return (
        f"Measured on {processor()} with {threads()} threads; "
        f"Python {platform.python_version()}, {libraries}."
    )


def check(page: str, names: list[str]) -> None:
    """Refuse a page without its markers, or one that would mix the rows of two machines."""
    parts = {part: markers.find(page, part)[1].strip() for part in _PARTS}
    kept = {name for part in _PARTS[1:] for name in read_table(page, part)} - set(names)
    if kept & {*NAMES} and parts["machine"] != machine():
        raise InputError("the page's other rows come from another machine; run every case")


def with_result(page: str, name: str, result: Result) -> str:
    """The page with this case's rows replaced or added."""
    page = markers.replace(page, "machine", machine())
    for part, row in _rows(result).items():
        # Rows with other columns were left by another version, and are dropped.
        kept = {k: old for k, old in read_table(page, part).items() if old.keys() == row.keys()}
        table = kept | {name: row}
        lines = [["case", *row], ["---"] * (len(row) + 1)]
        lines += [[f"`{key}`", *table[key].values()] for key in NAMES if key in table]
        page = markers.replace(page, part, "\n".join(f"| {' | '.join(cells)} |" for cells in lines))
    return page


def read_table(page: str, part: str) -> dict[str, Row]:
    """The rows of one of the page's tables, by case."""
    lines = markers.find(page, part)[1].strip().splitlines()
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]
    return {row[0].strip("`"): dict(zip(cells[0][1:], row[1:], strict=True)) for row in cells[2:]}


def _rows(result: Result) -> dict[str, Row]:
    if isinstance(result, Call):
        return _call_rows(result)
    if isinstance(result, Scaling):
        return {"auto": _scaling_row(result)}
    if isinstance(result, Run):
        return {"commands": _run_row(result)}
    if isinstance(result, Turns):
        return {"waits": _turns_row(result)}
    method = result.view.method
    row = {
        "request": f"a changed setting of `{method}`" if method else "an inline, at random",
        "file": _size(result.view.shape),
        "seconds": _seconds(result.times),
        "start and scan, seconds": f"{result.opening:.1f}",
    }
    return {"viewer": row}


def _call_rows(call: Call) -> dict[str, Row]:
    case, tenth = call.case, " †" if call.case.large else ""
    gain = statistics.median(call.baseline) / statistics.median(call.all_threads)
    times = {
        "data": f"{case.data.model}, {_size(case.data.shape)}",
        "plain loop": _seconds(call.baseline) + tenth,
        "one thread": _seconds(call.one_thread),
        "all threads": _seconds(call.all_threads),
        "gain on the loop": f"{gain:.0f} ×",
    }
    behaviour = {
        "working memory": _megabytes(call.working_bytes),
        "whole process": _megabytes(call.process_bytes),
        "share of peak": f"{call.share_of_peak:.0%}",
        "10 × the data": f"{call.growth:.1f} ×{tenth}",
        "90% zeros": f"{call.silence:.2f} ×{tenth}",
        "one thread against all": _agreement(call.threads_agree_db),
        "against the loop": _agreement(call.baseline_agrees_db) + tenth,
    }
    return {"times": times, "behaviour": behaviour}


def _scaling_row(found: Scaling) -> Row:
    data, gain = found.case.data, statistics.median(found.one_thread)
    return {
        "data": f"{'SEG-Y' if found.case.memory else data.model}, {_size(data.shape)}",
        "one thread": _seconds(found.one_thread),
        "all threads": _seconds(found.all_threads),
        "gain": f"{gain / statistics.median(found.all_threads):.2f} ×",
        "share of peak": f"{found.share_of_peak:.0%}",
        "10 × the data": f"{found.growth:.1f} ×" if found.growth else "",
        "one thread against all": "identical" if found.identical else "different",
    }


def _run_row(run: Run) -> Row:
    command, words, data, speed = run.command, "--help", "", ""
    if command.suffix:
        words = " ".join(["denoise", f"in{command.suffix}", f"out{command.suffix}", *command.flags])
        data = _size(command.shape)
    if command.suffix == ".sgy":
        data += f", {_megabytes(run.file_bytes)}"
        speed = f"{_megabytes(run.file_bytes / statistics.median(run.times))}/s"
    return {
        "command": f"`seisquiet {words}`",
        "file": data,
        "seconds": _seconds(run.times),
        "speed": speed,
        "peak memory": _megabytes(run.process_bytes),
        "baseline, seconds": f"{run.baseline_name}: {_seconds(run.baseline)}",
    }


def _turns_row(turns: Turns) -> Row:
    data, pairs = turns.wait.data, list(zip(turns.ours, turns.theirs, strict=False))
    row = {
        "job": turns.wait.title,
        "data": _size(data.shape) if data else "",
        "seconds": _seconds([cost.seconds for cost in turns.ours]),
        "largest process": _megabytes(max(cost.peak_bytes for cost in turns.ours)),
    }
    if not turns.revision:
        return row
    speed = memory = ""
    if pairs:
        speed = f"{statistics.median(old.seconds / new.seconds for new, old in pairs):.2f} ×"
        memory = f"{statistics.median(new.peak_bytes / old.peak_bytes for new, old in pairs):.2f} ×"
    return row | {f"speed against {turns.revision}": speed, "memory against it": memory}


def _seconds(times: list[float]) -> str:
    spread = f"{min(times):.3g} to {max(times):.3g}" if len(times) > 1 else "once"
    return f"{statistics.median(times):.3g} ({spread})"


def _size(shape: tuple[int, ...]) -> str:
    return " × ".join(map(str, shape))


def _megabytes(count: float) -> str:
    return f"{count / 1e6:.0f} MB"


def _agreement(decibels: float) -> str:
    return "identical" if decibels == math.inf else f"{decibels:.0f} dB"
