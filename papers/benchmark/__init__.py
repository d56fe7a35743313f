"""The benchmark behind ``docs/speed.md``: run ``python -m seisquiet.papers.benchmark --help``."""
