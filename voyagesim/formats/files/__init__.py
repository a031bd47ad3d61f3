"""The `[files]` table of a scenario: cargo and the arrival condition, read from files."""
