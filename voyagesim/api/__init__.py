"""The one door to the product, for Python programs and for the command line."""
