"""A network's best steady week: a multi-commodity flow. Start at `flow.py`."""
