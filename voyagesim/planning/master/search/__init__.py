"""The compiled search for master plans."""
