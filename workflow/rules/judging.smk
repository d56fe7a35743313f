# Measure what the papers claim, and give each claim and number its verdict.


# Repeat the experiments that a claim compares, on fresh draws of the noise and at other strengths.
rule draws:
    input:
        results=jobs.draws.results,
        changes=jobs.draws.changes,
    output:
        measures=layout.DRAWS,
        curves=layout.CURVES,
    log:
        layout.log("draws", "{paper}", "{name}"),
    priority: LONG
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.draws.stamp,
    shell:
        "{STEP} steps.draws --paper {wildcards.paper} --data {wildcards.name}"
        " --results {input.results} --measures {output.measures} --curves {output.curves}"
        " --stamp {params.stamp} &> {log}"


# Score the settings that equal tuning found.
rule tuned:
    input:
        model=layout.MODEL,
        changes=jobs.tuned.changes,
    output:
        scores=layout.TUNED,
        arrays=layout.TUNED_RESULT,
    log:
        layout.log("tuned", "{name}", "{method}"),
    priority: LONG
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        data="{name}",
        methods="{method}",
        stamp=jobs.tuned.stamp,
    shell:
        "{STEP} steps.tuned --data {params.data} --methods {params.methods} --model {input.model}"
        " --scores {output.scores} --arrays {output.arrays} --stamp {params.stamp} &> {log}"


rule ledger:
    input:
        results=jobs.ledger.results,
        changes=jobs.ledger.changes,
    output:
        ledger=layout.LEDGER,
    log:
        layout.log("ledger", "{paper}"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.ledger.stamp,
    shell:
        "{STEP} judging.ledger --paper {wildcards.paper} --results {input.results}"
        " --ledger {output.ledger} --stamp {params.stamp} &> {log}"


rule numbers:
    input:
        ledgers=expand(layout.LEDGER, paper=PAPERS),
        changes=jobs.numbers.changes,
    output:
        table=layout.NUMBERS,
    log:
        layout.log("numbers"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.numbers.stamp,
    shell:
        "{STEP} reporting.numbers --ledgers {input.ledgers} --table {output.table}"
        " --stamp {params.stamp} &> {log}"
