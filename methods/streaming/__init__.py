"""Streaming prediction filters: one closed-form update a sample, and no iterations."""
