# Model → noise → experiment → scores, draws → figure or table → report, for each folder in papers/.
#
# A rule reruns when its inputs change, or its part of the YAML (`params`), or its code. Code is an
# input: `code` lists a module's file and all that it imports.

import shlex
import sys

from seisquiet.workflow.dependencies import Dependencies
from seisquiet.core.sources import code
from seisquiet.workflow import memory, warm
from seisquiet.workflow.provenance import commit

needs = Dependencies.or_exit(config)
PYTHON = f"{shlex.quote(sys.executable)} -P"
STEP = f"{PYTHON} -m seisquiet.workflow.steps"

# Snakemake sets OMP_NUM_THREADS from a rule's threads, but not Numba's variable.
shell.prefix("set -euo pipefail; export NUMBA_NUM_THREADS=${{OMP_NUM_THREADS:-1}}; ")


onstart:
    if not (workflow.non_local_exec or workflow.remote_exec):
        workflow.register_resource("mem_mb", memory.shared_megabytes(workflow))
        # A limit on submissions is for clusters. Here its timers would multiply, and slow the run.
        workflow.scheduler.job_rate_limiter = None
        warm.start()


wildcard_constraints:
    paper="|".join(needs.papers),
    number=r"\d+",
    name=r"\w+",


rule all:
    input:
        "results/report.html",
        [needs.outputs(paper) for paper in needs.papers],


for paper in needs.papers:

    rule:
        name:
            paper
        input:
            needs.outputs(paper),


include: "workflow/rematch/rules.smk"


rule model:
    input:
        needs.model_code,
    output:
        "results/models/{name}.npy",
    log:
        "results/logs/model/{name}.log",
    params:
        model=lambda wildcards: needs.datasets[wildcards.name].model,
        shape=needs.shape,
    shell:
        "{STEP} model {wildcards.name} {params.shape} &> {log}"


rule noise:
    input:
        "results/models/{name}.npy",
        code("workflow.steps.noise"),
    output:
        multiext("results/data/{name}", ".npz", ".json"),
    log:
        "results/logs/noise/{name}.log",
    wildcard_constraints:
        name="|".join(needs.synthetic),
    params:
        needs.data_settings,
    shell:
        "{STEP} noise {wildcards.name} &> {log}"


rule field:
    input:
        needs.field_file,
        code("workflow.steps.field"),
    output:
        multiext("results/data/{name}", ".npz", ".json"),
    log:
        "results/logs/field/{name}.log",
    wildcard_constraints:
        name="|".join(needs.field),
    params:
        needs.data_settings,
    shell:
        "{STEP} field {wildcards.name} &> {log}"


rule experiment:
    input:
        needs.experiment_inputs,
    output:
        multiext("results/experiments/{paper}/{name}", ".npz", ".json"),
    log:
        "results/logs/experiment/{paper}/{name}.log",
    threads: lambda wildcards: workflow.cores if needs.experiment(wildcards).timed else 1
    resources:
        mem_mb=lambda wildcards: min(
            needs.experiment_megabytes(wildcards), memory.shared_megabytes(workflow)
        ),
    params:
        needs.experiment_settings,
    shell:
        "{STEP} experiment {wildcards.paper} {wildcards.name} {resources.mem_mb} &> {log}"


rule scores:
    input:
        "results/experiments/{paper}/{name}.npz",
        code("workflow.steps.scores"),
    output:
        "results/scores/{paper}/{name}.json",
    log:
        "results/logs/scores/{paper}/{name}.log",
    shell:
        "{STEP} scores {wildcards.paper} {wildcards.name} &> {log}"


rule draws:
    input:
        needs.draws_inputs,
    output:
        "results/draws/{paper}/{name}.json",
    log:
        "results/logs/draws/{paper}/{name}.log",
    priority: 1  # These jobs and the next are long, so they start early.
    params:
        needs.draws_settings,
    shell:
        "{STEP} draws {wildcards.paper} {wildcards.name} &> {log}"


rule tuned:
    input:
        "results/models/{name}.npy",
        needs.tuned_inputs,
    output:
        "results/tuned/{name}/{method}.json",
    log:
        "results/logs/tuned/{name}/{method}.log",
    priority: 1
    params:
        needs.tuned_settings,
    shell:
        "{STEP} tuned {wildcards.name} {wildcards.method} &> {log}"


rule figure:
    input:
        needs.figure_inputs,
    output:
        multiext("results/figures/{paper}/fig{number}", ".png", ".pdf"),
    log:
        "results/logs/figure/{paper}/{number}.log",
    params:
        needs.figure_settings,
    shell:
        "{STEP} figure {wildcards.paper} {wildcards.number} &> {log}"


rule table:
    input:
        needs.table_inputs,
    output:
        multiext("results/tables/{paper}/table{number}", ".md", ".csv", ".json"),
    log:
        "results/logs/table/{paper}/{number}.log",
    params:
        needs.table_settings,
    shell:
        "{STEP} table {wildcards.paper} {wildcards.number} &> {log}"


rule ledger:
    input:
        needs.ledger_inputs,
    output:
        "results/ledgers/{paper}.json",
    log:
        "results/logs/ledger/{paper}.log",
    params:
        needs.ledger_settings,
    shell:
        "{STEP} ledger {wildcards.paper} &> {log}"


rule numbers:
    input:
        expand("results/ledgers/{paper}.json", paper=needs.papers),
        code("workflow.steps.numbers"),
    output:
        "results/numbers.csv",
    log:
        "results/logs/numbers.log",
    shell:
        "{STEP} numbers &> {log}"


rule notebook:
    input:
        needs.notebook_inputs,
    output:
        multiext("results/notebooks/{name}", ".html", ".ipynb"),
    log:
        "results/logs/notebook/{name}.log",
    shell:
        "{STEP} run_notebook {wildcards.name} &> {log}"


rule report:
    input:
        "results/numbers.csv",
        "results/rematch/small/summary.json",
        needs.report_inputs,
    output:
        "results/report.html",
    log:
        "results/logs/report.log",
    params:
        commit(),
    shell:
        "{STEP} report &> {log}"
