"""A steady week with nothing left to chance: a scenario as a flow. Start at `week.py`."""
