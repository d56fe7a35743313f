# The rematch. The report needs its small version; `snakemake rematch` runs the whole.

from seisquiet.papers import catalogue, field
from seisquiet.papers.rematch.design import design, fingerprint

REMATCH = f"{PYTHON} -m seisquiet.papers.rematch"
REMATCH_JOBS = {version: design().jobs(version) for version in design().versions}
REMATCH_FIELD = [str(path) for path in map(field.locate, design().field.files) if path]
REMATCH_PICTURE = ["results/rematch/field.png"] if REMATCH_FIELD else []


def rematch_job(wildcards):
    return REMATCH_JOBS[wildcards.version][wildcards.job]


def rematch_code(wildcards):
    job = rematch_job(wildcards)
    methods = {f"methods.{name}" for entries in job.values() for name, _ in entries}
    models = {catalogue.dataset(trial.model).model for trial in job}
    return code("papers.rematch.trials", *methods, *models)


def rematch_scores(wildcards):
    names = REMATCH_JOBS[wildcards.version]
    return [f"results/rematch/{wildcards.version}/jobs/{name}.csv" for name in names]


rule rematch:
    input:
        "results/rematch/whole/summary.json",


rule rematch_trials:
    input:
        rematch_code,
    output:
        "results/rematch/{version}/jobs/{job}.csv",
    log:
        "results/logs/rematch/{version}/{job}.log",
    params:
        lambda wildcards: fingerprint(rematch_job(wildcards)),
    shell:
        "{REMATCH} job {wildcards.version} {wildcards.job} &> {log}"


rule rematch_field:
    input:
        REMATCH_FIELD,
        code("papers.rematch.field_trials", *(f"methods.{m}" for m in design().field.methods)),
    output:
        "results/rematch/field.csv",
        REMATCH_PICTURE,
    log:
        "results/logs/rematch/field.log",
    params:
        design().field.methods,
    shell:
        "{REMATCH} field &> {log}"


rule rematch_summary:
    input:
        REMATCH_PICTURE,
        code("papers.rematch.summary"),
        scores=rematch_scores,
        field="results/rematch/field.csv",
    output:
        multiext("results/rematch/{version}/", "summary.json", "scores.csv", "quality_time.png"),
        ["results/rematch/{version}/field.png"] if REMATCH_FIELD else [],
    log:
        "results/logs/rematch/{version}.log",
    wildcard_constraints:
        version="|".join(REMATCH_JOBS),
    params:
        design().family,
    shell:
        "{REMATCH} summary {wildcards.version} {input.scores} {input.field} &> {log}"
