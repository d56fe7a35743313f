"""Seismic files to arrays with axes, and back."""
