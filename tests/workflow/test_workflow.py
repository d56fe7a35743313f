"""The workflow itself, run on a copy of the package whose one paper is small."""

import hashlib
import html
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml

from seisquiet import formats, synthetics
from seisquiet.workflow import catalogue

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
PACKAGES = "core methods synthetics formats figures viewer survey workflow papers cli profiles"
PAPER = """
title: A small paper <b>
citation: Made up for this test.
experiments:
  low: {data: flat_avo, method: kl, settings: {rank: 2}}
  smooth: {data: flat_avo, method: opt, settings: {terms: 2}, slow: true}
  line: {data: xline, method: kl}
figures:
  1: {caption: "Text stays text: $x^{{$ <b>", panels: [low.result]}
  2: {caption: Two., panels: [smooth.result]}
  3: {caption: Three., panels: [line.result]}
tables:
  1: {caption: One., across: method}
numbers:
  - {item: Table 1, quantity: SNR (dB), published: 11.56, ours: smooth.snr, tolerance: 1}
"""


class Copy:
    def __init__(self, folder):
        self.folder, self.package = folder, folder / "site" / "seisquiet"
        skipped = shutil.ignore_patterns("*20[0-9][0-9]", "primer", "__pycache__")
        for part in PACKAGES.split():
            shutil.copytree(ROOT / part, self.package / part, ignore=skipped)
        shutil.copy(ROOT / "Snakefile", self.package)
        shutil.copy(ROOT / "__init__.py", self.package)
        (self.package / "papers" / "small2030").mkdir()
        (self.package / "papers" / "small2030" / "paper.yaml").write_text(PAPER)
        (folder / "field").mkdir()

    def edit(self, file, old, new):
        text = (self.package / file).read_text("utf-8")
        assert old in text
        (self.package / file).write_text(text.replace(old, new), "utf-8")

    def start(self, *words, **options):
        return subprocess.Popen(
            [sys.executable, "-m", "seisquiet.cli", "reproduce", *words],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.package.parent), "SEISQUIET_DATA": "field"},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )

    def run(self, target="small2030", *flags):
        with self.start(target, *flags) as run:
            said = run.communicate()
        return subprocess.CompletedProcess(run.args, run.returncode, *said)

    def jobs(self, target="small2030"):
        """Run, and name the jobs that ran by their logs."""
        done = self.run(target, "--verbose")
        assert done.returncode == 0, done.stderr
        logs = re.findall(r"log: results/logs/(\S+)\.log", done.stderr)
        return {log.replace("/small2030", "") for log in logs}


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path)


def test_only_what_depends_on_a_change_reruns(copy):
    first = copy.jobs("results/figures/small2030/fig01.png")
    assert first == {
        "model/flat_avo",
        "noise/flat_avo",
        "experiment/low",
        "experiment/smooth",
        "figure/01",
    }
    assert not first & copy.jobs()
    assert copy.jobs() == set()

    copy.edit("papers/small2030/paper.yaml", "rank: 2", "rank: 3")
    assert copy.jobs() == {"experiment/low", "figure/01", "ledger"}
    copy.edit("papers/small2030/paper.yaml", "Two.", "Second.")
    assert copy.jobs() == {"figure/01", "ledger"}
    copy.edit(
        "methods/planewave/polynomials.py", "import numpy as np", "import numpy as np  # edit"
    )
    assert copy.jobs() == {"experiment/smooth", "figure/01", "table/1", "ledger"}


def test_small_experiments_on_one_data_set_share_a_job(copy):
    copy.edit("papers/small2030/paper.yaml", ", slow: true", "")
    assert {job for job in copy.jobs() if "experiment" in job} == {
        "experiment/low",
        "experiment/line",
    }
    assert copy.jobs() == set()
    copy.edit("papers/small2030/paper.yaml", "terms: 2", "terms: 3")
    assert copy.jobs() == {"experiment/low", "figure/01", "table/1", "ledger"}
    made = (copy.folder / "results/experiments/small2030/smooth.json").read_text()
    assert '"terms": 3' in made


def test_field_data_that_arrives_later_reruns_only_its_own(copy, field_folder):
    copy.jobs()
    about = copy.folder / "results" / "data" / "xline.json"
    assert "STAND-IN" in about.read_text()
    shutil.copy2(field_folder / "xline.rsf", copy.folder / "field")  # older than the results
    assert copy.jobs() == {"field/xline", "experiment/line", "figure/03", "ledger"}
    assert "STAND-IN" not in about.read_text()


def test_field_data_that_arrives_later_reruns_the_rematch(copy):
    design = copy.package / "workflow/rematch/design.yaml"
    content = yaml.safe_load(design.read_text("utf-8"))
    content["field"] = {"files": ["xline"], "methods": ["kl"]}
    content["versions"]["small"] = [
        {"models": ["flat_avo"], "methods": ["kl"], "settings": ["default"]}
    ]
    design.write_text(yaml.safe_dump(content), "utf-8")
    line = copy.folder / "xline.rsf"
    formats.write(line, synthetics.layered((30, 40)))
    published = catalogue.dataset("xline").field.sha256
    copy.edit("papers/datasets.yaml", published, hashlib.sha256(line.read_bytes()).hexdigest())
    summary = "results/rematch/small/summary.json"

    copy.jobs(summary)
    assert "No field data" in (copy.folder / summary).read_text()
    line.rename(copy.folder / "field" / line.name)  # It is older than the results.
    assert copy.jobs(summary) == {"rematch/field", "rematch/small"}
    assert "No field data" not in (copy.folder / summary).read_text()


