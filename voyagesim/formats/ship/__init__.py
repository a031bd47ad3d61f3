"""A ship's tables, from the sheets that people keep them in."""
