"""Synthetic models and their noise."""
