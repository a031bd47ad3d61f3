"""Benchmarks, one suite a module."""
