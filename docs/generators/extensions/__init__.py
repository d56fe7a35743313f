"""What Sphinx needs to know of our pages."""
