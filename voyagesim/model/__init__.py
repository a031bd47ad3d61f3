"""Frozen data: the ship, the cargo, the river, the scenario and results. No solver and no I/O."""
