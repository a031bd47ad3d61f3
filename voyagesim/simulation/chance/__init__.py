"""Draw what chance holds: cargo, lock waits, port times and closures."""
