"""How to draw."""
