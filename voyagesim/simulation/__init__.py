"""Sail a scenario with SimPy. Start at `voyage.py`, then `fleet.py`."""
