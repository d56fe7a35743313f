"""Regularised nonstationary autoregression, in t-x(-y) and f-x(-y)."""
