# Run every method on the same data. This is no part of the replication.

CUBES = "|".join(name for name, data in DATASETS.items() if len(data.shape) == 3)


rule rematch_trials:
    input:
        changes=jobs.trials.changes,
    output:
        scores=layout.TRIAL_SCORES,
    log:
        layout.log("rematch", "{version}", "{job}"),
    priority: LONG
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.trials.stamp,
    shell:
        "{STEP} rematch.trials --version {wildcards.version} --job {wildcards.job}"
        " --megabytes {resources.mem_mb} --scores {output.scores} --stamp {params.stamp} &> {log}"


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
        files=jobs.field_trials.results,
        changes=jobs.field_trials.changes,
    output:
        scores=layout.FIELD_SCORES,
        picture=layout.FIELD_PICTURE,
    log:
        layout.log("rematch", "field"),
    priority: DATA + 1  # It compiles most kernels, which two jobs would otherwise do at once.
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.field_trials.stamp,
    shell:
        "{STEP} rematch.field_trials --files {input.files:q} --scores {output.scores}"
        " --picture {output.picture} --stamp {params.stamp} &> {log}"


rule rematch_summary:
    input:
        trials=jobs.rematch_summary.results,
        field=layout.FIELD_SCORES,
        field_picture=layout.FIELD_PICTURE,
        changes=jobs.rematch_summary.changes,
    output:
        summary=layout.REMATCH_SUMMARY,
        scores=layout.REMATCH_SCORES,
        chart=layout.REMATCH_CHART,
        picture=layout.REMATCH_PICTURE,
    log:
        layout.log("rematch", "{version}"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.rematch_summary.stamp,
    shell:
        "{STEP} rematch.summary --version {wildcards.version} --trials {input.trials}"
        " --field {input.field} --field-picture {input.field_picture} --summary {output.summary}"
        " --scores {output.scores} --chart {output.chart} --picture {output.picture}"
        " --stamp {params.stamp} &> {log}"
