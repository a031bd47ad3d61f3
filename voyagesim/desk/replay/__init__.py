"""Sail a record again. Start at `records.py`."""
