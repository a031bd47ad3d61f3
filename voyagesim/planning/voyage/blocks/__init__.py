"""Step 3 of a call's plan: give units of adjacent stacks to ports.

`spread.py` does it for a seaworthy stow, and `tight.py` for the fewest stacks.
"""
