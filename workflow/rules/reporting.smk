# Draw the figures, and write the tables and the pages.


rule figure:
    input:
        results=jobs.figure.results,
        changes=jobs.figure.changes,
    output:
        pngs=layout.FIGURE_PNG,
        pdfs=layout.FIGURE_PDF,
        captions=layout.FIGURE_CAPTION,
    log:
        layout.log("figure", "{paper}", "{number}"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        paper="{paper}",
        numbers="{number}",
        stamp=jobs.figure.stamp,
    shell:
        "{STEP} reporting.figure --paper {params.paper} --numbers {params.numbers}"
        " --results {input.results} --pngs {output.pngs} --pdfs {output.pdfs}"
        " --captions {output.captions} --stamp {params.stamp} &> {log}"


# Our own figures for a paper: its trade-off curves, and its methods when all are tuned.
rule comparisons:
    input:
        results=jobs.comparisons.results,
        changes=jobs.comparisons.changes,
    output:
        folder=directory(layout.COMPARISONS),
    log:
        layout.log("comparisons", "{paper}"),
    priority: SHORT
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.comparisons.stamp,
    shell:
        "{STEP} reporting.comparisons --paper {wildcards.paper} --results {input.results}"
        " --folder {output.folder} --stamp {params.stamp} &> {log}"


rule table:
    input:
        results=jobs.table.results,
        changes=jobs.table.changes,
    output:
        as_markdown=layout.TABLE_MARKDOWN,
        as_csv=layout.TABLE_CSV,
        as_json=layout.TABLE_JSON,
    log:
        layout.log("table", "{paper}", "{number}"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.table.stamp,
    shell:
        "{STEP} reporting.table --paper {wildcards.paper} --number {wildcards.number}"
        " --results {input.results} --as-markdown {output.as_markdown} --as-csv {output.as_csv}"
        " --as-json {output.as_json} --stamp {params.stamp} &> {log}"


# One page with every figure and table.
rule figures:
    input:
        shown=jobs.gallery.results,
        changes=jobs.gallery.changes,
    output:
        page=layout.GALLERY,
    log:
        layout.log("figures"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.gallery.stamp,
    shell:
        "{STEP} reporting.gallery --page {output.page}" " --stamp {params.stamp} &> {log}"


rule notebook:
    input:
        changes=jobs.notebook.changes,
    output:
        solved=layout.SOLVED_NOTEBOOK,
        exercises=layout.NOTEBOOK,
    log:
        layout.log("notebook", "{name}"),
    priority: LONG
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.notebook.stamp,
    shell:
        "{STEP} reporting.notebook --name {wildcards.name} --solved {output.solved}"
        " --exercises {output.exercises} --stamp {params.stamp} &> {log}"


rule paper_page:
    input:
        ledger=layout.LEDGER,
        comparisons=layout.COMPARISONS,
        results=jobs.paper_page.results,
        changes=jobs.paper_page.changes,
    output:
        page=layout.PAPER_PAGE,
    log:
        layout.log("paper_page", "{paper}"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.paper_page.stamp,
    shell:
        "{STEP} reporting.paper_page --paper {wildcards.paper} --ledger {input.ledger}"
        " --comparisons {input.comparisons} --results {input.results} --page {output.page}"
        " --stamp {params.stamp} &> {log}"


rule report:
    input:
        ledgers=expand(layout.LEDGER, paper=PAPERS),
        rematch=expand(layout.REMATCH_SUMMARY, version="small"),
        linked=[
            layout.NUMBERS,
            layout.GALLERY,
            *expand(layout.PAPER_PAGE, paper=PAPERS),
            *expand(layout.NOTEBOOK, name=catalogue.notebook_names()),
        ],
        changes=jobs.report.changes,
    output:
        front=layout.REPORT,
        judging_page=layout.JUDGING_PAGE,
        rematch_page=layout.REMATCH_PAGE,
    log:
        layout.log("report"),
    resources:
        mem_mb=JOB_MEGABYTES,
    params:
        stamp=jobs.report.stamp,
    shell:
        "{STEP} reporting.report --ledgers {input.ledgers} --rematch {input.rematch}"
        " --front {output.front} --judging-page {output.judging_page}"
        " --rematch-page {output.rematch_page} --stamp {params.stamp} &> {log}"
