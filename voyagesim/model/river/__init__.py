"""The river: what lies along it, and what it is at a place and time."""
