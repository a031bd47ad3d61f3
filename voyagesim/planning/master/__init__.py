"""The published model: one plan for the whole route, in units of adjacent stacks."""
