"""Bytes to data and back, and nothing else."""
