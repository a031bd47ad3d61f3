"""Simulate a Yangtze container feeder that is re-planned at every call."""
