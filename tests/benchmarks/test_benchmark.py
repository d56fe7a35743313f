"""The benchmark runs, its baselines compute the methods, and its page keeps other cases' rows."""

import json
import subprocess
import sys

import pytest

from seisquiet import synthetics
from seisquiet.benchmarks import scalar_iterative, stages, tables
from seisquiet.benchmarks.arithmetic import operations
from seisquiet.benchmarks.cases import CASES
from seisquiet.benchmarks.commands import COMMANDS, Run
from seisquiet.benchmarks.waits import WAITS, Cost, Turns
from seisquiet.methods import InputError, snr
from seisquiet.methods.rna.plain import autoregression
from seisquiet.methods.rna.taps import tx_taps
from seisquiet.synthetics import gaussian_noise


def benchmark(folder, *arguments):
    command = [sys.executable, "-m", "seisquiet.benchmarks", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    "names", [["tx_sopf", "help"], pytest.param(tables.NAMES, marks=pytest.mark.slow)]
)
def test_quick_run_writes_records_tables_and_a_chart(names, tmp_path):
    run = benchmark(tmp_path, "--quick", *names)
    assert run.returncode == 0, run.stderr
    folder = tmp_path / "results/benchmark/quick"
    text = (folder / "speed.md").read_text("utf-8")
    parts = ("waits", "times", "auto", "commands", "viewer")
    assert [name for part in parts for name in tables.read_table(text, part)] == names
    assert (folder / "speed.png").read_bytes().startswith(b"\x89PNG")
    for name in set(names) & set(CASES):
        record = json.loads((folder / f"{name}.json").read_text())
        assert record["baseline_agrees_db"] > 80
        assert record["threads_agree_db"] > 80


def test_an_unknown_case_is_named(tmp_path):
    assert "did you mean fxy_spf?" in benchmark(tmp_path, "fxy_sfp").stderr


def test_the_iterative_baseline_solves_the_same_system():
    data = gaussian_noise((9, 30), 1, 0)
    expected = autoregression(data[None], tx_taps(4, 2), (1, 12, 5), 6)[0]
    settings = {"length_t": 4, "reach_x": 2, "radius_t": 5, "radius_x": 12, "iterations": 6}
    assert snr(expected, scalar_iterative.tx_apf(data, **settings)) > 80


def test_operations_are_those_of_the_equations():
    assert operations(CASES["tx_spf"]) == 501 * 501 * 66 * 9
    filtering = 150 * 150 * 101 * 24 * 30
    assert filtering < operations(CASES["fxy_spf"]) < 1.1 * filtering


def timed(name, *times):
    return name, Run(COMMANDS[name], list(times), 10**8, 10**9, "nothing", [1.0])


def test_a_case_replaces_only_its_own_row():
    text = f"Before.\n{tables.BLANK}After.\n"
    for result in (timed("survey", 4.0), timed("help", 9.0), timed("help", 0.1, 0.2, 0.6)):
        text = tables.with_result(text, *result)
    rows = tables.read_table(text, "commands")
    assert [(name, row["seconds"]) for name, row in rows.items()] == [
        ("help", "0.2 (0.1 to 0.6)"),
        ("survey", "4 (once)"),
    ]
    assert rows["survey"]["speed"] == "250 MB/s"
    assert (text[:7], text[-7:]) == ("Before.", "After.\n")


def test_a_wait_is_compared_with_another_revision_turn_by_turn():
    ours, theirs = (
        [Cost(1, 50), Cost(4, 50), Cost(2, 50)],
        [Cost(2, 100), Cost(8, 100), Cost(9, 100)],
    )
    text = tables.with_result(
        tables.BLANK, "wait_make", Turns(WAITS["wait_make"], ours, "v1", theirs)
    )
    row = tables.read_table(text, "waits")["wait_make"]
    assert (row["speed against v1"], row["memory against it"]) == ("2.00 ×", "0.50 ×")


def test_an_unknown_revision_is_named(tmp_path):
    run = benchmark(tmp_path, "--quick", "--against", "no-such-tag", "wait_shot")
    assert "git has no revision no-such-tag" in run.stderr


def test_rows_of_two_machines_are_not_mixed():
    text = tables.with_result(tables.BLANK, *timed("help", 1.0))
    tables.check(text, ["survey"])
    foreign = text.replace("Measured on", "Measured on another")
    tables.check(foreign, ["help"])
    with pytest.raises(InputError, match="another machine"):
        tables.check(foreign, ["survey"])


def test_every_stage_of_auto_is_measured():
    clean = synthetics.layered((40, 100))
    noisy = clean + synthetics.gaussian_noise(clean.shape, 0.3, 1)
    spiky = noisy + synthetics.spike_noise(clean.shape, 30, 1)
    table = stages.stage_table({"spiky": [(clean, spiky)]}, [noisy]).splitlines()
    assert float(table[2].split("|")[3]) > 3
    assert len(table) == 2 + len(stages.STAGES)
    assert "| white | +10 dB | 100% |" in stages.amplitude_table([10], 1)
    assert "| stack | 1 | 0 | 0 | 0 |" in stages.harm_table(range(10))
