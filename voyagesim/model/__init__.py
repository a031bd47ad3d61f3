"""Frozen data: vessel, route, cargo, stow and scenario. No solver and no I/O."""
