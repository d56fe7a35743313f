# Denoise each slab of a survey as a job, then merge them.
#
# `seisquiet denoise IN OUT --slabs N` writes the plan and runs this in the plan's folder. The names
# of the user's files stay inside the plan, where neither Snakemake nor a shell interprets them.

import sys

from seisquiet.survey.filtering import PROGRAM_BYTES


configfile: "plan.json"


STEP = "NUMBA_NUM_THREADS={threads} {params.python:q} -P -m seisquiet.survey.slabs.steps"
MEGABYTES = (config["memory"] + PROGRAM_BYTES) // 10**6


rule merge:
    input:
        expand("slab-{k}.bin", k=range(config["slabs"])),
    output:
        "merged.npz",
    log:
        "logs/merge.log",
    resources:
        mem_mb=MEGABYTES,
    params:
        python=sys.executable,
    shell:
        STEP + " merge 2> {log}"


rule slab:
    output:
        "slab-{k}.bin",
    log:
        "logs/slab-{k}.log",
    threads: 4
    resources:
        mem_mb=MEGABYTES,
    params:
        python=sys.executable,
    shell:
        STEP + " {wildcards.k} 2> {log}"
