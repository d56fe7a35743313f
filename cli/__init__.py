"""The seisquiet command."""
