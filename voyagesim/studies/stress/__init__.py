"""Sail one scenario many times, and say what to expect."""
