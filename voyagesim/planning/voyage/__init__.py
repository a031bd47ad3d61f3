"""Plan the rest of a voyage in real slots, from the state at one call."""
