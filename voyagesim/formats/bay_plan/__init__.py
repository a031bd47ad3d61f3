"""A stow read from a file: its boxes in slots, its deck cargo, and its check."""
