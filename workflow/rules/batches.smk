# Let small jobs share a process. Each batch runs an earlier rule's command on several outputs.
#
# Snakemake prefers a rule with no wildcards, so these make the files that they name.

for paper in PAPERS:
    for names in batches.of_experiments(paper):
        first = catalogue.paper(paper).experiments[names[0]]
        is_slow = first.slow or first.megabytes
        batch = jobs.experiment.given(paper, *names)

        rule:
            name:
                f"{'slow_' if is_slow else ''}experiment_{paper}_{names[0]}"
            input:
                results=batch.results,
                changes=batch.changes,
            output:
                arrays=expand(layout.EXPERIMENT_ARRAYS, paper=paper, name=names),
                values=expand(layout.EXPERIMENT_VALUES, paper=paper, name=names),
                scores=expand(layout.SCORES, paper=paper, name=names),
            log:
                layout.log("experiment", paper, names[0]),
            priority: SLOW if is_slow else SHORT
            threads: max(workflow.cores // 2, 1) if is_slow else 1
            resources:
                # Snakemake lowers this to what the jobs may share.
                mem_mb=first.megabytes or JOB_MEGABYTES,
            params:
                paper=paper,
                names=names,
                stamp=batch.stamp,
            shell:
                rules.experiment.rule.shellcmd

    for numbers in batches.of_figures(paper):
        batch = jobs.figure.given(paper, *numbers)

        rule:
            name:
                f"figure_{paper}_{numbers[0]}"
            input:
                results=batch.results,
                changes=batch.changes,
            output:
                pngs=expand(layout.FIGURE_PNG, paper=paper, number=numbers),
                pdfs=expand(layout.FIGURE_PDF, paper=paper, number=numbers),
                captions=expand(layout.FIGURE_CAPTION, paper=paper, number=numbers),
            log:
                layout.log("figure", paper, numbers[0]),
            resources:
                mem_mb=JOB_MEGABYTES,
            params:
                paper=paper,
                numbers=numbers,
                stamp=batch.stamp,
            shell:
                rules.figure.rule.shellcmd


for data, methods in batches.of_tuned_methods().items():
    batch = jobs.tuned.given(data, *methods)

    rule:
        name:
            f"tuned_{data}"
        input:
            model=expand(layout.MODEL, name=data),
            changes=batch.changes,
        output:
            scores=expand(layout.TUNED, name=data, method=methods),
            arrays=expand(layout.TUNED_RESULT, name=data, method=methods),
        log:
            layout.log("tuned", data),
        priority: LONG
        resources:
            mem_mb=JOB_MEGABYTES,
        params:
            data=data,
            methods=methods,
            stamp=batch.stamp,
        shell:
            rules.tuned.rule.shellcmd
