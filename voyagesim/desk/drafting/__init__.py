"""Draft a scenario from a booking list or a bay plan. Start at `scenario.py`."""
