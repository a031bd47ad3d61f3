"""EDIFACT syntax, and BAPLIE bay plans in and out."""
