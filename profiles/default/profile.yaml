# Snakemake fills in this file as a template, so that the jobs share the memory that is really there.
__use_yte__: true
__definitions__:
  - from seisquiet.workflow.memory import machine_megabytes
cores: all
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy
max-jobs-per-timespan: 1000/3s # With a shorter span, its timers keep a core busy.
quiet: [host, reason]
resources:
  mem_mb: ?machine_megabytes()
# Each rule states its memory. Default resources here would replace those of a cluster's profile.
