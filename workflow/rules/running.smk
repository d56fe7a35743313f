# Make the data, and run the papers' experiments on it.


rule model:
    input:
        changes=jobs.model.given(FULL).changes,
    output:
        model=layout.MODEL,
    log:
        layout.log("model", "{name}"),
    priority: DATA
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        shape=lambda wildcards: jobs.shape_of(FULL, wildcards.name),
        stamp=jobs.model.given(FULL).stamp,
    shell:
        "{STEP} steps.model --name {wildcards.name} --shape {params.shape} --model {output.model}"
        " --stamp {params.stamp} &> {log}"


rule noise:
    input:
        model=layout.MODEL,
        changes=jobs.noise.changes,
    output:
        arrays=layout.DATA_ARRAYS,
        values=layout.DATA_VALUES,
    log:
        layout.log("noise", "{name}"),
    wildcard_constraints:
        name="|".join(name for name, data in DATASETS.items() if data.model),
    priority: DATA
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.noise.stamp,
    shell:
        "{STEP} steps.noise --name {wildcards.name} --model {input.model}"
        " --arrays {output.arrays} --values {output.values} --stamp {params.stamp} &> {log}"


# Without the field file, it has no input and makes a stand-in.
rule field:
    input:
        files=jobs.field.results,
        changes=jobs.field.changes,
    output:
        arrays=layout.DATA_ARRAYS,
        values=layout.DATA_VALUES,
    log:
        layout.log("field", "{name}"),
    wildcard_constraints:
        name="|".join(name for name, data in DATASETS.items() if data.field),
    priority: DATA
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.field.stamp,
    shell:
        "{STEP} steps.field --name {wildcards.name} --files {input.files:q}"
        " --arrays {output.arrays} --values {output.values} --stamp {params.stamp} &> {log}"


rule experiment:
    input:
        results=jobs.experiment.results,
        changes=jobs.experiment.changes,
    output:
        arrays=layout.EXPERIMENT_ARRAYS,
        values=layout.EXPERIMENT_VALUES,
        scores=layout.SCORES,
    log:
        layout.log("experiment", "{paper}", "{name}"),
    priority: SHORT
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        paper="{paper}",
        names="{name}",
        stamp=jobs.experiment.stamp,
    shell:
        "{STEP} steps.experiment --paper {params.paper} --names {params.names}"
        " --megabytes {resources.mem_mb} --results {input.results} --arrays {output.arrays}"
        " --values {output.values} --scores {output.scores} --stamp {params.stamp} &> {log}"
