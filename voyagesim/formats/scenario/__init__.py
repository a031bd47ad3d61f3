"""Scenario files, and the cargo files that they name. Start at `read.py`."""
