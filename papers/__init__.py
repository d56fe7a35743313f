"""The replication: each paper's experiments, and what runs, scores and reports them."""
