# Rebuild the papers: model → noise → experiment → figure, table, ledger → report.
#
# The rules are in workflow/rules/, and workflow/layout.py says where each result is kept. A rule
# hands its inputs and outputs to the `run` function of one module, as flags.
#
# Each rule also has the input `changes` and the parameter `stamp`, from workflow/jobs.py. With
# those, a job reruns when its own part of the YAML, or any code that it imports, has changed.

import shlex
import sys


include: "workflow/rules/own_package.smk"


from seisquiet.workflow import batches, catalogue, jobs, layout, stamps
from seisquiet.workflow.memory import CUBE_MEGABYTES, JOB_MEGABYTES

FULL = jobs.checked(config)
PAPERS, DATASETS = catalogue.paper_names(), catalogue.datasets()
STEP = f"{shlex.quote(sys.executable)} -P -m seisquiet.workflow"
# Priorities keep the cores busy: the data comes first, and then the jobs from longest to shortest.
DATA, SLOW, LONG, SHORT = 4, 3, 2, 1

if workflow.is_main_process:
    stamps.mark_start_of_run()

# Snakemake sets OMP_NUM_THREADS from a rule's threads, but not Numba's variable.
shell.prefix("set -euo pipefail; export NUMBA_NUM_THREADS=${{OMP_NUM_THREADS:-1}}; ")


wildcard_constraints:
    paper="|".join(PAPERS),
    number=r"\d+",
    name=r"\w+",
    method=r"\w+",
    version="small|whole",


rule all:
    default_target: True
    input:
        report=layout.REPORT,


# Each paper's name is a target too.
for paper in PAPERS:

    rule:
        name:
            paper
        input:
            shown=jobs.shown(paper),
            ledger=expand(layout.LEDGER, paper=paper),


# `make retune` needs these.
rule models:
    input:
        models=expand(layout.MODEL, name=batches.of_tuned_methods()),


rule rematch:
    input:
        summary=expand(layout.REMATCH_SUMMARY, version="whole"),


include: "workflow/rules/running.smk"
include: "workflow/rules/judging.smk"
include: "workflow/rules/reporting.smk"
include: "workflow/rules/rematch.smk"


# A batch is only several jobs of one rule in one process, so the graph of the rules has none.
if "--rulegraph" not in sys.argv:

    include: "workflow/rules/batches.smk"
