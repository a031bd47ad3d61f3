"""EDIFACT syntax, and the reading of BAPLIE bay plans. `export/baplie.py` writes them."""
