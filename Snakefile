# Model → noise → experiment, draws, tuned → figure, table, ledger → report, for each paper.
#
# A job reruns when its inputs change, or the digest of its code and its part of the YAML.

import shlex
import sys

from seisquiet.workflow import catalogue
from seisquiet.workflow.dependencies import Dependencies
from seisquiet.workflow.memory import CUBE_MEGABYTES, JOB_MEGABYTES
from seisquiet.workflow.reporting.provenance import commit
from seisquiet.workflow.store import Results

needs = Dependencies.or_exit(config)
STEP = f"{shlex.quote(sys.executable)} -P -m seisquiet.workflow"
CUBES = "|".join(name for name, data in needs.datasets.items() if len(data.shape) == 3)
# Priorities keep the cores busy: the data comes first, and then the jobs from longest to shortest.
DATA, SLOW, LONG, SHORT = 4, 3, 2, 1

# Snakemake sets OMP_NUM_THREADS from a rule's threads, but not Numba's variable.
shell.prefix("set -euo pipefail; export NUMBA_NUM_THREADS=${{OMP_NUM_THREADS:-1}}; ")


wildcard_constraints:
    paper="|".join(needs.papers),
    number=r"\d+",
    name=r"\w+",
    version="small|whole",


rule all:
    input:
        "results/report.html",


for paper in needs.papers:

    rule:
        name:
            paper
        input:
            needs.shown(paper),
            f"results/ledgers/{paper}.json",


rule models:
    input:
        expand("results/models/{name}.npy", name=[*dict(catalogue.entrants())]),


rule rematch:
    input:
        "results/rematch/whole/summary.json",


# Running


rule model:
    output:
        "results/models/{name}.npy",
    log:
        "results/logs/model/{name}.log",
    priority: DATA
    params:
        needs.digest("model"),
        shape=lambda wildcards: needs.shape(wildcards.name),
    shell:
        "{STEP} steps.model {wildcards.name} {params.shape} &> {log}"


rule noise:
    input:
        needs.files("data", "noise"),
    output:
        multiext("results/data/{name}", ".npz", ".json"),
    log:
        "results/logs/noise/{name}.log",
    wildcard_constraints:
        name="|".join(name for name, data in needs.datasets.items() if data.model),
    priority: DATA
    params:
        needs.digest("data", "noise"),
    shell:
        "{STEP} steps.noise {wildcards.name} &> {log}"


rule field:
    input:
        needs.files("data", "field"),
    output:
        multiext("results/data/{name}", ".npz", ".json"),
    log:
        "results/logs/field/{name}.log",
    wildcard_constraints:
        name="|".join(name for name, data in needs.datasets.items() if data.field),
    priority: DATA
    params:
        needs.digest("data", "field"),
    shell:
        "{STEP} steps.field {wildcards.name} &> {log}"


