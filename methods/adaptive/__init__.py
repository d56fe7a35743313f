"""Denoising with no settings to choose."""
