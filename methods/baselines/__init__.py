"""The established methods that the papers compare themselves with."""