for paper, names in ((p, batch) for p in needs.papers for batch in needs.experiment_batches(p)):
    first = needs.papers[paper].experiments[names[0]]
    slow = first.slow or first.megabytes

    rule:
        name:
            ("slow_" if slow else "") + f"experiment_{paper}_{names[0]}"
        input:
            needs.files("experiment", paper, *names),
        output:
            Results(paper).files(names),
        log:
            f"results/logs/experiment/{paper}/{names[0]}.log",
        priority: SLOW if slow else SHORT
        threads: max(workflow.cores // 2, 1) if slow else 1
        resources:
            # Snakemake lowers this to what the jobs may share.
            mem_mb=first.megabytes or JOB_MEGABYTES,
        params:
            needs.digest("experiment", paper, *names),
            words=[paper, ",".join(names)],
        shell:
            "{STEP} steps.experiment {params.words} {resources.mem_mb} &> {log}"


rule draws:
    input:
        needs.files("draws"),
    output:
        "results/draws/{paper}/{name}.json",
    log:
        "results/logs/draws/{paper}/{name}.log",
    priority: LONG
    params:
        needs.digest("draws"),
    shell:
        "{STEP} steps.draws {wildcards.paper} {wildcards.name} &> {log}"


for data in dict(catalogue.entrants()):
    methods = [method for each, method in catalogue.entrants() if each == data]

    rule:
        name:
            f"tuned_{data}"
        input:
            needs.files("tuned", data, *methods),
        output:
            [f"results/tuned/{data}/{method}.json" for method in methods],
        log:
            f"results/logs/tuned/{data}.log",
        priority: LONG
        params:
            needs.digest("tuned", data, *methods),
            words=[data, *methods],
        shell:
            "{STEP} steps.tuned {params.words} &> {log}"


rule rematch_trials:
    output:
        "results/rematch/{version}/jobs/{job}.csv",
    log:
        "results/logs/rematch/{version}/{job}.log",
    priority: LONG
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        needs.digest("trials"),
    shell:
        "{STEP} rematch.trials {wildcards.version} {wildcards.job} {resources.mem_mb} &> {log}"


# The whole rematch's jobs on cubes are few, but take most of its time.
use rule rematch_trials as cube_trials with:
    wildcard_constraints:
        job=rf"({CUBES})\..+",
    priority: SLOW
    resources:
        mem_mb=CUBE_MEGABYTES,


ruleorder: cube_trials > rematch_trials


# Its outputs must not depend on the data: Snakemake would then not notice that files have arrived.
rule rematch_field:
    input:
        needs.files("field_trials"),
    output:
        multiext("results/rematch/field", ".csv", ".png"),
    log:
        "results/logs/rematch/field.log",
    priority: DATA + 1  # It compiles most kernels, which two jobs would otherwise do at once.
    params:
        needs.digest("field_trials"),
    shell:
        "{STEP} rematch.field_trials &> {log}"


# Judging


rule ledger:
    input:
        needs.files("ledger"),
    output:
        "results/ledgers/{paper}.json",
    log:
        "results/logs/ledger/{paper}.log",
    params:
        needs.digest("ledger"),
    shell:
        "{STEP} judging.ledger {wildcards.paper} &> {log}"


# Reporting


for paper, numbers in ((p, batch) for p in needs.papers for batch in needs.figure_batches(p)):

    rule:
        name:
            f"figure_{paper}_{numbers[0]}"
        input:
            needs.files("figure", paper, *numbers),
        output:
            [f"results/figures/{paper}/fig{n}.{kind}" for n in numbers for kind in ("png", "pdf")],
        log:
            f"results/logs/figure/{paper}/{numbers[0]}.log",
        params:
            needs.digest("figure", paper, *numbers),
            words=[paper, *numbers],
        shell:
            "{STEP} reporting.figure {params.words} &> {log}"


rule table:
    input:
        needs.files("table"),
    output:
        multiext("results/tables/{paper}/table{number}", ".md", ".csv", ".json"),
    log:
        "results/logs/table/{paper}/{number}.log",
    params:
        needs.digest("table"),
    shell:
        "{STEP} reporting.table {wildcards.paper} {wildcards.number} &> {log}"


rule figures:
    input:
        needs.files("page", "gallery", *needs.papers),
    output:
        "results/figures.html",
    log:
        "results/logs/figures.log",
    params:
        needs.digest("page", "gallery", *needs.papers),
    shell:
        "{STEP} reporting.gallery &> {log}"


rule numbers:
    input:
        expand("results/ledgers/{paper}.json", paper=needs.papers),
    output:
        "results/numbers.csv",
    log:
        "results/logs/numbers.log",
    params:
        needs.digest("page", "numbers"),
    shell:
        "{STEP} reporting.numbers &> {log}"


rule notebook:
    output:
        multiext("results/notebooks/{name}", ".html", ".ipynb"),
    log:
        "results/logs/notebook/{name}.log",
    priority: LONG
    params:
        needs.digest("notebook"),
    shell:
        "{STEP} reporting.notebook {wildcards.name} &> {log}"


rule rematch_summary:
    input:
        needs.files("rematch"),
    output:
        multiext("results/rematch/{version}/", "summary.json", "scores.csv", "quality_time.png"),
        "results/rematch/{version}/field.png",
    log:
        "results/logs/rematch/{version}.log",
    params:
        needs.digest("rematch"),
    shell:
        "{STEP} rematch.summary {wildcards.version} {input} &> {log}"


rule paper_page:
    input:
        needs.files("page", "paper_page"),
        "results/ledgers/{paper}.json",
    output:
        "results/report/{paper}.html",
    log:
        "results/logs/paper_page/{paper}.log",
    params:
        needs.digest("page", "paper_page"),
    shell:
        "{STEP} reporting.paper_page {wildcards.paper} &> {log}"


rule report:
    input:
        "results/numbers.csv",
        "results/figures.html",
        "results/rematch/small/summary.json",
        expand("results/report/{paper}.html", paper=needs.papers),
        expand("results/notebooks/{name}.html", name=catalogue.notebook_names()),
    output:
        "results/report.html",
        multiext("results/report/", "judging.html", "rematch.html"),
    log:
        "results/logs/report.log",
    params:
        needs.digest("page", "report"),
        commit(),
    shell:
        "{STEP} reporting.report &> {log}"
