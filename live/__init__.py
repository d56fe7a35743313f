"""The server behind ``seisquiet view``, which reads and filters only what the viewer shows."""
