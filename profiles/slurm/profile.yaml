# Each job becomes a Slurm job. It needs the "cluster" extra, and one file system for all nodes.
# Copy this folder to add your site's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 50
retries: 1
latency-wait: 60
# After scancel, sacct says "CANCELLED by 1000". Snakemake does not know that state, and would wait.
slurm-status-command: squeue
default-resources:
  runtime: 240 # minutes
