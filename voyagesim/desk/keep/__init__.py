"""Plan a changed voyage again, close to an earlier record. Start at `voyage.py`."""
