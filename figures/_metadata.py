"""What a saved figure says of itself. Pages read this without the cost of loading Matplotlib."""

CAPTION_SHARE = "Caption share"  # This key of a PNG gives the share of its height that is caption.