def test_a_misspelt_key_stops_the_run_with_one_line(copy):
    copy.edit("papers/small2030/paper.yaml", "rank: 2", "rnak: 2")
    done = copy.run()
    assert done.returncode != 0
    assert done.stderr.splitlines()[-1].endswith("kl has no setting rnak; did you mean rank?")
    assert "Traceback" not in done.stderr
    assert not (copy.folder / "results").exists()


def test_figures_shows_its_progress_and_then_the_numbers_and_its_page(copy):
    done = copy.run("figures")
    assert done.returncode == 0
    assert re.fullmatch(r"(\d+ of 10 jobs done in .*\n){2,6}", done.stderr)
    assert re.search(r"11\.56 +1[12]\.\d+ +replicated\nOpen results/figures.html\n$", done.stdout)
    assert (copy.folder / "results/figures.html").read_text().count("<img") == 3
    assert not (copy.folder / "results/ledgers").exists()
    assert copy.run("figures").stderr.startswith("Nothing to be done")


def test_a_failure_shows_its_error_and_its_log(copy):
    copy.edit("workflow/steps/noise.py", '    shrunk = ""', '    raise ValueError("spoilt")')
    done = copy.run("results/data/flat_avo.npz")
    assert done.returncode != 0
    assert "ValueError: spoilt\nseisquiet: that job failed" in done.stderr
    assert "results/logs/noise/flat_avo.log" in done.stderr
    assert len(done.stderr.splitlines()) < 25


def test_jobs_share_the_memory_that_is_given(copy):
    copy.edit("papers/small2030/paper.yaml", "low: {", "low: {megabytes: 9000, ")
    said = copy.run("small2030", "--verbose", "--resources", "mem_mb=2000").stderr
    free = re.findall(r"Resources \w+ job selection.*'mem_mb': (-?\d+)", said)
    assert (min(map(int, free)), max(map(int, free))) == (0, 2000)


@pytest.mark.parametrize(
    ("job", "limit", "given"),
    [
        ("whole/jobs/french.white.6", 16000, 7000),
        ("whole/jobs/french.white.6", 3000, 3000),
        ("whole/jobs/shot.white.6", 16000, 1200),
    ],
)
def test_a_job_of_the_rematch_is_told_its_memory(tmp_path, job, limit, given):
    command = [sys.executable, "-m", "seisquiet.cli", "reproduce", f"results/rematch/{job}.csv"]
    command += ["-np", "--resources", f"mem_mb={limit}"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert f".white.6 --megabytes {given} " in done.stdout


def test_a_source_that_is_edited_during_a_run_is_not_used_stale(copy):
    edit = f"open({str(copy.package / 'workflow/steps/noise.py')!r}, 'a').write('print(123)')"
    copy.edit("workflow/steps/model.py", "def run(", f"{edit}\ndef run(")
    copy.jobs("results/data/flat_avo.npz")
    assert "123" in (copy.folder / "results/logs/noise/flat_avo.log").read_text()


def test_ctrl_c_leaves_no_lock(copy):
    wait = "import time; open('begun', 'w'); time.sleep(100)"
    copy.edit("workflow/steps/model.py", "def run(", f"{wait}\ndef run(")
    with copy.start("results/models/flat_avo.npy", start_new_session=True) as run:
        while not (copy.folder / "begun").exists() and run.poll() is None:
            time.sleep(0.1)
        os.killpg(run.pid, signal.SIGINT)
        assert run.communicate()[1].endswith("stopped; run this again to go on\n")
    assert run.returncode == 130
    assert not list(copy.folder.glob(".snakemake/locks/*"))


def test_a_result_is_current_only_by_its_stamp_with_or_without_snakemakes_records(copy):
    target = "results/scores/small2030/low.json"
    made = copy.jobs(target)
    shutil.rmtree(copy.folder / ".snakemake")
    assert copy.jobs(target) == set()
    copy.edit("papers/small2030/paper.yaml", "rank: 2", "rank: 3")
    assert copy.jobs(target) == {"experiment/low"}
    assert copy.jobs(target) == set()
    shutil.rmtree(copy.folder / "results/stamps")
    assert copy.jobs(target) == made
    assert copy.jobs(target) == set()


@pytest.mark.parametrize("program", [["snakemake"], ["seisquiet.cli", "reproduce"]])
def test_a_clone_runs_its_own_yaml_beside_an_installed_copy(copy, program):
    clone = copy.package.rename(copy.folder / "my clone")
    command = [sys.executable, "-m", *program, "results/scores/small2030/low.json"]
    subprocess.run(command, cwd=clone, check=True)
    assert '"rank": 2' in (clone / "results/experiments/small2030/low.json").read_text()


def snakemake(folder, *words):
    command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_the_slurm_profile_keeps_its_resources(tmp_path):
    pytest.importorskip("snakemake_executor_plugin_slurm")
    said = snakemake(
        tmp_path, "-n", "results/models/folds.npy", "--profile", ROOT / "profiles/slurm"
    )
    assert "runtime=240" in said
    assert "mem_mb=1200" in said


def test_the_manual_shows_the_graph_of_the_rules(tmp_path):
    def edges(dot):
        names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
        return {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", dot)}

    graph = edges(snakemake(tmp_path, "--rulegraph"))
    picture = html.unescape((ROOT / "docs/images/rules.svg").read_text("utf-8"))
    labels = dict(re.findall(r"(?s)<title>(\d+)</title>.*?>(\w+)</text>", picture))
    drawn = {(labels[a], labels[b]) for a, b in re.findall(r"<title>(\d+)->(\d+)<", picture)}
    assert drawn == graph, "run `make graph`"
    assert len({name for edge in graph for name in edge}) < 20
