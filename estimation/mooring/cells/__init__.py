"""Load cells: their health, and what they say about the lines' lengths."""
