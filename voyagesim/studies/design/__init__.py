"""Compare ways to run a service: how many ships, which, how fast and how often."""
