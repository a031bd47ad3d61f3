"""The Python face of the product, as `cli/` is the terminal's: users' values to library calls."""
