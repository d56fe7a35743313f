cores: all
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy
quiet: [host, reason]
default-resources:
  mem_mb: 1200
